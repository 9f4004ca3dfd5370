//! Prints the answers of `search` and `replay`, in each format.

use std::collections::BTreeMap;
use std::io::Write;
use std::sync::LazyLock;
use std::time::Duration;

use clap::builder::PossibleValue;
use clap::{Args, ValueEnum};
use gblender_engine::{
    Collection, Error, ExportFormat, ExportOptions, Exporter, Hit, Hits, Kind, Mode, Query, Score,
};
use serde::Serialize;
use serde_json::{Value, json};

use super::given_query::GivenQuery;
use super::report::ReportFormat;
use super::status::Tally;
use super::terminal::{self, counted, harmless};
use super::{CliError, Output, Status};

/// How many undecided records a warning names.
const NAMED_UNDECIDED: usize = 20;

/// How to print something that may be structures.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Format {
    Table,
    Json,
    Export(ExportFormat),
}

impl ValueEnum for Format {
    fn value_variants<'a>() -> &'a [Self] {
        static ALL: LazyLock<Vec<Format>> = LazyLock::new(|| {
            let exports = ExportFormat::ALL.iter().copied().map(Format::Export);
            [Format::Table, Format::Json].into_iter().chain(exports).collect()
        });
        &ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(match self {
            Self::Table => "table",
            Self::Json => "json",
            Self::Export(format) => format.extension(),
        }))
    }
}

/// What to print of an answer.
#[derive(Args, Clone, Copy)]
pub struct AnswerFlags {
    /// How to print the results
    #[arg(long, default_value = "table", ignore_case = true)]
    format: Format,
    /// Print the number of hits and leave out the records
    #[arg(long)]
    count: bool,
    /// Print at most this many records for a query. The count stays whole
    #[arg(long, value_name = "N")]
    limit: Option<usize>,
}

impl AnswerFlags {
    pub fn validate(self) -> Result<(), CliError> {
        if self.count && matches!(self.format, Format::Export(it) if it != ExportFormat::Csv) {
            return Err(CliError::Usage("--count needs --format table, json or csv".into()));
        }
        Ok(())
    }

    pub fn printer(
        self,
        collection: Collection,
        mode: Mode,
        queries: Vec<GivenQuery>,
        batch: bool,
    ) -> Printer {
        Printer { flags: self, collection, queries, batch, score_title: mode.score_title() }
    }
}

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
    pub ready_before_run: bool,
    pub steps: Vec<ReplayStep>,
}

#[derive(Serialize)]
pub struct ReplayStep {
    pub action: &'static str,
    pub status: &'static str,
    pub candidates: u64,
    pub micros: u64,
}

#[derive(Serialize)]
struct AnswerLine<'a> {
    query: &'a str,
    count: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    records: Option<Vec<u32>>,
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

/// A query with its answer, or with the reason why it was refused.
type Outcome<'a> = (&'a GivenQuery, Result<Answered, String>);

/// The queries of a command, and the way to print their answers.
pub struct Printer {
    flags: AnswerFlags,
    collection: Collection,
    queries: Vec<GivenQuery>,
    batch: bool,
    /// The title of the scores, in a mode that has them.
    score_title: Option<&'static str>,
}

impl Printer {
    pub fn is_batch(&self) -> bool {
        self.batch
    }

    /// Whether the hits are printed for a person to read, and not for a program.
    pub fn is_for_reading(&self) -> bool {
        self.flags.format == Format::Table && !self.flags.count
    }

    /// Answers each query with `answer`, and prints that before it goes on to the next.
    pub fn print_all(
        &self,
        out: &mut Output,
        mut answer: impl FnMut(&Query) -> Result<Answered, Error>,
    ) -> Result<Status, CliError> {
        let mut tally = Tally::default();
        let mut outcomes = self.queries.iter().map(|given| {
            let outcome = given.answer(&mut answer)?;
            let hits = outcome.as_ref().ok().map(|answered| &answered.hits);
            hits.inspect(|hits| warn_of_gaps(given, hits));
            tally.include(hits.map(Hits::count));
            Ok((given, outcome))
        });
        match (self.flags.format, self.flags.count) {
            (Format::Json, _) => outcomes.try_for_each(|it| self.print_json(out, it?)),
            (Format::Table, true) if self.batch => print_counts(out, ReportFormat::Table, outcomes),
            (Format::Table, _) => outcomes.try_for_each(|it| self.print_table(out, it?)),
            (Format::Export(_), true) => print_counts(out, ReportFormat::Csv, outcomes),
            (Format::Export(format), false) => self.export(out, format, outcomes),
        }?;
        Ok(tally.status())
    }

    /// The hits to print, best first.
    fn listed(&self, hits: &Hits) -> impl Iterator<Item = Hit> {
        hits.ranked().take(self.flags.limit.unwrap_or(usize::MAX))
    }

    fn print_json(&self, out: &mut Output, (given, outcome): Outcome) -> Result<(), CliError> {
        let Answered { hits, time, replay } = match outcome {
            Ok(answered) => answered,
            Err(error) => {
                return Ok(out.json_line(&RefusalLine { query: &given.text, error: &error })?);
            }
        };
        let (mut records, mut scores) = (None, BTreeMap::new());
        if !self.flags.count {
            let mut listed: Vec<_> = self.listed(&hits).collect();
            listed.sort_by_key(|hit| hit.record);
            records = Some(listed.iter().map(|hit| hit.record).collect());
            let column = |title| (title, listed.iter().map(|hit| hit.score).collect());
            scores.extend(self.score_title.map(column));
        }
        Ok(out.json_line(&AnswerLine {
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
        })?)
    }

