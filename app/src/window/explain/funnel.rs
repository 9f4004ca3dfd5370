//! The chart of the records that are left after each step, on a logarithmic scale.

use egui::{Align2, Color32, Rect, Shape, Stroke, Ui, pos2, vec2};

use super::paint::{self, TABLE_TEXT, tinted};
use super::step_status::{candidates, status_style};
use crate::window::phrases::thousands;
use crate::window::step_log::Entry;
use crate::window::theme::{self, PADDING, Theme};

const NARROWEST_SLOT: f32 = 9.0;
const WIDEST_SLOT: f32 = 52.0;
/// About the width of a digit of a caption.
const DIGIT_WIDTH: f32 = 7.5;

/// The entry with the number `marked` is pointed out.
pub fn show(ui: &Ui, rect: Rect, entries: &[Entry], records: u64, marked: Option<u64>) {
    let (theme, painter) = (Theme::of(ui), ui.painter());
    let pale = |colour: Color32| tinted(theme, colour, 0.35);
    paint::card(ui, rect);
    let inner = rect.shrink2(vec2(PADDING, 4.0));
    let title = inner.left_top() + vec2(0.0, 12.0);
    painter.text(title, Align2::LEFT_CENTER, "Records left", theme::strong(TABLE_TEXT), theme.text);
    let next = paint::legend(ui, pos2(inner.right(), title.y), theme.faint_text, "hits");
    paint::legend(ui, next, pale(theme.faint_text), "candidates");

    let all = thousands(records);
    let margin = vec2(all.len() as f32 * DIGIT_WIDTH + 8.0, 46.0);
    let plot = Rect::from_min_max(inner.min + margin, inner.max - vec2(0.0, 22.0));
    // One more than the count, so that none lies on the axis and one above it.
    let level = |count: u64| {
        let share = (count as f32).ln_1p() / (records.max(1) as f32).ln_1p();
        plot.bottom() - plot.height() * share
    };
    let powers = (0..=records.max(1).ilog10()).map(|power| 10_u64.pow(power));
    let clear_of_top = powers.filter(|&tick| level(tick) > plot.top() + 14.0);
    for tick in clear_of_top.chain([0]) {
        painter.hline(plot.x_range(), level(tick), (1.0, theme.hover));
        paint::caption(
            ui,
            pos2(plot.left() - 6.0, level(tick)),
            Align2::RIGHT_CENTER,
            &thousands(tick),
        );
    }
    let ceiling = [plot.left_top(), plot.right_top()];
    painter.extend(Shape::dashed_line(&ceiling, Stroke::new(1.0, theme.border), 4.0, 3.0));
    paint::caption(ui, plot.left_top() - vec2(6.0, 0.0), Align2::RIGHT_CENTER, &all);

    let most = ((plot.width() / NARROWEST_SLOT) as usize).max(1);
    let entries = &entries[entries.len().saturating_sub(most)..];
    let slot = (plot.width() / entries.len() as f32).min(WIDEST_SLOT);
    let numbered = (24.0 / slot).ceil() as u64;
    for (place, entry) in entries.iter().enumerate() {
        let middle = plot.left() + (place as f32 + 0.5) * slot;
        let bar = |count| {
            let span = middle - slot * 0.38..=middle + slot * 0.38;
            Rect::from_x_y_ranges(span, level(count).min(plot.bottom() - 1.5)..=plot.bottom())
        };
        if entry.ordinal.is_multiple_of(numbered) {
            let foot = pos2(middle, plot.bottom() + 4.0);
            paint::caption(ui, foot, Align2::CENTER_TOP, &entry.ordinal.to_string());
        }
        let (Some(left), (colour, _)) = (candidates(entry), status_style(entry, theme)) else {
            continue;
        };
        painter.rect_filled(bar(left), 2, pale(colour));
        if let Some(counts) = entry.counts {
            painter.rect_filled(bar(counts.hits), 2, colour);
        }
        let (is_marked, figure) = (marked == Some(entry.number), thousands(left));
        if is_marked {
            painter.rect_stroke(bar(left), 2, (1.5, theme.text), egui::StrokeKind::Outside);
        }
        if is_marked || figure.len() as f32 * DIGIT_WIDTH + 4.0 < slot {
            paint::caption(
                ui,
                bar(left).center_top() - vec2(0.0, 2.0),
                Align2::CENTER_BOTTOM,
                &figure,
            );
        }
    }
}
