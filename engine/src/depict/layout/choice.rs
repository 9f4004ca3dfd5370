//! Chooses among the layouts that rules, templates and stress give one component.

use emath::Pos2;

use super::component::Component;
use super::transform::{fitted, landscape, levelled, mean_pin_distance, straighten};
use super::{rules, stress, templates};

/// The uneven angles of a stress layout look as bad as this many flaws.
const UNEVEN_ANGLES: usize = 2;
/// Atoms that are this near their pins on average look aligned.
const NEAR_ENOUGH: f32 = 0.2;

/// The layout with the fewest flaws. Slower ways are tried only where they can help.
pub(super) fn best_layout(component: &Component) -> Vec<Pos2> {
    let relaxed = || levelled(stress::lay_out(component));
    let Some(mut best) = rules::lay_out(component, &[]) else { return relaxed() };
    let systems = component.ring_systems();
    let is_flawed = |system: &&Component| system.flaws(&system.points_among(&best)) > 0;
    if let Some(system) = systems.iter().find(is_flawed) {
        best = mend_rings(component, system, best);
    }
    let steroid =
        |system: &Component| Some(system.outer_pins(templates::steroid(&system.drawing)?));
    best = match systems.iter().find_map(steroid) {
        Some(pins) => fitted(best, &pins),
        None => landscape(best),
    };
    straighten(component, &mut best);
    let flaws = component.flaws(&best);
    let other = (flaws > UNEVEN_ANGLES).then(relaxed);
    other.filter(|other| component.flaws(other) + UNEVEN_ANGLES < flaws).unwrap_or(best)
}

/// The best of `plain` and the layouts around other shapes of one ring system: those of a cage
/// that it contains, and a relaxed one.
fn mend_rings(component: &Component, system: &Component, plain: Vec<Pos2>) -> Vec<Pos2> {
    let around = |pins| rules::lay_out(component, &system.outer_pins(pins));
    let mut best = (component.flaws(&plain), plain);
    for points in templates::cage(&system.drawing).into_iter().filter_map(around) {
        let flaws = component.flaws(&points);
        // Most cages have a crossing of their own, which no other way would remove.
        let is_final = flaws == system.flaws(&system.points_among(&points));
        if flaws < best.0 {
            best = (flaws, points);
        }
        if is_final {
            break;
        }
    }
    let (flaws, best) = best;
    let relaxed = || around(stress::lay_out(system).into_iter().enumerate().collect());
    let other = (flaws > 1).then(relaxed).flatten();
    other.filter(|other| component.flaws(other) + 1 < flaws).unwrap_or(best)
}

/// Turns the free layout onto the pins. If it has another shape there, builds one from the pins.
pub(super) fn aligned(component: &Component, free: Vec<Pos2>, plain: bool) -> Vec<Pos2> {
    let turned = fitted(free, &component.pins);
    if plain || mean_pin_distance(&turned, &component.pins) < NEAR_ENOUGH {
        return turned;
    }
    rules::lay_out(component, &component.pins)
        .filter(|pinned| component.flaws(pinned) <= component.flaws(&turned))
        .unwrap_or(turned)
}
