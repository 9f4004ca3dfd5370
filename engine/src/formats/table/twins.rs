//! Compares the columns of a sample that hold structures. Databases list each molecule in several
//! notations, with and without its stereo, and such *twins* leave the user nothing to choose.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::evidence::is_molfile;
use super::sample::Row;
use super::structure::Structure;
use crate::chem::{element, formula, is_inchi};
use crate::graph::{FlatGraph, Label, NodeId};

/// An atom's surroundings up to this many bonds away tell even positional isomers apart.
const RADIUS: usize = 4;

/// The molecules of one column.
pub(super) struct ColumnOfMolecules {
    pub column: usize,
    /// For each row, unless its cell cannot be read.
    skeletons: Vec<Option<u64>>,
    /// How many stereo marks, stereo groups and isotopes they have.
    pub details: usize,
    pub is_smiles: bool,
}

impl ColumnOfMolecules {
    pub fn read(rows: &[&Row], column: usize) -> Self {
        let mut read = Self { column, skeletons: Vec::new(), details: 0, is_smiles: true };
        for row in rows {
            let cell = row.cells.get(column).map_or("", |cell| cell);
            read.is_smiles &= !is_inchi(cell.trim()) && !is_molfile(cell);
            let structure = Structure::read(cell, 0).ok();
            let graph = structure.as_ref().map(|it| it.record.graph.view());
            read.skeletons.push(graph.as_ref().map(skeleton));
            read.details += graph.as_ref().map_or(0, details);
        }
        read
    }

    /// Whether both hold the same molecules, but for a few that one program has standardised.
    pub fn is_twin_of(&self, other: &Self) -> bool {
        let pairs = self.skeletons.iter().zip(&other.skeletons).filter_map(|(a, b)| a.zip(*b));
        let same = pairs.clone().filter(|(one, other)| one == other).count();
        same > 0 && 10 * same >= 9 * pairs.count()
    }

    /// Whether it has a molecule in a row where `other` has none.
    pub fn fills_gaps_of(&self, other: &Self) -> bool {
        self.skeletons.iter().zip(&other.skeletons).any(|(a, b)| a.is_some() && b.is_none())
    }
}

fn details(graph: &FlatGraph) -> usize {
    let isotopes = graph.node_ids().filter(|&node| graph.node(node).isotope != 0);
    isotopes.count() + graph.stereo().map(|it| 1 + usize::from(it.group().is_some())).sum::<usize>()
}

/// A hash of the formula and of how the heavy atoms are joined, by Morgan's iteration. Stereo,
/// bond orders and the places of hydrogens, on which notations differ, do not change it.
fn skeleton(graph: &FlatGraph) -> u64 {
    let is_heavy = |node: &NodeId| graph.label(*node) != Label::from(element::HYDROGEN);
    let mut classes: Vec<u64> = graph.node_ids().map(|node| graph.label(node).into()).collect();
    let sorted = |classes: &[u64], nodes: &mut dyn Iterator<Item = NodeId>| {
        let mut of_nodes: Vec<_> =
            nodes.filter(is_heavy).map(|node| classes[usize::from(node)]).collect();
        of_nodes.sort_unstable();
        of_nodes
    };
    for _ in 0..RADIUS {
        let refined = |node: NodeId| {
            let around = sorted(&classes, &mut graph.links(node).map(|link| link.to));
            FxBuildHasher.hash_one((classes[usize::from(node)], around))
        };
        classes = graph.node_ids().map(refined).collect();
    }
    FxBuildHasher.hash_one((formula(&graph.to_graph()), sorted(&classes, &mut graph.node_ids())))
}
