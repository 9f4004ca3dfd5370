//! The window as a whole: its parts, where they lie, and what happens in one frame.
//!
//! A frame takes in finished work, shows the panels, carries out the commands that were given,
//! and tells the engine if the request has changed.

use egui::{CentralPanel, Context, Event, Frame, Margin, Panel, Ui, ViewportCommand};
use gblender_engine::internal::Wrapper;
use gblender_engine::internal::search::Query;
use gblender_engine::internal::store::Collection;
use gblender_engine::{Method, OpenOptions, RecordSet, SearchOptions, Source};

use super::controls::Controls;
use super::dialogs::Dialog;
use super::editor::Editor;
use super::errand::suits;
use super::explain::Explain;
use super::guidance::Guidance;
use super::jobs::{Columns, Job};
use super::notice::Notice;
use super::phrases::counted;
use super::query_panel::{Example, examples};
use super::results::Results;
use super::search_client::SearchClient;
use super::settings::Settings;
use super::theme::{self, GAP, PADDING, Theme};

/// The share of the window's width that the results take until their edge is dragged.
const RESULTS_SHARE: f32 = 0.52;
const LEAST_RESULTS_WIDTH: f32 = 400.0;
const LEAST_QUERY_WIDTH: f32 = 440.0;

/// What the command line asked for.
#[derive(Default)]
pub struct Start {
    pub source: Option<Source>,
    pub options: OpenOptions,
    /// SMILES, SMARTS, or the path of a query file.
    pub query: Option<String>,
}

/// The open collection, and all that lives and ends with it.
pub(super) struct Open {
    pub collection: Collection,
    pub client: SearchClient,
    pub results: Results,
    pub guidance: Guidance,
    pub examples: Vec<Example>,
    /// The only records to search, after "Search within" or "Search excluding".
    pub scope: Option<RecordSet>,
    /// The editor's revision that the engine was last told of.
    revision: Option<u64>,
}

pub struct Window {
    pub(super) ctx: Context,
    pub(super) settings: Settings,
    pub(super) editor: Editor,
    pub(super) explain: Explain,
    /// `None` only until the first collection has loaded.
    pub(super) open: Option<Open>,
    /// How the open collection was read and indexed.
    pub(super) options: OpenOptions,
    pub(super) jobs: Vec<Job>,
    pub(super) dialog: Option<Dialog>,
    pub(super) notice: Option<Notice>,
    /// The query of the command line, until there is a collection to read it for.
    first_query: Option<String>,
    /// Whether Run was given, and has yet to be sent.
    pub(super) run_wanted: bool,
    /// Whether the default sample has been tried in place of the first collection.
    pub(super) fell_back: bool,
    /// Whether a menu or dialog was open when the last frame ended.
    covered: bool,
    title: String,
}

impl Window {
    pub fn new(ctx: &Context, storage: Option<&dyn eframe::Storage>, start: Start) -> Self {
        theme::install(ctx);
        ctx.options_mut(|options| {
            options.fallback_theme = egui::Theme::Light;
            options.zoom_with_keyboard = false;
        });
        let mut window = Self {
            ctx: ctx.clone(),
            settings: Settings::load(storage),
            editor: Editor::new(),
            explain: Explain::default(),
            open: None,
            options: start.options.clone(),
            jobs: Vec::new(),
            dialog: None,
            notice: None,
            first_query: start.query,
            run_wanted: false,
            fell_back: false,
            covered: false,
            title: String::new(),
        };
        let last = || window.settings.recent.first()?.source();
        let source = start.source.or_else(last).unwrap_or_default();
        window.open_source(source, start.options, Columns::AskIfUnclear);
        window
    }

    /// Whether a collection is open and no work is under way that would change what is shown.
    pub fn is_settled(&self) -> bool {
        let is_quiet = |open: &Open| {
            open.client.is_idle() && !open.results.is_busy() && !open.guidance.is_busy()
        };
        self.jobs.is_empty()
            && !self.explain.is_busy()
            && !self.dialog.as_ref().is_some_and(Dialog::is_busy)
            && !self.run_wanted
            && self.open.as_ref().is_some_and(is_quiet)
    }

    /// Whether the first page of the answer to the present query is drawn in full.
    pub fn shows_answer(&self) -> bool {
        self.open.as_ref().is_some_and(|open| open.results.shows_answer())
    }

    /// How many records are listed, once they are.
    pub fn listed(&self) -> Option<u64> {
        Some(self.open.as_ref()?.results.rows()?.hits.len())
    }

    /// Makes `collection` the one that is searched.
    pub(super) fn adopt(&mut self, collection: Collection) {
        self.editor.set_collection(&collection);
        self.explain.forget();
        let earlier = self.open.replace(Open {
            client: SearchClient::start(&self.ctx, collection.clone(), self.search_options(None)),
            results: Results::new(&self.ctx, Wrapper::wrap(collection.clone()), self.settings.look),
            guidance: Guidance::new(collection.clone()),
            examples: examples(&collection),
            collection,
            scope: None,
            revision: None,
        });
        if let Some(earlier) = earlier {
            // Giving back a large collection's memory takes longer than a frame.
            let Open { collection, results, guidance, .. } = earlier;
            std::thread::spawn(move || drop((collection, results, guidance)));
        } else if let Some(text) = self.first_query.take() {
            self.open_first_query(&text);
        } else if *self.editor.query() == Query::default()
            && suits(&self.settings.query, self.kind())
        {
            self.editor.set_query(self.settings.query.clone());
        }
    }