    fn print_table(&self, out: &mut Output, (given, outcome): Outcome) -> Result<(), CliError> {
        if self.batch {
            writeln!(out, "query {}", harmless(&given.text))?;
        }
        match outcome {
            Ok(Answered { hits, .. }) if self.flags.count => {
                writeln!(out, "{}", hits.count())?;
            }
            Ok(Answered { hits, replay, .. }) => {
                replay.iter().try_for_each(|replay| print_steps(out, replay))?;
                self.print_hits(out, &hits)?;
                writeln!(out, "{}", self.summary(&hits, replay.as_ref()))?;
            }
            Err(cause) if self.batch => writeln!(out, "refused: {}", harmless(&cause))?,
            Err(_) => {}
        }
        if self.batch {
            writeln!(out)?;
        }
        Ok(())
    }

    fn print_hits(&self, out: &mut Output, hits: &Hits) -> Result<(), CliError> {
        if self.listed(hits).next().is_none() {
            return Ok(());
        }
        let mut columns = vec!["record"];
        columns.extend(self.score_title);
        columns.extend(match self.collection.kind() {
            Kind::Molecules => &["name", "smiles"][..],
            Kind::Graphs => &["name", "nodes", "edges"],
        });
        let rows = self.listed(hits).map(|hit| {
            let record = self.collection.record(hit.record)?;
            let mut row = vec![json!(hit.record)];
            row.extend(hit.score.map(|score| json!(score)));
            row.push(json!(record.name()));
            match record.smiles() {
                Some(smiles) => row.push(json!(smiles)),
                None => row.extend([json!(record.nodes()), json!(record.edges())]),
            }
            Ok(row)
        });
        ReportFormat::Table.print_rows(out, &columns, rows)
    }

    fn summary(&self, hits: &Hits, replay: Option<&Replay>) -> String {
        let records = counted(self.collection.records(), "record");
        let mut summary = format!("{} in {records}", counted(hits.count(), "hit"));
        if let Some(limit) = self.flags.limit.filter(|&limit| (limit as u64) < hits.count()) {
            summary += &format!(", {limit} shown");
        }
        if let undecided @ 1.. = hits.undecided().count() {
            summary += &format!(", {undecided} undecided");
        }
        if let Some(replay) = replay {
            let ready = if replay.ready_before_run { ", ready before it" } else { "" };
            summary += &format!("; {} µs after Run{ready}", replay.srt_micros);
        }
        summary
    }

    fn export<'a>(
        &self,
        out: &mut Output,
        format: ExportFormat,
        outcomes: impl Iterator<Item = Result<Outcome<'a>, CliError>>,
    ) -> Result<(), CliError> {
        let mut options = ExportOptions::default();
        (options.format, options.bare) = (format, true);
        let titles = self.batch.then_some("query").into_iter().chain(self.score_title);
        options.added_columns = titles.map(str::to_owned).collect();
        let mut exporter = Exporter::new(&self.collection, &options, out)?;
        for outcome in outcomes {
            let (given, Ok(answered)) = outcome? else { continue };
            for hit in self.listed(&answered.hits) {
                let score = hit.score.map(|score| score.to_string());
                let added = self.batch.then_some(&*given.text).into_iter().chain(score.as_deref());
                exporter.write(hit.record, &added.collect::<Vec<_>>())?;
            }
        }
        exporter.finish()?.notices.iter().for_each(|notice| terminal::warn(notice));
        Ok(())
    }
}

fn print_counts<'a>(
    out: &mut Output,
    format: ReportFormat,
    outcomes: impl Iterator<Item = Result<Outcome<'a>, CliError>>,
) -> Result<(), CliError> {
    let rows = outcomes.map(|outcome| {
        let (given, outcome) = outcome?;
        let count = outcome.as_ref().map_or(Value::Null, |it| json!(it.hits.count()));
        Ok(vec![count, json!(given.text), json!(outcome.err())])
    });
    format.print_rows(out, &["count", "query", "error"], rows)
}

fn print_steps(out: &mut Output, replay: &Replay) -> Result<(), CliError> {
    let rows = (1..).zip(&replay.steps).map(|(number, step)| {
        let ReplayStep { action, status, candidates, micros } = step;
        Ok(vec![json!(number), json!(action), json!(status), json!(candidates), json!(micros)])
    });
    let columns = ["step", "action", "status", "candidates", "micros"];
    ReportFormat::Table.print_rows(out, &columns, rows)?;
    Ok(writeln!(out)?)
}

/// Says why there may be more hits.
fn warn_of_gaps(given: &GivenQuery, hits: &Hits) {
    for notice in hits.notices() {
        terminal::warn(&format_args!("{}: {notice}", terminal::mention(&given.text)));
    }
    let undecided = hits.undecided().count();
    if undecided == 0 {
        return;
    }
    let named = hits.undecided().take(NAMED_UNDECIDED).map(|number| number.to_string());
    let more = if undecided > NAMED_UNDECIDED { ", ..." } else { "" };
    terminal::warn(&format_args!(
        "{}: matching gave up on {} that may be hits: {}{more}",
        terminal::mention(&given.text),
        counted(undecided as u64, "record"),
        named.collect::<Vec<_>>().join(", "),
    ));
}
