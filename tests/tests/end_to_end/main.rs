//! Tests of the real program, run as a user runs it. They share one binary, since linking is slow.

mod analysis;
mod answers;
mod compatibility;
mod corruption;
mod faults;
#[cfg(unix)]
mod hints;
mod interruptions;
mod labels;
mod limits;
mod methods;
mod mistakes;
mod reports;
mod rules;
mod sandbox;
mod segments;
mod suggestions;
mod updates;
