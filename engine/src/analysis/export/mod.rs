//! Writes records out as CSV, SMILES or SDF, with their names and fields.

#[cfg(test)]
mod tests;
mod text;
mod writer;

pub use text::spreadsheet_text;
pub use writer::{ExportError, ExportFormat, RecordWriter, record_smiles, write_records};
