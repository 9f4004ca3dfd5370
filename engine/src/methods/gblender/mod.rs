//! GBLENDER as published (Jin, Bhowmick, Xiao, Cheng and Choi, SIGMOD 2010, sections 3 and 4).
//!
//! | Algorithm | Module |
//! |---|---|
//! | 1 and 2, which build A²F and A²I | `build` |
//! | 3, GBLENDER | `fragment` for a new edge, and this one for a whole action |
//! | 4, FrequentFragment | `frequent` |
//! | 5, InfrequentFragment | `infrequent` |
//! | 6, PrefetchCandGraphs | `methods::prefetched` |
//!
//! The paper's query is connected and only grows. Where ours has changed in another way it is drawn
//! afresh, edge by edge, and one in several components is drawn a component at a time.

mod build;
mod fragment;
mod frequent;
mod infrequent;
mod nodes;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::time::Duration;

use roaring::RoaringBitmap;

use self::build::Stored;
use self::fragment::{Drawer, QueryFragment};
use self::frequent::FrequentIndex;
use self::infrequent::InfrequentIndex;
use self::nodes::Nodes;
use super::own_index::{IndexFile, TableRange};
use super::{Candidates, Method, Prefetched, Reads, SearchError, Status, Strategy};
use crate::graph::{Code, Graphs, components};
use crate::index::{Index, IndexError};
use crate::matching::{Pattern, PlainPart};
use crate::store::Collection;
use crate::support::{Blob, Corrupt, Progress};

const FORMAT: (Method, u32) = (Method::Gblender, 1);

/// Where the MF-index and A²I take more than this, their sets are left to the system to page in.
const MOST_BYTES_IN_MEMORY: usize = 160 << 20;

pub(super) struct Gblender {
    collection: Collection,
    file: IndexFile,
    a2f: FrequentIndex,
    a2i: InfrequentIndex,
    /// A²F has every frequent fragment of up to this many edges.
    largest: usize,
    last: Option<LastStep>,
    /// The paper's `R_g`.
    prefetched: Prefetched,
}

struct LastStep {
    pattern: Pattern,
    /// The query, if its edges were connected.
    fragment: Option<QueryFragment>,
    /// The paper's `q.fr`.
    is_frequent: bool,
    /// The paper's `R_c`.
    candidates: RoaringBitmap,
}

impl Gblender {
    pub fn open(collection: &Collection, progress: &Progress) -> Result<Self, IndexError> {
        let index = collection.index();
        let in_memory = |stored: &Stored| 0..stored.discriminative.bytes().end;
        let check = |blob: &Blob, stored: &Stored| blob.bytes(in_memory(stored)).map(drop);
        let (file, stored) = IndexFile::open_lazily(collection, FORMAT, check, |out| {
            build::build(index, progress, out)
        })?;
        let fits = in_memory(&stored).len() <= MOST_BYTES_IN_MEMORY;
        let load = |table: TableRange| match fits {
            true => Nodes::read(file.blob(), table.bytes()),
            false => Nodes::in_place(file.blob(), table.bytes()),
        };
        Ok(Self {
            a2f: FrequentIndex {
                mf_index: Arc::new(load(stored.mf_index)?),
                cluster_roots: load(stored.cluster_roots)?,
                clusters: stored.clusters,
                file: file.blob().clone(),
                beta: index.parameters().beta,
                clusters_read: 0,
            },
            a2i: InfrequentIndex::new(load(stored.discriminative)?, index),
            collection: collection.clone(),
            largest: stored.largest,
            last: None,
            prefetched: Prefetched::default(),
            file,
        })
    }

