//! A query as it is put to one collection: perceived, checked and turned into a pattern.

use rustc_hash::FxHashSet;

use super::sharpen::sharpen;
use super::{Mode, Options, Query, SearchError};
use crate::chem::{self, BondKind, Drawing, DrawnPattern, Symbol};
use crate::graph::{FlatGraph, Graph, Kind, MAX_EDGES, NodeId};
use crate::matching::{NodeTest, Pattern, Property, Test};
use crate::store::Collection;

/// The most atoms that a query may have.
pub const MAX_QUERY_ATOMS: usize = 2_000;

/// What makes a record a hit.
#[derive(Debug, Clone, PartialEq)]
pub enum Goal {
    /// It contains the pattern.
    Contains,
    /// It contains the pattern and nothing else.
    Same {
        /// Whether it must also have no stereo marks but those of the pattern.
        stereo: bool,
    },
    /// It contains a connected part of the pattern that lacks at most this many edges.
    Near { missing: usize },
    /// Read as a pattern, it lies inside this graph.
    Inside { graph: Graph, stereo: bool },
}

/// A compiled query.
#[derive(Debug, Clone, PartialEq)]
pub struct Question {
    pub goal: Goal,
    pub pattern: Pattern,
    /// The atom of the drawing that each node stands for: of the graph if the goal has one, or
    /// else of the pattern. Empty for SMARTS.
    pub atom_of: Vec<NodeId>,
    /// The bond of the drawing that each edge of the pattern stands for.
    pub bond_of: Vec<usize>,
}

impl Question {
    pub fn new(
        collection: &Collection,
        query: &Query,
        options: &Options,
    ) -> Result<Self, SearchError> {
        let mut question = match query {
            Query::Drawing(drawing) => Self::drawn(collection, drawing, options)?,
            Query::Smarts(text) => Self::typed(collection, text, options)?,
        };
        check_size(question.pattern.nodes.len(), question.pattern.edges.len())?;
        if collection.parameters().ignore_edge_labels {
            question.pattern.ignore_edge_labels();
        }
        Ok(question)
    }

    fn typed(collection: &Collection, text: &str, options: &Options) -> Result<Self, SearchError> {
        if collection.kind() == Kind::Graphs {
            return Err(SearchError::refused(
                "SMARTS is for molecules, and these are plain graphs",
            ));
        }
        if options.mode == Mode::ContainedIn {
            let cause = "mode contained-in needs a molecule for the records to lie in, not SMARTS";
            return Err(SearchError::refused(cause));
        }
        let (mut pattern, goal) = (chem::parse_smarts(text, options.stereo)?, goal_of(options)?);
        if !collection.parameters().ignore_edge_labels {
            sharpen(&mut pattern);
        }
        Ok(Self { goal, pattern, atom_of: Vec::new(), bond_of: Vec::new() })
    }

    fn drawn(
        collection: &Collection,
        drawing: &Drawing,
        options: &Options,
    ) -> Result<Self, SearchError> {
        check_drawing(drawing, collection.kind())?;
        let DrawnPattern { mut pattern, mut atom_of, bond_of, .. } = match collection.kind() {
            Kind::Molecules => chem::drawn_pattern(drawing, options.stereo),
            Kind::Graphs => chem::plain_pattern(drawing, collection.labels()),
        };
        let mut goal = goal_of(options)?;
        match (&mut goal, collection.kind()) {
            (Goal::Same { .. }, Kind::Molecules) => pin_down(&mut pattern, &atom_of, drawing),
            (Goal::Inside { graph, .. }, Kind::Molecules) => {
                let perceived = chem::perceive(drawing);
                let stays = |&atom: &NodeId| perceived.node_of[usize::from(atom)].is_some();
                atom_of = (0..drawing.atoms.len() as NodeId).filter(stays).collect();
                *graph = perceived.graph;
            }
            (Goal::Inside { graph, .. }, Kind::Graphs) => {
                *graph = chem::plain_graph(drawing, collection.labels());
            }
            _ => {}
        }
        Ok(Self { goal, pattern, atom_of, bond_of })
    }
}

