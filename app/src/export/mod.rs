//! Hits to a file, for the window and the command line alike.
