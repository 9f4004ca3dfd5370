//! All that can be done to the query as it is being edited.

use egui::{Modifiers, Pos2, Vec2};
use gblender_engine::internal::search::Query;

use super::inventory::Inventory;
use super::label_entry::LabelMessage;
use super::properties::PropertiesMessage;
use super::query_text::QueryTextMessage;
use crate::sketch::{Reshape, Tool};

/// A `point` is on the page, and `at` is the same place on the screen.
pub enum EditorMessage {
    /// Replaces the query, as one undo step. A drawing with no positions is laid out.
    SetQuery(Query),
    /// Makes a line of text or the text of a file the query, or says on the canvas why not.
    Paste(String),
    Undo,
    Redo,
    Clear,
    Reshape(Reshape),
    /// Brings the whole drawing into the middle of the canvas.
    Fit,
    SelectAll,
    /// Removes the selection, or failing that the atom or bond under the pointer.
    Delete,

    /// Makes a tool the active one. A label or a charge changes the selection instead, if there is one.
    ChooseTool(Tool),
    /// Applies a template at the hotspot. Without one, makes it the active tool.
    Stamp(Tool),
    /// A label was dragged from the palette to this point.
    DropTool(Tool, Pos2),
    FilterLabels(String),
    LabelsCounted(Inventory),

    /// The pointer is at this point, or not over the canvas.
    Hover(Option<Pos2>),
    Press {
        point: Pos2,
        shift: bool,
    },
    /// The pointer has moved, whether it is pressed or not.
    Drag {
        point: Pos2,
        keys: Modifiers,
    },
    Release {
        at: Pos2,
        is_double_click: bool,
    },
    CancelGesture,
    /// Gives up the gesture, or else the selection, or else the tool.
    Escape,
    /// Moves the hotspot.
    Arrow {
        direction: Vec2,
        skips_bonds: bool,
    },
    Key(char),
    /// A letter that was typed with Shift, and so may begin a label.
    Capital(char),
    OpenProperties {
        point: Pos2,
        at: Pos2,
    },

    Label(LabelMessage),
    Properties(PropertiesMessage),
    Text(QueryTextMessage),
}
