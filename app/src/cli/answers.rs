//! Prints the answers of `search` and `replay`, in each format.

use std::io::Write;
use std::ops::ControlFlow;

use gblender_engine::{
    Collection, Error, ExportFormat, ExportOptions, Exporter, Hits, Kind, Mode, Query, Score,
};
use serde_json::{Value, json};

use super::answer_flags::{AnswerFlags, Format};
use super::answer_line::{Answered, Replay, ReplayStep, print_json};
use super::given_query::GivenQuery;
use super::listing::Listing;
use super::report::{ReportFormat, Table};
use super::status::Tally;
use super::terminal::{self, counted, harmless};
use super::{CliError, Output, Status};

/// How many undecided records a warning names.
const NAMED_UNDECIDED: usize = 20;

/// Is shown the hits so far, while a long search goes on.
pub type SoFar<'a> = &'a mut dyn FnMut(&Hits) -> ControlFlow<()>;

/// An answer, or the reason why the query was refused.
type Outcome = Result<Answered, String>;

/// What answers the queries, and how they have fared.
struct Answers<'a, F> {
    listing: &'a Listing,
    answer: F,
    tally: Tally,
}

impl<F: FnMut(&Query, Option<SoFar>) -> Result<Answered, Error>> Answers<'_, F> {
    fn whole(&mut self, given: &GivenQuery) -> Result<Outcome, CliError> {
        let outcome = given.answer(|query| self.listing.apply((self.answer)(query, None)?))?;
        Ok(self.noted(given, outcome))
    }

    /// Has `print` take the hits so far, but not the final ones.
    fn streamed(
        &mut self,
        given: &GivenQuery,
        mut print: impl FnMut(&Answered) -> Result<(), CliError>,
    ) -> Result<Outcome, CliError> {
        if self.listing.needs_all_hits() {
            return self.whole(given);
        }
        let mut printed = Ok(());
        let mut so_far = |hits: &Hits| {
            printed = print(&Answered::new(hits.clone(), <_>::default()));
            if printed.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        let outcome = given.answer(|query| (self.answer)(query, Some(&mut so_far)))?;
        printed.map(|()| self.noted(given, outcome))
    }

    fn noted(&mut self, given: &GivenQuery, outcome: Outcome) -> Outcome {
        let answered = outcome.as_ref().ok().inspect(|answered| warn_of_gaps(given, answered));
        self.tally.include(answered.map(|answered| answered.hits.count()));
        outcome
    }
}

/// The queries of a command, and the way to print their answers.
pub struct Printer {
    pub flags: AnswerFlags,
    pub collection: Collection,
    pub queries: Vec<GivenQuery>,
    pub batch: bool,
    pub listing: Listing,
    pub mode: Mode,
}

impl Printer {
    /// Whether the hits are printed for a person to read, and not for a program.
    pub fn is_for_reading(&self) -> bool {
        self.flags.format == Format::Table && !self.flags.count
    }

    /// Answers each query with `answer`, and prints that before it goes on to the next.
    pub fn print_all(
        &self,
        out: &mut Output,
        answer: impl FnMut(&Query, Option<SoFar>) -> Result<Answered, Error>,
    ) -> Result<Status, CliError> {
        let (mut answers, mut queries) = (
            Answers { listing: &self.listing, answer, tally: Tally::default() },
            self.queries.iter(),
        );
        match (self.flags.format, self.flags.count) {
            (Format::Json, _) => queries.try_for_each(|given| {
                let computed = self.listing.properties.then_some(&self.collection);
                print_json(out, given, &answers.whole(given)?, (self.flags, self.mode), computed)
            }),
            (Format::Table, true) if !self.batch => queries.try_for_each(|given| {
                Ok(answers
                    .whole(given)?
                    .iter()
                    .try_for_each(|it| writeln!(out, "{}", it.hits.count()))?)
            }),
            (format, true) => {
                let format =
                    if format == Format::Table { ReportFormat::Table } else { ReportFormat::Csv };
                let rows = queries.map(|given| Ok(count_row(given, answers.whole(given)?)));
                format.print_rows(out, &["count", "query", "error"], rows)
            }
            (Format::Table, false) => {
                queries.try_for_each(|it| self.print_table(out, it, &mut answers))
            }
            (Format::Export(format), false) => self.export(out, format, &mut answers),
        }?;
        Ok(answers.tally.status())
    }

    /// The hits to print after the first `printed`. They are counted as printed.
    fn unprinted(
        &self,
        answered: &Answered,
        printed: &mut usize,
    ) -> impl Iterator<Item = (u32, Option<Score>)> {
        let end = self.flags.limit.unwrap_or(usize::MAX).min(answered.hits.count() as usize);
        answered.in_order().take(end).skip(std::mem::replace(printed, end))
    }

