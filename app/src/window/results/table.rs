//! The records as a table with the file's own columns. Only the cells in sight are drawn.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use egui::{
    Align2, Color32, CursorIcon, FontId, Rangef, Rect, ScrollArea, Sense, Ui, WidgetInfo,
    WidgetType, pos2, vec2,
};
use gblender_engine::internal::formats::value::Value;
use gblender_engine::{Column, Sort};

use super::filter_input::sort_by;
use super::list::List;
use super::record::{caveat, interact, paint_record, paint_similarity};
use super::rgroups::GroupColumns;
use super::scroller::{BAR_WIDTH, Lines, Scroller, Visible};
use super::state::ResultsMessage;
use super::tile::Tile;
use crate::window::message::Message;
use crate::window::phrases::shortened;
use crate::window::theme::{self, BODY_TEXT, SMALL_TEXT, Theme};
use crate::window::widgets::{Icon, paint_line};

const HEADER_HEIGHT: f32 = 32.0;
const ROW_HEIGHT: f32 = 92.0;
const PICTURE_WIDTH: f32 = 168.0;
const BOND_LENGTH: f32 = 17.0;
const CELL_MARGIN: f32 = 10.0;
const NARROWEST: f32 = 48.0;
const NAME_WIDTH: f32 = 160.0;
/// The most that a column takes until its edge is dragged.
const WIDEST: f32 = 260.0;

/// The width of each column that has been fitted or dragged.
pub type ColumnWidths = HashMap<Column, f32>;

/// Shows the table in `rect`. Returns the rows in sight.
pub fn show(
    ui: &mut Ui,
    rect: Rect,
    list: &List,
    sort: Option<Sort>,
    (scroller, widths): (&mut Scroller, &mut ColumnWidths),
    mut groups: Option<GroupColumns>,
    out: &mut Vec<Message>,
) -> Range<usize> {
    let body = rect.with_min_y(rect.top() + HEADER_HEIGHT);
    ui.painter().rect_filled(rect, 0, Theme::of(ui).card);
    ui.painter().rect_filled(rect.with_max_y(body.top()), 0, Theme::of(ui).panel);
    let visible =
        scroller.show(ui, body, Lines { items: list.rows(), per_line: 1, height: ROW_HEIGHT });
    let mut columns = Vec::from_iter(list.collection().table_columns().into_iter().enumerate());
    columns.sort_by_key(|&(_, column)| Some(column) != groups.as_ref().and_then(|it| it.first));
    let picture =
        if groups.as_ref().is_none_or(|it| it.has_structure) { PICTURE_WIDTH } else { 0.0 };
    let titles = Vec::from_iter(groups.iter().flat_map(GroupColumns::titles).map(str::to_owned));
    let group_width = groups.as_ref().map_or(0.0, |it| it.width(rect.width() - picture));
    // A bar that showed only under the pointer would hide that there are more columns.
    let bar = &mut ui.spacing_mut().scroll;
    (bar.floating_width, bar.dormant_handle_opacity) = (6.0, 0.4);
    let area = ScrollArea::horizontal().auto_shrink(false).max_width(rect.width() - BAR_WIDTH);
    area.show(ui, |ui| {
        let left = ui.cursor().left();
        let group_left = |place: usize| left + picture + place as f32 * group_width;
        let spans = spans(ui, widths, list, &visible, &columns, group_left(titles.len()));
        let right = spans.last().map_or(left, |(_, span)| span.max).max(rect.right() - BAR_WIDTH);
        ui.allocate_space(vec2(right - left, rect.height()));
        let header = Rangef::new(rect.top(), body.top());
        if picture > 0.0 {
            heading(ui, Rect::from_x_y_ranges(left..=left + picture, header), "Structure");
        }
        for (place, title) in titles.iter().enumerate() {
            let cell = Rect::from_x_y_ranges(group_left(place)..=group_left(place + 1), header);
            paint_line(
                ui,
                cell,
                Align2::CENTER_CENTER,
                title,
                theme::strong(13.0),
                Theme::of(ui).text,
            );
        }
        for (&(_, column), &(_, span)) in columns.iter().zip(&spans) {
            let cell = Rect::from_x_y_ranges(span, header);
            sorting_heading(ui, cell, list, column, sort, widths, out);
        }
        ui.painter().hline(left..=right, body.top() - 0.5, Theme::of(ui).outline());
        ui.shrink_clip_rect(body);
        let paint_row = |line: Rect, tile: &Tile, out: &mut Vec<Message>| {
            let (structure, rest) = line.split_left_right_at_x(left + picture);
            if picture > 0.0 {
                paint_structure(ui, structure, tile);
            }
            groups
                .iter_mut()
                .for_each(|groups| groups.cells(ui, rest, group_width, tile.record, out));
            paint_cells(ui, line, &spans, tile);
        };
        rows(ui, Rangef::new(left, right), &visible, list, paint_row, out);
    });
    let page = (body.height() / ROW_HEIGHT).ceil() as usize;
    visible.items.start..visible.items.end.max(visible.items.start + page)
}

