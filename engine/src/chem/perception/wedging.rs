//! Chooses the wedges that show the stereo marks of a drawing.

use super::perceive::{perceive_molecule, stereo_marks};
use super::stereo::agree;
use super::substituents::{ascending_neighbours, substituents};
use super::wedges::{self, definite_double_bonds, signed_volume};
use crate::chem::{BondKind, Drawing, Wedge};
use crate::graph::{Adjacency, NodeId, Stereo};

/// A wedge that makes this much volume is read alike by every program.
const CLEAR: f32 = 0.2;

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
        let mut tries = [CLEAR, 0.0].into_iter().flat_map(|it| links.iter().zip([it; 4]));
        tries.any(|(&(next, bond), least_volume)| {
            try_wedge(drawing, &adjacency, bond, [node, next], clockwise, least_volume)
        });
    }
    cross_double_bonds(drawing, &adjacency, marks);
}

/// Wedges a free single bond so that its first end has the chirality asked for, if that is
/// possible.
fn try_wedge(
    drawing: &mut Drawing,
    adjacency: &Adjacency,
    place: usize,
    [from, to]: [NodeId; 2],
    clockwise: bool,
    least_volume: f32,
) -> bool {
    let bond = &mut drawing.bonds[place];
    if bond.kind != BondKind::Single || bond.wedge != Wedge::None {
        return false;
    }
    (bond.from, bond.to, bond.wedge) = (from, to, Wedge::Up);
    let volume = signed_volume(drawing, adjacency, from).filter(|it| it.abs() > least_volume);
    drawing.bonds[place].wedge = match volume {
        Some(volume) if (volume < 0.0) == clockwise => Wedge::Up,
        Some(_) => Wedge::Down,
        None => Wedge::None,
    };
    volume.is_some()
}

/// Crosses each double bond that could be cis or trans and is not shown as `marks` have it. One
/// whose sides are unclear to us is crossed too, since another program may see an isomer in it.
fn cross_double_bonds(drawing: &mut Drawing, adjacency: &Adjacency, marks: &[Stereo]) {
    let shown = wedges::read(drawing, adjacency);
    let is_unclear = |ends: &[NodeId; 2]| {
        !shown.iter().any(|it| matches!(it, Stereo::DoubleBond { ends: own, .. } if own == ends))
    };
    let unclear = definite_double_bonds(drawing, adjacency).filter(is_unclear).filter_map(|ends| {
        let [first, second] = [0, 1].map(|side| substituents(adjacency, ends, side).next());
        Some(Stereo::DoubleBond { ends, neighbours: [first?, second?], cis: false })
    });
    let possible = shown.iter().copied().chain(unclear).collect();
    drawing.written_stereo = Some(possible);
    for possible in stereo_marks(drawing) {
        if let Stereo::DoubleBond { ends, .. } = possible
            && !(shown.contains(&possible) && marks.iter().any(|mark| agree(mark, &possible)))
            && let Some(bond) = drawing.bond_between(ends[0], ends[1])
        {
            drawing.bonds[bond].wedge = Wedge::Either;
        }
    }
    drawing.written_stereo = None;
}
