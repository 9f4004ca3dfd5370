//! What the user does to a query, and what undoes it.

use std::collections::BTreeSet;
use std::mem;

use super::graph::{AtomId, BondId, QueryBond, QueryGraph, Refusal};
use crate::chem::{Atom, Position};
use crate::search::{Query, SearchError, SearchOptions};

/// One change to the query, or Run. Nodes and edges are named by ids that survive a removal.
#[derive(Debug, Clone, PartialEq)]
pub enum Action {
    AddNode(AtomId, Atom),
    AddEdge(BondId, QueryBond),
    /// Its edges go with it.
    RemoveNode(AtomId),
    RemoveEdge(BondId),
    ChangeNode(AtomId, Atom),
    ChangeEdge(BondId, QueryBond),
    /// Gives these nodes new positions, which can change the stereo that the drawing shows.
    MoveNodes(Vec<(AtomId, Position)>),
    /// Puts another query in its place, as pasting, typing or clearing does. It brings its ids with
    /// it, so that after its undoing the earlier actions can be undone too.
    Replace(Box<QueryGraph>),
    SetOptions(SearchOptions),
    Run,
}

impl Action {
    pub fn replace(query: impl Into<QueryGraph>) -> Self {
        Self::Replace(Box::new(query.into()))
    }

    pub fn clear() -> Self {
        Self::replace(Query::default())
    }

    /// What it does, in a word or two.
    pub fn name(&self) -> &'static str {
        match self {
            Self::AddNode(..) => "add node",
            Self::AddEdge(..) => "add edge",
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

    /// Carries it out on the query, and returns the actions that undo that. If it is refused,
    /// nothing changes.
    pub fn apply(self, graph: &mut QueryGraph) -> Result<Vec<Self>, SearchError> {
        let name = self.name();
        self.edit(graph).map_err(|cause| SearchError::Refused(format!("cannot {name}: {cause}")))
    }

    /// Carries out several actions, and returns those that undo them all. If one is refused, nothing
    /// changes.
    pub fn apply_all(actions: &[Self], graph: &mut QueryGraph) -> Result<Vec<Self>, SearchError> {
        let (mut changed, mut inverses, mut added) = (graph.clone(), Vec::new(), BTreeSet::new());
        for action in actions {
            let inverse = action.clone().apply(&mut changed)?;
            match action {
                Self::AddNode(id, _) => drop(added.insert(*id)),
                // The removal of the new node will take this edge with it.
                Self::AddEdge(_, bond) if added.contains(&bond.from) => continue,
                Self::AddEdge(_, bond) if added.contains(&bond.to) => continue,
                Self::AddEdge(..) | Self::ChangeNode(..) => {}
                _ => added.clear(),
            }
            inverses.push(inverse);
        }
        *graph = changed;
        Ok(inverses.into_iter().rev().flatten().collect())
    }

    /// Appends it to a list, in which it absorbs or amends what it makes needless. So a bond that is
    /// drawn and then made a wedge is one addition.
    pub fn append_to(self, actions: &mut Vec<Self>) {
        let mut latest_first =
            actions.iter_mut().rev().take_while(|it| !matches!(it, Self::Replace(_)));
        match self {
            Self::ChangeNode(id, atom) => match latest_first.find_map(|it| it.atom_mut(id)) {
                Some(earlier) if earlier.position == atom.position => *earlier = atom,
                _ => actions.push(Self::ChangeNode(id, atom)),
            },
            Self::ChangeEdge(id, bond) => {
                let ends = |bond: &QueryBond| (bond.from.min(bond.to), bond.from.max(bond.to));
                match latest_first.find_map(|it| it.bond_mut(id)) {
                    Some(earlier) if ends(earlier) == ends(&bond) => *earlier = bond,
                    _ => actions.push(Self::ChangeEdge(id, bond)),
                }
            }
            Self::Replace(_) => *actions = vec![self],
            _ => actions.push(self),
        }
    }

    fn atom_mut(&mut self, wanted: AtomId) -> Option<&mut Atom> {
        match self {
            Self::AddNode(id, atom) | Self::ChangeNode(id, atom) if *id == wanted => Some(atom),
            _ => None,
        }
    }

    fn bond_mut(&mut self, wanted: BondId) -> Option<&mut QueryBond> {
        match self {
            Self::AddEdge(id, bond) | Self::ChangeEdge(id, bond) if *id == wanted => Some(bond),
            _ => None,
        }
    }

    fn edit(self, graph: &mut QueryGraph) -> Result<Vec<Self>, Refusal> {
        let inverse = match self {
            Self::SetOptions(_) | Self::Run => return Ok(Vec::new()),
            Self::Replace(new) => Self::replace(mem::replace(graph, *new)),
            _ if graph.is_smarts() => return Err("the query is SMARTS, not a drawing"),
            Self::AddNode(id, atom) => graph.add_atom(id, atom).map(|()| Self::RemoveNode(id))?,
            Self::AddEdge(id, bond) => graph.add_bond(id, bond).map(|()| Self::RemoveEdge(id))?,
            // No other action brings written stereo back.
            Self::RemoveNode(id) if graph.has_written_stereo() => {
                let before = graph.clone();
                graph.remove_atom(id).map(|_| Self::replace(before))?
            }
            Self::RemoveNode(id) => {
                let (atom, bonds) = graph.remove_atom(id)?;
                let bonds = bonds.into_iter().map(|(id, bond)| Self::AddEdge(id, bond));
                return Ok([Self::AddNode(id, atom)].into_iter().chain(bonds).collect());
            }
            Self::RemoveEdge(id) => Self::AddEdge(id, graph.remove_bond(id)?),
            Self::ChangeNode(id, atom) => {
                Self::ChangeNode(id, mem::replace(graph.atom_mut(id)?, atom))
            }
            Self::ChangeEdge(id, bond) => Self::ChangeEdge(id, graph.replace_bond(id, bond)?),
            Self::MoveNodes(mut moves) => {
                moves.iter().try_for_each(|&(id, _)| graph.node(id).map(drop))?;
                for (id, position) in &mut moves {
                    mem::swap(&mut graph.atom_mut(*id)?.position, position);
                }
                Self::MoveNodes(moves)
            }
        };
        Ok(vec![inverse])
    }
}
