//! The list on show and the one that is being made ready, with their order, filters and details.

use std::ops::Range;
use std::sync::Arc;
use std::time::{Duration, Instant};

use egui::Context;
use gblender_engine::internal::Wrapper;
use gblender_engine::internal::graph::RecordId;
use gblender_engine::{Collection, Column, ExportFormat, Hits, Plot, RGroups, RecordList, Sort};

use super::columns;
use super::display::{DisplayOptions, ListView};
use super::export::Export;
use super::filter_input::{FilterInput, GroupFilter, ListInput};
use super::list::{List, ListMessage};
use super::plot::{PlotMessage, PlotState};
use super::rgroups::{RGroupsMessage, RGroupsState};
use super::tile::{MatchHighlight, Tile};
use crate::window::search_client::{Reply, SearchClient, SearchRequest, Timing};
use crate::window::task::Task;
use crate::window::trigger::Trigger;

/// How long the old list may stay while the first page of the new one is being laid out. Blank
/// cards for a frame or two would flicker.
const SWAP_TIMEOUT: Duration = Duration::from_millis(150);
/// A symmetrical record can have more matches than anybody would step through.
pub const MOST_MATCHES: usize = 500;

pub enum ResultsMessage {
    /// These rows are in sight, or would be if the list were long enough.
    Scrolled(Range<usize>),
    /// `None` is the list's own order.
    Sort(Option<Sort>),
    /// Adds a filter, or returns to one that is still blank.
    AddFilter,
    SetFilter(usize, FilterInput),
    RemoveFilter(usize),
    NarrowToRange(Column, [String; 2]),
    NarrowToGroup(GroupFilter),
    RemoveGroup(GroupFilter),
    ClearFilters,
    /// Gives up the order and the filters, which take too long.
    CancelListing,
    /// Shows the details of the record in this row.
    OpenDetail(usize),
    /// The same for a record by its number.
    OpenRecord(u32),
    CloseDetail,
    SelectMatch(usize),

    RGroups(RGroupsMessage),
    Plot(PlotMessage),
    ShownList(ListMessage),
    UpcomingList(ListMessage),
    MatchesFound(Vec<MatchHighlight>),
}

pub struct Results {
    shown: List,
    upcoming: Option<Upcoming>,
    timing: Option<Timing>,
    is_stale: bool,
    input: ListInput,
    aligned: bool,
    visible: Range<usize>,
    detail: Option<Detail>,
    rgroups: RGroupsState,
    plot: PlotState,
    rows_replaced: Trigger,
    filter_added: Trigger,
}

/// A list that is being made ready out of sight.
struct Upcoming {
    list: List,
    /// When Run asked for it.
    due: Option<Instant>,
    timing: Option<Timing>,
}

/// The record that is shown at full size.
pub struct Detail {
    pub row: usize,
    pub matches: Vec<MatchHighlight>,
    /// The match on show.
    pub selected: usize,
    finding: Option<Task<Vec<MatchHighlight>>>,
}

impl Results {
    /// Starts with the whole collection on show.
    pub fn new(ctx: &Context, collection: Collection, aligned: bool) -> Self {
        let measured = columns::measured(&collection);
        Self {
            rgroups: RGroupsState::new(measured),
            plot: PlotState::new(&collection, measured),
            shown: List::new(ctx, collection, Arc::default(), None, aligned),
            upcoming: None,
            timing: None,
            is_stale: false,
            input: ListInput::default(),
            aligned,
            visible: 0..0,
            detail: None,
            rows_replaced: Trigger::default(),
            filter_added: Trigger::default(),
        }
    }

    /// The records on show, unless they are about to give way to others.
    pub fn listed(&self) -> Option<&RecordList> {
        (self.shown.is_listed() && !self.is_due()).then(|| self.shown.records())
    }

    /// The hits on show, before filtering. `None` while the collection is being browsed.
    pub fn hits(&self) -> Option<&Hits> {
        self.shown.hits()
    }

    /// The plot on show.
    pub fn plotted(&self) -> Option<&Plot> {
        Some(&self.plot.plotted()?.ok()?.0)
    }

    /// The listed records, with their scores and with their R-groups if those are on show.
    pub fn export(&self, format: ExportFormat, display: DisplayOptions) -> Option<Export> {
        let decomposed = self.rgroups.decomposed(&self.shown).and_then(Result::ok);
        let decomposed = decomposed.filter(|_| display.view == ListView::RGroups);
        Some(Export {
            format,
            list: self.listed()?.clone(),
            scores: self.shown.request().options.mode.score_title().zip(self.hits().cloned()),
            rgroups: decomposed.map(|it| RGroups::wrap(it.table.clone())),
            properties: display.exports_properties,
        })
    }

