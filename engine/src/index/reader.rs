//! An open index, and the look-ups in it.

use std::io;
use std::sync::OnceLock;

use roaring::RoaringBitmap;
use serde::{Deserialize, Serialize};

use super::Parameters;
use super::atom_index::{AtomFilters, AtomIndex};
use super::lattice::{FragmentLocation, Lattice};
use super::postings::{IndexFilter, Postings};
use super::screen::{BITS, MOST_FILTERS, QueryFingerprint, Screen};
use super::subquery_candidates::{SubqueryCandidates, SubqueryMasks, SubquerySet};
use crate::graph::{Code, Graph, Label, LabelGraph};
use crate::matching::{AtomPredicate, AtomStatistics};
use crate::mining::{FragmentId, FragmentKind, FragmentTree, TreeNode, Trie, Walker};
use crate::support::{Blob, Cancelled, Corrupt, bits};

pub(super) const FORMAT_VERSION: u32 = 1;

/// The most embeddings that are visited in a query. Those found by then still narrow the search.
const STEPS_PER_QUERY: u32 = 100_000;

/// Why an index could not be built.
#[derive(Debug, thiserror::Error)]
pub enum IndexError {
    #[error("{0}")]
    Parameters(String),
    #[error("cannot write the index: {0}")]
    Io(#[from] io::Error),
    #[error(transparent)]
    Corrupt(#[from] Corrupt),
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

/// The renamed keys are those of format 1, which stored indexes must keep.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Header {
    pub version: u32,
    pub parameters: Parameters,
    pub covered: u32,
    pub records: u32,
    /// The bytes at which the stripes, the atom index and the fragment tree start.
    pub stripes: Vec<usize>,
    #[serde(rename = "gallery")]
    pub atom_index: usize,
    pub tree: usize,
    pub fragments: usize,
    /// The fragments that store all their records, ascending.
    pub stored_whole: Vec<u32>,
    #[serde(rename = "portraits")]
    pub atom_entries: usize,
    pub complete_to: usize,
    pub is_sampled: bool,
    #[serde(rename = "tangled")]
    pub over_budget: Vec<u32>,
    #[serde(rename = "census")]
    pub statistics: AtomStatistics,
    pub screen: Screen,
    pub screen_supports: Vec<u32>,
    pub sizes: IndexSizes,
}

/// The room that the sets of each part take.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct IndexSizes {
    pub mf_bytes: u64,
    pub df_bytes: u64,
    pub a2i_bytes: u64,
    /// The screen, with the labels and the atom index.
    pub screen_bytes: u64,
}

/// An index in numbers.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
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
    #[serde(flatten)]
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

/// A²F, A²I and the screen of a collection.
///
/// It knows the records that were live when it was written, but for those in
/// [`Index::over_budget`]. No set that it returns holds any other.
#[derive(Debug)]
pub struct Index {
    header: Header,
    over_budget: RoaringBitmap,
    tree: FragmentTree,
    lattice: Lattice,
    atom_index: AtomIndex,
    postings: Postings,
    trie: OnceLock<Trie>,
}

impl Index {
    /// Reads what [`Index::write`] wrote.
    pub fn open(blob: Blob) -> Result<Self, Corrupt> {
        let end = blob.size().saturating_sub(8);
        let length = blob.bytes(end..end + 8)?.try_into().map_or(0, u64::from_le_bytes);
        let header: Header =
            serde_json::from_slice(blob.bytes(end.wrapping_sub(length as usize)..end)?)
                .ok()
                .filter(|header: &Header| {
                    header.version == FORMAT_VERSION && header.screen_supports.len() == BITS
                })
                .ok_or_else(|| {
                    blob.corrupt(&format!("it is no index of format {FORMAT_VERSION}"))
                })?;
        let tree = FragmentTree {
            nodes: blob.values::<TreeNode>(header.tree, header.fragments)?.to_vec(),
        };
        let lattice_start = header.tree + size_of_val(tree.nodes.as_slice());
        Ok(Self {
            lattice: Lattice::open(blob.clone(), lattice_start, &tree, header.parameters.beta)?,
            atom_index: AtomIndex {
                blob: blob.clone(),
                start: header.atom_index,
                entries: header.atom_entries,
                first_set: (BITS + header.fragments) as u32,
            },
            postings: Postings { blob, stripes: header.stripes.clone(), records: header.covered },
            over_budget: header.over_budget.iter().collect(),
            trie: OnceLock::new(),
            header,
            tree,
        })
    }

