//! What the pointer has done since it was pressed.

use std::f32::consts::FRAC_PI_6;

use egui::{Pos2, Vec2};
use gblender_engine::internal::chem::Drawing;
use gblender_engine::internal::depict::distance_to_segment;
use gblender_engine::internal::graph::NodeId;

use super::placing::{atom_near, bond_ends};

/// How near the pointer must be to an atom, and to a bond, to mean it.
pub(super) const ATOM_REACH: f32 = 0.3;
const BOND_REACH: f32 = 0.2;
/// A press that stays this near to where it began is a click.
const CLICK_REACH: f32 = 0.22;

/// An atom or a bond of the drawing.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Target {
    Atom(NodeId),
    Bond(usize),
}

impl Target {
    /// What lies under a point. Atoms come before bonds.
    pub fn at(drawing: &Drawing, point: Pos2) -> Option<Self> {
        atom_near(drawing, point, ATOM_REACH).map(Self::Atom).or_else(|| {
            let distance = |bond| (bond, distance_to_segment(point, bond_ends(drawing, bond)));
            let nearest = (0..drawing.bonds.len()).map(distance).min_by(|a, b| a.1.total_cmp(&b.1));
            nearest.filter(|&(_, distance)| distance < BOND_REACH).map(|(bond, _)| Self::Bond(bond))
        })
    }

    pub fn atom(self) -> Option<NodeId> {
        match self {
            Self::Atom(atom) => Some(atom),
            Self::Bond(_) => None,
        }
    }
}

/// A click, which becomes a drag once the pointer has left the place of the press.
#[derive(Debug, Clone, PartialEq)]
pub struct Gesture {
    pub start: Pos2,
    /// What was pressed on.
    pub target: Option<Target>,
    /// Where the pointer has been since it became a drag.
    pub trail: Vec<Pos2>,
    /// Shift asks for a tool's other behaviour.
    pub shift: bool,
    /// Ctrl, or Cmd on a Mac, makes a drag of the select tool copy.
    pub command: bool,
}

impl Gesture {
    pub(super) fn press(drawing: &Drawing, start: Pos2, shift: bool) -> Self {
        Self { start, target: Target::at(drawing, start), trail: Vec::new(), shift, command: false }
    }

    pub(super) fn move_to(&mut self, point: Pos2) {
        if point.distance(self.end()) > if self.is_drag() { 0.0 } else { CLICK_REACH } {
            self.trail.push(point);
        }
    }

    pub fn is_drag(&self) -> bool {
        !self.trail.is_empty()
    }

    pub fn end(&self) -> Pos2 {
        self.trail.last().copied().unwrap_or(self.start)
    }

    /// The direction of a drag as seen from `origin`, to the nearest 30°. `None` for a click.
    pub(super) fn aim(&self, origin: Pos2) -> Option<Vec2> {
        let offset = self.end() - origin;
        let step = (offset.angle() / FRAC_PI_6).round();
        (self.is_drag() && offset.length() > ATOM_REACH).then(|| Vec2::angled(step * FRAC_PI_6))
    }
}
