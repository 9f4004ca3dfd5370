//! The library: templates, saved queries and recent ones, as thumbnails that are found by name.

use egui::{
    Align2, Context, FontId, Key, Rect, ScrollArea, Sense, Stroke, StrokeKind, Ui, UiBuilder, Vec2,
    WidgetInfo, WidgetType, vec2,
};
use gblender_engine::Kind;
use gblender_engine::internal::depict::{Picture, is_plain_graph};
use gblender_engine::internal::search::Query;

use super::message::{DialogMessage, LibraryMessage};
use super::modal::frame;
use crate::window::library::{Entry, Library, Section, built_in_templates};
use crate::window::paint::Paint;
use crate::window::theme::{self, BODY_TEXT, CARD_RADIUS, GAP, SMALL_TEXT, Theme};
use crate::window::widgets::{self, Icon, paint_line};

const CARD: Vec2 = vec2(136.0, 108.0);
const COLUMNS: usize = 5;

pub struct LibraryView {
    pub section: Section,
    pub filter: String,
    /// What the drawing would be saved as.
    pub name: String,
    /// What would be saved, if the canvas has anything for this section.
    pub drawn: Option<Query>,
    kind: Kind,
    thumbnails: Vec<Thumbnail>,
}

struct Thumbnail {
    entry: Entry,
    /// `None` for a pattern that cannot be drawn.
    picture: Option<Picture>,
    is_own: bool,
}

impl LibraryView {
    /// Shows the entries of a section that are for this kind of collection.
    pub fn new(library: &Library, section: Section, kind: Kind, drawn: Option<Query>) -> Self {
        let has_built_in = (section, kind) == (Section::Templates, Kind::Molecules);
        let built_in = has_built_in.then(built_in_templates).into_iter().flatten();
        let own = library.entries(section).iter().map(|entry| (entry.clone(), true));
        let thumbnail = |(entry, is_own): (Entry, bool)| {
            let drawing = match &entry.query {
                Query::Drawing(drawing) => Some(drawing),
                _ => None,
            };
            let fits = drawing.is_some_and(is_plain_graph) == (kind == Kind::Graphs);
            let picture = drawing.map(|drawing| Picture::of_kind(drawing, kind));
            fits.then_some(Thumbnail { entry, picture, is_own })
        };
        let thumbnails = own.chain(built_in.map(|it| (it, false))).filter_map(thumbnail).collect();
        Self { section, filter: String::new(), name: String::new(), drawn, kind, thumbnails }
    }

    /// Those with the filter in their name: the name itself first, and then those that begin so.
    fn found(&self) -> Vec<&Thumbnail> {
        let filter = self.filter.trim().to_lowercase();
        let ranked = self.thumbnails.iter().filter_map(|thumbnail| {
            let name = thumbnail.entry.name.to_lowercase();
            Some(((name != filter, name.find(&filter)? > 0), thumbnail))
        });
        let mut ranked = Vec::from_iter(ranked);
        ranked.sort_by_key(|&(rank, _)| rank);
        ranked.into_iter().map(|(_, thumbnail)| thumbnail).collect()
    }
}

pub fn show(ctx: &Context, view: &LibraryView) -> Vec<DialogMessage> {
    let width = COLUMNS as f32 * (CARD.x + GAP) + GAP;
    frame(ctx, "Library", width, |ui, out| {
        let (mut messages, found) = (Vec::new(), view.found());
        ui.horizontal(|ui| head(ui, view, found.first().copied(), &mut messages));
        ui.add_space(GAP / 2.0);
        let height = (ui.content_rect().height() - 260.0).clamp(CARD.y, 4.4 * (CARD.y + GAP));
        let area = ScrollArea::vertical().max_height(height).min_scrolled_height(height);
        area.id_salt(view.section as u8).auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing = Vec2::splat(GAP);
            if found.is_empty() {
                ui.weak(why_empty(view));
            }
            ui.horizontal_wrapped(|ui| {
                found.iter().for_each(|thumbnail| card(ui, view, thumbnail, &mut messages));
            });
        });
        ui.add_space(GAP / 2.0);
        let is_closed = ui.horizontal(|ui| foot(ui, view, &mut messages)).inner;
        out.extend(messages.into_iter().map(DialogMessage::Library));
        is_closed.then_some(DialogMessage::Dismiss)
    })
}

