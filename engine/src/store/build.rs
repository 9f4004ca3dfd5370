//! Makes collections: stores the records in segments, chooses the terms from a sample of them all,
//! indexes the segments side by side, and commits.

use std::path::Path;
use std::time::Instant;

use rayon::prelude::*;

use super::digest::InputDigest;
use super::folder::ending;
use super::manifest::{Manifest, Records, SEGMENT_RECORDS, StoredFile};
use super::record_reader::RecordReader;
use super::review::Review;
use super::segment::SegmentWriter;
use super::transaction::{Files, Transaction};
use super::writer::{Durability, Writer};
use super::{Collection, FORMAT_VERSION, OpenOptions, Source, StoreError};
use crate::formats::{Record, Schema};
use crate::graph::{Graph, Kind, Labels, PackedGraph};
use crate::index::{IndexError, Parameters, SegmentIndexer, Terms};
use crate::support::Progress;

/// The most segments that are indexed at a time. Each has a stripe in memory, and its own threads.
const SIDE_BY_SIDE: usize = 4;

/// Builds a database in the folder `out`, which is new, empty, or a database to be replaced.
///
/// If `source` is a database, even `out` itself, its records keep their numbers, and its index
/// need not be sound.
pub fn create(
    source: &Source,
    out: &Path,
    options: &OpenOptions,
    progress: &Progress,
) -> Result<Collection, StoreError> {
    let writer = Writer::create(out, Durability::Synced)?;
    let mut transaction = Transaction::new(Some(writer), Files::default());
    let manifest = if let Source::Database(folder) = source {
        let (manifest, old) = Manifest::with_current(folder, |manifest| {
            let files = Files::open(folder, manifest.records.files())?;
            RecordReader::open(&manifest.records, &files).map(|it| (manifest.clone(), it))
        })??;
        let parameters = options.parameters(manifest.parameters)?;
        let capacity = options.segment_records(manifest.records.segment_records)?;
        let review = Review::among(&old, &old.live, progress)?;
        rewrite(&mut transaction, &old, &review, (parameters, capacity), progress)?
    } else {
        import(&mut transaction, source, options, progress)?
    };
    commit(transaction, manifest, Some(Source::Database(out.to_owned())))
}

impl Collection {
    /// A collection in memory, of records with no names or fields.
    pub fn from_graphs(
        kind: Kind,
        labels: Labels,
        graphs: &[Graph],
        parameters: &Parameters,
    ) -> Result<Self, StoreError> {
        let schema = Schema { kind: Some(kind), labels, ..Schema::default() };
        Self::in_segments(schema, graphs, parameters, (0, SEGMENT_RECORDS))
    }

    /// The same, from the place `first` on and with so many records in a segment.
    pub(crate) fn in_segments(
        schema: Schema,
        graphs: &[Graph],
        parameters: &Parameters,
        (first, capacity): (u32, u32),
    ) -> Result<Self, StoreError> {
        let mut transaction = Transaction::default();
        let mut writer = SegmentWriter::new(&mut transaction, schema, first, capacity)?;
        for graph in graphs {
            let graph = PackedGraph::new(graph).map_err(|it| StoreError::Input(it.to_string()))?;
            let (name, source, fields) = Default::default();
            writer.push(Ok(Record { graph, name, source, fields, warning: None }))?;
        }
        let records = writer.finish()?;
        let manifest = index(&mut transaction, records, *parameters, &Progress::default())?;
        commit(transaction, manifest, None)
    }

    /// The same records with a new index, in memory.
    pub fn reindexed(
        &self,
        parameters: &Parameters,
        progress: &Progress,
    ) -> Result<Self, StoreError> {
        let mut transaction = Transaction::new(None, self.files().clone());
        let manifest =
            index(&mut transaction, self.manifest().records.clone(), *parameters, progress)?;
        commit(transaction, manifest, self.source().cloned())
    }
}

/// Reads and indexes a sample or data files. If the same build was stopped before, it goes on.
pub(super) fn import(
    transaction: &mut Transaction,
    source: &Source,
    options: &OpenOptions,
    progress: &Progress,
) -> Result<Manifest, StoreError> {
    let parameters = options.parameters(source.usual_parameters())?;
    let capacity = options.segment_records(SEGMENT_RECORDS)?;
    if transaction.folder().is_some() {
        let settings = options.digest(parameters);
        transaction.resume(InputDigest::of(source, progress).map(|it| it.of_build(&settings)));
    }
    let mut build = || {
        let records = match transaction.checkpoint.records.clone() {
            Some(records) => Records { version: FORMAT_VERSION, ..records },
            None => {
                let mut writer = SegmentWriter::new(transaction, Schema::default(), 0, capacity)?;
                writer.import(source, options, progress)?;
                writer.finish()?
            }
        };
        index(transaction, records, parameters, progress)
    };
    build().inspect_err(|error| {
        if !matches!(error, StoreError::Cancelled) {
            transaction.drop_checkpoint();
        }
    })
}

