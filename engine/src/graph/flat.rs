//! A graph packed into consecutive words, in which the links of any node are at hand.
//!
//! | Part | Size |
//! |---|---|
//! | Header: nodes (13 bits), edges (15), has wide nodes, has wide links, has stereo | `u32` |
//! | A word per node (see `word`) | `u32` each |
//! | Where each node's links start, and where the last end | `u16` each |
//! | A link per end of an edge: neighbour (12 bits), low bits of the label (3), on a cycle (1) | `u16` each |
//! | Only if some edge label is too wide for a link: the whole label of each link | `u16` each |
//! | Only if some node does not fit its word: every node in full | 5 `u16` each |
//! | Only if there are stereo marks: their number, then the marks | 4 `u16` each |

use smallvec::SmallVec;

use super::word::{self, Environment, Field};
use super::{
    Adjacency, Edge, Graph, Label, MAX_EDGES, MAX_NODES, Node, NodeId, Stereo, StereoGroup,
    TooLarge, cycle_edges,
};

const WIDE_NODES: u32 = 1 << 28;
const WIDE_LINKS: u32 = 1 << 29;
const HAS_STEREO: u32 = 1 << 30;
const NARROW_LABELS: Label = 8;
/// Stands in a stereo mark for the nodes that a centre does not have.
const NO_NODE: u16 = 0x7fff;
/// The third half of a centre's mark, before the number of its group. Without a group both halves
/// are [`NO_NODE`], as they always are in format 1.
const AND_GROUP: u16 = 0;
const OR_GROUP: u16 = 1;

/// An edge as seen from one of its ends.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Link {
    pub to: NodeId,
    pub label: Label,
    pub on_cycle: bool,
}

/// A graph in flat form that owns its words. The default is the empty graph.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct PackedGraph(Vec<u32>);

impl PackedGraph {
    /// Packs a graph. Nodes keep their positions.
    pub fn new(graph: &Graph) -> Result<Self, TooLarge> {
        let (nodes, edges) = (graph.nodes.len(), graph.edges.len());
        if nodes > MAX_NODES || edges > MAX_EDGES {
            return Err(TooLarge);
        }
        let adjacency = Adjacency::new(nodes, graph.ends());
        let on_cycle = cycle_edges(&adjacency);
        let mut words = Vec::with_capacity(2 + 2 * nodes + edges);
        words.push(nodes as u32 | (edges as u32) << 13);
        let mut halves = Vec::with_capacity(2 + nodes + 2 * edges);
        halves.resize(nodes + 1, 0);
        for (id, node) in (0..).zip(&graph.nodes) {
            let mut environment = Environment::default();
            for &(to, edge) in adjacency.of(id) {
                let (label, neighbour) = (graph.edges[edge].label, graph.nodes[usize::from(to)]);
                environment.add(Some(label), Some(neighbour.label), on_cycle[edge]);
                halves.push((to << 4) | ((label % NARROW_LABELS) << 1) | u16::from(on_cycle[edge]));
            }
            halves[usize::from(id) + 1] = (halves.len() - nodes - 1) as u16;
            words.push(word::encode(node) | environment.bits());
        }
        if graph.edges.iter().any(|edge| edge.label >= NARROW_LABELS) {
            words[0] |= WIDE_LINKS;
            let links = (0..nodes as NodeId).flat_map(|node| adjacency.of(node));
            halves.extend(links.map(|&(_, edge)| graph.edges[edge].label));
        }
        if graph.nodes.iter().zip(&words[1..]).any(|(node, &word)| word::decode(word) != *node) {
            words[0] |= WIDE_NODES;
            halves.extend(graph.nodes.iter().flat_map(pack_node));
        }
        if !graph.stereo.is_empty() {
            words[0] |= HAS_STEREO;
            halves.push(u16::try_from(graph.stereo.len()).map_err(|_| TooLarge)?);
            halves.extend(graph.stereo.iter().flat_map(pack_stereo));
        }
        halves.resize(halves.len().next_multiple_of(2), 0);
        words.extend(halves.chunks(2).map(|pair| u32::from(pair[0]) | u32::from(pair[1]) << 16));
        Ok(Self(words))
    }

