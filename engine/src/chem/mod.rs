//! Chemistry: from what was drawn or written to graphs and patterns, and back.

mod aromaticity;
mod describe;
mod drawing;
pub mod element;
mod hybridization;
mod kekule;
mod line;
mod molecule;
mod notation;
mod pairing;
mod perceive;
mod plain;
mod query;
mod rings;
mod smarts;
mod smarts_drawing;
mod smiles;
mod smiles_writer;
mod stereo;
#[cfg(test)]
mod tests;
mod tokens;
mod valence;
mod wedges;

pub use describe::{formula, kekulized, molecule_drawing, weight};
pub use drawing::{Atom, Bond, BondKind, Drawing, Position, Symbol, Topology, Wedge};
pub use molecule::Doubt;
pub use notation::SyntaxError;
pub use perceive::{Perceived, implicit_hydrogens, perceive};
pub use plain::{plain_drawing, plain_graph, plain_pattern};
pub use query::{DrawnPattern, drawn_pattern};
pub use smarts::parse_smarts;
pub use smarts_drawing::{drawing_from_smarts, write_smarts};
pub use smiles::parse_smiles;
pub use smiles_writer::write_smiles;
pub use wedges::{set_wedges, stereo_marks};
