//! A graph as it is stored: about two and a half bytes for each atom of a molecule.
//!
//! Most nodes are joined to one that comes shortly before them, as in SMILES, so one byte holds
//! that edge. The nodes keep their order.
//!
//! | Part | Bytes |
//! |---|---|
//! | Flags, the number of nodes, the number of further edges | 3 |
//! | The kind of each node in the segment's dictionary (see `kinds`) | 1 each |
//! | The edge back from each node: how far (5 bits, 0 for none), label (2), on a cycle (1) | 1 each |
//! | The further edges, such as those that close rings: both nodes, then label and cycle | 3 each |
//! | The whole number of each kind that is rare | 2 each |
//! | Stereo marks: a node, the sort of mark and its hand, then a group or three more nodes | 2 to 5 each |
//!
//! A graph that does not fit is one byte of flags and its flat form. No bytes are no graph.

use smallvec::SmallVec;

use super::kinds::{KindId, KindNumbers, Kinds, RARE};
use super::word::{self, Field};
use super::{Edge, FlatGraph, Label, Node, NodeId, PackedGraph, Stereo, StereoGroup};

const FLAT: u8 = 1;
const RARE_KINDS: u8 = 8;
/// Some edge has a label above those of [`SHORT_LABELS`].
const HIGH_EDGE_LABELS: u8 = 16;

/// What a test may ask of a node. Each is also the flag of a record with a node whose word does not
/// hold that much.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Detail {
    Label = 2,
    /// All but the isotope and the rings.
    Common = 4,
    All = 32,
}

/// How many edge labels fit the byte of a node. They are the usual bonds.
pub const SHORT_LABELS: usize = 4;
const FARTHEST: NodeId = 31;

const CENTRE: u8 = 0;
const AND_CENTRE: u8 = 1;
const OR_CENTRE: u8 = 2;
const DOUBLE_BOND: u8 = 3;

/// Appends a graph in its stored form.
pub(super) fn encode(packed: &PackedGraph, numbers: &mut KindNumbers, out: &mut Vec<u8>) {
    let start = out.len();
    if encode_compact(&packed.view(), numbers, out).is_none() {
        out.truncate(start);
        out.push(FLAT);
        out.extend(bytemuck::cast_slice(packed.words()));
    }
}

fn encode_compact(graph: &FlatGraph, numbers: &mut KindNumbers, out: &mut Vec<u8>) -> Option<()> {
    let nodes = u8::try_from(graph.node_count()).ok().filter(|_| !graph.has_wide_links())?;
    let (start, mut flags) = (out.len(), if graph.is_wide() { Detail::All as u8 } else { 0 });
    let mut rare = SmallVec::<[KindId; 16]>::new();
    out.extend([0, nodes, 0]);
    for node in graph.node_ids() {
        let kind = numbers.number(graph, node)?;
        rare.extend((kind >= RARE.into()).then_some(kind));
        out.push(kind.min(RARE.into()) as u8);
        if graph.is_wide() {
            let own = graph.node(node);
            let (isotope, ring_count, smallest_ring) =
                (own.isotope, own.ring_count, own.smallest_ring);
            let held =
                Node { isotope, ring_count, smallest_ring, ..word::decode(word::encode(&own)) };
            flags |= if held.label == own.label { 0 } else { Detail::Label as u8 };
            flags |= if held == own { 0 } else { Detail::Common as u8 };
        }
    }
    flags |= if rare.is_empty() { 0 } else { RARE_KINDS };
    let mut further = SmallVec::<[[u8; 3]; 16]>::new();
    for node in graph.node_ids() {
        let mut back = 0;
        for link in graph.links(node).filter(|link| link.to < node) {
            let low = (link.label as u8) << 1 | u8::from(link.on_cycle);
            let is_short = usize::from(link.label) < SHORT_LABELS;
            flags |= if is_short { 0 } else { HIGH_EDGE_LABELS };
            if back == 0 && is_short && node - link.to <= FARTHEST {
                back = ((node - link.to) as u8) << 3 | low;
            } else {
                further.push([link.to as u8, node as u8, low]);
            }
        }
        out.push(back);
    }
    (out[start], out[start + 2]) = (flags, further.len().try_into().ok()?);
    out.extend(further.as_flattened());
    out.extend(rare.iter().flat_map(|kind| kind.to_le_bytes()));
    graph.stereo().for_each(|mark| encode_mark(mark, out));
    Some(())
}

