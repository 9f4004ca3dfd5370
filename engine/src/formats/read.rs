//! Hands each data file of an input to the reader of its format, for its records or for a preview.

use std::io;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use super::container::{Content, for_each_file};
use super::detect::text_format;
use super::input::FileName;
use super::loader::{Loader, Sink};
use super::repeats::{Repeats, digest};
use super::table::{self, Preview};
use super::tudataset::{Datasets, folder_of};
use super::{Entry, Input, ReadError, ReadOptions, Schema};
use crate::support::Progress;

/// Reads every record of `input` into `sink`, in order and in batches. A record that cannot be
/// read arrives as its problem, and only a fault of a whole file is an error.
pub fn read(
    input: &Input,
    options: &ReadOptions,
    schema: &mut Schema,
    progress: &Progress,
    sink: Sink<'_>,
) -> Result<(), ReadError> {
    let (is_member, file_digest) = (AtomicBool::new(false), AtomicU64::new(0));
    let mut sink = |entries: Vec<Entry>| {
        if is_member.load(Relaxed) {
            file_digest.fetch_add(digest(&entries), Relaxed);
        }
        sink(entries)
    };
    let mut loader = Loader::new(input.name(), schema, progress, &mut sink);
    if let Some(folder) = folder_of(input).map_err(|cause| input.error(&cause))? {
        let datasets = Datasets::in_folder(input, folder, progress)?;
        return datasets.load(&mut loader).map_err(|cause| input.error(&cause));
    }
    let (mut datasets, mut repeats) = (Datasets::default(), Repeats::default());
    let passed_over = for_each_file(input, progress, &mut |name, content| {
        if let Some(content) = datasets.keep_if_part(name, content)? {
            is_member.store(name.is_member(), Relaxed);
            load(name, content, options, &mut loader)?;
            match file_digest.swap(0, Relaxed) {
                0 => {}
                digest => repeats.add(name, digest),
            }
        }
        Ok(ControlFlow::Continue(()))
    })?;
    loader.file = input.name();
    passed_over.into_iter().chain(repeats.warning()).for_each(|warning| loader.warn(warning));
    datasets.load(&mut loader).map_err(|cause| input.error(&cause))
}

fn load(
    name: &FileName,
    content: Content,
    options: &ReadOptions,
    loader: &mut Loader,
) -> io::Result<()> {
    loader.file.clone_from(&name.path);
    match content {
        Content::Workbook(bytes) => table::load_workbook(bytes, options, loader),
        Content::Text(mut text) => {
            let format = text_format(&mut text, name, options)?;
            if name.is_member() && text.peek()?.is_none() {
                loader.warn("the file is empty");
                return Ok(());
            }
            match format {
                Some(format) => format.load(text, options, loader),
                None => table::load(text, &name.extension(), options, loader),
            }
        }
    }
}

/// The first rows of a table and the columns that [`read`] would choose. `None` if there is
/// nothing to choose: for other formats, and for a plain list of SMILES and names. Of an archive,
/// it shows the first data file.
pub fn preview(input: &Input, options: &ReadOptions) -> Result<Option<Preview>, ReadError> {
    if folder_of(input).map_err(|cause| input.error(&cause))?.is_some() {
        return Ok(None);
    }
    let mut table = None;
    for_each_file(input, &Progress::default(), &mut |name, content| {
        table = match Datasets::default().keep_if_part(name, content)? {
            None => None,
            Some(Content::Workbook(bytes)) => Some(table::preview_workbook(bytes, options)?),
            Some(Content::Text(mut text)) => match text_format(&mut text, name, options)? {
                None => table::preview(&mut text, &name.extension(), options)?,
                Some(_) => None,
            },
        };
        Ok(ControlFlow::Break(()))
    })?;
    Ok(table)
}