    /// Packs the words of the nodes, and edges as their two nodes and the low bits of their links.
    pub(super) fn from_parts(
        words: impl ExactSizeIterator<Item = u32>,
        edges: &[[u8; 3]],
        in_full: Option<impl Iterator<Item = Node>>,
        stereo: &[Stereo],
    ) -> Self {
        let (nodes, mut rest) = (words.len(), SmallVec::<[u16; 32]>::new());
        let mut header = nodes as u32 | (edges.len() as u32) << 13;
        if let Some(in_full) = in_full {
            header |= WIDE_NODES;
            rest.extend(in_full.flat_map(|node| pack_node(&node)));
        }
        if !stereo.is_empty() {
            header |= HAS_STEREO;
            rest.push(stereo.len() as u16);
            rest.extend(stereo.iter().flat_map(pack_stereo));
        }
        let length = 1 + nodes + (nodes + 1 + 2 * edges.len() + rest.len()).div_ceil(2);
        let mut packed = Vec::with_capacity(length);
        packed.push(header);
        packed.extend(words);
        packed.resize(length, 0);
        let (first, halves) =
            bytemuck::cast_slice_mut(&mut packed[1 + nodes..]).split_at_mut(nodes + 1);
        let (links, halves): (&mut [u16], _) = halves.split_at_mut(2 * edges.len());
        halves[..rest.len()].copy_from_slice(&rest);
        // Each entry is first the end of its node's links, and moves down as they are filled in.
        edges.iter().flat_map(|edge| &edge[..2]).for_each(|&node| first[usize::from(node)] += 1);
        (1..=nodes).for_each(|node| first[node] += first[node - 1]);
        for &[from, to, low] in edges.iter().rev() {
            for (here, there) in [(from, to), (to, from)] {
                first[usize::from(here)] -= 1;
                links[usize::from(first[usize::from(here)])] =
                    u16::from(there) << 4 | u16::from(low % 16);
            }
        }
        Self(packed)
    }

    /// `None` if they are too few for what their header says.
    pub(super) fn from_words(words: Vec<u32>) -> Option<Self> {
        FlatGraph::new(&words).is_some().then_some(Self(words))
    }

    #[inline]
    pub fn view(&self) -> FlatGraph<'_> {
        FlatGraph::new(&self.0).unwrap_or(FlatGraph::EMPTY)
    }

    /// The graph as lists again.
    pub fn to_graph(&self) -> Graph {
        self.view().to_graph()
    }

    /// Whether the two differ at most in the order of their edges.
    pub fn is_same_graph(&self, other: &Self) -> bool {
        let [mut own, mut others] = [self, other].map(Self::to_graph);
        for graph in [&mut own, &mut others] {
            graph.edges.sort_unstable_by_key(|edge| (edge.from, edge.to));
        }
        own == others
    }

    pub(super) fn words(&self) -> &[u32] {
        &self.0
    }
}

/// A view of a graph in flat form.
#[derive(Debug, Clone, Copy)]
pub struct FlatGraph<'a> {
    pub(crate) words: &'a [u32],
    pub(crate) first: &'a [u16],
    pub(crate) links: &'a [u16],
    header: u32,
    /// The optional parts.
    rest: &'a [u16],
}

impl<'a> FlatGraph<'a> {
    pub const EMPTY: Self = Self { words: &[], first: &[0], links: &[], header: 0, rest: &[] };

    #[inline]
    pub(super) fn new(packed: &'a [u32]) -> Option<Self> {
        let (&header, rest) = packed.split_first()?;
        let (nodes, edges) = ((header & 0x1fff) as usize, (header >> 13 & 0x7fff) as usize);
        let (words, rest) = rest.split_at_checked(nodes)?;
        let (first, rest) = bytemuck::cast_slice(rest).split_at_checked(nodes + 1)?;
        let (links, rest) = rest.split_at_checked(2 * edges)?;
        Some(Self { words, first, links, header, rest })
    }

    #[inline]
    pub fn node_count(&self) -> usize {
        self.words.len()
    }

    #[inline]
    pub fn edge_count(&self) -> usize {
        self.links.len() / 2
    }

    #[inline]
    pub fn node_ids(&self) -> std::ops::Range<NodeId> {
        0..self.node_count() as NodeId
    }

    /// Whether some value does not fit its word or link, so that their bits alone prove nothing.
    #[inline]
    pub(crate) fn is_wide(&self) -> bool {
        self.header & (WIDE_NODES | WIDE_LINKS) != 0
    }

    #[inline]
    pub(crate) fn has_wide_links(&self) -> bool {
        self.header & WIDE_LINKS != 0
    }

