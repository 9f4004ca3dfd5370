//! Grows gSpan's search tree one size at a time.
//!
//! Breadth first, because a fragment is checked against all its largest subgraphs, and because
//! mining that runs out of budget can then stop with every size up to some size complete.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;
use roaring::RoaringBitmap;
use rustc_hash::FxHashMap;

use super::candidates::{Pruner, Supports};
use super::{BATCH, FragmentId, FragmentKind, FragmentTree, Projector, TreeNode, Trie};
use crate::graph::{CodeEdge, Graphs, Label, RecordId};
use crate::support::{Cancelled, Progress, bits};

/// Up to this many records all are mined. From a larger collection a sample is.
const MOST_RECORDS: u64 = 100_000;
/// It is so large that a fragment at the threshold is in this many of its records, within limits.
const SAMPLED_SUPPORT: f64 = 400.0;
const SAMPLE: [u64; 2] = [4_000, 25_000];

/// What to mine.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Thresholds {
    /// The share of the records that a frequent fragment occurs in, at least.
    pub alpha: f64,
    pub max_edges: usize,
    pub ignore_edge_labels: bool,
}

/// What mining found.
#[derive(Debug, Clone, Default)]
pub struct Mined {
    /// Supports count the mined records.
    pub tree: FragmentTree,
    /// For each fragment its largest subgraphs: the edges of the lattice.
    pub parents: Vec<Vec<FragmentId>>,
    /// Every fragment of up to this many edges is there. Below `max_edges`, the budget ran out.
    pub complete_to: usize,
    /// Whether only a sample was mined, so that fragments may be missing all the same.
    pub is_sampled: bool,
    /// Records with too many embeddings to walk. Fragments that only they hold may be missing.
    pub over_budget: RoaringBitmap,
}

/// How much one size may cost. A size that costs more is left out, with all larger ones.
struct Budget {
    steps: u64,
    extensions: usize,
    frequent: usize,
    fragments: usize,
    over_budget: u64,
}

impl Budget {
    fn new(records: usize) -> Self {
        // In a handful of records everything is frequent, and an index is of no use.
        let frequent = (20 * records).clamp(1_000, 40_000);
        Self {
            steps: 10_000_000 + 20_000 * records as u64,
            extensions: 40 * frequent,
            frequent,
            fragments: 3 * frequent,
            over_budget: 1 + records as u64 / 100,
        }
    }
}

/// Mines the `live` records.
pub fn mine(
    graphs: &Graphs,
    live: &RoaringBitmap,
    thresholds: &Thresholds,
    progress: &Progress,
) -> Result<Mined, Cancelled> {
    let is_sampled = live.len() > MOST_RECORDS;
    let sample = ((SAMPLED_SUPPORT / thresholds.alpha) as u64).clamp(SAMPLE[0], SAMPLE[1]);
    let records = if is_sampled { even_sample(live, sample) } else { live.iter().collect() };
    // Without the allowance, 0.1 × 340 would round up to 35.
    let least_support = (thresholds.alpha * records.len() as f64 - 1e-9).ceil() as u32;
    let budget = Budget::new(records.len());
    progress.begin("Mining fragments", (records.len() * thresholds.max_edges) as u64);
    let mut miner = Miner { graphs, records, thresholds, progress, budget, least_support };
    let mut mined = Mined { tree: miner.labels(), is_sampled, ..Mined::default() };
    mined.parents.resize(mined.tree.nodes.len(), Vec::new());
    let mut open: Vec<_> = mined.tree.ids().collect();
    while mined.complete_to < thresholds.max_edges {
        let first_new = mined.tree.nodes.len();
        if !open.is_empty() && !miner.add_size(&mut mined, &open)? {
            break;
        }
        mined.complete_to += 1;
        open = mined
            .tree
            .of_kind(FragmentKind::Frequent)
            .filter(|id| id.place() >= first_new)
            .collect();
    }
    Ok(mined)
}

/// At most `count` records, evenly spread.
pub fn even_sample(records: &RoaringBitmap, count: u64) -> Vec<u32> {
    let count = count.min(records.len());
    let (all, mut rest, mut passed) = (records.len(), records.iter(), 0);
    let next = |n: u64| {
        let place = n * all / count;
        rest.nth((place - std::mem::replace(&mut passed, place + 1)) as usize)
    };
    (0..count).filter_map(next).collect()
}

