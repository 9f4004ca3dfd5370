//! The records of a collection without their index, which is all that a rebuild needs.

use roaring::RoaringBitmap;

use super::manifest::{Records, SegmentFiles};
use super::text::TextReader;
use super::transaction::Files;
use super::{RecordProblem, RecordText};
use crate::graph::{GraphTable, Graphs, RecordId};
use crate::support::{Blob, Corrupt};

pub(super) struct RecordReader {
    pub records: Records,
    pub graphs: Graphs,
    /// The places of the records that were neither skipped nor removed.
    pub live: RoaringBitmap,
    /// The text of each segment, after the place of its first record.
    texts: Vec<(u32, TextReader)>,
    problems: Vec<Blob>,
}

impl RecordReader {
    pub fn open(records: &Records, files: &Files) -> Result<Self, Corrupt> {
        let (mut tables, mut texts, mut end) = (Vec::new(), Vec::new(), 0);
        for segment in &records.segments {
            let table = graph_table(segment, end, files)?;
            texts.push((table.places().start, TextReader::open(files.get(&segment.text).clone())?));
            end = table.places().end;
            tables.push(table);
        }
        let blob = files.get(&records.live);
        let live = RoaringBitmap::deserialize_from(blob.all()?);
        let mut live = live.map_err(|error| blob.corrupt(&error.to_string()))?;
        // The set is of the whole database, and these may be only some of its segments.
        live.remove_range(end..);
        live.remove_range(..texts.first().map_or(0, |(first, _)| *first));
        let problems = records.segments.iter().map(|it| files.get(&it.problems).clone()).collect();
        Ok(Self { records: records.clone(), graphs: Graphs::new(tables), live, texts, problems })
    }

    /// The name, source text and fields of a record. Many are read fastest in ascending order.
    pub fn text(&self, id: RecordId) -> Result<RecordText, Corrupt> {
        let columns = self.records.columns.len();
        match self.texts[..self.texts.partition_point(|(first, _)| *first <= id.0)].last() {
            Some((first, text)) if self.live.contains(id.0) => text.get(id.0 - first, columns),
            _ => Ok(RecordText { fields: vec![String::new(); columns], ..RecordText::default() }),
        }
    }

    /// The records that were skipped or loaded with a warning, in order.
    pub fn problems(&self) -> Result<Vec<RecordProblem>, Corrupt> {
        let mut problems = Vec::new();
        for blob in &self.problems {
            for line in serde_json::Deserializer::from_slice(blob.all()?).into_iter() {
                problems.push(line.map_err(|error| blob.corrupt(&error.to_string()))?);
            }
        }
        Ok(problems)
    }
}

/// The graphs of a segment that follows the place `end`.
pub(super) fn graph_table(
    segment: &SegmentFiles,
    end: u32,
    files: &Files,
) -> Result<GraphTable, Corrupt> {
    let blob = files.get(&segment.graphs).clone();
    match segment.first {
        Some(first) if first < end => Err(blob.corrupt("it overlaps another segment")),
        Some(first) => GraphTable::open(blob, first),
        None => GraphTable::open_flat(blob, end),
    }
}