    #[inline]
    pub fn node(&self, node: NodeId) -> Node {
        if self.header & WIDE_NODES == 0 {
            return word::decode(self.words[usize::from(node)]);
        }
        unpack_node(&self.rest[self.wide_nodes_start() + 5 * usize::from(node)..])
    }

    #[inline]
    pub fn label(&self, node: NodeId) -> Label {
        if self.header & WIDE_NODES == 0 {
            return Field::LABEL.decode(self.words[usize::from(node)]) as Label;
        }
        self.rest[self.wide_nodes_start() + 5 * usize::from(node)]
    }

    #[inline]
    pub fn degree(&self, node: NodeId) -> usize {
        self.link_range(node).len()
    }

    /// The edges at `node`.
    #[inline]
    pub fn links(&self, node: NodeId) -> impl Iterator<Item = Link> + Clone + use<'a> {
        let graph = *self;
        self.link_range(node).map(move |at| graph.link_at(at))
    }

    /// The edge between two nodes.
    #[inline]
    pub fn link(&self, from: NodeId, to: NodeId) -> Option<Link> {
        self.links(from).find(|link| link.to == to)
    }

    /// Every edge once, from its lower node.
    pub fn edges(&self) -> impl Iterator<Item = Edge> + use<'a> {
        let graph = *self;
        self.node_ids().flat_map(move |from| {
            let upward = graph.links(from).filter(move |link| link.to > from);
            upward.map(move |link| Edge { from, to: link.to, label: link.label })
        })
    }

    pub fn stereo(&self) -> impl Iterator<Item = Stereo> + use<'a> {
        let wide_nodes = if self.header & WIDE_NODES == 0 { 0 } else { 5 * self.node_count() };
        let marks = match self.rest[self.wide_nodes_start() + wide_nodes..].split_first() {
            Some((&count, marks)) if self.header & HAS_STEREO != 0 => {
                &marks[..4 * usize::from(count)]
            }
            _ => &[],
        };
        marks.chunks_exact(4).map(unpack_stereo)
    }

    /// Whether its parts fit together, which all other methods take for granted.
    pub(super) fn is_well_formed(&self) -> bool {
        let (nodes, has) = (self.node_count(), |part: u32| self.header & part != 0);
        let marks = self.wide_nodes_start() + if has(WIDE_NODES) { 5 * nodes } else { 0 };
        let length = match self.rest.get(marks) {
            Some(&count) if has(HAS_STEREO) => marks + 1 + 4 * usize::from(count),
            _ => marks + usize::from(has(HAS_STEREO)),
        };
        let has_room = nodes <= MAX_NODES
            && length <= self.rest.len()
            && self.first.is_sorted()
            && (self.first[0], usize::from(self.first[nodes])) == (0, self.links.len())
            && self.links.iter().all(|link| usize::from(link >> 4) < nodes);
        let is_mutual = |from: NodeId| {
            self.links(from).all(|link| {
                link.to != from
                    && self.links(from).filter(|it| it.to == link.to).count() == 1
                    && self.link(link.to, from) == Some(Link { to: from, ..link })
            })
        };
        let joins = |from: NodeId, to| usize::from(from) < nodes && self.link(from, to).is_some();
        let fits = |mark: Stereo| match mark {
            Stereo::Centre { node, .. } => {
                usize::from(node) < nodes && (3..=4).contains(&self.degree(node))
            }
            Stereo::DoubleBond { ends: [b, c], neighbours: [a, d], .. } => {
                joins(b, c) && joins(b, a) && joins(c, d) && a != c && d != b
            }
        };
        has_room && self.node_ids().all(is_mutual) && self.stereo().all(fits)
    }

    /// The graph as lists again.
    pub fn to_graph(&self) -> Graph {
        Graph {
            nodes: self.node_ids().map(|node| self.node(node)).collect(),
            edges: self.edges().collect(),
            stereo: self.stereo().collect(),
        }
    }

    #[inline]
    pub(crate) fn link_range(&self, node: NodeId) -> std::ops::Range<usize> {
        let node = usize::from(node);
        self.first[node].into()..self.first[node + 1].into()
    }

    #[inline]
    pub(crate) fn link_at(&self, at: usize) -> Link {
        let link = self.links[at];
        let narrow = self.header & WIDE_LINKS == 0;
        let label = if narrow { (link >> 1) % NARROW_LABELS } else { self.rest[at] };
        Link { to: link >> 4, label, on_cycle: link & 1 == 1 }
    }

    fn wide_nodes_start(&self) -> usize {
        if self.header & WIDE_LINKS == 0 { 0 } else { self.links.len() }
    }
}

