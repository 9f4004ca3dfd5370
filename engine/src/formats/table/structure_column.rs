//! Chooses the column of structures in a sample, or says why it would be a mere guess.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::cells::Splitter;
use super::evidence::{CONVINCING, is_code, is_wording};
use super::headings::{CERTAIN, announces_sequences, promises_stereo, structure_rank};
use super::sample::{Row, TableSample};
use super::twins::ColumnOfMolecules;
use crate::chem::{is_inchi, is_inchi_key};

/// How many columns are compared molecule by molecule.
const COMPARED: usize = 6;

#[derive(Debug, Clone, Copy)]
pub(super) struct StructureColumn {
    pub column: usize,
    /// A column with the same molecules, for the rows in which this one is empty.
    pub spare: Option<usize>,
    /// A column with other molecules, which the user may have meant.
    pub rival: Option<usize>,
    /// Whether only very small molecules were seen, and no heading vouches for them.
    pub is_weak: bool,
}

/// Why no column is chosen.
#[derive(Debug, Clone, Copy)]
pub(super) enum Doubt {
    Either(usize, usize),
    /// The cells of this column are SMILES, but more likely codes.
    Codes(usize),
    InchiKeys(usize),
    NotFound,
}

impl StructureColumn {
    pub fn at(column: usize) -> Self {
        Self { column, spare: None, rival: None, is_weak: false }
    }

    /// `is_declared` if the file is known to be a SMILES file, as by its extension.
    pub fn choose(
        sample: &TableSample,
        header: Option<usize>,
        is_declared: bool,
    ) -> Result<Self, Doubt> {
        let rows = sample.rows_after(header).collect();
        let table = Table { sample, header: header.map(|row| &sample.rows[row]), rows };
        let candidates = table.candidates();
        match candidates[..] {
            // A SMILES file has its structures first, whatever its names look like.
            _ if table.is_smiles_file() && candidates.contains(&0) => Ok(Self::at(0)),
            [] => table.unconvincing_column(is_declared),
            _ => table.best_of(&candidates),
        }
    }
}

struct Table<'a> {
    sample: &'a TableSample<'a>,
    header: Option<&'a Row<'a>>,
    rows: Vec<&'a Row<'a>>,
}

