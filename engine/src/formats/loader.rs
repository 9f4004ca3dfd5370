//! Parses the text of records and takes them to the sink, in order and on all cores.
//!
//! Three batches are under way at any time: one is being read from the file, one parsed, and one
//! stored. Only the parsing can be split up, so the other two run beside it.

use std::io;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::text::RawRecord;
use super::{Entry, Notice, Problem, Schema};
use crate::graph::Kind;
use crate::support::Progress;

/// A batch ends at this many bytes or records, whichever comes first.
const BATCH_BYTES: usize = 1 << 20;
pub(super) const BATCH_RECORDS: usize = 8192;
/// As many as a spreadsheet has.
pub(super) const MAX_COLUMNS: usize = 16_384;
/// An archive or a workbook can have a notice for each of any number of parts.
const MAX_NOTICES: usize = 1000;

/// Takes the entries of a file in order, a batch at a time.
pub(super) type Sink<'a> = &'a mut (dyn FnMut(Vec<Entry>) -> io::Result<()> + Send);

/// Where the records of one file go.
pub(super) struct Loader<'a> {
    /// What problems call the file.
    pub file: String,
    pub schema: &'a mut Schema,
    pub progress: &'a Progress,
    sink: Sink<'a>,
    columns: FxHashMap<String, u32>,
    notices: usize,
}

impl<'a> Loader<'a> {
    pub fn new(
        file: String,
        schema: &'a mut Schema,
        progress: &'a Progress,
        sink: Sink<'a>,
    ) -> Self {
        let columns = schema.columns.iter().cloned().zip(0..).collect();
        Self { file, schema, progress, sink, columns, notices: 0 }
    }

    /// Declares what the file holds, which must be what the collection holds.
    pub fn expect(&mut self, kind: Kind) -> io::Result<()> {
        let cause = match (*self.schema.kind.get_or_insert(kind), kind) {
            (Kind::Molecules, Kind::Graphs) => "it holds plain graphs, which cannot join molecules",
            (Kind::Graphs, Kind::Molecules) => "it holds molecules, which cannot join plain graphs",
            _ => return Ok(()),
        };
        Err(io::Error::other(cause))
    }

    /// Says how the file is read, such as which columns are taken. It is kept with the collection,
    /// and shown after the name in [`Self::file`].
    pub fn note(&mut self, text: impl Into<String>) {
        self.add_notice(text.into(), false);
    }

    /// As [`Self::note`], for what may cost a hit, such as a part of the file that is passed over.
    pub fn warn(&mut self, text: impl Into<String>) {
        self.add_notice(text.into(), true);
    }

    fn add_notice(&mut self, text: String, is_warning: bool) {
        let (text, is_warning) = match self.notices {
            ..MAX_NOTICES => (text, is_warning),
            MAX_NOTICES => (format!("from here on, notices are left out: {text}"), true),
            _ => return,
        };
        self.notices += 1;
        self.schema.notices.push(Notice { file: Some(self.file.clone()), text, is_warning });
    }

    /// The place of a column in the schema, to which it is added if it is new.
    pub fn column(&mut self, title: &str) -> Result<u32, String> {
        if let Some(&column) = self.columns.get(title) {
            return Ok(column);
        }
        let column = self.schema.columns.len();
        if column >= MAX_COLUMNS {
            return Err(format!(
                "there are more columns or fields than the limit of {MAX_COLUMNS}"
            ));
        }
        self.schema.columns.push(title.to_owned());
        self.columns.insert(title.to_owned(), column as u32);
        Ok(column as u32)
    }

    /// Reads a whole file. `parse` gives `None` for text that is no record. `finish` sees the
    /// records one by one in order, so it can number their labels and columns.
    pub fn load<T: Send>(
        &mut self,
        mut next_record: impl FnMut() -> io::Result<Option<RawRecord>> + Send,
        parse: impl Fn(&RawRecord) -> Option<Result<T, Problem>> + Sync,
        mut finish: impl FnMut(&mut Self, u64, T) -> Entry + Send,
    ) -> io::Result<()> {
        let parse = |raw: RawRecord| match raw.within_limit() {
            Ok(raw) => Some(parse(&raw)?.map(|parsed| (raw.line, parsed))),
            Err(problem) => Some(Err(problem)),
        };
        let (mut raw_records, mut parsed) = (batch(&mut next_record)?, Vec::new());
        while !(raw_records.is_empty() && parsed.is_empty()) {
            let store = || {
                let entries = parsed.into_iter().map(|it: Result<_, _>| {
                    it.and_then(|(line, parsed)| finish(self, line, parsed))
                });
                let entries = entries.collect();
                self.deliver(entries)
            };
            let ((stored, next_raw_records), next_parsed) = rayon::join(
                || rayon::join(store, || batch(&mut next_record)),
                || raw_records.into_par_iter().with_max_len(64).map(parse).collect::<Vec<_>>(),
            );
            stored?;
            (raw_records, parsed) =
                (next_raw_records?, next_parsed.into_iter().flatten().collect());
        }
        Ok(())
    }

    pub fn deliver(&mut self, mut entries: Vec<Entry>) -> io::Result<()> {
        self.progress.check().map_err(io::Error::other)?;
        let problems = entries.iter_mut().filter_map(|entry| match entry {
            Ok(record) => record.warning.as_mut(),
            Err(problem) => Some(problem),
        });
        for problem in problems.filter(|problem| problem.file.is_empty()) {
            problem.file.clone_from(&self.file);
        }
        if entries.is_empty() { Ok(()) } else { (self.sink)(entries) }
    }
}

fn batch(
    next_record: &mut impl FnMut() -> io::Result<Option<RawRecord>>,
) -> io::Result<Vec<RawRecord>> {
    let (mut raw_records, mut size) = (Vec::new(), 0);
    while size < BATCH_BYTES
        && raw_records.len() < BATCH_RECORDS
        && let Some(raw) = next_record()?
    {
        size += raw.text.len();
        raw_records.push(raw);
    }
    Ok(raw_records)
}
