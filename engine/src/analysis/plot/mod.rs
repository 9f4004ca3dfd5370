//! A histogram of one column or a scatter plot of two, ready to be painted or written as SVG.

mod axis;
mod colouring;
mod histogram;
mod sample;
mod scatter;
mod svg;
#[cfg(test)]
mod tests;

use roaring::RoaringBitmap;

pub use self::axis::{Axis, Scale};
pub use self::colouring::{Colouring, gradient_axis, gradient_legend, shade};
pub use self::histogram::Bin;
use self::sample::{read, scale_of};
pub use self::scatter::{Marker, Point};
use super::Column;
use super::values::Values;
use crate::formats::value::Qualifier;
use crate::mining::even_sample;
use crate::search::SearchError;
use crate::store::Collection;
use crate::support::Progress;

/// Of more records than these, an even sample is read: of those that are listed, and of the whole
/// collection behind them.
const MOST_LISTED: u64 = 2_000_000;
const MOST_BEHIND: u64 = 50_000;

/// What to plot. Start from [`PlotOptions::new`], which is a histogram, and set fields.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct PlotOptions {
    /// The column along the bottom.
    pub x: Column,
    /// The column up the side, which makes it a scatter plot.
    pub y: Option<Column>,
    /// The column that the points of a scatter plot are coloured by.
    pub colour: Option<Column>,
    /// Whether the axis of `x` is logarithmic.
    pub log_x: bool,
    /// The same for `y`.
    pub log_y: bool,
    /// Whether the whole collection is drawn faintly behind.
    pub background: bool,
}

impl PlotOptions {
    /// A histogram of a column, before that of the whole collection.
    pub fn new(x: Column) -> Self {
        Self { x, y: None, colour: None, log_x: false, log_y: false, background: true }
    }

    pub(crate) fn columns(&self) -> impl Iterator<Item = Column> {
        [self.x].into_iter().chain(self.y).chain(self.y.and(self.colour))
    }
}

#[derive(Debug)]
pub struct Chart {
    pub x: Axis,
    pub y: Axis,
    pub marks: Marks,
    /// On each axis, the least and the greatest coordinate of a listed record.
    pub extent: [Option<(f64, f64)>; 2],
    /// Whether the whole collection is drawn, and whether some listed values are qualified.
    pub has_background: bool,
    pub has_qualified: bool,
    /// A sentence on all that is left out or was guessed.
    pub notices: Vec<String>,
}

#[derive(Debug)]
pub enum Marks {
    Histogram(Vec<Bin>),
    Scatter { points: Vec<Point>, behind: Vec<[f64; 2]>, colouring: Option<Colouring> },
}

impl Chart {
    pub fn new(
        collection: &Collection,
        records: &RoaringBitmap,
        options: &PlotOptions,
        progress: &Progress,
    ) -> Result<Self, SearchError> {
        let (columns, mut guesses) = (Vec::from_iter(options.columns()), Vec::new());
        let mut chart = Values::with(collection, &columns, progress, &mut guesses, |values| {
            Self::of_values(collection, records, options, values, progress)
        })?;
        chart.notices.extend(guesses);
        Ok(chart)
    }

    fn of_values(
        collection: &Collection,
        records: &RoaringBitmap,
        options: &PlotOptions,
        values: &[Values],
        progress: &Progress,
    ) -> Result<Self, SearchError> {
        let (axes, colours) = values.split_at(values.len().min(2));
        let (listed, mut notices) = (even_sample(records, MOST_LISTED), Vec::new());
        let has_background = options.background && records.len() < collection.live().len();
        let others = even_sample(collection.live(), if has_background { MOST_BEHIND } else { 0 });
        let mut scales = [Scale::Linear; 2];
        for ((scale, values), is_log) in
            scales.iter_mut().zip(axes).zip([options.log_x, options.log_y])
        {
            *scale = scale_of(values, records, is_log)?;
        }
        progress.begin("Plotting", (listed.len() + others.len()) as u64);
        let samples = read(axes, scales, &listed, progress)?;
        let behind = read(axes, scales, &others, progress)?;

        if (listed.len() as u64) < records.len() {
            notices.push(format!("this is an even sample of {MOST_LISTED} of the records"));
        }
        if let missing @ 1.. = listed.len() - samples.len() {
            let what = if scales.contains(&Scale::Log) { "positive number" } else { "number" };
            notices.push(format!("records with no {what} to plot are left out: {missing}"));
        }
        let axis = |side: usize, column: Column| {
            let coordinates = samples.iter().chain(&behind).map(|it| it.at[side]);
            Axis::around(column.title(collection), scales[side], coordinates)
        };
        let (x, y, marks) = match options.y {
            None => {
                let (x, y, bins) = histogram::of(axis(0, options.x), &samples, &behind);
                (x, y, Marks::Histogram(bins))
            }
            Some(column) => {
                let (x, y) = (axis(0, options.x), axis(1, column));
                let colours = colours.first().zip(options.colour.map(|it| it.title(collection)));
                let (points, colouring) = scatter::of([&x, &y], &samples, colours, &mut notices)?;
                let behind =
                    scatter::thinned([&x, &y], &behind).into_iter().map(|it| it.at).collect();
                (x, y, Marks::Scatter { points, behind, colouring })
            }
        };
        let has_qualified = samples.iter().any(|it| it.qualifiers != [Qualifier::Exact; 2]);
        let extent = [0, 1].map(|side| axis::extent(samples.iter().map(|it| it.at[side])));
        Ok(Self { x, y, marks, extent, has_background, has_qualified, notices })
    }

    /// What the faint marks are.
    pub fn background_caption(&self) -> &'static str {
        match self.marks {
            Marks::Histogram(_) => "Whole collection, scaled to the same total",
            Marks::Scatter { .. } => "Whole collection",
        }
    }
}
