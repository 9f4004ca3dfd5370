//! The help sheet of keys and gestures, and the credits.

use egui::{Context, Label, RichText, ScrollArea, Ui};

use super::message::DialogMessage;
use super::modal::{buttons, frame};
use crate::window::command::Command;
use crate::window::controls::shortcut_text;
use crate::window::editor;
use crate::window::theme::{self, BODY_TEXT, GAP, Theme};

const RESULTS: &[(&str, &str)] = &[
    ("Click a record", "All its fields, and every match in turn"),
    ("Right-click a record", "Copy it, use it as the query, or save its picture"),
    ("Page Up, Page Down, Home, End", "Move through the list"),
    ("Left, Right; Up, Down", "In the details: the next record; the next match"),
];

pub fn keys(ctx: &Context) -> Vec<DialogMessage> {
    frame(ctx, "Keys and gestures", 940.0, |ui, _| {
        let height = ctx.content_rect().height() - 190.0;
        ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, |ui| {
            let width = ui.available_width();
            ui.horizontal_top(|ui| {
                ui.vertical(|ui| {
                    section(
                        ui,
                        "Drawing",
                        [width * 0.25, width * 0.37],
                        editor::KEYS.iter().copied(),
                    );
                    section(ui, "Results", [width * 0.25, width * 0.37], RESULTS.iter().copied());
                });
                ui.add_space(GAP);
                let row = |it: Command| {
                    Some((shortcut_text(ctx, it)?, it.label().trim_end_matches('…').to_owned()))
                };
                ui.vertical(|ui| {
                    section(
                        ui,
                        "Commands",
                        [width * 0.12, width * 0.2],
                        Command::all().filter_map(row),
                    )
                });
            });
        });
        buttons(ui, None)
    })
}

fn section(
    ui: &mut Ui,
    title: &str,
    widths: [f32; 2],
    rows: impl Iterator<Item = (impl Into<String>, impl Into<String>)>,
) {
    ui.label(RichText::new(title).font(theme::strong(BODY_TEXT)).color(Theme::of(ui).accent));
    ui.spacing_mut().interact_size.y = 0.0;
    ui.spacing_mut().item_spacing.y = 3.0;
    for (key, result) in rows {
        ui.horizontal_top(|ui| {
            let cells =
                [RichText::new(key).font(theme::strong(13.0)), RichText::new(result).size(13.0)];
            for (text, width) in cells.into_iter().zip(widths) {
                ui.vertical(|ui| {
                    ui.set_width(width);
                    ui.add(Label::new(text).wrap());
                });
            }
        });
    }
    ui.add_space(GAP);
}

pub fn about(ctx: &Context) -> Vec<DialogMessage> {
    frame(ctx, concat!("GBlender ", env!("CARGO_PKG_VERSION")), 480.0, |ui, _| {
        ui.label("Draw part of a molecule and get every compound that contains it. The search runs while you draw.");
        ui.weak(
            "MIT licence. The approved drugs and the assayed sulfonamides are from ChEMBL (CC BY-SA 3.0) and the NCI compounds from RDKit's data. \
             The layout code derives from RDKit (BSD licence). The font is Inter (SIL Open Font License).",
        );
        buttons(ui, None)
    })
}
