//! Puts the atoms of each abbreviation in place of its label.

use std::sync::LazyLock;

use super::Abbreviation;
use crate::chem::notation::parse_plain_smiles;
use crate::chem::{Atom, AtomWarning, Bond, BondKind, Drawing, Symbol};
use crate::graph::{Adjacency, MAX_EDGES, MAX_NODES, NodeId};

/// In the drawing of a group, the `*` is atom 0 and its bond is bond 0.
const ATTACHMENT: NodeId = 1;

/// A drawing with its abbreviations written out.
#[derive(Debug, Clone, PartialEq)]
pub struct Expansion {
    /// The drawn atoms and bonds keep their places, with each label as the atom by which its group
    /// is attached. The other atoms follow. They all lie on their label, and so state no stereo.
    pub drawing: Drawing,
    /// The drawn atom that each atom stands for.
    pub atom_origin: Vec<NodeId>,
    /// The drawn bond that each bond stands for: itself, or the one that attaches its group.
    /// `None` in a group that has none.
    pub bond_origin: Vec<Option<usize>>,
}

/// The drawing with the atoms of its abbreviations, which allow no further substituents. A label
/// with no bond hangs on any atom. One that [`abbreviation_warnings`] names is left as it is.
/// `None` if there is nothing to expand.
pub fn expand_abbreviations(drawing: &Drawing) -> Option<Expansion> {
    let mut fitting = uses(drawing).into_iter().filter(|it| it.fault.is_none()).peekable();
    fitting.peek()?;
    let mut expansion = Expansion {
        drawing: drawing.clone(),
        atom_origin: (0..drawing.atoms.len() as NodeId).collect(),
        bond_origin: (0..drawing.bonds.len()).map(Some).collect(),
    };
    fitting.for_each(|used| expansion.add(&used));
    Some(expansion)
}

/// The abbreviations that cannot be expanded as they are drawn, and why.
pub fn abbreviation_warnings(drawing: &Drawing) -> Vec<AtomWarning> {
    let warning = |Use { atom, group, fault, .. }| {
        let cause = format!("{} {}: taken as an unknown atom", group.name(), fault?);
        Some(AtomWarning { atom, cause })
    };
    uses(drawing).into_iter().filter_map(warning).collect()
}

/// An abbreviation in a drawing.
struct Use {
    atom: NodeId,
    group: Abbreviation,
    bond: Option<usize>,
    fault: Option<&'static str>,
}

fn uses(drawing: &Drawing) -> Vec<Use> {
    use BondKind::{Any, Single, SingleOrAromatic, SingleOrDouble};
    let mut adjacency = None;
    let (mut atoms, mut bonds) = (drawing.atoms.len(), drawing.bonds.len());
    let mut uses = Vec::new();
    for (place, label) in drawing.atoms.iter().enumerate() {
        let Symbol::Abbreviation(group) = label.symbol else { continue };
        let atom = place as NodeId;
        let adjacency =
            adjacency.get_or_insert_with(|| Adjacency::new(drawing.atoms.len(), drawing.ends()));
        let links = adjacency.of(atom);
        let bond = links.first().map(|&(_, bond)| bond);
        let is_single = bond.is_none_or(|it| {
            matches!(drawing.bonds[it].kind, Single | Any | SingleOrDouble | SingleOrAromatic)
        });
        let (own, drawn) = (group.drawing(), usize::from(bond.is_some()));
        let grown = (atoms + own.atoms.len() - 1 - drawn, bonds + own.bonds.len() - drawn);
        let fault = if links.len() > 1 || !is_single {
            Some("takes one single bond")
        } else if (label.charge, label.isotope) != (0, 0) {
            Some("takes no charge or isotope")
        } else if grown.0 > MAX_NODES || grown.1 > MAX_EDGES {
            Some("makes too many atoms")
        } else {
            (atoms, bonds) = grown;
            None
        };
        uses.push(Use { atom, group, bond, fault });
    }
    uses
}

impl Abbreviation {
    /// The group on a `*`, which is the first atom.
    pub fn drawing(self) -> &'static Drawing {
        static DRAWINGS: LazyLock<Vec<Drawing>> = LazyLock::new(|| {
            let parse = |it: Abbreviation| parse_plain_smiles(it.smiles()).expect("it is SMILES");
            Abbreviation::all().map(parse).collect()
        });
        &DRAWINGS[usize::from(self.0)]
    }

    /// The atom that bears its bond.
    pub fn attachment(self) -> &'static Atom {
        &self.drawing().atoms[usize::from(ATTACHMENT)]
    }
}

impl Expansion {
    fn add(&mut self, used: &Use) {
        let (group, drawing) = (used.group.drawing(), &mut self.drawing);
        let label = drawing.atoms[usize::from(used.atom)].clone();
        let mut places = vec![used.atom; group.atoms.len()];
        for (own, atom) in (0..).zip(&group.atoms) {
            let no_further_substituents = own >= ATTACHMENT;
            let atom = Atom { position: label.position, no_further_substituents, ..atom.clone() };
            if own == ATTACHMENT {
                drawing.atoms[usize::from(used.atom)] =
                    Atom { topology: label.topology, aromaticity: label.aromaticity, ..atom };
            } else if own > ATTACHMENT || used.bond.is_none() {
                places[usize::from(own)] = drawing.add_atom(atom);
            }
        }
        if let Some(bond) = used.bond {
            drawing.bonds[bond].kind = BondKind::Single;
        }
        for bond in &group.bonds[usize::from(used.bond.is_some())..] {
            let [from, to] = [bond.from, bond.to].map(|end| places[usize::from(end)]);
            drawing.bonds.push(Bond::new(from, to, bond.kind.clone()));
        }
        self.atom_origin.resize(drawing.atoms.len(), used.atom);
        self.bond_origin.resize(drawing.bonds.len(), used.bond);
    }
}
