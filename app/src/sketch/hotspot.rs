//! The hotspot: the atom or bond that keys act on when the arrow keys have chosen it. It is a point
//! on the page, so it stays in place through edits and undo.

use egui::{Pos2, Vec2};
use gblender_engine::internal::chem::Drawing;

use super::placing::{bond_ends, points};

/// The nearest atom or middle of a bond in a direction, or `from` if there is none that way.
pub fn next_hotspot(drawing: &Drawing, from: Pos2, direction: Vec2, skips_bonds: bool) -> Pos2 {
    let middles = (0..drawing.bonds.len()).filter(|_| !skips_bonds).map(|bond| {
        let [one, other] = bond_ends(drawing, bond);
        one.lerp(other, 0.5)
    });
    let with_cost = |to: Pos2| {
        let (distance, cosine) = (from.distance(to), (to - from).normalized().dot(direction));
        (distance > 0.1 && cosine > 0.2).then_some((distance * (2.0 - cosine), to))
    };
    let ahead = points(drawing).chain(middles).filter_map(with_cost);
    ahead.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(from, |(_, to)| to)
}

/// The far end of what a key has added to the `old` atoms, or `from` if it has added none.
pub fn hotspot_after(drawing: &Drawing, from: Pos2, old: usize) -> Pos2 {
    let added = points(drawing).skip(old);
    added.max_by(|a, b| from.distance(*a).total_cmp(&from.distance(*b))).unwrap_or(from)
}
