//! Subgraph matching: a pattern is compiled to a plan, and the plan is run on records.

mod atom_invariants;
mod atom_mask;
mod atom_statistics;
mod facts;
mod implication;
mod matcher;
mod order;
mod packing;
mod pattern;
mod plan;
mod planner;
mod run;
mod run_bits;
mod stereo;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod truth_table;

pub use atom_invariants::{AtomInvariants, AtomPredicate};
pub use atom_statistics::AtomStatistics;
pub use implication::PlainPart;
pub use matcher::{Matcher, Move, RECORD_BUDGET, STEP_BUDGET, Verdict};
pub use pattern::{EdgeFact, EdgeTest, NodeFact, NodeTest, Pattern, PatternEdge, Property, Test};
pub use run::Scratch;
