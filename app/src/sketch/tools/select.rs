//! The select tool: a click picks, a drag on the empty page lassoes, and a drag on a part moves or
//! copies it, and one on the handle turns the selection.

use egui::{Pos2, Rect};
use gblender_engine::internal::chem::{Bond, Drawing};
use gblender_engine::internal::depict::{point_of, position_at};
use gblender_engine::internal::graph::NodeId;
use gblender_engine::internal::session::Edit;

use super::context::ToolContext;
use crate::sketch::arrange::{duplicate, rotated};
use crate::sketch::edit::{MERGE_REACH, adopt_layout, join};
use crate::sketch::gesture::ATOM_REACH;
use crate::sketch::placing::{bonds_at, points};
use crate::sketch::{Gesture, RotationHandle, Selection, Target, ToolOutcome};

/// The degrees of one step of a rotation.
const STEP: f32 = 15.0;

pub(super) fn outcome(context: ToolContext, gesture: &Gesture) -> ToolOutcome {
    let handle = RotationHandle::of(context.drawing(), context.selection);
    if let Some(handle) = handle.filter(|it| it.at.distance(gesture.start) < ATOM_REACH) {
        return turned(context, gesture, handle.pivot);
    }
    let (picked, lasso) = match gesture.target {
        Some(target) if gesture.is_drag() && gesture.command => {
            return copied(context, gesture, target);
        }
        Some(target) if gesture.is_drag() => return moved(context, gesture, target),
        Some(target) => (target.into(), Vec::new()),
        None => lassoed(context.drawing(), gesture),
    };
    let selection = if gesture.shift { context.selection.toggled(&picked) } else { picked };
    let last_atom = gesture.target.and_then(Target::atom);
    ToolOutcome { selection, lasso, ..ToolOutcome::new(context.start.clone(), last_atom) }
}

/// What a drag encloses, and its outline. A stroke that is nearly straight would enclose nothing,
/// so it is taken for the diagonal of a box.
pub(super) fn lassoed(drawing: &Drawing, gesture: &Gesture) -> (Selection, Vec<Pos2>) {
    let mut outline = [&[gesture.start], &gesture.trail[..]].concat();
    let length: f32 = outline.windows(2).map(|step| step[0].distance(step[1])).sum();
    if length < 1.15 * gesture.start.distance(gesture.end()) {
        let rect = Rect::from_two_pos(gesture.start, gesture.end());
        outline = vec![rect.left_top(), rect.right_top(), rect.right_bottom(), rect.left_bottom()];
    }
    (Selection::inside(drawing, &outline), outline)
}

/// In steps, or with Shift freely.
fn turned(context: ToolContext, gesture: &Gesture, pivot: Pos2) -> ToolOutcome {
    let (drawing, mut edit) = (context.drawing(), context.start.clone());
    let swept = ((gesture.end() - pivot).angle() - (gesture.start - pivot).angle()).to_degrees();
    let swept = (swept + 180.0).rem_euclid(360.0) - 180.0;
    let degrees = if gesture.shift { swept } else { (swept / STEP).round() * STEP };
    let atoms = context.selection.touched_atoms(drawing);
    let caption = match rotated(drawing, &atoms, pivot, degrees.to_radians()) {
        Ok(_) if degrees == 0.0 => "0°".to_owned(),
        Ok(layout) => {
            adopt_layout(&mut edit, &layout);
            format!("{:.0}°", degrees.abs())
        }
        Err(_) => "This would change the stereo".to_owned(),
    };
    let selection = context.selection.clone();
    ToolOutcome { selection, caption: Some(caption), ..ToolOutcome::new(edit, None) }
}

/// Of the selection, or of the whole piece if the drag began outside it.
fn copied(context: ToolContext, gesture: &Gesture, target: Target) -> ToolOutcome {
    let original = match context.selection.contains(target) {
        true => context.selection.clone(),
        false => Selection::piece(context.drawing(), target),
    };
    let mut edit = context.start.clone();
    let selection = duplicate(&mut edit, &original, gesture.end() - gesture.start);
    ToolOutcome { selection, ..ToolOutcome::new(edit, None) }
}

fn moved(context: ToolContext, gesture: &Gesture, target: Target) -> ToolOutcome {
    let selection =
        if context.selection.contains(target) { context.selection.clone() } else { target.into() };
    let (mut edit, atoms) = (context.start.clone(), selection.touched_atoms(context.drawing()));
    let offset = gesture.end() - gesture.start;
    let goal = |&atom: &NodeId| (atom, position_at(point_of(context.drawing(), atom) + offset));
    edit.move_atoms(atoms.iter().map(goal));
    if let (Target::Atom(atom), 1) = (target, atoms.len())
        && merge_where_dropped(&mut edit, atom)
    {
        return ToolOutcome::new(edit, None);
    }
    ToolOutcome { selection, ..ToolOutcome::new(edit, target.atom()) }
}

/// If an atom lies on another, gives that one its bonds and removes it.
fn merge_where_dropped(edit: &mut Edit, atom: NodeId) -> bool {
    let drawing = edit.drawing();
    let is_under = |&(point, other): &(Pos2, NodeId)| {
        other != atom && point.distance(point_of(drawing, atom)) < MERGE_REACH
    };
    let Some((_, other)) = points(drawing).zip(0..).find(is_under) else { return false };
    let swap = |end| if end == atom { other } else { end };
    let transferred =
        |(_, bond): (_, &Bond)| Bond { from: swap(bond.from), to: swap(bond.to), ..bond.clone() };
    for bond in bonds_at(drawing, atom).map(transferred).collect::<Vec<_>>() {
        join(edit, bond);
    }
    edit.remove_atom(atom);
    true
}
