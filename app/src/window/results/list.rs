//! One list of records: the hits of a search, or a collection that is being browsed.

use std::ops::Range;
use std::sync::Arc;
use std::time::Instant;

use egui::Context;
use gblender_engine::internal::analysis::Rows;
use gblender_engine::internal::{IntoError, Wrapper};
use gblender_engine::{Collection, Error, Hits, ListOptions, Progress, RecordList, RecordSet};

use super::filter_input::ListInput;
use super::tile::{Tile, TileMaker};
use super::tile_cache::TileCache;
use crate::window::search_client::SearchRequest;
use crate::window::task::{Task, TaskError};

pub enum ListMessage {
    /// Sorting and filtering have ended.
    Listed(Result<RecordList, TaskError>),
    TileMade(Arc<Tile>),
}

/// Its rows are the records that pass the filters, and after them the undecided ones that do.
pub struct List {
    maker: Arc<TileMaker>,
    /// The last that were listed. They stay while others are on their way.
    records: RecordList,
    error: Option<TaskError>,
    /// What was last asked for.
    input: Option<ListInput>,
    /// The sorting and filtering under way, and since when the rows have been out of date.
    listing: Option<(Task<RecordList>, Instant)>,
    aligned: bool,
    tiles: TileCache,
}

impl List {
    /// The `hits`, or without any, all records that `request` would search.
    pub fn new(
        ctx: &Context,
        collection: Collection,
        request: Arc<SearchRequest>,
        hits: Option<Hits>,
        aligned: bool,
    ) -> Self {
        let maker = Arc::new(TileMaker::new(collection, request, hits));
        let tiles = TileCache::new(ctx, &maker, aligned);
        let (records, error, input, listing) = Default::default();
        Self { maker, records, error, input, listing, aligned, tiles }
    }

    pub fn maker(&self) -> &Arc<TileMaker> {
        &self.maker
    }

    pub fn collection(&self) -> &Collection {
        &self.maker.collection
    }

    pub fn request(&self) -> &Arc<SearchRequest> {
        &self.maker.request
    }

    pub fn hits(&self) -> Option<&Hits> {
        self.maker.hits.as_ref()
    }

    pub fn records(&self) -> &RecordList {
        &self.records
    }

    /// Why the records could not be listed.
    pub fn error(&self) -> Option<&TaskError> {
        self.error.as_ref()
    }

    /// How many records there are before filtering.
    pub fn total(&self) -> u64 {
        match (self.hits(), &self.request().options.scope) {
            (Some(hits), _) => hits.count(),
            (None, Some(scope)) => scope.count(),
            (None, None) => self.collection().records(),
        }
    }

    pub fn rows(&self) -> usize {
        self.records.records().len() + self.records.undecided().len()
    }

    pub fn record(&self, row: usize) -> Option<u32> {
        match row.checked_sub(self.records.records().len()) {
            None => self.records.page(row..row + 1).next(),
            Some(row) => self.records.undecided().nth(row),
        }
    }

    pub fn tile(&self, row: usize) -> Option<&Arc<Tile>> {
        self.tiles.get(self.record(row)?)
    }

    /// The progress of sorting and filtering while they last, and when they began.
    pub fn listing(&self) -> Option<(&Progress, Instant)> {
        self.listing.as_ref().map(|(task, since)| (task.progress(), *since))
    }

    /// Whether the rows or any requested tile are still on their way.
    pub fn is_busy(&self) -> bool {
        self.listing.is_some() || self.tiles.is_busy()
    }

    pub fn poll(&self) -> Option<ListMessage> {
        let listed = self.listing.as_ref().and_then(|(task, _)| task.poll());
        listed.map(ListMessage::Listed).or_else(|| self.tiles.poll().map(ListMessage::TileMade))
    }

    pub fn update(&mut self, message: ListMessage) {
        match message {
            ListMessage::Listed(result) => {
                self.listing = None;
                (self.records, self.error) = match result {
                    Ok(records) => (records, None),
                    Err(error) => (RecordList::default(), Some(error)),
                };
            }
            ListMessage::TileMade(tile) => self.tiles.insert(tile),
        }
    }

    /// Starts the work that a new order, filter or alignment needs.
    pub fn follow(&mut self, ctx: &Context, input: &ListInput, aligned: bool) {
        if self.aligned != aligned {
            (self.aligned, self.tiles) = (aligned, TileCache::new(ctx, &self.maker, aligned));
        }
        if self.input.as_ref() != Some(input) {
            let (options, maker) = (input.options(), self.maker.clone());
            let task = Task::spawn(ctx, move |progress| Ok(list(&maker, &options, progress)?));
            let since = self.listing().map_or_else(Instant::now, |(_, since)| since);
            (self.input, self.listing) = (Some(input.clone()), Some((task, since)));
        }
    }

    /// Asks for the tiles of the `visible` rows, and then of `margin` rows on either side.
    pub fn request_tiles(&mut self, visible: Range<usize>, margin: usize) {
        let after = visible.end..visible.end + margin;
        let before = visible.start.saturating_sub(margin)..visible.start;
        let rows = visible.chain(after).chain(before.rev());
        self.tiles.request(&Vec::from_iter(rows.filter_map(|row| self.record(row))));
    }
}

fn list(
    maker: &TileMaker,
    options: &ListOptions,
    progress: &Progress,
) -> Result<RecordList, Error> {
    match (&maker.hits, &maker.request.options.scope) {
        (Some(hits), _) => hits.list(options, progress),
        (None, Some(scope)) => list_scope(&maker.collection, scope, options, progress),
        (None, None) => maker.collection.list(options, progress),
    }
}

/// The public interface lists only hits and whole collections.
fn list_scope(
    collection: &Collection,
    scope: &RecordSet,
    options: &ListOptions,
    progress: &Progress,
) -> Result<RecordList, Error> {
    let rows = Rows::new(collection.inner(), scope.inner(), None, options, progress);
    Ok(RecordList::wrap(Arc::new(rows.map_err(IntoError::into_error)?)))
}
