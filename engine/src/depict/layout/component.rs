//! One connected component of a drawing, and the flaws of a layout of it.

use emath::{Pos2, pos2};

use crate::chem::{Bond, Drawing, Position};
use crate::graph::{Adjacency, NodeId, Stereo, components, cycle_edges};

/// Two atoms that are nearer than this overlap in the picture.
const TOUCHING: f32 = 0.45;
/// A bond at a smaller angle to a double bond, in radians, is not clearly on one side of it.
const NEARLY_IN_LINE: f32 = 0.1;

/// A neighbour, both ends and a neighbour, and whether those neighbours are cis.
pub(super) type DoubleBond = ([usize; 4], bool);
/// An atom of a component, and where on the page it should be.
pub(super) type Pin = (usize, Pos2);

/// Everything but `atoms` counts the atoms of the component from 0.
pub(super) struct Component {
    /// Its atoms in the whole drawing, ascending.
    pub atoms: Vec<NodeId>,
    pub drawing: Drawing,
    pub adjacency: Adjacency,
    /// The double bonds that must be drawn cis or trans.
    pub doubles: Vec<DoubleBond>,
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

    /// The sets of several fused or bridged rings, each as a component of its own.
    pub fn ring_systems(&self) -> Vec<Self> {
        let on_cycle = cycle_edges(&self.adjacency);
        let ring_bonds = self.drawing.ends().zip(&on_cycle).filter(|(_, cyclic)| **cyclic);
        let systems = components(self.atoms.len(), ring_bonds.map(|(ends, _)| ends)).into_iter();
        let rings = systems.filter(|atoms| atoms.len() > 2);
        let systems = rings.map(|atoms| Self::new(&self.drawing, atoms, &[], &[]));
        systems.filter(|system| system.drawing.bonds.len() > system.atoms.len()).collect()
    }

    /// The points of this component, among those of the drawing that it was taken from.
    pub fn points_among(&self, outer: &[Pos2]) -> Vec<Pos2> {
        self.atoms.iter().map(|&atom| outer[usize::from(atom)]).collect()
    }

    /// Pins on the atoms of this component, as pins on those of the drawing that it was taken from.
    pub fn outer_pins(&self, pins: Vec<Pin>) -> Vec<Pin> {
        pins.into_iter().map(|(atom, pin)| (self.atoms[atom].into(), pin)).collect()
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
        strained.count() + crossings.sum::<usize>() + 4 * self.wrong_isomers(points)
    }

    /// How many double bonds are not drawn as the isomer that they are.
    pub fn wrong_isomers(&self, points: &[Pos2]) -> usize {
        self.doubles.iter().filter(|double| !self.shows(double, points)).count()
    }

    /// Whether every substituent of a double bond lies clearly on its own side.
    pub fn shows(&self, double: &DoubleBond, points: &[Pos2]) -> bool {
        let [a, b, c, _] = double.0;
        let across = (points[c] - points[b]).normalized().rot90();
        let across = across * across.dot(points[a] - points[b]).signum();
        self.substituents(double).all(|(end, atom, side)| {
            side * across.dot((points[atom] - points[end]).normalized()) > NEARLY_IN_LINE
        })
    }

    /// Each substituent of a double bond, after its end and before its side. That is 1 for the
    /// first neighbour and what is cis to it, and otherwise -1.
    pub fn substituents(&self, double: &DoubleBond) -> impl Iterator<Item = (usize, usize, f32)> {
        let &([a, b, c, d], cis) = double;
        [(b, c, a, true), (c, b, d, cis)].into_iter().flat_map(|(end, far, named, is_cis)| {
            let atoms = self.neighbours(end).filter(move |&atom| atom != far);
            atoms.map(move |atom| (end, atom, if (atom == named) == is_cis { 1.0 } else { -1.0 }))
        })
    }

    pub fn neighbours(&self, atom: usize) -> impl Iterator<Item = usize> {
        self.adjacency.of(atom as NodeId).iter().map(|&(next, _)| next.into())
    }

    /// The atoms that are reached from `first` without passing `root`.
    pub fn beyond(&self, root: usize, first: usize) -> Vec<usize> {
        let (mut atoms, mut done) = (vec![first], 0);
        let mut is_seen = vec![false; self.atoms.len()];
        (is_seen[root], is_seen[first]) = (true, true);
        while let Some(&atom) = atoms.get(done) {
            let next = self.neighbours(atom);
            atoms.extend(next.filter(|&it| !std::mem::replace(&mut is_seen[it], true)));
            done += 1;
        }
        atoms
    }
}

/// Whether a bond between these points is far too long or short.
pub fn is_strained([from, to]: [Pos2; 2]) -> bool {
    !(0.7..1.35).contains(&from.distance(to))
}

/// Whether the line through `from` and `to` has the two points on opposite sides.
fn parts([from, to]: [Pos2; 2], points: [Pos2; 2]) -> bool {
    let [one, other] = points.map(|point| (to - from).rot90().dot(point - from));
    one * other < -1e-6
}
