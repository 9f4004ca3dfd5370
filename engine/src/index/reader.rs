//! An open index, and the look-ups in it.

use std::sync::Arc;
use std::time::Duration;

use roaring::RoaringBitmap;

use super::Parameters;
use super::atom_index::AtomFilters;
use super::lattice::FragmentLocation;
use super::postings::{IndexFilter, Postings};
use super::screen::{BITS, LEFT_OUT, MOST_FILTERS, QueryFingerprint};
use super::segment::{IndexSizes, SegmentIndex};
use super::subquery_candidates::{SubqueryCandidates, SubqueryMasks, SubquerySet};
use super::terms::Terms;
use crate::graph::{Code, Graph, Label, LabelGraph};
use crate::matching::{AtomPredicate, AtomStatistics};
use crate::mining::{FragmentId, FragmentKind, FragmentTree, walk};
use crate::support::{Blob, Corrupt, bits};

/// The most embeddings that are visited in a query. Those found by then still narrow the search.
pub const STEPS_PER_QUERY: u32 = 100_000;

/// An index in numbers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Summary {
    pub frequent: usize,
    /// How many of the frequent fragments are in the MF-index.
    pub in_memory: usize,
    pub clusters: usize,
    pub discriminative: usize,
    /// The size up to which fragments were mined. Below `max_edges`, the budget ran out.
    pub mined_edges: usize,
    /// Whether the fragments were chosen from a sample.
    pub sampled: bool,
    /// Records with too many embeddings to index, which every search verifies.
    pub unindexed: u64,
    pub sizes: IndexSizes,
    pub index_bytes: u64,
}

/// A fragment of A²F or A²I.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Fragment {
    pub id: FragmentId,
    pub kind: FragmentKind,
    /// Its labels, with nodes and edges in the order of its minimum DFS code.
    pub graph: Graph,
    pub support: u32,
}

/// The terms of a collection, with their posting lists in some of its segments.
///
/// It knows the records that were live when their segment was indexed, but for those in
/// [`Index::over_budget`]. No set that it returns holds any other.
#[derive(Debug)]
pub struct Index {
    terms: Arc<Terms>,
    postings: Postings,
    /// Of each term, in these segments.
    supports: Vec<u32>,
    /// The tree of the terms, with those supports.
    tree: FragmentTree,
    records: u64,
    over_budget: RoaringBitmap,
    sizes: IndexSizes,
    bytes: u64,
    /// The time of all threads on the posting lists, and on those of the fragments.
    work: [Duration; 2],
}

impl Index {
    /// `segments` are what a [`SegmentIndexer`](super::SegmentIndexer) wrote for `terms`, in order.
    pub fn open(
        terms: Arc<Terms>,
        segments: impl IntoIterator<Item = Blob>,
    ) -> Result<Self, Corrupt> {
        let mut index = Self {
            postings: Postings(Vec::new()),
            supports: vec![0; terms.sets()],
            tree: terms.tree.clone(),
            records: 0,
            over_budget: RoaringBitmap::new(),
            sizes: IndexSizes::default(),
            bytes: terms.blob.size() as u64,
            work: Default::default(),
            terms,
        };
        for blob in segments {
            index.bytes += blob.size() as u64;
            index.include(&SegmentIndex::open(blob)?)?;
        }
        for (node, &support) in index.tree.nodes.iter_mut().zip(&index.supports[BITS..]) {
            node.support = support;
        }
        Ok(index)
    }

    fn include(&mut self, segment: &SegmentIndex) -> Result<(), Corrupt> {
        for (sum, &support) in self.supports.iter_mut().zip(segment.supports(&self.terms)?) {
            *sum = sum.saturating_add(support);
        }
        let (footer, sizes) = (&segment.footer, &mut self.sizes);
        self.postings.0.extend(segment.stripes());
        self.records += u64::from(footer.records);
        self.over_budget.extend(&footer.over_budget);
        sizes.mf_bytes += footer.sizes.mf_bytes;
        sizes.df_bytes += footer.sizes.df_bytes;
        sizes.a2i_bytes += footer.sizes.a2i_bytes;
        sizes.screen_bytes += footer.sizes.screen_bytes;
        self.work = [self.work[0] + footer.work, self.work[1] + footer.work_on_fragments];
        Ok(())
    }

    pub fn terms(&self) -> &Arc<Terms> {
        &self.terms
    }

    /// The place after the last that it knows.
    pub fn covered(&self) -> u32 {
        self.postings.0.last().map_or(0, |stripe| stripe.places.end)
    }

    /// The records that had too many embeddings to be indexed.
    pub fn over_budget(&self) -> &RoaringBitmap {
        &self.over_budget
    }

    pub fn parameters(&self) -> &Parameters {
        &self.terms.footer.parameters
    }

