//! The part of the page that the canvas shows: pan and zoom.

use egui::{Pos2, Rect, Vec2, vec2};
use gblender_engine::internal::depict::View;

/// The length of a bond on the screen: as a rule, at least and at most.
const USUAL_SCALE: f32 = 48.0;
const LEAST_SCALE: f32 = 4.0;
const MOST_SCALE: f32 = 200.0;
/// Kept free around a fitted drawing, for the buttons above it and the hint below.
const MARGIN: Vec2 = vec2(28.0, 48.0);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Framing {
    /// To be fitted in the next frame.
    Due,
    /// Fitted again if the drawing outgrows the canvas.
    Following,
    /// As the user has left it.
    Manual,
}

pub(super) struct Viewport {
    rect: Rect,
    /// The point of the page in the middle of the canvas.
    centre: Pos2,
    scale: f32,
    framing: Framing,
}

impl Default for Viewport {
    fn default() -> Self {
        Self { rect: Rect::ZERO, centre: Pos2::ZERO, scale: USUAL_SCALE, framing: Framing::Due }
    }
}

impl Viewport {
    pub fn rect(&self) -> Rect {
        self.rect
    }

    pub fn view(&self) -> View {
        View { origin: self.rect.center() - self.centre.to_vec2() * self.scale, scale: self.scale }
    }

    pub fn set_rect(&mut self, rect: Rect) {
        if self.framing == Framing::Following
            && rect.size() != self.rect.size()
            && self.scale < USUAL_SCALE
        {
            self.refit();
        }
        self.rect = rect;
    }

    pub fn refit(&mut self) {
        self.framing = Framing::Due;
    }

    /// Brings `bounds` into view, unless the user has taken over.
    pub fn frame(&mut self, bounds: Rect) {
        let View { origin, scale } = self.view();
        let is_cut_off = !self.rect.contains_rect((bounds * scale).translate(origin.to_vec2()));
        if self.framing == Framing::Due || (self.framing == Framing::Following && is_cut_off) {
            let fitted = View::fitting(bounds, self.rect.shrink2(MARGIN), USUAL_SCALE);
            (self.centre, self.scale) = (bounds.center(), fitted.scale.max(LEAST_SCALE));
            self.framing = Framing::Following;
        }
    }

    pub fn pan(&mut self, by: Vec2) {
        if by != Vec2::ZERO {
            self.centre -= by / self.scale;
            self.framing = Framing::Manual;
        }
    }

    /// Zooms so that what lies at `fixed` on the screen stays there.
    pub fn zoom(&mut self, factor: f32, fixed: Pos2) {
        if factor != 1.0 {
            let point = self.view().to_page(fixed);
            self.scale = (self.scale * factor).clamp(LEAST_SCALE, MOST_SCALE);
            self.centre += point - self.view().to_page(fixed);
            self.framing = Framing::Manual;
        }
    }
}
