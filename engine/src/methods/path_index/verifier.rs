//! The path-at-a-time verifier (Algorithm 3). It joins occurrences from the index, and needs no
//! record.

use super::cover::{MOST_EDGES, cover, order};
use super::entries::{Entries, Entry};
use super::filters::{Feature, QueryPaths};
use super::paths::MOST_NODES;
use crate::graph::{Graph, RecordGraph, RecordId};
use crate::matching::{Matcher, Scratch, Verdict};
use crate::methods::Verifier;

/// The occurrences that are tried in one record. A drug takes some tens.
const MOST_STEPS: usize = 200_000;

pub(super) struct PathVerifier<'a> {
    query: &'a QueryPaths,
    /// The paper's `DP(q)`, in order: each path's feature, and its nodes in the query.
    cover: Vec<(&'a Feature, &'a [u8])>,
    entries: Entries<'a>,
    /// Decides the records that have no entry or take too many steps.
    matcher: Matcher,
}

/// The paper's `M` and `H`.
struct Mapping {
    image: [Option<u8>; MOST_NODES],
    is_taken: [bool; MOST_NODES],
    steps_left: usize,
}

impl<'a> PathVerifier<'a> {
    /// `None` if the query is too large, or has a lone node, which no path covers.
    pub fn new(
        graph: &Graph,
        query: &'a QueryPaths,
        entries: Entries<'a>,
        matcher: impl FnOnce() -> Matcher,
    ) -> Option<Self> {
        let is_on_an_edge = |node| graph.ends().any(|(from, to)| from == node || to == node);
        if graph.edges.len() > MOST_EDGES || !(0..graph.nodes.len() as u16).all(is_on_an_edge) {
            return None;
        }
        let with_paths =
            |feature: &'a Feature| feature.occurrences.iter().map(move |it| (feature, it.nodes()));
        let (features, paths): (Vec<_>, Vec<_>) =
            query.features.iter().flat_map(with_paths).unzip();
        let cover = order(&paths, cover(&paths)).into_iter().map(|it| (features[it], paths[it]));
        Some(Self { query, cover: cover.collect(), entries, matcher: matcher() })
    }

    /// Whether the paths from `depth` on can be joined to the mapping. `None` if the steps ran out.
    fn search(&self, depth: usize, record: &Entry, mapping: &mut Mapping) -> Option<bool> {
        let Some(&(feature, ours)) = self.cover.get(depth) else { return Some(true) };
        let occurrences = record.occurrences(feature.path).chunks_exact(feature.length);
        mapping.steps_left = mapping.steps_left.checked_sub(occurrences.len())?;
        for theirs in occurrences {
            // The index holds a symmetric path in one direction, and the match may need the other.
            for is_reversed in [false, true].into_iter().take(1 + usize::from(feature.is_symmetric))
            {
                let on = |at: usize| theirs[if is_reversed { theirs.len() - 1 - at } else { at }];
                let pairs = ours.iter().enumerate().map(|(at, &node)| (node, on(at)));
                if !pairs.clone().all(|(node, on)| self.is_joinable(node, on, record, mapping)) {
                    continue;
                }
                let is_new = |&(node, _): &(u8, u8)| mapping.image[usize::from(node)].is_none();
                let new: smallvec::SmallVec<[_; 4]> = pairs.filter(is_new).collect();
                new.iter().for_each(|&(node, on)| mapping.set(node, on, true));
                if self.search(depth + 1, record, mapping)? {
                    return Some(true);
                }
                new.iter().for_each(|&(node, on)| mapping.set(node, on, false));
            }
        }
        Some(false)
    }

    /// As printed, `Joinable` rejects a node that is on this very node of the record already, so
    /// that no two paths could meet.
    #[inline]
    fn is_joinable(&self, node: u8, on: u8, record: &Entry, mapping: &Mapping) -> bool {
        match mapping.image[usize::from(node)] {
            Some(image) => image == on,
            None => {
                !mapping.is_taken[usize::from(on)] && self.query.is_compatible(node, on, record)
            }
        }
    }
}

impl Mapping {
    fn set(&mut self, node: u8, on: u8, is_mapped: bool) {
        self.image[usize::from(node)] = is_mapped.then_some(on);
        self.is_taken[usize::from(on)] = is_mapped;
    }
}

impl Verifier for PathVerifier<'_> {
    fn verdict(&self, record: RecordId, graph: &mut RecordGraph, scratch: &mut Scratch) -> Verdict {
        let mut mapping =
            Mapping { image: [None; _], is_taken: [false; _], steps_left: MOST_STEPS };
        match self.entries.get(record.0).and_then(|entry| self.search(0, &entry, &mut mapping)) {
            Some(true) => Verdict::Hit,
            Some(false) => Verdict::Miss,
            None => self.matcher.test_record(graph, scratch),
        }
    }
}
