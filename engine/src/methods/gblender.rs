//! GBLENDER as published (Jin, Bhowmick, Xiao, Cheng and Choi, SIGMOD 2010, section 4).
//!
//! While the query is frequent, each new edge leads from one node of the A²F lattice to a child,
//! whose records are the answer. Once it is not, each new edge brings one discriminative fragment
//! of A²I, whose records narrow the candidates. Those are prefetched, and verified at Run.
//!
//! The paper's query is connected and only grows. Where ours has changed in another way, it is
//! taken as drawn afresh, in the order of its edges.

use std::cmp::Reverse;
use std::time::Duration;

use roaring::RoaringBitmap;

use super::lookup::IndexLookup;
use super::{Candidates, Schedule, SearchError, Strategy};
use crate::graph::edge_bit;
use crate::index::{FragmentId, FragmentKind, Index, IndexSizes};
use crate::matching::{Pattern, PlainPart};
use crate::store::Collection;

pub(super) struct Gblender {
    collection: Collection,
    last: Option<LastStep>,
}

struct LastStep {
    pattern: Pattern,
    /// The last lattice node that the query was at.
    node: Option<FragmentId>,
    /// The paper's `R_q`.
    candidates: RoaringBitmap,
}

impl Gblender {
    pub fn new(collection: Collection) -> Self {
        Self { collection, last: None }
    }

    /// Algorithm 5, for each edge that the query has gained since `last`.
    fn filter_by_parts(
        &self,
        part: &PlainPart,
        last: Option<LastStep>,
        pattern: &Pattern,
    ) -> Result<Candidates, SearchError> {
        let index = self.collection.index();
        let is_new = |edge: usize| {
            let edge = &pattern.edges[part.edge_of[edge]];
            last.as_ref().is_none_or(|last| {
                let old = last.pattern.edge_between(edge.from, edge.to);
                old.is_none_or(|old| last.pattern.edges[old].test != edge.test)
            })
        };
        let mut fragments =
            fragments_for(index, part, (0..part.graph.edges.len()).filter(|&it| is_new(it)));
        fragments.sort_unstable_by_key(|&id| (index.tree()[id].support, id));
        fragments.dedup();
        let mut candidates = Candidates::everything(&self.collection);
        if let Some(last) = &last {
            candidates.keep("last step", &last.candidates);
        }
        for (kind, name) in [
            (FragmentKind::Discriminative, "A²I"),
            (FragmentKind::Frequent, "A²F"),
            (FragmentKind::Label, "labels"),
        ] {
            let of_kind = fragments.iter().filter(|&&id| index.tree()[id].kind() == kind);
            let filters = of_kind.map(|&id| index.filter(id)).collect::<Result<Vec<_>, _>>()?;
            if !filters.is_empty() {
                candidates.keep(name, &index.passing(&filters)?);
            }
        }
        Ok(Candidates { fragments, ..candidates })
    }
}

/// For each of some edges, the smallest discriminative fragment that lies on it or, failing that,
/// the rarest frequent one. A query with no edges has only its labels.
fn fragments_for(
    index: &Index,
    part: &PlainPart,
    edges: impl Iterator<Item = usize>,
) -> Vec<FragmentId> {
    let mut found = Vec::new();
    index.walk(&part.graph, |fragment, edges| found.push((fragment, edges)));
    if part.graph.edges.is_empty() {
        return found.into_iter().map(|(label, _)| label).collect();
    }
    let best = |edge: usize| {
        let on_edge = found.iter().filter(|(_, edges)| edges & edge_bit(edge) != 0);
        on_edge.map(|&(fragment, _)| fragment).min_by_key(|&fragment| {
            let node = index.tree()[fragment];
            let is_discriminative = node.kind() == FragmentKind::Discriminative;
            (Reverse(is_discriminative), is_discriminative.then_some(node.size()), node.support)
        })
    };
    edges.filter_map(best).collect()
}

impl Strategy for Gblender {
    fn schedule(&self) -> Schedule {
        Schedule::FiltersEarly
    }

    fn index_bytes(&self) -> u64 {
        let IndexSizes { mf_bytes, df_bytes, a2i_bytes, .. } =
            self.collection.index().summary().sizes;
        mf_bytes + df_bytes + a2i_bytes
    }

    fn build_time(&self) -> Option<Duration> {
        self.collection.build_time()
    }

    fn filter(&mut self, pattern: &Pattern) -> Result<Candidates, SearchError> {
        let last = self.last.take().filter(|last| pattern.grew_from(&last.pattern));
        let (index, parameters) = (self.collection.index(), self.collection.parameters());
        let part = pattern.plain_part(parameters.ignore_edge_labels);
        let mut node = last.as_ref().and_then(|last| last.node);
        let lookup = IndexLookup::of(index, &part, node)?;
        if let IndexLookup::Indexed(fragment) = lookup {
            node = Some(fragment);
        }
        let candidates = match lookup.candidates(index, &part)? {
            Some(candidates) => candidates,
            None => Candidates {
                status: lookup.status(),
                ..self.filter_by_parts(&part, last, pattern)?
            },
        };
        let left = &candidates.certain | &candidates.unverified;
        self.last = Some(LastStep { pattern: pattern.clone(), node, candidates: left });
        Ok(candidates)
    }

    fn filter_alternative(&mut self, pattern: &Pattern) -> Result<Candidates, SearchError> {
        let last = self.last.take();
        let candidates = self.filter(pattern);
        self.last = last;
        candidates
    }

    fn forget(&mut self) {
        self.last = None;
    }
}
