//! A drawing turned into marks, ready to be painted many times.

use emath::{Pos2, Rect, Vec2};

use super::mark::Mark;
use super::node_link::{self, NODE_RADIUS, is_plain_graph};
use super::page::point_of;
use super::skeletal_formula::SkeletalFormula;
use crate::chem::{Drawing, implicit_hydrogens};
use crate::graph::{Kind, NodeId};

/// Half the width of the band behind a bond.
pub const BAND_RADIUS: f32 = 0.2;

/// The part of a picture that is lit up.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Highlight {
    pub atoms: Vec<NodeId>,
    pub bonds: Vec<(NodeId, NodeId)>,
}

/// Where an atom is, and how far a band must reach to lie behind its symbol.
#[derive(Debug, Clone, Copy)]
pub struct Spot {
    pub centre: Pos2,
    pub radius: f32,
}

/// A skeletal formula, or a plain graph.
#[derive(Debug, Clone)]
pub struct Picture {
    pub marks: Vec<Mark>,
    spots: Vec<Spot>,
    bounds: Rect,
}

impl Picture {
    /// The picture of a drawing that has been laid out. Its labels tell what kind it is.
    pub fn new(drawing: &Drawing) -> Self {
        Self::of_kind(drawing, if is_plain_graph(drawing) { Kind::Graphs } else { Kind::Molecules })
    }

    /// A skeletal formula, or circles and lines even where every label is a wildcard.
    pub fn of_kind(drawing: &Drawing, kind: Kind) -> Self {
        Self::of_additions(&Drawing::default(), drawing, kind)
    }

    /// Only the atoms and bonds that `drawing` has after those of `before`.
    pub fn of_additions(before: &Drawing, drawing: &Drawing, kind: Kind) -> Self {
        let atoms = (0..).take(drawing.atoms.len());
        if kind == Kind::Graphs {
            let spot = |node| Spot { centre: point_of(drawing, node), radius: NODE_RADIUS + 0.13 };
            return Self::from_parts(node_link::marks(before, drawing), atoms.map(spot).collect());
        }
        let formula = SkeletalFormula::new(drawing, &implicit_hydrogens(drawing));
        let spot = |atom| match formula.symbol(atom) {
            Some(symbol) if symbol.width < 0.9 => Spot { centre: symbol.centre, radius: 0.36 },
            _ => Spot { centre: point_of(drawing, atom), radius: BAND_RADIUS },
        };
        let spots = atoms.map(spot).collect();
        Self::from_parts(formula.into_marks(before), spots)
    }

    fn from_parts(marks: Vec<Mark>, spots: Vec<Spot>) -> Self {
        let bands = spots
            .iter()
            .map(|spot| Rect::from_center_size(spot.centre, Vec2::splat(2.0 * spot.radius)));
        let bounds =
            marks.iter().map(|mark| mark.bounds().expand(0.08)).chain(bands).reduce(Rect::union);
        Self {
            marks,
            spots,
            bounds: bounds.unwrap_or(Rect::from_center_size(Pos2::ZERO, Vec2::splat(1.0))),
        }
    }

    /// The part of the page that the picture covers, with room for any highlight.
    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    /// The discs and the strips that make up a band. Atoms that the picture lacks are left out.
    pub fn band(&self, highlight: &Highlight) -> (Vec<Spot>, Vec<[Pos2; 2]>) {
        let spot = |atom: NodeId| self.spots.get(usize::from(atom)).copied();
        let mut discs: Vec<Spot> = highlight.atoms.iter().filter_map(|&atom| spot(atom)).collect();
        let mut strips = Vec::new();
        for &(from, to) in &highlight.bonds {
            let Some(ends) = spot(from).zip(spot(to)).map(|(a, b)| [a.centre, b.centre]) else {
                continue;
            };
            strips.push(ends);
            let bare = [from, to]
                .into_iter()
                .zip(ends)
                .filter(|(atom, _)| !highlight.atoms.contains(atom));
            discs.extend(bare.map(|(_, centre)| Spot { centre, radius: BAND_RADIUS }));
        }
        (discs, strips)
    }
}
