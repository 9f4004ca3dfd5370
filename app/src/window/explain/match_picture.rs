//! The picture of a search at one move: the query, the record, and how deep the search has been.

use egui::{Align2, Color32, Rect, Sense, Shape, Stroke, Ui, Vec2, WidgetInfo, pos2, vec2};
use gblender_engine::internal::depict::{Highlight, View, gaps, point_of};
use gblender_engine::internal::graph::NodeId;
use gblender_engine::internal::matching::Move;

use super::paint::{self, TABLE_TEXT, tinted};
use super::playback::{Playback, Side};
use crate::window::paint::Paint;
use crate::window::theme::{self, PADDING, Theme};
use crate::window::widgets::paint_line;

const LONGEST_BOND: f32 = 84.0;

/// Paints one of the two [`Playback::sides`] after `done` moves.
pub fn paint_side(ui: &Ui, rect: Rect, playback: &Playback, which: usize, done: usize) {
    let (theme, side) = (Theme::of(ui), &playback.sides[which]);
    paint::card(ui, rect);
    let title = rect.shrink2(vec2(PADDING, 8.0));
    paint_line(ui, title, Align2::LEFT_TOP, &side.title, theme::strong(TABLE_TEXT), theme.text);
    paint::described(ui, rect, which, || format!("Picture of {}", side.title));
    if side.drawing.atoms.is_empty() {
        paint::caption(ui, rect.center(), Align2::CENTER_CENTER, "This pattern has no drawing");
        return;
    }
    let placed = playback.placed(done);
    let here = |node: NodeId| placed.iter().find(|pair| pair[0] == node).map(|pair| pair[which]);
    let highlight = Highlight {
        atoms: placed.iter().map(|pair| pair[which]).collect(),
        bonds: playback.trace.edges.iter().filter_map(|&(a, b)| here(a).zip(here(b))).collect(),
    };
    let frame = rect.shrink(22.0).with_min_y(rect.top() + 34.0);
    let ink = theme.card_ink();
    let view = side.picture.paint_fitted(ui.painter(), frame, LONGEST_BOND, &ink, Some(&highlight));
    let moved = match playback.last_move(done) {
        Some((Move::Place { node, on }, _)) => Some(([node, on], theme.accent)),
        Some((Move::Reject { node, on }, _)) => Some(([node, on], theme.error)),
        Some((Move::BackOut { .. }, _)) => {
            playback.placed(done - 1).pop().zip(Some(theme.faint_text))
        }
        Some((Move::Match, _)) | None => None,
    };
    if let Some((pair, colour)) = moved {
        let centre = view.to_screen(point_of(&side.drawing, pair[which]));
        ui.painter().circle_stroke(centre, (0.38 * view.scale).max(7.0), (2.5, colour));
    }
    let unplaced = moved.filter(|(pair, _)| !placed.contains(pair));
    let numbered = placed.iter().map(|&pair| (pair, theme.accent)).chain(unplaced);
    for (number, (pair, colour)) in (1..).zip(numbered) {
        paint_number(ui, view, side, pair[which], number, colour);
    }
}

/// A numbered disc beside a node, on its freest side.
fn paint_number(ui: &Ui, view: View, side: &Side, node: NodeId, number: usize, colour: Color32) {
    let at = point_of(&side.drawing, node);
    let others = side.drawing.ends().filter(|&(a, b)| a == node || b == node);
    let bonds = others.map(|(a, b)| point_of(&side.drawing, if a == node { b } else { a }) - at);
    let mut gaps = gaps(bonds);
    // A lone bond leaves the way straight on to the hydrogens.
    if let [(direction, _)] = &mut gaps[..] {
        *direction = [direction.rot90(), -direction.rot90()][usize::from(direction.x < 0.0)];
    }
    let widest = gaps.into_iter().max_by(|a, b| a.1.total_cmp(&b.1));
    let radius = (0.18 * view.scale).clamp(7.0, 11.0);
    let centre =
        view.to_screen(at) + widest.map_or(Vec2::UP, |it| it.0) * (0.3 * view.scale + radius);
    ui.painter().circle_filled(centre, radius, colour);
    let font = theme::strong((radius * 1.3).round());
    ui.painter().text(centre, Align2::CENTER_CENTER, number, font, Theme::of(ui).on_accent);
}

/// The number of placed nodes, move by move. A click or a drag on it sets `done`, and it then
/// returns true.
pub fn depth_chart(ui: &Ui, rect: Rect, playback: &Playback, done: &mut usize) -> bool {
    let (theme, painter, moves) = (Theme::of(ui), ui.painter(), playback.moves());
    let name = format!("Placed {}s, move by move", playback.words().0);
    paint::caption(ui, rect.left_bottom(), Align2::LEFT_BOTTOM, &name);
    let plot = rect.with_max_y(rect.bottom() - 20.0);
    let deepest = playback.depths.iter().copied().max().unwrap_or(0).max(1) as f32;
    let x = |moved: usize| plot.left() + plot.width() * moved as f32 / moves.max(1) as f32;
    let y = |depth: usize| plot.bottom() - 3.0 - (plot.height() - 3.0) * depth as f32 / deepest;

    let response = ui.interact(plot, ui.id().with("depth"), Sense::click_and_drag());
    response.widget_info(|| WidgetInfo::slider(true, *done as f64, &name));
    let pointer = response.interact_pointer_pos();
    if let Some(pointer) = pointer {
        *done =
            (((pointer.x - plot.left()) / plot.width() * moves as f32).ceil() as usize).min(moves);
    }
    response.on_hover_text("Click or drag to go to a move");

    // A long search has more moves than the chart has points of width.
    let stride = moves.div_ceil(plot.width().max(1.0) as usize).max(1);
    let gap = if x(1) - x(0) > 5.0 { 1.0 } else { 0.0 };
    for first in (0..moves).step_by(stride) {
        let colour = match playback.trace.moves[first].0 {
            Move::Place { .. } | Move::Match => theme.accent,
            Move::Reject { .. } => theme.error,
            Move::BackOut { .. } => theme.faint_text,
        };
        let span = x(first)..=x((first + stride).min(moves)) - gap;
        let bar = Rect::from_x_y_ranges(span, y(playback.depths[first + 1])..=plot.bottom());
        painter.rect_filled(bar, 0, tinted(theme, colour, if first < *done { 0.85 } else { 0.22 }));
    }
    let cursor = [pos2(x(*done), plot.top() - 2.0), pos2(x(*done), plot.bottom() + 2.0)];
    painter.add(Shape::line_segment(cursor, Stroke::new(2.0, theme.text)));
    pointer.is_some()
}
