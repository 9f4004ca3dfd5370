//! Opens a file and takes off its wrapping. What it is follows from its first bytes.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};

use flate2::read::MultiGzDecoder;

use super::ReadError;
use super::text::{Bytes, LineReader};
use crate::support::Progress;

const GZIP: &[u8] = b"\x1f\x8b";
/// A zip archive (xlsx, xlsb, ods) and a compound file (xls).
const WORKBOOKS: [&[u8]; 2] = [b"PK\x03\x04", b"\xd0\xcf\x11\xe0"];
const OTHER_PACKERS: [(&[u8], &str); 5] = [
    (b"BZh91AY", "bzip2"),
    (b"\xfd7zXZ", "xz"),
    (b"\x28\xb5\x2f\xfd", "Zstandard"),
    (b"7z\xbc\xaf", "7-Zip"),
    (b"Rar!\x1a", "RAR"),
];
/// Downloads are sometimes gzipped a second time on their way.
const MOST_GZIP_LAYERS: usize = 2;
const HEAD: u64 = 512;

/// Something to read records from.
#[derive(Debug, Clone)]
pub enum Input {
    /// A file, or the folder of a TUDataset.
    Path(PathBuf),
    /// The content of a file.
    Bytes { name: String, bytes: Cow<'static, [u8]> },
}

/// What is inside the wrapping.
pub(super) enum Content<'a> {
    Text(LineReader<'a>),
    Workbook(Bytes<'a>),
}

impl Input {
    /// What messages call it.
    pub(super) fn name(&self) -> String {
        match self {
            Self::Path(path) => path.display().to_string(),
            Self::Bytes { name, .. } => name.clone(),
        }
    }

    /// The extension in lower case, not counting `.gz`.
    pub(super) fn extension(&self) -> String {
        let name = self.name().to_lowercase();
        let extension = Path::new(name.trim_end_matches(".gz")).extension();
        extension.unwrap_or_default().display().to_string()
    }

    pub(super) fn error(&self, cause: &io::Error) -> ReadError {
        let cause = match cause.kind() {
            io::ErrorKind::NotFound => "there is no such file".to_owned(),
            _ => cause.to_string(),
        };
        ReadError { file: self.name(), cause }
    }

    /// Begins a stage of `progress`, which then follows the reading and can cancel it.
    pub(super) fn open(&self, progress: &Progress) -> io::Result<Content<'_>> {
        let (bytes, size): (Bytes, _) = match self {
            Self::Path(path) => {
                let file = File::open(path)?;
                let size = file.metadata()?.len();
                (Box::new(file), size)
            }
            Self::Bytes { bytes, .. } => (Box::new(&bytes[..]), bytes.len() as u64),
        };
        progress.begin("Reading records", size);
        let mut bytes: Bytes = Box::new(ProgressReader { bytes, progress: progress.clone() });
        let mut head = peek(&mut bytes)?;
        for _ in 0..MOST_GZIP_LAYERS {
            if head.starts_with(GZIP) {
                bytes = Box::new(Unzipped(MultiGzDecoder::new(bytes)));
                head = peek(&mut bytes)?;
            }
        }
        if WORKBOOKS.iter().any(|mark| head.starts_with(mark)) {
            return Ok(Content::Workbook(bytes));
        }
        if let Some((_, packer)) = OTHER_PACKERS.iter().find(|(mark, _)| head.starts_with(mark)) {
            return Err(io::Error::other(format!("it is packed with {packer}; unpack it first")));
        }
        Ok(Content::Text(LineReader::new(bytes, &head)?))
    }

    /// Opens what can only be text.
    pub(super) fn open_text(&self, progress: &Progress) -> io::Result<LineReader<'_>> {
        match self.open(progress)? {
            Content::Text(text) => Ok(text),
            Content::Workbook(_) => Err(io::Error::other("it is not a text file")),
        }
    }
}

/// The first bytes, which stay to be read. A pipe cannot be rewound.
fn peek(bytes: &mut Bytes) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    bytes.by_ref().take(HEAD).read_to_end(&mut head)?;
    let rest = std::mem::replace(bytes, Box::new(io::empty()));
    *bytes = Box::new(Cursor::new(head.clone()).chain(rest));
    Ok(head)
}

struct ProgressReader<'a> {
    bytes: Bytes<'a>,
    progress: Progress,
}

impl Read for ProgressReader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.bytes.read(buffer)?;
        self.progress.advance(count as u64).map_err(io::Error::other)?;
        Ok(count)
    }
}

/// Puts the errors of gzip in a user's words.
struct Unzipped<'a>(MultiGzDecoder<Bytes<'a>>);

impl Read for Unzipped<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        use io::ErrorKind::{InvalidData, InvalidInput, UnexpectedEof};
        self.0.read(buffer).map_err(|error| match error.kind() {
            UnexpectedEof => io::Error::other("its gzip data is cut short"),
            InvalidData | InvalidInput => io::Error::other("its gzip data is damaged"),
            _ => error,
        })
    }
}
