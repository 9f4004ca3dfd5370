//! The whole window as a user meets it.

mod analysis;
mod drawing;
mod files;
mod limits;
mod listing;
mod searching;
mod settings;
mod tautomers;
