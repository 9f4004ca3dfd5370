//! Bytes as numbered lines of UTF-8, whatever their encoding and line ends, in bounded memory.

use std::io::{self, Read};

use encoding_rs::Decoder;

use super::Problem;
use super::encoding::{LineDecoder, wide_encoding};

/// The most bytes in a line or a record, unpacked.
pub(super) const MAX_RECORD: usize = 16 << 20;
/// A line or record this long ends the reading, since the file may hold nothing else.
const MAX_SKIPPED: usize = 16 * MAX_RECORD;
const BLOCK: u64 = 64 << 10;

pub(super) type Bytes<'a> = Box<dyn Read + Send + 'a>;

/// The whole lines of one record.
#[derive(Debug)]
pub(super) struct RawRecord {
    /// The number of the first.
    pub line: u64,
    /// Each line ends in `\n`. What goes far past [`MAX_RECORD`] is left off.
    pub text: String,
    size: usize,
}

impl RawRecord {
    pub fn new(line: u64, text: String) -> Self {
        Self { line, size: text.len(), text }
    }

    pub fn lines(&self) -> impl Iterator<Item = (u64, &str)> + Clone {
        (self.line..).zip(self.text.split_terminator('\n'))
    }

    pub fn within_limit(self) -> Result<Self, Problem> {
        if self.size > MAX_RECORD {
            let cause = format!("the record is longer than the limit of {} MiB", MAX_RECORD >> 20);
            return Err(Problem::at(self.line, cause));
        }
        Ok(self)
    }
}

/// A stream of lines that can be looked ahead in.
pub(super) struct LineReader<'a> {
    bytes: Bytes<'a>,
    /// For UTF-16, which has to be decoded before its line ends can be found.
    decoder: Option<Box<Decoder>>,
    line_decoder: LineDecoder,
    ended: bool,
    /// Carriage returns whose meaning depends on what follows.
    returns: usize,
    /// The start of a line whose end has not come, and how much of it was dropped.
    partial: Vec<u8>,
    dropped: usize,
    /// Whole lines. Those before `start` have been taken.
    buffer: String,
    start: usize,
    line: u64,
}

impl<'a> LineReader<'a> {
    /// `head` is a copy of the first bytes.
    pub fn new(bytes: Bytes<'a>, head: &[u8]) -> io::Result<Self> {
        let decoder = wide_encoding(head)?.map(|encoding| Box::new(encoding.new_decoder()));
        Ok(Self { decoder, ..Self::narrow(bytes) })
    }

    pub fn of(text: &'a str) -> Self {
        Self::narrow(Box::new(text.as_bytes()))
    }

    fn narrow(bytes: Bytes<'a>) -> Self {
        Self {
            bytes,
            decoder: None,
            line_decoder: LineDecoder::default(),
            ended: false,
            returns: 0,
            partial: Vec::new(),
            dropped: 0,
            buffer: String::new(),
            start: 0,
            line: 1,
        }
    }

    /// The number of the next line.
    pub fn line(&self) -> u64 {
        self.line
    }

    /// The whole lines that begin within the next `size` bytes.
    pub fn ahead(&mut self, size: usize) -> io::Result<&str> {
        while self.buffer.len() - self.start < size && !self.ended {
            self.fill()?;
        }
        let rest = &self.buffer[self.start..];
        let from = size.min(rest.len()).saturating_sub(1);
        let end = memchr::memchr(b'\n', &rest.as_bytes()[from..]);
        Ok(&rest[..end.map_or(0, |end| from + end + 1)])
    }

    /// The next line with its end, which stays to be taken.
    pub fn peek(&mut self) -> io::Result<Option<&str>> {
        Ok(Some(self.ahead(1)?).filter(|line| !line.is_empty()))
    }

    /// Takes the next line.
    pub fn next_line(&mut self) -> io::Result<Option<RawRecord>> {
        let line = self.line;
        let Some(text) = self.peek()?.map(str::to_owned) else { return Ok(None) };
        self.start += text.len();
        self.line += 1;
        Ok(Some(RawRecord::new(line, text)))
    }

