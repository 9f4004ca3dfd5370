//! The few shapes that every picture is made of, in the units of the page.

use emath::{Pos2, Rect, Vec2, vec2};

use super::ink::Tint;
use super::page::distance_to_segment;

/// The width of a bond's line.
pub const LINE_WIDTH: f32 = 0.05;
/// The font size of an element's symbol.
pub(super) const SYMBOL_SIZE: f32 = 0.54;
/// The font size of counts, charges, isotopes and notes.
pub(super) const SMALL_SIZE: f32 = 0.38;
/// How far superscripts are raised, and subscripts lowered.
pub(super) const RAISE: f32 = 0.19;
pub(super) const LOWER: f32 = 0.15;
/// The height of a capital, as a share of the font size.
const CAP_HEIGHT: f32 = 0.7;

#[derive(Debug, Clone, PartialEq)]
pub enum Mark {
    Line([Pos2; 2]),
    /// A filled triangle: a wedge or an arrowhead.
    Triangle([Pos2; 3]),
    /// A box with round ends, which is a circle if it is square.
    Pill {
        rect: Rect,
        fill: Tint,
        outlined: bool,
    },
    Text(Text),
}

impl Mark {
    pub fn bounds(&self) -> Rect {
        match self {
            Self::Line(points) => Rect::from_points(points),
            Self::Triangle(points) => Rect::from_points(points),
            Self::Pill { rect, .. } => *rect,
            Self::Text(text) => text.rect(),
        }
    }
}

/// A few characters in one size and colour.
#[derive(Debug, Clone, PartialEq)]
pub struct Text {
    pub text: String,
    /// The middle of its capitals.
    pub centre: Pos2,
    pub size: f32,
    pub width: f32,
    pub tint: Tint,
}

impl Text {
    pub fn new(text: impl Into<String>, centre: Pos2, size: f32, tint: Tint) -> Self {
        let text = text.into();
        let width = text.chars().map(advance).sum::<f32>() * size;
        Self { text, centre, size, width, tint }
    }

    pub fn rect(&self) -> Rect {
        Rect::from_center_size(self.centre, vec2(self.width, self.size * CAP_HEIGHT))
    }

    /// The middle of the line that the characters stand on.
    pub fn baseline(&self) -> Pos2 {
        self.rect().center_bottom()
    }

    /// Moves the text from its centre along the unit vector `direction`, until it clears that
    /// point by `gap`.
    pub fn pushed(mut self, direction: Vec2, gap: f32) -> Self {
        self.centre += direction * (gap + direction.abs().dot(self.rect().size()) / 2.0);
        self
    }

    /// Whether a line through `point` would crowd the characters.
    pub fn crowds(&self, point: Pos2) -> bool {
        let reach = vec2((self.width - self.size * CAP_HEIGHT).max(0.0) / 2.0, 0.0);
        distance_to_segment(point, [self.centre - reach, self.centre + reach]) < self.size * 0.57
    }
}

/// The width of a character in a sans-serif font, as a share of the font size. Pictures are made
/// away from the window and an SVG's font is the reader's, so no font can be asked. Each text is
/// centred on its place, which hides the difference.
fn advance(character: char) -> f32 {
    match character {
        'I' | 'i' | 'j' | 'l' | ',' | '.' | '!' | ' ' => 0.27,
        '[' | ']' | '(' | ')' | '/' | 'f' | 'r' | 't' | '*' | '-' => 0.37,
        'M' | 'W' | 'm' | 'w' => 0.87,
        'O' | 'Q' => 0.78,
        'D' | 'G' | 'H' | 'N' | 'U' => 0.73,
        'E' | 'F' | 'L' | 'S' | 'T' | 'Z' => 0.6,
        'A'..='Z' => 0.66,
        _ if character < '\u{2e80}' => 0.57,
        _ => 1.0,
    }
}
