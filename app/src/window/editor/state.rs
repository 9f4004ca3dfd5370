//! The left of the window: the palettes, the canvas and the text field, around one [`Sketch`].

mod buttons;
#[path = "input.rs"]
mod canvas;
mod help;
mod icons;
mod inventory;
mod label_palette;
#[path = "view.rs"]
mod overlay;
#[path = "properties_popup.rs"]
mod properties;
mod scene;
#[cfg(test)]
mod tests;
mod text_field;
mod tool_palette;
mod viewport;

use egui::Pos2;
use gblender_engine::Kind;
use gblender_engine::internal::chem::{BondKind, Drawing, Symbol};
use gblender_engine::internal::depict::is_plain_graph;
use gblender_engine::internal::formats::{write_gspan, write_molfile};
use gblender_engine::internal::graph::Vocabulary;
use gblender_engine::internal::search::Query;
use gblender_engine::internal::session::{Action, Edit, QueryGraph};
use gblender_engine::internal::store::Collection;
use label_palette::LabelPalette;
use properties::Properties;
use scene::Scene;
use text_field::TextField;
use viewport::Viewport;

use crate::sketch::{Notation, OpenStep, Selection, Sketch, Stamp, Target, Tool, read_pasted};

pub use buttons::{PALETTE_WIDTH, bond_name};
pub use help::KEYS;

pub struct Editor {
    sketch: Sketch,
    /// The sketch for the other kind of collection, kept for when one is opened again.
    set_aside: Sketch,
    kind: Kind,
    labels: LabelPalette,
    text_field: TextField,
    viewport: Viewport,
    scene: Option<Scene>,
    properties: Option<Properties>,
    /// Where the pointer is on the page, while it is over the canvas.
    pointer: Option<Pos2>,
    /// What the last click was on, and the revision before it.
    last_click: Option<(Option<Target>, u64)>,
    /// The selection that was copied last, and its text on the clipboard.
    copied: Option<(String, Stamp)>,
    /// A message for the foot of the canvas, and the revision that it is about.
    notice: Option<(String, u64)>,
}

impl Editor {
    pub fn new() -> Self {
        Self {
            sketch: Sketch::default(),
            set_aside: Sketch::default(),
            kind: Kind::Molecules,
            labels: LabelPalette::default(),
            text_field: TextField::default(),
            viewport: Viewport::default(),
            scene: None,
            properties: None,
            pointer: None,
            last_click: None,
            copied: None,
            notice: None,
        }
    }

    /// Offers the labels of a collection, and the tools for its kind.
    pub fn set_collection(&mut self, collection: &Collection) {
        self.labels = LabelPalette::of(collection);
        // Each collection is searched by a worker of its own, which starts empty.
        self.sketch.yield_query();
        if collection.kind() != self.kind {
            self.kind = collection.kind();
            self.sketch.swap_with(&mut self.set_aside);
            self.viewport.refit();
            // A graph may be set as the query while its collection is still being opened.
            if self.kind == Kind::Graphs && is_plain_graph(self.set_aside.drawing()) {
                let early = std::mem::take(&mut self.set_aside);
                self.set_query(early.query().clone());
            }
        }
        if self.kind == Kind::Graphs {
            let first = |labels: &Vocabulary| labels.texts().first().cloned();
            self.sketch.pen.symbol =
                first(&collection.labels().nodes).map_or(Symbol::Any, Symbol::Label);
            self.sketch.pen.bond =
                first(&collection.labels().edges).map_or(BondKind::Any, BondKind::Label);
            self.sketch.choose(Tool::Bond(self.sketch.pen.bond.clone()));
        }
    }

    pub fn query(&self) -> &Query {
        self.sketch.query()
    }

    /// Replaces the query, as one undo step. A drawing with no positions is laid out.
    pub fn set_query(&mut self, query: Query) {
        self.sketch.load(query, &mut OpenStep::default());
        self.text_field.forget_typing();
        self.viewport.refit();
    }

