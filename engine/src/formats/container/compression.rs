//! Decompresses a stream, or several that were joined, with errors in a user's words.

use std::io::{self, BufRead, BufReader, Read};

use bzip2::bufread::BzDecoder;
use deflate64::Deflate64Decoder;
use flate2::bufread::{DeflateDecoder, GzDecoder};
use lzma_rust2::{LzmaReader, XzReader};

use super::meter::Meter;
use super::zstd::ZstdReader;
use crate::formats::text::Bytes;

/// Setting up a decoder takes about as long as reading this many bytes.
const STREAM_COST: u64 = 1024;
/// What an xz decoder needs beside its dictionary, in KiB.
const XZ_OVERHEAD: u32 = 1024;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Compression {
    Gzip,
    Bzip2,
    Xz,
    Zstd,
    /// The rest have no signature, and occur only in zip archives.
    Deflate,
    Deflate64,
    Lzma {
        unpacked_size: u64,
    },
}

impl Compression {
    pub fn by_signature(head: &[u8]) -> Option<Self> {
        match head {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            // The mark of a block follows, or that of the end.
            [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', b'Y', b'&', ..]
            | [b'B', b'Z', b'h', b'1'..=b'9', 0x17, 0x72, ..] => Some(Self::Bzip2),
            [0xfd, b'7', b'z', b'X', b'Z', ..] => Some(Self::Xz),
            // pzstd begins with a frame that is to be skipped.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            _ => None,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Bzip2 => "bzip2",
            Self::Xz => "xz",
            Self::Zstd => "zstd",
            Self::Deflate | Self::Deflate64 | Self::Lzma { .. } => "zip",
        }
    }

    /// The unpacked bytes. `max_window` bounds how many of them the decoder keeps in memory.
    pub fn decode<'a>(
        self,
        bytes: Bytes<'a>,
        max_window: u32,
        meter: &Meter,
    ) -> io::Result<Bytes<'a>> {
        let decoder = self.decoder(Watched::buffered(bytes), max_window)?;
        Ok(Box::new(Streams { compression: self, max_window, meter: meter.clone(), decoder }))
    }

    fn decoder<'a>(self, mut packed: Packed<'a>, max_window: u32) -> io::Result<Decoder<'a>> {
        Ok(match self {
            Self::Gzip => Decoder::Gzip(GzDecoder::new(packed)),
            Self::Bzip2 => Decoder::Bzip2(BzDecoder::new(packed)),
            Self::Xz => {
                let limit = (max_window >> 10) + XZ_OVERHEAD;
                Decoder::Xz(Box::new(XzReader::new_mem_limit(packed, false, limit)))
            }
            Self::Zstd => Decoder::Zstd(Box::new(ZstdReader::new(packed, max_window))),
            Self::Deflate => Decoder::Deflate(DeflateDecoder::new(packed)),
            Self::Deflate64 => Decoder::Deflate64(Deflate64Decoder::with_buffer(packed)),
            Self::Lzma { unpacked_size } => {
                // Section 5.8.8 of the zip specification: a version and a length come first.
                let mut header = [0; 9];
                packed.read_exact(&mut header).map_err(|_| self.fault("damaged"))?;
                let [_, _, _, _, properties, window @ ..] = header;
                let window = u32::from_le_bytes(window);
                if window > max_window {
                    return Err(self.too_wide(max_window));
                }
                let reader =
                    LzmaReader::new_with_props(packed, unpacked_size, properties, window, None);
                Decoder::Lzma(Box::new(reader.map_err(|_| self.fault("damaged"))?))
            }
        })
    }

    fn fault(self, state: &str) -> io::Error {
        io::Error::other(format!("the {} data is {state}", self.name()))
    }

    fn too_wide(self, max_window: u32) -> io::Error {
        io::Error::other(format!(
            "the {} data needs a window of more than the limit of {} MiB; unpack it first",
            self.name(),
            max_window >> 20
        ))
    }
}

type Packed<'a> = BufReader<Watched<'a>>;

