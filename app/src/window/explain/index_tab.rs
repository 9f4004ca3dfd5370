//! The Index tab: the lattice around the query, beside the index's sizes and its settings.

use egui::{Align2, DragValue, FontId, RichText, ScrollArea, Ui, vec2};
use gblender_engine::internal::chem::Drawing;
use gblender_engine::internal::index::{FragmentId, Parameters, Residence, Summary};
use gblender_engine::internal::store::Collection;

use super::derived::Derived;
use super::lattice::{self, Lattice};
use super::lattice_shapes::badge;
use super::paint;
use super::surroundings::{Journey, Layer};
use crate::window::phrases::{bytes, counted, thousands};
use crate::window::shell::Open;
use crate::window::theme::{self, BODY_TEXT, GAP, PADDING, Theme};
use crate::window::widgets::paint_line;

const SIDE_WIDTH: f32 = 264.0;
const KEY: &str = "The thick line is the path of your drawing. Tinted fragments were used, and \
                   faint ones are not in the query. Drag to pan, Ctrl+wheel to zoom.";

/// What the user asks of the window.
pub enum Wish {
    Load(Drawing),
    Rebuild { alpha: f64, beta: usize },
}

#[derive(Default)]
pub struct IndexTab {
    /// They depend on the step log's revision, and on the rows that there is room for.
    layers: Derived<(u64, usize), Vec<Layer>>,
    lattice: Lattice,
    summary: Option<Summary>,
    /// The settings as they stand in their fields.
    wanted: Option<Parameters>,
}

impl IndexTab {
    pub fn is_busy(&self) -> bool {
        self.layers.is_busy()
    }

    pub fn show(&mut self, ui: &mut Ui, open: &Open) -> Option<Wish> {
        let whole = ui.max_rect();
        let (view, side) = whole.split_left_right_at_x(whole.right() - SIDE_WIDTH);
        let side = side.with_min_x(side.left() + PADDING + 4.0);
        let rebuild = ScrollArea::vertical()
            .show(&mut paint::region(ui, side, "settings"), |ui| self.side(ui, &open.collection));

        let rows = lattice::rows(view.height());
        let is_new = self.layers.follow(ui, (open.client.step_log().revision(), rows), || {
            let (journey, collection) = (Journey::of(&open.client), open.collection.clone());
            move |_| journey.surroundings(&collection, rows)
        });
        paint::card(ui, view);
        let ui = &mut paint::region(ui, view.shrink(3.0), "lattice");
        match self.layers.latest() {
            None => {}
            Some(Err(failure)) => paint::placeholder(ui, failure),
            Some(Ok(layers)) if layers.iter().all(|layer| layer.stops.is_empty()) => {
                paint::placeholder(ui, "No fragment is frequent. Lower α, and rebuild.");
            }
            Some(Ok(layers)) => {
                if is_new {
                    self.lattice = Lattice::new(layers);
                }
                if let Some(stop) = self.lattice.show(ui, layers) {
                    return Some(Wish::Load(stop.drawing.clone()));
                }
            }
        }
        rebuild.inner
    }

    fn side(&mut self, ui: &mut Ui, collection: &Collection) -> Option<Wish> {
        let built = *collection.parameters();
        let summary = *self.summary.get_or_insert_with(|| collection.index().summary());
        sizes(ui, &summary, built.beta);
        ui.add_space(2.0);

        let Parameters { alpha, beta, .. } = self.wanted.get_or_insert(built);
        let asked = ui.horizontal(|ui| {
            let share = DragValue::new(alpha).range(0.001..=1.0).speed(0.002).max_decimals(3);
            let edges = DragValue::new(beta).range(1..=built.max_edges).speed(0.05);
            for (name, field, hint) in [
                ("α", share, "The share of the records that a frequent fragment is in, at least"),
                ("β", edges, "The most edges of a frequent fragment that is held in memory"),
            ] {
                let label = ui.label(name);
                ui.add(field.clamp_existing_to_range(false))
                    .labelled_by(label.id)
                    .on_hover_text(hint);
            }
            ui.add_space(GAP);
            ui.button("Rebuild").on_hover_text("Index the collection with this α and β").clicked()
        });
        let records = collection.live().len();
        let least = (*alpha * records as f64).ceil() as u64;
        let mut notes = vec![format!(
            "Frequent means in {} or more of the {}.",
            thousands(least),
            counted(records, "record")
        )];
        if (*alpha, *beta) != (built.alpha, built.beta) {
            notes.push("Rebuild to see it.".to_owned());
        }
        if summary.mined_edges < built.max_edges {
            let size = counted(summary.mined_edges as u64, "edge");
            notes.push(format!("Mining reached its budget at {size}."));
        }
        ui.label(RichText::new(notes.join(" ")).small().weak());
        ui.label(RichText::new(KEY).small().weak());
        asked.inner.then_some(Wish::Rebuild { alpha: *alpha, beta: *beta })
    }
}

/// The three parts of the index, which is also the key to the colours.
fn sizes(ui: &mut Ui, summary: &Summary, beta: usize) {
    let Summary { frequent, in_memory, discriminative, sizes, .. } = *summary;
    let small = counted(beta as u64, "edge");
    let parts = [
        (
            Residence::Memory,
            in_memory,
            sizes.mf_bytes,
            format!("Frequent, up to {small}, in memory"),
        ),
        (
            Residence::Cluster(FragmentId(0)),
            frequent - in_memory,
            sizes.df_bytes,
            format!("Larger, on disk in {}", counted(summary.clusters as u64, "cluster")),
        ),
        (
            Residence::Discriminative,
            discriminative,
            sizes.a2i_bytes,
            "Infrequent, all parts frequent".to_owned(),
        ),
    ];
    for (residence, fragments, size, meaning) in parts {
        let ((name, colour), theme) = (badge(residence, Theme::of(ui)), Theme::of(ui));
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
