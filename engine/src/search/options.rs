//! What is asked, and how.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use roaring::RoaringBitmap;
use serde::{Deserialize, Serialize};

use crate::chem::Drawing;

/// What to look for.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Query {
    /// A sketch, or a SMILES, molfile or graph that was read into one.
    Drawing(Drawing),
    /// A SMARTS pattern, which is taken literally.
    Smarts(String),
}

impl Default for Query {
    fn default() -> Self {
        Self::Drawing(Drawing::default())
    }
}

/// When a record is a hit.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Mode {
    /// It contains the query.
    #[default]
    Contains,
    /// The query contains it.
    ContainedIn,
    /// It contains a connected part of the query that lacks at most this many bonds.
    Near {
        /// From 1 to 3.
        missing: u8,
    },
    /// It is the same molecule.
    Exact,
}

/// How the hits are found. Every method gives the same hits.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Method {
    /// Uses every index, and verifies in the pauses of drawing.
    #[default]
    Blend,
    /// Tests every record.
    Scan,
    /// GBLENDER as published: narrows and prefetches while drawing, and verifies at Run.
    Gblender,
    /// FG*-index: answers frequent subgraphs and recent queries with no verification.
    FgStar,
    /// Finds the frequent subgraphs in the query and around it by cross filtering.
    CrossFilter,
    /// PathIndex: filters and verifies with the short paths of each record.
    PathIndex,
    /// eIndex: excludes the records with a feature that the query lacks. For `contained-in` only.
    Eindex,
}

impl Method {
    /// Every method.
    pub const ALL: &[Self] = &[
        Self::Blend,
        Self::Scan,
        Self::Gblender,
        Self::FgStar,
        Self::CrossFilter,
        Self::PathIndex,
        Self::Eindex,
    ];

    /// Whether it can search in a mode.
    pub fn serves(self, mode: Mode) -> bool {
        match self {
            Self::Blend | Self::Scan => true,
            Self::Gblender | Self::FgStar | Self::CrossFilter | Self::PathIndex => {
                mode != Mode::ContainedIn
            }
            Self::Eindex => mode == Mode::ContainedIn,
        }
    }

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Blend => "blend",
            Self::Scan => "scan",
            Self::Gblender => "gblender",
            Self::FgStar => "fg-star",
            Self::CrossFilter => "cross-filter",
            Self::PathIndex => "path-index",
            Self::Eindex => "eindex",
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Method {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        Self::ALL.iter().copied().find(|method| method.name() == name).ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|method| method.name()).collect();
            format!("the methods are {}", names.join(", "))
        })
    }
}

/// The settings of a search.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Options {
    /// When a record is a hit.
    pub mode: Mode,
    /// How the hits are found.
    pub method: Method,
    /// Whether the stereo marks of the query must match.
    pub stereo: bool,
    /// The only records to search, by their places. `None` is all of them.
    pub scope: Option<Arc<RoaringBitmap>>,
}
