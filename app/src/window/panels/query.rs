//! The left half of the window: the palettes, the canvas, and below it the text field, the live
//! count and Run.

use egui::{
    Align, Align2, CentralPanel, Color32, FontId, Frame, Label, Layout, Panel, Rect, RichText,
    Sense, Stroke, StrokeKind, Ui, UiBuilder, WidgetInfo, WidgetType, vec2,
};
use gblender_engine::internal::chem::kekulized;
use gblender_engine::internal::depict::{Picture, lay_out};
use gblender_engine::internal::formats::parse_query;
use gblender_engine::internal::search::Query;
use gblender_engine::internal::store::{Collection, SAMPLES, sample};
use gblender_engine::{Kind, Source};

use super::command::Command;
use super::controls::Controls;
use super::paint::Paint;
use super::phrases::{counted, duration, thousands};
use super::search_client::{Count, SearchClient};
use super::shell::{Open, Window};
use super::theme::{self, BODY_TEXT, CARD_RADIUS, CONTROL_HEIGHT, GAP, PADDING, Theme};
use super::widgets::{self, paint_line};

/// Where Explain leaves the canvas less than this, the guidance gives way to the drawing.
const LEAST_GUIDED_HEIGHT: f32 = 270.0;

/// A query to try with one click.
pub struct Example {
    caption: &'static str,
    pub query: Query,
    picture: Picture,
}

/// A sample's own examples. Other molecules get those of the first sample, but no example would
/// fit the labels of other graphs.
pub fn examples(collection: &Collection) -> Vec<Example> {
    let texts = match collection.source() {
        Some(Source::Sample(name)) if let Ok(sample) = sample(name) => &sample.examples[..],
        _ if collection.kind() == Kind::Molecules => &SAMPLES[0].examples,
        _ => &[],
    };
    let example = |&(caption, text)| {
        let drawing = lay_out(&kekulized(&parse_query(text).query.ok()?));
        Some(Example { caption, picture: Picture::new(&drawing), query: Query::Drawing(drawing) })
    };
    texts.iter().filter_map(example).collect()
}

impl Window {
    pub(super) fn query_panel(&mut self, ui: &mut Ui, controls: &mut Controls) {
        let theme = Theme::of(ui);
        let bar = |margin: f32| Frame::new().fill(theme.panel).inner_margin(margin);
        Panel::left("palette").resizable(false).frame(bar(GAP)).show(ui, |ui| {
            let guidance = self.open.as_ref().map(|open| &open.guidance);
            self.editor.palette_ui(ui, |ui, in_hand| guidance?.palette_ui(ui, in_hand));
        });
        Panel::bottom("run").resizable(false).frame(bar(PADDING)).show(ui, |ui| {
            self.editor.text_field_ui(ui);
            self.run_row(ui, controls);
        });
        let is_roomy = ui.available_height() >= LEAST_GUIDED_HEIGHT;
        if let Some(Open { guidance, client, .. }) = self.open.as_mut().filter(|_| is_roomy) {
            let frame = bar(0.0).inner_margin(vec2(PADDING, GAP));
            let strip = Panel::bottom("guidance").resizable(false).frame(frame);
            strip.show(ui, |ui| guidance.strip_ui(ui, &mut self.editor, client));
        }
        CentralPanel::no_frame().frame(Frame::new().fill(theme.canvas)).show(ui, |ui| {
            let canvas = ui.max_rect();
            self.editor.canvas_ui(ui);
            if let Some(open) = self.open.as_mut().filter(|_| is_roomy) {
                open.guidance.marks_ui(ui, &mut self.editor);
            }
            if *self.editor.query() == Query::default() {
                self.invitation(ui, canvas);
            }
        });
    }

    fn run_row(&mut self, ui: &mut Ui, controls: &mut Controls) {
        let client = self.open.as_ref().map(|open| &open.client);
        let row = vec2(ui.available_width(), CONTROL_HEIGHT + 4.0);
        ui.allocate_ui_with_layout(row, Layout::right_to_left(Align::Center), |ui| {
            controls.control(
                ui,
                Command::Run,
                widgets::primary(ui, "Run").min_size(vec2(96.0, row.y)),
            );
            ui.add_space(4.0);
            if let Some(client) = client.filter(|_| self.editor.text_fault().is_none()) {
                live_count(ui, client);
            }
        });
        if let Some(progress) = client.and_then(SearchClient::building)
            && widgets::progress_row(ui, "Building the method's index", progress)
        {
            progress.cancel();
        }
        if let Some(Count::Refused(error)) = client.map(SearchClient::last_count) {
            ui.add(
                Label::new(
                    RichText::new(super::phrases::sentence(error)).color(Theme::of(ui).error),
                )
                .wrap(),
            );
        }
    }

