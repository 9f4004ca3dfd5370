//! The way of a file through the state: from a dialog to a job, and from the job to its result.

use std::path::{Path, PathBuf};

use egui::Context;
use gblender_engine::internal::search::Query;
use gblender_engine::{Collection, OpenOptions, Source};

use super::State;
use crate::window::dialogs::{Confirmed, Destination, Dialog, PathPrompt};
use crate::window::editor::EditorMessage;
use crate::window::file_action::FileAction;
use crate::window::file_io::{has_extension, suits};
use crate::window::jobs::{ColumnPrompt, Job, JobOutput};
use crate::window::notice::Notice;
use crate::window::open_collection::OpenCollection;
use crate::window::task::TaskError;

pub fn ask_path(state: &mut State, ctx: &Context, action: FileAction) {
    state.dialog = Some(Dialog::Path(if state.settings.type_paths {
        PathPrompt::typed(action)
    } else {
        PathPrompt::through_system(ctx, action)
    }));
}

/// Does what the user has agreed to in a dialog.
pub fn confirm(state: &mut State, ctx: &Context, confirmed: Confirmed) {
    match confirmed {
        Confirmed::Paths(action, paths) => run_action(state, ctx, action, paths),
        Confirmed::Import { paths, options, destination: Destination::NewCollection } => {
            open_source(state, ctx, Source::Files(paths), options, ColumnPrompt::Never)
        }
        Confirmed::Import { paths, options, destination: Destination::Database(folder) } => {
            start(state, Job::add_records(ctx, folder, paths, options, ColumnPrompt::Never))
        }
        Confirmed::Synthetic(settings) => ask_path(state, ctx, FileAction::MakeSynthetic(settings)),
        Confirmed::Molecules(settings) => ask_path(state, ctx, FileAction::MakeMolecules(settings)),
        Confirmed::Remove(records) => {
            if let Some(folder) = state.database() {
                start(state, Job::remove_records(ctx, folder.to_owned(), records));
            }
        }
    }
}

fn run_action(state: &mut State, ctx: &Context, action: FileAction, paths: Vec<PathBuf>) {
    let Some(path) = paths.first().cloned() else { return };
    let job = match action {
        FileAction::Open | FileAction::OpenFolder => return open_paths(state, ctx, paths),
        FileAction::SaveDatabase => state.open().zip(state.source()).map(|(open, source)| {
            Job::save_database(ctx, source.clone(), open.options.clone(), path)
        }),
        FileAction::AddRecords => state.database().map(|folder| {
            let (options, prompt) = (OpenOptions::default(), ColumnPrompt::UnlessRemembered);
            Job::add_records(ctx, folder.to_owned(), paths, options, prompt)
        }),
        FileAction::OpenQuery => Some(Job::open_query(ctx, path, state.kind())),
        FileAction::MakeSynthetic(settings) => Some(Job::make_synthetic(ctx, settings, path)),
        FileAction::MakeMolecules(settings) => Some(Job::make_molecules(ctx, settings, path)),
        FileAction::Export(export) => {
            state.open().map(|open| Job::export(ctx, open.collection.clone(), export, path))
        }
        FileAction::SaveText { text, .. } => Some(Job::save_text(ctx, text, path)),
    };
    if let Some(job) = job {
        start(state, job);
    }
}

fn start(state: &mut State, job: Job) {
    state.notice = None;
    state.jobs.push(job);
}

/// One molfile or SMARTS file is a query. Anything else is a collection.
pub fn open_dropped(state: &mut State, ctx: &Context, paths: Vec<PathBuf>) {
    match paths.as_slice() {
        [path] if has_extension(path, "mol") || has_extension(path, "smarts") => {
            start(state, Job::open_query(ctx, path.clone(), state.kind()))
        }
        _ => open_paths(state, ctx, paths),
    }
}

