//! `gblender rgroups`: what hangs on each position of the query, by hit or summed up.

use std::collections::BTreeMap;
use std::io::Write;

use clap::Args;
use gblender_engine::{Column, ExportFormat, Progress, Property, RGroups, Score, Searcher};
use serde::Serialize;
use serde_json::{Value, json};

use super::answer_flags::Format;
use super::answer_line::{Answered, print_refusal, property_value};
use super::answers::{Printer, warn_of_gaps};
use super::given_query::GivenQuery;
use super::report::ReportFormat;
use super::search_args::SearchArgs;
use super::status::Tally;
use super::terminal::{self, harmless};
use super::{CliError, Output, Status};

#[derive(Args)]
pub struct RgroupsCommand {
    /// Print each group with its count, and not each hit
    #[arg(long)]
    summary: bool,
    /// Print the count of each pair of groups at two positions
    #[arg(long, value_name = "R1,R2", value_delimiter = ',', conflicts_with = "summary")]
    cross: Vec<String>,
    /// Add the median of this column to the counts. It implies --summary
    #[arg(long, value_name = "COLUMN")]
    median: Option<String>,
    /// Let a query profit from the answers before it, as in the window
    #[arg(long)]
    reuse: bool,
    #[command(flatten)]
    arguments: SearchArgs,
}

#[derive(Serialize)]
struct HitLine<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    query: Option<&'a str>,
    record: u32,
    core: Option<&'a str>,
    groups: BTreeMap<&'a str, &'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    missing: Option<Score>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    properties: BTreeMap<&'static str, Value>,
}

/// The answer to one query, on its way out.
struct Decomposed<'a> {
    printer: &'a Printer,
    given: &'a GivenQuery,
    answered: Answered,
    rgroups: RGroups,
}

impl RgroupsCommand {
    pub fn run(self, out: &mut Output) -> Result<Status, CliError> {
        let (collection, options, printer) = self.arguments.open()?;
        let median = self.median.as_ref().map(|title| collection.column(title)).transpose()?;
        let is_summary = self.summary || median.is_some() || !self.cross.is_empty();
        let report = match printer.flags.format {
            Format::Table => Some(ReportFormat::Table),
            Format::Json => Some(ReportFormat::Json),
            Format::Export(_) if printer.batch => {
                return Err(CliError::Usage(
                    "each query has its own columns, so several need --format table or json".into(),
                ));
            }
            Format::Export(format) => (format == ExportFormat::Csv).then_some(ReportFormat::Csv),
        };
        let mut searcher = terminal::with_progress(|it| Searcher::new(&collection, &options, it))?;
        let mut search = |query: &_| {
            if !self.reuse {
                searcher.forget();
            }
            let started = std::time::Instant::now();
            Ok(Answered::new(searcher.search(query, &Progress::default())?, started.elapsed()))
        };
        if printer.flags.count {
            return printer.print_all(out, |query, _| search(query));
        }
        let mut tally = Tally::default();
        for given in &printer.queries {
            let outcome = given.answer(|query| {
                let answered = printer.listing.apply(search(query)?)?;
                let rgroups = terminal::with_progress(|progress| answered.hits.rgroups(progress))?;
                warn_of_gaps(given, &answered);
                rgroups.notices().iter().for_each(|notice| terminal::warn(notice));
                Ok(Decomposed { printer: &printer, given, answered, rgroups })
            })?;
            tally.include(outcome.as_ref().ok().map(|it| it.answered.hits.count()));
            if printer.batch && printer.flags.format == Format::Table {
                writeln!(out, "query {}", harmless(&given.text))?;
            }
            match (outcome, printer.flags.format) {
                (Ok(found), _) if is_summary => {
                    let usage =
                        || CliError::Usage("counts need --format table, json or csv".into());
                    found.print_tallies(out, report.ok_or_else(usage)?, &self.cross, median)?
                }
                (Ok(found), Format::Table) => found.print_table(out)?,
                (Ok(found), Format::Json) => found.print_json(out)?,
                (Ok(found), Format::Export(format)) => found.export(out, format)?,
                (Err(error), Format::Json) => print_refusal(out, given, &error)?,
                (Err(_), _) => {}
            }
        }
        Ok(tally.status())
    }
}

