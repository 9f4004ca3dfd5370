//! Workbooks: what their cells and sheets read as, and the limits on what they unpack to.

use std::io::{Cursor, Write};

use zip::write::{SimpleFileOptions, ZipWriter};

use super::{bytes, check, check_refused, fixture, load};
use crate::formats::Input;

fn zipped(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        zip.start_file(*name, SimpleFileOptions::default().compression_level(Some(2))).unwrap();
        zip.write_all(content.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// One sheet, whose first shared string is `CCO`.
fn xlsx(rows: &str, more_strings: &str, styles: &str) -> Vec<u8> {
    let link = |kind: &str, target: &str| {
        let kind =
            format!("http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}");
        format!(
            "<Relationships><Relationship Id='a' Type='{kind}' Target='{target}'/></Relationships>"
        )
    };
    zipped(&[
        ("[Content_Types].xml", "<Types/>"),
        ("_rels/.rels", &link("officeDocument", "xl/workbook.xml")),
        ("xl/workbook.xml", "<workbook><sheets><sheet name='S' r:id='a'/></sheets></workbook>"),
        ("xl/_rels/workbook.xml.rels", &link("worksheet", "worksheets/sheet1.xml")),
        ("xl/sharedStrings.xml", &format!("<sst><si><t>CCO</t></si>{more_strings}</sst>")),
        ("xl/styles.xml", &format!("<styleSheet><cellXfs>{styles}</cellXfs></styleSheet>")),
        (
            "xl/worksheets/sheet1.xml",
            &format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        ),
    ])
}

fn ods(sheets: &str) -> Vec<u8> {
    let content = format!(
        "<office:document-content><style:style style:name='unseen'>\
         <style:table-properties table:display='false'/></style:style>\
         <office:spreadsheet>{sheets}</office:spreadsheet></office:document-content>"
    );
    let kind = "application/vnd.oasis.opendocument.spreadsheet";
    zipped(&[("mimetype", kind), ("META-INF/manifest.xml", "<m/>"), ("content.xml", &content)])
}

/// Each cell is its attributes and its text.
fn ods_row(attributes: &str, cells: &[(&str, &str)]) -> String {
    let cell = |(attributes, text): &(&str, &str)| {
        format!("<table:table-cell {attributes}><text:p>{text}</text:p></table:table-cell>")
    };
    let cells: String = cells.iter().map(cell).collect();
    format!("<table:table-row {attributes}>{cells}</table:table-row>")
}

fn ods_sheet(attributes: &str, rows: &[String]) -> String {
    format!("<table:table {attributes}>{}</table:table>", rows.concat())
}

#[test]
fn a_cell_of_excel_reads_as_the_sheet_shows_it() {
    let loaded = load(&Input::Path(fixture("../faults/formats.xlsx"))).unwrap();
    let fields = &loaded.entries[0].as_ref().unwrap().fields;
    let values: Vec<_> = fields.iter().map(|(_, value)| value.as_str()).collect();
    for shown in ["45%", "1.2E-09", "36:00:00", "#DIV/0!", "123456789012345", "2024-01-31", "TRUE"]
    {
        assert!(values.contains(&shown), "{shown} is not in {values:?}");
    }
}

#[test]
fn a_cell_of_opendocument_reads_as_the_sheet_shows_it() {
    let header = ["name", "smiles", "a", "b", "c"].map(|heading| ("", heading));
    let first = [
        ("office:value-type='float' office:value='123'", "CPD-00123"),
        (
            "",
            "CC<text:span>O</text:span><office:annotation><text:p>hm</text:p></office:annotation>",
        ),
        ("office:value-type='percentage' office:value='0.4567'", "46%"),
        ("office:value-type='date' office:date-value='2024-01-31'", "31.01.24"),
        ("", "x<text:s text:c='2'/>&amp;&#33;"),
    ];
    let second = [("", "n"), ("", "CCN"), ("table:number-columns-repeated='2'", "y")];
    let rows = [
        ods_row("", &header),
        ods_row("", &first),
        ods_row("table:number-rows-repeated='3'", &[("", "")]),
        ods_row("", &[("", "bad"), ("", "C(")]),
        ods_row("table:number-rows-repeated='2'", &second),
        ods_row(
            "table:number-rows-repeated='1048000'",
            &[("table:number-columns-repeated='16384'", "")],
        ),
    ];
    check(
        ods(&ods_sheet("table:name='S'", &rows)),
        &["CCO CPD-00123 a=45.67% b=2024-01-31 c=x  &!", "!6", "CCN n a=y b=y", "CCN n a=y b=y"],
    );
}

#[test]
fn sheets_that_are_hidden_or_passed_over_are_named() {
    let sheets = [
        ods_sheet("table:name='Notes'", &[ods_row("", &[("", "No"), ("", "data")])]),
        ods_sheet("table:name='Empty'", &[]),
        ods_sheet("table:name='Old' table:style-name='unseen'", &[ods_row("", &[("", "CCO")])]),
    ];
    assert_eq!(
        load(&bytes("f", ods(&sheets.concat()))).unwrap().notices(),
        [
            "sheets with no column of structures are passed over: \"Notes\"",
            "sheet Old is hidden, and is read all the same",
            "structures from column 1, no names",
        ]
    );
}

#[test]
fn a_cell_far_out_costs_nothing() {
    let rows =
        "<row><c t='s'><v>0</v></c></row><row r='1048576'><c r='XFD1048576'><v>1</v></c></row>";
    check(xlsx(rows, "", ""), &["CCO", "!1048576"]);
}

#[test]
fn a_small_workbook_cannot_stand_for_a_huge_one() {
    let text = |length: usize| format!("<t>{}</t>", "x".repeat(length));
    let huge_cell = format!("<row><c t='inlineStr'><is>{}</is></c></row>", text(17 << 20));
    let shared = "<row><c t='s'><v>1</v></c></row>".repeat(100);
    let repeated = |cell| {
        let row = ods_row("table:number-rows-repeated='4000000000'", &[cell]);
        ods(&ods_sheet("", &[row]))
    };
    for (workbook, phrase) in [
        (xlsx(&huge_cell, "", ""), "one of its cells is larger than the limit of 16 MiB"),
        (xlsx(&shared, &format!("<si>{}</si>", text(1 << 20)), ""), "the text of its sheets"),
        (xlsx("", "", &"<xf/>".repeat(600_000)), "more styles"),
        (repeated(("", "CCO")), "the text of its sheets"),
        (repeated(("", "<text:s text:c='4000000000'/>")), "one of its rows"),
    ] {
        check_refused(&bytes("f", workbook), phrase);
    }
}
