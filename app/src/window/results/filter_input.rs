//! A filter as it is being typed.

use gblender_engine::internal::analysis::parse_number;
use gblender_engine::{Column, Filter, ListOptions, Sort};

/// A condition on the listed records, as it was typed.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct FilterInput {
    /// `None` is the name and every field.
    pub column: Option<Column>,
    pub by_range: bool,
    pub text: String,
    /// The least and the greatest number. One that is no number sets no limit.
    pub limits: [String; 2],
}

impl FilterInput {
    /// `None` while it is still blank.
    fn filter(&self) -> Option<Filter> {
        if let Some(column) = self.column.filter(|_| self.by_range) {
            let [least, greatest] = self.limits.each_ref().map(|limit| parse_number(limit));
            least.or(greatest)?;
            let range = least.unwrap_or(f64::MIN)..=greatest.unwrap_or(f64::MAX);
            return Some(Filter::range(column, range));
        }
        let text = self.text.trim();
        (!text.is_empty()).then(|| Filter::text(self.column, text))
    }
}

/// The order and the filters that the user has set.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct ListInput {
    pub sort: Option<Sort>,
    pub filters: Vec<FilterInput>,
}

impl ListInput {
    pub fn options(&self) -> ListOptions {
        let mut options = ListOptions::default();
        options.sort = self.sort;
        options.filters = self.filters.iter().filter_map(FilterInput::filter).collect();
        options
    }
}

pub fn sort_by(column: Column, descending: bool) -> Sort {
    if descending { Sort::descending(column) } else { Sort::ascending(column) }
}