impl Table<'_> {
    fn heading(&self, column: usize) -> &str {
        self.header.map_or("", |header| header.cell(column))
    }

    fn filled(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.rows.iter().map(move |row| row.cell(column)).filter(|cell| !cell.is_empty())
    }

    /// How many cells have at least this evidence.
    fn count(&self, column: usize, least: usize) -> usize {
        self.rows.iter().filter(|row| row.evidence(column) >= least).count()
    }

    fn is_spaced(&self) -> bool {
        matches!(self.sample.splitter, Splitter::Words(_) | Splitter::Delimiter('\t'))
    }

    fn is_smiles_file(&self) -> bool {
        self.header.is_none() && self.is_spaced()
    }

    fn holds_inchi(&self, column: usize) -> bool {
        self.filled(column).any(is_inchi)
    }

    fn is_convincing(&self, column: usize) -> bool {
        self.count(column, CONVINCING) > 0
            && 4 * self.count(column, 1) >= self.filled(column).count()
            && !self.holds_sequences(column)
    }

    fn holds_sequences(&self, column: usize) -> bool {
        announces_sequences(self.heading(column))
            && self.filled(column).all(|cell| cell.bytes().all(|it| it.is_ascii_uppercase()))
    }

    /// An InChI leaves the tautomer open, so it never outranks a column that is headed as SMILES.
    fn rank(&self, column: usize) -> (u8, bool) {
        let (rank, is_inchi) = (structure_rank(self.heading(column)), self.holds_inchi(column));
        (if is_inchi { rank.min(1) } else { rank }, !is_inchi)
    }

    /// The columns that hold structures beyond doubt, the likeliest first.
    fn candidates(&self) -> Vec<usize> {
        // A heading outweighs the evidence, unless its column is half empty beside another.
        let best = self.sample.best_column();
        let to_beat = if self.is_convincing(best) { self.count(best, CONVINCING) } else { 0 };
        let is_candidate = |&column: &usize| {
            let is_full_enough = 2 * self.count(column, 1) >= to_beat;
            match structure_rank(self.heading(column)) {
                0 => self.is_convincing(column),
                CERTAIN.. => is_full_enough,
                // Such a heading may also be `Has structure`, over `Y` and `N`.
                _ if self.count(column, CONVINCING) > 0 => is_full_enough,
                _ => to_beat == 0 && self.could_be_small_molecules(column) && !self.is_flag(column),
            }
        };
        let mut candidates: Vec<_> = (0..self.sample.width()).filter(is_candidate).collect();
        candidates.sort_by_cached_key(|&it| Reverse((self.rank(it), self.sample.score(it))));
        candidates
    }

    /// The first candidate, or a twin of it that says more.
    fn best_of(&self, candidates: &[usize]) -> Result<StructureColumn, Doubt> {
        // A column of isomeric SMILES may be too empty for a candidate.
        let sparse = (0..self.sample.width())
            .filter(|&column| self.count(column, CONVINCING) > 0 && !candidates.contains(&column));
        let columns: Vec<_> = candidates.iter().copied().chain(sparse).take(COMPARED).collect();
        let first = candidates[0];
        if columns.len() == 1 {
            return Ok(StructureColumn::at(first));
        }
        let read: Vec<_> =
            columns.iter().map(|&column| ColumnOfMolecules::read(&self.rows, column)).collect();
        let (twins, others): (Vec<_>, Vec<_>) =
            read.iter().partition(|it| it.column == first || it.is_twin_of(&read[0]));
        let rival = others.iter().map(|it| it.column).find(|it| candidates.contains(it));
        if let Some(rival) = rival.filter(|&rival| self.are_equally_likely(first, rival)) {
            return Err(Doubt::Either(first.min(rival), first.max(rival)));
        }
        // The stereo may begin only after the sampled rows, so a heading that promises it counts.
        let merit = |it: &ColumnOfMolecules| {
            (it.details > 0, it.is_smiles, it.details, promises_stereo(self.heading(it.column)))
        };
        let best = twins.iter().copied().min_by_key(|it| Reverse(merit(it))).unwrap_or(&read[0]);
        let spare = twins.iter().find(|twin| twin.fills_gaps_of(best)).map(|twin| twin.column);
        Ok(StructureColumn { spare, rival, ..StructureColumn::at(best.column) })
    }

    fn are_equally_likely(&self, first: usize, other: usize) -> bool {
        self.rank(first) == self.rank(other)
            && self.rank(first).0 < CERTAIN
            && 3 * self.sample.score(other) >= 2 * self.sample.score(first)
    }

    /// Where no column convinces, one is taken only if the file has the shape of a list of molecules.
    fn unconvincing_column(&self, is_declared: bool) -> Result<StructureColumn, Doubt> {
        let best = self.sample.best_column();
        let has_keys =
            |&column: &usize| self.filled(column).chain([self.heading(column)]).any(is_inchi_key);
        let keys = (0..self.sample.width()).find(has_keys);
        let is_list = match (best, self.count(best, 1)) {
            (0, 1..) if is_declared && self.is_spaced() => true,
            (0, 1..) if self.is_smiles_file() && self.count(0, CONVINCING) > 0 => true,
            // Each broken line then gets its own cause, which says more than one for the file.
            (_, 0) => self.is_smiles_file() && keys.is_none() && !self.filled(0).any(is_wording),
            _ => self.could_be_small_molecules(best) && self.has_shape_of_list(best),
        };
        match keys {
            _ if is_list => Ok(StructureColumn { is_weak: true, ..StructureColumn::at(best) }),
            Some(column) => Err(Doubt::InchiKeys(column)),
            None if 4 * self.count(best, 1) > self.filled(best).count() => Err(Doubt::Codes(best)),
            None => Err(Doubt::NotFound),
        }
    }

    fn could_be_small_molecules(&self, column: usize) -> bool {
        let filled = self.filled(column).count();
        let codes = self.filled(column).filter(|cell| is_code(cell)).count();
        2 * self.count(column, 1) > filled && 5 * codes < filled && !self.holds_sequences(column)
    }

    fn has_shape_of_list(&self, column: usize) -> bool {
        let width = self.sample.usual_width();
        let is_named = || self.rows.iter().all(|row| is_wording(row.cell(1)));
        let is_varied = self.is_distinct(column) && !self.is_single_letters(column);
        match self.header {
            // Over one of several columns, a heading that names no structures names something else.
            Some(_) => width == 1 && is_varied,
            None if column == 0 && self.is_spaced() && width <= 2 => true,
            None => is_varied || (column == 0 && self.is_distinct(0) && is_named()),
        }
    }

    fn is_flag(&self, column: usize) -> bool {
        self.is_single_letters(column) && !self.is_distinct(column)
    }

    /// Nearly all of them, since a heading such as `Pos` may have passed for a SMILES.
    fn is_single_letters(&self, column: usize) -> bool {
        let letters = self.filled(column).filter(|cell| cell.len() == 1);
        4 * letters.count() > 3 * self.filled(column).count()
    }

    fn is_distinct(&self, column: usize) -> bool {
        let mut seen = FxHashSet::default();
        self.filled(column).all(|cell| seen.insert(cell))
    }
}
