//! Above the records: how many there are and how fast they came, and the controls that sort,
//! filter, refine and export them.

use egui::{Label, RichText, Sides, Ui};
use gblender_engine::internal::Wrapper;
use gblender_engine::internal::analysis::parse_number;
use gblender_engine::internal::search::Rank;
use gblender_engine::{Collection, Column, Hits, Score, Sort};

use super::filter_input::{FilterInput, sort_by};
use super::list::List;
use super::scroller::Scroller;
use super::state::{Results, ResultsMessage};
use crate::window::command::Command;
use crate::window::controls::Controls;
use crate::window::message::Message;
use crate::window::phrases::{counted, duration, sentence, shortened, thousands};
use crate::window::theme::{CONTROL_HEIGHT, Theme};
use crate::window::widgets::{self, Icon, dropdown, menu_choice};

const LONGEST_TITLE: usize = 18;

/// With `focus_filter`, the last filter takes the keyboard.
pub fn show(
    ui: &mut Ui,
    results: &Results,
    controls: &Controls,
    focus_filter: bool,
    scroller: &mut Scroller,
    out: &mut Vec<Message>,
) {
    let (list, input) = (results.shown(), results.input());
    Sides::new().height(CONTROL_HEIGHT).shrink_left().truncate().show(
        ui,
        |ui| headline(ui, results),
        |ui| controls.choices(ui, &Command::views(), out),
    );
    ui.horizontal_wrapped(|ui| {
        sort_menu(ui, list, input.sort, out);
        controls.button(ui, Command::Filter, out);
        dropdown(ui, "Refine", "Search within or excluding these hits", |ui| {
            controls.menu_items(ui, &Command::SCOPES, out)
        });
        dropdown(ui, "Export", "Save the listed records", |ui| {
            controls.menu_items(ui, &Command::exports(), out)
        });
        controls.checkbox(ui, Command::Align, out);
    });
    for (place, filter) in input.filters.iter().enumerate() {
        let (mut edited, focus) =
            (filter.clone(), focus_filter && place + 1 == input.filters.len());
        let row = |ui: &mut Ui| filter_row(ui, list.collection(), &mut edited, focus);
        if ui.push_id(place, |ui| ui.horizontal(row).inner).inner {
            out.push(ResultsMessage::RemoveFilter(place).into());
        } else if edited != *filter {
            out.push(ResultsMessage::SetFilter(place, edited).into());
        }
    }
    if list.hits().is_some_and(|hits| remarks(ui, hits)) {
        scroller.jump_to(list.records().records().len());
    }
}

fn headline(ui: &mut Ui, results: &Results) {
    let (theme, list) = (Theme::of(ui), results.shown());
    let total = counted(list.total(), if list.hits().is_some() { "hit" } else { "record" });
    let listed = list.records().count();
    let is_filtered = listed < list.total() && list.is_listed();
    let count = if is_filtered { format!("{} of {total}", thousands(listed)) } else { total };
    let colour = if results.is_stale() { theme.faint_text } else { theme.text };
    ui.label(RichText::new(count).heading().color(colour));
    let Some(hits) = list.hits() else { return };
    if results.is_stale() {
        ui.colored_label(theme.warning, "for an earlier query · Run to update");
    } else if hits.is_partial() {
        ui.colored_label(theme.warning, "so far · not every record has been tested");
    } else if let Some(timing) = results.timing() {
        let when = if timing.ready_before_run {
            "The answer was ready before Run."
        } else {
            "The search ended after Run."
        };
        ui.weak(format!("{} after Run", duration(timing.wait))).on_hover_text(format!(
            "The time from Run to the complete answer. {when} It took {} and {}.",
            counted(hits.candidates(), "candidate"),
            counted(hits.verified(), "isomorphism test"),
        ));
    }
}

fn sort_menu(ui: &mut Ui, list: &List, sort: Option<Sort>, out: &mut Vec<Message>) {
    let collection = list.collection();
    let own_order = match list.hits().map(ranks) {
        None => "File order",
        Some([]) => "Smallest first",
        Some(_) => "Nearest first",
    };
    let label = sort.map_or(own_order.to_owned(), |sort| {
        let title = shortened(collection.column_title(sort.column), LONGEST_TITLE);
        format!("{title} {}", if sort.descending { "↓" } else { "↑" })
    });
    let mut choose = |sort| out.push(ResultsMessage::Sort(sort).into());
    dropdown(ui, label, "Sort by any column", |ui| {
        if menu_choice(ui, own_order, sort.is_none()).clicked() {
            choose(None);
        }
        ui.separator();
        if let Some(column) = column_choices(ui, collection, sort.map(|sort| sort.column)) {
            choose(Some(sort_by(column, sort.is_some_and(|sort| sort.descending))));
        }
        if let Some(sort) = sort {
            ui.separator();
            if menu_choice(ui, "Descending", sort.descending).clicked() {
                choose(Some(sort_by(sort.column, !sort.descending)));
            }
        }
    });
}

/// The hits by score, and why there may be more. Returns whether the user wants to see the
/// undecided records.
fn remarks(ui: &mut Ui, hits: &Hits) -> bool {
    let ranks: Vec<_> = ranks(hits).iter().map(rank_text).collect();
    if !ranks.is_empty() {
        ui.add(Label::new(RichText::new(ranks.join(" · ")).weak()).wrap());
    }
    // That hits are partial is said in the headline, so that the cards stay where they are.
    for notice in hits.inner().reasons_for_more_hits() {
        ui.add(Label::new(RichText::new(sentence(&notice)).color(Theme::of(ui).warning)).wrap());
    }
    let undecided = hits.undecided().count() as u64;
    let warn = |ui: &mut Ui| {
        let count = counted(undecided, "undecided record");
        let text = format!("{count}: the search gave up there, so there may be more hits.");
        ui.colored_label(Theme::of(ui).warning, text);
        ui.link("Show").on_hover_text("They are listed after the hits").clicked()
    };
    undecided > 0 && ui.horizontal_wrapped(warn).inner
}

/// The hits of each score. To count them through [`Hits::ranked`] would take more than a frame.
fn ranks(hits: &Hits) -> &[Rank] {
    &hits.inner().answer.ranks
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

/// Edits `filter`, which is a copy. Returns whether it is to be removed.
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
    Icon::Cross.button(ui, "Remove this filter", true).clicked()
}
