//! The small button of a suggestion: a bond, a caption and a count.

use std::sync::Arc;

use egui::{
    Align2, Color32, FontId, Galley, Painter, Rect, Response, Sense, Shape, Stroke, StrokeKind, Ui,
    Vec2, WidgetInfo, WidgetType, pos2, vec2,
};
use gblender_engine::internal::chem::BondKind;

use super::suggestion::{Effect, Suggestion};
use crate::window::phrases::{counted, shortened, thousands};
use crate::window::theme::{self, SMALL_TEXT, Theme};

pub(super) const HEIGHT: f32 = 26.0;
const MARGIN: f32 = 8.0;
const BOND_WIDTH: f32 = 15.0;
const SPACE: f32 = 5.0;

pub(super) struct Chip<'a> {
    suggestion: &'a Suggestion,
    caption: Arc<Galley>,
    count: Arc<Galley>,
    /// The label of an edge, which stands above its line.
    edge: Option<Arc<Galley>>,
}

impl<'a> Chip<'a> {
    pub fn new(ui: &Ui, suggestion: &'a Suggestion) -> Self {
        let theme = Theme::of(ui);
        let lay_out = |text, font, colour| ui.painter().layout_no_wrap(text, font, colour);
        let edge = match &suggestion.bond {
            Some(BondKind::Label(label)) if !label.is_empty() => Some(shortened(label, 6)),
            _ => None,
        };
        Self {
            suggestion,
            caption: lay_out(suggestion.caption.clone(), theme::strong(13.0), theme.text),
            count: lay_out(
                thousands(suggestion.count),
                FontId::proportional(SMALL_TEXT),
                theme.faint_text,
            ),
            edge: edge.map(|label| lay_out(label, FontId::proportional(10.0), theme.ink.note)),
        }
    }

    pub fn size(&self) -> Vec2 {
        let texts = self.caption.size().x + SPACE + self.count.size().x;
        vec2((self.bond_width() + texts + 2.0 * MARGIN).ceil(), HEIGHT)
    }

    fn bond_width(&self) -> f32 {
        let label = self.edge.as_ref().map_or(0.0, |label| label.size().x);
        self.suggestion.bond.as_ref().map_or(0.0, |_| BOND_WIDTH.max(label) + SPACE)
    }

    /// Shows it as the next thing in a layout.
    pub fn add_to(self, ui: &mut Ui) -> Response {
        let (_, response) = ui.allocate_exact_size(self.size(), Sense::click());
        self.show(ui, response, "")
    }

    /// Paints it over `response`. A screen reader says `prefix` first.
    pub fn show(self, ui: &Ui, response: Response, prefix: &str) -> Response {
        let (theme, rect, suggestion) = (Theme::of(ui), response.rect, self.suggestion);
        let name = format!("{prefix}{} ({})", suggestion.action, thousands(suggestion.count));
        response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, ui.is_enabled(), &name));
        let is_highlighted = response.hovered() || response.has_focus();
        let outline = match suggestion.effect {
            Effect::Edit { .. } => Stroke::new(1.0, theme.warning),
            Effect::AddBond { .. } if !is_highlighted => theme.outline(),
            _ => Stroke::new(1.0, theme.accent),
        };
        let fill = if is_highlighted { theme.hover } else { theme.card };
        ui.painter().rect(rect, theme::RADIUS, fill, outline, StrokeKind::Inside);

        let (mut room, bond_width) = (rect.shrink2(vec2(MARGIN, 0.0)), self.bond_width());
        let write = |galley: Arc<Galley>, align: Align2, room: Rect| {
            let at = align.align_size_within_rect(galley.size(), room).min;
            ui.painter().galley(at, galley, theme.text);
        };
        if let Some(kind) = &suggestion.bond {
            let mut place = room.with_max_x(room.left() + bond_width - SPACE);
            if let Some(label) = self.edge {
                write(label, Align2::CENTER_TOP, place.translate(vec2(0.0, 2.0)));
                place.min.y += 6.0;
            }
            paint_bond(ui.painter(), place, kind, theme.text);
            room.min.x += bond_width;
        }
        write(self.caption, Align2::LEFT_CENTER, room);
        write(self.count, Align2::RIGHT_CENTER, room);
        response.on_hover_text(format!(
            "{}: {}",
            suggestion.action,
            counted(suggestion.count, "hit")
        ))
    }
}

fn paint_bond(painter: &Painter, place: Rect, kind: &BondKind, colour: Color32) {
    let (solid, dashed): (&[f32], &[f32]) = match kind {
        BondKind::Double => (&[-2.0, 2.0], &[]),
        BondKind::Triple => (&[-4.0, 0.0, 4.0], &[]),
        BondKind::Aromatic => (&[-2.0], &[2.0]),
        BondKind::Any => (&[], &[0.0]),
        _ => (&[0.0], &[]),
    };
    let stroke = Stroke::new(1.4, colour);
    let ends = |offset| [place.left(), place.right()].map(|x| pos2(x, place.center().y + offset));
    for &offset in solid {
        painter.line_segment(ends(offset), stroke);
    }
    for &offset in dashed {
        painter.extend(Shape::dashed_line(&ends(offset), stroke, 3.0, 3.0));
    }
}
