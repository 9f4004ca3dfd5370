//! An answer of `search` or `replay`, and its line of JSON.

use std::collections::BTreeMap;
use std::io;
use std::time::Duration;

use gblender_engine::{Hit, Hits, Score};
use serde::{Serialize, Serializer};

use super::Output;
use super::answer_flags::AnswerFlags;
use super::given_query::GivenQuery;

/// An answer, and how it came about.
pub struct Answered {
    pub hits: Hits,
    pub time: Duration,
    pub replay: Option<Replay>,
}

/// What `replay` adds to an answer.
#[derive(Serialize)]
pub struct Replay {
    pub srt_micros: u64,
    pub first_page_micros: u64,
    pub ready_before_run: bool,
    pub steps: Vec<ReplayStep>,
}

#[derive(Serialize)]
pub struct ReplayStep {
    pub action: &'static str,
    pub status: &'static str,
    pub candidates: u64,
    pub micros: u64,
    pub verified: u64,
    pub fetched: u64,
    pub clusters_read: u64,
}

#[derive(Serialize)]
struct AnswerLine<'a> {
    query: &'a str,
    count: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    records: Option<Records<'a>>,
    /// The score of each of `records`, under the mode's title for it.
    #[serde(flatten)]
    scores: BTreeMap<&'static str, Vec<Option<Score>>>,
    undecided: Vec<u32>,
    candidates: u64,
    verified: u64,
    micros: u64,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    unsupported: &'a [String],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    notices: Vec<String>,
    #[serde(flatten)]
    replay: Option<&'a Replay>,
}

#[derive(Serialize)]
struct RefusalLine<'a> {
    query: &'a str,
    error: &'a str,
}

/// The numbers of the hits that are printed, ascending.
enum Records<'a> {
    /// The first so many. They may be millions, and are not listed in memory.
    First(&'a Hits, usize),
    Best(Vec<Hit>),
}

impl Serialize for Records<'_> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::First(hits, limit) => to.collect_seq(hits.records().take(*limit)),
            Self::Best(hits) => to.collect_seq(hits.iter().map(|hit| hit.record)),
        }
    }
}

/// Prints an answer, or why there is none. A mode that has scores has a title for them.
pub fn print_json(
    out: &mut Output,
    given: &GivenQuery,
    outcome: &Result<Answered, String>,
    (flags, score_title): (AnswerFlags, Option<&'static str>),
) -> io::Result<()> {
    let Answered { hits, time, replay } = match outcome {
        Ok(answered) => answered,
        Err(error) => return out.json_line(&RefusalLine { query: &given.text, error }),
    };
    let (limit, mut scores) = (flags.limit.unwrap_or(usize::MAX), BTreeMap::new());
    let records = (!flags.count).then(|| {
        let Some(title) = score_title else { return Records::First(hits, limit) };
        let mut best: Vec<_> = hits.ranked().take(limit).collect();
        best.sort_by_key(|hit| hit.record);
        scores.insert(title, best.iter().map(|hit| hit.score).collect());
        Records::Best(best)
    });
    out.json_line(&AnswerLine {
        query: &given.text,
        count: hits.count(),
        records,
        scores,
        undecided: hits.undecided().collect(),
        candidates: hits.candidates(),
        verified: hits.verified(),
        micros: time.as_micros() as u64,
        unsupported: &given.unsupported,
        notices: hits.notices(),
        replay: replay.as_ref(),
    })
}
