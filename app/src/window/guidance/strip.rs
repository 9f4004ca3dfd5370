//! The strip under the canvas: one line of words, and one row of suggestions.

use egui::{Align, Button, Label, Layout, Popup, RichText, ScrollArea, Ui, vec2};
use gblender_engine::internal::analysis::guidance::Cause;

use super::chip::{self, Chip};
use super::state::{Guidance, GuidanceMessage, Suggestions, finds_nothing};
use super::suggestion::{Effect, Suggestion, in_terms_of};
use crate::window::editor::Editor;
use crate::window::phrases::sentence;
use crate::window::search_client::SearchClient;
use crate::window::theme::Theme;

const CHIP_GAP: f32 = 4.0;
/// Kept free for the button that shows the suggestions for which there is no room.
const MORE_WIDTH: f32 = 46.0;

#[derive(Default)]
pub struct GuidanceViewState {
    /// What the strip showed last. It stays, greyed out, until there is something new.
    shown: Content,
    /// What the suggestion under the pointer would do, for the canvas to preview.
    pub(super) hovered: Option<Effect>,
}

#[derive(Default)]
struct Content {
    words: String,
    is_warning: bool,
    suggestions: Vec<Suggestion>,
}

/// It keeps its height when it has nothing to suggest, or the canvas would jump at each gesture.
pub fn strip(
    ui: &mut Ui,
    guidance: &Guidance,
    editor: &Editor,
    client: &SearchClient,
    view: &mut GuidanceViewState,
) -> Option<GuidanceMessage> {
    let fresh = content(guidance, editor, client);
    let is_current = fresh.is_some();
    if let Some(content) = fresh {
        view.shown = content;
    }
    let (theme, Content { words, is_warning, suggestions }) = (Theme::of(ui), &view.shown);
    let colour = if *is_warning && is_current { theme.warning } else { theme.faint_text };
    ui.add(Label::new(RichText::new(words).small().color(colour)).wrap());

    let (mut hovered, mut clicked) = (None, None);
    let mut show = |ui: &mut Ui, chip: Chip, suggestion: &Suggestion| {
        let response = chip.add_to(ui);
        if response.clicked() {
            clicked = Some(suggestion.effect.clone());
        } else if response.hovered() || response.has_focus() {
            hovered = Some(suggestion.effect.clone());
        }
    };
    let size = vec2(ui.available_width(), chip::HEIGHT);
    ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
        ui.set_min_size(size);
        if !is_current {
            ui.disable();
        }
        row(ui, suggestions, &mut show);
    });
    view.hovered = hovered.filter(|_| is_current);
    clicked.map(Box::new).map(GuidanceMessage::Accept)
}

/// `None` while it is being worked out.
fn content(guidance: &Guidance, editor: &Editor, client: &SearchClient) -> Option<Content> {
    let say = |words: &str, is_warning, suggestions| {
        Some(Content { words: in_terms_of(guidance.kind(), words), is_warning, suggestions })
    };
    if client.request().is_empty() || editor.text_fault().is_some() {
        return say("The bonds that can come next will appear here.", false, Vec::new());
    }
    let Suggestions { next_bonds, remedies, error, .. } = guidance.suggestions(editor)?;
    if let Some(cause) = error {
        return Some(Content { words: sentence(cause), is_warning: true, suggestions: Vec::new() });
    }
    let focus = guidance.focus(editor);
    let mut suggestions = focus.map_or(Some(Vec::new()), |atom| next_bonds.get(&atom).cloned())?;
    if finds_nothing(client) {
        // A bond that brings hits is what the user was about to draw, so it comes before the
        // remedies. But a ring that lacks only its charge is finished, and no bond is what it needs.
        suggestions.extend_from_slice(remedies.as_ref()?);
        suggestions.sort_by_key(|suggestion| cause_of(suggestion) != Some(Cause::Uncharged));
        return say(&why_nothing(&suggestions), true, suggestions);
    }
    let words = match focus {
        None => "Next bonds are shown for a drawing, in Contains and Exact.",
        Some(_) if suggestions.is_empty() => {
            "Nothing added at the circled atom has hits. Point at another."
        }
        Some(_) => "Next bonds at the circled atom, with their hits",
    };
    say(words, false, suggestions)
}

fn cause_of(suggestion: &Suggestion) -> Option<Cause> {
    match &suggestion.effect {
        Effect::Search(remedy) => Some(remedy.cause),
        _ => None,
    }
}

fn why_nothing(suggestions: &[Suggestion]) -> String {
    match suggestions.iter().find_map(cause_of) {
        Some(cause) => format!("No hits. {cause}"),
        None if suggestions.is_empty() => "No hits, and no single change brings any.".into(),
        None => "No hits. Each of these brings some back.".into(),
    }
}

/// As many suggestions as fit, and the rest behind a button.
fn row(ui: &mut Ui, suggestions: &[Suggestion], show: &mut impl FnMut(&mut Ui, Chip, &Suggestion)) {
    ui.spacing_mut().item_spacing.x = CHIP_GAP;
    ui.spacing_mut().interact_size.y = chip::HEIGHT;
    for (place, suggestion) in suggestions.iter().enumerate() {
        let (chip, rest) = (Chip::new(ui, suggestion), &suggestions[place..]);
        let needed = chip.size().x + if rest.len() > 1 { CHIP_GAP + MORE_WIDTH } else { 0.0 };
        if needed <= ui.available_width() {
            show(ui, chip, suggestion);
            continue;
        }
        let more = ui.add(Button::new(RichText::new(format!("+{}", rest.len())).small()));
        Popup::menu(&more).gap(CHIP_GAP).show(|ui| {
            ScrollArea::vertical().max_height(8.5 * (chip::HEIGHT + CHIP_GAP)).show(ui, |ui| {
                ui.spacing_mut().item_spacing.y = CHIP_GAP;
                rest.iter().for_each(|suggestion| show(ui, Chip::new(ui, suggestion), suggestion));
            });
        });
        more.on_hover_text("Show the rest");
        break;
    }
}
