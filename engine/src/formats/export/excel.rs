//! Records as an Excel workbook, with a picture of each structure.

use std::io::{self, Write};

use rust_xlsxwriter::{Format, FormatAlign, Image, ObjectMovement, Workbook, XlsxError};

use super::{ExportRecord, Loss};
use crate::chem::Drawing;
use crate::depict::{Picture, lay_out};
use crate::formats::value::{Qualifier, Value};

/// Excel is slow to open a sheet with more pictures than this.
const MOST_PICTURES: u32 = 10_000;
/// Excel's own limits.
const MOST_RECORDS: u32 = 1_048_575;
const LONGEST_CELL: usize = 32_767;
/// The size of a picture on the screen. It has twice as many pixels, for print and sharp screens.
const PICTURE: [u32; 2] = [240, 130];
const MARGIN: u32 = 3;
/// Excel's number for the first day of 1970.
const DAYS_TO_1970: f64 = 25_569.0;

pub enum Cell {
    Text(String),
    /// With the decimals that it was written with, if Excel would not show it so by itself.
    Number(f64, Option<usize>),
    /// A number of hundredths, with its decimals.
    Percentage(f64, usize),
    /// In days from the start of 1970.
    Date(f64),
}

impl Cell {
    /// A cell is a number only if nothing is lost by that. `007`, `1E5` and `<0.5` stay text.
    pub fn new(text: &str, value: &Value) -> Self {
        let bare = text.trim().trim_start_matches(['-', '−']);
        let mantissa = bare.split(['e', 'E']).next().unwrap_or(bare);
        let is_id = matches!(bare.as_bytes(), [b'0', b'0'..=b'9', ..])
            || mantissa != bare && !bare.contains(['.', ',', '+', '-']);
        match *value {
            _ if is_id && !matches!(value, Value::Date(_)) => Self::Text(text.to_owned()),
            Value::Number(it) if it.qualifier == Qualifier::Exact && !text.contains(['±', '/']) => {
                let digits = bare.trim_end_matches(['%', ' ']).replace(',', ".");
                let decimals = digits.split_once('.').map_or(0, |(_, decimals)| decimals.len());
                let decimals = Some(decimals)
                    .filter(|&places| format!("{:.places$}", it.number.abs()) == digits);
                match text.contains('%') {
                    true => Self::Percentage(it.number, decimals.unwrap_or(2)),
                    false => Self::Number(
                        it.number,
                        decimals.filter(|&it| it > 0 && digits.ends_with('0')),
                    ),
                }
            }
            // Excel has no dates before March 1900.
            Value::Date(days) if days + DAYS_TO_1970 > 60.0 => Self::Date(days),
            _ => Self::Text(text.to_owned()),
        }
    }
}

/// One record, which can be made on any thread.
pub struct SheetRow {
    picture: Option<Vec<u8>>,
    cells: Vec<Cell>,
    pub losses: Vec<Loss>,
}

impl SheetRow {
    /// The row at a `place` from 0, with `cells` for the record's values.
    pub fn new(
        record: &ExportRecord,
        place: u32,
        drawing: impl Fn() -> Drawing,
        cells: Vec<Cell>,
    ) -> Self {
        let picture = (place < MOST_PICTURES).then(|| {
            let picture = Picture::of_kind(&lay_out(&drawing()), record.kind);
            picture.to_png(PICTURE.map(|it| 2 * it), 1.4, None)
        });
        let (structure, mut losses) = record.structure_cells();
        let own = structure
            .into_iter()
            .map(|it| it.parse().map_or(Cell::Text(it), |it: u32| Cell::Number(it.into(), None)));
        let own = own
            .chain([Cell::Text(record.name.to_owned()), Cell::Number(record.number.into(), None)]);
        let mut cells = Vec::from_iter(own.chain(cells));
        let is_cut = cells.iter_mut().fold(false, |any, cell| match cell {
            Cell::Text(text) => cut_short(text) || any,
            _ => any,
        });
        losses.extend(is_cut.then_some(Loss::Text));
        Self { picture: picture.flatten(), cells, losses }
    }
}

/// Returns whether it was too long for a cell.
fn cut_short(text: &mut String) -> bool {
    let mut room = LONGEST_CELL;
    let end = text.find(|letter: char| {
        room.checked_sub(letter.len_utf16()).map(|left| room = left).is_none()
    });
    end.inspect(|&end| text.truncate(end)).is_some()
}

