//! The query being drawn, and the one state machine that drives every tool: press, move, and then
//! release or cancel.

use egui::{Modifiers, Pos2};
use gblender_engine::internal::chem::{BondKind, Drawing, Symbol};
use gblender_engine::internal::graph::{MAX_NODES, NodeId};
use gblender_engine::internal::search::Query;
use gblender_engine::internal::session::{Action, Edit, QueryGraph};

use super::arrange::RotationHandle;
use super::edit::{Pen, add_substituent, extract, remove};
use super::gesture::{Gesture, Target};
use super::history::History;
use super::keys::{CARBONYL_KEY, applied, tool_of};
use super::notation::drawn_if_possible;
use super::outcome::ToolOutcome;
use super::placing::placed;
use super::reshape::Reshape;
use super::selection::Selection;
use super::tools::{Tool, ToolContext};

/// Past this many actions, a gesture goes as one `Replace`, which is less work to take in.
const MOST_ACTIONS: usize = 40;

/// Lets a run of small changes, such as the letters of a word, share one undo step.
#[derive(Debug, Clone, Copy, Default)]
pub struct OpenStep(Option<u64>);

#[derive(Debug, Default)]
pub struct Sketch {
    graph: QueryGraph,
    /// The actions that have led to `graph` since they were last taken.
    yielded: Vec<Action>,
    history: History,
    revision: u64,
    selection: Selection,
    last_atom: Option<NodeId>,
    gesture: Option<Gesture>,
    tool: Tool,
    pub pen: Pen,
}

impl Sketch {
    pub fn query(&self) -> &Query {
        self.graph.query()
    }

    pub fn graph(&self) -> &QueryGraph {
        &self.graph
    }

    /// The actions since the last call. They make another graph follow this one.
    pub fn take_actions(&mut self) -> Vec<Action> {
        std::mem::take(&mut self.yielded)
    }

    /// Yields the whole query, for a graph that has not followed the actions so far.
    pub fn yield_query(&mut self) {
        self.yielded = vec![Action::replace(self.graph.clone())];
    }

    /// An edit of the query as it stands, with no actions yet.
    pub fn edit(&self) -> Edit {
        Edit::new(&self.graph)
    }