    /// Whether any rows, pictures or matches are still on their way.
    pub fn is_busy(&self) -> bool {
        self.shown.is_busy()
            || self.rgroups.is_busy()
            || self.plot.is_busy()
            || self.is_due()
            || self.upcoming.as_ref().is_some_and(|upcoming| upcoming.list.is_busy())
            || self.detail().is_some_and(|detail| detail.finding.is_some())
    }

    /// Whether the list on show answers the present request, with every picture in sight drawn.
    pub fn shows_answer(&self) -> bool {
        let mut first_page = 0..self.visible.len().min(self.shown.rows());
        self.hits().is_some()
            && !self.is_stale
            && self.listed().is_some()
            && first_page.all(|row| self.shown.tile(row).is_some())
    }

    pub(super) fn shown(&self) -> &List {
        &self.shown
    }

    /// How long the answer on show took.
    pub(super) fn timing(&self) -> Option<Timing> {
        self.timing
    }

    /// Whether the list on show answers an earlier request.
    pub(super) fn is_stale(&self) -> bool {
        self.is_stale
    }

    pub(super) fn input(&self) -> &ListInput {
        &self.input
    }

    pub(super) fn rgroups(&self) -> &RGroupsState {
        &self.rgroups
    }

    pub(super) fn plot(&self) -> &PlotState {
        &self.plot
    }

    pub(super) fn visible(&self) -> &Range<usize> {
        &self.visible
    }

    pub(super) fn detail(&self) -> Option<&Detail> {
        self.detail.as_ref()
    }

    pub(super) fn rows_replaced(&self) -> Trigger {
        self.rows_replaced
    }

    pub(super) fn filter_added(&self) -> Trigger {
        self.filter_added
    }

    pub fn poll(&self) -> Option<ResultsMessage> {
        let matches = || Some(self.detail()?.finding.as_ref()?.poll()?.unwrap_or_default());
        (self.shown.poll().map(ResultsMessage::ShownList))
            .or_else(|| self.upcoming.as_ref()?.list.poll().map(ResultsMessage::UpcomingList))
            .or_else(|| self.rgroups.poll().map(ResultsMessage::RGroups))
            .or_else(|| self.plot.poll().map(ResultsMessage::Plot))
            .or_else(|| matches().map(ResultsMessage::MatchesFound))
    }

    pub fn update(&mut self, ctx: &Context, message: ResultsMessage) {
        let filters = &mut self.input.filters;
        match message {
            ResultsMessage::Scrolled(rows) => self.visible = rows,
            ResultsMessage::Sort(sort) => self.input.sort = sort,
            ResultsMessage::AddFilter => {
                if filters.last() != Some(&FilterInput::default()) {
                    filters.push(FilterInput::default());
                }
                self.filter_added.fire();
            }
            ResultsMessage::SetFilter(place, changed) => {
                if let Some(filter) = filters.get_mut(place) {
                    *filter = changed;
                }
            }
            ResultsMessage::RemoveFilter(place) => {
                if place < filters.len() {
                    filters.remove(place);
                }
            }
            ResultsMessage::NarrowToRange(column, limits) => self.input.narrow(column, limits),
            ResultsMessage::NarrowToGroup(group) if self.input.groups.contains(&group) => {}
            ResultsMessage::NarrowToGroup(group) => self.input.groups.push(group),
            ResultsMessage::RemoveGroup(group) => self.input.groups.retain(|it| *it != group),
            ResultsMessage::ClearFilters => (*filters, self.input.groups) = Default::default(),
            ResultsMessage::CancelListing => self.input = ListInput::default(),
            ResultsMessage::OpenDetail(row) => self.detail = Detail::open(ctx, &self.shown, row),
            ResultsMessage::OpenRecord(record) => {
                let row = self.shown.records().inner().row_of(RecordId(record - 1));
                self.detail = row.and_then(|row| Detail::open(ctx, &self.shown, row));
            }
            ResultsMessage::CloseDetail => self.detail = None,
            ResultsMessage::SelectMatch(place) => {
                if let Some(detail) = self.detail.as_mut().filter(|it| place < it.matches.len()) {
                    detail.selected = place;
                }
            }

            ResultsMessage::RGroups(message) => self.rgroups.update(message),
            ResultsMessage::Plot(message) => self.plot.update(message),
            ResultsMessage::ShownList(message) => {
                let keeps_order = self.shown.is_extending() && self.input.sort.is_none();
                if matches!(message, ListMessage::Listed(_)) && !keeps_order {
                    self.start_over();
                }
                self.shown.update(message);
            }
            ResultsMessage::UpcomingList(message) => {
                if let Some(upcoming) = &mut self.upcoming {
                    upcoming.list.update(message);
                }
            }
            ResultsMessage::MatchesFound(matches) => {
                if let Some(detail) = &mut self.detail {
                    (detail.matches, detail.finding) = (matches, None);
                }
            }
        }
    }

