//! Takes the compression and the archives off a file, and hands on the files inside as streams.
//!
//! What each layer is follows from its first bytes. Nothing is written to disk but a zip archive
//! inside something else, which has to be read from its end, and that goes to a file with no name.

mod archive;
mod compression;
mod meter;
mod passed_over;
mod tar_archive;
mod zip_archive;
mod zstd;

use std::io::{self, Cursor, Read, Seek};
use std::ops::ControlFlow;

use archive::{Archive, MAX_MEMBERS, too_many_members};
use compression::Compression;
use meter::{Meter, MeteredFile};
use passed_over::{PassedOver, is_accessory};
use tar_archive::{TarArchive, is_tar};
use zip_archive::{ZipArchive, is_zip};

use super::foreign::{Foreign, LINK, OTHER, POWERPOINT, WORD};
use super::input::{FileName, Seekable};
use super::text::{Bytes, LineReader};
use super::{Input, ReadError};
use crate::support::Progress;

/// A tar.gz of gzipped files inside a zip archive has four layers.
const MAX_LAYERS: usize = 5;
/// The window of `zstd --ultra -22`. The layers inside get half, which is that of `xz -9`.
const MAX_WINDOW: u32 = 128 << 20;
/// A larger zip archive inside something else goes to a temporary file.
const SPOOLED_IN_MEMORY: usize = 8 << 20;
/// The signature of a compound file: xls, but also doc and ppt.
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

/// What a file is, inside all its layers.
pub(super) enum Content<'a> {
    Text(LineReader<'a>),
    Workbook(Bytes<'a>),
}

impl<'a> Content<'a> {
    /// For a file that can only be text.
    pub fn into_text(self) -> io::Result<LineReader<'a>> {
        match self {
            Self::Text(text) => Ok(text),
            Self::Workbook(_) => Err(io::Error::other("it is not a text file")),
        }
    }
}

/// Takes one file, and says whether it wants the next. To fail with a [`Foreign`] refuses a file
/// by itself, and passes over a member of an archive.
pub(super) type Visitor<'a> = &'a mut dyn FnMut(&FileName, Content) -> io::Result<ControlFlow<()>>;

/// Shows `visit` the file, or each data file in it, in order. Returns sentences that name what was
/// passed over.
///
/// It begins a stage of `progress`, which then follows the reading and can cancel it.
pub(super) fn for_each_file(
    input: &Input,
    progress: &Progress,
    visit: Visitor,
) -> Result<Vec<String>, ReadError> {
    let (file, size) = input.open().map_err(|cause| input.error(&cause))?;
    progress.begin("Reading records", size);
    let (name, meter) = (FileName::new(input.name()), Meter::default());
    let file = MeteredFile { file, meter: meter.clone(), progress };
    let mut walk = Walk {
        visit,
        meter,
        in_hand: name.path.clone(),
        members: 0,
        has_data: false,
        is_done: false,
        passed_over: PassedOver::default(),
    };
    let outcome = walk.outermost(&name, file);
    let sentences = walk.passed_over.sentences();
    let cause = match outcome {
        Ok(()) if walk.has_data => return Ok(sentences),
        Ok(()) if sentences.is_empty() => "the archive is empty".to_owned(),
        Ok(()) => format!("no file in it can be read: {}", sentences.join("; ")),
        Err(cause) => cause.to_string(),
    };
    Err(ReadError { file: walk.in_hand, cause })
}

/// The way through the layers of one file.
struct Walk<'a> {
    visit: Visitor<'a>,
    meter: Meter,
    /// The file that an error is about.
    in_hand: String,
    members: usize,
    has_data: bool,
    is_done: bool,
    passed_over: PassedOver,
}

