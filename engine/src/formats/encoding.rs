//! Works out the encoding of a file, and decodes its lines.

use std::io;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Byte-order marks turn up inside files that were joined, DOS ends a file with Ctrl-Z, and
/// exports of fixed width pad with NUL.
const INVISIBLE: [char; 3] = ['\u{feff}', '\u{1a}', '\0'];
/// With fewer different bytes outside ASCII, a guess among Latin code pages is worth nothing.
const ENOUGH_TO_GUESS: usize = 6;

/// UTF-16, by its mark or by the zeros in every other byte. Fails if `head` is no text at all.
pub(super) fn wide_encoding(head: &[u8]) -> io::Result<Option<&'static Encoding>> {
    if head.starts_with(b"\xff\xfe\0\0") || head.starts_with(b"\0\0\xfe\xff") {
        return Err(io::Error::other("it is in UTF-32; save it as UTF-8"));
    }
    if let Some((encoding, _)) = Encoding::for_bom(head) {
        return Ok(Some(encoding).filter(|&encoding| encoding != UTF_8));
    }
    let zeros = |first| head.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let controls = head.iter().filter(|byte| (1..b'\t').contains(byte)).count();
    match (zeros(0), zeros(1)) {
        (0, odd) if odd > head.len() / 4 => Ok(Some(UTF_16LE)),
        (even, 0) if even > head.len() / 4 => Ok(Some(UTF_16BE)),
        _ if controls > 2 || head.starts_with(&[0; 4]) => Err(io::Error::other(
            "it is neither text nor a workbook; save it as SDF, CSV or SMILES",
        )),
        _ => Ok(None),
    }
}

/// Decodes line by line, since files that were joined mix UTF-8 with a legacy code page.
#[derive(Default)]
pub(super) struct LineDecoder {
    /// Guessed from the first lines that give enough to go on.
    code_page: Option<&'static Encoding>,
}

impl LineDecoder {
    /// `bytes` are whole lines.
    pub fn decode(&mut self, bytes: &[u8], out: &mut String) {
        let mut push = |text: &str| match INVISIBLE.iter().any(|&letter| text.contains(letter)) {
            true => out.extend(text.split(INVISIBLE)),
            false => out.push_str(text),
        };
        if let Ok(text) = str::from_utf8(bytes) {
            return push(text);
        }
        let lines = bytes.split_inclusive(|&byte| byte == b'\n');
        let lines = lines.map(|line| line.strip_prefix(b"\xef\xbb\xbf").unwrap_or(line));
        self.code_page =
            self.code_page.or_else(|| guess(lines.clone().filter(|line| !is_mostly_utf8(line))));
        for line in lines {
            if is_mostly_utf8(line) {
                for chunk in line.utf8_chunks() {
                    push(chunk.valid());
                    push(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
                }
            } else {
                push(&self.code_page.unwrap_or(WINDOWS_1252).decode_without_bom_handling(line).0);
            }
        }
    }
}

/// Whether a line is UTF-8, but for a stray byte that someone pasted in.
fn is_mostly_utf8(line: &[u8]) -> bool {
    let stray: usize = line.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    let letters = line.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
    letters.filter(|letter| !letter.is_ascii()).count() >= 3 * stray
}

/// `None` while a few accents are all there is, for which Windows-1252 is by far the likeliest.
fn guess<'a>(lines: impl Iterator<Item = &'a [u8]>) -> Option<&'static Encoding> {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let (mut seen, mut has_foreign_word) = ([false; 256], false);
    for line in lines {
        detector.feed(line, false);
        line.iter().for_each(|&byte| seen[usize::from(byte)] = true);
        has_foreign_word |= line.windows(4).any(|run| run.iter().all(|byte| !byte.is_ascii()));
    }
    let is_varied = seen[128..].iter().filter(|&&seen| seen).count() >= ENOUGH_TO_GUESS;
    (has_foreign_word || is_varied).then(|| detector.guess(None, Utf8Detection::Deny))
}
