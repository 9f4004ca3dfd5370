//! Opens a database of format 1 as today's readers would have made it, and leaves its files as they
//! are: a copy in the present format is searched, from the cache or else from memory.

use std::path::Path;

use super::build::{commit, rewrite};
use super::cache::Cache;
use super::manifest::Manifest;
use super::record_reader::RecordReader;
use super::review::Review;
use super::transaction::{Files, Transaction};
use super::{Collection, Source, StoreError};
use crate::formats::Notice;
use crate::support::Progress;

/// `manifest` and `files` are the database in `folder`.
pub(super) fn upgraded_copy(
    folder: &Path,
    manifest: &Manifest,
    files: &Files,
    progress: &Progress,
) -> Result<Collection, StoreError> {
    let build = |transaction: &mut Transaction| {
        let old = RecordReader::open(&manifest.records, files)?;
        let review = Review::among(&old, &old.live, progress)?;
        let settings = (manifest.parameters, manifest.records.segment_records);
        rewrite(transaction, &old, &review, settings, progress)
    };
    let cached = Cache::of_user().map(|cache| cache.upgraded_copy(folder, manifest, build));
    let copy = match cached.transpose()?.flatten() {
        Some(copy) => copy,
        None => {
            let mut transaction = Transaction::default();
            let manifest = build(&mut transaction)?;
            commit(transaction, manifest, Some(Source::Database(folder.to_owned())))?
        }
    };
    Ok(copy.with_manifest(|copy| {
        copy.records.version = manifest.records.version;
        copy.records.notices.extend(advice(folder, copy.indexed));
    })?)
}

/// A smaller copy is made again in a few seconds.
fn advice(folder: &Path, records: u64) -> Option<Notice> {
    const MANY: u64 = 100_000;
    let text = format!(
        "the database has an older format, so a copy of it is searched; `gblender index {0} --out \
         {0}` upgrades the database itself",
        folder.display()
    );
    (records >= MANY).then_some(Notice { file: None, text, is_warning: false })
}
