//! Work on each of many records, on all cores and in bounded memory.

use rayon::prelude::*;

use crate::graph::RecordId;
use crate::search::SearchError;
use crate::support::Progress;

const BATCH: usize = 1 << 15;
/// Records that lie together share the cost of unpacking their text.
const RUN: usize = 256;

/// Gives `take` what `work` makes of each record, in their order. It advances `progress`.
pub(super) fn for_each_record<T: Send>(
    mut records: impl Iterator<Item = u32>,
    progress: &Progress,
    work: impl Fn(RecordId) -> Result<T, SearchError> + Sync,
    mut take: impl FnMut(RecordId, T),
) -> Result<(), SearchError> {
    loop {
        let batch = Vec::from_iter(records.by_ref().take(BATCH).map(RecordId));
        if batch.is_empty() {
            return Ok(());
        }
        let runs = batch.par_chunks(RUN).map(|run| {
            progress.advance(run.len() as u64)?;
            run.iter().map(|&record| work(record)).collect()
        });
        let made = runs.collect::<Result<Vec<Vec<T>>, SearchError>>()?;
        batch.into_iter().zip(made.into_iter().flatten()).for_each(|(record, it)| take(record, it));
    }
}
