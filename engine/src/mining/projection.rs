//! Finds the fragments of a tree in many records at once, through gSpan's projected databases.
//!
//! Each fragment gets the list of its embeddings in a batch of records, and the lists of its
//! children are made from that. The loops are thus long and have next to no branches, and the
//! records that hold a fragment come out as one word of its posting list.
//!
//! The tree is taken from its greatest codes to its least. The other subgraphs of a fragment have
//! greater codes than its parent in the tree, so their records are known by then, and rule out most
//! of those in which it would be sought in vain.

use rustc_hash::FxHashMap;

use super::FragmentId;
use super::trie::{Child, Next, Trie};
use crate::graph::{Arc, CodeEdge, Label, PackedGraph};
use crate::support::{extend_where, push_range, sixteen_equal, with_wide_vectors};

/// The most records in a batch. A set of them is a bit for each.
pub const BATCH: usize = 64;
/// The most embeddings that are visited in one batch, or else in one record. A drug has a few
/// thousand.
const MOST_STEPS: u64 = 2_000_000;
/// The embeddings whose arcs are listed at a time.
const CHUNK: usize = 128;
const NO_NODE: u16 = u16::MAX;

/// What was found in a batch.
#[derive(Debug, Default)]
pub struct Projection {
    /// Each fragment with some records that hold it. A batch that was split lists it again.
    pub fragments: Vec<(FragmentId, u64)>,
    /// The same for each way to add an edge to an open fragment, which is given by its place.
    pub extensions: Vec<(u32, CodeEdge, u64)>,
    /// The records with too many embeddings. Nothing else is said of them.
    pub over_budget: u64,
    pub steps: u64,
}

/// One thread's means to project a trie on one batch after another.
pub struct Projector<'a> {
    trie: &'a Trie,
    ignore_edge_labels: bool,
    batch: Batch,
    found: Projection,
    /// An embedding is one vector, or for large fragments eight.
    small: Lists<1>,
    large: Lists<8>,
}

impl<'a> Projector<'a> {
    pub fn new(trie: &'a Trie, ignore_edge_labels: bool) -> Self {
        let (batch, found, small, large) = Default::default();
        Self { trie, ignore_edge_labels, batch, found, small, large }
    }

    /// `graphs` are at most [`BATCH`].
    pub fn project(&mut self, graphs: &[PackedGraph]) -> &Projection {
        self.found.fragments.clear();
        self.found.extensions.clear();
        (self.found.over_budget, self.found.steps) = (0, 0);
        self.project_part(graphs, 0);
        &self.found
    }

    /// Takes some graphs of the batch, from its `first`, or in halves if they are too much.
    fn project_part(&mut self, graphs: &[PackedGraph], first: usize) {
        let kept = (self.found.fragments.len(), self.found.extensions.len());
        if self.batch.load(graphs, first, self.ignore_edge_labels) {
            let (trie, batch, found) = (self.trie, &self.batch, &mut self.found);
            let steps_left = match trie.depth < 15 {
                true => Descent::run(trie, batch, found, &mut self.small),
                false => Descent::run(trie, batch, found, &mut self.large),
            };
            if steps_left.is_some() || graphs.len() == 1 {
                self.found.steps += MOST_STEPS - steps_left.unwrap_or(0);
            }
            if steps_left.is_some() {
                return;
            }
        }
        self.found.fragments.truncate(kept.0);
        self.found.extensions.truncate(kept.1);
        if let (former @ [_, ..], latter) = graphs.split_at(graphs.len() / 2) {
            self.project_part(former, first);
            self.project_part(latter, first + former.len());
        } else {
            self.found.over_budget |= 1 << first;
        }
    }
}

/// The records of a batch as one graph, with their nodes numbered straight through.
#[derive(Default)]
struct Batch {
    nodes: Vec<BatchNode>,
    labels: Vec<Label>,
    arcs: Vec<BatchArc>,
    /// The different values of [`Arc::key`].
    keys: Vec<u32>,
    place_of_key: FxHashMap<u32, u16>,
}

#[derive(Clone, Copy)]
#[repr(align(8))]
struct BatchArc {
    to: u16,
    /// The place of its labels in [`Batch::keys`].
    key: u16,
    record: u8,
}

