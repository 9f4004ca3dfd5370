//! What a tool makes of a gesture.

use egui::Pos2;
use gblender_engine::internal::graph::NodeId;
use gblender_engine::internal::session::Edit;

use super::selection::Selection;

/// What a gesture would do if it ended now. It is the preview, and on release the result.
#[derive(Debug, Clone)]
pub struct ToolOutcome {
    pub edit: Edit,
    pub selection: Selection,
    /// The atom that was drawn or changed last.
    pub last_atom: Option<NodeId>,
    /// The outline of a lasso.
    pub lasso: Vec<Pos2>,
    /// A word to show beside the pointer, such as the length of a chain.
    pub caption: Option<String>,
}

impl ToolOutcome {
    pub fn new(edit: Edit, last_atom: Option<NodeId>) -> Self {
        Self { edit, selection: Selection::default(), last_atom, lasso: Vec::new(), caption: None }
    }
}
