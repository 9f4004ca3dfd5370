//! The graphs of a collection, found by record.
//!
//! They lie in segments. The file of a segment is these tables, each at a multiple of 4 bytes:
//!
//! | Table | Type |
//! |---|---|
//! | The records, one after another (see `compact`) | Bytes |
//! | The byte at which each starts and the last ends | `u32` |
//! | The number of nodes of each, or 255 if it has more | `u8` |
//! | The dictionary: the word of each kind, and then each in full | `u32`, 5 `u16` |
//! | The number of kinds, and of records | `u32` |
//!
//! In format 1 it is the flat graphs, the word at which each starts and the last ends, and their
//! number.

use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use roaring::RoaringBitmap;

use super::kinds::Kinds;
use super::{PackedGraph, StoredGraph};
use crate::support::{Blob, Corrupt, prefetch, with_wide_vectors};

/// A record's place in its collection, from 0. Sets of records are bitmaps of these places.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RecordId(pub u32);

impl RecordId {
    /// The number that users know the record by, from 1.
    pub fn number(self) -> u32 {
        self.0 + 1
    }
}

/// The graphs of one segment.
#[derive(Debug)]
pub struct GraphTable {
    blob: Blob,
    places: Range<u32>,
    /// The byte at which the table of starts begins.
    starts: usize,
    /// `None` in format 1.
    kinds: Option<Kinds>,
}

impl GraphTable {
    /// Reads what [`GraphWriter`](super::GraphWriter) wrote, as the records from `first` on.
    pub fn open(blob: Blob, first: u32) -> Result<Self, Corrupt> {
        let counts_start = blob.size().saturating_sub(8);
        let counts = blob.values::<u32>(counts_start, 2)?;
        let (kinds, records) = (counts[0] as usize, counts[1] as usize);
        let nodes = counts_start.wrapping_sub((10 * kinds).next_multiple_of(4));
        let words = nodes.wrapping_sub(4 * kinds);
        let kinds = Kinds::new(blob.values(words, kinds)?, blob.values(nodes, kinds)?);
        let starts = words.checked_sub(records.next_multiple_of(4) + 4 * (records + 1));
        Self::new(blob, first, records as u32, starts, Some(kinds))
    }

    /// The same for a file of format 1.
    pub fn open_flat(blob: Blob, first: u32) -> Result<Self, Corrupt> {
        let records = blob.values::<u32>(blob.size().saturating_sub(4), 1)?[0];
        let starts = blob.size().checked_sub(4 * (records as usize + 2));
        Self::new(blob, first, records, starts, None)
    }

    fn new(
        blob: Blob,
        first: u32,
        records: u32,
        starts: Option<usize>,
        kinds: Option<Kinds>,
    ) -> Result<Self, Corrupt> {
        match starts.zip(first.checked_add(records)) {
            Some((starts, end)) => Ok(Self { blob, places: first..end, starts, kinds }),
            None => Err(blob.corrupt("its record count is too large")),
        }
    }

    pub fn places(&self) -> Range<u32> {
        self.places.clone()
    }

    #[inline(always)]
    fn stored(&self, id: RecordId) -> Result<StoredGraph<'_>, Corrupt> {
        let at = self.starts + 4 * (id.0 - self.places.start) as usize;
        let (bounds, unit) =
            (self.blob.values::<u32>(at, 2)?, self.kinds.as_ref().map_or(4, |_| 1));
        let bytes = self.blob.bytes(unit * bounds[0] as usize..unit * bounds[1] as usize)?;
        Ok(StoredGraph { bytes, kinds: self.kinds.as_ref() })
    }

    /// The sizes of some of its records. It is not of format 1.
    fn sizes(&self, places: Range<u32>) -> Result<&[u8], Corrupt> {
        let table = self.starts + 4 * (self.places.len() + 1);
        self.blob.values(table + (places.start - self.places.start) as usize, places.len())
    }
}

/// The graphs of all segments. Clones share them.
#[derive(Debug, Clone, Default)]
pub struct Graphs(Arc<[GraphTable]>);

impl Graphs {
    /// The segments are in the order of their places.
    pub fn new(segments: Vec<GraphTable>) -> Self {
        Self(segments.into())
    }

    /// One segment in memory.
    #[cfg(test)]
    pub(crate) fn from_graphs(graphs: &[super::Graph]) -> Self {
        let mut writer = super::GraphWriter::new(Vec::new());
        graphs.iter().for_each(|graph| writer.push(PackedGraph::new(graph).unwrap()).unwrap());
        Self::new(vec![GraphTable::open(Blob::from_bytes(&writer.finish().unwrap()), 0).unwrap()])
    }

