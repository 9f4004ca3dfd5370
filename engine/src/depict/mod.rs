//! Pictures of molecules: from a drawing to strokes, wedges and labels.
//!
//! A [`Picture`] is made once from a drawing that has been laid out, on any thread. It can then be
//! painted with egui or written as SVG, with or without a [`Highlight`].

mod atom_label;
mod ink;
mod layout;
mod layout_crowding;
mod layout_piece;
mod layout_rules;
mod layout_shapes;
mod layout_stress;
#[cfg(test)]
mod layout_tests;
mod mark;
mod node_link;
mod page;
mod paint;
mod picture;
mod ring_side;
mod skeleton;
mod strokes;
mod svg;
#[cfg(test)]
mod tests;

pub use atom_label::symbol_text;
pub use ink::Ink;
pub use layout::{lay_out, lay_out_aligned};
pub use layout_piece::is_strained;
pub use node_link::is_plain_graph;
pub use page::{View, distance_to_segment, gaps, point_of, position_at};
pub use picture::{Highlight, Picture};
