//! Everything that needs a path from the user, and the reading and writing of single files.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use gblender_engine::internal::Wrapper;
use gblender_engine::internal::analysis::Rows;
use gblender_engine::internal::depict::{Highlight, Picture, is_plain_graph};
use gblender_engine::internal::formats::{
    Synthetic, read_lines, read_queries, write_gspan, write_molfile,
};
use gblender_engine::internal::search::Query;
use gblender_engine::internal::store::Collection;
use gblender_engine::{ExportFormat, Kind, OpenOptions, Source};

use super::dialogs::{Dialog, PathPrompt};
use super::jobs::{Columns, Outcome, file_name, has_extension};
use super::notice::Notice;
use super::phrases::counted;
use super::shell::Window;
use super::task::Failure;

pub enum Errand {
    Open,
    OpenFolder,
    SaveDatabase,
    AddRecords,
    OpenQuery,
    MakeSynthetic(Synthetic),
    Export(ExportFormat, Arc<Rows>),
    SaveText { title: &'static str, file_name: String, text: String },
}

/// The kind of path that an errand needs.
#[derive(Clone, PartialEq)]
pub enum Need {
    File,
    Files,
    Folder,
    /// A place to write to, with a name to suggest.
    NewFile(String),
}

impl Errand {
    pub fn save_query(query: &Query, kind: Kind) -> Self {
        let (extension, text) = match query {
            Query::Drawing(drawing) if kind == Kind::Graphs => ("txt", write_gspan(drawing, 1)),
            Query::Drawing(drawing) => ("mol", write_molfile(drawing, "query")),
            Query::Smarts(text) => ("smarts", format!("{text}\n")),
            _ => ("txt", String::new()),
        };
        Self::SaveText { title: "Save the query", file_name: format!("query.{extension}"), text }
    }

    pub fn save_picture(picture: &Picture, title: &str, highlight: Option<&Highlight>) -> Self {
        let stem: String =
            title.chars().take(60).map(|it| if it.is_alphanumeric() { it } else { '-' }).collect();
        Self::SaveText {
            title: "Save the picture",
            file_name: format!("{stem}.svg"),
            text: picture.to_svg(title, highlight),
        }
    }

    /// The title of the dialog, and the path that it asks for.
    pub fn request(&self) -> (&'static str, Need) {
        let new = |name: &str| Need::NewFile(name.to_owned());
        match self {
            Self::Open => ("Open a collection", Need::Files),
            Self::OpenFolder => ("Open a database or folder", Need::Folder),
            Self::SaveDatabase => ("Save as database", new("collection.gblender")),
            Self::AddRecords => ("Add records", Need::Files),
            Self::MakeSynthetic(_) => ("Save the graphs", new("synthetic.txt")),
            Self::OpenQuery => ("Open a query", Need::File),
            Self::Export(format, _) => {
                let title = match format {
                    ExportFormat::Sdf => "Export as SDF",
                    ExportFormat::Csv => "Export as CSV",
                    ExportFormat::Smiles => "Export as SMILES",
                    _ => "Export",
                };
                (title, new(&format!("hits.{}", format.extension())))
            }
            Self::SaveText { title, file_name, .. } => (title, new(file_name)),
        }
    }
}

impl Window {
    pub(super) fn ask_path(&mut self, errand: Errand) {
        if self.settings.type_paths {
            self.ask_typed_path(errand);
        } else {
            self.dialog = Some(Dialog::Path(PathPrompt::through_system(&self.ctx, errand)));
        }
    }

    pub(super) fn ask_typed_path(&mut self, errand: Errand) {
        self.dialog = Some(Dialog::Path(PathPrompt::typed(errand)));
    }

    pub(super) fn run_errand(&mut self, errand: Errand, paths: Vec<PathBuf>) {
        let Some(path) = paths.first().cloned() else { return };
        match errand {
            Errand::Open | Errand::OpenFolder => self.open_paths(paths),
            Errand::SaveDatabase => self.save_database(path),
            Errand::AddRecords => {
                if let Some(database) = self.database().map(Path::to_owned) {
                    self.add_records(database, paths, OpenOptions::default(), Columns::Ask);
                }
            }
            Errand::OpenQuery => self.open_query(path),
            Errand::MakeSynthetic(settings) => self.make_synthetic(settings, path),
            Errand::Export(format, rows) => self.export(format, rows, path),
            Errand::SaveText { text, .. } => {
                self.start_job(format!("Saving {}", file_name(&path)), move |_| {
                    write_whole(&path, |out| Ok(out.write_all(text.as_bytes())?))?;
                    Ok(Outcome::Done(Notice::done(format!("Saved {}", path.display()))))
                })
            }
        }
    }

