//! A query's paths, its inclusion table (section 4.2), and the two filters (Algorithm 6).

use rustc_hash::FxHashMap;

use super::entries::{Entry, PathId};
use super::paths::{Occurrence, PathCode, neighbourhoods, occurrences};
use crate::graph::{Graph, LabelGraph};
use crate::methods::own_index::{Bipartite, TableRange};

/// What the index knows apart from its entries.
pub(super) struct Dictionaries {
    pub longest: usize,
    pub paths: FxHashMap<PathCode, PathId>,
    /// For each path, how many records have it, and which.
    pub postings: Vec<(u64, TableRange)>,
    pub neighbourhoods: Vec<Vec<u32>>,
}

/// One path code of the query, with its occurrences there.
pub(super) struct Feature {
    pub path: PathId,
    pub occurrences: Vec<Occurrence>,
    /// Its number of nodes.
    pub length: usize,
    pub is_symmetric: bool,
    /// Whether one of its occurrences lies in no longer feature.
    is_maximal: bool,
}

pub(super) struct QueryPaths {
    /// The rarest first.
    pub features: Vec<Feature>,
    /// The row of the table for each node of the query.
    rows: Vec<usize>,
    /// For each different neighbourhood of the query, whether each of the records' includes it.
    inclusion: Vec<Vec<bool>>,
}

impl QueryPaths {
    /// `None` if no record with an entry can contain the query.
    pub fn new(query: &Graph, index: &Dictionaries) -> Option<Self> {
        let (graph, mut features) = (LabelGraph::of(query), Vec::new());
        for same in occurrences(&graph, index.longest)?.chunk_by(|a, b| a.code == b.code) {
            let code = same[0].code;
            features.push(Feature {
                path: *index.paths.get(&code)?,
                occurrences: same.to_vec(),
                length: code.nodes(),
                is_symmetric: code.is_symmetric(),
                is_maximal: code.nodes() > index.longest
                    || same.iter().any(|it| it.is_dead_end(&graph)),
            });
        }
        features.sort_unstable_by_key(|feature| index.postings[usize::from(feature.path)].0);
        let (mut seen, mut inclusion) = (FxHashMap::default(), Vec::new());
        let rows = neighbourhoods(&graph).map(|wanted| {
            *seen.entry(wanted).or_insert_with_key(|wanted| {
                inclusion
                    .push(index.neighbourhoods.iter().map(|it| includes(it, wanted)).collect());
                inclusion.len() - 1
            })
        });
        Some(Self { features, rows: rows.collect(), inclusion })
    }

    /// Filter 1: the record has each path at least as often as the query.
    pub fn has_enough_paths(&self, record: &Entry) -> bool {
        self.features
            .iter()
            .all(|it| record.occurrences(it.path).len() >= it.occurrences.len() * it.length)
    }

    /// Filter 2, on the maximal features: each occurrence in the query can be given its own
    /// compatible occurrence in the record (Corollary 2).
    pub fn has_matchings(&self, record: &Entry, bipartite: &mut Bipartite) -> bool {
        self.features.iter().filter(|it| it.is_maximal).all(|feature| {
            let (ours, theirs, length) =
                (&feature.occurrences, record.occurrences(feature.path), feature.length);
            bipartite.may_match(ours.len(), theirs.len() / length, |our, their| {
                let (ours, theirs) =
                    (ours[our].nodes().iter(), &theirs[their * length..][..length]);
                let fits = |(&node, &on)| self.is_compatible(node, on, record);
                ours.clone().zip(theirs).all(fits)
                    || (feature.is_symmetric && ours.rev().zip(theirs).all(fits))
            })
        })
    }

    /// Whether the neighbourhood of a record's node includes that of the query's.
    #[inline]
    pub fn is_compatible(&self, node: u8, on: u8, record: &Entry) -> bool {
        let row = &self.inclusion[self.rows[usize::from(node)]];
        row.get(usize::from(record.bridge[usize::from(on)])).is_none_or(|&included| included)
    }
}

/// Inclusion of multisets, both ascending.
fn includes(whole: &[u32], part: &[u32]) -> bool {
    let mut rest = whole.iter();
    part.iter().all(|key| rest.any(|other| other == key))
}
