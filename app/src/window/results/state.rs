//! The hits, as cards or as a table.
//!
//! The interface thread touches only the rows in sight. Sorting, filtering, matching and layout
//! run on other threads, and start as soon as the engine has an answer: by the time Run is
//! pressed, the first page is usually waiting too.

mod cards;
mod detail;
mod filter_input;
mod header;
mod list;
mod record;
mod scroller;
mod table;
mod tile;
mod tile_cache;

use std::sync::Arc;
use std::time::{Duration, Instant};

use egui::{Context, Frame, Margin, Rect, RichText, Ui, UiBuilder};
use gblender_engine::Collection;
use gblender_engine::internal::analysis::Rows;
use gblender_engine::internal::search::Answer;
use serde::{Deserialize, Serialize};

use self::detail::Detail;
use self::filter_input::{Arrangement, FilterInput};
use self::list::List;
use self::record::Gestures;
pub use self::record::{RecordAction, Request};
use self::scroller::Scroller;
use self::table::Table;
use super::controls::Controls;
use super::search_client::{Reply, SearchRequest, Timing};
use super::theme::{PADDING, Theme};
use super::widgets;

/// How long the old list may stay while the first page of the new one is being laid out. Blank
/// cards for a frame or two would flicker.
const PATIENCE: Duration = Duration::from_millis(150);

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum View {
    Cards,
    Table,
}

/// How the user likes the records shown.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Look {
    pub view: View,
    /// Whether hits are turned to lie like the query.
    pub aligned: bool,
}

impl Default for Look {
    fn default() -> Self {
        Self { view: View::Cards, aligned: true }
    }
}

/// A list that is being made ready out of sight.
struct Upcoming {
    list: List,
    /// Since when it has been asked for, and how long its answer took.
    due: Option<(Instant, Option<Timing>)>,
}

pub struct Results {
    shown: List,
    upcoming: Option<Upcoming>,
    timing: Option<Timing>,
    /// Whether the list on show answers an earlier request.
    stale: bool,
    arrangement: Arrangement,
    /// When the rows on show stopped being those that are asked for.
    arranging_since: Option<Instant>,
    focus_filter: bool,
    scroller: Scroller,
    table: Table,
    detail: Option<Detail>,
    /// How many records fill the panel.
    page: usize,
    look: Look,
}

impl Results {
    /// Starts with the whole collection on show.
    pub fn new(ctx: &Context, collection: Collection, look: Look) -> Self {
        Self {
            shown: List::new(ctx, collection, Arc::default(), None, look.aligned),
            upcoming: None,
            timing: None,
            stale: false,
            arrangement: Arrangement::default(),
            arranging_since: None,
            focus_filter: false,
            scroller: Scroller::default(),
            table: Table::default(),
            detail: None,
            page: 0,
            look,
        }
    }

    /// The records on show, unless they are about to give way to others.
    pub fn rows(&self) -> Option<&Arc<Rows>> {
        let is_due = self.upcoming.as_ref().is_some_and(|it| it.due.is_some());
        (self.shown.arranging().is_none() && !is_due).then_some(&self.shown.rows)
    }

    /// How many hits the list on show has before filtering, if it is an answer.
    pub fn hits(&self) -> Option<u64> {
        Some(self.shown.answer()?.hits.len())
    }

    /// Whether any rows, pictures or matches are still on their way.
    pub fn is_busy(&self) -> bool {
        self.shown.is_busy()
            || self.upcoming.as_ref().is_some_and(|it| it.due.is_some() || it.list.is_busy())
            || self.detail.as_ref().is_some_and(Detail::is_busy)
    }

    /// Adds a filter, or returns to one that is still blank.
    pub fn add_filter(&mut self) {
        if self.arrangement.filters.last() != Some(&FilterInput::default()) {
            self.arrangement.filters.push(FilterInput::default());
        }
        self.focus_filter = true;
    }

    /// Removes every filter.
    pub fn clear_filters(&mut self) {
        self.arrangement.filters.clear();
    }

    /// Starts on the first page of an answer that Run has not asked for yet.
    pub fn prepare(&mut self, ctx: &Context, request: &Arc<SearchRequest>, answer: &Arc<Answer>) {
        let is_due = self.upcoming.as_ref().is_some_and(|it| it.due.is_some());
        if !is_due && self.shown.maker.request != *request {
            self.upcoming(ctx, request, Some(answer));
        }
    }

    /// Shows the reply to Run.
    pub fn present(&mut self, ctx: &Context, reply: &Reply) {
        if self.shown.answer().is_some() && self.shown.maker.request == reply.request {
            (self.timing, self.upcoming) = (Some(reply.timing), None);
        } else {
            self.upcoming(ctx, &reply.request, Some(&reply.answer)).due =
                Some((Instant::now(), Some(reply.timing)));
        }
    }

    /// Shows all records that an empty `request` would search.
    pub fn browse(&mut self, ctx: &Context, request: &Arc<SearchRequest>) {
        self.upcoming(ctx, request, None).due = Some((Instant::now(), None));
    }

