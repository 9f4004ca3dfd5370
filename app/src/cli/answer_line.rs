//! An answer of `search` or `replay`, and its line of JSON.

use std::collections::BTreeMap;
use std::time::Duration;

use gblender_engine::{
    Collection, Column, Error, Hit, Hits, Mode, Property, Record, RecordList, Score,
};
use serde::{Serialize, Serializer};
use serde_json::Value;

use super::answer_flags::AnswerFlags;
use super::given_query::GivenQuery;
use super::{CliError, Output};

/// An answer, and how it came about.
pub struct Answered {
    pub hits: Hits,
    pub time: Duration,
    pub replay: Option<Replay>,
    /// The hits in the order of a column, if one was asked for.
    pub sorted: Option<RecordList>,
}

impl Answered {
    pub fn new(hits: Hits, time: Duration) -> Self {
        Self { hits, time, replay: None, sorted: None }
    }

    /// The hits with their scores, in the order in which they are printed.
    pub fn in_order(&self) -> Box<dyn Iterator<Item = (u32, Option<Score>)> + '_> {
        match &self.sorted {
            Some(list) => Box::new(list.records().map(|record| (record, self.hits.score(record)))),
            None => Box::new(self.hits.ranked().map(|Hit { record, score, .. }| (record, score))),
        }
    }

    /// What the search, the filters and the sorting had to say.
    pub fn notices(&self) -> Vec<String> {
        let (mut notices, sorting) =
            (self.hits.notices(), self.sorted.iter().flat_map(RecordList::notices));
        notices.extend(Vec::from_iter(sorting.filter(|it| !notices.contains(it)).cloned()));
        notices
    }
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
    /// The same for each computed column.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    properties: BTreeMap<&'static str, Vec<Value>>,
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
    Chosen(Vec<(u32, Option<Score>)>),
}

impl Serialize for Records<'_> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::First(hits, limit) => to.collect_seq(hits.records().take(*limit)),
            Self::Chosen(hits) => to.collect_seq(hits.iter().map(|hit| hit.0)),
        }
    }
}

/// Prints an answer, or why there is none. Properties are read from `computed`, if they are wanted.
pub fn print_json(
    out: &mut Output,
    given: &GivenQuery,
    outcome: &Result<Answered, String>,
    (flags, mode): (AnswerFlags, Mode),
    computed: Option<&Collection>,
) -> Result<(), CliError> {
    let answered @ Answered { hits, time, replay, sorted } = match outcome {
        Ok(answered) => answered,
        Err(error) => return print_refusal(out, given, error),
    };
    let key =
        if matches!(mode, Mode::Similar { .. }) { Some("scores") } else { mode.score_title() };
    let (limit, (mut scores, mut properties)) =
        (flags.limit.unwrap_or(usize::MAX), <(BTreeMap<_, _>, _)>::default());
    let records = if flags.count {
        None
    } else if key.is_none() && sorted.is_none() && computed.is_none() {
        Some(Records::First(hits, limit))
    } else {
        let mut chosen = Vec::from_iter(answered.in_order().take(limit));
        chosen.sort_unstable_by_key(|hit| hit.0);
        scores.extend(key.map(|key| (key, chosen.iter().map(|hit| hit.1).collect())));
        if let Some(collection) = computed {
            properties = properties_of(collection, chosen.iter().map(|hit| hit.0))?;
        }
        Some(Records::Chosen(chosen))
    };
    Ok(out.json_line(&AnswerLine {
        query: &given.text,
        count: hits.count(),
        records,
        scores,
        properties,
        undecided: hits.undecided().collect(),
        candidates: hits.candidates(),
        verified: hits.verified(),
        micros: time.as_micros() as u64,
        unsupported: &given.unsupported,
        notices: answered.notices(),
        replay: replay.as_ref(),
    })?)
}

pub fn print_refusal(out: &mut Output, given: &GivenQuery, error: &str) -> Result<(), CliError> {
    Ok(out.json_line(&RefusalLine { query: &given.text, error })?)
}

fn properties_of(
    collection: &Collection,
    records: impl Iterator<Item = u32>,
) -> Result<BTreeMap<&'static str, Vec<Value>>, Error> {
    let mut all = BTreeMap::from_iter(Property::ALL.iter().map(|it| (it.name(), Vec::new())));
    for record in records {
        let record = collection.record(record)?;
        for &property in Property::ALL {
            all.entry(property.name()).or_default().push(property_value(&record, property));
        }
    }
    Ok(all)
}

/// A computed property as a number of JSON.
pub fn property_value(record: &Record, property: Property) -> Value {
    record.cell(Column::Computed(property)).parse().unwrap_or_default()
}
