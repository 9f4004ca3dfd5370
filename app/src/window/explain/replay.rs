//! Draws the query again by itself, an edge at a time, and presses Run.

use gblender_engine::internal::search::Query;
use gblender_engine::internal::session::{Action, Edit, drawing_actions};

use crate::sketch::OpenStep;
use crate::window::shell::Window;

/// The seconds from one edge to the next.
const BEAT: f64 = 0.9;

pub struct Replay {
    /// The query as it will be.
    finished: Query,
    /// Whether the canvas has been cleared for it.
    has_begun: bool,
    actions: std::vec::IntoIter<Action>,
    /// The time of the next edge.
    due: f64,
    /// The editor's revision after the last edge. Another one means that the user has taken over.
    revision: u64,
    /// All of it is one step for Undo.
    undo_step: OpenStep,
}

impl Window {
    /// What Replay draws: the query, or on an empty canvas the first example.
    pub(in crate::window) fn query_to_replay(&self) -> Option<&Query> {
        let open = self.open.as_ref()?;
        match self.editor.query() {
            Query::Drawing(drawing) if drawing.atoms.is_empty() => {
                Some(&open.examples.first()?.query)
            }
            query => matches!(query, Query::Drawing(_)).then_some(query),
        }
    }

    /// Starts a replay, or ends the one under way with the whole query back on the canvas.
    pub(in crate::window) fn toggle_replay(&mut self) {
        if let Some(Replay { finished, mut undo_step, .. }) = self.explain.replay.take() {
            return self.editor.replace(finished, &mut undo_step);
        }
        let Some(query) = self.query_to_replay().cloned() else { return };
        // The canvas is fitted to the whole query first, and so keeps still while that grows.
        if query != *self.editor.query() {
            self.editor.set_query(query);
        }
        self.editor.fit();
        let finished = self.editor.query().clone();
        self.explain.replay = Some(Replay {
            actions: drawing_actions(&finished, None).into_iter(),
            finished,
            has_begun: false,
            due: self.ctx.time(),
            revision: self.editor.revision(),
            undo_step: OpenStep::default(),
        });
    }

    /// It follows the panels, so that the canvas is fitted before the first edge.
    pub(in crate::window) fn advance_replay(&mut self) {
        self.explain.replay.take_if(|replay| replay.revision != self.editor.revision());
        let (Some(replay), Some(open)) = (&mut self.explain.replay, &mut self.open) else { return };
        let now = self.ctx.time();
        if now >= replay.due {
            if !std::mem::replace(&mut replay.has_begun, true) {
                // An answer that the engine remembers would leave nothing to watch.
                open.client.reset();
                self.editor.replace(Query::default(), &mut replay.undo_step);
                // Both graphs are empty now, so the engine has nothing to catch up on.
                self.editor.take_actions();
            }
            let mut edit = self.editor.edit();
            if !replay.draw_edge(&mut edit) {
                (self.explain.replay, self.run_wanted) = (None, true);
                return;
            }
            self.editor.apply(&edit, &mut replay.undo_step);
            (replay.due, replay.revision) = (now + BEAT, self.editor.revision());
        }
        self.ctx.request_repaint_after_secs((replay.due - now) as f32);
    }
}

impl Replay {
    /// Draws the next edge with its nodes. Returns whether there was anything left to draw.
    fn draw_edge(&mut self, edit: &mut Edit) -> bool {
        let had_more = self.actions.len() > 0;
        for action in self.actions.by_ref() {
            let is_node = matches!(action, Action::AddNode(..));
            edit.apply(action);
            if !is_node {
                break;
            }
        }
        had_more
    }
}
