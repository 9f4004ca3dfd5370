//! The tools. Each turns a gesture, finished or not, into the drawing that it would leave.

mod atom;
mod bond;
mod chain;
mod erase;
mod select;
mod stamp;

use gblender_engine::internal::chem::{BondKind, Drawing, Symbol, Wedge};

use super::edit::Pen;
use super::gesture::{Gesture, Outcome};
use super::selection::Selection;

pub use atom::LARGEST_CHARGE;
pub use stamp::Stamp;

#[derive(Debug, Clone, PartialEq)]
pub enum Tool {
    /// Lasso and move.
    Select,
    Erase,
    Atom(Symbol),
    /// Adds this to the charge of an atom.
    Charge(i8),
    Bond(BondKind),
    /// A single bond with a stereo mark.
    Wedge(Wedge),
    Chain,
    /// A ring or any other ready-made fragment.
    Stamp(Stamp),
}

/// What a tool works on.
#[derive(Clone, Copy)]
pub(super) struct Page<'a> {
    pub drawing: &'a Drawing,
    pub selection: &'a Selection,
    pub pen: &'a Pen,
}

impl Tool {
    pub(super) fn outcome(&self, page: Page, gesture: &Gesture) -> Outcome {
        match self {
            Self::Select => select::outcome(page, gesture),
            Self::Erase => erase::outcome(page, gesture),
            Self::Atom(symbol) => atom::label(page, gesture, symbol),
            Self::Charge(step) => atom::charge(page, gesture, *step),
            Self::Bond(kind) => bond::plain(page, gesture, kind),
            Self::Wedge(wedge) => bond::wedged(page, gesture, *wedge),
            Self::Chain => chain::outcome(page, gesture),
            Self::Stamp(stamp) => stamp.outcome(page, gesture),
        }
    }
}

impl Default for Tool {
    fn default() -> Self {
        Self::Bond(BondKind::Single)
    }
}
