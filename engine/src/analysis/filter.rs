//! Conditions on the cells of a record.

use std::cmp::Ordering;
use std::ops::RangeInclusive;
use std::sync::Arc;

use roaring::RoaringBitmap;

use super::Column;
use super::batches::for_each_record;
use super::rgroups::{Decomposition, GroupId};
use super::values::Values;
use crate::formats::value::{Measurement, Qualifier, Value};
use crate::graph::RecordId;
use crate::search::SearchError;
use crate::store::Collection;
use crate::support::Progress;

/// A condition that a listed record must meet.
///
/// A qualified number such as `<0.5` meets a condition only if it is sure to. The records that it
/// leaves open are counted in a notice.
#[derive(Debug, Clone, PartialEq)]
pub struct Filter(Condition);

#[derive(Debug, Clone, PartialEq)]
enum Condition {
    Text { column: Option<Column>, lower_case: String },
    Range { column: Column, range: RangeInclusive<f64> },
    Compare { column: Column, operator: Operator, limit: String },
    Group(Arc<Decomposition>, GroupId),
}

/// How a cell must lie to a limit.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operator {
    /// `<`
    Less,
    /// `<=`
    AtMost,
    /// `>`
    Greater,
    /// `>=`
    AtLeast,
    /// `=`. Text is compared in either case.
    Equal,
    /// `!=`
    NotEqual,
}

/// What a condition makes of a record. Of several conditions, the least verdict counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    Fails,
    /// The cell is text where a number is compared, or the like.
    OtherKind,
    Open,
    Passes,
}

impl Filter {
    /// The cell contains this text, in either case. With no column, the name or any field does.
    pub fn text(column: Option<Column>, text: &str) -> Self {
        Self(Condition::Text { column, lower_case: text.to_lowercase() })
    }

    /// The cell is a number in this range.
    pub fn range(column: Column, range: RangeInclusive<f64>) -> Self {
        Self(Condition::Range { column, range })
    }

    /// The cell lies so to a number or a date, which is written as the cells of the column are.
    pub fn compare(column: Column, operator: Operator, limit: &str) -> Self {
        Self(Condition::Compare { column, operator, limit: limit.trim().to_owned() })
    }

    /// The column that it reads, if it reads just one.
    pub fn column(&self) -> Option<Column> {
        match self.0 {
            Condition::Text { column, .. } => column,
            Condition::Range { column, .. } | Condition::Compare { column, .. } => Some(column),
            Condition::Group(..) => None,
        }
    }

    /// Why it can compare nothing, if that is so.
    pub(crate) fn fault(&self) -> Option<String> {
        let Condition::Compare { column, operator, limit } = &self.0 else { return None };
        let takes_text = matches!(operator, Operator::Equal | Operator::NotEqual)
            && matches!(column, Column::Name | Column::Field(_));
        let is_plain =
            Value::of(limit).quantity().is_some_and(|it| it.qualifier == Qualifier::Exact);
        (!is_plain && !takes_text).then(|| format!("{limit:?} is no plain number and no date"))
    }

    /// `limit` is the filter's own, as `values` reads it.
    fn verdict(
        &self,
        collection: &Collection,
        (values, limit): (&Values, &Value),
        record: RecordId,
    ) -> Result<Verdict, SearchError> {
        Ok(match &self.0 {
            Condition::Text { column: Some(_), lower_case } => {
                values.cell(record)?.to_lowercase().contains(lower_case).into()
            }
            Condition::Text { column: None, lower_case } => {
                let text = collection.text(record)?;
                let mut cells = text.fields.iter().chain([&text.name]);
                cells.any(|cell| cell.to_lowercase().contains(lower_case)).into()
            }
            Condition::Range { range, .. } => {
                let value = values.get(record)?;
                let ends = [(Operator::AtLeast, *range.start()), (Operator::AtMost, *range.end())];
                let [least, greatest] = ends.map(|(operator, end)| match value {
                    Value::Number(_) if end.abs() >= f64::MAX => Verdict::Passes,
                    _ => operator.verdict(&value, &Value::Number(Measurement::exact(end))),
                });
                least.min(greatest)
            }
            // A computed number equals what it is shown as.
            Condition::Compare {
                operator: it @ (Operator::Equal | Operator::NotEqual), ..
            } => it.verdict(&values.read(&values.cell(record)?), limit),
            Condition::Compare { operator, .. } => operator.verdict(&values.get(record)?, limit),
            Condition::Group(decomposition, group) => decomposition.has(record, *group).into(),
        })
    }
}

