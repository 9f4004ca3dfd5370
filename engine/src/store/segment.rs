//! Writes records into segments: their graphs, their text and what was wrong with them.

use std::io::{self, Write};

use roaring::RoaringBitmap;

use super::folder::ending;
use super::manifest::{Records, SegmentFiles, StoredFile};
use super::record_reader::{RecordReader, graph_table};
use super::text::TextWriter;
use super::transaction::{PendingFile, Transaction};
use super::{FORMAT_VERSION, OpenOptions, RecordProblem, Source, StoreError};
use crate::formats::{self, Entry, Notice, Problem, Record, Schema, reread};
use crate::graph::{GraphWriter, Kind, PackedGraph, RecordId};
use crate::support::Progress;

/// How many skipped records of one import are listed, and how many warnings. The rest are counted.
pub(super) const MAX_LISTED: u64 = 10_000;

/// The files of the segment that is being written.
struct OpenSegment {
    first: u32,
    graphs: GraphWriter<PendingFile>,
    text: TextWriter<PendingFile>,
    /// One line of JSON for each [`RecordProblem`].
    problems: PendingFile,
}

impl OpenSegment {
    fn new(transaction: &mut Transaction, first: u32) -> Result<Self, StoreError> {
        Ok(Self {
            first,
            graphs: GraphWriter::new(transaction.create_file(ending::GRAPHS)?),
            text: TextWriter::new(transaction.create_file(ending::TEXT)?),
            problems: transaction.create_file(ending::PROBLEMS)?,
        })
    }

    /// `None` takes the place of a record that was skipped or removed.
    fn push(&mut self, record: Option<Record>, problem: Option<RecordProblem>) -> io::Result<()> {
        match record {
            Some(Record { graph, name, source, fields, .. }) => {
                self.graphs.push(graph).and_then(|()| self.text.push(&name, &source, &fields))?;
            }
            None => self
                .graphs
                .push(PackedGraph::default())
                .and_then(|()| self.text.push("", "", &[]))?,
        }
        let Some(problem) = problem else { return Ok(()) };
        serde_json::to_writer(&mut self.problems, &problem)?;
        self.problems.write_all(b"\n")
    }

    fn finish(self, transaction: &mut Transaction) -> Result<SegmentFiles, StoreError> {
        let graphs = self.graphs.finish().map_err(|error| transaction.failed(&error))?;
        let text = self.text.finish().map_err(|error| transaction.failed(&error))?;
        Ok(SegmentFiles {
            first: Some(self.first),
            graphs: transaction.finish_file(graphs)?,
            text: transaction.finish_file(text)?,
            problems: transaction.finish_file(self.problems)?,
        })
    }
}

/// Writes the last segments of a collection, and keeps the account of all its records.
pub(super) struct SegmentWriter<'a> {
    transaction: &'a mut Transaction,
    open: OpenSegment,
    finished: Vec<SegmentFiles>,
    /// The most records in a segment.
    capacity: u32,
    schema: Schema,
    /// The place of the next record. Those below the open segment are stored already.
    next: u32,
    live: RoaringBitmap,
    /// The counts among the records that were there before.
    skipped: u64,
    warnings: u64,
    /// How many new records were skipped, and how many had a warning.
    new_skipped: u64,
    new_warnings: u64,
    unconfirmed: u64,
}

impl<'a> SegmentWriter<'a> {
    /// Starts a collection at the place `first`. The segments of the transaction's checkpoint are
    /// kept, and their records are only counted when they come again.
    pub fn new(
        transaction: &'a mut Transaction,
        schema: Schema,
        first: u32,
        capacity: u32,
    ) -> Result<Self, StoreError> {
        let finished = transaction.checkpoint.segments.clone();
        let end = match finished.last() {
            Some(last) => graph_table(last, 0, transaction.files())?.places().end,
            None => first,
        };
        Ok(Self {
            open: OpenSegment::new(transaction, end)?,
            transaction,
            finished,
            capacity,
            schema,
            next: first,
            live: RoaringBitmap::new(),
            skipped: 0,
            warnings: 0,
            new_skipped: 0,
            new_warnings: 0,
            unconfirmed: 0,
        })
    }

    /// Goes on after the first `kept` segments of `old`. If it has more, [`Self::copy`] comes next.
    pub fn continuing(
        transaction: &'a mut Transaction,
        old: &RecordReader,
        kept: usize,
        capacity: u32,
    ) -> Result<Self, StoreError> {
        let Records {
            kind,
            labels,
            columns,
            skipped,
            warnings,
            unconfirmed,
            notices,
            segments,
            ..
        } = old.records.clone();
        let first = old.graphs.segments().nth(kept).map_or(old.graphs.slots(), |it| it.start);
        let schema = Schema { kind: Some(kind), labels, columns, notices };
        Ok(Self {
            finished: segments[..kept].to_vec(),
            live: old.live.clone(),
            skipped,
            warnings,
            unconfirmed,
            ..Self::new(transaction, schema, first, capacity)?
        })
    }

    /// Copies the rest of `old`. A removed record leaves only its place, and an `outdated` one is
    /// read again.
    pub fn copy(
        &mut self,
        old: &RecordReader,
        outdated: &RoaringBitmap,
        progress: &Progress,
    ) -> Result<(), StoreError> {
        let (first, end) = (self.next, old.graphs.slots());
        progress.begin("Copying records", (end - first).into());
        let mut problems = old.problems()?.into_iter().filter(|it| it.record > first).peekable();
        for id in (first..end).map(RecordId) {
            progress.advance(1)?;
            let mut problem = problems.next_if(|problem| problem.record == id.number());
            let text = old.live.contains(id.0).then(|| old.text(id)).transpose()?;
            let record = text.map(|text| {
                let again = outdated.contains(id.0).then(|| reread(&text.source, &text.name));
                let (graph, source) = match again.flatten() {
                    Some(Record { graph, source, warning, .. }) => {
                        self.replace_warning(id, &mut problem, warning);
                        (graph, source)
                    }
                    None => (old.graphs.get(id), text.source),
                };
                let fields = (0..).zip(text.fields).filter(|(_, value)| !value.is_empty());
                Record { graph, name: text.name, source, fields: fields.collect(), warning: None }
            });
            self.store(record, problem)?;
        }
        Ok(old.graphs.check_integrity()?)
    }

