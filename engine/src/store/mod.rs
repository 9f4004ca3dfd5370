//! The database folder: segments, manifest and updates.
