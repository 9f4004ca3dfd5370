//! The few widgets that egui lacks, in the window's own look.

use egui::containers::menu::MenuConfig;
use egui::{
    Atom, AtomExt, Button, Color32, FontId, Frame, Label, Margin, Popup, Pos2, Rect, Response,
    RichText, Sense, Shape, Stroke, Style, TextEdit, Ui, Vec2, WidgetInfo, WidgetType, vec2,
};
use gblender_engine::Progress;

use super::theme::{self, BODY_TEXT, CONTROL_HEIGHT, RADIUS, Theme};

/// A sign that is painted, since fonts differ in the signs that they have.
#[derive(Debug, Clone, Copy)]
pub enum Icon {
    Up,
    Down,
    Left,
    Right,
    Cross,
    Tick,
}

impl Icon {
    pub fn paint(self, ui: &Ui, centre: Pos2, colour: Color32) {
        let lines: &[&[[f32; 2]]] = match self {
            Self::Up => &[&[[-4.0, 2.0], [0.0, -2.0], [4.0, 2.0]]],
            Self::Down => &[&[[-4.0, -2.0], [0.0, 2.0], [4.0, -2.0]]],
            Self::Left => &[&[[2.5, -5.0], [-2.5, 0.0], [2.5, 5.0]]],
            Self::Right => &[&[[-2.5, -5.0], [2.5, 0.0], [-2.5, 5.0]]],
            Self::Cross => &[&[[-4.0, -4.0], [4.0, 4.0]], &[[-4.0, 4.0], [4.0, -4.0]]],
            Self::Tick => &[&[[-5.0, 0.0], [-1.5, 3.5], [5.0, -4.0]]],
        };
        for line in lines {
            let points = line.iter().map(|&offset| centre + Vec2::from(offset)).collect();
            ui.painter().add(Shape::line(points, Stroke::new(1.6, colour)));
        }
    }

    /// A button that shows only the sign. `label` is its tooltip and its name for screen readers.
    pub fn button(self, ui: &mut Ui, label: &str, enabled: bool) -> Response {
        let theme = Theme::of(ui);
        let button =
            Button::new("").min_size(Vec2::splat(CONTROL_HEIGHT)).frame_when_inactive(false);
        let response = ui.add_enabled(enabled, button);
        response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, enabled, label));
        self.paint(ui, response.rect.center(), if enabled { theme.text } else { theme.border });
        response.on_hover_text(label)
    }
}

/// Room for a painted sign inside a button.
pub fn gap(width: f32) -> Atom<'static> {
    Atom::default().atom_size(vec2(width, 1.0))
}

/// The look of every menu: roomier than egui's.
pub fn menu_config() -> MenuConfig {
    MenuConfig::new().style(menu_style)
}

pub fn menu_style(style: &mut Style) {
    egui::containers::menu::menu_style(style);
    style.spacing.button_padding = vec2(8.0, 2.0);
    style.spacing.item_spacing = vec2(2.0, 1.0);
    style.spacing.interact_size.y = 26.0;
    style.wrap_mode = Some(egui::TextWrapMode::Extend);
}

/// A line of a menu, with room for a tick in front.
pub fn menu_item(label: &str) -> Button<'_> {
    Button::new((gap(14.0), label))
}

pub fn menu_heading(ui: &mut Ui, heading: &str) {
    ui.horizontal(|ui| {
        ui.add_space(8.0);
        ui.label(RichText::new(heading).small().weak());
    });
}

/// A line of a menu that is ticked if it is the one `chosen`.
pub fn menu_choice(ui: &mut Ui, label: &str, chosen: bool) -> Response {
    let response = ui.add(menu_item(label));
    if chosen {
        Icon::Tick.paint(ui, response.rect.left_center() + vec2(14.0, 0.0), Theme::of(ui).accent);
    }
    response
}

/// A button that opens a menu. `hint` is its tooltip.
pub fn dropdown(ui: &mut Ui, label: impl Into<RichText>, hint: &str, menu: impl FnOnce(&mut Ui)) {
    let response = ui.add(Button::new((label.into(), gap(12.0))));
    Icon::Down.paint(ui, response.rect.right_center() - vec2(14.0, 0.0), Theme::of(ui).faint_text);
    let height = ui.content_rect().height() * 0.7;
    Popup::menu(&response).gap(4.0).style(menu_style).show(|ui| {
        egui::ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, menu);
    });
    response.on_hover_text(hint);
}

pub fn context_menu(response: &Response, menu: impl FnOnce(&mut Ui)) {
    Popup::context_menu(response).style(menu_style).show(menu);
}

