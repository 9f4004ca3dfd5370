//! Turns the sheets of an Excel or OpenDocument workbook into text, a line for each row.

mod biff;
mod excel;
mod limits;
mod number;
mod ods;
mod sheet;

use std::io::{self, Cursor, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};

use zip::ZipArchive;

use self::limits::{Limits, MAX_WORKBOOK, too_large};
pub(super) use self::sheet::Sheet;
use self::sheet::SheetWriter;
use crate::formats::text::Bytes;

pub(super) struct Workbook {
    pub sheets: Vec<Sheet>,
    /// A sentence on what its format keeps from us.
    pub unread: Option<&'static str>,
}

pub(super) fn read(bytes: Bytes) -> io::Result<Workbook> {
    let mut file = Vec::new();
    if bytes.take(MAX_WORKBOOK as u64 + 1).read_to_end(&mut file)? > MAX_WORKBOOK {
        return Err(too_large("the workbook", MAX_WORKBOOK));
    }
    // calamine indexes by numbers that it finds in the file, so a damaged one can make it panic.
    catch_unwind(AssertUnwindSafe(|| read_sheets(&file)))
        .unwrap_or_else(|_| Err(sheet::damaged("it is inconsistent")))
}

fn read_sheets(file: &[u8]) -> io::Result<Workbook> {
    let limits = Limits::of_file(file.len());
    let (mut out, mut unread) = (SheetWriter::new(limits.text), None);
    if file.starts_with(b"PK") {
        let mut parts = ZipArchive::new(Cursor::new(file)).map_err(excel::unreadable)?;
        limits.check_parts(&mut parts)?;
        if parts.file_names_raw().any(|name| name.ends_with(b"workbook.bin")) {
            excel::read_xlsb(file, &mut out)?;
            unread = Some(
                "the number formats of an xlsb workbook are not read, so 00123 may read as 123; \
                 save it as xlsx to keep them",
            );
        } else if let Ok(content) = parts.by_name("content.xml") {
            ods::read(content, &mut out)?;
        } else {
            excel::read_xlsx(file, &mut out)?;
        }
    } else {
        excel::read_xls(file, &limits, &mut out)?;
    }
    let worded = "a number format shows words such as \">10\" or \"n.d.\" in place of some \
                  numbers, and the numbers are read; save it as CSV to keep the words";
    let unread = unread.or(out.has_worded_numbers.then_some(worded));
    Ok(Workbook { sheets: out.finish(), unread })
}
