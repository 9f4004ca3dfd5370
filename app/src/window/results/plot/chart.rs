//! Paints a chart with egui_plot, and tells what the pointer is on.

use std::collections::BTreeMap;

use egui::{Color32, Pos2, Rect, Response, Stroke, StrokeKind, Ui, WidgetInfo, WidgetType};
use egui_plot::{
    Bar, BarChart, GridMark, MarkerShape, Plot, PlotBounds, PlotPoint, PlotTransform, PlotUi,
    Points,
};
use gblender_engine::internal::analysis::plot::{Axis, Bin, Chart, Marker, Marks, Point};

use crate::window::phrases::shortened;
use crate::window::theme::Theme;

/// How near the pointer must come to a point, and how far it must be dragged.
const REACH: f32 = 9.0;
/// The room for one tick, across and up.
const TICK_ROOM: [f32; 2] = [90.0, 50.0];

pub enum Pointer<'a> {
    Away,
    OnPoint(&'a Point),
    OnBin(&'a Bin),
    /// It has been let go, over this span of each axis.
    Dragged([[f64; 2]; 2]),
}

/// Fills what is left of `ui`.
pub fn show<'a>(ui: &mut Ui, chart: &'a Chart) -> (Response, Pointer<'a>) {
    let (theme, Chart { x, y, .. }, size) = (Theme::of(ui), chart, ui.available_size());
    // egui_plot leaves out a label whose step is short, but these ticks have been spaced already.
    let ticks = |axis: &'a Axis, side: usize| {
        move |_| {
            let mark = |value| GridMark { value, step_size: axis.length() };
            axis.ticks((size[side] / TICK_ROOM[side]) as usize).into_iter().map(mark).collect()
        }
    };
    let plot = Plot::new("chart").allow_zoom(false).allow_scroll(false).allow_drag(false);
    let plot =
        plot.allow_boxed_zoom(false).allow_axis_zoom_drag(false).allow_double_click_reset(false);
    let shown = (plot.show_x(false).show_y(false).show_background(false).grid_color(theme.hover))
        .x_axis_label(shortened(&x.title, 60))
        .y_axis_label(shortened(&y.title, 60))
        .x_grid_spacer(ticks(x, 0))
        .y_grid_spacer(ticks(y, 1))
        .x_axis_formatter(|mark, _| x.text(mark.value))
        .y_axis_formatter(|mark, _| y.text(mark.value))
        .show(ui, |plot| {
            let [least, most] = [[x.span.start(), y.span.start()], [x.span.end(), y.span.end()]];
            plot.set_plot_bounds(PlotBounds::from_min_max(least.map(|it| *it), most.map(|it| *it)));
            match &chart.marks {
                Marks::Histogram(bins) => bars(plot, bins, theme),
                Marks::Scatter { points, behind, .. } => scatter(plot, points, behind, theme),
            }
        });
    shown.response.widget_info(|| WidgetInfo::labeled(WidgetType::Other, true, "Chart"));
    let pointer = dragged(ui, &shown.response, &shown.transform, chart)
        .or_else(|| hovered(ui, shown.response.hover_pos()?, &shown.transform, chart));
    (shown.response, pointer.unwrap_or(Pointer::Away))
}

fn bars(plot: &mut PlotUi, bins: &[Bin], theme: &Theme) {
    let bars = bins.iter().flat_map(|bin| {
        let (middle, width) =
            (bin.span.start.midpoint(bin.span.end), bin.span.end - bin.span.start);
        let bar = |base: f64, height: f64, share: f64, colour: Color32| {
            Bar::new(middle, height)
                .base_offset(base)
                .width(share * width)
                .fill(colour)
                .stroke(Stroke::NONE)
        };
        let plain = (bin.count - bin.qualified) as f64;
        [
            bar(0.0, bin.behind, 1.0, theme.backdrop),
            bar(0.0, plain, 0.7, theme.accent),
            bar(plain, bin.qualified as f64, 0.7, theme.qualified),
        ]
    });
    plot.bar_chart(
        BarChart::new("", bars.filter(|bar| bar.value > 0.0).collect()).allow_hover(false),
    );
}

