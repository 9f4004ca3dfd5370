//! The list of modes, with all that the rest of the program knows of each.
//!
//! How a mode searches is in its own module, under `modes`.

use std::fmt;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::methods::{Direction, Method};

/// How many bonds a near hit may be allowed to lack.
pub(super) const MISSING_BONDS: RangeInclusive<u8> = 1..=3;

/// When a record is a hit.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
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
    /// Its Tanimoto similarity to the query is high, by RDKit's Morgan fingerprint of radius 2 in
    /// 2,048 bits. Stereo and tautomers play no part.
    Similar {
        /// The least similarity of a hit, from 0 to 1.
        threshold: f64,
        /// The most hits. Of equally similar records, the first are taken.
        top: Option<u32>,
    },
}

impl Mode {
    /// Every mode, each with its usual settings.
    pub const ALL: &[Self] = &[
        Self::Contains,
        Self::ContainedIn,
        Self::Near { missing: 1 },
        Self::Exact,
        Self::Similar { threshold: 0.4, top: None },
    ];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Contains => "contains",
            Self::ContainedIn => "contained-in",
            Self::Near { .. } => "near",
            Self::Exact => "exact",
            Self::Similar { .. } => "similar",
        }
    }

    /// One line on what makes a hit.
    pub fn summary(self) -> &'static str {
        match self {
            Self::Contains => "The record contains the query",
            Self::ContainedIn => "The query contains the record",
            Self::Near { .. } => "The record contains the query but for a few bonds",
            Self::Exact => "The record is the same molecule",
            Self::Similar { .. } => "The record's fingerprint is like the query's",
        }
    }

    /// The title of a column for the [`Score`](super::Score) of each hit, if the mode ranks them.
    pub fn score_title(self) -> Option<&'static str> {
        match self {
            Self::Near { .. } => Some("missing"),
            Self::Similar { .. } => Some("similarity"),
            Self::Contains | Self::ContainedIn | Self::Exact => None,
        }
    }

    /// Whether a method can search in this mode.
    pub fn is_served_by(self, method: Method) -> bool {
        method.narrows(self.direction())
    }

    pub(crate) fn direction(self) -> Direction {
        match self {
            Self::Contains | Self::Near { .. } | Self::Exact => Direction::Subgraph,
            Self::ContainedIn => Direction::Supergraph,
            Self::Similar { .. } => Direction::Similar,
        }
    }

    /// Whether the query, or most of it, lies in each hit.
    pub(crate) fn places_query(self) -> bool {
        self.direction() == Direction::Subgraph
    }

    /// Whether a further bond can cost hits and is worth a count. In `contained-in` a larger query
    /// holds more records, and in `near` any bond may be the one that is missing.
    pub(crate) fn has_next_bonds(self) -> bool {
        match self {
            Self::Contains | Self::Exact => true,
            Self::ContainedIn | Self::Near { .. } | Self::Similar { .. } => false,
        }
    }

    /// The modes to try when this one finds nothing, the closest first.
    pub(crate) fn fallbacks(self) -> Vec<Self> {
        let near = |after: u8| {
            MISSING_BONDS.filter(move |&it| it > after).map(|missing| Self::Near { missing })
        };
        match self {
            Self::Contains => near(0).collect(),
            Self::ContainedIn => vec![Self::Contains],
            Self::Near { missing } => near(missing).collect(),
            Self::Exact => [Self::Contains].into_iter().chain(near(0)).collect(),
            Self::Similar { .. } => vec![Self::Similar { threshold: 0.0, top: Some(20) }],
        }
    }
}

impl fmt::Display for Mode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
