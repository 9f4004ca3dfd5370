//! Reading and writing collections and files. Each is a job: a task with a progress bar and Cancel.

use std::fs::File;
use std::path::PathBuf;

use egui::Context;
use gblender_engine::internal::formats::{Input, Preview, Synthetic, preview};
use gblender_engine::internal::search::Query;
use gblender_engine::{
    Change, Collection, Database, Kind, OpenOptions, Progress, Source, write_random_molecules,
};

use super::dialogs::{Destination, Import};
use super::file_io::{file_name, folder_of, read_query, suits, write_atomically};
use super::notice::Notice;
use super::phrases::counted;
use super::random_molecules::RandomMolecules;
use super::reading::{change_notice, opening_notice};
use super::results::Export;
use super::task::{Task, TaskError};

pub struct Job {
    title: String,
    only_opens: bool,
    task: Task<JobOutput>,
}

/// What a job leaves for the window to do.
pub enum JobOutput {
    Opened(Collection, OpenOptions, Option<Notice>),
    /// The collection from this source was written, and is now this one.
    Changed(Source, Collection, Notice),
    /// The user must look at a table's columns first.
    NeedsColumns(Box<Import>),
    Query(Query, Option<Notice>),
    Done(Notice),
}

/// When the import preview appears for a table.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum ColumnPrompt {
    /// The user wants to change the columns.
    Always,
    /// Unless columns were chosen for it before.
    UnlessRemembered,
    /// Only if no column is plainly the structure.
    IfUnclear,
    /// They have been chosen.
    Never,
}

impl Job {
    pub fn open(
        ctx: &Context,
        source: Source,
        mut options: OpenOptions,
        prompt: ColumnPrompt,
    ) -> Self {
        let job = Self::spawn(ctx, format!("Opening {}", source.title()), move |progress| {
            if let Source::Files(paths) = &source
                && let Some(table) = table_to_confirm(paths, &mut options, prompt)?
            {
                let import = Import::new(paths.clone(), options, table, Destination::NewCollection);
                return Ok(JobOutput::NeedsColumns(Box::new(import)));
            }
            if prompt == ColumnPrompt::Always {
                let text = "Only a table has columns to choose.";
                return Ok(JobOutput::Done(Notice::done(text.to_owned())));
            }
            let collection = Collection::open_with(&source, &options, progress)?;
            // The import preview has just shown the columns.
            let notice = opening_notice(&collection, prompt != ColumnPrompt::Never)?;
            Ok(JobOutput::Opened(collection, options, notice))
        });
        Self { only_opens: true, ..job }
    }

    pub fn make_synthetic(ctx: &Context, settings: Synthetic, path: PathBuf) -> Self {
        Self::spawn(ctx, format!("Making {}", file_name(&path)), move |progress| {
            write_atomically(&path, |out| Ok(settings.write(out, progress)?))?;
            let (source, options) = (Source::Files(vec![path]), OpenOptions::default());
            Ok(JobOutput::Opened(
                Collection::open_with(&source, &options, progress)?,
                options,
                None,
            ))
        })
    }

    pub fn make_molecules(ctx: &Context, settings: RandomMolecules, folder: PathBuf) -> Self {
        Self::spawn(ctx, format!("Making {}", file_name(&folder)), move |progress| {
            let scratch =
                tempfile::Builder::new().prefix(".gblender").tempdir_in(folder_of(&folder)?)?;
            let smiles = scratch.path().join("random.smi");
            write_random_molecules(
                settings.count(),
                settings.seed,
                File::create(&smiles)?,
                progress,
            )?;
            let options = OpenOptions::default();
            Database::at(&folder).create(&Source::Files(vec![smiles]), &options, progress)?;
            let collection = Collection::open_with(&Source::Database(folder), &options, progress)?;
            Ok(JobOutput::Opened(collection, options, None))
        })
    }

    pub fn save_database(
        ctx: &Context,
        source: Source,
        options: OpenOptions,
        folder: PathBuf,
    ) -> Self {
        Self::spawn(ctx, format!("Saving {}", file_name(&folder)), move |progress| {
            let collection = Database::at(&folder).create(&source, &options, progress)?;
            let records = counted(collection.records(), "record");
            let notice = Notice::done(format!("Saved {records} in {}", folder.display()));
            Ok(JobOutput::Changed(source, collection, notice))
        })
    }