    pub(super) fn search_options(&self, scope: Option<RecordSet>) -> SearchOptions {
        let Settings { mode, method, stereo, .. } = self.settings;
        // The chosen method returns with a mode that it serves.
        let method = if mode.is_served_by(method) { method } else { Method::default() };
        let mut options = SearchOptions::default();
        (options.mode, options.method, options.stereo, options.scope) =
            (mode, method, stereo, scope);
        options
    }

    /// One frame.
    pub fn show(&mut self, ui: &mut Ui) {
        self.finish_jobs();
        self.hear_engine();
        let mut controls = Controls::new(|command| self.standing(command));
        if !self.covered {
            self.read_input(&mut controls);
        }
        self.panels(ui, &mut controls);
        self.advance_replay();
        self.notices(ui);
        self.show_dialog();
        self.covered =
            self.ctx.any_popup_open() || self.ctx.memory(|it| it.top_modal_layer().is_some());
        for command in controls.into_given() {
            self.perform(command);
            self.ctx.request_repaint();
        }
        self.follow_guidance();
        self.tell_engine();
        if let Some(Open { guidance, client, results, .. }) = &mut self.open {
            let is_quiet = !results.is_busy() && !self.explain.is_busy();
            if self.explain.is_replaying() {
                guidance.rest();
            } else {
                guidance.update(&self.ctx, &self.editor, client, is_quiet);
            }
        }
        self.retitle();
    }

    /// The title tells several windows apart: `Approved drugs - 312 hits - GBlender`.
    fn retitle(&mut self) {
        let Some(open) = &self.open else { return };
        let hits = open.results.hits().map(|hits| format!(" - {}", counted(hits, "hit")));
        let title = format!("{}{} - GBlender", open.collection.title(), hits.unwrap_or_default());
        if title != self.title {
            self.ctx.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }

    fn read_input(&mut self, controls: &mut Controls) {
        controls.read_keys(&self.ctx);
        let (events, dropped) =
            self.ctx.input(|input| (input.events.clone(), input.raw.dropped_files.clone()));
        for event in events {
            if let Event::Paste(text) = event
                && !self.ctx.text_edit_focused()
            {
                self.editor.paste(&text);
            }
        }
        if !dropped.is_empty() {
            self.open_dropped(dropped.iter().map(|file| file.path().to_owned()).collect());
        }
    }

    fn panels(&mut self, ui: &mut Ui, controls: &mut Controls) {
        let theme = Theme::of(ui);
        let margin =
            Margin { left: PADDING as i8, right: PADDING as i8, top: 2, bottom: GAP as i8 };
        Panel::top("bars").frame(Frame::new().fill(theme.panel).inner_margin(margin)).show(
            ui,
            |ui| {
                super::bars::menu_bar(ui, controls);
                self.search_bar(ui, controls);
            },
        );
        self.explain_panel(ui, controls);

        // Windows of much different widths each keep their own edge, so both sides grow.
        let width = ui.available_width();
        let widest = (width - LEAST_QUERY_WIDTH).max(LEAST_RESULTS_WIDTH);
        let results = Panel::right(egui::Id::new(("results", (width / 200.0) as u32)))
            .default_size(width * RESULTS_SHARE)
            .size_range(LEAST_RESULTS_WIDTH..=widest)
            .frame(Frame::new().fill(theme.well));
        let request = results.show(ui, |ui| {
            ui.take_available_space();
            self.open.as_mut()?.results.show(ui, controls)
        });
        if let Some(request) = request.inner {
            self.perform_on_record(request);
        }
        CentralPanel::no_frame().show(ui, |ui| self.query_panel(ui, controls));
    }

    fn hear_engine(&mut self) {
        let Some(Open { client, results, .. }) = &mut self.open else { return };
        if let Some(reply) = client.drain() {
            results.present(&self.ctx, &reply);
        }
        if let Some(answer) = client.answer() {
            results.prepare(&self.ctx, client.request(), answer);
        }
        results.update(&self.ctx, client.request(), self.settings.look);
    }

    /// Runs the other search that guidance has offered, if the user has taken it up.
    fn follow_guidance(&mut self) {
        if let Some(open) = &mut self.open
            && let Some(SearchOptions { mode, stereo, scope, .. }) =
                open.guidance.take_wanted_options()
        {
            (self.settings.mode, self.settings.stereo, open.scope) = (mode, stereo, scope);
            self.run_wanted = true;
        }
    }

    fn tell_engine(&mut self) {
        let options = self.search_options(self.open.as_ref().and_then(|open| open.scope.clone()));
        let Some(Open { client, results, revision, .. }) = &mut self.open else { return };
        let mut run = std::mem::take(&mut self.run_wanted);
        let edited = revision.replace(self.editor.revision()) != Some(self.editor.revision());
        if edited || options != client.request().options {
            let actions = self.editor.take_actions();
            client.ask(actions, self.editor.graph(), options);
            run |= self.settings.live;
            self.ctx.request_repaint();
        }
        // Text with a fault has left the query as it was, and those hits are not what was asked for.
        if !run || self.editor.text_fault().is_some() {
            return;
        }
        if client.request().is_empty() {
            results.browse(&self.ctx, client.request());
        } else {
            client.run();
        }
        self.ctx.request_repaint();
    }
}

impl eframe::App for Window {
    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }

    fn save(&mut self, storage: &mut dyn eframe::Storage) {
        if self.open.is_some() {
            self.settings.query = self.editor.query().clone();
        }
        self.settings.store(storage);
    }

    fn clear_color(&self, visuals: &egui::Visuals) -> [f32; 4] {
        visuals.panel_fill.to_normalized_gamma_f32()
    }
}
