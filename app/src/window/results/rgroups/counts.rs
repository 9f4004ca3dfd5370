//! The listed hits, counted by the group at each position and by the pair at two.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use gblender_engine::internal::analysis::Rows;
use gblender_engine::internal::analysis::plot::{Axis, gradient_axis};
use gblender_engine::internal::analysis::rgroups::{Decomposition, GroupId, Tally};
use gblender_engine::internal::search::SearchError;
use gblender_engine::{Column, Measurement, Progress};

use crate::window::derived::Same;
use crate::window::phrases::{counted, thousands};

/// The matrix has the commonest groups of each position, up to this many.
pub const MATRIX_SIDE: usize = 200;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct CountsInput {
    /// What the medians are of.
    pub column: Option<Column>,
    pub order: GroupOrder,
    /// The positions of the matrix's rows and columns. `None` is the two with the most groups.
    pub crossed: Option<[usize; 2]>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum GroupOrder {
    #[default]
    Commonest,
    Highest,
    Lowest,
}

pub struct Counts {
    pub table: Same<Decomposition>,
    /// Each position that varies, with its groups in order.
    pub positions: Vec<(usize, Vec<Tally>)>,
    /// `None` with fewer than two such positions.
    pub matrix: Option<Matrix>,
    /// The colours of the medians, if there are any.
    pub scale: Option<Axis>,
    pub notices: Vec<String>,
}

pub struct Matrix {
    /// Of the rows, and of the columns.
    pub positions: [usize; 2],
    pub groups: [Vec<GroupId>; 2],
    pub is_cut_short: bool,
    pub cells: HashMap<[GroupId; 2], Tally>,
    /// The pairs of the hits that the filters have left out, which are not to pass for unmade.
    pub unlisted: HashSet<[GroupId; 2]>,
}

impl Counts {
    pub fn new(
        table: &Arc<Decomposition>,
        varying: &[usize],
        rows: &Rows,
        input: CountsInput,
        progress: &Progress,
    ) -> Result<Self, SearchError> {
        let singly = Vec::from_iter(varying.iter().map(|&position| vec![position]));
        let counted = table.tally(&rows.hits, &singly, input.column, progress)?;
        let mut positions = Vec::from_iter(varying.iter().copied().zip(counted.lists));
        let mut by_variety =
            Vec::from_iter(positions.iter().map(|(position, it)| (it.len(), *position)));
        by_variety.sort_by_key(|&(groups, _)| std::cmp::Reverse(groups));
        let crossed = input.crossed.or_else(|| Some(by_variety.first_chunk()?.map(|it| it.1)));
        let matrix = crossed
            .map(|it| Matrix::new(table, it, &positions, rows, input, progress))
            .transpose()?;
        positions.iter_mut().for_each(|(_, tallies)| input.order.sort(tallies));

        let all = positions
            .iter()
            .flat_map(|it| &it.1)
            .chain(matrix.iter().flat_map(|it| it.cells.values()));
        let mut medians = all.filter_map(|tally| Some(tally.median?.number)).peekable();
        let scale = medians.peek().is_some().then(|| gradient_axis("", false, medians));
        Ok(Self { table: Same::of(table), positions, matrix, scale, notices: counted.notices })
    }
}

impl Matrix {
    /// `counted` has the commonest groups first.
    fn new(
        table: &Decomposition,
        positions: [usize; 2],
        counted: &[(usize, Vec<Tally>)],
        rows: &Rows,
        input: CountsInput,
        progress: &Progress,
    ) -> Result<Self, SearchError> {
        let sides = positions
            .map(|position| counted.iter().find(|it| it.0 == position).map_or(&[][..], |it| &it.1));
        let groups = sides.map(|tallies| {
            let mut commonest = tallies[..tallies.len().min(MATRIX_SIDE)].to_vec();
            input.order.sort(&mut commonest);
            Vec::from_iter(commonest.into_iter().map(|tally| tally.groups[0]))
        });
        let shown = groups.each_ref().map(|side| HashSet::<_>::from_iter(side.iter().copied()));
        let is_shown =
            |pair: &[GroupId; 2]| shown[0].contains(&pair[0]) && shown[1].contains(&pair[1]);
        let pairs = table.tally(&rows.hits, &[positions.into()], input.column, progress)?.lists;
        let cells = pairs.into_iter().flatten().map(|it| ([it.groups[0], it.groups[1]], it));
        let unlisted = table.records().filter(|record| !rows.hits.contains(record.0));
        let unlisted = unlisted.filter_map(|it| {
            Some([table.group(it, positions[0])?, table.group(it, positions[1])?])
        });
        Ok(Self {
            positions,
            is_cut_short: sides.iter().any(|side| side.len() > MATRIX_SIDE),
            cells: cells.filter(|(pair, _)| is_shown(pair)).collect(),
            unlisted: unlisted.filter(is_shown).collect(),
            groups,
        })
    }
}

impl GroupOrder {
    pub const ALL: [Self; 3] = [Self::Commonest, Self::Highest, Self::Lowest];

    pub fn label(self) -> &'static str {
        match self {
            Self::Commonest => "Commonest first",
            Self::Highest => "Highest median first",
            Self::Lowest => "Lowest median first",
        }
    }

    /// Sorts tallies that have the commonest first. Those with no median come last.
    fn sort(self, tallies: &mut [Tally]) {
        let sign = match self {
            Self::Commonest => return,
            Self::Highest => -1.0,
            Self::Lowest => 1.0,
        };
        let key = |tally: &Tally| tally.median.map_or(f64::INFINITY, |it| sign * it.number);
        tallies.sort_by(|a, b| key(a).total_cmp(&key(b)));
    }
}

/// As it is, or if that is long, to four digits.
pub fn median_text(median: Measurement) -> String {
    let decimals = (3.0 - median.number.abs().log10().floor()).min(12.0) as usize;
    Some(median.to_string())
        .filter(|it| it.chars().count() <= 6)
        .unwrap_or_else(|| format!("{median:.decimals$}"))
}

/// `n = 7`, or `n = 5 of 7` if the median is of only some.
pub fn count_text(tally: &Tally) -> String {
    match tally.median {
        Some(_) if tally.measured < tally.count => {
            format!("n = {} of {}", thousands(tally.measured), thousands(tally.count))
        }
        _ => format!("n = {}", thousands(tally.count)),
    }
}

/// What a tooltip says of a tally.
pub fn tally_text(tally: &Tally) -> String {
    let count = counted(tally.count, "compound");
    match tally.median {
        Some(median) if tally.measured == tally.count => format!("{count}, median {median}"),
        Some(median) => format!("{count}, median {median} of the {} with a value", tally.measured),
        None => count,
    }
}
