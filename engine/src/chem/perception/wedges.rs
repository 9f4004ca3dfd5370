//! Reads the stereo marks that the wedges and positions of a drawing state.

use smallvec::SmallVec;

use super::substituents::substituents;
use crate::chem::{BondKind, Drawing, Position, Wedge};
use crate::graph::{Adjacency, NodeId, Stereo};

/// A smaller area or volume, between bonds of length 1, says nothing about sides.
const FLAT: f32 = 0.03;

/// Every mark that the wedges and positions state, whether it means something or not.
pub(super) fn read(drawing: &Drawing, adjacency: &Adjacency) -> Vec<Stereo> {
    let centres = (0..drawing.atoms.len() as NodeId)
        .filter_map(|node| Some(Stereo::centre(node, is_clockwise(drawing, adjacency, node)?)));
    let doubles = drawing
        .bonds
        .iter()
        .filter(|bond| bond.kind == BondKind::Double && bond.wedge != Wedge::Either);
    centres
        .chain(doubles.filter_map(|bond| sides(drawing, adjacency, [bond.from, bond.to])))
        .collect()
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

pub(super) fn is_clockwise(drawing: &Drawing, adjacency: &Adjacency, atom: NodeId) -> Option<bool> {
    let links = adjacency.of(atom);
    if !(3..=4).contains(&links.len())
        || links.iter().all(|it| wedge_at(drawing, it.1, atom) == Wedge::None)
    {
        return None;
    }
    let mut links = SmallVec::<[_; 4]>::from_slice(links);
    links.sort_unstable();
    // An implied fourth neighbour lies opposite the other three, as the centre itself does.
    let mut corners = [[0.0; 3]; 4];
    for (corner, &(next, bond)) in corners.iter_mut().zip(&links) {
        let [x, y] = direction(drawing, atom, next);
        *corner = match wedge_at(drawing, bond, atom) {
            Wedge::None => [x, y, 0.0],
            Wedge::Up => [x, y, 1.0],
            Wedge::Down => [x, y, -1.0],
            Wedge::Either => return None,
        };
    }
    let [a, b, c] = [0, 1, 2].map(|it| [0, 1, 2].map(|axis| corners[it][axis] - corners[3][axis]));
    let volume = a[0] * (b[1] * c[2] - b[2] * c[1]) - a[1] * (b[0] * c[2] - b[2] * c[0])
        + a[2] * (b[0] * c[1] - b[1] * c[0]);
    (volume.abs() > FLAT).then_some(volume < 0.0)
}

fn sides(drawing: &Drawing, adjacency: &Adjacency, ends: [NodeId; 2]) -> Option<Stereo> {
    let [along_x, along_y] = direction(drawing, ends[0], ends[1]);
    let side_of = |side: usize| {
        let end = ends[side];
        if adjacency.of(end).iter().any(|&(_, bond)| wedge_at(drawing, bond, end) == Wedge::Either)
        {
            return None;
        }
        let mut placed = substituents(adjacency, ends, side).filter_map(|next| {
            let [x, y] = direction(drawing, end, next);
            let area = along_x * y - along_y * x;
            (area.abs() > FLAT).then_some((next, area > 0.0))
        });
        placed.next().filter(|&(_, left)| placed.all(|(_, other)| other != left))
    };
    let ((first, first_left), (second, second_left)) = (side_of(0)?, side_of(1)?);
    Some(Stereo::DoubleBond { ends, neighbours: [first, second], cis: first_left == second_left })
}
