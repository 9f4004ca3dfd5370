//! Guidance in the window: a strip of next bonds under the canvas, remedies for a query with no
//! hits, and a palette of templates.
//!
//! `adviser` does the work in the background, `offer` puts its results in words, and `strip`,
//! `marks` and `palette` show them. `closure` keeps the rings that they close tidy.

#[path = "worker.rs"]
mod adviser;
mod chip;
mod closure;
mod marks;
#[path = "suggestion.rs"]
mod offer;
#[path = "templates.rs"]
mod palette;
#[path = "distance.rs"]
mod reach;
mod strip;
#[cfg(test)]
mod tests;

use std::collections::HashMap;
use std::time::Duration;

use adviser::{Advice, Adviser, Errand};
use egui::Context;
use gblender_engine::SearchOptions;
use gblender_engine::internal::analysis::guidance::has_next_bonds;
use gblender_engine::internal::graph::NodeId;
use gblender_engine::internal::store::Collection;
use offer::{Effect, Offer};
use palette::Tile;

use super::editor::Editor;
use super::search_client::SearchClient;
use crate::sketch::adopt_layout;

/// How long the pointer must rest on an atom, in seconds. On its way to the strip it crosses others.
const DWELL: f64 = 0.15;

pub struct Guidance {
    adviser: Adviser,
    collection: Collection,
    templates: Option<Vec<Tile>>,
    known: Known,
    /// The atom that the user has pointed at since the drawing last changed.
    chosen: Option<NodeId>,
    /// The atom under the pointer, and since when.
    resting: Option<(NodeId, f64)>,
    /// What the strip showed last. It stays, greyed out, until there is something new.
    shown: strip::Content,
    /// The offer under the pointer in the strip.
    hovered: Option<Offer>,
    /// The options that an offer has asked for.
    wanted: Option<SearchOptions>,
    has_errand: bool,
}

/// The advice for one state of the query.
#[derive(Default)]
struct Known {
    revision: u64,
    options: SearchOptions,
    next_bonds: HashMap<NodeId, Vec<Offer>>,
    /// The ways out and the remedies, if the query has no hits.
    cures: Option<Vec<Offer>>,
    failure: Option<String>,
}

impl Guidance {
    pub fn new(collection: Collection) -> Self {
        Self {
            adviser: Adviser::new(collection.clone()),
            collection,
            templates: None,
            known: Known::default(),
            chosen: None,
            resting: None,
            shown: strip::Content::default(),
            hovered: None,
            wanted: None,
            has_errand: true,
        }
    }

    /// Whether more advice is on its way.
    pub fn is_busy(&self) -> bool {
        self.has_errand
    }

    /// The options to search with, if an offer has just been taken that needs others.
    pub fn take_wanted_options(&mut self) -> Option<SearchOptions> {
        self.wanted.take()
    }

    /// Ends a frame, once the engine has been told of it. Any work of the engine's, and any gesture,
    /// stops ours. `may_start` says that the rest of the window has nothing to do either.
    pub fn update(
        &mut self,
        ctx: &Context,
        editor: &Editor,
        client: &SearchClient,
        may_start: bool,
    ) {
        let options = &client.request().options;
        if self.known.revision != editor.revision() || self.known.options != *options {
            self.forget(editor);
            self.known.options = options.clone();
        }
        self.follow_pointer(ctx, editor);
        if let Some(advice) = self.adviser.finished() {
            self.take_in(advice, editor);
            ctx.request_repaint();
        }
        let errand = self.errand(editor, client);
        self.has_errand = errand.is_some();
        match errand.filter(|_| client.is_idle() && !editor.is_drawing()) {
            None => self.adviser.stop(),
            Some(errand) if may_start => self.adviser.pursue(ctx, errand, editor.query(), options),
            Some(_) => {}
        }
    }

    /// Ends a frame in which the query draws itself, and so nobody is there to be advised.
    pub fn rest(&mut self) {
        self.adviser.stop();
        self.has_errand = false;
    }

