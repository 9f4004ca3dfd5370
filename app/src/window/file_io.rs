//! Reading a query file, writing a file safely, and the names of files.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use gblender_engine::Kind;
use gblender_engine::internal::depict::is_plain_graph;
use gblender_engine::internal::formats::{read_lines, read_queries};
use gblender_engine::internal::search::Query;

use super::phrases::counted;
use super::task::TaskError;

/// Whether `query` can be asked of a collection of this kind.
pub fn suits(query: &Query, kind: Kind) -> bool {
    matches!(query, Query::Drawing(drawing) if is_plain_graph(drawing)) == (kind == Kind::Graphs)
}

/// The first query of a file, and a sentence on each thing that was left out.
pub fn read_query(path: &Path) -> Result<(Query, Vec<String>), TaskError> {
    const EMPTY: &str = "the file holds no query";
    let mut remarks = Vec::new();
    let (query, count) = if has_extension(path, "smarts") {
        let lines = read_lines(path)?;
        (Query::Smarts(lines.first().ok_or(EMPTY)?.1.clone()), lines.len())
    } else {
        let queries = read_queries(path)?;
        let count = queries.len();
        let first = queries.into_iter().next().ok_or(EMPTY)?;
        if !first.unsupported.is_empty() {
            remarks.push(format!("Check the query: {}.", first.unsupported.join("; ")));
        }
        (Query::Drawing(first.query?), count)
    };
    if count > 1 {
        remarks.push(format!(
            "This is the first of the file's {}.",
            counted(count as u64, "structure")
        ));
    }
    Ok((query, remarks))
}

/// Writes beside `path` and then renames, so that a failure or Cancel leaves what was there.
pub fn write_atomically(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> Result<(), TaskError>,
) -> Result<(), TaskError> {
    // Created like any other file, since a temporary one could be read by its owner alone.
    let draft = tempfile::Builder::new()
        .prefix(".gblender")
        .make_in(folder_of(path)?, |path| File::create_new(path))?;
    let mut out = BufWriter::new(draft.as_file());
    write(&mut out)?;
    out.into_inner().map_err(|error| error.into_error())?.sync_all()?;
    draft.persist(path).map_err(|error| error.error)?;
    Ok(())
}

/// The folder in which something is to be made at `path`.
pub fn folder_of(path: &Path) -> Result<PathBuf, TaskError> {
    let folder = std::path::absolute(path)?.parent().map(Path::to_owned);
    Ok(folder.filter(|folder| folder.is_dir()).ok_or("its folder does not exist")?)
}

pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case(extension))
}

pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).display().to_string()
}