    /// Records from this place on came later than the index.
    pub fn covered(&self) -> u32 {
        self.header.covered
    }

    /// The records that had too many embeddings to be indexed.
    pub fn over_budget(&self) -> &RoaringBitmap {
        &self.over_budget
    }

    pub fn parameters(&self) -> &Parameters {
        &self.header.parameters
    }

    /// Whether this many records are at least α of them.
    pub fn is_frequent(&self, support: u32) -> bool {
        f64::from(support) >= self.parameters().alpha * f64::from(self.header.records)
    }

    /// The size up to which fragments were mined.
    pub fn mined_edges(&self) -> usize {
        self.header.complete_to
    }

    pub fn statistics(&self) -> &AtomStatistics {
        &self.header.statistics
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
            mined_edges: self.header.complete_to,
            sampled: self.header.is_sampled,
            unindexed: self.over_budget.len(),
            sizes: self.header.sizes,
            index_bytes: self.postings.blob.size() as u64,
        }
    }

    pub fn fragment(&self, id: FragmentId) -> Fragment {
        let node = self.tree[id];
        Fragment { id, kind: node.kind(), graph: self.tree.code(id).graph(), support: node.support }
    }

    /// The frequent fragments and then the discriminative ones, each in ascending order of size.
    pub fn fragments(&self) -> Result<Vec<Fragment>, Corrupt> {
        if !self.tree.is_well_formed() {
            return Err(self.postings.blob.corrupt("its fragments are no tree"));
        }
        self.lattice.check(&self.tree)?;
        let kinds = [FragmentKind::Frequent, FragmentKind::Discriminative];
        let ids = kinds.into_iter().flat_map(|kind| self.tree.of_kind(kind));
        self.postings.blob.check_integrity().map(|()| ids.map(|id| self.fragment(id)).collect())
    }

    /// The node labels that mining saw, each with the number of records that have it.
    pub fn labels(&self) -> impl Iterator<Item = (Label, u32)> {
        let roots = self.tree.ids().take_while(|&id| self.tree[id].size() == 0);
        roots.map(|id| (self.tree.code(id).first, self.tree[id].support))
    }

    pub fn location(&self, id: FragmentId) -> FragmentLocation {
        self.lattice.location(&self.tree, id)
    }

    /// The frequent fragments that are this frequent one and one more edge.
    pub fn children(&self, id: FragmentId) -> Result<&[FragmentId], Corrupt> {
        self.lattice.children(id)
    }

    /// The code of a graph, if it is small enough to have been mined and is quickly found.
    pub fn code_of(&self, graph: &Graph) -> Option<Code> {
        (graph.edges.len() <= self.header.complete_to).then(|| Code::if_quick(graph))?
    }

    /// Whether a connected graph that is in neither index is sure to be in no record. Mining would
    /// have kept it, if it saw every record and the graph's largest subgraphs are frequent.
    pub fn rules_out(&self, graph: &Graph) -> bool {
        !self.header.is_sampled
            && graph.edges.len() <= self.header.complete_to
            && self.tree.frequent_parents(graph).is_some()
    }

    /// Visits each embedding of a fragment in a query, with the edges that it lies on.
    pub fn walk(&self, graph: &Graph, mut visit: impl FnMut(FragmentId, u64)) {
        let trie = self.trie.get_or_init(|| Trie::new(&self.tree, |_| true));
        let _ = Walker::default().walk(trie, &LabelGraph::of(graph), STEPS_PER_QUERY, &mut visit);
    }