    fn make_synthetic(&mut self, settings: Synthetic, path: PathBuf) {
        self.start_job(format!("Making {}", file_name(&path)), move |progress| {
            write_whole(&path, |out| Ok(settings.write(out, progress)?))?;
            let (source, options) = (Source::Files(vec![path]), OpenOptions::default());
            Ok(Outcome::Opened(Collection::open(&source, &options, progress)?, options))
        });
    }

    fn export(&mut self, format: ExportFormat, rows: Arc<Rows>, path: PathBuf) {
        let Some(collection) = self.open.as_ref().map(|open| open.collection.clone()) else {
            return;
        };
        self.start_job(format!("Exporting to {}", file_name(&path)), move |progress| {
            let collection = gblender_engine::Collection::wrap(collection);
            let records = rows.decided().iter().map(|record| record.number());
            write_whole(&path, |out| {
                Ok(collection.export(records, format, out, progress).map(drop)?)
            })?;
            let text =
                format!("Exported {} to {}", counted(rows.hits.len(), "record"), path.display());
            Ok(Outcome::Done(match (rows.records.len() - rows.decided().len()) as u64 {
                0 => Notice::done(text),
                undecided => Notice::warning(format!(
                    "{text}, without {}",
                    counted(undecided, "undecided record")
                )),
            }))
        });
    }

    pub(super) fn open_query(&mut self, path: PathBuf) {
        let kind = self.kind();
        self.start_job(format!("Opening {}", file_name(&path)), move |_| {
            let (query, remarks) = read_query(&path)?;
            match kind {
                _ if suits(&query, kind) => {}
                Kind::Molecules => {
                    return Err("it is a plain graph, and the collection holds molecules".into());
                }
                Kind::Graphs => {
                    return Err("it is a molecule, and the collection holds plain graphs".into());
                }
            }
            Ok(Outcome::Query(
                query,
                (!remarks.is_empty()).then(|| Notice::warning(remarks.join(" "))),
            ))
        });
    }

    /// Takes the command line's query, which is a path or the query itself.
    pub(super) fn open_first_query(&mut self, text: &str) {
        if Path::new(text).is_file() {
            self.open_query(text.into());
        } else {
            self.editor.paste(text);
            self.run_wanted = true;
        }
    }
}

/// Whether `query` can be asked of a collection of this kind.
pub fn suits(query: &Query, kind: Kind) -> bool {
    matches!(query, Query::Drawing(drawing) if is_plain_graph(drawing)) == (kind == Kind::Graphs)
}

/// The first query of a file, and a sentence on each thing that was left out.
fn read_query(path: &Path) -> Result<(Query, Vec<String>), Failure> {
    const EMPTY: &str = "the file holds no query";
    let mut remarks = Vec::new();
    let (query, count) = if has_extension(path, "smarts") {
        let lines = read_lines(path)?;
        (Query::Smarts(lines.first().ok_or(EMPTY)?.clone()), lines.len())
    } else {
        let queries = read_queries(path)?;
        let count = queries.len();
        let first = queries.into_iter().next().ok_or(EMPTY)?;
        if !first.unsupported.is_empty() {
            remarks.push(format!(
                "The search ignores these features of the query: {}.",
                first.unsupported.join("; ")
            ));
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
fn write_whole(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let path = std::path::absolute(path)?;
    let folder =
        path.parent().filter(|folder| folder.is_dir()).ok_or("its folder does not exist")?;
    // Created like any other file, since a temporary one could be read by its owner alone.
    let draft = tempfile::Builder::new()
        .prefix(".gblender")
        .make_in(folder, |path| File::create_new(path))?;
    let mut out = BufWriter::new(draft.as_file());
    write(&mut out)?;
    out.into_inner().map_err(|error| error.into_error())?.sync_all()?;
    draft.persist(&path).map_err(|error| error.error)?;
    Ok(())
}
