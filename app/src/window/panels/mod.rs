//! Where the panels lie. Each borrows the state, or its own part of it, and returns messages.
//!
//! The panels here draw on several parts. The others are in the folders of their parts.

mod bars;
mod notices;
mod query;

use egui::{CentralPanel, Frame, Id, Margin, Panel, Ui, ViewportCommand};

use super::controls::Controls;
use super::dialogs;
use super::editor::EditorViewState;
use super::explain::{self, ExplainViewState};
use super::guidance::GuidanceViewState;
use super::message::Message;
use super::open_collection::OpenCollection;
use super::phrases::counted;
use super::results::{self, ResultsViewState};
use super::state::{State, command_state};
use super::theme::{GAP, PADDING, Theme};
use super::trigger::Trigger;

/// The share of the window's width that the results take until their edge is dragged.
const RESULTS_SHARE: f32 = 0.52;
const LEAST_RESULTS_WIDTH: f32 = 400.0;
const LEAST_QUERY_WIDTH: f32 = 440.0;

/// All that a panel may change: scroll positions, zoom, and caches of what it paints. Losing it would
/// lose nothing that the user has drawn or chosen.
#[derive(Default)]
pub struct ViewState {
    pub editor: EditorViewState,
    /// Whether a menu, a dialog or the field of a label was open when the last frame ended.
    pub is_covered: bool,
    guidance: GuidanceViewState,
    results: ResultsViewState,
    explain: ExplainViewState,
    collection_changed: Trigger,
    title: String,
}

pub fn show(ui: &mut Ui, state: &State, view: &mut ViewState) -> Vec<Message> {
    if view.collection_changed.catch_up(state.collection_changed()) {
        (view.guidance, view.results, view.explain) = Default::default();
    }
    let (ctx, theme) = (ui.ctx().clone(), Theme::of(ui));
    let state_of = |command| command_state(state, &ctx, command);
    let controls = &Controls::new(&state_of);

    let margin = Margin { left: PADDING as i8, right: PADDING as i8, top: 2, bottom: GAP as i8 };
    let top = Panel::top("bars").frame(Frame::new().fill(theme.panel).inner_margin(margin));
    let mut out = top.show(ui, |ui| bars::show(ui, state, controls)).inner;

    out.extend(explain::show(ui, state.explain(), state.open(), controls, &mut view.explain));
    results_side(ui).show(ui, |ui| {
        ui.take_available_space();
        if let Some(open) = state.open() {
            let list_view = state.settings().display.view;
            out.extend(results::show(ui, &open.results, list_view, controls, &mut view.results));
        }
    });
    CentralPanel::no_frame().show(ui, |ui| {
        out.extend(query::show(ui, state, controls, &mut view.editor, &mut view.guidance));
    });
    out.extend(notices::show(ui, state.jobs(), state.notice()));
    if let Some(dialog) = state.dialog() {
        out.extend(dialogs::show(ui, dialog).into_iter().map(Message::Dialog));
    }

    view.is_covered = ctx.any_popup_open()
        || state.editor().is_typing_a_label()
        || ctx.memory(|it| it.top_modal_layer().is_some());
    if let Some(title) = state.open().map(title).filter(|title| *title != view.title) {
        ctx.send_viewport_cmd(ViewportCommand::Title(title.clone()));
        view.title = title;
    }
    out
}

/// Windows of much different widths each keep their own edge, so that both sides grow.
fn results_side(ui: &Ui) -> Panel {
    let width = ui.available_width();
    let widest = (width - LEAST_QUERY_WIDTH).max(LEAST_RESULTS_WIDTH);
    Panel::right(Id::new(("results", (width / 200.0) as u32)))
        .default_size(width * RESULTS_SHARE)
        .size_range(LEAST_RESULTS_WIDTH..=widest)
        .frame(Frame::new().fill(Theme::of(ui).well))
}

/// The title tells several windows apart: `Approved drugs - 312 hits - GBlender`.
fn title(open: &OpenCollection) -> String {
    let hits = open.results.hits().map(|hits| format!(" - {}", counted(hits.count(), "hit")));
    format!("{}{} - GBlender", open.title(), hits.unwrap_or_default())
}
