//! One record at full size, with all its fields and every match in turn.

use std::sync::Arc;

use egui::{
    Align, Context, Id, Key, Label, Layout, Modal, Rect, RichText, ScrollArea, Sense, Sides,
    StrokeKind, Ui, vec2,
};
use gblender_engine::Kind;

use super::list::List;
use super::record::{RecordAction, Request, caveat, paint_lacking, paint_record};
use super::tile::{Lit, Tile};
use crate::window::phrases::{shortened, thousands};
use crate::window::task::Task;
use crate::window::theme::{CARD_RADIUS, CONTROL_HEIGHT, GAP, PADDING, Theme};
use crate::window::widgets::{self, Icon};

/// A symmetrical record can have more matches than anybody would step through.
const MOST_MATCHES: usize = 500;
/// Enough for any SMILES that somebody would read, and little enough to lay out in a frame.
const LONGEST_FIELD: usize = 4_000;
const BOND_LENGTH: f32 = 58.0;

pub struct Detail {
    pub row: usize,
    matches: Vec<Lit>,
    finding: Option<Task<Vec<Lit>>>,
    /// The match on show.
    turn: usize,
}

impl Detail {
    /// `None` if the list has no such row.
    pub fn open(ctx: &Context, list: &List, row: usize) -> Option<Self> {
        let (record, maker) = (*list.rows.records.get(row)?, list.maker.clone());
        let finding = Task::spawn(ctx, move |_| Ok(maker.lit_matches(record, MOST_MATCHES)));
        Some(Self { row, matches: Vec::new(), finding: Some(finding), turn: 0 })
    }

    pub fn is_busy(&self) -> bool {
        self.finding.is_some()
    }

    /// Returns whether the view stays open.
    pub fn show(&mut self, ctx: &Context, list: &List, request: &mut Option<Request>) -> bool {
        if let Some(Ok(matches)) = Task::finished(&mut self.finding) {
            self.matches = matches;
        }
        let size = (ctx.content_rect().size() * 0.82).min(vec2(1240.0, 780.0));
        let modal =
            Modal::new(Id::new("detail")).frame(widgets::dialog_frame(ctx)).show(ctx, |ui| {
                ui.set_width(size.x);
                let tile = list.tile(self.row);
                self.title_row(ui, list, tile);
                let body = vec2(size.x, size.y - 2.0 * (CONTROL_HEIGHT + PADDING));
                let (body, _) = ui.allocate_exact_size(body, Sense::hover());
                let (picture, fields) = body.split_left_right_at_fraction(0.64);
                let theme = Theme::of(ui);
                ui.painter().rect(
                    picture,
                    CARD_RADIUS,
                    theme.card,
                    theme.outline(),
                    StrokeKind::Inside,
                );
                ui.add_space(GAP);
                let Some(tile) = tile else { return ui.add_space(CONTROL_HEIGHT) };
                self.paint_picture(ui, picture, list, tile);
                let fields =
                    egui::UiBuilder::new().max_rect(fields.with_min_x(fields.left() + 20.0));
                field_list(&mut ui.new_child(fields), list, tile);
                self.action_row(ui, list, tile, request);
            });
        !modal.should_close()
    }

    fn lit<'a>(&'a self, tile: &'a Tile) -> Option<&'a Lit> {
        self.matches.get(self.turn).or(tile.lit.as_ref())
    }

    fn title_row(&mut self, ui: &mut Ui, list: &List, tile: Option<&Arc<Tile>>) {
        let (row, rows) = (self.row, list.rows.records.len());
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
        let other = row.checked_add_signed(step).filter(|&other| other != row);
        if let Some(other) = other.and_then(|other| Self::open(ui, list, other)) {
            *self = other;
        }
        ui.add_space(4.0);
    }

    fn paint_picture(&self, ui: &Ui, card: Rect, list: &List, tile: &Tile) {
        let lit = self.lit(tile);
        let mut room = card.shrink(24.0);
        if let Some(lit) = lit.filter(|lit| !lit.lacking.bonds.is_empty()) {
            let inset = Rect::from_min_max(room.max - room.size() * 0.26, room.max);
            paint_lacking(ui, inset, 26.0, &list.maker, lit);
            room.max.y = inset.top();
        }
        paint_record(ui, room, BOND_LENGTH, tile, lit);
    }

    fn action_row(
        &mut self,
        ui: &mut Ui,
        list: &List,
        tile: &Arc<Tile>,
        request: &mut Option<Request>,
    ) {
        ui.horizontal(|ui| {
            let count = self.matches.len();
            if count > 0 {
                let previous = Icon::Left.button(ui, "Previous match (Up)", count > 1).clicked();
                let more = if count == MOST_MATCHES { " or more" } else { "" };
                ui.label(format!("Match {} of {count}{more}", self.turn + 1));
                let next = Icon::Right.button(ui, "Next match (Down)", count > 1).clicked();
                self.turn += usize::from(next || pressed(ui, Key::ArrowDown));
                self.turn += usize::from(previous || pressed(ui, Key::ArrowUp)) * (count - 1);
                self.turn %= count;
            }
            if let Some(caveat) = caveat(tile, self.lit(tile)) {
                ui.colored_label(Theme::of(ui).warning, caveat);
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                for (action, label, hint) in RecordAction::offered(&list.maker).into_iter().rev() {
                    if ui.button(label).on_hover_text(hint).clicked() {
                        *request = Some(Request {
                            action,
                            tile: tile.clone(),
                            lit: self.lit(tile).cloned(),
                        });
                        if action != RecordAction::Copy {
                            ui.close();
                        }
                    }
                }
            });
        });
    }
}

fn pressed(ui: &Ui, key: Key) -> bool {
    ui.input(|input| input.key_pressed(key))
}

fn field_list(ui: &mut Ui, list: &List, tile: &Tile) {
    let collection = &list.maker.collection;
    let columns = collection.columns().into_iter().map(|column| collection.column_title(column));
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
