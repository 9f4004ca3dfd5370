//! What every other module leans on: checked bytes, and progress with cancellation.

mod bits;
mod blob;
mod progress;
mod vector;

pub(crate) use bits::{bitmap_of, bits};
pub use blob::{Blob, BlobWriter, Corrupt};
pub use progress::{Cancelled, Progress, Stage};
pub(crate) use vector::{prefetch, with_wide_vectors, words_with};
