//! What cards, table rows and the details share: a record's picture, its click and its menu.

use std::sync::Arc;

use egui::{Align2, Rect, Response, Sense, Ui, WidgetInfo, WidgetType, vec2};
use gblender_engine::internal::depict::Ink;

use super::list::List;
use super::record_action::{RecordAction, RecordTarget};
use super::state::ResultsMessage;
use super::tile::{MatchHighlight, Tile};
use crate::window::message::Message;
use crate::window::paint::Paint;
use crate::window::theme::{self, Theme};
use crate::window::widgets;

/// Makes `rect` the place where the record in `row` is clicked.
pub fn interact(
    ui: &Ui,
    rect: Rect,
    list: &List,
    row: usize,
    tile: &Arc<Tile>,
    out: &mut Vec<Message>,
) -> Response {
    let response = ui.interact(rect, ui.id().with(("record", tile.record)), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, &tile.title));
    if response.clicked() {
        out.push(ResultsMessage::OpenDetail(row).into());
    }
    widgets::context_menu(&response, |ui| {
        for (action, label, hint) in RecordAction::offered(list.collection()) {
            if ui.button(label).on_hover_text(hint).clicked() {
                let target = RecordTarget::new(tile, tile.first_match.as_ref());
                out.push(Message::Record(action, target));
            }
        }
    });
    response
}

/// Paints a record in `rect`, with a match if one was `found`.
pub fn paint_record(
    ui: &Ui,
    rect: Rect,
    bond_length: f32,
    tile: &Tile,
    found: Option<&MatchHighlight>,
) {
    let (ink, highlight) = (Theme::of(ui).card_ink(), found.map(|found| &found.matched));
    let bond_length = theme::bond_length(bond_length, tile.kind);
    tile.picture.paint_fitted(ui.painter(), rect, bond_length, &ink, highlight);
}

/// Paints the query in `rect`: with the bonds marked that a near hit lacks, or else as the tautomer
/// that matched.
pub fn paint_inset(ui: &Ui, rect: Rect, bond_length: f32, list: &List, found: &MatchHighlight) {
    let theme = Theme::of(ui);
    let ink = Ink { band: theme.lacking, ..theme.card_ink() };
    let tautomer = found.tautomer.as_ref().filter(|_| found.missing.bonds.is_empty());
    if let Some(query) = tautomer.or_else(|| list.maker().query_picture()) {
        let bond_length = theme::bond_length(bond_length, list.collection().kind());
        query.paint_fitted(ui.painter(), rect, bond_length, &ink, Some(&found.missing));
    }
}

/// Paints a record's similarity, if it has one, at the bottom right of `rect`. Returns its width.
pub fn paint_similarity(ui: &Ui, rect: Rect, tile: &Tile) -> f32 {
    let Some(score) = tile.similarity else { return 0.0 };
    let (theme, chip) =
        (Theme::of(ui), Align2::RIGHT_BOTTOM.align_size_within_rect(vec2(42.0, 20.0), rect));
    ui.painter().rect_filled(chip, theme::RADIUS, theme.selection);
    widgets::paint_line(
        ui,
        chip,
        Align2::CENTER_CENTER,
        &format!("{score:.2}"),
        theme::strong(13.0),
        theme.accent,
    );
    chip.width() + 4.0
}

/// What sets a record apart from a plain hit, if anything does.
pub fn caveat<'a>(tile: &Tile, found: Option<&'a MatchHighlight>) -> Option<&'a str> {
    let missing = found.map(|found| found.caveat.as_str()).filter(|text| !text.is_empty());
    tile.is_undecided.then_some("Undecided").or(missing)
}
