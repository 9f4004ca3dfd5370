//! What a chemist means by a drawing, as patterns whose hits are united.
//!
//! Its abbreviations are expanded, and it turns into *forms*, which are drawings too: with a hydrogen where a label allows
//! one, with a group in its other resonance form, and as its tautomers. Each form is perceived by
//! itself and gives a pattern, and further ones that let its oxides be spelt either way.

mod hydrogen;
mod oxides;
mod resonance;
mod tautomers;
#[cfg(test)]
mod tests;
mod variation;

use std::sync::Arc;

use self::oxides::Oxide;
pub use self::oxides::charged_oxide;
use self::variation::combinations;
use super::query::{drawn_pattern, require_defaults};
use super::{Drawing, DrawnPattern, Expansion, expand_abbreviations};
use crate::graph::{Graph, NodeId, bond};
use crate::matching::Pattern;

/// The most forms that are searched besides tautomers, and the most tautomers.
pub const MOST_FORMS: usize = 1024;
/// Each form is compiled by itself, so a large drawing may have fewer: this many atoms in all.
const MOST_ATOMS: usize = 300_000;

/// How a drawing is read.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Reading {
    /// Its stereo marks count.
    pub stereo: bool,
    /// Its tautomers count.
    pub tautomers: bool,
    /// What it leaves open (no charge, no isotope, its hydrogens) is a condition too.
    pub exact: bool,
}

/// One pattern that a hit may match.
#[derive(Debug, Clone, PartialEq)]
pub struct Alternative {
    pub pattern: Pattern,
    /// The atom that each node stands for, and the bond that each edge does, in the drawing with its
    /// abbreviations expanded. Both are empty for SMARTS.
    pub atom_of: Vec<NodeId>,
    pub bond_of: Vec<usize>,
    /// The form, if it is a tautomer of what was drawn.
    pub tautomer: Option<Arc<Drawing>>,
    /// Whether only a record that contains [`charged_oxide`] can match it and not its form as drawn.
    pub needs_charged_oxide: bool,
}

/// All that a drawing stands for.
#[derive(Debug, Clone, PartialEq)]
pub struct Alternatives {
    /// The drawing as it stands comes first, and tautomers come last.
    pub list: Vec<Alternative>,
    /// The limits that left some out.
    pub limits: Vec<Limit>,
    /// The drawing with its abbreviations expanded, if it has any.
    expansion: Option<Arc<Expansion>>,
}

/// A drawing stands for more forms than are searched.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Limit {
    #[error(
        "the query has too many labels that may be hydrogen, or groups with two spellings: at \
         most {MOST_FORMS} of their combinations were searched, so there may be more hits"
    )]
    Combinations,
    #[error(
        "the query has too many tautomers: only the nearest were searched, at most {MOST_FORMS}, \
         so there may be more hits"
    )]
    Tautomers,
    #[error(
        "mode contained-in takes the query as one molecule, in which a list, a generic atom or a \
         query bond stands for none of its choices, so there may be more hits"
    )]
    OpenQuery,
}

impl From<Alternative> for Alternatives {
    fn from(only: Alternative) -> Self {
        Self { list: vec![only], limits: Vec::new(), expansion: None }
    }
}

impl From<Pattern> for Alternative {
    fn from(pattern: Pattern) -> Self {
        Self {
            pattern,
            atom_of: Vec::new(),
            bond_of: Vec::new(),
            tautomer: None,
            needs_charged_oxide: false,
        }
    }
}

impl From<DrawnPattern> for Alternative {
    fn from(DrawnPattern { pattern, atom_of, bond_of, .. }: DrawnPattern) -> Self {
        Self { pattern, atom_of, bond_of, tautomer: None, needs_charged_oxide: false }
    }
}

