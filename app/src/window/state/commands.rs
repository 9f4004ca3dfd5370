//! When each command can be given, and what it does.

use std::sync::Arc;

use egui::{ViewportCommand, gui_zoom};
use gblender_engine::internal::Wrapper;
use gblender_engine::internal::analysis::Rows;
use gblender_engine::internal::search::Query;
use gblender_engine::{ExportFormat, Kind, Mode, RecordSet, Source};

use super::command::Command;
use super::controls::Standing;
use super::dialogs::{Dialog, Problems, Removal, usual_synthetic};
use super::errand::Errand;
use super::jobs::Columns;
use super::notice::Notice;
use super::results::{RecordAction, Request};
use super::shell::Window;

impl Window {
    pub(super) fn standing(&self, command: Command) -> Standing {
        Standing { enabled: self.allows(command), on: self.is_on(command) }
    }

    fn is_on(&self, command: Command) -> Option<bool> {
        use Command::*;
        let settings = &self.settings;
        Some(match command {
            Contains | ContainedIn | Near | Exact => command == Command::of_mode(settings.mode),
            Stereo => settings.stereo,
            Live => settings.live,
            Method(method) => self.search_options(None).method == method,
            View(view) => settings.look.view == view,
            Align => settings.look.aligned,
            Theme(theme) => self.ctx.options(|options| options.theme_preference == theme),
            TypePaths => settings.type_paths,
            Explain => self.explain.is_open,
            _ => return None,
        })
    }

    fn allows(&self, command: Command) -> bool {
        use Command::*;
        let open = self.open.as_ref();
        let has_rows = self.rows().is_some_and(|rows| !rows.hits.is_empty());
        let has_query = *self.editor.query() != Query::default();
        let is_drawn = has_query && matches!(self.editor.query(), Query::Drawing(_));
        let has_molecules = self.kind() == Kind::Molecules;
        match command {
            ChooseColumns => matches!(self.source(), Some(Source::Files(_))) && has_molecules,
            ShowProblems | SaveDatabase | OpenQuery | Filter => open.is_some(),
            Run => open.is_some() && self.editor.text_fault().is_none(),
            AddRecords => self.database().is_some(),
            RemoveRecords => self.database().is_some() && has_rows,
            SaveQuery | Cut | Copy | Clear => has_query,
            SaveQueryPicture | Delete | SelectAll | CleanUp => is_drawn,
            Export(format) => has_rows && (has_molecules || format == ExportFormat::Csv),
            Replay => self.query_to_replay().is_some(),
            Undo => self.editor.can_undo(),
            Redo => self.editor.can_redo(),
            Stereo => has_molecules,
            Method(method) => self.settings.mode.is_served_by(method),
            SearchWithin | SearchExcluding => has_rows,
            SearchEverywhere => open.is_some_and(|open| open.scope.is_some()),
            _ => true,
        }
    }

