//! Algorithm 3 for one new edge: through A²F while the query is frequent, and then through A²I.

use std::cell::OnceCell;

use roaring::RoaringBitmap;

use super::frequent::{FrequentIndex, Position};
use super::infrequent::{Embeddings, InfrequentIndex};
use crate::graph::{Code, Edge, NodeId, edge_bit};
use crate::index::Index;
use crate::matching::PlainPart;
use crate::methods::{Candidates, Status};
use crate::support::Corrupt;

/// The paper's `q`: a connected query, as far as it is drawn.
#[derive(Debug)]
pub(super) struct QueryFragment {
    /// The ends of its edges in the pattern, which stay the same while that grows.
    edges: Vec<[NodeId; 2]>,
    /// `Frequent` is the paper's `q.fr`. `Unindexed` is too large for A²F, and may be frequent.
    pub status: Status,
    /// Its node in A²F, while it has one.
    position: Option<Position>,
}

impl QueryFragment {
    /// Whether the candidates are known to contain it: line 13.
    pub fn is_indexed(&self) -> bool {
        matches!(self.status, Status::Frequent | Status::Discriminative)
    }
}

/// Draws the edges of one query, and narrows its candidates.
pub(super) struct Drawer<'a> {
    a2f: &'a mut FrequentIndex,
    a2i: &'a InfrequentIndex,
    index: &'a Index,
    /// A²F has every frequent fragment of up to this many edges.
    largest: usize,
    part: &'a PlainPart,
    candidates: &'a mut Candidates,
    embeddings: OnceCell<Embeddings>,
}

impl<'a> Drawer<'a> {
    pub fn new(
        a2f: &'a mut FrequentIndex,
        a2i: &'a InfrequentIndex,
        index: &'a Index,
        largest: usize,
        part: &'a PlainPart,
        candidates: &'a mut Candidates,
    ) -> Self {
        Self { a2f, a2i, index, largest, part, candidates, embeddings: OnceCell::new() }
    }

    /// Draws the component on some `nodes`, or what it has gained since it was `earlier`.
    pub fn draw(
        &mut self,
        earlier: Option<QueryFragment>,
        nodes: &[NodeId],
    ) -> Result<QueryFragment, Corrupt> {
        let start =
            || QueryFragment { edges: Vec::new(), status: Status::Frequent, position: None };
        let (mut query, part) = (earlier.unwrap_or_else(start), self.part);
        let ends = |edge: usize| {
            let Edge { from, to, .. } = part.graph.edges[edge];
            [from.min(to), from.max(to)].map(|node| part.node_of[usize::from(node)])
        };
        let own = (0..part.graph.edges.len())
            .filter(|&it| nodes.binary_search(&part.graph.edges[it].from).is_ok());
        let (old, new): (Vec<_>, Vec<_>) = own.partition(|&edge| query.edges.contains(&ends(edge)));
        let (first_new, edges) = (old.len(), self.connected_order(old, new, usize::MAX));

        let mut drawn = first_new;
        if query.status == Status::Frequent {
            // Lines 4 and 5. Only the last fragment's records are needed, since they are the fewest.
            let position = self.follow_links(&edges, first_new, query.position.take())?;
            drawn = position.as_ref().map_or(0, |it| it.node().code.edges.len());
            query.position = position.filter(|_| drawn == edges.len());
        }
        for size in drawn + 1..=edges.len() {
            // Lines 7 and 8.
            query.status = self.add_infrequent_edge(&edges[..size], query.status)?;
        }
        query.edges = edges.into_iter().map(ends).collect();
        Ok(query)
    }

    /// Algorithm 4 for each edge from `first_new` on, as far as the query stays frequent.
    fn follow_links(
        &mut self,
        edges: &[usize],
        first_new: usize,
        mut position: Option<Position>,
    ) -> Result<Option<Position>, Corrupt> {
        let mut path = Vec::from_iter(position.iter().map(|it| it.node().fragment));
        for size in first_new + 1..=edges.len().min(self.largest) {
            let Some(code) = self.code_of(&edges[..size]) else { break };
            let Some(next) = self.a2f.search(position.as_ref(), &code)? else { break };
            path.push(position.insert(next).node().fragment);
        }
        if let Some(reached) = position.as_ref().filter(|it| it.node().code.edges.len() > first_new)
        {
            self.candidates.keep("A²F", &self.a2f.records(reached)?);
            self.candidates.fragments.push(reached.node().fragment);
            self.candidates.paths.push(path);
        }
        Ok(position)
    }

    /// Algorithm 5 for the last of some edges, which A²F does not hold. Returns the new status.
    fn add_infrequent_edge(&mut self, edges: &[usize], before: Status) -> Result<Status, Corrupt> {
        let (new_edge, drawn) =
            (edges[edges.len() - 1], edges.iter().fold(0, |all, &it| all | edge_bit(it)));
        let embeddings = self.embeddings.get_or_init(|| self.a2i.embeddings(&self.part.graph));
        if before == Status::Impossible {
            return Ok(before);
        }
        if let Some(place) = embeddings.minimal(edge_bit(new_edge), drawn) {
            let (fragment, size, records) = self.a2i.entry(place)?;
            self.candidates.keep("A²I", &records);
            self.candidates.fragments.push(fragment);
            // Past 64 edges a bit stands for several, and the fragment may lie elsewhere.
            let is_whole = size == edges.len() && self.part.graph.edges.len() <= 64;
            return Ok(if is_whole { Status::Discriminative } else { Status::Infrequent });
        }
        let is_complete = embeddings.is_complete;
        match before {
            Status::Frequent if edges.len() <= self.largest && self.code_of(edges).is_some() => {
                // By Lemma 2 it has a discriminative fragment, which A²I lacks for want of records.
                if is_complete && self.index.is_mined_in_full() {
                    self.candidates.keep("A²I", &RoaringBitmap::new());
                    return Ok(Status::Impossible);
                }
                Ok(Status::Infrequent)
            }
            // The paper mines every size. Past ours, a frequent part at the new edge has to do.
            Status::Frequent | Status::Unindexed => {
                let others = edges[..edges.len() - 1].iter().rev().copied().collect();
                let part = self.connected_order(vec![new_edge], others, self.largest);
                self.follow_links(&part, 0, None).map(|_| Status::Unindexed)
            }
            _ => Ok(Status::Infrequent),
        }
    }

    /// Adds edges of `others` to `edges` up to `most`, each the first that keeps them connected.
    fn connected_order(
        &self,
        mut edges: Vec<usize>,
        mut others: Vec<usize>,
        most: usize,
    ) -> Vec<usize> {
        let ends = |edge: usize| {
            [self.part.graph.edges[edge].from, self.part.graph.edges[edge].to].map(usize::from)
        };
        let mut is_reached = vec![false; self.part.graph.nodes.len()];
        edges.iter().flat_map(|&edge| ends(edge)).for_each(|node| is_reached[node] = true);
        while edges.len() < most
            && let Some(next) = others
                .iter()
                .position(|&it| edges.is_empty() || ends(it).iter().any(|&end| is_reached[end]))
        {
            ends(*edges.push_mut(others.remove(next)))
                .into_iter()
                .for_each(|node| is_reached[node] = true);
        }
        edges
    }

    /// `None` if the edges are so symmetric that it would take long.
    fn code_of(&self, edges: &[usize]) -> Option<Code> {
        Code::if_quick(&self.part.graph.on_edges(edges.iter().copied()))
    }
}