/// Copies the records of `old` into new segments, without those that were removed, and indexes
/// them. Those that its review finds outdated are read again.
pub(super) fn rewrite(
    transaction: &mut Transaction,
    old: &RecordReader,
    review: &Review,
    (parameters, capacity): (Parameters, u32),
    progress: &Progress,
) -> Result<Manifest, StoreError> {
    let mut writer = SegmentWriter::continuing(transaction, old, 0, capacity)?;
    writer.copy(old, &review.outdated, progress)?;
    let records = Records { unconfirmed: review.unconfirmed, ..writer.finish()? };
    index(transaction, records, parameters, progress)
}

fn index(
    transaction: &mut Transaction,
    records: Records,
    parameters: Parameters,
    progress: &Progress,
) -> Result<Manifest, StoreError> {
    let reader = RecordReader::open(&records, transaction.files())?;
    let is_resumable = records.segments.len() > 1;
    transaction.checkpoint.records = Some(records.clone());
    let (earlier, started) = (transaction.checkpoint.build_time, Instant::now());
    let save = |transaction: &mut Transaction| {
        transaction.checkpoint.build_time = earlier + started.elapsed();
        if is_resumable { transaction.save_checkpoint() } else { Ok(()) }
    };
    save(transaction)?;
    let index = match transaction.checkpoint.terms.clone() {
        Some(terms) => terms,
        None => {
            let mut pending = transaction.create_file(ending::TERMS)?;
            let written =
                Terms::write(&reader.graphs, &reader.live, &parameters, progress, &mut pending);
            written.map_err(|error| store_error(transaction, error))?;
            transaction.finish_file(pending)?
        }
    };
    transaction.checkpoint.terms = Some(index.clone());
    save(transaction)?;
    let terms = Terms::open(transaction.files().get(&index).clone())?;
    let mut postings = transaction.checkpoint.postings.clone();
    index_segments(transaction, &reader, &terms, &mut postings, progress, |transaction, done| {
        transaction.checkpoint.postings = done.to_vec();
        save(transaction)
    })?;
    let (indexed, build_time) = (reader.live.len(), Some(earlier + started.elapsed()));
    Ok(Manifest { records, parameters, index, postings, indexed, build_time, input_digest: None })
}

/// Adds to `postings` the indexes of the segments that have none, and tells `note` as it goes.
pub(super) fn index_segments(
    transaction: &mut Transaction,
    RecordReader { graphs, live, .. }: &RecordReader,
    terms: &Terms,
    postings: &mut Vec<StoredFile>,
    progress: &Progress,
    mut note: impl FnMut(&mut Transaction, &[StoredFile]) -> Result<(), StoreError>,
) -> Result<(), StoreError> {
    let segments: Vec<_> = graphs.segments().skip(postings.len()).collect();
    progress.begin("Indexing", segments.iter().map(|places| places.len() as u64).sum());
    let indexer = SegmentIndexer::new(terms, graphs, live, progress)?;
    for group in segments.chunks(SIDE_BY_SIDE.min(rayon::current_num_threads())) {
        let files = group.iter().map(|_| transaction.create_file(ending::POSTINGS));
        let mut files = files.collect::<Result<Vec<_>, _>>()?;
        let pairs = group.par_iter().zip(&mut files);
        let written = pairs.try_for_each(|(places, file)| indexer.write(places.clone(), file));
        written.map_err(|error| store_error(transaction, error))?;
        for file in files {
            postings.push(transaction.finish_file(file)?);
        }
        note(transaction, postings)?;
    }
    Ok(())
}

fn store_error(transaction: &Transaction, error: IndexError) -> StoreError {
    match error {
        IndexError::Parameters(cause) => StoreError::Parameters(cause),
        IndexError::Io(error) => transaction.failed(&error),
        IndexError::Corrupt(corrupt) => corrupt.into(),
        IndexError::Cancelled(cancelled) => cancelled.into(),
    }
}

pub(super) fn commit(
    transaction: Transaction,
    manifest: Manifest,
    source: Option<Source>,
) -> Result<Collection, StoreError> {
    let folder = transaction.folder().map(Path::to_owned);
    let files = transaction.commit(&manifest)?;
    Ok(Collection::assemble(manifest, files, source, folder)?)
}