    pub(super) fn perform(&mut self, command: Command) {
        use Command::*;
        let settings = &mut self.settings;
        match command {
            Open => self.ask_path(Errand::Open),
            OpenFolder => self.ask_path(Errand::OpenFolder),
            OpenByPath => self.ask_typed_path(Errand::Open),
            MakeSynthetic => self.dialog = Some(Dialog::Synthetic(usual_synthetic())),
            ChooseColumns => {
                if let Some(source) = self.source().cloned() {
                    self.open_source(source, self.options.clone(), Columns::Change);
                }
            }
            ShowProblems => {
                let problems =
                    |open: &super::shell::Open| Problems::load(&self.ctx, &open.collection);
                self.dialog = self.open.as_ref().map(problems).map(Dialog::Problems);
            }
            SaveDatabase => self.ask_path(Errand::SaveDatabase),
            AddRecords => self.ask_path(Errand::AddRecords),
            RemoveRecords => {
                self.dialog = self
                    .rows()
                    .map(|rows| Dialog::Remove(Removal { records: rows.decided().to_vec() }));
            }
            OpenQuery => self.ask_path(Errand::OpenQuery),
            SaveQuery => self.ask_path(Errand::save_query(self.editor.query(), self.kind())),
            SaveQueryPicture => {
                if let Query::Drawing(drawing) = self.editor.query() {
                    self.ask_path(Errand::save_picture(
                        &gblender_engine::internal::depict::Picture::new(drawing),
                        "query",
                        None,
                    ));
                }
            }
            Export(format) => {
                if let Some(rows) = self.rows().cloned() {
                    self.ask_path(Errand::Export(format, rows));
                }
            }
            TypePaths => settings.type_paths ^= true,
            Quit => self.ctx.send_viewport_cmd(ViewportCommand::Close),

            Undo => self.editor.undo(),
            Redo => self.editor.redo(),
            Cut => [Copy, Delete].into_iter().for_each(|command| self.perform(command)),
            Copy => self.editor.copy().into_iter().for_each(|text| self.ctx.copy_text(text)),
            Paste => self.ctx.send_viewport_cmd(ViewportCommand::RequestPaste),
            Delete => self.editor.delete_selection(),
            SelectAll => self.editor.select_all(),
            CleanUp => self.editor.clean_up(),
            Clear => self.editor.clear(),

            Run => self.run_wanted = true,
            Contains => settings.mode = Mode::Contains,
            ContainedIn => settings.mode = Mode::ContainedIn,
            Near if matches!(settings.mode, Mode::Near { .. }) => {}
            Near => settings.mode = Mode::Near { missing: 1 },
            Exact => settings.mode = Mode::Exact,
            Stereo => settings.stereo ^= true,
            Live => {
                settings.live ^= true;
                self.run_wanted |= settings.live;
            }
            SearchWithin | SearchExcluding | SearchEverywhere => self.change_scope(command),
            Method(method) => settings.method = method,

            View(view) => settings.look.view = view,
            Align => settings.look.aligned ^= true,
            Filter => self.open.iter_mut().for_each(|open| open.results.add_filter()),
            Explain => self.explain.is_open ^= true,
            Replay => self.toggle_replay(),
            Theme(theme) => self.ctx.set_theme(theme),
            ZoomIn => gui_zoom::zoom_in(&self.ctx),
            ZoomOut => gui_zoom::zoom_out(&self.ctx),
            ZoomReset => self.ctx.set_zoom_factor(1.0),

            Help => self.dialog = Some(Dialog::Help),
            About => self.dialog = Some(Dialog::About),
        }
    }

    pub(super) fn perform_on_record(&mut self, Request { action, tile, lit }: Request) {
        match action {
            RecordAction::Copy => {
                self.ctx.copy_text(tile.notation.clone());
                self.notice = Some(Notice::done(format!("Copied {}", tile.title)));
            }
            RecordAction::UseAsQuery => self.editor.set_query(Query::Drawing(tile.drawing.clone())),
            RecordAction::SavePicture => {
                let highlight = lit.as_ref().map(|lit| &lit.highlight);
                self.ask_path(Errand::save_picture(&tile.picture, &tile.title, highlight));
            }
            RecordAction::Remove => {
                self.dialog = Some(Dialog::Remove(Removal { records: vec![tile.record] }))
            }
        }
    }

    fn change_scope(&mut self, command: Command) {
        let listed = self.rows().map(|rows| rows.hits.clone());
        let Some(open) = &mut self.open else { return };
        let searched = open.scope.as_ref().map_or(open.collection.live(), |scope| scope.inner());
        open.scope = match command {
            Command::SearchWithin => listed,
            Command::SearchExcluding => listed.map(|listed| Arc::new(searched - &*listed)),
            _ => None,
        }
        .map(RecordSet::wrap);
        // The query and the filters have done their work. Undo brings the drawing back.
        if open.scope.is_some() {
            open.results.clear_filters();
            self.editor.clear();
        }
        self.run_wanted = true;
    }

    fn rows(&self) -> Option<&Arc<Rows>> {
        self.open.as_ref()?.results.rows()
    }

    pub(super) fn kind(&self) -> Kind {
        self.open.as_ref().map_or(Kind::Molecules, |open| open.collection.kind())
    }

    /// What the open collection was opened from.
    pub fn source(&self) -> Option<&Source> {
        self.open.as_ref()?.collection.source()
    }

    /// The folder of the open collection, if it is a database.
    pub(super) fn database(&self) -> Option<&std::path::Path> {
        match self.source()? {
            Source::Database(path) => Some(path),
            _ => None,
        }
    }
}
