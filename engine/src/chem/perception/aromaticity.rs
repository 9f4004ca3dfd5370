//! RDKit's aromaticity model: a ring, or the rim of a few fused rings, with 4n + 2 pi electrons.

use smallvec::SmallVec;

use super::molecule::Molecule;
use super::rings::{Ring, Rings};
use super::valence::isoelectronic;
use crate::chem::element::{self, CARBON, OXYGEN, SELENIUM, SULFUR, TELLURIUM};
use crate::graph::{NodeId, bond};

/// The most rings that are counted together.
const MOST_FUSED: usize = 6;
/// A larger ring is counted only by itself.
const LARGEST_FUSED: usize = 24;
/// An ether or thioether keeps its lone pairs to itself if it lies in no ring smaller than this.
const MACROCYCLE: u16 = 9;
/// The steps that one molecule may spend on sets of fused rings.
const BUDGET: usize = 4_000_000;

/// What an atom gives to the pi system of a ring.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Donor {
    /// The atom cannot be aromatic.
    Never,
    Electrons(u8),
    /// A wildcard, which gives one or two.
    Either,
}

impl Molecule<'_> {
    /// Marks the aromatic atoms and bonds of a Kekulé form.
    pub(super) fn aromatize(&mut self, rings: &Rings) {
        if rings.iter().next().is_none() {
            return;
        }
        let donors: SmallVec<[_; 64]> = self.atoms().map(|atom| self.donor(atom, rings)).collect();
        let possible = rings.iter().filter(|ring| {
            ring.iter().all(|&(atom, _)| donors[usize::from(atom)] != Donor::Never)
                && ring.iter().any(|&(atom, _)| self.element(atom) != 0)
        });
        let possible: SmallVec<[_; 8]> = possible.collect();
        for ring in &possible {
            if obeys_huckel(ring.iter().map(|&(atom, _)| donors[usize::from(atom)])) {
                ring.iter().for_each(|&(_, edge)| self.make_aromatic(edge));
            }
        }
        if possible.len() > 1 && !possible.iter().all(|ring| self.is_aromatic(ring)) {
            FusedRings::new(self, &possible, &donors).run();
        }
    }

    fn is_aromatic(&self, ring: &Ring) -> bool {
        ring.iter().all(|&(_, edge)| self.edges[edge].label == bond::AROMATIC)
    }

    fn make_aromatic(&mut self, place: usize) {
        let edge = self.edges[place];
        if matches!(edge.label, bond::SINGLE | bond::DOUBLE) {
            self.edges[place].label = bond::AROMATIC;
            self.node_mut(edge.from).aromatic = true;
            self.node_mut(edge.to).aromatic = true;
        }
    }

    fn donor(&self, atom: NodeId, rings: &Rings) -> Donor {
        let (node, number) = (self.node(atom), self.element(atom));
        // An atom that is still aromatic belongs to a ring with no Kekulé form.
        if node.ring_count == 0 || node.aromatic {
            return Donor::Never;
        }
        if (number, node.charge, node.valence) == (CARBON, 0, 4) {
            // Most ring atoms are saturated carbons, or carbons with a double bond in the ring.
            let links = self.links(atom);
            let inside = |it: &(NodeId, usize)| {
                (self.edges[it.1].label == bond::DOUBLE) & rings.ring_bond[it.1]
            };
            match links.len() + usize::from(node.hydrogens) {
                3 if links.iter().fold(false, |found, it| found | inside(it)) => {
                    return Donor::Electrons(1);
                }
                4 if self.degree(atom) == links.len() as i32 => return Donor::Never,
                _ => {}
            }
        }
        let is_ether =
            matches!(number, OXYGEN | SULFUR) && node.charge == 0 && self.links(atom).len() == 2;
        if is_ether && node.smallest_ring >= MACROCYCLE {
            return Donor::Never;
        }
        let mut multiple = self.links(atom).iter().filter(|&&(_, edge)| self.order(edge, atom) > 1);
        let (first, second) = (multiple.next(), multiple.next());
        if second.is_some() {
            return Donor::Never;
        }
        let outside = first.filter(|&&(_, edge)| !rings.ring_bond[edge]);
        if number == 0 {
            let in_ring = first.is_some() && outside.is_none();
            return if in_ring { Donor::Electrons(1) } else { Donor::Either };
        }
        let Some(electrons) = self.free_electrons(atom) else { return Donor::Never };
        // The oxygen of a pyridone takes the electrons of its double bond away from the ring.
        let drawn_off = outside.is_some_and(|&(next, _)| draws_more(self.element(next), number));
        match (electrons, first) {
            (0, Some(_)) => Donor::Electrons(outside.is_none().into()),
            (1, Some(_)) => Donor::Electrons((!drawn_off).into()),
            (1, None) if node.charge == 1 => Donor::Electrons(0),
            (..=1, _) => Donor::Never,
            _ => Donor::Electrons(2 - ((electrons - i32::from(drawn_off)) % 2) as u8),
        }
    }

    /// The electrons that an atom has left beside its sigma bonds, if it can be aromatic at all.
    fn free_electrons(&self, atom: NodeId) -> Option<i32> {
        let (node, number) = (self.node(atom), self.element(atom));
        let lowest = |number| element::valences(number).first().map(|&valence| i32::from(valence));
        let usual = lowest(number).filter(|&valence| valence > 1)?;
        let (degree, hydrogens) = (self.degree(atom), i32::from(node.hydrogens));
        let radicals = self.radicals(atom);
        if (number > 18 && !matches!(number, SELENIUM | TELLURIUM))
            || degree + hydrogens > 3
            || i32::from(node.valence) > lowest(isoelectronic(number, node.charge))?
            || (radicals > 0 && (number != CARBON || node.charge != 0))
        {
            return None;
        }
        let unshared = i32::from(element::outer_electrons(number)) - usual - i32::from(node.charge);
        let electrons = usual - degree - hydrogens + unshared.max(0) - radicals;
        // Of a triple bond, only one pair lies across the ring.
        let implied = if self.has_stated_hydrogens(atom) { 0 } else { hydrogens };
        let unsaturation = i32::from(node.valence) - implied - self.links(atom).len() as i32;
        Some(if unsaturation > 1 { electrons.min(1) } else { electrons })
    }
}

