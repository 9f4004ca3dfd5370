//! OpenDocument spreadsheets, streamed from their XML.
//!
//! calamine spreads out every repeated cell in memory, and drops the text that the sheet shows.

use std::io::{self, BufReader, Read};

use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use rustc_hash::FxHashSet;

use super::limits::too_large;
use super::number::{GENERAL, shown_number, shows_every_digit};
use super::sheet::{SheetWriter, damaged};
use crate::formats::loader::MAX_COLUMNS;
use crate::formats::text::MAX_RECORD;

pub(super) fn read(content: impl Read, out: &mut SheetWriter) -> io::Result<()> {
    let mut xml = Reader::from_reader(BufReader::new(content));
    xml.config_mut().expand_empty_elements = true;
    let (mut reader, mut buffer) = (SheetReader::default(), Vec::new());
    loop {
        match xml.read_event_into(&mut buffer).map_err(damaged)? {
            // Comments and pictures are anchored in cells, and have paragraphs of their own.
            Event::Start(tag) if is_beside_the_cells(tag.name().as_ref()) => {
                xml.read_to_end_into(tag.name(), &mut Vec::new()).map_err(damaged)?;
            }
            Event::Start(tag) => reader.start(&tag, out)?,
            Event::End(tag) => reader.end(tag.name().as_ref(), out)?,
            Event::Text(text) => reader.write(&text.xml10_content())?,
            Event::GeneralRef(name) => match name.resolve_char_ref().map_err(damaged)? {
                Some(letter) => reader.write(&letter.to_string())?,
                None => reader.write(resolve_predefined_entity(&name).unwrap_or_default())?,
            },
            Event::Eof if reader.is_in_sheet => return Err(damaged("it is cut short")),
            Event::Eof if reader.is_spreadsheet => return Ok(()),
            Event::Eof => return Err(io::Error::other("it is a document, but no spreadsheet")),
            _ => {}
        }
        buffer.clear();
    }
}

fn is_beside_the_cells(tag: &str) -> bool {
    tag == "office:annotation" || tag.starts_with("draw:")
}

#[derive(Default)]
struct SheetReader {
    is_spreadsheet: bool,
    is_in_sheet: bool,
    /// The style that is being defined, and those that hide a sheet.
    style: String,
    hiding_styles: FxHashSet<String>,
    row: u32,
    row_repeats: u32,
    /// The cells of the row that are not empty: their columns and their text.
    cells: Vec<(std::ops::Range<u32>, String)>,
    row_bytes: usize,
    column: u32,
    cell: Cell,
    is_in_paragraph: bool,
}

#[derive(Default)]
struct Cell {
    repeats: u32,
    value: Value,
    /// What the sheet shows, with a line break after each paragraph.
    text: String,
}

#[derive(Default)]
enum Value {
    /// With the format for the case that the sheet does not show all of it.
    Number(f64, &'static str),
    Fixed(String),
    #[default]
    AsShown,
}

impl SheetReader {
    fn start(&mut self, tag: &BytesStart, out: &mut SheetWriter) -> io::Result<()> {
        let text = |name| attribute(tag, name).unwrap_or_default();
        let count = |name| text(name).parse().unwrap_or(1_u32);
        match tag.name().as_ref() {
            "office:spreadsheet" => self.is_spreadsheet = true,
            "style:style" => self.style = text("style:name"),
            "style:table-properties" if text("table:display") == "false" => {
                self.hiding_styles.insert(std::mem::take(&mut self.style));
            }
            "table:table" => {
                (self.is_in_sheet, self.row) = (true, 0);
                let is_hidden = self.hiding_styles.contains(&text("table:style-name"));
                out.begin(&text("table:name"), is_hidden)?;
            }
            "table:table-row" => {
                self.row_repeats = count("table:number-rows-repeated");
                (self.column, self.row_bytes) = (0, 0);
            }
            "table:table-cell" | "table:covered-table-cell" => {
                let repeats = count("table:number-columns-repeated");
                self.cell = Cell { repeats, value: value_of(tag), text: String::new() };
            }
            "text:p" => self.is_in_paragraph = true,
            "text:s" => self.write(&" ".repeat(MAX_RECORD.min(count("text:c") as usize)))?,
            "text:tab" => self.write("\t")?,
            "text:line-break" => self.write("\n")?,
            _ => {}
        }
        Ok(())
    }

    fn end(&mut self, tag: &str, out: &mut SheetWriter) -> io::Result<()> {
        match tag {
            "text:p" => {
                self.write("\n")?;
                self.is_in_paragraph = false;
            }
            "table:table-cell" | "table:covered-table-cell" => {
                let cell = std::mem::take(&mut self.cell);
                let columns = self.column..self.column.saturating_add(cell.repeats);
                self.column = columns.end;
                let text = cell.into_text();
                if !text.is_empty() && !columns.is_empty() {
                    if columns.end as usize > MAX_COLUMNS {
                        return Err(damaged("a cell is out of place"));
                    }
                    self.cells.push((columns, text));
                }
            }
            "table:table-row" => self.end_row(out)?,
            "table:table" => self.is_in_sheet = false,
            _ => {}
        }
        Ok(())
    }

    fn end_row(&mut self, out: &mut SheetWriter) -> io::Result<()> {
        let rows = self.row..self.row.saturating_add(self.row_repeats);
        self.row = rows.end;
        // A sheet ends with an empty row that is repeated a million times.
        for row in rows.take_while(|_| !self.cells.is_empty()) {
            for (columns, text) in &self.cells {
                columns.clone().try_for_each(|column| out.put((row, column), text))?;
            }
        }
        self.cells.clear();
        Ok(())
    }

    fn write(&mut self, text: &str) -> io::Result<()> {
        if self.is_in_paragraph {
            self.row_bytes += text.len();
            if self.row_bytes > MAX_RECORD {
                return Err(too_large("one of its rows", MAX_RECORD));
            }
            self.cell.text.push_str(text);
        }
        Ok(())
    }
}

impl Cell {
    fn into_text(mut self) -> String {
        self.text.pop();
        match self.value {
            Value::Number(number, format) if !shows_every_digit(&self.text, number) => {
                shown_number(number, format)
            }
            Value::Fixed(text) => text,
            Value::Number(..) | Value::AsShown => self.text,
        }
    }
}

fn value_of(cell: &BytesStart) -> Value {
    let number = || attribute(cell, "office:value")?.parse().ok();
    let date = |date: String| date.trim_end_matches("T00:00:00").replace('T', " ");
    let value = match attribute(cell, "office:value-type").as_deref() {
        // A formula that failed has the value 0.
        _ if attribute(cell, "calcext:value-type").is_some_and(|it| it == "error") => None,
        Some("float" | "currency") => number().map(|it| Value::Number(it, GENERAL)),
        Some("percentage") => number().map(|it| Value::Number(it, "0%")),
        Some("date") => attribute(cell, "office:date-value").map(date).map(Value::Fixed),
        Some("boolean") => {
            attribute(cell, "office:boolean-value").map(|it| Value::Fixed(it.to_uppercase()))
        }
        _ => attribute(cell, "office:string-value").filter(|it| !it.is_empty()).map(Value::Fixed),
    };
    value.unwrap_or_default()
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let attribute = tag.try_get_attribute(name).ok()??;
    Some(attribute.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
}
