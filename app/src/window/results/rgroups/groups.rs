//! A column of cards for each position: its groups, with their counts and medians.

use egui::{Align2, FontId, Rect, ScrollArea, StrokeKind, Ui, pos2, vec2};
use gblender_engine::internal::analysis::plot::shade;
use gblender_engine::internal::analysis::rgroups::Tally;

use super::counts::{Counts, count_text, median_text, tally_text};
use super::pictures::GroupPainter;
use crate::window::message::Message;
use crate::window::phrases::counted;
use crate::window::results::scroller::{BAR_WIDTH, Lines, Scroller};
use crate::window::theme::{self, GAP, PADDING, RADIUS, SMALL_TEXT, Theme};
use crate::window::widgets::paint_line;

const HEADER_HEIGHT: f32 = 28.0;
const CARD_HEIGHT: f32 = 116.0;
/// The least and the greatest width of a column.
const WIDTHS: [f32; 2] = [132.0, 240.0];

pub fn show(
    ui: &mut Ui,
    rect: Rect,
    counts: &Counts,
    painter: &mut GroupPainter,
    scroller: &mut Scroller,
    out: &mut Vec<Message>,
) {
    let (theme, body) = (Theme::of(ui), rect.with_min_y(rect.top() + HEADER_HEIGHT));
    let longest = counts.positions.iter().map(|(_, tallies)| tallies.len()).max().unwrap_or(0);
    let visible =
        scroller.show(ui, body, Lines { items: longest, per_line: 1, height: CARD_HEIGHT + GAP });
    let (columns, room) = (counts.positions.len() as f32, rect.width() - BAR_WIDTH);
    let width = ((room - PADDING) / columns).clamp(WIDTHS[0], WIDTHS[1]).floor();
    ScrollArea::horizontal().auto_shrink(false).max_width(room).show(ui, |ui| {
        let (_, all) = ui.allocate_space(vec2(PADDING + columns * width, rect.height()));
        let left = |place: usize| all.left() + PADDING + place as f32 * width;
        for (place, (position, tallies)) in counts.positions.iter().enumerate() {
            let cell =
                Rect::from_min_size(pos2(left(place), rect.top()), vec2(width, HEADER_HEIGHT));
            let title = format!(
                "{} · {}",
                painter.decomposed.labels[*position],
                counted(tallies.len() as u64, "group")
            );
            paint_line(ui, cell, Align2::LEFT_CENTER, &title, theme::strong(13.0), theme.text);
        }
        ui.shrink_clip_rect(body);
        for (place, (position, tallies)) in counts.positions.iter().enumerate() {
            let in_sight = tallies.iter().take(visible.items.end).skip(visible.items.start);
            for (line, tally) in in_sight.enumerate() {
                let corner = pos2(left(place), visible.top + line as f32 * (CARD_HEIGHT + GAP));
                let card = Rect::from_min_size(corner, vec2(width - GAP, CARD_HEIGHT));
                if ui.is_rect_visible(card) {
                    paint_card(ui, card, tally, counts, painter);
                    let id = ui.id().with((position, tally.groups[0]));
                    painter.interact(ui, (card, id), &tally.groups, || tally_text(tally), out);
                }
            }
        }
    });
}

fn paint_card(ui: &Ui, card: Rect, tally: &Tally, counts: &Counts, painter: &mut GroupPainter) {
    let theme = Theme::of(ui);
    ui.painter().rect(card, RADIUS, theme.card, theme.outline(), StrokeKind::Inside);
    // The count has a line to itself, since it can be as long as `n = 1,024 of 20,480`.
    let (heading, rest) = card.shrink2(vec2(GAP, 5.0)).split_top_bottom_at_y(card.top() + 20.0);
    let (picture, chip) = rest.split_top_bottom_at_y(card.bottom() - 24.0);
    painter.paint(ui, picture, tally.groups[0]);
    let count = count_text(tally);
    paint_line(
        ui,
        heading,
        Align2::LEFT_CENTER,
        &count,
        FontId::proportional(SMALL_TEXT),
        theme.faint_text,
    );
    if let Some((median, scale)) = tally.median.zip(counts.scale.as_ref()) {
        let colour = shade(scale, median.number);
        ui.painter().rect_filled(chip, RADIUS, colour);
        paint_line(
            ui,
            chip,
            Align2::CENTER_CENTER,
            &median_text(median),
            theme::strong(SMALL_TEXT),
            theme::text_on(colour),
        );
    }
}
