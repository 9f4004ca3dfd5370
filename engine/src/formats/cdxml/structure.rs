//! One compound on a page: its fragments, where it lies, and what is written under it.

use emath::{Rect, pos2};

use super::fragment::Fragment;
use super::xml::Element;
use crate::formats::Problem;

/// The length of a bond in the style of the ACS, in points, which is the shortest in common use.
const LEAST_BOND_LENGTH: f32 = 14.4;

/// Where something lies on a page.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub bounds: Rect,
    /// The number of the innermost group that the user put it in.
    pub group: Option<usize>,
}

impl Place {
    pub fn gap(&self, other: &Self) -> f32 {
        self.bounds.expand2(other.bounds.size() / 2.0).distance_to_pos(other.bounds.center())
    }

    pub fn is_grouped_with(&self, other: &Self) -> bool {
        self.group.is_some() && self.group == other.group
    }
}

pub(super) fn bounding_box(element: &Element) -> Option<Rect> {
    let [left, top, right, bottom] = element.coordinates("BoundingBox").ok()??;
    Some(Rect::from_two_pos(pos2(left, top), pos2(right, bottom)))
}

pub(super) struct Structure<'a> {
    pub line: u64,
    /// The main one, then its counter-ions. Each has the element that it was read from.
    pub fragments: Vec<(&'a Element<'a>, Result<Fragment<'a>, Problem>)>,
    pub place: Place,
    pub bond_length: f32,
    pub caption: Option<String>,
    /// What is drawn around it and is not honoured.
    pub remarks: Vec<String>,
}

impl<'a> Structure<'a> {
    pub fn new(element: &'a Element<'a>, group: Option<usize>) -> Self {
        let fragment = Fragment::read(element);
        let (mut around_atoms, mut bond_length) = (Rect::NOTHING, LEAST_BOND_LENGTH);
        if let Ok(Fragment { nodes, links, .. }) = &fragment {
            nodes.iter().for_each(|node| around_atoms.extend_with(node.position));
            let lengths = links
                .iter()
                .map(|it| nodes[it.ends[0]].position.distance(nodes[it.ends[1]].position));
            bond_length = bond_length.max(lengths.sum::<f32>() / links.len().max(1) as f32);
        }
        let bounds = bounding_box(element).or(Some(around_atoms).filter(Rect::is_finite));
        Self {
            line: element.line,
            fragments: vec![(element, fragment)],
            place: Place { bounds: bounds.unwrap_or(Rect::ZERO), group },
            bond_length,
            caption: None,
            remarks: Vec::new(),
        }
    }

    /// The first line of its caption that is not a property, such as `Exact Mass: 78.05`.
    pub fn name(&self) -> Option<&str> {
        let mut lines = self.caption.as_ref()?.lines().map(str::trim);
        lines.find(|line| !line.is_empty() && !line.contains(": "))
    }

    pub fn absorb(&mut self, other: Self) {
        self.fragments.extend(other.fragments);
        self.place.bounds = self.place.bounds.union(other.place.bounds);
        self.caption = self.caption.take().or(other.caption);
        self.remarks.extend(other.remarks);
    }
}
