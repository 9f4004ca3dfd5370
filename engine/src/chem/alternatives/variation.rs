//! A place at which a drawing can be read in a second way, and the forms that such places give.

use crate::chem::element::HYDROGEN;
use crate::chem::{Atom, Bond, BondKind, Drawing, DrawnPattern, Symbol};
use crate::graph::NodeId;

/// What differs in the second reading.
#[derive(Debug, Clone, Default)]
pub(super) struct Variation {
    pub atoms: Vec<(NodeId, Atom)>,
    pub bonds: Vec<(usize, BondKind)>,
    /// An atom that gets a drawn hydrogen.
    pub hydrogen_on: Option<NodeId>,
}

impl Variation {
    pub fn apply(&self, form: &mut Drawing) {
        for (place, atom) in &self.atoms {
            form.atoms[usize::from(*place)] = atom.clone();
        }
        for (place, kind) in &self.bonds {
            form.bonds[*place].kind = kind.clone();
        }
        if let Some(atom) = self.hydrogen_on {
            add_hydrogen(form, atom);
        }
    }
}

/// Draws a hydrogen on an atom. It is folded into that atom, so it needs no position of its own.
pub(super) fn add_hydrogen(form: &mut Drawing, atom: NodeId) {
    let position = form.atoms[usize::from(atom)].position;
    let hydrogen = form.add_atom(Atom::new(Symbol::Element(HYDROGEN), position));
    form.bonds.push(Bond::new(atom, hydrogen, BondKind::Single));
}

/// The atom of a node with another charge, and the hydrogens that its bonds then imply.
pub(super) fn charged(
    drawing: &Drawing,
    drawn: &DrawnPattern,
    node: NodeId,
    charge: i8,
) -> (NodeId, Atom) {
    let place = drawn.atom_of[usize::from(node)];
    (place, Atom { charge, hydrogens: None, ..drawing.atoms[usize::from(place)].clone() })
}

/// The drawing with each choice of one or more variations, and whether those are all. The choices
/// that take the most come first: a file spells its groups alike, and most places hold a hydrogen.
pub(super) fn combinations(
    drawing: &Drawing,
    variations: &[Variation],
    most: usize,
) -> (Vec<Drawing>, bool) {
    if variations.is_empty() {
        return (Vec::new(), true);
    }
    // Each choice is the variations that it leaves out, ascending.
    let mut choices = vec![Vec::new()];
    let mut next = 0;
    while next < choices.len() && choices.len() <= most {
        let left_out: Vec<usize> = choices[next].clone();
        if left_out.len() + 1 < variations.len() {
            let later = left_out.last().map_or(0, |last| last + 1)..variations.len();
            choices.extend(later.map(|more| [&left_out[..], &[more]].concat()));
        }
        next += 1;
    }
    let form = |left_out: &Vec<usize>| {
        let mut form = drawing.clone();
        let taken = variations.iter().enumerate().filter(|(at, _)| !left_out.contains(at));
        taken.for_each(|(_, variation)| variation.apply(&mut form));
        form
    };
    (choices.iter().take(most).map(form).collect(), choices.len() <= most)
}
