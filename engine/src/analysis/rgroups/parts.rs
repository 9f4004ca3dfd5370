//! Cuts a record into its core and its groups. Each cut bond stays on both, with an attachment
//! point for the atom on the other side.

use smallvec::SmallVec;

use super::placement::{Cut, Placement};
use super::sites::Site;
use crate::chem::{bonds_of, write_graph_smiles};
use crate::graph::{Edge, FlatGraph, Graph, Node, NodeId, Stereo, bond, is_odd};

pub(super) type Sites = SmallVec<[Site; 2]>;

/// The core of a record. Its last nodes are attachment points, one for each of `sites`.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct Core {
    pub graph: Graph,
    /// The atom of the query that each of the other nodes lies on.
    pub atoms: Vec<NodeId>,
    pub sites: Vec<Site>,
}

/// A group as canonical SMILES, in which `[*:1]` is at the first of `sites`, and so on.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct Substituent {
    pub smiles: String,
    pub sites: Sites,
}

pub(super) struct Parts {
    pub core: Core,
    pub groups: Vec<Substituent>,
    pub is_aside: bool,
    /// Whether a double bond that was cut is cis or trans, which no part can say.
    pub cuts_isomer: bool,
}

/// Components that the core does not touch, such as counter-ions, are left out.
pub(super) fn cut_up(graph: &FlatGraph, placement: &Placement) -> Parts {
    let (nodes, atoms): (Vec<_>, _) = placement.core.iter().copied().unzip();
    let inwards = Vec::from_iter(placement.cuts.iter().map(|cut| (cut.inner, cut.outer)));
    let sites = placement.cuts.iter().map(|cut| cut.site).collect();
    let core = Core { graph: part(graph, &nodes, &inwards), atoms, sites };

    let (mut groups, mut rest) = (Vec::new(), placement.cuts.clone());
    while let Some(&first) = rest.first() {
        // Only a bond joins these two, and the group is nothing but that.
        let is_bond = nodes.contains(&first.outer);
        let members = if is_bond { Vec::new() } else { reached(graph, first.outer, &nodes) };
        let is_own = |cut: &Cut| match is_bond {
            true => [cut.inner, cut.outer].iter().all(|it| [first.inner, first.outer].contains(it)),
            false => members.contains(&cut.outer),
        };
        let own: SmallVec<[Cut; 2]> = rest.iter().copied().filter(is_own).collect();
        rest.retain(|cut| !is_own(cut));
        let outwards = Vec::from_iter(own.iter().map(|cut| (cut.outer, cut.inner)));
        let group =
            if is_bond { bare_bond(graph, first) } else { part(graph, &members, &outwards) };
        let sites = own.iter().map(|cut| cut.site).collect();
        groups.push(Substituent { smiles: write_graph_smiles(&group.canonical()), sites });
    }
    let is_cut = |[a, b]: [NodeId; 2]| inwards.contains(&(a, b)) || inwards.contains(&(b, a));
    let cuts_isomer =
        graph.stereo().any(|it| matches!(it, Stereo::DoubleBond { ends, .. } if is_cut(ends)));
    Parts { core, groups, is_aside: placement.is_aside, cuts_isomer }
}

pub(super) fn attachment_point(number: usize) -> Node {
    Node { isotope: number as u16, ..Node::default() }
}

fn bare_bond(graph: &FlatGraph, cut: Cut) -> Graph {
    let label = graph.link(cut.inner, cut.outer).map_or(bond::SINGLE, |link| link.label);
    let (nodes, edges) = ([1, 2].map(attachment_point), [Edge { from: 0, to: 1, label }]);
    Graph { nodes: nodes.into(), edges: edges.into(), stereo: Vec::new() }
}

/// The nodes that can be reached from `start` without passing through the core.
fn reached(graph: &FlatGraph, start: NodeId, core: &[NodeId]) -> Vec<NodeId> {
    let mut is_seen = SmallVec::<[bool; 128]>::from_elem(false, graph.node_count());
    core.iter().chain([&start]).for_each(|&node| is_seen[usize::from(node)] = true);
    let (mut nodes, mut done) = (vec![start], 0);
    while let Some(&node) = nodes.get(done) {
        let next = graph.links(node).map(|link| link.to);
        nodes.extend(next.filter(|&to| !std::mem::replace(&mut is_seen[usize::from(to)], true)));
        done += 1;
    }
    nodes
}

/// The graph on some nodes, with an attachment point for each bond of `cuts`, which start at them.
fn part(graph: &FlatGraph, nodes: &[NodeId], cuts: &[(NodeId, NodeId)]) -> Graph {
    let mut places = SmallVec::<[Option<NodeId>; 128]>::from_elem(None, graph.node_count());
    (0..).zip(nodes).for_each(|(place, &node)| places[usize::from(node)] = Some(place));
    let place = |node: NodeId| places[usize::from(node)];
    // What the bond from a node of the part to a neighbour now leads to.
    let beyond = |node, next| match cuts.iter().position(|&cut| cut == (node, next)) {
        Some(cut) => Some((nodes.len() + cut) as NodeId),
        None => place(next),
    };
    let mut part = Graph::default();
    // The rings through an atom may lie outside the part, and must not tell equal parts apart. A
    // wildcard of the record's own must not pass for an attachment point.
    part.nodes.extend(nodes.iter().map(|&it| graph.node(it)).map(|node| {
        let isotope = if node.label == 0 { 0 } else { node.isotope };
        Node { ring_count: 0, smallest_ring: 0, isotope, ..node }
    }));
    part.nodes.extend((1..=cuts.len()).map(attachment_point));
    for (from, &node) in (0..).zip(nodes) {
        for link in graph.links(node) {
            let Some(to) = beyond(node, link.to).filter(|&to| to > from) else { continue };
            let is_turned = link.label == bond::DATIVE && is_acceptor(graph, node, link.to);
            let (from, to) = if is_turned { (to, from) } else { (from, to) };
            part.edges.push(Edge { from, to, label: link.label });
        }
    }
    part.edges.sort_unstable_by_key(|edge| (edge.from, edge.to));
    let moved = |mark| match mark {
        Stereo::Centre { node, clockwise, .. } => {
            let mut neighbours = SmallVec::<[_; 4]>::from_iter(graph.links(node).map(|it| it.to));
            neighbours.sort_unstable();
            let moved = neighbours.into_iter().map(|next| beyond(node, next));
            let turned = is_odd(&moved.collect::<SmallVec<[_; 4]>>());
            Some(Stereo::centre(place(node)?, clockwise ^ turned))
        }
        Stereo::DoubleBond { ends: [b, c], neighbours: [a, d], cis } => {
            let ends = [place(b)?, place(c).filter(|&it| beyond(b, c) == Some(it))?];
            Some(Stereo::DoubleBond { ends, neighbours: [beyond(b, a)?, beyond(c, d)?], cis })
        }
    };
    part.stereo.extend(graph.stereo().filter_map(moved));
    part
}

fn is_acceptor(graph: &FlatGraph, node: NodeId, other: NodeId) -> bool {
    bonds_of(&graph.to_graph()).iter().any(|bond| (bond.from, bond.to) == (other, node))
}