/// Where each column lies, the first from `left` on. Each comes with the place of its cell in a tile.
fn spans(
    ui: &Ui,
    widths: &mut ColumnWidths,
    list: &List,
    visible: &Visible,
    columns: &[(usize, Column)],
    mut left: f32,
) -> Vec<(usize, Rangef)> {
    let tiles: Vec<_> = visible.items.clone().filter_map(|row| list.tile(row)).collect();
    let measure = |text: &str, font| {
        let galley = ui.painter().layout_no_wrap(shortened(text, 40), font, Color32::PLACEHOLDER);
        galley.size().x + 2.0 * CELL_MARGIN + 16.0
    };
    // Names that repeat one of the file's own columns take no room, until one differs.
    let is_repeated = |tile: &&Arc<Tile>, place: usize| {
        let mut fields = columns.iter().filter(|(_, column)| matches!(column, Column::Field(_)));
        fields.any(|&(other, _)| tile.cells[other] == tile.cells[place])
    };
    let span = |&(place, ref column): &(usize, Column)| {
        if *column == Column::Name
            && !widths.contains_key(column)
            && tiles.iter().all(|tile| is_repeated(tile, place))
        {
            return (place, Rangef::point(left));
        }
        let width = widths.get(column).copied().unwrap_or_else(|| {
            let title = measure(list.collection().column_title(*column), theme::strong(13.0));
            let cells = tiles
                .iter()
                .map(|tile| measure(&tile.cells[place], FontId::proportional(BODY_TEXT)));
            let least = if *column == Column::Name { NAME_WIDTH } else { NARROWEST };
            cells.fold(title, f32::max).clamp(least, WIDEST).round()
        });
        // A column is fitted to its first full page, and then holds still.
        if !tiles.is_empty() && tiles.len() == visible.items.len() {
            widths.insert(*column, width);
        }
        left += width;
        (place, Rangef::new(left - width, left))
    };
    columns.iter().map(span).collect()
}

fn sorting_heading(
    ui: &Ui,
    cell: Rect,
    list: &List,
    column: Column,
    sort: Option<Sort>,
    widths: &mut ColumnWidths,
    out: &mut Vec<Message>,
) {
    if cell.width() == 0.0 || !ui.is_rect_visible(cell) {
        return;
    }
    let (theme, title) = (Theme::of(ui), list.collection().column_title(column));
    let label = format!("Sort by {title}");
    let response = ui.interact(cell, ui.id().with(("heading", column)), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, &label));
    if response.hovered() {
        ui.painter().rect_filled(cell, 0, theme.hover);
    }
    heading(ui, cell.with_max_x(cell.right() - 14.0), title);
    let descending = sort.filter(|sort| sort.column == column).map(|sort| sort.descending);
    if let Some(descending) = descending {
        let icon = if descending { Icon::Down } else { Icon::Up };
        icon.paint(ui, cell.right_center() - vec2(13.0, 0.0), theme.accent);
    }
    if response.on_hover_text(label).clicked() {
        // Up, down, and back to the list's own order.
        let next = (descending != Some(true)).then_some(sort_by(column, descending.is_some()));
        out.push(ResultsMessage::Sort(next).into());
    }

    let edge =
        Rect::from_center_size(cell.right_center() - vec2(3.0, 0.0), vec2(6.0, cell.height()));
    let grip = ui.interact(edge, ui.id().with((column, "edge")), Sense::DRAG);
    ui.painter().vline(cell.right() - 0.5, cell.y_range().shrink(8.0), theme.outline());
    if let Some(pointer) =
        grip.on_hover_and_drag_cursor(CursorIcon::ResizeColumn).interact_pointer_pos()
    {
        widths.insert(column, (pointer.x + 3.0 - cell.left()).max(NARROWEST));
    }
}

fn heading(ui: &Ui, cell: Rect, title: &str) {
    let inside = cell.shrink2(vec2(CELL_MARGIN, 0.0));
    paint_line(ui, inside, Align2::LEFT_CENTER, title, theme::strong(13.0), Theme::of(ui).text);
}

fn rows(
    ui: &Ui,
    across: Rangef,
    visible: &Visible,
    list: &List,
    mut paint_row: impl FnMut(Rect, &Tile, &mut Vec<Message>),
    out: &mut Vec<Message>,
) {
    let theme = Theme::of(ui);
    for (place, row) in visible.items.clone().enumerate() {
        let corner = pos2(across.min, visible.top + place as f32 * ROW_HEIGHT);
        let line = Rect::from_min_size(corner, vec2(across.span(), ROW_HEIGHT));
        if let Some(tile) = list.tile(row) {
            let response = interact(ui, line, list, row, tile, out);
            if response.hovered() || response.has_focus() {
                ui.painter().rect_filled(line, 0, theme.hover.gamma_multiply(0.5));
            }
            paint_row(line, tile, out);
        }
        ui.painter().hline(across, line.bottom() - 0.5, theme.outline());
    }
}

fn paint_structure(ui: &Ui, cell: Rect, tile: &Tile) {
    let theme = Theme::of(ui);
    let mut picture = cell.shrink2(vec2(CELL_MARGIN, 5.0));
    if let Some(caveat) = caveat(tile, tile.first_match.as_ref()) {
        paint_line(
            ui,
            picture,
            Align2::CENTER_BOTTOM,
            caveat,
            FontId::proportional(SMALL_TEXT),
            theme.warning,
        );
        picture.max.y -= 16.0;
    }
    paint_record(ui, picture, BOND_LENGTH, tile, tile.first_match.as_ref());
    paint_similarity(ui, cell.shrink(4.0), tile);
}

fn paint_cells(ui: &Ui, line: Rect, spans: &[(usize, Rangef)], tile: &Tile) {
    let theme = Theme::of(ui);
    for (span, text) in spans.iter().map(|&(place, span)| (span, &tile.cells[place])) {
        let cell = Rect::from_x_y_ranges(span.shrink(CELL_MARGIN), line.y_range());
        if cell.is_positive() && ui.is_rect_visible(cell) {
            let align = if matches!(Value::of(text), Value::Number(_)) {
                Align2::RIGHT_CENTER
            } else {
                Align2::LEFT_CENTER
            };
            paint_line(ui, cell, align, text, FontId::proportional(BODY_TEXT), theme.text);
        }
    }
}
