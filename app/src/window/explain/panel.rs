//! The panel of Explain: a bar while it is closed, and otherwise a header and the open tab.

use egui::{Align, Button, Frame, Id, Label, Layout, Margin, Panel, RichText, Ui, UiBuilder, vec2};

use super::index_tab::IndexViewState;
use super::state::{Explain, ExplainMessage, Tab};
use super::steps_tab::StepsViewState;
use super::{compare_tab, index_tab, match_tab, steps_tab};
use crate::window::command::Command;
use crate::window::controls::Controls;
use crate::window::message::Message;
use crate::window::open_collection::OpenCollection;
use crate::window::theme::{BODY_TEXT, CONTROL_HEIGHT, GAP, PADDING, SMALL_TEXT, Theme};
use crate::window::widgets::{self, Icon};

/// The share of the height that the panel takes until its edge is dragged.
const USUAL_SHARE: f32 = 0.5;
const LEAST_HEIGHT: f32 = 270.0;
/// Left to the canvas and the results, however far the edge is dragged.
const LEAST_ABOVE: f32 = 170.0;
const TABS: [Tab; 4] = [Tab::Steps, Tab::Index, Tab::Match, Tab::Compare];

#[derive(Default)]
pub struct ExplainViewState {
    steps: StepsViewState,
    index: IndexViewState,
}

/// Takes its room from the foot of `ui`.
pub fn show(
    ui: &mut Ui,
    explain: &Explain,
    open: Option<&OpenCollection>,
    controls: &Controls,
    view: &mut ExplainViewState,
) -> Vec<Message> {
    let margin = Margin::symmetric(PADDING as i8, 4);
    let frame = Frame::new().fill(Theme::of(ui).panel).inner_margin(margin);
    let Some(tab) = explain.open_tab() else {
        let bar = Panel::bottom("explain bar").resizable(false).frame(frame);
        return bar.show(ui, |ui| header(ui, explain, controls)).inner;
    };
    // As with the results, windows of much different sizes each keep their own edge.
    let height = ui.available_height();
    let panel = Panel::bottom(Id::new(("explain", (height / 150.0) as u32)))
        .resizable(true)
        .default_size((height * USUAL_SHARE).max(LEAST_HEIGHT))
        .size_range(LEAST_HEIGHT..=(height - LEAST_ABOVE).max(LEAST_HEIGHT))
        .frame(frame.inner_margin(Margin { bottom: GAP as i8, ..margin }));
    let shown = panel.show(ui, |ui| {
        let mut out = header(ui, explain, controls);
        // In a child of its own, no tab can push the panel's edge.
        let (_, body) = ui.allocate_space(ui.available_size());
        let ui = &mut ui.new_child(UiBuilder::new().id_salt("tab").max_rect(body));
        let (Some(open), tabs) = (open, explain.tabs()) else { return out };
        match tab {
            Tab::Steps => steps_tab::show(ui, open, &mut view.steps),
            Tab::Index => out.extend(index_tab::show(ui, &tabs.index, open, &mut view.index)),
            Tab::Match => {
                let messages = match_tab::show(ui, &tabs.matching, open.client.request());
                out.extend(messages.into_iter().map(|it| ExplainMessage::Match(it).into()));
            }
            Tab::Compare => {
                let message = compare_tab::show(ui, &tabs.compare, open.client.request());
                out.extend(message.map(|it| ExplainMessage::Compare(it).into()));
            }
        }
        out
    });
    shown.inner
}

fn header(ui: &mut Ui, explain: &Explain, controls: &Controls) -> Vec<Message> {
    let (row, mut out) = (vec2(ui.available_width(), CONTROL_HEIGHT + 6.0), Vec::new());
    ui.allocate_ui_with_layout(row, Layout::left_to_right(Align::Center), |ui| {
        let toggle = Button::new((widgets::gap(12.0), "Explain")).frame_when_inactive(false);
        let toggle = controls.control(ui, Command::Explain, toggle, &mut out).rect;
        let icon = if explain.is_open() { Icon::Down } else { Icon::Up };
        icon.paint(ui, toggle.left_center() + vec2(14.0, 0.0), Theme::of(ui).faint_text);
        widgets::track(ui, &TABS, |ui, &tab| {
            let ((name, about), is_on) = (wording(tab), explain.open_tab() == Some(tab));
            if ui.add(widgets::choice(ui, name, is_on)).on_hover_text(about).clicked() {
                out.push(ExplainMessage::OpenTab(tab).into());
            }
        });
        let Some(tab) = explain.open_tab() else { return };
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let label = if explain.is_replaying() { "Stop" } else { "Replay" };
            controls.control(ui, Command::Replay, widgets::centred(label, 72.0), &mut out);
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                let size = if ui.available_width() > 700.0 { BODY_TEXT } else { SMALL_TEXT };
                ui.add_space(4.0);
                ui.add(Label::new(RichText::new(wording(tab).1).size(size).weak()).wrap());
            });
        });
    });
    out
}

/// A tab's name, and what it shows.
fn wording(tab: Tab) -> (&'static str, &'static str) {
    match tab {
        Tab::Steps => (
            "Steps",
            "Each column is one of your gestures, and what the engine did in the pause after it. \
             The chart shows how many records were still in the running.",
        ),
        Tab::Index => (
            "Index",
            "These are the indexed fragments around your query, each with the number of records \
             that hold it. A line adds one edge, and a click loads a fragment.",
        ),
        Tab::Match => (
            "Match",
            "This is the test of one record, move by move. The nodes are placed one at a time, \
             and where the next fits nowhere, the last is taken back.",
        ),
        Tab::Compare => (
            "Compare",
            "Your query is drawn once for each method, on the same records and threads. Work before \
             Run hides in your pauses, and you wait only for the rest.",
        ),
    }
}
