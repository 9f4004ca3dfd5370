//! The tools that set an atom's label and its charge.

use gblender_engine::internal::chem::Symbol;

use super::{Page, bond};
use crate::sketch::edit::{Pen, add_atom, change_atom};
use crate::sketch::{Gesture, Outcome, Target};

/// The largest charge that a molfile can state.
pub const LARGEST_CHARGE: i8 = 15;

/// A click places or relabels an atom. A drag draws a bond that ends in one.
pub(super) fn label(page: Page, gesture: &Gesture, symbol: &Symbol) -> Outcome {
    let mut drawing = page.drawing.clone();
    let atom = match gesture.target {
        Some(Target::Bond(_)) => None,
        _ if gesture.is_drag() => {
            return bond::draw(page, gesture, &Pen { symbol: symbol.clone(), ..page.pen.clone() })
                .0;
        }
        Some(Target::Atom(atom)) => {
            change_atom(&mut drawing, atom, |atom| atom.symbol = symbol.clone());
            Some(atom)
        }
        None => Some(add_atom(&mut drawing, symbol, gesture.start)),
    };
    Outcome::new(drawing, atom)
}

pub(super) fn charge(page: Page, gesture: &Gesture, step: i8) -> Outcome {
    let (mut drawing, atom) = (page.drawing.clone(), gesture.target.and_then(Target::atom));
    if let Some(atom) = atom {
        change_atom(&mut drawing, atom, |atom| {
            atom.charge = atom.charge.saturating_add(step).clamp(-LARGEST_CHARGE, LARGEST_CHARGE);
        });
    }
    Outcome::new(drawing, atom)
}