pub(super) fn pack_node(node: &Node) -> [u16; 5] {
    [
        node.label,
        node.isotope,
        node.smallest_ring | u16::from(node.aromatic) << 15,
        u16::from_le_bytes([node.charge as u8, node.hydrogens]),
        u16::from_le_bytes([node.valence, node.ring_count]),
    ]
}

pub(super) fn unpack_node(halves: &[u16]) -> Node {
    let [charge, hydrogens] = halves[3].to_le_bytes();
    let [valence, ring_count] = halves[4].to_le_bytes();
    Node {
        label: halves[0],
        isotope: halves[1],
        smallest_ring: halves[2] & 0x7fff,
        aromatic: halves[2] >> 15 == 1,
        charge: charge as i8,
        hydrogens,
        valence,
        ring_count,
    }
}

fn pack_stereo(mark: &Stereo) -> [u16; 4] {
    match *mark {
        Stereo::Centre { node, clockwise, group } => {
            let (kind, number) = match group {
                Some(StereoGroup::And(number)) => (AND_GROUP, number),
                Some(StereoGroup::Or(number)) => (OR_GROUP, number),
                None => (NO_NODE, NO_NODE),
            };
            [node | u16::from(clockwise) << 15, NO_NODE, kind, number]
        }
        Stereo::DoubleBond { ends, neighbours, cis } => {
            [ends[0] | u16::from(cis) << 15, ends[1], neighbours[0], neighbours[1]]
        }
    }
}

fn unpack_stereo(halves: &[u16]) -> Stereo {
    let (node, flag) = (halves[0] & 0x7fff, halves[0] >> 15 == 1);
    match halves[1] {
        NO_NODE => {
            let group = match halves[2] {
                AND_GROUP => Some(StereoGroup::And(halves[3])),
                OR_GROUP => Some(StereoGroup::Or(halves[3])),
                _ => None,
            };
            Stereo::Centre { node, clockwise: flag, group }
        }
        end => {
            Stereo::DoubleBond { ends: [node, end], neighbours: [halves[2], halves[3]], cis: flag }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_mix_of_optional_parts_comes_back_whole() {
        for parts in 0..8 {
            let mut graph = Graph::from_labels(&[6, 7, 6, 8], &[(0, 1, 0), (1, 2, 1), (2, 3, 3)]);
            graph.nodes[3].charge = -1;
            if parts & 1 != 0 {
                graph.nodes[1] = Node { isotope: 15, charge: -3, ..Node::labelled(900) };
            }
            if parts & 2 != 0 {
                graph.edges[2].label = 300;
            }
            if parts & 4 != 0 {
                graph.stereo = vec![
                    Stereo::centre(1, true),
                    Stereo::Centre { node: 0, clockwise: true, group: Some(StereoGroup::And(1)) },
                    Stereo::Centre { node: 3, clockwise: false, group: Some(StereoGroup::Or(!0)) },
                    Stereo::DoubleBond { ends: [1, 2], neighbours: [0, 3], cis: false },
                ];
            }
            let packed = PackedGraph::new(&graph).unwrap();
            assert_eq!(packed.view().to_graph(), graph);
            assert_eq!(packed.view().is_wide(), parts & 3 != 0);
        }
    }

    #[test]
    fn no_altered_bit_of_the_edges_leaves_a_graph_well_formed() {
        let graph = Graph::from_labels(&[6, 7, 6], &[(0, 1, 0), (1, 2, 1)]);
        let packed = PackedGraph::new(&graph).unwrap();
        assert!(packed.view().is_well_formed());
        for bit in 32 * (1 + graph.nodes.len())..32 * packed.0.len() {
            let mut words = packed.0.clone();
            words[bit / 32] ^= 1 << (bit % 32);
            assert!(!FlatGraph::new(&words).unwrap().is_well_formed(), "bit {bit}");
        }
    }

    #[test]
    fn the_node_limit_is_exact() {
        let last = MAX_NODES as NodeId - 1;
        let mut graph = Graph::from_labels(&[1; MAX_NODES], &[(0, last, 0)]);
        assert_eq!(PackedGraph::new(&graph).unwrap().view().to_graph(), graph);
        graph.nodes.push(Node::default());
        assert_eq!(PackedGraph::new(&graph), Err(TooLarge));
    }
}
