//! PathIndex (Gouda and Hassaan, "Compressed Feature-based Filtering and Verification Approach for
//! Subgraph Search", EDBT/ICDT 2013, Algorithm 6).
//!
//! It mines nothing. It lists where each short path lies in each record, and the neighbourhoods of
//! its nodes. One filter counts paths, a second matches their occurrences by those neighbourhoods,
//! and the verifier joins the same occurrences into a match.

mod cover;
mod entries;
mod filters;
mod paths;
#[cfg(test)]
mod tests;
mod verifier;

use std::time::Duration;

use super::own_index::{Bipartite, IndexFile, TableRange, passing};
use super::{Candidates, Method, SearchError, Strategy, Verifier};
use crate::index::IndexError;
use crate::matching::{Matcher, Pattern, PlainPart};
use crate::store::Collection;
use crate::support::{Corrupt, Progress};
use entries::{Entries, Stored};
use filters::{Dictionaries, QueryPaths};
use verifier::PathVerifier;

const FORMAT: (Method, u32) = (Method::PathIndex, 1);

/// The records of this many of a query's rarest paths are intersected before any entry is read.
const ROWS_READ: usize = 8;

pub(super) struct PathIndex {
    collection: Collection,
    file: IndexFile,
    dictionaries: Dictionaries,
    without_entry: TableRange,
    words: TableRange,
    starts: TableRange,
    /// The query that was last filtered, for its verification.
    last: Option<(PlainPart, QueryPaths)>,
}

impl PathIndex {
    pub fn open(collection: &Collection, progress: &Progress) -> Result<Self, IndexError> {
        let (
            file,
            Stored { longest, paths, postings, without_entry, neighbourhoods, words, starts },
        ) = IndexFile::open_or_build(collection, FORMAT, |out| {
            entries::build(collection, progress, out)
        })?;
        let paths = paths.into_iter().zip(0..=u16::MAX).collect();
        let dictionaries = Dictionaries { longest, paths, postings, neighbourhoods };
        Ok(Self {
            collection: collection.clone(),
            file,
            dictionaries,
            without_entry,
            words,
            starts,
            last: None,
        })
    }

    fn entries(&self) -> Result<Entries<'_>, Corrupt> {
        Ok(Entries { words: self.file.values(self.words)?, starts: self.file.values(self.starts)? })
    }

    fn plain_part(&self, pattern: &Pattern) -> PlainPart {
        pattern.plain_part(self.collection.parameters().ignore_edge_labels)
    }
}

impl Strategy for PathIndex {
    fn index_bytes(&self) -> u64 {
        self.file.cost.bytes
    }

    fn build_time(&self) -> Option<Duration> {
        Some(self.file.cost.build_time)
    }

    fn filter(&mut self, pattern: &Pattern) -> Result<Candidates, SearchError> {
        let (part, entries) = (self.plain_part(pattern), self.entries()?);
        let query = QueryPaths::new(&part.graph, &self.dictionaries);
        let mut candidates = Candidates::everything(&self.collection);
        let mut passed = self.file.set(self.without_entry)?;
        if let Some(query) = &query {
            let mut postings = candidates.unverified.clone();
            for feature in query.features.iter().take(ROWS_READ) {
                postings &=
                    self.file.set(self.dictionaries.postings[usize::from(feature.path)].1)?;
            }
            passed |= passing(&postings, |record, (): &mut ()| {
                entries.get(record).is_some_and(|entry| query.has_enough_paths(&entry))
            });
        }
        candidates.keep("path counts", &passed);
        let passed = passing(&candidates.unverified, |record, bipartite: &mut Bipartite| {
            let both = query.as_ref().zip(entries.get(record));
            both.is_none_or(|(query, entry)| query.has_matchings(&entry, bipartite))
        });
        candidates.keep("neighbourhoods", &passed);
        self.last = query.map(|query| (part, query));
        Ok(candidates)
    }

    /// The index holds labels only, so a query that asks for more goes to the common matcher.
    fn verifier(&self, pattern: &Pattern) -> Option<Box<dyn Verifier + '_>> {
        let (part, query) = self.last.as_ref()?;
        (part.is_whole && *part == self.plain_part(pattern)).then_some(())?;
        let matcher = || Matcher::new(pattern, self.collection.index().statistics());
        Some(Box::new(PathVerifier::new(&part.graph, query, self.entries().ok()?, matcher)?))
    }
}
