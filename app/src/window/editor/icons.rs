//! The editor's icons, painted as lines so that they are sharp at any zoom.

use std::f32::consts::{PI, TAU};

use egui::{Align2, Color32, Painter, Pos2, Rect, Shape, Stroke, Vec2, pos2, vec2};
use gblender_engine::internal::chem::{BondKind, Drawing, Symbol, Wedge};
use gblender_engine::internal::depict::{View, point_of, symbol_text};

use crate::sketch::Tool;
use crate::window::theme::{self, Theme};

#[derive(Clone, Copy)]
pub(super) enum ToolIcon<'a> {
    Tool(&'a Tool),
    /// The wildcard of plain graphs, as the canvas shows it. An A could be one of their labels.
    AnyNode,
    Undo,
    Redo,
    CleanUp,
    Fit,
    Clear,
}

/// Draws in a square that runs from -1 to 1.
struct Brush<'a> {
    painter: &'a Painter,
    view: View,
    stroke: Stroke,
}

impl ToolIcon<'_> {
    pub fn paint(self, painter: &Painter, rect: Rect, colour: Color32) {
        let view = View { origin: rect.center(), scale: rect.height() * 0.29 };
        let brush = Brush { painter, view, stroke: Stroke::new(1.4, colour) };
        match self {
            Self::Tool(tool) => brush.tool(tool),
            Self::AnyNode => {
                painter.circle_stroke(view.origin, 1.25 * view.scale, (1.0, colour));
                brush.label("?", Pos2::ZERO, colour);
            }
            Self::Undo => brush.turning_arrow(1.0),
            Self::Redo => brush.turning_arrow(-1.0),
            Self::CleanUp => {
                brush.sparkle(pos2(-0.25, 0.2), 0.8);
                brush.sparkle(pos2(0.65, -0.65), 0.35);
            }
            Self::Fit => {
                for (x, y) in [(0.85, 0.85), (0.85, -0.85), (-0.85, 0.85), (-0.85, -0.85)] {
                    brush.line(&[(x * 0.4, y), (x, y), (x, y * 0.4)]);
                }
            }
            Self::Clear => {
                brush.line(&[(-0.9, -0.6), (0.9, -0.6)]);
                brush.line(&[(-0.3, -0.6), (-0.3, -0.95), (0.3, -0.95), (0.3, -0.6)]);
                brush.line(&[(-0.65, -0.6), (-0.55, 0.95), (0.55, 0.95), (0.65, -0.6)]);
            }
        }
    }
}

