//! When each command can be given, and what it does.

use std::mem::discriminant;
use std::sync::Arc;

use egui::{Context, ViewportCommand, gui_zoom};
use gblender_engine::internal::Wrapper;
use gblender_engine::internal::depict::Picture;
use gblender_engine::internal::search::Query;
use gblender_engine::{Kind, Mode, RecordSet, Source};

use super::{State, files, library};
use crate::sketch;
use crate::window::clipboard::copy_picture;
use crate::window::command::{Command, CommandState};
use crate::window::dialogs::{Dialog, PathPrompt, Problems, usual_synthetic};
use crate::window::editor::EditorMessage;
use crate::window::explain::{ExplainMessage, query_to_replay};
use crate::window::file_action::FileAction;
use crate::window::jobs::ColumnPrompt;
use crate::window::results::{ListView, ResultsMessage};

pub fn command_state(state: &State, ctx: &Context, command: Command) -> CommandState {
    CommandState { enabled: is_enabled(state, command), checked: is_checked(state, ctx, command) }
}

fn is_checked(state: &State, ctx: &Context, command: Command) -> bool {
    use Command::*;
    let settings = &state.settings;
    match command {
        SetMode(mode) => is_in_mode(state, mode),
        Toggle(switch) => switch.is_on(&settings.search),
        Live => settings.live,
        SetMethod(method) => state.search_options().method == method,
        SetView(view) => settings.display.view == view,
        Align => settings.display.aligned,
        SetTheme(theme) => ctx.options(|options| options.theme_preference == theme),
        TypePaths => settings.type_paths,
        ExportProperties => settings.display.exports_properties,
        Explain => state.explain.is_open(),
        _ => false,
    }
}

/// Whatever the mode's own settings are.
fn is_in_mode(state: &State, mode: Mode) -> bool {
    discriminant(&state.settings.search.mode) == discriminant(&mode)
}

fn is_enabled(state: &State, command: Command) -> bool {
    use Command::*;
    let (open, editor) = (state.open(), &state.editor);
    let has_records = state.listed().is_some_and(|listed| listed.count() > 0);
    let has_query = *editor.query() != Query::default();
    let has_molecules = state.kind() == Kind::Molecules;
    match command {
        ChooseColumns => matches!(state.source(), Some(Source::Files(_))) && has_molecules,
        ShowProblems | SaveDatabase | OpenQuery | Filter => open.is_some(),
        Run => open.is_some() && editor.text_fault().is_none(),
        AddRecords => state.database().is_some(),
        RemoveRecords => state.database().is_some() && has_records,
        SaveQuery | Cut | Copy | Clear => has_query,
        Reshape(sketch::Reshape::Contract) => !editor.sketch().selection().is_empty(),
        SaveQueryPicture | CopyPicture | Delete | SelectAll | Reshape(_) => {
            has_query && matches!(editor.query(), Query::Drawing(_))
        }
        Export(format) => has_records && open.is_some_and(|it| it.export_formats.contains(&format)),
        Replay => open.is_some_and(|open| query_to_replay(editor, &open.examples).is_some()),
        Undo => editor.sketch().can_undo(),
        Redo => editor.sketch().can_redo(),
        SavePlot => open.is_some_and(|open| open.results.plotted().is_some()),
        ExportProperties | SetMode(Mode::Similar { .. }) | SetView(ListView::RGroups) => {
            has_molecules
        }
        Toggle(_) => has_molecules && !matches!(state.settings.search.mode, Mode::Similar { .. }),
        SetMethod(method) => state.settings.search.mode.is_served_by(method),
        // Records that were never tested would count as no hits.
        SearchWithin | SearchExcluding => {
            has_records && state.listed().is_some_and(|it| !it.is_partial())
        }
        SearchEverywhere => state.settings.search.scope.is_some(),
        _ => true,
    }
}