#[derive(Clone, Copy)]
struct BatchNode {
    first_arc: u32,
    degree: u16,
    record: u8,
}

impl Batch {
    /// False if there are more nodes or arcs than can be numbered. One record never has.
    fn load(&mut self, graphs: &[PackedGraph], first: usize, ignore_edge_labels: bool) -> bool {
        let views = graphs.iter().map(PackedGraph::view);
        let sizes = views.clone().map(|graph| graph.node_count().max(2 * graph.edge_count()));
        if sizes.sum::<usize>() >= NO_NODE.into() {
            return false;
        }
        let Self { nodes, labels, arcs, keys, place_of_key } = self;
        nodes.clear();
        labels.clear();
        arcs.clear();
        keys.clear();
        place_of_key.clear();
        for (record, graph) in (first as u8..).zip(views) {
            let (base, first_arc) = (nodes.len(), arcs.len());
            labels.extend(graph.node_ids().map(|node| graph.label(node)));
            nodes.extend(graph.node_ids().map(|node| graph.link_range(node)).map(|links| {
                BatchNode {
                    first_arc: (first_arc + links.start) as u32,
                    degree: links.len() as u16,
                    record,
                }
            }));
            arcs.extend((0..2 * graph.edge_count()).map(|at| graph.link_at(at)).map(|link| {
                let to = base + usize::from(link.to);
                let key = Arc::key(if ignore_edge_labels { 0 } else { link.label }, labels[to]);
                let new = || {
                    keys.push(key);
                    keys.len() as u16 - 1
                };
                BatchArc {
                    to: to as u16,
                    key: *place_of_key.entry(key).or_insert_with(new),
                    record,
                }
            }));
        }
        true
    }
}

/// The node of the batch for each node of a code, and then [`NO_NODE`].
#[derive(Clone, Copy)]
#[repr(align(32))]
struct Embedding<const N: usize>([[u16; 16]; N]);

impl<const N: usize> Embedding<N> {
    #[inline(always)]
    fn get(&self, node: u8) -> usize {
        self.0.as_flattened()[usize::from(node) % (16 * N)].into()
    }

    #[inline(always)]
    fn set(&mut self, node: u8, on: u16) {
        self.0.as_flattened_mut()[usize::from(node) % (16 * N)] = on;
    }

    /// The node of the code that lies on a node of the batch, or `new` if none does.
    #[inline(always)]
    fn position(&self, on: u16, new: u8) -> u32 {
        let equal = self.0.iter().rfold(0, |all, it| all << 16 | u128::from(sixteen_equal(it, on)));
        if N == 1 {
            (equal as u32 | 1 << new).trailing_zeros()
        } else {
            (equal | 1 << new).trailing_zeros()
        }
    }
}

/// One embedding with one more edge.
#[derive(Clone, Copy)]
#[repr(align(16))]
struct Extension {
    embedding: u32,
    /// The node of the code that the edge leads to and the place of its labels, as one number.
    shape: u32,
    to: u16,
    record: u8,
}

/// Memory that is used again from fragment to fragment.
#[derive(Default)]
struct Lists<const N: usize> {
    /// The embeddings of the children of each fragment on the way down, and then spare lists.
    embeddings: Vec<Vec<Embedding<N>>>,
    in_use: usize,
    /// Embeddings, each with an arc that may extend it.
    arcs: Vec<[u32; 2]>,
    extensions: Vec<Extension>,
    kept: Vec<Extension>,
    /// For each shape the records that have it, all 0 between uses, and the list of its child with
    /// the records that are wanted there.
    records: Vec<u64>,
    list_of: Vec<(u32, u64)>,
    shapes: Vec<u32>,
    /// For each fragment the records that hold it, or all until it has been sought.
    holders: Vec<u64>,
}

impl<const N: usize> Lists<N> {
    /// The place of an empty list, which stays in use until `in_use` is lowered again.
    fn take_list(&mut self) -> usize {
        self.embeddings.resize_with(self.embeddings.len().max(self.in_use + 1), Vec::new);
        self.embeddings[self.in_use].clear();
        self.in_use += 1;
        self.in_use - 1
    }
}

