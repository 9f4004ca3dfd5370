//! The colours of a picture.

use ecolor::Color32;

/// What a mark is, as far as its colour goes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tint {
    Bond,
    Element(u8),
    /// A query feature.
    Note,
    /// The inside of a node of a plain graph, by the number that its label hashes to.
    Node(usize),
    Paper,
}

/// The colours of bonds, elements and the match band on one kind of paper.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Ink {
    /// Bonds, carbon, hydrogen and the labels of plain graphs.
    pub bond: Color32,
    /// What the picture lies on. Elements take lighter shades where it is dark.
    pub paper: Color32,
    /// The match band. It may be translucent.
    pub band: Color32,
    /// Query atoms and the notes on query features.
    pub note: Color32,
}

/// A hue's shades for light and for dark paper.
type Shades = [u32; 2];

const BLUE: Shades = [0x1f4fd8, 0x86aaff];
const RED: Shades = [0xd42020, 0xff8078];
const YELLOW: Shades = [0xa07c00, 0xecd050];
const ORANGE: Shades = [0xd06400, 0xffa850];
const GREEN: Shades = [0x128a28, 0x68d878];
const TEAL: Shades = [0x0a8c90, 0x58d4d4];
const BROWN: Shades = [0x98401c, 0xe09c74];
const VIOLET: Shades = [0x8a28b0, 0xd498f4];
const SLATE: Shades = [0x586888, 0xa8b8d4];

impl Ink {
    /// Black on white, as in exported pictures.
    pub const PRINT: Self = Self {
        bond: Color32::BLACK,
        paper: Color32::WHITE,
        band: Color32::from_rgb(0xc4, 0xdf, 0xff),
        note: Color32::from_rgb(0x70, 0x40, 0xb0),
    };

    /// The usual colour of an element.
    pub fn element(&self, number: u8) -> Color32 {
        self.shade(match number {
            0 | 1 | 6 => return self.bond,
            7 => BLUE,
            8 => RED,
            9 => TEAL,
            15 | 34 => ORANGE,
            16 => YELLOW,
            17 => GREEN,
            5 | 35 => BROWN,
            53 => VIOLET,
            _ => SLATE,
        })
    }

    /// The inside of a node of a plain graph. Equal labels get equal colours.
    pub fn node(&self, label: &str) -> Color32 {
        self.colour(Tint::node(label))
    }

    pub fn colour(&self, tint: Tint) -> Color32 {
        const NODES: [Shades; 7] = [VIOLET, TEAL, BLUE, ORANGE, GREEN, RED, YELLOW];
        match tint {
            Tint::Bond => self.bond,
            Tint::Element(number) => self.element(number),
            Tint::Note => self.note,
            Tint::Node(hash) => {
                self.paper.lerp_to_gamma(self.shade(NODES[hash % NODES.len()]), 0.3)
            }
            Tint::Paper => self.paper,
        }
    }

    fn shade(&self, shades: Shades) -> Color32 {
        let [_, red, green, blue] = shades[usize::from(self.paper.intensity() < 0.5)].to_be_bytes();
        Color32::from_rgb(red, green, blue)
    }
}

impl Tint {
    pub(super) fn node(label: &str) -> Self {
        Self::Node(label.bytes().map(usize::from).sum())
    }
}
