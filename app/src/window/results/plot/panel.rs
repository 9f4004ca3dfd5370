//! The choice of columns, the chart with its legend, and what the pointer does there.

use egui::{Color32, Frame, Rect, Response, Sense, Ui, UiBuilder, vec2};
use gblender_engine::internal::Wrapper;
use gblender_engine::internal::analysis::plot::{Chart, Marks};
use gblender_engine::{Collection, PlotOptions};

use super::chart::{self, Pointer};
use super::state::PlotMessage;
use crate::window::command::Command;
use crate::window::controls::Controls;
use crate::window::message::Message;
use crate::window::phrases::{counted, shortened, thousands};
use crate::window::results::list::List;
use crate::window::results::record::paint_record;
use crate::window::results::state::{Results, ResultsMessage};
use crate::window::results::{columns, remarks};
use crate::window::theme::{CARD_RADIUS, PADDING, Theme};
use crate::window::widgets;

pub fn show(
    ui: &mut Ui,
    rect: Rect,
    results: &Results,
    controls: &Controls,
    out: &mut Vec<Message>,
) {
    let (list, state) = (results.shown(), results.plot());
    let inside = rect.shrink2(vec2(PADDING, 0.0)).with_max_y(rect.bottom() - PADDING);
    let ui = &mut ui.new_child(UiBuilder::new().id_salt("plot").max_rect(inside));
    let mut options = state.options.clone();
    ui.horizontal_wrapped(|ui| {
        choose_columns(ui, list.collection(), &mut options);
        controls.button(ui, Command::SavePlot, out);
    });
    if options != state.options {
        out.push(ResultsMessage::Plot(PlotMessage::SetOptions(options)).into());
    }
    let (plot, options) = match state.plotted() {
        Some(Ok(plotted)) => plotted,
        Some(Err(error)) => return remarks::centred(ui, rect, "No plot", error),
        None => return,
    };
    let (theme, chart) = (Theme::of(ui), plot.inner());
    remarks::warnings(ui, plot.notices());
    let card = Frame::new().fill(theme.card).stroke(theme.outline()).corner_radius(CARD_RADIUS);
    let (response, pointer) = (card.inner_margin(PADDING))
        .show(ui, |ui| {
            remarks::legend(ui, legend(chart, theme));
            chart::show(ui, chart)
        })
        .inner;

    let sides = || [(options.x, &chart.x)].into_iter().chain(options.y.map(|it| (it, &chart.y)));
    let (mut pointed_at, mut send) = (None, |message: ResultsMessage| out.push(message.into()));
    match pointer {
        Pointer::Away => {}
        Pointer::Dragged(spans) => {
            for (((column, axis), [from, to]), extent) in sides().zip(spans).zip(chart.extent) {
                // A drag past the last record sets no limit, and so keeps `<0.5` and `>10000`.
                let (least, most) = extent.unwrap_or((from, to));
                let ends = [(from, from > least), (to, to < most)];
                let limits =
                    ends.map(|(end, cuts)| if cuts { axis.text(end) } else { String::new() });
                if limits.iter().any(|limit| !limit.is_empty()) {
                    send(ResultsMessage::NarrowToRange(column, limits));
                }
            }
        }
        Pointer::OnPoint(point) => {
            let record = *pointed_at.insert(point.record.number());
            if response.clicked() {
                send(ResultsMessage::OpenRecord(record));
            }
            tooltip(response, list, pointed_at, |ui| {
                for column in sides().map(|side| side.0).chain(options.colour) {
                    let cell =
                        list.tile_of(record).and_then(|tile| tile.cell(list.collection(), column));
                    let title = shortened(list.collection().column_title(column), 40);
                    ui.weak(format!("{title}: {}", shortened(cell.unwrap_or_default(), 60)));
                }
            });
        }
        Pointer::OnBin(bin) => {
            pointed_at = bin.example.map(|record| record.number());
            tooltip(response, list, pointed_at, |ui| {
                let [from, to] = [bin.span.start, bin.span.end].map(|end| chart.x.text(end));
                let which = if bin.count > 1 { "One of " } else { "" };
                ui.weak(format!(
                    "{which}{} from {from} to under {to}",
                    counted(bin.count, "record")
                ));
                if bin.qualified > 0 {
                    ui.weak(format!("With a qualifier: {}", thousands(bin.qualified)));
                }
            });
        }
    }
    if pointed_at != state.pointed_at {
        send(ResultsMessage::Plot(PlotMessage::PointAt(pointed_at)));
    }
}

/// Edits `options`, which are a copy.
fn choose_columns(ui: &mut Ui, collection: &Collection, options: &mut PlotOptions) {
    let mut x = Some(options.x);
    columns::menu(ui, collection, ["X", "The column along the bottom"], None, &mut x);
    options.x = x.unwrap_or(options.x);
    widgets::checkbox(ui, &mut options.log_x, "Log X").on_hover_text("Make this axis logarithmic");
    let wording = ["Y", "A second column makes it a scatter plot"];
    columns::menu(ui, collection, wording, Some("Count"), &mut options.y);
    if options.y.is_some() {
        widgets::checkbox(ui, &mut options.log_y, "Log Y")
            .on_hover_text("Make this axis logarithmic");
        let wording = ["Colour", "The column that colours the points"];
        columns::menu(ui, collection, wording, Some("None"), &mut options.colour);
    }
    let background = widgets::checkbox(ui, &mut options.background, "All behind");
    background.on_hover_text("Draw the whole collection faintly behind the listed records");
}

fn legend(chart: &Chart, theme: &Theme) -> Vec<(Option<Color32>, String)> {
    let behind = chart.has_background.then(|| (Some(theme.backdrop), chart.background_caption()));
    let qualified = chart.has_qualified.then_some(match chart.marks {
        Marks::Histogram(_) => (Some(theme.qualified), "Qualified, as in <0.5"),
        Marks::Scatter { .. } => (None, "Triangles are qualified, as in <0.5"),
    });
    let mut entries = Vec::from_iter(
        behind.into_iter().chain(qualified).map(|(colour, it)| (colour, it.to_owned())),
    );
    if let Marks::Scatter { colouring: Some(colouring), points, .. } = &chart.marks {
        entries.push((None, format!("{}:", colouring.title())));
        let colours = colouring.legend(points.iter().filter_map(|point| point.colour));
        entries.extend(colours.into_iter().map(|(colour, caption)| (Some(colour), caption)));
    }
    entries.push((None, "   Drag over a range to filter the list".to_owned()));
    entries
}

/// The picture and the name of a record, above `lines`. It shows at once, to follow the pointer.
fn tooltip(response: Response, list: &List, record: Option<u32>, lines: impl FnOnce(&mut Ui)) {
    let tooltip = egui::Tooltip::always_open(
        response.ctx.clone(),
        response.layer_id,
        response.id,
        egui::PopupAnchor::Pointer,
    );
    tooltip.gap(14.0).show(|ui| {
        if let Some(record) = record {
            let (picture, _) = ui.allocate_exact_size(vec2(260.0, 150.0), Sense::hover());
            let tile = list.tile_of(record);
            tile.inspect(|tile| paint_record(ui, picture, 22.0, tile, tile.first_match.as_ref()));
            ui.strong(tile.map(|tile| shortened(&tile.title, 60)).unwrap_or_default());
        }
        ui.spacing_mut().item_spacing.y = 1.0;
        lines(ui);
    });
}