impl Brush<'_> {
    fn tool(&self, tool: &Tool) {
        match tool {
            Tool::Select => self.outline(&[(-0.55, -1.0), (0.75, 0.2), (0.0, 0.3), (-0.55, 0.9)]),
            Tool::Erase => {
                self.outline(&[
                    (0.25, -0.9),
                    (1.0, -0.15),
                    (0.0, 0.85),
                    (-0.5, 0.85),
                    (-1.0, 0.35),
                ]);
                self.line(&[(-0.4, -0.25), (0.35, 0.5)]);
                self.line(&[(0.0, 0.85), (0.95, 0.85)]);
            }
            Tool::Chain => self.line(&[(-1.1, 0.35), (-0.4, -0.35), (0.35, 0.35), (1.1, -0.35)]),
            Tool::Charge(step) => {
                self.painter.circle_stroke(self.view.origin, 0.9 * self.view.scale, self.stroke);
                self.line(&[(-0.45, 0.0), (0.45, 0.0)]);
                if *step > 0 {
                    self.line(&[(0.0, -0.45), (0.0, 0.45)]);
                }
            }
            Tool::Wedge(Wedge::Up) => {
                self.fill([pos2(-0.85, 0.85), pos2(0.55, -1.0), pos2(1.0, -0.55)])
            }
            Tool::Wedge(_) => {
                for (at, half) in
                    [(-0.75, 0.07), (-0.38, 0.13), (0.0, 0.19), (0.38, 0.25), (0.75, 0.31)]
                {
                    self.line(&[(at - half, -at - half), (at + half, -at + half)]);
                }
            }
            Tool::Bond(kind) => self.bond(kind),
            Tool::Atom(symbol) => self.atom(symbol),
            Tool::Stamp(stamp) => self.ring(stamp.drawing()),
        }
    }

    fn bond(&self, kind: &BondKind) {
        let diagonal = |offset: f32, from: f32, to: f32| {
            self.line(&[(from + offset, offset - from), (to + offset, offset - to)])
        };
        let solid = |offset| diagonal(offset, -0.75, 0.75);
        let dashed = |offset| {
            [-0.75, -0.17, 0.41].into_iter().for_each(|from| diagonal(offset, from, from + 0.34))
        };
        match kind {
            BondKind::Single => solid(0.0),
            BondKind::Double => [-0.15, 0.15].into_iter().for_each(solid),
            BondKind::Triple => [-0.26, 0.0, 0.26].into_iter().for_each(solid),
            BondKind::Aromatic => {
                solid(-0.15);
                dashed(0.15);
            }
            BondKind::Label(label) => {
                self.line(&[(-1.1, 0.8), (1.1, 0.8)]);
                self.label(label, pos2(0.0, -0.2), self.stroke.color);
            }
            _ => dashed(0.0),
        }
    }

    fn atom(&self, symbol: &Symbol) {
        let ink = Theme::of(self.painter.ctx()).ink;
        let colour = match symbol {
            Symbol::Element(number) => ink.element(*number),
            Symbol::Label(label) => {
                self.painter.circle_filled(
                    self.view.origin,
                    1.3 * self.view.scale,
                    ink.node(label),
                );
                ink.bond
            }
            _ => ink.note,
        };
        self.label(&symbol_text(symbol), Pos2::ZERO, colour);
    }

    /// The start of a label. The tooltip has all of it.
    fn label(&self, text: &str, at: Pos2, colour: Color32) {
        let size = if text.chars().count() > 2 { 0.95 } else { 1.6 };
        let shown: String = text.chars().take(4).collect();
        let font = theme::strong((size * self.view.scale).round());
        self.painter.text(self.view.to_screen(at), Align2::CENTER_CENTER, shown, font, colour);
    }

    /// A ring about the origin of its page.
    fn ring(&self, ring: &Drawing) {
        let corner = |atom| point_of(ring, atom).to_vec2().normalized() * 1.12;
        let drop = if ring.atoms.len() == 3 { vec2(0.0, 0.25) } else { Vec2::ZERO };
        let on_screen = |at: Vec2| self.view.to_screen((at + drop).to_pos2());
        let corners = ring.bonds.iter().map(|bond| on_screen(corner(bond.from)));
        self.painter.add(Shape::closed_line(corners.collect(), self.stroke));
        for bond in ring.bonds.iter().filter(|bond| bond.kind == BondKind::Double) {
            let ends = [bond.from, bond.to].map(|atom| on_screen(corner(atom) * 0.66));
            self.painter.add(Shape::line(ends.into(), self.stroke));
        }
    }

    /// Points left, or right if `side` is negative.
    fn turning_arrow(&self, side: f32) {
        let bend = (0..=8u8)
            .map(|step| Vec2::angled(PI * (f32::from(step) / 8.0 - 0.5)) * 0.6 + vec2(0.3, 0.2));
        let path = [vec2(-0.85, -0.4)].into_iter().chain(bend).chain([vec2(-0.3, 0.8)]);
        self.line(&path.map(|at| (at.x * side, at.y)).collect::<Vec<_>>());
        self.line(&[(-0.4 * side, -0.9), (-0.9 * side, -0.4), (-0.4 * side, 0.1)]);
    }

    fn sparkle(&self, centre: Pos2, radius: f32) {
        for ray in (0..4u8).map(|step| Vec2::angled(TAU * f32::from(step) / 4.0) * radius) {
            self.fill([centre + ray, centre - ray.rot90() * 0.3, centre + ray.rot90() * 0.3]);
        }
    }

    fn points(&self, points: &[(f32, f32)]) -> Vec<Pos2> {
        points.iter().map(|&point| self.view.to_screen(point.into())).collect()
    }

    fn line(&self, points: &[(f32, f32)]) {
        self.painter.add(Shape::line(self.points(points), self.stroke));
    }

    fn outline(&self, points: &[(f32, f32)]) {
        self.painter.add(Shape::closed_line(self.points(points), self.stroke));
    }

    fn fill(&self, corners: [Pos2; 3]) {
        let corners = corners.map(|corner| self.view.to_screen(corner));
        self.painter.add(Shape::convex_polygon(corners.into(), self.stroke.color, Stroke::NONE));
    }
}
