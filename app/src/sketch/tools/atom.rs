//! The tools that set an atom's label and its charge.

use gblender_engine::internal::chem::Symbol;

use super::bond;
use super::context::ToolContext;
use crate::sketch::edit::{Pen, add_atom, change_atom};
use crate::sketch::{Gesture, Target, ToolOutcome};

/// The largest charge that a molfile can state.
pub const LARGEST_CHARGE: i8 = 15;

/// A click places or relabels an atom. A drag draws a bond that ends in one.
pub(super) fn label(context: ToolContext, gesture: &Gesture, symbol: &Symbol) -> ToolOutcome {
    let mut edit = context.start.clone();
    let atom = match gesture.target {
        Some(Target::Bond(_)) => None,
        _ if gesture.is_drag() => {
            let pen = Pen { symbol: symbol.clone(), ..context.pen.clone() };
            return bond::draw(context, gesture, &pen).0;
        }
        Some(Target::Atom(atom)) => {
            change_atom(&mut edit, atom, |atom| atom.symbol = symbol.clone());
            Some(atom)
        }
        None => Some(add_atom(&mut edit, symbol, gesture.start)),
    };
    ToolOutcome::new(edit, atom)
}

pub(super) fn charge(context: ToolContext, gesture: &Gesture, step: i8) -> ToolOutcome {
    let (mut edit, atom) = (context.start.clone(), gesture.target.and_then(Target::atom));
    if let Some(atom) = atom {
        change_atom(&mut edit, atom, |atom| {
            atom.charge = atom.charge.saturating_add(step).clamp(-LARGEST_CHARGE, LARGEST_CHARGE);
        });
    }
    ToolOutcome::new(edit, atom)
}
