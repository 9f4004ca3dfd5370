//! The bond and wedge tools: grow a bond, aim it, join two atoms, or change a bond.

use std::mem;

use gblender_engine::internal::chem::{Bond, BondKind, Symbol, Wedge};
use gblender_engine::internal::depict::point_of;

use super::Page;
use crate::sketch::edit::{Pen, add_atom, change_bond, grow, join};
use crate::sketch::gesture::ATOM_REACH;
use crate::sketch::placing::{atom_near, natural_direction};
use crate::sketch::{Gesture, Outcome, Target};

pub(super) fn plain(page: Page, gesture: &Gesture, kind: &BondKind) -> Outcome {
    let (mut outcome, place) = draw(page, gesture, &Pen { bond: kind.clone(), ..page.pen.clone() });
    if let Some(old) = place.filter(|&place| place < page.drawing.bonds.len()) {
        change_bond(&mut outcome.drawing, old, |bond| {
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
pub(super) fn wedged(page: Page, gesture: &Gesture, wedge: Wedge) -> Outcome {
    let (mut outcome, place) = draw(page, gesture, page.pen);
    if let Some(place) = place {
        change_bond(&mut outcome.drawing, place, |bond| {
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
pub(super) fn draw(page: Page, gesture: &Gesture, pen: &Pen) -> (Outcome, Option<usize>) {
    let mut drawing = page.drawing.clone();
    let from = match gesture.target {
        Some(Target::Bond(place)) => return (Outcome::new(drawing, None), Some(place)),
        Some(Target::Atom(atom)) => atom,
        None => add_atom(&mut drawing, &page.pen.symbol, gesture.start),
    };
    // A carbon alone would be methane, but a node alone is a fair start for a plain graph.
    if gesture.target.is_none()
        && !gesture.is_drag()
        && !matches!(page.pen.symbol, Symbol::Element(_))
    {
        return (Outcome::new(drawing, Some(from)), None);
    }
    let origin = point_of(&drawing, from);
    let to = match (gesture.aim(origin), atom_near(page.drawing, gesture.end(), ATOM_REACH)) {
        (Some(_), Some(other)) => {
            join(&mut drawing, Bond::new(from, other, pen.bond.clone()));
            other
        }
        (Some(_), None) if gesture.shift => grow(&mut drawing, from, gesture.end() - origin, pen),
        (Some(direction), None) => grow(&mut drawing, from, direction, pen),
        (None, _) => {
            let direction = natural_direction(&drawing, from, &pen.bond);
            grow(&mut drawing, from, direction, pen)
        }
    };
    let place = drawing.bond_between(from, to);
    (Outcome::new(drawing, Some(to)), place)
}
