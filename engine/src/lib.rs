//! Substructure search that works while the query is being drawn.

mod blend;
mod chem;
mod formats;
mod graph;
mod index;
mod matching;
mod methods;
mod mining;
mod store;
mod support;

/// What the `gblender` program needs beyond the public interface. It changes without notice.
#[doc(hidden)]
#[allow(unused_imports)]
pub mod internal {
    macro_rules! expose {
        ($($room:ident),*) => { $(pub mod $room { pub use crate::$room::*; })* };
    }
    expose!(blend, chem, formats, graph, index, matching, methods, mining, store, support);
}