fn goal_of(options: &Options) -> Result<Goal, SearchError> {
    let stereo = options.stereo;
    Ok(match options.mode {
        Mode::Contains => Goal::Contains,
        Mode::Exact => Goal::Same { stereo },
        Mode::ContainedIn => Goal::Inside { graph: Graph::default(), stereo },
        Mode::Near { missing: missing @ 1..=3 } => Goal::Near { missing: missing.into() },
        Mode::Near { missing } => {
            return Err(SearchError::Refused(format!(
                "1 to 3 bonds may be missing, not {missing}"
            )));
        }
    })
}

fn check_size(atoms: usize, bonds: usize) -> Result<(), SearchError> {
    if atoms == 0 {
        return Err(SearchError::refused("the query is empty"));
    }
    if atoms > MAX_QUERY_ATOMS || bonds > MAX_EDGES {
        return Err(SearchError::Refused(format!(
            "the query has {atoms} atoms and {bonds} bonds, and the limits are {MAX_QUERY_ATOMS} \
             and {MAX_EDGES}"
        )));
    }
    Ok(())
}

fn check_drawing(drawing: &Drawing, kind: Kind) -> Result<(), SearchError> {
    check_size(drawing.atoms.len(), drawing.bonds.len())?;
    let mut joined = FxHashSet::with_capacity_and_hasher(drawing.bonds.len(), <_>::default());
    for (number, (from, to)) in (1..).zip(drawing.ends()) {
        let fault = match (from.min(to), from.max(to)) {
            (_, last) if usize::from(last) >= drawing.atoms.len() => "ends at no atom",
            _ if from == to => "joins an atom to itself",
            ends if !joined.insert(ends) => "joins two atoms that are joined already",
            _ => continue,
        };
        return Err(SearchError::Refused(format!("bond {number} {fault}")));
    }
    // Read as a wildcard, a label would find molecules that have nothing to do with it.
    let is_graph = drawing.atoms.iter().any(|atom| matches!(atom.symbol, Symbol::Label(_)));
    if is_graph && kind == Kind::Molecules {
        return Err(SearchError::refused("the query is a plain graph, and these are molecules"));
    }
    Ok(())
}

/// Makes what a drawn atom leaves open (no charge, no isotope, its hydrogens) a condition too.
fn pin_down(pattern: &mut Pattern, atom_of: &[NodeId], drawing: &Drawing) {
    use BondKind::{Any, DoubleOrAromatic, SingleOrAromatic, SingleOrDouble};
    let perceived = chem::perceive(drawing);
    let is_element =
        |atom: NodeId| matches!(drawing.atoms[usize::from(atom)].symbol, Symbol::Element(_));
    // The hydrogens of an atom depend on what an open bond turns out to be.
    let mut has_open_bond = vec![false; drawing.atoms.len()];
    for bond in &drawing.bonds {
        if matches!(bond.kind, Any | SingleOrDouble | SingleOrAromatic | DoubleOrAromatic) {
            [bond.from, bond.to].iter().for_each(|&end| has_open_bond[usize::from(end)] = true);
        }
    }
    for (test, &atom) in
        pattern.nodes.iter_mut().zip(atom_of).filter(|(_, atom)| is_element(**atom))
    {
        let Some(node) = perceived.node_of[usize::from(atom)] else { continue };
        let node = perceived.graph.nodes[usize::from(node)];
        let mut tests = vec![
            test.clone(),
            NodeTest::equals(Property::Charge, node.charge),
            NodeTest::equals(Property::Isotope, node.isotope),
        ];
        if !has_open_bond[usize::from(atom)] {
            tests.push(NodeTest::equals(Property::Hydrogens, node.hydrogens));
        }
        *test = Test::All(tests);
    }
}

/// What a record asks for when the roles are swapped, and it is the query.
pub(super) fn record_pattern(collection: &Collection, record: &FlatGraph, stereo: bool) -> Pattern {
    let graph = record.to_graph();
    let mut pattern = Pattern::from_labels(&graph);
    for (test, node) in pattern.nodes.iter_mut().zip(&graph.nodes) {
        if Some(node.label) == collection.kind().wildcard() {
            *test = Test::Any;
        }
        let stated =
            [(Property::Charge, node.charge.into()), (Property::Isotope, node.isotope.into())];
        for (property, value) in stated.into_iter().filter(|&(_, value): &(_, i32)| value != 0) {
            *test = Test::All(vec![test.clone(), NodeTest::equals(property, value)]);
        }
    }
    if collection.parameters().ignore_edge_labels {
        pattern.ignore_edge_labels();
    }
    if stereo {
        pattern.stereo = graph.stereo;
    }
    pattern
}
