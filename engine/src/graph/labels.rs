//! What the labels of a collection mean.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::Label;

/// What a collection holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    /// Molecules: labels are elements and bond types, and the rules of chemistry apply.
    Molecules,
    /// Plain graphs: labels are opaque text.
    Graphs,
}

impl Kind {
    /// The label of a record's node that stands for any node, as `*` does in a molecule.
    pub(crate) fn wildcard(self) -> Option<Label> {
        (self == Self::Molecules).then_some(0)
    }
}

/// The node and edge labels of a collection of plain graphs. Empty for molecules.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Labels {
    pub nodes: Vocabulary,
    pub edges: Vocabulary,
}

/// Texts, numbered in the order in which they were first seen.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "Vec<String>", into = "Vec<String>")]
pub struct Vocabulary {
    texts: Vec<String>,
    labels: FxHashMap<String, Label>,
}

impl Vocabulary {
    /// Stands for a text that is not in the vocabulary, and so matches nothing.
    pub const UNKNOWN: Label = Label::MAX;

    /// The label of `text`, which is added if it is new. `None` once the vocabulary is full.
    pub fn intern(&mut self, text: &str) -> Option<Label> {
        if let Some(&label) = self.labels.get(text) {
            return Some(label);
        }
        let label = Label::try_from(self.texts.len()).ok().filter(|&n| n != Self::UNKNOWN)?;
        self.texts.push(text.to_owned());
        self.labels.insert(text.to_owned(), label);
        Some(label)
    }

    /// The label of `text`, or [`Self::UNKNOWN`].
    pub fn label(&self, text: &str) -> Label {
        self.labels.get(text).copied().unwrap_or(Self::UNKNOWN)
    }

    /// The text of `label`, or `?`.
    pub fn text(&self, label: Label) -> &str {
        self.texts.get(usize::from(label)).map_or("?", String::as_str)
    }

    /// Every text, in the order of the labels.
    pub fn texts(&self) -> &[String] {
        &self.texts
    }
}

impl From<Vec<String>> for Vocabulary {
    fn from(texts: Vec<String>) -> Self {
        let labels = texts.iter().cloned().zip(0..Self::UNKNOWN).collect();
        Self { texts, labels }
    }
}

impl From<Vocabulary> for Vec<String> {
    fn from(vocabulary: Vocabulary) -> Self {
        vocabulary.texts
    }
}
