//! What guidance needs in order to paint over the canvas and to edit the drawing.

use egui::{Painter, Rect};
use gblender_engine::internal::chem::Drawing;
use gblender_engine::internal::depict::{Ink, Picture, View};
use gblender_engine::internal::graph::NodeId;
use gblender_engine::internal::session::Edit;

use super::Editor;
use crate::sketch::{Target, ToolOutcome};
use crate::window::paint::Paint;
use crate::window::theme::Theme;

/// How solid a preview looks.
const GHOST_OPACITY: f32 = 0.45;

impl Editor {
    /// The drawing on the canvas. It is empty while the query is a pattern that cannot be drawn.
    pub fn drawing(&self) -> &Drawing {
        self.sketch.drawing()
    }

    pub fn hovered_atom(&self) -> Option<NodeId> {
        self.hovered().and_then(Target::atom)
    }

    /// The atom that was drawn or changed last.
    pub fn last_atom(&self) -> Option<NodeId> {
        self.sketch.last_atom()
    }

    /// Whether a gesture is under way. The canvas then shows its preview, not the drawing.
    pub fn is_drawing(&self) -> bool {
        self.sketch.gesture().is_some()
    }

    /// Where the canvas was last shown.
    pub fn canvas_rect(&self) -> Rect {
        self.viewport.rect()
    }

    /// Maps the page to the screen: an atom is at `view().to_screen(point_of(drawing, atom))`.
    pub fn view(&self) -> View {
        self.viewport.view()
    }

    /// Paints, faintly, the atoms and bonds that `grown` has after those of the drawing.
    pub fn paint_ghost(&self, painter: &Painter, grown: &Drawing) {
        let mut painter =
            Painter::new(painter.ctx().clone(), painter.layer_id(), self.canvas_rect());
        painter.multiply_opacity(GHOST_OPACITY);
        let theme = Theme::of(painter.ctx());
        let ink = Ink { bond: theme.accent, ..theme.ink };
        Picture::of_additions(self.drawing(), grown, self.kind).paint(&painter, self.view(), &ink);
    }

    /// An edit of the query as it stands, with no actions yet.
    pub fn edit(&self) -> Edit {
        self.sketch.edit()
    }

    /// Carries out an edit, as one undo step.
    pub fn commit(&mut self, edit: Edit, last_atom: Option<NodeId>) {
        self.sketch.commit(ToolOutcome::new(edit, last_atom));
    }
}
