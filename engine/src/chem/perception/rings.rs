//! The smallest rings of a molecule: every cycle that is not a sum of shorter ones.
//!
//! These are the relevant cycles of Vismara ("Union of all the minimum cycle bases of a graph",
//! 1997), and RDKit's symmetrised SSSR. Unlike a plain SSSR they do not depend on the atom order.

use std::ops::Range;

use super::molecule::Molecule;
use crate::graph::{Adjacency, NodeId, bond, cycle_edges};

/// The steps that one molecule may take. A fullerene needs some ten thousand.
const BUDGET: usize = 8_000_000;
/// Equally short ways round a large ring multiply. This many are kept for each half of the ring.
const MOST_WAYS: u32 = 64;
const UNSEEN: u32 = u32::MAX;

/// The atoms of a ring, in no order, each paired with a different one of its bonds.
pub(in crate::chem) type Ring = [(NodeId, usize)];

#[derive(Default)]
pub(in crate::chem) struct Rings {
    /// For each bond, whether it lies in a ring.
    pub ring_bond: Vec<bool>,
    members: Vec<(NodeId, usize)>,
    ends: Vec<usize>,
}

impl Rings {
    pub fn iter(&self) -> impl Iterator<Item = &Ring> {
        let starts = [0].into_iter().chain(self.ends.iter().copied());
        starts.zip(&self.ends).map(|(start, &end)| &self.members[start..end])
    }

    /// Ends the ring whose members were last added.
    fn close(&mut self) {
        self.ends.push(self.members.len());
    }
}

impl Molecule<'_> {
    /// Finds the rings, and sets the ring count and smallest ring of each atom.
    pub(in crate::chem) fn find_rings(&mut self) -> Rings {
        let ring_bond = self.ring_bonds();
        let atoms = self.nodes.len();
        let (members, ends) = (Vec::with_capacity(2 * atoms), Vec::with_capacity(8));
        let mut rings = Rings { ring_bond: Vec::new(), members, ends };
        let mut finder = RingFinder::new(&self.adjacency, &ring_bond);
        let (mut seen, mut system) = (vec![false; atoms], Vec::with_capacity(atoms));
        let mut unfinished = None;
        for first in self.atoms() {
            if seen[usize::from(first)] || finder.links(first).next().is_none() {
                continue;
            }
            let bonds = collect_system(&self.adjacency, &ring_bond, first, &mut seen, &mut system);
            if bonds == system.len() {
                finder.lone_ring(first, &mut rings);
            } else if finder.fused_rings(&system, bonds, &mut rings).is_none() {
                unfinished.get_or_insert(first);
            }
        }
        for ring in rings.iter() {
            for &(atom, _) in ring {
                let node = self.node_mut(atom);
                // Within a ring system the shorter rings come first.
                if node.ring_count == 0 {
                    node.smallest_ring = ring.len() as u16;
                }
                node.ring_count = node.ring_count.saturating_add(1);
            }
        }
        if let Some(atom) = unfinished {
            self.warn(atom, "this ring system has too many rings to count them all");
        }
        Rings { ring_bond, ..rings }
    }

    /// Dative and zero-order bonds make no rings.
    fn ring_bonds(&self) -> Vec<bool> {
        let counts = |edge: &usize| {
            self.edges[*edge].label < bond::DATIVE || self.coordinate_bonds.contains(edge)
        };
        let all = 0..self.edges.len();
        if all.clone().all(|edge| counts(&edge)) {
            return cycle_edges(&self.adjacency);
        }
        let kept: Vec<_> = all.filter(counts).collect();
        let ends = kept.iter().map(|&edge| (self.edges[edge].from, self.edges[edge].to));
        let mut ring_bond = vec![false; self.edges.len()];
        for (&edge, on_cycle) in
            kept.iter().zip(cycle_edges(&Adjacency::new(self.nodes.len(), ends)))
        {
            ring_bond[edge] = on_cycle;
        }
        ring_bond
    }
}

/// Puts the atoms that `usable` bonds join to `first` in `system`, breadth first, and returns the
/// number of those bonds.
pub(in crate::chem) fn collect_system(
    adjacency: &Adjacency,
    usable: &[bool],
    first: NodeId,
    seen: &mut [bool],
    system: &mut Vec<NodeId>,
) -> usize {
    system.clear();
    system.push(first);
    seen[usize::from(first)] = true;
    let (mut next, mut bond_ends) = (0, 0);
    while let Some(&atom) = system.get(next) {
        next += 1;
        for &(neighbour, _) in adjacency.of(atom).iter().filter(|&&(_, edge)| usable[edge]) {
            bond_ends += 1;
            if !std::mem::replace(&mut seen[usize::from(neighbour)], true) {
                system.push(neighbour);
            }
        }
    }
    bond_ends / 2
}

