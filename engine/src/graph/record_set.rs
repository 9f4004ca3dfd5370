//! Some of the records of a collection.

use std::sync::Arc;

use roaring::RoaringBitmap;

use super::RecordId;

/// A set of record numbers, made with `collect`. Clones share it.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct RecordSet(pub(crate) Arc<RoaringBitmap>);

impl RecordSet {
    /// How many records it holds.
    pub fn count(&self) -> u64 {
        self.0.len()
    }

    /// Their numbers, ascending.
    pub fn records(&self) -> impl Iterator<Item = u32> {
        self.0.iter().map(|place| RecordId(place).number())
    }

    pub(crate) fn places(&self) -> &RoaringBitmap {
        &self.0
    }
}

/// No record has the number 0, which is left out.
impl FromIterator<u32> for RecordSet {
    fn from_iter<Numbers: IntoIterator<Item = u32>>(numbers: Numbers) -> Self {
        Self(Arc::new(numbers.into_iter().filter_map(|number| number.checked_sub(1)).collect()))
    }
}
