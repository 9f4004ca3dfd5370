//! The search methods, one to a module, behind one trait.

mod options;

pub use options::{Method, Mode, Options, Query};