/// Whether one element is more electronegative than another, judged by its place in the table.
fn draws_more(one: u8, other: u8) -> bool {
    (element::outer_electrons(one), other) > (element::outer_electrons(other), one)
}

fn obeys_huckel(donors: impl Iterator<Item = Donor>) -> bool {
    let (mut electrons, mut wildcards) = (0, 0);
    for donor in donors {
        match donor {
            Donor::Electrons(count) => electrons += u32::from(count),
            _ => wildcards += 1,
        }
    }
    match wildcards {
        0 => electrons % 4 == 2,
        1 => electrons == 0 || (electrons >= 4 && electrons % 4 <= 1),
        _ => false,
    }
}

/// Tries the connected sets of rings.
struct FusedRings<'a, 'b> {
    molecule: &'a mut Molecule<'b>,
    rings: &'a [&'a Ring],
    donors: &'a [Donor],
    /// For each ring, those that share exactly one bond with it.
    neighbours: Vec<SmallVec<[usize; 4]>>,
    /// How many of the chosen rings hold each atom, and each bond.
    atom_uses: Vec<u8>,
    bond_uses: Vec<u8>,
    /// All false between one test and the next.
    is_counted: Vec<bool>,
    chosen: SmallVec<[usize; MOST_FUSED]>,
    budget: usize,
}

