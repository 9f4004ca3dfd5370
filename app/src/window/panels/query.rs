//! The left half of the window: the palettes, the canvas, and below it guidance, the text field,
//! the live count and Run.

use std::time::Duration;

use egui::{
    Align, Align2, Button, CentralPanel, FontId, Frame, Label, Layout, Panel, Rect, RichText,
    Sense, Spinner, Stroke, StrokeKind, Ui, UiBuilder, Vec2, WidgetInfo, WidgetType, pos2, vec2,
};
use gblender_engine::internal::depict::Ink;
use gblender_engine::internal::search::Query;

use crate::window::command::Command;
use crate::window::controls::Controls;
use crate::window::editor::{self, EditorMessage, EditorViewState};
use crate::window::examples::Example;
use crate::window::guidance::{self, GuidanceViewState};
use crate::window::library::Section;
use crate::window::message::Message;
use crate::window::names::{self, Names};
use crate::window::open_collection::OpenCollection;
use crate::window::paint::Paint;
use crate::window::phrases::{counted, duration, sentence, thousands};
use crate::window::search_client::{Count, SearchClient};
use crate::window::state::State;
use crate::window::switch::Switch;
use crate::window::theme::{
    self, BODY_TEXT, CARD_RADIUS, CONTROL_HEIGHT, GAP, PADDING, SMALL_TEXT, Theme,
};
use crate::window::widgets::{self, paint_line};

/// Where Explain leaves the canvas less than this, the guidance gives way to the drawing.
const LEAST_GUIDED_HEIGHT: f32 = 270.0;

pub fn show(
    ui: &mut Ui,
    state: &State,
    controls: &Controls,
    editor_view: &mut EditorViewState,
    guidance_view: &mut GuidanceViewState,
) -> Vec<Message> {
    let (theme, editor, mut out) = (Theme::of(ui), state.editor(), Vec::new());
    let bar = |margin: f32| Frame::new().fill(theme.panel).inner_margin(margin);
    Panel::left("palette").resizable(false).frame(bar(GAP)).show(ui, |ui| {
        let templates = |ui: &mut Ui| {
            guidance::templates(ui, state.open()?.guidance.templates(), editor.sketch().tool())
        };
        let palette = editor::palette(ui, editor, templates);
        out.extend(palette.into_iter().map(Message::Editor));
    });
    Panel::bottom("run").resizable(false).frame(bar(PADDING)).show(ui, |ui| {
        let names = state.open().map(|open| &open.names);
        let typed =
            editor::text_field(ui, editor, names.is_some_and(Names::hides_fault), editor_view);
        out.extend(typed.into_iter().map(Message::Editor));
        names
            .filter(|names| names.is_shown())
            .inspect(|names| names::show(ui, ui.min_rect(), names, &mut out));
        run_row(ui, state, controls, &mut out);
    });
    let guided = state.open().filter(|_| ui.available_height() >= LEAST_GUIDED_HEIGHT);
    if let Some(OpenCollection { guidance, client, .. }) = guided {
        let frame = bar(0.0).inner_margin(vec2(PADDING, GAP));
        Panel::bottom("guidance").resizable(false).frame(frame).show(ui, |ui| {
            let accepted = guidance::strip(ui, guidance, editor, client, guidance_view);
            out.extend(accepted.map(Message::Guidance));
        });
    }
    CentralPanel::no_frame().frame(Frame::new().fill(theme.canvas)).show(ui, |ui| {
        let rect = ui.max_rect();
        out.extend(editor::canvas(ui, editor, editor_view).into_iter().map(Message::Editor));
        library_buttons(ui, rect, controls, &mut out);
        if let Some(open) = guided {
            let canvas = editor_view.canvas(editor);
            let accepted = guidance::marks(ui, &open.guidance, canvas, guidance_view);
            out.extend(accepted.map(Message::Guidance));
        }
        if let Some(open) = state
            .open()
            .filter(|_| *editor.query() == Query::default() && !editor.is_typing_a_label())
            && let Some(example) = examples(ui, rect, open)
        {
            out.push(EditorMessage::SetQuery(example.query.clone()).into());
            out.push(Command::Run.into());
        }
    });
    out
}

/// At the top right of the canvas.
fn library_buttons(ui: &mut Ui, canvas: Rect, controls: &Controls, out: &mut Vec<Message>) {
    let row = canvas.shrink(GAP).with_max_y(canvas.top() + GAP + 32.0);
    let place = UiBuilder::new().id_salt("library").max_rect(row);
    let mut ui = ui.new_child(place.layout(Layout::right_to_left(Align::Center)));
    ui.spacing_mut().item_spacing.x = 0.0;
    let sections =
        [(Section::Recent, "Recent"), (Section::Saved, "Saved"), (Section::Templates, "Library")];
    // The canvas's own buttons take the left.
    for (section, label) in sections.into_iter().skip(if row.width() < 370.0 { 2 } else { 0 }) {
        let text = RichText::new(label).color(Theme::of(&ui).faint_text);
        let button = Button::new(text).frame_when_inactive(false).sense(Sense::click_and_drag());
        controls.control(&mut ui, Command::Library(section), button, out);
    }
}

