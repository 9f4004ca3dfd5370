//! The file of a method's index: tables that are read in place, then a footer in JSON that says
//! where they lie, then the length of the footer (`u64`).

use std::io::{self, Write};
use std::time::{Duration, Instant};

use bytemuck::Pod;
use roaring::RoaringBitmap;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::index::IndexError;
use crate::methods::Method;
use crate::store::Collection;
use crate::support::{Blob, Corrupt};

/// The first byte of a table, and its number of bytes.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct TableRange(usize, usize);

/// What an index took.
#[derive(Debug, Clone, Copy)]
pub struct Cost {
    pub bytes: u64,
    pub build_time: Duration,
}

#[derive(Serialize, Deserialize)]
struct Footer<T> {
    version: u32,
    build_time: Duration,
    content: T,
}

/// Takes the tables of an index that is being built.
pub struct TableWriter<'a> {
    out: &'a mut dyn Write,
    written: usize,
    table_start: usize,
}

impl TableWriter<'_> {
    /// Adds to the table that [`TableWriter::end_table`] will close.
    pub fn append<T: Pod>(&mut self, values: &[T]) -> io::Result<()> {
        self.written += size_of_val(values);
        self.out.write_all(bytemuck::cast_slice(values))
    }

    pub fn end_table(&mut self) -> io::Result<TableRange> {
        let table = TableRange(self.table_start, self.written - self.table_start);
        // The next table starts where any type is aligned.
        self.append(&[0_u8; 8][..self.written.next_multiple_of(8) - self.written])?;
        self.table_start = self.written;
        Ok(table)
    }

    pub fn values<T: Pod>(&mut self, values: &[T]) -> io::Result<TableRange> {
        self.append(values).and_then(|()| self.end_table())
    }

    pub fn set(&mut self, set: &RoaringBitmap) -> io::Result<TableRange> {
        let mut bytes = Vec::with_capacity(set.serialized_size());
        set.serialize_into(&mut bytes).and_then(|()| self.values(&bytes))
    }
}

/// An open index.
pub struct IndexFile {
    blob: Blob,
    pub cost: Cost,
}

impl IndexFile {
    /// The file and what `build` returned, now or when it was first built. The version is part of
    /// the file's name, so a file of another version is never met.
    pub fn open_or_build<T: Serialize + DeserializeOwned>(
        collection: &Collection,
        (method, version): (Method, u32),
        build: impl FnOnce(&mut TableWriter) -> Result<T, IndexError>,
    ) -> Result<(Self, T), IndexError> {
        let blob = collection.secondary_index(&format!("{method}-{version}"), |out| {
            let started = Instant::now();
            let content = build(&mut TableWriter { out, written: 0, table_start: 0 })?;
            let footer = Footer { version, build_time: started.elapsed(), content };
            let footer = serde_json::to_vec(&footer).map_err(io::Error::from)?;
            out.write_all(&footer)?;
            Ok(out.write_all(&(footer.len() as u64).to_le_bytes())?)
        })?;
        let footer = blob.all()?.split_last_chunk().and_then(|(rest, &length)| {
            let start = rest.len().checked_sub(u64::from_le_bytes(length) as usize)?;
            serde_json::from_slice::<Footer<T>>(&rest[start..]).ok()
        });
        let Some(Footer { build_time, content, .. }) = footer.filter(|it| it.version == version)
        else {
            return Err(blob
                .corrupt(&format!("it is no {method} index of format {version}"))
                .into());
        };
        Ok((Self { cost: Cost { bytes: blob.size() as u64, build_time }, blob }, content))
    }

    pub fn values<T: Pod>(&self, TableRange(start, bytes): TableRange) -> Result<&[T], Corrupt> {
        self.blob.values(start, bytes / size_of::<T>())
    }

    pub fn set(&self, table: TableRange) -> Result<RoaringBitmap, Corrupt> {
        RoaringBitmap::deserialize_from(self.values::<u8>(table)?)
            .map_err(|error| self.blob.corrupt(&error.to_string()))
    }
}
