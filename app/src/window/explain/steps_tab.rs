//! The Steps tab: GBLENDER's Figures 5 and 9 for the drawing at hand, with a column to a gesture.

use std::collections::HashMap;
use std::time::Duration;

use egui::{Align2, FontId, Rect, ScrollArea, Ui, pos2, vec2};
use gblender_engine::internal::Wrapper;
use gblender_engine::internal::depict::Picture;
use gblender_engine::internal::index::FragmentLocation;
use gblender_engine::internal::methods::Status;
use gblender_engine::internal::search::Query;
use gblender_engine::internal::session::Step;
use gblender_engine::internal::store::Collection;

use super::funnel;
use super::paint::{self, TABLE_TEXT, tinted};
use super::step_status::{candidates, has_worked, status_name, status_style};
use crate::window::open_collection::OpenCollection;
use crate::window::paint::Paint;
use crate::window::phrases::{counted, duration, sentence, thousands};
use crate::window::step_log::Entry;
use crate::window::theme::{self, GAP, PADDING, RADIUS, Theme};
use crate::window::widgets::paint_line;

const ROWS: [&str; 8] =
    ["Status", "Index", "Candidates", "Read", "Prefetched", "Verified", "Hits", "Time"];
const HEADINGS_WIDTH: f32 = 92.0;
/// A higher panel has wider columns, for larger thumbnails.
const COLUMN_WIDTHS: [f32; 2] = [104.0, 136.0];
const TITLE_HEIGHT: f32 = 24.0;
/// The share of the width that the chart takes.
const CHART_SHARE: f32 = 0.28;
const NOTHING: &str = "–";

#[derive(Default)]
pub struct StepsViewState {
    /// The thumbnails that were shown in the last frame, by the number of their action.
    thumbnails: HashMap<u64, Picture>,
    /// The entry that the table was last scrolled to, and how wide the columns were then.
    followed: (u64, f32),
}

pub fn show(ui: &mut Ui, open: &OpenCollection, view: &mut StepsViewState) {
    let (entries, collection) = (open.client.step_log().entries(), open.collection.inner());
    let Some(last) = entries.last() else {
        return paint::placeholder(ui, "Draw a query or press Replay, and its steps appear here.");
    };
    let whole = ui.max_rect();
    let (table, chart) = whole.split_left_right_at_fraction(1.0 - CHART_SHARE);
    paint::card(ui, table);
    let (headings, columns) =
        table.shrink(4.0).split_left_right_at_x(table.left() + HEADINGS_WIDTH);
    for (heading, row) in ROWS.iter().zip(rows(headings)) {
        let stripe = Rect::from_x_y_ranges(table.x_range().shrink(PADDING), row.y_range());
        ui.painter().hline(stripe.x_range(), row.top(), (1.0, Theme::of(ui).hover));
        paint::caption(ui, stripe.left_center(), Align2::LEFT_CENTER, heading);
    }

    let least = (columns.height() * 0.3).clamp(COLUMN_WIDTHS[0], COLUMN_WIDTHS[1]);
    let pitch = columns.width() / (columns.width() / least).floor().max(1.0);
    let width = entries.len() as f32 * pitch;
    let mut scroller = ScrollArea::horizontal().auto_shrink(false);
    if std::mem::replace(&mut view.followed, (last.number, pitch)) != (last.number, pitch) {
        scroller = scroller.horizontal_scroll_offset((width - columns.width()).max(0.0));
    }
    let mut region = paint::region(ui, columns, "steps");
    // A thin scroll bar stays clear of the last row.
    region.spacing_mut().scroll.bar_width = 5.0;
    region.style_mut().always_scroll_the_only_direction = true;
    let (mut earlier, mut hovered) = (std::mem::take(&mut view.thumbnails), None);
    scroller.show(&mut region, |ui| {
        let (_, all) = ui.allocate_space(vec2(width, columns.height()));
        for (place, entry) in entries.iter().enumerate() {
            let corner = all.min + vec2(place as f32 * pitch, 0.0);
            let column = Rect::from_min_size(corner, vec2(pitch, all.height()));
            if !ui.is_rect_visible(column) {
                continue;
            }
            let thumbnail = earlier.remove(&entry.number).or_else(|| thumbnail(entry, collection));
            if show_column(ui, column, entry, thumbnail.as_ref(), collection) {
                hovered = Some(entry.number);
            }
            view.thumbnails.extend(thumbnail.map(|picture| (entry.number, picture)));
        }
    });
    let chart = chart.with_min_x(chart.left() + GAP);
    funnel::show(ui, chart, entries, open.collection.records(), hovered);
}

/// The rows of figures, which lie at the foot of a column.
fn rows(column: Rect) -> impl Iterator<Item = Rect> {
    let height = (column.height() / 12.0).clamp(17.0, 32.0).floor();
    let top = column.bottom() - 4.0 - height * ROWS.len() as f32;
    (0..ROWS.len()).map(move |row| {
        Rect::from_min_size(
            pos2(column.left(), top + row as f32 * height),
            vec2(column.width(), height),
        )
    })
}

fn thumbnail(entry: &Entry, collection: &Collection) -> Option<Picture> {
    let Query::Drawing(drawing) = &*entry.step.as_ref()?.query else { return None };
    Some(Picture::of_kind(drawing, collection.kind()))
}

