//! The strip under the canvas: one line of words, and one row of offers.

use egui::{Align, Button, Label, Layout, Popup, RichText, ScrollArea, Ui, vec2};

use super::chip::{self, Chip};
use super::offer::{Effect, Offer, in_terms_of};
use super::{Guidance, Known, finds_nothing};
use crate::window::editor::Editor;
use crate::window::phrases::sentence;
use crate::window::search_client::SearchClient;
use crate::window::theme::Theme;

const CHIP_GAP: f32 = 4.0;
/// Kept free for the button that shows the offers for which there is no room.
const MORE_WIDTH: f32 = 46.0;

#[derive(Default)]
pub(super) struct Content {
    words: String,
    is_warning: bool,
    offers: Vec<Offer>,
}

impl Guidance {
    /// It keeps its height when it has nothing to offer, or the canvas would jump at each gesture.
    pub fn strip_ui(&mut self, ui: &mut Ui, editor: &mut Editor, client: &SearchClient) {
        let fresh = self.content(editor, client);
        let is_current = fresh.is_some();
        if let Some(content) = fresh {
            self.shown = content;
        }
        let (theme, Content { words, is_warning, offers }) = (Theme::of(ui), &self.shown);
        let colour = if *is_warning && is_current { theme.warning } else { theme.faint_text };
        ui.add(Label::new(RichText::new(words).small().color(colour)).wrap());

        let (mut hovered, mut clicked) = (None, None);
        let mut show = |ui: &mut Ui, chip: Chip, offer: &Offer| {
            let response = chip.add_to(ui);
            if response.clicked() {
                clicked = Some(offer.clone());
            } else if response.hovered() || response.has_focus() {
                hovered = Some(offer.clone());
            }
        };
        let size = vec2(ui.available_width(), chip::HEIGHT);
        ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
            ui.set_min_size(size);
            if !is_current {
                ui.disable();
            }
            row(ui, offers, &mut show);
        });
        self.hovered = hovered;
        if let Some(offer) = clicked {
            self.accept(offer, editor);
        }
    }

    /// `None` while it is being worked out.
    fn content(&self, editor: &Editor, client: &SearchClient) -> Option<Content> {
        let Known { revision, next_bonds, cures, failure, .. } = &self.known;
        let say = |words: &str, is_warning, offers| {
            Some(Content { words: in_terms_of(self.collection.kind(), words), is_warning, offers })
        };
        if client.request().is_empty() || editor.text_fault().is_some() {
            return say("The bonds that can come next will appear here.", false, Vec::new());
        }
        if *revision != editor.revision() || editor.is_drawing() {
            return None;
        }
        if let Some(cause) = failure {
            return Some(Content { words: sentence(cause), is_warning: true, offers: Vec::new() });
        }
        let focus = self.focus(editor);
        let mut offers = focus.map_or(Some(Vec::new()), |atom| next_bonds.get(&atom).cloned())?;
        if finds_nothing(client) {
            // A bond that brings hits is what the user was about to draw, so it comes first.
            offers.extend_from_slice(cures.as_ref()?);
            return say(&why_nothing(&offers), true, offers);
        }
        let words = match focus {
            None => "Next bonds are shown for a drawing, in Contains and Exact.",
            Some(_) if offers.is_empty() => {
                "Nothing added at the circled atom has hits. Point at another."
            }
            Some(_) => "Next bonds at the circled atom, with their hits",
        };
        say(words, false, offers)
    }
}

fn why_nothing(offers: &[Offer]) -> String {
    let cause = offers.iter().find_map(|offer| match &offer.effect {
        Effect::Search(way) => Some(way.cause),
        _ => None,
    });
    match cause {
        Some(cause) => format!("No hits. {cause}"),
        None if offers.is_empty() => "No hits, and no single change brings any.".into(),
        None => "No hits. Each of these brings some back.".into(),
    }
}

/// As many offers as fit, and the rest behind a button.
fn row(ui: &mut Ui, offers: &[Offer], show: &mut impl FnMut(&mut Ui, Chip, &Offer)) {
    ui.spacing_mut().item_spacing.x = CHIP_GAP;
    ui.spacing_mut().interact_size.y = chip::HEIGHT;
    for (place, offer) in offers.iter().enumerate() {
        let (chip, rest) = (Chip::new(ui, offer), &offers[place..]);
        let needed = chip.size().x + if rest.len() > 1 { CHIP_GAP + MORE_WIDTH } else { 0.0 };
        if needed <= ui.available_width() {
            show(ui, chip, offer);
            continue;
        }
        let more = ui.add(Button::new(RichText::new(format!("+{}", rest.len())).small()));
        Popup::menu(&more).gap(CHIP_GAP).show(|ui| {
            ScrollArea::vertical().max_height(8.5 * (chip::HEIGHT + CHIP_GAP)).show(ui, |ui| {
                ui.spacing_mut().item_spacing.y = CHIP_GAP;
                rest.iter().for_each(|offer| show(ui, Chip::new(ui, offer), offer));
            });
        });
        more.on_hover_text("Show the rest");
        break;
    }
}