/// What a breadth-first search from one root knows of an atom.
#[derive(Clone, Copy)]
struct Reached {
    depth: u32,
    /// How many shortest paths lead here.
    ways: u32,
    /// The atom next to the root on the first of them.
    gate: NodeId,
}

/// The cycles made of a shortest path from the root to each of two tips, and a join between them.
/// Either all of them are relevant, or none is.
struct Family {
    root: NodeId,
    tips: [NodeId; 2],
    ways: [u32; 2],
    /// The first cycle in `RingFinder::members`: the root, the apex if the length is even, the
    /// paths.
    first: Range<usize>,
}

struct RingFinder<'a> {
    adjacency: &'a Adjacency,
    ring_bond: &'a [bool],
    reached: Vec<Reached>,
    queue: Vec<NodeId>,
    members: Vec<(NodeId, usize)>,
    budget: usize,
}

impl<'a> RingFinder<'a> {
    fn new(adjacency: &'a Adjacency, ring_bond: &'a [bool]) -> Self {
        let (reached, queue, members) = (Vec::new(), Vec::new(), Vec::new());
        Self { adjacency, ring_bond, reached, queue, members, budget: BUDGET }
    }

    #[inline]
    fn links(&self, atom: NodeId) -> impl Iterator<Item = (NodeId, usize)> + Clone + use<'a> {
        let ring_bond = self.ring_bond;
        self.adjacency.of(atom).iter().copied().filter(move |&(_, edge)| ring_bond[edge])
    }

    fn is_fork(&self, atom: NodeId) -> bool {
        self.links(atom).nth(2).is_some()
    }

    fn at(&self, atom: NodeId) -> Reached {
        self.reached[usize::from(atom)]
    }

    fn spend(&mut self, steps: usize) -> Option<()> {
        self.budget = self.budget.saturating_sub(steps);
        (self.budget > 0).then_some(())
    }

    /// The steps that it took to trace a ring, looking at every bond of its atoms.
    fn cost_of(&self, ring: &Ring) -> usize {
        ring.iter().map(|&(atom, _)| 2 + self.adjacency.of(atom).len()).sum()
    }

    fn lone_ring(&self, first: NodeId, rings: &mut Rings) {
        let (mut atom, mut parent_edge) = (first, usize::MAX);
        while let Some(link) = self.links(atom).find(|&(_, edge)| edge != parent_edge) {
            rings.members.push(link);
            (atom, parent_edge) = link;
            if atom == first {
                break;
            }
        }
        rings.close();
    }

    /// Adds the rings of a system, shortest first. `None` if the budget runs out.
    fn fused_rings(&mut self, system: &[NodeId], bonds: usize, rings: &mut Rings) -> Option<()> {
        let unseen = Reached { depth: UNSEEN, ways: 0, gate: 0 };
        self.reached.resize(self.adjacency.node_count(), unseen);
        self.queue.reserve(system.len());
        self.members.reserve(64);
        let mut basis = Basis::new(self.ring_bond.len());
        let rank = bonds + 1 - system.len();
        // Nearly all rings are small, so look near each root first.
        let mut depths = 1..4;
        loop {
            let mut families = Vec::with_capacity(2 * rank.min(64));
            self.members.clear();
            for &root in system {
                if self.is_fork(root) {
                    self.search(root, depths.end)?;
                    self.collect_families(root, depths.start, &mut families)?;
                }
            }
            families.sort_by_key(|family| family.first.len());
            for same_size in families.chunk_by(|a, b| a.first.len() == b.first.len()) {
                let shorter = basis.rank();
                for family in same_size {
                    let (relevant, steps) = basis.add(&self.members[family.first.clone()], shorter);
                    self.spend(steps)?;
                    if relevant {
                        self.add_family(family, rings)?;
                    }
                }
                if basis.rank() == rank {
                    return Some(());
                }
            }
            depths = depths.end..depths.end.checked_mul(2)?;
        }
    }

    /// Searches to just short of `limit`. A cycle is found from its lowest fork, so lower forks
    /// are left out.
    fn search(&mut self, root: NodeId, limit: u32) -> Option<()> {
        for atom in self.queue.drain(..) {
            self.reached[usize::from(atom)].depth = UNSEEN;
        }
        self.reached[usize::from(root)] = Reached { depth: 0, ways: 1, gate: root };
        self.queue.push(root);
        let mut next = 0;
        while let Some(&atom) = self.queue.get(next) {
            next += 1;
            self.spend(self.adjacency.of(atom).len())?;
            let mut here = self.at(atom);
            for (neighbour, _) in self.links(atom) {
                let there = self.at(neighbour);
                if there.depth < here.depth {
                    if here.ways == 0 {
                        here.gate = if neighbour == root { atom } else { there.gate };
                    }
                    here.ways = (here.ways + there.ways).min(MOST_WAYS);
                } else if there.depth == UNSEEN
                    && here.depth + 1 < limit
                    && (neighbour > root || !self.is_fork(neighbour))
                {
                    let reached = Reached { depth: here.depth + 1, ways: 0, gate: 0 };
                    self.reached[usize::from(neighbour)] = reached;
                    self.queue.push(neighbour);
                }
            }
            self.reached[usize::from(atom)] = here;
        }
        Some(())
    }

    /// The links from `atom` that lead towards the root.
    fn towards_root(&self, atom: NodeId) -> impl Iterator<Item = (NodeId, usize)> {
        let depth = self.at(atom).depth;
        self.links(atom).filter(move |&(neighbour, _)| self.at(neighbour).depth < depth)
    }

    fn collect_families(&mut self, root: NodeId, from: u32, found: &mut Vec<Family>) -> Option<()> {
        for place in 0..self.queue.len() {
            let atom = self.queue[place];
            let depth = self.at(atom).depth;
            let mut links = self.links(atom);
            while let Some((tip, edge)) = links.next().filter(|_| depth >= from) {
                if self.at(tip).depth == depth && tip < atom {
                    self.propose(root, [atom, tip], &[(root, edge)], found)?;
                } else if self.at(tip).depth < depth {
                    for (other, other_edge) in links.clone() {
                        self.spend(1)?;
                        if self.at(other).depth < depth {
                            let join = [(root, edge), (atom, other_edge)];
                            self.propose(root, [tip, other], &join, found)?;
                        }
                    }
                }
            }
        }
        Some(())
    }

    fn propose(
        &mut self,
        root: NodeId,
        tips: [NodeId; 2],
        join: &Ring,
        found: &mut Vec<Family>,
    ) -> Option<()> {
        let [left, right] = tips.map(|tip| self.at(tip));
        if left.gate == right.gate {
            return Some(());
        }
        let mut members = std::mem::take(&mut self.members);
        let start = members.len();
        members.extend_from_slice(join);
        tips.into_iter().for_each(|tip| self.trace(tip, 0, &mut members));
        let first = start..members.len();
        self.members = members;
        let steps = self.cost_of(&self.members[first.clone()]);
        found.push(Family { root, tips, ways: [left.ways, right.ways], first });
        self.spend(steps)
    }

    /// Adds the shortest path with the number `way`, from `atom` up to but not including the root.
    fn trace(&self, mut atom: NodeId, mut way: u32, members: &mut Vec<(NodeId, usize)>) {
        while let Some((next, edge)) = self.towards_root(atom).find(|&(next, _)| {
            way.checked_sub(self.at(next).ways).map(|later| way = later).is_none()
        }) {
            members.push((atom, edge));
            atom = next;
        }
    }

    fn add_family(&mut self, family: &Family, rings: &mut Rings) -> Option<()> {
        let size = family.first.len();
        rings.members.extend_from_slice(&self.members[family.first.clone()]);
        rings.close();
        let [left, right] = family.ways;
        if left * right > 1 {
            self.search(family.root, size as u32 / 2 + 1)?;
        }
        for way in 1..left * right {
            let start = rings.members.len();
            rings.members.extend_from_slice(&self.members[family.first.clone()][..2 - size % 2]);
            self.trace(family.tips[0], way % left, &mut rings.members);
            self.trace(family.tips[1], way / left, &mut rings.members);
            rings.close();
            self.spend(self.cost_of(&rings.members[start..]))?;
        }
        Some(())
    }
}

