//! What the user does to a query.

use crate::chem::{Atom, Bond, Drawing, Position, stereo_marks};
use crate::graph::NodeId;
use crate::search::{MAX_QUERY_ATOMS, Query, SearchError, SearchOptions};

/// One change to the query, or Run. Nodes and edges are named by their places in the drawing.
#[derive(Debug, Clone, PartialEq)]
pub enum Action {
    AddNode(Atom),
    AddEdge(Bond),
    /// Its edges go with it, and later nodes move down by one.
    RemoveNode(NodeId),
    RemoveEdge(usize),
    ChangeNode(NodeId, Atom),
    ChangeEdge(usize, Bond),
    /// Gives every node a new position, which can change the stereo that the drawing shows.
    MoveNodes(Vec<Position>),
    /// Puts another query in its place, as pasting, typing or clearing does.
    Replace(Query),
    SetOptions(SearchOptions),
    Run,
}

impl Action {
    /// What it does, in a word or two.
    pub fn name(&self) -> &'static str {
        match self {
            Self::AddNode(_) => "add node",
            Self::AddEdge(_) => "add edge",
            Self::RemoveNode(_) => "remove node",
            Self::RemoveEdge(_) => "remove edge",
            Self::ChangeNode(..) => "change node",
            Self::ChangeEdge(..) => "change edge",
            Self::MoveNodes(_) => "move nodes",
            Self::Replace(_) => "replace query",
            Self::SetOptions(_) => "set options",
            Self::Run => "run",
        }
    }

    /// Carries it out. If it names a node or edge that is not there, nothing changes.
    pub fn apply(self, query: &mut Query, options: &mut SearchOptions) -> Result<(), SearchError> {
        let name = self.name();
        let refusal = |cause| SearchError::Refused(format!("cannot {name}: {cause}"));
        match (self, query) {
            (Self::Run, _) => {}
            (Self::Replace(new), query) => *query = new,
            (Self::SetOptions(new), _) => *options = new,
            (edit, Query::Drawing(drawing)) => edit.edit(drawing).map_err(refusal)?,
            (_, Query::Smarts(_)) => return Err(refusal("the query is SMARTS, not a drawing")),
        }
        Ok(())
    }

    fn edit(self, drawing: &mut Drawing) -> Result<(), &'static str> {
        let (no_node, no_edge) = ("there is no such node", "there is no such edge");
        let fits =
            |bond: &Bond, place: Option<usize>| match drawing.bond_between(bond.from, bond.to) {
                _ if usize::from(bond.from.max(bond.to)) >= drawing.atoms.len() => Err(no_node),
                _ if bond.from == bond.to => Err("it would join a node to itself"),
                Some(other) if Some(other) != place => Err("the nodes are joined already"),
                _ => Ok(()),
            };
        match self {
            Self::AddNode(_) if drawing.atoms.len() > MAX_QUERY_ATOMS => {
                return Err("the query is too large");
            }
            Self::AddNode(atom) => drawing.atoms.push(atom),
            Self::AddEdge(bond) => fits(&bond, None).map(|()| drawing.bonds.push(bond))?,
            Self::RemoveNode(node) if usize::from(node) >= drawing.atoms.len() => {
                return Err(no_node);
            }
            Self::RemoveNode(node) => drawing.remove_atom(node),
            Self::RemoveEdge(edge) if edge >= drawing.bonds.len() => return Err(no_edge),
            Self::RemoveEdge(edge) => drop(drawing.bonds.remove(edge)),
            Self::ChangeNode(node, atom) => {
                *drawing.atoms.get_mut(usize::from(node)).ok_or(no_node)? = atom
            }
            Self::ChangeEdge(edge, bond) => {
                fits(&bond, Some(edge))?;
                *drawing.bonds.get_mut(edge).ok_or(no_edge)? = bond;
            }
            Self::MoveNodes(to) if to.len() != drawing.atoms.len() => {
                return Err("it takes a position for each node");
            }
            Self::MoveNodes(to) => {
                drawing.atoms.iter_mut().zip(to).for_each(|(atom, to)| atom.position = to)
            }
            Self::Replace(_) | Self::SetOptions(_) | Self::Run => {}
        }
        Ok(())
    }
}

/// Past this many, a change is a paste and not a gesture.
const MOST_ACTIONS: usize = 40;

/// The actions that turn one query into another. There are none if the two differ only in where
/// their atoms lie, and that has no bearing on their stereo. The engine then still has `old`, so
/// that is the query to compare the next one with.
pub fn actions_between(old: &Query, new: &Query) -> Vec<Action> {
    let edits = match (old, new) {
        (Query::Drawing(old), Query::Drawing(new)) => edits_between(old, new),
        _ => (old == new).then(Vec::new),
    };
    edits.unwrap_or_else(|| vec![Action::Replace(new.clone())])
}

fn edits_between(old: &Drawing, new: &Drawing) -> Option<Vec<Action>> {
    let same_atom = |a: &Atom, b: &Atom| *a == Atom { position: a.position, ..b.clone() };
    let (mut actions, mut reached) = (Vec::new(), old.clone());
    let mut take = |action: Action, reached: &mut Drawing| {
        action.clone().edit(reached).ok().filter(|()| actions.len() < MOST_ACTIONS)?;
        actions.push(action);
        Some(())
    };
    // What was removed is told by its position, which no other atom shares.
    while reached.atoms.len() > new.atoms.len() {
        let kept = reached.atoms.iter().zip(&new.atoms).take_while(|(a, b)| a == b).count();
        take(Action::RemoveNode(kept as NodeId), &mut reached)?;
    }
    while reached.bonds.len() > new.bonds.len() {
        let kept = reached.ends().zip(new.ends()).take_while(|(a, b)| a == b).count();
        take(Action::RemoveEdge(kept), &mut reached)?;
    }
    for (node, atom) in new.atoms.iter().enumerate().take(reached.atoms.len()) {
        if !same_atom(&reached.atoms[node], atom) {
            take(Action::ChangeNode(node as NodeId, atom.clone()), &mut reached)?;
        }
    }
    for (edge, bond) in new.bonds.iter().enumerate() {
        while reached.atoms.len() <= usize::from(bond.from.max(bond.to)) {
            take(Action::AddNode(new.atoms.get(reached.atoms.len())?.clone()), &mut reached)?;
        }
        match reached.bonds.get(edge) {
            Some(same) if same == bond => {}
            Some(_) => take(Action::ChangeEdge(edge, bond.clone()), &mut reached)?,
            None => take(Action::AddEdge(bond.clone()), &mut reached)?,
        }
    }
    for atom in &new.atoms[reached.atoms.len()..] {
        take(Action::AddNode(atom.clone()), &mut reached)?;
    }
    let same_marks = || stereo_marks(&reached) == stereo_marks(new);
    if reached.atoms != new.atoms && !(actions.is_empty() && same_marks()) {
        actions.push(Action::MoveNodes(new.atoms.iter().map(|atom| atom.position).collect()));
    }
    (reached.written_stereo == new.written_stereo).then_some(actions)
}
