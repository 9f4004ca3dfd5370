//! What cards, table rows and the detail view share: a record's picture, and what can be done
//! with it.

use std::sync::Arc;

use egui::{Rect, Response, Sense, Ui, WidgetInfo, WidgetType};
use gblender_engine::internal::depict::Ink;
use gblender_engine::{Kind, Source};

use super::list::List;
use super::tile::{Lit, Tile, TileMaker};
use crate::window::paint::Paint;
use crate::window::theme::{self, Theme};
use crate::window::widgets;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum RecordAction {
    Copy,
    UseAsQuery,
    SavePicture,
    Remove,
}

/// Something that the user asked to be done with one record.
pub struct Request {
    pub action: RecordAction,
    pub tile: Arc<Tile>,
    /// The match that was on show.
    pub lit: Option<Lit>,
}

/// What the user did to the records in one frame.
#[derive(Default)]
pub struct Gestures {
    /// The row whose details were asked for.
    pub opened: Option<usize>,
    pub request: Option<Request>,
}

impl RecordAction {
    /// The actions that the collection allows, each with its label and its tooltip.
    pub fn offered(maker: &TileMaker) -> Vec<(Self, &'static str, &'static str)> {
        let copy =
            if maker.collection.kind() == Kind::Molecules { "Copy SMILES" } else { "Copy graph" };
        let mut actions = vec![
            (Self::Copy, copy, "Copy the structure as text"),
            (Self::UseAsQuery, "Use as query", "Put the structure on the canvas"),
            (Self::SavePicture, "Save as SVG…", "Save this picture"),
        ];
        if matches!(maker.collection.source(), Some(Source::Database(_))) {
            actions.push((Self::Remove, "Remove…", "Remove the record from the database"));
        }
        actions
    }
}

impl Gestures {
    /// Makes `rect` the place where the record in `row` is clicked.
    pub fn sense(
        &mut self,
        ui: &Ui,
        rect: Rect,
        list: &List,
        row: usize,
        tile: &Arc<Tile>,
    ) -> Response {
        let response = ui.interact(rect, ui.id().with(("record", tile.record)), Sense::click());
        response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, &tile.title));
        if response.clicked() {
            self.opened = Some(row);
        }
        widgets::context_menu(&response, |ui| {
            for (action, label, hint) in RecordAction::offered(&list.maker) {
                if ui.button(label).on_hover_text(hint).clicked() {
                    self.request =
                        Some(Request { action, tile: tile.clone(), lit: tile.lit.clone() });
                }
            }
        });
        response
    }
}

/// Paints a record in `rect`, with the match `lit` if there is one.
pub fn paint_record(ui: &Ui, rect: Rect, bond_length: f32, tile: &Tile, lit: Option<&Lit>) {
    let (ink, highlight) = (Theme::of(ui).card_ink(), lit.map(|lit| &lit.highlight));
    let bond_length = theme::bond_length(bond_length, tile.kind);
    tile.picture.paint_fitted(ui.painter(), rect, bond_length, &ink, highlight);
}

/// Paints the query in `rect`, with the bonds marked that a near hit lacks.
pub fn paint_lacking(ui: &Ui, rect: Rect, bond_length: f32, maker: &TileMaker, lit: &Lit) {
    let theme = Theme::of(ui);
    let ink = Ink { band: theme.lacking, ..theme.card_ink() };
    if let Some(query) = maker.query_picture() {
        let bond_length = theme::bond_length(bond_length, maker.collection.kind());
        query.paint_fitted(ui.painter(), rect, bond_length, &ink, Some(&lit.lacking));
    }
}

/// What sets a record apart from a plain hit, if anything does.
pub fn caveat<'a>(tile: &Tile, lit: Option<&'a Lit>) -> Option<&'a str> {
    let lacking = lit.map(|lit| lit.lacking_text.as_str()).filter(|text| !text.is_empty());
    tile.undecided.then_some("Undecided").or(lacking)
}
