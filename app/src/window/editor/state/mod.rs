//! The query as it is being edited, and what each message does to it.

mod typing;

use egui::{Context, Pos2};
use gblender_engine::internal::Wrapper;
use gblender_engine::internal::chem::{BondKind, Drawing, Symbol, SyntaxError};
use gblender_engine::internal::depict::{is_plain_graph, point_of};
use gblender_engine::internal::formats::{write_gspan, write_molfile};
use gblender_engine::internal::graph::{NodeId, Vocabulary};
use gblender_engine::internal::search::Query;
use gblender_engine::internal::session::{Action, Edit};
use gblender_engine::{Collection, Kind};

use super::inventory::Inventory;
use super::key_run::KeyRun;
use super::label_entry::LabelEntry;
use super::message::EditorMessage;
use super::properties::Properties;
use super::query_text::QueryText;
use crate::sketch::{
    Notation, OpenStep, ParsedQuery, Reshape, Selection, Sketch, Stamp, Target, Tool, ToolOutcome,
    read_pasted,
};
use crate::window::task::Task;
use crate::window::trigger::Trigger;

/// The labels of more records than this are counted on a thread of their own.
const COUNTED_AT_ONCE: u64 = 1000;

pub struct Editor {
    sketch: Sketch,
    /// The sketch for the other kind of collection, kept for when one is opened again.
    other_sketch: Sketch,
    kind: Kind,
    /// Empty while the collection's labels are being counted.
    inventory: Inventory,
    counting: Option<Task<Inventory>>,
    label_filter: String,
    text: QueryText,
    label_entry: Option<LabelEntry>,
    key_run: KeyRun,
    properties: Option<Properties>,
    pointer: Option<Pos2>,
    /// Where the arrow keys have led. It stands in for the pointer until that moves.
    hotspot: Option<Pos2>,
    /// What the last click was on, and the revision before it.
    last_click: Option<(Option<Target>, u64)>,
    /// The selection that was copied last, and its text on the clipboard.
    copied: Option<(String, Stamp)>,
    /// A warning for the foot of the canvas, and the revision that it is about.
    warning: Option<(String, u64)>,
    fit_requested: Trigger,
    properties_opened: Trigger,
}

impl Default for Editor {
    fn default() -> Self {
        Self {
            sketch: Sketch::default(),
            other_sketch: Sketch::default(),
            kind: Kind::Molecules,
            inventory: Inventory::default(),
            counting: None,
            label_filter: String::new(),
            text: QueryText::default(),
            label_entry: None,
            key_run: KeyRun::default(),
            properties: None,
            pointer: None,
            hotspot: None,
            last_click: None,
            copied: None,
            warning: None,
            fit_requested: Trigger::default(),
            properties_opened: Trigger::default(),
        }
    }
}

/// Reading.
impl Editor {
    pub fn sketch(&self) -> &Sketch {
        &self.sketch
    }

    pub fn query(&self) -> &Query {
        self.sketch.query()
    }

    /// The drawing on the canvas. It is empty while the query is a pattern that cannot be drawn.
    pub fn drawing(&self) -> &Drawing {
        self.sketch.drawing()
    }

    /// Rises whenever the query changes.
    pub fn revision(&self) -> u64 {
        self.sketch.revision()
    }

    /// Whether a gesture is under way. The canvas then shows its preview, not the drawing.
    pub fn is_drawing(&self) -> bool {
        self.sketch.gesture().is_some()
    }

    /// What is at the hotspot, or else under the pointer.
    pub fn hovered(&self) -> Option<Target> {
        Target::at(self.drawing(), self.hotspot.or(self.pointer)?)
    }

    /// Whether the pointer or the hotspot is on the canvas.
    pub fn has_attention(&self) -> bool {
        self.hotspot.or(self.pointer).is_some()
    }

    pub(super) fn hotspot(&self) -> Option<Pos2> {
        self.hotspot
    }

    /// What is wrong with the text in the field. While there is a fault, the query is not that text.
    pub fn text_fault(&self) -> Option<&SyntaxError> {
        self.text.typed(&self.sketch)?.fault.as_ref()
    }

