//! Counts records in bins of a round width.

use std::ops::Range;

use super::axis::{Axis, Scale, round_step};
use super::sample::Sample;
use crate::formats::value::Qualifier;
use crate::graph::RecordId;

#[derive(Debug, Clone, PartialEq)]
pub struct Bin {
    pub span: Range<f64>,
    /// Its listed records, how many of those have a qualifier, and the first of them.
    pub count: u64,
    pub qualified: u64,
    pub example: Option<RecordId>,
    /// The records of the whole collection, scaled to add up to the listed ones.
    pub behind: f64,
}

/// Returns both axes, and the bins.
pub(super) fn of(x: Axis, samples: &[Sample], behind: &[Sample]) -> (Axis, Axis, Vec<Bin>) {
    let bins = (samples.len().max(behind.len() / 20) as f64).sqrt().clamp(12.0, 30.0) * 2.0;
    let mut width = round_step(x.length() / bins);
    // Each whole number gets a bar of its own, which stands over it.
    let is_whole =
        x.scale != Scale::Log && samples.iter().chain(behind).all(|it| it.at[0].fract() == 0.0);
    let shift = if is_whole && width <= 1.0 { 0.5 } else { 0.0 };
    width = if is_whole { width.max(1.0) } else { width };
    // A value on the edge of a bin belongs to the upper one, whatever the division makes of it.
    let number = |at: f64| ((at + shift) / width + 1e-9).floor();
    let numbers = samples.iter().chain(behind).map(|it| number(it.at[0]));
    let (first, last) = super::axis::extent(numbers).unwrap_or((0.0, 0.0));
    let edge = |place: usize| (first + place as f64) * width - shift;
    let empty = |it| Bin {
        span: edge(it)..edge(it + 1),
        count: 0,
        qualified: 0,
        example: None,
        behind: 0.0,
    };
    let mut bins = Vec::from_iter((0..=((last - first) as usize).min(200)).map(empty));
    let last = bins.len() - 1;
    let place = |sample: &Sample| ((number(sample.at[0]) - first) as usize).min(last);
    for sample in samples {
        let bin = &mut bins[place(sample)];
        bin.count += 1;
        bin.qualified += u64::from(sample.qualifiers[0] != Qualifier::Exact);
        bin.example.get_or_insert(sample.record);
    }
    for sample in behind {
        bins[place(sample)].behind += samples.len() as f64 / behind.len() as f64;
    }
    let tallest = bins.iter().map(|bin| bin.behind.max(bin.count as f64)).fold(4.0, f64::max);
    let y = Axis { title: "Records".to_owned(), scale: Scale::Counts, span: 0.0..=tallest * 1.06 };
    let x = Axis { span: edge(0) - width / 2.0..=edge(bins.len()) + width / 2.0, ..x };
    (x, y, bins)
}