    /// One line of guidance and the examples, at the foot of the empty canvas.
    fn invitation(&mut self, ui: &mut Ui, canvas: Rect) {
        let Some(open) = &self.open else { return };
        let theme = Theme::of(ui);
        let width = ((canvas.width() - 2.0 * PADDING - 2.0 * GAP) / 3.0).min(170.0).floor();
        // On a low canvas, pictures would leave no room to draw.
        let has_pictures = canvas.height() > 2.2 * width;
        let size = vec2(width, if has_pictures { (width * 0.85).round() } else { 34.0 });
        let top = canvas.bottom() - 4.0 * PADDING - size.y;
        let guidance = match open.examples.len() {
            0 => "Click or drag anywhere to draw a query",
            _ => "Click or drag to draw a query, or try one of these",
        };
        let line = Rect::from_x_y_ranges(canvas.x_range().shrink(GAP), top - 36.0..=top - GAP);
        paint_line(
            ui,
            line,
            Align2::CENTER_CENTER,
            guidance,
            FontId::proportional(BODY_TEXT),
            theme.faint_text,
        );

        let ui = ui.new_child(UiBuilder::new().id_salt("examples").max_rect(canvas));
        for (place, example) in open.examples.iter().enumerate() {
            let centre = canvas.center().x + (place as f32 - 1.0) * (width + GAP);
            let card = Rect::from_min_size(egui::pos2((centre - width / 2.0).round(), top), size);
            let response = ui.interact(card, ui.id().with(place), Sense::click_and_drag());
            response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, example.caption));
            let outline =
                if response.hovered() { Stroke::new(1.5, theme.accent) } else { theme.outline() };
            ui.painter().rect(card, CARD_RADIUS, theme.panel, outline, StrokeKind::Inside);
            let (picture, caption) =
                card.shrink2(vec2(2.0, 6.0)).split_top_bottom_at_y(card.bottom() - 28.0);
            let ink = gblender_engine::internal::depict::Ink { paper: theme.panel, ..theme.ink };
            if has_pictures {
                let bond_length = theme::bond_length(26.0, open.collection.kind());
                let picture = picture.shrink2(vec2(GAP, 4.0));
                example.picture.paint_fitted(ui.painter(), picture, bond_length, &ink, None);
            }
            paint_line(
                &ui,
                caption,
                Align2::CENTER_CENTER,
                example.caption,
                FontId::proportional(theme::SMALL_TEXT),
                theme.text,
            );
            if response.on_hover_text("Draw this query and run it").clicked() {
                self.editor.set_query(example.query.clone());
                self.run_wanted = true;
            }
        }
    }
}

/// "at most 2,310" while candidates remain, and then the exact number.
fn live_count(ui: &mut Ui, client: &SearchClient) {
    let theme = Theme::of(ui);
    let (text, colour): (String, Color32) = match client.last_count() {
        Count::Unknown | Count::Refused(_) => return,
        Count::AtMost(candidates) => {
            (format!("at most {}", thousands(*candidates)), theme.faint_text)
        }
        Count::Exact(answer) if !answer.undecided.is_empty() => {
            (format!("at least {}", counted(answer.hits.len(), "hit")), theme.warning)
        }
        Count::Exact(answer) if answer.hits.is_empty() => ("No hits".to_owned(), theme.warning),
        Count::Exact(answer) => (counted(answer.hits.len(), "hit"), theme.text),
    };
    let colour = if client.count().is_some() { colour } else { theme.faint_text };
    let label = ui.label(RichText::new(text).font(theme::strong(16.0)).color(colour));
    if let Some(step) = client.step_log().last_step() {
        let time = duration(std::time::Duration::from_micros(step.micros));
        label.on_hover_text(format!(
            "The last step ({}) left {} in {time}.",
            step.action,
            counted(step.candidates, "candidate")
        ));
    }
    if client.is_running() && matches!(client.last_count(), Count::AtMost(_)) {
        ui.add(egui::Spinner::new().color(theme.accent))
            .on_hover_text("Searching. Any gesture stops it.");
    }
}
