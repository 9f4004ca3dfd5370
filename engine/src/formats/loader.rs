//! Takes pieces of text to the sink as records, in order and on all cores.
//!
//! Three batches are under way at any time: one is being cut from the file, one parsed, and one
//! stored. Only the parsing can be split up, so the other two run beside it.

use std::io;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::text::Piece;
use super::{Entry, Problem, Schema};
use crate::graph::Kind;
use crate::support::Progress;

/// A batch ends at this many bytes or records, whichever comes first.
const BATCH_BYTES: usize = 1 << 20;
pub(super) const BATCH_RECORDS: usize = 8192;
/// As many as a spreadsheet has.
pub(super) const MAX_COLUMNS: usize = 16_384;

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
}

impl<'a> Loader<'a> {
    pub fn new(
        file: String,
        schema: &'a mut Schema,
        progress: &'a Progress,
        sink: Sink<'a>,
    ) -> Self {
        let columns = schema.columns.iter().cloned().zip(0..).collect();
        Self { file, schema, progress, sink, columns }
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

    /// Reads a whole file. `parse` gives `None` for a piece that is no record. `finish` sees the
    /// records one by one in order, so it can number their labels and columns.
    pub fn load<T: Send>(
        &mut self,
        mut cut: impl FnMut() -> io::Result<Option<Piece>> + Send,
        parse: impl Fn(&Piece) -> Option<Result<T, Problem>> + Sync,
        mut finish: impl FnMut(&mut Self, u64, T) -> Entry + Send,
    ) -> io::Result<()> {
        let parse = |piece: Piece| match piece.within_limit() {
            Ok(piece) => Some(parse(&piece)?.map(|parsed| (piece.line, parsed))),
            Err(problem) => Some(Err(problem)),
        };
        let (mut pieces, mut parsed) = (batch(&mut cut)?, Vec::new());
        while !(pieces.is_empty() && parsed.is_empty()) {
            let store = || {
                let entries = parsed.into_iter().map(|it: Result<_, _>| {
                    it.and_then(|(line, parsed)| finish(self, line, parsed))
                });
                let entries = entries.collect();
                self.deliver(entries)
            };
            let ((stored, next_pieces), next_parsed) = rayon::join(
                || rayon::join(store, || batch(&mut cut)),
                || pieces.into_par_iter().with_max_len(64).map(parse).collect::<Vec<_>>(),
            );
            stored?;
            (pieces, parsed) = (next_pieces?, next_parsed.into_iter().flatten().collect());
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

fn batch(cut: &mut impl FnMut() -> io::Result<Option<Piece>>) -> io::Result<Vec<Piece>> {
    let (mut pieces, mut size) = (Vec::new(), 0);
    while size < BATCH_BYTES
        && pieces.len() < BATCH_RECORDS
        && let Some(piece) = cut()?
    {
        size += piece.text.len();
        pieces.push(piece);
    }
    Ok(pieces)
}
