//! Adds and removes records, after section 6 of the FG*-index paper (Cheng, Ke and Ng).
//!
//! New records become a segment with its own index, which is the paper's auxiliary index, and small
//! segments are merged. Removed records only leave the live set. Once much has changed, the terms no
//! longer suit the records, and everything is rewritten and indexed afresh. The paper times its
//! queries to find that moment. Here readers write nothing, so it follows from the numbers of records.

use std::path::Path;

use roaring::RoaringBitmap;

use super::manifest::{Manifest, Records};
use super::record_reader::RecordReader;
use super::review::Review;
use super::segment::{SegmentWriter, write_live};
use super::transaction::{Files, Transaction};
use super::writer::Writer;
use super::{Collection, FORMAT_VERSION, OpenOptions, RecordProblem, Source, StoreError, build};
use crate::formats::Notice;
use crate::graph::RecordId;
use crate::index::Terms;
use crate::support::Progress;

/// Removed records cost a search little, but they take room and skew the supports.
const INDEXED_PER_REMOVED: u64 = 4;
/// An added segment is merged with those after it unless it is more than this many times as large.
/// So there are few, and no record is indexed often.
const MERGE_FACTOR: usize = 2;

/// What [`add`] or [`remove`] did.
#[derive(Debug, Clone)]
pub struct Updated {
    /// The database as it is now.
    pub collection: Collection,
    /// How many records were added or removed.
    pub records: u64,
    /// The places that the new records took, skipped ones included.
    pub places: std::ops::Range<u32>,
    /// What was wrong with any of the new records.
    pub problems: Vec<RecordProblem>,
    /// How many of them have a warning, listed or not.
    pub warnings: u64,
    /// What was said about the new files, and about an upgrade of the format.
    pub notices: Vec<Notice>,
    /// Whether the index was built afresh.
    pub rebuilt: bool,
}

/// Adds the records of data files, or of a sample, to a database. They get the next free numbers.
///
/// Of `options`, only `read` and `strict` apply.
pub fn add(
    database: &Path,
    source: &Source,
    options: &OpenOptions,
    progress: &Progress,
) -> Result<Updated, StoreError> {
    update(database, progress, |transaction, old| {
        let Records { ref segments, segment_records, .. } = old.records;
        let mut writer =
            SegmentWriter::continuing(transaction, old, segments.len(), segment_records)?;
        writer.import(source, options, progress)?;
        writer.finish()
    })
}

/// Removes records from a database: all of them, or none if one is not there.
pub fn remove(
    database: &Path,
    records: &[RecordId],
    progress: &Progress,
) -> Result<Updated, StoreError> {
    update(database, progress, |transaction, old| {
        let mut live = old.live.clone();
        for record in records {
            if !old.live.contains(record.0) {
                return Err(StoreError::NoSuchRecord(record.0.saturating_add(1)));
            }
            live.remove(record.0);
        }
        Ok(Records { live: write_live(transaction, live)?, ..old.records.clone() })
    })
}

fn update(
    database: &Path,
    progress: &Progress,
    change: impl FnOnce(&mut Transaction, &RecordReader) -> Result<Records, StoreError>,
) -> Result<Updated, StoreError> {
    let writer = Writer::open(database)?;
    let manifest = Manifest::read(database)?;
    let mut transaction = Transaction::new(Some(writer), Files::open(database, manifest.files())?);
    let old = RecordReader::open(&manifest.records, transaction.files())?;
    let changed = RecordReader::open(&change(&mut transaction, &old)?, transaction.files())?;

    let records = changed.live.len().abs_diff(old.live.len());
    let places = old.graphs.slots()..changed.graphs.slots();
    let mut problems = changed.problems()?;
    problems.retain(|problem| problem.record > places.start);
    let (version, warnings) =
        (old.records.version, changed.records.warnings - old.records.warnings);
    let mut notices = changed.records.notices[old.records.notices.len()..].to_vec();

    let terms = transaction.files().get(&manifest.index).clone();
    let terms = (!manifest.is_outdated()).then(|| Terms::open(terms)).transpose()?;
    let terms = terms.filter(|terms| still_suit(terms, &manifest, &changed.live));
    let rebuilt = terms.is_none();
    let manifest = match terms {
        Some(terms) => index_added(&mut transaction, manifest, changed, &terms, progress)?,
        None => {
            // Records that this change removes need no review.
            let review = Review::among(&old, &(&old.live & &changed.live), progress)?;
            let settings = (manifest.parameters, manifest.records.segment_records);
            build::rewrite(&mut transaction, &{ changed }, &review, settings, progress)?
        }
    };
    progress.check()?;
    // Windows deletes no file that is still mapped.
    drop(old);
    let collection =
        build::commit(transaction, manifest, Some(Source::Database(database.to_owned())))?;
    if version < FORMAT_VERSION {
        let text = format!(
            "the database is upgraded from format {version} to format {FORMAT_VERSION}, which \
             earlier versions of GBlender cannot open"
        );
        notices.push(Notice { file: None, text, is_warning: false });
        notices.extend(collection.notices().into_iter().filter(|notice| notice.file.is_none()));
    }
    Ok(Updated { collection, records, places, problems, warnings, notices, rebuilt })
}

fn still_suit(terms: &Terms, manifest: &Manifest, live: &RoaringBitmap) -> bool {
    let (indexed, added) = (manifest.indexed, live.range_cardinality(terms.first_added()..));
    let removed = indexed.saturating_sub(live.len() - added);
    added <= indexed && removed <= indexed / INDEXED_PER_REMOVED
}

/// Merges the small segments at the end, and indexes those that are new.
fn index_added(
    transaction: &mut Transaction,
    mut manifest: Manifest,
    mut changed: RecordReader,
    terms: &Terms,
    progress: &Progress,
) -> Result<Manifest, StoreError> {
    let (segments, capacity) =
        (Vec::from_iter(changed.graphs.segments()), changed.records.segment_records);
    let (mut kept, mut merged) = (segments.len(), 0);
    while let Some(earlier) = segments[..kept].last().filter(|it| it.start >= terms.first_added())
        && (merged == 0 || earlier.len() <= MERGE_FACTOR * merged)
        && merged + earlier.len() <= capacity as usize
    {
        (kept, merged) = (kept - 1, merged + earlier.len());
    }
    if segments.len() - kept > 1 {
        let mut writer = SegmentWriter::continuing(transaction, &changed, kept, capacity)?;
        writer.copy(&changed, &RoaringBitmap::new(), progress)?;
        changed = RecordReader::open(&writer.finish()?, transaction.files())?;
        manifest.postings.truncate(kept);
    }
    build::index_segments(
        transaction,
        &changed,
        terms,
        &mut manifest.postings,
        progress,
        |_, _| Ok(()),
    )?;
    Ok(Manifest { records: changed.records, ..manifest })
}
