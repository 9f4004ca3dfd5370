//! Prints the answers of `search` and `replay`, in each format.

use std::io::Write;
use std::sync::Arc;
use std::time::Duration;

use clap::{Args, ValueEnum};
use gblender_engine::internal::graph::{Kind, RecordId};
use gblender_engine::internal::methods::{Answer, Mode, Query, SearchError};
use gblender_engine::internal::store::Collection;
use serde::Serialize;
use serde_json::{Value, json};

use super::queries::{Asked, Tally};
use super::report::ReportFormat;
use super::terminal::{self, counted, harmless};
use super::{CliError, Output, Status};
use crate::export::{ExportFormat, RecordWriter, record_smiles};

/// How many undecided records a warning names.
const NAMED_UNDECIDED: usize = 20;

/// How to print something that may be structures.
#[derive(Debug, Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Table,
    Json,
    Csv,
    Smi,
    Sdf,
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
        if self.count && matches!(self.format, Format::Smi | Format::Sdf) {
            return Err(CliError::Usage("--count needs --format table, json or csv".into()));
        }
        Ok(())
    }

    pub fn printer(
        self,
        collection: Collection,
        mode: Mode,
        queries: Vec<Asked>,
        batch: bool,
    ) -> Printer {
        Printer { flags: self, collection, queries, batch, near: matches!(mode, Mode::Near { .. }) }
    }
}

/// An answer, and how it came about.
pub struct Answered {
    pub answer: Arc<Answer>,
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
    /// How many bonds each of `records` lacks.
    #[serde(skip_serializing_if = "Option::is_none")]
    missing: Option<Vec<usize>>,
    undecided: Vec<u32>,
    candidates: u64,
    verified: u64,
    micros: u64,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    unsupported: &'a [String],
    #[serde(flatten)]
    replay: Option<&'a Replay>,
}

#[derive(Serialize)]
struct RefusalLine<'a> {
    query: &'a str,
    error: &'a str,
}

/// A query with its answer, or with the reason why it was refused.
type Outcome<'a> = (&'a Asked, Result<Answered, String>);

/// The queries of a command, and the way to print their answers.
pub struct Printer {
    flags: AnswerFlags,
    collection: Collection,
    queries: Vec<Asked>,
    batch: bool,
    near: bool,
}

impl Printer {
    /// Answers each query with `answer`, and prints that before it goes on to the next.
    pub fn print_all(
        &self,
        out: &mut Output,
        mut answer: impl FnMut(&Query) -> Result<Answered, SearchError>,
    ) -> Result<Status, CliError> {
        let mut tally = Tally::default();
        let mut outcomes = self.queries.iter().map(|asked| {
            let outcome = asked.answer(&mut answer)?;
            let answer = outcome.as_ref().ok().map(|answered| &*answered.answer);
            answer.inspect(|answer| warn_of_undecided(asked, answer));
            tally.include(answer.map(|answer| answer.hits.len()));
            Ok((asked, outcome))
        });
        match (self.flags.format, self.flags.count) {
            (Format::Json, _) => outcomes.try_for_each(|it| self.print_json(out, it?)),
            (Format::Table, true) if self.batch => print_counts(out, ReportFormat::Table, outcomes),
            (Format::Table, _) => outcomes.try_for_each(|it| self.print_table(out, it?)),
            (Format::Csv, true) => print_counts(out, ReportFormat::Csv, outcomes),
            (Format::Csv, false) => self.export(out, ExportFormat::Csv, outcomes),
            (Format::Smi, _) => self.export(out, ExportFormat::Smiles, outcomes),
            (Format::Sdf, _) => self.export(out, ExportFormat::Sdf, outcomes),
        }?;
        Ok(tally.status())
    }

