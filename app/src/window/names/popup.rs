//! The offers, above the query field.

use egui::{
    Align2, Area, FontId, Frame, Key, Order, Rect, Sense, Ui, WidgetInfo, WidgetType, vec2,
};
use gblender_engine::internal::search::Query;

use super::state::{MOST_OFFERS, Names, Offer};
use crate::window::command::Command;
use crate::window::editor::EditorMessage;
use crate::window::message::Message;
use crate::window::paint::Paint;
use crate::window::theme::{self, BODY_TEXT, GAP, RADIUS, SMALL_TEXT, Theme};
use crate::window::widgets::{self, paint_line};

const ROW_HEIGHT: f32 = 58.0;
const PICTURE_WIDTH: f32 = 120.0;

/// A click on an offer draws it, and Enter draws the first and runs it.
pub fn show(ui: &Ui, field: Rect, names: &Names, out: &mut Vec<Message>) {
    let draw =
        |offer: &Offer| EditorMessage::SetQuery(Query::Drawing(offer.drawing.clone())).into();
    let above = Area::new(ui.id().with("names")).order(Order::Middle).pivot(Align2::LEFT_BOTTOM);
    above.fixed_pos(field.left_top() - vec2(0.0, 4.0)).show(ui.ctx(), |ui| {
        Frame::popup(ui.style()).show(ui, |ui| {
            ui.set_width((field.width() - 2.0 * GAP).min(440.0));
            ui.spacing_mut().item_spacing.y = 2.0;
            for offer in names.offers().iter().take(MOST_OFFERS) {
                out.extend(row(ui, offer).then(|| draw(offer)));
            }
            if let Some(progress) = names.slow_progress() {
                if widgets::progress_row(ui, "", progress) {
                    progress.cancel();
                }
            } else if names.offers().len() > MOST_OFFERS {
                ui.weak("There are more. Type on to narrow them down.");
            }
        });
    });
    let is_entered = !names.is_busy() && ui.input(|input| input.key_pressed(Key::Enter));
    if let Some(first) = names.offers().first().filter(|_| is_entered) {
        out.extend([draw(first), Command::Run.into()]);
    }
}

/// Returns whether it was clicked.
fn row(ui: &mut Ui, offer: &Offer) -> bool {
    let (rect, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT), Sense::click());
    response.widget_info(|| {
        WidgetInfo::labeled(WidgetType::Button, true, format!("Draw {}", offer.title))
    });
    let theme = Theme::of(ui);
    if response.hovered() {
        ui.painter().rect_filled(rect, RADIUS, theme.hover);
    }
    let (picture, text) = rect.shrink(4.0).split_left_right_at_x(rect.left() + PICTURE_WIDTH);
    offer.picture.paint_fitted(ui.painter(), picture, 14.0, &theme.card_ink(), None);
    let (first, second) = text.with_min_x(text.left() + GAP).split_top_bottom_at_fraction(0.54);
    paint_line(ui, first, Align2::LEFT_BOTTOM, &offer.title, theme::strong(BODY_TEXT), theme.text);
    paint_line(
        ui,
        second,
        Align2::LEFT_TOP,
        &offer.note,
        FontId::proportional(SMALL_TEXT),
        theme.faint_text,
    );
    response.on_hover_text("Put it on the canvas").clicked()
}
