//! A collection as it was at one moment: its records, their text and their index.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use roaring::RoaringBitmap;
use serde::Serialize;

use super::manifest::{Manifest, Records, SegmentFiles, StoredFile};
use super::secondary::SecondaryIndexes;
use super::text::TextReader;
use super::transaction::Files;
use super::{RecordProblem, RecordText, Source, StoreError};
use crate::chem::{Drawing, molecule_drawing, plain_drawing};
use crate::formats::Notice;
use crate::graph::{Graphs, Kind, Labels, RecordId};
use crate::index::{Index, IndexError, Parameters};
use crate::support::{Blob, Corrupt};

/// Records that can be searched. It never changes, whatever happens to its database, and clones
/// share it.
#[derive(Clone)]
pub struct Collection(Arc<Snapshot>);

struct Snapshot {
    manifest: Manifest,
    files: Files,
    source: Option<Source>,
    title: String,
    graphs: Graphs,
    /// The text of each segment, after the place of its first record.
    texts: Vec<(u32, TextReader)>,
    live: RoaringBitmap,
    index: Index,
    secondary_indexes: SecondaryIndexes,
}

/// How many bytes each part of a collection takes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
pub struct Sizes {
    /// The graphs, which searches read.
    pub graphs: u64,
    /// Names, source text and fields, compressed.
    pub text: u64,
    /// The main index.
    pub index: u64,
    /// All of those, with the list of problems and the set of live records.
    pub total: u64,
}

impl Collection {
    pub(super) fn open_database(folder: &Path) -> Result<Self, StoreError> {
        let source = Source::Database(folder.to_owned());
        Ok(Manifest::with_current(folder, |manifest| Self::map(folder, manifest, &source))??)
    }

    /// Maps the files that a manifest names.
    pub(super) fn map(
        folder: &Path,
        manifest: &Manifest,
        source: &Source,
    ) -> Result<Self, Corrupt> {
        let files = Files::open(folder, manifest.files())?;
        Self::assemble(manifest.clone(), files, Some(source.clone()), Some(folder.to_owned()))
    }

    /// `folder` is where the index lies, unless it is in memory.
    pub(super) fn assemble(
        manifest: Manifest,
        files: Files,
        source: Option<Source>,
        folder: Option<PathBuf>,
    ) -> Result<Self, Corrupt> {
        let (mut texts, mut first) = (Vec::new(), 0u32);
        for segment in &manifest.records.segments {
            let text = TextReader::open(files.get(&segment.text).clone())?;
            let end = first.saturating_add(text.records()?);
            texts.push((std::mem::replace(&mut first, end), text));
        }
        Ok(Self(Arc::new(Snapshot {
            title: source.as_ref().map_or_else(|| "Graphs in memory".to_owned(), Source::title),
            graphs: read_graphs(&manifest.records, &files)?,
            live: read_live(&manifest.records, &files)?,
            index: Index::open(files.get(&manifest.index).clone())?,
            secondary_indexes: SecondaryIndexes::new(folder, &manifest),
            texts,
            source,
            files,
            manifest,
        })))
    }

    /// The same files, with another account of their records.
    pub(super) fn with_records(&self, change: impl FnOnce(&mut Records)) -> Result<Self, Corrupt> {
        let mut manifest = self.manifest().clone();
        change(&mut manifest.records);
        let folder = self.0.secondary_indexes.folder().map(Path::to_owned);
        Self::assemble(manifest, self.files().clone(), self.source().cloned(), folder)
    }

    /// Whether it holds molecules or plain graphs.
    pub fn kind(&self) -> Kind {
        self.records().kind
    }

    /// What the labels of plain graphs stand for.
    pub fn labels(&self) -> &Labels {
        &self.records().labels
    }

    /// The graph in each place.
    pub fn graphs(&self) -> &Graphs {
        &self.0.graphs
    }

    /// The places of the records that were neither skipped nor removed.
    pub fn live(&self) -> &RoaringBitmap {
        &self.0.live
    }

    /// The index. It may still list removed records, and lacks those of the delta.
    pub fn index(&self) -> &Index {
        &self.0.index
    }

    /// What the index was built with.
    pub fn parameters(&self) -> &Parameters {
        &self.0.manifest.parameters
    }

    /// How long the index took when it was built, mining included.
    pub fn build_time(&self) -> Option<Duration> {
        self.0.manifest.build_time
    }

    /// The names of the fields that records have besides their name and structure.
    pub fn columns(&self) -> &[String] {
        &self.records().columns
    }

    /// A short name for the user.
    pub fn title(&self) -> &str {
        &self.0.title
    }

    /// What it was opened from, unless it was made from graphs in memory.
    pub fn source(&self) -> Option<&Source> {
        self.0.source.as_ref()
    }

    /// How many records of the input could not be read.
    pub fn skipped(&self) -> u64 {
        self.records().skipped
    }

