//! The import preview: the first rows of a table, and which columns hold the structure and the name.

use std::path::PathBuf;

use egui::{Context, Frame, Grid, Key, RichText, ScrollArea, Ui};
use gblender_engine::OpenOptions;
use gblender_engine::internal::formats::Preview;

use super::message::DialogMessage;
use super::modal::{buttons, frame};
use crate::window::file_io::file_name;
use crate::window::phrases::{sentence, shortened};
use crate::window::theme::{self, GAP, Theme};
use crate::window::widgets::{dropdown, menu_choice};

const ROWS: usize = 8;
const LONGEST_CELL: usize = 34;

/// What becomes of files once their columns are known.
#[derive(Debug, Clone, PartialEq)]
pub enum Destination {
    NewCollection,
    Database(PathBuf),
}

pub struct Import {
    pub(super) paths: Vec<PathBuf>,
    pub(super) destination: Destination,
    options: OpenOptions,
    table: Preview,
    /// The columns of the structure and the name before the user changed any.
    proposed: [Option<usize>; 2],
}

impl Import {
    pub fn new(
        paths: Vec<PathBuf>,
        options: OpenOptions,
        table: Preview,
        destination: Destination,
    ) -> Self {
        let proposed = [table.smiles_column, table.name_column];
        Self { paths, destination, options, table, proposed }
    }

    pub(super) fn set_structure_column(&mut self, column: usize) {
        self.table.smiles_column = Some(column);
    }

    pub(super) fn set_name_column(&mut self, column: usize) {
        self.table.name_column = Some(column);
    }

    /// Names only the columns that were changed, since the other files may not have them.
    pub(super) fn chosen_options(&self) -> OpenOptions {
        let mut options = self.options.clone();
        let chosen = [
            (self.table.smiles_column, &mut options.read.smiles_column),
            (self.table.name_column, &mut options.read.name_column),
        ];
        for ((column, option), proposed) in chosen.into_iter().zip(self.proposed) {
            if column != proposed {
                *option = column.map(|column| self.table.columns[column].clone());
            }
        }
        options
    }
}

pub fn show(ctx: &Context, Import { paths, table, .. }: &Import) -> Vec<DialogMessage> {
    let sheet = table.sheet.as_ref().map(|sheet| format!(", sheet {sheet}")).unwrap_or_default();
    let title = format!("Import {}", shortened(&(file_name(&paths[0]) + &sheet), 60));
    frame(ctx, &title, 860.0, |ui, out| {
        ui.horizontal(|ui| {
            let structure = column_picker(ui, "Structure", &table.columns, table.smiles_column);
            out.extend(structure.map(DialogMessage::SetStructureColumn));
            ui.add_space(GAP);
            let name = column_picker(ui, "Name", &table.columns, table.name_column);
            out.extend(name.map(DialogMessage::SetNameColumn));
        });
        ui.add_space(4.0);
        Frame::canvas(ui.style()).inner_margin(GAP).corner_radius(theme::RADIUS).show(ui, |ui| {
            let width = ui.available_width();
            ScrollArea::horizontal()
                .auto_shrink([false, true])
                .show(ui, |ui| rows(ui, table, width));
        });
        structure_check(ui, table);
        let is_chosen = table.smiles_column.is_some();
        let entered = ui.input(|input| input.key_pressed(Key::Enter))
            && ui.memory(|memory| memory.focused().is_none());
        let entered = (entered && is_chosen).then_some(DialogMessage::Confirm);
        buttons(ui, Some(("Import", is_chosen))).or(entered)
    })
}

fn rows(ui: &mut Ui, table: &Preview, width: f32) {
    let theme = Theme::of(ui);
    let colour = |column| match Some(column) {
        chosen if chosen == table.smiles_column => theme.accent,
        chosen if chosen == table.name_column => theme.text,
        _ => theme.faint_text,
    };
    let text = |column, cell: &str| {
        RichText::new(shortened(cell, LONGEST_CELL).replace(char::is_control, " "))
            .color(colour(column))
    };
    let least = (width - 300.0) / table.columns.len() as f32;
    let grid = Grid::new("preview").min_col_width(least).striped(true).min_row_height(22.0);
    grid.spacing([20.0, 2.0]).show(ui, |ui| {
        for (column, title) in table.columns.iter().enumerate() {
            ui.label(text(column, title).font(theme::strong(13.0)));
        }
        ui.end_row();
        for row in table.rows.iter().take(ROWS) {
            for (column, cell) in row.iter().enumerate() {
                ui.label(text(column, cell).size(13.0));
            }
            ui.end_row();
        }
    });
    ui.add_space(GAP);
}

/// Says how well the chosen column reads, before a large file is imported with the wrong one.
fn structure_check(ui: &mut Ui, table: &Preview) {
    let warning = Theme::of(ui).warning;
    let Some(column) = table.smiles_column else {
        let doubt = table.doubt.as_ref().map(|doubt| sentence(doubt) + " ").unwrap_or_default();
        ui.colored_label(warning, doubt + "Choose the column that holds the structures.");
        return;
    };
    let rows = &table.rows[..table.rows.len().min(ROWS)];
    let is_structure = |cell: &String| Preview::is_structure(cell);
    match rows.iter().filter(|row| !row.get(column).is_some_and(is_structure)).count() {
        0 => ui.weak("Every other column is kept for sorting, filtering and export."),
        bad => ui.colored_label(
            warning,
            format!("This column has no structure in {bad} of these {} rows.", rows.len()),
        ),
    };
}

/// Returns the column that was clicked.
fn column_picker(
    ui: &mut Ui,
    role: &str,
    columns: &[String],
    chosen: Option<usize>,
) -> Option<usize> {
    let title =
        chosen.map_or("none".to_owned(), |column| shortened(&columns[column], LONGEST_CELL));
    let mut clicked = None;
    dropdown(ui, format!("{role}: {title}"), "Choose another column", |ui| {
        for (column, title) in columns.iter().enumerate() {
            if menu_choice(ui, &shortened(title, 60), chosen == Some(column)).clicked() {
                clicked = Some(column);
            }
        }
    });
    clicked
}
