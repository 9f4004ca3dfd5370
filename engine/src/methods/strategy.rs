//! The trait that every search method implements.

use std::time::Duration;

use roaring::RoaringBitmap;

use super::blend::Blend;
use super::cross_filter::CrossFilter;
use super::eindex::Eindex;
use super::fg_star::FgStar;
use super::gblender::Gblender;
use super::near::PartScreen;
use super::own_index::OnFirstUse;
use super::path_index::PathIndex;
use super::scan::Scan;
use super::verify::Judge;
use super::{Method, SearchError};
use crate::graph::Graph;
use crate::index::FragmentId;
use crate::matching::Pattern;
use crate::store::Collection;
use crate::support::Progress;

/// How much of its work a method does while the query is still being drawn.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Pace {
    /// None: it starts at Run.
    AtRun,
    /// It narrows and prefetches, and verifies at Run.
    NarrowsEarly,
    /// All of it.
    AnswersEarly,
}

/// What a method made of a query.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// It is a frequent fragment, so the index holds its hits.
    Frequent,
    /// It is a discriminative infrequent fragment, so the index holds its hits.
    Discriminative,
    /// It is small enough to have been mined and was not, so it is infrequent.
    Infrequent,
    /// The index proves that nothing contains it.
    Impossible,
    /// It is too large to have been mined, in pieces, or more than labels. Its parts narrow it.
    #[default]
    Unindexed,
    /// It was answered before.
    Remembered,
    /// The method does nothing until Run.
    Waiting,
    /// The next action came before this one was looked at.
    Superseded,
}

impl Status {
    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Frequent => "frequent",
            Self::Discriminative => "discriminative",
            Self::Infrequent => "infrequent",
            Self::Impossible => "impossible",
            Self::Unindexed => "unindexed",
            Self::Remembered => "remembered",
            Self::Waiting => "waiting",
            Self::Superseded => "superseded",
        }
    }
}

/// What is left of the records after filtering.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Narrowed {
    /// Hits that need no test.
    pub certain: RoaringBitmap,
    /// Every other record that may be a hit.
    pub candidates: RoaringBitmap,
    pub status: Status,
    /// The fragments of A²F and A²I that were used.
    pub fragments: Vec<FragmentId>,
    /// The filters in their order, each with the number of records that it left.
    pub funnel: Vec<(&'static str, u64)>,
}

impl Narrowed {
    /// The whole answer, which `filter` gave.
    pub fn answered(hits: RoaringBitmap, status: Status, filter: &'static str) -> Self {
        Self { funnel: vec![(filter, hits.len())], certain: hits, status, ..Self::default() }
    }

    /// Every record is a candidate.
    pub fn everything(collection: &Collection) -> Self {
        Self { candidates: collection.live().clone(), ..Self::default() }
    }

    /// Keeps the candidates that passed a filter.
    pub fn keep(&mut self, filter: &'static str, passed: &RoaringBitmap) {
        self.candidates &= passed;
        self.funnel.push((filter, self.at_most()));
    }

    /// The most hits that there can be.
    pub fn at_most(&self) -> u64 {
        self.certain.len() + self.candidates.len()
    }
}

/// A way to narrow the records of one collection down.
///
/// It answers for the records that the main index knows. The others, which came later or are too
/// tangled, are verified whatever it says, and removed ones are dropped.
pub trait Strategy: Send {
    fn pace(&self) -> Pace {
        Pace::AtRun
    }

    /// Whether [`Strategy::prepare`] has yet to do work that may take long.
    fn needs_preparing(&self) -> bool {
        false
    }

    /// Opens the method's own index, and builds it if this is its first use.
    fn prepare(&mut self, _progress: &Progress) -> Result<(), SearchError> {
        Ok(())
    }

    /// The size of the indexes that it uses, once it is prepared.
    fn index_bytes(&self) -> u64;

    /// How long those indexes took when they were built, once it is prepared.
    fn build_time(&self) -> Option<Duration> {
        None
    }

    /// The records that may contain a pattern.
    fn narrow(&mut self, pattern: &Pattern) -> Result<Narrowed, SearchError>;

    /// A quicker way to narrow many parts of one pattern than each by itself, if it has one.
    fn part_screen(&self, _whole: &Pattern) -> Option<PartScreen> {
        None
    }

    /// The records that may lie inside a graph. Only the methods that serve mode `contained-in`
    /// are asked. None may be called certain for its labels alone, since a record's charges,
    /// isotopes and, with `stereo`, marks are conditions too.
    fn narrow_inside(&mut self, graph: &Graph, stereo: bool) -> Result<Narrowed, SearchError> {
        let _ = (graph, stereo);
        Err(SearchError::refused("this method does not serve mode contained-in"))
    }

    /// The method's own test of a candidate, if it has one for this pattern.
    fn judge(&self, _pattern: &Pattern) -> Option<Box<dyn Judge + '_>> {
        None
    }

    /// Tells it all the hits of the pattern that it last narrowed.
    fn learn(&mut self, _pattern: &Pattern, _hits: &RoaringBitmap) {}

    /// Drops whatever it keeps of earlier queries.
    fn forget(&mut self) {}
}

impl Method {
    pub(super) fn strategy(self, collection: &Collection) -> Box<dyn Strategy> {
        let collection = collection.clone();
        match self {
            Self::Blend => Box::new(Blend::new(collection)),
            Self::Scan => Box::new(Scan(collection)),
            Self::Gblender => Box::new(Gblender::new(collection)),
            Self::FgStar => Box::new(OnFirstUse::new(collection, FgStar::open)),
            Self::CrossFilter => Box::new(OnFirstUse::new(collection, CrossFilter::open)),
            Self::PathIndex => Box::new(OnFirstUse::new(collection, PathIndex::open)),
            Self::Eindex => Box::new(OnFirstUse::new(collection, Eindex::open)),
        }
    }
}
