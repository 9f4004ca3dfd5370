//! Lists the formats of text, and tells which one a file is in.

use std::io;

use super::format::TextFormat;
use super::gspan::Gspan;
use super::sdf::Sdf;
use super::text::{LineReader, is_comment};

/// The first that recognises a text reads it.
const FORMATS: &[&dyn TextFormat] = &[&Sdf, &Gspan];

const SNIFFED_BYTES: usize = 64 << 10;
/// How other formats that chemists have to hand begin.
const FOREIGN: [(&str, &str); 9] = [
    ("$RXN", "a reaction file"),
    ("$RDFILE", "an RDfile"),
    ("@<TRIPOS>", "a Mol2 file"),
    ("<?xml", "XML"),
    ("<cml", "XML"),
    ("<!DOCTYPE", "a web page"),
    ("<html", "a web page"),
    ("%PDF", "a PDF"),
    ("{\\rtf", "rich text"),
];

/// The format that the content shows, or else the extension. `None` is a table, which has no mark
/// of its own and so takes whatever no format claims.
pub(super) fn text_format(
    text: &mut LineReader,
    extension: &str,
) -> io::Result<Option<&'static dyn TextFormat>> {
    let head = text.ahead(SNIFFED_BYTES)?;
    let first = head.lines().map(str::trim).find(|line| !line.is_empty() && !is_comment(line));
    let starts_with = |mark: &str| {
        first
            .and_then(|line| line.get(..mark.len()))
            .is_some_and(|it| it.eq_ignore_ascii_case(mark))
    };
    if let Some((_, what)) = FOREIGN.iter().find(|(mark, _)| starts_with(mark)) {
        return Err(io::Error::other(format!("it is {what}; save it as SDF, CSV or SMILES")));
    }
    let by_content = FORMATS.iter().find(|format| format.recognises(head));
    let by_extension = || FORMATS.iter().find(|format| format.extensions().contains(&extension));
    Ok(by_content.or_else(by_extension).copied())
}
