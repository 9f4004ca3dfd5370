//! The picture of the lattice: a column of cards for each size of fragment, linked edge by edge.
//!
//! egui_graphs lays the links and the cards' frames, and pans and zooms. Its view asks for another
//! frame whenever it is shown, so it is shown only when something happens, and its shapes are
//! kept for the frames between. What is on the cards is painted over them.

use egui::emath::TSTransform;
use egui::{
    Align2, CursorIcon, FontId, Pos2, Rect, Sense, Shape, Ui, Vec2, WidgetInfo, WidgetType, pos2,
    vec2,
};
use egui_graphs::{GraphView, MetadataFrame, SettingsInteraction, SettingsNavigation};
use gblender_engine::internal::depict::Ink;

use super::lattice_shapes::{CARD, Graph, InLayers, badge, fill};
use super::neighbourhood::{LatticeNode, Layer, Role};
use super::paint::{self, TABLE_TEXT};
use crate::window::paint::Paint;
use crate::window::phrases::{counted, thousands};
use crate::window::theme::{self, GAP, Theme};

/// From one card to the next, across and down.
const PITCH: Vec2 = vec2(134.0, 82.0);
/// The room above the cards, for the sizes.
const HEADING: f32 = 24.0;
/// Below this the fragments cannot be read, so a long lattice runs out of the view instead.
const LEAST_ZOOM: f32 = 0.75;
const MOST_ZOOM: f32 = 1.4;

#[derive(Default)]
pub struct Lattice {
    graph: Graph,
    /// Whether the user has panned or zoomed since the fragments last changed.
    is_moved: bool,
    transform: TSTransform,
    shapes: Vec<Shape>,
    /// The place and the theme that `shapes` are for.
    shown: Option<(Rect, egui::Theme)>,
}

/// How many cards fit in a column of this height.
pub fn rows(height: f32) -> usize {
    (((height - HEADING - GAP) / PITCH.y + 0.4) as usize).clamp(2, 4)
}

/// Each fragment with the middle of its card.
fn placed(layers: &[Layer]) -> impl Iterator<Item = (Pos2, &LatticeNode)> {
    layers.iter().enumerate().flat_map(|(column, layer)| {
        let at = move |row: usize| (vec2(column as f32, row as f32) * PITCH + CARD / 2.0).to_pos2();
        layer.nodes.iter().enumerate().map(move |(row, node)| (at(row), node))
    })
}

impl Lattice {
    pub fn new(layers: &[Layer]) -> Self {
        let mut graph = Graph::new();
        let nodes: Vec<_> = placed(layers)
            .map(|(at, node)| (graph.add_node_with_location((node.role, node.location), at), node))
            .collect();
        let mut edges = Vec::new();
        for &(to, child) in &nodes {
            let parents = nodes.iter().filter(|(_, parent)| child.parents.contains(&parent.id));
            let role = |parent: &LatticeNode| match child.reached_from.contains(&parent.id) {
                true => Role::OnPath,
                false => parent.role.max(child.role).max(Role::Subgraph),
            };
            edges.extend(parents.map(|&(from, parent)| (role(parent), from, to)));
        }
        // The highlighted ones come last, and so lie on top.
        edges.sort_unstable();
        for (role, from, to) in edges.into_iter().rev() {
            graph.add_edge(from, to, role);
        }
        Self { graph, ..Self::default() }
    }

    /// Fills `ui`. Returns the fragment that was clicked.
    pub fn show<'a>(&mut self, ui: &mut Ui, layers: &'a [Layer]) -> Option<&'a LatticeNode> {
        let rect = ui.max_rect();
        self.show_graph(ui, rect, fitting(layers, rect.size()));
        let to_screen = TSTransform::from_translation(rect.min.to_vec2()) * self.transform;
        for (column, layer) in layers.iter().enumerate() {
            let top = pos2(column as f32 * PITCH.x + CARD.x / 2.0, 0.0);
            let size = counted(column as u64 + 1, "edge");
            let at = to_screen * top - vec2(0.0, 5.0);
            let place = paint::caption(ui, at, Align2::CENTER_BOTTOM, &size);
            let words = format!("A²F has {} of {size}", counted(layer.frequent as u64, "fragment"));
            paint::described(ui, place, column, || words.clone()).on_hover_text(&words);
        }
        let clicked = placed(layers).filter(|&(at, node)| {
            show_card(ui, to_screen * Rect::from_center_size(at, CARD), to_screen.scaling, node)
        });
        clicked.last().map(|(_, node)| node)
    }

    fn show_graph(&mut self, ui: &mut Ui, rect: Rect, fitted: TSTransform) {
        let is_touched = ui.input(|it| !it.events.is_empty() || it.zoom_delta() != 1.0);
        let is_fitted = self.is_moved || self.transform == fitted;
        if self.shown.replace((rect, ui.theme())) == Some((rect, ui.theme()))
            && is_fitted
            && !is_touched
        {
            // The same widget as the view's, so that a drag can start from rest.
            let (_, painter) = ui.allocate_painter(ui.available_size(), Sense::click_and_drag());
            return painter.extend(self.shapes.iter().cloned());
        }
        if !self.is_moved {
            let mut frame = MetadataFrame::new(None);
            (frame.zoom, frame.pan) = (fitted.scaling, fitted.translation);
            frame.save(ui);
        }
        let navigation = SettingsNavigation::new()
            .with_fit_to_screen_enabled(false)
            .with_zoom_and_pan_enabled(true)
            .with_zoom_speed(0.04);
        let fixed =
            SettingsInteraction::new().with_dragging_enabled(false).with_hover_enabled(false);
        let view = GraphView::<InLayers, InLayers>::new().with_interactions(&fixed);
        let layer = ui.layer_id();
        let first = ui.graphics_mut(|graphics| graphics.entry(layer).next_idx().0);
        let response = view.with_navigations(&navigation).show(ui, &mut self.graph).response;
        self.shapes = ui.graphics_mut(|graphics| {
            graphics.entry(layer).all_entries().skip(first).map(|it| it.shape.clone()).collect()
        });
        let is_zoomed = response.hovered() && ui.input(|input| input.zoom_delta() != 1.0);
        self.is_moved =
            (self.is_moved || response.dragged() || is_zoomed) && !response.double_clicked();
        let frame = MetadataFrame::new(None).load(ui);
        self.transform = TSTransform::new(frame.pan, frame.zoom);
    }
}

