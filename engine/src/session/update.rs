//! What the engine says back.

use std::sync::Arc;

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
/// by `Idle`. Run is followed by `Answered` or `Refused`. A later change cuts either short.
#[derive(Debug, Clone)]
pub enum Event {
    /// The indexes have been walked.
    Step(Step),
    /// The method's own index is being built, on its first use.
    Building(Progress),
    /// The exact answer is known, before Run.
    Ready(Arc<Answer>),
    /// The reply to Run.
    Answered { answer: Arc<Answer>, ready_before_run: bool },
    /// There is no answer to the query as it stands.
    Refused(SearchError),
    /// Nothing more is done until the next action.
    Idle,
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
    /// How many of those are brought into memory, because they have yet to be verified.
    pub prefetched: u64,
    /// The candidates that are left to verify, unless the method waits for Run.
    pub unverified: Option<RoaringBitmap>,
    /// The fragments of A²F and A²I that were used.
    pub fragments: Vec<FragmentId>,
    /// The filters in their order, each with the number of records that it left.
    pub funnel: Vec<(&'static str, u64)>,
    /// The time from taking the action up to knowing the candidates.
    pub micros: u64,
}
