//! The names of the methods, and what each can search for.

use std::fmt;

use serde::{Deserialize, Serialize};

/// How query and record must lie to each other.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    /// The query is a subgraph of the record.
    Subgraph,
    /// The query is a supergraph of the record.
    Supergraph,
    /// Neither need contain the other. Their fingerprints are compared.
    Similar,
}

/// How much of its work a method does while the query is still being drawn.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Schedule {
    /// None: it starts at Run.
    AtRun,
    /// It narrows and prefetches, and verifies at Run.
    FiltersEarly,
    /// All of it.
    AnswersEarly,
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

    /// Whether it can narrow a search in this direction.
    pub(crate) fn narrows(self, direction: Direction) -> bool {
        match self {
            Self::Blend | Self::Scan => true,
            Self::Gblender | Self::FgStar | Self::CrossFilter | Self::PathIndex => {
                direction == Direction::Subgraph
            }
            Self::Eindex => direction == Direction::Supergraph,
        }
    }

    pub(crate) fn schedule(self) -> Schedule {
        match self {
            Self::Blend => Schedule::AnswersEarly,
            Self::Gblender => Schedule::FiltersEarly,
            Self::Scan | Self::FgStar | Self::CrossFilter | Self::PathIndex | Self::Eindex => {
                Schedule::AtRun
            }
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