    /// Passes the records that contain a fragment: its `fsgId` set.
    pub fn filter(&self, id: FragmentId) -> Result<IndexFilter, Corrupt> {
        let sources = self.lattice.sources(id, &self.header.stored_whole)?;
        let sets = sources.iter().map(|source| BITS as u32 + source.0).collect();
        Ok(IndexFilter { sets, support: self.tree[id].support })
    }

    /// The records that contain a fragment.
    pub fn records(&self, id: FragmentId) -> Result<RoaringBitmap, Corrupt> {
        self.passing(&[self.filter(id)?])
    }

    /// The records that pass all the filters. With no filter, that is every covered place.
    pub fn passing(&self, filters: &[IndexFilter]) -> Result<RoaringBitmap, Corrupt> {
        self.postings.intersection(filters, None)
    }

    /// As [`Index::passing`], and whichever other records are quicker verified than filtered out
    /// of so many `candidates`.
    pub fn passing_roughly(
        &self,
        filters: &[IndexFilter],
        candidates: u64,
    ) -> Result<RoaringBitmap, Corrupt> {
        self.postings.intersection(filters, Some(candidates))
    }

    /// Filters for the records with a node that satisfies a predicate, unless their sets hold more
    /// than `most` records in all.
    pub fn atom_filters(
        &self,
        predicate: &AtomPredicate,
        most: u64,
    ) -> Result<Option<AtomFilters>, Corrupt> {
        self.atom_index.atom_filters(predicate, most)
    }

    /// The screen's filters for a query, strongest first.
    pub fn screen_filters(&self, fingerprint: &QueryFingerprint) -> Vec<IndexFilter> {
        let supports = &self.header.screen_supports;
        let is_asked = self.screen_sets(fingerprint);
        let mut sets: Vec<_> =
            (0..BITS).filter(|&set| is_asked[set]).map(|set| (supports[set], set as u32)).collect();
        if sets.len() > MOST_FILTERS {
            sets.select_nth_unstable(MOST_FILTERS);
            sets.truncate(MOST_FILTERS);
        }
        sets.sort_unstable();
        sets.into_iter().map(|(support, set)| IndexFilter { sets: vec![set], support }).collect()
    }

    /// Those of the `open` records, all of which it knows, that pass the screen for some subquery.
    pub fn subquery_candidates(
        &self,
        fingerprint: &QueryFingerprint,
        masks: &SubqueryMasks,
        open: &RoaringBitmap,
    ) -> Result<SubqueryCandidates, Corrupt> {
        let Header { screen, screen_supports, .. } = &self.header;
        let mut asking = [0; BITS];
        fingerprint.features.for_each_kept(masks, |feature, subqueries| {
            screen
                .set_of(feature)
                .into_iter()
                .for_each(|set| asking[usize::from(set)] |= subqueries);
        });
        let mut sets: Vec<_> = (0..BITS).filter(|&set| asking[set] != 0).collect();
        sets.sort_unstable_by_key(|&set| (screen_supports[set], set));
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
        let union = |sets| self.passing(&[IndexFilter { sets, support: self.header.records }]);
        let spared = match wildcard.map(|label| self.header.screen.set_of_label(label)) {
            _ if !fingerprint.is_complete => return Ok(RoaringBitmap::new()),
            Some(None) => return Ok(RoaringBitmap::new()),
            Some(Some(set)) => union(vec![set.into()])?,
            None => RoaringBitmap::new(),
        };
        let has = self.screen_sets(fingerprint);
        Ok(union((0..BITS as u32).filter(|&set| !has[set as usize]).collect())? - spared)
    }

    fn screen_sets(&self, fingerprint: &QueryFingerprint) -> [bool; BITS] {
        let mut is_asked = [false; BITS];
        fingerprint.features.for_each(|feature| {
            self.header
                .screen
                .set_of(feature)
                .into_iter()
                .for_each(|set| is_asked[usize::from(set)] = true);
        });
        is_asked
    }
}
