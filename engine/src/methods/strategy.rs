//! The trait that every search method implements.

use std::sync::Arc;
use std::time::Duration;

use roaring::RoaringBitmap;

use super::{Nearest, Prefetched, SearchError, SimilarityQuery, SubqueryFilter, Verifier};
use crate::graph::{Graph, Graphs};
use crate::index::FragmentId;
use crate::matching::{Matcher, Pattern};
use crate::store::Collection;
use crate::support::Progress;

/// What a method has read from the disk for its own use, since it was started.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Reads {
    /// The graphs that were read into its prefetched set.
    pub graphs: u64,
    /// The clusters of the DF-index.
    pub clusters: u64,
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
    /// It is disconnected, too large to have been mined, or more than labels. Its parts narrow it.
    #[default]
    Unindexed,
    /// It was answered before.
    Cached,
    /// The method does nothing until Run.
    Waiting,
    /// The next action came before this one was looked at.
    Superseded,
    /// It is a new node, which is one piece of work with the edge that joins it.
    Deferred,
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
            Self::Cached => "remembered",
            Self::Waiting => "waiting",
            Self::Superseded => "superseded",
            Self::Deferred => "deferred",
        }
    }
}

/// What is left of the records after filtering.
#[derive(Debug, Clone, Default)]
pub struct Candidates {
    /// Hits that need no test.
    pub certain: RoaringBitmap,
    /// Every other record that may be a hit.
    pub unverified: RoaringBitmap,
    /// The records that may match another alternative of the query. Some may be among those above.
    pub of_alternatives: RoaringBitmap,
    pub status: Status,
    /// The fragments of A²F and A²I that were used.
    pub fragments: Vec<FragmentId>,
    /// Each way that was taken along the links of A²F, from parent to child.
    pub paths: Vec<Vec<FragmentId>>,
    /// The fragment that the whole query was found as by its code, without any link.
    pub looked_up: Option<FragmentId>,
    /// The filters in their order, each with the number of records that it left.
    pub funnel: Vec<(&'static str, u64)>,
    /// The pattern's matcher, if a filter has compiled it, so that verifying need not do so again.
    pub matcher: Option<Arc<Matcher>>,
}

impl Candidates {
    /// The whole answer, which `filter` gave.
    pub fn answered(hits: RoaringBitmap, status: Status, filter: &'static str) -> Self {
        Self { funnel: vec![(filter, hits.len())], certain: hits, status, ..Self::default() }
    }

    /// Every record is a candidate.
    pub fn everything(collection: &Collection) -> Self {
        Self { unverified: collection.live().clone(), ..Self::default() }
    }

    /// Just these records are candidates.
    pub fn to_test(unverified: RoaringBitmap) -> Self {
        Self { unverified, ..Self::default() }
    }

    /// Keeps the candidates that passed a filter.
    pub fn keep(&mut self, filter: &'static str, passed: &RoaringBitmap) {
        self.unverified &= passed;
        self.funnel.pop_if(|(last, _)| *last == filter);
        self.funnel.push((filter, self.at_most()));
    }

    /// Takes out those of them that are among some records.
    pub fn split_off(&mut self, records: &RoaringBitmap) -> Self {
        let sets = [&mut self.certain, &mut self.unverified, &mut self.of_alternatives];
        let [certain, unverified, of_alternatives] = sets.map(|set| {
            let taken = &*set & records;
            *set -= &taken;
            taken
        });
        Self {
            certain,
            unverified,
            of_alternatives,
            matcher: self.matcher.clone(),
            ..Self::default()
        }
    }

    /// The matcher of `pattern`, which these are the candidates of. It is compiled only once.
    pub fn matcher(&mut self, pattern: &Pattern, collection: &Collection) -> Arc<Matcher> {
        let compile = || Arc::new(Matcher::new(pattern, collection.index().statistics()));
        self.matcher.get_or_insert_with(compile).clone()
    }

    /// The most hits that there can be.
    pub fn at_most(&self) -> u64 {
        match self.of_alternatives.is_empty() {
            true => self.certain.len() + self.unverified.len(),
            false => self.certain.len() + self.to_verify().len(),
        }
    }

    /// The records that may be hits and have to be read to tell.
    pub fn to_verify(&self) -> RoaringBitmap {
        (&self.of_alternatives - &self.certain) | &self.unverified
    }
}

/// A way to narrow the records of one collection down.
///
/// The records that are over the main index's budget are verified whatever it says, and removed
/// ones are dropped.
pub trait Strategy: Send {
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

    /// How long those indexes took when they were built, with the mining if they start from that.
    fn build_time(&self) -> Option<Duration> {
        None
    }

    /// The records that may contain a pattern.
    fn filter(&mut self, pattern: &Pattern) -> Result<Candidates, SearchError>;

    /// As [`Strategy::filter`], for a pattern that is not the one being drawn, and so is no step
    /// that the next one follows from.
    fn filter_alternative(&mut self, pattern: &Pattern) -> Result<Candidates, SearchError> {
        self.filter(pattern)
    }

    /// A quicker way to filter many subqueries of one pattern than each by itself, if it has one.
    fn subquery_filter(&self, _whole: &Pattern) -> Option<Box<dyn SubqueryFilter>> {
        None
    }

    /// The records that may lie inside a graph. Only the methods that serve mode `contained-in`
    /// are asked. None may be called certain for its labels alone, since a record's charges,
    /// isotopes and, with `stereo`, marks are conditions too.
    fn filter_contained(&mut self, graph: &Graph, stereo: bool) -> Result<Candidates, SearchError> {
        let _ = (graph, stereo);
        Err(SearchError::refused("this method does not serve mode contained-in"))
    }

    /// The records that are most like a query. Only the methods that serve mode `similar` are asked.
    fn nearest<'a>(
        &mut self,
        _: SimilarityQuery<'a>,
        _: &Progress,
    ) -> Result<Nearest<'a>, SearchError> {
        Err(SearchError::refused("this method does not serve mode similar"))
    }

    /// Brings the candidates of the pattern that it last filtered into memory, if it does that. It
    /// stops without an error when it is cancelled.
    fn prefetch(&mut self, _: &Graphs, _: &Candidates, _: &Progress) -> Result<(), SearchError> {
        Ok(())
    }

    /// The graphs that it holds, in place of which the stored ones need not be read.
    fn prefetched(&self) -> Option<&Prefetched> {
        None
    }

    fn reads(&self) -> Reads {
        Reads::default()
    }

    /// The method's own test of a candidate, if it has one for this pattern.
    fn verifier(&self, _pattern: &Pattern) -> Option<Box<dyn Verifier + '_>> {
        None
    }

    /// Tells it all the hits of the pattern that it last filtered.
    fn learn(&mut self, _pattern: &Pattern, _hits: &RoaringBitmap) {}

    /// Drops whatever it keeps of earlier queries.
    fn forget(&mut self) {}
}
