//! What guidance has worked out for the present query, and what it works out next.

use std::collections::HashMap;
use std::time::Duration;

use egui::Context;
use gblender_engine::internal::Wrapper;
use gblender_engine::internal::analysis::guidance::has_next_bonds;
use gblender_engine::internal::graph::NodeId;
use gblender_engine::{Collection, Kind, Mode, SearchOptions};

use super::suggestion::{Effect, Suggestion};
use super::templates::TemplateButton;
use super::worker::{GuidanceRequest, GuidanceResponse, Worker};
use super::{closure, distance};
use crate::sketch::{OpenHydride, Target, adopt_layout, open_hydrides};
use crate::window::editor::{Editor, EditorMessage};
use crate::window::search_client::{Count, SearchClient};

/// How long the pointer must rest on an atom, in seconds. On its way to the strip it crosses others.
const HOVER_DELAY: f64 = 0.15;

pub enum GuidanceMessage {
    /// Does what a suggestion says, as one undo step.
    Accept(Box<Effect>),
    Response(GuidanceResponse),
}

pub struct Guidance {
    worker: Worker,
    collection: Collection,
    templates: Option<Vec<TemplateButton>>,
    suggestions: Suggestions,
    /// The atom that the user has pointed at since the drawing last changed.
    chosen: Option<NodeId>,
    /// The atom under the pointer, and since when.
    hovered: Option<(NodeId, f64)>,
    is_busy: bool,
}

/// Those for one revision of the query, and one set of options.
#[derive(Default)]
pub(super) struct Suggestions {
    revision: u64,
    options: SearchOptions,
    pub next_bonds: HashMap<NodeId, Vec<Suggestion>>,
    /// The other searches and the edits that bring hits, if the query has none.
    pub remedies: Option<Vec<Suggestion>>,
    more_as_tautomers: Option<u64>,
    open_hydrides: Vec<OpenHydride>,
    pub error: Option<String>,
}

impl Guidance {
    pub fn new(collection: &Collection) -> Self {
        Self {
            worker: Worker::new(collection.inner().clone()),
            collection: collection.clone(),
            templates: None,
            suggestions: Suggestions::default(),
            chosen: None,
            hovered: None,
            is_busy: true,
        }
    }

    /// Whether more suggestions are on their way.
    pub fn is_busy(&self) -> bool {
        self.is_busy
    }

    pub fn templates(&self) -> &[TemplateButton] {
        self.templates.as_deref().unwrap_or_default()
    }

    /// How many hits the switch for tautomers would add, once that is known and if there are any.
    pub fn more_as_tautomers(&self, editor: &Editor) -> Option<u64> {
        self.suggestions(editor)?.more_as_tautomers.filter(|&more| more > 0)
    }

    pub(super) fn kind(&self) -> Kind {
        self.collection.kind()
    }

    /// The suggestions so far, unless the drawing has changed since or is changing.
    pub(super) fn suggestions(&self, editor: &Editor) -> Option<&Suggestions> {
        let is_current = self.suggestions.revision == editor.revision() && !editor.is_drawing();
        is_current.then_some(&self.suggestions)
    }

    /// The atom whose next bonds are shown.
    pub(super) fn focus(&self, editor: &Editor) -> Option<NodeId> {
        let last = editor.drawing().atoms.len().checked_sub(1)? as NodeId;
        let drawn = editor.sketch().last_atom().unwrap_or(last).min(last);
        let focus =
            self.chosen.unwrap_or_else(|| distance::nearest_with_room(editor.drawing(), drawn));
        has_next_bonds(self.suggestions.options.mode).then_some(focus.min(last))
    }

    /// The OH or the like that was pointed at or drawn last, or the first in a query that was typed.
    pub(super) fn open_hydride(&self, editor: &Editor) -> Option<&OpenHydride> {
        let Suggestions { open_hydrides, options, .. } = self.suggestions(editor)?;
        let at = |atom| open_hydrides.iter().find(|it| it.atom == atom);
        let drawn = editor.sketch().last_atom().map_or(open_hydrides.first(), at);
        let allows_substituents = matches!(options.mode, Mode::Contains | Mode::Near { .. });
        self.chosen.and_then(at).or(drawn).filter(|_| allows_substituents)
    }

    #[cfg(test)]
    pub(super) fn worker(&self) -> &Worker {
        &self.worker
    }

    pub fn poll(&self) -> Option<GuidanceMessage> {
        self.worker.poll().map(GuidanceMessage::Response)
    }

    /// Returns the options to search with, if the message asks for another search.
    pub fn update(
        &mut self,
        message: GuidanceMessage,
        editor: &mut Editor,
    ) -> Option<SearchOptions> {
        self.worker.stop();
        match message {
            // Something else in this frame has changed the query that it is about.
            _ if self.suggestions.revision != editor.revision() => None,
            GuidanceMessage::Response(response) => {
                self.receive(response, editor);
                None
            }
            GuidanceMessage::Accept(effect) => {
                let options = self.accept(*effect, editor);
                self.invalidate(editor);
                options
            }
        }
    }

