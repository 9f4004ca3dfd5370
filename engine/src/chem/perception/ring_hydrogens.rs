//! Finds the NH of a ring that is drawn with aromatic bonds.
//!
//! Such bonds do not tell the nitrogen of pyrrole from that of pyridine. Each ring system gets the
//! fewest hydrogens that give it a Kekulé form with as many aromatic atoms as it can have.

use std::cmp::Ordering;

use super::molecule::{AtomWarning, Molecule};
use super::rings::collect_system;
use crate::chem::element::{NITROGEN, OXYGEN, SULFUR};
use crate::chem::{BondKind, Drawing};
use crate::graph::{NodeId, bond};

/// Only this many nitrogens of a ring system are tried. A phthalocyanine has eight.
const MOST_SITES: usize = 10;
/// Each trial perceives the whole drawing. This bounds the trials times its bonds.
const BUDGET: usize = 20_000;
const FEWEST_TRIALS: usize = 8;

/// Which sites of a system have a hydrogen, as one bit for each.
type Placement = u16;

/// Rings that are joined by aromatic bonds, and the search for their hydrogens.
struct RingSystem {
    atoms: Vec<NodeId>,
    /// The nitrogens that may have a hydrogen, likeliest first.
    sites: Vec<NodeId>,
    /// The last is tried next, and has the fewest hydrogens.
    untried: Vec<Placement>,
    best: Placement,
    /// How many atoms are aromatic with `best`. `None` while there is no Kekulé form.
    aromatic_atoms: Option<usize>,
    /// Whether another placement, with no more hydrogens, has a Kekulé form that could be meant.
    is_guess: bool,
}

/// States the hydrogens that aromatic rings lack, and warns where their place is a guess.
pub fn add_ring_hydrogens(drawing: &mut Drawing) -> Vec<AtomWarning> {
    if drawing.bonds.iter().all(|bond| bond.kind != BondKind::Aromatic) {
        return Vec::new();
    }
    let mut systems = ring_systems(drawing);
    for _ in 0..FEWEST_TRIALS.max(BUDGET / drawing.bonds.len()) {
        let mut trials: Vec<_> =
            systems.iter_mut().filter_map(|system| Some((system.untried.pop()?, system))).collect();
        if trials.is_empty() {
            break;
        }
        trials.iter().for_each(|(placement, system)| system.place(*placement, drawing));
        let mut molecule = Molecule::new(drawing);
        let rings = molecule.find_rings();
        molecule.kekulize(&rings);
        let has_form: Vec<_> = molecule.nodes.iter().map(|node| !node.aromatic).collect();
        molecule.aromatize(&rings);
        for (placement, system) in &mut trials {
            if has_form[usize::from(system.atoms[0])] {
                let aromatic = system.atoms.iter().filter(|&&atom| molecule.node(atom).aromatic);
                system.weigh(*placement, aromatic.count());
            }
        }
    }
    systems.iter().for_each(|system| system.place(system.best, drawing));
    systems.iter().filter_map(RingSystem::warning).collect()
}

/// The systems that have a nitrogen whose hydrogens are open.
fn ring_systems(drawing: &Drawing) -> Vec<RingSystem> {
    let mut molecule = Molecule::new(drawing);
    let ring_bonds = molecule.find_rings().ring_bond.into_iter().zip(&molecule.edges);
    let usable: Vec<_> =
        ring_bonds.map(|(in_ring, edge)| in_ring && edge.label == bond::AROMATIC).collect();
    let is_site = |&atom: &NodeId| {
        (molecule.element(atom), molecule.node(atom).charge) == (NITROGEN, 0)
            && !molecule.has_stated_hydrogens(atom)
            && molecule.degree(atom) == 2
            && molecule.links(atom).iter().filter(|link| usable[link.1]).count() == 2
    };
    let is_lactam = |atom: NodeId| {
        let mut further = molecule.links(atom).iter().flat_map(|link| molecule.links(link.0));
        further.any(|&(next, edge)| {
            matches!(molecule.element(next), OXYGEN | SULFUR)
                && molecule.edges[edge].label == bond::DOUBLE
        })
    };
    let (mut seen, mut systems) = (vec![false; drawing.atoms.len()], Vec::new());
    for first in molecule.atoms().filter(is_site) {
        if !seen[usize::from(first)] {
            let mut atoms = Vec::new();
            collect_system(&molecule.adjacency, &usable, first, &mut seen, &mut atoms);
            let mut sites: Vec<_> = atoms.iter().copied().filter(is_site).collect();
            // A lactam has its hydrogen, and so has the smaller ring of an azaindole.
            sites.sort_by_key(|&site| (!is_lactam(site), molecule.node(site).smallest_ring, site));
            sites.truncate(MOST_SITES);
            systems.push(RingSystem::new(atoms, sites));
        }
    }
    systems
}

impl RingSystem {
    fn new(atoms: Vec<NodeId>, sites: Vec<NodeId>) -> Self {
        let mut untried: Vec<Placement> = (0..1 << sites.len()).collect();
        untried.sort_by_key(|placement| placement.count_ones());
        untried.reverse();
        Self { atoms, sites, untried, best: 0, aromatic_atoms: None, is_guess: false }
    }

    fn place(&self, placement: Placement, drawing: &mut Drawing) {
        for (bit, &site) in self.sites.iter().enumerate() {
            drawing.atoms[usize::from(site)].hydrogens = (placement >> bit & 1 == 1).then_some(1);
        }
    }

    /// Takes note of a placement that has a Kekulé form.
    fn weigh(&mut self, placement: Placement, aromatic_atoms: usize) {
        match Some(aromatic_atoms).cmp(&self.aromatic_atoms) {
            Ordering::Greater => {
                self.is_guess = self.aromatic_atoms.replace(aromatic_atoms).is_some();
                self.best = placement;
            }
            Ordering::Equal => self.is_guess |= placement.count_ones() == self.best.count_ones(),
            Ordering::Less => {}
        }
        if aromatic_atoms == self.atoms.len() {
            self.untried.retain(|other| other.count_ones() == placement.count_ones());
        }
    }

    fn warning(&self) -> Option<AtomWarning> {
        let atom = *self.sites.get(self.best.trailing_zeros() as usize)?;
        let cause = "aromatic bonds do not say which N has an H; this one is a guess".to_owned();
        (self.is_guess || !self.untried.is_empty()).then_some(AtomWarning { atom, cause })
    }
}
