//! The select tool: a click picks, a drag on the empty page lassoes, and a drag on a part moves it.

use egui::{Pos2, Rect};
use gblender_engine::internal::chem::{Bond, Drawing};
use gblender_engine::internal::depict::{point_of, position_at};
use gblender_engine::internal::graph::NodeId;

use super::Page;
use crate::sketch::edit::{MERGE_REACH, join};
use crate::sketch::placing::{bonds_at, points};
use crate::sketch::{Gesture, Outcome, Selection, Target};

pub(super) fn outcome(page: Page, gesture: &Gesture) -> Outcome {
    let (picked, lasso) = match gesture.target {
        Some(target) if gesture.is_drag() => return moved(page, gesture, target),
        Some(target) => (target.into(), Vec::new()),
        None => lassoed(page.drawing, gesture),
    };
    let selection = if gesture.shift { page.selection.toggled(&picked) } else { picked };
    let last_atom = gesture.target.and_then(Target::atom);
    Outcome { selection, lasso, ..Outcome::new(page.drawing.clone(), last_atom) }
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

fn moved(page: Page, gesture: &Gesture, target: Target) -> Outcome {
    let selection =
        if page.selection.contains(target) { page.selection.clone() } else { target.into() };
    let (mut drawing, atoms) = (page.drawing.clone(), selection.touched_atoms(page.drawing));
    for &atom in &atoms {
        let point = point_of(&drawing, atom) + (gesture.end() - gesture.start);
        drawing.atoms[usize::from(atom)].position = position_at(point);
    }
    if let (Target::Atom(atom), 1) = (target, atoms.len())
        && merge_where_dropped(&mut drawing, atom)
    {
        return Outcome::new(drawing, None);
    }
    Outcome { selection, ..Outcome::new(drawing, target.atom()) }
}

/// If an atom lies on another, gives that one its bonds and removes it.
fn merge_where_dropped(drawing: &mut Drawing, atom: NodeId) -> bool {
    let is_under = |&(point, other): &(Pos2, NodeId)| {
        other != atom && point.distance(point_of(drawing, atom)) < MERGE_REACH
    };
    let Some((_, other)) = points(drawing).zip(0..).find(is_under) else { return false };
    let swap = |end| if end == atom { other } else { end };
    let handed_over =
        |(_, bond): (_, &Bond)| Bond { from: swap(bond.from), to: swap(bond.to), ..bond.clone() };
    for bond in bonds_at(drawing, atom).map(handed_over).collect::<Vec<_>>() {
        join(drawing, bond);
    }
    drawing.remove_atom(atom);
    true
}
