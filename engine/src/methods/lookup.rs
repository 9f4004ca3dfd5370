//! Looks a whole query up in A²F and A²I.

use roaring::RoaringBitmap;

use super::{Candidates, Status};
use crate::index::{FragmentId, FragmentKind, Index};
use crate::matching::PlainPart;
use crate::support::Corrupt;

/// Where the labels of a query stand in the indexes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum IndexLookup {
    Indexed(FragmentId),
    /// Mining would have kept them if any record had them.
    Impossible,
    /// The indexes hold only parts of them.
    Absent(Status),
}

impl IndexLookup {
    /// `from` is the lattice node of the query as it was one edge ago, if it had one.
    pub fn of(index: &Index, part: &PlainPart, from: Option<FragmentId>) -> Result<Self, Corrupt> {
        let Some(code) = index.code_of(&part.graph) else {
            return Ok(Self::Absent(Status::Unindexed));
        };
        let children = from.map(|from| index.children(from)).transpose()?.unwrap_or_default();
        let next = children.iter().copied().find(|&child| index.tree().code(child) == code);
        Ok(match next.or_else(|| index.tree().find(&code)) {
            Some(fragment) => Self::Indexed(fragment),
            None if index.rules_out(&part.graph) => Self::Impossible,
            None => Self::Absent(Status::Infrequent),
        })
    }

    /// The status of a query that [`IndexLookup::candidates`] leaves open.
    pub fn status(self) -> Status {
        if let Self::Absent(status) = self { status } else { Status::Unindexed }
    }

    /// All that the indexes can say, unless they hold only parts of the query.
    pub fn candidates(
        self,
        index: &Index,
        part: &PlainPart,
    ) -> Result<Option<Candidates>, Corrupt> {
        let fragment = match self {
            Self::Indexed(fragment) => fragment,
            Self::Impossible => {
                return Ok(Some(Candidates::answered(
                    RoaringBitmap::new(),
                    Status::Impossible,
                    "A²I",
                )));
            }
            Self::Absent(_) => return Ok(None),
        };
        let node = index.tree()[fragment];
        let (status, filter) = match node.kind() {
            FragmentKind::Frequent => (Status::Frequent, "A²F"),
            FragmentKind::Discriminative => (Status::Discriminative, "A²I"),
            FragmentKind::Label if index.is_frequent(node.support) => (Status::Frequent, "labels"),
            FragmentKind::Label => (Status::Infrequent, "labels"),
        };
        let mut candidates = Candidates::answered(index.records(fragment)?, status, filter);
        candidates.fragments.push(fragment);
        if !part.is_whole {
            candidates.unverified = std::mem::take(&mut candidates.certain);
        }
        Ok(Some(candidates))
    }
}
