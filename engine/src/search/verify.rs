//! Tests the candidates of a search, on all cores.

use std::time::Instant;

use rayon::prelude::*;

use super::question::record_pattern;
use super::{Answer, Narrowed, SearchError};
use crate::graph::{FlatGraph, Graph, Graphs, PackedGraph, RecordId};
use crate::matching::{Census, Matcher, Pattern, Scratch, Verdict};
use crate::store::Collection;
use crate::support::{Cancelled, Progress, bitmap_of};

/// Waking another thread takes about as long as testing this many records.
const SHARE: usize = 256;

/// Decides whether one record is a hit.
pub trait Judge: Sync {
    fn verdict(&self, record: RecordId, graph: &FlatGraph, scratch: &mut Scratch) -> Verdict;
}

impl Judge for Matcher {
    #[inline]
    fn verdict(&self, _: RecordId, graph: &FlatGraph, scratch: &mut Scratch) -> Verdict {
        self.test(graph, scratch)
    }
}

/// Accepts a record that is the pattern and no more.
pub(super) struct Same<'a> {
    pub matcher: Matcher,
    pub pattern: &'a Pattern,
    pub stereo: bool,
}

impl Judge for Same<'_> {
    fn verdict(&self, _: RecordId, graph: &FlatGraph, scratch: &mut Scratch) -> Verdict {
        let Pattern { nodes, edges, stereo } = self.pattern;
        let same_size = (graph.node_count(), graph.edge_count()) == (nodes.len(), edges.len())
            && (!self.stereo || graph.stereo().count() == stereo.len());
        if same_size { self.matcher.test(graph, scratch) } else { Verdict::Miss }
    }
}

/// Accepts a record that lies inside the query.
pub(super) struct Inside<'a> {
    pub collection: &'a Collection,
    pub query: PackedGraph,
    pub census: Census,
    pub stereo: bool,
}

impl<'a> Inside<'a> {
    pub fn new(
        collection: &'a Collection,
        query: &Graph,
        stereo: bool,
    ) -> Result<Self, SearchError> {
        let query = PackedGraph::new(query).map_err(|it| SearchError::Refused(it.to_string()))?;
        Ok(Self { collection, census: Census::of([query.view()].into_iter()), query, stereo })
    }

    pub fn matcher_of(&self, record: &FlatGraph) -> Matcher {
        Matcher::new(&record_pattern(self.collection, record, self.stereo), &self.census)
    }
}

impl Judge for Inside<'_> {
    fn verdict(&self, _: RecordId, record: &FlatGraph, scratch: &mut Scratch) -> Verdict {
        let query = self.query.view();
        if record.node_count() > query.node_count() || record.edge_count() > query.edge_count() {
            return Verdict::Miss;
        }
        self.matcher_of(record).test(&query, scratch)
    }
}

/// The answer that is left when each candidate has been judged.
pub(super) fn verify(
    graphs: &Graphs,
    narrowed: Narrowed,
    judge: &(impl Judge + ?Sized),
    progress: &Progress,
) -> Result<Answer, SearchError> {
    let started = Instant::now();
    let mut records = Vec::with_capacity(narrowed.candidates.len() as usize);
    narrowed.candidates.iter().for_each(|record| records.push(record));
    let judge_all = |records| judge_each(graphs, records, judge, progress);
    let threads = rayon::current_num_threads();
    let shares = if threads == 1 || records.len() <= SHARE {
        vec![judge_all(&records)?]
    } else {
        let share = (records.len() / (16 * threads)).max(SHARE / 2);
        records.par_chunks(share).map(judge_all).collect::<Result<_, _>>()?
    };
    graphs.health()?;
    let hits = bitmap_of(shares.iter().flat_map(|share| &share.hits).copied());
    Ok(Answer {
        candidates: narrowed.at_most(),
        verified: records.len() as u64,
        hits: hits | narrowed.certain,
        undecided: shares.iter().flat_map(|share| &share.undecided).collect(),
        by_missing: Vec::new(),
        verifying: started.elapsed(),
    })
}

#[derive(Default)]
struct Share {
    hits: Vec<u32>,
    undecided: Vec<u32>,
}

fn judge_each(
    graphs: &Graphs,
    records: &[u32],
    judge: &(impl Judge + ?Sized),
    progress: &Progress,
) -> Result<Share, Cancelled> {
    let (mut share, mut scratch) = (Share::default(), Scratch::default());
    for (record, graph) in graphs.each(records) {
        progress.check()?;
        match judge.verdict(record, &graph, &mut scratch) {
            Verdict::Hit => share.hits.push(record.0),
            Verdict::Undecided => share.undecided.push(record.0),
            Verdict::Miss => {}
        }
    }
    Ok(share)
}
