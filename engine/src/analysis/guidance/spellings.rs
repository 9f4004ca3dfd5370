//! Queries that leave open what files write in several ways, and a search takes as drawn: where a
//! delocalised charge lies, and how a metal is bound.

use crate::chem::element::{self, NITROGEN, OXYGEN, SULFUR};
use crate::chem::{Atom, BondKind, Drawing, Symbol};
use crate::graph::{Adjacency, NodeId};

/// The drawing with no charge in its conjugated systems, and any bonds there. `None` if it has
/// no charge but those of nitro groups and N-oxides, which every file is read alike for.
pub(super) fn with_any_charges(drawing: &Drawing) -> Option<Drawing> {
    let adjacency = Adjacency::new(drawing.atoms.len(), drawing.ends());
    let atom = |id: NodeId| &drawing.atoms[usize::from(id)];
    let is = |id, number, charge| {
        (&atom(id).symbol, atom(id).charge) == (&Symbol::Element(number), charge)
    };
    let is_oxide = |nitrogen, oxygen| is(nitrogen, NITROGEN, 1) && is(oxygen, OXYGEN, -1);
    let is_in_oxide =
        |id| adjacency.of(id).iter().any(|&(next, _)| is_oxide(id, next) || is_oxide(next, id));
    let is_conjugated = |id: NodeId| {
        let is_multiple =
            |&(_, bond): &(NodeId, usize)| drawing.bonds[bond].kind != BondKind::Single;
        atom(id).charge != 0
            || matches!(atom(id).symbol, Symbol::Element(NITROGEN | OXYGEN | SULFUR))
            || adjacency.of(id).iter().any(is_multiple)
    };
    let ids = 0..drawing.atoms.len() as NodeId;
    let mut waiting: Vec<_> = ids.filter(|&id| atom(id).charge != 0 && !is_in_oxide(id)).collect();
    let (mut eased, mut is_reached) = (drawing.clone(), vec![false; drawing.atoms.len()]);
    while let Some(id) = waiting.pop() {
        if std::mem::replace(&mut is_reached[usize::from(id)], true) {
            continue;
        }
        let own = &mut eased.atoms[usize::from(id)];
        (own.charge, own.hydrogens, own.aromatic) = (0, None, false);
        for &(next, bond) in adjacency.of(id).iter().filter(|link| is_conjugated(link.0)) {
            eased.bonds[bond].kind = BondKind::Any;
            waiting.push(next);
        }
    }
    is_reached.contains(&true).then_some(eased)
}

/// The drawing with its metals on their own, where they may be ions or bound in any way. `None` if
/// no metal has a bond.
pub(super) fn with_loose_metals(drawing: &Drawing) -> Option<Drawing> {
    let is_metal =
        |atom: &Atom| matches!(atom.symbol, Symbol::Element(it) if element::is_metal(it));
    let mut eased = drawing.clone();
    let has_metal =
        |ends: [NodeId; 2]| ends.iter().any(|&it| is_metal(&drawing.atoms[usize::from(it)]));
    eased.bonds.retain(|bond| !has_metal([bond.from, bond.to]));
    for end in drawing.ends().map(<[NodeId; 2]>::from).filter(|&ends| has_metal(ends)).flatten() {
        let atom = &mut eased.atoms[usize::from(end)];
        (atom.charge, atom.hydrogens) = (0, is_metal(atom).then_some(0));
    }
    (eased.bonds.len() < drawing.bonds.len()).then_some(eased)
}
