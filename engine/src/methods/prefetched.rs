//! The candidates that are held in memory for Run (GBLENDER, Algorithm 6).

use roaring::RoaringBitmap;

use crate::graph::{Graphs, RecordId, StoredGraph};
use crate::support::{Corrupt, Progress};

/// This holds some 700,000 drug-like molecules. Any further candidates are read at Run.
const MOST_BYTES: usize = 64 << 20;
/// How many graphs are read between two chances to cancel.
const BATCH: usize = 256;

/// The paper's `R_g`: copies of the stored graphs of some records.
#[derive(Debug)]
pub struct Prefetched {
    /// Each record, ascending, with the place and the length of its bytes.
    entries: Vec<(u32, u32, u32)>,
    bytes: Vec<u8>,
    most_bytes: usize,
    /// Whether the last fetch ran to its end, or to the limit.
    is_complete: bool,
    /// How many graphs have been read into it, ever.
    pub fetched: u64,
}

impl Default for Prefetched {
    fn default() -> Self {
        let (entries, bytes, is_complete, fetched) = Default::default();
        Self { entries, bytes, most_bytes: MOST_BYTES, is_complete, fetched }
    }
}

impl Prefetched {
    pub fn len(&self) -> u64 {
        self.entries.len() as u64
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// Gives back its memory.
    pub fn clear(&mut self) {
        *self = Self { fetched: self.fetched, most_bytes: self.most_bytes, ..Self::default() };
    }

    /// Has the next update fetch what it lacks, since the query has not only grown.
    pub fn expect_new_candidates(&mut self) {
        self.is_complete = false;
    }

    /// Algorithm 6: the first call fetches the candidates, and later ones only drop graphs. If it is
    /// cancelled, the next goes on.
    pub fn update(
        &mut self,
        graphs: &Graphs,
        candidates: &RoaringBitmap,
        progress: &Progress,
    ) -> Result<(), Corrupt> {
        self.entries.retain(|&(record, ..)| candidates.contains(record));
        if self.is_complete {
            return Ok(());
        }
        self.compact();
        let held = RoaringBitmap::from_iter(self.entries.iter().map(|&(record, ..)| record));
        let (mut missing, mut batch) = ((candidates - held).into_iter(), Vec::new());
        while !self.is_complete && !progress.is_cancelled() {
            let records = Vec::from_iter(missing.by_ref().take(BATCH));
            graphs.gather(&records, &mut batch);
            let all_fit =
                records.iter().zip(batch.drain(..)).all(|(&it, graph)| self.push(it, graph));
            self.is_complete = !all_fit || records.len() < BATCH;
        }
        self.entries.sort_unstable();
        graphs.check_integrity()
    }

    /// Appends the graphs of some records, which ascend. Any that it lacks come from `graphs`.
    pub fn gather<'a>(
        &'a self,
        graphs: &'a Graphs,
        records: &[u32],
        out: &mut Vec<StoredGraph<'a>>,
    ) {
        let first = self.entries.partition_point(|entry| Some(&entry.0) < records.first());
        let mut entries = self.entries[first..].iter().peekable();
        out.extend(records.iter().map(|&record| {
            while entries.next_if(|entry| entry.0 < record).is_some() {}
            match entries.next_if(|entry| entry.0 == record) {
                Some(&(_, start, length)) => graphs
                    .copied(RecordId(record), &self.bytes[start as usize..][..length as usize]),
                None => graphs.stored(RecordId(record)),
            }
        }));
    }

    /// False if there is no room.
    fn push(&mut self, record: u32, graph: StoredGraph) -> bool {
        let used = self.bytes.len() + size_of_val(&self.entries[..]);
        let fits = used + graph.bytes().len() <= self.most_bytes;
        if fits {
            self.entries.push((record, self.bytes.len() as u32, graph.bytes().len() as u32));
            self.bytes.extend(graph.bytes());
            self.fetched += 1;
        }
        fits
    }

    /// Frees the bytes of the graphs that were dropped.
    fn compact(&mut self) {
        let old = std::mem::take(&mut self.bytes);
        for (_, start, length) in &mut self.entries {
            let bytes = &old[*start as usize..][..*length as usize];
            *start = self.bytes.len() as u32;
            self.bytes.extend(bytes);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::matching::testing::random_graph;

    #[test]
    fn it_stays_within_its_limit_and_gives_every_graph_all_the_same() {
        let mut rng = fastrand::Rng::with_seed(12);
        let graphs =
            Graphs::from_graphs(&Vec::from_iter((0..900).map(|_| random_graph(&mut rng, 9, 3, 2))));
        let (mut held, progress) =
            (Prefetched { most_bytes: 9_000, ..<_>::default() }, Progress::default());
        let [all, even] = [1, 2].map(|step| RoaringBitmap::from_iter((0..900).step_by(step)));
        held.update(&graphs, &all, &progress).unwrap();
        let fetched = held.fetched;
        assert!((100..900).contains(&fetched) && held.len() == fetched && held.bytes.len() < 9_000);
        held.update(&graphs, &even, &progress).unwrap();
        assert_eq!((held.fetched, held.len()), (fetched, fetched.div_ceil(2)));

        let (records, mut found) = (Vec::from_iter(5..900), Vec::new());
        held.gather(&graphs, &records, &mut found);
        let is_copy = |it: &&StoredGraph| held.bytes.as_ptr_range().contains(&it.bytes().as_ptr());
        assert_eq!(found.iter().filter(is_copy).count() as u64, held.len() - 3);
        assert!(
            records
                .iter()
                .zip(found)
                .all(|(&it, found)| found.unpack() == graphs.get(RecordId(it)))
        );
    }
}
