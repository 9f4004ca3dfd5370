//! Scrolling through lines of equal height, however many.
//!
//! egui's scroll area counts points in an `f32`, which beyond some 80,000 cards no longer tells
//! one point from the next. This one counts lines in an `f64`.

use std::ops::Range;

use egui::{Key, Rect, Sense, Ui, WidgetInfo, WidgetType, pos2, vec2};

use crate::window::theme::Theme;

/// The width that the bar takes at the right edge.
pub const BAR_WIDTH: f32 = 12.0;
const SHORTEST_HANDLE: f32 = 36.0;

#[derive(Debug, Default)]
pub struct Scroller {
    /// The item at the top edge. Counting items keeps the place when the columns change.
    top: f64,
}

/// How items lie in lines.
#[derive(Debug, Clone, Copy)]
pub struct Lines {
    pub items: usize,
    pub per_line: usize,
    pub height: f32,
}

/// The part of the items that is in sight.
pub struct Visible {
    pub items: Range<usize>,
    /// Where the first line in sight begins, at or above the top edge.
    pub top: f32,
}

impl Scroller {
    pub fn jump_to(&mut self, item: usize) {
        self.top = item as f64;
    }

    /// Follows the wheel, the keys and the bar, which it paints at the right edge of `rect`.
    pub fn show(&mut self, ui: &mut Ui, rect: Rect, lines: Lines) -> Visible {
        let (per_line, height) = (lines.per_line as f64, f64::from(lines.height));
        let page = f64::from(rect.height()) / height;
        let total = lines.items.div_ceil(lines.per_line) as f64;
        let end = (total - page).max(0.0);
        let mut line = self.top / per_line;
        if ui.rect_contains_pointer(rect) {
            line -=
                f64::from(ui.input_mut(|input| std::mem::take(&mut input.smooth_scroll_delta.y)))
                    / height;
        }
        if !ui.text_edit_focused() && ui.memory(|memory| memory.allows_interaction(ui.layer_id())) {
            let leap = page.floor().max(1.0);
            for (key, lines) in [
                (Key::PageDown, leap),
                (Key::PageUp, -leap),
                (Key::End, total),
                (Key::Home, -total),
            ] {
                line += lines * ui.input(|input| input.num_presses(key)) as f64;
            }
        }
        line = line.clamp(0.0, end);
        if end > 0.0 {
            line = end * bar(ui, rect, line / end, (page / total) as f32);
        }
        self.top = line * per_line;
        let item = |line: f64| (line as usize * lines.per_line).min(lines.items);
        Visible {
            items: item(line.floor())..item((line + page).ceil()),
            top: rect.top() - (line.fract() * height).round() as f32,
        }
    }
}

/// The scroll bar at `share` of its way, for a page that is `page_share` of the whole. Returns
/// the share that the pointer moved it to.
fn bar(ui: &Ui, rect: Rect, mut share: f64, page_share: f32) -> f64 {
    let rail = rect.with_min_x(rect.right() - BAR_WIDTH).shrink2(vec2(0.0, 4.0));
    let length = (rail.height() * page_share).max(SHORTEST_HANDLE);
    let travel = (rail.height() - length).max(1.0);
    let handle = |share: f64| {
        Rect::from_min_size(
            pos2(rail.left(), rail.top() + travel * share as f32),
            vec2(BAR_WIDTH, length),
        )
    };
    let response = ui.interact(rail, ui.id().with("scroll bar"), Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(WidgetType::ScrollBar, true, "Scroll the records"));
    if let Some(pointer) = response.interact_pointer_pos() {
        if handle(share).y_range().contains(pointer.y - response.drag_delta().y) {
            share += f64::from(response.drag_delta().y / travel);
        } else {
            share = f64::from((pointer.y - rail.top() - length / 2.0) / travel);
        }
        share = share.clamp(0.0, 1.0);
    }
    let strength = if response.hovered() || response.dragged() { 0.9 } else { 0.45 };
    ui.painter().rect_filled(
        handle(share).shrink2(vec2(3.0, 0.0)),
        3,
        Theme::of(ui).faint_text.gamma_multiply(strength),
    );
    share
}
