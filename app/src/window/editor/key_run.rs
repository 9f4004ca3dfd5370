//! The keys that were last pressed over one atom. Each has acted by itself, but together with what
//! follows they may turn out to be a label, as `i` does in `iPr`.

use gblender_engine::internal::chem::AtomLabel;
use gblender_engine::internal::graph::NodeId;

use crate::sketch::{Sketch, Tool};

/// No label has more characters before its first capital.
const LONGEST: usize = 5;

#[derive(Default)]
pub struct KeyRun {
    keys: Vec<PressedKey>,
    /// The atom, and the revision after the last key.
    place: Option<(NodeId, u64)>,
}

struct PressedKey {
    key: char,
    made_a_step: bool,
    tool_before: Tool,
}

impl KeyRun {
    pub fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    /// Forgets the keys, unless they were pressed over `atom` and nothing has happened since.
    pub fn keep_at(&mut self, atom: Option<NodeId>, sketch: &Sketch) {
        if self.place != atom.map(|atom| (atom, sketch.revision())) {
            *self = Self::default();
        }
    }

    /// Notes a key over `atom`, and has `act` carry it out.
    pub fn press(
        &mut self,
        key: char,
        atom: Option<NodeId>,
        sketch: &mut Sketch,
        act: impl FnOnce(&mut Sketch),
    ) {
        let (revision, tool_before) = (sketch.revision(), sketch.tool().clone());
        act(sketch);
        self.place = atom.map(|atom| (atom, sketch.revision()));
        if self.place.is_some() {
            self.keys.drain(..(self.keys.len() + 1).saturating_sub(LONGEST));
            self.keys.push(PressedKey {
                key,
                made_a_step: revision != sketch.revision(),
                tool_before,
            });
        }
    }

    /// The label that the most of the last keys make with `text`, and how many those are.
    pub fn label_with(&self, text: &str) -> Option<(AtomLabel, usize)> {
        (0..self.keys.len()).find_map(|first| {
            let whole = String::from_iter(self.keys[first..].iter().map(|it| it.key)) + text;
            let label = AtomLabel::as_spelt(&whole)?;
            let warning = label
                .warning
                .clone()
                .or(Some(format!("taken as {whole}, with the keys before it")));
            Some((AtomLabel { warning, ..label }, self.keys.len() - first))
        })
    }

    /// Takes back what the last `count` keys did.
    pub fn take_back(&self, count: usize, sketch: &mut Sketch) {
        for key in self.keys.iter().rev().take(count) {
            if key.made_a_step {
                sketch.discard_last_step();
            }
            sketch.choose(key.tool_before.clone());
        }
    }
}
