//! The panel of the results: the header, one view of the list, and the details over them.

use egui::{Frame, Margin, Rect, Ui, UiBuilder, WidgetInfo, WidgetType};
use gblender_engine::Mode;

use super::display::ListView;
use super::list::List;
use super::plot::{self, PlotMessage};
use super::rgroups::{self, RGroupsMessage, RGroupsViewState};
use super::scroller::Scroller;
use super::state::{Results, ResultsMessage};
use super::table::ColumnWidths;
use super::{cards, detail, header, remarks, table};
use crate::window::controls::Controls;
use crate::window::derived::PROGRESS_DELAY;
use crate::window::message::Message;
use crate::window::theme::{PADDING, Theme};
use crate::window::trigger::Trigger;
use crate::window::widgets;

#[derive(Default)]
pub struct ResultsViewState {
    scroller: Scroller,
    widths: ColumnWidths,
    rgroups: RGroupsViewState,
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
    let ResultsViewState { scroller, widths, rgroups, rows_replaced, filter_added } = view;
    let (list, sort, mut out) = (results.shown(), results.input().sort, Vec::new());
    if rows_replaced.catch_up(results.rows_replaced()) {
        scroller.jump_to(0);
    }
    Frame::new().inner_margin(Margin::symmetric(PADDING as i8, 10)).show(ui, |ui| {
        let focus_filter = filter_added.catch_up(results.filter_added());
        header::show(ui, results, controls, focus_filter, scroller, &mut out);
        listing_progress(ui, list, &mut out);
        for (progress, cancel) in [
            (results.rgroups().slow_progress(), ResultsMessage::RGroups(RGroupsMessage::Cancel)),
            (results.plot().slow_progress(), ResultsMessage::Plot(PlotMessage::Cancel)),
        ] {
            if progress.is_some_and(|progress| widgets::progress_row(ui, "", progress)) {
                out.push(cancel.into());
            }
        }
    });

    let rect = ui.available_rect_before_wrap();
    let mut body = ui.new_child(UiBuilder::new().id_salt("records").max_rect(rect));
    body.shrink_clip_rect(rect);
    body.response().widget_info(|| WidgetInfo::labeled(WidgetType::Panel, true, "Records"));
    let (mut visible, is_empty) = (0..0, list.rows() == 0 && list.is_listed());
    let mut table =
        |ui: &mut Ui, rect, groups: Option<rgroups::GroupColumns>, out: &mut Vec<Message>| {
            visible = table::show(ui, rect, list, sort, (scroller, widths), groups, out)
        };
    match list_view {
        ListView::Cards => visible = cards::show(&mut body, rect, list, sort, scroller, &mut out),
        ListView::Table => table(&mut body, rect, None, &mut out),
        ListView::RGroups | ListView::Plot if is_empty => {}
        ListView::RGroups => {
            let compounds =
                |ui: &mut Ui, rect, groups: rgroups::GroupColumns, out: &mut Vec<Message>| {
                    table(ui, rect, Some(groups), out)
                };
            rgroups::show(&mut body, rect, results, rgroups, compounds, &mut out)
        }
        ListView::Plot => plot::show(&mut body, rect, results, controls, &mut out),
    }
    if results.is_stale() {
        body.painter().rect_filled(rect, 0, Theme::of(ui).well.gamma_multiply(0.55));
    }
    if is_empty {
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
        (_, 0, Some(_)) if matches!(list.request().options.mode, Mode::Similar { .. }) => (
            "No record is that similar",
            "Lower the threshold, or ask for the top ones.".to_owned(),
        ),
        (_, 0, Some(_)) => {
            ("No record matches", "Take a bond away, loosen an atom, or try Near.".to_owned())
        }
        (_, 0, None) => ("There are no records to search", String::new()),
        _ => ("No record passes the filters", "Change or remove a filter.".to_owned()),
    };
    remarks::centred(ui, rect, title, &advice);
}
