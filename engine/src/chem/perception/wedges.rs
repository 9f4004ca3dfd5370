//! Reads the stereo marks that the wedges and positions of a drawing state.
//!
//! Drawings that the IUPAC discourages, such as a wedge at the stem of a T, are read as RDKit reads
//! them.

use smallvec::SmallVec;

use super::substituents::substituents;
use crate::chem::{BondKind, Drawing, Position, Wedge};
use crate::graph::{Adjacency, NodeId, Stereo};

/// A bond at a smaller angle to a double bond, in radians, lies on neither side of it.
const IN_LINE: f32 = 0.03;
/// A smaller volume, between bonds of length 1, gives a centre no hand.
const FLAT: f32 = 0.0176;

/// Every mark that the wedges and positions state, whether it means something or not.
pub(super) fn read(drawing: &Drawing, adjacency: &Adjacency) -> Vec<Stereo> {
    let centres = (0..drawing.atoms.len() as NodeId).filter_map(|node| {
        Some(Stereo::centre(node, signed_volume(drawing, adjacency, node)? < 0.0))
    });
    let doubles = definite_double_bonds(drawing, adjacency);
    centres.chain(doubles.filter_map(|ends| sides(drawing, adjacency, ends))).collect()
}

/// The ends of each double bond that is not crossed and has no wavy bond beside it. Programs
/// disagree on which end of a wavy bond is the narrow one, so either counts.
pub fn definite_double_bonds(
    drawing: &Drawing,
    adjacency: &Adjacency,
) -> impl Iterator<Item = [NodeId; 2]> {
    let is_definite = |&end: &NodeId| {
        adjacency.of(end).iter().all(|&(_, bond)| drawing.bonds[bond].wedge != Wedge::Either)
    };
    let doubles = drawing.bonds.iter().filter(|bond| bond.kind == BondKind::Double);
    doubles.map(|bond| [bond.from, bond.to]).filter(move |ends| ends.iter().all(is_definite))
}

/// The unit vector from one atom to another.
fn direction(drawing: &Drawing, from: NodeId, to: NodeId) -> Position {
    let [[x0, y0], [x1, y1]] = [from, to].map(|atom| drawing.atoms[usize::from(atom)].position);
    let length = (x1 - x0).hypot(y1 - y0).max(f32::EPSILON);
    [(x1 - x0) / length, (y1 - y0) / length]
}

/// The wedge of a bond, if its narrow end is at `atom`.
fn wedge_at(drawing: &Drawing, bond: usize, atom: NodeId) -> Wedge {
    let bond = &drawing.bonds[bond];
    if bond.from == atom && bond.kind == BondKind::Single { bond.wedge } else { Wedge::None }
}

/// The volume between the neighbours of a wedged atom. It is negative if they run clockwise, and
/// the smaller it is, the likelier another program is to read the drawing otherwise.
///
/// The first wedge decides. A wedge of the other kind that contradicts it leaves the centre open.
pub(super) fn signed_volume(drawing: &Drawing, adjacency: &Adjacency, atom: NodeId) -> Option<f32> {
    let links = adjacency.of(atom);
    let wedges = links.iter().map(|&(next, bond)| (next, wedge_at(drawing, bond, atom)));
    let mut wedges = wedges.filter(|&(_, wedge)| wedge != Wedge::None);
    let (first, kind) = wedges.next().filter(|_| (3..=4).contains(&links.len()))?;
    let mut neighbours: SmallVec<[_; 4]> = links.iter().map(|&(next, _)| next).collect();
    neighbours.sort_unstable();
    // An implied fourth neighbour lies behind or before the centre itself.
    let mut corners = [[0.0; 2]; 4];
    for (corner, &next) in corners.iter_mut().zip(&neighbours) {
        *corner = direction(drawing, atom, next);
    }
    let volume_with = |next: NodeId, wedge: Wedge| {
        let raised = neighbours.iter().position(|&it| it == next)?;
        let volume = volume_raising(corners, raised, neighbours.len() == 3)?;
        Some(if wedge == Wedge::Down { -volume } else { volume })
    };
    let volume = volume_with(first, kind).filter(|_| kind != Wedge::Either)?;
    let contradicts = |(next, wedge): (NodeId, Wedge)| {
        wedge == Wedge::Either
            || (wedge != kind && volume_with(next, wedge).is_some_and(|it| it * volume < 0.0))
    };
    (!wedges.any(contradicts)).then_some(volume)
}

/// The signed volume between four corners on the page, when one is raised towards the viewer.
fn volume_raising(mut corners: [Position; 4], raised: usize, is_last_implied: bool) -> Option<f32> {
    let volume = |corners: [Position; 4]| {
        let [a, b, c] = [1, 2, 3].map(|step| corners[(raised + step) % 4]);
        let area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
        Some(if raised.is_multiple_of(2) { area } else { -area }).filter(|it| it.abs() > FLAT)
    };
    volume(corners).or_else(|| {
        // At a bridgehead the two plain bonds are often in line. The hydrogen then lies on their
        // free side, opposite the wedge.
        corners[3] = is_last_implied.then_some(corners[raised].map(|it| -it))?;
        Some(FLAT.copysign(volume(corners)?))
    })
}

fn sides(drawing: &Drawing, adjacency: &Adjacency, ends: [NodeId; 2]) -> Option<Stereo> {
    let [along_x, along_y] = direction(drawing, ends[0], ends[1]);
    let side_of = |side: usize| {
        let mut placed = substituents(adjacency, ends, side).filter_map(|next| {
            let [x, y] = direction(drawing, ends[side], next);
            let area = along_x * y - along_y * x;
            (area.abs() > IN_LINE).then_some((next, area > 0.0))
        });
        placed.next().filter(|&(_, left)| placed.all(|(_, other)| other != left))
    };
    let ((first, first_left), (second, second_left)) = (side_of(0)?, side_of(1)?);
    Some(Stereo::DoubleBond { ends, neighbours: [first, second], cis: first_left == second_left })
}
