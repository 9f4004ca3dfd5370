//! The Match tab: choosing a record, and playing its search forwards and back.

use std::sync::Arc;

use egui::{Align, DragValue, Key, Layout, Rect, RichText, Ui};
use gblender_engine::Progress;
use gblender_engine::internal::Wrapper;
use gblender_engine::internal::graph::RecordId;
use gblender_engine::internal::search::{Searcher, compile};
use gblender_engine::internal::store::Collection;
use roaring::RoaringBitmap;

use super::derived::Derived;
use super::playback::Playback;
use super::{board, paint};
use crate::window::phrases::thousands;
use crate::window::search_client::SearchRequest;
use crate::window::shell::Open;
use crate::window::task::Failure;
use crate::window::theme::{self, GAP, PADDING, Theme};
use crate::window::widgets::{self, Icon};

/// The seconds from one move to the next, unless the whole would then take longer than `LONGEST`.
const BEAT: f64 = 0.7;
const LONGEST: f64 = 30.0;

/// What the search made of a record, and what that means.
const FATES: [(&str, &str); 3] = [
    ("Hits", "The records that match"),
    ("False candidates", "The indexes let them pass, and the test turned them down"),
    ("Ruled out", "The indexes spared them this test"),
];

#[derive(Default)]
pub struct MatchTab {
    /// The records of each of [`FATES`], at a revision of the step log.
    fates: Derived<u64, [RoaringBitmap; 3]>,
    fate: usize,
    /// The place of the chosen record among those of its fate.
    place: u64,
    playback: Derived<(Arc<SearchRequest>, RecordId), Playback>,
    /// How many moves are made.
    done: usize,
    /// The time of the next move, while it is playing.
    next_beat: Option<f64>,
}

impl MatchTab {
    pub fn is_busy(&self) -> bool {
        self.fates.is_busy() || self.playback.is_busy()
    }

    pub fn show(&mut self, ui: &mut Ui, open: &Open) {
        let request = open.client.request();
        if request.is_empty() {
            *self = Self::default();
            return paint::placeholder(ui, "Draw a query, and see here how a record is tested.");
        }
        let shared = || (open.collection.clone(), request.clone());
        let is_new = self.fates.follow(ui, open.client.step_log().revision(), || {
            let (collection, request) = shared();
            let unverified = open.client.step_log().unverified().cloned();
            move |progress| fates(collection, &request, unverified, progress)
        });
        let fates = match self.fates.latest() {
            None => return paint::placeholder(ui, "Searching…"),
            Some(Err(failure)) => return paint::placeholder(ui, failure),
            Some(Ok(fates)) => fates,
        };
        let counts = fates.each_ref().map(RoaringBitmap::len);
        if is_new {
            (self.fate, self.place) = (counts.iter().position(|&it| it > 0).unwrap_or(0), 0);
        }
        let Some(record) = fates[self.fate].select(self.place as u32).map(RecordId) else {
            return paint::placeholder(ui, "There is no record to test.");
        };
        let is_hit = self.fate == 0;
        let is_new = !self.fates.is_busy()
            && self.playback.follow(ui, (request.clone(), record), || {
                let (collection, request) = shared();
                move |_| Playback::new(&collection, &request, record, is_hit)
            });
        if is_new {
            (self.done, self.next_beat) = (0, None);
        }
        ui.horizontal(|ui| {
            self.record_picker(ui, counts);
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| self.transport(ui));
        });
        match self.playback.latest() {
            None => {}
            Some(Err(failure)) => paint::placeholder(ui, failure),
            Some(Ok(playback)) => {
                let is_moved = show_board(ui, playback, &mut self.done);
                self.next_beat.take_if(|_| is_moved);
            }
        }
    }

    fn record_picker(&mut self, ui: &mut Ui, counts: [u64; 3]) {
        widgets::track(ui, &[0, 1, 2], |ui, &fate| {
            let ((name, hint), count) = (FATES[fate], counts[fate]);
            let choice =
                widgets::choice(ui, &format!("{name} · {}", thousands(count)), self.fate == fate);
            if ui.add_enabled(count > 0, choice).on_hover_text(hint).clicked() {
                (self.fate, self.place) = (fate, 0);
            }
        });
        let (count, mut number) = (counts[self.fate], self.place + 1);
        ui.spacing_mut().item_spacing.x = 4.0;
        number -= u64::from(Icon::Left.button(ui, "Previous record", number > 1).clicked());
        let field = ui.add(DragValue::new(&mut number).range(1..=count).speed(0.1));
        let of_count = ui.label(format!("of {}", thousands(count)));
        field.labelled_by(of_count.id).on_hover_text("Which of these records is tested");
        number += u64::from(Icon::Right.button(ui, "Next record", number < count).clicked());
        self.place = number - 1;
    }

    /// The buttons, from right to left, and the moves that they and the clock make.
    fn transport(&mut self, ui: &mut Ui) {
        let Some(Ok(playback)) = self.playback.latest() else { return };
        let (moves, now) = (playback.moves(), ui.time());
        let beat = BEAT.min(LONGEST / moves as f64);
        let (can_go_on, can_go_back) = (self.done < moves, self.done > 0);
        ui.spacing_mut().item_spacing.x = 4.0;
        let mut button = |label, enabled, hint, key: Option<Key>| {
            let response =
                ui.add_enabled(enabled, widgets::centred(label, 64.0)).on_hover_text(hint);
            let is_free = ui
                .memory(|memory| memory.focused().is_none() && memory.top_modal_layer().is_none());
            let is_typed = key.is_some_and(|key| is_free && ui.input(|it| it.key_pressed(key)));
            response.clicked() || (enabled && is_typed)
        };
        let end = button("End", can_go_on, "Go to the last move", None);
        let forward =
            button("Forward", can_go_on, "Make one move (Right arrow)", Some(Key::ArrowRight));
        let label = if self.next_beat.is_some() { "Pause" } else { "Play" };
        let play = button(label, moves > 0, "Make the moves one after another", None);
        let back =
            button("Back", can_go_back, "Take one move back (Left arrow)", Some(Key::ArrowLeft));

        let jumps = [(end, moves), (forward, self.done + 1), (back, self.done.saturating_sub(1))];
        if let Some((_, done)) = jumps.into_iter().find(|(is_asked, _)| *is_asked) {
            (self.done, self.next_beat) = (done, None);
        } else if play && self.next_beat.take().is_none() {
            (self.done, self.next_beat) = (self.done % moves, Some(now));
        }
        if let Some(due) = self.next_beat.filter(|&due| due <= now) {
            // Quick beats are caught up with, but not the time that the tab was out of sight.
            self.done = moves.min(self.done + 1 + ((now - due).min(BEAT * 0.9) / beat) as usize);
            self.next_beat = (self.done < moves).then_some(now + beat);
        }
        if let Some(due) = self.next_beat {
            ui.request_repaint_after_secs((due - now) as f32);
        }
        ui.add_space(GAP);
        ui.weak(format!("Move {} of {}", thousands(self.done as u64), thousands(moves as u64)));
    }
}