    /// Whether this many records are at least α of them.
    pub fn is_frequent(&self, support: u32) -> bool {
        f64::from(support) >= self.parameters().alpha * self.records as f64
    }

    /// The size up to which fragments were mined.
    pub fn mined_edges(&self) -> usize {
        self.terms.footer.complete_to
    }

    /// Whether mining saw every record that it knows.
    pub fn is_mined_in_full(&self) -> bool {
        !self.terms.footer.is_sampled && self.covered() <= self.terms.first_added()
    }

    /// The part of `build_time` that went to mining and to the posting lists of the fragments. The
    /// lists were made side by side, so their time is shared out by the work on each.
    pub fn fragments_share(&self, build_time: Duration) -> Duration {
        let (footer, [all, fragments]) = (&self.terms.footer, self.work);
        let share = fragments.div_duration_f64(all.max(fragments).max(Duration::from_nanos(1)));
        footer.mining_time.saturating_add(build_time.saturating_sub(footer.time).mul_f64(share))
    }

    pub fn statistics(&self) -> &AtomStatistics {
        &self.terms.footer.statistics
    }

    /// Every fragment, with its exact support.
    pub fn tree(&self) -> &FragmentTree {
        &self.tree
    }

    pub fn summary(&self) -> Summary {
        let frequent = || self.tree.of_kind(FragmentKind::Frequent).map(|id| self.tree[id].size());
        Summary {
            frequent: frequent().count(),
            in_memory: frequent().filter(|&size| size <= self.parameters().beta).count(),
            clusters: frequent().filter(|&size| size - 1 == self.parameters().beta).count(),
            discriminative: self.tree.of_kind(FragmentKind::Discriminative).count(),
            mined_edges: self.mined_edges(),
            sampled: self.terms.footer.is_sampled,
            unindexed: self.over_budget.len(),
            sizes: self.sizes,
            index_bytes: self.bytes,
        }
    }

    pub fn fragment(&self, id: FragmentId) -> Fragment {
        let node = self.tree[id];
        Fragment { id, kind: node.kind(), graph: self.tree.code(id).graph(), support: node.support }
    }

    /// The frequent fragments and then the discriminative ones, each in ascending order of size.
    pub fn fragments(&self) -> Vec<Fragment> {
        let kinds = [FragmentKind::Frequent, FragmentKind::Discriminative];
        let ids = kinds.into_iter().flat_map(|kind| self.tree.of_kind(kind));
        ids.map(|id| self.fragment(id)).collect()
    }

    /// Fails unless every posting list lies within its file.
    pub fn check(&self) -> Result<(), Corrupt> {
        self.postings.0.iter().try_for_each(|stripe| stripe.check(self.terms.sets()))
    }

    pub fn location(&self, id: FragmentId) -> FragmentLocation {
        FragmentLocation::of(&self.tree[id], self.parameters().beta)
    }

    /// The frequent fragments that are this frequent one and one more edge.
    pub fn children(&self, id: FragmentId) -> &[FragmentId] {
        self.terms.lattice.children(id)
    }

    /// The largest subgraphs of a fragment.
    pub fn parents(&self, id: FragmentId) -> &[FragmentId] {
        self.terms.lattice.parents(id)
    }

    /// The code of a graph, if it is small enough to have been mined and is quickly found.
    pub fn code_of(&self, graph: &Graph) -> Option<Code> {
        (graph.edges.len() <= self.mined_edges()).then(|| Code::if_quick(graph))?
    }

    /// Visits each embedding of a fragment in a query, with the edges that it lies on.
    pub fn walk(&self, graph: &Graph, visit: impl FnMut(FragmentId, u64)) {
        walk(self.terms.trie(), &LabelGraph::of(graph), STEPS_PER_QUERY, visit);
    }

    /// Passes the records that contain a fragment: its `fsgId` set.
    pub fn filter(&self, id: FragmentId) -> IndexFilter {
        let sources = self.terms.lattice.sources(id, &self.terms.footer.stored_whole);
        let sets = sources.iter().map(|source| BITS as u32 + source.0).collect();
        IndexFilter { sets, support: self.tree[id].support }
    }

    /// The records that contain a fragment.
    pub fn records(&self, id: FragmentId) -> Result<RoaringBitmap, Corrupt> {
        self.passing(&self.filter(id))
    }

    pub fn passing(&self, filter: &IndexFilter) -> Result<RoaringBitmap, Corrupt> {
        self.postings.passing(filter)
    }

    /// Those of the `candidates` that pass all the filters, which come strongest first, and
    /// whichever others are quicker verified than filtered out.
    pub fn narrowed(
        &self,
        candidates: &RoaringBitmap,
        filters: &[IndexFilter],
    ) -> Result<RoaringBitmap, Corrupt> {
        self.postings.narrowed(candidates, filters)
    }

