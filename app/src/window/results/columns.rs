//! Choosing one of the collection's columns.

use egui::Ui;
use gblender_engine::internal::Wrapper;
use gblender_engine::internal::formats::value::Value;
use gblender_engine::internal::mining::even_sample;
use gblender_engine::{Collection, Column, Record};

use crate::window::phrases::shortened;
use crate::window::widgets::{dropdown, menu_choice};

pub const LONGEST_TITLE: usize = 18;
/// How many records are looked at to tell what a column holds.
const SAMPLE: u64 = 16;
/// What the heading of a measured potency tends to hold, in lower case.
const POTENCY_WORDS: &[&str] = &["50", "activ", "poten", "inhib", "ki", "kd", "mic", "value"];

/// A menu line for each column. Returns the one that was clicked.
pub fn choices(ui: &mut Ui, collection: &Collection, chosen: Option<Column>) -> Option<Column> {
    let (mut clicked, mut has_computed) = (None, false);
    for column in collection.table_columns() {
        if matches!(column, Column::Computed(_)) && !std::mem::replace(&mut has_computed, true) {
            ui.separator();
        }
        let title = shortened(collection.column_title(column), 60);
        if menu_choice(ui, &title, chosen == Some(column)).clicked() {
            clicked = Some(column);
        }
    }
    clicked
}

/// A menu whose button says `Y: MW`. `none` is the line for no column, if there may be none.
pub fn menu(
    ui: &mut Ui,
    collection: &Collection,
    [label, hint]: [&str; 2],
    none: Option<&str>,
    chosen: &mut Option<Column>,
) {
    let title = chosen.map(|column| collection.column_title(column)).or(none).unwrap_or_default();
    dropdown(ui, format!("{label}: {}", shortened(title, LONGEST_TITLE)), hint, |ui| {
        if none.is_some_and(|none| menu_choice(ui, none, chosen.is_none()).clicked()) {
            *chosen = None;
        }
        *chosen = choices(ui, collection, *chosen).or(*chosen);
    });
}

/// Whether most of a column's values are numbers or dates.
pub fn holds_quantities(collection: &Collection, column: Column) -> bool {
    column != Column::Name && lead(&sample(collection), column, |it| it.quantity().is_some()) > 0
}

/// The file's column that is likeliest to be what was measured.
pub fn measured(collection: &Collection) -> Option<Column> {
    let records = sample(collection);
    let is_id = |&column: &Column| records.iter().all(|it| it.cell(column) == it.name());
    let is_numeric =
        |&column: &Column| lead(&records, column, |it| matches!(it, Value::Number(_))) > 0;
    let fields = (0..collection.fields().len()).map(Column::Field);
    fields.filter(|it| is_numeric(it) && !is_id(it)).min_by_key(|&column| {
        let title = collection.column_title(column).to_lowercase();
        !POTENCY_WORDS.iter().any(|word| title.contains(word))
    })
}

fn sample(collection: &Collection) -> Vec<Record> {
    let places = even_sample(collection.inner().live(), SAMPLE).into_iter();
    places.filter_map(|place| collection.record(place + 1).ok()).collect()
}

/// How many more of the values are wanted than not.
fn lead(records: &[Record], column: Column, is_wanted: fn(&Value) -> bool) -> i32 {
    let values = records.iter().map(|record| Value::of(&record.cell(column)));
    values.filter(|it| *it != Value::Missing).map(|it| if is_wanted(&it) { 2 } else { -1 }).sum()
}
