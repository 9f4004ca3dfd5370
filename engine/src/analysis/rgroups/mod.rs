//! R-group decomposition: what hangs on each position of the query, in each of its hits.
//!
//! `placement` lists the ways in which the query lies in a record, `alignment` chooses one, and
//! `parts` cuts the record there. `sites` numbers the positions, `table` holds the result, `tally`
//! counts its groups, and `drawings` shows them.

mod alignment;
mod drawings;
mod parts;
mod placement;
mod sites;
mod table;
mod tally;
#[cfg(test)]
mod tests;

use self::alignment::Alignment;
use self::parts::cut_up;
use self::placement::Placement;
use self::sites::DrawnSites;
use self::table::TableBuilder;
pub use self::table::{Decomposition, GroupId};
pub use self::tally::{Tallies, Tally};
use super::ResultSet;
use super::batches::for_each_record;
use crate::graph::{Kind, RecordId};
use crate::mining::even_sample;
use crate::search::{MatchLimit, SearchError};
use crate::support::Progress;

/// The groups of this many hits take about a gigabyte if no two are alike.
const MOST_HITS: u64 = 5_000_000;
/// How many hits the alignment is learnt from.
const SAMPLE: u64 = 2_000;
/// Enough for a few places of a core with a dozen symmetries, each with a CF3 or two.
const MATCHES: MatchLimit = MatchLimit { most: 500, with_symmetric: true };

pub fn decompose(results: &ResultSet, progress: &Progress) -> Result<Decomposition, SearchError> {
    let (graphs, hits) = (results.collection.graphs(), &results.answer.hits);
    refusal(results).map_or(Ok(()), |cause| Err(SearchError::Refused(cause)))?;
    let drawn = DrawnSites::of(&results.query);
    let placements = |record| {
        let graph = graphs.get(record);
        let placements = Placement::all(&graph.view(), &results.matches(record, MATCHES), &drawn);
        (graph, placements)
    };

    let (sampled, mut sample) = (even_sample(hits, SAMPLE), Vec::new());
    progress.begin("Finding R-groups", hits.len() + sampled.len() as u64);
    let learn_from = |record| Ok(placements(record).1);
    for_each_record(sampled.iter().copied(), progress, learn_from, |_, it| sample.push(it))?;
    let (alignment, chosen) = Alignment::learn(&sample);

    let cut = |record: RecordId| {
        if let Ok(at) = sampled.binary_search(&record.0) {
            return Ok(chosen[at].map(|it| cut_up(&graphs.get(record).view(), &sample[at][it])));
        }
        let (graph, placements) = placements(record);
        Ok(alignment.choose(&placements).map(|it| cut_up(&graph.view(), &placements[it])))
    };
    let mut table = TableBuilder::default();
    for_each_record(hits.iter(), progress, cut, |record, parts| table.push(record, parts))?;
    graphs.check_integrity()?;
    Ok(table.finish(results.collection.clone(), results.query.clone(), &drawn))
}

fn refusal(results: &ResultSet) -> Option<String> {
    let hits = results.answer.hits.len();
    Some(if results.collection.kind() == Kind::Graphs {
        "R-groups are for molecules, and these are plain graphs".to_owned()
    } else if !results.options.mode.places_query() {
        format!(
            "R-groups need hits that contain the query, unlike those of mode {}",
            results.options.mode
        )
    } else if hits > MOST_HITS {
        format!("R-groups are found for up to {MOST_HITS} hits, and there are {hits}")
    } else {
        return None;
    })
}
