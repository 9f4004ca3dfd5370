//! Chooses the wedges that show the stereo marks of a drawing.

use super::perceive::{perceive_molecule, stereo_marks};
use super::substituents::ascending_neighbours;
use super::wedges::is_clockwise;
use crate::chem::{BondKind, Drawing, Wedge};
use crate::graph::{Adjacency, NodeId, Stereo};

/// Makes the wedges of a drawing that has positions state `marks` and nothing else. A double bond
/// that has no mark, or whose atoms lie otherwise than its mark says, becomes [`Wedge::Either`].
pub fn set_wedges(drawing: &mut Drawing, marks: &[Stereo]) {
    drawing.written_stereo = None;
    for bond in
        drawing.bonds.iter_mut().filter(|bond| matches!(bond.wedge, Wedge::Up | Wedge::Down))
    {
        bond.wedge = Wedge::None;
    }
    let (molecule, rings) = perceive_molecule(drawing);
    let adjacency = molecule.adjacency;
    let mut is_centre = vec![false; drawing.atoms.len()];
    let centres = marks.iter().filter_map(|mark| match *mark {
        Stereo::Centre { node, clockwise, .. } => Some((node, clockwise)),
        Stereo::DoubleBond { .. } => None,
    });
    centres.clone().for_each(|(node, _)| is_centre[usize::from(node)] = true);
    let mut centres: Vec<_> = centres.collect();
    // A centre among other centres has the fewest bonds to spare, so it chooses first.
    centres.sort_by_key(|&(node, _)| {
        ascending_neighbours(&adjacency, node)
            .iter()
            .filter(|&&it| !is_centre[usize::from(it)])
            .count()
    });
    for (node, clockwise) in centres {
        let mut links = adjacency.of(node).to_vec();
        links.sort_by_key(|&(next, bond)| {
            (is_centre[usize::from(next)], rings.ring_bond[bond], adjacency.of(next).len())
        });
        links
            .into_iter()
            .any(|(next, bond)| try_wedge(drawing, &adjacency, bond, [node, next], clockwise));
    }
    for shown in stereo_marks(drawing) {
        if let Stereo::DoubleBond { ends, .. } = shown
            && !marks.iter().any(|mark| agree(mark, &shown))
            && let Some(bond) = drawing.bond_between(ends[0], ends[1])
        {
            drawing.bonds[bond].wedge = Wedge::Either;
        }
    }
}

/// Wedges a free single bond so that its first end has the chirality asked for, if that is
/// possible.
fn try_wedge(
    drawing: &mut Drawing,
    adjacency: &Adjacency,
    place: usize,
    [from, to]: [NodeId; 2],
    clockwise: bool,
) -> bool {
    let bond = &mut drawing.bonds[place];
    if bond.kind != BondKind::Single || bond.wedge != Wedge::None {
        return false;
    }
    (bond.from, bond.to, bond.wedge) = (from, to, Wedge::Up);
    let found = is_clockwise(drawing, adjacency, from);
    drawing.bonds[place].wedge = match found {
        Some(found) if found == clockwise => Wedge::Up,
        Some(_) => Wedge::Down,
        None => Wedge::None,
    };
    found.is_some()
}

/// Whether two marks say the same of one double bond.
fn agree(one: &Stereo, other: &Stereo) -> bool {
    let (
        Stereo::DoubleBond { ends, neighbours, cis },
        Stereo::DoubleBond { ends: other_ends, neighbours: others, cis: other_cis },
    ) = (one, other)
    else {
        return false;
    };
    let swaps = neighbours.iter().filter(|neighbour| !others.contains(neighbour)).count();
    ends.iter().all(|end| other_ends.contains(end)) && (cis == other_cis) == (swaps % 2 == 0)
}
