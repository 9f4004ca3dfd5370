//! A label that is being typed over an atom. It takes effect whole, or not at all.

use egui::Pos2;
use gblender_engine::internal::chem::{Atom, AtomLabel, LabelError, parse_label};
use gblender_engine::internal::depict::{point_of, position_at};
use gblender_engine::internal::graph::NodeId;

use super::key_run::KeyRun;
use crate::sketch::{Sketch, ToolOutcome, relabel, typed_label};

pub enum LabelMessage {
    Typed(String),
    /// Takes the label, or stays open if the text is none.
    Accept,
    /// Takes the label, or gives it up if the text is none.
    Leave,
    Cancel,
}

pub struct LabelEntry {
    /// `None` for a new atom.
    pub atom: Option<NodeId>,
    /// Where it is on the page.
    pub point: Pos2,
    pub text: String,
    /// The text is still the old label, which the first key replaces.
    pub is_untouched: bool,
    /// It was opened by its first letter, and is left when the pointer moves on, as a key would be.
    pub follows_pointer: bool,
    /// Enter has been tried on this text.
    pub shows_fault: bool,
    /// The keys that came just before it was opened.
    lead: KeyRun,
    /// The revision in which `atom` is valid.
    revision: u64,
}

impl LabelEntry {
    pub fn new(sketch: &Sketch, atom: Option<NodeId>, pointer: Pos2, lead: KeyRun) -> Self {
        let drawing = sketch.drawing();
        Self {
            atom,
            point: atom.map_or(pointer, |atom| point_of(drawing, atom)),
            text: atom.map(|atom| typed_label(drawing, atom)).unwrap_or_default(),
            is_untouched: true,
            follows_pointer: false,
            shows_fault: false,
            lead,
            revision: sketch.revision(),
        }
    }

    /// Whether the drawing is still the one that it was opened on.
    pub fn is_current(&self, sketch: &Sketch) -> bool {
        self.revision == sketch.revision()
    }

    pub fn set_text(&mut self, text: String) {
        (self.text, self.is_untouched, self.shows_fault) = (text, false, false);
    }

    /// Takes a key that came before the field had the keyboard.
    pub fn push(&mut self, key: char) {
        self.set_text(format!("{}{key}", if self.is_untouched { "" } else { &self.text }));
    }

    /// What the text would be taken as, and how many of the keys before it belong to that.
    pub fn label(&self) -> Result<(AtomLabel, usize), LabelError> {
        let joined = self.lead.label_with(&self.text).filter(|_| !self.is_untouched);
        joined.map_or_else(|| Ok((parse_label(&self.text)?, 0)), Ok)
    }

    /// Changes the drawing in one undo step. Returns what the user should know of the label.
    pub fn apply(&self, sketch: &mut Sketch) -> Result<Option<String>, LabelError> {
        if self.is_untouched {
            return Ok(None);
        }
        let (label, keys) = self.label()?;
        self.lead.take_back(keys, sketch);
        let mut edit = sketch.edit();
        let add = || edit.add_atom(Atom::new(label.symbol.clone(), position_at(self.point)));
        let atom = self.atom.unwrap_or_else(add);
        let remark = relabel(&mut edit, atom, &label);
        sketch.commit(ToolOutcome::new(edit, Some(atom)));
        Ok(remark)
    }
}
