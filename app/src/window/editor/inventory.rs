//! Which labels a collection has, and in how many records.

use std::cmp::Reverse;

use gblender_engine::Kind;
use gblender_engine::internal::chem::{BondKind, Symbol, element};
use gblender_engine::internal::graph::{Label, RecordId};
use gblender_engine::internal::store::Collection;

use crate::sketch::{Target, Tool};

#[derive(Debug, Clone, PartialEq)]
pub struct LabelEntry {
    pub text: String,
    /// The tool that draws the label.
    pub tool: Tool,
    pub records: u32,
}

/// The labels of nodes, or those of edges.
#[derive(Debug, Default)]
pub struct LabelList {
    pub alphabetical: Vec<LabelEntry>,
    /// The labels of most records, the commonest first.
    pub common: Vec<Tool>,
}

#[derive(Debug, Default)]
pub struct Inventory {
    pub nodes: LabelList,
    /// Empty for molecules, whose bonds have tools of their own.
    pub edges: LabelList,
}

impl Inventory {
    /// Reads every record, for as long as `is_wanted`.
    pub fn count(collection: &Collection, is_wanted: impl Fn() -> bool) -> Self {
        let (mut nodes, mut edges) = (LabelCounts::default(), LabelCounts::default());
        let (mut own_nodes, mut own_edges) = (Vec::new(), Vec::new());
        for record in collection.live().iter().take_while(|_| is_wanted()) {
            collection
                .graphs()
                .stored(RecordId(record))
                .read_labels(&mut own_nodes, &mut own_edges);
            own_nodes.iter().for_each(|&label| nodes.add(label, record));
            if collection.kind() == Kind::Graphs {
                own_edges.iter().for_each(|edge| edges.add(edge.label, record));
            }
        }
        let labels = collection.labels();
        let node = |label| match (collection.kind(), u8::try_from(label)) {
            (Kind::Molecules, Ok(0) | Err(_)) => None,
            (Kind::Molecules, Ok(number)) => {
                Some((element::symbol(number), Tool::Atom(Symbol::Element(number))))
            }
            (Kind::Graphs, _) => {
                let text = labels.nodes.text(label);
                Some((text, Tool::Atom(Symbol::Label(text.to_owned()))))
            }
        };
        let edge = |label| {
            let text = labels.edges.text(label);
            Some((text, Tool::Bond(BondKind::Label(text.to_owned()))))
        };
        // Both leave one place in their last row of three, for H or for a wildcard.
        Self { nodes: nodes.into_list(node, 8), edges: edges.into_list(edge, 5) }
    }

    /// The tool that a key stands for in a plain graph: a label of one character, or a wildcard.
    /// Labels go before the keys of the other tools.
    pub fn graph_tool(&self, key: char, hovered: Option<Target>) -> Option<Tool> {
        let (list, wildcard) = match hovered {
            Some(Target::Bond(_)) => (&self.edges, Tool::Bond(BondKind::Any)),
            _ => (&self.nodes, Tool::Atom(Symbol::Any)),
        };
        let labelled =
            |key: char| list.alphabetical.iter().find(|entry| entry.text.chars().eq([key]));
        match (labelled(key).or_else(|| labelled(key.to_ascii_uppercase())), key) {
            (Some(entry), _) => Some(entry.tool.clone()),
            (None, '?' | '*') => Some(wildcard),
            (None, 'v') => Some(Tool::Select),
            (None, 'e') => Some(Tool::Erase),
            (None, _) => None,
        }
    }
}

/// For each label, how many records have it, and the last of them.
#[derive(Default)]
struct LabelCounts(Vec<(u32, Option<u32>)>);

impl LabelCounts {
    fn add(&mut self, label: Label, record: u32) {
        let label = usize::from(label);
        if label >= self.0.len() {
            self.0.resize(label + 1, (0, None));
        }
        let (records, last) = &mut self.0[label];
        *records += u32::from(last.replace(record) != Some(record));
    }

    fn into_list<'a>(
        self,
        describe: impl Fn(Label) -> Option<(&'a str, Tool)>,
        at_hand: usize,
    ) -> LabelList {
        let present = (0..=Label::MAX).zip(self.0).filter(|(_, (records, _))| *records > 0);
        let entries = present.filter_map(|(label, (records, _))| {
            describe(label).map(|(text, tool)| LabelEntry { text: text.to_owned(), tool, records })
        });
        let mut entries: Vec<LabelEntry> = entries.collect();
        entries.sort_by_key(|entry| Reverse(entry.records));
        let common = entries.iter().take(at_hand).map(|entry| entry.tool.clone()).collect();
        // Labels that are numbers go first, in their order as numbers.
        entries.sort_by_cached_key(|entry| {
            (entry.text.parse().unwrap_or(i64::MAX), entry.text.to_lowercase())
        });
        LabelList { alphabetical: entries, common }
    }
}
