//! Subgraph matching: a pattern is compiled to a plan, and the plan is run on records.

mod census;
mod check;
mod facts;
mod implication;
mod matcher;
mod order;
mod packing;
mod pattern;
mod plan;
mod portrait;
mod run;
mod sieve;
mod stereo;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;

pub use census::Census;
pub use implication::PlainPart;
pub use matcher::{Matcher, Move, STEP_BUDGET, Verdict};
pub use pattern::{EdgeFact, EdgeTest, NodeFact, NodeTest, Pattern, PatternEdge, Property, Test};
pub use portrait::{Demand, Portrait};
pub use run::Scratch;
