//! The names, source text and fields of records, which searches never touch.
//!
//! A text file is deflated blocks, each of a few dozen whole records, then a [`BlockStart`] for
//! each block and one for the end, then the number of those as `u64`. In a block, a record is its
//! name, its source, the number of its fields, and each field's column and value. Numbers are in
//! LEB128, and a string follows its length.

use std::io::{self, Write};
use std::sync::{Arc, Mutex, PoisonError};

use bytemuck::{Pod, Zeroable};
use flate2::{Compress, Compression, Decompress, FlushCompress, FlushDecompress, Status};
use rayon::prelude::*;

use crate::support::{Blob, Corrupt};

/// A block ends with the record that brings it to this many bytes. Larger ones pack better, and
/// smaller ones are quicker to look one record up in.
const BLOCK: usize = 8 << 10;
/// How many blocks are compressed at once, on all cores.
const BATCH: usize = 256;
/// A block is as large as its last record makes it, so a batch also ends at this many bytes.
const BATCH_BYTES: usize = 16 << 20;
/// The lowest level that fits its Huffman codes to the data, which is where SMILES shrinks.
const LEVEL: Compression = Compression::new(2);
/// Enough unpacked blocks for each core to read its own run of records.
const CACHED_BLOCKS: usize = 64;
/// Deflate cannot shrink anything by more than this factor.
const BEST_RATIO: usize = 1032;

/// What a record has besides its graph.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct RecordText {
    /// Its name, which may be empty.
    pub name: String,
    /// The SMILES or molfile that it was read from. Empty for a plain graph.
    pub source: String,
    /// Its value in each of the collection's columns, empty where it has none.
    pub fields: Vec<String>,
}

/// Where a block starts.
#[derive(Debug, Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct BlockStart {
    offset: u64,
    first_record: u32,
    unpacked_size: u32,
}

/// Writes a text file as its records arrive.
pub(super) struct TextWriter<W> {
    out: W,
    written: u64,
    records: u32,
    block_starts: Vec<BlockStart>,
    /// Blocks that wait to be compressed, each with its first record. The last may have room.
    waiting: Vec<(u32, Vec<u8>)>,
}

impl<W: Write> TextWriter<W> {
    pub fn new(out: W) -> Self {
        Self { out, written: 0, records: 0, block_starts: Vec::new(), waiting: Vec::new() }
    }

    pub fn push(&mut self, name: &str, source: &str, fields: &[(u32, String)]) -> io::Result<()> {
        if self.waiting.last().is_none_or(|(_, block)| block.len() >= BLOCK) {
            let size: usize = self.waiting.iter().map(|(_, block)| block.len()).sum();
            if self.waiting.len() == BATCH || size >= BATCH_BYTES {
                self.write_waiting()?;
            }
            self.waiting.push((self.records, Vec::with_capacity(BLOCK + BLOCK / 8)));
        }
        let last = self.waiting.len() - 1;
        let block = &mut self.waiting[last].1;
        put_text(block, name);
        put_text(block, source);
        put_number(block, fields.len());
        for (column, value) in fields {
            put_number(block, *column as usize);
            put_text(block, value);
        }
        self.records += 1;
        Ok(())
    }

    pub fn finish(mut self) -> io::Result<W> {
        self.write_waiting()?;
        self.push_block_start(self.records, 0);
        let padding = self.written.next_multiple_of(8) - self.written;
        self.out.write_all(&[0; 8][..padding as usize])?;
        self.out.write_all(bytemuck::cast_slice(&self.block_starts))?;
        self.out.write_all(&(self.block_starts.len() as u64).to_le_bytes())?;
        Ok(self.out)
    }

    fn write_waiting(&mut self) -> io::Result<()> {
        let blocks = std::mem::take(&mut self.waiting);
        let packed: Vec<_> = blocks
            .par_iter()
            .with_min_len(16)
            .map_init(|| Compress::new(LEVEL, false), |state, (_, block)| deflate(state, block))
            .collect::<io::Result<_>>()?;
        for ((first_record, block), packed) in blocks.iter().zip(packed) {
            self.push_block_start(
                *first_record,
                u32::try_from(block.len()).map_err(io::Error::other)?,
            );
            self.out.write_all(&packed)?;
            self.written += packed.len() as u64;
        }
        Ok(())
    }

    fn push_block_start(&mut self, first_record: u32, unpacked_size: u32) {
        self.block_starts.push(BlockStart { offset: self.written, first_record, unpacked_size });
    }
}

fn deflate(state: &mut Compress, block: &[u8]) -> io::Result<Vec<u8>> {
    let mut packed = Vec::with_capacity(block.len() + block.len() / 4 + 128);
    state.reset();
    match state.compress_vec(block, &mut packed, FlushCompress::Finish)? {
        Status::StreamEnd => Ok(packed),
        _ => Err(io::Error::other("text grew when it was compressed")),
    }
}

fn put_number(out: &mut Vec<u8>, mut number: usize) {
    while number >= 0x80 {
        out.push(number as u8 | 0x80);
        number >>= 7;
    }
    out.push(number as u8);
}

fn put_text(out: &mut Vec<u8>, text: &str) {
    put_number(out, text.len());
    out.extend_from_slice(text.as_bytes());
}

