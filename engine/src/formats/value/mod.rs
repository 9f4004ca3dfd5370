//! What the text of a cell means, as laboratories write it: `<0.5`, `21/09/2025`, `n.d.`

mod conventions;
mod date;
mod measurement;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;

pub use conventions::{Conventions, Evidence};
pub use date::{date_text, start_of_month};
pub use measurement::{Measurement, Qualifier};

/// The ways to say that nothing was measured, in lower case.
const NO_VALUE: &[&str] = &[
    "n.d.",
    "n.d",
    "nd",
    "n/d",
    "n.a.",
    "n.a",
    "na",
    "n/a",
    "#n/a",
    "n.t.",
    "n.t",
    "nt",
    "nan",
    "null",
    "not determined",
    "not tested",
];

#[derive(Debug, Clone, PartialEq)]
pub enum Value {
    Number(Measurement),
    /// In days from the start of 1970.
    Date(f64),
    /// Anything else, as the key that it sorts by.
    Text(Box<str>),
    Missing,
}

impl Value {
    /// Reads a cell of a column with these conventions, and says what it shows of them.
    pub fn read(cell: &str, conventions: Conventions) -> (Self, Evidence) {
        let cell = cell.trim();
        let number = || {
            let (number, evidence) = measurement::read(cell, conventions.has_decimal_comma())?;
            Some((Self::Number(number), evidence))
        };
        let date = || {
            let (days, evidence) = date::read(cell, conventions.is_day_first())?;
            Some((Self::Date(days), evidence))
        };
        // `Na` and `Nd` are elements.
        let is_missing = || {
            cell.is_empty()
                || (NO_VALUE.iter().any(|it| cell.eq_ignore_ascii_case(it))
                    && !matches!(cell, "Na" | "Nd"))
        };
        number().or_else(date).unwrap_or_else(|| match is_missing() {
            true => (Self::Missing, Evidence::NONE),
            false => (Self::Text(natural_key(cell).into()), Evidence::NONE),
        })
    }

    /// Reads a cell that stands in no column.
    pub fn of(cell: &str) -> Self {
        Self::read(cell, Conventions::default()).0
    }

    /// A number, or a date as its number of days.
    pub fn quantity(&self) -> Option<Measurement> {
        match *self {
            Self::Number(number) => Some(number),
            Self::Date(days) => Some(Measurement::exact(days)),
            Self::Text(_) | Self::Missing => None,
        }
    }

    /// In either direction numbers come first, then dates, then text, and what is missing last.
    pub fn order(&self, other: &Self, descending: bool) -> Ordering {
        let rank = |value: &Self| match value {
            Self::Number(_) => 0,
            Self::Date(_) => 1,
            Self::Text(_) => 2,
            Self::Missing => 3,
        };
        let order = match (self, other) {
            (Self::Number(a), Self::Number(b)) => a.order(b),
            (Self::Date(a), Self::Date(b)) => a.total_cmp(b),
            (Self::Text(a), Self::Text(b)) => a.cmp(b),
            _ => return rank(self).cmp(&rank(other)),
        };
        if descending { order.reverse() } else { order }
    }
}

/// Lower case, with each run of digits led by its length, so that `NSC9` sorts before `NSC10`.
fn natural_key(text: &str) -> String {
    let (mut key, mut rest) = (String::new(), text);
    while let Some(start) = rest.find(|it: char| it.is_ascii_digit()) {
        let digits = rest[start..].bytes().take_while(u8::is_ascii_digit).count();
        key += &rest[..start].to_lowercase();
        key += &format!("{digits:02}{}", &rest[start..start + digits]);
        rest = &rest[start + digits..];
    }
    key + &rest.to_lowercase()
}
