//! The two bars at the top: the menus, and what is searched and how.

use egui::{Align, Layout, MenuBar, RichText, Ui};
use gblender_engine::internal::store::SAMPLES;
use gblender_engine::{Mode, OpenOptions, Source};

use super::command::Command;
use super::controls::Controls;
use super::jobs::Columns;
use super::phrases::{counted, shortened, thousands};
use super::shell::Window;
use super::theme::{self, BODY_TEXT, GAP, Theme};
use super::widgets::{self, Icon, dropdown, menu_choice};

const LONGEST_TITLE: usize = 22;

pub fn menu_bar(ui: &mut Ui, controls: &mut Controls) {
    MenuBar::new().style(widgets::menu_style).config(widgets::menu_config()).ui(ui, |ui| {
        for menu in Command::menus() {
            ui.menu_button(menu.title, |ui| {
                for (place, group) in menu.groups.iter().enumerate() {
                    if place > 0 {
                        ui.separator();
                    }
                    if matches!(group[0], Command::Method(_)) {
                        widgets::menu_heading(ui, "Method");
                    }
                    controls.menu_items(ui, group);
                }
            });
        }
    });
}

impl Window {
    pub(super) fn search_bar(&mut self, ui: &mut Ui, controls: &mut Controls) {
        ui.horizontal(|ui| {
            self.collection_picker(ui, controls);
            ui.add_space(GAP);
            controls.choices(ui, &Command::MODES);
            if let Mode::Near { missing } = &mut self.settings.mode {
                let label = |bonds: u8| format!("{} missing", counted(bonds.into(), "bond"));
                dropdown(
                    ui,
                    label(*missing),
                    "The most bonds of the query that a hit may lack",
                    |ui| {
                        for bonds in 1..=3 {
                            if menu_choice(ui, &label(bonds), *missing == bonds).clicked() {
                                *missing = bonds;
                            }
                        }
                    },
                );
            }
            ui.add_space(GAP);
            controls.checkbox(ui, Command::Stereo);
            controls.checkbox(ui, Command::Live);
            // In a narrow window the Search menu alone offers the method.
            if ui.available_width() > 170.0 {
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    let label = format!("Method: {}", self.search_options(None).method);
                    dropdown(ui, label, "How the hits are found", |ui| {
                        controls.menu_items(ui, &Command::methods())
                    });
                });
            }
        });
        if let Some(scope) = self.open.as_ref().and_then(|open| open.scope.as_ref()) {
            ui.horizontal(|ui| {
                let text = format!("Searching only {}", counted(scope.count(), "record"));
                ui.colored_label(Theme::of(ui).accent, text);
                if Icon::Cross.button(ui, Command::SearchEverywhere.wording().hint, true).clicked()
                {
                    controls.give(Command::SearchEverywhere);
                }
            });
        }
    }

    fn collection_picker(&mut self, ui: &mut Ui, controls: &mut Controls) {
        let title = self.open.as_ref().map_or("No collection yet".to_owned(), |open| {
            let title = shortened(open.collection.title(), LONGEST_TITLE);
            format!("{title} · {}", thousands(open.collection.live().len()))
        });
        let mut picked = None;
        dropdown(
            ui,
            RichText::new(title).font(theme::strong(BODY_TEXT)),
            "The collection to search",
            |ui| {
                let samples: Vec<_> =
                    SAMPLES.iter().map(|it| Source::Sample(it.name.into())).collect();
                let recent = self.settings.recent.iter().filter_map(|recent| recent.source());
                let recent: Vec<_> = recent.filter(|source| !samples.contains(source)).collect();
                for (heading, sources) in [("Samples", samples), ("Recent", recent)] {
                    if !sources.is_empty() {
                        widgets::menu_heading(ui, heading);
                    }
                    for source in sources {
                        let item = menu_choice(
                            ui,
                            &shortened(&source.title(), 60),
                            self.source() == Some(&source),
                        );
                        if item.on_hover_text(source.to_string()).clicked() {
                            picked = Some(source);
                        }
                    }
                }
                ui.separator();
                controls.menu_items(ui, &[Command::Open, Command::OpenFolder, Command::OpenByPath]);
            },
        );
        if let Some(source) = picked {
            self.open_source(source, OpenOptions::default(), Columns::AskIfUnclear);
        }
        if let Some(skipped) =
            self.open.as_ref().map(|open| open.collection.skipped()).filter(|&it| it > 0)
        {
            let text = RichText::new(format!("{} skipped", thousands(skipped)))
                .color(Theme::of(ui).warning);
            controls.control(ui, Command::ShowProblems, egui::Button::new(text).frame(false));
        }
    }
}