fn encode_mark(mark: Stereo, out: &mut Vec<u8>) {
    match mark {
        Stereo::Centre { node, clockwise, group } => {
            let (sort, number) = match group {
                None => (CENTRE, None),
                Some(StereoGroup::And(number)) => (AND_CENTRE, Some(number)),
                Some(StereoGroup::Or(number)) => (OR_CENTRE, Some(number)),
            };
            out.extend([node as u8, sort << 1 | u8::from(clockwise)]);
            out.extend(number.into_iter().flat_map(u16::to_le_bytes));
        }
        Stereo::DoubleBond { ends: [a, b], neighbours: [c, d], cis } => {
            out.extend([a as u8, DOUBLE_BOND << 1 | u8::from(cis), b as u8, c as u8, d as u8]);
        }
    }
}

fn decode_mark(bytes: &mut &[u8]) -> Option<Stereo> {
    let mut next = || bytes.split_off_first().map(|&byte| u16::from(byte));
    let (node, sort) = (next()?, next()? as u8);
    let hand = sort & 1 == 1;
    let group = match sort >> 1 {
        CENTRE => None,
        AND_CENTRE => Some(StereoGroup::And(next()? | next()? << 8)),
        OR_CENTRE => Some(StereoGroup::Or(next()? | next()? << 8)),
        _ => {
            let (ends, neighbours) = ([node, next()?], [next()?, next()?]);
            return Some(Stereo::DoubleBond { ends, neighbours, cis: hand });
        }
    };
    Some(Stereo::Centre { node, clockwise: hand, group })
}

/// The bytes of one record, with the dictionary that they refer to.
#[derive(Debug, Clone, Copy, Default)]
pub struct StoredGraph<'a> {
    pub(super) bytes: &'a [u8],
    /// `None` in format 1, whose records are flat and have no flags.
    pub(super) kinds: Option<&'a Kinds>,
}

impl<'a> StoredGraph<'a> {
    pub fn bytes(&self) -> &'a [u8] {
        self.bytes
    }

    /// Its parts, unless it is stored flat.
    #[inline(always)]
    pub fn compact(&self) -> Option<CompactGraph<'a>> {
        let (&[flags, nodes, further], rest) = self.bytes.split_first_chunk()?;
        let dictionary = self.kinds.filter(|_| flags & FLAT == 0)?;
        let (kinds, rest) = rest.split_at_checked(nodes.into())?;
        let (back, rest) = rest.split_at_checked(nodes.into())?;
        let (further, rest) = rest.split_at_checked(3 * usize::from(further))?;
        Some(CompactGraph { flags, kinds, back, further: further.as_chunks().0, rest, dictionary })
    }

    /// `None` if the bytes are no graph.
    pub fn try_unpack(&self) -> Option<PackedGraph> {
        let flat = match (self.bytes, self.kinds) {
            ([], _) => return Some(PackedGraph::default()),
            (flat, None) | ([FLAT, flat @ ..], _) => flat,
            _ => return self.compact()?.unpack(),
        };
        let words = flat.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word));
        PackedGraph::from_words(words.collect())
    }

    pub fn unpack(&self) -> PackedGraph {
        self.try_unpack().unwrap_or_default()
    }

    /// Makes `nodes` the label of each node and `edges` the edges, far quicker than unpacking does.
    pub fn read_labels(&self, nodes: &mut Vec<Label>, edges: &mut Vec<Edge>) {
        nodes.clear();
        edges.clear();
        let Some(graph) = self.compact().filter(|it| it.is_narrow(Detail::Label)) else {
            let graph = self.unpack().to_graph();
            nodes.extend(graph.nodes.iter().map(|node| node.label));
            return edges.extend(graph.edges);
        };
        let mut words = [0; 256];
        graph.read_words(&mut words);
        nodes
            .extend(words[..graph.node_count()].iter().map(|&it| Field::LABEL.decode(it) as Label));
        let all = graph.edges_back().chain(graph.further.iter().copied());
        let all = all.filter(|&[from, to, _]| from < to && usize::from(to) < nodes.len());
        all.for_each(|[from, to, low]| {
            edges.push(Edge { from: from.into(), to: to.into(), label: (low >> 1).into() })
        });
    }
}