    /// Shows the reply to Run. More hits for the same request extend the list where it stands.
    pub fn present(&mut self, ctx: &Context, Reply { request, hits, timing }: Reply) {
        if self.hits().is_some() && *self.shown.request() == request {
            (self.timing, self.upcoming) = (timing, None);
            self.shown.extend(hits);
        } else {
            let upcoming = self.prepare(ctx, &request, || Some(hits.clone()));
            upcoming.due.get_or_insert_with(Instant::now);
            upcoming.timing = timing;
            upcoming.list.extend(hits);
        }
    }

    /// Shows all records that an empty `request` would search.
    pub fn browse(&mut self, ctx: &Context, request: &Arc<SearchRequest>) {
        self.prepare(ctx, request, || None).due = Some(Instant::now());
    }

    /// Starts on the first page of an answer before Run asks for it, and shows it once Run has.
    pub fn begin_frame(&mut self, ctx: &Context, client: &SearchClient, display: DisplayOptions) {
        let (request, DisplayOptions { view, aligned, .. }) = (client.request(), display);
        self.aligned = aligned;
        if client.answer().is_some() && !self.is_due() && self.shown.request() != request {
            self.prepare(ctx, request, || client.hits());
        }
        if let Some(Upcoming { list, .. }) = &mut self.upcoming {
            list.follow(ctx, &ListInput { groups: Vec::new(), ..self.input.clone() }, aligned);
            list.request_tiles(None, 0..self.visible.len(), 0);
        }
        let is_ready = |it: &mut Upcoming| {
            it.due.is_some_and(|since| !it.list.is_busy() || since.elapsed() > SWAP_TIMEOUT)
        };
        if let Some(Upcoming { list, timing, .. }) = self.upcoming.take_if(is_ready) {
            (self.shown, self.timing, self.input.groups) = (list, timing, Vec::new());
            self.start_over();
        } else if self.is_due() {
            ctx.request_repaint_after(SWAP_TIMEOUT);
        }
        self.shown.follow(ctx, &self.input, aligned);
        self.rgroups.follow(ctx, (view == ListView::RGroups).then_some(&self.shown));
        self.plot.follow(ctx, (view == ListView::Plot).then_some(&self.shown));
        self.is_stale = self.hits().is_some() && !self.shown.request().means(request);
    }

    /// Asks for the tiles that are in sight now, and for a page on either side.
    pub fn end_frame(&mut self) {
        let rows = match self.detail() {
            Some(Detail { row, .. }) if !self.visible.contains(row) => *row..row + 1,
            _ => self.visible.clone(),
        };
        self.shown.request_tiles(self.plot.pointed_at, rows, self.visible.len());
    }

    /// The upcoming list for `request`, which is made of `hits` unless it is there already.
    fn prepare(
        &mut self,
        ctx: &Context,
        request: &Arc<SearchRequest>,
        hits: impl FnOnce() -> Option<Hits>,
    ) -> &mut Upcoming {
        self.upcoming.take_if(|upcoming| upcoming.list.request() != request);
        self.upcoming.get_or_insert_with(|| {
            let collection = self.shown.collection().clone();
            let list = List::new(ctx, collection, request.clone(), hits(), self.aligned);
            Upcoming { list, due: None, timing: None }
        })
    }

    fn is_due(&self) -> bool {
        self.upcoming.as_ref().is_some_and(|upcoming| upcoming.due.is_some())
    }

    fn start_over(&mut self) {
        self.rows_replaced.fire();
        self.detail = None;
    }
}

impl Detail {
    /// `None` if the list has no such row.
    fn open(ctx: &Context, list: &List, row: usize) -> Option<Self> {
        let (record, maker) = (list.record(row)?, list.maker().clone());
        let finding = Task::spawn(ctx, move |_| Ok(maker.highlights(record, MOST_MATCHES)));
        Some(Self { row, matches: Vec::new(), selected: 0, finding: Some(finding) })
    }

    /// The match on show. Until all are found, it is that of the record's tile.
    pub fn selected_match<'a>(&'a self, tile: &'a Tile) -> Option<&'a MatchHighlight> {
        self.matches.get(self.selected).or(tile.first_match.as_ref())
    }
}
