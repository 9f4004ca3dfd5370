//! The Index tab: the lattice around the query, beside the index's sizes and its settings.

use egui::{Align2, DragValue, FontId, RichText, ScrollArea, Ui, vec2};
use gblender_engine::internal::Wrapper;
use gblender_engine::internal::index::{FragmentLocation, Summary};
use gblender_engine::internal::search::Query;

use super::index_state::{IndexMessage, IndexState};
use super::lattice::{self, Lattice};
use super::lattice_shapes::badge;
use super::paint;
use super::state::ExplainMessage;
use crate::window::editor::EditorMessage;
use crate::window::message::Message;
use crate::window::open_collection::OpenCollection;
use crate::window::phrases::{bytes, counted, thousands};
use crate::window::theme::{self, BODY_TEXT, GAP, PADDING, Theme};
use crate::window::trigger::Trigger;
use crate::window::widgets::paint_line;

const SIDE_WIDTH: f32 = 264.0;
const LEGEND: &str = "Thick links were taken, as gblender does. Blend looks fragments up instead. \
                      Tinted fragments were used, and faint ones are not in the query. Drag to \
                      pan, Ctrl+wheel to zoom.";

#[derive(Default)]
pub struct IndexViewState {
    lattice: Lattice,
    layers_replaced: Trigger,
    /// Counted once, since that walks the whole index.
    summary: Option<Summary>,
}

pub fn show(
    ui: &mut Ui,
    state: &IndexState,
    open: &OpenCollection,
    view: &mut IndexViewState,
) -> Vec<Message> {
    let (whole, mut out) = (ui.max_rect(), Vec::new());
    let (picture, side) = whole.split_left_right_at_x(whole.right() - SIDE_WIDTH);
    let side = side.with_min_x(side.left() + PADDING + 4.0);
    ScrollArea::vertical().show(&mut paint::region(ui, side, "settings"), |ui| {
        let summary = view.summary.get_or_insert_with(|| open.collection.inner().index().summary());
        sizes(ui, summary, open.info.beta);
        ui.add_space(2.0);
        parameters(ui, state, open, &mut out);
    });

    let rows = lattice::rows(picture.height());
    if state.rows() != Some(rows) {
        out.push(ExplainMessage::Index(IndexMessage::Resized(rows)).into());
    }
    paint::card(ui, picture);
    let ui = &mut paint::region(ui, picture.shrink(3.0), "lattice");
    match state.layers() {
        None => {}
        Some(Err(error)) => paint::placeholder(ui, error),
        Some(Ok(layers)) if layers.iter().all(|layer| layer.nodes.is_empty()) => {
            paint::placeholder(ui, "No fragment is frequent. Lower α, and rebuild.");
        }
        Some(Ok(layers)) => {
            if view.layers_replaced.catch_up(state.layers_replaced()) {
                view.lattice = Lattice::new(layers);
            }
            if let Some(clicked) = view.lattice.show(ui, layers) {
                out.push(EditorMessage::SetQuery(Query::Drawing(clicked.drawing.clone())).into());
            }
        }
    }
    out
}

fn parameters(ui: &mut Ui, state: &IndexState, open: &OpenCollection, out: &mut Vec<Message>) {
    let built = &open.info;
    let before = state.parameters().unwrap_or((built.alpha, built.beta));
    let (mut alpha, mut beta) = before;
    ui.horizontal(|ui| {
        let share = DragValue::new(&mut alpha).range(0.001..=1.0).speed(0.002).max_decimals(3);
        let edges = DragValue::new(&mut beta).range(1..=built.max_edges).speed(0.05);
        for (name, field, hint) in [
            ("α", share, "The share of the records that a frequent fragment is in, at least"),
            ("β", edges, "The most edges of a frequent fragment that is held in memory"),
        ] {
            let label = ui.label(name);
            ui.add(field.clamp_existing_to_range(false)).labelled_by(label.id).on_hover_text(hint);
        }
        ui.add_space(GAP);
        if ui.button("Rebuild").on_hover_text("Index the collection with this α and β").clicked()
        {
            out.push(Message::Reindex { alpha, beta });
        }
    });
    if (alpha, beta) != before {
        out.push(ExplainMessage::Index(IndexMessage::SetParameters { alpha, beta }).into());
    }

    let records = open.collection.records();
    let least = thousands((alpha * records as f64).ceil() as u64);
    let mut notes =
        vec![format!("Frequent means in {least} or more of the {}.", counted(records, "record"))];
    if (alpha, beta) != (built.alpha, built.beta) {
        notes.push("Rebuild to see it.".to_owned());
    }
    if built.mined_edges < built.max_edges {
        let size = counted(built.mined_edges as u64, "edge");
        notes.push(format!("Mining reached its budget at {size}."));
    }
    ui.label(RichText::new(notes.join(" ")).small().weak());
    ui.label(RichText::new(LEGEND).small().weak());
}

/// The three parts of the index, which is also the key to the colours.
fn sizes(ui: &mut Ui, summary: &Summary, beta: usize) {
    let Summary { frequent, in_memory, discriminative, sizes, .. } = *summary;
    let small = counted(beta as u64, "edge");
    let parts = [
        (
            FragmentLocation::Memory,
            in_memory,
            sizes.mf_bytes,
            format!("Frequent, up to {small}, in memory"),
        ),
        (
            FragmentLocation::Disk,
            frequent - in_memory,
            sizes.df_bytes,
            format!("Larger, on disk in {}", counted(summary.clusters as u64, "cluster")),
        ),
        (
            FragmentLocation::Discriminative,
            discriminative,
            sizes.a2i_bytes,
            "Infrequent, all parts frequent".to_owned(),
        ),
    ];
    for (location, fragments, size, meaning) in parts {
        let ((name, colour), theme) = (badge(location, Theme::of(ui)), Theme::of(ui));
        let figures = format!("{} · {}", counted(fragments as u64, "fragment"), bytes(size));
        let (_, rect) = ui.allocate_space(vec2(ui.available_width(), 32.0));
        paint::described(ui, rect, name, || format!("{name}: {figures}. {meaning}"));
        let words = rect.with_min_x(rect.left() + 32.0);
        paint_line(ui, rect, Align2::LEFT_TOP, name, theme::strong(BODY_TEXT), colour);
        paint_line(
            ui,
            words,
            Align2::LEFT_TOP,
            &figures,
            FontId::proportional(BODY_TEXT),
            theme.text,
        );
        paint::caption(ui, words.left_bottom(), Align2::LEFT_BOTTOM, &meaning);
    }
}
