//! A filter as it is being typed.

use gblender_engine::internal::formats::value::Value;
use gblender_engine::{Column, Filter, ListOptions, Operator, Qualifier, Sort};

/// A condition on the listed records, as it was typed.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct FilterInput {
    /// `None` is the name and every field.
    pub column: Option<Column>,
    pub by_range: bool,
    pub text: String,
    /// The least and the greatest number or date. One that is neither sets no limit.
    pub limits: [String; 2],
}

impl FilterInput {
    /// None while it is still blank.
    fn filters(&self) -> Vec<Filter> {
        if let Some(column) = self.column.filter(|_| self.by_range) {
            let limits = [Operator::AtLeast, Operator::AtMost].into_iter().zip(&self.limits);
            let limits = limits.filter(|(_, limit)| is_limit(limit));
            return limits
                .map(|(operator, limit)| Filter::compare(column, operator, limit))
                .collect();
        }
        let text = self.text.trim();
        Vec::from_iter((!text.is_empty()).then(|| Filter::text(self.column, text)))
    }
}

pub fn is_limit(text: &str) -> bool {
    Value::of(text).quantity().is_some_and(|it| it.qualifier == Qualifier::Exact)
}

/// The condition that a hit has an R-group.
#[derive(Debug, Clone, PartialEq)]
pub struct GroupFilter {
    pub caption: String,
    pub filter: Filter,
}

/// The order and the filters that the user has set.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct ListInput {
    pub sort: Option<Sort>,
    pub filters: Vec<FilterInput>,
    /// They belong to the hits on show, and end with them.
    pub groups: Vec<GroupFilter>,
}

impl ListInput {
    pub fn options(&self) -> ListOptions {
        let mut options = ListOptions::default();
        options.sort = self.sort;
        let groups = self.groups.iter().map(|group| group.filter.clone());
        options.filters =
            groups.chain(self.filters.iter().flat_map(FilterInput::filters)).collect();
        options
    }

    /// Sets the range of a column, in the filter that it has or in a new one.
    pub fn narrow(&mut self, column: Column, limits: [String; 2]) {
        let filter = FilterInput { column: Some(column), by_range: true, limits, ..<_>::default() };
        match self.filters.iter_mut().find(|it| it.by_range && it.column == Some(column)) {
            Some(earlier) => *earlier = filter,
            None => self.filters.push(filter),
        }
    }
}

pub fn sort_by(column: Column, descending: bool) -> Sort {
    if descending { Sort::descending(column) } else { Sort::ascending(column) }
}
