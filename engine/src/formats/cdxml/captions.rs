//! Gives each structure the text that is written under it.

use emath::{Rect, pos2, vec2};

use super::structure::{Place, Structure, bounding_box};
use super::xml::Element;

/// The widest gap between a structure and its caption, in bond lengths.
const REACH: f32 = 3.0;
/// The room that a letter takes, in points, where a file does not state the size of a text.
const LETTER: [f32; 2] = [5.0, 10.0];

pub(super) struct Caption {
    text: String,
    place: Place,
}

impl Caption {
    /// `None` for a sign such as + or (±), which names nothing.
    pub fn new(element: &Element, group: Option<usize>) -> Option<Self> {
        let text = Some(element.text()).filter(|text| text.contains(char::is_alphanumeric))?;
        let bounds = bounding_box(element).or_else(|| {
            let ([x, y], [width, height]) = (element.coordinates("p").ok()??, LETTER);
            let size = vec2(width * text.lines().next()?.chars().count() as f32, height);
            let is_centred = ["Justification", "CaptionJustification"]
                .iter()
                .any(|key| element.is(key, "Center"));
            Some(Rect::from_min_size(
                pos2(if is_centred { x - size.x / 2.0 } else { x }, y - height),
                size,
            ))
        })?;
        Some(Self { text, place: Place { bounds, group } })
    }

    fn is_in_line_with(&self, structure: &Structure) -> bool {
        let columns = structure.place.bounds.x_range().expand(structure.bond_length);
        columns.contains(self.place.bounds.center().x)
    }

    fn is_close_under(&self, structure: &Structure) -> bool {
        self.place.bounds.center().y > structure.place.bounds.bottom()
            && self.place.gap(&structure.place) <= REACH * structure.bond_length
    }
}

/// A text names the structure that is nearest to it, if it lies under that or is grouped with it.
/// So a heading over one structure never names the structure above. Of several, the nearest counts.
pub(super) fn assign(captions: Vec<Caption>, structures: &mut [Structure]) {
    let mut gaps = vec![f32::INFINITY; structures.len()];
    for caption in captions {
        let is_grouped = |it: &Structure| caption.place.is_grouped_with(&it.place);
        let near = structures.iter_mut().zip(&mut gaps);
        let near = near.filter(|(it, _)| is_grouped(it) || caption.is_in_line_with(it));
        let near = near.map(|(it, least)| (caption.place.gap(&it.place), it, least));
        if let Some((gap, structure, least)) = near.min_by(|one, other| one.0.total_cmp(&other.0))
            && (is_grouped(structure) || caption.is_close_under(structure))
            && gap < *least
        {
            (*least, structure.caption) = (gap, Some(caption.text));
        }
    }
}
