//! Plain graphs in the text format of gSpan: `t # NAME`, `v ID LABEL` and `e FROM TO LABEL`.

use std::collections::hash_map::Entry as Slot;
use std::io;

use rustc_hash::FxHashMap;

use super::format::TextFormat;
use super::loader::Loader;
use super::read_query::{ReadQuery, numbered_queries};
use super::record::quoted;
use super::text::{LineReader, RawRecord, is_comment};
use super::{Entry, Problem, ReadOptions, Record};
use crate::chem::{Atom, Bond, BondKind, Drawing, Symbol, element};
use crate::graph::{
    Edge, Graph, Kind, Labels, MAX_EDGES, MAX_NODES, Node, NodeId, PackedGraph, TooLarge,
    Vocabulary,
};

/// The label of a node or edge of a record that is given none.
pub(super) const UNLABELLED: &str = "0";
/// In a query, the label that matches every label.
const WILDCARD: &str = "*";

/// A graph whose labels are still text. An empty label is one that was not given.
#[derive(Debug, Default)]
pub(super) struct TextGraph {
    pub name: String,
    nodes: Vec<String>,
    edges: Vec<(NodeId, NodeId, String)>,
    edge_between: FxHashMap<(NodeId, NodeId), usize>,
    /// What a simple graph cannot hold.
    left_out: Vec<String>,
}

impl TextGraph {
    pub fn add_node(&mut self, label: &str) -> Result<NodeId, TooLarge> {
        if self.nodes.len() == MAX_NODES {
            return Err(TooLarge);
        }
        self.nodes.push(label.to_owned());
        Ok(self.nodes.len() as NodeId - 1)
    }

    /// Many files list each edge in both directions, so a repeat is no fault.
    pub fn add_edge(&mut self, from: NodeId, to: NodeId, label: &str) -> Result<(), TooLarge> {
        let remark = match self.edge_between.entry((from.min(to), from.max(to))) {
            _ if from == to => "an edge from a node to itself is left out",
            Slot::Occupied(known) if self.edges[*known.get()].2 == label => return Ok(()),
            Slot::Occupied(_) => "of several edges between two nodes, only the first is kept",
            Slot::Vacant(_) if self.edges.len() == MAX_EDGES => return Err(TooLarge),
            Slot::Vacant(slot) => {
                slot.insert(self.edges.len());
                self.edges.push((from, to, label.to_owned()));
                return Ok(());
            }
        };
        if !self.left_out.iter().any(|known| known == remark) {
            self.left_out.push(remark.to_owned());
        }
        Ok(())
    }

    pub fn into_record(self, line: u64, labels: &mut Labels) -> Entry {
        let intern = |vocabulary: &mut Vocabulary, text: &str| {
            vocabulary.intern(if text.is_empty() { UNLABELLED } else { text }).ok_or_else(|| {
                let limit = Vocabulary::UNKNOWN;
                Problem::at(
                    line,
                    format!("there are more different labels than the limit of {limit}"),
                )
            })
        };
        let mut graph = Graph::default();
        for label in &self.nodes {
            graph.nodes.push(Node::labelled(intern(&mut labels.nodes, label)?));
        }
        for &(from, to, ref label) in &self.edges {
            graph.edges.push(Edge { from, to, label: intern(&mut labels.edges, label)? });
        }
        let graph = PackedGraph::new(&graph).map_err(|it| Problem::at(line, it))?;
        Ok(Record { name: self.name, ..Record::new(graph, line, &self.left_out) })
    }

    fn to_query(&self) -> Drawing {
        let stated =
            |label: &String| Some(label.clone()).filter(|it| !it.is_empty() && it != WILDCARD);
        let atom = |label| Atom::new(stated(label).map_or(Symbol::Any, Symbol::Label), [0.0; 2]);
        let bonds = self.edges.iter().map(|(from, to, label)| {
            Bond::new(*from, *to, stated(label).map_or(BondKind::Any, BondKind::Label))
        });
        let atoms = self.nodes.iter().map(atom).collect();
        Drawing { atoms, bonds: bonds.collect(), written_stereo: Some(Vec::new()) }
    }
}

/// The first word of `text`, and the rest.
fn word(text: &str) -> (&str, &str) {
    let text = text.trim();
    text.split_once(char::is_whitespace)
        .map_or((text, ""), |(word, rest)| (word, rest.trim_start()))
}

fn starts_graph(line: &str) -> bool {
    let line = line.trim_start();
    line.starts_with(['t', 'T']) && matches!(word(&line.replacen('#', " ", 1)).0, "t" | "T")
}

