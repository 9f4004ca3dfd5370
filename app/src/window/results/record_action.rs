//! What can be done with one record.

use std::sync::Arc;

use gblender_engine::internal::depict::Highlight;
use gblender_engine::{Collection, Kind, Source};

use super::tile::{MatchHighlight, Tile};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum RecordAction {
    Copy,
    CopyPicture,
    UseAsQuery,
    FindSimilar,
    SavePicture,
    Remove,
}

/// A record, as it was on show when an action was chosen.
pub struct RecordTarget {
    pub tile: Arc<Tile>,
    pub highlight: Option<Highlight>,
}

impl RecordAction {
    /// The actions that the collection allows, each with its label and its tooltip.
    pub(super) fn offered(collection: &Collection) -> Vec<(Self, &'static str, &'static str)> {
        let copy = if collection.kind() == Kind::Molecules { "Copy SMILES" } else { "Copy graph" };
        let mut actions = vec![
            (Self::Copy, copy, "Copy the structure as text"),
            (Self::CopyPicture, "Copy picture", "Copy this picture, for a slide"),
            (Self::UseAsQuery, "Use as query", "Put the structure on the canvas"),
            (Self::SavePicture, "Save as SVG…", "Save this picture"),
        ];
        if collection.kind() == Kind::Molecules {
            actions.insert(
                3,
                (Self::FindSimilar, "Find similar", "List the records that are most like it"),
            );
        }
        if matches!(collection.source(), Some(Source::Database(_))) {
            actions.push((Self::Remove, "Remove…", "Remove the record from the database"));
        }
        actions
    }
}

impl RecordTarget {
    pub(super) fn new(tile: &Arc<Tile>, found: Option<&MatchHighlight>) -> Self {
        Self { tile: tile.clone(), highlight: found.map(|found| found.matched.clone()) }
    }
}
