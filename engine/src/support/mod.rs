//! What every other module leans on: checked bytes, and progress with cancellation.

mod bits;
mod blob;
mod footer;
mod progress;
mod vector;

pub(crate) use bits::{bitmap_of, bits, mixed};
pub use blob::{Blob, BlobWriter, Corrupt};
pub(crate) use footer::{read_footer, write_footer};
pub use progress::{Cancelled, Progress, Stage};
pub(crate) use vector::{
    extend_where, prefetch, prefetch_line, push_if, push_range, sixteen_equal, sixteen_with,
    with_wide_vectors, words_with,
};
