//! The bond and wedge tools: grow a bond, aim it, join two atoms, or change a bond.

use std::mem;

use gblender_engine::internal::chem::{Bond, BondKind, Symbol, Wedge};
use gblender_engine::internal::depict::point_of;

use super::context::ToolContext;
use crate::sketch::edit::{Pen, add_atom, change_bond, grow, join};
use crate::sketch::gesture::ATOM_REACH;
use crate::sketch::placing::{atom_near, natural_direction};
use crate::sketch::{Gesture, Target, ToolOutcome};

pub(super) fn plain(context: ToolContext, gesture: &Gesture, kind: &BondKind) -> ToolOutcome {
    let (mut outcome, place) =
        draw(context, gesture, &Pen { bond: kind.clone(), ..context.pen.clone() });
    if let Some(old) = place.filter(|&place| place < context.drawing().bonds.len()) {
        change_bond(&mut outcome.edit, old, |bond| {
            let is_marked = mem::take(&mut bond.wedge) != Wedge::None;
            bond.kind = match (kind, &bond.kind) {
                (BondKind::Single, BondKind::Single) if !is_marked => BondKind::Double,
                (BondKind::Single, BondKind::Double) => BondKind::Triple,
                _ => kind.clone(),
            };
        });
    }
    outcome
}

/// A second click on a wedge turns it round.
pub(super) fn wedged(context: ToolContext, gesture: &Gesture, wedge: Wedge) -> ToolOutcome {
    let (mut outcome, place) = draw(context, gesture, context.pen);
    if let Some(place) = place {
        change_bond(&mut outcome.edit, place, |bond| {
            let is_reversed = match gesture.target {
                Some(Target::Atom(start)) => bond.from != start,
                _ => bond.wedge == wedge,
            };
            if is_reversed {
                mem::swap(&mut bond.from, &mut bond.to);
            }
            (bond.kind, bond.wedge) = (BondKind::Single, wedge);
        });
    }
    outcome
}

/// Draws the bond that a gesture asks for, unless it is there already, and tells which it is.
pub(super) fn draw(
    context: ToolContext,
    gesture: &Gesture,
    pen: &Pen,
) -> (ToolOutcome, Option<usize>) {
    let mut edit = context.start.clone();
    let from = match gesture.target {
        Some(Target::Bond(place)) => return (ToolOutcome::new(edit, None), Some(place)),
        Some(Target::Atom(atom)) => atom,
        None => add_atom(&mut edit, &context.pen.symbol, gesture.start),
    };
    // A carbon alone would be methane, but a node alone is a fair start for a plain graph.
    if gesture.target.is_none()
        && !gesture.is_drag()
        && !matches!(context.pen.symbol, Symbol::Element(_))
    {
        return (ToolOutcome::new(edit, Some(from)), None);
    }
    let origin = point_of(edit.drawing(), from);
    let to = match (gesture.aim(origin), atom_near(context.drawing(), gesture.end(), ATOM_REACH)) {
        (Some(_), Some(other)) => {
            join(&mut edit, Bond::new(from, other, pen.bond.clone()));
            other
        }
        (Some(_), None) if gesture.shift => grow(&mut edit, from, gesture.end() - origin, pen),
        (Some(direction), None) => grow(&mut edit, from, direction, pen),
        (None, _) => {
            let direction = natural_direction(edit.drawing(), from, &pen.bond);
            grow(&mut edit, from, direction, pen)
        }
    };
    let place = edit.graph().bond_between(from, to);
    (ToolOutcome::new(edit, Some(to)), place)
}