/// A graph in compact form, taken apart.
#[derive(Debug, Clone, Copy)]
pub struct CompactGraph<'a> {
    flags: u8,
    kinds: &'a [u8],
    back: &'a [u8],
    further: &'a [[u8; 3]],
    /// The rare kinds and the stereo marks.
    rest: &'a [u8],
    dictionary: &'a Kinds,
}

impl<'a> CompactGraph<'a> {
    #[inline(always)]
    pub fn node_count(&self) -> usize {
        self.kinds.len()
    }

    /// The subgraph on its first nodes. Further edges are in the order of their higher nodes.
    #[inline(always)]
    pub fn start(&self, nodes: usize) -> Self {
        let further =
            &self.further[..self.further.partition_point(|it| usize::from(it[1]) < nodes)];
        let nodes = nodes.min(self.kinds.len());
        Self { kinds: &self.kinds[..nodes], back: &self.back[..nodes], further, ..*self }
    }

    /// Whether the words hold so much of each node, and every edge has one of the [`SHORT_LABELS`].
    #[inline(always)]
    pub fn is_narrow(&self, detail: Detail) -> bool {
        self.flags & (HIGH_EDGE_LABELS | detail as u8) == 0
    }

    /// Writes the word of each node.
    #[inline(always)]
    pub fn read_words(&self, words: &mut [u32]) {
        for (word, &kind) in words.iter_mut().zip(self.kinds) {
            *word = self.dictionary.common[usize::from(kind)];
        }
        if self.flags & RARE_KINDS != 0 {
            let places = memchr::memchr_iter(RARE, self.kinds);
            places.zip(self.rare_kinds()).for_each(|(at, it)| words[at] = self.dictionary.word(it));
        }
    }

    /// Each node with the one that its own byte joins it to, and the low bits of that link: the
    /// label above the bit for a cycle. A node with no such edge comes with itself.
    #[inline(always)]
    pub fn edges_back(&self) -> impl Iterator<Item = [u8; 3]> + Clone + use<'a> {
        let nodes = self.back.iter().enumerate();
        nodes.map(|(node, &byte)| [(node as u8).wrapping_sub(byte >> 3), node as u8, byte & 7])
    }

    /// The other edges, in the same form.
    #[inline(always)]
    pub fn further_edges(&self) -> &'a [[u8; 3]] {
        self.further
    }

    fn rare_kinds(&self) -> impl Iterator<Item = KindId> + use<'a> {
        self.rest.as_chunks().0.iter().map(|&bytes| KindId::from_le_bytes(bytes))
    }

    fn unpack(&self) -> Option<PackedGraph> {
        let mut rare = self.rare_kinds();
        let mut kinds = SmallVec::<[KindId; 64]>::new();
        for &kind in self.kinds {
            kinds.push(if kind == RARE { rare.next()? } else { kind.into() });
        }
        let mut edges = SmallVec::<[[u8; 3]; 80]>::new();
        edges.extend(self.edges_back().filter(|[from, to, _]| from != to));
        edges.extend_from_slice(self.further);
        let is_sound = kinds.iter().all(|&kind| usize::from(kind) < self.dictionary.len())
            && edges.iter().all(|&[from, to, _]| usize::from(from.max(to)) < kinds.len());
        let mut marks = &self.rest[2 * kinds.iter().filter(|&&it| it >= RARE.into()).count()..];
        let mut stereo = SmallVec::<[Stereo; 8]>::new();
        while !marks.is_empty() {
            stereo.push(decode_mark(&mut marks)?);
        }
        let words = kinds.iter().map(|&kind| self.dictionary.word(kind));
        let in_full = kinds.iter().map(|&kind| self.dictionary.node(kind));
        let in_full = (self.flags & Detail::All as u8 != 0).then_some(in_full);
        is_sound.then(|| PackedGraph::from_parts(words, &edges, in_full, &stereo))
    }
}
