//! Next bonds between two atoms that are drawn already.
//!
//! A chain grows as a zig-zag, so the bond that closes it is as a rule far too long. And where the
//! ring comes out aromatic, it makes no odds which kind of bond closed it.

use gblender_engine::internal::analysis::guidance::NextBond;
use gblender_engine::internal::chem::{Drawing, Reading, kekulized};
use gblender_engine::internal::depict::is_strained;
use gblender_engine::internal::matching::Pattern;
use gblender_engine::internal::search::{Query, alternatives};
use gblender_engine::internal::store::Collection;

use crate::sketch::{bond_ends, laid_out_in_place};

/// Drops each closure that gives the same query as one before it.
pub(super) fn without_repeats(
    collection: &Collection,
    drawing: &Drawing,
    mut bonds: Vec<NextBond>,
) -> Vec<NextBond> {
    let mut seen = Vec::new();
    bonds.retain(|next| {
        next.new_atom.is_some() || {
            let meaning = meaning(collection, &next.added_to(drawing));
            let is_new = !seen.contains(&meaning);
            seen.push(meaning);
            is_new
        }
    });
    bonds
}

/// A drawing whose last bond is a closure, as a chemist would draw it. A step that would change
/// the query is left out, since the count is promised: a large ring may have no tidy shape in
/// which its double bonds keep their stereo.
pub(super) fn redrawn(collection: &Collection, mut closed: Drawing) -> Drawing {
    let promised = meaning(collection, &closed);
    for step in [kekulized, relaxed] {
        let changed = step(&closed);
        if meaning(collection, &changed) == promised {
            closed = changed;
        }
    }
    closed
}

/// The user's own layout stays if the last bond fits it.
fn relaxed(closed: &Drawing) -> Drawing {
    let closure = bond_ends(closed, closed.bonds.len() - 1);
    if is_strained(closure) { laid_out_in_place(closed) } else { closed.clone() }
}

/// What is searched for in each mode that has next bonds, stereo and all.
fn meaning(collection: &Collection, drawing: &Drawing) -> [Option<Pattern>; 2] {
    let query = Query::Drawing(drawing.clone());
    [false, true].map(|exact| {
        let reading = Reading { stereo: true, exact, tautomers: false };
        Some(alternatives(collection, &query, reading).ok()?.drawn().pattern.clone())
    })
}
