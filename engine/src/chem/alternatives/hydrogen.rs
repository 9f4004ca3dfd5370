//! Labels that also stand for a hydrogen, which in a record is only a count on its neighbour.

use super::variation::Variation;
use crate::chem::element::HYDROGEN;
use crate::chem::{Atom, BondKind, Drawing, Symbol, Topology};

/// Each such label as a drawn hydrogen, where its bonds and properties are those of one.
pub(super) fn variations(drawing: &Drawing) -> Vec<Variation> {
    use BondKind::{Any, Single, SingleOrAromatic, SingleOrDouble};
    let labelled = (0..).zip(&drawing.atoms).filter(|(_, atom)| {
        atom.may_be_hydrogen()
            && (atom.charge, atom.isotope) == (0, 0)
            && atom.topology != Topology::Ring
    });
    let variation = |(place, atom): (_, &Atom)| {
        let atoms = vec![(place, Atom::new(Symbol::Element(HYDROGEN), atom.position))];
        let all = drawing.bonds.iter().enumerate();
        let mut own = all.filter(|(_, bond)| bond.from == place || bond.to == place);
        let Some((at, bond)) = own.next() else {
            // A lone hydrogen is found on whatever atom has one.
            let atoms = vec![(place, Atom::new(Symbol::Any, atom.position))];
            return Some(Variation { atoms, hydrogen_on: Some(place), ..Variation::default() });
        };
        let may_be_single = matches!(bond.kind, Single | Any | SingleOrDouble | SingleOrAromatic);
        let fits = may_be_single && bond.topology != Topology::Ring && own.next().is_none();
        fits.then(|| Variation { atoms, bonds: vec![(at, Single)], hydrogen_on: None })
    };
    labelled.filter_map(variation).collect()
}
