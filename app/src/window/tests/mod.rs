//! The whole window as a user meets it.

mod files;
mod listing;
mod searching;
