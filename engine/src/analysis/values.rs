//! Reads the cells of one column as values.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::Column;
use super::batches::for_each_record;
use crate::formats::value::{Conventions, Evidence, Measurement, Qualifier, Value};
use crate::graph::RecordId;
use crate::search::SearchError;
use crate::store::Collection;
use crate::support::Progress;

/// The column before one of numbers holds their qualifiers if its heading has one of these.
const RELATION_WORDS: &[&str] = &["relation", "qualifier", "modifier", "operator"];

pub(super) struct Values<'a> {
    collection: &'a Collection,
    column: Column,
    /// The field that holds its qualifiers, as ChEMBL's `Standard Relation` does.
    relation: Option<usize>,
    /// `None` until the whole column has been read for them.
    conventions: Option<Conventions>,
    /// Whether a cell has been met that needs the conventions.
    is_open: AtomicBool,
}

impl<'a> Values<'a> {
    fn new(collection: &'a Collection, column: Column) -> Self {
        let conventions = Self::cache(collection, column).and_then(|it| it.get().copied());
        let is_relation = |&field: &usize| {
            let title =
                collection.columns().get(field).map(|it| it.to_lowercase()).unwrap_or_default();
            RELATION_WORDS.iter().any(|word| title.contains(word))
        };
        let before = if let Column::Field(field) = column { field.checked_sub(1) } else { None };
        Self {
            collection,
            column,
            relation: before.filter(is_relation),
            conventions,
            is_open: AtomicBool::new(false),
        }
    }

    fn cache(collection: &Collection, column: Column) -> Option<&std::sync::OnceLock<Conventions>> {
        match column {
            Column::Name => collection.conventions(None),
            Column::Field(field) => collection.conventions(Some(field)),
            _ => None,
        }
    }

    /// Runs `work` with the values of some columns, and adds a sentence on each guess to `notices`.
    ///
    /// Few columns have cells that only the whole column decides. So the column is read for its
    /// conventions only once such a cell has been met, and then `work` may be run again.
    pub fn with<T>(
        collection: &'a Collection,
        columns: &[Column],
        progress: &Progress,
        notices: &mut Vec<String>,
        mut work: impl FnMut(&[Self]) -> Result<T, SearchError>,
    ) -> Result<T, SearchError> {
        let mut all = Vec::from_iter(columns.iter().map(|&it| Self::new(collection, it)));
        let mut result = work(&all)?;
        while let Some(values) =
            all.iter().find(|it| it.is_open.load(Relaxed) && it.conventions.is_none())
        {
            let (column, conventions) = (values.column, values.survey(progress)?);
            let same = all.iter_mut().filter(|it| it.column == column);
            same.for_each(|it| it.conventions = Some(conventions));
            if conventions.differs_from_default() {
                result = work(&all)?;
            }
        }
        for values in all.iter().filter(|it| it.is_open.load(Relaxed)) {
            let guesses = values.conventions.into_iter().flat_map(Conventions::guesses);
            for notice in guesses.map(|guess| format!("{} {guess}", values.title())) {
                notices.extend((!notices.contains(&notice)).then_some(notice));
            }
        }
        collection.graphs().check_integrity()?;
        Ok(result)
    }

    fn survey(&self, progress: &Progress) -> Result<Conventions, SearchError> {
        let (live, mut all) = (self.collection.live(), Evidence::NONE);
        progress.begin(&format!("Reading all of {}", self.title()), live.len());
        let evidence = |record| Ok(Value::read(&self.cell(record)?, Conventions::default()).1);
        for_each_record(live.iter(), progress, evidence, |_, evidence| all = all | evidence)?;
        Self::cache(self.collection, self.column).inspect(|it| _ = it.set(Conventions(all)));
        Ok(Conventions(all))
    }

    /// The heading, in quotes.
    pub fn title(&self) -> String {
        format!("{:?}", self.column.title(self.collection))
    }

    /// With its qualifier in front, if that has a column of its own.
    pub fn cell(&self, record: RecordId) -> Result<String, SearchError> {
        let Some(relation) = self.relation else {
            return Ok(self.column.read(self.collection, record)?);
        };
        let text = self.collection.text(record)?;
        let cell = self.column.cell(self.collection, record, &text);
        let sign = text.fields[relation].trim_matches(['\'', '"', ' ']);
        let joined = format!("{sign}{cell}");
        let is_qualified = |it: Measurement| it.qualifier != Qualifier::Exact;
        Ok(if Value::of(&joined).quantity().is_some_and(is_qualified) { joined } else { cell })
    }

    pub fn get(&self, record: RecordId) -> Result<Value, SearchError> {
        Ok(match self.column.number(self.collection, record) {
            Some(number) => Value::Number(Measurement::exact(number)),
            None => self.read(&self.cell(record)?),
        })
    }

    pub fn read(&self, cell: &str) -> Value {
        let (value, evidence) = Value::read(cell, self.conventions.unwrap_or_default());
        if evidence.is_open() && !self.is_open.load(Relaxed) {
            self.is_open.store(true, Relaxed);
        }
        value
    }

    /// Reads what a user has typed to compare the cells with. Its point is always a decimal point.
    pub fn limit(&self, text: &str) -> Value {
        match Value::of(text) {
            number @ Value::Number(_) if !text.contains(',') => number,
            _ => self.read(text),
        }
    }
}
