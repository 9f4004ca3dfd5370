//! The query being drawn, and the one state machine that drives every tool: press, move, and then
//! release or cancel.

use egui::Pos2;
use gblender_engine::internal::chem::{BondKind, Drawing, Symbol};
use gblender_engine::internal::depict::lay_out;
use gblender_engine::internal::graph::{MAX_NODES, NodeId};
use gblender_engine::internal::search::Query;

use super::edit::{Pen, extract, remove, sprouted};
use super::gesture::{Gesture, Outcome, Target};
use super::history::History;
use super::keys::{CARBONYL_KEY, applied, tool_of};
use super::notation::drawn_if_possible;
use super::placing::{centred_on, placed};
use super::selection::Selection;
use super::tools::{Page, Tool};

/// What is on the canvas while the query is a pattern that cannot be drawn.
static BLANK: Drawing = Drawing { atoms: Vec::new(), bonds: Vec::new(), written_stereo: None };

/// Lets a run of small changes, such as the letters of a word, share one undo step.
#[derive(Debug, Clone, Copy, Default)]
pub struct OpenStep(Option<u64>);

#[derive(Debug, Default)]
pub struct Sketch {
    history: History<Query>,
    revision: u64,
    selection: Selection,
    last_atom: Option<NodeId>,
    gesture: Option<Gesture>,
    tool: Tool,
    pub pen: Pen,
}

impl Sketch {
    pub fn query(&self) -> &Query {
        &self.history.present
    }

    pub fn drawing(&self) -> &Drawing {
        match self.query() {
            Query::Drawing(drawing) => drawing,
            _ => &BLANK,
        }
    }