/// One pass down the trie. Its methods give `None` once the steps have run out.
struct Descent<'a, const N: usize> {
    trie: &'a Trie,
    batch: &'a Batch,
    found: &'a mut Projection,
    lists: &'a mut Lists<N>,
    /// The children that wait for their turn: each with its last edge, and its shape or later its list.
    waiting: Vec<(CodeEdge, &'a Child, usize)>,
    steps_left: u64,
}

impl<'a, const N: usize> Descent<'a, N> {
    /// Returns the steps that are left.
    fn run(
        trie: &'a Trie,
        batch: &'a Batch,
        found: &'a mut Projection,
        lists: &'a mut Lists<N>,
    ) -> Option<u64> {
        let shapes = (trie.depth + 2) * batch.keys.len();
        lists.records.resize(shapes, 0);
        lists.list_of.resize(shapes, (0, 0));
        lists.holders.clear();
        lists.holders.resize(trie.fragments, u64::MAX);
        lists.in_use = 0;
        let mut roots = FxHashMap::default();
        for (node, &label) in batch.labels.iter().enumerate() {
            let (list, records) = roots.entry(label).or_insert_with(|| (lists.take_list(), 0));
            lists.embeddings[*list].push_mut(Embedding([[NO_NODE; _]; _])).set(0, node as u16);
            *records |= 1 << batch.nodes[node].record;
        }
        let (waiting, steps_left) = (Vec::new(), MOST_STEPS);
        let mut descent = Self { trie, batch, found, lists, waiting, steps_left };
        let mut roots = Vec::from_iter(roots);
        roots.sort_unstable();
        for (label, (list, records)) in roots {
            let Some(root) = trie.root(label) else { continue };
            descent.found.fragments.push((root.fragment, records));
            descent.descend(&root.next, 1, list, label)?;
        }
        Some(descent.steps_left)
    }

    /// Goes on from a fragment of `nodes` nodes, whose code starts at the label `first`.
    fn descend(&mut self, next: &'a Next, nodes: u8, list: usize, first: Label) -> Option<()> {
        let branches = match next {
            Next::Branches(branches) => self.trie.branches(branches),
            &Next::Open(open) => return self.grow(open, nodes, list, first),
        };
        for branch in branches {
            let possible = self.trie.possible(branch, &self.lists.holders);
            self.extend((list, possible), nodes, (branch.from, branch.degree), branch.ends)?;
            for child in self.trie.children(branch) {
                self.lists.holders[child.fragment.place()] = 0;
            }
            let (in_use, waiting) = (self.lists.in_use, self.waiting.len());
            for at in 0..self.lists.shapes.len() {
                let (shape, to, key, records) = self.take_shape(at);
                self.lists.list_of[shape] = (0, 0);
                let Some(child) = self.trie.child(&branch.children, to, key) else { continue };
                self.found.fragments.push((child.fragment, records));
                self.lists.holders[child.fragment.place()] = records;
                if !child.next.is_leaf() {
                    self.waiting.push((CodeEdge { from: branch.from, to, key }, child, shape));
                }
            }
            // What follows one child may need another, so all of them were noted first.
            for (_, child, place) in &mut self.waiting[waiting..] {
                let holders = &self.lists.holders;
                let wanted =
                    holders[child.fragment.place()] & self.trie.may_go_on(&child.next, holders);
                let shape = std::mem::replace(place, self.lists.take_list());
                self.lists.list_of[shape] = (*place as u32, wanted);
            }
            if self.waiting.len() > waiting {
                with_wide_vectors(
                    #[inline(always)]
                    || self.distribute(list, nodes),
                );
                self.waiting[waiting..].sort_unstable_by_key(|(edge, ..)| edge.rank());
            }
            while self.waiting.len() > waiting {
                let (edge, child, list) = self.waiting.pop()?;
                self.descend(&child.next, nodes.max(edge.to + 1), list, first)?;
            }
            self.lists.in_use = in_use;
        }
        Some(())
    }

