//! The Compare tab: has the query drawn for every method, on another thread.

use std::sync::Arc;
use std::time::{Duration, Instant};

use egui::{Context, Label, RichText, Ui};
use gblender_engine::internal::session::{Comparison, Outcome, ReplayOptions};
use gblender_engine::internal::store::Collection;
use gblender_engine::{Progress, SearchOptions};

use super::{paint, race};
use crate::window::phrases::{counted, sentence};
use crate::window::search_client::SearchRequest;
use crate::window::shell::Open;
use crate::window::task::{Failure, Task};
use crate::window::theme::{self, BODY_TEXT, Theme};
use crate::window::widgets;

/// A person takes up to this long over an edge (GBLENDER, section 5).
const DRAWING: ReplayOptions = ReplayOptions { think: Duration::from_secs(2), detours: None };
/// One timing can be off, so there are several rounds, while the user's patience lasts.
const MOST_ROUNDS: usize = 5;
const PATIENCE: Duration = Duration::from_secs(2);

#[derive(Default)]
pub struct CompareTab {
    task: Option<Task<(Report, Comparison)>>,
    report: Option<Result<Report, String>>,
    /// The methods with their indexes open, and the settings that they were opened for.
    ready: Option<(SearchOptions, Comparison)>,
}

struct Report {
    request: Arc<SearchRequest>,
    /// Of each method, the round with the median wait.
    outcomes: Vec<Outcome>,
    rounds: usize,
}

impl CompareTab {
    pub fn is_busy(&self) -> bool {
        self.task.is_some()
    }

    pub fn show(&mut self, ui: &mut Ui, open: &Open) {
        if let Some(result) = Task::finished(&mut self.task) {
            self.report = Some(result.map_err(|it| sentence(&it)).map(|(report, comparison)| {
                self.ready = Some((report.request.options.clone(), comparison));
                report
            }));
        }
        if let Some(task) = &self.task {
            let rect = ui.max_rect();
            paint::card(ui, rect);
            let middle = egui::Rect::from_center_size(rect.center(), egui::vec2(460.0, 60.0));
            if widgets::progress_row(
                &mut paint::region(ui, middle, "progress"),
                "",
                task.progress(),
            ) {
                self.task = None;
            }
            return;
        }
        let request = open.client.request();
        ui.horizontal(|ui| {
            let start =
                ui.add_enabled(!request.is_empty(), widgets::primary(ui, "Compare methods"));
            if start.on_hover_text("Draw the query for each method, and press Run").clicked() {
                self.start(ui, open.collection.clone(), request.clone());
            }
            if let Some(Ok(report)) = &self.report {
                report.headline(ui, request);
            }
        });
        match &self.report {
            Some(Ok(report)) => race::show(ui, ui.available_rect_before_wrap(), &report.outcomes),
            Some(Err(failure)) => paint::placeholder(ui, failure),
            None if request.is_empty() => {
                paint::placeholder(ui, "Draw a query to compare the methods on.")
            }
            None => paint::placeholder(
                ui,
                "The first comparison builds each method's index, which can take a while.",
            ),
        }
    }

    fn start(&mut self, ctx: &Context, collection: Collection, request: Arc<SearchRequest>) {
        let ready = self.ready.take().filter(|(options, _)| *options == request.options);
        self.task = Some(Task::spawn(ctx, move |progress| {
            let mut comparison = match ready {
                Some((_, comparison)) => comparison,
                None => Comparison::prepare(&collection, &request.options, progress)?,
            };
            Ok((Report::measure(&mut comparison, request, progress)?, comparison))
        }));
        ctx.request_repaint();
    }
}

impl Report {
    fn measure(
        comparison: &mut Comparison,
        request: Arc<SearchRequest>,
        progress: &Progress,
    ) -> Result<Self, Failure> {
        let (start, mut rounds) = (Instant::now(), Vec::new());
        while rounds.is_empty() || (rounds.len() < MOST_ROUNDS && start.elapsed() < PATIENCE) {
            rounds.push(comparison.run(&request.query, &DRAWING, progress)?);
        }
        let median = |method: usize| {
            let mut all: Vec<&Outcome> = rounds.iter().map(|round| &round[method]).collect();
            all.sort_by_key(|outcome| outcome.replayed.srt);
            Outcome { agrees: all.iter().all(|it| it.agrees), ..all[all.len() / 2].clone() }
        };
        let outcomes = (0..rounds[0].len()).map(median).collect();
        Ok(Self { request, outcomes, rounds: rounds.len() })
    }

    fn headline(&self, ui: &mut Ui, present: &SearchRequest) {
        let theme = Theme::of(ui);
        let differing = self.outcomes.iter().filter(|outcome| !outcome.agrees);
        let differing: Vec<_> = differing.map(|outcome| outcome.method.name()).collect();
        let (verdict, colour) = if differing.is_empty() {
            let hits = counted(self.outcomes[0].replayed.answer.hits.len(), "hit");
            (format!("All {} methods agree on {hits}.", self.outcomes.len()), theme.text)
        } else {
            (format!("These differ from the scan: {}.", differing.join(", ")), theme.error)
        };
        ui.label(RichText::new(verdict).font(theme::strong(BODY_TEXT)).color(colour));
        // Every method is run, whichever is the chosen one.
        let mut options = present.options.clone();
        options.method = self.request.options.method;
        let note = if self.request.means(&SearchRequest { query: present.query.clone(), options }) {
            let rounds = counted(self.rounds as u64, "round");
            RichText::new(format!("Each row is the round with the median wait, out of {rounds}."))
                .weak()
        } else {
            RichText::new("The query has changed since.").color(theme.warning)
        };
        ui.add(Label::new(note).truncate());
    }
}
