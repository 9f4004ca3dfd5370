//! The ways to draw a bond other than as a plain line.

use emath::{Pos2, Vec2};

use super::mark::Mark;

/// Half the broad end of a wedge.
const WEDGE: f32 = 0.12;

/// The unit vector at right angles to a line.
pub(super) fn normal([from, to]: [Pos2; 2]) -> Vec2 {
    (to - from).normalized().rot90()
}

pub(super) fn wedge(line @ [from, to]: [Pos2; 2]) -> Mark {
    let across = normal(line) * WEDGE;
    Mark::Triangle([from, to + across, to - across])
}

pub(super) fn hashes(line @ [from, to]: [Pos2; 2]) -> impl Iterator<Item = Mark> {
    let count = repeats(line, 0.15).max(4);
    (1..=count).map(move |rung| {
        let share = f32::from(rung) / f32::from(count);
        let (middle, across) = (from.lerp(to, share * 0.96), normal(line) * (0.02 + WEDGE * share));
        Mark::Line([middle - across, middle + across])
    })
}

pub(super) fn dashes(line @ [from, to]: [Pos2; 2]) -> impl Iterator<Item = Mark> {
    let count = repeats(line, 0.24).max(2);
    let at = move |dash: f32| from.lerp(to, dash / (f32::from(count) - 0.45));
    (0..count).map(f32::from).map(move |dash| Mark::Line([at(dash), at(dash + 0.55)]))
}

pub(super) fn wave(line @ [from, to]: [Pos2; 2]) -> impl Iterator<Item = Mark> {
    const STEPS_PER_BEND: u16 = 4;
    let steps = u16::from(repeats(line, 0.16).max(3)) * STEPS_PER_BEND;
    let at = move |step: u16| {
        let phase = f32::from(step) / f32::from(STEPS_PER_BEND) * std::f32::consts::PI;
        from.lerp(to, f32::from(step) / f32::from(steps)) + normal(line) * phase.sin() * 0.08
    };
    (0..steps).map(move |step| Mark::Line([at(step), at(step + 1)]))
}

pub(super) fn arrow(line @ [from, to]: [Pos2; 2]) -> [Mark; 2] {
    let (neck, across) = (to - (to - from).normalized() * 0.24, normal(line) * 0.09);
    [Mark::Line([from, neck]), Mark::Triangle([to, neck + across, neck - across])]
}

/// How often a pattern of this length fits on a line.
fn repeats([from, to]: [Pos2; 2], length: f32) -> u8 {
    (from.distance(to) / length).round() as u8
}
