//! A screen that rules out most records before any matching: each feature is hashed to one of
//! [`BITS`] sets, and a hit is in the set of every feature of the query.
//!
//! A²F and A²I stop at the smallest infrequent fragments. The screen goes on to rare things of any
//! kind, at the price of some records that pass by chance.

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::features::{self, Features};
use crate::graph::{Graph, Label, LabelGraph};

pub(super) const BITS: usize = 1024;
/// More sets than this rule out too little to be worth reading.
pub(super) const MOST_FILTERS: usize = 32;

/// A feature that is in more than this share of the records would make its set useless for the
/// rare features that share it. The commonest are left out, and the others get sets of their own.
const COMMON: f64 = 0.08;
const USELESS: f64 = 0.6;

/// Which set each feature belongs to.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "BitAssignment", into = "BitAssignment")]
pub(super) struct Screen {
    assignment: BitAssignment,
    sets: FxHashMap<u32, Option<u16>>,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
struct BitAssignment {
    left_out: Vec<u32>,
    own_set: Vec<u32>,
}

impl From<BitAssignment> for Screen {
    fn from(assignment: BitAssignment) -> Self {
        let left_out = assignment.left_out.iter().map(|&feature| (feature, None));
        let own = assignment
            .own_set
            .iter()
            .zip(0..BITS as u16 / 2)
            .map(|(&feature, set)| (feature, Some(set)));
        Self { sets: left_out.chain(own).collect(), assignment }
    }
}

impl From<Screen> for BitAssignment {
    fn from(screen: Screen) -> Self {
        screen.assignment
    }
}

impl Screen {
    /// Chooses the sets by how common the features are in a sample.
    pub fn new(sample: impl ExactSizeIterator<Item = LabelGraph>) -> Self {
        let records = sample.len() as f64;
        let (mut supports, mut features) = (FxHashMap::<u32, u32>::default(), Features::default());
        for graph in sample {
            let mut distinct = FxHashSet::default();
            features.find(&graph);
            features.for_each(|feature| {
                if distinct.insert(feature) {
                    *supports.entry(feature).or_default() += 1;
                }
            });
        }
        // A handful of records says nothing about what is common.
        let is_common =
            |&(_, support): &(u32, u32)| f64::from(support) > (COMMON * records).max(10.0);
        let mut common: Vec<_> = supports.into_iter().filter(is_common).collect();
        common.sort_unstable_by_key(|&(feature, support)| (support, feature));
        let useful =
            common.partition_point(|&(_, support)| f64::from(support) <= USELESS * records);
        let mut own_set: Vec<_> = common.into_iter().map(|(feature, _)| feature).collect();
        let left_out = own_set.split_off(useful.min(BITS * 3 / 8));
        BitAssignment { left_out, own_set }.into()
    }

    #[inline]
    pub fn set_of(&self, feature: u32) -> Option<u16> {
        let own = self.assignment.own_set.len().min(BITS / 2) as u64;
        let shared = || Some((own + ((u64::from(feature) * (BITS as u64 - own)) >> 32)) as u16);
        self.sets.get(&feature).copied().unwrap_or_else(shared)
    }

    pub fn set_of_label(&self, label: Label) -> Option<u16> {
        self.set_of(features::of_label(label))
    }
}

/// The features of a query.
#[derive(Debug, Clone)]
pub struct QueryFingerprint {
    pub(super) features: Features,
    /// Whether they were all found. Those that were serve to find hits that contain the query.
    pub(super) is_complete: bool,
}

impl QueryFingerprint {
    pub fn new(graph: &Graph) -> Self {
        let mut features = Features::default();
        let is_complete = features.find(&LabelGraph::of(graph));
        Self { features, is_complete }
    }
}
