//! Line notations: SMILES and SMARTS, read and written.

mod fidelity;
mod hybridization;
mod reader;
mod smarts;
mod smarts_drawing;
mod smiles;
mod smiles_writer;
mod tokens;
mod writer;

pub use fidelity::{SmartsLoss, has_query_features, smarts_loss};
pub use reader::SyntaxError;
pub use smarts::parse_smarts;
pub use smarts_drawing::{drawing_from_smarts, write_smarts};
pub use smiles::parse_smiles;
pub use smiles_writer::write_smiles;
