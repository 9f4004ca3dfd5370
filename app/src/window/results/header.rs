//! Above the records: how many there are and how fast they came, and the controls that sort,
//! filter, refine and export them.

use egui::{Label, RichText, Sides, Ui};
use gblender_engine::internal::Wrapper;
use gblender_engine::internal::analysis::parse_number;
use gblender_engine::internal::search::Rank;
use gblender_engine::{Collection, Column, Score};

use super::Results;
use super::filter_input::{FilterInput, sort_by};
use crate::window::command::Command;
use crate::window::controls::Controls;
use crate::window::phrases::{counted, duration, shortened, thousands};
use crate::window::theme::{CONTROL_HEIGHT, Theme};
use crate::window::widgets::{self, Icon, dropdown, menu_choice};

const LONGEST_TITLE: usize = 18;

impl Results {
    pub(super) fn header(&mut self, ui: &mut Ui, controls: &mut Controls) {
        Sides::new().height(CONTROL_HEIGHT).shrink_left().truncate().show(
            ui,
            |ui| self.headline(ui),
            |ui| controls.choices(ui, &Command::VIEWS),
        );
        ui.horizontal_wrapped(|ui| {
            self.sort_menu(ui);
            controls.button(ui, Command::Filter);
            dropdown(ui, "Refine", "Search within or excluding these hits", |ui| {
                controls.menu_items(ui, &Command::SCOPES)
            });
            dropdown(ui, "Export", "Save the listed records", |ui| {
                controls.menu_items(ui, &Command::EXPORTS)
            });
            controls.checkbox(ui, Command::Align);
        });
        self.filter_rows(ui);
        self.remarks(ui);
    }

    fn headline(&self, ui: &mut Ui) {
        let (theme, list) = (Theme::of(ui), &self.shown);
        let total = counted(list.total(), if list.answer().is_some() { "hit" } else { "record" });
        let listed = list.rows.hits.len();
        let is_filtered = listed < list.total() && list.arranging().is_none();
        let count = if is_filtered { format!("{} of {total}", thousands(listed)) } else { total };
        ui.label(RichText::new(count).heading().color(if self.stale {
            theme.faint_text
        } else {
            theme.text
        }));
        let Some(answer) = list.answer() else { return };
        if self.stale {
            ui.colored_label(theme.warning, "for an earlier query · Run to update");
        } else if let Some(timing) = self.timing {
            let when = if timing.ready_before_run {
                "The answer was ready before Run."
            } else {
                "The search ended after Run."
            };
            ui.weak(format!("{} after Run", duration(timing.wait))).on_hover_text(format!(
                "The time from Run to the complete answer. {when} It took {} and {}.",
                counted(answer.candidates, "candidate"),
                counted(answer.verified, "isomorphism test"),
            ));
        }
    }

    fn sort_menu(&mut self, ui: &mut Ui) {
        let collection = &self.shown.maker.collection;
        let own_order = match self.shown.answer() {
            None => "File order",
            Some(answer) if answer.ranks.is_empty() => "Smallest first",
            Some(_) => "Nearest first",
        };
        let sort = &mut self.arrangement.sort;
        let label = sort.map_or(own_order.to_owned(), |sort| {
            format!(
                "{} {}",
                shortened(collection.column_title(sort.column), LONGEST_TITLE),
                if sort.descending { "↓" } else { "↑" }
            )
        });
        dropdown(ui, label, "Sort by any column", |ui| {
            if menu_choice(ui, own_order, sort.is_none()).clicked() {
                *sort = None;
            }
            ui.separator();
            if let Some(column) = column_choices(ui, collection, sort.map(|sort| sort.column)) {
                *sort = Some(sort_by(column, sort.is_some_and(|sort| sort.descending)));
            }
            if let Some(sort) = sort {
                ui.separator();
                sort.descending ^= menu_choice(ui, "Descending", sort.descending).clicked();
            }
        });
    }

