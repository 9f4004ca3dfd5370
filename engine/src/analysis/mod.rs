//! What is done with hits: columns, sorting and filtering, R-groups, plots, export, and guidance
//! towards more.

mod batches;
mod column;
mod export;
mod filter;
mod filter_syntax;
pub mod guidance;
mod list;
mod names;
pub mod plot;
mod random_molecules;
mod result_set;
pub mod rgroups;
mod sort;
mod values;

pub use column::Column;
pub use export::{ExportError, ExportOptions, RecordWriter};
pub use filter::{Filter, Operator};
pub use filter_syntax::{FilterError, parse_filter};
pub use list::{ListOptions, Rows};
pub use names::find_by_name;
pub use random_molecules::write_random_molecules;
pub use result_set::ResultSet;
pub use sort::Sort;
