//! Chooses and colours the points of a scatter plot.

use ecolor::Color32;

use super::sample::Sample;
use super::{Axis, Colouring};
use crate::analysis::values::Values;
use crate::formats::value::Qualifier;
use crate::graph::RecordId;
use crate::search::SearchError;

/// Of more points than this, an even sample is drawn, which keeps their density. To keep the
/// outliers, each cell of a grid that has any point is then given one.
const MOST_POINTS: usize = 4_000;
const GRID: usize = 60;

#[derive(Debug, Clone, PartialEq)]
pub struct Point {
    pub record: RecordId,
    pub at: [f64; 2],
    pub marker: Marker,
    /// `None` if the points are not coloured by a column.
    pub colour: Option<Color32>,
}

/// A qualified value is a triangle that points to where the true one lies.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Marker {
    Dot,
    Left,
    Right,
    Down,
    Up,
    /// About there.
    Diamond,
}

impl Marker {
    fn of(qualifiers: [Qualifier; 2]) -> Self {
        use Qualifier::{About, Above, AtLeast, AtMost, Below, Exact};
        match qualifiers {
            [_, Below | AtMost] => Self::Down,
            [_, Above | AtLeast] => Self::Up,
            [Below | AtMost, _] => Self::Left,
            [Above | AtLeast, _] => Self::Right,
            [About, _] | [_, About] => Self::Diamond,
            [Exact, Exact] => Self::Dot,
        }
    }
}

/// `colours` is the column to colour by, with its title.
pub(super) fn of(
    axes: [&Axis; 2],
    samples: &[Sample],
    colours: Option<(&Values, &str)>,
    notices: &mut Vec<String>,
) -> Result<(Vec<Point>, Option<Colouring>), SearchError> {
    let drawn = thinned(axes, samples);
    if drawn.len() < samples.len() {
        let (drawn, all) = (drawn.len(), samples.len());
        notices
            .push(format!("{drawn} of {all} points are drawn: an even sample, and the outliers"));
    }
    let point = |it: &&Sample| Point {
        record: it.record,
        at: it.at,
        marker: Marker::of(it.qualifiers),
        colour: None,
    };
    let (mut points, mut colouring) = (Vec::from_iter(drawn.iter().map(point)), None);
    if let Some((values, title)) = colours {
        let cell = |point: &Point| values.cell(point.record).map(|cell| (values.read(&cell), cell));
        let cells = points.iter().map(cell).collect::<Result<Vec<_>, _>>()?;
        let colouring = colouring.insert(Colouring::of(title, cells.iter()));
        points
            .iter_mut()
            .zip(&cells)
            .for_each(|(it, cell)| it.colour = Some(colouring.colour(cell)));
    }
    Ok((points, colouring))
}

pub(super) fn thinned<'a>(axes: [&Axis; 2], samples: &'a [Sample]) -> Vec<&'a Sample> {
    let mut has_point = vec![false; GRID * GRID];
    let cell = |sample: &Sample| {
        let [x, y] = [0, 1].map(|side| (axes[side].share(sample.at[side]) * GRID as f64) as usize);
        x.min(GRID - 1) * GRID + y.min(GRID - 1)
    };
    let count = samples.len().min(MOST_POINTS);
    let mut drawn = Vec::from_iter((0..count).map(|it| &samples[it * samples.len() / count]));
    drawn.iter().for_each(|sample| has_point[cell(sample)] = true);
    drawn.extend(samples.iter().filter(|it| !std::mem::replace(&mut has_point[cell(it)], true)));
    drawn
}