pub fn perform(state: &mut State, ctx: &Context, command: Command) {
    use Command::*;
    if !is_enabled(state, command) {
        return;
    }
    match command {
        Open => files::ask_path(state, ctx, FileAction::Open),
        OpenFolder => files::ask_path(state, ctx, FileAction::OpenFolder),
        OpenByPath => state.dialog = Some(Dialog::Path(PathPrompt::typed(FileAction::Open))),
        MakeMolecules => state.dialog = Some(Dialog::Molecules(<_>::default())),
        MakeSynthetic => state.dialog = Some(Dialog::Synthetic(usual_synthetic())),
        ChooseColumns => files::reopen(state, ctx, ColumnPrompt::Always, |_| {}),
        ShowProblems => {
            let problems = state.open().map(|open| Problems::load(ctx, &open.collection));
            state.dialog = problems.map(Dialog::Problems);
        }
        SaveDatabase => files::ask_path(state, ctx, FileAction::SaveDatabase),
        AddRecords => files::ask_path(state, ctx, FileAction::AddRecords),
        RemoveRecords => {
            state.dialog = state.listed().map(|listed| Dialog::Remove(listed.records().collect()));
        }
        OpenQuery => files::ask_path(state, ctx, FileAction::OpenQuery),
        SaveQuery => {
            files::ask_path(state, ctx, FileAction::save_query(state.editor.query(), state.kind()))
        }
        SaveQueryPicture => {
            let picture = Picture::new(state.editor.drawing());
            files::ask_path(state, ctx, FileAction::save_picture(&picture, "query", None));
        }
        Export(format) => {
            let export =
                state.open().and_then(|it| it.results.export(format, state.settings.display));
            export.into_iter().for_each(|it| files::ask_path(state, ctx, FileAction::Export(it)));
        }
        SavePlot => {
            let save = state.open().and_then(|it| it.results.plotted()).map(FileAction::save_plot);
            save.into_iter().for_each(|it| files::ask_path(state, ctx, it));
        }
        ExportProperties => state.settings.display.exports_properties ^= true,
        TypePaths => state.settings.type_paths ^= true,
        Quit => ctx.send_viewport_cmd(ViewportCommand::Close),

        Undo => state.editor.update(EditorMessage::Undo),
        Redo => state.editor.update(EditorMessage::Redo),
        Cut | Copy => {
            if let Some(text) = state.editor.copy() {
                ctx.copy_text(text);
            }
            if command == Cut {
                state.editor.update(EditorMessage::Delete);
            }
        }
        Paste => ctx.send_viewport_cmd(ViewportCommand::RequestPaste),
        Delete => state.editor.update(EditorMessage::Delete),
        SelectAll => state.editor.update(EditorMessage::SelectAll),
        CopyPicture => {
            let picture = state.editor.part_to_copy().map(|it| Picture::of_kind(&it, state.kind()));
            state.notice = picture.map(|it| copy_picture(ctx, &it, "the query", None));
        }
        Reshape(reshape) => state.editor.update(EditorMessage::Reshape(reshape)),
        Library(section) => library::show(state, section),
        Clear => state.editor.update(EditorMessage::Clear),

        Run => {
            library::note_run(state);
            state.run_pending = true;
        }
        SetMode(mode) if is_in_mode(state, mode) => {}
        SetMode(mode) => state.settings.search.mode = mode,
        Toggle(switch) => *switch.field(&mut state.settings.search) ^= true,
        Live => {
            state.settings.live ^= true;
            state.run_pending |= state.settings.live;
        }
        SearchWithin => set_scope(state, ctx, state.listed().map(|listed| listed.to_set())),
        SearchExcluding => set_scope(state, ctx, unlisted(state)),
        SearchEverywhere => set_scope(state, ctx, None),
        SetMethod(method) => state.settings.search.method = method,

        SetView(view) => state.settings.display.view = view,
        Align => state.settings.display.aligned ^= true,
        Filter => update_results(state, ctx, ResultsMessage::AddFilter),
        Explain => update_explain(state, ctx, ExplainMessage::Toggle),
        Replay => update_explain(state, ctx, ExplainMessage::ToggleReplay),
        SetTheme(theme) => ctx.set_theme(theme),
        ZoomIn => gui_zoom::zoom_in(ctx),
        ZoomOut => gui_zoom::zoom_out(ctx),
        ZoomReset => ctx.set_zoom_factor(1.0),

        Help => state.dialog = Some(Dialog::Help),
        About => state.dialog = Some(Dialog::About),
    }
    ctx.request_repaint();
}

fn update_results(state: &mut State, ctx: &Context, message: ResultsMessage) {
    if let Some(open) = &mut state.open {
        open.results.update(ctx, message);
    }
}

fn update_explain(state: &mut State, ctx: &Context, message: ExplainMessage) {
    state.explain.update(ctx, message, state.open.as_ref(), &mut state.editor);
}

/// The records that are searched but not listed.
fn unlisted(state: &State) -> Option<RecordSet> {
    let (all, listed) = (state.open()?.collection.inner().live(), state.listed()?.to_set());
    let searched = state.settings.search.scope.as_ref().map_or(all, |scope| scope.inner());
    Some(RecordSet::wrap(Arc::new(searched - &**listed.inner())))
}

fn set_scope(state: &mut State, ctx: &Context, scope: Option<RecordSet>) {
    // The query and the filters have done their work. Undo brings the drawing back.
    if scope.is_some() {
        update_results(state, ctx, ResultsMessage::ClearFilters);
        state.editor.update(EditorMessage::Clear);
    }
    (state.settings.search.scope, state.run_pending) = (scope, true);
}
