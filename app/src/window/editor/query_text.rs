//! The query as the user has typed it, in SMILES or SMARTS.

use gblender_engine::internal::chem::SyntaxError;

use crate::sketch::{Notation, OpenStep, ParsedQuery, Sketch};

pub enum QueryTextMessage {
    /// The field has taken the keyboard. What is typed from now on is one undo step.
    Focused,
    Typed(String),
    SetNotation(Notation),
}

#[derive(Default)]
pub struct QueryText {
    /// The notation that the user has asked for.
    notation: Notation,
    typed: Option<Typed>,
    step: OpenStep,
}

pub struct Typed {
    pub text: String,
    /// What it was read as: SMARTS also where SMILES was asked for but cannot say it.
    pub notation: Notation,
    pub fault: Option<SyntaxError>,
    pub remarks: Vec<String>,
    /// The revision of the sketch that it belongs to.
    revision: u64,
}

impl QueryText {
    pub fn notation(&self) -> Notation {
        self.notation
    }

    /// The user's own text, until the query changes in another way.
    pub fn typed(&self, sketch: &Sketch) -> Option<&Typed> {
        self.typed.as_ref().filter(|typed| typed.revision == sketch.revision())
    }

    /// Has the text written from the canvas again, even if that has not changed.
    pub fn forget_typing(&mut self) {
        self.typed = None;
    }

    pub fn update(&mut self, message: QueryTextMessage, sketch: &mut Sketch) {
        match message {
            QueryTextMessage::Focused => self.step = OpenStep::default(),
            QueryTextMessage::Typed(text) => self.read(text, sketch),
            QueryTextMessage::SetNotation(notation) => {
                self.notation = notation;
                if let Some(typed) = self.typed(sketch) {
                    self.read(typed.text.clone(), sketch);
                }
            }
        }
    }

    /// Makes the text the query. Text with a fault leaves the query as it was.
    fn read(&mut self, text: String, sketch: &mut Sketch) {
        let (notation, parsed) = self.notation.read(&text);
        let (remarks, fault) = match parsed {
            Ok(ParsedQuery { query, remarks }) => {
                sketch.load(query, &mut self.step);
                (remarks, None)
            }
            Err(fault) => (Vec::new(), Some(fault)),
        };
        self.typed = Some(Typed { text, notation, fault, remarks, revision: sketch.revision() });
    }
}
