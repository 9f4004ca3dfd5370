//! Immutable bytes that are checked as they are read.
//!
//! A blob file is its payload, one CRC-32 per block of the payload, the payload's length (8 bytes)
//! and a CRC-32 of those two (the checksum of the file). Opening reads only that tail, so it takes
//! a moment at any size, and a block is checked the first time that something in it is asked for.

use std::fs::File;
use std::io::{self, Write};
use std::ops::Range;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use bytemuck::Pod;
use memmap2::Mmap;
use rayon::prelude::*;

use super::vector::prefetch;

const BLOCK: usize = 1 << 16;
const TAIL: usize = 12;
/// How many bytes one core checks at a time.
const CHUNK: usize = 4 << 20;

// Stored numbers are little-endian and are read in place.
const _: () = assert!(cfg!(target_endian = "little"));

/// A stored file is missing, cut short or altered.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{file} is damaged: {cause}")]
pub struct Corrupt {
    /// The path of the file.
    pub file: String,
    /// What is wrong with it.
    pub cause: String,
}

/// A payload in memory or mapped from a file. Clones share it.
#[derive(Debug, Clone)]
pub struct Blob(Arc<Shared>);

#[derive(Debug)]
struct Shared {
    name: String,
    backing: Backing,
    len: usize,
    checked: Vec<AtomicBool>,
    corruption: OnceLock<Corrupt>,
}

#[derive(Debug)]
enum Backing {
    /// Held as `u64` so that it is aligned for every stored type, as a mapping is.
    Memory(Vec<u64>),
    Mapped(Mmap),
}

impl Blob {
    /// Bytes that never were on disk, and so need no checking.
    pub fn from_bytes(bytes: &[u8]) -> Self {
        let mut words = vec![0; bytes.len().div_ceil(8)];
        bytemuck::cast_slice_mut(&mut words)[..bytes.len()].copy_from_slice(bytes);
        Self::new("memory".to_owned(), Backing::Memory(words), bytes.len())
    }

    /// Maps a file made by [`BlobWriter`], which must have the `checksum` that the writer returned.
    pub fn open(path: &Path, checksum: u32) -> Result<Self, Corrupt> {
        let name = path.display().to_string();
        let corrupt = |cause: String| Corrupt { file: name.clone(), cause };
        let file = File::open(path).map_err(|error| corrupt(error.to_string()))?;
        // SAFETY: blob files are written once under a new name and never changed afterwards.
        #[allow(unsafe_code)]
        let map = unsafe { Mmap::map(&file) }.map_err(|error| corrupt(error.to_string()))?;
        let len = payload_length(&map, checksum)
            .ok_or_else(|| corrupt("it was cut short, altered or replaced".to_owned()))?;
        Ok(Self::new(name, Backing::Mapped(map), len))
    }

    fn new(name: String, backing: Backing, len: usize) -> Self {
        let trusted = matches!(backing, Backing::Memory(_));
        let checked = (0..len.div_ceil(BLOCK)).map(|_| AtomicBool::new(trusted)).collect();
        Self(Arc::new(Shared { name, backing, len, checked, corruption: OnceLock::new() }))
    }

    /// The size of the payload in bytes.
    pub fn size(&self) -> usize {
        self.0.len
    }

    /// A range of the payload, once its checksums hold.
    #[inline]
    pub fn bytes(&self, range: Range<usize>) -> Result<&[u8], Corrupt> {
        if range.start > range.end || range.end > self.0.len {
            return Err(self.corrupt("it points outside itself"));
        }
        for block in range.start / BLOCK..range.end.div_ceil(BLOCK) {
            if !self.0.checked[block].load(Relaxed) {
                self.check_block(block)?;
            }
        }
        Ok(&self.unchecked()[range])
    }

    /// `count` plain values that start at byte `start`, which is aligned for them.
    #[inline]
    pub fn values<T: Pod>(&self, start: usize, count: usize) -> Result<&[T], Corrupt> {
        let end = start.saturating_add(count.saturating_mul(size_of::<T>()));
        bytemuck::try_cast_slice(self.bytes(start..end)?)
            .map_err(|_| self.corrupt("a table is out of place"))
    }

    /// Asks for the byte at a place to be brought into the cache, without waiting for it.
    #[inline]
    pub fn prefetch(&self, at: usize) {
        prefetch(self.unchecked().get(at..at + 1).unwrap_or_default());
    }

    /// The whole payload, with every block checked.
    pub fn all(&self) -> Result<&[u8], Corrupt> {
        self.bytes(0..self.0.len)
    }

    /// Verifies every checksum, on all cores if there are many.
    pub fn verify(&self) -> Result<(), Corrupt> {
        let verify_chunk =
            |start: usize| self.bytes(start..self.size().min(start + CHUNK)).map(drop);
        if self.size() <= CHUNK {
            return verify_chunk(0);
        }
        (0..self.size()).into_par_iter().step_by(CHUNK).try_for_each(verify_chunk)
    }

