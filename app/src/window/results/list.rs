//! One list of records: the hits of a search, or a collection that is being browsed.

use std::ops::Range;
use std::sync::Arc;
use std::time::Instant;

use egui::Context;
use gblender_engine::internal::analysis::Rows;
use gblender_engine::internal::{IntoError, Wrapper};
use gblender_engine::{Collection, Error, Hits, ListOptions, Progress, RecordList, RecordSet};

use super::cache::Cache;
use super::filter_input::ListInput;
use super::tile::{Tile, TileMaker};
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
    /// Hits that extend those of `maker`, and have yet to be listed.
    later_hits: Option<Hits>,
    /// Whether `listing` only brings in such hits, and the time before which no other should.
    is_extending: bool,
    next_extension: Instant,
    aligned: bool,
    tiles: Cache<Tile>,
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
        let tiles = Cache::new(ctx, tiles_of(&maker, aligned));
        let (records, error, input, listing, later_hits, is_extending) = Default::default();
        let next_extension = Instant::now();
        Self {
            maker,
            records,
            error,
            input,
            listing,
            later_hits,
            is_extending,
            next_extension,
            aligned,
            tiles,
        }
    }

    /// Takes hits for the same request, if the search has come further with them.
    pub fn extend(&mut self, hits: Hits) {
        let is_later =
            |own: &Hits| own.is_partial() && (!hits.is_partial() || hits.count() > own.count());
        if self.hits().is_some_and(is_later) {
            self.later_hits = Some(hits);
        }
    }

    /// Whether the rows are those of the latest hits, order and filters.
    pub fn is_listed(&self) -> bool {
        self.listing.is_none() && self.later_hits.is_none()
    }

    /// Whether rows are on their way that only add to the present ones.
    pub fn is_extending(&self) -> bool {
        self.is_extending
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
        self.later_hits.as_ref().or(self.maker.hits.as_ref())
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
        self.tile_of(self.record(row)?)
    }

    pub fn tile_of(&self, record: u32) -> Option<&Arc<Tile>> {
        self.tiles.get(record)
    }

    /// The progress of sorting and filtering while they last, and when they began.
    pub fn listing(&self) -> Option<(&Progress, Instant)> {
        self.listing.as_ref().map(|(task, since)| (task.progress(), *since))
    }

    /// Whether the rows or any requested tile are still on their way.
    pub fn is_busy(&self) -> bool {
        !self.is_listed() || self.tiles.is_busy()
    }

    pub fn poll(&self) -> Option<ListMessage> {
        let listed = self.listing.as_ref().and_then(|(task, _)| task.poll());
        listed
            .map(ListMessage::Listed)
            .or_else(|| self.tiles.poll().map(|(_, it)| ListMessage::TileMade(it)))
    }

    pub fn update(&mut self, message: ListMessage) {
        match message {
            ListMessage::Listed(result) => {
                // Listing millions of hits after every wave would slow the search.
                let took =
                    self.listing.take().map(|(_, since)| since.elapsed()).unwrap_or_default();
                (self.is_extending, self.next_extension) = (false, Instant::now() + 3 * took);
                (self.records, self.error) = match result {
                    Ok(records) => (records, None),
                    Err(error) => (RecordList::default(), Some(error)),
                };
            }
            ListMessage::TileMade(tile) => self.tiles.insert(tile.record, tile),
        }
    }

    /// Starts the work that more hits, or a new order, filter or alignment need.
    pub fn follow(&mut self, ctx: &Context, input: &ListInput, aligned: bool) {
        if self.aligned != aligned {
            (self.aligned, self.tiles) = (aligned, Cache::new(ctx, tiles_of(&self.maker, aligned)));
        }
        let (is_new, rest) =
            (self.input.as_ref() != Some(input), self.next_extension - Instant::now());
        let is_due =
            |hits: &mut Hits| !hits.is_partial() || self.listing.is_none() && rest.is_zero();
        let later_hits = self.later_hits.take_if(is_due);
        if self.later_hits.is_some() {
            ctx.request_repaint_after(rest);
        }
        if is_new || later_hits.is_some() {
            self.is_extending = !is_new && (self.is_extending || self.listing.is_none());
            if later_hits.is_some() {
                let (collection, request) = (self.collection().clone(), self.request().clone());
                self.maker = Arc::new(TileMaker::new(collection, request, later_hits));
                self.tiles.change_maker(ctx, tiles_of(&self.maker, aligned));
            }
            let (options, maker) = (input.options(), self.maker.clone());
            let task = Task::spawn(ctx, move |progress| Ok(list(&maker, &options, progress)?));
            let since = self.listing().map_or_else(Instant::now, |(_, since)| since);
            (self.input, self.listing) = (Some(input.clone()), Some((task, since)));
        }
    }

    /// Asks for the tile of a record that is `pointed_at`, then for those of the `visible` rows, and
    /// then for those of `margin` rows on either side.
    pub fn request_tiles(&mut self, pointed_at: Option<u32>, visible: Range<usize>, margin: usize) {
        let after = visible.end..visible.end + margin;
        let before = visible.start.saturating_sub(margin)..visible.start;
        let rows = visible.chain(after).chain(before.rev());
        self.tiles.request(&Vec::from_iter(
            pointed_at.into_iter().chain(rows.filter_map(|row| self.record(row))),
        ));
    }
}

fn tiles_of(maker: &Arc<TileMaker>, aligned: bool) -> impl Fn(u32) -> Tile + Clone + Send + use<> {
    let maker = maker.clone();
    move |record| maker.make(record, aligned)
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
