//! Reads one Zstandard frame (RFC 8878).
//!
//! ruzstd's own reader neither compares the checksum nor passes over a skippable frame.

use std::io::{self, ErrorKind, Read};

use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

pub(super) struct ZstdReader<R> {
    pub packed: R,
    frame: FrameDecoder,
    has_begun: bool,
}

impl<R: Read> ZstdReader<R> {
    pub fn new(packed: R, max_window: u32) -> Self {
        let mut frame = FrameDecoder::new();
        frame.set_max_window_size(max_window.into());
        Self { packed, frame, has_begun: false }
    }

    fn read_header(&mut self) -> io::Result<()> {
        match self.frame.init(&mut self.packed) {
            Ok(()) => Ok(()),
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length,
                ..
            })) => {
                let skipped =
                    io::copy(&mut self.packed.by_ref().take(length.into()), &mut io::sink());
                if skipped? < length.into() { Err(ErrorKind::UnexpectedEof.into()) } else { Ok(()) }
            }
            Err(FrameDecoderError::WindowSizeTooBig { .. }) => Err(ErrorKind::OutOfMemory.into()),
            Err(error) => Err(io::Error::other(error)),
        }
    }
}

impl<R: Read> Read for ZstdReader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if !std::mem::replace(&mut self.has_begun, true) {
            self.read_header()?;
        }
        while self.frame.can_collect() == 0 && !self.frame.is_finished() {
            let one_block = BlockDecodingStrategy::UptoBlocks(1);
            self.frame.decode_blocks(&mut self.packed, one_block).map_err(io::Error::other)?;
        }
        let count = self.frame.read(buffer)?;
        match self.frame.get_checksum_from_data().filter(|_| count == 0) {
            Some(stated) if Some(stated) != self.frame.get_calculated_checksum() => {
                Err(ErrorKind::InvalidData.into())
            }
            _ => Ok(count),
        }
    }
}
