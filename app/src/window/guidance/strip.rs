//! The strip under the canvas: one line of words, and one row of offers.

use egui::{Align, Button, Label, Layout, Popup, RichText, ScrollArea, Ui, vec2};
use gblender_engine::internal::graph::Kind;

use super::chip::{self, Chip};
use super::offer::{Effect, Offer};
use super::{Guidance, Known, finds_nothing};
use crate::window::editor::Editor;
use crate::window::link::Link;
use crate::window::phrases::sentence;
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

impl Content {
    fn saying(words: impl Into<String>) -> Self {
        Self { words: words.into(), ..Self::default() }
    }
}

impl Guidance {
    /// It keeps its height when it has nothing to offer, or the canvas would jump at each gesture.
    pub fn strip_ui(&mut self, ui: &mut Ui, editor: &mut Editor, link: &Link) {
        let fresh = self.content(editor, link);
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
    fn content(&self, editor: &Editor, link: &Link) -> Option<Content> {
        let Known { revision, next_bonds, cures, failure, .. } = &self.known;
        let (atom, bonds) =
            if self.kind == Kind::Graphs { ("node", "edges") } else { ("atom", "bonds") };
        if link.question().is_empty() || editor.text_fault().is_some() {
            return Some(Content::saying(format!(
                "The next {bonds} that have hits will appear here."
            )));
        }
        if *revision != editor.revision() || editor.is_drawing() {
            return None;
        }
        if let Some(cause) = failure {
            return Some(Content { is_warning: true, ..Content::saying(sentence(cause)) });
        }
        let next = match self.focus(editor) {
            Some(atom) => Some(next_bonds.get(&atom)?.clone()),
            None => None,
        };
        if finds_nothing(link) {
            return Some(cure_content(next.unwrap_or_default(), cures.as_ref()?));
        }
        Some(match next {
            None => Content::saying(format!(
                "Next {bonds} are shown for a drawing, in Contains and Exact."
            )),
            Some(offers) if offers.is_empty() => Content::saying(format!(
                "Nothing added at the circled {atom} has hits. Point at another."
            )),
            Some(offers) => {
                let words = format!("Next {bonds} at the circled {atom}, with their hits");
                Content { offers, ..Content::saying(words) }
            }
        })
    }
}

/// A bond that brings hits to a query with none is what the user was about to draw, so it leads.
fn cure_content(mut offers: Vec<Offer>, cures: &[Offer]) -> Content {
    let cause = cures.first().and_then(|cure| match &cure.effect {
        Effect::Search(way) => Some(way.cause),
        _ => None,
    });
    offers.extend_from_slice(cures);
    let words = match cause {
        Some(cause) => format!("No hits. {cause}"),
        None if offers.is_empty() => {
            "No hits, and no single change brings any. Undo a step.".into()
        }
        None => "No hits. Each of these brings some back.".into(),
    };
    Content { words, is_warning: true, offers }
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
