//! What the pictures of all tabs are made of.

use egui::{
    Align2, Color32, FontId, Label, Pos2, Rect, Response, RichText, Sense, StrokeKind, Ui,
    UiBuilder, WidgetInfo, WidgetType,
};

use crate::window::theme::{CARD_RADIUS, SMALL_TEXT, Theme};

/// The size of the figures in tables.
pub const TABLE_TEXT: f32 = 13.0;

/// The sheet that a picture lies on.
pub fn card(ui: &Ui, rect: Rect) {
    let theme = Theme::of(ui);
    ui.painter().rect(rect, CARD_RADIUS, theme.card, theme.outline(), StrokeKind::Inside);
}

/// Small faint text, as on an axis. Returns where it lies.
pub fn caption(ui: &Ui, at: Pos2, anchor: Align2, text: &str) -> Rect {
    ui.painter().text(at, anchor, text, FontId::proportional(SMALL_TEXT), Theme::of(ui).faint_text)
}

/// One item of a legend, which ends at `right`. Returns where the one before it may end.
pub fn legend(ui: &Ui, right: Pos2, colour: Color32, text: &str) -> Pos2 {
    let swatch =
        caption(ui, right, Align2::RIGHT_CENTER, text).left_center() - egui::vec2(10.0, 0.0);
    ui.painter().rect_filled(Rect::from_center_size(swatch, egui::Vec2::splat(10.0)), 2, colour);
    swatch - egui::vec2(17.0, 0.0)
}

/// Gives something that is painted its words, for screen readers.
pub fn described(
    ui: &Ui,
    rect: Rect,
    salt: impl egui::AsIdSalt,
    words: impl Fn() -> String,
) -> Response {
    let response = ui.interact(rect, ui.id().with(salt), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Label, true, words()));
    response
}

/// A place for widgets within a painted layout. What does not fit is cut off.
pub fn region(ui: &mut Ui, rect: Rect, salt: &str) -> Ui {
    let layout = egui::Layout::top_down(egui::Align::Min);
    let mut region = ui.new_child(UiBuilder::new().id_salt(salt).max_rect(rect).layout(layout));
    region.shrink_clip_rect(rect.expand(2.0));
    region
}

/// Fills the rest of `ui` with a card that says why there is nothing to show.
pub fn placeholder(ui: &mut Ui, text: &str) {
    let rect = ui.available_rect_before_wrap();
    card(ui, rect);
    ui.put(rect.shrink(16.0), Label::new(RichText::new(text).weak()).wrap());
}

/// A fill that is `share` of the way from a card to `colour`.
pub fn tinted(theme: &Theme, colour: Color32, share: f32) -> Color32 {
    theme.card.lerp_to_gamma(colour, share)
}