    /// How to export, with the scores after these columns.
    pub fn export_options(
        &self,
        format: ExportFormat,
        added: impl IntoIterator<Item = String>,
    ) -> ExportOptions {
        let mut options = ExportOptions::default();
        (options.format, options.bare, options.properties) =
            (format, true, self.listing.properties);
        options.added_columns =
            added.into_iter().chain(self.mode.score_title().map(str::to_owned)).collect();
        options
    }

    fn print_table(
        &self,
        out: &mut Output,
        given: &GivenQuery,
        answers: &mut Answers<impl FnMut(&Query, Option<SoFar>) -> Result<Answered, Error>>,
    ) -> Result<(), CliError> {
        if self.batch {
            writeln!(out, "query {}", harmless(&given.text))?;
        }
        let mut columns = vec!["record"];
        columns.extend(self.mode.score_title().into_iter().chain(["name"]));
        columns.extend(self.listing.shown.iter().map(|&it| self.collection.column_title(it)));
        columns.extend(match self.collection.kind() {
            Kind::Molecules => &["smiles"][..],
            Kind::Graphs => &["nodes", "edges"],
        });
        let digits = self.collection.records().to_string().len();
        let (mut table, mut printed) = (Table::new(&columns, digits), 0);
        let mut print = |out: &mut Output, answered: &Answered| {
            for hit in self.unprinted(answered, &mut printed) {
                table.push(out, self.row(hit)?)?;
            }
            if !table.is_empty() {
                table.print_held(out)?;
            }
            Ok::<_, CliError>(out.flush()?)
        };
        match answers.streamed(given, |hits| print(out, hits))? {
            Ok(answered) => {
                answered.replay.iter().try_for_each(|replay| print_steps(out, replay))?;
                print(out, &answered)?;
                writeln!(out, "{}", self.summary(&answered.hits, answered.replay.as_ref()))?;
            }
            Err(cause) if self.batch => writeln!(out, "refused: {}", harmless(&cause))?,
            Err(_) => {}
        }
        if self.batch {
            writeln!(out)?;
        }
        Ok(())
    }

    fn row(&self, (number, score): (u32, Option<Score>)) -> Result<Vec<Value>, Error> {
        let record = self.collection.record(number)?;
        let mut row = vec![json!(number)];
        row.extend(score.map(|score| match score {
            Score::Similarity(_) => json!(score.to_string()),
            _ => json!(score),
        }));
        row.push(json!(record.name()));
        row.extend(self.listing.shown.iter().map(|&column| json!(record.cell(column))));
        match record.smiles() {
            Some(smiles) => row.push(json!(smiles)),
            None => row.extend([json!(record.nodes()), json!(record.edges())]),
        }
        Ok(row)
    }

    pub fn summary(&self, hits: &Hits, replay: Option<&Replay>) -> String {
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

    fn export(
        &self,
        out: &mut Output,
        format: ExportFormat,
        answers: &mut Answers<impl FnMut(&Query, Option<SoFar>) -> Result<Answered, Error>>,
    ) -> Result<(), CliError> {
        let options = self.export_options(format, self.batch.then(|| "query".to_owned()));
        let mut exporter = Exporter::new(&self.collection, &options, out)?;
        for given in &self.queries {
            let mut printed = 0;
            let mut write = |answered: &Answered| {
                self.unprinted(answered, &mut printed).try_for_each(|(record, score)| {
                    let score = score.map(|score| score.to_string());
                    let added =
                        self.batch.then_some(&*given.text).into_iter().chain(score.as_deref());
                    Ok(exporter.write(record, &added.collect::<Vec<_>>())?)
                })
            };
            answers.streamed(given, &mut write)?.iter().try_for_each(write)?;
        }
        exporter.finish()?.notices.iter().for_each(|notice| terminal::warn(notice));
        Ok(())
    }
}

fn count_row(given: &GivenQuery, outcome: Outcome) -> Vec<Value> {
    let count = outcome.as_ref().map_or(Value::Null, |it| json!(it.hits.count()));
    vec![count, json!(given.text), json!(outcome.err())]
}

fn print_steps(out: &mut Output, replay: &Replay) -> Result<(), CliError> {
    let rows = (1..).zip(&replay.steps).map(|(number, step)| {
        let ReplayStep { action, status, candidates, micros, verified, fetched, clusters_read } =
            *step;
        let figures = [candidates, micros, verified, fetched, clusters_read].map(Value::from);
        Ok([json!(number), json!(action), json!(status)].into_iter().chain(figures).collect())
    });
    let columns = [
        "step",
        "action",
        "status",
        "candidates",
        "micros",
        "verified",
        "fetched",
        "clusters_read",
    ];
    ReportFormat::Table.print_rows(out, &columns, rows)?;
    Ok(writeln!(out)?)
}

/// Says why there may be more hits.
pub fn warn_of_gaps(given: &GivenQuery, answered: &Answered) {
    let hits = &answered.hits;
    for notice in answered.notices() {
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
