//! Paints a picture with egui.

use egui::{Color32, FontId, Painter, Rect, Shape, Stroke, StrokeKind, vec2};
use gblender_engine::internal::depict::{
    BAND_RADIUS, Highlight, Ink, LINE_WIDTH, Mark, Picture, Text, View,
};

/// Paints a [`Picture`].
pub trait Paint {
    /// Paints the picture in the middle of `rect`, as large as fits but with bonds no longer than
    /// `max_bond_px`. Returns where that put the page.
    fn paint_fitted(
        &self,
        painter: &Painter,
        rect: Rect,
        max_bond_px: f32,
        ink: &Ink,
        highlight: Option<&Highlight>,
    ) -> View;

    /// Paints a band, which belongs behind the picture. Its parts overlap, so `colour` is opaque.
    fn paint_band(&self, painter: &Painter, view: View, colour: Color32, highlight: &Highlight);

    fn paint(&self, painter: &Painter, view: View, ink: &Ink);
}

impl Paint for Picture {
    fn paint_fitted(
        &self,
        painter: &Painter,
        rect: Rect,
        max_bond_px: f32,
        ink: &Ink,
        highlight: Option<&Highlight>,
    ) -> View {
        let view = View::fitting(self.bounds(), rect, max_bond_px);
        if let Some(highlight) = highlight {
            self.paint_band(painter, view, ink.paper.blend(ink.band), highlight);
        }
        self.paint(painter, view, ink);
        view
    }

    fn paint_band(&self, painter: &Painter, view: View, colour: Color32, highlight: &Highlight) {
        let (discs, strips) = self.band(highlight);
        let stroke = Stroke::new(2.0 * BAND_RADIUS * view.scale, colour);
        painter.extend(
            strips
                .into_iter()
                .map(|ends| Shape::line(ends.map(|end| view.to_screen(end)).to_vec(), stroke)),
        );
        painter.extend(discs.into_iter().map(|disc| {
            Shape::circle_filled(view.to_screen(disc.centre), disc.radius * view.scale, colour)
        }));
    }

    fn paint(&self, painter: &Painter, view: View, ink: &Ink) {
        // Lines grow more slowly than the picture, or a large one would look clumsy.
        let width = (LINE_WIDTH * view.scale).min(0.7 + 0.026 * view.scale).max(1.0);
        let stroke = Stroke::new(width, ink.bond);
        let mut shapes = Vec::with_capacity(self.marks.len());
        for mark in &self.marks {
            match mark {
                Mark::Line(ends) => {
                    let ends = ends.map(|end| view.to_screen(end));
                    // Not `line_segment`, which snaps upright lines to pixels and opens corners.
                    shapes.push(Shape::line(ends.to_vec(), stroke));
                    if width > 1.5 {
                        shapes.extend(
                            ends.map(|end| Shape::circle_filled(end, width / 2.0, ink.bond)),
                        );
                    }
                }
                Mark::Triangle(corners) => {
                    let [tip, left, right] = corners.map(|corner| view.to_screen(corner));
                    // A sharp tip would make the smoothed edge shoot past the atom.
                    let blunt = (left - right).normalized() * width * 0.4;
                    let outline = vec![tip - blunt, tip + blunt, left, right];
                    shapes.push(Shape::convex_polygon(outline, ink.bond, Stroke::NONE));
                }
                Mark::Pill { rect, fill, outlined } => {
                    let rect =
                        Rect::from_min_max(view.to_screen(rect.min), view.to_screen(rect.max));
                    let radius = rect.height() / 2.0 + 1.0;
                    shapes.push(Shape::rect_filled(rect, radius, ink.colour(*fill)));
                    if *outlined {
                        shapes.push(Shape::rect_stroke(
                            rect,
                            radius,
                            (width * 0.8, ink.bond),
                            StrokeKind::Middle,
                        ));
                    }
                }
                Mark::Text(text) => {
                    add_text(&mut shapes, painter, view, text, ink.colour(text.tint))
                }
            }
        }
        painter.extend(shapes);
    }
}

fn add_text(shapes: &mut Vec<Shape>, painter: &Painter, view: View, text: &Text, colour: Color32) {
    // Whole sizes only, since every size takes its own room in the font atlas.
    let size = (text.size * view.scale).round().max(3.0);
    let galley = painter.layout_no_wrap(text.text.clone(), FontId::proportional(size), colour);
    let ascent =
        galley.rows.first().and_then(|row| row.glyphs.first()).map_or(size, |glyph| glyph.pos.y);
    let corner = view.to_screen(text.baseline()) - vec2(galley.size().x / 2.0, ascent);
    // The font is lighter than the bonds. A second strike gives it their weight.
    let shift = (size * 0.035 * painter.pixels_per_point()).floor() / painter.pixels_per_point();
    shapes.push(Shape::galley(corner - vec2(shift, 0.0), galley.clone(), colour));
    shapes.push(Shape::galley(corner, galley, colour));
}
