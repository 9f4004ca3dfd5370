//! Substructure search that works while the query is being drawn.
//!
//! Open a [`Collection`] and search it for a [`Query`]:
//!
//! ```no_run
//! use gblender_engine::{Collection, Query, SearchOptions};
//!
//! let drugs = Collection::open("sample:drugs")?;
//! let hits = drugs.search(&Query::smiles("O=C1CCN1")?, &SearchOptions::default())?;
//! for record in hits.records() {
//!     println!("{}", drugs.name(record)?);
//! }
//! # Ok::<(), gblender_engine::Error>(())
//! ```
//!
//! Or start a [`Session`] on it, and send an [`Action`] for each gesture. A background thread
//! searches in the pauses, so that [`Session::run`] finds the [`Hits`] waiting.
//!
//! ```no_run
//! use gblender_engine::{Action, Collection, Session};
//!
//! let mut session = Session::new(&Collection::open("sample:drugs")?);
//! session.send(Action::Smiles("c1ccccc1S(=O)=O"))?;
//! session.send(Action::AddNode("N"))?;
//! session.send(Action::AddEdge(6, 9, "-"))?;
//! println!("{} hits", session.run()?.count());
//! # Ok::<(), gblender_engine::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Build, change and verify a database | [`Database`] |
//! | Search for many queries, with progress | [`Searcher`] |
//! | Read a record, or draw it | [`Collection::record`], [`Hits::svg`] |
//! | Sort and filter | [`Hits::list`], [`Collection::list`] |
//! | Find a record by its name | [`Collection::find`] |
//! | See what varies among hits | [`Hits::rgroups`], [`Collection::plot`] |
//! | Write CSV, SMILES, SDF or Excel | [`Collection::export`], [`Exporter`] |

// rustdoc does not see `internal`, so it asks for the documentation of just what is promised.
#![cfg_attr(doc, warn(missing_docs))]

mod analysis;
mod api;
mod chem;
mod depict;
mod formats;
mod graph;
mod index;
mod matching;
mod methods;
mod mining;
mod search;
mod session;
mod store;
mod support;

pub use analysis::plot::PlotOptions;
pub use analysis::{
    Column, ExportOptions, Filter, ListOptions, Operator, Sort, write_random_molecules,
};
pub use api::{
    Action, Change, Check, Collection, Database, Error, ErrorKind, Exported, Exporter,
    GroupTallies, GroupTally, Hit, Hits, Info, Notice, Plot, Problem, Query, QueryEntry, RGroups,
    Record, RecordList, Remedy, Searcher, Session, Update,
};
pub use chem::Property;
pub use formats::ReadOptions;
pub use formats::export::{ExportFormat, spreadsheet_text};
pub use formats::value::{Measurement, Qualifier};
pub use graph::{Kind, RecordSet};
pub use methods::Method;
pub use search::{Mode, Score, SearchOptions};
pub use store::{OpenOptions, Source};
pub use support::{Progress, Stage};

/// The machinery, for the parts of the `gblender` program that show it. It changes without notice.
#[cfg(not(doc))]
pub mod internal {
    pub use crate::api::{IntoError, Wrapper};

    macro_rules! expose {
        ($($module:ident),*) => { $(pub mod $module { pub use crate::$module::*; })* };
    }
    expose!(
        analysis, chem, depict, formats, graph, index, matching, methods, mining, search, session,
        store, support
    );
}
