//! The indexes of a collection: A²F, A²I and the screen.
