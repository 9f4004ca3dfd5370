//! The page on which pictures lie, and its place on the screen.
//!
//! The page is measured in bond lengths like a [`Position`], but `y` points down as on the screen.

use emath::{Pos2, Rect, Vec2, pos2};

use crate::chem::{Drawing, Position};
use crate::graph::NodeId;

/// Where an atom lies on the page.
pub fn point_of(drawing: &Drawing, atom: NodeId) -> Pos2 {
    let [x, y] = drawing.atoms[usize::from(atom)].position;
    pos2(x, -y)
}

/// The position that an atom at this point of the page has.
pub fn position_at(point: Pos2) -> Position {
    [point.x, -point.y]
}

/// How far `point` is from the nearest point between `ends`.
pub fn distance_to_segment(point: Pos2, [from, to]: [Pos2; 2]) -> f32 {
    let along = to - from;
    let share = (point - from).dot(along) / along.length_sq().max(f32::EPSILON);
    point.distance(from + along * share.clamp(0.0, 1.0))
}

/// The gaps between directions that leave one point: the middle of each, and its angle.
pub fn gaps(directions: impl Iterator<Item = Vec2>) -> Vec<(Vec2, f32)> {
    let mut angles: Vec<f32> = directions.map(Vec2::angle).collect();
    angles.sort_by(f32::total_cmp);
    angles.extend(angles.first().map(|first| first + std::f32::consts::TAU));
    let gap = |pair: &[f32]| (Vec2::angled(pair[0].midpoint(pair[1])), pair[1] - pair[0]);
    angles.windows(2).map(gap).collect()
}

/// Maps the page to the screen.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct View {
    /// Where the origin of the page is on the screen.
    pub origin: Pos2,
    /// The length of a bond on the screen.
    pub scale: f32,
}

impl View {
    /// Shows all of `bounds` in the middle of `screen`, at no more than `max_scale`.
    pub fn fitting(bounds: Rect, screen: Rect, max_scale: f32) -> Self {
        let scale = (screen.size() / bounds.size()).min_elem().min(max_scale).max(0.01);
        Self { origin: screen.center() - bounds.center().to_vec2() * scale, scale }
    }

    pub fn to_screen(self, point: Pos2) -> Pos2 {
        self.origin + point.to_vec2() * self.scale
    }

    pub fn to_page(self, point: Pos2) -> Pos2 {
        ((point - self.origin) / self.scale).to_pos2()
    }
}
