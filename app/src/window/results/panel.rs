//! The panel of the results: the header, one view of the list, and the details over them.

use std::time::Duration;

use egui::{Frame, Margin, Rect, RichText, Ui, UiBuilder, WidgetInfo, WidgetType, vec2};

use super::display::ListView;
use super::list::List;
use super::scroller::Scroller;
use super::state::{Results, ResultsMessage};
use super::table::ColumnWidths;
use super::{cards, detail, header, table};
use crate::window::controls::Controls;
use crate::window::message::Message;
use crate::window::theme::{PADDING, Theme};
use crate::window::trigger::Trigger;
use crate::window::widgets;

/// Sorting and filtering get a progress bar once they have lasted this long.
const PROGRESS_DELAY: Duration = Duration::from_millis(300);

#[derive(Default)]
pub struct ResultsViewState {
    scroller: Scroller,
    widths: ColumnWidths,
    rows_replaced: Trigger,
    filter_added: Trigger,
}

/// Fills `ui`.
pub fn show(
    ui: &mut Ui,
    results: &Results,
    list_view: ListView,
    controls: &Controls,
    view: &mut ResultsViewState,
) -> Vec<Message> {
    let ResultsViewState { scroller, widths, rows_replaced, filter_added } = view;
    let (list, sort, mut out) = (results.shown(), results.input().sort, Vec::new());
    if rows_replaced.catch_up(results.rows_replaced()) {
        scroller.jump_to(0);
    }
    Frame::new().inner_margin(Margin::symmetric(PADDING as i8, 10)).show(ui, |ui| {
        let focus_filter = filter_added.catch_up(results.filter_added());
        header::show(ui, results, controls, focus_filter, scroller, &mut out);
        listing_progress(ui, list, &mut out);
    });

    let rect = ui.available_rect_before_wrap();
    let mut body = ui.new_child(UiBuilder::new().id_salt("records").max_rect(rect));
    body.shrink_clip_rect(rect);
    body.response().widget_info(|| WidgetInfo::labeled(WidgetType::Panel, true, "Records"));
    let visible = match list_view {
        ListView::Cards => cards::show(&mut body, rect, list, sort, scroller, &mut out),
        ListView::Table => table::show(&mut body, rect, list, sort, scroller, widths, &mut out),
    };
    if results.is_stale() {
        body.painter().rect_filled(rect, 0, Theme::of(ui).well.gamma_multiply(0.55));
    }
    if list.rows() == 0 && list.is_listed() {
        say_why_empty(&mut body, rect, list);
    }

    if let Some(detail) = results.detail() {
        detail::show(ui, detail, list, &mut out);
        if !visible.contains(&detail.row) {
            scroller.jump_to(detail.row);
        }
    }
    if visible != *results.visible() {
        out.push(ResultsMessage::Scrolled(visible).into());
    }
    out
}

fn listing_progress(ui: &mut Ui, list: &List, out: &mut Vec<Message>) {
    let Some((progress, since)) = list.listing().filter(|_| !list.is_extending()) else { return };
    if since.elapsed() < PROGRESS_DELAY {
        ui.request_repaint_after(PROGRESS_DELAY / 2);
    } else if widgets::progress_row(ui, "", progress) {
        out.push(ResultsMessage::CancelListing.into());
    }
}

fn say_why_empty(ui: &mut Ui, rect: Rect, list: &List) {
    let (title, advice) = match (list.error(), list.total(), list.hits()) {
        (Some(error), ..) => ("The records cannot be listed", error.to_string()),
        (_, 0, Some(_)) => {
            ("No record matches", "Take a bond away, loosen an atom, or try Near.".to_owned())
        }
        (_, 0, None) => ("There are no records to search", String::new()),
        _ => ("No record passes the filters", "Change or remove a filter.".to_owned()),
    };
    let middle = rect.with_min_y(rect.top() + rect.height() * 0.35).shrink2(vec2(PADDING, 0.0));
    ui.new_child(UiBuilder::new().max_rect(middle)).vertical_centered(|ui| {
        ui.label(RichText::new(title).heading().weak());
        ui.weak(advice);
    });
}
