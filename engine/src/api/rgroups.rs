//! What hangs on each position of a query.

use std::sync::Arc;

use super::error::IntoError;
use super::list::check_columns;
use super::{Error, ErrorKind, Hits, RecordList};
use crate::analysis::rgroups::{self, Decomposition};
use crate::analysis::{Column, Filter};
use crate::formats::value::Measurement;
use crate::graph::RecordId;
use crate::support::Progress;

/// The hits of a query, each cut into a core and groups. Clones share them.
///
/// Both are SMILES in which `[*:1]` is the attachment point of `R1`. Like groups have the same text.
#[derive(Debug, Clone, PartialEq)]
pub struct RGroups(pub(super) Arc<Decomposition>);

/// The records that have the same groups at some positions.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct GroupTally {
    /// The group at each of those positions.
    pub groups: Vec<String>,
    /// How many records they are.
    pub count: u64,
    /// How many of them have a number in the column.
    pub measured: u64,
    /// The median of those numbers. It is qualified if qualified numbers could move it.
    pub median: Option<Measurement>,
}

/// What [`RGroups::tally`] has counted.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct GroupTallies {
    /// The commonest first.
    pub tallies: Vec<GroupTally>,
    /// A sentence on cells that were left out or guessed at. The user should be told of them.
    pub notices: Vec<String>,
}

impl Hits {
    /// Cuts each hit into the query and its groups. A symmetric query is turned so that like groups
    /// fall at the same position.
    pub fn rgroups(&self, progress: &Progress) -> Result<RGroups, Error> {
        Ok(RGroups(Arc::new(rgroups::decompose(&self.0, progress).map_err(IntoError::into_error)?)))
    }
}

impl RGroups {
    /// The label of each position, such as `R1`. Elsewhere a position is its place in this list.
    pub fn labels(&self) -> Vec<String> {
        self.0.labels()
    }

    /// A sentence on each way in which hits with the same groups may differ. The user should be told.
    pub fn notices(&self) -> &[String] {
        &self.0.notices
    }

    /// The part of a hit that the query lies on. `None` if the record is no hit.
    pub fn core(&self, record: u32) -> Option<&str> {
        self.0.core(RecordId(record.checked_sub(1)?))
    }

    /// The group of a hit at a position, which may be a hydrogen, or `None` if the atom there has
    /// no bond to spare. A group that joins two positions stands at both.
    pub fn group(&self, record: u32, position: usize) -> Option<&str> {
        Some(self.0.smiles(self.0.group(RecordId(record.checked_sub(1)?), position)?))
    }

    /// The filter that keeps the hits with this group, if any has it.
    pub fn filter(&self, group: &str) -> Option<Filter> {
        Some(self.0.filter(self.0.group_written(group)?))
    }

    /// Counts the listed hits by their groups at some positions, with the median of a column.
    pub fn tally(
        &self,
        list: &RecordList,
        positions: &[usize],
        column: Option<Column>,
        progress: &Progress,
    ) -> Result<GroupTallies, Error> {
        check_columns(&self.0.collection, column)?;
        if let Some(position) = positions.iter().find(|&&it| it >= self.labels().len()) {
            return Err(Error::new(
                ErrorKind::NotFound,
                format!("there is no position {position}"),
            ));
        }
        let counted = self.0.tally(&list.0.hits, &[positions.to_vec()], column, progress);
        let counted = counted.map_err(IntoError::into_error)?;
        let tallies = counted.lists.into_iter().flatten().map(|it| GroupTally {
            groups: it.groups.iter().map(|&group| self.0.smiles(group).to_owned()).collect(),
            count: it.count,
            measured: it.measured,
            median: it.median,
        });
        Ok(GroupTallies { tallies: tallies.collect(), notices: counted.notices })
    }
}
