//! Gives each structure the text that is written under it.

use emath::{Rect, pos2, vec2};

use super::structure::{Place, Structure, bounding_box};
use super::xml::Element;
use crate::formats::record::quoted;

/// The widest gap between a structure and its caption, in bond lengths.
const REACH: f32 = 3.0;
/// The room that a letter takes, in points, where a file does not state the size of a text.
const LETTER: [f32; 2] = [5.0, 10.0];
/// What is written beside a structure in place of drawing it.
const SALT_WORDS: [&str; 12] =
    ["HCl", "HBr", "HI", "TFA", "H2O", "H2SO4", "Li", "Na", "K", "Cl", "Br", "I"];
const STEREO_WORDS: [&str; 4] = ["rac", "racemic", "racemate", "rel"];

pub(super) struct Caption {
    text: String,
    place: Place,
}

impl Caption {
    /// `None` for a sign such as +, which says nothing.
    pub fn new(element: &Element, group: Option<usize>) -> Option<Self> {
        let says_something = |it: char| it.is_alphanumeric() || it == '±';
        let text = Some(element.text()).filter(|text| text.contains(says_something))?;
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

    fn words(&self) -> impl Iterator<Item = &str> {
        let words = self.text.split(|it: char| !it.is_alphanumeric());
        words.map(|word| word.trim_start_matches(char::is_numeric)).filter(|it| !it.is_empty())
    }

    /// Whether it is only something like `· 2 HCl` or `Na+`. A lone `I` is a Roman number.
    fn is_salt(&self) -> bool {
        self.words().all(|word| SALT_WORDS.contains(&word))
            && (self.words().any(|word| word.len() > 2) || self.text.contains(['+', '-', '−']))
            && self.words().next().is_some()
    }

    fn states_stereo(&self) -> bool {
        self.text.contains('±')
            || self.words().any(|it| STEREO_WORDS.contains(&&*it.to_lowercase()))
    }

    /// Tells the nearest structure that this text was meant to change it, if it was.
    fn remark(&self, structures: &mut [Structure]) {
        if !self.is_salt() && !self.states_stereo() {
            return;
        }
        let gap = |it: &Structure| self.place.gap(&it.place) / it.bond_length;
        let nearest = structures.iter_mut().min_by(|one, other| gap(one).total_cmp(&gap(other)));
        if let Some(structure) = nearest.filter(|it| gap(it) <= REACH) {
            let text = quoted(&self.text);
            structure.remarks.push(format!("{text} beside it is only text: taken as drawn"));
        }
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
        caption.remark(structures);
        if caption.is_salt() || !caption.text.contains(char::is_alphanumeric) {
            continue;
        }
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
