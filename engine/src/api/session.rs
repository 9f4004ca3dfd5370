//! A query that is drawn step by step.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::error::IntoError;
use super::{Collection, Error, ErrorKind, Hits, Query};
use crate::analysis::ResultSet;
use crate::chem::{self, Atom, Bond, BondKind, Symbol, element};
use crate::graph::{Kind, NodeId};
use crate::search::{self, Answer, SearchOptions};
use crate::session::{self, Event};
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
    query: Arc<search::Query>,
    options: SearchOptions,
    /// The number of the last action.
    changed: u64,
}

impl Session {
    /// Starts with an empty query, and the default options.
    pub fn new(collection: &Collection) -> Self {
        let (collection, options) = (collection.0.clone(), SearchOptions::default());
        let engine = session::Session::start(collection.clone(), options.clone(), || {});
        Self { engine, collection, query: Arc::default(), options, changed: 0 }
    }

    /// Changes the query, and returns without waiting for the search. On an error nothing changes.
    pub fn send(&mut self, action: Action) -> Result<(), Error> {
        let action = self.translate(action)?;
        let applied = action.clone().apply(Arc::make_mut(&mut self.query), &mut self.options);
        applied.map_err(IntoError::into_error)?;
        self.changed = self.engine.send(action);
        Ok(())
    }

    /// Replaces the query. The atoms of a structure become the nodes.
    pub fn set_query(&mut self, query: &Query) {
        self.query = query.0.clone();
        self.changed = self.engine.send(session::Action::Replace((*query.0).clone()));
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
        Hits(Arc::new(ResultSet::new(collection, self.query.clone(), options, answer)))
    }

    fn translate(&self, action: Action) -> Result<session::Action, Error> {
        let node =
            |node| NodeId::try_from(node).map_err(|_| refused(format!("there is no node {node}")));
        Ok(match action {
            Action::AddNode(label) => {
                session::Action::AddNode(Atom::new(self.symbol(label)?, [0.0; 2]))
            }
            Action::AddEdge(from, to, label) => {
                session::Action::AddEdge(Bond::new(node(from)?, node(to)?, self.bond(label)?))
            }
            Action::RemoveNode(place) => session::Action::RemoveNode(node(place)?),
            Action::RemoveEdge(from, to) => {
                let edge = match &*self.query {
                    search::Query::Drawing(drawing) => drawing.bond_between(node(from)?, node(to)?),
                    search::Query::Smarts(_) => None,
                };
                session::Action::RemoveEdge(
                    edge.ok_or_else(|| refused(format!("no edge joins nodes {from} and {to}")))?,
                )
            }
            Action::Smiles(text) => session::Action::Replace(search::Query::Drawing(
                chem::parse_smiles(text).map_err(IntoError::into_error)?,
            )),
            Action::Smarts(text) => {
                chem::parse_smarts(text, false).map_err(IntoError::into_error)?;
                session::Action::Replace(search::Query::Smarts(text.to_owned()))
            }
            Action::Clear => session::Action::Replace(search::Query::default()),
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
