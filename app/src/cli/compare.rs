//! `gblender compare`: draws queries for every method in turn, and sets their figures side by side.

use std::io::Write;
use std::time::Duration;

use clap::Args;
use gblender_engine::Method;
use gblender_engine::internal::session::{Comparison, Outcome};
use gblender_engine::internal::{IntoError, Wrapper};
use serde_json::{Value, json};

use super::flags::{MatchFlags, SourceArgs};
use super::given_query::GivenQuery;
use super::queries::QueryArgs;
use super::replay::DrawingFlags;
use super::report::{ReportFlags, ReportFormat};
use super::terminal::{self, harmless};
use super::{CliError, Output, Status};

/// The figures that differ from query to query, as [`figures`] gives them.
const FIGURES: [&str; 6] =
    ["count", "srt_micros", "before_run_micros", "candidates", "verified", "verified_in_all"];
const OF_THE_METHOD: [&str; 3] = ["index_bytes", "build_micros", "agrees"];

#[derive(Args)]
pub struct CompareCommand {
    #[command(flatten)]
    source: SourceArgs,
    #[command(flatten)]
    queries: QueryArgs,
    #[command(flatten)]
    drawing: DrawingFlags,
    #[command(flatten)]
    report: ReportFlags,
    #[command(flatten)]
    matching: MatchFlags,
}

/// A query with the outcome of each method, or with the reason why it was refused.
type Compared<'a> = Result<(&'a GivenQuery, Result<Vec<Outcome>, String>), CliError>;

impl CompareCommand {
    pub fn run(self, out: &mut Output) -> Result<Status, CliError> {
        let options = self.matching.options(Method::default())?;
        let (given, collection) = (self.queries.read()?, self.source.open()?);
        let mut comparison = terminal::with_progress(|progress| {
            Comparison::prepare(collection.inner(), &options, progress)
                .map_err(IntoError::into_error)
        })?;
        let (drawing, mut status) = (self.drawing.options(), Status::Success);
        let compared = given.iter().map(|given| {
            let outcomes = given.answer(|query| {
                comparison
                    .run(query.inner(), &drawing, &<_>::default())
                    .map_err(IntoError::into_error)
            })?;
            if !outcomes.as_ref().is_ok_and(|outcomes| all_agree(given, outcomes)) {
                status = Status::Failure;
            }
            Ok((given, outcomes))
        });
        match self.report.format {
            ReportFormat::Table => print_means(out, compared)?,
            format => print_each(out, format, compared)?,
        }
        Ok(status)
    }
}

/// Names each method that does not.
fn all_agree(given: &GivenQuery, outcomes: &[Outcome]) -> bool {
    for Outcome { method, .. } in outcomes.iter().filter(|outcome| !outcome.agrees) {
        terminal::error(&harmless(&format!(
            "{}: the hits of {method} differ from those of scan",
            given.text
        )));
    }
    outcomes.iter().all(|outcome| outcome.agrees)
}

fn micros(time: Duration) -> u64 {
    time.as_micros() as u64
}

fn figures(Outcome { replayed, .. }: &Outcome) -> [u64; FIGURES.len()] {
    let answer = &replayed.answer;
    [
        answer.hits.len(),
        micros(replayed.srt),
        micros(replayed.hidden()),
        answer.candidates,
        answer.verified,
        replayed.verified_in_all,
    ]
}

fn row(outcome: &Outcome, figures: [u64; FIGURES.len()]) -> Vec<Value> {
    let mut row = vec![json!(outcome.method.name())];
    row.extend(figures.map(Value::from));
    row.extend([
        json!(outcome.index_bytes),
        json!(outcome.build_time.map(micros)),
        json!(outcome.agrees),
    ]);
    row
}

/// A row for each query and method.
fn print_each<'a>(
    out: &mut Output,
    format: ReportFormat,
    compared: impl Iterator<Item = Compared<'a>>,
) -> Result<(), CliError> {
    let columns =
        [&["query", "method"][..], &FIGURES, &OF_THE_METHOD, &["funnel", "error"]].concat();
    let rows_of =
        |(given, outcomes): (&GivenQuery, Result<Vec<Outcome>, String>)| -> Vec<Vec<Value>> {
            let query = vec![json!(given.text)];
            let answered = |outcome: &Outcome| {
                let stage = |&(filter, left): &(&str, u64)| json!({"filter": filter, "left": left});
                let funnel = Value::from_iter(outcome.replayed.answer.funnel.iter().map(stage));
                [query.clone(), row(outcome, figures(outcome)), vec![funnel, Value::Null]].concat()
            };
            match outcomes {
                Ok(outcomes) => outcomes.iter().map(answered).collect(),
                Err(cause) => {
                    vec![[query, vec![Value::Null; columns.len() - 2], vec![json!(cause)]].concat()]
                }
            }
        };
    let rows = compared.flat_map(|compared| match compared {
        Ok(compared) => rows_of(compared).into_iter().map(Ok).collect(),
        Err(error) => vec![Err(error)],
    });
    format.print_rows(out, &columns, rows)
}

/// A row for each method, with its means over the queries.
fn print_means<'a>(
    out: &mut Output,
    compared: impl Iterator<Item = Compared<'a>>,
) -> Result<(), CliError> {
    let (mut totals, mut queries) = (Vec::<(Outcome, [u64; FIGURES.len()])>::new(), 0);
    for compared in compared {
        let (_, Ok(outcomes)) = compared? else { continue };
        if totals.is_empty() {
            totals.extend(outcomes.iter().map(|outcome| (outcome.clone(), [0; _])));
        }
        for ((first, sums), outcome) in totals.iter_mut().zip(&outcomes) {
            first.agrees &= outcome.agrees;
            sums.iter_mut().zip(figures(outcome)).for_each(|(sum, figure)| *sum += figure);
        }
        queries += 1;
    }
    if queries == 0 {
        return Ok(());
    }
    let rows = totals
        .iter()
        .map(|(first, sums)| Ok(row(first, sums.map(|sum| (sum + queries / 2) / queries))));
    let columns = [
        "method",
        "hits",
        "µs after Run",
        "µs before Run",
        "candidates",
        "last tests",
        "all tests",
        "index bytes",
        "µs to build",
        "agrees",
    ];
    ReportFormat::Table.print_rows(out, &columns, rows)?;
    if queries > 1 {
        writeln!(out, "means of {queries} queries")?;
    }
    Ok(())
}
