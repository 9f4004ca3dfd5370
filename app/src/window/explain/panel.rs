//! The panel at the foot of the window that shows the engine at work.
//!
//! | Tab | Modules |
//! |---|---|
//! | Steps | `steps`, `funnel` |
//! | Index | `index_tab`, `surroundings` (which fragments), `lattice` and `lattice_shapes` (their picture) |
//! | Match | `match_tab`, `playback` (the search at one move), `board` (its picture) |
//! | Compare | `compare_tab`, `race` (its picture) |
//!
//! `replay` draws a query by itself. Only the open tab does any work.

#[path = "match_picture.rs"]
mod board;
mod compare_tab;
mod derived;
mod funnel;
mod index_tab;
mod lattice;
mod lattice_shapes;
mod match_tab;
mod paint;
mod playback;
#[path = "timeline.rs"]
mod race;
mod replay;
#[path = "steps_tab.rs"]
mod steps;
#[path = "neighbourhood.rs"]
mod surroundings;
#[cfg(test)]
mod tests;

use egui::{Align, Button, Frame, Id, Label, Layout, Margin, Panel, RichText, Ui, UiBuilder, vec2};
use gblender_engine::internal::search::Query;

use self::compare_tab::CompareTab;
use self::index_tab::{IndexTab, Wish};
use self::match_tab::MatchTab;
use self::replay::Replay;
use self::steps::StepsTab;
use super::command::Command;
use super::controls::Controls;
use super::jobs::Columns;
use super::shell::Window;
use super::theme::{BODY_TEXT, CONTROL_HEIGHT, GAP, PADDING, SMALL_TEXT, Theme};
use super::widgets::{self, Icon};

/// The share of the height that the panel takes until its edge is dragged.
const USUAL_SHARE: f32 = 0.5;
const LEAST_HEIGHT: f32 = 270.0;
/// Left to the canvas and the results, however far the edge is dragged.
const LEAST_ABOVE: f32 = 170.0;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Tab {
    #[default]
    Steps,
    Index,
    Match,
    Compare,
}

impl Tab {
    const ALL: [Self; 4] = [Self::Steps, Self::Index, Self::Match, Self::Compare];

    /// Its name, and what it shows.
    fn wording(self) -> (&'static str, &'static str) {
        match self {
            Self::Steps => (
                "Steps",
                "Each column is one of your gestures, and what the engine did in the pause after \
                 it. The chart shows how many records were still in the running.",
            ),
            Self::Index => (
                "Index",
                "These are the indexed fragments around your query, each with the number of \
                 records that hold it. A line adds one edge, and a click loads a fragment.",
            ),
            Self::Match => (
                "Match",
                "This is the test of one record, move by move. The nodes are placed one at a \
                 time, and where the next fits nowhere, the last is taken back.",
            ),
            Self::Compare => (
                "Compare",
                "Your query is drawn once for each method, on the same records and threads. Work \
                 left of Run hides in your pauses, and you wait only for the rest.",
            ),
        }
    }
}

#[derive(Default)]
pub struct Explain {
    pub is_open: bool,
    /// Whether it was open in the last frame.
    was_open: bool,
    tab: Tab,
    tabs: Tabs,
    replay: Option<Replay>,
}

/// What the tabs keep of the open collection.
#[derive(Default)]
struct Tabs {
    steps: StepsTab,
    index: IndexTab,
    matching: MatchTab,
    compare: CompareTab,
}

impl Explain {
    /// Drops all that belongs to the collection that was open.
    pub fn forget(&mut self) {
        (self.tabs, self.replay) = Default::default();
    }

    /// Whether what the panel shows is still being worked out.
    pub fn is_busy(&self) -> bool {
        let Tabs { index, matching, compare, .. } = &self.tabs;
        let is_tab_busy = match self.tab {
            Tab::Steps => false,
            Tab::Index => index.is_busy(),
            Tab::Match => matching.is_busy(),
            Tab::Compare => compare.is_busy(),
        };
        self.is_open && is_tab_busy
    }

