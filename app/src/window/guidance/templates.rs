//! The palette of templates from the open collection. Each is a stamp, like the ring tools.

use egui::{RichText, Sense, Ui, Vec2, WidgetInfo, WidgetType, vec2};
use gblender_engine::internal::analysis::guidance::Template;
use gblender_engine::internal::chem::write_smiles;
use gblender_engine::internal::depict::{Ink, Picture, is_plain_graph, symbol_text};

use crate::sketch::{Stamp, Tool};
use crate::window::editor::PALETTE_WIDTH;
use crate::window::paint::Paint;
use crate::window::phrases::shortened;
use crate::window::theme::{self, Theme};

const BUTTON_HEIGHT: f32 = 42.0;
const PREVIEW_SIZE: Vec2 = vec2(200.0, 130.0);

pub struct TemplateButton {
    stamp: Stamp,
    picture: Picture,
    name: String,
    share: f64,
}

impl TemplateButton {
    pub fn new(Template { drawing, share, attachment }: &Template) -> Option<Self> {
        let name = if is_plain_graph(drawing) {
            let labels: Vec<_> = drawing.atoms.iter().map(|it| symbol_text(&it.symbol)).collect();
            shortened(&labels.join(" "), 60)
        } else {
            write_smiles(drawing)
        };
        let stamp = Stamp::new(drawing)?.attached_by(*attachment);
        Some(Self { picture: Picture::new(stamp.drawing()), stamp, name, share: *share })
    }

    /// Returns whether it was clicked.
    fn show(&self, ui: &mut Ui, is_chosen: bool) -> bool {
        let (theme, name) = (Theme::of(ui), format!("Template {}", self.name));
        let width = (PALETTE_WIDTH - ui.spacing().item_spacing.x) / 2.0;
        let (rect, response) = ui.allocate_exact_size(vec2(width, BUTTON_HEIGHT), Sense::click());
        response.widget_info(|| WidgetInfo::selected(WidgetType::Button, true, is_chosen, &name));
        let paper = match (is_chosen, response.hovered() || response.has_focus()) {
            (true, _) => theme.selection,
            (false, true) => theme.hover,
            (false, false) => theme.panel,
        };
        ui.painter().rect_filled(rect, theme::RADIUS, paper);
        self.picture.paint_fitted(
            ui.painter(),
            rect.shrink(1.0),
            18.0,
            &Ink { paper, ..theme.ink },
            None,
        );
        response.on_hover_ui(|ui| self.preview(ui)).clicked()
    }

    fn preview(&self, ui: &mut Ui) {
        let (theme, (_, rect)) = (Theme::of(ui), ui.allocate_space(PREVIEW_SIZE));
        let ink = Ink { paper: theme.panel, ..theme.ink };
        self.picture.paint_fitted(ui.painter(), rect, 34.0, &ink, None);
        ui.label(match (100.0 * self.share).round() {
            0.0 => "In under 1% of the records".to_owned(),
            percent => format!("In about {percent}% of the records"),
        });
    }
}

/// Returns the template that was clicked. `tool` is the active one.
pub fn templates(ui: &mut Ui, buttons: &[TemplateButton], tool: &Tool) -> Option<Stamp> {
    if buttons.is_empty() {
        return None;
    }
    ui.separator();
    ui.label(RichText::new("Templates").small().weak())
        .on_hover_text("Common fragments of this collection. They stamp and fuse like rings.");
    let mut clicked = None;
    for row in buttons.chunks(2) {
        ui.horizontal(|ui| {
            for button in row {
                if button.show(ui, matches!(tool, Tool::Stamp(stamp) if *stamp == button.stamp)) {
                    clicked = Some(button.stamp.clone());
                }
            }
        });
    }
    clicked
}
