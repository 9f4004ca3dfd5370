//! Counts the records that have each group, or each pair of groups, and takes their median.

use std::cmp::Reverse;

use roaring::RoaringBitmap;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Decomposition, GroupId};
use crate::analysis::Column;
use crate::analysis::batches::for_each_record;
use crate::analysis::values::Values;
use crate::formats::value::{Measurement, Value};
use crate::search::SearchError;
use crate::support::Progress;

/// The records that have the same groups at some positions.
#[derive(Debug, Clone, PartialEq)]
pub struct Tally {
    /// One for each of the positions.
    pub groups: SmallVec<[GroupId; 2]>,
    pub count: u64,
    /// How many of the records have a number in the column, and the median of those.
    pub measured: u64,
    pub median: Option<Measurement>,
}

#[derive(Debug, Default)]
pub struct Tallies {
    /// For each set of positions that was asked for, the commonest first.
    pub lists: Vec<Vec<Tally>>,
    pub notices: Vec<String>,
}

impl Decomposition {
    /// Tallies some of the records by each of some sets of positions.
    pub fn tally(
        &self,
        records: &RoaringBitmap,
        position_sets: &[Vec<usize>],
        column: Option<Column>,
        progress: &Progress,
    ) -> Result<Tallies, SearchError> {
        let (mut notices, columns) = (Vec::new(), Vec::from_iter(column));
        let (numbers, texts) =
            Values::with(&self.collection, &columns, progress, &mut notices, |it| {
                let (mut numbers, mut texts) = (Vec::new(), 0);
                progress.begin("Reading the column", records.len());
                let value = |record| it.first().map_or(Ok(Value::Missing), |it| it.get(record));
                for_each_record(records.iter(), progress, value, |record, value| {
                    texts += u64::from(matches!(value, Value::Text(_) | Value::Date(_)));
                    numbers.push((
                        record,
                        if let Value::Number(it) = value { Some(it) } else { None },
                    ));
                })?;
                Ok((numbers, texts))
            })?;
        if texts > 0 {
            notices.push(format!("the medians leave out cells that are no numbers: {texts}"));
        }
        progress.begin("Counting groups", records.len() * position_sets.len() as u64);
        let list = |positions: &Vec<usize>| {
            let mut found = FxHashMap::<SmallVec<_>, (u64, SmallVec<[_; 1]>)>::default();
            for &(record, number) in &numbers {
                progress.advance(1)?;
                if let Some(groups) = positions.iter().map(|&it| self.group(record, it)).collect() {
                    let (count, numbers) = found.entry(groups).or_default();
                    *count += 1;
                    numbers.extend(number);
                }
            }
            let mut tallies =
                Vec::from_iter(found.into_iter().map(|(groups, (count, numbers))| {
                    let (measured, median) = (numbers.len() as u64, Measurement::median(&numbers));
                    Tally { groups, count, measured, median }
                }));
            tallies.sort_unstable_by(|a, b| {
                (Reverse(a.count), &a.groups).cmp(&(Reverse(b.count), &b.groups))
            });
            Ok(tallies)
        };
        let lists = position_sets.iter().map(list).collect::<Result<_, SearchError>>()?;
        Ok(Tallies { lists, notices })
    }
}
