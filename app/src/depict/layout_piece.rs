//! One connected piece of a drawing, and the choice among its possible layouts.

use egui::{Pos2, pos2};
use gblender_engine::internal::chem::{Bond, Drawing, Position};
use gblender_engine::internal::graph::{Adjacency, NodeId, Stereo};

use super::layout::levelled;
use super::layout_rules::{self, Way};
use super::layout_stress;

/// Two atoms that are nearer than this overlap in the picture.
const TOUCHING: f32 = 0.45;

/// An atom of a piece, and where on the page it should be.
pub(super) type Pin = (usize, Pos2);

/// Everything but `atoms` counts the atoms of the piece from 0.
pub(super) struct Piece {
    /// Its atoms in the whole drawing, ascending.
    pub atoms: Vec<NodeId>,
    pub drawing: Drawing,
    pub adjacency: Adjacency,
    /// The double bonds that must be drawn cis or trans: a neighbour, both ends, and a neighbour.
    pub doubles: Vec<([usize; 4], bool)>,
    pub pins: Vec<Pin>,
}

impl Piece {
    pub fn new(
        whole: &Drawing,
        atoms: Vec<NodeId>,
        marks: &[Stereo],
        pins: &[(NodeId, Position)],
    ) -> Self {
        let place = |atom: NodeId| atoms.binary_search(&atom).ok();
        let bonds = whole.bonds.iter().filter_map(|bond| {
            Some(Bond::new(
                place(bond.from)? as NodeId,
                place(bond.to)? as NodeId,
                bond.kind.clone(),
            ))
        });
        let drawing = Drawing {
            atoms: atoms.iter().map(|&atom| whole.atoms[usize::from(atom)].clone()).collect(),
            bonds: bonds.collect(),
            written_stereo: None,
        };
        let doubles = marks.iter().filter_map(|mark| match *mark {
            Stereo::DoubleBond { ends: [b, c], neighbours: [a, d], cis } => {
                Some(([place(a)?, place(b)?, place(c)?, place(d)?], cis))
            }
            Stereo::Centre { .. } => None,
        });
        let pins = pins.iter().filter_map(|&(atom, [x, y])| Some((place(atom)?, pos2(x, -y))));
        Self {
            adjacency: Adjacency::new(atoms.len(), drawing.ends()),
            doubles: doubles.collect(),
            pins: pins.filter(|(_, pin)| pin.is_finite()).collect(),
            drawing,
            atoms,
        }
    }

    /// The first layout without flaws, trying the quickest first, or else the one with the fewest.
    pub fn tidiest(&self) -> Vec<Pos2> {
        let ways = [Way::Plain, Way::Templates].into_iter().filter(|_| self.atoms.len() > 1);
        let mut best: Option<(usize, Vec<Pos2>)> = None;
        for points in ways.filter_map(|way| layout_rules::lay_out(self, way)) {
            match self.flaws(&points) {
                0 => return points,
                flaws if best.as_ref().is_none_or(|best| flaws < best.0) => {
                    best = Some((flaws, points))
                }
                _ => {}
            }
        }
        let relaxed = levelled(layout_stress::lay_out(self));
        // Its angles are uneven, which is worse than a flaw or two.
        best.filter(|best| best.0 <= self.flaws(&relaxed) + 2).map_or(relaxed, |best| best.1)
    }

    /// A layout with the pinned atoms exactly on their pins.
    pub fn pinned(&self) -> Option<Vec<Pos2>> {
        layout_rules::lay_out(self, Way::Pinned)
    }

    /// Counts what misleads the eye: atoms that overlap, bonds that cross or are far too long or
    /// short, and double bonds drawn as the wrong isomer.
    pub fn flaws(&self, points: &[Pos2]) -> usize {
        let overlaps = (0..points.len()).map(|atom| {
            points[..atom].iter().filter(|other| other.distance(points[atom]) < TOUCHING).count()
        });
        let bonds: Vec<_> =
            self.drawing.ends().map(|(a, b)| [a, b].map(|it| points[usize::from(it)])).collect();
        let strained = bonds.iter().filter(|[a, b]| !(0.6..1.35).contains(&a.distance(*b)));
        let crossings = bonds.iter().enumerate().map(|(place, &one)| {
            bonds[..place].iter().filter(|&&other| parts(one, other) && parts(other, one)).count()
        });
        let wrong = self.doubles.iter().filter(|(atoms, cis)| {
            let [a, b, c, d] = atoms.map(|atom| points[atom]);
            parts([b, c], [a, d]) == *cis
        });
        3 * overlaps.sum::<usize>()
            + strained.count()
            + crossings.sum::<usize>()
            + 4 * wrong.count()
    }
}

/// Whether the line through `from` and `to` has the two points on opposite sides.
fn parts([from, to]: [Pos2; 2], points: [Pos2; 2]) -> bool {
    let [one, other] = points.map(|point| (to - from).rot90().dot(point - from));
    one * other < -1e-6
}
