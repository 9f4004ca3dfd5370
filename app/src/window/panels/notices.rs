//! What floats in the corner of the window: work in progress, and a word on how it went.

use egui::{Align2, Area, Frame, Id, Label, LayerId, Order, RichText, Ui, vec2};

use crate::window::jobs::Job;
use crate::window::message::Message;
use crate::window::notice::{Level, Notice};
use crate::window::theme::{self, CONTROL_HEIGHT, GAP, HEADING_TEXT, PADDING, Theme};
use crate::window::widgets::{self, Icon};

const WIDTH: f32 = 480.0;

pub fn show(ui: &mut Ui, jobs: &[Job], notice: Option<&Notice>) -> Vec<Message> {
    let mut out = Vec::new();
    if ui.input(|input| !input.raw.hovered_files.is_empty()) {
        drop_hint(ui);
    }
    if jobs.is_empty() && notice.is_none() {
        return out;
    }
    let corner = Area::new(Id::new("notices")).order(Order::Foreground);
    corner.anchor(Align2::RIGHT_BOTTOM, vec2(-20.0, -16.0)).show(ui, |ui| {
        Frame::window(ui.style()).inner_margin(PADDING).show(ui, |ui| {
            ui.set_width(WIDTH);
            for (place, job) in jobs.iter().enumerate() {
                if widgets::progress_row(ui, job.title(), job.progress()) {
                    out.push(Message::CancelJob(place));
                }
            }
            if notice.is_some_and(|notice| notice_row(ui, notice)) {
                out.push(Message::DismissNotice);
            }
        });
    });
    out
}

/// Returns whether it was dismissed.
fn notice_row(ui: &mut Ui, notice: &Notice) -> bool {
    let theme = Theme::of(ui);
    let colour = match notice.level {
        Level::Done => theme.text,
        Level::Warning => theme.warning,
        Level::Error => theme.error,
    };
    let row = ui.horizontal(|ui| {
        ui.vertical(|ui| {
            ui.set_width(WIDTH - CONTROL_HEIGHT - GAP);
            ui.add_space(5.0);
            ui.add(Label::new(RichText::new(&notice.text).color(colour)).wrap().selectable(true));
        });
        Icon::Cross.button(ui, "Dismiss", true).clicked()
    });
    row.inner
}

fn drop_hint(ui: &Ui) {
    let (theme, window) = (Theme::of(ui), ui.content_rect());
    let painter = ui.layer_painter(LayerId::new(Order::Tooltip, Id::new("drop hint")));
    painter.rect_filled(window, 0, theme.selection.gamma_multiply(0.9));
    let text = "Drop a collection to open it, or a molfile to search for it";
    let font = theme::strong(HEADING_TEXT);
    painter.text(window.center(), Align2::CENTER_CENTER, text, font, theme.text);
}
