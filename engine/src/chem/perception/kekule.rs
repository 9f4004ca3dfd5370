//! Turns bonds that were written as aromatic into single and double ones.
//!
//! Aromaticity is then perceived afresh, so that it does not matter whose model wrote the input.
//! What has no Kekulé form, such as an open path or a pyrrole without its hydrogen, stays aromatic.

use super::blossom::{BlossomMatching, Need};
use super::molecule::Molecule;
use super::rings::{Rings, collect_system};
use crate::chem::element;
use crate::graph::{NodeId, bond};

impl Molecule<'_> {
    pub(in crate::chem) fn kekulize(&mut self, rings: &Rings) {
        if !self.nodes.iter().any(|node| node.aromatic) {
            return;
        }
        let mut usable = self.aromatic_ring_bonds(rings);
        let mut needs: Vec<_> = self.atoms().map(|atom| self.need(atom)).collect();
        self.admit_wildcards(rings, &mut usable, &mut needs);
        let mut matching = BlossomMatching::new(&self.adjacency, &usable, &needs);
        let mut seen = vec![false; self.nodes.len()];
        let mut system = Vec::with_capacity(self.nodes.len());
        let mut warnings = Vec::new();
        for first in self.atoms() {
            if seen[usize::from(first)] || !self.node(first).aromatic {
                continue;
            }
            if self.node(first).ring_count == 0 {
                warnings.push((first, "an aromatic atom lies in no ring"));
                continue;
            }
            collect_system(&self.adjacency, &usable, first, &mut seen, &mut system);
            if let Err(atom) = matching.match_system(&system) {
                warnings.push((
                    atom,
                    "this aromatic ring has no Kekulé form; is an H or a charge missing?",
                ));
                continue;
            }
            for &atom in &system {
                self.nodes[usize::from(atom)].aromatic = false;
                for &(next, edge) in self.adjacency.of(atom).iter().filter(|link| usable[link.1]) {
                    let double = matching.mate(atom) == Some(next);
                    self.edges[edge].label = if double { bond::DOUBLE } else { bond::SINGLE };
                }
            }
        }
        for (atom, cause) in warnings {
            self.warn(atom, cause);
        }
    }

    /// Which bonds are aromatic and in a ring. An unwritten bond between two aromatic rings, as
    /// in biphenyl, becomes single.
    fn aromatic_ring_bonds(&mut self, rings: &Rings) -> Vec<bool> {
        let in_ring = |atom: NodeId| self.nodes[usize::from(atom)].ring_count > 0;
        let bonds = self.edges.iter_mut().zip(&rings.ring_bond).map(|(edge, &ring_bond)| {
            if edge.label == bond::AROMATIC && !ring_bond && in_ring(edge.from) && in_ring(edge.to)
            {
                edge.label = bond::SINGLE;
            }
            edge.label == bond::AROMATIC && ring_bond
        });
        bonds.collect()
    }

    /// Whether an aromatic atom is a double bond short of its valence.
    fn need(&self, atom: NodeId) -> Need {
        let (node, number) = (self.node(atom), self.element(atom));
        let Some((&lowest, higher)) =
            element::valences(number).split_first().filter(|_| node.aromatic)
        else {
            return Need::None;
        };
        let charge = i32::from(node.charge);
        // A charge gives or takes a bond, depending on the side of carbon on which the element is.
        let shift = match element::outer_electrons(number) {
            _ if number == element::CARBON => -charge.abs(),
            ..4 => -charge,
            _ => charge,
        };
        let mut valence = i32::from(lowest) + shift;
        for &next in higher {
            if i32::from(node.valence) > valence {
                valence = i32::from(next) + shift;
            }
        }
        let orders: i32 = self.links(atom).iter().map(|&(_, edge)| self.order(edge, atom)).sum();
        if valence > orders + i32::from(node.hydrogens) { Need::Required } else { Need::None }
    }

    /// `*` has no lower case, so the bonds at a wildcard among aromatic atoms were read as single.
    fn admit_wildcards(&self, rings: &Rings, usable: &mut [bool], needs: &mut [Need]) {
        let wild = |atom: NodeId| self.element(atom) == 0;
        for ring in rings.iter().filter(|ring| ring.iter().any(|&(atom, _)| wild(atom))) {
            let aromatic = |&(atom, _): &(NodeId, usize)| self.node(atom).aromatic;
            if !ring.iter().any(aromatic) || !ring.iter().all(|it| aromatic(it) || wild(it.0)) {
                continue;
            }
            for &(atom, _) in ring.iter().filter(|&&(atom, _)| wild(atom)) {
                if self.links(atom).iter().all(|&(_, edge)| self.order(edge, atom) <= 1) {
                    needs[usize::from(atom)] = Need::Optional;
                }
            }
            for &(_, place) in ring {
                let edge = self.edges[place];
                usable[place] |= edge.label == bond::SINGLE && (wild(edge.from) || wild(edge.to));
            }
        }
    }
}
