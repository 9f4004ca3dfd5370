//! The nodes, edges and layout with which egui_graphs draws the lattice.

use egui::emath::TSTransform;
use egui::epaint::CubicBezierShape;
use egui::{Color32, Pos2, Rect, Shape, Stroke, StrokeKind, Ui, Vec2, vec2};
use egui_graphs::{DisplayEdge, DisplayNode, DrawContext, EdgeProps, LayoutState, Node, NodeProps};
use gblender_engine::internal::index::FragmentLocation;
use petgraph::stable_graph::IndexType;
use petgraph::{Directed, EdgeType};
use serde::{Deserialize, Serialize};

use super::neighbourhood::Role;
use super::paint::tinted;
use crate::window::theme::Theme;

pub const CARD: Vec2 = vec2(100.0, 74.0);

pub type Graph =
    egui_graphs::Graph<(Role, FragmentLocation), Role, Directed, u32, NodeShape, EdgeShape>;

/// The short name and the colour of a part of the index.
pub fn badge(location: FragmentLocation, theme: &Theme) -> (&'static str, Color32) {
    match location {
        FragmentLocation::Memory | FragmentLocation::Label => ("MF", theme.accent),
        FragmentLocation::Disk => ("DF", theme.ink.note),
        FragmentLocation::Discriminative => ("A²I", theme.warning),
    }
}

/// The colour behind a fragment.
pub fn fill(role: Role, location: FragmentLocation, theme: &Theme) -> Color32 {
    tinted(theme, badge(location, theme).1, if role <= Role::Filter { 0.12 } else { 0.0 })
}

/// The layout that leaves each node where it was added.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct InLayers;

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
pub struct NodeShape {
    rect: Rect,
    role: Role,
    location: FragmentLocation,
}

impl From<NodeProps<(Role, FragmentLocation)>> for NodeShape {
    fn from(props: NodeProps<(Role, FragmentLocation)>) -> Self {
        let (role, location) = props.payload;
        Self { rect: Rect::from_center_size(props.location(), CARD), role, location }
    }
}

impl DisplayNode<(Role, FragmentLocation), Role, Directed, u32> for NodeShape {
    fn closest_boundary_point(&self, direction: Vec2) -> Pos2 {
        self.rect.intersects_ray_from_center(direction)
    }

    fn shapes(&mut self, context: &DrawContext) -> Vec<Shape> {
        let theme = Theme::of(context.ctx);
        let rect = TSTransform::new(context.meta.pan, context.meta.zoom) * self.rect;
        let colour = badge(self.location, theme).1;
        let outline = match self.role {
            Role::Query => Stroke::new(3.5, colour),
            Role::OnPath | Role::LookedUp | Role::Filter => Stroke::new(2.0, colour),
            Role::Subgraph => Stroke::new(1.0, tinted(theme, colour, 0.7)),
            Role::Neighbour => theme.outline(),
        };
        vec![
            Shape::rect_filled(rect, 8, fill(self.role, self.location, theme)),
            Shape::rect_stroke(rect, 8, outline, StrokeKind::Middle),
        ]
    }

    fn update(&mut self, props: &NodeProps<(Role, FragmentLocation)>) {
        self.rect.set_center(props.location());
    }

    fn is_inside(&self, point: Pos2) -> bool {
        self.rect.contains(point)
    }
}

/// The link from a fragment to one with an edge more. It is on the path if the engine took it.
#[derive(Clone)]
pub struct EdgeShape(Role);

type End = Node<(Role, FragmentLocation), Role, Directed, u32, NodeShape>;

impl From<EdgeProps<Role>> for EdgeShape {
    fn from(props: EdgeProps<Role>) -> Self {
        Self(props.payload)
    }
}

impl DisplayEdge<(Role, FragmentLocation), Role, Directed, u32, NodeShape> for EdgeShape {
    fn shapes(&mut self, from: &End, to: &End, context: &DrawContext) -> Vec<Shape> {
        let theme = Theme::of(context.ctx);
        let stroke = match self.0 {
            Role::OnPath => Stroke::new(4.0, badge(to.payload().1, theme).1),
            Role::Neighbour => theme.outline(),
            _ => Stroke::new(1.2, tinted(theme, theme.faint_text, 0.6)),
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
