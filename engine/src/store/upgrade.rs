//! Opens a database of an older format as today's readers would have made it, and leaves its files
//! as they are.
//!
//! Its review is made once, and kept as a secondary index is. If no record is outdated, the
//! database itself is searched. If some are, a corrected copy is, from the cache or from memory.

use std::fs;
use std::path::Path;

use super::build::{commit, rewrite};
use super::cache::Cache;
use super::review::Review;
use super::secondary::SecondaryIndexes;
use super::transaction::Transaction;
use super::{Collection, Source, StoreError};
use crate::support::Progress;

/// `stored` is the database in `folder`.
pub(super) fn up_to_date(
    stored: Collection,
    folder: &Path,
    progress: &Progress,
) -> Result<Collection, StoreError> {
    if !Review::is_needed(&stored) {
        return Ok(stored);
    }
    let (cache, source) = (Cache::of_user(), Source::Database(folder.to_owned()));
    let review = remembered_review(&stored, cache.as_ref(), folder, progress)?;
    if review.outdated.is_empty() {
        return Ok(stored.with_records(|records| records.unconfirmed = review.unconfirmed)?);
    }
    let build = |transaction: &mut Transaction| {
        rewrite(transaction, &stored, &review, *stored.parameters(), progress)
    };
    let cached = cache.map(|cache| cache.corrected_copy(folder, stored.manifest(), build));
    let copy = match cached.transpose()?.flatten() {
        Some(copy) => copy,
        None => {
            let mut transaction = Transaction::default();
            let manifest = build(&mut transaction)?;
            commit(transaction, manifest, Some(source))?
        }
    };
    Ok(copy.with_records(|records| records.version = stored.format_version())?)
}

/// It is kept in the cache, since a shared database is often read-only, or else beside the database.
fn remembered_review(
    stored: &Collection,
    cache: Option<&Cache>,
    folder: &Path,
    progress: &Progress,
) -> Result<Review, StoreError> {
    let is_writable =
        |it: &Path| fs::create_dir_all(it).is_ok() && tempfile::tempfile_in(it).is_ok();
    let reviews = cache.map(|cache| cache.folder.with_file_name("reviews"));
    let place = reviews.filter(|it| is_writable(it)).unwrap_or_else(|| folder.to_owned());
    let files = SecondaryIndexes::new(Some(place), stored.manifest());
    let name = format!("review-{}", stored.manifest().content_digest());
    if let Some(review) = files.load(&name).and_then(|blob| Review::from_bytes(blob.all().ok()?)) {
        return Ok(review);
    }
    let review = Review::of(stored, progress)?;
    // A review that cannot be kept costs only time.
    review.to_bytes().and_then(|bytes| files.save(&name, &bytes)).ok();
    Ok(review)
}
