//! What is written at an atom: its symbol, hydrogens, charge, isotope and query features.

use emath::{Pos2, Vec2, vec2};

use super::group_label::group_label;
use super::ink::Tint;
use super::mark::{LOWER, RAISE, SMALL_SIZE, SYMBOL_SIZE, Text};
use super::page::gaps;
use crate::chem::{Atom, Symbol, Topology, element};
use crate::graph::StereoGroup;

/// From a symbol to hydrogens above or below it.
const LINE_HEIGHT: f32 = 0.49;

/// The text that stands for a symbol: `Cl`, `Q`, `[N,O]`.
pub fn symbol_text(symbol: &Symbol) -> String {
    let list = |numbers: &[u8]| {
        numbers.iter().map(|&number| element::symbol(number)).collect::<Vec<_>>().join(",")
    };
    match symbol {
        Symbol::Element(number) => element::symbol(*number).to_owned(),
        Symbol::Any => "A".to_owned(),
        Symbol::Hetero => "Q".to_owned(),
        Symbol::Halogen => "X".to_owned(),
        Symbol::Metal => "M".to_owned(),
        Symbol::List(numbers) => format!("[{}]", list(numbers)),
        Symbol::NotList(numbers) => format!("![{}]", list(numbers)),
        Symbol::Label(text) => text.clone(),
        Symbol::RGroup(0) => "R".to_owned(),
        Symbol::RGroup(number) => format!("R{number}"),
        Symbol::Abbreviation(group) => group.name().to_owned(),
    }
}

/// The text that stands for an atom, without hydrogens, charge or mass: `D`, `XH`, `Ar`, `OMe`.
pub fn label_text(atom: &Atom) -> String {
    match (&atom.symbol, atom.isotope) {
        (Symbol::Element(element::HYDROGEN), 2) => "D".to_owned(),
        (Symbol::Element(element::HYDROGEN), 3) => "T".to_owned(),
        _ if is_aryl(atom) => "Ar".to_owned(),
        (symbol, _) if atom.or_hydrogen && atom.may_be_hydrogen() => symbol_text(symbol) + "H",
        (symbol, _) => symbol_text(symbol),
    }
}

fn is_aryl(atom: &Atom) -> bool {
    atom.symbol == Symbol::Any && atom.aromaticity == Some(true) && !atom.or_hydrogen
}

/// How much wider than one symbol the label of an atom is, without its hydrogens.
pub(super) fn overhang(atom: &Atom) -> f32 {
    let width = match atom.symbol {
        Symbol::Element(_) | Symbol::Label(_) => return 0.0,
        Symbol::Abbreviation(group) => {
            group_label(group, Pos2::ZERO, Vec2::RIGHT).iter().map(|text| text.width).sum()
        }
        _ => Text::new(label_text(atom), Pos2::ZERO, SYMBOL_SIZE, Tint::Note).width,
    };
    (width - SYMBOL_SIZE * 0.8).max(0.0)
}

/// The word for the condition to lie in a ring or in a chain.
pub(super) fn topology_note(topology: Topology) -> Option<&'static str> {
    match topology {
        Topology::Either => None,
        Topology::Ring => Some("ring"),
        Topology::Chain => Some("chain"),
    }
}

/// An atom with all that its label depends on.
pub(super) struct AtomContext<'a> {
    pub atom: &'a Atom,
    pub centre: Pos2,
    /// The unit vector along each of its bonds.
    pub bonds: Vec<Vec2>,
    pub hydrogens: u8,
    /// A carbon between two double bonds, which no corner would show.
    pub cumulated: bool,
}

