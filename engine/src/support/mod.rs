//! What every other module leans on: checked bytes, and progress with cancellation.

mod blob;
mod progress;

pub use blob::{Blob, BlobWriter, Damaged};
pub use progress::{Cancelled, Progress, Stage};
