//! One list of records: an answer, or a collection that is being browsed.

use std::ops::Range;
use std::sync::Arc;

use egui::Context;
use gblender_engine::internal::Wrapper;
use gblender_engine::internal::analysis::Rows;
use gblender_engine::internal::graph::RecordId;
use gblender_engine::internal::search::Answer;
use gblender_engine::{Collection, Progress};
use roaring::RoaringBitmap;

use super::filter_input::Arrangement;
use super::tile::{Tile, TileMaker};
use super::tile_cache::TileCache;
use crate::window::search_client::SearchRequest;
use crate::window::task::{Failure, Task};

pub struct List {
    pub maker: Arc<TileMaker>,
    /// The last rows that were worked out. They stay while others are on their way.
    pub rows: Arc<Rows>,
    /// Why the records could not be listed.
    pub failure: Option<Failure>,
    /// What was last asked for.
    arrangement: Option<Arrangement>,
    arranging: Option<Task<Rows>>,
    aligned: bool,
    tiles: TileCache,
}

impl List {
    /// The hits of `answer`, or without one, all records that `request` would search.
    pub fn new(
        ctx: &Context,
        collection: Collection,
        request: Arc<SearchRequest>,
        answer: Option<Arc<Answer>>,
        aligned: bool,
    ) -> Self {
        let maker = Arc::new(TileMaker::new(collection, request, answer));
        let tiles = TileCache::new(ctx, &maker, aligned);
        Self {
            maker,
            rows: Arc::default(),
            failure: None,
            arrangement: None,
            arranging: None,
            aligned,
            tiles,
        }
    }

    pub fn answer(&self) -> Option<&Arc<Answer>> {
        self.maker.answer()
    }

    /// How many records there are before filtering.
    pub fn total(&self) -> u64 {
        unfiltered(&self.maker).len()
    }

    /// Starts the work that a new arrangement or alignment needs, and takes in what is finished.
    /// Returns whether there are new rows.
    pub fn update(&mut self, ctx: &Context, arrangement: &Arrangement, aligned: bool) -> bool {
        if self.aligned != aligned {
            (self.aligned, self.tiles) = (aligned, TileCache::new(ctx, &self.maker, aligned));
        }
        if self.arrangement.as_ref() != Some(arrangement) {
            self.arrangement = Some(arrangement.clone());
            let (options, maker) = (arrangement.options(), self.maker.clone());
            self.arranging = Some(Task::spawn(ctx, move |progress| {
                let answer = maker.answer().map(|answer| &**answer);
                Ok(Rows::new(
                    maker.collection.inner(),
                    unfiltered(&maker),
                    answer,
                    &options,
                    progress,
                )?)
            }));
        }
        self.tiles.collect();
        let Some(result) = Task::finished(&mut self.arranging) else { return false };
        (self.rows, self.failure) = match result {
            Ok(rows) => (Arc::new(rows), None),
            Err(failure) => (Arc::default(), Some(failure)),
        };
        true
    }

    /// The progress of sorting and filtering, while they last.
    pub fn arranging(&self) -> Option<&Progress> {
        self.arranging.as_ref().map(Task::progress)
    }

    /// Whether the rows or any wanted tile are still on their way.
    pub fn is_busy(&self) -> bool {
        self.arranging.is_some() || self.tiles.is_busy()
    }

    pub fn tile(&self, row: usize) -> Option<&Arc<Tile>> {
        self.tiles.get(*self.rows.records.get(row)?)
    }

    /// Orders the tiles of the `visible` rows, and then of `margin` rows on either side.
    pub fn want(&mut self, visible: Range<usize>, margin: usize) {
        let (after, before) = (
            visible.end..visible.end + margin,
            visible.start.saturating_sub(margin)..visible.start,
        );
        let records: &[RecordId] = &self.rows.records;
        self.tiles.want(
            visible.chain(after).chain(before.rev()).filter_map(|row| records.get(row).copied()),
        );
    }
}

fn unfiltered(maker: &TileMaker) -> &RoaringBitmap {
    match maker.answer() {
        Some(answer) => &answer.hits,
        None => {
            let scope = maker.request.options.scope.as_ref();
            scope.map_or(maker.collection.inner().live(), |scope| scope.inner())
        }
    }
}
