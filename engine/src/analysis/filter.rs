//! Conditions on the cells of a record.

use std::ops::RangeInclusive;

use super::{Column, parse_number};
use crate::graph::RecordId;
use crate::store::Collection;
use crate::support::Corrupt;

/// A condition that a listed record must meet.
#[derive(Debug, Clone, PartialEq)]
pub struct Filter(Condition);

#[derive(Debug, Clone, PartialEq)]
enum Condition {
    Text { column: Option<Column>, lower_case: String },
    Range { column: Column, range: RangeInclusive<f64> },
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

    pub(super) fn column(&self) -> Option<Column> {
        match self.0 {
            Condition::Text { column, .. } => column,
            Condition::Range { column, .. } => Some(column),
        }
    }

    pub(super) fn passes(
        &self,
        collection: &Collection,
        record: RecordId,
    ) -> Result<bool, Corrupt> {
        Ok(match &self.0 {
            Condition::Text { column: Some(column), lower_case } => {
                column.read(collection, record)?.to_lowercase().contains(lower_case)
            }
            Condition::Text { column: None, lower_case } => {
                let text = collection.text(record)?;
                let mut cells = text.fields.iter().chain([&text.name]);
                cells.any(|cell| cell.to_lowercase().contains(lower_case))
            }
            Condition::Range { column, range } => parse_number(&column.read(collection, record)?)
                .is_some_and(|it| range.contains(&it)),
        })
    }
}