    /// Fails if any read so far has found corruption.
    pub fn check_integrity(&self) -> Result<(), Corrupt> {
        self.0.corruption.get().cloned().map_or(Ok(()), Err)
    }

    /// Notes, for [`Blob::check_integrity`], that the content makes no sense, and gives the error.
    #[cold]
    pub fn corrupt(&self, cause: &str) -> Corrupt {
        let corruption = || Corrupt { file: self.0.name.clone(), cause: cause.to_owned() };
        self.0.corruption.get_or_init(corruption).clone()
    }

    #[inline]
    fn unchecked(&self) -> &[u8] {
        match &self.0.backing {
            Backing::Memory(words) => bytemuck::cast_slice(words),
            Backing::Mapped(map) => map,
        }
    }

    #[cold]
    fn check_block(&self, block: usize) -> Result<(), Corrupt> {
        let (payload, sums) = self.unchecked().split_at(self.0.len);
        let start = block * BLOCK;
        let sum = crc32fast::hash(&payload[start..payload.len().min(start + BLOCK)]);
        if sums[4 * block..][..4] != sum.to_le_bytes() {
            return Err(self.corrupt(&format!("the checksum fails in the block at byte {start}")));
        }
        self.0.checked[block].store(true, Relaxed);
        Ok(())
    }
}

/// The payload's length, if the tail of the file is whole and has `checksum`.
fn payload_length(file: &[u8], checksum: u32) -> Option<usize> {
    let (body, stored_checksum) = file.split_last_chunk::<4>()?;
    let len = usize::try_from(u64::from_le_bytes(*body.last_chunk()?)).ok()?;
    let tail = body.get(len..)?;
    let whole = file.len() == len + 4 * len.div_ceil(BLOCK) + TAIL;
    (whole && *stored_checksum == checksum.to_le_bytes() && crc32fast::hash(tail) == checksum)
        .then_some(len)
}

/// Adds the checksums of a blob file to whatever is written through it.
pub struct BlobWriter<W> {
    out: W,
    len: usize,
    block: crc32fast::Hasher,
    tail: Vec<u8>,
}

impl<W: Write> BlobWriter<W> {
    /// Starts a blob file in `out`.
    pub fn new(out: W) -> Self {
        Self { out, len: 0, block: crc32fast::Hasher::new(), tail: Vec::new() }
    }

    /// Writes the tail. Returns the sink, and the checksum that [`Blob::open`] asks for.
    pub fn finish(mut self) -> io::Result<(W, u32)> {
        if !self.len.is_multiple_of(BLOCK) {
            self.end_block();
        }
        self.tail.extend((self.len as u64).to_le_bytes());
        let checksum = crc32fast::hash(&self.tail);
        self.tail.extend(checksum.to_le_bytes());
        self.out.write_all(&self.tail)?;
        self.out.flush()?;
        Ok((self.out, checksum))
    }

    fn end_block(&mut self) {
        self.tail.extend(std::mem::take(&mut self.block).finalize().to_le_bytes());
    }
}

impl<W: Write> Write for BlobWriter<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let room = BLOCK - self.len % BLOCK;
        let written = self.out.write(&bytes[..bytes.len().min(room)])?;
        self.block.update(&bytes[..written]);
        self.len += written;
        if written == room {
            self.end_block();
        }
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn blob_file(payload: &[u8]) -> (Vec<u8>, u32) {
        let mut writer = BlobWriter::new(Vec::new());
        writer.write_all(payload).unwrap();
        writer.finish().unwrap()
    }

    fn read(file: &[u8], checksum: u32) -> Result<Vec<u8>, Corrupt> {
        let path = tempfile::NamedTempFile::new().unwrap().into_temp_path();
        std::fs::write(&path, file).unwrap();
        Ok(Blob::open(&path, checksum)?.all()?.to_vec())
    }

    #[test]
    fn payloads_around_the_block_size_come_back() {
        for len in [0, 1, BLOCK - 1, BLOCK, BLOCK + 1, 3 * BLOCK] {
            let payload: Vec<u8> = (0..len).map(|n| n as u8).collect();
            let (file, checksum) = blob_file(&payload);
            assert_eq!(read(&file, checksum).unwrap(), payload);
        }
    }

    #[test]
    fn every_cut_and_every_altered_byte_is_noticed() {
        let (file, checksum) = blob_file(b"some payload");
        for at in 0..file.len() {
            let mut altered = file.clone();
            altered[at] ^= 0x10;
            assert!(read(&altered, checksum).is_err(), "byte {at}");
            assert!(read(&file[..at], checksum).is_err(), "cut at {at}");
        }
        assert!(read(&blob_file(b"another file").0, checksum).is_err());
    }
}
