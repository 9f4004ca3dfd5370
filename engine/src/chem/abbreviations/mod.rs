//! Labels such as OMe and Boc, each of which stands for a group that hangs on one single bond.

mod expansion;
mod table;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

pub use self::expansion::{Expansion, abbreviation_warnings, expand_abbreviations};
use self::table::{Row, TABLE};

/// A group of the table.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Abbreviation(u16);

impl Abbreviation {
    pub fn all() -> impl Iterator<Item = Self> {
        (0..TABLE.len() as u16).map(Self)
    }

    /// The group with this spelling, capitals included. A name comes before another group's
    /// reversed name, so SCN is the thiocyanate.
    pub fn named(text: &str) -> Option<Self> {
        let by_name = Self::all().find(|group| group.name() == text);
        by_name.or_else(|| Self::all().find(|group| group.spellings().any(|it| it == text)))
    }

    /// As it is written with its bond on the left: `CO2Et`.
    pub fn name(self) -> &'static str {
        self.row().0
    }

    /// As it is written with its bond on the right: `EtO2C`.
    pub fn reversed_name(self) -> &'static str {
        self.row().1
    }

    pub fn spellings(self) -> impl Iterator<Item = &'static str> {
        let &(name, reversed, others, _) = self.row();
        [name, reversed].into_iter().chain(others.split_whitespace())
    }

    /// The group on a `*`.
    pub fn smiles(self) -> &'static str {
        self.row().3
    }

    fn row(self) -> &'static Row {
        &TABLE[usize::from(self.0)]
    }
}

impl std::fmt::Debug for Abbreviation {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(self.name())
    }
}

// It is stored by name, since its place changes when the table grows.
impl Serialize for Abbreviation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

impl<'de> Deserialize<'de> for Abbreviation {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let name = String::deserialize(deserializer)?;
        Self::named(&name).ok_or_else(|| de::Error::custom(format!("there is no group {name}")))
    }
}