/// The part of a block that is still to be read.
struct Cursor<'a>(&'a [u8]);

impl<'a> Cursor<'a> {
    fn number(&mut self) -> Option<usize> {
        let length = 1 + self.0.iter().take(5).position(|&byte| byte < 0x80)?;
        let bytes = self.0.split_off(..length)?;
        Some(bytes.iter().rfold(0, |number, byte| number << 7 | usize::from(byte & 0x7f)))
    }

    fn bytes(&mut self) -> Option<&'a [u8]> {
        let length = self.number()?;
        self.0.split_off(..length)
    }

    fn text(&mut self) -> Option<String> {
        str::from_utf8(self.bytes()?).ok().map(str::to_owned)
    }

    fn skip_record(&mut self) -> Option<()> {
        self.bytes()?;
        self.bytes()?;
        (0..self.number()?).try_for_each(|_| self.number().and_then(|_| self.bytes()).map(drop))
    }

    fn record(&mut self, columns: usize) -> Option<RecordText> {
        let (name, source) = (self.text()?, self.text()?);
        let mut fields = vec![String::new(); columns];
        for _ in 0..self.number()? {
            let column = self.number()?;
            *fields.get_mut(column)? = self.text()?;
        }
        Some(RecordText { name, source, fields })
    }
}

/// An unpacked block.
#[derive(Debug)]
struct Block {
    number: usize,
    bytes: Vec<u8>,
    record_starts: Vec<usize>,
}

impl Block {
    fn unpack(number: usize, packed: &[u8], size: usize) -> Option<Self> {
        let mut bytes = Vec::with_capacity(size.min(packed.len().saturating_mul(BEST_RATIO)));
        Decompress::new(false).decompress_vec(packed, &mut bytes, FlushDecompress::Finish).ok()?;
        let (mut rest, mut record_starts) = (Cursor(&bytes), Vec::new());
        while !rest.0.is_empty() {
            record_starts.push(bytes.len() - rest.0.len());
            rest.skip_record()?;
        }
        (bytes.len() == size).then_some(Self { number, bytes, record_starts })
    }
}

/// Reads a text file. Records that lie close together share the cost of unpacking.
#[derive(Debug)]
pub(super) struct TextReader {
    blob: Blob,
    table_start: usize,
    table_length: usize,
    cached: Vec<Mutex<Option<Arc<Block>>>>,
}

impl TextReader {
    pub fn open(blob: Blob) -> Result<Self, Corrupt> {
        let end = blob.size().saturating_sub(8);
        let table_length = blob.values::<u64>(end, 1)?[0] as usize;
        let table_start = end.checked_sub(table_length.saturating_mul(size_of::<BlockStart>()));
        let table_start = table_start.ok_or_else(|| blob.corrupt("it has too many blocks"))?;
        let cached = (0..CACHED_BLOCKS).map(|_| Mutex::default()).collect();
        Ok(Self { blob, table_start, table_length, cached })
    }

    /// The record at `place` in this file, with a field for each of `columns`.
    pub fn get(&self, place: u32, columns: usize) -> Result<RecordText, Corrupt> {
        let unreadable = || self.blob.corrupt("the text of a record cannot be read");
        let block_starts = self.block_starts()?;
        let number = block_starts
            .partition_point(|block_start| block_start.first_record <= place)
            .saturating_sub(1);
        let Some(&[block_start, next]) = block_starts.get(number..number + 2) else {
            return Err(unreadable());
        };

        let slot = &self.cached[number % CACHED_BLOCKS];
        let slot = || slot.lock().unwrap_or_else(PoisonError::into_inner);
        let cached = slot().clone().filter(|block| block.number == number);
        let block = match cached {
            Some(block) => block,
            None => {
                let packed = self.blob.bytes(block_start.offset as usize..next.offset as usize)?;
                let block = Block::unpack(number, packed, block_start.unpacked_size as usize);
                let block = Arc::new(block.ok_or_else(unreadable)?);
                slot().insert(block).clone()
            }
        };
        let start = block.record_starts.get(place.wrapping_sub(block_start.first_record) as usize);
        start.and_then(|&at| Cursor(&block.bytes[at..]).record(columns)).ok_or_else(unreadable)
    }

    fn block_starts(&self) -> Result<&[BlockStart], Corrupt> {
        self.blob.values(self.table_start, self.table_length)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn records_of_any_size_come_back_in_any_order() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut text = |most: usize| -> String {
            let length = if random.u16(..500) == 0 { 3 * BLOCK } else { random.usize(..most) };
            (0..length).map(|_| random.char(..)).collect()
        };
        let records: Vec<_> = (0..5000)
            .map(|_| RecordText {
                name: text(4),
                source: text(200),
                fields: vec![String::new(), text(9)],
            })
            .collect();
        let mut writer = TextWriter::new(Vec::new());
        for record in &records {
            writer.push(&record.name, &record.source, &[(1, record.fields[1].clone())]).unwrap();
        }
        let reader = TextReader::open(Blob::from_bytes(&writer.finish().unwrap())).unwrap();
        assert!(reader.table_length > BATCH);
        for place in (0..5000).map(|step| step * 37 % 5000) {
            assert_eq!(reader.get(place, 2).unwrap(), records[place as usize]);
        }
        assert!(reader.get(5000, 2).is_err());
    }
}
