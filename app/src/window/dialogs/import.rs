//! The import preview: the first rows of a table, and which columns hold the structure and the name.

use std::path::PathBuf;

use egui::{Context, Grid, Key, RichText, ScrollArea, Ui};
use gblender_engine::OpenOptions;
use gblender_engine::internal::chem::parse_smiles;
use gblender_engine::internal::formats::Preview;

use super::{Verdict, buttons, frame};
use crate::window::jobs::{Destination, file_name};
use crate::window::phrases::shortened;
use crate::window::theme::{self, GAP, Theme};
use crate::window::widgets::{dropdown, menu_choice};

const ROWS: usize = 8;
const LONGEST_CELL: usize = 34;

pub struct Import {
    pub paths: Vec<PathBuf>,
    pub destination: Destination,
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

    /// Names only the columns that were changed, since the other files may not have them.
    pub fn chosen_options(&self) -> OpenOptions {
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

    pub(super) fn show(&mut self, ctx: &Context) -> Verdict {
        frame(ctx, &format!("Import {}", shortened(&file_name(&self.paths[0]), 60)), 860.0, |ui| {
            let Preview { columns, smiles_column, name_column, .. } = &mut self.table;
            ui.horizontal(|ui| {
                column_picker(ui, "Structure", columns, smiles_column);
                ui.add_space(GAP);
                column_picker(ui, "Name", columns, name_column);
            });
            ui.add_space(4.0);
            egui::Frame::canvas(ui.style()).inner_margin(GAP).corner_radius(theme::RADIUS).show(
                ui,
                |ui| {
                    let width = ui.available_width();
                    ScrollArea::horizontal()
                        .auto_shrink([false, true])
                        .show(ui, |ui| self.rows(ui, width));
                },
            );
            self.verdict_on_rows(ui);
            let is_chosen = self.table.smiles_column.is_some();
            let entered = ui.input(|input| input.key_pressed(Key::Enter))
                && ui.memory(|it| it.focused().is_none());
            match buttons(ui, Some(("Import", is_chosen))) {
                Verdict::Pending if entered && is_chosen => Verdict::Confirmed,
                verdict => verdict,
            }
        })
    }

    fn rows(&self, ui: &mut Ui, width: f32) {
        let (theme, table) = (Theme::of(ui), &self.table);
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
        Grid::new("preview")
            .min_col_width(least)
            .striped(true)
            .min_row_height(22.0)
            .spacing([20.0, 2.0])
            .show(ui, |ui| {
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
    fn verdict_on_rows(&self, ui: &mut Ui) {
        let warning = Theme::of(ui).warning;
        let Some(column) = self.table.smiles_column else {
            ui.colored_label(warning, "Choose the column that holds the SMILES.");
            return;
        };
        let rows = &self.table.rows[..self.table.rows.len().min(ROWS)];
        let is_smiles =
            |cell: &String| parse_smiles(cell.trim()).is_ok_and(|it| !it.atoms.is_empty());
        match rows.iter().filter(|row| !row.get(column).is_some_and(is_smiles)).count() {
            0 => ui.weak("Every other column is kept for sorting, filtering and export."),
            bad => ui.colored_label(
                warning,
                format!("This column has no SMILES in {bad} of these {} rows.", rows.len()),
            ),
        };
    }
}

fn column_picker(ui: &mut Ui, role: &str, columns: &[String], chosen: &mut Option<usize>) {
    let title =
        chosen.map_or("none".to_owned(), |column| shortened(&columns[column], LONGEST_CELL));
    dropdown(ui, format!("{role}: {title}"), "Choose another column", |ui| {
        for (column, title) in columns.iter().enumerate() {
            if menu_choice(ui, &shortened(title, 60), *chosen == Some(column)).clicked() {
                *chosen = Some(column);
            }
        }
    });
}
