//! Writes a run of consecutive records: their graphs, their text and what was wrong with them.

use std::io::{self, Write};
use std::ops::Range;

use roaring::RoaringBitmap;

use super::folder::ending;
use super::manifest::{Records, SegmentFiles, StoredFile};
use super::text::TextWriter;
use super::transaction::{PendingFile, Transaction};
use super::{Collection, FORMAT_VERSION, OpenOptions, RecordProblem, Source, StoreError};
use crate::formats::{self, Entry, Notice, Problem, Record, Schema, reread};
use crate::graph::{GraphWriter, Kind, RecordId};
use crate::support::Progress;

/// How many skipped records of one import are listed, and how many warnings. The rest are counted.
pub(super) const MAX_LISTED: u64 = 10_000;

/// Writes the last segment of a collection, and keeps the account of all its records.
pub(super) struct SegmentWriter<'a> {
    transaction: &'a mut Transaction,
    graphs: GraphWriter<PendingFile>,
    text: TextWriter<PendingFile>,
    /// One line of JSON for each [`RecordProblem`].
    problems: PendingFile,
    earlier: Vec<SegmentFiles>,
    schema: Schema,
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
    /// Starts a collection.
    pub fn new(transaction: &'a mut Transaction, schema: Schema) -> Result<Self, StoreError> {
        Ok(Self {
            graphs: GraphWriter::new(transaction.create_file(ending::GRAPHS)?),
            text: TextWriter::new(transaction.create_file(ending::TEXT)?),
            problems: transaction.create_file(ending::PROBLEMS)?,
            transaction,
            earlier: Vec::new(),
            schema,
            next: 0,
            live: RoaringBitmap::new(),
            skipped: 0,
            warnings: 0,
            new_skipped: 0,
            new_warnings: 0,
            unconfirmed: 0,
        })
    }

    /// Goes on from `old`. Its first `kept` segments stay as they are, and its other records are
    /// copied. A removed record leaves only its place, and an `outdated` one is read again.
    pub fn continuing(
        transaction: &'a mut Transaction,
        old: &Collection,
        kept: usize,
        outdated: &RoaringBitmap,
        progress: &Progress,
    ) -> Result<Self, StoreError> {
        let Records {
            kind,
            labels,
            columns,
            skipped,
            warnings,
            unconfirmed,
            notices,
            mut segments,
            ..
        } = old.manifest().records.clone();
        segments.truncate(kept);
        let mut writer = Self {
            earlier: segments,
            next: old.graphs().slots(),
            live: old.live().clone(),
            skipped,
            warnings,
            unconfirmed,
            ..Self::new(transaction, Schema { kind: Some(kind), labels, columns, notices })?
        };
        writer.copy(old, old.segment_start(kept)..old.graphs().slots(), outdated, progress)?;
        Ok(writer)
    }

    fn copy(
        &mut self,
        old: &Collection,
        places: Range<u32>,
        outdated: &RoaringBitmap,
        progress: &Progress,
    ) -> Result<(), StoreError> {
        progress.begin("Copying records", places.len() as u64);
        let first = places.start;
        let mut problems = old.problems()?.into_iter().filter(|it| it.record > first).peekable();
        for id in places.map(RecordId) {
            progress.advance(1)?;
            let mut problem = problems.next_if(|problem| problem.record == id.number());
            let written = if old.live().contains(id.0) {
                let text = old.text(id)?;
                let fields = (0..).zip(text.fields).filter(|(_, value)| !value.is_empty());
                let fields: Vec<_> = fields.collect();
                match outdated.contains(id.0).then(|| reread(&text.source, &text.name)).flatten() {
                    Some(Record { graph, source, warning, .. }) => {
                        self.replace_warning(id, &mut problem, warning);
                        let graph = self.graphs.push(Some(&graph));
                        graph.and_then(|()| self.text.push(&text.name, &source, &fields))
                    }
                    None => {
                        let graph = self.graphs.copy(old.graphs(), id);
                        graph.and_then(|()| self.text.push(&text.name, &text.source, &fields))
                    }
                }
            } else {
                self.leave_empty()
            };
            let noted = problem.map_or(Ok(()), |problem| self.write_problem(&problem));
            written.and(noted).map_err(|error| self.transaction.failed(&error))?;
        }
        Ok(old.graphs().check_integrity()?)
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
        self.write(entry).map_err(|error| self.transaction.failed(&error))
    }

    fn write(&mut self, entry: Entry) -> io::Result<()> {
        let place = self.next;
        self.next = place.checked_add(1).ok_or_else(|| io::Error::other("too many records"))?;
        match entry {
            Ok(record) => {
                self.live.insert(place);
                self.graphs.push(Some(&record.graph))?;
                self.text.push(&record.name, &record.source, &record.fields)?;
                record.warning.map_or(Ok(()), |warning| self.note(warning, false))
            }
            Err(problem) => {
                self.leave_empty()?;
                self.note(problem, true)
            }
        }
    }

    fn leave_empty(&mut self) -> io::Result<()> {
        self.graphs.push(None)?;
        self.text.push("", "", &[])
    }

    /// Notes a problem of the record that was added last.
    fn note(&mut self, problem: Problem, skipped: bool) -> io::Result<()> {
        let count = if skipped { &mut self.new_skipped } else { &mut self.new_warnings };
        *count += 1;
        if *count > MAX_LISTED {
            return Ok(());
        }
        self.write_problem(&RecordProblem { record: self.next, skipped, problem })
    }

    fn write_problem(&mut self, problem: &RecordProblem) -> io::Result<()> {
        serde_json::to_writer(&mut self.problems, problem)?;
        self.problems.write_all(b"\n")
    }

    pub fn finish(self) -> Result<Records, StoreError> {
        let Self { transaction, mut earlier, schema, skipped, warnings, unconfirmed, .. } = self;
        let graphs = self.graphs.finish().map_err(|error| transaction.failed(&error))?;
        let text = self.text.finish().map_err(|error| transaction.failed(&error))?;
        earlier.push(SegmentFiles {
            graphs: transaction.finish_file(graphs)?,
            text: transaction.finish_file(text)?,
            problems: transaction.finish_file(self.problems)?,
        });
        Ok(Records {
            version: FORMAT_VERSION,
            unconfirmed,
            kind: schema.kind.unwrap_or(Kind::Molecules),
            labels: schema.labels,
            columns: schema.columns,
            skipped: skipped + self.new_skipped,
            warnings: warnings + self.new_warnings,
            notices: schema.notices,
            segments: earlier,
            live: write_live(transaction, &self.live)?,
        })
    }
}

pub(super) fn write_live(
    transaction: &mut Transaction,
    live: &RoaringBitmap,
) -> Result<StoredFile, StoreError> {
    let mut pending = transaction.create_file(ending::LIVE)?;
    live.serialize_into(&mut pending).map_err(|error| transaction.failed(&error))?;
    transaction.finish_file(pending)
}
