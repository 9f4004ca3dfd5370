//! One frame of the window: gather messages, update the state, and show it.

use egui::{Context, Ui};
use gblender_engine::Source;

use super::message::Message;
use super::panels::{self, ViewState};
use super::settings::Settings;
use super::state::{self, Start, State};
use super::{input, theme};

pub struct Window {
    ctx: Context,
    state: State,
    view: ViewState,
}

impl Window {
    pub fn new(ctx: &Context, storage: Option<&dyn eframe::Storage>, start: Start) -> Self {
        theme::install(ctx);
        ctx.options_mut(|options| {
            options.fallback_theme = egui::Theme::Light;
            options.zoom_with_keyboard = false;
        });
        let state = state::init(ctx, Settings::load(storage), start);
        Self { ctx: ctx.clone(), state, view: ViewState::default() }
    }

    /// One frame.
    pub fn show(&mut self, ui: &mut Ui) {
        // One at a time, since a message may drop the work whose result would have been next.
        while let Some(message) = self.state.poll() {
            self.update([message]);
        }
        self.update([Message::BeginFrame]);

        // The canvas and the keys come before the panels, which so show their effect in this frame.
        let messages = input::read(&self.ctx, &self.state, &mut self.view);
        self.update(messages);

        let messages = panels::show(ui, &self.state, &mut self.view);
        if !messages.is_empty() {
            ui.request_repaint();
        }
        self.update(messages);
        self.update([Message::EndFrame]);
    }

    pub(super) fn update(&mut self, messages: impl IntoIterator<Item = Message>) {
        for message in messages {
            state::update(&mut self.state, &self.ctx, message);
        }
    }

    /// Whether a collection is open and no work is under way that would change what is shown.
    pub fn is_settled(&self) -> bool {
        self.state.is_settled()
    }

    /// Whether the first page of the answer to the present query is drawn in full.
    pub fn shows_answer(&self) -> bool {
        self.state.open().is_some_and(|open| open.results.shows_answer())
    }

    /// How many records are listed, once they are.
    pub fn listed(&self) -> Option<u64> {
        Some(self.state.listed()?.count())
    }

    /// What the open collection was opened from.
    pub fn source(&self) -> Option<&Source> {
        self.state.source()
    }

    #[cfg(test)]
    pub(super) fn parts(&self) -> (&State, &ViewState) {
        (&self.state, &self.view)
    }
}

impl eframe::App for Window {
    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }

    fn save(&mut self, storage: &mut dyn eframe::Storage) {
        self.state.settings_to_store().store(storage);
    }

    fn clear_color(&self, visuals: &egui::Visuals) -> [f32; 4] {
        visuals.panel_fill.to_normalized_gamma_f32()
    }
}