impl Alternatives {
    /// Of a drawn molecule.
    pub fn new(drawing: &Drawing, reading: Reading) -> Self {
        let expansion = expand_abbreviations(drawing).map(Arc::new);
        let drawing = expansion.as_ref().map_or(drawing, |it| &it.drawing);
        let drawn = drawn_pattern(drawing, reading.stereo);
        let mut variations = hydrogen::variations(drawing);
        variations.extend(resonance::variations(drawing, &drawn));
        let most = MOST_FORMS.min(MOST_ATOMS / drawing.atoms.len().max(1));
        let (forms, is_complete) = combinations(drawing, &variations, most - 1);

        let mut found = Self { list: Vec::new(), limits: Vec::new(), expansion: expansion.clone() };
        found.limits.extend((!is_complete).then_some(Limit::Combinations));
        found.add(drawing, drawn, reading, None);
        for form in &forms {
            found.add(form, drawn_pattern(form, reading.stereo), reading, None);
        }
        if reading.tautomers {
            found.add_tautomers([drawing].into_iter().chain(&forms), most, reading);
        }
        found
    }

    /// The drawing as it stands.
    pub fn drawn(&self) -> &Alternative {
        &self.list[0]
    }

    /// All but that.
    pub fn others(&self) -> &[Alternative] {
        &self.list[1..]
    }

    /// The drawn atom that an entry of [`Alternative::atom_of`] is, or is the abbreviation of.
    pub fn drawn_atom(&self, atom: NodeId) -> NodeId {
        let origin = self.expansion.as_ref().and_then(|it| it.atom_origin.get(usize::from(atom)));
        origin.copied().unwrap_or(atom)
    }

    /// The drawn bond that an entry of [`Alternative::bond_of`] is, or that attaches its group.
    pub fn drawn_bond(&self, bond: usize) -> Option<usize> {
        self.expansion.as_ref().map_or(Some(bond), |it| *it.bond_origin.get(bond)?)
    }

    fn add_tautomers<'a>(
        &mut self,
        forms: impl Iterator<Item = &'a Drawing>,
        mut room: usize,
        reading: Reading,
    ) {
        for form in forms {
            let (tautomers, is_complete) = tautomers::tautomers(form, room);
            room -= tautomers.len();
            for tautomer in tautomers.into_iter().map(Arc::new) {
                let drawn = drawn_pattern(&tautomer, reading.stereo);
                self.add(&tautomer, drawn, reading, Some(&tautomer));
            }
            if !is_complete {
                return self.limits.push(Limit::Tautomers);
            }
        }
    }

    fn add(
        &mut self,
        form: &Drawing,
        mut drawn: DrawnPattern,
        reading: Reading,
        tautomer: Option<&Arc<Drawing>>,
    ) {
        if reading.exact {
            require_defaults(&mut drawn, form);
        }
        let (respelt, needs_charged_oxide) = oxides::respelt_patterns(&drawn, reading.exact);
        let as_drawn = self.list.len();
        self.list.push(Alternative { tautomer: tautomer.cloned(), ..drawn.into() });
        for pattern in respelt {
            let Alternative { atom_of, bond_of, tautomer, .. } = &self.list[as_drawn];
            let (atom_of, bond_of, tautomer) = (atom_of.clone(), bond_of.clone(), tautomer.clone());
            self.list.push(Alternative {
                pattern,
                atom_of,
                bond_of,
                tautomer,
                needs_charged_oxide,
            });
        }
    }
}

/// The graph of a molecule in each of its other spellings, with only the labels changed. `None` if
/// there are more than `most`.
pub fn respelt_graphs(drawing: &Drawing, most: usize) -> Option<Vec<Graph>> {
    let variations = resonance::variations(drawing, &drawn_pattern(drawing, false));
    let (forms, is_complete) = combinations(drawing, &variations, most);
    let mut graphs = Vec::new();
    for form in [drawing].into_iter().chain(&forms) {
        let (drawn, first) = (drawn_pattern(form, false), graphs.len());
        graphs.push(drawn.graph.clone());
        for (_, edge) in Oxide::all_of(&drawn).into_iter().flat_map(|oxide| oxide.oxygens) {
            for at in first..graphs.len() {
                let mut graph = graphs[at].clone();
                let label = &mut graph.edges[edge].label;
                *label = if *label == bond::DOUBLE { bond::SINGLE } else { bond::DOUBLE };
                graphs.push(graph);
            }
            (graphs.len() <= most + 1).then_some(())?;
        }
    }
    is_complete.then(|| graphs.split_off(1))
}
