//! A tautomer of a query, made fit to be shown.

use super::lay_out;
use crate::chem::element::HYDROGEN;
use crate::chem::{Drawing, Symbol};
use crate::graph::NodeId;

/// A tautomer with its hydrogens as counts, since those that have moved have no place on the page.
/// It lies as the query was drawn, unless it has atoms that were not.
pub fn tautomer_layout(form: &Drawing) -> Drawing {
    let mut shown = form.clone();
    for (place, atom) in form.atoms.iter().enumerate().rev() {
        let hydrogen = place as NodeId;
        let bond = shown.ends().find(|&(from, to)| hydrogen == from || hydrogen == to);
        if let (Symbol::Element(HYDROGEN), 0, Some((from, to))) = (&atom.symbol, atom.isotope, bond)
        {
            shown.atoms[usize::from(if from == hydrogen { to } else { from })].hydrogens = None;
            shown.remove_atom(hydrogen);
        }
    }
    let position = |atom: NodeId| shown.atoms[usize::from(atom)].position;
    if shown.ends().any(|(from, to)| position(from) == position(to)) {
        lay_out(&shown)
    } else {
        shown
    }
}