    /// Follows the engine's request of this frame. Any work of the engine's, and any gesture, stops
    /// ours. `may_start` says that the rest of the window has nothing to do either.
    pub fn end_frame(
        &mut self,
        ctx: &Context,
        editor: &Editor,
        client: &SearchClient,
        may_start: bool,
    ) {
        let options = &client.request().options;
        if self.suggestions.revision != editor.revision() || self.suggestions.options != *options {
            self.invalidate(editor);
            self.suggestions.options = options.clone();
        }
        self.follow_pointer(ctx, editor);
        let request = self.next_request(editor, client);
        self.is_busy = request.is_some();
        match request.filter(|_| client.is_idle() && !editor.is_drawing()) {
            None => self.worker.stop(),
            Some(request) if may_start => self.worker.start(ctx, request, editor.query(), options),
            Some(_) => {}
        }
    }

    /// Ends a frame in which the query draws itself, and so nobody is there to be guided.
    pub fn suspend(&mut self) {
        self.worker.stop();
        self.is_busy = false;
    }

    fn invalidate(&mut self, editor: &Editor) {
        self.worker.stop();
        if self.suggestions.revision != editor.revision() {
            // The atom that is still under the pointer after a click must not take the focus back.
            (self.chosen, self.hovered) = (None, hovered_atom(editor).map(|it| (it, f64::MAX)));
        }
        let (revision, options) = (editor.revision(), self.suggestions.options.clone());
        let open_hydrides = match self.kind() {
            Kind::Molecules => open_hydrides(editor.drawing()),
            Kind::Graphs => Vec::new(),
        };
        self.suggestions =
            Suggestions { revision, options, open_hydrides, ..Suggestions::default() };
    }

    fn follow_pointer(&mut self, ctx: &Context, editor: &Editor) {
        let now = ctx.time();
        match (hovered_atom(editor), self.hovered) {
            (Some(atom), Some((same, since))) if atom == same => {
                if now - since >= HOVER_DELAY && self.chosen.replace(atom) != Some(atom) {
                    ctx.request_repaint();
                }
            }
            (hovered, _) => self.hovered = hovered.map(|atom| (atom, now)),
        }
        if self.hovered.is_some_and(|(_, since)| (0.0..HOVER_DELAY).contains(&(now - since))) {
            ctx.request_repaint_after(Duration::from_secs_f64(HOVER_DELAY / 2.0));
        }
    }

    fn next_request(&self, editor: &Editor, client: &SearchClient) -> Option<GuidanceRequest> {
        let Suggestions { next_bonds, remedies, more_as_tautomers, error, .. } = &self.suggestions;
        let is_searched =
            !client.request().is_empty() && !matches!(client.last_count(), Count::Refused(_));
        let atom = self.focus(editor).filter(|atom| !next_bonds.contains_key(atom));
        let requests = [
            atom.map(GuidanceRequest::NextBonds),
            (is_searched && more_as_tautomers.is_none()).then_some(GuidanceRequest::Tautomers),
            (finds_nothing(client) && remedies.is_none()).then_some(GuidanceRequest::Diagnosis),
            self.templates.is_none().then_some(GuidanceRequest::Templates),
        ];
        requests.into_iter().flatten().next().filter(|_| error.is_none())
    }

    fn receive(&mut self, response: GuidanceResponse, editor: &Editor) {
        let (sketch, kind) = (editor.sketch(), self.kind());
        match response {
            GuidanceResponse::NextBonds(atom, bonds) => {
                let bonds =
                    bonds.iter().map(|next| Suggestion::next_bond(sketch.edit(), next, kind));
                self.suggestions.next_bonds.insert(atom, bonds.collect());
            }
            GuidanceResponse::Diagnosis(diagnosis) => {
                let remedies =
                    diagnosis.remedies.into_iter().map(|it| Suggestion::remedy(it, kind));
                let edits =
                    diagnosis.edits.into_iter().map(|it| Suggestion::edit(sketch.edit(), it, kind));
                self.suggestions.remedies = Some(remedies.chain(edits).collect());
            }
            GuidanceResponse::Tautomers(more) => self.suggestions.more_as_tautomers = Some(more),
            GuidanceResponse::Templates(templates) => self.templates = Some(templates),
            GuidanceResponse::Error(cause) => self.suggestions.error = Some(cause),
        }
    }

    fn accept(&self, effect: Effect, editor: &mut Editor) -> Option<SearchOptions> {
        match effect {
            Effect::AddBond { mut edit, go_on_from } => {
                if edit.drawing().atoms.len() == editor.drawing().atoms.len() {
                    let layout = closure::redrawn(self.collection.inner(), edit.drawing().clone());
                    adopt_layout(&mut edit, &layout);
                }
                editor.commit(edit, Some(go_on_from));
            }
            Effect::Edit { edit, .. } => editor.commit(edit, None),
            Effect::Search(remedy) => {
                if remedy.query != *editor.query() {
                    editor.update(EditorMessage::SetQuery(remedy.query));
                }
                return Some(remedy.options);
            }
        }
        None
    }
}

fn hovered_atom(editor: &Editor) -> Option<NodeId> {
    editor.hovered().and_then(Target::atom)
}

pub(super) fn finds_nothing(client: &SearchClient) -> bool {
    client.answer().is_some_and(|answer| answer.hits.is_empty())
}
