//! Groups on the screen: their pictures, their tooltips, and their columns in the table.

use std::sync::Arc;

use egui::{Align2, Context, FontId, Id, Rect, Sense, Ui, WidgetInfo, WidgetType, vec2};
use gblender_engine::Column;
use gblender_engine::internal::analysis::rgroups::{Decomposition, GroupId};
use gblender_engine::internal::depict::Picture;
use gblender_engine::internal::graph::RecordId;

use super::state::Decomposed;
use crate::window::derived::Same;
use crate::window::message::Message;
use crate::window::paint::Paint;
use crate::window::phrases::shortened;
use crate::window::results::cache::Cache;
use crate::window::results::filter_input::GroupFilter;
use crate::window::results::state::ResultsMessage;
use crate::window::theme::{BODY_TEXT, RADIUS, Theme};
use crate::window::widgets::paint_line;

const BOND_LENGTH: f32 = 18.0;

/// The pictures of one decomposition, which are made as they come into sight.
pub struct GroupPictures {
    pub table: Same<Decomposition>,
    cache: Cache<Picture>,
    in_sight: Vec<u32>,
}

impl GroupPictures {
    pub fn new(ctx: &Context, table: &Arc<Decomposition>) -> Self {
        let (same, table) = (Same::of(table), table.clone());
        let cache =
            Cache::new(ctx, move |group| Picture::new(&table.group_drawing(GroupId(group))));
        Self { table: same, cache, in_sight: Vec::new() }
    }

    /// Asks for the pictures that this frame has lacked.
    pub fn end_frame(&mut self, ctx: &Context) {
        while let Some((group, picture)) = self.cache.poll() {
            self.cache.insert(group, picture);
            ctx.request_repaint();
        }
        self.cache.request(&std::mem::take(&mut self.in_sight));
    }
}

/// Paints groups, and narrows the list to one that is clicked.
pub struct GroupPainter<'a> {
    pub decomposed: &'a Decomposed,
    pub pictures: &'a mut GroupPictures,
    /// Those that the list is narrowed to.
    pub chosen: &'a [GroupFilter],
}

impl GroupPainter<'_> {
    pub fn paint(&mut self, ui: &Ui, rect: Rect, group: GroupId) {
        self.paint_sized(ui, rect, BOND_LENGTH, group);
    }

    fn paint_sized(&mut self, ui: &Ui, rect: Rect, bond_length: f32, group: GroupId) {
        let theme = Theme::of(ui);
        // As pictures, these would be a bare label and a bare line.
        let word = match self.decomposed.table.smiles(group).split_once(']') {
            Some((_, "[H]")) => Some(("H", theme.faint_text)),
            Some((_, "C")) => Some(("CH₃", theme.text)),
            _ => None,
        };
        if let Some((word, colour)) = word {
            paint_line(
                ui,
                rect,
                Align2::CENTER_CENTER,
                word,
                FontId::proportional(BODY_TEXT),
                colour,
            );
            return;
        }
        self.pictures.in_sight.push(group.0);
        if let Some(picture) = self.pictures.cache.get(group.0) {
            picture.paint_fitted(ui.painter(), rect, bond_length, &theme.card_ink(), None);
        }
    }

    /// Makes `rect` the place where some groups are clicked. `note` ends their tooltip.
    pub fn interact(
        &mut self,
        ui: &Ui,
        (rect, id): (Rect, Id),
        groups: &[GroupId],
        note: impl FnOnce() -> String,
        out: &mut Vec<Message>,
    ) {
        let (theme, decomposed) = (Theme::of(ui), self.decomposed);
        let filter = |&group: &GroupId| GroupFilter {
            caption: decomposed.caption(group),
            filter: decomposed.table.filter(group),
        };
        let filters = Vec::from_iter(groups.iter().map(filter));
        let is_chosen = filters.iter().all(|it| self.chosen.contains(it));
        let response = ui.interact(rect, id, Sense::click());
        let label = || Vec::from_iter(filters.iter().map(|it| &*it.caption)).join(" and ");
        response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, label()));
        if is_chosen || response.hovered() {
            ui.painter().rect_stroke(rect, RADIUS, (1.5, theme.accent), egui::StrokeKind::Inside);
        }
        let response = response.on_hover_ui(|ui| {
            for (&group, filter) in groups.iter().zip(&filters) {
                let (picture, _) = ui.allocate_exact_size(vec2(260.0, 110.0), Sense::hover());
                self.paint_sized(ui, picture, 26.0, group);
                ui.weak(shortened(&filter.caption, 120));
            }
            ui.label(note());
            ui.weak(if is_chosen {
                "Click to list the others again"
            } else {
                "Click to list only these"
            });
        });
        if response.clicked() {
            let message =
                if is_chosen { ResultsMessage::RemoveGroup } else { ResultsMessage::NarrowToGroup };
            out.extend(filters.into_iter().map(|filter| message(filter).into()));
        }
    }
}

/// What the table has before its usual columns.
pub struct GroupColumns<'a> {
    pub(super) painter: GroupPainter<'a>,
    /// Whether the whole structure is needed too, since the core may differ from hit to hit.
    pub has_structure: bool,
    /// The usual column that comes first.
    pub first: Option<Column>,
}

impl GroupColumns<'_> {
    /// The width of each, which leaves some of `room` for the first usual column if it can.
    pub fn width(&self, room: f32) -> f32 {
        ((room - 120.0) / self.titles().len().max(1) as f32).clamp(96.0, 150.0).floor()
    }

    pub fn titles(&self) -> impl ExactSizeIterator<Item = &str> {
        let Decomposed { labels, varying, .. } = self.painter.decomposed;
        varying.iter().map(|&position| &*labels[position])
    }

    /// The cells of one record, from the left edge of `line` on.
    pub fn cells(&mut self, ui: &Ui, line: Rect, width: f32, record: u32, out: &mut Vec<Message>) {
        let Decomposed { table, varying, labels, .. } = self.painter.decomposed;
        for (place, &position) in varying.iter().enumerate() {
            let left = line.left() + place as f32 * width;
            let cell = Rect::from_x_y_ranges(left..=left + width, line.y_range()).shrink(3.0);
            let group = table.group(RecordId(record - 1), position);
            let Some(group) = group.filter(|_| ui.is_rect_visible(cell)) else { continue };
            match table.positions_of(group).min().filter(|&first| first != position) {
                None => self.painter.paint(ui, cell.shrink(3.0), group),
                Some(first) => {
                    let (text, font) =
                        (format!("Ring with {}", labels[first]), FontId::proportional(BODY_TEXT));
                    paint_line(
                        ui,
                        cell,
                        Align2::CENTER_CENTER,
                        &text,
                        font,
                        Theme::of(ui).faint_text,
                    );
                }
            }
            let note = || format!("The group of this compound at {}", labels[position]);
            self.painter.interact(
                ui,
                (cell, ui.id().with((record, position))),
                &[group],
                note,
                out,
            );
        }
    }
}