    /// Reports the rightmost extensions of an open fragment.
    fn grow(&mut self, open: u32, nodes: u8, list: usize, first: Label) -> Option<()> {
        let sites = &self.trie.extension_sites[open as usize];
        for &(from, degree) in &sites.rightmost_path {
            let back = if from == nodes - 1 { sites.joinable } else { 0 };
            self.extend((list, u64::MAX), nodes, (from, degree), 1 << nodes | back)?;
            for at in 0..self.lists.shapes.len() {
                let (_, to, key, records) = self.take_shape(at);
                // A minimum code starts at its highest label.
                if key as Label <= first {
                    self.found.extensions.push((open, CodeEdge { from, to, key }, records));
                }
            }
        }
        Some(())
    }

    /// Lists the ways to add an edge to the embeddings in some records, from one node of the
    /// fragment, which has `degree` edges, to one of `ends`. Lists their shapes, and the records of each.
    fn extend(
        &mut self,
        (list, wanted): (usize, u64),
        nodes: u8,
        (from, degree): (u8, u8),
        ends: u128,
    ) -> Option<()> {
        let Lists { embeddings, arcs, extensions, records, shapes, .. } = &mut *self.lists;
        let (embeddings, batch, most) = (
            if wanted == 0 { &[] } else { &embeddings[list][..] },
            self.batch,
            self.steps_left as usize,
        );
        let (batch_nodes, batch_arcs, keys) =
            (&batch.nodes[..], &batch.arcs[..], batch.keys.len() as u32);
        let extension = move |&[embedding, arc]: &[u32; 2]| {
            let BatchArc { to, key, record } = batch_arcs[arc as usize];
            let end = embeddings[embedding as usize].position(to, nodes);
            let is_wanted = if N == 1 { ends as u32 >> end } else { (ends >> end) as u32 } & 1 == 1;
            (Extension { embedding, shape: end * keys + u32::from(key), to, record }, is_wanted)
        };
        extensions.clear();
        let found = &mut *extensions;
        with_wide_vectors(
            #[inline(always)]
            move || {
                for (first, chunk) in (0..).step_by(CHUNK).zip(embeddings.chunks(CHUNK)) {
                    arcs.clear();
                    for (place, embedding) in (first..).zip(chunk) {
                        let node = batch_nodes[embedding.get(from)];
                        let has_more =
                            (node.degree > degree.into()) & (wanted >> (node.record % 64) & 1 == 1);
                        push_range(
                            arcs,
                            place,
                            node.first_arc,
                            u32::from(node.degree) * u32::from(has_more),
                        );
                    }
                    extend_where(found, arcs, extension);
                    (found.len() <= most).then_some(())?;
                }
                Some(())
            },
        )?;
        self.steps_left -= extensions.len() as u64;
        shapes.clear();
        let records = &mut records[..];
        for way in &*extensions {
            let records = &mut records[way.shape as usize];
            if *records == 0 {
                shapes.push(way.shape);
            }
            *records |= 1 << way.record;
        }
        Some(())
    }

    /// One of the shapes that [`Self::extend`] listed: its number, the node that its edge leads to,
    /// its labels and its records.
    fn take_shape(&mut self, at: usize) -> (usize, u8, u32, u64) {
        let (shape, keys) = (self.lists.shapes[at] as usize, &self.batch.keys);
        let records = std::mem::take(&mut self.lists.records[shape]);
        (shape, (shape / keys.len()) as u8, keys[shape % keys.len()], records)
    }

    /// Appends each extension to the list of its child, if it is wanted there.
    #[inline(always)]
    fn distribute(&mut self, list: usize, nodes: u8) {
        let Lists { embeddings, extensions, kept, list_of, .. } = &mut *self.lists;
        let (first_forward, list_of) =
            (u32::from(nodes) * self.batch.keys.len() as u32, &list_of[..]);
        kept.clear();
        extend_where(kept, extensions, |&way| {
            (way, list_of[way.shape as usize].1 >> (way.record % 64) & 1 == 1)
        });
        // The lists of the children come after that of their parent.
        let (parents, children) = embeddings.split_at_mut(list + 1);
        let (parents, first_child) = (&parents[list][..], list + 1);
        for way in &*kept {
            let list = &mut children[list_of[way.shape as usize].0 as usize - first_child];
            let new = if way.shape >= first_forward { way.to } else { NO_NODE };
            list.push_mut(parents[way.embedding as usize]).set(nodes, new);
        }
    }
}
