//! The state of the pop-up of a right click. Its changes show at once, and make one undo step.

use egui::Pos2;
use gblender_engine::internal::chem::{Atom, Bond, BondKind, Symbol};
use gblender_engine::internal::depict::symbol_text;

use crate::sketch::{OpenStep, Sketch, Target, change_atom, change_bond};

pub enum PropertiesMessage {
    /// The text of the label's field, which may not be a label yet.
    SetLabel(String),
    SetAtom(Atom),
    SetBond(Bond),
    Delete,
    Close,
}

pub struct Properties {
    /// `None` for the empty canvas.
    pub target: Option<Target>,
    /// Where it is on the screen.
    pub at: Pos2,
    pub label: String,
    /// The revision in which `target` is valid.
    revision: u64,
    step: OpenStep,
}

impl Properties {
    pub fn new(sketch: &Sketch, target: Option<Target>, at: Pos2) -> Self {
        let drawing = sketch.drawing();
        let label = match target {
            Some(Target::Atom(atom)) => match &drawing.atoms[usize::from(atom)].symbol {
                Symbol::Label(label) => label.clone(),
                Symbol::Any => "*".to_owned(),
                symbol => symbol_text(symbol).replace(['[', ']'], ""),
            },
            Some(Target::Bond(bond)) => match &drawing.bonds[bond].kind {
                BondKind::Label(label) => label.clone(),
                _ => "*".to_owned(),
            },
            None => String::new(),
        };
        Self { target, at, label, revision: sketch.revision(), step: OpenStep::default() }
    }

    /// Whether the drawing is still as the pop-up left it.
    pub fn is_current(&self, sketch: &Sketch) -> bool {
        self.revision == sketch.revision()
    }

    /// Returns whether the pop-up stays open.
    pub fn update(&mut self, message: PropertiesMessage, sketch: &mut Sketch) -> bool {
        let mut edit = sketch.edit();
        match (message, self.target.filter(|_| self.is_current(sketch))) {
            (PropertiesMessage::SetLabel(label), Some(_)) => self.label = label,
            (PropertiesMessage::SetAtom(changed), Some(Target::Atom(id))) => {
                change_atom(&mut edit, id, |atom| *atom = changed)
            }
            (PropertiesMessage::SetBond(changed), Some(Target::Bond(place))) => {
                change_bond(&mut edit, place, |bond| *bond = changed)
            }
            (PropertiesMessage::Delete, Some(target)) => {
                sketch.select(target.into());
                sketch.delete(None);
                return false;
            }
            _ => return false,
        }
        sketch.apply(&edit, &mut self.step);
        self.revision = sketch.revision();
        true
    }
}
