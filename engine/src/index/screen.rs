//! A screen that rules out most records before any matching: each feature is hashed to one of
//! [`BITS`] sets, and a hit is in the set of every feature of the query.
//!
//! A²F and A²I stop at the smallest infrequent fragments. The screen goes on to rare things of any
//! kind, at the price of some records that pass by chance.

use serde::{Deserialize, Serialize};

use super::features::{self, Feature, Features};
use crate::graph::{Graph, Label, PackedGraph};

pub(super) const BITS: usize = 704;
/// Stands for the set of a feature that has none.
pub(super) const LEFT_OUT: usize = BITS;
/// More sets than this rule out too little to be worth reading.
pub(super) const MOST_FILTERS: usize = 32;

/// A feature that is in more than this share of the records would make its set useless for the
/// rare features that share it. The commonest are left out, and the others get sets of their own.
const COMMON: f64 = 0.08;
const USELESS: f64 = 0.6;
const MOST_OWN_SETS: usize = BITS * 3 / 8;

/// The rims of two or three fused rings have up to this many edges.
const LONGEST_RING: usize = 12;
/// Dense graphs have too many of those, and then only rings of this size are features.
const LONGEST_RING_IF_DENSE: usize = 7;

const FEATURES: usize = 1 << Feature::BITS;

/// Which set each feature belongs to.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(from = "BitAssignment", into = "BitAssignment")]
pub(super) struct Screen {
    assignment: BitAssignment,
    sets: Box<[u16]>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
struct BitAssignment {
    longest_ring: usize,
    left_out: Vec<Feature>,
    own_set: Vec<Feature>,
}

impl From<BitAssignment> for Screen {
    fn from(assignment: BitAssignment) -> Self {
        let own = assignment.own_set.len().min(MOST_OWN_SETS) as u32;
        let shared =
            |feature: u32| (own + ((feature * (BITS as u32 - own)) >> Feature::BITS)) as u16;
        let mut sets: Box<[_]> = (0..FEATURES as u32).map(shared).collect();
        let left_out = assignment.left_out.iter().map(|feature| (feature, LEFT_OUT as u16));
        for (&feature, set) in left_out.chain(assignment.own_set.iter().zip(0..own as u16)) {
            sets[usize::from(feature)] = set;
        }
        Self { sets, assignment }
    }
}

impl From<Screen> for BitAssignment {
    fn from(screen: Screen) -> Self {
        screen.assignment
    }
}

impl Screen {
    /// Chooses the sets by how common the features are in a sample.
    pub fn new(sample: &[PackedGraph], ignore_edge_labels: bool) -> Self {
        let (records, mut features) = (sample.len() as f64, Features::default());
        let mut too_dense = sample.iter().filter(|graph| {
            !features.find_in_record(&graph.view(), ignore_edge_labels, LONGEST_RING)
        });
        let is_dense = too_dense.nth(sample.len() / 500).is_some();
        let longest_ring = if is_dense { LONGEST_RING_IF_DENSE } else { LONGEST_RING };
        // The support of each feature, and the last record that had it.
        let mut supports = vec![(0_u32, usize::MAX); FEATURES];
        for (record, graph) in sample.iter().enumerate() {
            features.find_in_record(&graph.view(), ignore_edge_labels, longest_ring);
            features.for_each(|feature| {
                let (support, last) = &mut supports[usize::from(feature)];
                *support += u32::from(std::mem::replace(last, record) != record);
            });
        }
        // A handful of records says nothing about what is common.
        let is_common =
            |&(support, _): &(u32, _)| f64::from(support) > (COMMON * records).max(10.0);
        let supports = supports.into_iter().map(|(support, _)| support).zip(0..=Feature::MAX);
        let mut common: Vec<_> = supports.filter(is_common).collect();
        common.sort_unstable();
        let useful =
            common.partition_point(|&(support, _)| f64::from(support) <= USELESS * records);
        let mut own_set: Vec<_> = common.into_iter().map(|(_, feature)| feature).collect();
        let left_out = own_set.split_off(useful.min(MOST_OWN_SETS));
        BitAssignment { longest_ring, left_out, own_set }.into()
    }

    pub fn longest_ring(&self) -> usize {
        self.assignment.longest_ring.clamp(LONGEST_RING_IF_DENSE, LONGEST_RING)
    }

    /// Below [`BITS`], or [`LEFT_OUT`].
    #[inline(always)]
    pub fn set_of(&self, feature: Feature) -> usize {
        self.sets[usize::from(feature)].into()
    }

    pub fn set_of_label(&self, label: Label) -> usize {
        self.set_of(features::of_label(label))
    }

    pub fn fingerprint(&self, graph: &Graph) -> QueryFingerprint {
        let mut features = Features::default();
        let is_complete = features.find_in_query(graph, self.longest_ring());
        QueryFingerprint { features, is_complete }
    }
}

/// The features of a query.
#[derive(Debug, Clone)]
pub struct QueryFingerprint {
    pub(super) features: Features,
    /// Whether they were all found. Those that were serve to find hits that contain the query.
    pub(super) is_complete: bool,
}