    /// The hits to print, each with the number of bonds that it lacks, and the fewest first.
    fn listed<'a>(&self, answer: &'a Answer) -> impl Iterator<Item = (RecordId, usize)> + use<'a> {
        let ranks = if self.near { &answer.by_missing } else { std::slice::from_ref(&answer.hits) };
        let ranks = ranks.iter().enumerate();
        let hits =
            ranks.flat_map(|(missing, hits)| hits.iter().map(move |it| (RecordId(it), missing)));
        hits.take(self.flags.limit.unwrap_or(usize::MAX))
    }

    fn print_json(&self, out: &mut Output, (asked, outcome): Outcome) -> Result<(), CliError> {
        let Answered { answer, time, replay } = match outcome {
            Ok(answered) => answered,
            Err(error) => {
                return Ok(out.json_line(&RefusalLine { query: &asked.text, error: &error })?);
            }
        };
        let (mut records, mut missing) = (None, None);
        if !self.flags.count {
            let mut listed: Vec<_> = self.listed(&answer).collect();
            listed.sort();
            records = Some(listed.iter().map(|(id, _)| id.number()).collect());
            missing = self.near.then(|| listed.iter().map(|&(_, missing)| missing).collect());
        }
        Ok(out.json_line(&AnswerLine {
            query: &asked.text,
            count: answer.hits.len(),
            records,
            missing,
            undecided: undecided_numbers(&answer).collect(),
            candidates: answer.candidates,
            verified: answer.verified,
            micros: time.as_micros() as u64,
            unsupported: &asked.unsupported,
            replay: replay.as_ref(),
        })?)
    }

    fn print_table(&self, out: &mut Output, (asked, outcome): Outcome) -> Result<(), CliError> {
        if self.batch {
            writeln!(out, "query {}", harmless(&asked.text))?;
        }
        match outcome {
            Ok(Answered { answer, .. }) if self.flags.count => {
                writeln!(out, "{}", answer.hits.len())?;
            }
            Ok(Answered { answer, replay, .. }) => {
                replay.iter().try_for_each(|replay| print_steps(out, replay))?;
                self.print_hits(out, &answer)?;
                writeln!(out, "{}", self.summary(&answer, replay.as_ref()))?;
            }
            Err(cause) if self.batch => writeln!(out, "refused: {}", harmless(&cause))?,
            Err(_) => {}
        }
        if self.batch {
            writeln!(out)?;
        }
        Ok(())
    }

    fn print_hits(&self, out: &mut Output, answer: &Answer) -> Result<(), CliError> {
        if self.listed(answer).next().is_none() {
            return Ok(());
        }
        let molecules = self.collection.kind() == Kind::Molecules;
        let mut columns = vec!["record"];
        columns.extend(self.near.then_some("missing"));
        columns.extend(if molecules {
            &["name", "smiles"][..]
        } else {
            &["name", "nodes", "edges"]
        });
        let rows = self.listed(answer).map(|(id, missing)| {
            let (text, graph) = (self.collection.text(id)?, self.collection.graphs().get(id));
            let mut row = vec![json!(id.number())];
            row.extend(self.near.then(|| json!(missing)));
            row.push(json!(text.name));
            if molecules {
                row.push(json!(record_smiles(&self.collection, id, &text)));
            } else {
                row.extend([json!(graph.node_count()), json!(graph.edge_count())]);
            }
            self.collection.graphs().health()?;
            Ok(row)
        });
        ReportFormat::Table.print_rows(out, &columns, rows)
    }

    fn summary(&self, answer: &Answer, replay: Option<&Replay>) -> String {
        let records = counted(self.collection.live().len(), "record");
        let mut summary = format!("{} in {records}", counted(answer.hits.len(), "hit"));
        if let Some(limit) = self.flags.limit.filter(|&limit| (limit as u64) < answer.hits.len()) {
            summary += &format!(", {limit} shown");
        }
        if !answer.undecided.is_empty() {
            summary += &format!(", {} undecided", answer.undecided.len());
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
        let added = |query, missing| {
            let added = [self.batch.then_some(query), self.near.then_some(missing)];
            added.into_iter().flatten().collect::<Vec<&str>>()
        };
        let mut writer =
            RecordWriter::new(&self.collection, format, out, &added("query", "missing"))?;
        for outcome in outcomes {
            let (asked, Ok(answered)) = outcome? else { continue };
            for (id, missing) in self.listed(&answered.answer) {
                writer.write(id, &added(&asked.text, ["0", "1", "2", "3"][missing]))?;
            }
        }
        Ok(writer.finish()?)
    }
}

fn print_counts<'a>(
    out: &mut Output,
    format: ReportFormat,
    outcomes: impl Iterator<Item = Result<Outcome<'a>, CliError>>,
) -> Result<(), CliError> {
    let rows = outcomes.map(|outcome| {
        let (asked, outcome) = outcome?;
        let count = outcome.as_ref().map_or(Value::Null, |it| json!(it.answer.hits.len()));
        Ok(vec![count, json!(asked.text), json!(outcome.err())])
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

fn undecided_numbers(answer: &Answer) -> impl Iterator<Item = u32> {
    answer.undecided.iter().map(|place| RecordId(place).number())
}

fn warn_of_undecided(asked: &Asked, answer: &Answer) {
    if answer.undecided.is_empty() {
        return;
    }
    let named = undecided_numbers(answer).take(NAMED_UNDECIDED).map(|number| number.to_string());
    let more = if answer.undecided.len() > NAMED_UNDECIDED as u64 { ", ..." } else { "" };
    terminal::warn(&format_args!(
        "{}: matching gave up on {} that may be hits: {}{more}",
        harmless(&asked.text),
        counted(answer.undecided.len(), "record"),
        named.collect::<Vec<_>>().join(", "),
    ));
}
