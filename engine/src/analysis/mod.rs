//! What is done with hits: columns, sorting and filtering, export, and guidance towards more.

mod column;
mod export;
mod filter;
pub mod guidance;
mod list;
mod random_molecules;
mod result_set;
mod sort;
mod value;

pub use column::Column;
pub use export::{ExportError, ExportOptions, RecordWriter};
pub use filter::Filter;
pub use list::{ListOptions, Rows};
pub use random_molecules::write_random_molecules;
pub use result_set::ResultSet;
pub use sort::Sort;
pub use value::parse_number;
