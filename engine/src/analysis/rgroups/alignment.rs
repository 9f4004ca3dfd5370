//! Turns a symmetric core so that like groups fall in the same column.
//!
//! Each column is taken for a die that throws groups, and a record gets the placement that is most
//! likely to have been thrown. The dice are learnt from a sample of the hits, a few times over.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::placement::Placement;
use super::sites::{Site, Slot};

/// How often each record of the sample is placed again, given all the others.
const ROUNDS: usize = 2;

#[derive(Default)]
pub(super) struct Alignment {
    records: i32,
    /// How many of them have a group at each site, and how many a certain group.
    filled: FxHashMap<Site, i32>,
    groups: FxHashMap<(Site, u64), i32>,
}

impl Alignment {
    /// Learns from the placements of some records. Returns the one that each of those takes.
    pub fn learn(sample: &[Vec<Placement>]) -> (Self, Vec<Option<usize>>) {
        let (mut alignment, mut chosen) = (Self::default(), vec![None::<usize>; sample.len()]);
        // The records with the most groups go first, since they tell the most about the others.
        let mut order = Vec::from_iter(0..sample.len());
        let groups = |at: usize| sample[at].iter().map(|it| it.cuts.len()).min();
        order.sort_by_key(|&at| (sample[at].len() > 1, Reverse(groups(at))));
        for at in order.iter().copied().cycle().take((1 + ROUNDS) * sample.len()) {
            chosen[at].inspect(|&earlier| alignment.count(&sample[at][earlier], -1));
            chosen[at] = alignment.choose(&sample[at]);
            chosen[at].inspect(|&now| alignment.count(&sample[at][now], 1));
        }
        (alignment, chosen)
    }

    fn count(&mut self, placement: &Placement, change: i32) {
        self.records += change;
        for cut in &placement.cuts {
            *self.filled.entry(cut.site).or_default() += change;
            *self.groups.entry((cut.site, cut.likeness)).or_default() += change;
        }
    }

    /// Filling the sites that were drawn comes before all else. Of equally likely placements
    /// it takes that with its groups on the first atoms, the largest first.
    pub fn choose(&self, placements: &[Placement]) -> Option<usize> {
        let key = |&at: &usize| {
            let drawn = placements[at]
                .cuts
                .iter()
                .filter(|it| matches!(it.site.slot, Slot::Drawn(_)))
                .count();
            let cuts = placements[at].cuts.iter().map(|cut| (cut.site, Reverse(cut.likeness)));
            (
                Reverse((drawn, self.likelihood(&placements[at]))),
                smallvec::SmallVec::<[_; 6]>::from_iter(cuts),
            )
        };
        if placements.len() == 1 { Some(0) } else { (0..placements.len()).min_by_key(key) }
    }

    /// The logarithm of the odds against a bare core, in whole numbers so that ties are exact.
    fn likelihood(&self, placement: &Placement) -> i64 {
        let records = f64::from(self.records);
        let odds = placement.cuts.iter().map(|cut| {
            let filled = f64::from(self.filled.get(&cut.site).copied().unwrap_or(0));
            let same = f64::from(self.groups.get(&(cut.site, cut.likeness)).copied().unwrap_or(0));
            // A group that has not been seen is likelier where others have.
            let unseen = (filled + 0.01) / (2.0 * records + 2.0);
            (1e6 * ((same + unseen) / (records - filled + 0.5)).ln()) as i64
        });
        odds.sum()
    }
}
