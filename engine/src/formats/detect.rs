//! Lists the formats of text, and tells which one a file is in: by content first, then by name.

use std::io;

use super::cdxml::Cdxml;
use super::foreign::{Foreign, OTHER, OTHER_TABLE};
use super::format::TextFormat;
use super::gspan::Gspan;
use super::input::FileName;
use super::sdf::Sdf;
use super::text::LineReader;
use super::{ReadOptions, table};

/// The first that recognises a text reads it.
const FORMATS: &[&dyn TextFormat] = &[&Cdxml, &Sdf, &Gspan];

const SNIFFED_BYTES: usize = 64 << 10;

/// The format of a text. `None` is a table, which has no mark of its own and so takes whatever no
/// format claims. Fails with a [`Foreign`] for what is not read.
pub(super) fn text_format(
    text: &mut LineReader,
    name: &FileName,
    options: &ReadOptions,
) -> io::Result<Option<&'static dyn TextFormat>> {
    let (head, extension) = (text.ahead(SNIFFED_BYTES)?, name.extension());
    if let Some(foreign) = Foreign::by_opening(head) {
        return Err(foreign.into());
    } else if let Some(&format) = FORMATS.iter().find(|format| format.recognises(head)) {
        return Ok(Some(format));
    } else if let Some(foreign) = Foreign::by_lines(head) {
        return Err(foreign.into());
    }
    let own =
        FORMATS.iter().copied().find(|format| format.extensions().contains(&extension.as_str()));
    let is_in_doubt = name.is_member() && !name.promises_structures();
    let other = if ["csv", "tsv"].contains(&extension.as_str()) { OTHER_TABLE } else { OTHER };
    let foreign = Foreign::by_extension(&extension).or(is_in_doubt.then_some(other));
    // A table of structures is a table, whatever it is called.
    if (own.is_none() && foreign.is_none()) || table::holds_structures(text, options)? {
        return Ok(None);
    }
    foreign.map_or(Ok(own), |foreign| Err(foreign.into()))
}
