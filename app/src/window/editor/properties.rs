//! The state of the pop-up of a right click. Its changes show at once, and make one undo step.

use egui::Pos2;
use gblender_engine::internal::chem::{Atom, Bond, BondKind, Symbol, parse_label};

use crate::sketch::{OpenStep, Sketch, Target, change_atom, change_bond, relabel, typed_label};

pub enum PropertiesMessage {
    /// The text of the label's field in a plain graph.
    SetLabel(String),
    /// The same in a molecule. While the text is no label, the atom has the one that it had before.
    TypeLabel(String),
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
    /// The atom before its label was typed over.
    untyped: Option<Atom>,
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
                _ => match typed_label(drawing, atom).as_str() {
                    "A" => "*".to_owned(),
                    label => label.to_owned(),
                },
            },
            Some(Target::Bond(bond)) => match &drawing.bonds[bond].kind {
                BondKind::Label(label) => label.clone(),
                _ => "*".to_owned(),
            },
            None => String::new(),
        };
        Self {
            target,
            at,
            label,
            untyped: None,
            revision: sketch.revision(),
            step: OpenStep::default(),
        }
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
            (PropertiesMessage::TypeLabel(text), Some(Target::Atom(id))) => {
                let untyped = self
                    .untyped
                    .get_or_insert_with(|| edit.drawing().atoms[usize::from(id)].clone());
                edit.change_atom(id, |atom| atom.clone_from(untyped));
                if let Ok(label) = parse_label(&text) {
                    relabel(&mut edit, id, &label);
                }
                self.label = text;
            }
            (PropertiesMessage::SetAtom(changed), Some(Target::Atom(id))) => {
                change_atom(&mut edit, id, |atom| *atom = changed);
                // The charge and the isotope are in the text too, unless that is a plain graph's.
                let is_graph =
                    matches!(edit.drawing().atoms[usize::from(id)].symbol, Symbol::Label(_));
                if !is_graph && !matches!(self.label.trim(), "" | "*") {
                    self.label = typed_label(edit.drawing(), id);
                }
                self.untyped = None;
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
