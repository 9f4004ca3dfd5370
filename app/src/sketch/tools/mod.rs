//! The tools. Each turns a gesture, finished or not, into its actions.

mod atom;
mod bond;
mod chain;
mod context;
mod erase;
mod select;
mod stamp;

use gblender_engine::internal::chem::{BondKind, Symbol, Wedge};

use super::gesture::Gesture;
use super::outcome::ToolOutcome;

pub use atom::LARGEST_CHARGE;
pub(super) use context::ToolContext;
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

impl Tool {
    pub(super) fn outcome(&self, context: ToolContext, gesture: &Gesture) -> ToolOutcome {
        match self {
            Self::Select => select::outcome(context, gesture),
            Self::Erase => erase::outcome(context, gesture),
            Self::Atom(symbol) => atom::label(context, gesture, symbol),
            Self::Charge(step) => atom::charge(context, gesture, *step),
            Self::Bond(kind) => bond::plain(context, gesture, kind),
            Self::Wedge(wedge) => bond::wedged(context, gesture, *wedge),
            Self::Chain => chain::outcome(context, gesture),
            Self::Stamp(stamp) => stamp.outcome(context, gesture),
        }
    }
}

impl Default for Tool {
    fn default() -> Self {
        Self::Bond(BondKind::Single)
    }
}