fn run_row(ui: &mut Ui, state: &State, controls: &Controls, out: &mut Vec<Message>) {
    let client = state.open().map(|open| &open.client);
    let row = vec2(ui.available_width(), CONTROL_HEIGHT + 4.0);
    ui.allocate_ui_with_layout(row, Layout::right_to_left(Align::Center), |ui| {
        let run = widgets::primary(ui, "Run").min_size(vec2(96.0, row.y));
        if !client.is_some_and(SearchClient::is_keeping_waiting) {
            controls.control(ui, Command::Run, run, out);
        } else if cancel_button(ui, vec2(96.0, row.y)) {
            out.push(Message::CancelSearch);
        }
        if client.is_some_and(SearchClient::is_running) {
            ui.request_repaint_after(Duration::from_millis(100));
        }
        ui.add_space(4.0);
        if let Some(client) = client.filter(|_| state.editor().text_fault().is_none()) {
            live_count(ui, client);
            let more = state.open().and_then(|it| it.guidance.more_as_tautomers(state.editor()));
            if more.is_some_and(|more| tautomer_link(ui, more)) {
                out.extend([Command::Toggle(Switch::Tautomers), Command::Run].map(Message::from));
            }
        }
    });
    if let Some(progress) = client.and_then(SearchClient::building)
        && widgets::progress_row(ui, "Building an index", progress)
    {
        out.push(Message::CancelMethodIndex);
    }
    if let Some(Count::Refused(error)) = client.map(SearchClient::last_count) {
        ui.add(Label::new(RichText::new(sentence(error)).color(Theme::of(ui).error)).wrap());
    }
}

/// Returns whether it was clicked.
fn cancel_button(ui: &mut Ui, size: Vec2) -> bool {
    let button = ui.add(Button::new("Cancel").min_size(size));
    button.on_hover_text("End the search, and keep the hits so far").clicked()
}

/// Returns whether it was clicked.
fn tautomer_link(ui: &mut Ui, more: u64) -> bool {
    ui.add_space(GAP);
    let link = ui.link(format!("{} more as tautomers", thousands(more)));
    link.on_hover_text("They are written with a hydrogen elsewhere. Click to find them too")
        .clicked()
}

/// "at most 2,310" while candidates remain, and then the exact number.
fn live_count(ui: &mut Ui, client: &SearchClient) {
    let theme = Theme::of(ui);
    let (text, colour) = match client.last_count() {
        Count::Unknown | Count::Refused(_) => return,
        Count::AtMost(candidates) => {
            (format!("at most {}", thousands(*candidates)), theme.faint_text)
        }
        Count::Partial(answer) => {
            (format!("{} so far", counted(answer.hits.len(), "hit")), theme.faint_text)
        }
        Count::Exact(answer) if !answer.undecided.is_empty() || !answer.limits.is_empty() => {
            (format!("at least {}", counted(answer.hits.len(), "hit")), theme.warning)
        }
        Count::Exact(answer) if answer.hits.is_empty() => ("No hits".to_owned(), theme.warning),
        Count::Exact(answer) => (counted(answer.hits.len(), "hit"), theme.text),
    };
    let colour = if client.count().is_some() { colour } else { theme.faint_text };
    let label = ui.label(RichText::new(text).font(theme::strong(16.0)).color(colour));
    if let Some(step) = client.step_log().last_step() {
        let time = duration(Duration::from_micros(step.micros));
        let left = counted(step.candidates, "candidate");
        label.on_hover_text(format!("The last step ({}) left {left} in {time}.", step.action));
    }
    if client.is_running() && matches!(client.last_count(), Count::AtMost(_) | Count::Partial(_)) {
        ui.add(Spinner::new().color(theme.accent))
            .on_hover_text("Searching. Any gesture stops it.");
    }
}

/// One line of help and the examples, at the foot of the empty canvas. Returns the one clicked.
fn examples<'a>(ui: &mut Ui, canvas: Rect, open: &'a OpenCollection) -> Option<&'a Example> {
    let theme = Theme::of(ui);
    let width = ((canvas.width() - 2.0 * PADDING - 2.0 * GAP) / 3.0).min(170.0).floor();
    // On a low canvas, pictures would leave no room to draw.
    let has_pictures = canvas.height() > 2.2 * width;
    let size = vec2(width, if has_pictures { (width * 0.85).round() } else { 34.0 });
    let top = canvas.bottom() - 4.0 * PADDING - size.y;
    let help = match open.examples.len() {
        0 => "Click or drag anywhere to draw a query",
        _ => "Click or drag to draw a query, or try one of these",
    };
    let line = Rect::from_x_y_ranges(canvas.x_range().shrink(GAP), top - 36.0..=top - GAP);
    let font = FontId::proportional(BODY_TEXT);
    paint_line(ui, line, Align2::CENTER_CENTER, help, font, theme.faint_text);

    let ui = ui.new_child(UiBuilder::new().id_salt("examples").max_rect(canvas));
    let mut clicked = None;
    for (place, example) in open.examples.iter().enumerate() {
        let centre = canvas.center().x + (place as f32 - 1.0) * (width + GAP);
        let card = Rect::from_min_size(pos2((centre - width / 2.0).round(), top), size);
        let response = ui.interact(card, ui.id().with(place), Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, example.caption));
        let outline =
            if response.hovered() { Stroke::new(1.5, theme.accent) } else { theme.outline() };
        ui.painter().rect(card, CARD_RADIUS, theme.panel, outline, StrokeKind::Inside);
        let (picture, caption) =
            card.shrink2(vec2(2.0, 6.0)).split_top_bottom_at_y(card.bottom() - 28.0);
        if has_pictures {
            let ink = Ink { paper: theme.panel, ..theme.ink };
            let bond_length = theme::bond_length(26.0, open.collection.kind());
            let picture = picture.shrink2(vec2(GAP, 4.0));
            example.picture.paint_fitted(ui.painter(), picture, bond_length, &ink, None);
        }
        let font = FontId::proportional(SMALL_TEXT);
        paint_line(&ui, caption, Align2::CENTER_CENTER, example.caption, font, theme.text);
        if response.on_hover_text("Draw this query and run it").clicked() {
            clicked = Some(example);
        }
    }
    clicked
}