impl Decomposed<'_> {
    fn hits(&self) -> impl Iterator<Item = (u32, Option<Score>)> {
        self.answered.in_order().take(self.printer.flags.limit.unwrap_or(usize::MAX))
    }

    /// The group at each of so many positions, and then the core.
    fn cells(&self, record: u32, positions: usize) -> impl Iterator<Item = String> {
        let groups = (0..positions).map(move |position| self.rgroups.group(record, position));
        groups.chain([self.rgroups.core(record)]).map(|it| it.unwrap_or_default().to_owned())
    }

    fn print_json(&self, out: &mut Output) -> Result<(), CliError> {
        let (Printer { collection, listing, batch, .. }, labels) =
            (self.printer, self.rgroups.labels());
        for (record, missing) in self.hits() {
            let groups = labels.iter().enumerate();
            let groups = groups
                .filter_map(|(at, it)| Some((&**it, self.rgroups.group(record, at)?)))
                .collect();
            let read = listing.properties.then(|| collection.record(record)).transpose()?;
            let properties = read.iter().flat_map(|read| {
                Property::ALL.iter().map(move |&it| (it.name(), property_value(read, it)))
            });
            let (query, core) = (batch.then_some(&*self.given.text), self.rgroups.core(record));
            out.json_line(&HitLine {
                query,
                record,
                core,
                groups,
                missing,
                properties: properties.collect(),
            })?;
        }
        Ok(())
    }

    fn print_table(&self, out: &mut Output) -> Result<(), CliError> {
        let (Printer { collection, listing, .. }, labels) = (self.printer, self.rgroups.labels());
        let mut columns = vec!["record", "name"];
        columns.extend(listing.shown.iter().map(|&column| collection.column_title(column)));
        columns.extend(labels.iter().map(String::as_str).chain(["core"]));
        let rows = self.hits().map(|(number, _)| {
            let record = collection.record(number)?;
            let shown = listing.shown.iter().map(|&column| record.cell(column));
            let cells = shown.chain(self.cells(number, labels.len())).map(Value::from);
            Ok([json!(number), json!(record.name())].into_iter().chain(cells).collect())
        });
        if self.answered.hits.count() > 0 {
            ReportFormat::Table.print_rows(out, &columns, rows)?;
        }
        Ok(writeln!(out, "{}", self.printer.summary(&self.answered.hits, None))?)
    }

    fn export(&self, out: &mut Output, format: ExportFormat) -> Result<(), CliError> {
        let labels = self.rgroups.labels();
        let options =
            self.printer.export_options(format, labels.iter().cloned().chain(["core".to_owned()]));
        let rows = self.hits().map(|(record, score)| {
            (
                record,
                self.cells(record, labels.len()).chain(score.map(|it| it.to_string())).collect(),
            )
        });
        let exported =
            self.printer.collection.export_with(rows, &options, out, &Progress::default())?;
        exported.notices.iter().for_each(|notice| terminal::warn(notice));
        Ok(())
    }

    /// By each position in turn, or by those of `cross` together.
    fn print_tallies(
        &self,
        out: &mut Output,
        format: ReportFormat,
        cross: &[String],
        median: Option<Column>,
    ) -> Result<(), CliError> {
        let (labels, unwatched) = (self.rgroups.labels(), Progress::default());
        let position = |label: &String| {
            let unknown = || {
                format!("there is no position {label:?}; the positions are {}", labels.join(", "))
            };
            labels
                .iter()
                .position(|it| it.eq_ignore_ascii_case(label.trim()))
                .ok_or_else(|| CliError::Usage(unknown()))
        };
        let crossed = cross.iter().map(position).collect::<Result<Vec<_>, _>>()?;
        let mut columns =
            vec!["query"; usize::from(self.printer.batch && format == ReportFormat::Json)];
        let mut first = vec![json!(self.given.text); columns.len()];
        columns.extend(cross.is_empty().then_some("position").into_iter().chain(["count"]));
        columns.extend(median.iter().flat_map(|_| ["measured", "qualifier", "median"]));
        columns.extend(
            cross
                .is_empty()
                .then_some("group")
                .into_iter()
                .chain(crossed.iter().map(|&it| &*labels[it])),
        );
        let sets = if cross.is_empty() {
            (0..labels.len()).map(|it| vec![it]).collect()
        } else {
            vec![crossed]
        };

        let (list, mut rows, mut notices) =
            (self.answered.hits.list(&<_>::default(), &unwatched)?, Vec::new(), Vec::new());
        for positions in sets {
            let counted = self.rgroups.tally(&list, &positions, median, &unwatched)?;
            first.extend(cross.is_empty().then(|| json!(labels[positions[0]])));
            for tally in
                counted.tallies.into_iter().take(self.printer.flags.limit.unwrap_or(usize::MAX))
            {
                let sign = tally.median.map(|it| it.qualifier.sign()).filter(|it| !it.is_empty());
                let figures =
                    [json!(tally.measured), json!(sign), json!(tally.median.map(|it| it.number))];
                let figures = figures.into_iter().filter(|_| median.is_some());
                let row = first.iter().cloned().chain([json!(tally.count)]).chain(figures);
                rows.push(Ok(row.chain(tally.groups.into_iter().map(Value::from)).collect()));
            }
            first.truncate(first.len() - usize::from(cross.is_empty()));
            notices = counted.notices;
        }
        notices.iter().for_each(|notice| terminal::warn(&harmless(notice)));
        format.print_rows(out, &columns, rows)
    }
}
