//! Counts many one-edge extensions of a pattern in a single pass over the records, on all cores.
//!
//! A record contains an extension exactly when some match of the pattern has that edge beside it.

use std::ops::ControlFlow;
use std::sync::OnceLock;

use rayon::prelude::*;
use roaring::RoaringBitmap;
use rustc_hash::FxHashMap;

use crate::graph::{FlatGraph, Label, NodeId, RecordId};
use crate::matching::{
    AtomStatistics, Matcher, NodeTest, Pattern, PatternEdge, RECORD_BUDGET, Scratch, Verdict,
};
use crate::search::SearchError;
use crate::store::Collection;
use crate::support::{Cancelled, Progress};

/// Past this many matches in one record, it is quicker to test it for each extension.
const MOST_MATCHES: usize = 1000;
/// The records that one thread takes at a time.
const CHUNK: usize = 128;

/// The last edge of a pattern, and the node that came with it, if one did.
#[derive(Debug)]
pub(super) struct Extension {
    edge: PatternEdge,
    new_label: Option<Label>,
    /// Whether it and its base say all that the pattern said. If not, its count is an upper bound.
    pub is_whole: bool,
}

impl Extension {
    /// Splits a pattern into its base and its extension. A new node comes last and has a fixed
    /// label.
    pub fn split(mut base: Pattern, has_new_node: bool) -> (Pattern, Self) {
        let edge = base.edges.pop().expect("the caller has added an edge");
        let node = base.nodes.pop_if(|_| has_new_node);
        let new_label = node.as_ref().and_then(NodeTest::fixed_label);
        let marks = std::mem::take(&mut base.stereo);
        let is_whole = marks.is_empty() && node == new_label.map(NodeTest::label);
        (base, Self { edge, new_label, is_whole })
    }

    fn on(&self, base: &Pattern) -> Pattern {
        let mut pattern = base.clone();
        pattern.nodes.extend(self.new_label.map(NodeTest::label));
        pattern.edges.push(self.edge.clone());
        pattern
    }

    fn end(&self) -> End {
        self.new_label.map_or(End::Base(self.edge.to), End::New)
    }
}

/// Where an edge leads from a node of the base.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum End {
    Base(NodeId),
    New(Label),
}

/// For each extension, how many of the records contain the base with that extension.
pub(super) fn count_extensions(
    collection: &Collection,
    records: &RoaringBitmap,
    base: &Pattern,
    extensions: &[&Extension],
    progress: &Progress,
) -> Result<Vec<u64>, SearchError> {
    let pass = Pass::new(base, extensions, collection.index().statistics());
    let count_chunk = |records: &[u32]| {
        let (mut counts, mut found) = (vec![0; extensions.len()], vec![false; extensions.len()]);
        let mut scratch = Scratch::default();
        for &record in records {
            progress.check()?;
            pass.find(&collection.graphs().get(RecordId(record)).view(), &mut scratch, &mut found);
            counts.iter_mut().zip(&found).for_each(|(count, &found)| *count += u64::from(found));
        }
        Ok::<_, Cancelled>(counts)
    };
    let sum = |one: Vec<u64>, other| Ok(one.iter().zip(other).map(|(a, b)| a + b).collect());
    let (mut rest, mut counts) = (records.iter(), vec![0; extensions.len()]);
    while let round @ [_, ..] = &Vec::from_iter(rest.by_ref().take(1024 * CHUNK))[..] {
        let chunks = round.par_chunks(CHUNK).map(count_chunk);
        counts = sum(counts, chunks.try_reduce(|| vec![0; extensions.len()], sum)?)?;
    }
    collection.graphs().check_integrity()?;
    Ok(counts)
}

struct Pass<'a> {
    base: &'a Pattern,
    extensions: &'a [&'a Extension],
    statistics: &'a AtomStatistics,
    matcher: Matcher,
    /// The nodes that extensions start from.
    anchors: Vec<NodeId>,
    /// The places of the extensions, by where they start and end.
    by_ends: FxHashMap<(NodeId, End), Vec<usize>>,
    /// A matcher for each extension, made when the first record has too many matches.
    separate: OnceLock<Vec<Matcher>>,
}

impl<'a> Pass<'a> {
    fn new(
        base: &'a Pattern,
        extensions: &'a [&'a Extension],
        statistics: &'a AtomStatistics,
    ) -> Self {
        let mut by_ends = FxHashMap::<_, Vec<_>>::default();
        for (at, extension) in extensions.iter().enumerate() {
            by_ends.entry((extension.edge.from, extension.end())).or_default().push(at);
        }
        let mut anchors: Vec<_> = by_ends.keys().map(|&(from, _)| from).collect();
        anchors.sort_unstable();
        anchors.dedup();
        let matcher = Matcher::new(base, statistics);
        Self { base, extensions, statistics, matcher, anchors, by_ends, separate: OnceLock::new() }
    }

    /// Sets, for each extension, whether this record has it.
    fn find(&self, graph: &FlatGraph, scratch: &mut Scratch, found: &mut [bool]) {
        found.fill(false);
        scratch.allowance = Some(RECORD_BUDGET);
        let mut matches = 0;
        let ending = self.matcher.for_each_match(graph, scratch, |image| {
            self.look_around(graph, image, found);
            matches += 1;
            if matches < MOST_MATCHES { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        let has_seen_all = ending == Verdict::Miss;
        if !has_seen_all {
            let compile =
                |extension: &&Extension| Matcher::new(&extension.on(self.base), self.statistics);
            let separate =
                self.separate.get_or_init(|| self.extensions.iter().map(compile).collect());
            for (found, matcher) in found.iter_mut().zip(separate) {
                *found = *found || matcher.test(graph, scratch) == Verdict::Hit;
            }
        }
    }

    fn look_around(&self, graph: &FlatGraph, image: &[NodeId], found: &mut [bool]) {
        for &anchor in &self.anchors {
            for link in graph.links(image[usize::from(anchor)]) {
                let end = match image.iter().position(|&node| node == link.to) {
                    Some(node) => End::Base(node as NodeId),
                    None => End::New(graph.label(link.to)),
                };
                for &at in self.by_ends.get(&(anchor, end)).into_iter().flatten() {
                    found[at] |= self.extensions[at].edge.test.accepts(link.label, link.on_cycle);
                }
            }
        }
    }
}
