//! What the engine says back.

use std::ops::Range;
use std::sync::Arc;
use std::time::Instant;

use roaring::RoaringBitmap;

use crate::index::FragmentId;
use crate::methods::Status;
use crate::search::{Answer, Query, SearchError};
use crate::support::Progress;

/// An event, with the number of the action that it follows from.
#[derive(Debug, Clone)]
pub struct Update {
    pub number: u64,
    pub event: Event,
}

/// A change is followed by `Step` or `Refused`, then by `Ready` if the method gets that far, and
/// by `Idle`. Run is followed by `Answered` or `Refused`. Before either answer may come `Partial`
/// ones, and then `Worked`. A later change cuts all of it short but `Step` and `Worked`.
#[derive(Debug, Clone)]
pub enum Event {
    /// The indexes have been walked.
    Step(Step),
    /// The method's own index is being built, on its first use.
    Building(Progress),
    /// The smallest hits are known, while the larger candidates are still being tested.
    Partial(Arc<Answer>),
    /// The searching has ended, or was stopped.
    Worked(Work),
    /// The exact answer is known, before Run.
    Ready(Arc<Answer>),
    /// The reply to Run.
    Answered { answer: Arc<Answer>, ready_before_run: bool },
    /// There is no answer to the query as it stands.
    Refused(SearchError),
    /// Nothing more is done until the next action.
    Idle,
}

/// All that the engine did for one action.
#[derive(Debug, Clone)]
pub struct Work {
    pub time: Range<Instant>,
    /// The isomorphism tests that it ran.
    pub verified: u64,
}

/// What one action led to.
#[derive(Debug, Clone, PartialEq)]
pub struct Step {
    /// The number and name of the action.
    pub number: u64,
    pub action: &'static str,
    /// The query after it.
    pub query: Arc<Query>,
    pub status: Status,
    /// The most hits that there can be.
    pub candidates: u64,
    /// How many graphs the prefetched set now holds, if the method has one.
    pub prefetched: Option<u64>,
    /// How many graphs this step read into it, and how many clusters of the DF-index it read.
    pub fetched: u64,
    pub clusters_read: u64,
    /// The candidates that are left to verify, unless the method waits for Run.
    pub unverified: Option<RoaringBitmap>,
    /// The fragments of A²F and A²I that were used.
    pub fragments: Vec<FragmentId>,
    /// Each way that was taken along the links of A²F, from parent to child.
    pub paths: Vec<Vec<FragmentId>>,
    /// The fragment that the whole query was found as by its code, without any link.
    pub looked_up: Option<FragmentId>,
    /// The filters in their order, each with the number of records that it left.
    pub funnel: Vec<(&'static str, u64)>,
    /// The time from taking the action up to knowing the candidates, and prefetching them.
    pub micros: u64,
}

impl Step {
    /// One after which nothing was done.
    pub(super) fn new(
        number: u64,
        action: &'static str,
        query: Arc<Query>,
        candidates: u64,
    ) -> Self {
        let (
            prefetched,
            fetched,
            clusters_read,
            unverified,
            fragments,
            paths,
            looked_up,
            funnel,
            micros,
        ) = Default::default();
        let status = Status::Waiting;
        Self {
            number,
            action,
            query,
            status,
            candidates,
            prefetched,
            fetched,
            clusters_read,
            unverified,
            fragments,
            paths,
            looked_up,
            funnel,
            micros,
        }
    }
}
