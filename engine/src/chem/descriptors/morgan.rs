//! RDKit's Morgan fingerprint of radius 2 in 2,048 bits, which is the ECFP4 of Rogers and Hahn,
//! J. Chem. Inf. Model. 50 (2010) 742. The hash and the order of what goes into it are RDKit's, so
//! that the bits are the same.

use smallvec::SmallVec;

use super::atom::{AtomView, atoms};
use crate::chem::element;
use crate::chem::isotopes::mass;
use crate::graph::{FlatGraph, Label, NodeId};
use crate::support::{bits, mixed};

pub const FINGERPRINT_BITS: usize = 2048;

type PerAtom<T> = SmallVec<[T; 64]>;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Fingerprint([u64; FINGERPRINT_BITS / 64]);

/// For each radius from 0 to 2, a number for each atom that stands for all within that radius.
pub struct MorganEnvironments(pub [PerAtom<u32>; 3]);

impl MorganEnvironments {
    pub fn of(graph: &FlatGraph) -> Self {
        let own: PerAtom<_> = atoms(graph).map(invariant).collect();
        let first = widened(graph, &own, 0);
        let second = widened(graph, &first, 1);
        Self([own, first, second])
    }
}

impl Fingerprint {
    pub fn of(graph: &FlatGraph) -> Self {
        let MorganEnvironments([own, first, second]) = MorganEnvironments::of(graph);
        let mut environments = SmallVec::<[_; 128]>::new();
        let bonds_at: PerAtom<_> = graph.node_ids().map(|atom| bonds_at(graph, atom)).collect();
        for atom in graph.node_ids().filter(|&atom| graph.degree(atom) > 0) {
            let at = usize::from(atom);
            environments.push((bonds_at[at], 1, first[at]));
            environments.push((bonds_around(graph, atom, &bonds_at), 2, second[at]));
        }
        // Of the environments that have the same bonds, only the first counts.
        environments.sort_unstable();
        environments.dedup_by_key(|(bonds, ..)| *bonds);
        let mut words = [0; FINGERPRINT_BITS / 64];
        for number in own.into_iter().chain(environments.into_iter().map(|it| it.2)) {
            words[number as usize % FINGERPRINT_BITS / 64] |= 1 << (number % 64);
        }
        Self(words)
    }

    /// The bits that are set, ascending.
    pub fn bits(&self) -> impl Iterator<Item = usize> {
        let words = self.0.iter().enumerate();
        words.flat_map(|(at, &word)| bits(word).map(move |bit| 64 * at + bit))
    }

    pub fn count(&self) -> u32 {
        self.common(self)
    }

    /// How many bits both have.
    pub fn common(&self, other: &Self) -> u32 {
        self.0.iter().zip(&other.0).map(|(own, other)| (own & other).count_ones()).sum()
    }
}

fn combine(seed: u32, value: u32) -> u32 {
    seed ^ value.wrapping_add(0x9e37_79b9).wrapping_add(seed << 6).wrapping_add(seed >> 2)
}

fn invariant(atom: AtomView) -> u32 {
    let extra_mass = mass(atom.element, atom.isotope) - element::weight(atom.element);
    let facts = [
        atom.element.into(),
        atom.connections() as i32,
        atom.hydrogens.into(),
        atom.charge.into(),
        extra_mass as i32,
    ];
    let hash = facts.into_iter().fold(0, |seed, fact| combine(seed, fact as u32));
    if atom.ring_count > 0 { combine(hash, 1) } else { hash }
}

fn widened(graph: &FlatGraph, inner: &[u32], radius: u32) -> PerAtom<u32> {
    let number = |atom: NodeId| {
        let links = graph.links(atom).map(|it| (bond_type(it.label), inner[usize::from(it.to)]));
        let mut links: SmallVec<[_; 6]> = links.collect();
        links.sort_unstable();
        links.into_iter().fold(combine(radius, inner[usize::from(atom)]), |seed, (bond, other)| {
            combine(seed, combine(combine(0, bond), other))
        })
    };
    graph.node_ids().map(number).collect()
}

/// RDKit's number for each of our labels, and 0 for a bond of no stated type.
fn bond_type(label: Label) -> u32 {
    [1, 2, 3, 12, 4, 17].get(usize::from(label)).copied().unwrap_or(0)
}

/// A set of bonds is told by the sum of these, which look random.
fn bond_key(from: NodeId, to: NodeId) -> u64 {
    mixed(u64::from(from.min(to)) << 16 | u64::from(from.max(to)))
}

fn bonds_at(graph: &FlatGraph, atom: NodeId) -> u64 {
    graph.links(atom).fold(0, |sum, link| sum.wrapping_add(bond_key(atom, link.to)))
}

/// The bonds at the neighbours of an atom. One between two of them is counted once.
fn bonds_around(graph: &FlatGraph, atom: NodeId, bonds_at: &[u64]) -> u64 {
    let mut sum = 0_u64;
    for link in graph.links(atom) {
        sum = sum.wrapping_add(bonds_at[usize::from(link.to)]);
        let others = graph.links(atom).filter(|it| it.to < link.to);
        for other in others.filter(|it| graph.link(it.to, link.to).is_some()) {
            sum = sum.wrapping_sub(bond_key(other.to, link.to));
        }
    }
    sum
}
