//! How `blend` filters many subqueries of one pattern at once. The features and fragments of the
//! whole are found once, each with the edges that it lies on, and serve every subquery that keeps
//! those.

use std::cell::OnceCell;

use roaring::RoaringBitmap;

use super::filters::{FEW, RAREST, anchored_fingerprints, atom_filters};
use crate::index::{
    FragmentId, IndexFilter, QueryFingerprint, SubqueryCandidates, SubqueryMasks, SubquerySet,
};
use crate::matching::{Pattern, PlainPart};
use crate::methods::{SubqueryBatch, SubqueryFilter};
use crate::store::Collection;
use crate::support::{Corrupt, bits};

/// What the indexes are asked for the subqueries of one pattern.
pub struct SubqueryScreen {
    collection: Collection,
    plain: PlainPart,
    fingerprint: QueryFingerprint,
    /// Each embedding of a fragment with its edges, rarest fragment first.
    embeddings: OnceCell<Vec<(FragmentId, u64)>>,
}

impl SubqueryScreen {
    pub fn new(collection: Collection, whole: &Pattern) -> Self {
        let plain = whole.plain_part(collection.parameters().ignore_edge_labels);
        Self {
            fingerprint: collection.index().fingerprint(&plain.graph),
            plain,
            collection,
            embeddings: OnceCell::new(),
        }
    }

    /// The subqueries that A²F or A²I holds, and all their hits.
    fn look_up(
        &self,
        batch: &SubqueryBatch,
        masks: &SubqueryMasks,
    ) -> Result<(SubquerySet, RoaringBitmap), Corrupt> {
        let (index, mut answered, mut filters) = (self.collection.index(), 0, Vec::new());
        if batch.size() <= index.mined_edges() {
            for (fragment, subqueries) in self.fragments(masks) {
                // A subquery that contains a fragment of its own size has the labels of that
                // fragment.
                if index.tree()[fragment].size() == batch.size() {
                    let plain = such_that(subqueries, |subquery| self.is_plain(batch, subquery));
                    if plain != 0 {
                        answered |= plain;
                        filters.push(index.filter(fragment));
                    }
                }
            }
        }
        let hits = if answered == 0 {
            <_>::default()
        } else {
            index.passing(&IndexFilter::union(filters))?
        };
        Ok((answered, hits))
    }

    /// Whether a subquery asks for nothing but labels.
    fn is_plain(&self, batch: &SubqueryBatch, subquery: usize) -> bool {
        let ignore_edge_labels = self.collection.parameters().ignore_edge_labels;
        self.plain.is_whole || batch.pattern(subquery).plain_part(ignore_edge_labels).is_whole
    }

    /// Holds each of the subqueries to its rarest fragments.
    fn filter_by_fragments(
        &self,
        masks: &SubqueryMasks,
        candidates: &mut SubqueryCandidates,
    ) -> Result<(), Corrupt> {
        let (index, mut tried) = (self.collection.index(), [0; SubquerySet::BITS as usize]);
        for (fragment, subqueries) in self.fragments(masks) {
            bits(subqueries).for_each(|subquery| tried[subquery] += 1);
            if bits(subqueries).any(|subquery| tried[subquery] <= RAREST) {
                index.apply_filter(candidates, &index.filter(fragment), subqueries)?;
            }
        }
        Ok(())
    }

    /// Holds each subquery that has many candidates to what its atoms ask besides their labels.
    fn filter_by_atoms(
        &self,
        batch: &SubqueryBatch,
        candidates: &mut SubqueryCandidates,
    ) -> Result<(), Corrupt> {
        let mut asked: Vec<(IndexFilter, SubquerySet)> = Vec::new();
        for (subquery, candidates) in candidates.counts().into_iter().enumerate() {
            if candidates > FEW && !self.is_plain(batch, subquery) {
                let pattern = batch.pattern(subquery);
                let matcher = batch.matcher(subquery, self.collection.index().statistics());
                let index = self.collection.index();
                let mut filters = index.screen_filters(&anchored_fingerprints(index, &pattern));
                filters.extend(atom_filters(&self.collection, matcher, candidates)?);
                for filter in filters {
                    match asked.iter_mut().find(|(known, _)| *known == filter) {
                        Some((_, subqueries)) => *subqueries |= 1 << subquery,
                        None => asked.push((filter, 1 << subquery)),
                    }
                }
            }
        }
        asked.sort_by_key(|(filter, _)| filter.support);
        let index = self.collection.index();
        asked.iter().try_for_each(|(filter, subqueries)| {
            index.apply_filter(candidates, filter, *subqueries)
        })
    }

    /// The fragments, rarest first, each with the subqueries that contain it.
    fn fragments(&self, masks: &SubqueryMasks) -> Vec<(FragmentId, SubquerySet)> {
        let index = self.collection.index();
        let embeddings = self.embeddings.get_or_init(|| {
            let mut found = Vec::new();
            index.walk(&self.plain.graph, |fragment, edges| found.push((fragment, edges)));
            found.retain(|&(_, edges)| edges != 0);
            found.sort_unstable_by_key(|&(id, _)| (index.tree()[id].support, id));
            found
        });
        let kept = embeddings.chunk_by(|a, b| a.0 == b.0).map(|same| {
            (same[0].0, same.iter().fold(0, |subqueries, it| subqueries | masks.of_edges(it.1)))
        });
        kept.filter(|&(_, subqueries)| subqueries != 0).collect()
    }

    /// Which subqueries keep each node and edge of the plain graph.
    fn masks(&self, batch: &SubqueryBatch) -> SubqueryMasks {
        let mut by_node = vec![0; batch.whole.nodes.len()];
        for ((from, to), subqueries) in batch.whole.ends().zip(&batch.of_edge) {
            by_node[usize::from(from)] |= subqueries;
            by_node[usize::from(to)] |= subqueries;
        }
        let of_node = self.plain.node_of.iter().map(|&node| by_node[usize::from(node)]);
        let of_edge = self.plain.edge_of.iter().map(|&edge| batch.of_edge[edge]);
        SubqueryMasks::new(batch.all(), of_node.collect(), of_edge)
    }
}

impl SubqueryFilter for SubqueryScreen {
    fn candidates(
        &self,
        batch: &SubqueryBatch,
        open: RoaringBitmap,
    ) -> Result<(RoaringBitmap, SubqueryCandidates), Corrupt> {
        let (index, mut masks) = (self.collection.index(), self.masks(batch));
        let (answered, certain) = self.look_up(batch, &masks)?;
        masks.all &= !answered;
        let mut candidates =
            index.subquery_candidates(&self.fingerprint, &masks, &(&open - &certain))?;

        let counts = candidates.counts();
        masks.all = such_that(masks.all, |subquery| counts[subquery] > FEW);
        if masks.all != 0 {
            self.filter_by_fragments(&masks, &mut candidates)?;
            if !self.plain.is_whole {
                self.filter_by_atoms(batch, &mut candidates)?;
            }
        }
        Ok((certain & open, candidates))
    }
}

fn such_that(subqueries: SubquerySet, holds: impl Fn(usize) -> bool) -> SubquerySet {
    bits(subqueries).filter(|&subquery| holds(subquery)).map(|subquery| 1 << subquery).sum()
}