    pub fn skip_lines(&mut self, count: usize) -> io::Result<()> {
        (0..count).try_for_each(|_| self.next_line().map(drop))
    }

    /// Moves the next line to the end of `raw`.
    pub fn extend(&mut self, raw: &mut RawRecord) -> io::Result<()> {
        let line = self.ahead(1)?;
        if raw.size <= MAX_RECORD {
            raw.text.push_str(line);
        }
        let length = line.len();
        raw.size += length;
        self.start += length;
        self.line += 1;
        if raw.size > MAX_SKIPPED { Err(endless_record(raw.line)) } else { Ok(()) }
    }

    /// Every line that is not blank, trimmed and with its number.
    pub fn into_filled_lines(mut self) -> io::Result<Vec<(u64, String)>> {
        let mut lines = Vec::new();
        while let Some(raw) = self.next_line()? {
            let raw = raw.within_limit().map_err(|it| io::Error::other(it.to_string()))?;
            if !raw.text.trim().is_empty() {
                lines.push((raw.line, raw.text.trim().to_owned()));
            }
        }
        Ok(lines)
    }

    fn fill(&mut self) -> io::Result<()> {
        if self.start > self.buffer.len() / 2 {
            self.buffer.drain(..std::mem::take(&mut self.start));
        }
        let (block, known) = (self.read_block()?, self.partial.len());
        self.unify_line_ends(&block);
        if self.ended && !self.partial.is_empty() && !self.partial.ends_with(b"\n") {
            self.partial.push(b'\n');
        }
        if let Some(end) = memchr::memrchr(b'\n', &self.partial[known..]) {
            self.line_decoder.decode(&self.partial[..=known + end], &mut self.buffer);
            self.partial.drain(..=known + end);
            self.dropped = 0;
        } else if self.partial.len() > MAX_RECORD {
            self.dropped += self.partial.drain(MAX_RECORD..).len();
        }
        if self.dropped > MAX_SKIPPED {
            let before = self.buffer[self.start..].lines().count();
            return Err(endless_record(self.line + before as u64));
        }
        Ok(())
    }

    fn read_block(&mut self) -> io::Result<Vec<u8>> {
        let mut block = Vec::with_capacity(BLOCK as usize);
        self.ended = self.bytes.by_ref().take(BLOCK).read_to_end(&mut block)? < BLOCK as usize;
        let Some(decoder) = &mut self.decoder else { return Ok(block) };
        let room = decoder.max_utf8_buffer_length(block.len()).unwrap_or_default();
        let mut decoded = String::with_capacity(room);
        // With that much room the whole block is always taken.
        let _ = decoder.decode_to_string(&block, &mut decoded, self.ended);
        Ok(decoded.into_bytes())
    }

    /// CR, CR LF, and the CR CR LF of a file that was converted twice all become LF.
    fn unify_line_ends(&mut self, block: &[u8]) {
        if self.returns == 0 && memchr::memchr(b'\r', block).is_none() {
            return self.partial.extend_from_slice(block);
        }
        for &byte in block {
            match (byte, self.returns) {
                (b'\r', 2) => self.partial.push(b'\n'),
                (b'\r', _) => self.returns += 1,
                (b'\n', _) | (_, 0) => {
                    self.partial.push(byte);
                    self.returns = 0;
                }
                (_, returns) => {
                    self.partial.extend(std::iter::repeat_n(b'\n', returns).chain([byte]));
                    self.returns = 0;
                }
            }
        }
    }
}

fn endless_record(line: u64) -> io::Error {
    let (size, limit) = (MAX_SKIPPED >> 20, MAX_RECORD >> 20);
    let cause = format!("the record has no end within {size} MiB; the limit is {limit} MiB");
    io::Error::other(Problem::at(line, cause).to_string())
}

/// The fences that come with text copied from Markdown count as comments.
pub(super) fn is_comment(line: &str) -> bool {
    ["#", "//", "```"].iter().any(|mark| line.starts_with(mark))
}