    /// The places of each segment.
    pub fn segments(&self) -> impl ExactSizeIterator<Item = Range<u32>> {
        self.0.iter().map(GraphTable::places)
    }

    /// The place after the last, those of skipped and removed records included.
    pub fn slots(&self) -> u32 {
        self.0.last().map_or(0, |segment| segment.places.end)
    }

    /// The graph of a record, or the empty graph if there is none.
    ///
    /// A corrupt record is empty too, which keeps error handling out of every inner loop. So ask
    /// [`Graphs::check_integrity`] before anything that was worked out from records is shown or stored.
    #[inline]
    pub fn get(&self, id: RecordId) -> PackedGraph {
        self.stored(id).unpack()
    }

    /// The same, as it is stored.
    #[inline]
    pub fn stored(&self, id: RecordId) -> StoredGraph<'_> {
        self.segment_of(id).and_then(|segment| segment.stored(id).ok()).unwrap_or_default()
    }

    /// A record whose stored bytes have been copied to another place.
    #[inline]
    pub fn copied<'a>(&'a self, id: RecordId, bytes: &'a [u8]) -> StoredGraph<'a> {
        StoredGraph { bytes, kinds: self.segment_of(id).and_then(|it| it.kinds.as_ref()) }
    }

    /// Appends the graphs of some records, which ascend. Their memory is asked for but not yet
    /// read, so that the waits overlap.
    #[inline]
    pub fn gather<'a>(&'a self, mut records: &[u32], out: &mut Vec<StoredGraph<'a>>) {
        while let Some(&first) = records.first() {
            let segment = self.segment_of(RecordId(first));
            let end = segment.map_or(0, |segment| segment.places.end);
            let count = records.partition_point(|&record| record < end).max(1);
            if let Some(GraphTable { blob, starts, places, .. }) = segment {
                records[..count]
                    .iter()
                    .for_each(|it| blob.prefetch(starts + 4 * (it - places.start) as usize));
            }
            out.extend(records[..count].iter().map(|&record| {
                let stored = segment.and_then(|it| it.stored(RecordId(record)).ok());
                stored.inspect(|it| prefetch(it.bytes)).unwrap_or_default()
            }));
            records = &records[count..];
        }
    }

    /// The number of nodes of a record, up to 255, which is known without reading it.
    #[inline]
    pub fn size(&self, id: RecordId) -> u8 {
        let sizes = self.segment_of(id).and_then(|it| it.sizes(id.0..id.0 + 1).ok());
        sizes.map_or(0, |sizes| sizes[0])
    }

    /// The places whose [size](Self::size) is in a range.
    pub fn with_sizes(&self, range: RangeInclusive<u8>) -> Result<RoaringBitmap, Corrupt> {
        let (least, span) = (*range.start(), range.end().wrapping_sub(*range.start()));
        let mut all = RoaringBitmap::new();
        for segment in self.0.iter() {
            let (places, mut bytes) = (segment.places(), Vec::new());
            // The first byte of the bitmap starts at a multiple of 8.
            let (head, rest) = (places.start.next_multiple_of(8).min(places.end), places.end);
            all.extend((places.start..head).filter(|&it| range.contains(&self.size(RecordId(it)))));
            let sizes = segment.sizes(head..rest)?;
            with_wide_vectors(
                #[inline(always)]
                || {
                    let (whole, last) = sizes.as_chunks::<64>();
                    let mut padded = [0; 64];
                    padded[..last.len()].copy_from_slice(last);
                    for sizes in whole.iter().chain([&padded]) {
                        let flags = sizes.map(|size| u8::from(size.wrapping_sub(least) <= span));
                        // The product gathers the low bit of each byte in its top byte.
                        let byte =
                            |flags: u64| (flags.wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8;
                        bytes.extend(bytemuck::cast::<_, [u64; 8]>(flags).map(byte));
                    }
                },
            );
            all |= RoaringBitmap::from_lsb0_bytes(head, &bytes[..sizes.len().div_ceil(8)]);
            all.remove_range(places.end..);
        }
        Ok(all)
    }

    /// Fails if the bytes of a record are no graph. A search takes a right checksum as proof that
    /// they are, since this takes longer than to match the record.
    pub fn check_structure(&self, id: RecordId) -> Result<(), Corrupt> {
        let is_sound = self.stored(id).try_unpack().is_some_and(|it| it.view().is_well_formed());
        match self.segment_of(id) {
            Some(segment) if !is_sound => {
                Err(segment.blob.corrupt(&format!("record {} is no graph", id.number())))
            }
            _ => Ok(()),
        }
    }

    /// Fails if a record that was asked for was corrupt.
    pub fn check_integrity(&self) -> Result<(), Corrupt> {
        self.0.iter().try_for_each(|segment| segment.blob.check_integrity())
    }

    #[inline]
    fn segment_of(&self, id: RecordId) -> Option<&GraphTable> {
        let segment = self.0.get(self.0.partition_point(|segment| segment.places.end <= id.0))?;
        (segment.places.start <= id.0).then_some(segment)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::graph::{Graph, GraphWriter, Stereo, StereoGroup};
    use crate::matching::testing::random_graph;

    /// Graphs of every size and with every optional part, which have more kinds than fit a byte.
    fn varied_graphs() -> Vec<Graph> {
        let mut rng = fastrand::Rng::with_seed(11);
        let vary = |turn: usize| {
            let (most, edge_labels) = ([9, 70, 300][turn % 3], [2, 4, 8, 9][turn % 4]);
            let mut graph = random_graph(&mut rng, most, [3, 200][turn % 2], edge_labels);
            for node in graph.nodes.iter_mut().filter(|_| turn.is_multiple_of(5)) {
                (node.charge, node.isotope, node.smallest_ring) = (rng.i8(-2..3), rng.u16(..2), 9);
            }
            let node = graph.nodes.len() as u16 - 1;
            let groups = [None, Some(StereoGroup::And(1)), Some(StereoGroup::Or(300))];
            let centres = groups.map(|group| Stereo::Centre { node, clockwise: rng.bool(), group });
            let bond = Stereo::DoubleBond { ends: [0, node], neighbours: [node, 0], cis: true };
            graph.stereo = centres.into_iter().chain([bond]).filter(|_| rng.bool()).collect();
            graph
        };
        (0..400).map(vary).collect()
    }

    #[test]
    fn every_graph_comes_back_whole() {
        let graphs = varied_graphs();
        let (stored, mut compact) = (Graphs::from_graphs(&graphs), 0);
        for (id, graph) in (0..).map(RecordId).zip(&graphs) {
            let (wanted, found) = (PackedGraph::new(graph).unwrap(), stored.get(id));
            assert!(found.is_same_graph(&wanted), "{graph:?}");
            assert_eq!(found.view().words, wanted.view().words);
            assert_eq!(usize::from(stored.size(id)), graph.nodes.len().min(255));
            let (mut nodes, mut edges) = (Vec::new(), Vec::new());
            stored.stored(id).read_labels(&mut nodes, &mut edges);
            let labels = Graph {
                nodes: nodes.into_iter().map(crate::graph::Node::labelled).collect(),
                edges,
                stereo: Vec::new(),
            };
            assert!(
                labels.nodes.iter().map(|it| it.label).eq(graph.nodes.iter().map(|it| it.label))
            );
            let sorted = |graph: &Graph| {
                BTreeSet::from_iter(
                    graph.edges.iter().map(|it| (it.from.min(it.to), it.from.max(it.to), it.label)),
                )
            };
            assert_eq!(sorted(&labels), sorted(graph));
            compact += usize::from(stored.stored(id).compact().is_some());
        }
        assert!((200..390).contains(&compact), "{compact}");
    }

    #[test]
    fn records_are_found_by_size_in_segments_that_start_anywhere() {
        let (graphs, mut segments, mut first) = (varied_graphs(), Vec::new(), 4_000_000_003);
        for chunk in graphs.chunks(131) {
            let mut writer = GraphWriter::new(Vec::new());
            chunk.iter().for_each(|it| writer.push(PackedGraph::new(it).unwrap()).unwrap());
            let blob = Blob::from_bytes(&writer.finish().unwrap());
            segments.push(GraphTable::open(blob, first).unwrap());
            first += chunk.len() as u32;
        }
        let stored = Graphs::new(segments);
        for sizes in [0..=255, 3..=3, 8..=60, 255..=255] {
            let is_in = |(_, it): &(u32, &Graph)| sizes.contains(&(it.nodes.len().min(255) as u8));
            let wanted = (4_000_000_003..).zip(&graphs).filter(is_in).map(|(place, _)| place);
            assert_eq!(stored.with_sizes(sizes.clone()).unwrap(), wanted.collect());
        }
    }
}
