//! Above the records: how many there are and how fast they came, and the controls that sort,
//! filter, refine and export them.

use egui::{RichText, Sides, Ui};
use gblender_engine::{Collection, Mode, Sort};

use super::columns::{self, LONGEST_TITLE};
use super::filter_input::{FilterInput, is_limit, sort_by};
use super::list::List;
use super::remarks;
use super::scroller::Scroller;
use super::state::{Results, ResultsMessage};
use crate::window::command::Command;
use crate::window::controls::Controls;
use crate::window::message::Message;
use crate::window::phrases::{counted, duration, shortened, thousands};
use crate::window::theme::{CONTROL_HEIGHT, Theme};
use crate::window::widgets::{self, Icon, dropdown, menu_choice};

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
    if !input.groups.is_empty() {
        ui.horizontal_wrapped(|ui| {
            for group in &input.groups {
                let chip = ui.button((shortened(&group.caption, 32), widgets::gap(12.0)));
                Icon::Cross.paint(
                    ui,
                    chip.rect.right_center() - egui::vec2(14.0, 0.0),
                    Theme::of(ui).accent,
                );
                if chip
                    .on_hover_text(
                        "Only hits with this group are listed. Click to list the others again",
                    )
                    .clicked()
                {
                    out.push(ResultsMessage::RemoveGroup(group.clone()).into());
                }
            }
        });
    }
    remarks::warnings(ui, list.records().notices());
    if list.hits().is_some_and(|hits| remarks::of_hits(ui, hits)) {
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
    let own_order = match list.hits().and(Some(list.request().options.mode)) {
        None => "File order",
        Some(Mode::Near { .. }) => "Nearest first",
        Some(Mode::Similar { .. }) => "Most similar first",
        Some(_) => "Smallest first",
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
        if let Some(column) = columns::choices(ui, collection, sort.map(|sort| sort.column)) {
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
        if let Some(column) = columns::choices(ui, collection, filter.column) {
            filter.by_range = columns::holds_quantities(collection, column);
            filter.column = Some(column);
        }
    });
    if filter.column.is_some() {
        widgets::track(ui, &[("Text", false), ("Range", true)], |ui, &(label, by_range)| {
            let choice = ui.add(widgets::choice(ui, label, filter.by_range == by_range));
            if choice.on_hover_text("Filter by text, or by a range of numbers or dates").clicked() {
                filter.by_range = by_range;
            }
        });
    }
    let gap = ui.spacing().item_spacing.x;
    let room = (ui.available_width() - CONTROL_HEIGHT - gap).clamp(80.0, 360.0);
    if filter.by_range {
        for (limit, label) in filter.limits.iter_mut().zip(["From", "To"]) {
            let is_wrong = !limit.trim().is_empty() && !is_limit(limit);
            ui.visuals_mut().override_text_color = is_wrong.then_some(Theme::of(ui).error);
            widgets::text_field(ui, limit, label, (room - gap) / 2.0)
                .on_hover_text("A number or a date, or nothing for no limit");
        }
    } else {
        let field = widgets::text_field(ui, &mut filter.text, "Text to look for", room);
        if focus {
            field.request_focus();
        }
    }
    Icon::Cross.button(ui, "Remove this filter", true).clicked()
}
