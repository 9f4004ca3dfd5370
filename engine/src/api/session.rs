//! A query that is drawn step by step.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::error::IntoError;
use super::{Collection, Error, ErrorKind, Hits, Query};
use crate::analysis::ResultSet;
use crate::chem::{self, Atom, Bond, BondKind, Symbol, element};
use crate::graph::{Kind, NodeId};
use crate::search::{self, Answer, MAX_QUERY_ATOMS, SearchOptions};
use crate::session::{self, Event, QueryGraph};
use crate::store;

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
    /// These are the smallest of the hits, and the search goes on.
    Partial(Hits),
    /// These are the hits.
    Ready(Hits),
    /// The query cannot be searched for.
    Refused(Error),
}

/// A query that is being drawn, and a thread that searches for it meanwhile.
pub struct Session {
    engine: session::Session,
    collection: store::Collection,
    /// The query as the engine has it, so that a wrong action is refused at once.
    graph: QueryGraph,
    options: SearchOptions,
    /// The number of the last action.
    changed: u64,
}

impl Session {
    /// Starts with an empty query, and the default options.
    pub fn new(collection: &Collection) -> Self {
        let (collection, options) = (collection.0.clone(), SearchOptions::default());
        let engine = session::Session::start(collection.clone(), options.clone(), || {});
        Self { engine, collection, graph: QueryGraph::default(), options, changed: 0 }
    }

    /// Changes the query, and returns without waiting for the search. On an error nothing changes.
    pub fn send(&mut self, action: Action) -> Result<(), Error> {
        let action = self.translate(action)?;
        action.clone().apply(&mut self.graph).map_err(IntoError::into_error)?;
        self.changed = self.engine.send(action);
        Ok(())
    }

    /// Replaces the query. The atoms of a structure become the nodes.
    pub fn set_query(&mut self, query: &Query) {
        self.graph = (*query.0).clone().into();
        self.changed = self.engine.send(session::Action::replace(self.graph.clone()));
    }

    /// Changes how the query is searched for. What cannot be done comes back as a refusal.
    pub fn set_options(&mut self, options: &SearchOptions) {
        self.options = options.clone();
        self.changed = self.engine.send(session::Action::SetOptions(options.clone()));
    }

    /// The next update on the query as it stands, if one comes within `patience`.
    pub fn update(&mut self, patience: Duration) -> Option<Update> {
        let started = Instant::now();
        loop {
            let left = patience.saturating_sub(started.elapsed());
            let session::Update { number, event, .. } =
                self.engine.updates().recv_timeout(left).ok()?;
            match event {
                _ if number < self.changed => {}
                Event::Step(step) => return Some(Update::AtMost(step.candidates)),
                Event::Partial(answer) => return Some(Update::Partial(self.hits(answer))),
                Event::Ready(answer) => return Some(Update::Ready(self.hits(answer))),
                Event::Refused(error) => return Some(Update::Refused(error.into_error())),
                _ => {}
            }
        }
    }

    /// The hits of the query as it stands. It waits for them if they are not there already.
    pub fn run(&mut self) -> Result<Hits, Error> {
        let run = self.engine.send(session::Action::Run);
        loop {
            let update =
                self.engine.updates().recv().map_err(|it| Error::new(ErrorKind::Cancelled, it))?;
            match update.event {
                _ if update.number != run => {}
                Event::Answered { answer, .. } => return Ok(self.hits(answer)),
                Event::Refused(error) => return Err(error.into_error()),
                _ => {}
            }
        }
    }

    fn hits(&self, answer: Arc<Answer>) -> Hits {
        let (collection, options) = (self.collection.clone(), self.options.clone());
        Hits(Arc::new(ResultSet::new(collection, self.graph.query().clone(), options, answer)))
    }

    /// The caller counts nodes by place, and the engine names them by id.
    fn translate(&self, action: Action) -> Result<session::Action, Error> {
        let graph = &self.graph;
        let node =
            |node| NodeId::try_from(node).map_err(|_| refused(format!("there is no node {node}")));
        Ok(match action {
            Action::AddNode(label) => {
                let atom = Atom::new(self.symbol(label)?, [0.0; 2]);
                if graph.atom_count() > MAX_QUERY_ATOMS {
                    return Err(refused("cannot add node: the query is too large".to_owned()));
                }
                session::Action::AddNode(graph.next_atom(), atom)
            }
            Action::AddEdge(from, to, label) => {
                let bond = Bond::new(node(from)?, node(to)?, self.bond(label)?);
                session::Action::AddEdge(graph.next_bond(), graph.query_bond(bond))
            }
            Action::RemoveNode(place) => session::Action::RemoveNode(graph.atom_id(node(place)?)),
            Action::RemoveEdge(from, to) => {
                let edge = if graph.is_smarts() {
                    None
                } else {
                    graph.bond_between(node(from)?, node(to)?)
                };
                let edge =
                    edge.ok_or_else(|| refused(format!("no edge joins nodes {from} and {to}")))?;
                session::Action::RemoveEdge(graph.bond_id(edge))
            }
            Action::Smiles(text) => session::Action::replace(search::Query::Drawing(
                chem::parse_smiles(text).map_err(IntoError::into_error)?,
            )),
            Action::Smarts(text) => {
                chem::parse_smarts(text, false).map_err(IntoError::into_error)?;
                session::Action::replace(search::Query::Smarts(text.to_owned()))
            }
            Action::Clear => session::Action::clear(),
        })
    }

    fn symbol(&self, label: &str) -> Result<Symbol, Error> {
        match (self.collection.kind(), label) {
            (Kind::Graphs, _) => Ok(Symbol::Label(label.to_owned())),
            (_, "*") => Ok(Symbol::Any),
            _ => element::number(label)
                .map(Symbol::Element)
                .ok_or_else(|| refused(format!("{label:?} is no element"))),
        }
    }

    fn bond(&self, label: &str) -> Result<BondKind, Error> {
        Ok(match (self.collection.kind(), label) {
            (Kind::Graphs, _) => BondKind::Label(label.to_owned()),
            (_, "-") => BondKind::Single,
            (_, "=") => BondKind::Double,
            (_, "#") => BondKind::Triple,
            (_, ":") => BondKind::Aromatic,
            (_, "~") => BondKind::Any,
            _ => return Err(refused(format!("{label:?} is no bond: the bonds are - = # : ~"))),
        })
    }
}

fn refused(cause: String) -> Error {
    Error::new(ErrorKind::Refused, cause)
}
