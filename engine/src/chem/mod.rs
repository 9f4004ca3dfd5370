//! Chemistry: from what was drawn or written to graphs and patterns, and back.

mod drawing;

pub use drawing::{Atom, Bond, BondKind, Drawing, Position, Symbol, Topology, Wedge};
