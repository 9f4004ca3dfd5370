//! Records written out with their names and fields, in one file for each format.
//!
//! A molecule goes out as the text that it was read from, if that is in the right notation.
//! Otherwise it is written afresh and read back, and what it has lost is counted.

mod csv;
mod escape;
mod excel;
mod loss;
mod record;
mod sdf;
mod smiles;
mod structure;

pub(super) use self::csv::CSV_TITLES;
pub use self::escape::spreadsheet_text;
pub(super) use self::escape::unescaped;
pub use self::excel::{Cell, Sheet, SheetRow};
pub use self::loss::{Loss, Losses};
pub use self::record::{ExportRecord, RecordFormat, Written, is_molfile, smiles_of};
pub(super) use self::smiles::SMILES_TITLES;

/// A format in which records can be written.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ExportFormat {
    /// A table with a header: structure, name, record number and fields.
    #[default]
    Csv,
    /// A line for each molecule: SMILES, name and fields, with tabs between them.
    Smiles,
    /// An SD file. A molecule that did not come with coordinates is laid out.
    Sdf,
    /// An Excel workbook: the table of CSV, with pictures, and with numbers and dates as such.
    Excel,
}

impl ExportFormat {
    /// Every format.
    pub const ALL: &[Self] = &[Self::Csv, Self::Smiles, Self::Sdf, Self::Excel];

    /// What people call it.
    pub fn name(self) -> &'static str {
        self.as_text().map_or("Excel", RecordFormat::name)
    }

    /// The ending of its files, which is also its name on the command line.
    pub fn extension(self) -> &'static str {
        self.as_text().map_or("xlsx", RecordFormat::extension)
    }

    /// The titles of the columns that it fills itself. `None` if it cannot hold such records.
    pub(crate) fn own_titles(self, kind: crate::graph::Kind) -> Option<&'static [&'static str]> {
        self.as_text().unwrap_or(&csv::Csv).own_titles(kind)
    }

    /// How it is written, unless it is a [`Sheet`], whose records are no pieces of text.
    pub(crate) fn as_text(self) -> Option<&'static dyn RecordFormat> {
        match self {
            Self::Csv => Some(&csv::Csv),
            Self::Smiles => Some(&smiles::Smiles),
            Self::Sdf => Some(&sdf::Sdf),
            Self::Excel => None,
        }
    }
}
