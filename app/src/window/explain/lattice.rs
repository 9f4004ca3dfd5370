//! The picture of the lattice: a column of cards for each size of fragment, linked edge by edge.
//!
//! egui_graphs lays the links and the cards' frames, and pans and zooms. Its view asks for another
//! frame whenever it is shown, so it is shown only when something happens, and its shapes are
//! kept for the frames between. What is on the cards is painted over them.

use egui::emath::TSTransform;
use egui::epaint::CubicBezierShape;
use egui::{
    Align2, Color32, CursorIcon, FontId, Pos2, Rect, Sense, Shape, Stroke, StrokeKind, Ui, Vec2,
    WidgetInfo, WidgetType, pos2, vec2,
};
use egui_graphs::{
    DisplayEdge, DisplayNode, DrawContext, EdgeProps, GraphView, LayoutState, MetadataFrame, Node,
    NodeProps, SettingsNavigation,
};
use gblender_engine::internal::index::Residence;
use petgraph::stable_graph::IndexType;
use petgraph::{Directed, EdgeType};
use serde::{Deserialize, Serialize};

use super::paint::{self, TABLE_TEXT, tinted};
use super::surroundings::{Layer, Role, Stop};
use crate::depict::Ink;
use crate::window::phrases::{counted, thousands};
use crate::window::theme::{self, GAP, Theme};

const CARD: Vec2 = vec2(100.0, 74.0);
/// From one card to the next, across and down.
const PITCH: Vec2 = vec2(134.0, 82.0);
/// The room above the cards, for the sizes.
const HEADING: f32 = 24.0;
const MOST_ZOOM: f32 = 1.4;

type Graph = egui_graphs::Graph<(Role, Residence), Role, Directed, u32, Card, Tie>;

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
    (((height - HEADING - GAP) / PITCH.y + 0.2) as usize).clamp(2, 5)
}

/// The short name and the colour of a part of the index.
pub fn badge(residence: Residence, theme: &Theme) -> (&'static str, Color32) {
    match residence {
        Residence::Memory | Residence::Label => ("MF", theme.accent),
        Residence::Cluster(_) => ("DF", theme.ink.note),
        Residence::Discriminative => ("A²I", theme.warning),
    }
}

/// Each fragment with the middle of its card.
fn placed(layers: &[Layer]) -> impl Iterator<Item = (Pos2, &Stop)> {
    layers.iter().enumerate().flat_map(|(column, layer)| {
        let at = move |row: usize| (vec2(column as f32, row as f32) * PITCH + CARD / 2.0).to_pos2();
        layer.stops.iter().enumerate().map(move |(row, stop)| (at(row), stop))
    })
}

impl Lattice {
    pub fn new(layers: &[Layer]) -> Self {
        let mut graph = Graph::new();
        let nodes: Vec<_> = placed(layers)
            .map(|(at, stop)| (graph.add_node_with_location((stop.role, stop.residence), at), stop))
            .collect();
        let mut ties = Vec::new();
        for &(to, child) in &nodes {
            let parents = nodes.iter().filter(|(_, parent)| child.parents.contains(&parent.id));
            ties.extend(parents.map(|&(from, parent)| (parent.role.max(child.role), from, to)));
        }
        // The lit ones come last, and so lie on top.
        for (role, from, to) in sorted_down(ties) {
            graph.add_edge(from, to, role);
        }
        Self { graph, ..Self::default() }
    }

    /// Fills `ui`. Returns the fragment that was clicked.
    pub fn show<'a>(&mut self, ui: &mut Ui, layers: &'a [Layer]) -> Option<&'a Stop> {
        let rect = ui.max_rect();
        self.show_graph(ui, rect, fitting(layers, rect.size()));
        let to_screen = TSTransform::from_translation(rect.min.to_vec2()) * self.transform;
        for (column, layer) in layers.iter().enumerate() {
            let top = pos2(column as f32 * PITCH.x + CARD.x / 2.0, 0.0);
            let size = counted(column as u64 + 1, "edge");
            let heading = match to_screen.scaling > 0.9 {
                true => format!("{size} · {}", thousands(layer.frequent as u64)),
                false => size.clone(),
            };
            let at = to_screen * top - vec2(0.0, 5.0);
            let place = paint::caption(ui, at, Align2::CENTER_BOTTOM, &heading);
            let words = format!("A²F has {} of {size}", counted(layer.frequent as u64, "fragment"));
            paint::described(ui, place, column, || words.clone()).on_hover_text(&words);
        }
        let clicked = placed(layers).filter(|&(at, stop)| {
            show_card(ui, to_screen * Rect::from_center_size(at, CARD), to_screen.scaling, stop)
        });
        clicked.last().map(|(_, stop)| stop)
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
        let (view, layer) = (GraphView::<InLayers, InLayers>::new(), ui.layer_id());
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

fn sorted_down<T: Ord>(mut items: Vec<T>) -> impl Iterator<Item = T> {
    items.sort_unstable();
    items.into_iter().rev()
}

/// Shows all the cards in the middle of a view of this size.
fn fitting(layers: &[Layer], view: Vec2) -> TSTransform {
    let corners = placed(layers).map(|(at, _)| at.to_vec2() + CARD / 2.0);
    let (size, room) = (corners.fold(CARD, Vec2::max), view - vec2(2.0 * GAP, HEADING + GAP));
    let zoom = (room / size).min_elem().clamp(0.1, MOST_ZOOM);
    TSTransform::new((vec2(GAP, HEADING) + (room - size * zoom) / 2.0).round(), zoom)
}

fn fill(role: Role, residence: Residence, theme: &Theme) -> Color32 {
    tinted(theme, badge(residence, theme).1, if role <= Role::Fired { 0.12 } else { 0.0 })
}

