//! Finds records by their names and ids.

use std::collections::BinaryHeap;

use super::batches::for_each_record;
use crate::graph::RecordId;
use crate::search::SearchError;
use crate::store::{Collection, RecordText};
use crate::support::Progress;

/// How well a record fits, the best first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    WholeName,
    WholeField,
    StartOfName,
    PartOfName,
}

/// Up to `limit` records whose name holds `text`, or one of whose fields is `text`, in either case.
/// Among those that fit equally well, the shortest name comes first.
pub fn find_by_name(
    collection: &Collection,
    text: &str,
    limit: usize,
    progress: &Progress,
) -> Result<Vec<RecordId>, SearchError> {
    let (sought, live, mut best) =
        (text.trim().to_lowercase(), collection.live(), BinaryHeap::new());
    progress.begin("Reading names", live.len());
    let judge = |record| Ok(fit(&collection.text(record)?, &sought));
    for_each_record(
        live.iter().take_while(|_| !sought.is_empty()),
        progress,
        judge,
        |record, fit| {
            best.extend(fit.map(|fit| (fit, record)));
            if best.len() > limit {
                best.pop();
            }
        },
    )?;
    Ok(best.into_sorted_vec().into_iter().map(|(_, record)| record).collect())
}

fn fit(text: &RecordText, sought: &str) -> Option<(Fit, usize)> {
    let name = text.name.trim().to_lowercase();
    let is_sought = |it: &String| it.len() == sought.len() && it.to_lowercase() == sought;
    let fit = match name.find(sought) {
        _ if name == sought => Fit::WholeName,
        _ if name.trim_start_matches('0') == sought.trim_start_matches('0') && !name.is_empty() => {
            Fit::WholeField
        }
        _ if text.fields.iter().any(is_sought) => Fit::WholeField,
        Some(0) => Fit::StartOfName,
        place => place.and(Some(Fit::PartOfName))?,
    };
    Some((fit, name.len()))
}
