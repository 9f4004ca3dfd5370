//! Chooses among the layouts that rules, templates and stress give one component.

use std::cell::LazyCell;

use emath::Pos2;

use super::component::Component;
use super::crowding::make_room;
use super::isomers::{mirror_one_half, show_isomers};
use super::opened::Opened;
use super::transform::{fitted, landscape, levelled, mean_pin_distance, straighten};
use super::{macrocycle, rules, stress, templates};
use crate::chem::BondKind;

/// The uneven angles of a stress layout look as bad as this many flaws.
const UNEVEN_ANGLES: usize = 2;
/// So does a macrocycle that is drawn as a circle.
const ROUND_RING: usize = 3;
/// Atoms that are this near their pins on average look aligned.
const NEAR_ENOUGH: f32 = 0.2;

/// The layout with the fewest flaws. Slower ways are tried only where they can help.
pub(super) fn best_layout(component: &Component) -> Vec<Pos2> {
    let relaxed = || levelled(stress::lay_out(component));
    let systems = component.ring_systems();
    let ruled = LazyCell::new(|| by_rules(component, &systems));
    if let Some(folded) = folded(component) {
        let flaws = component.flaws(&folded);
        let round = (flaws > ROUND_RING).then(|| ruled.clone().unwrap_or_else(relaxed));
        if round.is_none_or(|round| flaws <= component.flaws(&round) + ROUND_RING) {
            let mut best = levelled(folded);
            straighten(component, &mut best);
            return best;
        }
    }
    let Some(mut best) = ruled.clone() else { return relaxed() };
    let upright =
        |system: &Component| Some(system.outer_pins(templates::upright(&system.drawing)?));
    best = match systems.iter().find_map(upright) {
        Some(pins) => fitted(best, &pins),
        None => landscape(best),
    };
    straighten(component, &mut best);
    if component.flaws(&best) > UNEVEN_ANGLES {
        make_room(component, &mut best);
    }
    let flaws = component.flaws(&best);
    let other = (flaws > UNEVEN_ANGLES).then(relaxed);
    other.filter(|other| component.flaws(other) + UNEVEN_ANGLES < flaws).unwrap_or(best)
}

/// With its macrocycles folded from chains, if it has any.
fn folded(component: &Component) -> Option<Vec<Pos2>> {
    let opened = Opened::new(component)?;
    let mut chains = by_rules(&opened.component, &opened.component.ring_systems())?;
    show_isomers(&opened.component, &mut chains);
    let mut points = macrocycle::closed(&opened, chains)?;
    make_room(component, &mut points);
    Some(points)
}

fn by_rules(component: &Component, systems: &[Component]) -> Option<Vec<Pos2>> {
    let plain = rules::lay_out(component, &[])?;
    let is_flawed = |system: &&Component| system.flaws(&system.points_among(&plain)) > 0;
    // Another shape of a cage may also give its substituents more room.
    let is_cage = |system: &&Component| !templates::cage(&system.drawing).is_empty();
    let crowded = || (component.flaws(&plain) > 0).then(|| systems.iter().find(is_cage))?;
    Some(match systems.iter().find(is_flawed).or_else(crowded) {
        Some(system) => mend_rings(component, system, plain),
        None => plain,
    })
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
    // The rules would draw a macrocycle round, unless the pins hold all of it.
    let is_pinned = |atom: &usize| component.pins.iter().any(|(pinned, _)| pinned == atom);
    let cuts = Opened::new(component).map(|opened| opened.cuts).unwrap_or_default();
    if !cuts.iter().flat_map(|cut| &cut.ring).all(is_pinned) {
        return turned;
    }
    rules::lay_out(component, &component.pins)
        .filter(|pinned| component.flaws(pinned) <= component.flaws(&turned))
        .unwrap_or(turned)
}

/// Turns the free layout onto pins that hold every atom, with its chains bent the way that theirs are.
pub(super) fn conformed(component: &Component, free: Vec<Pos2>, plain: bool) -> Vec<Pos2> {
    let drawn = Vec::from_iter(component.pins.iter().map(|&(_, pin)| pin));
    if plain || drawn.len() != free.len() {
        return fitted(free, &component.pins);
    }
    let mut points = free.clone();
    for bond in component.drawing.bonds.iter().filter(|bond| bond.kind != BondKind::Double) {
        let [b, c] = [bond.from, bond.to].map(usize::from);
        let chain_on = |end, other| {
            let neighbours = component.neighbours(end).filter(|&it| it != other);
            neighbours.max_by_key(|&it| component.neighbours(it).count())
        };
        let Some((a, d)) = chain_on(b, c).zip(chain_on(c, b)) else { continue };
        let sides = |at: &[Pos2]| {
            let across = (at[c] - at[b]).rot90();
            across.dot(at[a] - at[b]) * across.dot(at[d] - at[c])
        };
        if sides(&points) * sides(&drawn) < 0.0 {
            mirror_one_half(component, [b, c], &mut points);
        }
    }
    let is_as_tidy = component.flaws(&points) <= component.flaws(&free);
    fitted(if is_as_tidy { points } else { free }, &component.pins)
}