fn scatter(plot: &mut PlotUi, points: &[Point], behind: &[[f64; 2]], theme: &Theme) {
    plot.points(
        Points::new("", behind.to_vec()).radius(2.2).color(theme.backdrop).allow_hover(false),
    );
    let mut batches = BTreeMap::<_, Vec<_>>::new();
    for point in points {
        let colour = point.colour.unwrap_or(theme.accent).to_array();
        batches.entry((point.marker, colour)).or_default().push(point.at);
    }
    let radius = if points.len() > 1_500 { 2.4 } else { 3.4 };
    for ((marker, [red, green, blue, _]), batch) in batches {
        let shape = match marker {
            Marker::Dot => MarkerShape::Circle,
            Marker::Left => MarkerShape::Left,
            Marker::Right => MarkerShape::Right,
            Marker::Down => MarkerShape::Down,
            Marker::Up => MarkerShape::Up,
            Marker::Diamond => MarkerShape::Diamond,
        };
        let radius = if marker == Marker::Dot { radius } else { 1.7 * radius };
        let colour = Color32::from_rgb(red, green, blue).gamma_multiply(0.85);
        plot.points(
            Points::new("", batch).shape(shape).radius(radius).color(colour).allow_hover(false),
        );
    }
}

/// Paints the range that is being dragged. `None` if there is no drag.
fn dragged<'a>(
    ui: &Ui,
    response: &Response,
    transform: &PlotTransform,
    chart: &Chart,
) -> Option<Pointer<'a>> {
    if response.drag_started() {
        let start = ui.input(|input| input.pointer.press_origin())?;
        ui.data_mut(|data| data.insert_temp(response.id.with("start"), start));
    }
    let now = response
        .interact_pointer_pos()
        .filter(|_| response.dragged() || response.drag_stopped())?;
    let start = ui.data(|data| data.get_temp::<Pos2>(response.id.with("start")))?;
    let (frame, mut range) = (*transform.frame(), Rect::from_two_pos(start, now));
    if matches!(chart.marks, Marks::Histogram(_)) {
        range = Rect::from_x_y_ranges(range.x_range(), frame.y_range());
    }
    let (range, accent) = (range.intersect(frame), Theme::of(ui).accent);
    ui.painter().rect(range, 0, accent.gamma_multiply(0.12), (1.0, accent), StrokeKind::Inside);
    let [from, to] =
        [range.left_bottom(), range.right_top()].map(|it| transform.value_from_position(it));
    let is_done = response.drag_stopped() && range.size().min_elem() >= REACH / 2.0;
    Some(if is_done { Pointer::Dragged([[from.x, to.x], [from.y, to.y]]) } else { Pointer::Away })
}

fn hovered<'a>(
    ui: &Ui,
    pointer: Pos2,
    transform: &PlotTransform,
    chart: &'a Chart,
) -> Option<Pointer<'a>> {
    match &chart.marks {
        Marks::Histogram(bins) => {
            let at = transform.value_from_position(pointer).x;
            bins.iter().find(|bin| bin.count > 0 && bin.span.contains(&at)).map(Pointer::OnBin)
        }
        Marks::Scatter { points, .. } => {
            let place = |point: &Point| transform.position_from_point(&PlotPoint::from(point.at));
            let distances = points.iter().map(|point| (place(point).distance(pointer), point));
            let (_, point) =
                distances.filter(|it| it.0 < REACH).min_by(|a, b| a.0.total_cmp(&b.0))?;
            ui.painter().circle_stroke(place(point), 7.0, (1.5, Theme::of(ui).text));
            Some(Pointer::OnPoint(point))
        }
    }
}
