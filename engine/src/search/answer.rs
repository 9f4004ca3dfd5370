//! What a search gives back.

use std::fmt;
use std::time::Duration;

use roaring::RoaringBitmap;
use serde::Serialize;

use crate::chem::Limit;
use crate::graph::RecordId;

/// The result of a search. Its sets hold the places of records, from 0.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Answer {
    /// The records that match.
    pub hits: RoaringBitmap,
    /// The records on which the matcher gave up. They may or may not match.
    pub undecided: RoaringBitmap,
    /// How many records the indexes could not rule out.
    pub candidates: u64,
    /// How many isomorphism tests were run.
    pub verified: u64,
    /// The hits again, best first. Empty in a mode in which one hit is as good as another.
    pub ranks: Vec<Rank>,
    /// The limits that kept some forms of the query from being searched.
    pub limits: Vec<Limit>,
    /// How long the tests took.
    pub verifying: Duration,
    /// The filters in their order, each with the number of records that it left.
    pub funnel: Vec<(&'static str, u64)>,
    /// Whether some candidates have yet to be tested, so that these are only the hits so far.
    pub is_partial: bool,
}

/// The hits that have one score.
#[derive(Debug, Clone, PartialEq)]
pub struct Rank {
    pub score: Score,
    pub hits: RoaringBitmap,
}

/// How good a hit is. It prints and serialises as a bare number.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Score {
    /// How many bonds of the query a near hit lacks. Fewer is better.
    MissingBonds(u8),
    /// The Tanimoto similarity, from 0 to 1. It prints with 4 decimals unless others are asked for.
    Similarity(f64),
}

impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::MissingBonds(bonds) => bonds.fmt(f),
            Self::Similarity(score) => write!(f, "{score:.*}", f.precision().unwrap_or(4)),
        }
    }
}

impl Answer {
    /// Takes in the answer to another pattern. Whoever knows the candidates of both counts them.
    pub(super) fn unite(&mut self, other: Self) {
        self.hits |= other.hits;
        self.undecided |= other.undecided;
        self.undecided -= &self.hits;
        self.verified += other.verified;
        self.verifying += other.verifying;
    }

    /// The hits as sets of equally good ones, best first. With no scores that is one set.
    pub fn groups(&self) -> impl Iterator<Item = (Option<Score>, &RoaringBitmap)> {
        let ranks = self.ranks.iter().map(|rank| (Some(rank.score), &rank.hits));
        ranks.chain(self.ranks.is_empty().then_some((None, &self.hits)))
    }

    /// The hits, best first and then ascending.
    pub fn ranked(&self) -> impl Iterator<Item = (RecordId, Option<Score>)> {
        self.groups().flat_map(|(score, hits)| hits.iter().map(move |it| (RecordId(it), score)))
    }
}
