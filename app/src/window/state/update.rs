//! What each message does to the state.

use egui::Context;
use gblender_engine::internal::search::Query;
use gblender_engine::{Mode, OpenOptions, Source};

use super::{Start, State, commands, files, library};
use crate::window::clipboard::copy_picture;
use crate::window::command::Command;
use crate::window::dialogs::{self, Dialog, DialogMessage};
use crate::window::editor::EditorMessage;
use crate::window::file_action::FileAction;
use crate::window::guidance::GuidanceMessage;
use crate::window::jobs::ColumnPrompt;
use crate::window::message::Message;
use crate::window::notice::Notice;
use crate::window::open_collection::OpenCollection;
use crate::window::results::{RecordAction, RecordTarget};
use crate::window::settings::Settings;

/// The first state, which is opening the collection that was asked for, or else the last one.
pub fn init(ctx: &Context, settings: Settings, start: Start) -> State {
    let source = start.source.or_else(|| settings.recent.first()?.source()).unwrap_or_default();
    let mut state = State { settings, first_query: start.query, ..State::default() };
    files::open_source(&mut state, ctx, source, start.options, ColumnPrompt::IfUnclear);
    state
}

pub fn update(state: &mut State, ctx: &Context, message: Message) {
    match message {
        Message::BeginFrame => begin_frame(state, ctx),
        Message::EndFrame => end_frame(state, ctx),

        Message::Command(command) => commands::perform(state, ctx, command),
        Message::AdjustMode(mode) => {
            // Hits that are on show follow their slider.
            let has_hits = state.open().is_some_and(|open| open.results.hits().is_some());
            state.run_pending |= has_hits && matches!(mode, Mode::Similar { .. });
            state.settings.search.mode = mode;
        }
        Message::OpenSource(source) => {
            files::open_source(state, ctx, source, OpenOptions::default(), ColumnPrompt::IfUnclear)
        }
        Message::DropFiles(paths) => files::open_dropped(state, ctx, paths),
        Message::Reindex { alpha, beta } => {
            files::reopen(state, ctx, ColumnPrompt::Never, |options| {
                (options.alpha, options.beta) = (Some(alpha), Some(beta));
            })
        }
        Message::Record(action, target) => act_on_record(state, ctx, action, target),

        Message::Search(update) => {
            if let Some(open) = &mut state.open
                && let Some(reply) = open.client.receive(update)
            {
                open.results.present(ctx, reply);
            }
        }
        Message::CancelMethodIndex => {
            if let Some(progress) = state.open().and_then(|open| open.client.building()) {
                progress.cancel();
            }
        }
        Message::CancelSearch => state.open.iter_mut().for_each(|open| open.client.cancel()),
        Message::JobFinished(place, result) => files::finish_job(state, ctx, place, result),
        Message::CancelJob(place) => {
            if let Some(job) = state.jobs.get(place) {
                job.progress().cancel();
            }
        }
        Message::DismissNotice => state.notice = None,

        Message::Editor(message) => state.editor.update(message),
        Message::Guidance(message) => update_guidance(state, message),
        Message::Results(message) => {
            if let Some(open) = &mut state.open {
                open.results.update(ctx, message);
            }
        }
        Message::NamesFound(found) => {
            if let Some(open) = &mut state.open {
                open.names.set(found);
            }
        }
        Message::Explain(message) => {
            state.explain.update(ctx, message, state.open.as_ref(), &mut state.editor)
        }
        Message::Dialog(DialogMessage::Library(message)) => library::update(state, message),
        Message::Dialog(message) => {
            if let Some(confirmed) = dialogs::update(&mut state.dialog, message) {
                files::confirm(state, ctx, confirmed);
            }
        }
    }
}

fn begin_frame(state: &mut State, ctx: &Context) {
    if let Some(open) = &mut state.open {
        open.results.begin_frame(ctx, &open.client, state.settings.display);
    } else if state.jobs.is_empty() && state.dialog.is_none() && !state.fell_back {
        // The first collection failed or was cancelled, and a sample beats an empty window.
        state.fell_back = true;
        let (sample, options) = (Source::default(), OpenOptions::default());
        files::open_source(state, ctx, sample, options, ColumnPrompt::Never);
    }
    if let Some(left) = state.notice().and_then(Notice::time_left) {
        ctx.request_repaint_after(left);
        state.notice.take_if(|_| left.is_zero());
    }
}

fn end_frame(state: &mut State, ctx: &Context) {
    let options = state.search_options();
    let State { open: Some(open), editor, explain, run_pending, settings, .. } = state else {
        return;
    };
    *run_pending |= explain.advance_replay(ctx, editor, &mut open.client);

    // However many messages a frame had, the engine gets one request.
    let is_changed = open.send_request(editor, options);
    let run = std::mem::take(run_pending) || (is_changed && settings.live);
    // Text with a fault has left the query as it was, and those hits are not what was asked for.
    if run && editor.text_fault().is_none() {
        run_search(open, ctx);
    }
    if run || is_changed {
        ctx.request_repaint();
    }

    open.results.end_frame();
    open.names.follow(ctx, &open.collection, editor.faulty_text());
    explain.end_frame(ctx, open);
    // Guidance would run again the search that the user has cancelled.
    if explain.is_replaying() || open.client.is_cancelled() {
        open.guidance.suspend();
    } else {
        let may_start = !open.results.is_busy() && !explain.is_busy();
        open.guidance.end_frame(ctx, editor, &open.client, may_start);
    }
}

/// An empty query lists all the records that it would search.
fn run_search(open: &mut OpenCollection, ctx: &Context) {
    if open.client.request().is_empty() {
        open.results.browse(ctx, open.client.request());
    } else if let Some(reply) = open.client.run() {
        open.results.present(ctx, reply);
    }
}

/// A remedy may ask for another search, which is then run with the method that the user chose.
fn update_guidance(state: &mut State, message: GuidanceMessage) {
    if let Some(open) = &mut state.open
        && let Some(mut options) = open.guidance.update(message, &mut state.editor)
    {
        options.method = state.settings.search.method;
        (state.settings.search, state.run_pending) = (options, true);
    }
}

fn act_on_record(state: &mut State, ctx: &Context, action: RecordAction, target: RecordTarget) {
    let RecordTarget { tile, highlight } = target;
    match action {
        RecordAction::Copy => {
            ctx.copy_text(tile.notation.clone());
            state.notice = Some(Notice::done(format!("Copied {}", tile.title)));
        }
        RecordAction::CopyPicture => {
            state.notice = Some(copy_picture(ctx, &tile.picture, &tile.title, highlight.as_ref()))
        }
        RecordAction::UseAsQuery => {
            state.editor.update(EditorMessage::SetQuery(Query::Drawing(tile.drawing.clone())))
        }
        RecordAction::FindSimilar => {
            state.editor.update(EditorMessage::SetQuery(Query::Drawing(tile.drawing.clone())));
            let similar = Mode::ALL.iter().filter(|mode| matches!(mode, Mode::Similar { .. }));
            similar.for_each(|&mode| commands::perform(state, ctx, Command::SetMode(mode)));
            state.run_pending = true;
        }
        RecordAction::SavePicture => {
            let action = FileAction::save_picture(&tile.picture, &tile.title, highlight.as_ref());
            files::ask_path(state, ctx, action);
        }
        RecordAction::Remove => state.dialog = Some(Dialog::Remove(vec![tile.record])),
    }
}
