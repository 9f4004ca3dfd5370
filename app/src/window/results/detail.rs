//! One record at full size, with all its fields and every match in turn.

use std::sync::Arc;

use egui::{
    Align, Context, Id, Key, Label, Layout, Modal, Rect, RichText, ScrollArea, Sense, Sides,
    StrokeKind, Ui, UiBuilder, vec2,
};
use gblender_engine::Kind;

use super::list::List;
use super::record::{caveat, paint_inset, paint_record, paint_similarity};
use super::record_action::{RecordAction, RecordTarget};
use super::state::{Detail, MOST_MATCHES, ResultsMessage};
use super::tile::{MatchHighlight, Tile};
use crate::window::message::Message;
use crate::window::phrases::{shortened, thousands};
use crate::window::theme::{CARD_RADIUS, CONTROL_HEIGHT, GAP, PADDING, Theme};
use crate::window::widgets::{self, Icon};

/// Enough for any SMILES that somebody would read, and little enough to lay out in a frame.
const LONGEST_FIELD: usize = 4_000;
const BOND_LENGTH: f32 = 58.0;

pub fn show(ctx: &Context, detail: &Detail, list: &List, out: &mut Vec<Message>) {
    let size = (ctx.content_rect().size() * 0.82).min(vec2(1240.0, 780.0));
    let modal = Modal::new(Id::new("detail")).frame(widgets::dialog_frame(ctx)).show(ctx, |ui| {
        ui.set_width(size.x);
        let (theme, tile) = (Theme::of(ui), list.tile(detail.row));
        if let Some(row) = title_row(ui, detail.row, list.rows(), tile) {
            out.push(ResultsMessage::OpenDetail(row).into());
        }
        ui.add_space(4.0);
        let body = vec2(size.x, size.y - 2.0 * (CONTROL_HEIGHT + PADDING));
        let (body, _) = ui.allocate_exact_size(body, Sense::hover());
        let (picture, fields) = body.split_left_right_at_fraction(0.64);
        ui.painter().rect(picture, CARD_RADIUS, theme.card, theme.outline(), StrokeKind::Inside);
        ui.add_space(GAP);
        let Some(tile) = tile else { return ui.add_space(CONTROL_HEIGHT) };
        paint_picture(ui, picture, list, tile, detail.selected_match(tile));
        let fields = UiBuilder::new().max_rect(fields.with_min_x(fields.left() + 20.0));
        field_list(&mut ui.new_child(fields), list, tile);
        ui.horizontal(|ui| action_row(ui, detail, list, tile, out));
    });
    if modal.should_close() {
        out.push(ResultsMessage::CloseDetail.into());
    }
}

/// Returns the row that the user stepped to.
fn title_row(ui: &mut Ui, row: usize, rows: usize, tile: Option<&Arc<Tile>>) -> Option<usize> {
    let title =
        |ui: &mut Ui| ui.heading(tile.map(|it| shortened(&it.title, 200)).unwrap_or_default());
    let (_, step) =
        Sides::new().height(CONTROL_HEIGHT).shrink_left().truncate().show(ui, title, |ui| {
            if Icon::Cross.button(ui, "Close (Escape)", true).clicked() {
                ui.close();
            }
            let next = Icon::Right.button(ui, "Next record (Right)", row + 1 < rows).clicked();
            ui.weak(format!("{} of {}", thousands(row as u64 + 1), thousands(rows as u64)));
            let previous = Icon::Left.button(ui, "Previous record (Left)", row > 0).clicked();
            isize::from(next || pressed(ui, Key::ArrowRight))
                - isize::from(previous || pressed(ui, Key::ArrowLeft))
        });
    row.checked_add_signed(step).filter(|&other| other != row && other < rows)
}

fn paint_picture(ui: &Ui, card: Rect, list: &List, tile: &Tile, found: Option<&MatchHighlight>) {
    let mut room = card.shrink(24.0);
    if let Some(found) = found.filter(|found| found.has_inset()) {
        let inset = Rect::from_min_max(room.max - room.size() * 0.26, room.max);
        paint_inset(ui, inset, 26.0, list, found);
        room.max.y = inset.top();
    }
    paint_record(ui, room, BOND_LENGTH, tile, found);
    paint_similarity(ui, card.shrink(PADDING), tile);
}

fn action_row(ui: &mut Ui, detail: &Detail, list: &List, tile: &Arc<Tile>, out: &mut Vec<Message>) {
    let (count, found) = (detail.matches.len(), detail.selected_match(tile));
    if count > 0 && tile.similarity.is_none() {
        let previous = Icon::Left.button(ui, "Previous match (Up)", count > 1).clicked();
        let more = if count == MOST_MATCHES { " or more" } else { "" };
        ui.label(format!("Match {} of {count}{more}", detail.selected + 1));
        let next = Icon::Right.button(ui, "Next match (Down)", count > 1).clicked();
        let step = usize::from(next || pressed(ui, Key::ArrowDown))
            + usize::from(previous || pressed(ui, Key::ArrowUp)) * (count - 1);
        if step > 0 {
            out.push(ResultsMessage::SelectMatch((detail.selected + step) % count).into());
        }
    }
    if let Some(caveat) = caveat(tile, found) {
        ui.colored_label(Theme::of(ui).warning, caveat);
    }
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        for (action, label, hint) in RecordAction::offered(list.collection()).into_iter().rev() {
            if ui.button(label).on_hover_text(hint).clicked() {
                out.push(Message::Record(action, RecordTarget::new(tile, found)));
                if !matches!(action, RecordAction::Copy | RecordAction::CopyPicture) {
                    ui.close();
                }
            }
        }
    });
}

fn pressed(ui: &Ui, key: Key) -> bool {
    ui.input(|input| input.key_pressed(key))
}

fn field_list(ui: &mut Ui, list: &List, tile: &Tile) {
    let collection = list.collection();
    let columns =
        collection.table_columns().into_iter().map(|column| collection.column_title(column));
    let structure = match collection.kind() {
        Kind::Molecules => [("Formula", &tile.formula), ("SMILES", &tile.notation)],
        Kind::Graphs => [("Size", &tile.formula), ("gSpan text", &tile.notation)],
    };
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        for (title, value) in
            columns.zip(&tile.cells).chain(structure).filter(|(_, value)| !value.is_empty())
        {
            ui.label(RichText::new(title).small().weak());
            let text = RichText::new(shortened(value, LONGEST_FIELD));
            let text = if *value == tile.notation { text.monospace() } else { text };
            ui.add(Label::new(text).selectable(true).wrap());
            ui.add_space(GAP);
        }
    });
}
