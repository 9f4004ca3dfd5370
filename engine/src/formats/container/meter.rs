//! Weighs what is read of a file against what that unpacks to, to stop a decompression bomb.
//!
//! Real collections shrink by a factor of 5 to 50. Blank or repeated lines shrink by thousands, so
//! that a file of a few kilobytes could keep the readers busy for hours.

use std::io::{self, Read, Seek, SeekFrom};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::formats::input::Seekable;
use crate::support::Progress;

const MAX_RATIO: u64 = 250;
/// This much is read at any ratio, since it takes only a moment.
const FREE_BYTES: u64 = 32 << 20;
const FREE_LINES: u64 = 250_000;

/// The counts for one file and all that is packed in it. Clones share them.
#[derive(Clone, Default)]
pub(super) struct Meter(Arc<Counts>);

#[derive(Default)]
struct Counts {
    packed: AtomicU64,
    unpacked: AtomicU64,
    lines: AtomicU64,
}

impl Meter {
    /// Counts what a decoder has put out.
    pub fn count_unpacked(&self, bytes: &[u8]) -> io::Result<()> {
        if self.0.lines.load(Relaxed) <= FREE_LINES {
            let [feeds, returns] = b"\n\r".map(|end| memchr::memchr_iter(end, bytes).count());
            self.0.lines.fetch_add(feeds.max(returns) as u64, Relaxed);
        }
        self.charge(bytes.len() as u64)
    }

    /// Counts work that takes as long as reading so many unpacked bytes.
    pub fn charge(&self, bytes: u64) -> io::Result<()> {
        let unpacked = self.0.unpacked.fetch_add(bytes, Relaxed) + bytes;
        let is_free = unpacked <= FREE_BYTES && self.0.lines.load(Relaxed) <= FREE_LINES;
        if is_free || unpacked / MAX_RATIO <= self.0.packed.load(Relaxed) {
            return Ok(());
        }
        Err(io::Error::other(format!(
            "it unpacks to more than the limit of {MAX_RATIO} times its size; if that is meant, \
             unpack it first"
        )))
    }
}

/// The file itself. Its bytes count as packed, and as progress, which can cancel the reading.
pub(super) struct MeteredFile<'a> {
    pub file: Box<dyn Seekable + 'a>,
    pub meter: Meter,
    pub progress: &'a Progress,
}

impl Read for MeteredFile<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read(buffer)?;
        self.meter.0.packed.fetch_add(count as u64, Relaxed);
        self.progress.advance(count as u64).map_err(io::Error::other)?;
        Ok(count)
    }
}

impl Seek for MeteredFile<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.file.seek(to)
    }
}
