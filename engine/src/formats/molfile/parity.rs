//! Atom parities, which are all the stereo that a molfile without coordinates can have.

use super::ctab::CtabAtom;
use crate::chem::element::HYDROGEN;
use crate::chem::{Drawing, Symbol, Wedge, stereo_marks};
use crate::graph::{Adjacency, NodeId, Stereo, is_odd};

/// Seen with the last neighbour behind the centre, the others ascend clockwise or anticlockwise.
const CLOCKWISE: i32 = 1;
const ANTICLOCKWISE: i32 = 2;

/// A mark for each atom that has a parity.
pub(super) fn marks(drawing: &Drawing, entries: &[CtabAtom]) -> Vec<Stereo> {
    if !entries.iter().any(has_parity) {
        return Vec::new();
    }
    let adjacency = Adjacency::new(drawing.atoms.len(), drawing.ends());
    let centres = (0..).zip(entries).filter(|(_, entry)| has_parity(entry));
    let marks = centres.map(|(node, entry)| {
        let mut neighbours: Vec<_> = adjacency.of(node).iter().map(|&(next, _)| next).collect();
        // The format counts a hydrogen as the last neighbour, whatever its number.
        neighbours.sort_by_key(|&next| {
            let atom = &drawing.atoms[usize::from(next)];
            let is_hydrogen = atom.symbol == Symbol::Element(HYDROGEN);
            (is_hydrogen, is_hydrogen && atom.isotope == 0, next)
        });
        neighbours.truncate(4);
        Stereo::centre(node, (entry.parity == CLOCKWISE) ^ is_odd(&neighbours))
    });
    marks.collect()
}

/// A remark on a table that has no coordinates, if it has a wedge that no parity repeats.
pub(super) fn wedge_without_parity(wedged: &[NodeId], entries: &[CtabAtom]) -> Option<String> {
    let atom = wedged.iter().find(|&&atom| !has_parity(&entries[usize::from(atom)]))?;
    Some(format!("the wedge at atom {}: not read, since there are no coordinates", atom + 1))
}

/// A remark on a flat drawing with no stereo bonds at all, if a centre has a parity.
pub(super) fn parity_without_wedge(drawing: &Drawing, entries: &[CtabAtom]) -> Option<String> {
    if !entries.iter().any(has_parity) || drawing.bonds.iter().any(|it| it.wedge != Wedge::None) {
        return None;
    }
    let stated = Drawing { written_stereo: Some(marks(drawing, entries)), ..drawing.clone() };
    let Stereo::Centre { node, .. } = *stereo_marks(&stated).first()? else { return None };
    Some(format!("the parity of atom {}: not read, since a drawing needs a wedge", node + 1))
}

fn has_parity(entry: &CtabAtom) -> bool {
    matches!(entry.parity, CLOCKWISE | ANTICLOCKWISE)
}
