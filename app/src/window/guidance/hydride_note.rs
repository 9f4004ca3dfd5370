//! Says beside an OH, NH2, NH or SH what else it finds, and offers to leave that out.

use egui::{Align2, CursorIcon, FontId, Sense, StrokeKind, Ui, Vec2, WidgetInfo, WidgetType, vec2};
use gblender_engine::internal::analysis::guidance::EditTarget;

use super::placement::{RADIUS, free_place, spot};
use super::suggestion::Effect;
use crate::sketch::OpenHydride;
use crate::window::editor::Canvas;
use crate::window::theme::{self, SMALL_TEXT, Theme};

const MARGIN: Vec2 = vec2(8.0, 4.0);

/// Returns what to do, if it was clicked.
pub(super) fn show(ui: &Ui, canvas: Canvas, hydride: &OpenHydride) -> Option<Effect> {
    let (theme, painter) = (Theme::of(ui), ui.painter_at(canvas.rect));
    let (fact, offer) =
        (format!("Also finds {}", hydride.also_finds), format!("Only {}", hydride.label));
    let above = painter.layout_no_wrap(fact, FontId::proportional(SMALL_TEXT), theme.faint_text);
    let below = painter.layout_no_wrap(offer, theme::strong(SMALL_TEXT), theme.accent);
    let size = vec2(above.size().x, above.size().y + below.size().y) + 2.0 * MARGIN;
    let target = EditTarget::Atom(hydride.atom);
    let centre = spot(canvas, target);
    let rect = free_place(canvas, centre, size, &[])?;

    // The rest of the note leaves its clicks to the canvas, where they draw.
    let inner = rect.shrink2(MARGIN);
    let link = Align2::LEFT_BOTTOM.align_size_within_rect(below.size(), inner);
    let response =
        ui.interact(link.expand(MARGIN.y), ui.id().with("hydride"), Sense::click_and_drag());
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, below.text()));
    let edge = rect.clamp(centre);
    let start = centre + (edge - centre).normalized() * 1.6 * RADIUS * canvas.view.scale;
    painter.line_segment([start, edge], theme.outline());
    painter.rect(rect, theme::RADIUS, theme.card, theme.outline(), StrokeKind::Inside);
    if response.hovered() {
        painter.hline(link.x_range(), link.bottom(), (1.0, theme.accent));
    }
    painter.galley(inner.min, above, theme.text);
    painter.galley(link.min, below, theme.text);

    let tooltip = "Allow no further substituents on this atom. Its ions are still found";
    response.on_hover_cursor(CursorIcon::PointingHand).on_hover_text(tooltip).clicked().then(|| {
        let mut edit = canvas.editor.sketch().edit();
        edit.change_atom(hydride.atom, |atom| atom.no_further_substituents = true);
        Effect::Edit { edit, target, splits: false }
    })
}
