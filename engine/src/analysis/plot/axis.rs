//! An axis of a plot: where its values lie, and its ticks.

use std::ops::RangeInclusive;

use crate::formats::value::{date_text, start_of_month};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Scale {
    Linear,
    /// Linear, with ticks at whole numbers.
    Counts,
    Log,
    /// Linear in days.
    Dates,
}

/// A *coordinate* is a value, or on a log axis its logarithm.
#[derive(Debug, Clone, PartialEq)]
pub struct Axis {
    pub title: String,
    pub scale: Scale,
    /// The coordinates that it shows.
    pub span: RangeInclusive<f64>,
}

/// Larger numbers would overflow the sums that place them.
const LARGEST: f64 = 1e100;

impl Scale {
    pub(super) fn coordinate(self, value: f64) -> Option<f64> {
        Some(if self == Self::Log { value.log10() } else { value }).filter(|it| it.abs() < LARGEST)
    }
}

impl Axis {
    /// One that shows these coordinates, with a margin.
    pub(super) fn around(
        title: &str,
        scale: Scale,
        coordinates: impl Iterator<Item = f64>,
    ) -> Self {
        let (least, most) = extent(coordinates).unwrap_or((0.0, 1.0));
        let margin =
            if most > least { (most - least) * 0.04 } else { (least.abs() * 0.1).max(0.5) };
        Self { title: title.to_owned(), scale, span: least - margin..=most + margin }
    }

    pub fn length(&self) -> f64 {
        self.span.end() - self.span.start()
    }

    /// How far along it a coordinate lies, from 0 to 1.
    pub fn share(&self, coordinate: f64) -> f64 {
        (coordinate - self.span.start()) / self.length()
    }

    /// The coordinates of about `count` round values.
    pub fn ticks(&self, count: usize) -> Vec<f64> {
        let (&least, &most) = (self.span.start(), self.span.end());
        let multiples = |step: f64, least: f64, most: f64| {
            let first = (least / step).ceil();
            (0..100).map(move |it| (first + f64::from(it)) * step).take_while(move |&it| it <= most)
        };
        let step = round_step(self.length() / count.max(1) as f64);
        match self.scale {
            Scale::Linear => multiples(step, least, most).collect(),
            Scale::Dates if step > 20.0 => self.month_ticks(count),
            Scale::Counts | Scale::Dates => multiples(step.max(1.0), least, most).collect(),
            Scale::Log if self.length() > count as f64 / 3.0 => {
                multiples(step.max(1.0), least, most).collect()
            }
            Scale::Log if self.length() > 0.8 => {
                let decades = multiples(1.0, least - 1.0, most);
                let ticks =
                    decades.flat_map(|it| [1.0, 2.0, 5.0].map(|digit: f64| it + digit.log10()));
                ticks.filter(|tick| self.span.contains(tick)).collect()
            }
            Scale::Log => {
                let [least, most] = [least, most].map(|it| 10_f64.powf(it));
                let step = round_step((most - least) / count.max(1) as f64);
                multiples(step, least, most).map(f64::log10).collect()
            }
        }
    }

    /// The first days of every so many months.
    fn month_ticks(&self, count: usize) -> Vec<f64> {
        const MONTH: f64 = 365.2425 / 12.0;
        let least = self.length() / count.max(1) as f64 / MONTH;
        let step = [1.0, 2.0, 3.0, 6.0].into_iter().find(|&it| it >= least);
        let step = step.unwrap_or_else(|| 12.0 * round_step(least / 12.0).max(1.0));
        let first = (self.span.start() / MONTH / step).floor();
        let months =
            (0..100).filter_map(|it| start_of_month(((first + f64::from(it)) * step) as i32));
        months.filter(|tick| self.span.contains(tick)).collect()
    }

    /// The value at a coordinate, with the digits that the axis can tell apart.
    pub fn text(&self, coordinate: f64) -> String {
        let (value, grain) = match self.scale {
            Scale::Dates => return date_text(coordinate),
            Scale::Linear | Scale::Counts => (coordinate, self.length() / 100.0),
            Scale::Log => {
                let value = 10_f64.powf(coordinate);
                (value, value * (self.length() / 50.0).min(0.05))
            }
        };
        let digits = (value.abs().log10().floor() - grain.log10().floor()).min(15.0);
        let rounded: f64 = format!("{value:.*e}", digits as usize).parse().unwrap_or(value);
        match rounded.abs() {
            _ if digits < 0.0 => "0".to_owned(),
            1e-4..1e7 => rounded.to_string(),
            _ => format!("{rounded:e}"),
        }
    }
}

pub(super) fn extent(numbers: impl Iterator<Item = f64>) -> Option<(f64, f64)> {
    numbers.map(|it| (it, it)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}

/// The next of 1, 2, 5, 10 and so on.
pub(super) fn round_step(least: f64) -> f64 {
    let power = 10_f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0].map(|it| it * power).into_iter().find(|&it| it >= least).unwrap_or(10.0 * power)
}
