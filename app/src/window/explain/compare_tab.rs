//! The Compare tab: a button that starts a comparison, and its report.

use egui::{Label, Rect, RichText, Ui, vec2};

use super::compare_state::{CompareMessage, CompareState, Report};
use super::{paint, timeline};
use crate::window::phrases::counted;
use crate::window::search_client::SearchRequest;
use crate::window::theme::{self, BODY_TEXT, Theme};
use crate::window::widgets;

pub fn show(ui: &mut Ui, state: &CompareState, request: &SearchRequest) -> Option<CompareMessage> {
    if let Some(progress) = state.progress() {
        let rect = ui.max_rect();
        paint::card(ui, rect);
        let middle = Rect::from_center_size(rect.center(), vec2(460.0, 60.0));
        let ui = &mut paint::region(ui, middle, "progress");
        return widgets::progress_row(ui, "", progress).then_some(CompareMessage::Cancel);
    }
    let row = ui.horizontal(|ui| {
        let start = ui.add_enabled(!request.is_empty(), widgets::primary(ui, "Compare methods"));
        let start = start.on_hover_text("Draw the query for each method, and press Run");
        if let Some(Ok(report)) = state.report() {
            headline(ui, report, request);
        }
        start.clicked().then_some(CompareMessage::Start)
    });
    match state.report() {
        Some(Ok(report)) => timeline::show(ui, ui.available_rect_before_wrap(), &report.outcomes),
        Some(Err(error)) => paint::placeholder(ui, error),
        None if request.is_empty() => {
            paint::placeholder(ui, "Draw a query to compare the methods on.")
        }
        None => paint::placeholder(
            ui,
            "The first comparison builds each method's index, which can take a while.",
        ),
    }
    row.inner
}

fn headline(ui: &mut Ui, report: &Report, present: &SearchRequest) {
    let (theme, outcomes) = (Theme::of(ui), &report.outcomes);
    let differing = outcomes.iter().filter(|outcome| !outcome.agrees);
    let differing: Vec<_> = differing.map(|outcome| outcome.method.name()).collect();
    let (agreement, colour) = if differing.is_empty() {
        let hits = counted(outcomes[0].replayed.answer.hits.len(), "hit");
        (format!("All {} methods agree on {hits}.", outcomes.len()), theme.text)
    } else {
        (format!("These differ from the scan: {}.", differing.join(", ")), theme.error)
    };
    ui.label(RichText::new(agreement).font(theme::strong(BODY_TEXT)).color(colour));
    // Every method is run, whichever is the chosen one.
    let mut present = present.clone();
    present.options.method = report.request.options.method;
    let note = if report.request.means(&present) {
        let rounds = counted(report.rounds as u64, "round");
        RichText::new(format!("Each row is the round with the median wait, out of {rounds}."))
            .weak()
    } else {
        RichText::new("The query has changed since.").color(theme.warning)
    };
    ui.add(Label::new(note).truncate());
}
