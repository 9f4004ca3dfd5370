//! The records as a grid of cards. Only the rows in sight are drawn.

use std::ops::Range;

use egui::{Align2, FontId, Rect, Stroke, StrokeKind, Ui, Vec2, pos2, vec2};
use gblender_engine::{Column, Sort};

use super::list::List;
use super::record::{caveat, interact, paint_inset, paint_record, paint_similarity};
use super::scroller::{BAR_WIDTH, Lines, Scroller};
use super::tile::Tile;
use crate::window::message::Message;
use crate::window::phrases::{shortened, thousands};
use crate::window::theme::{self, CARD_RADIUS, GAP, PADDING, SMALL_TEXT, Theme};
use crate::window::widgets::paint_line;

/// The least width of a card, in a narrow panel and in a wide one.
const WIDTHS: [f32; 2] = [170.0, 230.0];
/// The bond length of every molecule that fits, as a share of the card's width.
const BOND_SHARE: f32 = 0.115;
const CAPTION_LINE: f32 = 18.0;

/// Shows the cards in `rect`, each with the value that it is sorted by. Returns the rows in sight.
pub fn show(
    ui: &mut Ui,
    rect: Rect,
    list: &List,
    sort: Option<Sort>,
    scroller: &mut Scroller,
    out: &mut Vec<Message>,
) -> Range<usize> {
    let room = rect.width() - PADDING - BAR_WIDTH + GAP;
    let least = (room / 4.5).clamp(WIDTHS[0], WIDTHS[1]);
    let per_line = ((room / (least + GAP)) as usize).max(1);
    let width = (room / per_line as f32 - GAP).floor();
    let size = vec2(width, (width * 0.74).round() + 2.0 * CAPTION_LINE);
    let visible =
        scroller.show(ui, rect, Lines { items: list.rows(), per_line, height: size.y + GAP });
    let (theme, sorted_by) = (Theme::of(ui), sort.map(|sort| sort.column));
    for (place, row) in visible.items.clone().enumerate() {
        let cell = vec2((place % per_line) as f32, (place / per_line) as f32);
        let card = Rect::from_min_size(
            pos2(rect.left() + PADDING, visible.top) + cell * (size + Vec2::splat(GAP)),
            size,
        );
        let shown = list.tile(row).map(|tile| (tile, interact(ui, card, list, row, tile, out)));
        let pointed_at = shown.as_ref().is_some_and(|(_, it)| it.hovered() || it.has_focus());
        let outline = if pointed_at { Stroke::new(1.5, theme.accent) } else { theme.outline() };
        ui.painter().rect(card, CARD_RADIUS, theme.card, outline, StrokeKind::Inside);
        if let Some((tile, response)) = shown
            && paint_card(ui, card.shrink2(vec2(10.0, GAP)), list, tile, sorted_by)
        {
            response.on_hover_text(shortened(&tile.title, 400));
        }
    }
    // A short list fills only part of a page, but the next answer may fill all of it.
    let page = per_line * (rect.height() / (size.y + GAP)).ceil() as usize;
    visible.items.start..visible.items.end.max(visible.items.start + page)
}

/// Returns whether the name had to be cut short.
fn paint_card(ui: &Ui, inside: Rect, list: &List, tile: &Tile, sorted_by: Option<Column>) -> bool {
    let theme = Theme::of(ui);
    let (above, mut caption) = inside.split_top_bottom_at_y(inside.bottom() - 2.0 * CAPTION_LINE);
    let mut picture = above.with_max_y(above.bottom() - 4.0);
    let found = tile.first_match.as_ref();
    if let Some(found) = found.filter(|found| found.has_inset()) {
        let inset = Rect::from_min_max(inside.max - inside.size() * vec2(0.36, 0.3), inside.max);
        paint_inset(ui, inset, 13.0, list, found);
        picture.max.y = inset.top();
        caption.max.x = inset.left() - 4.0;
    }
    let bond_length = (inside.width() + 20.0) * BOND_SHARE;
    paint_record(ui, picture, bond_length, tile, found);

    caption.max.x -= paint_similarity(ui, caption, tile);
    let (first, second) = caption.split_top_bottom_at_fraction(0.5);
    let (note, colour) = match caveat(tile, found) {
        Some(caveat) => (caveat.to_owned(), theme.warning),
        None => (summary(list, tile, sorted_by), theme.faint_text),
    };
    paint_line(ui, second, Align2::LEFT_CENTER, &note, FontId::proportional(SMALL_TEXT), colour);
    paint_line(ui, first, Align2::LEFT_CENTER, &tile.title, theme::strong(13.0), theme.text)
}

/// The value that the list is sorted by, or else the record's number and formula.
fn summary(list: &List, tile: &Tile, sorted_by: Option<Column>) -> String {
    let collection = list.collection();
    let telling = sorted_by.filter(|column| !matches!(column, Column::Number | Column::Name));
    let cell = telling.and_then(|column| Some((column, tile.cell(collection, column)?)));
    match cell {
        Some((column, value)) => {
            format!("{}: {}", shortened(collection.column_title(column), 16), shortened(value, 60))
        }
        None if !tile.is_named => tile.formula.clone(),
        None => format!("#{} · {}", thousands(tile.record.into()), tile.formula),
    }
}
