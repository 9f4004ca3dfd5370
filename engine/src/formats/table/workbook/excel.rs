//! Excel's three formats, by way of calamine, which only this file names.

use std::borrow::Cow;
use std::io::{self, Cursor};

use calamine::{
    Data, DataRef, DataType, ExcelDateTime, Reader, SheetType, SheetVisible, Xls, XlsError,
    XlsOptions, Xlsb, Xlsx,
};

use super::biff::Biff;
use super::limits::{Limits, too_large};
use super::number::{GENERAL, may_show_words, shown_number};
use super::sheet::{SheetWriter, damaged};

/// What calamine takes for each cell of an xls sheet, be it empty or not.
const BYTES_PER_CELL: usize = 32;

/// Cell by cell, since one stray cell far out would make a range of billions.
pub(super) fn read_xlsx(file: &[u8], out: &mut SheetWriter) -> io::Result<()> {
    let mut workbook = Xlsx::new(Cursor::new(file)).map_err(unreadable)?;
    for (_, name, is_hidden) in worksheets(workbook.sheets_metadata()) {
        out.begin(&name, is_hidden)?;
        let mut cells = workbook.worksheet_cells_reader(&name).map_err(damaged)?;
        while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
            let format = cells.styles().get(style).and_then(|style| style.number_format.as_ref());
            let code = format.map_or(GENERAL, |format| &format.format_code);
            out.has_worded_numbers |=
                matches!(cell.get_value(), &DataRef::Float(it) if may_show_words(it, code));
            out.put(cell.get_position(), &shown_in_place(cell.get_value(), code))?;
        }
    }
    Ok(())
}

pub(super) fn read_xlsb(file: &[u8], out: &mut SheetWriter) -> io::Result<()> {
    let mut workbook = Xlsb::new(Cursor::new(file)).map_err(unreadable)?;
    for (_, name, is_hidden) in worksheets(workbook.sheets_metadata()) {
        out.begin(&name, is_hidden)?;
        let mut cells = workbook.worksheet_cells_reader(&name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            out.put(cell.get_position(), &shown_in_place(cell.get_value(), GENERAL))?;
        }
    }
    Ok(())
}

pub(super) fn read_xls(file: &[u8], limits: &Limits, out: &mut SheetWriter) -> io::Result<()> {
    let too_much = || too_large("the text of its sheets", limits.text);
    let biff = Biff::of(file).unwrap_or_default();
    if biff.shared_text > limits.text {
        return Err(too_much());
    }
    let mut options = XlsOptions::default();
    options.max_cells = limits.text / BYTES_PER_CELL;
    let workbook = Xls::new_with_options(Cursor::new(file), options);
    let mut workbook = workbook.map_err(|error| match error {
        XlsError::CellLimitExceeded { .. } => too_much(),
        other => unreadable(other),
    })?;
    for (place, name, is_hidden) in worksheets(workbook.sheets_metadata()) {
        out.begin(&name, is_hidden)?;
        let range = workbook.worksheet_range(&name).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            let position = (top + row as u32, left + column as u32);
            let code = biff.number_format(place, position);
            out.has_worded_numbers |= value.as_f64().is_some_and(|it| may_show_words(it, code));
            out.put(position, &shown(value, code))?;
        }
    }
    Ok(())
}

/// The place and name of each sheet of cells, and whether it is hidden.
fn worksheets(sheets: &[calamine::Sheet]) -> Vec<(usize, String, bool)> {
    let sheets = sheets.iter().enumerate().filter(|(_, it)| it.typ == SheetType::WorkSheet);
    sheets
        .map(|(place, it)| (place, it.name.clone(), it.visible != SheetVisible::Visible))
        .collect()
}

fn shown_in_place<'a>(value: &'a DataRef, format: &str) -> Cow<'a, str> {
    match value {
        DataRef::SharedString(text) => (*text).into(),
        DataRef::String(text) => text.into(),
        other => shown(&other.clone().into(), format).into(),
    }
}

fn shown(value: &Data, format: &str) -> String {
    match value {
        Data::DateTime(moment) if moment.is_datetime() => date_and_time(moment),
        Data::DateTime(span) => duration(span.as_f64()),
        Data::Float(number) => shown_number(*number, format),
        Data::Int(number) => shown_number(*number as f64, format),
        Data::Bool(truth) => truth.to_string().to_uppercase(),
        other => other.to_string(),
    }
}

/// In ISO 8601, since how a sheet shows a date depends on where it is opened.
fn date_and_time(moment: &ExcelDateTime) -> String {
    let (year, month, day, hour, minute, second, _) = moment.to_ymd_hms_milli();
    let date = format!("{year:04}-{month:02}-{day:02}");
    let time = format!("{hour:02}:{minute:02}:{second:02}");
    match moment.as_f64() {
        days if days < 1.0 => time,
        _ if (hour, minute, second) == (0, 0, 0) => date,
        _ => format!("{date} {time}"),
    }
}

fn duration(days: f64) -> String {
    let (sign, seconds) =
        (if days < 0.0 { "-" } else { "" }, (days.abs() * 86_400.0).round() as u64);
    format!("{sign}{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}

/// The libraries' own words name the parts of a format, which tell a user nothing.
pub(super) fn unreadable<E>(_: E) -> io::Error {
    io::Error::other("it is no workbook, or one that is damaged or has a password; save it as CSV")
}
