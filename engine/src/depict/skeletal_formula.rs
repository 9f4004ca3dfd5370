//! A molecule as a skeletal formula: the labels of its atoms, and bonds that stop short of them.

use emath::{Pos2, Vec2};

use super::atom_label::{AtomContext, topology_note};
use super::ink::Tint;
use super::mark::{Mark, SMALL_SIZE, Text};
use super::page::point_of;
use super::ring_side::ring_centre;
use super::strokes;
use crate::chem::{Bond, BondKind, Drawing, Symbol, Wedge};
use crate::graph::{Adjacency, NodeId};

/// Between the lines of a multiple bond.
const SPACING: f32 = 0.18;

pub(super) struct SkeletalFormula<'a> {
    drawing: &'a Drawing,
    adjacency: Adjacency,
    labels: Vec<Vec<Text>>,
    notes: Vec<Option<Text>>,
}

impl<'a> SkeletalFormula<'a> {
    /// `hydrogens` are the implicit ones, by atom.
    pub fn new(drawing: &'a Drawing, hydrogens: &[u8]) -> Self {
        let adjacency = Adjacency::new(drawing.atoms.len(), drawing.ends());
        let mut atoms = Vec::new();
        for ((id, atom), &hydrogens) in (0..).zip(&drawing.atoms).zip(hydrogens) {
            let (centre, links) = (point_of(drawing, id), adjacency.of(id));
            let kinds = || links.iter().map(|&(_, bond)| &drawing.bonds[bond].kind);
            let countable = matches!(atom.symbol, Symbol::Element(_))
                && kinds().all(|kind| query_note(kind).is_none());
            let context = AtomContext {
                atom,
                centre,
                bonds: links
                    .iter()
                    .map(|&(next, _)| (point_of(drawing, next) - centre).normalized())
                    .collect(),
                hydrogens: if countable { hydrogens } else { 0 },
                cumulated: links.len() == 2 && kinds().all(|kind| *kind == BondKind::Double),
            };
            let label = context.label();
            let note = context.note(&label);
            atoms.push((label, note));
        }
        let (labels, notes) = atoms.into_iter().unzip();
        Self { drawing, adjacency, labels, notes }
    }

    /// The symbol written at an atom, if any.
    pub fn symbol(&self, atom: NodeId) -> Option<&Text> {
        self.labels[usize::from(atom)].first()
    }

    /// The marks of the atoms and bonds that follow those of `before`.
    pub fn into_marks(self, before: &Drawing) -> Vec<Mark> {
        let mut marks = Vec::new();
        for bond in self.drawing.bonds.iter().skip(before.bonds.len()) {
            self.draw_bond(bond, &mut marks);
            marks.extend(self.bond_notes(bond).map(Mark::Text));
        }
        let atoms = self.labels.into_iter().zip(self.notes).skip(before.atoms.len());
        marks.extend(atoms.flat_map(|(label, note)| label.into_iter().chain(note)).map(Mark::Text));
        marks
    }

    fn draw_bond(&self, bond: &Bond, marks: &mut Vec<Mark>) {
        let axis = self.line(bond, 0.0);
        match (&bond.kind, bond.wedge) {
            (BondKind::Single, Wedge::Up) => marks.push(strokes::wedge(axis)),
            (BondKind::Single, Wedge::Down) => marks.extend(strokes::hashes(axis)),
            (BondKind::Single, Wedge::Either) => marks.extend(strokes::wave(axis)),
            (BondKind::Single | BondKind::Label(_), _) => marks.push(Mark::Line(axis)),
            (BondKind::Double, Wedge::Either) => {
                let [left, right] = [-0.5, 0.5].map(|side| self.line(bond, side * SPACING));
                marks.extend([[left[0], right[1]], [right[0], left[1]]].map(Mark::Line));
            }
            (BondKind::Double, _) => marks.extend(self.two_lines(bond).map(Mark::Line)),
            (BondKind::Triple, _) => {
                marks.extend(
                    [-1.0, 0.0, 1.0].map(|side| Mark::Line(self.line(bond, side * SPACING * 0.9))),
                );
            }
            (BondKind::Quadruple, _) => {
                marks.extend(
                    [-1.2, -0.4, 0.4, 1.2].map(|side| Mark::Line(self.line(bond, side * SPACING))),
                );
            }
            (BondKind::Dative, _) => marks.extend(strokes::arrow(axis)),
            (BondKind::Zero | BondKind::Any, _) => marks.extend(strokes::dashes(axis)),
            (
                BondKind::Aromatic
                | BondKind::SingleOrDouble
                | BondKind::SingleOrAromatic
                | BondKind::DoubleOrAromatic,
                _,
            ) => {
                let [main, second] = self.two_lines(bond);
                marks.push(Mark::Line(main));
                marks.extend(strokes::dashes(second));
            }
        }
    }

