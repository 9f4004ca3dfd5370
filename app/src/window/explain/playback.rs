//! One record's search, ready to be shown at any of its moves, and put into words.

use gblender_engine::Kind;
use gblender_engine::internal::chem::Drawing;
use gblender_engine::internal::depict::{Picture, lay_out_aligned, symbol_text};
use gblender_engine::internal::graph::{NodeId, RecordId};
use gblender_engine::internal::matching::Move;
use gblender_engine::internal::search::{Mismatch, Query, Trace, compile};
use gblender_engine::internal::store::Collection;

use crate::window::phrases::record_title;
use crate::window::search_client::SearchRequest;
use crate::window::task::TaskError;

/// The query or the record.
pub struct Side {
    pub title: String,
    /// Empty for SMARTS, whose text is then in the title.
    pub drawing: Drawing,
    pub picture: Picture,
}

pub struct Playback {
    pub trace: Trace,
    /// What is placed, and what it is placed on.
    pub sides: [Side; 2],
    /// How many nodes are placed before the first move, and after each.
    pub depths: Vec<usize>,
    is_hit: bool,
    kind: Kind,
}

impl Playback {
    pub fn new(
        collection: &Collection,
        request: &SearchRequest,
        record: RecordId,
        is_hit: bool,
    ) -> Result<Self, TaskError> {
        let trace = compile(collection, &request.query, &request.options)?.trace(record)?;
        let kind = collection.kind();
        let side =
            |title, drawing| Side { title, picture: Picture::of_kind(&drawing, kind), drawing };
        let query = match &request.query {
            Query::Drawing(drawing) => side("Query".to_owned(), drawing.clone()),
            Query::Smarts(text) => side(text.clone(), Drawing::default()),
            _ => return Err("this query cannot be shown".into()),
        };
        let name = collection.text(record)?.name;
        // The graphs of a gSpan file have only a number for a name.
        let title = match name.parse::<u64>() {
            Ok(_) => format!("Record {name}"),
            Err(_) => record_title(record.number(), &name),
        };
        // What ends up matched is turned to lie like the query.
        let pin = |[node, on]: [NodeId; 2]| {
            let (atom, node) = if trace.is_reversed { (on, node) } else { (node, on) };
            Some((node, query.drawing.atoms.get(usize::from(atom))?.position))
        };
        let pins: Vec<_> = placed_by(&trace.moves).into_iter().filter_map(pin).collect();
        let record = side(title, lay_out_aligned(&collection.drawing(record), &pins));
        let sides = if trace.is_reversed { [record, query] } else { [query, record] };
        let mut depths = vec![0];
        for (step, _) in &trace.moves {
            let depth = depths[depths.len() - 1];
            depths.push(match step {
                Move::Place { .. } => depth + 1,
                Move::BackOut { .. } => depth - 1,
                Move::Reject { .. } | Move::Match => depth,
            });
        }
        Ok(Self { trace, sides, depths, is_hit, kind })
    }

    pub fn moves(&self) -> usize {
        self.trace.moves.len()
    }

    /// The last of the first `done` moves.
    pub fn last_move(&self, done: usize) -> Option<(Move, Option<Mismatch>)> {
        self.trace.moves[..done].last().copied()
    }

    /// The nodes that are placed after `done` moves, in their order, each with where it lies.
    pub fn placed(&self, done: usize) -> Vec<[NodeId; 2]> {
        placed_by(&self.trace.moves[..done])
    }

    /// What the last of `done` moves did. Nodes are numbered in the order in which they are placed.
    pub fn narration(&self, done: usize) -> String {
        let (node_word, edge_word) = self.words();
        let symbol = |side: usize, node: NodeId| {
            let atom = self.sides[side].drawing.atoms.get(usize::from(node));
            atom.map(|atom| symbol_text(&atom.symbol))
        };
        let named = |number: usize, node| {
            let symbol = symbol(0, node).map(|it| format!(" ({it})")).unwrap_or_default();
            format!("{node_word} {number}{symbol}")
        };
        let depth = self.depths[done];
        match self.last_move(done) {
            None if self.moves() == 0 => format!("There are too few {node_word}s to start."),
            None => "Nothing is placed yet.".to_owned(),
            Some((Move::Place { node, .. }, _)) => format!("Place {} here.", named(depth, node)),
            Some((Move::BackOut { node }, _)) => {
                format!("Take {} back: it leads nowhere.", named(depth + 1, node))
            }
            Some((Move::Match, _)) => format!("Every {node_word} is placed."),
            Some((Move::Reject { node, on }, mismatch)) => {
                let cause = match (mismatch, symbol(1, on)) {
                    (Some(Mismatch::Edge), _) => format!("the {edge_word} is of another kind"),
                    (Some(Mismatch::Ring), _) => "the ring would not close".to_owned(),
                    (Some(Mismatch::Neighbours), _) => "it lacks the neighbours needed".to_owned(),
                    (_, Some(there)) if Some(&there) != symbol(0, node).as_ref() => {
                        format!("this is {there}")
                    }
                    _ => "it fails one of the conditions".to_owned(),
                };
                format!("No place for {}: {cause}.", named(depth + 1, node))
            }
        }
    }

    /// How the search ends.
    pub fn conclusion(&self) -> &'static str {
        match self.last_move(self.moves()) {
            Some((Move::Match, _)) if self.is_hit => "The record is a hit.",
            Some((Move::Match, _)) => "But the two are not the same, so the record is no hit.",
            _ if self.trace.is_cut_short => "The search goes on for longer than can be shown.",
            _ if self.is_hit => "The record is a hit for a part of the query only.",
            _ => "Nothing is left to try, so the record is no hit.",
        }
    }

    /// What the user calls nodes and edges.
    pub fn words(&self) -> (&'static str, &'static str) {
        match self.kind {
            Kind::Molecules => ("atom", "bond"),
            Kind::Graphs => ("node", "edge"),
        }
    }
}

fn placed_by(moves: &[(Move, Option<Mismatch>)]) -> Vec<[NodeId; 2]> {
    let mut placed = Vec::new();
    for (step, _) in moves {
        match *step {
            Move::Place { node, on } => placed.push([node, on]),
            Move::BackOut { .. } => drop(placed.pop()),
            Move::Reject { .. } | Move::Match => {}
        }
    }
    placed
}
