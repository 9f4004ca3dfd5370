//! Makes collections: reads the records, indexes them, and commits both.

use std::path::Path;
use std::time::Instant;

use super::collection::{read_graphs, read_live};
use super::folder::ending;
use super::manifest::{Manifest, Records};
use super::review::Review;
use super::segment::SegmentWriter;
use super::transaction::{Files, Transaction};
use super::writer::{Durability, Writer};
use super::{Collection, OpenOptions, Source, StoreError};
use crate::formats::{Record, Schema};
use crate::graph::{Graph, Kind, Labels, PackedGraph};
use crate::index::{Index, IndexError, Parameters};
use crate::support::Progress;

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
        let old = Collection::open_database(folder).or_else(|_| salvage(folder, progress))?;
        let parameters = options.parameters(*old.parameters())?;
        rewrite(&mut transaction, &old, &Review::of(&old, progress)?, parameters, progress)?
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
        let mut transaction = Transaction::default();
        let schema = Schema { kind: Some(kind), labels, ..Schema::default() };
        let mut writer = SegmentWriter::new(&mut transaction, schema)?;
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

/// The records of a database whose index cannot be opened, with a new one in memory.
fn salvage(database: &Path, progress: &Progress) -> Result<Collection, StoreError> {
    let Manifest { records, parameters, .. } = Manifest::read(database)?;
    let mut transaction = Transaction::new(None, Files::open(database, records.files())?);
    let manifest = index(&mut transaction, records, parameters, progress)?;
    commit(transaction, manifest, None)
}

/// Reads and indexes a sample or data files.
pub(super) fn import(
    transaction: &mut Transaction,
    source: &Source,
    options: &OpenOptions,
    progress: &Progress,
) -> Result<Manifest, StoreError> {
    let parameters = options.parameters(source.usual_parameters())?;
    let mut writer = SegmentWriter::new(transaction, Schema::default())?;
    writer.import(source, options, progress)?;
    let records = writer.finish()?;
    index(transaction, records, parameters, progress)
}

/// Copies the records of `old` into one segment, without those that were removed, and indexes it.
/// Those that its review finds outdated are read again.
pub(super) fn rewrite(
    transaction: &mut Transaction,
    old: &Collection,
    review: &Review,
    parameters: Parameters,
    progress: &Progress,
) -> Result<Manifest, StoreError> {
    let records =
        SegmentWriter::continuing(transaction, old, 0, &review.outdated, progress)?.finish()?;
    let records = Records { unconfirmed: review.unconfirmed, ..records };
    index(transaction, records, parameters, progress)
}

fn index(
    transaction: &mut Transaction,
    records: Records,
    parameters: Parameters,
    progress: &Progress,
) -> Result<Manifest, StoreError> {
    let graphs = read_graphs(&records, transaction.files())?;
    let live = read_live(&records, transaction.files())?;
    let (mut pending, started) = (transaction.create_file(ending::INDEX)?, Instant::now());
    Index::write(&graphs, &live, &parameters, progress, &mut pending).map_err(
        |error| match error {
            IndexError::Parameters(cause) => StoreError::Parameters(cause),
            IndexError::Io(error) => transaction.failed(&error),
            IndexError::Corrupt(corrupt) => corrupt.into(),
            IndexError::Cancelled(cancelled) => cancelled.into(),
        },
    )?;
    graphs.check_integrity()?;
    let (build_time, index) = (Some(started.elapsed()), transaction.finish_file(pending)?);
    Ok(Manifest { records, parameters, index, indexed: live.len(), build_time, input_digest: None })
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
