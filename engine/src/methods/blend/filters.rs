//! Chooses the filters that are worth reading for a pattern, and puts the strongest first.

use crate::graph::Graph;
use crate::index::{AtomFilters, FragmentId, Index, IndexFilter, QueryFingerprint};
use crate::matching::{Matcher, NodeTest, Pattern, PlainPart};
use crate::store::Collection;
use crate::support::Corrupt;

/// Verifying this many records takes no longer than choosing another kind of filter.
pub(super) const FEW: u64 = 300;
/// The rarest fragments and atoms of a query that are tried.
pub(super) const RAREST: usize = 4;
/// Reading this many members of a set takes as long as verifying one record.
const MEMBERS_PER_TEST: u64 = 8;

/// What the screen knows of a pattern, and of the recursive ones that it cannot do without.
pub(super) fn fingerprints(
    index: &Index,
    pattern: &Pattern,
    part: &PlainPart,
) -> Vec<QueryFingerprint> {
    let mut all = anchored_fingerprints(index, pattern);
    all.push(index.fingerprint(&part.graph));
    all
}

/// Those of the recursive patterns alone.
pub(super) fn anchored_fingerprints(index: &Index, pattern: &Pattern) -> Vec<QueryFingerprint> {
    let ignore_edge_labels = index.parameters().ignore_edge_labels;
    let of_inner = |it: &Pattern| fingerprints(index, it, &it.plain_part(ignore_edge_labels));
    pattern.nodes.iter().flat_map(NodeTest::anchored).flat_map(of_inner).collect()
}

/// The filters of the atoms that are rare enough to be worth reading for so many candidates.
pub(super) fn atom_filters(
    collection: &Collection,
    matcher: &Matcher,
    candidates: u64,
) -> Result<Vec<IndexFilter>, Corrupt> {
    let index = collection.index();
    let most = (MEMBERS_PER_TEST * candidates).min(collection.live().len());
    let mut filters = Vec::new();
    for predicate in matcher.predicates() {
        filters.extend(index.atom_filters(&predicate, most)?.map(AtomFilters::either));
    }
    Ok(strongest_first(filters).into_iter().take(RAREST).collect())
}

fn strongest_first(mut filters: Vec<IndexFilter>) -> Vec<IndexFilter> {
    filters.sort_by_key(|filter| filter.support);
    filters.dedup();
    filters
}

pub(super) fn rarest_fragments(index: &Index, graph: &Graph) -> Vec<FragmentId> {
    let mut fragments = Vec::new();
    index.walk(graph, |fragment, _| fragments.push(fragment));
    fragments.sort_unstable_by_key(|&id| (index.tree()[id].support, id));
    fragments.dedup();
    fragments.truncate(RAREST);
    fragments
}
