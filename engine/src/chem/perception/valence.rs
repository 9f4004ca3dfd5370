//! Valences: the standard forms of nitro and similar groups, implied hydrogens, and radicals.

use super::molecule::Molecule;
use crate::chem::element::{
    self, ARSENIC, CARBON, NITROGEN, OXYGEN, PHOSPHORUS, SELENIUM, SULFUR, charge_text,
};
use crate::graph::{Edge, Label, NodeId, bond};

/// The element whose valences an ion has: N+ bonds like C, and O- like F.
pub(super) fn isoelectronic(number: u8, charge: i8) -> u8 {
    if charge == 0 || element::valences(number).is_empty() {
        return number;
    }
    (i32::from(number) - i32::from(charge)).clamp(0, element::LAST.into()) as u8
}

/// The valences that an atom may have, ascending.
#[inline]
fn allowed_valences(number: u8, charge: i8) -> impl Iterator<Item = i32> {
    let like = isoelectronic(number, charge);
    // An anion such as PF6- keeps the higher valences of its own element.
    let keeps_own = match number {
        PHOSPHORUS | SULFUR => like > SULFUR,
        ARSENIC | SELENIUM => like > SELENIUM,
        _ => false,
    };
    let (number, shift) = if keeps_own { (number, charge.into()) } else { (like, 0) };
    element::valences(number).iter().map(move |&valence| i32::from(valence) + shift)
}

/// The highest valence that is not odd, if there is one.
fn highest_valence(number: u8, charge: i8) -> Option<i32> {
    if (number, charge) == (element::HYDROGEN, -1) {
        return Some(2);
    }
    let open = [number, isoelectronic(number, charge)].into_iter().any(element::has_open_valence);
    if open { None } else { allowed_valences(number, charge).last() }
}

