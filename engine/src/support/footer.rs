//! The end of a file of tables: JSON that gives its version and says where they lie, and then the
//! length of that (`u64`).

use std::io::{self, Write};

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{Blob, Corrupt};

pub fn write_footer(version: u32, content: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
    let footer = serde_json::to_vec(&(version, content))?;
    out.write_all(&footer)?;
    out.write_all(&(footer.len() as u64).to_le_bytes())
}

/// Fails unless the footer is of this type and version.
pub fn read_footer<T: DeserializeOwned>(version: u32, blob: &Blob) -> Result<T, Corrupt> {
    let end = blob.size().saturating_sub(8);
    let length = blob.bytes(end..end + 8)?.try_into().map_or(0, u64::from_le_bytes);
    match serde_json::from_slice::<(u32, T)>(blob.bytes(end.wrapping_sub(length as usize)..end)?) {
        Ok((found, content)) if found == version => Ok(content),
        _ => Err(blob.corrupt(&format!("it is no index of format {version}"))),
    }
}