impl AtomContext<'_> {
    /// The label, with the symbol first. Empty for a carbon that is drawn as a corner.
    pub fn label(&self) -> Vec<Text> {
        let atom = self.atom;
        let plain_carbon =
            atom.symbol == Symbol::Element(6) && atom.charge == 0 && atom.isotope == 0;
        if plain_carbon && !self.bonds.is_empty() && !self.cumulated {
            return Vec::new();
        }
        let tint = match atom.symbol {
            Symbol::Element(number) => Tint::Element(number),
            _ => Tint::Note,
        };
        let side = self.free_side();
        if let (&Symbol::Abbreviation(group), 0, 0) = (&atom.symbol, atom.charge, atom.isotope) {
            return group_label(group, self.centre, side);
        }
        let isotope = match (&atom.symbol, atom.isotope) {
            (Symbol::Element(element::HYDROGEN), 2 | 3) => 0,
            (_, isotope) => isotope,
        };
        let mut symbol = Text::new(label_text(atom), self.centre, SYMBOL_SIZE, tint);
        if self.bonds.iter().all(|bond| bond.dot(side) < -0.3) && !self.bonds.is_empty() {
            // A long symbol reaches away from its bonds.
            symbol.centre.x += side.x * (symbol.width - SYMBOL_SIZE * 0.8).max(0.0) / 2.0;
        }

        let mut row = Row::around(symbol);
        if isotope != 0 {
            row.prepend(isotope.to_string(), SMALL_SIZE, -RAISE);
        }
        self.add_hydrogens(&mut row, side);
        if atom.charge != 0 {
            self.add_charge(&mut row, side);
        }
        row.texts
    }

    /// The stereo group and the query features, in the widest gap that the bonds and the label leave.
    pub fn note(&self, label: &[Text]) -> Option<Text> {
        let atom = self.atom;
        let group = atom.stereo_group.map(|group| match group {
            StereoGroup::And(number) => format!("&{number}"),
            StereoGroup::Or(number) => format!("or{number}"),
        });
        let aromaticity = atom.aromaticity.filter(|_| !is_aryl(atom));
        let words = [
            group.as_deref(),
            atom.no_further_substituents.then_some("s*"),
            aromaticity.map(|aromatic| if aromatic { "arom" } else { "aliph" }),
            topology_note(atom.topology),
        ];
        let words: Vec<_> = words.into_iter().flatten().collect();
        if words.is_empty() {
            return None;
        }
        let extras = label.iter().skip(1).map(|text| text.centre - self.centre);
        let direction = widest_gap(self.bonds.iter().copied().chain(extras)).unwrap_or(Vec2::DOWN);
        let gap = label
            .first()
            .map_or(0.12, |symbol| 0.12 + direction.abs().dot(symbol.rect().size()) / 2.0);
        Some(
            Text::new(words.join(" "), self.centre, SMALL_SIZE * 0.85, Tint::Note)
                .pushed(direction, gap),
        )
    }

    /// Where the hydrogens go: beside the symbol if there is room, else above or below it.
    fn free_side(&self) -> Vec2 {
        match self.bonds[..] {
            // By custom H2O and HCl, but NH3 and CH4.
            [] if matches!(self.atom.symbol, Symbol::Element(8 | 9 | 16 | 17 | 34 | 35 | 53)) => {
                Vec2::LEFT
            }
            [] => Vec2::RIGHT,
            [bond] => side_opposite(bond),
            _ => {
                let sides =
                    [(Vec2::RIGHT, 0.0), (Vec2::LEFT, 0.02), (Vec2::UP, 0.3), (Vec2::DOWN, 0.31)];
                let cost = |&(side, handicap): &(Vec2, f32)| self.crowding(side) + handicap;
                let best = sides.into_iter().min_by(|a, b| cost(a).total_cmp(&cost(b)));
                best.map_or(Vec2::RIGHT, |(side, _)| side)
            }
        }
    }

    /// The cosine of the angle from `direction` to the nearest bond.
    fn crowding(&self, direction: Vec2) -> f32 {
        self.bonds.iter().map(|bond| bond.dot(direction)).fold(-1.0, f32::max)
    }

    fn add_hydrogens(&self, row: &mut Row, side: Vec2) {
        if self.hydrogens == 0 {
            return;
        }
        let count = (self.hydrogens > 1).then(|| self.hydrogens.to_string());
        if side == Vec2::LEFT {
            count.into_iter().for_each(|count| row.prepend(count, SMALL_SIZE, LOWER));
            row.prepend("H".to_owned(), SYMBOL_SIZE, 0.0);
        } else if side == Vec2::RIGHT {
            row.append("H".to_owned(), SYMBOL_SIZE, 0.0);
            count.into_iter().for_each(|count| row.append(count, SMALL_SIZE, LOWER));
        } else {
            let centre = self.centre + side * LINE_HEIGHT;
            let mut second = Row::around(Text::new("H", centre, SYMBOL_SIZE, row.tint));
            count.into_iter().for_each(|count| second.append(count, SMALL_SIZE, LOWER));
            row.texts.append(&mut second.texts);
        }
    }

    /// A superscript at the end of the row, unless a bond runs there.
    fn add_charge(&self, row: &mut Row, side: Vec2) {
        let sign = if self.atom.charge > 0 { "+" } else { "\u{2212}" };
        let text = match self.atom.charge.unsigned_abs() {
            1 => sign.to_owned(),
            size => format!("{size}{sign}"),
        };
        let hydrogens = (self.hydrogens > 0).then_some(side);
        let corner_is_free = self.crowding(vec2(0.85, -0.53)) < 0.88
            && !(hydrogens == Some(Vec2::UP) && self.hydrogens > 1);
        if hydrogens == Some(Vec2::RIGHT) || corner_is_free {
            return row.append(text, SMALL_SIZE, -RAISE);
        }
        let mut free = gaps(self.bonds.iter().copied().chain(hydrogens));
        // Of gaps that are about as wide, the highest.
        free.sort_by(|a, b| (a.1 - a.0.y * 0.5).total_cmp(&(b.1 - b.0.y * 0.5)));
        let direction = match free[..] {
            [_] | [] => Vec2::UP,
            [.., (direction, _)] => direction,
        };
        row.texts.push(Text::new(text, self.centre, SMALL_SIZE, row.tint).pushed(direction, 0.24));
    }
}

/// Where the hydrogens go on an atom with one bond, given the unit vector along that.
pub(super) fn side_opposite(bond: Vec2) -> Vec2 {
    if bond.x > 0.2 { Vec2::LEFT } else { Vec2::RIGHT }
}

fn widest_gap(directions: impl Iterator<Item = Vec2>) -> Option<Vec2> {
    gaps(directions).into_iter().max_by(|a, b| a.1.total_cmp(&b.1)).map(|(middle, _)| middle)
}

/// A line of text that grows outwards from a symbol.
struct Row {
    texts: Vec<Text>,
    left: Pos2,
    right: Pos2,
    tint: Tint,
}

impl Row {
    fn around(symbol: Text) -> Self {
        let rect = symbol.rect();
        Self {
            left: rect.left_center(),
            right: rect.right_center(),
            tint: symbol.tint,
            texts: vec![symbol],
        }
    }

    fn append(&mut self, text: String, size: f32, drop: f32) {
        let text = Text::new(text, self.right + vec2(0.0, drop), size, self.tint);
        self.right.x += text.width;
        self.texts.push(text.pushed(Vec2::RIGHT, 0.0));
    }

    fn prepend(&mut self, text: String, size: f32, drop: f32) {
        let text = Text::new(text, self.left + vec2(0.0, drop), size, self.tint);
        self.left.x -= text.width;
        self.texts.push(text.pushed(Vec2::LEFT, 0.0));
    }
}
