//! Splits the candidates of a search into waves, so that its first hits are known long before its
//! last, and come in the order in which they are listed.

use roaring::RoaringBitmap;

use crate::graph::{Graphs, RecordId};
use crate::methods::Candidates;
use crate::mining::even_sample;
use crate::support::Corrupt;

/// The hits that fill a screen.
pub const FIRST_PAGE: u64 = 50;

/// Fewer candidates than this are tested in a few tenths of a millisecond, as one wave.
const FEW: u64 = 2_000;
/// The candidates that show where a wave should end, and the share of them that the first takes.
const SAMPLE: u64 = 256;
const FIRST_WAVE: usize = 3;
/// No wave is meant to have more candidates, so that the count keeps climbing.
const LARGEST_WAVE: u64 = 1 << 20;

/// The order in which the hits of a search become known.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum HitOrder {
    /// All at once, which is the quickest.
    Together,
    SmallestFirst,
    Ascending,
}

pub(super) struct Waves {
    /// `None` after the last wave.
    rest: Option<Candidates>,
    order: HitOrder,
    /// The size or the place of each record of the sample, ascending, and how many are done.
    keys: Vec<u32>,
    done: usize,
    most_keys: usize,
}

impl Waves {
    pub fn new(candidates: Candidates, order: HitOrder, graphs: &Graphs) -> Self {
        let tests = candidates.at_most() - candidates.certain.len();
        let mut keys = match order {
            _ if tests < FEW => Vec::new(),
            HitOrder::Together => Vec::new(),
            _ => even_sample(&candidates.to_verify(), SAMPLE),
        };
        if order == HitOrder::SmallestFirst {
            keys.iter_mut().for_each(|key| *key = graphs.size(RecordId(*key)).into());
            keys.sort_unstable();
        }
        let most_keys = (SAMPLE * LARGEST_WAVE / tests.max(1)).max(1) as usize;
        Self { rest: Some(candidates), order, keys, done: 0, most_keys }
    }

    pub fn is_finished(&self) -> bool {
        self.rest.is_none()
    }

    /// The next wave, given how many hits the earlier ones had. Each is larger than the last.
    pub fn next(&mut self, graphs: &Graphs, hits: u64) -> Result<Option<Candidates>, Corrupt> {
        let growth = if hits < FIRST_PAGE { 1 } else { 8 };
        let keys = (growth * self.done).max(FIRST_WAVE).min(self.most_keys);
        let bound = self.keys.get(self.done + keys - 1).filter(|&it| Some(it) != self.keys.last());
        let (Some(&bound), Some(rest)) = (bound, &mut self.rest) else {
            return Ok(self.rest.take());
        };
        self.done = self.keys.partition_point(|&key| key <= bound);
        let mut wave = RoaringBitmap::new();
        match self.order {
            HitOrder::SmallestFirst => wave = graphs.with_sizes(0..=bound as u8)?,
            _ => drop(wave.insert_range(..=bound)),
        }
        Ok(Some(rest.split_off(&wave)))
    }
}
