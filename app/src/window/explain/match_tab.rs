//! The Match tab: choosing a record, and playing its search forwards and back.

use egui::{Align, DragValue, Key, Layout, Rect, RichText, Ui};

use super::match_state::{Category, MatchMessage, MatchState, Partition};
use super::playback::Playback;
use super::{match_picture, paint};
use crate::window::phrases::thousands;
use crate::window::search_client::SearchRequest;
use crate::window::theme::{self, GAP, PADDING, Theme};
use crate::window::widgets::{self, Icon};

pub fn show(ui: &mut Ui, state: &MatchState, request: &SearchRequest) -> Vec<MatchMessage> {
    let mut out = Vec::new();
    match state.partition() {
        _ if request.is_empty() => {
            paint::placeholder(ui, "Draw a query, and see here how a record is tested.")
        }
        None => paint::placeholder(ui, "Searching…"),
        Some(Err(error)) => paint::placeholder(ui, error),
        Some(Ok(_)) if state.record().is_none() => {
            paint::placeholder(ui, "There is no record to test.")
        }
        Some(Ok(partition)) => {
            ui.horizontal(|ui| {
                record_picker(ui, partition, state.selected(), &mut out);
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    out.extend(transport(ui, state));
                });
            });
            match state.playback() {
                None => {}
                Some(Err(error)) => paint::placeholder(ui, error),
                Some(Ok(playback)) => {
                    out.extend(pictures(ui, playback, state.done()).map(MatchMessage::Seek))
                }
            }
        }
    }
    out
}

/// A category's name, and what it means.
fn wording(category: Category) -> (&'static str, &'static str) {
    match category {
        Category::Hit => ("Hits", "The records that match"),
        Category::FalseCandidate => {
            ("False candidates", "The indexes let them pass, and the test turned them down")
        }
        Category::RuledOut => ("Ruled out", "The indexes spared them this test"),
    }
}

fn record_picker(
    ui: &mut Ui,
    partition: &Partition,
    (selected, place): (Category, u64),
    out: &mut Vec<MatchMessage>,
) {
    widgets::track(ui, &Category::ALL, |ui, &category| {
        let ((name, hint), count) = (wording(category), partition.count(category));
        let label = format!("{name} · {}", thousands(count));
        let choice = widgets::choice(ui, &label, category == selected);
        if ui.add_enabled(count > 0, choice).on_hover_text(hint).clicked() {
            out.push(MatchMessage::Select(category, 0));
        }
    });
    let (count, mut number) = (partition.count(selected), place + 1);
    ui.spacing_mut().item_spacing.x = 4.0;
    number -= u64::from(Icon::Left.button(ui, "Previous record", number > 1).clicked());
    let field = ui.add(DragValue::new(&mut number).range(1..=count).speed(0.1));
    let of_count = ui.label(format!("of {}", thousands(count)));
    field.labelled_by(of_count.id).on_hover_text("Which of these records is tested");
    number += u64::from(Icon::Right.button(ui, "Next record", number < count).clicked());
    // A click on a category also ends the typing of a number, and must have the last word.
    if number != place + 1 && out.is_empty() {
        out.push(MatchMessage::Select(selected, number - 1));
    }
}

/// The buttons, from right to left.
fn transport(ui: &mut Ui, state: &MatchState) -> Option<MatchMessage> {
    let (moves, done) = (state.playback()?.ok()?.moves(), state.done());
    ui.spacing_mut().item_spacing.x = 4.0;
    let mut button = |label, enabled, hint, key: Option<Key>| {
        let response = ui.add_enabled(enabled, widgets::centred(label, 64.0)).on_hover_text(hint);
        let is_free =
            ui.memory(|memory| memory.focused().is_none() && memory.top_modal_layer().is_none());
        let is_typed = key.is_some_and(|key| is_free && ui.input(|it| it.key_pressed(key)));
        response.clicked() || (enabled && is_typed)
    };
    let end = button("End", done < moves, "Go to the last move", None);
    let forward =
        button("Forward", done < moves, "Make one move (Right arrow)", Some(Key::ArrowRight));
    let label = if state.is_playing() { "Pause" } else { "Play" };
    let play = button(label, moves > 0, "Make the moves one after another", None);
    let back = button("Back", done > 0, "Take one move back (Left arrow)", Some(Key::ArrowLeft));
    ui.add_space(GAP);
    ui.weak(format!("Move {} of {}", thousands(done as u64), thousands(moves as u64)));

    let messages = [
        (end, MatchMessage::Seek(moves)),
        (forward, MatchMessage::Seek(done + 1)),
        (back, MatchMessage::Seek(done.saturating_sub(1))),
        (play, MatchMessage::TogglePlay),
    ];
    messages.into_iter().find_map(|(is_pressed, message)| is_pressed.then_some(message))
}

/// Returns the move that the user went to on the chart.
fn pictures(ui: &mut Ui, playback: &Playback, mut done: usize) -> Option<usize> {
    let whole = ui.available_rect_before_wrap();
    let part = |from: f32, to: f32| {
        let x = |share: f32| whole.left() + (whole.width() + GAP) * share;
        Rect::from_x_y_ranges(x(from)..=x(to) - GAP, whole.y_range())
    };
    paint::card(ui, part(0.66, 1.0));
    let story = part(0.66, 1.0).shrink(PADDING);
    let size = if story.width() > 480.0 { 20.0 } else { 16.0 };
    let (words, chart) = story.split_top_bottom_at_y(story.top() + 5.2 * size);
    let is_moved = match_picture::depth_chart(ui, chart, playback, &mut done);
    match_picture::paint_side(ui, part(0.0, 0.26), playback, 0, done);
    match_picture::paint_side(ui, part(0.26, 0.66), playback, 1, done);
    let ui = &mut paint::region(ui, words, "narration");
    ui.label(RichText::new(playback.narration(done)).size(size));
    if done == playback.moves() {
        let conclusion = RichText::new(playback.conclusion()).font(theme::strong(size - 1.0));
        ui.label(conclusion.color(Theme::of(ui).accent));
    }
    is_moved.then_some(done)
}