impl<'a, 'b> FusedRings<'a, 'b> {
    fn new(molecule: &'a mut Molecule<'b>, rings: &'a [&'a Ring], donors: &'a [Donor]) -> Self {
        Self {
            neighbours: vec![SmallVec::new(); rings.len()],
            atom_uses: vec![0; molecule.nodes.len()],
            bond_uses: vec![0; molecule.edges.len()],
            is_counted: vec![false; molecule.nodes.len()],
            chosen: SmallVec::new(),
            budget: BUDGET,
            molecule,
            rings,
            donors,
        }
    }

    fn run(mut self) {
        if self.find_neighbours().and_then(|()| self.try_sets()).is_none() {
            let cause = "too many rings are fused here to test them all for aromaticity";
            self.molecule.warn(self.rings[0][0].0, cause);
        }
    }

    fn find_neighbours(&mut self) -> Option<()> {
        let rings = self.rings;
        let small = (0..rings.len()).filter(|&ring| rings[ring].len() <= LARGEST_FUSED);
        for ring in small.clone() {
            self.budget = self.budget.checked_sub(ring)?;
            self.choose(ring);
            for other in small.clone().take_while(|&other| other < ring) {
                if rings[other].iter().filter(|&&(_, edge)| self.bond_uses[edge] > 0).count() == 1 {
                    self.neighbours[ring].push(other);
                    self.neighbours[other].push(ring);
                }
            }
            self.drop_last();
        }
        Some(())
    }

    /// Only a set that holds a ring with a bond still to be marked can change anything, so sets
    /// grow from those rings.
    fn try_sets(&mut self) -> Option<()> {
        let mut barred = vec![false; self.rings.len()];
        for ring in 0..self.rings.len() {
            if !self.molecule.is_aromatic(self.rings[ring]) {
                barred[ring] = true;
                self.grow(ring, &[], &mut barred)?;
            }
        }
        Some(())
    }

    /// Visits once each connected set made of the chosen rings, `ring`, and more from `frontier`
    /// or beyond. Rings that are chosen, in the frontier or done with are `barred`.
    fn grow(&mut self, ring: usize, frontier: &[usize], barred: &mut [bool]) -> Option<()> {
        self.budget = self.budget.checked_sub(8 + frontier.len())?;
        self.choose(ring);
        self.test_chosen();
        if self.chosen.len() < MOST_FUSED {
            let mut wider = SmallVec::<[usize; 16]>::from_slice(frontier);
            wider.extend(self.neighbours[ring].iter().copied().filter(|&next| !barred[next]));
            wider[frontier.len()..].iter().for_each(|&next| barred[next] = true);
            for place in 0..wider.len() {
                self.grow(wider[place], &wider[place + 1..], barred)?;
            }
            wider[frontier.len()..].iter().for_each(|&next| barred[next] = false);
        }
        self.drop_last();
        Some(())
    }

    fn choose(&mut self, ring: usize) {
        self.chosen.push(ring);
        for &(atom, edge) in self.rings[ring] {
            self.atom_uses[usize::from(atom)] += 1;
            self.bond_uses[edge] += 1;
        }
    }

    fn drop_last(&mut self) {
        for &(atom, edge) in self.chosen.pop().map_or(&[][..], |ring| self.rings[ring]) {
            self.atom_uses[usize::from(atom)] -= 1;
            self.bond_uses[edge] -= 1;
        }
    }

    /// Marks the rim of the chosen rings if it is aromatic. An atom in three of them lies inside.
    fn test_chosen(&mut self) {
        let members = self.chosen.iter().flat_map(|&ring| self.rings[ring]);
        let atoms = members.clone().map(|&(atom, _)| usize::from(atom));
        let rim = atoms.filter(|&atom| {
            // An atom of two rings comes twice, and counts the first time.
            self.is_counted[atom] ^= self.atom_uses[atom] == 2;
            self.atom_uses[atom] == 1 || self.is_counted[atom]
        });
        if obeys_huckel(rim.map(|atom| self.donors[atom])) {
            for &(_, edge) in members.filter(|&&(_, edge)| self.bond_uses[edge] == 1) {
                self.molecule.make_aromatic(edge);
            }
        }
    }
}