    /// Lines 2 to 8 of Algorithm 3, for each edge that the query has gained since `last`.
    fn draw(
        &mut self,
        pattern: &Pattern,
        last: Option<LastStep>,
    ) -> Result<(Candidates, LastStep), Corrupt> {
        let index = self.collection.index();
        let part = pattern.plain_part(index.parameters().ignore_edge_labels);
        let (connected, lone): (Vec<_>, Vec<_>) =
            components(part.graph.nodes.len(), part.graph.ends())
                .into_iter()
                .partition(|nodes| nodes.len() > 1);
        let mut candidates = Candidates::everything(&self.collection);
        let mut earlier = last.and_then(|last| {
            candidates.keep("earlier step", &last.candidates);
            last.fragment.filter(|_| connected.len() == 1)
        });
        let mut drawer =
            Drawer::new(&mut self.a2f, &self.a2i, index, self.largest, &part, &mut candidates);
        let fragments = connected.iter().map(|nodes| drawer.draw(earlier.take(), nodes));
        let mut fragments = fragments.collect::<Result<Vec<_>, _>>()?;
        let lone =
            lone.iter().map(|nodes| narrow_by_label(index, &part, nodes[0], &mut candidates));
        let mut states = lone.collect::<Result<Vec<_>, _>>()?;
        states.extend(fragments.iter().map(|it| (it.status, it.is_indexed())));

        let step = LastStep {
            pattern: pattern.clone(),
            is_frequent: fragments.iter().all(|it| it.status == Status::Frequent),
            fragment: fragments.pop().filter(|_| fragments.is_empty()),
            candidates: candidates.unverified.clone(),
        };
        if let [(status, is_indexed)] = states[..] {
            candidates.status = status;
            // Lines 13 and 14: the records of an indexed fragment need no verification.
            if is_indexed && part.is_whole {
                candidates.certain = std::mem::take(&mut candidates.unverified);
            }
        }
        Ok((candidates, step))
    }

    fn try_draw(
        &mut self,
        pattern: &Pattern,
        last: Option<LastStep>,
    ) -> Result<(Candidates, LastStep), Corrupt> {
        // A cluster is first checked when it is read.
        self.draw(pattern, last).inspect_err(|_| self.file.discard_if_corrupt(&self.collection))
    }
}

/// A node with no edge is no fragment, and has no place in the paper. Returns its status, and
/// whether the records that are left all have it.
fn narrow_by_label(
    index: &Index,
    part: &PlainPart,
    node: u16,
    candidates: &mut Candidates,
) -> Result<(Status, bool), Corrupt> {
    let code = Code { first: part.graph.nodes[usize::from(node)].label, edges: Vec::new() };
    let Some(label) = index.tree().find(&code) else { return Ok((Status::Infrequent, false)) };
    candidates.keep("labels", &index.records(label)?);
    let is_frequent = index.is_frequent(index.tree()[label].support);
    Ok((if is_frequent { Status::Frequent } else { Status::Infrequent }, true))
}

impl Strategy for Gblender {
    fn index_bytes(&self) -> u64 {
        self.file.cost.bytes
    }

    fn build_time(&self) -> Option<Duration> {
        self.file.cost.with_mining(&self.collection)
    }

    fn filter(&mut self, pattern: &Pattern) -> Result<Candidates, SearchError> {
        let last = self.last.take().filter(|last| pattern.grew_from(&last.pattern));
        if last.is_none() {
            self.prefetched.expect_new_candidates();
        }
        let (candidates, step) = self.try_draw(pattern, last)?;
        self.last = Some(step);
        Ok(candidates)
    }

    fn filter_alternative(&mut self, pattern: &Pattern) -> Result<Candidates, SearchError> {
        Ok(self.try_draw(pattern, None)?.0)
    }

    /// Lines 7 and 9 of Algorithm 3.
    fn prefetch(
        &mut self,
        graphs: &Graphs,
        candidates: &Candidates,
        progress: &Progress,
    ) -> Result<(), SearchError> {
        if self.last.as_ref().is_none_or(|last| last.is_frequent) {
            self.prefetched.clear();
            return Ok(());
        }
        Ok(self.prefetched.update(
            graphs,
            &(&candidates.certain | candidates.to_verify()),
            progress,
        )?)
    }

    fn prefetched(&self) -> Option<&Prefetched> {
        Some(&self.prefetched)
    }

    fn reads(&self) -> Reads {
        Reads { graphs: self.prefetched.fetched, clusters: self.a2f.clusters_read }
    }

    fn forget(&mut self) {
        self.last = None;
        self.prefetched.clear();
    }
}
