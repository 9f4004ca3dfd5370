//! What only a whole column can tell: whether `03/04/2025` is in March, and whether `1,250` is more
//! than a thousand.

use std::ops::BitOr;

/// What some cells show of the conventions of their column.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Evidence(u8);

impl Evidence {
    pub const NONE: Self = Self(0);
    pub(super) const DAY_FIRST: Self = Self(1);
    pub(super) const MONTH_FIRST: Self = Self(2);
    /// A date that can be read either way.
    pub(super) const OPEN_DATE: Self = Self(4);
    pub(super) const DECIMAL_COMMA: Self = Self(8);
    pub(super) const DECIMAL_POINT: Self = Self(16);
    /// A number like `1,250`, and one like `1.250`.
    pub(super) const OPEN_COMMA: Self = Self(32);
    pub(super) const OPEN_POINT: Self = Self(64);
    pub(super) const WHOLE_NUMBER: Self = Self(128);

    /// Whether one of these cells could be read otherwise in another column.
    pub fn is_open(self) -> bool {
        self.has(Self::OPEN_DATE | Self::OPEN_COMMA | Self::OPEN_POINT)
    }

    fn has(self, any: Self) -> bool {
        self.0 & any.0 != 0
    }
}

impl BitOr for Evidence {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// How the open cells of a column are read, given the evidence of all its cells.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Conventions(pub Evidence);

impl Conventions {
    pub(super) fn is_day_first(self) -> bool {
        self.0.has(Evidence::DAY_FIRST) || !self.0.has(Evidence::MONTH_FIRST)
    }

    /// With no proof, `1,250` beside `80` is a large number, and beside only its like a small one.
    pub(super) fn has_decimal_comma(self) -> bool {
        let against = Evidence::OPEN_POINT | Evidence::WHOLE_NUMBER;
        match (self.0.has(Evidence::DECIMAL_COMMA), self.0.has(Evidence::DECIMAL_POINT)) {
            (false, false) => self.0.has(Evidence::OPEN_COMMA) && !self.0.has(against),
            (comma, point) => comma && !point,
        }
    }

    /// Whether any cell is read otherwise than it would be by itself.
    pub fn differs_from_default(self) -> bool {
        !self.is_day_first() || self.has_decimal_comma()
    }

    /// What had to be guessed, to follow the title of the column.
    pub fn guesses(self) -> impl Iterator<Item = &'static str> {
        let has = |evidence| self.0.has(evidence);
        let date = match (has(Evidence::DAY_FIRST), has(Evidence::MONTH_FIRST)) {
            _ if !has(Evidence::OPEN_DATE) => None,
            (false, false) => Some("does not show whether day or month comes first; day was taken"),
            (true, true) => Some("has dates both ways; where either fits, the day was taken first"),
            _ => None,
        };
        let number = match (has(Evidence::DECIMAL_COMMA), has(Evidence::DECIMAL_POINT)) {
            (true, false) if has(Evidence::OPEN_POINT) => {
                Some("has decimal commas, so a number like 1.250 was read as 1250")
            }
            (comma, point) if comma != point || !has(Evidence::OPEN_COMMA) => None,
            _ if self.has_decimal_comma() => {
                Some("does not show what a comma means; a number like 1,250 was read as 1.25")
            }
            _ => Some("does not show what a comma means; a number like 1,250 was read as 1250"),
        };
        date.into_iter().chain(number)
    }
}
