//! Alters the files of a database and mends their checksums, so that the readers see the change.

use std::fs;
use std::io::Write;
use std::path::Path;

use gblender_engine::internal::support::BlobWriter;

const MANIFEST: &str = "gblender.manifest";

/// Copies a database. Each four bytes of `edits` name a file, a place in it, and the new byte.
pub fn altered_copy(from: &Path, to: &Path, edits: &[u8]) -> std::io::Result<()> {
    let mut names: Vec<_> = fs::read_dir(from)?.flatten().map(|it| it.file_name()).collect();
    names.retain(|name| name.to_string_lossy().starts_with('0'));
    names.sort();
    let alter = |number: usize, payload: &mut [u8]| {
        for &[file, low, high, byte] in edits.as_chunks().0 {
            if usize::from(file) % (names.len() + 1) == number && !payload.is_empty() {
                payload[usize::from(u16::from_le_bytes([low, high])) % payload.len()] = byte;
            }
        }
    };
    let mut manifest = fs::read_to_string(from.join(MANIFEST))?;
    for (number, name) in names.iter().enumerate() {
        let mut bytes = fs::read(from.join(name))?;
        let (rest, old) = bytes.split_last_chunk().expect("a checksum");
        let old = u32::from_le_bytes(*old);
        bytes.truncate(u64::from_le_bytes(*rest.last_chunk().expect("a length")) as usize);
        alter(number, &mut bytes);
        let mut writer = BlobWriter::new(fs::File::create(to.join(name))?);
        writer.write_all(&bytes)?;
        let new = writer.finish()?.1;
        manifest = manifest.replace(&format!(": {old}\n"), &format!(": {new}\n"));
    }
    manifest.truncate(manifest.rfind("CRC-32").expect("a last line"));
    let mut manifest = manifest.into_bytes();
    alter(names.len(), &mut manifest);
    manifest.extend(format!("CRC-32 {:08x}\n", crc32fast::hash(&manifest)).bytes());
    fs::write(to.join(MANIFEST), manifest)
}
