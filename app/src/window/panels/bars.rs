//! The two bars at the top: the menus, and what is searched and how.

use egui::{Align, Button, Layout, MenuBar, RichText, Slider, Ui};
use gblender_engine::internal::store::SAMPLES;
use gblender_engine::{Mode, Source};

use crate::window::command::Command;
use crate::window::controls::Controls;
use crate::window::message::Message;
use crate::window::open_collection::OpenCollection;
use crate::window::phrases::{counted, shortened, thousands};
use crate::window::state::State;
use crate::window::theme::{self, BODY_TEXT, GAP, Theme};
use crate::window::widgets::{self, Icon, dropdown, menu_choice};

const LONGEST_TITLE: usize = 22;

pub fn show(ui: &mut Ui, state: &State, controls: &Controls) -> Vec<Message> {
    let mut out = Vec::new();
    menu_bar(ui, controls, &mut out);
    ui.horizontal(|ui| search_bar(ui, state, controls, &mut out));
    if let Some(scope) = &state.settings().search.scope {
        ui.horizontal(|ui| {
            let text = format!("Searching only {}", counted(scope.count(), "record"));
            ui.colored_label(Theme::of(ui).accent, text);
            if Icon::Cross.button(ui, Command::SearchEverywhere.hint(), true).clicked() {
                out.push(Command::SearchEverywhere.into());
            }
        });
    }
    out
}

fn menu_bar(ui: &mut Ui, controls: &Controls, out: &mut Vec<Message>) {
    MenuBar::new().style(widgets::menu_style).config(widgets::menu_config()).ui(ui, |ui| {
        for menu in Command::menus() {
            ui.menu_button(menu.title, |ui| {
                for (place, group) in menu.groups.iter().enumerate() {
                    if place > 0 {
                        ui.separator();
                    }
                    if matches!(group[0], Command::SetMethod(_)) {
                        widgets::menu_heading(ui, "Method");
                    }
                    controls.menu_items(ui, group, out);
                }
            });
        }
    });
}

fn search_bar(ui: &mut Ui, state: &State, controls: &Controls, out: &mut Vec<Message>) {
    let options = state.search_options();
    collection_picker(ui, state, controls, out);
    if let Some(problems) = state.open().and_then(OpenCollection::problem_count) {
        let text = RichText::new(problems);
        let button = Button::new(text.color(Theme::of(ui).warning)).frame(false);
        controls.control(ui, Command::ShowProblems, button, out);
    }
    ui.add_space(GAP);
    controls.choices(ui, &Command::modes(), out);
    out.extend(mode_settings(ui, options.mode).map(Message::AdjustMode));
    ui.add_space(GAP);
    // A fingerprint has no use for the switches of a search, and its slider needs their room.
    let is_similar = matches!(options.mode, Mode::Similar { .. });
    for switch in Command::switches().into_iter().filter(|&it| !is_similar || it == Command::Live) {
        controls.checkbox(ui, switch, out);
    }
    // In a narrow window the Search menu alone offers the method.
    if ui.available_width() > 170.0 {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            dropdown(ui, format!("Method: {}", options.method), "How the hits are found", |ui| {
                controls.menu_items(ui, &Command::methods(), out)
            });
        });
    }
}

/// The controls of a mode that has settings of its own. Returns the mode if they were changed.
fn mode_settings(ui: &mut Ui, mode: Mode) -> Option<Mode> {
    match mode {
        Mode::Near { missing } => missing_bonds(ui, missing),
        Mode::Similar { threshold, top } => {
            Some(cutoff(ui, threshold, top)).filter(|it| *it != mode)
        }
        _ => None,
    }
}

/// A slider for the least similarity, or for the number of the most similar records.
fn cutoff(ui: &mut Ui, mut threshold: f64, mut top: Option<u32>) -> Mode {
    let labels = ["At least", "Top"];
    dropdown(
        ui,
        labels[usize::from(top.is_some())],
        "Which of the similar records are hits",
        |ui| {
            if menu_choice(ui, "At least a similarity", top.is_none()).clicked() && top.is_some() {
                (threshold, top) = (0.4, None);
            }
            if menu_choice(ui, "The most similar", top.is_some()).clicked() && top.is_none() {
                (threshold, top) = (0.0, Some(50));
            }
        },
    );
    ui.spacing_mut().slider_width = 110.0;
    ui.visuals_mut().slider_trailing_fill = true;
    let rail = Theme::of(ui).border;
    let usual = std::mem::replace(&mut ui.visuals_mut().widgets.inactive.bg_fill, rail);
    let (slider, label) = match &mut top {
        Some(top) => (Slider::new(top, 1..=10_000).logarithmic(true), "The number of hits"),
        None => (
            Slider::new(&mut threshold, 0.1..=1.0).fixed_decimals(2),
            "The least Tanimoto similarity of a hit",
        ),
    };
    let response = ui.add(slider).on_hover_text(label);
    ui.accesskit_node_builder(response.id, |node| node.set_label(label));
    ui.visuals_mut().widgets.inactive.bg_fill = usual;
    Mode::Similar { threshold, top }
}

fn missing_bonds(ui: &mut Ui, missing: u8) -> Option<Mode> {
    let label = |bonds: u8| format!("{} missing", counted(bonds.into(), "bond"));
    let mut chosen = None;
    dropdown(ui, label(missing), "The most bonds of the query that a hit may lack", |ui| {
        for bonds in 1..=3 {
            if menu_choice(ui, &label(bonds), missing == bonds).clicked() {
                chosen = Some(Mode::Near { missing: bonds });
            }
        }
    });
    chosen
}

fn collection_picker(ui: &mut Ui, state: &State, controls: &Controls, out: &mut Vec<Message>) {
    let title = state.open().map_or("No collection yet".to_owned(), |open| {
        let title = shortened(&open.title(), LONGEST_TITLE);
        format!("{title} · {}", thousands(open.collection.records()))
    });
    let title = RichText::new(title).font(theme::strong(BODY_TEXT));
    dropdown(ui, title, "The collection to search", |ui| {
        let samples: Vec<_> = SAMPLES.iter().map(|it| Source::Sample(it.name.into())).collect();
        let recent = state.settings().recent.iter().filter_map(|recent| recent.source());
        let recent: Vec<_> = recent.filter(|source| !samples.contains(source)).collect();
        for (heading, sources) in [("Samples", samples), ("Recent", recent)] {
            if !sources.is_empty() {
                widgets::menu_heading(ui, heading);
            }
            for source in sources {
                let is_open = state.source() == Some(&source);
                let item = menu_choice(ui, &shortened(&source.title(), 60), is_open);
                if item.on_hover_text(source.to_string()).clicked() {
                    out.push(Message::OpenSource(source));
                }
            }
        }
        ui.separator();
        controls.menu_items(ui, &[Command::Open, Command::OpenFolder, Command::OpenByPath], out);
    });
}
