//! MDL molfiles, V2000 and V3000, as molecules and as queries.
//!
//! Both versions are read into one connection table (`ctab`), which `interpret` turns into a
//! drawing.

mod ctab;
mod geometry;
mod header;
mod interpret;
mod labels;
mod parity;
mod superatoms;
mod v2000;
mod v3000;
mod write;

use ctab::NumberedLine;
pub(super) use ctab::{AS_DRAWN, Ctab, NONE_AT_ALL, Sgroup, set_wedge};
pub(super) use header::HEADER_LINES;
use header::{is_declared_flat, is_ours, title};
pub(super) use interpret::{Molecule, molecule, query};
pub(super) use labels::settle as settle_labels;
pub use write::write_molfile;

use super::text::RawRecord;
use super::{Entry, Problem, Record};
use crate::chem::Drawing;

/// One molfile, parsed.
pub(super) struct Molfile {
    pub title: String,
    /// How many bytes of its raw record it takes. The fields of an SD record follow.
    pub length: usize,
    ctab: Ctab,
}

/// Whether this is a counts line that ends in its version.
pub(super) fn has_version(line: &str) -> bool {
    let line = line.trim_end();
    matches!(line.as_bytes(), [.., b'V' | b'v', b'2' | b'3', b'0', b'0', b'0'])
        && is_counts(&line[..line.len() - "V2000".len()])
}

fn is_counts(text: &str) -> bool {
    text.len() >= 3
        && text.chars().all(|letter| letter.is_ascii_digit() || letter.is_whitespace())
        && !text.trim().is_empty()
}

pub(super) fn is_end(line: &str) -> bool {
    line.trim_start().strip_prefix(['M', 'm']).is_some_and(|rest| {
        rest.starts_with(char::is_whitespace) && rest.trim().eq_ignore_ascii_case("END")
    })
}

impl Molfile {
    pub fn parse(raw: &RawRecord) -> Result<Self, Problem> {
        let mut lines: Vec<NumberedLine> = raw.lines().collect();
        let counts = find_counts(&lines).ok_or_else(|| {
            Problem::at(
                raw.line,
                "the record is not a molfile: it has no line of atom and bond counts",
            )
        })?;
        let is_field = |line: &str| line.starts_with('>') && line.contains('<');
        let body = lines[counts..].iter().take_while(|(_, line)| !is_end(line) && !is_field(line));
        let end = counts + body.count();
        let has_end = lines.get(end).is_some_and(|(_, line)| is_end(line));
        let length =
            lines[..end + usize::from(has_end)].iter().map(|(_, line)| line.len() + 1).sum();
        let has_exact_end = lines.get(end).is_some_and(|(_, line)| line.trim_end() == "M  END");
        if has_end && !has_exact_end {
            unindent(&mut lines[..=end]);
        }
        let is_v3000 = lines[counts].1.contains("V3000")
            || lines[counts..end].iter().take(2).any(|(_, line)| v3000::entry_in(line).is_some());
        let mut ctab = if is_v3000 {
            v3000::parse(&lines[counts..end])
        } else {
            v2000::parse(&lines[counts..end])
        }?;
        ctab.mended |= counts != HEADER_LINES || !has_exact_end;
        let header = &lines[counts.saturating_sub(HEADER_LINES)..counts];
        (ctab.is_ours, ctab.is_declared_flat) = (is_ours(header)?, is_declared_flat(header));
        if lines[0].1.starts_with("$MDL") {
            ctab.ignore("R-group definitions");
        }
        labels::settle(&mut ctab);
        Ok(Self { title: title(&lines[..counts]).to_owned(), length, ctab })
    }

    /// The molecule of a molfile that is not part of a file.
    pub fn molecule_of(text: &str) -> Option<Molecule> {
        let molfile = Self::parse(&RawRecord::new(1, text.to_owned())).ok()?;
        Some(interpret::molecule(molfile.ctab))
    }

    /// `raw` is what it was parsed from.
    pub fn into_record(self, raw: &RawRecord) -> Entry {
        let Molecule { drawing, remarks, .. } = interpret::molecule(self.ctab);
        let record = Record::molecule(&drawing, raw.line, remarks)?;
        Ok(Record { name: self.title, source: raw.text[..self.length].to_owned(), ..record })
    }

    /// The drawing, and the features that it cannot hold.
    pub fn into_query(self) -> (Drawing, Vec<String>) {
        interpret::query(self.ctab)
    }
}

/// A molfile that was copied from a program or a mail may be indented as far as its last line is.
fn unindent(lines: &mut [NumberedLine]) {
    let Some(&(_, last)) = lines.last() else { return };
    let margin = &last[..last.len() - last.trim_start().len()];
    if lines.iter().all(|(_, line)| line.starts_with(margin) || line.trim().is_empty()) {
        lines.iter_mut().for_each(|(_, line)| *line = line.strip_prefix(margin).unwrap_or(line));
    }
}

/// The counts line belongs fourth, but blank lines around the header get lost and added.
fn find_counts(lines: &[NumberedLine]) -> Option<usize> {
    let is_unversioned = |place: usize| {
        let next = lines.get(place + 1).map_or("", |(_, line)| line);
        let has_atom = v2000::is_atom(next) || is_end(next) || v3000::entry_in(next).is_some();
        has_atom && lines[place].1.get(..6).is_some_and(is_counts)
    };
    // A title, too, may end in V2000.
    if lines.get(HEADER_LINES).is_some_and(|(_, line)| has_version(line)) {
        return Some(HEADER_LINES);
    }
    (0..lines.len()).find(|&place| has_version(lines[place].1) || is_unversioned(place))
}
