//! The eraser: removes what is clicked, rubbed over or lassoed.

use egui::Pos2;

use super::Page;
use super::select::lassoed;
use crate::sketch::edit::remove;
use crate::sketch::{Gesture, Outcome, Selection, Target};

pub(super) fn outcome(page: Page, gesture: &Gesture) -> Outcome {
    let (doomed, lasso) = match gesture.target {
        None => lassoed(page.drawing, gesture),
        Some(target) if page.selection.contains(target) => (page.selection.clone(), Vec::new()),
        Some(target) => (rubbed(page, target, &gesture.trail), Vec::new()),
    };
    let mut drawing = page.drawing.clone();
    remove(&mut drawing, &doomed);
    Outcome { lasso, ..Outcome::new(drawing, None) }
}

fn rubbed(page: Page, first: Target, trail: &[Pos2]) -> Selection {
    let mut doomed = Selection::from(first);
    for target in trail.iter().filter_map(|&point| Target::at(page.drawing, point)) {
        match target {
            Target::Atom(atom) => doomed.atoms.insert(atom),
            Target::Bond(bond) => doomed.bonds.insert(bond),
        };
    }
    doomed
}
