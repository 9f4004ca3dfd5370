//! Opening and changing collections. Each is a job: a task with a progress bar and Cancel.

use std::path::{Path, PathBuf};

use gblender_engine::internal::formats::{Input, Preview, preview};
use gblender_engine::internal::graph::RecordId;
use gblender_engine::internal::search::Query;
use gblender_engine::internal::store::{self, Collection, Updated};
use gblender_engine::{OpenOptions, Progress, Source};

use super::dialogs::{Dialog, Import};
use super::notice::Notice;
use super::phrases::counted;
use super::shell::Window;
use super::task::{Failure, Task};

pub struct Job {
    /// Such as "Opening drugs.csv".
    pub title: String,
    /// Whether it only opens a collection, so that the choice of another makes it pointless.
    opens: bool,
    task: Task<Outcome>,
}

impl Job {
    pub fn progress(&self) -> &Progress {
        self.task.progress()
    }
}

/// What a job leaves for the window to do.
pub enum Outcome {
    Opened(Collection, OpenOptions),
    /// The collection from this source was written, and is now this one.
    Changed(Source, Collection, Notice),
    /// The user must look at a table's columns first.
    Columns(Import),
    Query(Query, Option<Notice>),
    Done(Notice),
}

/// When the import preview appears for a table.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Columns {
    /// Unless columns were chosen for it before.
    Ask,
    /// Only if no column is plainly the structure.
    AskIfUnclear,
    /// Always, since the user wants to change them.
    Change,
    /// They have just been chosen.
    Chosen,
}

/// What becomes of files once their columns are known.
#[derive(Debug, Clone, PartialEq)]
pub enum Destination {
    NewCollection,
    Database(PathBuf),
}

impl Window {
    pub(super) fn start_job(
        &mut self,
        title: String,
        work: impl FnOnce(&Progress) -> Result<Outcome, Failure> + Send + 'static,
    ) {
        self.notice = None;
        self.jobs.push(Job { title, opens: false, task: Task::spawn(&self.ctx, work) });
        self.ctx.request_repaint();
    }

    pub(super) fn open_source(
        &mut self,
        source: Source,
        mut options: OpenOptions,
        mut columns: Columns,
    ) {
        let is_named = options.read.smiles_column.is_some() || options.read.name_column.is_some();
        let remembered = self.settings.columns_of(&source);
        if let Some(read) = remembered
            .filter(|_| !is_named && matches!(columns, Columns::Ask | Columns::AskIfUnclear))
        {
            (options.read, columns) = (read, Columns::AskIfUnclear);
        }
        self.jobs.retain(|job| !job.opens);
        let title = format!("Opening {}", source.title());
        let task = Task::spawn(&self.ctx, move |progress| {
            if let Source::Files(paths) = &source
                && let Some(table) = table_to_confirm(paths, &mut options, columns)?
            {
                return Ok(Outcome::Columns(Import::new(
                    paths.clone(),
                    options,
                    table,
                    Destination::NewCollection,
                )));
            }
            if columns == Columns::Change {
                return Ok(Outcome::Done(Notice::done(
                    "Only a table has columns to choose.".to_owned(),
                )));
            }
            Ok(Outcome::Opened(Collection::open(&source, &options, progress)?, options))
        });
        self.jobs.push(Job { title, opens: true, task });
        self.ctx.request_repaint();
    }

    pub(super) fn open_paths(&mut self, paths: Vec<PathBuf>) {
        self.notice = None;
        match Source::from_arguments(&paths) {
            Ok(source) => self.open_source(source, OpenOptions::default(), Columns::Ask),
            Err(error) => self.notice = Some(Notice::error("Opening", &error)),
        }
    }

    /// One molfile or SMARTS file is a query. Anything else is a collection.
    pub(super) fn open_dropped(&mut self, paths: Vec<PathBuf>) {
        match paths.as_slice() {
            [path] if has_extension(path, "mol") || has_extension(path, "smarts") => {
                self.open_query(path.clone())
            }
            _ => self.open_paths(paths),
        }
    }