    /// How many records were loaded with a warning.
    pub fn warnings(&self) -> u64 {
        self.records().warnings
    }

    /// The version of the format in which it is stored.
    pub fn format_version(&self) -> u32 {
        self.records().version
    }

    /// What its user should know about the whole of it, and then about each of its data files.
    pub fn notices(&self) -> Vec<Notice> {
        let count = self.records().unconfirmed;
        let from_format_1 = (count > 0).then(|| {
            let text = format!(
                "database format 1 did not keep CXSMILES blocks, or molfiles without coordinates; \
                 if the data files have those, up to {count} of the records lack stereo, labels or \
                 coordinate bonds: index the data files again"
            );
            Notice { file: None, text, is_warning: true }
        });
        from_format_1.into_iter().chain(self.records().notices.iter().cloned()).collect()
    }

    /// How many records have been removed.
    pub fn removed(&self) -> u64 {
        u64::from(self.graphs().slots()).saturating_sub(self.live().len() + self.skipped())
    }

    /// How many live records were added after the index was built.
    pub fn delta(&self) -> u64 {
        self.live().range_cardinality(self.index().covered()..)
    }

    /// Whether records were added or removed after the index was built.
    pub fn has_changed(&self) -> bool {
        self.delta() > 0 || self.live().len() != self.manifest().indexed
    }

    /// The room that its parts take.
    pub fn sizes(&self) -> Sizes {
        let size = |file: &StoredFile| self.files().get(file).size() as u64;
        let of_segments = |file: fn(&SegmentFiles) -> &StoredFile| {
            self.records().segments.iter().map(file).map(size).sum()
        };
        Sizes {
            graphs: of_segments(|segment| &segment.graphs),
            text: of_segments(|segment| &segment.text),
            index: size(&self.manifest().index),
            total: self.manifest().files().map(size).sum(),
        }
    }

    /// The name, source text and fields of a record. Many are read fastest in ascending order.
    pub fn text(&self, id: RecordId) -> Result<RecordText, Corrupt> {
        let columns = self.columns().len();
        match self.0.texts.iter().rfind(|(first, _)| *first <= id.0) {
            Some((first, text)) if self.live().contains(id.0) => text.get(id.0 - first, columns),
            _ => Ok(RecordText { fields: vec![String::new(); columns], ..RecordText::default() }),
        }
    }

    /// A record as a drawing with no positions, in which atom `i` is node `i` of its graph.
    pub fn drawing(&self, id: RecordId) -> Drawing {
        let graph = self.graphs().get(id).to_graph();
        match self.kind() {
            Kind::Molecules => molecule_drawing(&graph),
            Kind::Graphs => plain_drawing(&graph, self.labels()),
        }
    }

    /// The records that were skipped or loaded with a warning, in order.
    pub fn problems(&self) -> Result<Vec<RecordProblem>, Corrupt> {
        let mut problems = Vec::new();
        for segment in &self.records().segments {
            let blob = self.files().get(&segment.problems);
            for line in serde_json::Deserializer::from_slice(blob.all()?).into_iter() {
                problems.push(line.map_err(|error| blob.corrupt(&error.to_string()))?);
            }
        }
        Ok(problems)
    }

    /// Another method's index over the records below `index().covered()`.
    ///
    /// It is built on first use and kept beside the database, or in memory where that cannot be
    /// written. `name` is made of letters, digits and hyphens.
    pub fn secondary_index(
        &self,
        name: &str,
        build: impl FnOnce(&mut dyn std::io::Write) -> Result<(), IndexError>,
    ) -> Result<Blob, IndexError> {
        self.0.secondary_indexes.get_or_build(name, |out| {
            build(out)?;
            Ok(self.graphs().check_integrity()?)
        })
    }

    pub(super) fn manifest(&self) -> &Manifest {
        &self.0.manifest
    }

    pub(super) fn files(&self) -> &Files {
        &self.0.files
    }

    /// The place of the first record of a segment, or the end if there is no such segment.
    pub(super) fn segment_start(&self, segment: usize) -> u32 {
        self.0.texts.get(segment).map_or(self.graphs().slots(), |(first, _)| *first)
    }

    fn records(&self) -> &Records {
        &self.0.manifest.records
    }
}

impl fmt::Debug for Collection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Collection({:?}, {} records)", self.title(), self.live().len())
    }
}

pub(super) fn read_graphs(records: &Records, files: &Files) -> Result<Graphs, Corrupt> {
    Graphs::open(records.segments.iter().map(|segment| files.get(&segment.graphs).clone()))
}

pub(super) fn read_live(records: &Records, files: &Files) -> Result<RoaringBitmap, Corrupt> {
    let blob = files.get(&records.live);
    RoaringBitmap::deserialize_from(blob.all()?).map_err(|error| blob.corrupt(&error.to_string()))
}