    /// The text in the field, if it is no query.
    pub fn faulty_text(&self) -> Option<&str> {
        self.text.typed(&self.sketch).filter(|it| it.fault.is_some()).map(|it| &*it.text)
    }

    /// Whether the keys are for a label just now.
    pub fn is_typing_a_label(&self) -> bool {
        self.label_entry().is_some()
    }

    pub(super) fn label_entry(&self) -> Option<&LabelEntry> {
        self.label_entry.as_ref().filter(|entry| entry.is_current(&self.sketch))
    }

    pub(super) fn kind(&self) -> Kind {
        self.kind
    }

    pub(super) fn inventory(&self) -> &Inventory {
        &self.inventory
    }

    pub(super) fn label_filter(&self) -> &str {
        &self.label_filter
    }

    pub(super) fn text(&self) -> &QueryText {
        &self.text
    }

    /// The open pop-up. A change to the drawing from elsewhere closes it.
    pub(super) fn properties(&self) -> Option<&Properties> {
        self.properties.as_ref().filter(|properties| properties.is_current(&self.sketch))
    }

    /// Where the pointer is on the page, while it is over the canvas.
    pub(super) fn pointer(&self) -> Option<Pos2> {
        self.pointer
    }

    /// What is amiss with a text that was typed, pasted or copied. It lasts until the query changes.
    pub(super) fn warning(&self) -> Option<&str> {
        let (text, revision) = self.warning.as_ref()?;
        (*revision == self.revision()).then_some(text)
    }

    pub(super) fn fit_requested(&self) -> Trigger {
        self.fit_requested
    }

    pub(super) fn properties_opened(&self) -> Trigger {
        self.properties_opened
    }

    /// The selection or the whole query as text.
    pub(super) fn written(&self, notation: Notation) -> Option<String> {
        match (self.query(), self.kind) {
            (Query::Smarts(pattern), _) => Some(pattern.clone()),
            (_, Kind::Molecules) => self.part_to_copy().map(|part| notation.write(&part).1),
            (_, Kind::Graphs) => self.part_to_copy().map(|part| write_gspan(&part, 0)),
        }
    }

    pub(super) fn molfile(&self) -> Option<String> {
        self.part_to_copy().map(|part| write_molfile(&part, ""))
    }

    /// The whole query as text, in one line.
    pub fn query_as_text(&self) -> String {
        match (self.query(), self.kind) {
            (Query::Smarts(pattern), _) => pattern.clone(),
            (_, Kind::Molecules) => self.text.notation().write(self.drawing()).1,
            (_, Kind::Graphs) => write_gspan(self.drawing(), 0).replace('\n', " "),
        }
    }

    /// The selection, or else the whole drawing, unless that is empty.
    pub fn part_to_copy(&self) -> Option<Drawing> {
        Some(self.sketch.selected_part()).filter(|part| !part.atoms.is_empty())
    }

    pub fn poll(&self) -> Option<EditorMessage> {
        Some(EditorMessage::LabelsCounted(self.counting.as_ref()?.poll()?.unwrap_or_default()))
    }
}

