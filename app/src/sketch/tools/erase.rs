//! The eraser: removes what is clicked, rubbed over or lassoed.

use egui::Pos2;

use super::context::ToolContext;
use super::select::lassoed;
use crate::sketch::edit::remove;
use crate::sketch::{Gesture, Selection, Target, ToolOutcome};

pub(super) fn outcome(context: ToolContext, gesture: &Gesture) -> ToolOutcome {
    let (removed, lasso) = match gesture.target {
        None => lassoed(context.drawing(), gesture),
        Some(target) if context.selection.contains(target) => {
            (context.selection.clone(), Vec::new())
        }
        Some(target) => (targets_along(context, target, &gesture.trail), Vec::new()),
    };
    let mut edit = context.start.clone();
    remove(&mut edit, &removed);
    ToolOutcome { lasso, ..ToolOutcome::new(edit, None) }
}

fn targets_along(context: ToolContext, first: Target, trail: &[Pos2]) -> Selection {
    let mut removed = Selection::from(first);
    for target in trail.iter().filter_map(|&point| Target::at(context.drawing(), point)) {
        match target {
            Target::Atom(atom) => removed.atoms.insert(atom),
            Target::Bond(bond) => removed.bonds.insert(bond),
        };
    }
    removed
}
