//! The arguments that say what to print of an answer.

use std::io::IsTerminal;
use std::sync::LazyLock;

use clap::builder::PossibleValue;
use clap::{Args, ValueEnum};
use gblender_engine::ExportFormat;

use super::CliError;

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
    pub format: Format,
    /// Print the number of hits and leave out the records
    #[arg(long)]
    pub count: bool,
    /// Print at most this many records for a query. The count stays whole
    #[arg(long, value_name = "N")]
    pub limit: Option<usize>,
}

impl AnswerFlags {
    pub fn validate(self) -> Result<(), CliError> {
        if self.count && matches!(self.format, Format::Export(it) if it != ExportFormat::Csv) {
            return Err(CliError::Usage("--count needs --format table, json or csv".into()));
        }
        if self.format == Format::Export(ExportFormat::Excel) && std::io::stdout().is_terminal() {
            return Err(CliError::Usage(
                "a workbook is no text; end the command with > hits.xlsx".into(),
            ));
        }
        Ok(())
    }
}
