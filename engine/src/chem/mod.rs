//! Chemistry: from what was drawn or written to graphs and patterns, and back.

mod abbreviations;
mod alternatives;
mod describe;
mod descriptors;
mod drawing;
pub mod element;
mod isotopes;
mod label;
mod notation;
mod perception;
mod plain;
mod query;
#[cfg(test)]
mod tests;

pub use abbreviations::{Abbreviation, Expansion, abbreviation_warnings, expand_abbreviations};
pub use alternatives::{Alternative, Alternatives, Limit, Reading, charged_oxide, respelt_graphs};
pub use describe::{bonds_of, folded_drawing, formula, kekulized, molecule_drawing};
pub use descriptors::{FINGERPRINT_BITS, Fingerprint, MorganEnvironments, Property};
pub use drawing::{Atom, Bond, BondKind, Drawing, Position, Symbol, Topology, Wedge};
pub use label::{AtomLabel, GENERIC_ATOMS, LAST_R_GROUP, LabelError, parse_label};
pub use notation::{INCHI_KEY_IS_NO_STRUCTURE, inchi_length, is_inchi_key};
pub use notation::{
    LineStructure, SyntaxError, certain_block, drawing_from_smarts, is_inchi, opens_block,
    parse_cxsmiles, parse_inchi, parse_smarts, parse_smiles, split_smiles, write_cxsmiles,
    write_cxsmiles_in_order, write_graph_smiles, write_smarts, write_smiles,
};
pub use notation::{SmartsLoss, has_query_features, smarts_loss};
pub use perception::{
    AtomWarning, Perceived, add_ring_hydrogens, definite_double_bonds, implicit_hydrogens,
    perceive, same_stereo, set_wedges, stereo_marks,
};
pub use plain::{plain_drawing, plain_graph, plain_pattern};
pub use query::{DrawnPattern, drawn_pattern};
