//! Finds the records whose Morgan fingerprints are most like a query's.
//!
//! `stripe` stores fingerprints so that only the query's bits are read, `common_bits` counts those
//! for 512 records at once, and `nearest` keeps the best records.

mod common_bits;
mod nearest;
mod stripe;

use std::io::Write;
use std::ops::Range;
use std::time::{Duration, Instant};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use self::common_bits::CommonBits;
pub use self::nearest::{Nearest, SimilarityQuery};
use self::stripe::{STRIPE, Stripe};
use super::{Candidates, SearchError, Strategy};
use crate::chem::Fingerprint;
use crate::graph::{Graphs, RecordId};
use crate::index::IndexError;
use crate::matching::Pattern;
use crate::store::Collection;
use crate::support::{Blob, Corrupt, Progress, read_footer, write_footer};

const NAME: &str = "morgan";
const VERSION: u32 = 1;
/// Fewer stripes than this are searched before another thread has woken.
const STRIPES_PER_THREAD: usize = 4;

/// The fingerprints of a collection. Each segment has a file of them, which is built on first use.
pub(super) struct Fingerprints {
    collection: Collection,
    files: Vec<(Blob, Footer)>,
}

#[derive(Serialize, Deserialize)]
struct Footer {
    stripes: Vec<Stripe>,
    build_time: Duration,
}

impl Fingerprints {
    pub fn new(collection: Collection) -> Self {
        Self { collection, files: Vec::new() }
    }
}

impl Strategy for Fingerprints {
    fn needs_preparing(&self) -> bool {
        self.files.len() < self.collection.graphs().segments().len()
    }

    fn prepare(&mut self, progress: &Progress) -> Result<(), SearchError> {
        if !self.needs_preparing() {
            return Ok(());
        }
        let graphs = self.collection.graphs();
        progress.begin("Computing fingerprints", graphs.slots().into());
        for (segment, places) in graphs.segments().enumerate().skip(self.files.len()) {
            let footer = |blob: &Blob| read_footer::<Footer>(VERSION, blob);
            let blob = self.collection.segment_index(
                segment,
                NAME,
                |blob| footer(blob).map(drop),
                |out| write(graphs, places.clone(), out, progress),
            )?;
            self.files.push((blob.clone(), footer(&blob)?));
        }
        Ok(())
    }

    fn index_bytes(&self) -> u64 {
        self.files.iter().map(|(blob, _)| blob.size() as u64).sum()
    }

    fn build_time(&self) -> Option<Duration> {
        Some(self.files.iter().map(|(_, footer)| footer.build_time).sum())
    }

    fn filter(&mut self, _pattern: &Pattern) -> Result<Candidates, SearchError> {
        Ok(Candidates::everything(&self.collection))
    }

    fn nearest<'a>(
        &mut self,
        query: SimilarityQuery<'a>,
        progress: &Progress,
    ) -> Result<Nearest<'a>, SearchError> {
        self.prepare(progress)?;
        let bits: Vec<_> = query.fingerprint.bits().collect();
        let files = self.files.iter();
        let stripes = files.flat_map(|(blob, it)| it.stripes.iter().map(move |it| (blob, it)));
        let search = |(mut nearest, mut counts), (blob, stripe): (_, &Stripe)| {
            progress.check()?;
            stripe.search(blob, &bits, &mut counts, &mut nearest)?;
            Ok::<_, SearchError>((nearest, counts))
        };
        let found = (Vec::from_iter(stripes).into_par_iter().with_min_len(STRIPES_PER_THREAD))
            .try_fold(|| (Nearest::new(query), CommonBits::default()), search)
            .map(|found| found.map(|(nearest, _)| nearest))
            .try_reduce(|| Nearest::new(query), |some, more| Ok(some.joined(more)));
        if let Err(SearchError::Corrupt(Corrupt { file, cause })) = found {
            let damaged = self.files.drain(..).position(|it| it.0.check_integrity().is_err());
            damaged.inspect(|&segment| self.collection.discard_segment_index(segment, NAME));
            let cause = format!("{cause}; the next search builds it again");
            return Err(Corrupt { file, cause }.into());
        }
        found
    }
}

fn write(
    graphs: &Graphs,
    places: Range<u32>,
    out: &mut dyn Write,
    progress: &Progress,
) -> Result<(), IndexError> {
    let (started, mut stripes, mut offset) = (Instant::now(), Vec::new(), 0);
    for first in places.clone().step_by(STRIPE) {
        let records = first..places.end.min(first.saturating_add(STRIPE as u32));
        let fingerprints = records.into_par_iter().map(|record| {
            progress.advance(1)?;
            Ok(Fingerprint::of(&graphs.get(RecordId(record)).view()))
        });
        let fingerprints = fingerprints.collect::<Result<Vec<_>, IndexError>>()?;
        stripes.push(Stripe::write(first, &fingerprints, &mut offset, out)?);
    }
    Ok(write_footer(VERSION, &Footer { stripes, build_time: started.elapsed() }, out)?)
}

/// The same answer with no index, from the fingerprint of every record.
pub(super) fn scan<'a>(
    graphs: &Graphs,
    query: SimilarityQuery<'a>,
    progress: &Progress,
) -> Result<Nearest<'a>, SearchError> {
    let stripes = (0..graphs.slots()).into_par_iter().step_by(STRIPE).map(|first| {
        let mut nearest = Nearest::new(query);
        for record in query.records.range(first..first.saturating_add(STRIPE as u32)) {
            progress.check()?;
            let own = Fingerprint::of(&graphs.get(RecordId(record)).view());
            nearest.offer(record, own.common(query.fingerprint), own.count());
        }
        nearest.settle();
        Ok::<_, SearchError>(nearest)
    });
    let found = stripes.try_reduce(|| Nearest::new(query), |some, more| Ok(some.joined(more)))?;
    Ok(graphs.check_integrity().map(|()| found)?)
}