/// Shows all the cards in the middle of a view of this size, or else the end of the path.
fn fitting(layers: &[Layer], view: Vec2) -> TSTransform {
    let corners = placed(layers).map(|(at, _)| at.to_vec2() + CARD / 2.0);
    let (size, room) = (corners.fold(CARD, Vec2::max), view - vec2(2.0 * GAP, HEADING + GAP));
    let zoom = (room / size).min_elem().clamp(LEAST_ZOOM, MOST_ZOOM);
    let spare = room - size * zoom;
    let mut shift = spare.max(Vec2::ZERO) / 2.0;
    if spare.x < 0.0 {
        let used = placed(layers).filter(|(_, node)| node.role <= Role::Filter);
        let end = used.map(|(at, _)| at.x).fold(0.0, f32::max) + PITCH.x + CARD.x / 2.0;
        shift.x = (room.x - end * zoom).clamp(spare.x, 0.0);
    }
    TSTransform::new((vec2(GAP, HEADING) + shift).round(), zoom)
}

/// Paints what is on a card. Returns whether it was clicked.
fn show_card(ui: &Ui, rect: Rect, zoom: f32, node: &LatticeNode) -> bool {
    let (theme, painter) = (Theme::of(ui), ui.painter());
    let response = ui.interact(rect, ui.id().with(("fragment", node.id)), Sense::click());
    let ((name, colour), size) = (badge(node.location, theme), TABLE_TEXT * zoom.max(0.8));
    let inner = rect.shrink2(vec2(7.0, 4.0) * zoom);
    let ink = Ink { paper: fill(node.role, node.location, theme), ..theme.ink };
    let top = inner.top() + if node.is_looked_up { size * 0.5 } else { 0.0 };
    let frame = inner.with_min_y(top).with_max_y(inner.bottom() - size * 1.1);
    node.picture.paint_fitted(painter, frame, 32.0 * zoom, &ink, None);
    let (support, font) = (thousands(node.support.into()), FontId::proportional(size.round()));
    painter.text(inner.right_bottom(), Align2::RIGHT_BOTTOM, support, font, theme.text);
    let strong = theme::strong((size * 0.85).round());
    painter.text(inner.left_bottom(), Align2::LEFT_BOTTOM, name, strong, colour);
    if node.is_looked_up {
        let font = theme::strong((size * 0.8).round());
        let tag = painter.layout_no_wrap("looked up".to_owned(), font, theme.card);
        let place = Rect::from_center_size(rect.center_top() + vec2(0.0, 2.0), tag.size());
        painter.rect_filled(place.expand2(vec2(5.0, 0.0)), 6, colour);
        painter.galley(place.min, tag, theme.card);
    }
    if node.role == Role::Neighbour && !response.hovered() {
        painter.rect_filled(rect.shrink(1.0), 8, theme.card.gamma_multiply(0.4));
    }

    let relation = match node.role {
        Role::Query => "the query",
        Role::OnPath => "reached by links",
        Role::LookedUp => "an earlier step",
        Role::Filter => "used as a filter",
        Role::Subgraph => "part of the query",
        Role::Neighbour => "not in the query",
    };
    let edges = counted(node.drawing.bonds.len() as u64, "edge");
    let lookup = if node.is_looked_up { ", looked up by its code" } else { "" };
    let words = format!(
        "{name}: {edges}, in {}, {relation}{lookup}",
        counted(node.support.into(), "record")
    );
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, &words));
    response.on_hover_cursor(CursorIcon::PointingHand).on_hover_text(&words).clicked()
}
