//! The core and the groups as drawings, with R labels at their attachment points.

use super::sites::{Site, Slot};
use super::{Decomposition, GroupId};
use crate::chem::{Atom, Bond, BondKind, Drawing, Symbol, kekulized, parse_smiles};
use crate::depict::{lay_out, lay_out_aligned};
use crate::graph::NodeId;
use crate::search::Query;

impl Decomposition {
    /// The query as it was drawn, with a label at each position.
    pub fn core_drawing(&self) -> Drawing {
        let Query::Drawing(query) = &*self.query else {
            return lay_out(&labelled(self.records().next().and_then(|it| self.core(it))));
        };
        let mut core = query.clone();
        for &(number, Site { atom, slot }) in &self.positions {
            match slot {
                Slot::Drawn(end) => core.atoms[usize::from(end)].symbol = Symbol::RGroup(number),
                Slot::Free(_) if usize::from(atom) < query.atoms.len() => {
                    let label = core.add_atom(Atom::new(Symbol::RGroup(number), [0.0; 2]));
                    core.bonds.push(Bond::new(atom, label, BondKind::Single));
                    core.recount(atom);
                }
                Slot::Free(_) => {}
            }
        }
        let pins = Vec::from_iter((0..).zip(query.atoms.iter().map(|atom| atom.position)));
        let core = kekulized(&core);
        if query.written_stereo.is_some() { lay_out(&core) } else { lay_out_aligned(&core, &pins) }
    }

    /// A group with its bond from the core on the left. One that joins two neighbouring atoms of the
    /// core is drawn as the ring that it makes with them.
    pub fn group_drawing(&self, group: GroupId) -> Drawing {
        let mut drawing = labelled(Some(self.smiles(group)));
        let is_point =
            |&at: &NodeId| matches!(drawing.atoms[usize::from(at)].symbol, Symbol::RGroup(_));
        let points = Vec::from_iter((0..drawing.atoms.len() as NodeId).filter(is_point));
        let atoms = Vec::from_iter(self.positions_of(group).map(|it| self.positions[it].1.atom));
        if let ([a, b], &[from, to], Query::Drawing(query)) =
            (&atoms[..], &points[..], &*self.query)
            && query.bond_between(*a, *b).is_some()
            && drawing.bond_between(from, to).is_none()
        {
            let is_aromatic = |bond: &Bond| bond.from == from && bond.kind == BondKind::Aromatic;
            let is_aromatic = drawing.bonds.iter().any(is_aromatic);
            let kind = if is_aromatic { BondKind::Aromatic } else { BondKind::Single };
            drawing.bonds.push(Bond::new(from, to, kind));
            return lay_out_aligned(&kekulized(&drawing), &[(from, [0.0, 1.0]), (to, [0.0; 2])]);
        }
        let first = drawing.bonds.first().filter(|_| points.len() == 1);
        let pins = first.map(|bond| [(bond.from, [0.0; 2]), (bond.to, [1.0, 0.0])]);
        lay_out_aligned(&kekulized(&drawing), pins.as_ref().map_or(&[], |pins| pins))
    }
}

/// Reads SMILES whose attachment points become R labels.
fn labelled(smiles: Option<&str>) -> Drawing {
    let mut drawing = parse_smiles(smiles.unwrap_or_default()).unwrap_or_default();
    for atom in drawing.atoms.iter_mut().filter(|atom| atom.map != 0) {
        *atom = Atom::new(Symbol::RGroup(atom.map), [0.0; 2]);
    }
    drawing
}
