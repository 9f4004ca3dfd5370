//! Writes records out as CSV, SMILES or SDF, with their names and fields.

mod text;

pub use text::spreadsheet_text;