    pub(super) fn save_database(&mut self, folder: PathBuf) {
        let Some(source) = self.source().cloned() else { return };
        let options = self.options.clone();
        self.start_job(format!("Saving {}", file_name(&folder)), move |progress| {
            let collection = store::create(&source, &folder, &options, progress)?;
            let records = counted(collection.live().len(), "record");
            Ok(Outcome::Changed(
                source,
                collection,
                Notice::done(format!("Saved {records} in {}", folder.display())),
            ))
        });
    }

    pub(super) fn add_records(
        &mut self,
        database: PathBuf,
        paths: Vec<PathBuf>,
        mut options: OpenOptions,
        columns: Columns,
    ) {
        self.start_job(format!("Adding to {}", file_name(&database)), move |progress| {
            if let Some(table) = table_to_confirm(&paths, &mut options, columns)? {
                return Ok(Outcome::Columns(Import::new(
                    paths,
                    options,
                    table,
                    Destination::Database(database),
                )));
            }
            Ok(changed(
                "Added",
                store::add(&database, &Source::from_arguments(&paths)?, &options, progress)?,
                database,
            ))
        });
    }

    pub(super) fn remove_records(&mut self, records: Vec<RecordId>) {
        let Some(database) = self.database().map(Path::to_owned) else { return };
        self.start_job(format!("Removing from {}", file_name(&database)), move |progress| {
            Ok(changed("Removed", store::remove(&database, &records, progress)?, database))
        });
    }

    pub(super) fn finish_jobs(&mut self) {
        for job in std::mem::take(&mut self.jobs) {
            match job.task.poll() {
                None => self.jobs.push(job),
                Some(Ok(outcome)) => self.take_outcome(outcome),
                Some(Err(_)) if job.progress().is_cancelled() => {}
                Some(Err(failure)) => self.notice = Some(Notice::error(&job.title, &failure)),
            }
        }
        // If the first collection failed or was cancelled, a sample beats an empty window.
        let is_stranded = self.open.is_none() && self.jobs.is_empty() && self.dialog.is_none();
        if is_stranded && !std::mem::replace(&mut self.fell_back, true) {
            self.open_source(Source::default(), OpenOptions::default(), Columns::Chosen);
        }
    }

    fn take_outcome(&mut self, outcome: Outcome) {
        match outcome {
            Outcome::Opened(collection, options) => self.take_collection(collection, options),
            Outcome::Changed(source, collection, notice) => {
                // The user may have moved on to another collection meanwhile.
                if self.source() == Some(&source) {
                    self.take_collection(collection, OpenOptions::default());
                    self.run_wanted = true;
                }
                self.notice = Some(notice);
            }
            Outcome::Columns(import) => self.dialog = Some(Dialog::Import(Box::new(import))),
            Outcome::Query(query, notice) => {
                self.editor.set_query(query);
                self.notice = notice;
            }
            Outcome::Done(notice) => self.notice = Some(notice),
        }
    }

    fn take_collection(&mut self, collection: Collection, options: OpenOptions) {
        if let Some(source) = collection.source() {
            self.settings.remember(source, &options.read);
        }
        self.options = options;
        self.adopt(collection);
    }
}

/// The preview of the first file, if it is a table whose columns the user should see.
fn table_to_confirm(
    paths: &[PathBuf],
    options: &mut OpenOptions,
    columns: Columns,
) -> Result<Option<Preview>, Failure> {
    let Some(path) = paths.first().filter(|_| columns != Columns::Chosen) else { return Ok(None) };
    let input = Input::Path(path.clone());
    if let Ok(table) = preview(&input, &options.read) {
        return Ok(
            table.filter(|table| columns != Columns::AskIfUnclear || table.smiles_column.is_none())
        );
    }
    // The file may no longer have the columns that were chosen for it.
    options.read = Default::default();
    Ok(preview(&input, &options.read)?)
}

fn changed(verb: &str, updated: Updated, database: PathBuf) -> Outcome {
    let text = format!("{verb} {}", counted(updated.records, "record"));
    let notice = match updated.problems.len() as u64 {
        0 => Notice::done(text),
        problems => Notice::warning(format!(
            "{text}, with {}. See File > Skipped records.",
            counted(problems, "problem")
        )),
    };
    Outcome::Changed(Source::Database(database), updated.collection, notice)
}

pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case(extension))
}

pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).display().to_string()
}