struct Miner<'a> {
    graphs: &'a Graphs,
    records: Vec<u32>,
    thresholds: &'a Thresholds,
    progress: &'a Progress,
    budget: Budget,
    least_support: u32,
}

/// The support of each accepted extension of each open fragment, and the records given up on.
type Counted = (FxHashMap<(u32, CodeEdge), u32>, RoaringBitmap);

impl Miner<'_> {
    fn labels(&self) -> FragmentTree {
        let mut supports = BTreeMap::<Label, (u32, Option<u32>)>::new();
        for &record in &self.records {
            let graph = self.graphs.get(RecordId(record));
            let graph = graph.view();
            for node in graph.node_ids() {
                let (support, last) = supports.entry(graph.label(node)).or_default();
                *support += u32::from(last.replace(record) != Some(record));
            }
        }
        let roots =
            supports.into_iter().map(|(label, (support, _))| TreeNode::root(label, support));
        FragmentTree { nodes: roots.collect() }
    }

    /// Adds the children of the `open` fragments, unless that is over budget.
    fn add_size(&mut self, mined: &mut Mined, open: &[FragmentId]) -> Result<bool, Cancelled> {
        let pruner = Pruner::new(&mined.tree, open);
        let trie = Trie::growing(&mined.tree, open).with_parents(|id| &mined.parents[id.place()]);
        let counted = self.count(&trie, &pruner);
        self.progress.check()?;
        let Some((supports, over_budget)) = counted else { return Ok(false) };
        let mut decisions: Vec<_> = pruner.into_decisions().collect();
        let children = supports.into_iter().map(|((place, edge), support)| {
            let (parent, is_frequent) = (open[place as usize], support >= self.least_support);
            let node = TreeNode::child(parent, mined.complete_to + 1, edge, support, is_frequent);
            (node, decisions[place as usize].remove(&edge).flatten().unwrap_or_default())
        });
        let mut children: Vec<_> = children.collect();
        let all = || mined.tree.nodes.iter().chain(children.iter().map(|(node, _)| node));
        if all().filter(|node| node.kind() == FragmentKind::Frequent).count() > self.budget.frequent
            || all().count() > self.budget.fragments
            || over_budget.len() + mined.over_budget.len() > self.budget.over_budget
        {
            return Ok(false);
        }
        children.sort_unstable_by_key(|(node, _)| node.order());
        for (node, parents) in children {
            mined.tree.nodes.push(node);
            mined.parents.push(parents);
        }
        self.records.retain(|&record| !over_budget.contains(record));
        mined.over_budget |= over_budget;
        Ok(true)
    }

    /// Walks every record. `None` if that is over budget or cancelled.
    fn count(&self, trie: &Trie, pruner: &Pruner) -> Option<Counted> {
        let (next, steps) = (AtomicUsize::new(0), AtomicU64::new(0));
        // One counter to a thread, because each fills its own table with the same extensions.
        let counters = (0..rayon::current_num_threads()).into_par_iter().map(|_| {
            let (mut supports, mut over_budget) = (Supports::default(), RoaringBitmap::new());
            let mut projector = Projector::new(trie, self.thresholds.ignore_edge_labels);
            while let Some(records) = self.records.chunks(BATCH).nth(next.fetch_add(1, Relaxed)) {
                let graphs =
                    Vec::from_iter(records.iter().map(|&it| self.graphs.get(RecordId(it))));
                let projection = projector.project(&graphs);
                for &(open, edge, holders) in &projection.extensions {
                    let start = || pruner.accepts(open as usize, edge).then_some(0);
                    if let Some(support) = supports.entry((open, edge)).or_insert_with(start) {
                        *support += holders.count_ones();
                    }
                }
                over_budget.extend(bits(projection.over_budget).map(|place| records[place]));
                if steps.fetch_add(projection.steps, Relaxed) + projection.steps > self.budget.steps
                    || supports.len() > self.budget.extensions
                {
                    return None;
                }
                self.progress.advance(records.len() as u64).ok()?;
            }
            Some((supports, over_budget))
        });
        let mut counted = Counted::default();
        for (supports, over_budget) in counters.collect::<Option<Vec<_>>>()? {
            for (extension, support) in supports.into_iter().filter_map(|(at, it)| Some((at, it?)))
            {
                *counted.0.entry(extension).or_default() += support;
            }
            counted.1 |= over_budget;
        }
        Some(counted)
    }
}
