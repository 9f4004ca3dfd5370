//! `gblender info`: counts, index parameters and sizes, or the list of bad records.

use clap::Args;
use gblender_engine::internal::formats::Problem;
use gblender_engine::internal::store::{Collection, FORMAT_VERSION, RecordProblem};
use serde_json::{Value, json};

use super::flags::SourceArgs;
use super::report::ReportFlags;
use super::{CliError, Output, Status};

#[derive(Args)]
pub struct InfoCommand {
    /// List the records that were skipped or loaded with a warning instead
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
            let rows = self.source.open_quietly()?.problems()?.into_iter().map(problem_row).map(Ok);
            let columns = ["record", "skipped", "file", "line", "cause"];
            self.report.format.print_rows(out, &columns, rows)?;
        } else {
            self.report.format.print_facts(out, &facts(&self.source.open()?))?;
        }
        Ok(Status::Success)
    }
}

fn problem_row(RecordProblem { record, skipped, problem }: RecordProblem) -> Vec<Value> {
    let Problem { file, line, cause } = problem;
    vec![json!(record), json!(skipped), json!(file), json!(line), json!(cause)]
}

fn facts(collection: &Collection) -> Vec<(&'static str, Value)> {
    let (parameters, index) = (collection.parameters(), collection.index().summary());
    let sizes = collection.sizes();
    vec![
        ("kind", json!(collection.kind())),
        ("records", json!(collection.live().len())),
        ("skipped", json!(collection.skipped())),
        ("warnings", json!(collection.warnings())),
        ("removed", json!(collection.removed())),
        ("aside", json!(collection.aside())),
        ("unindexed", json!(index.unindexed)),
        ("columns", json!(collection.columns())),
        ("alpha", json!(parameters.alpha)),
        ("beta", json!(parameters.beta)),
        ("max_edges", json!(parameters.max_edges)),
        ("ignore_edge_labels", json!(parameters.ignore_edge_labels)),
        ("mined_edges", json!(index.mined_edges)),
        ("frequent", json!(index.frequent)),
        ("discriminative", json!(index.discriminative)),
        ("bytes", json!(sizes.total)),
        ("graph_bytes", json!(sizes.graphs)),
        ("text_bytes", json!(sizes.text)),
        ("index_bytes", json!(sizes.index)),
        ("mf_bytes", json!(index.sizes.mf_bytes)),
        ("df_bytes", json!(index.sizes.df_bytes)),
        ("a2i_bytes", json!(index.sizes.a2i_bytes)),
        ("screen_bytes", json!(index.sizes.screen_bytes)),
        ("format_version", json!(FORMAT_VERSION)),
    ]
}
