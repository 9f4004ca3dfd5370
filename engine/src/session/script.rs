//! Turns a finished query into the actions of someone drawing it.

use fastrand::Rng;

use super::{Action, AtomId, BondId, QueryBond};
use crate::chem::{self, Atom, Bond, BondKind, Drawing, Symbol};
use crate::graph::NodeId;
use crate::search::Query;

/// One in this many steps of a drawing with detours is a mistake.
const MISTAKES: u8 = 4;

/// The actions that draw a query on an empty canvas, node by node and edge by edge, with its rings
/// in Kekulé form. With a seed for `detours` the order is random, and mistakes are made and undone.
pub fn drawing_actions(query: &Query, detours: Option<u64>) -> Vec<Action> {
    let Query::Drawing(drawing) = query else { return vec![Action::replace(query.clone())] };
    let target = chem::kekulized(drawing);
    let mut writer = ScriptWriter {
        node_of: vec![None; target.atoms.len()],
        target: &target,
        drawn: Drawing::default(),
        actions: Vec::new(),
        rng: detours.map(Rng::with_seed),
    };
    let mut bonds: Vec<_> = target.bonds.iter().collect();
    match &mut writer.rng {
        Some(rng) => rng.shuffle(&mut bonds),
        None => bonds.sort_by_key(|bond| bond.from.max(bond.to)),
    }
    bonds.into_iter().for_each(|bond| writer.draw_bond(bond));
    for atom in 0..target.atoms.len() as NodeId {
        writer.draw_atom(atom);
    }
    let mut actions = writer.actions;
    // Written marks name the atoms in their first order, and are set once all else is drawn.
    if target.written_stereo.as_ref().is_some_and(|marks| !marks.is_empty()) {
        actions.push(Action::replace(Query::Drawing(target)));
    }
    actions
}

/// Groups actions as a hand makes them: a new node comes with the edge that joins it.
pub fn gestures(actions: Vec<Action>) -> Vec<Vec<Action>> {
    let is_of_a_node = |it: &Action| matches!(it, Action::AddNode(..) | Action::ChangeNode(..));
    let goes_with = |action: &Action, next: &Action| {
        is_of_a_node(action) && (is_of_a_node(next) || matches!(next, Action::AddEdge(..)))
    };
    actions.chunk_by(goes_with).map(<[_]>::to_vec).collect()
}

struct ScriptWriter<'a> {
    target: &'a Drawing,
    drawn: Drawing,
    /// Where each atom of the target is in what is drawn.
    node_of: Vec<Option<NodeId>>,
    actions: Vec<Action>,
    rng: Option<Rng>,
}

impl ScriptWriter<'_> {
    fn draw_atom(&mut self, atom: NodeId) -> NodeId {
        if let Some(node) = self.node_of[usize::from(atom)] {
            return node;
        }
        let right = self.target.atoms[usize::from(atom)].clone();
        let node = self.drawn.add_atom(right.clone());
        self.node_of[usize::from(atom)] = Some(node);
        let id = atom_id(node);
        match self.mistake(other_symbol) {
            Some(symbol) => {
                let wrong = Atom::new(symbol, right.position);
                self.actions.extend([Action::AddNode(id, wrong), Action::ChangeNode(id, right)]);
            }
            None => self.actions.push(Action::AddNode(id, right)),
        }
        node
    }

    fn draw_bond(&mut self, bond: &Bond) {
        let right =
            Bond { from: self.draw_atom(bond.from), to: self.draw_atom(bond.to), ..bond.clone() };
        let (edge, next_edge) =
            (BondId(self.drawn.bonds.len()), BondId(self.drawn.bonds.len() + 1));
        self.drawn.bonds.push(right.clone());
        match self.mistake(other_kind) {
            Some(kind) => {
                let wrong = Bond::new(right.from, right.to, kind);
                self.actions.extend([
                    Action::AddEdge(edge, by_id(wrong)),
                    Action::ChangeEdge(edge, by_id(right.clone())),
                ]);
            }
            None => self.actions.push(Action::AddEdge(edge, by_id(right.clone()))),
        }
        // A bond that does not belong: to a new atom, or closing a ring.
        let nodes = self.drawn.atoms.len() as NodeId;
        let stray = |rng: &mut Rng, target: &Drawing| {
            (rng.u16(..=nodes), other_symbol(rng, target), other_kind(rng, target))
        };
        let Some((to, symbol, kind)) = self.mistake(stray) else { return };
        let stray = Action::AddEdge(next_edge, by_id(Bond::new(right.to, to, kind)));
        if to == nodes {
            self.actions.extend([
                Action::AddNode(atom_id(to), Atom::new(symbol, [0.0; 2])),
                stray,
                Action::RemoveNode(atom_id(to)),
            ]);
        } else if to != right.to && self.drawn.bond_between(right.to, to).is_none() {
            self.actions.extend([stray, Action::RemoveEdge(next_edge)]);
        }
    }

    /// Now and then, on a detour, something wrong.
    fn mistake<T>(&mut self, wrong: impl FnOnce(&mut Rng, &Drawing) -> T) -> Option<T> {
        let rng = self.rng.as_mut()?;
        (rng.u8(..MISTAKES) == 0).then(|| wrong(rng, self.target))
    }
}

/// Only the last atom is ever removed here, so the places can serve as ids.
fn atom_id(node: NodeId) -> AtomId {
    AtomId(node.into())
}

fn by_id(bond: Bond) -> QueryBond {
    QueryBond::new(bond, atom_id)
}

fn other_symbol(rng: &mut Rng, target: &Drawing) -> Symbol {
    match &target.atoms[rng.usize(..target.atoms.len())].symbol {
        Symbol::Element(_) => Symbol::Element([6, 7, 8, 16, 17][rng.usize(..5)]),
        symbol => symbol.clone(),
    }
}

fn other_kind(rng: &mut Rng, target: &Drawing) -> BondKind {
    match &target.bonds[rng.usize(..target.bonds.len())].kind {
        label @ BondKind::Label(_) => label.clone(),
        _ => [BondKind::Single, BondKind::Double, BondKind::Triple][rng.usize(..3)].clone(),
    }
}
