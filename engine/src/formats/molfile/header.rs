//! The three lines that open a molfile: its title, and the marks of the program that wrote it.

use super::ctab::NumberedLine;
use crate::formats::Problem;

/// The title, the line of the program, and a comment.
pub(in crate::formats) const HEADER_LINES: usize = 3;
/// In the second line of the molfiles that we write.
pub(super) const PROGRAM: &str = "GBlender";
/// The third line holds this and the version of our use of the format.
pub(super) const VERSION_MARK: &str = "GBlender molfile version ";
pub(super) const VERSION: u32 = 2;
/// What we write where no later feature is used, so that older programs open the file.
pub(super) const FIRST_VERSION: u32 = 1;

pub(super) fn title<'a>(header: &[NumberedLine<'a>]) -> &'a str {
    let is_stamp = |line: &str| line.starts_with(' ') || line.contains("2D") || line.contains("3D");
    let mut lines = header.iter().map(|&(_, line)| line).filter(|line| !line.starts_with('$'));
    let title = match header.len() {
        HEADER_LINES => Some(header[0].1),
        // An empty title is the first thing to go when text is trimmed.
        ..HEADER_LINES => lines.next().filter(|line| !is_stamp(line)),
        _ => lines.find(|line| !line.trim().is_empty()).filter(|line| !is_stamp(line)),
    };
    title.unwrap_or_default().trim()
}

/// Whether we wrote it. Fails if a newer version did, which could mean more than we would read.
pub(super) fn is_ours(header: &[NumberedLine]) -> Result<bool, Problem> {
    let Some(&(number, comment)) = header.last() else { return Ok(false) };
    match comment.strip_prefix(VERSION_MARK).and_then(|version| version.trim().parse::<u32>().ok())
    {
        Some(version) if version > VERSION => Err(Problem::at(
            number,
            format!("molfile version {version} is newer than this program; update GBlender"),
        )),
        version => Ok(version.is_some()),
    }
}

pub(super) fn is_declared_flat(header: &[NumberedLine]) -> bool {
    matches!(header, [.., (_, program), _] if program.get(20..22) == Some("2D"))
}
