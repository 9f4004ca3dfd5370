//! Adds and removes records, after section 6 of the FG*-index paper (Cheng, Ke and Ng).
//!
//! The index is not touched for each record. New records go to a delta segment, where every search
//! verifies them, and removed ones only leave the live set. Once either overhead outweighs the
//! search itself, the records are rewritten and indexed afresh. The paper times its queries to find
//! that moment. Here readers write nothing, so it is estimated from the numbers of records. The
//! paper's auxiliary index over the new records is left out.

use std::path::Path;

use roaring::RoaringBitmap;

use super::collection::read_live;
use super::manifest::{Manifest, Records};
use super::review::Review;
use super::segment::{SegmentWriter, write_live};
use super::transaction::Transaction;
use super::writer::Writer;
use super::{Collection, FORMAT_VERSION, OpenOptions, RecordProblem, Source, StoreError, build};
use crate::formats::Notice;
use crate::graph::RecordId;
use crate::support::Progress;

/// Verifying a record takes about as long as this many indexed records add to a search.
const INDEXED_PER_DELTA: u64 = 32;
/// So few are verified in no time that a user could notice.
const NEGLIGIBLE_DELTA: u64 = 256;
/// Removed records cost a search little, but they take room and skew the supports.
const INDEXED_PER_REMOVED: u64 = 4;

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
        // The delta is small, and copying it keeps to two segments.
        let mut writer =
            SegmentWriter::continuing(transaction, old, 1, &RoaringBitmap::new(), progress)?;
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
        let mut live = old.live().clone();
        for record in records {
            if !old.live().contains(record.0) {
                return Err(StoreError::NoSuchRecord(record.0.saturating_add(1)));
            }
            live.remove(record.0);
        }
        Ok(Records { live: write_live(transaction, &live)?, ..old.manifest().records.clone() })
    })
}

fn update(
    database: &Path,
    progress: &Progress,
    change: impl FnOnce(&mut Transaction, &Collection) -> Result<Records, StoreError>,
) -> Result<Updated, StoreError> {
    let writer = Writer::open(database)?;
    let old = Collection::open_database(database)?;
    let mut transaction = Transaction::new(Some(writer), old.files().clone());
    let mut records = change(&mut transaction, &old)?;
    // Records that this change removes need no review.
    let staying = read_live(&records, transaction.files())? & old.live();
    let review = Review::among(&old, &staying, progress)?;
    (records.version, records.unconfirmed) = (FORMAT_VERSION, review.unconfirmed);
    let mut manifest = Manifest { records, ..old.manifest().clone() };
    let changed = Collection::assemble(manifest.clone(), transaction.files().clone(), None, None)?;

    let records = changed.live().len().abs_diff(old.live().len());
    let places = old.graphs().slots()..changed.graphs().slots();
    let mut problems = changed.problems()?;
    problems.retain(|problem| problem.record > places.start);
    let (warnings, notices) = (changed.warnings() - old.warnings(), new_notices(&old, &changed));
    let rebuilt = !review.outdated.is_empty() || outweighs_rebuild(&changed);
    if rebuilt {
        manifest =
            build::rewrite(&mut transaction, &changed, &review, manifest.parameters, progress)?;
    }
    progress.check()?;
    // Windows deletes no file that is still mapped.
    drop((old, changed));
    let collection =
        build::commit(transaction, manifest, Some(Source::Database(database.to_owned())))?;
    Ok(Updated { collection, records, places, problems, warnings, notices, rebuilt })
}

fn new_notices(old: &Collection, changed: &Collection) -> Vec<Notice> {
    let mut notices =
        changed.manifest().records.notices[old.manifest().records.notices.len()..].to_vec();
    if let earlier @ ..FORMAT_VERSION = old.format_version() {
        let text = format!(
            "the database is upgraded from format {earlier} to format {FORMAT_VERSION}, which \
             earlier versions of GBlender cannot open"
        );
        notices.push(Notice { file: None, text, is_warning: false });
        notices.extend(changed.notices().into_iter().filter(|notice| notice.file.is_none()));
    }
    notices
}

fn outweighs_rebuild(collection: &Collection) -> bool {
    let (indexed, delta) = (collection.manifest().indexed, collection.delta());
    let removed = indexed.saturating_sub(collection.live().len() - delta);
    let most_delta = (indexed / INDEXED_PER_DELTA).max(NEGLIGIBLE_DELTA).min(indexed);
    delta > most_delta || removed > indexed / INDEXED_PER_REMOVED
}
