//! One connected piece of a drawing, and the choice among its possible layouts.

use std::f32::consts::FRAC_PI_6;

use emath::{Pos2, Rect, Rot2, pos2};

use super::{fitted, levelled, rules, shapes, stress};
use crate::chem::{Bond, Drawing, Position};
use crate::graph::{Adjacency, NodeId, Stereo, components, cycle_edges};

/// Two atoms that are nearer than this overlap in the picture.
const TOUCHING: f32 = 0.45;
/// The uneven angles of a stress layout look as bad as this many flaws.
const UNEVEN_ANGLES: usize = 2;
/// A layout may be this many times higher than wide.
const TALLEST: f32 = 1.7;

/// An atom of a piece, and where on the page it should be.
pub(super) type Pin = (usize, Pos2);

/// Everything but `atoms` counts the atoms of the piece from 0.
pub(super) struct Component {
    /// Its atoms in the whole drawing, ascending.
    pub atoms: Vec<NodeId>,
    pub drawing: Drawing,
    pub adjacency: Adjacency,
    /// The double bonds that must be drawn cis or trans: a neighbour, both ends, and a neighbour.
    pub doubles: Vec<([usize; 4], bool)>,
    pub pins: Vec<Pin>,
}

impl Component {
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

    /// The layout with the fewest flaws. Slower ways are tried only where they can help.
    pub fn tidiest(&self) -> Vec<Pos2> {
        let relaxed = || levelled(stress::lay_out(self));
        let Some(mut best) = rules::lay_out(self, &[]) else { return relaxed() };
        let systems = self.ring_systems();
        let is_flawed = |system: &&Self| system.flaws(&system.points_among(&best)) > 0;
        if let Some(system) = systems.iter().find(is_flawed) {
            best = self.mend_rings(system, best);
        }
        let steroid = |system: &Self| Some(system.outer_pins(shapes::steroid(&system.drawing)?));
        best = match systems.iter().find_map(steroid) {
            Some(pins) => fitted(best, &pins),
            None => lying(best),
        };
        self.straighten(&mut best);
        let flaws = self.flaws(&best);
        let other = (flaws > UNEVEN_ANGLES).then(relaxed);
        other.filter(|other| self.flaws(other) + UNEVEN_ANGLES < flaws).unwrap_or(best)
    }

    /// Turns a layout a little, so that as many bonds as possible lie at multiples of 30°.
    fn straighten(&self, points: &mut [Pos2]) {
        let off_grid = |angle: f32| angle - (angle / FRAC_PI_6).round() * FRAC_PI_6;
        let angle =
            |(a, b): (NodeId, NodeId)| (points[usize::from(b)] - points[usize::from(a)]).angle();
        let tilts: Vec<_> = self.drawing.ends().map(angle).map(off_grid).collect();
        let sharing =
            |&&tilt: &&f32| tilts.iter().filter(|&&it| off_grid(it - tilt).abs() < 0.005).count();
        let rotation = Rot2::from_angle(-tilts.iter().max_by_key(sharing).unwrap_or(&0.0));
        points.iter_mut().for_each(|point| *point = (rotation * point.to_vec2()).to_pos2());
    }

    /// The sets of several fused or bridged rings, each as a piece of this one.
    fn ring_systems(&self) -> Vec<Self> {
        let on_cycle = cycle_edges(&self.adjacency);
        let ring_bonds = self.drawing.ends().zip(&on_cycle).filter(|(_, cyclic)| **cyclic);
        let systems = components(self.atoms.len(), ring_bonds.map(|(ends, _)| ends)).into_iter();
        let rings = systems.filter(|atoms| atoms.len() > 2);
        let systems = rings.map(|atoms| Self::new(&self.drawing, atoms, &[], &[]));
        systems.filter(|system| system.drawing.bonds.len() > system.atoms.len()).collect()
    }

    /// The points of this piece, among those of the drawing that it is a piece of.
    fn points_among(&self, outer: &[Pos2]) -> Vec<Pos2> {
        self.atoms.iter().map(|&atom| outer[usize::from(atom)]).collect()
    }

    /// Pins on the atoms of this piece, as pins on those of the drawing that it is a piece of.
    fn outer_pins(&self, pins: Vec<Pin>) -> Vec<Pin> {
        pins.into_iter().map(|(atom, pin)| (self.atoms[atom].into(), pin)).collect()
    }

    /// The best of `plain` and the layouts around other shapes of one ring system: those of a cage
    /// that it contains, and a relaxed one.
    fn mend_rings(&self, system: &Self, plain: Vec<Pos2>) -> Vec<Pos2> {
        let around = |pins| rules::lay_out(self, &system.outer_pins(pins));
        let mut best = (self.flaws(&plain), plain);
        for points in shapes::cage(&system.drawing).into_iter().filter_map(around) {
            let flaws = self.flaws(&points);
            // Most cages have a crossing of their own, which no other way would remove.
            let is_final = flaws == system.flaws(&system.points_among(&points));
            if flaws < best.0 {
                best = (flaws, points);
            }
            if is_final {
                break;
            }
        }
        let (flaws, best) = best;
        let relaxed = || around(stress::lay_out(system).into_iter().enumerate().collect());
        let other = (flaws > 1).then(relaxed).flatten();
        other.filter(|other| self.flaws(other) + 1 < flaws).unwrap_or(best)
    }

    /// A layout with the pinned atoms exactly on their pins.
    pub fn pinned(&self) -> Option<Vec<Pos2>> {
        rules::lay_out(self, &self.pins)
    }

    /// Counts what misleads the eye: atoms that overlap, bonds that cross or are far too long or
    /// short, and double bonds drawn as the wrong isomer.
    pub fn flaws(&self, points: &[Pos2]) -> usize {
        let overlaps = (0..points.len()).map(|atom| {
            points[..atom].iter().filter(|other| other.distance(points[atom]) < TOUCHING).count()
        });
        3 * overlaps.sum::<usize>() + self.flaws_of_bonds(points)
    }

    fn flaws_of_bonds(&self, points: &[Pos2]) -> usize {
        let bonds: Vec<_> =
            self.drawing.ends().map(|(a, b)| [a, b].map(|it| points[usize::from(it)])).collect();
        let strained = bonds.iter().filter(|&&bond| is_strained(bond));
        let crossings = bonds.iter().enumerate().map(|(place, &one)| {
            bonds[..place].iter().filter(|&&other| parts(one, other) && parts(other, one)).count()
        });
        let wrong = self.doubles.iter().filter(|(atoms, cis)| {
            let [a, b, c, d] = atoms.map(|atom| points[atom]);
            parts([b, c], [a, d]) == *cis
        });
        strained.count() + crossings.sum::<usize>() + 4 * wrong.count()
    }
}

/// Whether a bond between these points is far too long or short.
pub fn is_strained([from, to]: [Pos2; 2]) -> bool {
    !(0.7..1.35).contains(&from.distance(to))
}

/// Turns a layout by a right angle if it is too tall for a card.
fn lying(points: Vec<Pos2>) -> Vec<Pos2> {
    let size = Rect::from_points(&points).size();
    let is_tall = size.y > TALLEST * size.x.max(3.0);
    points.into_iter().map(|point| if is_tall { pos2(-point.y, point.x) } else { point }).collect()
}

/// Whether the line through `from` and `to` has the two points on opposite sides.
fn parts([from, to]: [Pos2; 2], points: [Pos2; 2]) -> bool {
    let [one, other] = points.map(|point| (to - from).rot90().dot(point - from));
    one * other < -1e-6
}
