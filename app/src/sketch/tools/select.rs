//! The select tool: a click picks, a drag on the empty page lassoes, and a drag on a part moves it.

use egui::{Pos2, Rect};
use gblender_engine::internal::chem::{Bond, Drawing};
use gblender_engine::internal::depict::{point_of, position_at};
use gblender_engine::internal::graph::NodeId;
use gblender_engine::internal::session::Edit;

use super::context::ToolContext;
use crate::sketch::edit::{MERGE_REACH, join};
use crate::sketch::placing::{bonds_at, points};
use crate::sketch::{Gesture, Selection, Target, ToolOutcome};

pub(super) fn outcome(context: ToolContext, gesture: &Gesture) -> ToolOutcome {
    let (picked, lasso) = match gesture.target {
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