/// Returns whether the user went to a move on the chart.
fn show_board(ui: &mut Ui, playback: &Playback, done: &mut usize) -> bool {
    let whole = ui.available_rect_before_wrap();
    let part = |from: f32, to: f32| {
        let x = |share: f32| whole.left() + (whole.width() + GAP) * share;
        Rect::from_x_y_ranges(x(from)..=x(to) - GAP, whole.y_range())
    };
    paint::card(ui, part(0.66, 1.0));
    let story = part(0.66, 1.0).shrink(PADDING);
    let size = if story.width() > 480.0 { 20.0 } else { 16.0 };
    let (words, chart) = story.split_top_bottom_at_y(story.top() + 5.2 * size);
    let is_moved = board::depth_chart(ui, chart, playback, done);
    board::paint_side(ui, part(0.0, 0.26), playback, 0, *done);
    board::paint_side(ui, part(0.26, 0.66), playback, 1, *done);
    let ui = &mut paint::region(ui, words, "narration");
    ui.label(RichText::new(playback.narration(*done)).size(size));
    if *done == playback.moves() {
        let verdict = RichText::new(playback.verdict()).font(theme::strong(size - 1.0));
        ui.label(verdict.color(Theme::of(ui).accent));
    }
    is_moved
}

/// Searches for the finished query with the chosen method, and sorts the records by [`FATES`].
/// The `unverified` ones of the real drawing come first, since they depend on its order.
fn fates(
    collection: Collection,
    SearchRequest { query, options }: &SearchRequest,
    unverified: Option<RoaringBitmap>,
    progress: &Progress,
) -> Result<[RoaringBitmap; 3], Failure> {
    let compiled = compile(&collection, query, options)?;
    let live = collection.live();
    let searched = options.scope.as_ref().map_or_else(|| live.clone(), |it| &**it.inner() & live);
    let mut search = Searcher::new(collection);
    search.choose(options)?.prepare(progress)?;
    let candidates = search.filter(&*compiled)?;
    let unverified = unverified.unwrap_or_else(|| candidates.unverified.clone());
    let hits = search.verify(&*compiled, candidates, progress)?.hits;
    let (turned_down, ruled_out) = (&unverified - &hits, searched - &unverified - &hits);
    Ok([hits, turned_down, ruled_out])
}