/// Paints what is on a card. Returns whether it was clicked.
fn show_card(ui: &Ui, rect: Rect, zoom: f32, stop: &Stop) -> bool {
    let (theme, mut painter) = (Theme::of(ui), ui.painter().clone());
    let response = ui.interact(rect, ui.id().with(("fragment", stop.id)), Sense::click());
    if stop.role == Role::Nearby && !response.hovered() {
        painter.set_opacity(0.65);
    }
    let ((name, colour), size) = (badge(stop.residence, theme), TABLE_TEXT * zoom.max(0.8));
    let inner = rect.shrink2(vec2(7.0, 4.0) * zoom);
    let ink = Ink { paper: fill(stop.role, stop.residence, theme), ..theme.ink };
    let frame = inner.with_max_y(inner.bottom() - size * 1.1);
    stop.picture.paint_fitted(&painter, frame, 32.0 * zoom, &ink, None);
    let (support, font) = (thousands(stop.support.into()), FontId::proportional(size.round()));
    painter.text(inner.right_bottom(), Align2::RIGHT_BOTTOM, support, font, theme.text);
    let strong = theme::strong((size * 0.85).round());
    painter.text(inner.left_bottom(), Align2::LEFT_BOTTOM, name, strong, colour);

    let tie = match stop.role {
        Role::Here => "the query",
        Role::Walked => "an earlier step",
        Role::Fired => "used as a filter",
        Role::Part => "part of the query",
        Role::Nearby => "not in the query",
    };
    let edges = counted(stop.drawing.bonds.len() as u64, "edge");
    let words = format!("{name}: {edges}, in {}, {tie}", counted(stop.support.into(), "record"));
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, &words));
    response.on_hover_cursor(CursorIcon::PointingHand).on_hover_text(&words).clicked()
}

/// The layout that leaves each node where [`placed`] put it.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
struct InLayers;

impl LayoutState for InLayers {}

impl egui_graphs::Layout<Self> for InLayers {
    fn from_state(state: Self) -> impl egui_graphs::Layout<Self> {
        state
    }

    fn next<N, E, Ty, Ix, Dn, De>(
        &mut self,
        _: &mut egui_graphs::Graph<N, E, Ty, Ix, Dn, De>,
        _: &Ui,
    ) where
        N: Clone,
        E: Clone,
        Ty: EdgeType,
        Ix: IndexType,
        Dn: DisplayNode<N, E, Ty, Ix>,
        De: DisplayEdge<N, E, Ty, Ix, Dn>,
    {
    }

    fn state(&self) -> Self {
        Self
    }
}

#[derive(Clone)]
struct Card {
    rect: Rect,
    role: Role,
    residence: Residence,
}

impl From<NodeProps<(Role, Residence)>> for Card {
    fn from(props: NodeProps<(Role, Residence)>) -> Self {
        let (role, residence) = props.payload;
        Self { rect: Rect::from_center_size(props.location(), CARD), role, residence }
    }
}

impl DisplayNode<(Role, Residence), Role, Directed, u32> for Card {
    fn closest_boundary_point(&self, direction: Vec2) -> Pos2 {
        self.rect.intersects_ray_from_center(direction)
    }

    fn shapes(&mut self, context: &DrawContext) -> Vec<Shape> {
        let theme = Theme::of(context.ctx);
        let rect = TSTransform::new(context.meta.pan, context.meta.zoom) * self.rect;
        let colour = badge(self.residence, theme).1;
        let outline = match self.role {
            Role::Here => Stroke::new(3.5, colour),
            Role::Walked | Role::Fired => Stroke::new(2.0, colour),
            Role::Part => Stroke::new(1.0, tinted(theme, colour, 0.7)),
            Role::Nearby => theme.outline(),
        };
        vec![
            Shape::rect_filled(rect, 8, fill(self.role, self.residence, theme)),
            Shape::rect_stroke(rect, 8, outline, StrokeKind::Middle),
        ]
    }

    fn update(&mut self, props: &NodeProps<(Role, Residence)>) {
        self.rect.set_center(props.location());
    }

    fn is_inside(&self, point: Pos2) -> bool {
        self.rect.contains(point)
    }
}

/// The link from a fragment to one with an edge more. It has the looser role of the two.
#[derive(Clone)]
struct Tie(Role);

type End = Node<(Role, Residence), Role, Directed, u32, Card>;

impl From<EdgeProps<Role>> for Tie {
    fn from(props: EdgeProps<Role>) -> Self {
        Self(props.payload)
    }
}

impl DisplayEdge<(Role, Residence), Role, Directed, u32, Card> for Tie {
    fn shapes(&mut self, from: &End, to: &End, context: &DrawContext) -> Vec<Shape> {
        let theme = Theme::of(context.ctx);
        let stroke = match self.0 {
            Role::Here | Role::Walked => Stroke::new(4.0, badge(to.payload().1, theme).1),
            Role::Fired | Role::Part => Stroke::new(1.3, tinted(theme, theme.faint_text, 0.75)),
            Role::Nearby => theme.outline(),
        };
        let (from, to) = (from.display().rect.right_center(), to.display().rect.left_center());
        let bend = vec2((to.x - from.x) * 0.45, 0.0);
        let points =
            [from, from + bend, to - bend, to].map(|it| context.meta.canvas_to_screen_pos(it));
        vec![
            CubicBezierShape::from_points_stroke(points, false, Color32::TRANSPARENT, stroke)
                .into(),
        ]
    }

    fn update(&mut self, _: &EdgeProps<Role>) {}

    fn is_inside(&self, _: &End, _: &End, _: Pos2) -> bool {
        false
    }
}
