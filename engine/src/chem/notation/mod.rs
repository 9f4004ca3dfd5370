//! Line notations: SMILES, CXSMILES and SMARTS, read and written, and InChI, read.

mod cx_block;
mod cxsmiles;
mod cxsmiles_writer;
mod fidelity;
mod graph_writer;
mod hybridization;
mod inchi;
mod reader;
mod smarts;
mod smarts_drawing;
mod smiles;
mod smiles_writer;
mod tokens;
mod writer;

pub use self::inchi::{
    INCHI_KEY_IS_NO_STRUCTURE, inchi_length, is_inchi, is_inchi_key, parse_inchi,
};
pub use cx_block::{certain_block, opens_block, split_smiles};
pub use cxsmiles::{LineStructure, parse_cxsmiles, parse_smiles};
pub use cxsmiles_writer::{write_cxsmiles, write_cxsmiles_in_order};
pub use fidelity::{SmartsLoss, has_query_features, smarts_loss};
pub use graph_writer::write_graph_smiles;
pub use reader::SyntaxError;
pub use smarts::parse_smarts;
pub use smarts_drawing::{drawing_from_smarts, write_smarts};
pub(super) use smiles::parse_plain_smiles;
pub use smiles_writer::write_smiles;