    fn filter_rows(&mut self, ui: &mut Ui) {
        let collection = &self.shown.maker.collection;
        let focused =
            std::mem::take(&mut self.focus_filter).then_some(self.arrangement.filters.len());
        let mut number = 0;
        self.arrangement.filters.retain_mut(|filter| {
            number += 1;
            let row = |ui: &mut Ui| filter_row(ui, collection, filter, focused == Some(number));
            ui.push_id(number, |ui| ui.horizontal(row).inner).inner
        });
    }

    fn remarks(&mut self, ui: &mut Ui) {
        let theme = Theme::of(ui);
        let Some(answer) = self.shown.answer() else { return };
        if !answer.ranks.is_empty() {
            let ranks = answer.ranks.iter().map(rank_text);
            ui.add(Label::new(RichText::new(ranks.collect::<Vec<_>>().join(" · ")).weak()).wrap());
        }
        if !answer.undecided.is_empty() {
            ui.horizontal_wrapped(|ui| {
                let count = counted(answer.undecided.len(), "undecided record");
                ui.colored_label(
                    theme.warning,
                    format!("{count}: the search gave up there, so there may be more hits."),
                );
                if ui.link("Show").on_hover_text("They are listed after the hits").clicked() {
                    self.scroller.jump_to(self.shown.rows.decided().len());
                }
            });
        }
    }
}

/// How many hits have one score.
fn rank_text(Rank { score, hits }: &Rank) -> String {
    let hits = thousands(hits.len());
    match *score {
        Score::MissingBonds(0) => format!("{hits} complete"),
        Score::MissingBonds(bonds) => {
            format!("{hits} with {} missing", counted(bonds.into(), "bond"))
        }
        other => format!("{hits} at {other}"),
    }
}

/// A menu line for each column. Returns the one that was clicked.
fn column_choices(ui: &mut Ui, collection: &Collection, chosen: Option<Column>) -> Option<Column> {
    let mut clicked = None;
    for column in collection.columns() {
        if menu_choice(ui, &shortened(collection.column_title(column), 60), chosen == Some(column))
            .clicked()
        {
            clicked = Some(column);
        }
    }
    clicked
}

/// Returns whether the filter stays.
fn filter_row(ui: &mut Ui, collection: &Collection, filter: &mut FilterInput, focus: bool) -> bool {
    const ANY_COLUMN: &str = "Any column";
    let title = shortened(
        filter.column.map_or(ANY_COLUMN, |column| collection.column_title(column)),
        LONGEST_TITLE,
    );
    dropdown(ui, title, "The column to filter by", |ui| {
        if menu_choice(ui, ANY_COLUMN, filter.column.is_none()).clicked() {
            (filter.column, filter.by_range) = (None, false);
        }
        ui.separator();
        if let Some(column) = column_choices(ui, collection, filter.column) {
            let first = collection.inner().live().min().map(|place| place + 1);
            let cell = first.and_then(|record| Some(collection.record(record).ok()?.cell(column)));
            filter.by_range =
                column != Column::Name && cell.is_some_and(|cell| parse_number(&cell).is_some());
            filter.column = Some(column);
        }
    });
    if filter.column.is_some() {
        widgets::track(ui, &[("Text", false), ("Range", true)], |ui, &(label, by_range)| {
            let choice = ui.add(widgets::choice(ui, label, filter.by_range == by_range));
            if choice.on_hover_text("Filter by text or by a range of numbers").clicked() {
                filter.by_range = by_range;
            }
        });
    }
    let gap = ui.spacing().item_spacing.x;
    let room = (ui.available_width() - CONTROL_HEIGHT - gap).clamp(80.0, 360.0);
    if filter.by_range {
        for (limit, label) in filter.limits.iter_mut().zip(["From", "To"]) {
            let is_wrong = !limit.trim().is_empty() && parse_number(limit).is_none();
            ui.visuals_mut().override_text_color = is_wrong.then_some(Theme::of(ui).error);
            widgets::text_field(ui, limit, label, (room - gap) / 2.0)
                .on_hover_text("A number, or nothing for no limit");
        }
    } else {
        let field = widgets::text_field(ui, &mut filter.text, "Text to look for", room);
        if focus {
            field.request_focus();
        }
    }
    !Icon::Cross.button(ui, "Remove this filter", true).clicked()
}
