//! What a tool works on.

use gblender_engine::internal::chem::Drawing;
use gblender_engine::internal::session::Edit;

use crate::sketch::edit::Pen;
use crate::sketch::selection::Selection;

#[derive(Clone, Copy)]
pub(in crate::sketch) struct ToolContext<'a> {
    /// What the tool adds its actions to. It has some already if one key acts on several targets.
    pub start: &'a Edit,
    pub selection: &'a Selection,
    pub pen: &'a Pen,
}

impl<'a> ToolContext<'a> {
    /// The drawing before the tool has acted.
    pub fn drawing(self) -> &'a Drawing {
        self.start.drawing()
    }
}
