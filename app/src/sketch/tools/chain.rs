//! The chain tool: a zig-zag that reaches as far as the drag.

use std::f32::consts::FRAC_PI_6;

use egui::Vec2;
use gblender_engine::internal::depict::point_of;

use super::bond;
use super::context::ToolContext;
use crate::sketch::edit::{add_atom, grow};
use crate::sketch::placing::bond_directions;
use crate::sketch::{Gesture, Target, ToolOutcome};

/// A drag far across a small-scale page stops at this many bonds.
const LONGEST_CHAIN: f32 = 60.0;

pub(super) fn outcome(context: ToolContext, gesture: &Gesture) -> ToolOutcome {
    let mut edit = context.start.clone();
    let mut atom = match gesture.target {
        Some(Target::Bond(_)) => return ToolOutcome::new(edit, None),
        Some(Target::Atom(atom)) => atom,
        None => add_atom(&mut edit, &context.pen.symbol, gesture.start),
    };
    let origin = point_of(edit.drawing(), atom);
    let Some(axis) = gesture.aim(origin) else {
        return bond::draw(context, gesture, context.pen).0;
    };
    let reach = gesture.end() - origin;
    let length = (reach.dot(axis) / FRAC_PI_6.cos()).round().clamp(1.0, LONGEST_CHAIN) as usize;

    // The first bond takes the side that is nearer to 120° from the bonds of the atom, or else the
    // side of the pointer.
    let mut steps = [-FRAC_PI_6, FRAC_PI_6].map(|turn| Vec2::angled(axis.angle() + turn));
    let bonds = bond_directions(edit.drawing(), atom);
    let strain = |step: Vec2| {
        bonds.iter().map(|bond| (bond.dot(step) + 0.5).powi(2)).sum::<f32>()
            - 0.01 * step.dot(reach.normalized())
    };
    if strain(steps[1]) < strain(steps[0]) - 1e-5 {
        steps.reverse();
    }
    for step in steps.into_iter().cycle().take(length) {
        atom = grow(&mut edit, atom, step, context.pen);
    }
    let added = edit.drawing().atoms.len() - context.drawing().atoms.len();
    ToolOutcome { caption: Some(added.to_string()), ..ToolOutcome::new(edit, Some(atom)) }
}
