//! Substructure search that works while the query is being drawn.
//!
//! Open a [`Collection`], start a [`Session`] on it, and send an [`Action`] for each gesture. A
//! background thread searches in the pauses, so that [`Session::run`] finds the [`Hits`] waiting.
//!
//! ```no_run
//! use gblender_engine::{Action, Collection, Session};
//!
//! let drugs = Collection::open("sample:drugs")?;
//! let mut session = Session::new(&drugs);
//! session.send(Action::Smiles("c1ccccc1S(=O)=O"))?;
//! session.send(Action::AddNode("N"))?;
//! session.send(Action::AddEdge(6, 9, "-"))?;
//! for record in session.run()?.records() {
//!     println!("{}", drugs.name(record)?);
//! }
//! # Ok::<(), gblender_engine::Error>(())
//! ```

mod api;
mod blend;
mod chem;
mod formats;
mod graph;
mod guidance;
mod index;
mod matching;
mod methods;
mod mining;
mod store;
mod support;

pub use api::{Action, Collection, Error, Hits, Session, Update};

/// What the `gblender` program needs beyond the public interface. It changes without notice.
#[doc(hidden)]
pub mod internal {
    macro_rules! expose {
        ($($room:ident),*) => { $(pub mod $room { pub use crate::$room::*; })* };
    }
    expose!(
        blend, chem, formats, graph, guidance, index, matching, methods, mining, store, support
    );
}