/// The groove in which a row of [`choice`]s lies, from left to right in any layout.
pub fn track<T>(ui: &mut Ui, items: &[T], mut show: impl FnMut(&mut Ui, &T)) {
    let theme = Theme::of(ui);
    Frame::new().fill(theme.groove).corner_radius(RADIUS + 1).inner_margin(2).show(ui, |ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.spacing_mut().interact_size.y = CONTROL_HEIGHT - 4.0;
        ui.spacing_mut().button_padding.y = 2.0;
        if ui.layout().prefer_right_to_left() {
            items.iter().rev().for_each(|item| show(ui, item));
        } else {
            items.iter().for_each(|item| show(ui, item));
        }
    });
}

pub fn choice<'a>(ui: &Ui, label: &str, on: bool) -> Button<'a> {
    let theme = Theme::of(ui);
    let text = RichText::new(label).color(if on { theme.accent } else { theme.text });
    let button = Button::new(text).selected(on).stroke(Stroke::NONE);
    button.fill(if on { theme.card } else { Color32::TRANSPARENT })
}

pub fn checkbox(ui: &mut Ui, checked: &mut bool, label: &str) -> Response {
    // The usual border is too faint for so small a box.
    let border = Theme::of(ui).faint_text.gamma_multiply(0.7);
    let usual = std::mem::replace(&mut ui.visuals_mut().widgets.inactive.bg_stroke.color, border);
    let response = ui.checkbox(checked, label);
    ui.visuals_mut().widgets.inactive.bg_stroke.color = usual;
    response
}

/// A button that keeps its width when its label changes.
pub fn centred(label: &str, width: f32) -> Button<'_> {
    Button::new((Atom::grow(), label, Atom::grow())).min_size(vec2(width, CONTROL_HEIGHT))
}

/// The one button of a panel or dialog that does the main thing.
pub fn primary<'a>(ui: &Ui, label: &str) -> Button<'a> {
    let theme = Theme::of(ui);
    let text = RichText::new(label).font(theme::strong(BODY_TEXT)).color(theme.on_accent);
    Button::new((Atom::grow(), text, Atom::grow()))
        .fill(theme.accent)
        .stroke(Stroke::NONE)
        .min_size(vec2(76.0, CONTROL_HEIGHT))
}

/// A text field as high as a button. `label` is its name for screen readers.
pub fn text_field(ui: &mut Ui, text: &mut String, label: &str, width: f32) -> Response {
    let field = TextEdit::singleline(text).hint_text(label).margin(Margin::symmetric(8, 5));
    let response = ui.add(field.desired_width(width));
    ui.accesskit_node_builder(response.id, |node| node.set_label(label));
    response
}

/// The frame of a dialog.
pub fn dialog_frame(ctx: &egui::Context) -> Frame {
    Frame::window(&ctx.global_style())
}

/// The stage and the bar of some long work. Returns whether Cancel was clicked.
pub fn progress_row(ui: &mut Ui, title: &str, progress: &Progress) -> bool {
    let (theme, stage) = (Theme::of(ui), progress.stage());
    ui.request_repaint_after(std::time::Duration::from_millis(100));
    let caption = [title, &stage.name].into_iter().filter(|it| !it.is_empty()).collect::<Vec<_>>();
    ui.add(Label::new(caption.join(" · ")).truncate());
    let row = vec2(ui.available_width(), CONTROL_HEIGHT);
    let row =
        ui.allocate_ui_with_layout(row, egui::Layout::right_to_left(egui::Align::Center), |ui| {
            let cancelled = ui.button("Cancel").on_hover_text("Stop this work").clicked();
            let (rail, response) =
                ui.allocate_exact_size(vec2(ui.available_width(), 6.0), Sense::hover());
            response.widget_info(|| {
                WidgetInfo::labeled(WidgetType::ProgressIndicator, true, &stage.name)
            });
            // Work of unknown size shows a segment that travels along the rail.
            let travelled = (ui.time() * 0.5).fract() as f32 * 1.3;
            let (from, to) =
                stage.fraction.map_or((travelled - 0.3, travelled), |done| (0.0, done));
            let [from, to] =
                [from, to].map(|share| rail.left() + rail.width() * share.clamp(0.0, 1.0));
            ui.painter().rect_filled(rail, 3, theme.border);
            ui.painter().rect_filled(
                Rect::from_x_y_ranges(from..=to, rail.y_range()),
                3,
                theme.accent,
            );
            cancelled
        });
    row.inner
}

/// Paints one line of text in `rect`, cut short with an ellipsis. Returns whether it was cut.
pub fn paint_line(
    ui: &Ui,
    rect: Rect,
    align: egui::Align2,
    text: &str,
    font: FontId,
    colour: Color32,
) -> bool {
    // No column is wide enough for more, and a field can hold megabytes.
    let shown = text.chars().take(200).map(|it| if it.is_control() { ' ' } else { it }).collect();
    let mut job = egui::text::LayoutJob::simple_singleline(shown, font, colour);
    job.wrap = egui::text::TextWrapping::truncate_at_width(rect.width());
    let galley = ui.painter().layout_job(job);
    let (place, cut) = (align.align_size_within_rect(galley.size(), rect), galley.elided);
    ui.painter().galley(place.min, galley, colour);
    cut
}