pub(super) struct Gspan;

impl TextFormat for Gspan {
    fn recognises(&self, head: &str) -> bool {
        let is_node = |line: &str| matches!(word(line), ("v" | "V", rest) if word(rest).0.parse::<u64>().is_ok());
        let mut lines =
            head.lines().map(str::trim).filter(|line| !line.is_empty() && !is_comment(line));
        lines.clone().next().is_some_and(|first| starts_graph(first) || is_node(first))
            && lines.any(is_node)
    }

    fn load(&self, mut text: LineReader, _: &ReadOptions, loader: &mut Loader) -> io::Result<()> {
        loader.expect(Kind::Graphs)?;
        loader.load(
            || next_record(&mut text),
            parse,
            |loader, line, graph: TextGraph| graph.into_record(line, &mut loader.schema.labels),
        )
    }

    fn queries(&self, text: LineReader) -> io::Result<Vec<ReadQuery>> {
        numbered_queries(text, next_record, |raw| {
            Some(parse(raw)?.map(|graph| ReadQuery {
                text: if graph.name.is_empty() {
                    String::new()
                } else {
                    format!("graph {}", graph.name)
                },
                query: Ok(graph.to_query()),
                unsupported: graph.left_out,
            }))
        })
    }
}

fn next_record(text: &mut LineReader) -> io::Result<Option<RawRecord>> {
    let Some(mut raw) = text.next_line()? else { return Ok(None) };
    while text.peek()?.is_some_and(|line| !starts_graph(line)) {
        text.extend(&mut raw)?;
    }
    Ok(Some(raw))
}

/// `None` for comments, and for the `t # -1` that some files end with.
fn parse(raw: &RawRecord) -> Option<Result<TextGraph, Problem>> {
    let (mut graph, mut ids, mut titled) = (TextGraph::default(), FxHashMap::default(), false);
    for (number, line) in raw.lines() {
        if starts_graph(line) {
            let name = line.trim_start()[1..].trim_start().trim_start_matches('#');
            // gSpan writes the support of a mined fragment after a star.
            name.split(" * ").next().unwrap_or(name).trim().clone_into(&mut graph.name);
            titled = graph.name != "-1";
        } else if let Err(cause) = parse_line(line, &mut graph, &mut ids) {
            return Some(Err(Problem::at(number, cause)));
        }
    }
    if graph.nodes.is_empty() {
        return titled.then(|| Err(Problem::at(raw.line, "the graph has no nodes")));
    }
    Some(Ok(graph))
}

fn parse_line<'a>(
    line: &'a str,
    graph: &mut TextGraph,
    ids: &mut FxHashMap<&'a str, NodeId>,
) -> Result<(), String> {
    let (tag, rest) = word(line);
    let (first, rest) = word(rest);
    match tag {
        "v" | "V" if !first.is_empty() => {
            let node = graph.add_node(rest).map_err(|it| it.to_string())?;
            match ids.insert(first, node) {
                Some(_) => Err(format!("node {} is listed twice", quoted(first))),
                None => Ok(()),
            }
        }
        "e" | "E" | "u" if !rest.is_empty() => {
            let node =
                |id| ids.get(id).copied().ok_or_else(|| format!("there is no node {}", quoted(id)));
            let (second, label) = word(rest);
            graph.add_edge(node(first)?, node(second)?, label).map_err(|it| it.to_string())
        }
        // After a mined fragment, gSpan lists the graphs that contain it.
        "" | "x" | "x:" => Ok(()),
        _ if is_comment(tag) => Ok(()),
        _ => Err(format!("expected `v ID LABEL` or `e FROM TO LABEL`, found {}", quoted(line))),
    }
}

/// Writes a drawing of a plain graph. What has no label becomes `*`, which a query reads as any.
pub fn write_gspan(drawing: &Drawing, number: u32) -> String {
    let one_line = |label: &str| label.replace(char::is_control, " ");
    let nodes = drawing.atoms.iter().enumerate().map(|(id, atom)| {
        let label = match &atom.symbol {
            Symbol::Label(label) => label,
            Symbol::Element(number) => element::symbol(*number),
            _ => WILDCARD,
        };
        format!("v {id} {}\n", one_line(label))
    });
    let edges = drawing.bonds.iter().map(|bond| {
        let label = if let BondKind::Label(label) = &bond.kind { label } else { WILDCARD };
        format!("e {} {} {}\n", bond.from, bond.to, one_line(label))
    });
    [format!("t # {number}\n")].into_iter().chain(nodes).chain(edges).collect()
}
