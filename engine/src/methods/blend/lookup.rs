//! Looks a whole query up among the mined fragments, by its code.

use crate::index::{FragmentKind, Index};
use crate::matching::PlainPart;
use crate::methods::{Candidates, Status};
use crate::support::Corrupt;

/// The records of the fragment that the labels of a query are. If there is none, its status.
pub(super) fn look_up(
    index: &Index,
    part: &PlainPart,
) -> Result<Result<Candidates, Status>, Corrupt> {
    let Some(code) = index.code_of(&part.graph) else { return Ok(Err(Status::Unindexed)) };
    let Some(fragment) = index.tree().find(&code) else { return Ok(Err(Status::Infrequent)) };
    let node = index.tree()[fragment];
    let (status, filter) = match node.kind() {
        FragmentKind::Frequent => (Status::Frequent, "A²F"),
        FragmentKind::Discriminative => (Status::Discriminative, "A²I"),
        FragmentKind::Label if index.is_frequent(node.support) => (Status::Frequent, "labels"),
        FragmentKind::Label => (Status::Infrequent, "labels"),
    };
    let mut candidates = Candidates::answered(index.records(fragment)?, status, filter);
    candidates.fragments.push(fragment);
    candidates.looked_up = Some(fragment);
    if !part.is_whole {
        candidates.unverified = std::mem::take(&mut candidates.certain);
    }
    Ok(Ok(candidates))
}
