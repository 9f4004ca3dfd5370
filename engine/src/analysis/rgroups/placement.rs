//! One way in which the core lies in a record, and the bonds that then leave it.

use smallvec::SmallVec;

use super::sites::{DrawnSites, Site, Slot};
use crate::graph::{FlatGraph, NodeId, components};
use crate::search::Match;
use crate::support::mixed;

/// A bond from a node of the core to a group, or a bond within the core that the query lacks.
#[derive(Debug, Clone, Copy)]
pub(super) struct Cut {
    pub site: Site,
    pub inner: NodeId,
    pub outer: NodeId,
    /// The same for like groups. It grows with their size.
    pub likeness: u64,
}

pub(super) struct Placement {
    /// Each node of the core with its atom of the query, in the order of those.
    pub core: Vec<(NodeId, NodeId)>,
    /// In the order of their sites.
    pub cuts: SmallVec<[Cut; 6]>,
    /// Whether the record has a larger component than the one that the core lies in.
    pub is_aside: bool,
}

impl Placement {
    /// The ways in which `matches` lie. Those in a counter-ion count only if there are no others.
    pub fn all(graph: &FlatGraph, matches: &[Match], drawn: &DrawnSites) -> Vec<Self> {
        let pieces = components(graph.node_count(), graph.edges().map(|it| (it.from, it.to)));
        let size = |found: &Match| -> usize {
            let touched = pieces
                .iter()
                .filter(|it| found.nodes.iter().any(|node| it.binary_search(node).is_ok()));
            touched.map(Vec::len).max().unwrap_or(0)
        };
        let (largest, mut known) = (matches.iter().map(size).max().unwrap_or(0), Vec::new());
        let is_aside = pieces.iter().any(|piece| piece.len() > largest);
        let best = matches.iter().filter(|found| size(found) == largest);
        best.map(|found| Self { is_aside, ..Self::new(graph, found, drawn, &mut known) }).collect()
    }

    /// `known` has the likeness of the groups that other matches have cut off.
    fn new(
        graph: &FlatGraph,
        found: &Match,
        drawn: &DrawnSites,
        known: &mut Vec<((u64, NodeId, NodeId), u64)>,
    ) -> Self {
        let site_of = |atom| drawn.at(atom);
        let own = found.pairs.iter().filter(|(atom, _)| site_of(*atom).is_none());
        let mut core = Vec::from_iter(own.map(|&(atom, node)| (node, atom)));
        core.sort_unstable_by_key(|&(_, atom)| atom);
        // These lie within abbreviations.
        let unnamed = found.nodes.iter().filter(|&&node| found.pairs.iter().all(|it| it.1 != node));
        core.extend(unnamed.copied().zip((0..NodeId::MAX).rev()));

        let is_inside = |node| core.iter().any(|it| it.0 == node);
        let place = core.iter().fold(0, |sum, it| sum ^ mixed(it.0.into()));
        let mut cuts = SmallVec::<[Cut; 6]>::new();
        for &(inner, atom) in &core {
            let first = cuts.len();
            for outer in graph.links(inner).map(|link| link.to) {
                let edge = (inner.min(outer), inner.max(outer));
                let is_matched = found.edges.binary_search(&edge).is_ok();
                if is_matched && is_inside(outer) {
                    continue;
                }
                let on_outer = found.pairs.iter().find(|it| is_matched && it.1 == outer);
                let site = on_outer.and_then(|it| site_of(it.0));
                let key = (place, inner, outer);
                let likeness =
                    known.iter().find(|it| it.0 == key).map(|it| it.1).unwrap_or_else(|| {
                        known.push((key, likeness(graph, &core, inner, outer)));
                        known[known.len() - 1].1
                    });
                let site = site.unwrap_or(Site { atom, slot: Slot::Free(0) });
                cuts.push(Cut { site, inner, outer, likeness });
            }
            cuts[first..].sort_unstable_by_key(|cut| (cut.site, std::cmp::Reverse(cut.likeness)));
            let free = cuts[first..].iter_mut().filter(|cut| cut.site.slot == Slot::Free(0));
            free.zip(0..).for_each(|(cut, slot)| cut.site.slot = Slot::Free(slot));
        }
        Self { core, cuts, is_aside: false }
    }
}

/// The size of a group, above a hash of its atoms and their distances from the core.
fn likeness(graph: &FlatGraph, core: &[(NodeId, NodeId)], inner: NodeId, outer: NodeId) -> u64 {
    let mut is_seen = SmallVec::<[bool; 128]>::from_elem(false, graph.node_count());
    core.iter().for_each(|it| is_seen[usize::from(it.0)] = true);
    let mut hash = mixed(graph.link(inner, outer).map_or(0, |link| link.label.into()));
    let mut queue = SmallVec::<[(NodeId, u64); 32]>::new();
    queue
        .extend((!std::mem::replace(&mut is_seen[usize::from(outer)], true)).then_some((outer, 0)));
    let mut size = 0;
    while let Some(&(node, distance)) = queue.get(size) {
        let own = graph.node(node);
        let facts = [own.label, own.hydrogens.into(), graph.degree(node) as u16];
        hash = hash
            .wrapping_add(mixed(facts.iter().fold(distance, |all, &it| all << 16 | u64::from(it))));
        for link in graph.links(node) {
            if !std::mem::replace(&mut is_seen[usize::from(link.to)], true) {
                queue.push((link.to, distance + 1));
            }
        }
        size += 1;
    }
    (size as u64) << 48 | hash >> 16
}
