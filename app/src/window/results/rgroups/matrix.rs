//! Two positions crossed. A cell is coloured by its median, and an empty one has not been made.

use std::ops::Range;

use egui::{Align2, FontId, Rect, ScrollArea, StrokeKind, Ui, Vec2, vec2};
use gblender_engine::internal::analysis::plot::{Axis, shade};
use gblender_engine::internal::analysis::rgroups::{GroupId, Tally};

use super::counts::{Matrix, count_text, median_text, tally_text};
use super::pictures::GroupPainter;
use crate::window::message::Message;
use crate::window::theme::{self, SMALL_TEXT, Theme};
use crate::window::widgets::paint_line;

const CELL: Vec2 = vec2(80.0, 68.0);
/// The width of the rows' headings and the height of the columns'.
const HEADINGS: Vec2 = vec2(132.0, 72.0);

pub fn show(
    ui: &mut Ui,
    matrix: &Matrix,
    scale: Option<&Axis>,
    painter: &mut GroupPainter,
    out: &mut Vec<Message>,
) {
    let (theme, [rows, columns]) = (Theme::of(ui), &matrix.groups);
    ScrollArea::both().id_salt("matrix").auto_shrink(false).show_viewport(ui, |ui, viewport| {
        let (_, all) =
            ui.allocate_space(HEADINGS + CELL * vec2(columns.len() as f32, rows.len() as f32));
        let (seen, clip) = (viewport.translate(all.min.to_vec2()), ui.clip_rect());
        let in_sight = |side: usize, groups: &[GroupId]| -> Range<usize> {
            let last = ((viewport.max[side] - HEADINGS[side]) / CELL[side]).ceil() as usize;
            (viewport.min[side] / CELL[side]) as usize..last.min(groups.len())
        };
        let cell = |row: usize, column: usize| {
            Rect::from_min_size(all.min + HEADINGS + CELL * vec2(column as f32, row as f32), CELL)
        };
        let inner = seen.min + HEADINGS;

        ui.set_clip_rect(clip.intersect(Rect::from_min_max(inner, seen.max)));
        for (row, column) in
            in_sight(1, rows).flat_map(|row| in_sight(0, columns).map(move |it| (row, it)))
        {
            let (pair, rect) = ([rows[row], columns[column]], cell(row, column).shrink(1.0));
            if let Some(tally) = matrix.cells.get(&pair) {
                paint_cell(ui, rect, tally, scale);
                painter.interact(ui, (rect, ui.id().with(pair)), &pair, || tally_text(tally), out);
            } else if matrix.unlisted.contains(&pair) {
                ui.painter().rect_filled(rect, 3, theme.groove);
                paint_line(
                    ui,
                    rect,
                    Align2::CENTER_CENTER,
                    "filtered",
                    FontId::proportional(SMALL_TEXT),
                    theme.faint_text,
                );
            } else {
                ui.painter().rect_stroke(rect, 3, theme.outline(), StrokeKind::Inside);
            }
        }

        // The headings stay in sight.
        let left = in_sight(1, rows)
            .map(|it| (rows[it], cell(it, 0).with_min_x(seen.left()).with_max_x(inner.x)));
        let top = in_sight(0, columns)
            .map(|it| (columns[it], cell(0, it).with_min_y(seen.top()).with_max_y(inner.y)));
        let sides = [
            (seen.with_min_y(inner.y), Vec::from_iter(left)),
            (seen.with_min_x(inner.x), top.collect()),
        ];
        for (side, (room, headings)) in sides.into_iter().enumerate() {
            ui.set_clip_rect(clip.intersect(room));
            for (group, rect) in headings {
                ui.painter().rect(
                    rect.shrink(1.0),
                    3,
                    theme.card,
                    theme.outline(),
                    StrokeKind::Inside,
                );
                painter.paint(ui, rect.shrink(4.0), group);
                let note = || if side == 0 { "This row" } else { "This column" }.to_owned();
                painter.interact(
                    ui,
                    (rect.shrink(1.0), ui.id().with((side, group))),
                    &[group],
                    note,
                    out,
                );
            }
        }
        ui.set_clip_rect(clip);
        let ([down, across], corner) = (
            matrix.positions.map(|it| &painter.decomposed.labels[it]),
            Rect::from_min_max(seen.min, inner),
        );
        for (align, text) in
            [(Align2::LEFT_BOTTOM, format!("{down} ↓")), (Align2::RIGHT_TOP, format!("{across} →"))]
        {
            paint_line(ui, corner.shrink(12.0), align, &text, theme::strong(13.0), theme.text);
        }
    });
}

fn paint_cell(ui: &Ui, rect: Rect, tally: &Tally, scale: Option<&Axis>) {
    let median = tally.median.zip(scale);
    let colour =
        median.map_or(Theme::of(ui).selection, |(median, scale)| shade(scale, median.number));
    ui.painter().rect_filled(rect, 3, colour);
    let (count, ink) = (count_text(tally), theme::text_on(colour));
    let (above, below) =
        rect.split_top_bottom_at_fraction(if median.is_some() { 0.54 } else { 0.36 });
    if let Some((median, _)) = median {
        paint_line(
            ui,
            above,
            Align2::CENTER_BOTTOM,
            &median_text(median),
            theme::strong(13.0),
            ink,
        );
    }
    paint_line(ui, below, Align2::CENTER_TOP, &count, FontId::proportional(SMALL_TEXT - 1.0), ink);
}
