//! Writes down the actions of one gesture as it edits a copy of the query.

use std::collections::BTreeSet;

use super::action::Action;
use super::graph::{AtomId, QueryGraph};
use crate::chem::{Atom, Bond, BondKind, Drawing, Position};
use crate::graph::NodeId;

/// Some actions, and the copy of the query that they have been applied to, which is their preview.
///
/// The pointer finds atoms and bonds by their places in the drawing, so the methods take places, and
/// the actions get the ids. What would be refused, or would change nothing, is left out.
#[derive(Debug, Clone)]
pub struct Edit {
    graph: QueryGraph,
    actions: Vec<Action>,
}

impl Edit {
    /// SMARTS has no atoms to edit, so an edit of it starts from the empty drawing.
    pub fn new(graph: &QueryGraph) -> Self {
        let graph = if graph.is_smarts() { QueryGraph::default() } else { graph.clone() };
        Self { graph, actions: Vec::new() }
    }

    /// The query after the actions.
    pub fn graph(&self) -> &QueryGraph {
        &self.graph
    }

    pub fn drawing(&self) -> &Drawing {
        self.graph.drawing()
    }

    pub fn actions(&self) -> &[Action] {
        &self.actions
    }

    pub fn apply(&mut self, action: Action) {
        let inverse = action.clone().apply(&mut self.graph);
        if inverse.is_ok_and(|inverse| inverse != std::slice::from_ref(&action)) {
            action.append_to(&mut self.actions);
        }
    }

    /// Returns its place.
    pub fn add_atom(&mut self, atom: Atom) -> NodeId {
        let place = self.graph.atom_count() as NodeId;
        self.apply(Action::AddNode(self.graph.next_atom(), atom));
        place
    }

    pub fn add_bond(&mut self, bond: Bond) {
        self.apply(Action::AddEdge(self.graph.next_bond(), self.graph.query_bond(bond)));
    }

    pub fn change_atom(&mut self, place: NodeId, change: impl FnOnce(&mut Atom)) {
        let id = self.graph.atom_id(place);
        if let Some(mut atom) = self.graph.atom(id).cloned() {
            change(&mut atom);
            self.apply(Action::ChangeNode(id, atom));
        }
    }

    pub fn change_bond(&mut self, place: usize, change: impl FnOnce(&mut Bond)) {
        let id = self.graph.bond_id(place);
        if let Some(mut bond) = self.graph.bond(id).and_then(|it| self.graph.dense_bond(it)) {
            change(&mut bond);
            self.apply(Action::ChangeEdge(id, self.graph.query_bond(bond)));
        }
    }

    pub fn move_atoms(&mut self, moves: impl IntoIterator<Item = (NodeId, Position)>) {
        let moves = moves.into_iter().map(|(place, to)| (self.graph.atom_id(place), to));
        self.apply(Action::MoveNodes(moves.collect()));
    }

    /// Removes an atom with its bonds.
    pub fn remove_atom(&mut self, place: NodeId) {
        self.apply(Action::RemoveNode(self.graph.atom_id(place)));
    }

    /// Removes atoms and bonds, and recounts the atoms that lose a bond by it.
    pub fn remove(&mut self, atoms: &BTreeSet<NodeId>, bonds: &BTreeSet<usize>) {
        let graph = &self.graph;
        let atoms: BTreeSet<_> = atoms.iter().map(|&place| graph.atom_id(place)).collect();
        let attached = atoms.iter().flat_map(|&atom| graph.bonds_at(atom)).map(|&(id, _)| id);
        let cut: BTreeSet<_> = attached.chain(bonds.iter().map(|&it| graph.bond_id(it))).collect();
        let ends = |id| graph.bond(id).map(|bond| (id, [bond.from, bond.to]));
        let cut: Vec<_> = cut.into_iter().filter_map(ends).collect();
        // Last first, so that undoing it adds them in the order in which they were drawn.
        for &(id, ends) in cut.iter().rev() {
            if !ends.iter().any(|end| atoms.contains(end)) {
                self.apply(Action::RemoveEdge(id));
            }
        }
        atoms.into_iter().rev().for_each(|id| self.apply(Action::RemoveNode(id)));
        cut.into_iter().flat_map(|(_, ends)| ends).for_each(|id| self.recount_id(id));
    }

    /// Forgets what a SMILES or a molfile said of an atom, as [`Drawing::recount`] does.
    pub fn recount(&mut self, place: NodeId) {
        self.recount_id(self.graph.atom_id(place));
    }

    fn recount_id(&mut self, id: AtomId) {
        let Some(atom) = self.graph.atom(id) else { return };
        let aromatic =
            atom.aromatic && self.graph.bonds_at(id).any(|it| it.1.kind == BondKind::Aromatic);
        self.apply(Action::ChangeNode(id, Atom { hydrogens: None, aromatic, ..atom.clone() }));
    }
}