impl Decomposition {
    /// The filter that keeps the hits with a group.
    pub fn filter(self: &Arc<Self>, group: GroupId) -> Filter {
        Filter(Condition::Group(self.clone(), group))
    }
}

impl Operator {
    fn accepts(self, order: Ordering) -> bool {
        match self {
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Greater => order.is_gt(),
            Self::AtLeast => order.is_ge(),
            Self::Equal => order.is_eq(),
            Self::NotEqual => order.is_ne(),
        }
    }

    fn verdict(self, value: &Value, limit: &Value) -> Verdict {
        let [least, greatest] = match (value, limit) {
            (Value::Number(number), Value::Number(limit))
                if limit.qualifier == Qualifier::Exact =>
            {
                number.beside(limit.number)
            }
            // A limit with no time of day stands for the whole day.
            (Value::Date(days), Value::Date(limit)) if limit.fract() == 0.0 => {
                [days.floor().total_cmp(limit); 2]
            }
            (Value::Date(days), Value::Date(limit)) => [days.total_cmp(limit); 2],
            (Value::Missing, Value::Number(_) | Value::Date(_)) => return Verdict::Fails,
            _ if self == Self::Equal => return (value == limit).into(),
            _ if self == Self::NotEqual => return (value != limit).into(),
            _ => return Verdict::OtherKind,
        };
        let all = [Ordering::Less, Ordering::Equal, Ordering::Greater].into_iter();
        let mut possible = all.filter(|order| (least..=greatest).contains(order));
        match possible.clone().all(|order| self.accepts(order)) {
            true => Verdict::Passes,
            false if possible.any(|order| self.accepts(order)) => Verdict::Open,
            false => Verdict::Fails,
        }
    }
}

impl From<bool> for Verdict {
    fn from(passes: bool) -> Self {
        if passes { Self::Passes } else { Self::Fails }
    }
}

/// The records that pass all the filters. A sentence is added to `notices` on those that are left
/// out and might have passed.
pub(crate) fn filtered(
    collection: &Collection,
    records: &RoaringBitmap,
    filters: &[Filter],
    notices: &mut Vec<String>,
    progress: &Progress,
) -> Result<RoaringBitmap, SearchError> {
    if let Some(fault) = filters.iter().find_map(Filter::fault) {
        return Err(SearchError::Refused(fault));
    }
    if filters.is_empty() {
        return Ok(records.clone());
    }
    let columns = Vec::from_iter(filters.iter().map(|it| it.column().unwrap_or(Column::Number)));
    let (passed, left_out) =
        Values::with(collection, &columns, progress, notices, |values| {
            let limits = filters.iter().zip(values).map(|(filter, values)| match &filter.0 {
                Condition::Compare { limit, .. } => values.limit(limit),
                _ => Value::Missing,
            });
            let limits = Vec::from_iter(limits);
            let judge = |record| {
                let mut least = (Verdict::Passes, 0);
                for (place, filter) in filters.iter().enumerate() {
                    let verdict =
                        filter.verdict(collection, (&values[place], &limits[place]), record)?;
                    least = least.min((verdict, place));
                    if verdict == Verdict::Fails {
                        break;
                    }
                }
                Ok(least)
            };
            let (mut passed, mut doubts) =
                (RoaringBitmap::new(), std::collections::BTreeMap::new());
            progress.begin("Filtering", records.len());
            for_each_record(records.iter(), progress, judge, |record, (verdict, place)| {
                match verdict {
                    Verdict::Passes => drop(passed.try_push(record.0)),
                    Verdict::Fails => {}
                    _ => doubts.entry((place, verdict)).or_insert((0, record)).0 += 1,
                }
            })?;
            let sentences = doubts.into_iter().map(|((place, verdict), (count, example))| {
                Ok(doubt(verdict, count, &values[place].title(), &values[place].cell(example)?))
            });
            Ok((passed, sentences.collect::<Result<Vec<_>, SearchError>>()?))
        })?;
    notices.extend(left_out);
    Ok(passed)
}

fn doubt(verdict: Verdict, count: u64, title: &str, example: &str) -> String {
    let records =
        if count == 1 { "1 record is".to_owned() } else { format!("{count} records are") };
    let why = match verdict {
        Verdict::Open => "may or may not pass",
        _ => "cannot be compared with the limit",
    };
    let example = String::from_iter(example.trim().chars().take(40));
    format!("{records} left out whose {title} {why}, such as {example:?}")
}