/// Changing.
impl Editor {
    pub fn update(&mut self, message: EditorMessage) {
        match message {
            EditorMessage::SetQuery(query) => self.set_query(query),
            EditorMessage::Paste(text) => self.paste(&text),
            EditorMessage::Undo => self.sketch.undo(),
            EditorMessage::Redo => self.sketch.redo(),
            EditorMessage::Clear => self.set_query(Query::default()),
            EditorMessage::Reshape(reshape) => {
                if reshape == Reshape::CleanUp && self.sketch.selection().is_empty() {
                    self.fit_requested.fire();
                }
                let hot = self.hotspot.and(self.hovered());
                self.sketch.reshape(reshape).into_iter().for_each(|remark| self.warn(remark));
                let atom = hot.and_then(Target::atom).filter(|_| reshape != Reshape::Contract);
                self.hotspot = atom.map(|atom| point_of(self.drawing(), atom));
            }
            EditorMessage::Fit => self.fit_requested.fire(),
            EditorMessage::SelectAll => {
                self.hotspot = None;
                self.sketch.choose(Tool::Select);
                self.sketch.select(Selection::all(self.drawing()));
            }
            EditorMessage::Delete => self.sketch.delete(self.hovered()),

            EditorMessage::ChooseTool(tool @ (Tool::Atom(_) | Tool::Charge(_))) => {
                self.sketch.apply_or_choose(tool, None)
            }
            EditorMessage::ChooseTool(tool) => self.sketch.choose(tool),
            EditorMessage::Stamp(tool) => self.stamp(tool),
            EditorMessage::DropTool(tool, point) => {
                self.sketch.commit(self.sketch.preview_click(&tool, point, false))
            }
            EditorMessage::FilterLabels(text) => self.label_filter = text,
            EditorMessage::LabelsCounted(counted) => {
                (self.inventory, self.counting) = (counted, None)
            }

            EditorMessage::Hover(point) => {
                self.pointer = point;
                // This comes with every frame, and finding the atom looks at all of them.
                if !self.key_run.is_empty() {
                    self.key_run.keep_at(self.hovered().and_then(Target::atom), &self.sketch);
                }
            }
            EditorMessage::Press { point, shift } => {
                self.hotspot = None;
                self.sketch.press(point, shift);
            }
            EditorMessage::Drag { point, keys } => {
                self.hotspot = None;
                self.sketch.move_to(point, keys);
            }
            EditorMessage::Release { at, is_double_click } => self.release(at, is_double_click),
            EditorMessage::CancelGesture => self.sketch.cancel(),
            EditorMessage::Escape => self.escape(),
            EditorMessage::Arrow { direction, skips_bonds } => {
                self.move_hotspot(direction, skips_bonds)
            }
            EditorMessage::Key(key) => self.press_key(key),
            EditorMessage::Capital(key) => self.type_key(key, true),
            EditorMessage::OpenProperties { point, at } => {
                self.open_properties(Target::at(self.drawing(), point), at)
            }

            EditorMessage::Label(message) => self.update_label(message),
            EditorMessage::Properties(message) => {
                self.properties.take_if(|it| !it.update(message, &mut self.sketch));
            }
            EditorMessage::Text(message) => {
                let before = self.revision();
                self.text.update(message, &mut self.sketch);
                if self.revision() != before {
                    self.fit_requested.fire();
                }
                let remarks = self.text.typed(&self.sketch).map(|it| it.remarks.clone());
                self.warn_of(&remarks.unwrap_or_default());
            }
        }
    }

    /// Offers the labels of a collection, and the tools for its kind.
    pub fn set_collection(&mut self, ctx: &Context, collection: &Collection) {
        self.count_labels(ctx, collection.clone());
        if collection.kind() != self.kind {
            self.kind = collection.kind();
            self.sketch.swap_with(&mut self.other_sketch);
            self.fit_requested.fire();
            // A graph may be set as the query while its collection is still being opened.
            if self.kind == Kind::Graphs && is_plain_graph(self.other_sketch.drawing()) {
                let early = std::mem::take(&mut self.other_sketch);
                self.set_query(early.query().clone());
            }
        }
        // Each collection is searched by a worker of its own, which starts empty.
        self.sketch.yield_query();
        if self.kind == Kind::Graphs {
            let labels = collection.inner().labels();
            let first = |labels: &Vocabulary| labels.texts().first().cloned();
            self.sketch.pen.symbol = first(&labels.nodes).map_or(Symbol::Any, Symbol::Label);
            self.sketch.pen.bond = first(&labels.edges).map_or(BondKind::Any, BondKind::Label);
            self.sketch.choose(Tool::Bond(self.sketch.pen.bond.clone()));
        }
    }

    /// The selection or the whole query as text for the clipboard, in the text field's notation.
    pub fn copy(&mut self) -> Option<String> {
        let text = self.written(self.text.notation())?;
        let part = Stamp::new(&self.sketch.selected_part())
            .filter(|_| !self.sketch.selection().is_empty());
        self.copied = part.map(|part| (text.clone(), part));
        let part = self.part_to_copy().filter(|_| self.kind == Kind::Molecules);
        if let Some(loss) = part.and_then(|part| self.text.notation().loss(&part)) {
            self.warn(format!(
                "The copy is not the whole query: {loss}. A molfile holds all of it."
            ));
        }
        Some(text)
    }

