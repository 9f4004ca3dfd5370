//! The picture of a comparison: for each method a timeline around Run, and its figures.
//!
//! All timelines have one linear scale. The pauses in which a method worked lie end to end before
//! Run, without the idle time between them, and the wait lies after it.

use std::time::Duration;

use egui::{Align2, FontId, Rect, Ui, pos2, vec2};
use gblender_engine::internal::session::Outcome;

use super::paint::{self, TABLE_TEXT, tinted};
use crate::window::phrases::{bytes, duration, thousands};
use crate::window::theme::{self, BODY_TEXT, PADDING, Theme};
use crate::window::widgets::{Icon, paint_line};

const FIGURES: [&str; 5] = ["Candidates", "Last tests", "All tests", "Index size", "Built in"];
const NAME_WIDTH: f32 = 96.0;
const FIGURE_WIDTH: f32 = 84.0;
const TICK_WIDTH: f32 = 64.0;
/// Kept free at each end of the timelines, for the times.
const TIME_WIDTH: f32 = 68.0;
const HEADING_HEIGHT: f32 = 26.0;

/// Where Run lies, and how wide a second is.
#[derive(Clone, Copy)]
struct Scale {
    run: f32,
    second: f32,
}

pub fn show(ui: &Ui, rect: Rect, outcomes: &[Outcome]) {
    let theme = Theme::of(ui);
    paint::card(ui, rect);
    let inner = rect.shrink2(vec2(PADDING, 4.0));
    let (heading, body) = inner.split_top_bottom_at_y(inner.top() + HEADING_HEIGHT);
    let figure_end = |place: usize| {
        inner.right() - TICK_WIDTH - (FIGURES.len() - 1 - place) as f32 * FIGURE_WIDTH
    };
    let (left, right) = (inner.left() + NAME_WIDTH, figure_end(0) - FIGURE_WIDTH);
    let scale = Scale::fitting(outcomes, left + TIME_WIDTH, right - TIME_WIDTH);

    let level = heading.center().y;
    let title = |x: f32, anchor, text| paint::caption(ui, pos2(x, level), anchor, text);
    title(scale.run - 26.0, Align2::RIGHT_CENTER, "Work hidden in the pauses");
    title(scale.run + 26.0, Align2::LEFT_CENTER, "Wait after Run");
    title(inner.right(), Align2::RIGHT_CENTER, "Agrees");
    for (place, name) in FIGURES.iter().enumerate() {
        title(figure_end(place), Align2::RIGHT_CENTER, name);
    }
    let strong = || theme::strong(TABLE_TEXT);
    ui.painter().text(pos2(scale.run, level), Align2::CENTER_CENTER, "Run", strong(), theme.text);

    let height = (body.height() / outcomes.len() as f32).min(56.0).floor();
    for (place, outcome) in outcomes.iter().enumerate() {
        let top = body.top() + place as f32 * height;
        let row = Rect::from_x_y_ranges(body.x_range(), top..=top + height);
        ui.painter().hline(row.x_range(), top, (1.0, theme.hover));
        let name = outcome.method.name();
        paint_line(ui, row, Align2::LEFT_CENTER, name, theme::strong(BODY_TEXT), theme.text);
        paint_timeline(ui, row, scale, outcome);
        let figures = figures(outcome);
        for (place, figure) in figures.iter().enumerate() {
            let (cell, font) =
                (row.with_max_x(figure_end(place)), FontId::proportional(TABLE_TEXT));
            paint_line(ui, cell, Align2::RIGHT_CENTER, figure, font, theme.text);
        }
        let (icon, colour) =
            if outcome.agrees { (Icon::Tick, theme.accent) } else { (Icon::Cross, theme.error) };
        icon.paint(ui, row.right_center() - vec2(20.0, 0.0), colour);
        let words = || {
            let figures = FIGURES.iter().zip(&figures).map(|(name, it)| format!("{name} {it}"));
            let (hidden, wait) =
                (duration(outcome.replayed.hidden()), duration(outcome.replayed.srt));
            format!(
                "{name}: {}, {hidden} hidden, {wait} after Run",
                Vec::from_iter(figures).join(", ")
            )
        };
        paint::described(ui, row, name, words).on_hover_ui(|ui| filters(ui, outcome));
    }
    let rows = body.top()..=body.top() + height * outcomes.len() as f32;
    ui.painter().vline(scale.run, rows, (1.5, theme.text));
}

impl Scale {
    fn fitting(outcomes: &[Outcome], left: f32, right: f32) -> Self {
        let longest = |time: fn(&Outcome) -> Duration| {
            outcomes.iter().map(time).max().unwrap_or_default().as_secs_f32().max(1e-6)
        };
        let (before, after) =
            (longest(|outcome| outcome.replayed.hidden()), longest(|outcome| outcome.replayed.srt));
        // Each side keeps room for its heading.
        let share = (before / (before + after)).clamp(0.3, 0.7);
        let width = (right - left).max(1.0);
        let second = (width * share / before).min(width * (1.0 - share) / after);
        Self { run: (left + width * share).round(), second }
    }
}

fn paint_timeline(ui: &Ui, row: Rect, Scale { run, second }: Scale, outcome: &Outcome) {
    let (theme, painter) = (Theme::of(ui), ui.painter());
    let band = row.y_range().shrink((row.height() * 0.22).round());
    let mut end = run;
    for (place, pause) in outcome.replayed.pauses.iter().rev().enumerate() {
        let start = end - pause.as_secs_f32() * second;
        let fill = tinted(theme, theme.accent, [0.75, 0.45][place % 2]);
        painter.rect_filled(Rect::from_x_y_ranges(start..=end, band), 0, fill);
        end = start;
    }
    let before = if outcome.replayed.hidden() > Duration::ZERO {
        duration(outcome.replayed.hidden())
    } else {
        "idle".to_owned()
    };
    paint::caption(ui, pos2(end - 8.0, band.center()), Align2::RIGHT_CENTER, &before);
    let wait = outcome.replayed.srt;
    let bar = Rect::from_x_y_ranges(run..=run + (wait.as_secs_f32() * second).max(2.0), band);
    painter.rect_filled(bar, 0, theme.warning);
    let (beside, font) = (bar.right_center() + vec2(8.0, 0.0), theme::strong(BODY_TEXT));
    painter.text(beside, Align2::LEFT_CENTER, duration(wait), font, theme.text);
}

/// A cell for each of [`FIGURES`].
fn figures(outcome: &Outcome) -> [String; FIGURES.len()] {
    let (answer, none) = (&outcome.replayed.answer, || "–".to_owned());
    [
        thousands(answer.candidates),
        thousands(answer.verified),
        thousands(outcome.replayed.verified_in_all),
        if outcome.index_bytes == 0 { none() } else { bytes(outcome.index_bytes) },
        outcome.build_time.map_or_else(none, duration),
    ]
}

fn filters(ui: &mut Ui, outcome: &Outcome) {
    ui.label("Candidates and last tests are those of the finished query. All tests are those of every step and of Run.");
    for (filter, left) in &outcome.replayed.answer.funnel {
        ui.weak(format!("Left by {filter}: {}", thousands(*left)));
    }
}
