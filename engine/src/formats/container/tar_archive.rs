//! The members of a tar archive, as they stream by.
//!
//! The `tar` crate parses the headers. Its own reader cannot cross threads, takes a member that is
//! cut short for a whole one, and holds a long name in memory whatever its length.

use std::io::{self, Read};

use tar::{EntryType, Header, PaxExtensions};

use super::archive::{Archive, Member};
use crate::formats::foreign::LINK;
use crate::formats::text::Bytes;

pub(super) const BLOCK: usize = 512;
/// The place of the checksum in a header.
const CHECKSUM: std::ops::Range<usize> = 148..156;
/// The most bytes in a long name, or in the pax attributes of a member.
const MAX_EXTENSION: u64 = 1 << 20;

/// The oldest archives have no signature, so the checksum of the first header serves as one.
pub(super) fn is_tar(head: &[u8]) -> bool {
    let Some(block) = head.get(..BLOCK) else { return false };
    let byte = |place| u32::from(if CHECKSUM.contains(&place) { b' ' } else { block[place] });
    block.contains(&0)
        && Header::from_byte_slice(block)
            .cksum()
            .is_ok_and(|it| it == (0..BLOCK).map(byte).sum::<u32>())
}

pub(super) struct TarArchive<'a> {
    bytes: Bytes<'a>,
    /// What is left of the member in hand, and the zeros that fill its last block.
    unread: u64,
    padding: u64,
}

impl<'a> TarArchive<'a> {
    pub fn new(bytes: Bytes<'a>) -> Self {
        Self { bytes, unread: 0, padding: 0 }
    }

    /// Blocks of zeros end an archive, but another may have been joined to it. Reading on to the
    /// end also has the checksum of its compression checked.
    fn next_header(&mut self) -> io::Result<Option<Header>> {
        self.unread = self.unread.saturating_add(std::mem::take(&mut self.padding));
        io::copy(self, &mut io::sink())?;
        let (mut block, mut has_ended) = (Vec::with_capacity(BLOCK), false);
        loop {
            block.clear();
            self.bytes.by_ref().take(BLOCK as u64).read_to_end(&mut block)?;
            match (block.len(), block == [0; BLOCK][..block.len()]) {
                (BLOCK, true) => has_ended = true,
                (BLOCK, _) if is_tar(&block) => {
                    return Ok(Some(Header::from_byte_slice(&block).clone()));
                }
                (BLOCK, _) => return Err(damaged()),
                (_, true) if has_ended => return Ok(None),
                _ => return Err(cut_short()),
            }
        }
    }

    fn begin_member(&mut self, size: u64) {
        (self.unread, self.padding) = (size, size.wrapping_neg() % BLOCK as u64);
    }

    /// The content of a member that only describes the next.
    fn extension(&mut self) -> io::Result<Vec<u8>> {
        if self.unread > MAX_EXTENSION {
            return Err(damaged());
        }
        let mut content = Vec::new();
        self.read_to_end(&mut content)?;
        Ok(content)
    }
}

impl Archive for TarArchive<'_> {
    fn next_member(&mut self) -> io::Result<Option<Member<'_>>> {
        let (mut long_name, mut long_size, mut is_sparse) = (None, None, false);
        while let Some(header) = self.next_header()? {
            self.begin_member(header.entry_size().map_err(|_| damaged())?);
            match header.entry_type() {
                EntryType::GNULongName => long_name = Some(self.extension()?),
                EntryType::XHeader => {
                    for attribute in PaxExtensions::new(&self.extension()?).flatten() {
                        match attribute.key_bytes() {
                            b"path" => long_name = Some(attribute.value_bytes().to_vec()),
                            b"size" => {
                                long_size = attribute.value().ok().and_then(|it| it.parse().ok())
                            }
                            key => is_sparse |= key.starts_with(b"GNU.sparse"),
                        }
                    }
                }
                EntryType::GNULongLink | EntryType::XGlobalHeader => {}
                EntryType::Directory => (long_name, long_size) = (None, None),
                kind => {
                    let name = long_name.unwrap_or_else(|| header.path_bytes().into_owned());
                    self.begin_member(long_size.unwrap_or(self.unread));
                    let bytes: io::Result<Bytes> = match kind {
                        _ if is_sparse || kind.is_gnu_sparse() => {
                            Err(io::Error::other("it is stored as a sparse file; unpack it first"))
                        }
                        EntryType::Link | EntryType::Symlink => Err(LINK.into()),
                        _ => Ok(Box::new(self)),
                    };
                    let name = String::from_utf8_lossy(&name);
                    return Ok(Some(Member::new(name.trim_end_matches('\0'), bytes)));
                }
            }
        }
        Ok(None)
    }
}

/// Reads the member in hand.
impl Read for TarArchive<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.bytes.by_ref().take(self.unread).read(buffer)?;
        if count == 0 && self.unread > 0 && !buffer.is_empty() {
            return Err(cut_short());
        }
        self.unread -= count as u64;
        Ok(count)
    }
}

fn cut_short() -> io::Error {
    io::Error::other("the tar archive is cut short")
}

fn damaged() -> io::Error {
    io::Error::other("the tar archive is damaged")
}
