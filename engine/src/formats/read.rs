//! Hands a file to the reader of its format, for its records or for a preview.

use std::io;

use super::detect::text_format;
use super::input::Content;
use super::loader::{Loader, Sink};
use super::table::{self, Preview};
use super::tudataset::Dataset;
use super::{Input, ReadError, ReadOptions, Schema};
use crate::support::Progress;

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
        Content::Text(mut text) => match text_format(&mut text, &input.extension())? {
            Some(format) => format.load(text, options, loader),
            None => table::load(text, &input.extension(), options, loader),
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
            Content::Text(mut text) => match text_format(&mut text, &input.extension())? {
                None => table::preview(&mut text, &input.extension(), options),
                Some(_) => Ok(None),
            },
        }
    };
    look().map_err(|cause| input.error(&cause))
}