/// Remembers how the packed bytes ended, since each decoder has its own words for that.
struct Watched<'a> {
    bytes: Bytes<'a>,
    has_ended: bool,
    failure: Option<io::Error>,
}

impl<'a> Watched<'a> {
    fn buffered(bytes: Bytes<'a>) -> Packed<'a> {
        BufReader::new(Self { bytes, has_ended: false, failure: None })
    }
}

impl Read for Watched<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.bytes.read(buffer);
        match &read {
            Ok(count) => self.has_ended |= *count == 0 && !buffer.is_empty(),
            Err(error) => self.failure = Some(io::Error::new(error.kind(), error.to_string())),
        }
        read
    }
}

/// The decoder of one stream.
enum Decoder<'a> {
    Gzip(GzDecoder<Packed<'a>>),
    Bzip2(BzDecoder<Packed<'a>>),
    Xz(Box<XzReader<Packed<'a>>>),
    Zstd(Box<ZstdReader<Packed<'a>>>),
    Deflate(DeflateDecoder<Packed<'a>>),
    Deflate64(Deflate64Decoder<Packed<'a>>),
    Lzma(Box<LzmaReader<Packed<'a>>>),
}

impl<'a> Decoder<'a> {
    fn unpacked(&mut self) -> &mut dyn Read {
        match self {
            Self::Gzip(decoder) => decoder,
            Self::Bzip2(decoder) => decoder,
            Self::Xz(decoder) => decoder,
            Self::Zstd(decoder) => decoder,
            Self::Deflate(decoder) => decoder,
            Self::Deflate64(decoder) => decoder,
            Self::Lzma(decoder) => decoder,
        }
    }

    fn packed(&mut self) -> &mut Packed<'a> {
        match self {
            Self::Gzip(decoder) => decoder.get_mut(),
            Self::Bzip2(decoder) => decoder.get_mut(),
            Self::Xz(decoder) => decoder.inner_mut(),
            Self::Zstd(decoder) => &mut decoder.packed,
            Self::Deflate(decoder) => decoder.get_mut(),
            Self::Deflate64(decoder) => decoder.get_mut(),
            Self::Lzma(decoder) => decoder.inner_mut(),
        }
    }
}

/// Streams that follow each other, as `cat`, bgzip and pbzip2 make them.
struct Streams<'a> {
    compression: Compression,
    max_window: u32,
    meter: Meter,
    decoder: Decoder<'a>,
}

impl Streams<'_> {
    /// Returns whether there is another. Tapes and some servers pad a file with zeros.
    fn begin_next(&mut self) -> io::Result<bool> {
        use Compression::{Deflate, Deflate64, Lzma};
        if matches!(self.compression, Deflate | Deflate64 | Lzma { .. }) {
            return Ok(false);
        }
        let packed = self.decoder.packed();
        while packed.fill_buf()?.first() == Some(&0) {
            packed.consume(packed.buffer().iter().take_while(|&&byte| byte == 0).count());
        }
        if packed.buffer().is_empty() {
            return Ok(false);
        }
        self.meter.charge(STREAM_COST)?;
        let packed = std::mem::replace(packed, Watched::buffered(Box::new(io::empty())));
        self.decoder = self.compression.decoder(packed, self.max_window)?;
        Ok(true)
    }

    fn explain(&mut self, error: &io::Error) -> io::Error {
        let packed = self.decoder.packed().get_mut();
        match packed.failure.take() {
            Some(failure) => failure,
            None if error.kind() == io::ErrorKind::OutOfMemory => {
                self.compression.too_wide(self.max_window)
            }
            None if packed.has_ended => self.compression.fault("cut short"),
            None => self.compression.fault("damaged"),
        }
    }
}

impl Read for Streams<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !buffer.is_empty() {
            let count = self.decoder.unpacked().read(buffer).map_err(|it| self.explain(&it))?;
            if count > 0 {
                self.meter.count_unpacked(&buffer[..count])?;
                return Ok(count);
            } else if !self.begin_next()? {
                break;
            }
        }
        Ok(0)
    }
}