    /// Replaces the query with one that is laid out, within `step`. The canvas keeps its view.
    pub fn replace(&mut self, query: Query, step: &mut OpenStep) {
        self.sketch.replace(query, step);
        self.text.forget_typing();
    }

    /// Carries out an edit within `step`.
    pub fn apply(&mut self, edit: &Edit, step: &mut OpenStep) {
        self.sketch.apply(edit, step);
    }

    /// Carries out an edit, as one undo step.
    pub fn commit(&mut self, edit: Edit, last_atom: Option<NodeId>) {
        self.sketch.commit(ToolOutcome::new(edit, last_atom));
    }

    /// The actions that have changed the query since the last call, for the engine.
    pub fn take_actions(&mut self) -> Vec<Action> {
        self.sketch.take_actions()
    }

    fn set_query(&mut self, query: Query) {
        self.sketch.load(query, &mut OpenStep::default());
        self.text.forget_typing();
        self.hotspot = None;
        self.fit_requested.fire();
    }

    /// A selection that was copied here comes back as a stamp.
    fn paste(&mut self, text: &str) {
        if let Some((_, part)) = self.copied.as_ref().filter(|(copied, _)| copied == text) {
            return self.sketch.choose(Tool::Stamp(part.clone()));
        }
        match read_pasted(text, self.text.notation(), self.kind) {
            Ok(ParsedQuery { query, remarks }) => {
                self.set_query(query);
                self.warn_of(&remarks);
            }
            Err(cause) => self.warn(format!("Cannot paste this: {cause}")),
        }
    }

    fn warn(&mut self, warning: String) {
        self.warning = Some((warning, self.revision()));
    }

    fn warn_of(&mut self, remarks: &[String]) {
        match remarks {
            [] => self.warning = None,
            _ => self.warn(format!("Check the query: {}", remarks.join("; "))),
        }
    }

    fn count_labels(&mut self, ctx: &Context, collection: Collection) {
        (self.inventory, self.counting, self.label_filter) = Default::default();
        if collection.records() <= COUNTED_AT_ONCE {
            self.inventory = Inventory::count(collection.inner(), || true);
        } else {
            self.counting = Some(Task::spawn(ctx, move |progress| {
                Ok(Inventory::count(collection.inner(), || !progress.is_cancelled()))
            }));
        }
    }

    /// Ends the gesture. A double click selects the piece, or opens the label or the properties,
    /// except where clicking again has a meaning of its own.
    fn release(&mut self, at: Pos2, is_double_click: bool) {
        let Some(gesture) = self.sketch.gesture() else { return };
        let (target, is_click) = (gesture.target, !gesture.is_drag());
        let is_selecting = *self.sketch.tool() == Tool::Select;
        let opens_properties = matches!(target, Some(Target::Atom(_)))
            && !matches!(self.sketch.tool(), Tool::Erase | Tool::Charge(_));
        match self.last_click.take().filter(|_| is_click) {
            Some((Some(first), _)) if is_double_click && target == Some(first) && is_selecting => {
                self.sketch.cancel();
                self.sketch.select(Selection::piece(self.drawing(), first));
            }
            Some((first, revision)) if is_double_click && first == target && opens_properties => {
                self.sketch.cancel();
                if self.revision() == revision + 1 {
                    self.sketch.discard_last_step();
                }
                match (self.kind, target) {
                    (Kind::Molecules, Some(Target::Atom(_))) => {
                        self.key_run = KeyRun::default();
                        self.open_label(target)
                    }
                    _ => self.open_properties(target, at),
                }
            }
            _ => {
                self.last_click = is_click.then(|| (target, self.revision()));
                self.sketch.release();
            }
        }
    }

    fn open_properties(&mut self, target: Option<Target>, at: Pos2) {
        self.properties = Some(Properties::new(&self.sketch, target, at));
        self.properties_opened.fire();
    }

    fn escape(&mut self) {
        if self.is_drawing() {
            self.sketch.cancel();
        } else if self.hotspot.is_some() {
            self.hotspot = None;
        } else if !self.sketch.selection().is_empty() {
            self.sketch.select(Selection::default());
        } else {
            self.sketch.choose(Tool::Select);
        }
    }
}
