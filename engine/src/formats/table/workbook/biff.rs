//! What calamine does not tell of an xls workbook: the number format of each cell, and how much
//! text its shared strings expand to. The records are those of BIFF8, in [MS-XLS] section 2.4.

use std::collections::VecDeque;
use std::io::{Cursor, Read};

use rustc_hash::FxHashMap;

use super::number::GENERAL;

const FORMULA: u16 = 0x06;
const CONTINUE: u16 = 0x3c;
const BOUND_SHEET: u16 = 0x85;
const MUL_RK: u16 = 0xbd;
const XF: u16 = 0xe0;
const SST: u16 = 0xfc;
const LABEL_SST: u16 = 0xfd;
const NUMBER: u16 = 0x203;
const RK: u16 = 0x27e;
const FORMAT: u16 = 0x41e;

/// The formats that a workbook need not spell out, as far as they add anything to a number.
const BUILT_IN: [(u16, &str); 5] =
    [(2, "0.00"), (4, "#,##0.00"), (9, "0%"), (10, "0.00%"), (11, "0.00E+00")];

#[derive(Default)]
pub(super) struct Biff {
    /// The characters in all the cells that hold a shared string.
    pub shared_text: usize,
    codes: FxHashMap<u16, String>,
    /// The key in `codes` for a sheet, row and column.
    formats: FxHashMap<(usize, u32, u32), u16>,
}

impl Biff {
    /// `None` if the file is no BIFF8, or is damaged.
    pub fn of(file: &[u8]) -> Option<Self> {
        let mut stream = Vec::new();
        let mut compound = cfb::CompoundFile::open(Cursor::new(file)).ok()?;
        compound.open_stream("Workbook").ok()?.read_to_end(&mut stream).ok()?;

        let codes = BUILT_IN.into_iter().map(|(id, code)| (id, code.to_owned())).collect();
        let mut biff = Self { codes, ..Self::default() };
        let (mut sheet_starts, mut styles, mut lengths) = (FxHashMap::default(), vec![], vec![]);
        let (mut sheet, mut at) = (0, 0);
        while let Some((kind, data)) = record_at(&stream, at) {
            sheet = sheet_starts.get(&at).copied().unwrap_or(sheet);
            let mut note_style = |offset: u16, style: u16| {
                let format =
                    styles.get(usize::from(style)).filter(|it| biff.codes.contains_key(it));
                let (row, column) = (word(data, 0)?, word(data, 2)?.checked_add(offset)?);
                biff.formats.insert((sheet, row.into(), column.into()), *format?)
            };
            match kind {
                NUMBER | RK | FORMULA => drop(word(data, 4).and_then(|it| note_style(0, it))),
                MUL_RK => {
                    for (offset, cell) in (0..).zip(data.get(4..)?.as_chunks::<6>().0) {
                        note_style(offset, word(cell, 0)?);
                    }
                }
                LABEL_SST => biff.shared_text += lengths.get(long(data, 6)?).unwrap_or(&0),
                BOUND_SHEET => drop(sheet_starts.insert(long(data, 0)?, sheet_starts.len())),
                XF => styles.push(word(data, 2)?),
                FORMAT => biff.codes.extend(format_code(data)),
                SST => lengths = string_lengths(&stream, at),
                _ => {}
            }
            at += 4 + data.len();
        }
        Some(biff)
    }

    pub fn number_format(&self, sheet: usize, (row, column): (u32, u32)) -> &str {
        let format = self.formats.get(&(sheet, row, column));
        format.and_then(|format| self.codes.get(format)).map_or(GENERAL, |code| code)
    }
}

fn word(data: &[u8], at: usize) -> Option<u16> {
    Some(u16::from_le_bytes(*data.get(at..)?.first_chunk()?))
}

fn long(data: &[u8], at: usize) -> Option<usize> {
    Some(u32::from_le_bytes(*data.get(at..)?.first_chunk()?) as usize)
}

/// The kind and the content of a record.
fn record_at(stream: &[u8], at: usize) -> Option<(u16, &[u8])> {
    Some((word(stream, at)?, stream.get(at + 4..)?.get(..word(stream, at + 2)?.into())?))
}

/// The bytes of each character, by the flags of a string.
fn character_size(flags: u8) -> usize {
    1 + usize::from(flags & 1)
}

fn format_code(data: &[u8]) -> Option<(u16, String)> {
    let characters = data.get(5..)?.chunks_exact(character_size(data[4]));
    let units = characters.map(|bytes| word(bytes, 0).unwrap_or(bytes[0].into()));
    let units: Vec<_> = units.take(word(data, 2)?.into()).collect();
    Some((word(data, 0)?, String::from_utf16_lossy(&units)))
}

/// The length of each string in the table that starts at `at`.
fn string_lengths(stream: &[u8], mut at: usize) -> Vec<usize> {
    let mut pieces = VecDeque::new();
    while let Some((kind, data)) = record_at(stream, at)
        && (kind == CONTINUE || pieces.is_empty())
    {
        pieces.push_back(data);
        at += 4 + data.len();
    }
    let mut table = StringTable(pieces);
    // It starts with two counts.
    table.skip(8);
    std::iter::from_fn(|| table.skip_string()).collect()
}

/// What is left of the table of shared strings, in the pieces that its records cut it into.
struct StringTable<'a>(VecDeque<&'a [u8]>);

impl StringTable<'_> {
    fn skip_string(&mut self) -> Option<usize> {
        let (length, flags) = (self.number(2)?, self.number(1)? as u8);
        let runs = if flags & 8 == 0 { 0 } else { self.number(2)? };
        let phonetics = if flags & 4 == 0 { 0 } else { self.number(4)? };
        let (mut left, mut size) = (length, character_size(flags));
        while let here = self.0.front().map_or(0, |piece| piece.len() / size)
            && here < left
        {
            // Each piece says anew how wide its characters are.
            self.0.pop_front();
            (left, size) = (left - here, character_size(self.number(1)? as u8));
        }
        self.skip(left * size + 4 * runs + phonetics);
        Some(length)
    }

    fn number(&mut self, bytes: usize) -> Option<usize> {
        (0..bytes).try_fold(0, |number, place| {
            while self.0.pop_front_if(|piece| piece.is_empty()).is_some() {}
            Some(number | usize::from(*self.0.front_mut()?.split_off_first()?) << (8 * place))
        })
    }

    fn skip(&mut self, mut bytes: usize) {
        while let Some(piece) = self.0.pop_front_if(|piece| piece.len() < bytes) {
            bytes -= piece.len();
        }
        if let Some(piece) = self.0.front_mut() {
            *piece = &piece[bytes..];
        }
    }
}
