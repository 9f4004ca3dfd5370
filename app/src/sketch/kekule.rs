//! Assigns the double bonds of a ring that has been fused on, so that no atom gets two.

use gblender_engine::internal::chem::{BondKind, Drawing, Symbol, implicit_hydrogens};
use gblender_engine::internal::graph::{Adjacency, NodeId, cycle_edges};
use gblender_engine::internal::session::Edit;

use super::edit::change_bond;

/// How many double bonds may move to make room. It also bounds the search.
const MOST_SHIFTS: usize = 8;

/// Makes these single bonds double where both ends have room. Ends that are left over then get
/// theirs by shifting the double bonds between them, along an augmenting path.
pub(super) fn assign_double_bonds(edit: &mut Edit, wanted: &[usize]) {
    let drawing = edit.drawing();
    let adjacency = Adjacency::new(drawing.atoms.len(), drawing.ends());
    let hydrogens = implicit_hydrogens(drawing);
    let has_room = |drawing: &Drawing, atom: NodeId| {
        let is_element = matches!(drawing.atoms[usize::from(atom)].symbol, Symbol::Element(_));
        let mut kinds = adjacency.of(atom).iter().map(|&(_, bond)| &drawing.bonds[bond].kind);
        kinds.all(|kind| *kind == BondKind::Single)
            && (!is_element || hydrogens[usize::from(atom)] > 0)
    };
    let mut unmatched = Vec::new();
    for &bond in wanted {
        let drawing = edit.drawing();
        let ends = [drawing.bonds[bond].from, drawing.bonds[bond].to];
        if ends.iter().all(|&end| has_room(drawing, end)) {
            flip(edit, bond);
        } else {
            unmatched.extend(ends.into_iter().filter(|&end| has_room(drawing, end)));
        }
    }
    let in_ring = cycle_edges(&adjacency);
    while let Some(start) = unmatched.pop() {
        let search = Search {
            drawing: edit.drawing(),
            adjacency: &adjacency,
            in_ring: &in_ring,
            goals: &unmatched,
        };
        if let Some((goal, path)) = search.path_on(&[start]) {
            path.into_iter().for_each(|bond| flip(edit, bond));
            unmatched.retain(|&atom| atom != goal);
        }
    }
}

fn flip(edit: &mut Edit, bond: usize) {
    change_bond(edit, bond, |bond| {
        bond.kind = if bond.kind == BondKind::Single { BondKind::Double } else { BondKind::Single };
    });
}

struct Search<'a> {
    drawing: &'a Drawing,
    adjacency: &'a Adjacency,
    in_ring: &'a [bool],
    goals: &'a [NodeId],
}

impl Search<'_> {
    /// A goal, and the ring bonds that lead there from the last atom `visited`, single and double
    /// in turn.
    fn path_on(&self, visited: &[NodeId]) -> Option<(NodeId, Vec<usize>)> {
        let here = *visited.last().filter(|_| visited.len() <= 2 * MOST_SHIFTS + 1)?;
        let kind = if visited.len() % 2 == 1 { BondKind::Single } else { BondKind::Double };
        let mut steps = self.adjacency.of(here).iter().filter(|&&(next, bond)| {
            self.in_ring[bond] && self.drawing.bonds[bond].kind == kind && !visited.contains(&next)
        });
        steps.find_map(|&(next, bond)| {
            if self.goals.contains(&next) {
                return Some((next, vec![bond]));
            }
            let (goal, mut path) = self.path_on(&[visited, &[next]].concat())?;
            path.push(bond);
            Some((goal, path))
        })
    }
}