    fn upcoming(
        &mut self,
        ctx: &Context,
        request: &Arc<SearchRequest>,
        answer: Option<&Arc<Answer>>,
    ) -> &mut Upcoming {
        self.upcoming.take_if(|it| it.list.maker.request != *request);
        self.upcoming.get_or_insert_with(|| {
            let collection = self.shown.maker.collection.clone();
            let list =
                List::new(ctx, collection, request.clone(), answer.cloned(), self.look.aligned);
            Upcoming { list, due: None }
        })
    }

    /// Takes in finished work. `request` is what the canvas asks now.
    pub fn update(&mut self, ctx: &Context, request: &SearchRequest, look: Look) {
        self.look = look;
        if let Some(Upcoming { list, .. }) = &mut self.upcoming {
            list.update(ctx, &self.arrangement, look.aligned);
            list.want(0..self.page, 0);
        }
        let is_ripe = |it: &mut Upcoming| {
            it.due.is_some_and(|(since, _)| !it.list.is_busy() || since.elapsed() > PATIENCE)
        };
        if let Some(Upcoming { list, due }) = self.upcoming.take_if(is_ripe) {
            (self.shown, self.timing) = (list, due.and_then(|due| due.1));
            self.start_over();
        } else if self.upcoming.as_ref().is_some_and(|it| it.due.is_some()) {
            ctx.request_repaint_after(PATIENCE);
        }
        if self.shown.update(ctx, &self.arrangement, look.aligned) {
            self.start_over();
        }
        self.arranging_since =
            self.shown.arranging().map(|_| self.arranging_since.unwrap_or_else(Instant::now));
        self.stale = self.shown.answer().is_some() && !self.shown.maker.request.means(request);
    }

    fn start_over(&mut self) {
        self.scroller.jump_to(0);
        self.detail = None;
    }

    /// Whether the list on show answers the present request, with every picture in sight drawn.
    pub fn shows_answer(&self) -> bool {
        let is_drawn = |row| self.shown.tile(row).is_some();
        let first_page = |rows: &Arc<Rows>| (0..self.page.min(rows.records.len())).all(is_drawn);
        self.shown.answer().is_some() && !self.stale && self.rows().is_some_and(first_page)
    }

    /// Fills `ui`. Returns what the user asked to be done with a record.
    pub fn show(&mut self, ui: &mut Ui, controls: &mut Controls) -> Option<Request> {
        let arrangement = self.arrangement.clone();
        Frame::new().inner_margin(Margin::symmetric(PADDING as i8, 10)).show(ui, |ui| {
            self.header(ui, controls);
            self.arranging_row(ui);
        });
        let rect = ui.available_rect_before_wrap();
        let mut body = ui.new_child(UiBuilder::new().id_salt("records").max_rect(rect));
        body.shrink_clip_rect(rect);
        body.response()
            .widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Panel, true, "Records"));
        let mut gestures = Gestures::default();
        let (list, scroller, sort) = (&self.shown, &mut self.scroller, &mut self.arrangement.sort);
        let in_sight = match self.look.view {
            View::Cards => cards::show(
                &mut body,
                rect,
                list,
                sort.map(|it| it.column),
                scroller,
                &mut gestures,
            ),
            View::Table => self.table.show(&mut body, rect, list, sort, scroller, &mut gestures),
        };
        if self.stale {
            body.painter().rect_filled(rect, 0, Theme::of(ui).well.gamma_multiply(0.55));
        }
        self.say_why_empty(&mut body, rect);

        if let Some(row) = gestures.opened {
            self.detail = Detail::open(ui, &self.shown, row);
        }
        self.detail.take_if(|detail| !detail.show(ui, &self.shown, &mut gestures.request));
        self.page = in_sight.len();
        match &self.detail {
            Some(detail) if !in_sight.contains(&detail.row) => {
                self.scroller.jump_to(detail.row);
                self.shown.want(detail.row..detail.row + 1, self.page);
            }
            _ => self.shown.want(in_sight, self.page),
        }
        if self.arrangement != arrangement {
            ui.request_repaint();
        }
        gestures.request
    }

    /// Shows the progress of sorting and filtering, once they have lasted long enough to notice.
    fn arranging_row(&mut self, ui: &mut Ui) {
        let Some((progress, since)) = self.shown.arranging().zip(self.arranging_since) else {
            return;
        };
        if since.elapsed() < 2 * PATIENCE {
            ui.request_repaint_after(PATIENCE);
        } else if widgets::progress_row(ui, "", progress) {
            self.arrangement = Arrangement::default();
        }
    }

    fn say_why_empty(&self, ui: &mut Ui, rect: Rect) {
        let list = &self.shown;
        if !list.rows.records.is_empty() || list.arranging().is_some() {
            return;
        }
        let (title, advice) = match (&list.failure, list.total(), list.answer()) {
            (Some(failure), ..) => ("The records cannot be listed", failure.to_string()),
            (_, 0, Some(_)) => {
                ("No record matches", "Take a bond away, loosen an atom, or try Near.".to_owned())
            }
            (_, 0, None) => ("There are no records to search", String::new()),
            _ => ("No record passes the filters", "Change or remove a filter.".to_owned()),
        };
        let middle =
            rect.with_min_y(rect.top() + rect.height() * 0.35).shrink2(egui::vec2(PADDING, 0.0));
        ui.new_child(UiBuilder::new().max_rect(middle)).vertical_centered(|ui| {
            ui.label(RichText::new(title).heading().weak());
            ui.weak(advice);
        });
    }
}
