//! Turns, flips and copies a selection as a rigid whole.

use std::collections::BTreeSet;

use egui::emath::Rot2;
use egui::{Pos2, Rect, Vec2};
use gblender_engine::internal::chem::{Bond, Drawing, set_wedges, stereo_marks};
use gblender_engine::internal::depict::{is_plain_graph, point_of, position_at};
use gblender_engine::internal::graph::{NodeId, StereoGroup};
use gblender_engine::internal::session::Edit;

use super::edit::{extract, turn_over};
use super::placing::move_atoms;
use super::selection::Selection;

/// How far the rotation handle stands above the selection, in bond lengths.
const HANDLE_HEIGHT: f32 = 0.9;

/// The sides that a flip exchanges.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Flip {
    Horizontal,
    Vertical,
}

/// The new positions would make a double bond its other isomer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct OtherIsomer;

/// Where a selection is taken hold of to turn it, and the point that it turns about.
#[derive(Debug, Clone, Copy)]
pub struct RotationHandle {
    pub at: Pos2,
    pub pivot: Pos2,
}

impl RotationHandle {
    /// A substituent turns about the atom that it hangs on, and anything else about its middle.
    pub(super) fn of(drawing: &Drawing, selection: &Selection) -> Option<Self> {
        let atoms = selection.touched_atoms(drawing);
        let bounds = bounds(drawing, &atoms);
        let pivot = only_link(drawing, &atoms)
            .map_or(bounds.center(), |[outside, _]| point_of(drawing, outside));
        let top = bounds.center_top() - Vec2::Y * HANDLE_HEIGHT;
        // Nearer to the pivot, the least movement would spin the selection round.
        let at = if top.distance(pivot) < HANDLE_HEIGHT { top - Vec2::Y } else { top };
        (atoms.len() > 1).then_some(Self { at, pivot })
    }
}

fn bounds(drawing: &Drawing, atoms: &BTreeSet<NodeId>) -> Rect {
    Rect::from_points(&Vec::from_iter(atoms.iter().map(|&atom| point_of(drawing, atom))))
}

/// The ends of the bond by which some atoms hang on the rest, if there is just one: the outer first.
pub(super) fn only_link(drawing: &Drawing, atoms: &BTreeSet<NodeId>) -> Option<[NodeId; 2]> {
    let mut links = drawing.ends().filter(|(from, to)| atoms.contains(from) != atoms.contains(to));
    let (from, to) = links.next().filter(|_| links.next().is_none())?;
    Some(if atoms.contains(&from) { [to, from] } else { [from, to] })
}

fn moved(drawing: &Drawing, atoms: &BTreeSet<NodeId>, to: impl Fn(Pos2) -> Pos2) -> Drawing {
    let mut moved = drawing.clone();
    for &atom in atoms {
        moved.atoms[usize::from(atom)].position = position_at(to(point_of(drawing, atom)));
    }
    moved
}

pub(super) fn rotated(
    drawing: &Drawing,
    atoms: &BTreeSet<NodeId>,
    pivot: Pos2,
    angle: f32,
) -> Result<Drawing, OtherIsomer> {
    let turn = Rot2::from_angle(angle);
    with_stereo_of(drawing, moved(drawing, atoms, |point| pivot + turn * (point - pivot)))
}

/// The same molecule seen from behind. A substituent is turned over about its bond.
pub(super) fn flipped(
    drawing: &Drawing,
    atoms: &BTreeSet<NodeId>,
    flip: Flip,
) -> Result<Drawing, OtherIsomer> {
    let link = only_link(drawing, atoms).map(|ends| ends.map(|end| point_of(drawing, end)));
    let (origin, axis) = match (link, flip) {
        (Some([from, to]), _) if from != to => (from, (to - from).normalized()),
        (_, Flip::Horizontal) => (bounds(drawing, atoms).center(), Vec2::Y),
        (_, Flip::Vertical) => (bounds(drawing, atoms).center(), Vec2::X),
    };
    let mirrored = |point: Pos2| {
        let offset = point - origin;
        origin + 2.0 * offset.dot(axis) * axis - offset
    };
    let mut flipped = moved(drawing, atoms, mirrored);
    flipped.bonds.iter_mut().filter(|bond| atoms.contains(&bond.from)).for_each(turn_over);
    with_stereo_of(drawing, flipped)
}

/// `after`, with new wedges if its own no longer state the centres of `before`.
pub(super) fn with_stereo_of(before: &Drawing, mut after: Drawing) -> Result<Drawing, OtherIsomer> {
    if is_plain_graph(before) {
        return Ok(after);
    }
    let marks = stereo_marks(before);
    if stereo_marks(&after) != marks {
        set_wedges(&mut after, &marks);
        let kept = stereo_marks(&after);
        // A double bond that was drawn straight had no isomer to keep.
        if !marks.iter().all(|mark| kept.contains(mark)) {
            return Err(OtherIsomer);
        }
    }
    Ok(after)
}

/// Adds a copy of a selection, and returns the copy.
pub(super) fn duplicate(edit: &mut Edit, selection: &Selection, offset: Vec2) -> Selection {
    use StereoGroup::{And, Or};
    let mut part = extract(edit.drawing(), selection);
    move_atoms(&mut part, |point| point + offset);
    // In the same stereo group, the copy could have only the hand that the original has.
    let groups = edit.drawing().atoms.iter().filter_map(|atom| atom.stereo_group);
    let last_group = groups.map(|(And(number) | Or(number))| number).max().unwrap_or(0);
    let mut atoms = Vec::new();
    for mut atom in part.atoms {
        if let Some(And(number) | Or(number)) = &mut atom.stereo_group {
            *number = number.saturating_add(last_group);
        }
        atoms.push(edit.add_atom(atom));
    }
    for bond in part.bonds {
        let [from, to] = [bond.from, bond.to].map(|end| atoms[usize::from(end)]);
        edit.add_bond(Bond { from, to, ..bond });
    }
    Selection::of_atoms(edit.drawing(), atoms.into_iter().collect())
}