    /// Replaces the query with one that is laid out, within `step`. The canvas keeps its view.
    pub fn replace(&mut self, query: Query, step: &mut OpenStep) {
        self.sketch.replace(query, step);
        self.text_field.forget_typing();
    }

    /// Carries out an edit within `step`.
    pub fn apply(&mut self, edit: &Edit, step: &mut OpenStep) {
        self.sketch.apply(edit, step);
    }

    pub fn graph(&self) -> &QueryGraph {
        self.sketch.graph()
    }

    /// The actions that have led to [`Self::graph`] since the last call.
    pub fn take_actions(&mut self) -> Vec<Action> {
        self.sketch.take_actions()
    }

    /// Rises whenever the query changes.
    pub fn revision(&self) -> u64 {
        self.sketch.revision()
    }

    /// What is wrong with the text in the field. While there is a fault, the query is not that text.
    pub fn text_fault(&self) -> Option<String> {
        self.text_field.fault(&self.sketch).map(ToString::to_string)
    }

    pub fn can_undo(&self) -> bool {
        self.sketch.can_undo()
    }

    pub fn can_redo(&self) -> bool {
        self.sketch.can_redo()
    }

    pub fn undo(&mut self) {
        self.sketch.undo();
    }

    pub fn redo(&mut self) {
        self.sketch.redo();
    }

    pub fn clear(&mut self) {
        self.set_query(Query::default());
    }

    pub fn clean_up(&mut self) {
        self.sketch.clean_up();
        self.viewport.refit();
    }

    /// Brings the whole drawing into the middle of the canvas.
    pub fn fit(&mut self) {
        self.viewport.refit();
    }

    pub fn select_all(&mut self) {
        self.sketch.choose(Tool::Select);
        self.sketch.select(Selection::all(self.sketch.drawing()));
    }

    /// Removes the selection, or failing that the atom or bond under the pointer.
    pub fn delete_selection(&mut self) {
        self.sketch.delete(self.hovered());
    }

    /// The selection or the whole query as text for the clipboard, in the text field's notation.
    pub fn copy(&mut self) -> Option<String> {
        let text = self.written(self.text_field.notation())?;
        let part = Stamp::new(&self.sketch.selected_part())
            .filter(|_| !self.sketch.selection().is_empty());
        self.copied = part.map(|part| (text.clone(), part));
        Some(text)
    }

    /// Makes a SMILES, SMARTS, molfile or gSpan text the query, or says on the canvas why not.
    /// A selection that was copied here comes back as a stamp instead.
    pub fn paste(&mut self, text: &str) {
        if let Some((_, part)) = self.copied.as_ref().filter(|(copied, _)| copied == text) {
            return self.sketch.choose(Tool::Stamp(part.clone()));
        }
        match read_pasted(text, self.text_field.notation(), self.kind) {
            Ok((query, unsupported)) => {
                self.set_query(query);
                if !unsupported.is_empty() {
                    self.notify(format!("Left out of the query: {}", unsupported.join("; ")));
                }
            }
            Err(cause) => self.notify(format!("Cannot paste this: {cause}")),
        }
    }

    /// Shows a warning at the foot of the canvas until the query changes.
    pub fn notify(&mut self, message: String) {
        self.notice = Some((message, self.revision()));
    }

    fn written(&self, notation: Notation) -> Option<String> {
        match (self.query(), self.kind) {
            (Query::Smarts(pattern), _) => Some(pattern.clone()),
            (_, Kind::Molecules) => self.part_to_copy().map(|part| notation.write(&part).1),
            (_, Kind::Graphs) => self.part_to_copy().map(|part| write_gspan(&part, 0)),
        }
    }

    fn molfile(&self) -> Option<String> {
        self.part_to_copy().map(|part| write_molfile(&part, ""))
    }

    fn part_to_copy(&self) -> Option<Drawing> {
        Some(self.sketch.selected_part()).filter(|part| !part.atoms.is_empty())
    }

    fn hovered(&self) -> Option<Target> {
        Target::at(self.sketch.drawing(), self.pointer?)
    }
}
