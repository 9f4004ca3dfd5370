//! The frame and the foot of every dialog.

use egui::{Align, Context, Id, Layout, Modal, Ui, vec2};

use super::message::DialogMessage;
use crate::window::theme::{CONTROL_HEIGHT, GAP};
use crate::window::widgets;

/// A dialog with a title. Escape or a click outside dismisses it.
///
/// `content` adds the messages of its fields to the list, and returns one that ends the dialog.
pub fn frame(
    ctx: &Context,
    title: &str,
    width: f32,
    content: impl FnOnce(&mut Ui, &mut Vec<DialogMessage>) -> Option<DialogMessage>,
) -> Vec<DialogMessage> {
    let mut out = Vec::new();
    let modal =
        Modal::new(Id::new(("dialog", title))).frame(widgets::dialog_frame(ctx)).show(ctx, |ui| {
            ui.set_width(width.min(ctx.content_rect().width() - 80.0));
            ui.heading(title);
            ui.add_space(4.0);
            content(ui, &mut out)
        });
    out.extend(if modal.should_close() { Some(DialogMessage::Dismiss) } else { modal.inner });
    out
}

/// The foot of a dialog: Cancel and an `action` with whether it is possible, or only Close.
pub fn buttons(ui: &mut Ui, action: Option<(&str, bool)>) -> Option<DialogMessage> {
    ui.add_space(GAP);
    let row = vec2(ui.available_width(), CONTROL_HEIGHT);
    let foot = ui.allocate_ui_with_layout(row, Layout::right_to_left(Align::Center), |ui| {
        let confirmed = action.is_some_and(|(label, possible)| {
            ui.add_enabled(possible, widgets::primary(ui, label)).clicked()
        });
        let dismissed = ui.button(if action.is_some() { "Cancel" } else { "Close" }).clicked();
        dismissed.then_some(DialogMessage::Dismiss).or(confirmed.then_some(DialogMessage::Confirm))
    });
    foot.inner
}