    /// Filters for the records with a node that satisfies a predicate, unless their sets hold more
    /// than `most` records in all.
    pub fn atom_filters(
        &self,
        predicate: &AtomPredicate,
        most: u64,
    ) -> Result<Option<AtomFilters>, Corrupt> {
        self.terms.atom_index.atom_filters(predicate, &self.supports, most)
    }

    pub fn fingerprint(&self, graph: &Graph) -> QueryFingerprint {
        self.terms.footer.screen.fingerprint(graph)
    }

    /// The records that pass the screen for each of some graphs. `None` if it knows nothing of them.
    pub fn screened(&self, graphs: &[QueryFingerprint]) -> Result<Option<RoaringBitmap>, Corrupt> {
        let sets = self.strongest_sets(graphs);
        (!sets.is_empty()).then(|| self.postings.screened(&sets)).transpose()
    }

    /// The same as filters, strongest first.
    pub fn screen_filters(&self, graphs: &[QueryFingerprint]) -> Vec<IndexFilter> {
        let filter = |set| IndexFilter { sets: vec![set], support: self.supports[set as usize] };
        self.strongest_sets(graphs).into_iter().map(filter).collect()
    }

    /// Those of the `open` records, all of which it knows, that pass the screen for some subquery.
    pub fn subquery_candidates(
        &self,
        fingerprint: &QueryFingerprint,
        masks: &SubqueryMasks,
        open: &RoaringBitmap,
    ) -> Result<SubqueryCandidates, Corrupt> {
        let mut asking = [0; BITS + 1];
        fingerprint.features.for_each_kept(masks, |feature, subqueries| {
            asking[self.terms.footer.screen.set_of(feature)] |= subqueries;
        });
        let mut sets: Vec<_> = (0..BITS).filter(|&set| asking[set] != 0).collect();
        sets.sort_unstable_by_key(|&set| (self.supports[set], set));
        let sets_of = |subquery: usize| {
            let asked = sets.iter().filter(|&&set| asking[set] >> subquery & 1 == 1);
            (subquery, asked.take(MOST_FILTERS).map(|&set| set as u32).collect())
        };
        self.postings.subquery_candidates(&bits(masks.all).map(sets_of).collect::<Vec<_>>(), open)
    }

    /// Takes `subqueries` from the listed records that fail a filter, if that is quicker than
    /// verifying.
    pub fn apply_filter(
        &self,
        list: &mut SubqueryCandidates,
        filter: &IndexFilter,
        subqueries: SubquerySet,
    ) -> Result<(), Corrupt> {
        self.postings.apply_filter(list, filter, subqueries)
    }

    /// The records with a feature that the query lacks, which therefore do not lie inside it. A
    /// record that has the label `wildcard` is never among them.
    pub fn with_other_features(
        &self,
        fingerprint: &QueryFingerprint,
        wildcard: Option<Label>,
    ) -> Result<RoaringBitmap, Corrupt> {
        let union = |sets| self.passing(&IndexFilter { sets, support: u32::MAX });
        let spared = match wildcard.map(|label| self.terms.footer.screen.set_of_label(label)) {
            _ if !fingerprint.is_complete => return Ok(RoaringBitmap::new()),
            Some(LEFT_OUT) => return Ok(RoaringBitmap::new()),
            Some(set) => union(vec![set as u32])?,
            None => RoaringBitmap::new(),
        };
        let has = self.screen_sets(std::slice::from_ref(fingerprint));
        Ok(union(sets_in(has.map(|word| !word)).collect())? - spared)
    }

    /// The smallest sets of the screen that some graphs ask for, the smallest first.
    fn strongest_sets(&self, graphs: &[QueryFingerprint]) -> Vec<u32> {
        let with_support = |set: u32| u64::from(self.supports[set as usize]) << 32 | u64::from(set);
        let mut sets = Vec::with_capacity(4 * MOST_FILTERS);
        sets.extend(sets_in(self.screen_sets(graphs)).map(with_support));
        if sets.len() > MOST_FILTERS {
            sets.select_nth_unstable(MOST_FILTERS);
            sets.truncate(MOST_FILTERS);
        }
        sets.sort_unstable();
        sets.into_iter().map(|set| set as u32).collect()
    }

    fn screen_sets(&self, graphs: &[QueryFingerprint]) -> ScreenSets {
        let mut sets = ScreenSets::default();
        for graph in graphs {
            graph.features.for_each(|feature| {
                let set = self.terms.footer.screen.set_of(feature);
                sets[set / 64] |= 1 << (set % 64);
            });
        }
        sets
    }
}

/// A bit for each set of the screen, and one for [`LEFT_OUT`].
type ScreenSets = [u64; BITS / 64 + 1];

fn sets_in(sets: ScreenSets) -> impl Iterator<Item = u32> {
    let all =
        (0..).step_by(64).zip(sets).flat_map(|(first, word)| bits(word).map(move |it| first + it));
    all.take_while(|&set| set < BITS).map(|set| set as u32)
}
