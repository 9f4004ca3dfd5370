//! The state of the Match tab: which record is tested, and how far its search has been played.

use std::sync::Arc;

use egui::Context;
use gblender_engine::Progress;
use gblender_engine::internal::Wrapper;
use gblender_engine::internal::graph::RecordId;
use gblender_engine::internal::search::{Searcher, compile};
use gblender_engine::internal::store::Collection;
use roaring::RoaringBitmap;

use super::playback::Playback;
use crate::window::derived::Derived;
use crate::window::open_collection::OpenCollection;
use crate::window::search_client::SearchRequest;
use crate::window::task::TaskError;

/// The seconds from one move to the next, unless the whole would then take longer than `LONGEST`.
const INTERVAL: f64 = 0.7;
const LONGEST: f64 = 30.0;

/// What the search made of a record.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Category {
    #[default]
    Hit,
    FalseCandidate,
    RuledOut,
}

impl Category {
    pub const ALL: [Self; 3] = [Self::Hit, Self::FalseCandidate, Self::RuledOut];
}

/// The searched records, by category.
pub struct Partition([RoaringBitmap; 3]);

pub enum MatchMessage {
    /// Chooses the record in this place among those of its category.
    Select(Category, u64),
    /// Pauses after so many moves.
    Seek(usize),
    TogglePlay,
    Partitioned(Result<Partition, TaskError>),
    Traced(Box<Result<Playback, TaskError>>),
}

#[derive(Default)]
pub struct MatchState {
    /// It depends on the step log's revision.
    partition: Derived<u64, Partition>,
    selected: (Category, u64),
    playback: Derived<(Arc<SearchRequest>, RecordId), Playback>,
    done: usize,
    /// The time of the next move, while it is playing.
    next_move: Option<f64>,
}

impl MatchState {
    pub fn partition(&self) -> Option<Result<&Partition, &String>> {
        self.partition.latest()
    }

    /// The category of the chosen record, and its place in it.
    pub fn selected(&self) -> (Category, u64) {
        self.selected
    }

    pub fn record(&self) -> Option<RecordId> {
        let (category, place) = self.selected;
        self.partition()?.ok()?.0[category as usize].select(place as u32).map(RecordId)
    }

    pub fn playback(&self) -> Option<Result<&Playback, &String>> {
        self.playback.latest()
    }

    /// How many moves are made.
    pub fn done(&self) -> usize {
        self.done
    }

    pub fn is_playing(&self) -> bool {
        self.next_move.is_some()
    }

    pub fn is_busy(&self) -> bool {
        self.partition.is_busy() || self.playback.is_busy()
    }

    pub fn poll(&self) -> Option<MatchMessage> {
        (self.partition.poll().map(MatchMessage::Partitioned))
            .or_else(|| self.playback.poll().map(Box::new).map(MatchMessage::Traced))
    }

    pub fn update(&mut self, ctx: &Context, message: MatchMessage) {
        match message {
            MatchMessage::Select(category, place) => self.selected = (category, place),
            MatchMessage::Seek(done) => {
                (self.done, self.next_move) = (done.min(self.moves()), None)
            }
            MatchMessage::TogglePlay if self.is_playing() => self.next_move = None,
            // From the end, it starts again.
            MatchMessage::TogglePlay => {
                (self.done, self.next_move) = (self.done % self.moves().max(1), Some(ctx.time()))
            }
            MatchMessage::Partitioned(partition) => {
                let has_records = |&it: &_| partition.as_ref().is_ok_and(|all| all.count(it) > 0);
                self.selected =
                    (Category::ALL.into_iter().find(has_records).unwrap_or_default(), 0);
                self.partition.set(partition);
            }
            MatchMessage::Traced(playback) => {
                self.playback.set(*playback);
                (self.done, self.next_move) = (0, None);
            }
        }
    }

    pub fn end_frame(&mut self, ctx: &Context, open: &OpenCollection) {
        let (request, log) = (open.client.request(), open.client.step_log());
        if request.is_empty() {
            *self = Self::default();
            return;
        }
        let shared = || (open.collection.inner().clone(), request.clone());
        self.partition.follow(ctx, log.revision(), || {
            let ((collection, request), unverified) = (shared(), log.unverified().cloned());
            move |progress| Partition::search(collection, &request, unverified, progress)
        });
        if let Some(record) = self.record().filter(|_| !self.partition.is_busy()) {
            let is_hit = self.selected.0 == Category::Hit;
            self.playback.follow(ctx, (request.clone(), record), || {
                let (collection, request) = shared();
                move |_| Playback::new(&collection, &request, record, is_hit)
            });
        }
        self.play(ctx);
    }

    /// Makes the moves that are due.
    fn play(&mut self, ctx: &Context) {
        let (Some(due), moves, now) = (self.next_move, self.moves(), ctx.time()) else { return };
        if now < due {
            return ctx.request_repaint_after_secs((due - now) as f32);
        }
        // Quick moves are caught up with, but not the time that the tab was out of sight.
        let (interval, late) =
            (INTERVAL.min(LONGEST / moves as f64), (now - due).min(INTERVAL * 0.9));
        self.done = moves.min(self.done + 1 + (late / interval) as usize);
        self.next_move = (self.done < moves).then_some(now + interval);
        ctx.request_repaint();
    }

    fn moves(&self) -> usize {
        self.playback().and_then(Result::ok).map_or(0, Playback::moves)
    }
}

impl Partition {
    pub fn count(&self, category: Category) -> u64 {
        self.0[category as usize].len()
    }

    /// Searches for the finished query with the chosen method. The records that the real drawing
    /// left `unverified` come first, since they depend on its order.
    fn search(
        collection: Collection,
        SearchRequest { query, options, .. }: &SearchRequest,
        unverified: Option<RoaringBitmap>,
        progress: &Progress,
    ) -> Result<Self, TaskError> {
        let compiled = compile(&collection, query, options)?;
        let (live, scope) = (collection.live(), options.scope.as_ref());
        let searched = scope.map_or_else(|| live.clone(), |scope| &**scope.inner() & live);
        let mut search = Searcher::new(collection);
        search.choose(options)?.prepare(progress)?;
        let candidates = search.filter(&*compiled)?;
        let unverified = unverified.unwrap_or_else(|| candidates.unverified.clone());
        let hits = search.verify(&*compiled, candidates, progress)?.hits;
        let (false_candidates, ruled_out) = (&unverified - &hits, searched - &unverified - &hits);
        Ok(Self([hits, false_candidates, ruled_out]))
    }
}
