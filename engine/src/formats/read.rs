//! Tells the format of a file from its content, and hands it to the reader of that format.

use std::io;

use super::input::Content;
use super::loader::{Loader, Sink};
use super::table::{self, Preview};
use super::text::Text;
use super::tudataset::Dataset;
use super::{Input, ReadError, ReadOptions, Schema, gspan, molfile, sdf};
use crate::support::Progress;

const SNIFFED_BYTES: usize = 64 << 10;
/// How other formats that chemists have to hand begin.
const FOREIGN: [(&str, &str); 9] = [
    ("$RXN", "a reaction file"),
    ("$RDFILE", "an RDfile"),
    ("@<TRIPOS>", "a Mol2 file"),
    ("<?xml", "XML"),
    ("<cml", "XML"),
    ("<!DOCTYPE", "a web page"),
    ("<html", "a web page"),
    ("%PDF", "a PDF"),
    ("{\\rtf", "rich text"),
];

/// The formats of text.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Format {
    Table,
    Sdf,
    Gspan,
}

impl Format {
    pub fn of(text: &mut Text, extension: &str) -> io::Result<Self> {
        let head = text.ahead(SNIFFED_BYTES)?;
        let first = head.lines().map(str::trim).find(|line| !line.is_empty() && !is_comment(line));
        let starts_with = |mark: &str| {
            first
                .and_then(|line| line.get(..mark.len()))
                .is_some_and(|it| it.eq_ignore_ascii_case(mark))
        };
        if let Some((_, what)) = FOREIGN.iter().find(|(mark, _)| starts_with(mark)) {
            return Err(io::Error::other(format!("it is {what}; save it as SDF, CSV or SMILES")));
        }
        let is_molfile_mark = |line: &&str| molfile::has_version(line) || molfile::is_end(line);
        // A molfile that begins after an odd number of quotes is in a cell of a table.
        let quotes = head.lines().take_while(|line| !is_molfile_mark(line));
        let quotes: usize = quotes.map(|line| line.matches('"').count()).sum();
        let has_molfile = head.lines().any(|line| is_molfile_mark(&line));
        Ok(if has_molfile && quotes.is_multiple_of(2) {
            Self::Sdf
        } else if gspan::is_gspan(head) {
            Self::Gspan
        } else if matches!(extension, "sdf" | "sd" | "mol" | "mdl") {
            Self::Sdf
        } else {
            Self::Table
        })
    }
}

/// The fences that come with text copied from Markdown count as comments.
pub(super) fn is_comment(line: &str) -> bool {
    ["#", "//", "```"].iter().any(|mark| line.starts_with(mark))
}

/// Reads every record of `input` into `sink`, in order and in batches. A record that cannot be
/// read arrives as its problem, and only a fault of the whole file is an error.
pub fn read(
    input: &Input,
    options: &ReadOptions,
    schema: &mut Schema,
    progress: &Progress,
    sink: Sink<'_>,
) -> Result<(), ReadError> {
    let mut loader = Loader::new(input.name(), schema, progress, sink);
    load(input, options, &mut loader).map_err(|cause| input.error(&cause))
}

fn load(input: &Input, options: &ReadOptions, loader: &mut Loader) -> io::Result<()> {
    if let Some(dataset) = Dataset::at(input)? {
        return dataset.load(loader);
    }
    match input.open(loader.progress)? {
        Content::Workbook(bytes) => table::load_workbook(bytes, options, loader),
        Content::Text(mut text) => match Format::of(&mut text, &input.extension())? {
            Format::Table => table::load(text, options, loader),
            Format::Sdf => sdf::load(text, options, loader),
            Format::Gspan => gspan::load(text, loader),
        },
    }
}

/// The first rows of a table and the columns that [`read`] would choose. `None` if there is
/// nothing to choose: for other formats, and for a plain list of SMILES and names.
pub fn preview(input: &Input, options: &ReadOptions) -> Result<Option<Preview>, ReadError> {
    let look = || {
        if Dataset::at(input)?.is_some() {
            return Ok(None);
        }
        match input.open(&Progress::default())? {
            Content::Workbook(bytes) => table::preview_workbook(bytes, options).map(Some),
            Content::Text(mut text) => match Format::of(&mut text, &input.extension())? {
                Format::Table => table::preview(&mut text, options),
                Format::Sdf | Format::Gspan => Ok(None),
            },
        }
    };
    look().map_err(|cause| input.error(&cause))
}