    /// What a query bond asks for, beside it and away from its second line. Two words in a row
    /// would be longer than the bond, so a second one goes on the other side.
    fn bond_notes(&self, bond: &Bond) -> impl Iterator<Item = Text> {
        let words = query_note(&bond.kind).into_iter().chain(topology_note(bond.topology));
        words.zip([(1.0, 0.15), (-1.0, 0.1 + SPACING)]).map(|(word, (side, gap))| {
            let [from, to] = self.ends(bond);
            let outwards = self.normal(bond) * -self.inner_side(bond).unwrap_or(-1.0);
            let note = Text::new(word, from.lerp(to, 0.5), SMALL_SIZE * 0.75, Tint::Note);
            note.pushed(outwards * side, gap)
        })
    }

    /// The main line and a shorter one on the inner side, or two lines astride the axis.
    fn two_lines(&self, bond: &Bond) -> [[Pos2; 2]; 2] {
        let Some(side) = self.inner_side(bond) else {
            return [-0.5, 0.5].map(|side| self.mitred_line(bond, side * SPACING, 1.0));
        };
        [self.line(bond, 0.0), self.mitred_line(bond, side * SPACING, 0.5)]
    }

    /// The side of the normal, 1 or -1, on which a second line belongs. `None` for astride.
    fn inner_side(&self, bond: &Bond) -> Option<f32> {
        let (normal, [from, _]) = (self.normal(bond), self.ends(bond));
        if let Some(centre) = ring_centre(self.drawing, &self.adjacency, bond) {
            return Some((centre - from).dot(normal).signum());
        }
        let is_bend = |atom| self.symbol(atom).is_none() && self.adjacency.of(atom).len() == 2;
        if !is_bend(bond.from) && !is_bend(bond.to) {
            return None;
        }
        let branches = self.branches(bond.from, bond.to).chain(self.branches(bond.to, bond.from));
        Some((branches.map(|branch| branch.dot(normal)).sum::<f32>() + 0.01).signum())
    }

    /// A line beside the axis. At a corner it ends where it meets the ray at `share` of the angle
    /// to the next bond on its side: that bond itself, or the bisector for an inner line.
    fn mitred_line(&self, bond: &Bond, offset: f32, share: f32) -> [Pos2; 2] {
        let mut line = self.line(bond, offset);
        let sideways = self.normal(bond) * offset;
        for (end, (here, there)) in
            line.iter_mut().zip([(bond.from, bond.to), (bond.to, bond.from)])
        {
            if self.symbol(here).is_some() {
                continue;
            }
            let inwards =
                (point_of(self.drawing, there) - point_of(self.drawing, here)).normalized();
            let angles = self.branches(here, there).filter(|branch| branch.dot(sideways) > 0.01);
            let angle =
                angles.map(|branch| branch.dot(inwards).clamp(-1.0, 1.0).acos()).reduce(f32::min);
            let open_end = if share < 1.0 && self.adjacency.of(here).len() > 1 { 0.1 } else { 0.0 };
            let inset = angle.map_or(open_end, |angle| offset.abs() / (angle * share).tan());
            *end += inwards * inset.clamp(-0.12, 0.3);
        }
        line
    }

    /// The line at `offset` from the axis of a bond, without the parts that crowd a label.
    fn line(&self, bond: &Bond, offset: f32) -> [Pos2; 2] {
        let [from, to] = self.ends(bond).map(|end| end + self.normal(bond) * offset);
        let start = self.clear_of_label(bond.from, from, to);
        [start, self.clear_of_label(bond.to, to, start)]
    }

    fn clear_of_label(&self, atom: NodeId, here: Pos2, there: Pos2) -> Pos2 {
        const STEPS: u8 = 40;
        let label = &self.labels[usize::from(atom)];
        let at = |step: u8| here.lerp(there, f32::from(step) / f32::from(STEPS));
        // The last fifth always stays, so that no bond vanishes.
        let crowded =
            (0..STEPS * 4 / 5).rev().find(|&step| label.iter().any(|text| text.crowds(at(step))));
        crowded.map_or(here, |step| at(step + 1))
    }

    /// The unit vectors along the bonds of `atom`, but for the one to `except`.
    fn branches(&self, atom: NodeId, except: NodeId) -> impl Iterator<Item = Vec2> {
        let others = self.adjacency.of(atom).iter().filter(move |&&(next, _)| next != except);
        others.map(move |&(next, _)| {
            (point_of(self.drawing, next) - point_of(self.drawing, atom)).normalized()
        })
    }

    fn ends(&self, bond: &Bond) -> [Pos2; 2] {
        [bond.from, bond.to].map(|atom| point_of(self.drawing, atom))
    }

    fn normal(&self, bond: &Bond) -> Vec2 {
        strokes::normal(self.ends(bond))
    }
}

/// The customary abbreviation of a bond that stands for several types.
fn query_note(kind: &BondKind) -> Option<&'static str> {
    match kind {
        BondKind::Any => Some("any"),
        BondKind::SingleOrDouble => Some("S/D"),
        BondKind::SingleOrAromatic => Some("S/A"),
        BondKind::DoubleOrAromatic => Some("D/A"),
        _ => None,
    }
}
