//! Writes the graphs of one segment as its records arrive. `table` describes the file.

use std::io::{self, Write};

use super::PackedGraph;
use super::compact::encode;
use super::kinds::KindNumbers;

/// The first records wait until they have this many words, and show which kinds are common.
const SAMPLE_WORDS: usize = 2 << 20;
/// A segment ends here at the latest, so that an offset in it fits `u32`.
const MOST_BYTES: u32 = 1 << 31;

pub struct GraphWriter<W> {
    out: W,
    sample: Vec<PackedGraph>,
    sample_words: usize,
    /// `None` while the sample grows.
    numbers: Option<KindNumbers>,
    starts: Vec<u32>,
    sizes: Vec<u8>,
    record: Vec<u8>,
}

impl<W: Write> GraphWriter<W> {
    pub fn new(out: W) -> Self {
        let (sample, sample_words, numbers, sizes, record) = Default::default();
        Self { out, sample, sample_words, numbers, starts: vec![0], sizes, record }
    }

    /// Adds the next record. A skipped or removed one keeps its place, as the empty graph.
    pub fn push(&mut self, graph: PackedGraph) -> io::Result<()> {
        let Some(numbers) = &mut self.numbers else {
            self.sample_words += 1 + graph.words().len();
            self.sample.push(graph);
            return if self.sample_words < SAMPLE_WORDS { Ok(()) } else { self.end_sample() };
        };
        self.record.clear();
        if graph != PackedGraph::default() {
            encode(&graph, numbers, &mut self.record);
        }
        self.starts.push(self.starts[self.sizes.len()] + self.record.len() as u32);
        self.sizes.push(graph.view().node_count().try_into().unwrap_or(u8::MAX));
        self.out.write_all(&self.record)
    }

    /// Whether it must take no more records.
    pub fn is_full(&self) -> bool {
        self.starts[self.sizes.len()] >= MOST_BYTES
    }

    pub fn finish(mut self) -> io::Result<W> {
        self.end_sample()?;
        let KindNumbers { words, nodes, .. } = self.numbers.unwrap_or_default();
        let counts = [words.len() as u32, self.sizes.len() as u32];
        let mut written = self.starts[self.sizes.len()] as usize;
        for table in [
            bytemuck::cast_slice(&self.starts),
            &self.sizes[..],
            bytemuck::cast_slice(&words),
            bytemuck::cast_slice(&nodes),
            bytemuck::cast_slice(&counts),
        ] {
            self.out.write_all(&[0; 4][..written.next_multiple_of(4) - written])?;
            self.out.write_all(table)?;
            written = table.len();
        }
        Ok(self.out)
    }

    fn end_sample(&mut self) -> io::Result<()> {
        let sample = std::mem::take(&mut self.sample);
        let ranked = || KindNumbers::ranked_in(sample.iter().map(PackedGraph::view));
        self.numbers.get_or_insert_with(ranked);
        sample.into_iter().try_for_each(|graph| self.push(graph))
    }
}
