//! The file of a method's index: tables that are read in place, then a footer that says where they
//! lie.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use bytemuck::Pod;
use roaring::RoaringBitmap;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::index::IndexError;
use crate::methods::Method;
use crate::store::Collection;
use crate::support::{Blob, Corrupt, read_footer, write_footer};

/// The first byte of a table, and its number of bytes.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct TableRange(usize, usize);

impl TableRange {
    pub fn bytes(self) -> std::ops::Range<usize> {
        self.0..self.0.saturating_add(self.1)
    }
}

/// What an index took.
#[derive(Debug, Clone, Copy)]
pub struct Cost {
    pub bytes: u64,
    pub build_time: Duration,
}

impl Cost {
    /// The time of an index that starts from the collection's fragments and their sets of records.
    pub fn with_mining(self, collection: &Collection) -> Option<Duration> {
        Some(self.build_time + collection.index().fragments_share(collection.build_time()?))
    }
}

#[derive(Serialize, Deserialize)]
struct Footer<T> {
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
    name: String,
    blob: Blob,
    pub cost: Cost,
}

impl IndexFile {
    /// The file and what `build` returned, now or when it was first built. The version is part of
    /// the file's name, so a file of another version is never met.
    ///
    /// It is checked in full now, while corruption can still be mended by building it again.
    pub fn open_or_build<T: Serialize + DeserializeOwned>(
        collection: &Collection,
        format: (Method, u32),
        build: impl Fn(&mut TableWriter) -> Result<T, IndexError>,
    ) -> Result<(Self, T), IndexError> {
        Self::open_lazily(collection, format, |blob, _| blob.verify(), build)
    }

    /// The same, but only what `check` reads is checked now, and the rest when it is needed.
    pub fn open_lazily<T: Serialize + DeserializeOwned>(
        collection: &Collection,
        (method, version): (Method, u32),
        check: impl Fn(&Blob, &T) -> Result<(), Corrupt>,
        build: impl Fn(&mut TableWriter) -> Result<T, IndexError>,
    ) -> Result<(Self, T), IndexError> {
        let name = format!("{method}-{version}");
        let check = |blob: &Blob| check(blob, &read_footer::<Footer<T>>(version, blob)?.content);
        let blob = collection.secondary_index(&name, check, |out| {
            let started = Instant::now();
            let content = build(&mut TableWriter { out, written: 0, table_start: 0 })?;
            Ok(write_footer(version, &Footer { build_time: started.elapsed(), content }, out)?)
        })?;
        let Footer { build_time, content } = read_footer(version, &blob)?;
        Ok((Self { cost: Cost { bytes: blob.size() as u64, build_time }, name, blob }, content))
    }

    pub fn blob(&self) -> &Blob {
        &self.blob
    }

    /// Has it built again at its next use, if any of it has turned out to be damaged.
    pub fn discard_if_corrupt(&self, collection: &Collection) {
        if self.blob.check_integrity().is_err() {
            collection.discard_secondary_index(&self.name);
        }
    }

    pub fn values<T: Pod>(&self, TableRange(start, bytes): TableRange) -> Result<&[T], Corrupt> {
        self.blob.values(start, bytes / size_of::<T>())
    }

    pub fn set(&self, table: TableRange) -> Result<RoaringBitmap, Corrupt> {
        RoaringBitmap::deserialize_from(self.values::<u8>(table)?)
            .map_err(|error| self.blob.corrupt(&error.to_string()))
    }
}
