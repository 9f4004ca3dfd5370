//! Subgraph matching: a pattern is compiled to a plan, and the plan is run on records.

mod pattern;

pub use pattern::{EdgeFact, EdgeTest, NodeFact, NodeTest, Pattern, PatternEdge, Property, Test};