/// Independent cycles, as rows of one bit for each bond, in echelon form.
struct Basis {
    width: usize,
    rows: Vec<u64>,
    /// For each row, a bit that it has and no later row has.
    pivots: Vec<usize>,
}

impl Basis {
    fn new(bonds: usize) -> Self {
        Self {
            width: bonds.div_ceil(64),
            rows: Vec::with_capacity(8),
            pivots: Vec::with_capacity(8),
        }
    }

    fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// Adds a cycle if it is independent. Returns whether it is independent of the first `shorter`
    /// rows, and the work done.
    fn add(&mut self, cycle: &Ring, shorter: usize) -> (bool, usize) {
        let start = self.rows.len();
        self.rows.resize(start + self.width, 0);
        let (rows, new) = self.rows.split_at_mut(start);
        for &(_, edge) in cycle {
            new[edge / 64] |= 1 << (edge % 64);
        }
        let (mut needs_equals, mut steps) = (false, self.width + self.pivots.len() / 8);
        for (place, (row, pivot)) in rows.chunks(self.width).zip(&self.pivots).enumerate() {
            if new[pivot / 64] >> (pivot % 64) & 1 == 1 {
                new.iter_mut().zip(row).for_each(|(word, other)| *word ^= other);
                needs_equals |= place >= shorter;
                steps += self.width.div_ceil(8);
            }
        }
        let word = new.iter().rposition(|&word| word != 0);
        match word {
            Some(word) => self.pivots.push(64 * word + new[word].ilog2() as usize),
            None => self.rows.truncate(start),
        }
        (word.is_some() || needs_equals, steps)
    }
}
