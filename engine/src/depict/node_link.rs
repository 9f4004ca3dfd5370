//! A plain graph as labelled circles and labelled lines.

use emath::{Pos2, Rect, Vec2, vec2};

use super::ink::Tint;
use super::mark::{Mark, Text};
use super::page::point_of;
use super::strokes;
use crate::chem::{BondKind, Drawing, Symbol};

pub(super) const NODE_RADIUS: f32 = 0.25;
/// Longer labels are cut, so that they leave their neighbours visible.
const LONGEST_LABEL: usize = 8;

/// Whether a drawing has the labels of a plain graph.
pub fn is_plain_graph(drawing: &Drawing) -> bool {
    drawing.atoms.iter().any(|atom| matches!(atom.symbol, Symbol::Label(_)))
        || drawing.bonds.iter().any(|bond| matches!(bond.kind, BondKind::Label(_)))
}

/// The marks of the nodes and edges that follow those of `before`.
pub(super) fn marks(before: &Drawing, drawing: &Drawing) -> Vec<Mark> {
    let (mut lines, mut labels) = (Vec::new(), Vec::new());
    for bond in drawing.bonds.iter().skip(before.bonds.len()) {
        let ends = [bond.from, bond.to].map(|node| point_of(drawing, node));
        let BondKind::Label(label) = &bond.kind else {
            lines.extend(strokes::dashes(ends));
            continue;
        };
        lines.push(Mark::Line(ends));
        if !label.is_empty() {
            let text = fitted(label, ends[0].lerp(ends[1], 0.5), 0.26, Tint::Note);
            let rect = pill_around(&text, 0.13);
            labels.extend([
                Mark::Pill { rect, fill: Tint::Paper, outlined: false },
                Mark::Text(text),
            ]);
        }
    }
    for (node, atom) in (0..).zip(&drawing.atoms).skip(before.atoms.len()) {
        let (label, fill) = match &atom.symbol {
            Symbol::Label(label) => (label.as_str(), Tint::node(label)),
            _ => ("?", Tint::Paper),
        };
        let text = fitted(label, point_of(drawing, node), 0.33, Tint::Bond);
        let rect = pill_around(&text, NODE_RADIUS);
        labels.extend([Mark::Pill { rect, fill, outlined: true }, Mark::Text(text)]);
    }
    lines.append(&mut labels);
    lines
}

fn fitted(label: &str, centre: Pos2, size: f32, tint: Tint) -> Text {
    let length = label.chars().count();
    let mut shown: String =
        label.chars().take(LONGEST_LABEL - usize::from(length > LONGEST_LABEL)).collect();
    shown.extend((length > LONGEST_LABEL).then_some('…'));
    Text::new(shown, centre, if length > 2 { size * 0.65 } else { size }, tint)
}

fn pill_around(text: &Text, radius: f32) -> Rect {
    let size = Vec2::splat(2.0 * radius).max(vec2(text.width + radius * 0.5, 0.0));
    Rect::from_center_size(text.centre, size)
}
