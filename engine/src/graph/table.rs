//! The graphs of a collection, found by record.
//!
//! They lie in segments. A segment is its packed graphs one after another, then the word at which
//! each starts and the last ends, then their number, all as `u32`.

use std::io::{self, Write};

use super::{FlatGraph, PackedGraph};
use crate::support::{Blob, Corrupt, prefetch};

/// A record's place in its collection, from 0. Sets of records are bitmaps of these places.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RecordId(pub u32);

impl RecordId {
    /// The number that users know the record by, from 1.
    pub fn number(self) -> u32 {
        self.0 + 1
    }
}

/// Writes one segment as its records arrive.
pub struct GraphWriter<W> {
    out: W,
    starts: Vec<u32>,
}

impl<W: Write> GraphWriter<W> {
    pub fn new(out: W) -> Self {
        Self { out, starts: vec![0] }
    }

    /// Adds the next record. A skipped or removed one keeps its place, as `None`.
    pub fn push(&mut self, graph: Option<&PackedGraph>) -> io::Result<()> {
        self.push_words(graph.map_or(&[], PackedGraph::words))
    }

    /// Adds a stored record as the next one. Ask [`Graphs::check_integrity`] afterwards.
    pub fn copy(&mut self, graphs: &Graphs, id: RecordId) -> io::Result<()> {
        self.push_words(graphs.words(id))
    }

    fn push_words(&mut self, words: &[u32]) -> io::Result<()> {
        let end = self.starts[self.starts.len() - 1].checked_add(words.len() as u32);
        self.starts.push(end.ok_or_else(|| io::Error::other("a segment holds at most 16 GiB"))?);
        self.out.write_all(bytemuck::cast_slice(words))
    }

    pub fn finish(mut self) -> io::Result<W> {
        self.starts.push(self.starts.len() as u32 - 1);
        self.out.write_all(bytemuck::cast_slice(&self.starts))?;
        Ok(self.out)
    }
}

#[derive(Debug, Clone)]
struct SegmentGraphs {
    blob: Blob,
    first: u32,
    /// The byte at which the table of starts begins.
    starts: usize,
}

impl SegmentGraphs {
    #[inline]
    fn words(&self, id: RecordId) -> Result<&[u32], Corrupt> {
        let at = self.starts + 4 * (id.0 - self.first) as usize;
        let bounds = self.blob.values::<u32>(at, 2)?;
        self.blob.values(4 * bounds[0] as usize, bounds[1].wrapping_sub(bounds[0]) as usize)
    }
}

/// The graphs of all segments, numbered straight through. Clones share them.
#[derive(Debug, Clone, Default)]
pub struct Graphs {
    segments: Vec<SegmentGraphs>,
    slots: u32,
}

impl Graphs {
    /// Reads segments made by [`GraphWriter`], in their order.
    pub fn open(blobs: impl IntoIterator<Item = Blob>) -> Result<Self, Corrupt> {
        let mut graphs = Self::default();
        for blob in blobs {
            let count = blob.values::<u32>(blob.size().saturating_sub(4), 1)?[0];
            let starts = blob.size().checked_sub(4 * (count as usize + 2));
            let starts = starts.ok_or_else(|| blob.corrupt("its record count is too large"))?;
            graphs.segments.push(SegmentGraphs { blob, first: graphs.slots, starts });
            graphs.slots += count;
        }
        Ok(graphs)
    }

    /// One segment in memory.
    #[cfg(test)]
    pub(crate) fn from_graphs(graphs: &[super::Graph]) -> Self {
        let mut writer = GraphWriter::new(Vec::new());
        for graph in graphs {
            writer.push(Some(&PackedGraph::new(graph).unwrap())).unwrap();
        }
        Self::open([Blob::from_bytes(&writer.finish().unwrap())]).unwrap()
    }

    /// How many places there are, those of skipped and removed records included.
    pub fn slots(&self) -> u32 {
        self.slots
    }

    /// The graph of a record, or the empty graph if there is none.
    ///
    /// A corrupt record is empty too, which keeps error handling out of every inner loop. So ask
    /// [`Graphs::check_integrity`] before anything that was worked out from records is shown or stored.
    #[inline]
    pub fn get(&self, id: RecordId) -> FlatGraph<'_> {
        FlatGraph::new(self.words(id)).unwrap_or(FlatGraph::EMPTY)
    }

    /// The graphs of some records, whose memory is asked for ahead so that the waits overlap.
    #[inline]
    pub fn each<'a>(
        &'a self,
        records: &'a [u32],
    ) -> impl Iterator<Item = (RecordId, FlatGraph<'a>)> {
        const AHEAD: usize = 8;
        let fetch = |place: usize| {
            let words = records.get(place).map_or(&[][..], |&record| self.words(RecordId(record)));
            prefetch(words);
            words
        };
        let mut coming: [_; AHEAD] = std::array::from_fn(fetch);
        records.iter().enumerate().map(move |(place, &record)| {
            let words = std::mem::replace(&mut coming[place % AHEAD], fetch(place + AHEAD));
            (RecordId(record), FlatGraph::new(words).unwrap_or(FlatGraph::EMPTY))
        })
    }

    /// Fails if the words of a record are no graph. A search takes a right checksum as proof that
    /// they are, since this takes as long as to match the record.
    pub fn check_structure(&self, id: RecordId) -> Result<(), Corrupt> {
        let words = self.words(id);
        let is_sound =
            words.is_empty() || FlatGraph::new(words).is_some_and(|it| it.is_well_formed());
        match self.segments.iter().rfind(|segment| segment.first <= id.0) {
            Some(segment) if !is_sound => {
                Err(segment.blob.corrupt(&format!("record {} is no graph", id.number())))
            }
            _ => Ok(()),
        }
    }

    /// Fails if a record that was asked for was corrupt.
    pub fn check_integrity(&self) -> Result<(), Corrupt> {
        self.segments.iter().try_for_each(|segment| segment.blob.check_integrity())
    }

    #[inline]
    fn words(&self, id: RecordId) -> &[u32] {
        let segment = self.segments.iter().rfind(|segment| segment.first <= id.0);
        segment.filter(|_| id.0 < self.slots).and_then(|it| it.words(id).ok()).unwrap_or_default()
    }
}
