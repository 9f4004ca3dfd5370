//! The query being drawn, its tools and undo.