impl Molecule<'_> {
    /// Puts groups in standard form, and sets the hydrogens and valence of each atom.
    pub(super) fn assign_valences(&mut self) {
        for atom in self.atoms() {
            if self.node(atom).charge == 0 && !matches!(self.element(atom), CARBON | OXYGEN) {
                self.separate_charges(atom);
            }
        }
        let mut odd = false;
        for atom in self.atoms() {
            odd |= !self.assign_valence(atom);
        }
        if odd {
            self.assign_odd_valences();
        }
    }

    /// Returns whether the valence is a usual one.
    #[inline]
    fn assign_valence(&mut self, atom: NodeId) -> bool {
        let (number, charge) = (self.element(atom), self.node(atom).charge);
        let written = self.written_valence(atom);
        // Nearly every atom is neutral and filled with hydrogens to its lowest valence.
        if let Some(&lowest) = element::valences(number).first()
            && (charge == 0) & (written <= lowest.into()) & !self.has_stated_hydrogens(atom)
        {
            let node = self.node_mut(atom);
            (node.valence, node.hydrogens) = (lowest, lowest - written as u8);
            return true;
        }
        // An aromatic atom is filled to its lowest valence only.
        let choices = if self.node(atom).aromatic { 1 } else { usize::MAX };
        let filled = allowed_valences(number, charge).take(choices).find(|&full| full >= written);
        let stated = self.has_stated_hydrogens(atom);
        let node = self.node_mut(atom);
        let valence = if stated { written } else { filled.unwrap_or(written) };
        if !stated {
            node.hydrogens = (valence - written) as u8;
        }
        node.valence = valence.min(u8::MAX.into()) as u8;
        filled.is_some() || highest_valence(number, charge).is_none_or(|most| written <= most)
    }

    /// The bond orders and stated hydrogens of an atom, added up.
    #[inline]
    fn written_valence(&self, atom: NodeId) -> i32 {
        let node = self.node(atom);
        let mut halves =
            2 * i32::from(self.drawing.atoms[usize::from(atom)].hydrogens.unwrap_or(0));
        for &(_, edge) in self.links(atom) {
            halves +=
                2 * self.order(edge, atom) + i32::from(self.edges[edge].label == bond::AROMATIC);
        }
        if node.aromatic {
            // One and a half for each aromatic bond is too much for the N of pyrrole, or a fusion
            // atom.
            let usual = element::valences(isoelectronic(self.element(atom), node.charge));
            let below = usual.iter().map(|&valence| i32::from(valence)).rfind(|v| 2 * v <= halves);
            if let Some(valence) = below.filter(|valence| halves - 2 * valence <= 3) {
                return valence;
            }
        }
        (halves + 1) / 2
    }

    /// Rewrites nitro, N-oxide, azide, P(=O)=C and the oxides of halogens with separate charges.
    fn separate_charges(&mut self, atom: NodeId) {
        let oxo = |this: &Self| this.neutral_neighbour(atom, OXYGEN, bond::DOUBLE);
        match self.element(atom) {
            NITROGEN if self.written_valence(atom) == 5 => {
                let azo = || self.neutral_neighbour(atom, NITROGEN, bond::TRIPLE);
                if let Some(link) = oxo(self).or_else(azo) {
                    self.polarize(atom, link);
                }
            }
            PHOSPHORUS if self.links(atom).len() == 3 && self.written_valence(atom) == 5 => {
                let ylide = self.links(atom).iter().any(|&(neighbour, edge)| {
                    matches!(self.element(neighbour), CARBON | NITROGEN)
                        && self.links(neighbour).len() >= 2
                        && self.edges[edge].label == bond::DOUBLE
                });
                if let Some(link) = oxo(self).filter(|_| ylide) {
                    self.polarize(atom, link);
                }
            }
            17 | 35 | 53
                if matches!(self.written_valence(atom), 3 | 5 | 7)
                    && self.links(atom).iter().all(|&(next, _)| self.element(next) == OXYGEN) =>
            {
                while let Some(link) = oxo(self) {
                    self.polarize(atom, link);
                }
            }
            _ => {}
        }
    }

    fn neutral_neighbour(&self, atom: NodeId, number: u8, label: Label) -> Option<(NodeId, usize)> {
        self.links(atom).iter().copied().find(|&(neighbour, edge)| {
            self.edges[edge].label == label
                && self.element(neighbour) == number
                && self.node(neighbour).charge == 0
        })
    }

    /// Moves one electron pair of a multiple bond onto the neighbour.
    fn polarize(&mut self, atom: NodeId, (neighbour, edge): (NodeId, usize)) {
        let label = &mut self.edges[edge].label;
        *label = if *label == bond::TRIPLE { bond::DOUBLE } else { bond::SINGLE };
        self.node_mut(atom).charge += 1;
        self.node_mut(neighbour).charge = -1;
    }

    /// An atom that has one bond too many, to a metal, is a ligand. Its bond is labelled dative
    /// during perception, so that a pyridine on platinum is aromatic. Other odd atoms get a
    /// warning.
    #[cold]
    fn assign_odd_valences(&mut self) {
        for atom in self.atoms() {
            if self.assign_valence(atom) {
                continue;
            }
            let (number, valence) = (self.element(atom), self.node(atom).valence);
            let to_metal = self.links(atom).iter().copied().find(|&(neighbour, edge)| {
                self.edges[edge].label == bond::SINGLE && element::is_metal(self.element(neighbour))
            });
            if let Some((metal, edge)) = to_metal.filter(|_| !element::is_metal(number)) {
                self.edges[edge] = Edge { from: atom, to: metal, label: bond::DATIVE };
                self.coordinate_bonds.push(edge);
                if self.assign_valence(atom) {
                    continue;
                }
            }
            let charge = self.node(atom).charge;
            let sign = if charge == 0 { String::new() } else { charge_text(charge.into()) };
            let symbol = element::symbol(number);
            self.warn(atom, format!("{symbol}{sign} has the unusual valence {valence}"));
        }
    }

    /// Makes the bonds of ligands single again, so that they are searched as they were written.
    pub(super) fn restore_coordinate_bonds(&mut self) {
        for edge in self.coordinate_bonds.clone() {
            self.edges[edge].label = bond::SINGLE;
            let ligand = self.node_mut(self.edges[edge].from);
            ligand.valence = ligand.valence.saturating_add(1);
        }
    }

    /// The unpaired electrons of an atom whose stated hydrogens leave its valence unfilled.
    pub(super) fn radicals(&self, atom: NodeId) -> i32 {
        let (node, number) = (self.node(atom), self.element(atom));
        let usual = element::valences(number);
        if !self.has_stated_hydrogens(atom) || usual.is_empty() {
            return 0;
        }
        let (outer, charge) = (i32::from(element::outer_electrons(number)), i32::from(node.charge));
        let short_of =
            |full: i32| Some(full + charge - i32::from(node.valence)).filter(|&n| n >= 0);
        let expanded = || usual.iter().find_map(|&valence| short_of(valence.into()));
        let to_fill = short_of(8 - outer).or_else(expanded).unwrap_or(0);
        let unused = outer - charge - i32::from(node.valence);
        if unused >= 0 { to_fill.min(unused) } else { to_fill }
    }
}
