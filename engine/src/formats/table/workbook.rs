//! Turns the sheets of an Excel or OpenDocument workbook into text, a line for each row.

use std::io::{self, Cursor, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{Data, Reader, Sheets, open_workbook_auto_from_rs};

use super::cells::{SHEET_LINE_BREAK, SHEET_SEPARATOR};
use crate::formats::loader::MAX_COLUMNS;
use crate::formats::text::Bytes;

/// A workbook is read whole. This bounds both the file and the text of each sheet.
const MAX_WORKBOOK: usize = 1 << 30;
/// Sixteen times what Excel allows.
const MAX_ROWS: u32 = 1 << 24;

pub(super) struct Sheet {
    pub name: String,
    pub is_hidden: bool,
    pub text: String,
    /// The row and column that the text has reached.
    at: (u32, u32),
}

pub(super) fn sheets(bytes: Bytes) -> io::Result<Vec<Sheet>> {
    let mut file = Vec::new();
    if bytes.take(MAX_WORKBOOK as u64 + 1).read_to_end(&mut file)? > MAX_WORKBOOK {
        return Err(too_large());
    }
    // calamine indexes by numbers that it finds in the file, so a damaged one can make it panic.
    catch_unwind(AssertUnwindSafe(|| read_sheets(&file)))
        .unwrap_or_else(|_| Err(corrupt("it is inconsistent")))
}

fn read_sheets(file: &[u8]) -> io::Result<Vec<Sheet>> {
    let mut workbook = open_workbook_auto_from_rs(Cursor::new(file)).map_err(|_| {
        io::Error::other("it is an archive, or a workbook that is damaged or has a password; unpack it, or save it as CSV")
    })?;
    let metadata = workbook.sheets_metadata().iter();
    let sheets = metadata.filter(|it| it.typ == calamine::SheetType::WorkSheet).map(|it| {
        let is_hidden = it.visible != calamine::SheetVisible::Visible;
        Sheet { name: it.name.clone(), is_hidden, text: String::new(), at: (0, 0) }
    });
    let mut sheets: Vec<_> = sheets.collect();
    for sheet in &mut sheets {
        if let Sheets::Xlsx(workbook) = &mut workbook {
            // Cell by cell, since one stray cell far out would make a range of billions.
            let mut cells = workbook.worksheet_cells_reader(&sheet.name).map_err(corrupt)?;
            while let Some(cell) = cells.next_cell().map_err(corrupt)? {
                sheet.put(cell.get_position(), &cell.get_value().clone().into())?;
            }
        } else {
            let range = workbook.worksheet_range(&sheet.name).map_err(corrupt)?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, value) in range.used_cells() {
                sheet.put((top + row as u32, left + column as u32), value)?;
            }
        }
    }
    Ok(sheets)
}

impl Sheet {
    fn put(&mut self, (row, column): (u32, u32), value: &Data) -> io::Result<()> {
        if *value == Data::Empty {
            return Ok(());
        }
        if (row, column) < self.at || row >= MAX_ROWS || column as usize >= MAX_COLUMNS {
            return Err(corrupt("a cell is out of place"));
        }
        let from = if row == self.at.0 { self.at.1 } else { 0 };
        self.text.extend((self.at.0..row).map(|_| '\n'));
        self.text.extend((from..column).map(|_| SHEET_SEPARATOR));
        self.text.extend(shown(value).replace("\r\n", "\n").chars().map(|letter| match letter {
            '\n' | '\r' => SHEET_LINE_BREAK,
            SHEET_SEPARATOR | SHEET_LINE_BREAK => ' ',
            letter => letter,
        }));
        self.at = (row, column);
        if self.text.len() > MAX_WORKBOOK { Err(too_large()) } else { Ok(()) }
    }
}

fn shown(value: &Data) -> String {
    match value {
        Data::DateTime(moment) if moment.is_datetime() => {
            let (year, month, day, hour, minute, second, _) = moment.to_ymd_hms_milli();
            let (date, time) = (
                format!("{year:04}-{month:02}-{day:02}"),
                format!("{hour:02}:{minute:02}:{second:02}"),
            );
            match moment.as_f64() {
                days if days < 1.0 => time,
                _ if (hour, minute, second) == (0, 0, 0) => date,
                _ => format!("{date} {time}"),
            }
        }
        // A spreadsheet shows 15 digits, which hides the noise in sums such as 0.1 + 0.2.
        Data::Float(number) => format!("{number:.14e}").parse().unwrap_or(*number).to_string(),
        other => other.to_string(),
    }
}

fn corrupt(cause: impl std::fmt::Display) -> io::Error {
    io::Error::other(format!("the workbook is damaged: {cause}"))
}

fn too_large() -> io::Error {
    io::Error::other(format!(
        "the workbook is larger than the limit of {} GiB; save it as CSV",
        MAX_WORKBOOK >> 30
    ))
}
