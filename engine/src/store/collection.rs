//! A collection as it was at one moment: its records, their text and their index.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use roaring::RoaringBitmap;
use serde::Serialize;

use super::manifest::{Manifest, Records, SegmentFiles, StoredFile};
use super::record_reader::RecordReader;
use super::secondary::SecondaryIndexes;
use super::transaction::Files;
use super::{RecordProblem, RecordText, Source};
use crate::chem::{Drawing, molecule_drawing, plain_drawing};
use crate::formats::Notice;
use crate::formats::value::Conventions;
use crate::graph::{Graphs, Kind, Labels, RecordId};
use crate::index::{Index, IndexError, Parameters, Terms};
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
    records: RecordReader,
    index: Index,
    secondary_indexes: Arc<SecondaryIndexes>,
    segment_indexes: Vec<SecondaryIndexes>,
    /// Of the names, and then of each field.
    conventions: Vec<OnceLock<Conventions>>,
    parts: OnceLock<Result<Option<(Collection, Collection)>, Corrupt>>,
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
        let terms = Arc::new(Terms::open(files.get(&manifest.index).clone())?);
        let graphs = manifest.records.segments.first().map(|segment| &segment.graphs);
        let secondary_indexes = Arc::new(SecondaryIndexes::new(folder, &manifest.index, graphs));
        Self::with_terms(manifest, files, source, terms, secondary_indexes)
    }

    fn with_terms(
        manifest: Manifest,
        files: Files,
        source: Option<Source>,
        terms: Arc<Terms>,
        secondary_indexes: Arc<SecondaryIndexes>,
    ) -> Result<Self, Corrupt> {
        let records = RecordReader::open(&manifest.records, &files)?;
        let index = Index::open(terms, manifest.postings.iter().map(|it| files.get(it).clone()))?;
        if index.covered() != records.graphs.slots() {
            return Err(files.get(&manifest.index).corrupt("it is the index of other records"));
        }
        let segments = manifest.records.segments.iter();
        Ok(Self(Arc::new(Snapshot {
            segment_indexes: segments.map(|it| secondary_indexes.beside(&it.graphs)).collect(),
            conventions: vec![OnceLock::new(); 1 + manifest.records.columns.len()],
            title: source.as_ref().map_or_else(|| "Graphs in memory".to_owned(), Source::title),
            parts: OnceLock::new(),
            records,
            index,
            secondary_indexes,
            source,
            files,
            manifest,
        })))
    }

    /// The same files and terms, with another account of them.
    pub(super) fn with_manifest(
        &self,
        change: impl FnOnce(&mut Manifest),
    ) -> Result<Self, Corrupt> {
        let mut manifest = self.manifest().clone();
        change(&mut manifest);
        let (terms, secondary) = (self.index().terms().clone(), self.0.secondary_indexes.clone());
        Self::with_terms(manifest, self.files().clone(), self.source().cloned(), terms, secondary)
    }

    /// The segments that the terms were chosen for, and those that were added later, if there are
    /// any. The latter are the auxiliary index of the FG*-index paper.
    pub fn main_and_auxiliary(&self) -> Result<(Self, Option<Self>), Corrupt> {
        let split = || {
            let (main, all) = (self.main_segments(), self.graphs().segments().len());
            let part = |segments: std::ops::Range<usize>| {
                self.with_manifest(|manifest| {
                    manifest.records.segments =
                        manifest.records.segments[segments.clone()].to_vec();
                    manifest.postings = manifest.postings[segments].to_vec();
                })
            };
            (main < all).then(|| Ok((part(0..main)?, part(main..all)?))).transpose()
        };
        let parts = self.0.parts.get_or_init(split).clone()?;
        Ok(parts.map_or_else(|| (self.clone(), None), |(main, added)| (main, Some(added))))
    }

    /// How many segments the terms were chosen for. They come first.
    fn main_segments(&self) -> usize {
        self.graphs()
            .segments()
            .take_while(|it| it.start < self.index().terms().first_added())
            .count()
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
        &self.0.records.graphs
    }

    /// The places of the records that were neither skipped nor removed.
    pub fn live(&self) -> &RoaringBitmap {
        &self.0.records.live
    }

    /// The index. It may still list removed records.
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
        let places: u64 = self.graphs().segments().map(|it| it.len() as u64).sum();
        places.saturating_sub(self.live().len() + self.skipped())
    }

    /// How many live records were added after the terms were chosen.
    pub fn delta(&self) -> u64 {
        self.live().range_cardinality(self.index().terms().first_added()..)
    }

    /// Whether records were added or removed after the terms were chosen.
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
            index: self.manifest().index_files().map(size).sum(),
            total: self.manifest().files().map(size).sum(),
        }
    }

    /// The name, source text and fields of a record. Many are read fastest in ascending order.
    pub fn text(&self, id: RecordId) -> Result<RecordText, Corrupt> {
        self.0.records.text(id)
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
        self.0.records.problems()
    }

    /// Another method's index over the main segments.
    ///
    /// It is built on first use and kept beside the database, or in memory where that cannot be
    /// written. One that fails `check` is built again. `name` is made of letters, digits and hyphens.
    pub fn secondary_index(
        &self,
        name: &str,
        check: impl Fn(&Blob) -> Result<(), Corrupt>,
        build: impl Fn(&mut dyn std::io::Write) -> Result<(), IndexError>,
    ) -> Result<Blob, IndexError> {
        self.0.secondary_indexes.get_or_build(name, &check, &|out| self.soundly(build(out)))
    }

    /// The same for an index of one segment, which lasts as long as that does.
    pub fn segment_index(
        &self,
        segment: usize,
        name: &str,
        check: impl Fn(&Blob) -> Result<(), Corrupt>,
        build: impl Fn(&mut dyn std::io::Write) -> Result<(), IndexError>,
    ) -> Result<Blob, IndexError> {
        self.0.segment_indexes[segment].get_or_build(name, &check, &|out| self.soundly(build(out)))
    }

    /// Nothing is kept that was built from a corrupt graph.
    fn soundly(&self, built: Result<(), IndexError>) -> Result<(), IndexError> {
        built.and_then(|()| Ok(self.graphs().check_integrity()?))
    }

    pub fn discard_segment_index(&self, segment: usize, name: &str) {
        self.0.segment_indexes[segment].discard(name);
    }

    /// Where the conventions of a field, or of the names, are kept once they are known.
    pub fn conventions(&self, field: Option<usize>) -> Option<&OnceLock<Conventions>> {
        self.0.conventions.get(field.map_or(0, |field| field.saturating_add(1)))
    }

    /// Has a secondary index built again at its next use, since it has turned out to be damaged.
    pub fn discard_secondary_index(&self, name: &str) {
        self.0.secondary_indexes.discard(name);
    }

    pub(super) fn manifest(&self) -> &Manifest {
        &self.0.manifest
    }

    pub(super) fn files(&self) -> &Files {
        &self.0.files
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
