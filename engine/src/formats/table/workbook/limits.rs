//! How much a workbook may unpack to.
//!
//! A workbook is held in memory, and a small one can stand for gigabytes: by its compression, by a
//! shared string in many cells, or by repeated rows. So the limits grow with the size of the file,
//! and are checked before a parser that knows none gets to see it.

use std::io::{self, Read, Seek};

use zip::ZipArchive;

use crate::formats::text::MAX_RECORD;

/// The most bytes in the file, and in the text of its sheets.
pub(super) const MAX_WORKBOOK: usize = 1 << 30;
/// What even the smallest file may unpack to.
const ALLOWANCE: usize = 64 << 20;
/// Sheets of real data unpack to less than half of these multiples of their size.
const XML_RATIO: usize = 100;
const TEXT_RATIO: usize = 20;
/// Excel allows 65,490 styles, of a few tags each. The parser takes 300 bytes for an empty one.
const MAX_STYLE_TAGS: usize = 500_000;

pub(super) struct Limits {
    /// For all the parts of a zipped workbook.
    unpacked: usize,
    /// For the text of all cells, and for the shared strings.
    pub text: usize,
}

impl Limits {
    pub fn of_file(size: usize) -> Self {
        let times = |ratio: usize| size.saturating_mul(ratio).saturating_add(ALLOWANCE);
        Self { unpacked: times(XML_RATIO), text: times(TEXT_RATIO).min(MAX_WORKBOOK) }
    }

    /// Unpacks every part without keeping it, since the sizes that a zip file states may be false.
    pub fn check_parts(&self, parts: &mut ZipArchive<impl Read + Seek>) -> io::Result<()> {
        let (mut total, mut block) = (0, vec![0; 64 << 10]);
        for place in 0..parts.len() {
            // The parser reports a damaged part, if it needs that one.
            let Ok(mut part) = parts.by_index(place) else { continue };
            let name = String::from_utf8_lossy(part.name_raw()).to_lowercase();
            let mut seen = PartSize::default();
            while let Ok(length @ 1..) = part.read(&mut block) {
                seen.include(&block[..length]);
                total += length;
                if total > self.unpacked {
                    return Err(too_large("what it unpacks to", self.unpacked));
                }
                self.check_part(&name, &seen)?;
            }
        }
        Ok(())
    }

    fn check_part(&self, name: &str, seen: &PartSize) -> io::Result<()> {
        if name.ends_with(".xml") && seen.since_tag > MAX_RECORD {
            Err(too_large("one of its cells", MAX_RECORD))
        } else if name.contains("sharedstrings") && seen.bytes > self.text {
            Err(too_large("the text of its sheets", self.text))
        } else if name.ends_with("/styles.xml") && seen.tags > MAX_STYLE_TAGS {
            Err(io::Error::other("it has more styles than Excel allows; save it as CSV"))
        } else {
            Ok(())
        }
    }
}

#[derive(Default)]
struct PartSize {
    bytes: usize,
    tags: usize,
    /// The bytes since the last tag began, which a parser holds at once.
    since_tag: usize,
}

impl PartSize {
    fn include(&mut self, block: &[u8]) {
        self.bytes += block.len();
        self.tags += memchr::memchr_iter(b'<', block).count();
        let last_tag = memchr::memrchr(b'<', block);
        self.since_tag = last_tag.map_or(self.since_tag + block.len(), |at| block.len() - at);
    }
}

pub(super) fn too_large(what: &str, limit: usize) -> io::Error {
    let limit = limit >> 20;
    io::Error::other(format!("{what} is larger than the limit of {limit} MiB; save it as CSV"))
}