/// Its rows wait in a temporary file, and its pictures in memory.
pub struct Sheet {
    workbook: Workbook,
    columns: u16,
    rows: u32,
}

impl Sheet {
    /// The column of the pictures comes before `titles`.
    pub fn new(titles: &[String]) -> io::Result<Self> {
        let columns = u16::try_from(titles.len()).unwrap_or(u16::MAX);
        let mut sheet = Self { workbook: Workbook::new(), columns, rows: 0 };
        sheet.write_header(titles).map_err(io::Error::other)?;
        Ok(sheet)
    }

    fn write_header(&mut self, titles: &[String]) -> Result<(), XlsxError> {
        let (sheet, bold) =
            (self.workbook.add_worksheet_with_constant_memory()?, Format::new().set_bold());
        sheet.set_name("Records")?.set_freeze_panes(1, 1)?;
        sheet.set_column_width_pixels(0, PICTURE[0] + 2 * MARGIN)?;
        sheet.write_string_with_format(0, 0, "picture", &bold)?;
        for (column, title) in (1..=u16::MAX).zip(titles) {
            let is_position = title.strip_prefix('R').is_some_and(|it| it.parse::<u16>().is_ok());
            let least = if matches!(title.as_str(), "smiles" | "name" | "core") || is_position {
                26
            } else {
                12
            };
            sheet.set_column_width(column, (title.chars().count() + 4).clamp(least, 40) as f64)?;
            sheet.write_string_with_format(
                0,
                column,
                String::from_iter(title.chars().take(255)),
                &bold,
            )?;
        }
        Ok(())
    }

    pub fn rows(&self) -> u32 {
        self.rows
    }

    pub fn push(&mut self, row: SheetRow) -> io::Result<()> {
        if self.rows == MOST_RECORDS {
            return Err(io::Error::other(format!(
                "a sheet holds {MOST_RECORDS} records; choose CSV"
            )));
        }
        self.rows += 1;
        self.write_row(row).map_err(io::Error::other)
    }

    fn write_row(&mut self, SheetRow { picture, cells, .. }: SheetRow) -> Result<(), XlsxError> {
        let (sheet, row) = (self.workbook.worksheet_from_index(0)?, self.rows);
        if let Some(picture) = picture {
            let image =
                Image::new_from_buffer(&picture)?.set_scale_width(0.5).set_scale_height(0.5);
            // So it follows its row when the sheet is sorted or filtered.
            let image = image.set_object_movement(ObjectMovement::MoveAndSizeWithCells);
            sheet.set_row_height_pixels(row, PICTURE[1] + 2 * MARGIN)?;
            sheet.insert_image_with_offset(row, 0, &image, MARGIN, MARGIN)?;
        }
        let plain = Format::new().set_align(FormatAlign::VerticalCenter);
        let with_decimals = |decimals: usize| format!("{:.*}", decimals.min(15), 0.0);
        for (column, cell) in (1..=u16::MAX).zip(cells) {
            let (number, pattern) = match cell {
                Cell::Text(text) => {
                    sheet.write_string_with_format(row, column, text, &plain)?;
                    continue;
                }
                Cell::Number(number, decimals) => {
                    (number, decimals.map_or("General".into(), with_decimals))
                }
                Cell::Percentage(number, decimals) => {
                    (number / 100.0, with_decimals(decimals) + "%")
                }
                Cell::Date(days) if days.fract() == 0.0 => {
                    (days + DAYS_TO_1970, "yyyy-mm-dd".into())
                }
                Cell::Date(days) => (days + DAYS_TO_1970, "yyyy-mm-dd hh:mm".into()),
            };
            sheet.write_number_with_format(
                row,
                column,
                number,
                &plain.clone().set_num_format(pattern),
            )?;
        }
        Ok(())
    }

    /// Says so if some rows have no picture.
    pub fn notice(&self) -> Option<String> {
        let notice = || format!("only the first {MOST_PICTURES} records have pictures");
        (self.rows > MOST_PICTURES).then(notice)
    }

    pub fn finish(mut self, out: &mut dyn Write) -> io::Result<()> {
        let mut save = || {
            self.workbook.worksheet_from_index(0)?.autofilter(0, 0, self.rows, self.columns)?;
            self.workbook.save_to_buffer()
        };
        out.write_all(&save().map_err(io::Error::other)?)
    }
}