    /// It is empty while the query is a pattern that cannot be drawn.
    pub fn drawing(&self) -> &Drawing {
        self.graph.drawing()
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

    /// Makes a tool the active one. In a plain graph, a label stays in the pen for the other tools.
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

    pub fn move_to(&mut self, point: Pos2, keys: Modifiers) {
        if let Some(gesture) = &mut self.gesture {
            gesture.move_to(point);
            (gesture.shift, gesture.command) = (keys.shift, keys.command);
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
    pub fn preview(&self) -> Option<ToolOutcome> {
        self.gesture.as_ref().map(|gesture| self.tool.outcome(self.context(&self.edit()), gesture))
    }

    /// What a click with a tool would leave.
    pub fn preview_click(&self, tool: &Tool, point: Pos2, shift: bool) -> ToolOutcome {
        tool.outcome(self.context(&self.edit()), &Gesture::press(self.drawing(), point, shift))
    }

    /// Acts on a key of the tools for molecules.
    pub fn type_key(&mut self, key: char, hovered: Option<Target>) {
        let key = key.to_ascii_lowercase();
        if let (CARBONYL_KEY, Some(Target::Atom(atom))) = (key, hovered) {
            let oxygen = Pen { symbol: Symbol::Element(8), bond: BondKind::Double };
            let mut edit = self.edit();
            add_substituent(&mut edit, atom, &oxygen);
            self.commit(ToolOutcome::new(edit, Some(atom)));
        } else if let Some(tool) = tool_of(key, &self.tool, hovered) {
            self.apply_or_choose(tool, hovered);
        }
    }

    /// Applies a tool to what is hovered or selected. If it does nothing there, makes it active.
    pub fn apply_or_choose(&mut self, tool: Tool, hovered: Option<Target>) {
        match applied(self.context(&self.edit()), &tool, &self.parts(hovered)) {
            Some(outcome) => self.commit(outcome),
            None => self.choose(tool),
        }
    }

    pub fn select(&mut self, selection: Selection) {
        self.selection = selection;
    }

    /// Removes the selection, or failing that what is hovered.
    pub fn delete(&mut self, hovered: Option<Target>) {
        let mut edit = self.edit();
        remove(&mut edit, &self.parts(hovered.filter(|_| self.selection.is_empty())));
        self.commit(ToolOutcome::new(edit, None));
    }

    /// The selection as a drawing of its own, or the whole if nothing is selected.
    pub fn selected_part(&self) -> Drawing {
        if self.selection.is_empty() {
            self.drawing().clone()
        } else {
            extract(self.drawing(), &self.selection)
        }
    }

    /// The handle that turns the selection, while the select tool is active.
    pub fn rotation_handle(&self) -> Option<RotationHandle> {
        RotationHandle::of(self.drawing(), &self.selection).filter(|_| self.tool == Tool::Select)
    }

    /// Returns what the user should know: how the query's meaning has changed, or why nothing has.
    pub fn reshape(&mut self, reshape: Reshape) -> Option<String> {
        match reshape.outcome(self.edit(), &self.selection) {
            Ok((outcome, remark)) => {
                let last_atom = self.last_atom.filter(|_| reshape != Reshape::Contract);
                self.commit(ToolOutcome { last_atom, ..outcome });
                remark
            }
            Err(cause) => Some(cause.to_owned()),
        }
    }

    /// Puts another query on the canvas, laying it out if need be.
    pub fn load(&mut self, query: Query, step: &mut OpenStep) {
        let query = match drawn_if_possible(query) {
            Query::Drawing(drawing) if drawing.atoms.is_empty() => Query::default(),
            Query::Drawing(drawing) => Query::Drawing(placed(&drawing)),
            pattern => pattern,
        };
        self.replace(query, step);
    }

    /// Puts another query on the canvas as it is, unless it is there already.
    pub fn replace(&mut self, query: Query, step: &mut OpenStep) {
        if query != *self.query() {
            self.record(vec![Action::replace(query)], step);
        }
    }

    /// Carries out an edit of the query as it stands, within `step` if nothing else has happened
    /// since.
    pub fn apply(&mut self, edit: &Edit, step: &mut OpenStep) {
        match edit.actions() {
            [] => {}
            _ if self.graph.is_smarts() => {
                self.record(vec![Action::replace(edit.graph().clone())], step)
            }
            actions => self.record(actions.to_vec(), step),
        }
    }

    /// Carries out an outcome, as one undo step if it has any actions.
    pub fn commit(&mut self, outcome: ToolOutcome) {
        if outcome.edit.graph().atom_count() > MAX_NODES {
            return;
        }
        self.apply(&outcome.edit, &mut OpenStep::default());
        self.selection = outcome.selection;
        self.last_atom = outcome.last_atom.or(self.last_atom);
    }

    pub fn can_undo(&self) -> bool {
        !self.history.undo.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.history.redo.is_empty()
    }

    pub fn undo(&mut self) {
        let inverse = self.history.undo.pop_back().and_then(|actions| self.perform(actions));
        self.history.redo.extend(inverse);
    }

    pub fn redo(&mut self) {
        let inverse = self.history.redo.pop().and_then(|actions| self.perform(actions));
        self.history.undo.extend(inverse);
    }

    /// Undoes the first click of what turned out to be a double click, so that it cannot be redone.
    pub fn discard_last_step(&mut self) {
        self.undo();
        self.history.redo.clear();
    }

    /// Changes places with another sketch. The revision goes on rising.
    pub fn swap_with(&mut self, other: &mut Self) {
        std::mem::swap(self, other);
        self.revision = other.revision;
        self.yield_query();
        self.changed();
    }

    /// Applies actions and yields them. Returns their inverse, unless they do not fit the graph.
    fn perform(&mut self, actions: Vec<Action>) -> Option<Vec<Action>> {
        let inverse = Action::apply_all(&actions, &mut self.graph).ok()?;
        self.yielded.extend(actions);
        let edits = self.yielded.iter().filter(|it| !matches!(it, Action::MoveNodes(_)));
        if edits.count() > MOST_ACTIONS {
            self.yield_query();
        }
        self.changed();
        Some(inverse)
    }

    /// Performs actions as a new undo step, or within `step` if nothing else has happened since.
    fn record(&mut self, actions: Vec<Action>, step: &mut OpenStep) {
        let is_open = step.0 == Some(self.revision);
        let Some(inverse) = self.perform(actions) else { return };
        if is_open {
            self.history.amend(inverse);
        } else {
            self.history.push(inverse);
        }
        step.0 = Some(self.revision);
    }

    /// Drops everything that names atoms or bonds by their place.
    fn changed(&mut self) {
        self.revision += 1;
        (self.selection, self.last_atom, self.gesture) = (Selection::default(), None, None);
    }

    fn context<'a>(&'a self, start: &'a Edit) -> ToolContext<'a> {
        ToolContext { start, selection: &self.selection, pen: &self.pen }
    }

    /// What a key acts on: what is hovered, unless that is part of the selection.
    fn parts(&self, hovered: Option<Target>) -> Selection {
        let outside = hovered.filter(|&target| !self.selection.contains(target));
        outside.map_or_else(|| self.selection.clone(), Selection::from)
    }
}
