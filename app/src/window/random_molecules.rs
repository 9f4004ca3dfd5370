//! A database of random molecules that is yet to be made, and what it will cost.

use super::phrases::{bytes, counted};

/// What a million molecules took on the machine of `docs/benchmarks.md`: the seconds that use one
/// core and those that are shared among all, and the bytes of the database and of their SMILES.
const SECONDS_ALONE: f64 = 14.0;
const SECONDS_SHARED: f64 = 50.0;
const DATABASE_BYTES: u64 = 290_000_000;
const SMILES_BYTES: u64 = 70_000_000;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct RandomMolecules {
    pub millions: u32,
    pub seed: u64,
}

impl Default for RandomMolecules {
    /// Enough for a scan to be a wait.
    fn default() -> Self {
        Self { millions: 5, seed: 1 }
    }
}

impl RandomMolecules {
    pub fn count(self) -> u32 {
        self.millions * 1_000_000
    }

    pub fn cost(self, cores: usize) -> String {
        let seconds = f64::from(self.millions) * (SECONDS_ALONE + SECONDS_SHARED / cores as f64);
        let time = match seconds {
            ..90.0 => counted((seconds / 10.0).ceil() as u64 * 10, "second"),
            _ => counted((seconds / 60.0).round() as u64, "minute"),
        };
        let [kept, passing] =
            [DATABASE_BYTES, SMILES_BYTES].map(|it| bytes(u64::from(self.millions) * it));
        let cores = counted(cores as u64, "core");
        format!(
            "Expect about {time} on this machine's {cores}. The database takes about {kept} of disk, and {passing} more while it is made."
        )
    }
}
