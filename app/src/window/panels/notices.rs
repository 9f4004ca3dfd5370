//! What floats in the corner of the window: work in progress, and a word on how it went.

use std::time::{Duration, Instant};

use egui::{Align2, Area, Frame, Id, Label, Order, RichText, Ui, vec2};

use super::phrases::{sentence, shortened};
use super::shell::Window;
use super::theme::{self, CONTROL_HEIGHT, GAP, HEADING_TEXT, PADDING, Theme};
use super::widgets::{self, Icon};

/// How long good news stays. Anything else stays until it is dismissed or replaced.
const GOOD_NEWS: Duration = Duration::from_secs(5);
const WIDTH: f32 = 480.0;

#[derive(Debug, Clone, Copy, PartialEq)]
enum Level {
    Done,
    Warning,
    Error,
}

#[derive(Debug)]
pub struct Notice {
    level: Level,
    text: String,
    since: Instant,
}

impl Notice {
    pub fn done(text: String) -> Self {
        Self::new(Level::Done, &text)
    }

    pub fn warning(text: String) -> Self {
        Self::new(Level::Warning, &text)
    }

    /// `attempt` is what failed, such as "Opening drugs.csv".
    pub fn error(attempt: &str, cause: &dyn std::fmt::Display) -> Self {
        Self::new(Level::Error, &format!("{attempt} failed: {cause}"))
    }

    fn new(level: Level, text: &str) -> Self {
        Self { level, text: sentence(&shortened(text, 1_000)), since: Instant::now() }
    }

    /// Returns whether it stays.
    fn show(&self, ui: &mut Ui) -> bool {
        let theme = Theme::of(ui);
        let colour = match self.level {
            Level::Done => theme.text,
            Level::Warning => theme.warning,
            Level::Error => theme.error,
        };
        let dismissed = ui.horizontal(|ui| {
            ui.vertical(|ui| {
                ui.set_width(WIDTH - CONTROL_HEIGHT - GAP);
                ui.add_space(5.0);
                ui.add(Label::new(RichText::new(&self.text).color(colour)).wrap().selectable(true));
            });
            Icon::Cross.button(ui, "Dismiss", true).clicked()
        });
        if self.level != Level::Done {
            return !dismissed.inner;
        }
        let left = GOOD_NEWS.saturating_sub(self.since.elapsed());
        ui.request_repaint_after(left.max(Duration::from_millis(50)));
        !dismissed.inner && !left.is_zero()
    }
}

impl Window {
    pub(super) fn notices(&mut self, ui: &mut Ui) {
        if ui.input(|input| !input.raw.hovered_files.is_empty()) {
            drop_hint(ui);
        }
        if self.jobs.is_empty() && self.notice.is_none() {
            return;
        }
        let corner = Area::new(Id::new("notices")).order(Order::Foreground);
        corner.anchor(Align2::RIGHT_BOTTOM, vec2(-20.0, -16.0)).show(ui, |ui| {
            Frame::window(ui.style()).inner_margin(PADDING).show(ui, |ui| {
                ui.set_width(WIDTH);
                for job in &self.jobs {
                    if widgets::progress_row(ui, &job.title, job.progress()) {
                        job.progress().cancel();
                    }
                }
                if self.notice.take_if(|notice| !notice.show(ui)).is_some() {
                    ui.request_repaint();
                }
            });
        });
    }
}

fn drop_hint(ui: &Ui) {
    let (theme, window) = (Theme::of(ui), ui.content_rect());
    let painter = ui.layer_painter(egui::LayerId::new(Order::Tooltip, Id::new("drop hint")));
    painter.rect_filled(window, 0, theme.selection.gamma_multiply(0.9));
    let text = "Drop a collection to open it, or a molfile to search for it";
    painter.text(
        window.center(),
        Align2::CENTER_CENTER,
        text,
        theme::strong(HEADING_TEXT),
        theme.text,
    );
}