fn open_paths(state: &mut State, ctx: &Context, paths: Vec<PathBuf>) {
    state.notice = None;
    match Source::from_arguments(&paths) {
        Ok(source) => {
            open_source(state, ctx, source, OpenOptions::default(), ColumnPrompt::UnlessRemembered)
        }
        Err(error) => state.notice = Some(Notice::error("Opening", &error)),
    }
}

/// Opens the source of the open collection again, with a change to its options.
pub fn reopen(
    state: &mut State,
    ctx: &Context,
    prompt: ColumnPrompt,
    change: impl FnOnce(&mut OpenOptions),
) {
    let Some((open, source)) = state.open().zip(state.source().cloned()) else { return };
    let mut options = open.options.clone();
    change(&mut options);
    open_source(state, ctx, source, options, prompt);
}

pub fn open_source(
    state: &mut State,
    ctx: &Context,
    source: Source,
    mut options: OpenOptions,
    mut prompt: ColumnPrompt,
) {
    let is_named = options.read.smiles_column.is_some() || options.read.name_column.is_some();
    if !is_named
        && matches!(prompt, ColumnPrompt::UnlessRemembered | ColumnPrompt::IfUnclear)
        && let Some(remembered) = state.settings.columns_of(&source)
    {
        (options.read, prompt) = (remembered, ColumnPrompt::IfUnclear);
    }
    state.jobs.retain(|job| !job.only_opens());
    state.jobs.push(Job::open(ctx, source, options, prompt));
}

pub fn finish_job(
    state: &mut State,
    ctx: &Context,
    place: usize,
    result: Result<JobOutput, TaskError>,
) {
    let job = state.jobs.remove(place);
    match result {
        Ok(JobOutput::Opened(collection, options, notice)) => {
            set_collection(state, ctx, collection, options);
            state.notice = notice.or(state.notice.take());
        }
        Ok(JobOutput::Changed(source, collection, notice)) => {
            // The user may have moved on to another collection meanwhile.
            if state.source() == Some(&source) {
                set_collection(state, ctx, collection, OpenOptions::default());
                state.run_pending = true;
            }
            state.notice = Some(notice);
        }
        Ok(JobOutput::NeedsColumns(import)) => state.dialog = Some(Dialog::Import(import)),
        Ok(JobOutput::Query(query, notice)) => {
            state.editor.update(EditorMessage::SetQuery(query));
            // What was said of the collection stays when the first query is opened after it.
            state.notice = notice.or(state.notice.take());
        }
        Ok(JobOutput::Done(notice)) => state.notice = Some(notice),
        Err(_) if job.progress().is_cancelled() => {}
        Err(error) => state.notice = Some(Notice::error(job.title(), &error)),
    }
}

/// Makes `collection` the one that is searched.
fn set_collection(state: &mut State, ctx: &Context, collection: Collection, options: OpenOptions) {
    if let Some(source) = collection.source() {
        state.settings.remember(source, &options.read);
    }
    state.settings.search.scope = None;
    state.editor.set_collection(ctx, &collection);
    state.explain.reset();
    state.collection_changed.fire();
    let (search, aligned) = (state.search_options(), state.settings.display.aligned);
    match state.open.replace(OpenCollection::new(ctx, collection, options, search, aligned)) {
        Some(earlier) => earlier.close(),
        None => load_first_query(state, ctx),
    }
}

/// Takes the command line's query, which is a path or the query itself, or else that of last time.
fn load_first_query(state: &mut State, ctx: &Context) {
    let (last, kind) = (&state.settings.query, state.kind());
    match state.first_query.take() {
        Some(path) if Path::new(&path).is_file() => {
            start(state, Job::open_query(ctx, path.into(), kind))
        }
        Some(text) => {
            state.editor.update(EditorMessage::Paste(text));
            state.run_pending = true;
        }
        None if *state.editor.query() == Query::default() && suits(last, kind) => {
            state.editor.update(EditorMessage::SetQuery(last.clone()))
        }
        None => {}
    }
}
