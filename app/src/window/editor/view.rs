//! The editor's view state, and the canvas as those see it who paint on it.

use egui::{Painter, Rect};
use gblender_engine::Kind;
use gblender_engine::internal::chem::{AtomWarning, Drawing, SmartsLoss, drawn_pattern};
use gblender_engine::internal::depict::{Ink, Picture, View};
use gblender_engine::internal::search::Query;

use super::state::Editor;
use super::viewport::Viewport;
use crate::sketch::Notation;
use crate::window::paint::Paint;
use crate::window::theme::Theme;
use crate::window::trigger::Trigger;

/// How solid a preview looks.
const GHOST_OPACITY: f32 = 0.45;

#[derive(Default)]
pub struct EditorViewState {
    pub(super) viewport: Viewport,
    pub(super) fit_requested: Trigger,
    pub(super) properties_opened: Trigger,
    scene: Cached<u64, Scene>,
    written_query: Cached<(u64, Notation), WrittenQuery>,
}

/// The query as text, the notation that could say it, and what even that leaves out.
type WrittenQuery = (Notation, String, Option<SmartsLoss>);

/// The picture of the drawing, and the atoms in it that are likely mistakes.
pub(super) struct Scene {
    pub picture: Picture,
    pub warnings: Vec<AtomWarning>,
}

/// The editor, and where its drawing lies on the screen.
#[derive(Clone, Copy)]
pub struct Canvas<'a> {
    pub editor: &'a Editor,
    pub rect: Rect,
    /// Maps the page to the screen: an atom is at `view.to_screen(point_of(drawing, atom))`.
    pub view: View,
}

impl EditorViewState {
    /// The canvas as it was last shown.
    pub fn canvas<'a>(&self, editor: &'a Editor) -> Canvas<'a> {
        Canvas { editor, rect: self.viewport.rect(), view: self.viewport.view() }
    }

    pub(super) fn scene(&mut self, editor: &Editor) -> &Scene {
        let (drawing, kind) = (editor.drawing(), editor.kind());
        self.scene.get(editor.revision(), || Scene {
            picture: Picture::of_kind(drawing, kind),
            warnings: match kind {
                Kind::Molecules => drawn_pattern(drawing, false).warnings,
                Kind::Graphs => Vec::new(),
            },
        })
    }

    pub(super) fn written_query(&mut self, editor: &Editor) -> &WrittenQuery {
        let notation = editor.text().notation();
        self.written_query.get((editor.revision(), notation), || match editor.query() {
            Query::Smarts(pattern) => (Notation::Smarts, pattern.clone(), None),
            _ => {
                let (notation, text) = notation.write(editor.drawing());
                (notation, text, notation.loss(editor.drawing()))
            }
        })
    }
}

impl Canvas<'_> {
    /// Paints, faintly, the atoms and bonds that `grown` has after those of the drawing.
    pub fn paint_ghost(&self, painter: &Painter, grown: &Drawing) {
        let mut painter = Painter::new(painter.ctx().clone(), painter.layer_id(), self.rect);
        painter.multiply_opacity(GHOST_OPACITY);
        let theme = Theme::of(painter.ctx());
        let additions = Picture::of_additions(self.editor.drawing(), grown, self.editor.kind());
        additions.paint(&painter, self.view, &Ink { bond: theme.accent, ..theme.ink });
    }
}

/// A value that is kept for as long as its key stays the same.
struct Cached<Key, Value>(Option<(Key, Value)>);

impl<Key, Value> Default for Cached<Key, Value> {
    fn default() -> Self {
        Self(None)
    }
}

impl<Key: PartialEq, Value> Cached<Key, Value> {
    fn get(&mut self, key: Key, make: impl FnOnce() -> Value) -> &Value {
        self.0.take_if(|(cached, _)| *cached != key);
        &self.0.get_or_insert_with(|| (key, make())).1
    }
}