    /// Rises whenever the query changes.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn selection(&self) -> &Selection {
        &self.selection
    }

    /// The atom that was drawn or changed last.
    pub fn last_atom(&self) -> Option<NodeId> {
        self.last_atom
    }

    pub fn tool(&self) -> &Tool {
        &self.tool
    }

    /// Takes a tool in hand. In a plain graph, a label stays in the pen for the other tools.
    pub fn choose(&mut self, tool: Tool) {
        match &tool {
            Tool::Atom(symbol @ Symbol::Label(_)) => self.pen.symbol = symbol.clone(),
            Tool::Bond(kind @ BondKind::Label(_)) => self.pen.bond = kind.clone(),
            _ => {}
        }
        (self.tool, self.gesture) = (tool, None);
    }

    pub fn gesture(&self) -> Option<&Gesture> {
        self.gesture.as_ref()
    }

    pub fn press(&mut self, point: Pos2, shift: bool) {
        self.gesture = Some(Gesture::press(self.drawing(), point, shift));
    }

    pub fn move_to(&mut self, point: Pos2, shift: bool) {
        if let Some(gesture) = &mut self.gesture {
            gesture.move_to(point);
            gesture.shift = shift;
        }
    }

    pub fn release(&mut self) {
        if let Some(outcome) = self.preview() {
            self.commit(outcome);
        }
        self.cancel();
    }

    pub fn cancel(&mut self) {
        self.gesture = None;
    }

    /// What a release would leave, while the pointer is pressed.
    pub fn preview(&self) -> Option<Outcome> {
        self.gesture.as_ref().map(|gesture| self.tool.outcome(self.page(), gesture))
    }

    /// What a click with a tool would leave.
    pub fn preview_click(&self, tool: &Tool, point: Pos2, shift: bool) -> Outcome {
        tool.outcome(self.page(), &Gesture::press(self.drawing(), point, shift))
    }

    /// Acts on a key of the tools for molecules.
    pub fn type_key(&mut self, key: char, hovered: Option<Target>) {
        let key = key.to_ascii_lowercase();
        if let (CARBONYL_KEY, Some(Target::Atom(atom))) = (key, hovered) {
            let oxygen = Pen { symbol: Symbol::Element(8), bond: BondKind::Double };
            self.commit(Outcome::new(sprouted(self.drawing(), atom, &oxygen), Some(atom)));
        } else if let Some(tool) = tool_of(key, &self.tool) {
            self.apply_or_choose(tool, hovered);
        }
    }

    /// Applies a tool to what is hovered or selected. If it does nothing there, takes it in hand.
    pub fn apply_or_choose(&mut self, tool: Tool, hovered: Option<Target>) {
        match applied(self.page(), &tool, &self.parts(hovered)) {
            Some(outcome) => self.commit(outcome),
            None => self.choose(tool),
        }
    }

    pub fn select(&mut self, selection: Selection) {
        self.selection = selection;
    }

    /// Removes the selection, or failing that what is hovered.
    pub fn delete(&mut self, hovered: Option<Target>) {
        let mut drawing = self.drawing().clone();
        remove(&mut drawing, &self.parts(hovered.filter(|_| self.selection.is_empty())));
        self.commit(Outcome::new(drawing, None));
    }

    /// The selection as a drawing of its own, or the whole if nothing is selected.
    pub fn selected_part(&self) -> Drawing {
        if self.selection.is_empty() {
            self.drawing().clone()
        } else {
            extract(self.drawing(), &self.selection)
        }
    }

    /// Lays the drawing out afresh, where it is.
    pub fn clean_up(&mut self) {
        let fresh = centred_on(self.drawing(), lay_out(self.drawing()));
        self.commit(Outcome::new(fresh, self.last_atom));
    }

    /// Puts another query on the canvas, laying it out if need be.
    pub fn load(&mut self, query: Query, step: &mut OpenStep) {
        let query = match drawn_if_possible(query) {
            Query::Drawing(drawing) if drawing.atoms.is_empty() => Query::default(),
            Query::Drawing(drawing) => Query::Drawing(placed(&drawing)),
            pattern => pattern,
        };
        self.revise(query, step);
    }

    /// Replaces the query as it stands, within `step` if nothing else has happened since.
    pub fn revise(&mut self, query: Query, step: &mut OpenStep) {
        if query == *self.query() {
            return;
        }
        if step.0 == Some(self.revision) {
            self.history.present = query;
        } else {
            self.history.push(query);
        }
        self.changed();
        step.0 = Some(self.revision);
    }

    /// Makes an outcome the drawing, as one undo step if it differs.
    pub fn commit(&mut self, outcome: Outcome) {
        if outcome.drawing.atoms.len() > MAX_NODES {
            return;
        }
        if outcome.drawing != *self.drawing() {
            self.revise(Query::Drawing(outcome.drawing), &mut OpenStep::default());
        }
        self.selection = outcome.selection;
        self.last_atom = outcome.last_atom.or(self.last_atom);
    }

    pub fn can_undo(&self) -> bool {
        self.history.can_undo()
    }

    pub fn can_redo(&self) -> bool {
        self.history.can_redo()
    }

    pub fn undo(&mut self) {
        if self.can_undo() {
            self.history.undo();
            self.changed();
        }
    }

    pub fn redo(&mut self) {
        if self.can_redo() {
            self.history.redo();
            self.changed();
        }
    }

    /// Undoes the first click of what turned out to be a double click.
    pub fn take_back(&mut self) {
        self.history.take_back();
        self.changed();
    }

    /// Changes places with another sketch. The revision goes on rising.
    pub fn swap_with(&mut self, other: &mut Self) {
        std::mem::swap(self, other);
        self.revision = other.revision;
        self.changed();
    }

    /// Drops everything that names atoms or bonds by their place.
    fn changed(&mut self) {
        self.revision += 1;
        (self.selection, self.last_atom, self.gesture) = (Selection::default(), None, None);
    }

    fn page(&self) -> Page<'_> {
        Page { drawing: self.drawing(), selection: &self.selection, pen: &self.pen }
    }

    /// What a key acts on: what is hovered, unless that is part of the selection.
    fn parts(&self, hovered: Option<Target>) -> Selection {
        let outside = hovered.filter(|&target| !self.selection.contains(target));
        outside.map_or_else(|| self.selection.clone(), Selection::from)
    }
}
