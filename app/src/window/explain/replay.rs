//! Draws the query again by itself, an edge at a time, and presses Run.

use egui::Context;
use gblender_engine::internal::search::Query;
use gblender_engine::internal::session::{Action, Edit, drawing_actions};

use crate::sketch::OpenStep;
use crate::window::editor::{Editor, EditorMessage};
use crate::window::examples::Example;
use crate::window::search_client::SearchClient;

/// The seconds from one edge to the next.
const INTERVAL: f64 = 0.9;

pub struct Replay {
    /// The query as it will be.
    finished: Query,
    actions: std::vec::IntoIter<Action>,
    phase: Phase,
    /// The editor's revision after the last edge.
    revision: u64,
    /// All of it is one step for Undo.
    undo_step: OpenStep,
}

enum Phase {
    /// The canvas gets a frame to be fitted to the whole query, and so keeps still while that grows.
    Fitting,
    Clearing,
    /// With the time of the next edge.
    Drawing(f64),
}

/// What Replay draws: the query, or on an empty canvas the first example.
pub fn query_to_replay<'a>(editor: &'a Editor, examples: &'a [Example]) -> Option<&'a Query> {
    match editor.query() {
        Query::Drawing(drawing) if drawing.atoms.is_empty() => Some(&examples.first()?.query),
        query => matches!(query, Query::Drawing(_)).then_some(query),
    }
}

impl Replay {
    pub fn start(query: Query, editor: &mut Editor) -> Self {
        if query != *editor.query() {
            editor.update(EditorMessage::SetQuery(query));
        }
        editor.update(EditorMessage::Fit);
        Self {
            finished: editor.query().clone(),
            actions: drawing_actions(editor.query(), None).into_iter(),
            phase: Phase::Fitting,
            revision: editor.revision(),
            undo_step: OpenStep::default(),
        }
    }

    /// Puts the whole query back on the canvas.
    pub fn stop(mut self, editor: &mut Editor) {
        editor.replace(self.finished, &mut self.undo_step);
    }

    /// Whether the user has changed the query, and so taken over.
    pub fn is_interrupted(&self, editor: &Editor) -> bool {
        self.revision != editor.revision()
    }

    /// Draws the next edge if it is due. Returns whether the replay goes on.
    pub fn advance(
        &mut self,
        ctx: &Context,
        editor: &mut Editor,
        client: &mut SearchClient,
    ) -> bool {
        let now = ctx.time();
        match self.phase {
            Phase::Fitting => {
                self.phase = Phase::Clearing;
                ctx.request_repaint();
                return true;
            }
            Phase::Clearing => {
                // An answer that the engine remembers would leave nothing to watch.
                client.reset();
                editor.replace(Query::default(), &mut self.undo_step);
                // Both graphs are empty now, so the engine has nothing to catch up on.
                editor.take_actions();
            }
            Phase::Drawing(due) if now < due => {
                ctx.request_repaint_after_secs((due - now) as f32);
                return true;
            }
            Phase::Drawing(_) => {}
        }
        if self.actions.len() == 0 {
            return false;
        }
        let edit = self.next_edge(editor.sketch().edit());
        editor.apply(&edit, &mut self.undo_step);
        (self.phase, self.revision) = (Phase::Drawing(now + INTERVAL), editor.revision());
        ctx.request_repaint();
        true
    }

    /// Adds the next edge to `edit`, with its nodes.
    fn next_edge(&mut self, mut edit: Edit) -> Edit {
        for action in self.actions.by_ref() {
            let is_node = matches!(action, Action::AddNode(..));
            edit.apply(action);
            if !is_node {
                break;
            }
        }
        edit
    }
}