    pub fn add_records(
        ctx: &Context,
        folder: PathBuf,
        paths: Vec<PathBuf>,
        mut options: OpenOptions,
        prompt: ColumnPrompt,
    ) -> Self {
        Self::spawn(ctx, format!("Adding to {}", file_name(&folder)), move |progress| {
            if let Some(table) = table_to_confirm(&paths, &mut options, prompt)? {
                let import = Import::new(paths, options, table, Destination::Database(folder));
                return Ok(JobOutput::NeedsColumns(Box::new(import)));
            }
            let source = Source::from_arguments(&paths)?;
            Ok(changed("Added", Database::at(&folder).add(&source, &options, progress)?, folder))
        })
    }

    pub fn remove_records(ctx: &Context, folder: PathBuf, records: Vec<u32>) -> Self {
        Self::spawn(ctx, format!("Removing from {}", file_name(&folder)), move |progress| {
            Ok(changed("Removed", Database::at(&folder).remove(&records, progress)?, folder))
        })
    }

    pub fn export(ctx: &Context, collection: Collection, export: Export, path: PathBuf) -> Self {
        Self::spawn(ctx, format!("Exporting to {}", file_name(&path)), move |progress| {
            let (list, mut changes) = (&export.list, Vec::new());
            write_atomically(&path, |out| {
                changes = export.write(&collection, out, progress)?.notices;
                Ok(())
            })?;
            let mut text =
                format!("Exported {} to {}", counted(list.count(), "record"), path.display());
            let left_out = list.undecided().len() as u64;
            if left_out > 0 {
                text += &format!(", without {}", counted(left_out, "undecided record"));
            }
            if list.is_partial() {
                changes.push("the search had not ended, so there may be more hits".to_owned());
            }
            changes.iter().for_each(|change| text += &format!("; {change}"));
            let is_whole = left_out == 0 && changes.is_empty();
            Ok(JobOutput::Done(if is_whole { Notice::done(text) } else { Notice::warning(text) }))
        })
    }

    pub fn save_text(ctx: &Context, text: String, path: PathBuf) -> Self {
        Self::spawn(ctx, format!("Saving {}", file_name(&path)), move |_| {
            write_atomically(&path, |out| Ok(out.write_all(text.as_bytes())?))?;
            Ok(JobOutput::Done(Notice::done(format!("Saved {}", path.display()))))
        })
    }

    /// Reads a query for a collection of this kind.
    pub fn open_query(ctx: &Context, path: PathBuf, kind: Kind) -> Self {
        Self::spawn(ctx, format!("Opening {}", file_name(&path)), move |_| {
            let (query, remarks) = read_query(&path)?;
            if !suits(&query, kind) {
                return Err(TaskError::from(match kind {
                    Kind::Molecules => "it is a plain graph, and the collection holds molecules",
                    Kind::Graphs => "it is a molecule, and the collection holds plain graphs",
                }));
            }
            let notice = (!remarks.is_empty()).then(|| Notice::warning(remarks.join(" ")));
            Ok(JobOutput::Query(query, notice))
        })
    }

    fn spawn(
        ctx: &Context,
        title: String,
        work: impl FnOnce(&Progress) -> Result<JobOutput, TaskError> + Send + 'static,
    ) -> Self {
        // For its progress bar.
        ctx.request_repaint();
        Self { title, only_opens: false, task: Task::spawn(ctx, work) }
    }

    /// Such as "Opening drugs.csv".
    pub fn title(&self) -> &str {
        &self.title
    }

    /// Whether it only opens a collection, so that the choice of another makes it pointless.
    pub fn only_opens(&self) -> bool {
        self.only_opens
    }

    pub fn progress(&self) -> &Progress {
        self.task.progress()
    }

    pub fn poll(&self) -> Option<Result<JobOutput, TaskError>> {
        self.task.poll()
    }
}

/// The preview of the first file, if it is a table whose columns the user should see.
fn table_to_confirm(
    paths: &[PathBuf],
    options: &mut OpenOptions,
    prompt: ColumnPrompt,
) -> Result<Option<Preview>, TaskError> {
    let Some(path) = paths.first().filter(|_| prompt != ColumnPrompt::Never) else {
        return Ok(None);
    };
    let input = Input::Path(path.clone());
    if let Ok(table) = preview(&input, &options.read) {
        let is_unclear = |table: &Preview| table.smiles_column.is_none();
        return Ok(table.filter(|table| prompt != ColumnPrompt::IfUnclear || is_unclear(table)));
    }
    // The file may no longer have the columns that were chosen for it.
    options.read = Default::default();
    Ok(preview(&input, &options.read)?)
}

fn changed(verb: &str, change: Change, folder: PathBuf) -> JobOutput {
    let notice = change_notice(verb, &change);
    JobOutput::Changed(Source::Database(folder), change.collection, notice)
}