/// Returns whether the pointer is on it.
fn show_column(
    ui: &Ui,
    column: Rect,
    entry: &Entry,
    thumbnail: Option<&Picture>,
    collection: &Collection,
) -> bool {
    let (theme, cells) = (Theme::of(ui), cells(entry, collection));
    let title = format!("{}. {}", entry.ordinal, entry.title);
    let response = paint::described(ui, column, entry.number, || {
        let cells = ROWS.iter().zip(&cells).map(|(heading, cell)| format!("{heading} {cell}"));
        format!("{title}: {}", cells.collect::<Vec<_>>().join(", "))
    });
    if response.hovered() {
        ui.painter().rect_stroke(column, RADIUS, (1.0, theme.accent), egui::StrokeKind::Inside);
    }
    let (top, rest) = column.split_top_bottom_at_y(column.top() + TITLE_HEIGHT);
    let centred = |rect: Rect, text: &str, font, colour| {
        paint_line(ui, rect.shrink2(vec2(3.0, 0.0)), Align2::CENTER_CENTER, text, font, colour);
    };
    centred(top, &title, theme::strong(TABLE_TEXT), theme.text);

    let (colour, meaning) = status_style(entry, theme);
    let font = || FontId::proportional(TABLE_TEXT);
    for (place, (cell, row)) in cells.iter().zip(rows(column)).enumerate() {
        if place > 0 {
            centred(row, cell, font(), if cell == NOTHING { theme.faint_text } else { theme.text });
            continue;
        }
        let pill = row.shrink2(vec2(3.0, (row.height() - 18.0).max(1.0) / 2.0));
        ui.painter().rect_filled(pill, 9, tinted(theme, colour, 0.14));
        centred(row, cell, font(), colour);
        let frame = rest.with_max_y(row.top()).shrink2(vec2(8.0, 3.0));
        match (thumbnail, entry.step.as_ref().map(|step| &*step.query), entry.wait) {
            (Some(picture), ..) => {
                let touched = Some(&entry.touched);
                picture.paint_fitted(ui.painter(), frame, 44.0, &theme.card_ink(), touched);
            }
            (_, Some(Query::Smarts(text)), _) => centred(frame, text, font(), theme.text),
            (.., Some(wait)) => centred(frame, &duration(wait), theme::strong(20.0), theme.accent),
            _ => {}
        }
    }
    response.on_hover_ui(|ui| explanation(ui, entry, meaning)).hovered()
}

fn explanation(ui: &mut Ui, entry: &Entry, meaning: &str) {
    ui.label(entry.refusal.as_ref().map_or(meaning.to_owned(), |error| sentence(error)));
    if let Some(step) = entry.step.as_ref().filter(|step| has_worked(step)) {
        for (filter, left) in &step.funnel {
            ui.weak(format!("Left by {filter}: {}", thousands(*left)));
        }
        if let Some(reads) = reads(step) {
            ui.weak(format!("Read into memory: {reads}"));
        }
        ui.weak(format!("Filtering took {}", duration(Duration::from_micros(step.micros))));
    }
    if let Some(counts) = entry.counts.filter(|counts| counts.verified > 0) {
        ui.weak(format!("Verifying took {}", duration(counts.verifying)));
    }
}

/// A cell for each of [`ROWS`].
fn cells(entry: &Entry, collection: &Collection) -> [String; ROWS.len()] {
    let step = entry.step.as_ref().filter(|step| has_worked(step));
    let filtering = step.map(|step| Duration::from_micros(step.micros));
    let verifying = entry.counts.map(|counts| counts.verifying).unwrap_or_default();
    [
        Some(status_name(entry).to_owned()),
        step.and_then(|step| index_name(step, collection)),
        candidates(entry).map(thousands),
        step.and_then(reads),
        step.and_then(|step| step.prefetched).map(thousands),
        entry.tests.or(entry.counts.map(|counts| counts.verified)).map(thousands),
        entry.counts.map(|counts| thousands(counts.hits)),
        entry.wait.or(filtering.map(|filtering| filtering + verifying)).map(duration),
    ]
    .map(|cell| cell.unwrap_or_else(|| NOTHING.to_owned()))
}

/// What a step brought into memory.
fn reads(step: &Step) -> Option<String> {
    let reads = [(step.clusters_read, "cluster"), (step.fetched, "graph")];
    let reads = reads.iter().filter(|(count, _)| *count > 0).map(|&(count, of)| counted(count, of));
    reads.reduce(|clusters, graphs| format!("{clusters}, {graphs}"))
}

/// The filter that left the fewest records, which is the first to reach the final number.
fn index_name(step: &Step, collection: &Collection) -> Option<String> {
    let (filter, _) = step.funnel.iter().min_by_key(|(_, left)| left)?;
    let whole = step.fragments.first().filter(|_| step.status == Status::Frequent);
    Some(match whole.filter(|_| *filter == "A²F").map(|&it| collection.index().location(it)) {
        Some(FragmentLocation::Memory) => "A²F (MF)".to_owned(),
        Some(FragmentLocation::Disk) => "A²F (DF)".to_owned(),
        _ => (*filter).to_owned(),
    })
}