impl Walk<'_> {
    fn outermost(&mut self, name: &FileName, mut file: MeteredFile) -> io::Result<()> {
        let head = read_head(&mut file)?;
        if is_zip(&head) && file.rewind().is_ok() {
            self.zip(name, &mut file, 0)
        } else {
            self.stream(name, Box::new(Cursor::new(head).chain(file)), 0)
        }
    }

    /// `layers` counts those that have been taken off.
    fn stream(&mut self, name: &FileName, mut bytes: Bytes, layers: usize) -> io::Result<()> {
        if layers > MAX_LAYERS {
            return Err(io::Error::other(format!(
                "it is packed in more than the limit of {MAX_LAYERS} layers; unpack it first"
            )));
        }
        let head = read_head(&mut bytes)?;
        let mut bytes: Bytes = Box::new(Cursor::new(head.clone()).chain(bytes));
        // A tar archive begins with the name of a member, which could be any signature.
        if is_tar(&head) {
            self.members(name, &mut TarArchive::new(bytes), layers)
        } else if let Some(compression) = Compression::by_signature(&head) {
            let unpacked = compression.decode(bytes, max_window(layers), &self.meter)?;
            self.stream(name, unpacked, layers + 1)
        } else if is_zip(&head) {
            let mut copy = tempfile::spooled_tempfile(SPOOLED_IN_MEMORY);
            io::copy(&mut bytes, &mut copy)?;
            self.zip(name, &mut copy, layers)
        } else {
            self.hand_on(name, content(name, bytes, &head)?)
        }
    }

    fn zip(&mut self, name: &FileName, file: &mut dyn Seekable, layers: usize) -> io::Result<()> {
        let mut archive = ZipArchive::open(file, max_window(layers), &self.meter)?;
        if !archive.is_workbook()? {
            return self.members(name, &mut archive, layers);
        }
        drop(archive);
        file.rewind()?;
        self.hand_on(name, Content::Workbook(Box::new(file)))
    }

    fn members(
        &mut self,
        name: &FileName,
        archive: &mut dyn Archive,
        layers: usize,
    ) -> io::Result<()> {
        while !self.is_done
            && let Some(member) = archive.next_member()?
        {
            self.members += 1;
            if self.members > MAX_MEMBERS {
                return Err(too_many_members());
            }
            let inner = name.member(&member.name);
            self.in_hand.clone_from(&inner.path);
            if let Some(kind) = self.member(&inner, member.bytes, layers + 1)? {
                self.passed_over.add(inner.inner_path(), kind);
            }
            self.in_hand.clone_from(&name.path);
        }
        Ok(())
    }

    /// Returns what the member is, if it is passed over.
    fn member(
        &mut self,
        name: &FileName,
        bytes: io::Result<Bytes>,
        layers: usize,
    ) -> io::Result<Option<Foreign>> {
        if is_accessory(name) {
            return Ok(Some(OTHER));
        }
        let Err(error) = bytes.and_then(|bytes| self.stream(name, bytes, layers)) else {
            return Ok(None);
        };
        match Foreign::of_error(&error) {
            Some(kind) if kind == LINK || !name.promises_structures() => Ok(Some(kind)),
            // As plain text, so that no archive around this one passes it over.
            _ => Err(io::Error::other(error.to_string())),
        }
    }

    fn hand_on(&mut self, name: &FileName, content: Content) -> io::Result<()> {
        self.is_done = (self.visit)(name, content)?.is_break();
        self.has_data = true;
        Ok(())
    }
}

/// What a file that is not packed is. `head` is a copy of its first bytes.
fn content<'a>(name: &FileName, bytes: Bytes<'a>, head: &[u8]) -> io::Result<Content<'a>> {
    let by_extension = Foreign::by_extension(&name.extension());
    if let Some(foreign) = Foreign::by_signature(head) {
        Err(foreign.into())
    } else if head.starts_with(COMPOUND_FILE) {
        match by_extension {
            Some(document @ (WORD | POWERPOINT)) => Err(document.into()),
            _ if name.is_member() && !name.extension().starts_with("xl") => Err(OTHER.into()),
            _ => Ok(Content::Workbook(bytes)),
        }
    } else {
        let may_be_anything = name.is_member() && !name.promises_structures();
        let foreign = by_extension.or(may_be_anything.then_some(OTHER));
        let text = LineReader::new(bytes, head);
        text.map(Content::Text).map_err(|no_text| foreign.map_or(no_text, io::Error::from))
    }
}

fn max_window(layers: usize) -> u32 {
    if layers == 0 { MAX_WINDOW } else { MAX_WINDOW / 2 }
}

/// Enough for any signature, and to tell an encoding by.
fn read_head(bytes: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    bytes.take(tar_archive::BLOCK as u64).read_to_end(&mut head)?;
    Ok(head)
}
