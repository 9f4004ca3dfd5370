//! Which of the hits are listed, and in what order. This reads every hit, so it runs in a task.

use std::cmp::Ordering;
use std::sync::Arc;

use gblender_engine::internal::graph::RecordId;
use gblender_engine::internal::methods::Answer;
use gblender_engine::internal::store::Collection;
use gblender_engine::internal::support::{Damaged, Progress};
use roaring::RoaringBitmap;

use super::column::{Column, Value, parse_number};
use crate::window::task::Failure;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sort {
    pub column: Column,
    pub descending: bool,
}

/// A condition on the listed records, as it was typed.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Filter {
    /// `None` is the name and every field.
    pub column: Option<Column>,
    pub by_range: bool,
    pub text: String,
    /// The least and the greatest number. One that is no number sets no limit.
    pub limits: [String; 2],
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Arrangement {
    /// `None` is the list's own order: hits with the fewest missing bonds and then the fewest
    /// atoms first, and a whole collection as in its file.
    pub sort: Option<Sort>,
    pub filters: Vec<Filter>,
}

/// The records of a list, in order.
#[derive(Debug, Default)]
pub struct Rows {
    /// The hits that pass the filters, and after them the undecided records that do.
    pub records: Vec<RecordId>,
    /// The hits that pass the filters.
    pub hits: Arc<RoaringBitmap>,
}

impl Rows {
    /// The listed records without the undecided ones.
    pub fn decided(&self) -> &[RecordId] {
        &self.records[..self.hits.len() as usize]
    }
}

/// A filter that is ready to be applied many times.
enum Test {
    Text { column: Option<Column>, lower_case: String },
    Range { column: Column, least: f64, greatest: f64 },
}

impl Test {
    /// `None` for a filter that is still blank.
    fn new(filter: &Filter) -> Option<Self> {
        if let Some(column) = filter.column.filter(|_| filter.by_range) {
            let [least, greatest] = filter.limits.each_ref().map(|limit| parse_number(limit));
            least.or(greatest)?;
            let (least, greatest) = (least.unwrap_or(f64::MIN), greatest.unwrap_or(f64::MAX));
            return Some(Self::Range { column, least, greatest });
        }
        let lower_case = filter.text.trim().to_lowercase();
        (!lower_case.is_empty()).then_some(Self::Text { column: filter.column, lower_case })
    }

    fn passes(&self, collection: &Collection, record: RecordId) -> Result<bool, Damaged> {
        Ok(match self {
            Self::Text { column: Some(column), lower_case } => {
                column.read(collection, record)?.to_lowercase().contains(lower_case)
            }
            Self::Text { column: None, lower_case } => {
                let text = collection.text(record)?;
                text.fields
                    .iter()
                    .chain([&text.name])
                    .any(|it| it.to_lowercase().contains(lower_case))
            }
            Self::Range { column, least, greatest } => {
                parse_number(&column.read(collection, record)?)
                    .is_some_and(|number| (*least..=*greatest).contains(&number))
            }
        })
    }
}

impl Arrangement {
    /// Lists `hits`. They are those of `answer`, or without one, records that are being browsed.
    pub fn apply(
        &self,
        collection: &Collection,
        hits: &RoaringBitmap,
        answer: Option<&Answer>,
        progress: &Progress,
    ) -> Result<Rows, Failure> {
        let hits = self.filter(collection, hits, progress)?;
        let mut records = match (self.sort, answer) {
            (Some(sort), _) => sorted(collection, &hits, sort, progress)?,
            (None, Some(answer)) => best_first(collection, &hits, answer, progress)?,
            (None, None) => hits.iter().map(RecordId).collect(),
        };
        if let Some(answer) = answer {
            records
                .extend(self.filter(collection, &answer.undecided, progress)?.iter().map(RecordId));
        }
        collection.graphs().health()?;
        Ok(Rows { records, hits: Arc::new(hits) })
    }

    fn filter(
        &self,
        collection: &Collection,
        records: &RoaringBitmap,
        progress: &Progress,
    ) -> Result<RoaringBitmap, Failure> {
        let mut passed = records.clone();
        for test in self.filters.iter().filter_map(Test::new) {
            progress.begin("Filtering", passed.len());
            for place in std::mem::take(&mut passed) {
                progress.advance(1)?;
                if test.passes(collection, RecordId(place))? {
                    passed.insert(place);
                }
            }
        }
        Ok(passed)
    }
}

/// A counting sort, since it runs after every gesture and on as many as all records.
fn best_first(
    collection: &Collection,
    hits: &RoaringBitmap,
    answer: &Answer,
    progress: &Progress,
) -> Result<Vec<RecordId>, Failure> {
    progress.begin("Sorting", 0);
    let mut ranks: Vec<_> = answer.by_missing.iter().map(|rank| rank & hits).collect();
    if ranks.is_empty() {
        ranks.push(hits.clone());
    }
    let mut records = Vec::with_capacity(hits.len() as usize);
    for rank in ranks {
        let mut by_size: Vec<Vec<RecordId>> = Vec::new();
        for record in rank.iter().map(RecordId) {
            progress.check()?;
            let size = collection.graphs().get(record).node_count();
            by_size.resize_with(by_size.len().max(size + 1), Vec::new);
            by_size[size].push(record);
        }
        records.extend(by_size.into_iter().flatten());
    }
    Ok(records)
}

fn sorted(
    collection: &Collection,
    hits: &RoaringBitmap,
    sort: Sort,
    progress: &Progress,
) -> Result<Vec<RecordId>, Failure> {
    progress.begin("Sorting", hits.len());
    let mut keyed = Vec::with_capacity(hits.len() as usize);
    for record in hits.iter().map(RecordId) {
        progress.advance(1)?;
        keyed.push((Value::of(&sort.column.read(collection, record)?), record));
    }
    let turn = |order: Ordering| if sort.descending { order.reverse() } else { order };
    // In either direction numbers come before words, and blanks last.
    keyed.sort_by(|(a, _), (b, _)| match (a, b) {
        (Value::Number(a), Value::Number(b)) => turn(a.total_cmp(b)),
        (Value::Text(a), Value::Text(b)) => turn(a.cmp(b)),
        _ => a.rank().cmp(&b.rank()),
    });
    Ok(keyed.into_iter().map(|(_, record)| record).collect())
}
