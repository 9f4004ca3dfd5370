//! Pictures of molecules: from a drawing to strokes, wedges and labels.
//!
//! A [`Picture`] is made once from a drawing that has been laid out, on any thread. It is a list of
//! [`Mark`]s, which can be written as SVG or painted by a window, with or without a [`Highlight`].

mod atom_label;
mod group_label;
mod ink;
mod layout;
mod mark;
mod node_link;
mod page;
mod picture;
mod png;
mod ring_side;
mod skeletal_formula;
mod strokes;
mod svg;
mod tautomer;
#[cfg(test)]
mod tests;

pub use atom_label::{label_text, symbol_text};
pub use ink::{Ink, Tint};
pub use layout::{is_strained, lay_out, lay_out_aligned, lay_out_like};
pub use mark::{LINE_WIDTH, Mark, Text};
pub use node_link::is_plain_graph;
pub use page::{View, distance_to_segment, gaps, point_of, position_at};
pub use picture::{BAND_RADIUS, Highlight, Picture, Spot};
pub(crate) use svg::{escaped, hex};
pub use tautomer::tautomer_layout;
