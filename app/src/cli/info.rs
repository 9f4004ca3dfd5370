//! `gblender info`: counts, index parameters and sizes, or the list of bad records.

use clap::Args;
use gblender_engine::{Collection, Problem};
use serde_json::{Value, json};

use super::flags::SourceArgs;
use super::report::ReportFlags;
use super::{CliError, Output, Status, reading};

#[derive(Args)]
pub struct InfoCommand {
    /// List the records that were skipped or loaded with a warning instead, and say how each
    /// file was read
    #[arg(long)]
    problems: bool,
    #[command(flatten)]
    report: ReportFlags,
    #[command(flatten)]
    source: SourceArgs,
}

impl InfoCommand {
    pub fn run(self, out: &mut Output) -> Result<Status, CliError> {
        if self.problems {
            let collection = self.source.open_quietly()?;
            reading::say_notices(&collection.notices(), usize::MAX);
            let rows = collection.record_problems()?.into_iter().map(row).map(Ok);
            let columns = ["record", "skipped", "file", "line", "cause"];
            self.report.format.print_rows(out, &columns, rows)?;
        } else {
            self.report.format.print_facts(out, &facts(&self.source.open()?))?;
        }
        Ok(Status::Success)
    }
}

fn row(problem: Problem) -> Vec<Value> {
    let (record, skipped) = (problem.record(), problem.is_skipped());
    vec![
        json!(record),
        json!(skipped),
        json!(problem.file()),
        json!(problem.line()),
        json!(problem.cause()),
    ]
}

fn facts(collection: &Collection) -> Vec<(&'static str, Value)> {
    let info = collection.info();
    vec![
        ("kind", json!(collection.kind())),
        ("records", json!(collection.records())),
        ("skipped", json!(info.skipped)),
        ("warnings", json!(info.warnings)),
        ("removed", json!(info.removed)),
        ("aside", json!(info.delta)),
        ("unindexed", json!(info.over_budget)),
        ("segments", json!(info.segments)),
        ("columns", json!(collection.fields())),
        ("alpha", json!(info.alpha)),
        ("beta", json!(info.beta)),
        ("max_edges", json!(info.max_edges)),
        ("ignore_edge_labels", json!(info.ignore_edge_labels)),
        ("mined_edges", json!(info.mined_edges)),
        ("frequent", json!(info.frequent)),
        ("discriminative", json!(info.discriminative)),
        ("bytes", json!(info.bytes)),
        ("graph_bytes", json!(info.graph_bytes)),
        ("text_bytes", json!(info.text_bytes)),
        ("index_bytes", json!(info.index_bytes)),
        ("mf_bytes", json!(info.mf_bytes)),
        ("df_bytes", json!(info.df_bytes)),
        ("a2i_bytes", json!(info.a2i_bytes)),
        ("screen_bytes", json!(info.screen_bytes)),
        ("format_version", json!(info.format_version)),
    ]
}