    fn forget(&mut self, editor: &Editor) {
        self.adviser.stop();
        if self.known.revision != editor.revision() {
            // The atom that is still under the pointer after a click must not take the focus back.
            (self.chosen, self.resting) = (None, editor.hovered_atom().map(|it| (it, f64::MAX)));
        }
        let options = std::mem::take(&mut self.known.options);
        self.known = Known { revision: editor.revision(), options, ..Known::default() };
    }

    fn follow_pointer(&mut self, ctx: &Context, editor: &Editor) {
        let now = ctx.input(|input| input.time);
        match (editor.hovered_atom(), self.resting) {
            (Some(atom), Some((same, since))) if atom == same => {
                if now - since >= DWELL && self.chosen.replace(atom) != Some(atom) {
                    ctx.request_repaint();
                }
            }
            (hovered, _) => self.resting = hovered.map(|atom| (atom, now)),
        }
        if self.resting.is_some_and(|(_, since)| (0.0..DWELL).contains(&(now - since))) {
            ctx.request_repaint_after(Duration::from_secs_f64(DWELL / 2.0));
        }
    }

    /// The atom whose next bonds are shown.
    fn focus(&self, editor: &Editor) -> Option<NodeId> {
        let last = editor.drawing().atoms.len().checked_sub(1)? as NodeId;
        let drawn = editor.last_atom().unwrap_or(last).min(last);
        let focus =
            self.chosen.unwrap_or_else(|| reach::nearest_with_room(editor.drawing(), drawn));
        has_next_bonds(self.known.options.mode).then_some(focus.min(last))
    }

    /// What to work out next.
    fn errand(&self, editor: &Editor, client: &SearchClient) -> Option<Errand> {
        let Known { next_bonds, cures, failure, .. } = &self.known;
        let atom = self.focus(editor).filter(|atom| !next_bonds.contains_key(atom));
        let errands = [
            atom.map(Errand::NextBonds),
            (finds_nothing(client) && cures.is_none()).then_some(Errand::Diagnosis),
            self.templates.is_none().then_some(Errand::Templates),
        ];
        errands.into_iter().flatten().next().filter(|_| failure.is_none())
    }

    fn take_in(&mut self, advice: Advice, editor: &Editor) {
        let kind = self.collection.kind();
        match advice {
            Advice::NextBonds(atom, bonds) => {
                let offers = bonds.iter().map(|next| Offer::next_bond(editor.edit(), next, kind));
                self.known.next_bonds.insert(atom, offers.collect());
            }
            Advice::Diagnosis(diagnosis) => {
                let ways = diagnosis.remedies.into_iter().map(|way| Offer::way_out(way, kind));
                let edits = diagnosis.edits.into_iter();
                let edits = edits.map(|edit| Offer::edit(editor.edit(), edit, kind));
                self.known.cures = Some(ways.chain(edits).collect());
            }
            Advice::Templates(tiles) => self.templates = Some(tiles),
            Advice::Failure(cause) => self.known.failure = Some(cause),
        }
    }

    /// Does what an offer says, as one undo step.
    fn accept(&mut self, offer: Offer, editor: &mut Editor) {
        self.hovered = None;
        match offer.effect {
            Effect::Grow { mut edit, go_on_from } => {
                if edit.graph().atom_count() == editor.graph().atom_count() {
                    let layout = closure::redrawn(&self.collection, edit.drawing().clone());
                    adopt_layout(&mut edit, &layout);
                }
                editor.commit(edit, Some(go_on_from));
            }
            Effect::Mend { edit, .. } => editor.commit(edit, None),
            Effect::Search(way) => {
                if way.query != *editor.query() {
                    editor.set_query(way.query);
                }
                self.wanted = Some(way.options);
            }
        }
        self.forget(editor);
    }
}

fn finds_nothing(client: &SearchClient) -> bool {
    client.answer().is_some_and(|answer| answer.hits.is_empty())
}
