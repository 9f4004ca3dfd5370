//! The colours that stand for the values of a column.

use ecolor::Color32;
use rustc_hash::FxHashMap;

use super::axis::{Axis, Scale, extent};
use crate::formats::value::Value;

/// From low to high. It is even in lightness, and so also reads in grey and to the colour-blind.
const GRADIENT: [[u8; 3]; 5] = [
    [0x48, 0x3d, 0x9e],
    [0x2f, 0x78, 0xb4],
    [0x1f, 0xa3, 0x8c],
    [0x7c, 0xc8, 0x4e],
    [0xf2, 0xd4, 0x2a],
];
/// The colours of Okabe and Ito, which the colour-blind can tell apart.
const CATEGORIES: [[u8; 3]; 6] = [
    [0x00, 0x72, 0xb2],
    [0xe6, 0x9f, 0x00],
    [0x00, 0x9e, 0x73],
    [0xcc, 0x79, 0xa7],
    [0xd5, 0x5e, 0x00],
    [0x56, 0xb4, 0xe9],
];
/// Of a record with no value, or with a rare one.
const NO_COLOUR: Color32 = Color32::from_gray(0x8c);
/// A gradient has this many steps, so that points can be drawn in a few batches.
const STEPS: f64 = 24.0;

#[derive(Debug, Clone, PartialEq)]
pub enum Colouring {
    Gradient(Axis),
    /// The title, and the commonest cells.
    Categories(String, Vec<String>),
}

impl Colouring {
    /// A gradient if most cells are numbers or dates.
    pub(super) fn of<'a>(
        title: &str,
        cells: impl Iterator<Item = &'a (Value, String)> + Clone,
    ) -> Self {
        let numbers = cells.clone().filter_map(|(value, _)| Some(value.quantity()?.number));
        let texts = cells.clone().filter(|(value, _)| matches!(value, Value::Text(_)));
        if numbers.clone().count() >= texts.count() {
            let is_dated = cells.into_iter().any(|(value, _)| matches!(value, Value::Date(_)));
            return Self::Gradient(gradient_axis(title, is_dated, numbers));
        }
        let mut counts = FxHashMap::<&str, usize>::default();
        let present = cells.filter(|(value, _)| *value != Value::Missing);
        present.for_each(|(_, cell)| *counts.entry(cell).or_default() += 1);
        let mut cells = Vec::from_iter(counts);
        cells.sort_unstable_by_key(|&(cell, count)| (std::cmp::Reverse(count), cell));
        let commonest = cells.into_iter().take(CATEGORIES.len()).map(|(cell, _)| cell.to_owned());
        Self::Categories(title.to_owned(), commonest.collect())
    }

    pub(super) fn colour(&self, (value, cell): &(Value, String)) -> Color32 {
        match self {
            Self::Gradient(axis) => value.quantity().map_or(NO_COLOUR, |it| shade(axis, it.number)),
            Self::Categories(_, cells) => {
                cells.iter().position(|it| it == cell).map_or(NO_COLOUR, category_colour)
            }
        }
    }

    pub fn title(&self) -> &str {
        match self {
            Self::Gradient(axis) => &axis.title,
            Self::Categories(title, _) => title,
        }
    }

    /// Some colours, each with what it stands for. Grey is among them if one of `used` is that.
    pub fn legend(&self, mut used: impl Iterator<Item = Color32>) -> Vec<(Color32, String)> {
        let (mut entries, rest) = match self {
            Self::Gradient(axis) => (gradient_legend(axis), "no number"),
            Self::Categories(_, cells) => {
                let entries =
                    cells.iter().enumerate().map(|(at, it)| (category_colour(at), it.clone()));
                (entries.collect(), "other or none")
            }
        };
        entries.extend(used.any(|it| it == NO_COLOUR).then(|| (NO_COLOUR, rest.to_owned())));
        entries
    }
}

/// Five steps of a gradient, each with its number.
pub fn gradient_legend(axis: &Axis) -> Vec<(Color32, String)> {
    let along =
        |share: f64| (gradient(share), axis.text(axis.span.start() + share * axis.length()));
    [0.0, 0.25, 0.5, 0.75, 1.0].map(along).into()
}

/// The axis of a gradient over some numbers. It is a log axis if they span three powers of ten.
pub fn gradient_axis(title: &str, is_dated: bool, numbers: impl Iterator<Item = f64>) -> Axis {
    let (least, most) = extent(numbers).unwrap_or((0.0, 1.0));
    let scale = match is_dated {
        true => Scale::Dates,
        false if least > 0.0 && most >= 1000.0 * least => Scale::Log,
        false => Scale::Linear,
    };
    let [least, most] = [least, most].map(|it| scale.coordinate(it).unwrap_or(0.0));
    let span = if most > least { least..=most } else { least - 0.5..=least + 0.5 };
    Axis { title: title.to_owned(), scale, span }
}

/// The colour of a number on a gradient.
pub fn shade(axis: &Axis, number: f64) -> Color32 {
    axis.scale.coordinate(number).map_or(NO_COLOUR, |it| gradient(axis.share(it)))
}

fn gradient(share: f64) -> Color32 {
    let along = (share.clamp(0.0, 1.0) * STEPS).round() / STEPS * (GRADIENT.len() - 1) as f64;
    let first = (along as usize).min(GRADIENT.len() - 2);
    rgb(GRADIENT[first]).lerp_to_gamma(rgb(GRADIENT[first + 1]), (along - first as f64) as f32)
}

fn category_colour(place: usize) -> Color32 {
    CATEGORIES.get(place).copied().map_or(NO_COLOUR, rgb)
}

fn rgb([red, green, blue]: [u8; 3]) -> Color32 {
    Color32::from_rgb(red, green, blue)
}
