//! The members of a zip archive, and the office formats that are zip archives too.
//!
//! The `zip` crate reads the directory. The members go through the same decoders and limits as
//! any compressed file.

use std::io::{self, Read, Seek, SeekFrom};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use flate2::CrcReader;
use zip::CompressionMethod;
use zip::result::ZipError;

use super::archive::{Archive, Member, too_many_members};
use super::compression::Compression;
use super::meter::Meter;
use crate::formats::foreign::{IWORK, LINK, OPEN_DOCUMENT, POWERPOINT, WORD};
use crate::formats::input::Seekable;
use crate::formats::text::Bytes;

/// The directory is held in memory, where it takes several times as much.
const MAX_DIRECTORY: u64 = 32 << 20;

/// It begins with a member, or if it has none, with its end.
pub(super) fn is_zip(head: &[u8]) -> bool {
    head.starts_with(b"PK\x03\x04") || head.starts_with(b"PK\x05\x06")
}

pub(super) struct ZipArchive<'a> {
    directory: zip::ZipArchive<Rationed<'a>>,
    next: usize,
    max_window: u32,
    meter: Meter,
}

impl<'a> ZipArchive<'a> {
    pub fn open(file: &'a mut dyn Seekable, max_window: u32, meter: &Meter) -> io::Result<Self> {
        let size = file.seek(SeekFrom::End(0))?;
        let ration = Arc::new(AtomicU64::new(MAX_DIRECTORY));
        let directory = zip::ZipArchive::new(Rationed { file, ration: ration.clone() });
        if ration.swap(u64::MAX, Relaxed) == 0 {
            return Err(too_many_members());
        }
        let directory = directory.map_err(explain)?;
        let sizes = (0..directory.len()).filter_map(|it| directory.by_index_data(it).ok());
        let packed = sizes.fold(0, |sum: u64, entry| sum.saturating_add(entry.compressed_size()));
        // A directory that describes only the end of the file is that of some zip inside it. And
        // members that need more room than there is overlap, as those of a zip bomb do.
        if directory.offset() != 0 || packed > size {
            return Err(damaged());
        } else if directory.has_duplicate_names() {
            return Err(io::Error::other("it holds several files of one name; unpack it first"));
        }
        Ok(Self { directory, next: 0, max_window, meter: meter.clone() })
    }

    /// Whether it is xlsx, xlsb or ods. Another kind of office document is refused.
    pub fn is_workbook(&mut self) -> io::Result<bool> {
        let has = |part: &str| {
            let mut names = self.directory.file_names_raw();
            names.any(|name| {
                String::from_utf8_lossy(name).replace('\\', "/").eq_ignore_ascii_case(part)
            })
        };
        if has("xl/workbook.xml") || has("xl/workbook.bin") {
            Ok(true)
        } else if has("word/document.xml") {
            Err(WORD.into())
        } else if has("ppt/presentation.xml") {
            Err(POWERPOINT.into())
        } else if has("Index/Document.iwa") {
            Err(IWORK.into())
        } else if let Some(place) =
            self.directory.index_for_name("mimetype").filter(|_| has("content.xml"))
        {
            let mut media_type = String::new();
            self.member(place)?.bytes?.take(100).read_to_string(&mut media_type)?;
            if media_type.contains("spreadsheet") { Ok(true) } else { Err(OPEN_DOCUMENT.into()) }
        } else {
            Ok(false)
        }
    }

    fn member(&mut self, place: usize) -> io::Result<Member<'_>> {
        let file = self.directory.by_index_raw(place).map_err(explain)?;
        let name =
            file.name().unwrap_or_else(|_| String::from_utf8_lossy(file.name_raw())).into_owned();
        let (size, checksum) = (file.size(), file.crc32());
        let compression = match file.compression() {
            _ if file.encrypted() => {
                Err(io::Error::other("it is encrypted; unpack it with its password first"))
            }
            _ if file.is_symlink() => Err(LINK.into()),
            method => compression_of(method, size),
        };
        let unpacked = compression.and_then(|compression| match compression {
            Some(compression) => compression.decode(Box::new(file), self.max_window, &self.meter),
            None => Ok(Box::new(file)),
        });
        let checked =
            |bytes| -> Bytes { Box::new(Checked { bytes: CrcReader::new(bytes), checksum }) };
        Ok(Member::new(&name, unpacked.map(checked)))
    }
}

impl Archive for ZipArchive<'_> {
    fn next_member(&mut self) -> io::Result<Option<Member<'_>>> {
        while let Ok(entry) = self.directory.by_index_data(self.next) {
            self.next += 1;
            if !entry.is_dir() {
                return self.member(self.next - 1).map(Some);
            }
        }
        Ok(None)
    }
}

/// `None` for a member that is stored as it is.
fn compression_of(method: CompressionMethod, size: u64) -> io::Result<Option<Compression>> {
    let methods = [
        (CompressionMethod::STORE, None),
        (CompressionMethod::DEFLATE, Some(Compression::Deflate)),
        (CompressionMethod::DEFLATE64, Some(Compression::Deflate64)),
        (CompressionMethod::BZIP2, Some(Compression::Bzip2)),
        (CompressionMethod::LZMA, Some(Compression::Lzma { unpacked_size: size })),
        (CompressionMethod::XZ, Some(Compression::Xz)),
        (CompressionMethod::ZSTD, Some(Compression::Zstd)),
    ];
    let known = methods.into_iter().find(|it| it.0 == method).map(|it| it.1);
    known.ok_or_else(|| {
        io::Error::other("it is zipped by a method that is not read; unpack it first")
    })
}

fn explain(error: ZipError) -> io::Error {
    match error {
        ZipError::Io(error) if error.kind() == io::ErrorKind::Other => error,
        ZipError::UnsupportedArchive(_) => {
            io::Error::other("it is a kind of zip archive that is not read; unpack it first")
        }
        _ => damaged(),
    }
}

/// The directory comes last, so without it there is no telling which of the two this was.
fn damaged() -> io::Error {
    io::Error::other("the zip archive or workbook is cut short or damaged")
}

/// A file that seems to end once a ration of bytes has been read.
struct Rationed<'a> {
    file: &'a mut dyn Seekable,
    ration: Arc<AtomicU64>,
}

impl Read for Rationed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = (&mut self.file).take(self.ration.load(Relaxed)).read(buffer)?;
        self.ration.fetch_sub(count as u64, Relaxed);
        Ok(count)
    }
}

impl Seek for Rationed<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.file.seek(to)
    }
}

/// A member, which fails at its end unless it has the checksum that the directory states.
struct Checked<'a> {
    bytes: CrcReader<Bytes<'a>>,
    checksum: u32,
}

impl Read for Checked<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.bytes.read(buffer)? {
            0 if !buffer.is_empty() && self.bytes.crc().sum() != self.checksum => {
                Err(io::Error::other("the zip data is damaged"))
            }
            count => Ok(count),
        }
    }
}