    pub fn is_replaying(&self) -> bool {
        self.replay.is_some()
    }
}

impl Window {
    pub(super) fn explain_panel(&mut self, ui: &mut Ui, controls: &mut Controls) {
        if std::mem::replace(&mut self.explain.was_open, self.explain.is_open)
            != self.explain.is_open
        {
            self.editor.fit();
        }
        let margin = Margin::symmetric(PADDING as i8, 4);
        let frame = Frame::new().fill(Theme::of(ui).panel).inner_margin(margin);
        if !self.explain.is_open {
            let bar = Panel::bottom("explain bar").resizable(false).frame(frame);
            bar.show(ui, |ui| self.explain_header(ui, controls));
            return;
        }
        // As with the results, windows of much different sizes each keep their own edge.
        let height = ui.available_height();
        let panel = Panel::bottom(Id::new(("explain", (height / 150.0) as u32)))
            .resizable(true)
            .default_size((height * USUAL_SHARE).max(LEAST_HEIGHT))
            .size_range(LEAST_HEIGHT..=(height - LEAST_ABOVE).max(LEAST_HEIGHT))
            .frame(frame.inner_margin(Margin { bottom: GAP as i8, ..margin }));
        panel.show(ui, |ui| {
            self.explain_header(ui, controls);
            // In a child of its own, no tab can push the panel's edge.
            let (_, body) = ui.allocate_space(ui.available_size());
            let mut body = ui.new_child(UiBuilder::new().id_salt("tab").max_rect(body));
            self.explain_tab(&mut body);
        });
    }

    fn explain_header(&mut self, ui: &mut Ui, controls: &mut Controls) {
        let row = vec2(ui.available_width(), CONTROL_HEIGHT + 6.0);
        let explain = &mut self.explain;
        ui.allocate_ui_with_layout(row, Layout::left_to_right(Align::Center), |ui| {
            let switch = Button::new((widgets::gap(12.0), "Explain")).frame_when_inactive(false);
            let switch = controls.control(ui, Command::Explain, switch).rect;
            let icon = if explain.is_open { Icon::Down } else { Icon::Up };
            icon.paint(ui, switch.left_center() + vec2(14.0, 0.0), Theme::of(ui).faint_text);
            widgets::track(ui, &Tab::ALL, |ui, &tab| {
                let ((name, about), is_on) = (tab.wording(), explain.is_open && explain.tab == tab);
                if ui.add(widgets::choice(ui, name, is_on)).on_hover_text(about).clicked() {
                    (explain.is_open, explain.tab) = (true, tab);
                }
            });
            if !explain.is_open {
                return;
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let label = if explain.is_replaying() { "Stop" } else { "Replay" };
                controls.control(ui, Command::Replay, widgets::centred(label, 72.0));
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    let size = if ui.available_width() > 700.0 { BODY_TEXT } else { SMALL_TEXT };
                    ui.add_space(4.0);
                    ui.add(
                        Label::new(RichText::new(explain.tab.wording().1).size(size).weak()).wrap(),
                    );
                });
            });
        });
    }

    fn explain_tab(&mut self, ui: &mut Ui) {
        let (Some(open), tabs) = (&self.open, &mut self.explain.tabs) else { return };
        match self.explain.tab {
            Tab::Steps => tabs.steps.show(ui, open),
            Tab::Match => tabs.matching.show(ui, open),
            Tab::Compare => tabs.compare.show(ui, open),
            Tab::Index => match tabs.index.show(ui, open) {
                Some(Wish::Load(drawing)) => self.editor.set_query(Query::Drawing(drawing)),
                Some(Wish::Rebuild { alpha, beta }) => {
                    let Some(source) = self.source().cloned() else { return };
                    let mut options = self.options.clone();
                    (options.alpha, options.beta) = (Some(alpha), Some(beta));
                    self.open_source(source, options, Columns::Chosen);
                }
                None => {}
            },
        }
    }
}