fn why_empty(view: &LibraryView) -> &'static str {
    match view.section {
        _ if !view.thumbnails.is_empty() => "Nothing here has that name.",
        Section::Recent => "The queries that you run will appear here.",
        Section::Templates | Section::Saved => "Draw something, and save it below.",
    }
}

fn head(ui: &mut Ui, view: &LibraryView, first: Option<&Thumbnail>, out: &mut Vec<LibraryMessage>) {
    let sections = [
        (Section::Templates, "Templates"),
        (Section::Saved, "Saved queries"),
        (Section::Recent, "Recent queries"),
    ];
    widgets::track(ui, &sections, |ui, &(section, label)| {
        if ui.add(widgets::choice(ui, label, section == view.section)).clicked() {
            out.push(LibraryMessage::Show(section));
        }
    });
    let mut filter = view.filter.clone();
    let field = widgets::text_field(ui, &mut filter, "Find by name", ui.available_width() - 16.0);
    if field.changed() {
        out.push(LibraryMessage::SetFilter(filter));
    } else if field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)) {
        out.extend(first.map(|first| LibraryMessage::Take(first.entry.query.clone())));
    } else if ui.memory(|memory| memory.focused().is_none()) {
        field.request_focus();
    }
}

fn card(ui: &mut Ui, view: &LibraryView, thumbnail: &Thumbnail, out: &mut Vec<LibraryMessage>) {
    let (Thumbnail { entry, picture, is_own }, theme) = (thumbnail, Theme::of(ui));
    let (card, response) = ui.allocate_exact_size(CARD, Sense::click());
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, &entry.name));
    if response.clicked() {
        out.push(LibraryMessage::Take(entry.query.clone()));
    }
    if !ui.is_rect_visible(card) {
        return;
    }
    let is_lit = response.contains_pointer() || response.has_focus();
    let outline = if is_lit { Stroke::new(1.5, theme.accent) } else { theme.outline() };
    ui.painter().rect(card, CARD_RADIUS, theme.card, outline, StrokeKind::Inside);
    let (room, caption) = card.shrink(5.0).split_top_bottom_at_y(card.bottom() - 24.0);
    let (centre, font) = (Align2::CENTER_CENTER, FontId::proportional(SMALL_TEXT));
    if let Some(picture) = picture {
        let bond_length = theme::bond_length(20.0, view.kind);
        picture.paint_fitted(ui.painter(), room, bond_length, &theme.card_ink(), None);
    } else {
        paint_line(ui, room, centre, "SMARTS", theme::strong(BODY_TEXT), theme.faint_text);
    }
    if paint_line(ui, caption, centre, &entry.name, font, theme.text) {
        response.on_hover_text(&entry.name);
    }
    if *is_own {
        let corner = Rect::from_min_size(card.right_top() - vec2(30.0, 0.0), Vec2::splat(30.0));
        let mut ui = ui.new_child(UiBuilder::new().max_rect(corner));
        if Icon::Cross.button(&mut ui, &format!("Remove {}", entry.name), true).clicked() {
            out.push(LibraryMessage::Remove(entry.name.clone()));
        }
    }
}

/// Returns whether Close was pressed.
fn foot(ui: &mut Ui, view: &LibraryView, out: &mut Vec<LibraryMessage>) -> bool {
    if view.section != Section::Recent && view.drawn.is_some() {
        let mut name = view.name.clone();
        let field = widgets::text_field(ui, &mut name, "Name for your drawing", 240.0);
        let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        let is_taken = view.thumbnails.iter().any(|it| it.is_own && it.entry.name == name.trim());
        let button = widgets::primary(ui, if is_taken { "Replace" } else { "Save" });
        if ui.add_enabled(!name.trim().is_empty(), button).clicked() || (is_entered && !is_taken) {
            out.push(LibraryMessage::Save);
        } else if field.changed() {
            out.push(LibraryMessage::SetName(name));
        }
    }
    let layout = egui::Layout::right_to_left(egui::Align::Center);
    ui.with_layout(layout, |ui| ui.button("Close").clicked()).inner
}