    /// Only an earlier warning knows where in its file a record stood.
    fn replace_warning(
        &mut self,
        id: RecordId,
        old: &mut Option<RecordProblem>,
        new: Option<Problem>,
    ) {
        self.warnings =
            (self.warnings + u64::from(new.is_some())).saturating_sub(old.is_some().into());
        let place = old.take().map(|old| (old.problem.file, old.problem.line));
        let (file, line) = place.unwrap_or_else(|| (format!("record {}", id.number()), 1));
        *old = new.map(|Problem { cause, .. }| RecordProblem {
            record: id.number(),
            skipped: false,
            problem: Problem { file, line, cause },
        });
    }

    /// Adds the records of a source, of which at least one must be readable.
    pub fn import(
        &mut self,
        source: &Source,
        options: &OpenOptions,
        progress: &Progress,
    ) -> Result<(), StoreError> {
        let live_before = self.live.len();
        let mut schema = std::mem::take(&mut self.schema);
        let (mut first_skipped, mut failure) = (None, None);
        for input in source.inputs()? {
            let mut take = |entry: Entry| match entry {
                Err(problem) if options.strict => Err(StoreError::BadRecord(problem)),
                entry => {
                    first_skipped = first_skipped.take().or_else(|| entry.as_ref().err().cloned());
                    self.push(entry)
                }
            };
            // The reader passes on only an `io::Error`, so the real one waits in `failure`.
            let mut sink = |entries: Vec<Entry>| {
                failure = entries.into_iter().try_for_each(&mut take).err();
                if failure.is_some() { Err(io::ErrorKind::Other.into()) } else { Ok(()) }
            };
            let outcome = formats::read(&input, &options.read, &mut schema, progress, &mut sink);
            progress.check()?;
            failure.take().map_or(Ok(()), Err)?;
            outcome.map_err(|error| StoreError::Input(error.to_string()))?;
        }
        for (count, what) in
            [(self.new_skipped, "skipped records"), (self.new_warnings, "warnings")]
        {
            if count > MAX_LISTED {
                let text = format!("only the first {MAX_LISTED} of {count} {what} are listed");
                let file = Some(source.title());
                schema.notices.push(Notice { file, text, is_warning: false });
            }
        }
        self.schema = schema;
        if self.live.len() == live_before {
            return Err(StoreError::NoRecords(source.to_string(), first_skipped));
        }
        Ok(())
    }

    /// Adds the next record, or the place of one that was skipped.
    pub fn push(&mut self, entry: Entry) -> Result<(), StoreError> {
        if self.next == u32::MAX {
            return Err(StoreError::Input(format!(
                "a collection holds at most {} records",
                u32::MAX
            )));
        }
        let (record, problem, count) = match entry {
            Ok(mut record) => {
                self.live.try_push(self.next).ok();
                let warning = record.warning.take();
                (Some(record), warning, &mut self.new_warnings)
            }
            Err(problem) => (None, Some(problem), &mut self.new_skipped),
        };
        *count += u64::from(problem.is_some());
        let (number, skipped) = (RecordId(self.next).number(), record.is_none());
        let listed = problem.filter(|_| *count <= MAX_LISTED);
        self.store(record, listed.map(|problem| RecordProblem { record: number, skipped, problem }))
    }

    fn store(
        &mut self,
        record: Option<Record>,
        problem: Option<RecordProblem>,
    ) -> Result<(), StoreError> {
        let place = self.next;
        self.next += 1;
        let Some(held) = place.checked_sub(self.open.first) else { return Ok(()) };
        if held >= self.capacity || self.open.graphs.is_full() {
            let full =
                std::mem::replace(&mut self.open, OpenSegment::new(self.transaction, place)?);
            self.finished.push(full.finish(self.transaction)?);
            self.transaction.checkpoint.segments.clone_from(&self.finished);
            self.transaction.save_checkpoint()?;
        }
        self.open.push(record, problem).map_err(|error| self.transaction.failed(&error))
    }

    pub fn finish(self) -> Result<Records, StoreError> {
        let Self { transaction, mut finished, schema, skipped, warnings, unconfirmed, .. } = self;
        finished.push(self.open.finish(transaction)?);
        // A checkpoint is of one pass over the records, and a change may make several.
        transaction.checkpoint.segments.clear();
        Ok(Records {
            version: FORMAT_VERSION,
            unconfirmed,
            kind: schema.kind.unwrap_or(Kind::Molecules),
            labels: schema.labels,
            columns: schema.columns,
            skipped: skipped + self.new_skipped,
            warnings: warnings + self.new_warnings,
            notices: schema.notices,
            segment_records: self.capacity,
            segments: finished,
            live: write_live(transaction, self.live)?,
        })
    }
}

pub(super) fn write_live(
    transaction: &mut Transaction,
    mut live: RoaringBitmap,
) -> Result<StoredFile, StoreError> {
    // As runs it takes a few bytes, and every search starts from a copy of it.
    live.optimize();
    let mut pending = transaction.create_file(ending::LIVE)?;
    live.serialize_into(&mut pending).map_err(|error| transaction.failed(&error))?;
    transaction.finish_file(pending)
}
