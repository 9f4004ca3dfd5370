//! A query that is drawn step by step.

use std::time::{Duration, Instant};

use super::{Collection, Error, Hits};
use crate::blend::{self, Event};
use crate::chem::{self, Atom, Bond, BondKind, Symbol, element};
use crate::graph::{Kind, NodeId};
use crate::methods::{Options, Query};

/// A change to the query. Nodes are counted from 0 in the order in which they were added.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Action<'a> {
    /// Adds a node with a label: an element's symbol, or `*` for any atom. In a collection of plain
    /// graphs a label is any text.
    AddNode(&'a str),
    /// Joins two nodes. The label of a bond is `-`, `=`, `#`, `:` (aromatic) or `~` (any).
    AddEdge(usize, usize, &'a str),
    /// Removes a node with its edges. Later nodes move down by one.
    RemoveNode(usize),
    /// Removes the edge between two nodes.
    RemoveEdge(usize, usize),
    /// Replaces the query with a structure, whose atoms become the nodes.
    Smiles(&'a str),
    /// Replaces the query with a pattern, which has no nodes to edit.
    Smarts(&'a str),
    /// Empties the query.
    Clear,
}

/// What the engine has found out about the query as it stands.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Update {
    /// There are at most this many hits.
    AtMost(u64),
    /// These are the hits.
    Ready(Hits),
    /// The query cannot be searched for.
    Refused(Error),
}

/// A query that is being drawn, and a thread that searches for it meanwhile.
pub struct Session {
    engine: blend::Session,
    kind: Kind,
    /// The query as the engine has it, so that a wrong action is refused at once.
    query: Query,
    /// The number of the last action.
    changed: u64,
}

impl Session {
    /// Starts with an empty query.
    pub fn new(collection: &Collection) -> Self {
        let engine = blend::Session::start(collection.0.clone(), Options::default(), || {});
        Self { engine, kind: collection.0.kind(), query: Query::default(), changed: 0 }
    }

    /// Changes the query, and returns without waiting for the search. On an error nothing changes.
    pub fn send(&mut self, action: Action) -> Result<(), Error> {
        let action = self.translate(action)?;
        action.clone().apply(&mut self.query, &mut Options::default()).map_err(Error::new)?;
        self.changed = self.engine.send(action);
        Ok(())
    }

    /// The next update on the query as it stands, if one comes within `patience`.
    pub fn update(&mut self, patience: Duration) -> Option<Update> {
        let started = Instant::now();
        loop {
            let left = patience.saturating_sub(started.elapsed());
            let blend::Update { number, event, .. } =
                self.engine.updates().recv_timeout(left).ok()?;
            match event {
                _ if number < self.changed => {}
                Event::Step(step) => return Some(Update::AtMost(step.candidates)),
                Event::Ready(answer) => return Some(Update::Ready(Hits(answer))),
                Event::Refused(error) => return Some(Update::Refused(Error::new(error))),
                _ => {}
            }
        }
    }

    /// The hits of the query as it stands. It waits for them if they are not there already.
    pub fn run(&mut self) -> Result<Hits, Error> {
        let run = self.engine.send(blend::Action::Run);
        loop {
            let update = self.engine.updates().recv().map_err(Error::new)?;
            match update.event {
                _ if update.number != run => {}
                Event::Answered { answer, .. } => return Ok(Hits(answer)),
                Event::Refused(error) => return Err(Error::new(error)),
                _ => {}
            }
        }
    }

    fn translate(&self, action: Action) -> Result<blend::Action, Error> {
        let node =
            |node| NodeId::try_from(node).map_err(|_| Error(format!("there is no node {node}")));
        Ok(match action {
            Action::AddNode(label) => {
                blend::Action::AddNode(Atom::new(self.symbol(label)?, [0.0; 2]))
            }
            Action::AddEdge(from, to, label) => {
                blend::Action::AddEdge(Bond::new(node(from)?, node(to)?, self.bond(label)?))
            }
            Action::RemoveNode(place) => blend::Action::RemoveNode(node(place)?),
            Action::RemoveEdge(from, to) => {
                let edge = match &self.query {
                    Query::Drawing(drawing) => drawing.bond_between(node(from)?, node(to)?),
                    Query::Smarts(_) => None,
                };
                blend::Action::RemoveEdge(
                    edge.ok_or_else(|| Error(format!("no edge joins nodes {from} and {to}")))?,
                )
            }
            Action::Smiles(text) => blend::Action::Replace(Query::Drawing(
                chem::parse_smiles(text).map_err(Error::new)?,
            )),
            Action::Smarts(text) => {
                chem::parse_smarts(text, false).map_err(Error::new)?;
                blend::Action::Replace(Query::Smarts(text.to_owned()))
            }
            Action::Clear => blend::Action::Replace(Query::default()),
        })
    }

    fn symbol(&self, label: &str) -> Result<Symbol, Error> {
        match (self.kind, label) {
            (Kind::Graphs, _) => Ok(Symbol::Label(label.to_owned())),
            (_, "*") => Ok(Symbol::Any),
            _ => element::number(label)
                .map(Symbol::Element)
                .ok_or_else(|| Error(format!("{label:?} is no element"))),
        }
    }

    fn bond(&self, label: &str) -> Result<BondKind, Error> {
        Ok(match (self.kind, label) {
            (Kind::Graphs, _) => BondKind::Label(label.to_owned()),
            (_, "-") => BondKind::Single,
            (_, "=") => BondKind::Double,
            (_, "#") => BondKind::Triple,
            (_, ":") => BondKind::Aromatic,
            (_, "~") => BondKind::Any,
            _ => return Err(Error(format!("{label:?} is no bond: the bonds are - = # : ~"))),
        })
    }
}
