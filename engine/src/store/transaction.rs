//! Where the files of a collection are put while it is built: in a folder, or in memory.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use rustc_hash::FxHashMap;

use super::checkpoint::Checkpoint;
use super::manifest::{Manifest, StoredFile};
use super::writer::{Writer, write_error};
use super::{FORMAT_VERSION, StoreError};
use crate::support::{Blob, BlobWriter, Corrupt};

const WRITE_BUFFER: usize = 1 << 18;

/// The open files of a collection, by name.
#[derive(Debug, Clone, Default)]
pub(super) struct Files(FxHashMap<String, Blob>);

impl Files {
    /// Maps files of a database. From then on a writer may delete them.
    pub fn open<'a>(
        database: &Path,
        files: impl Iterator<Item = &'a StoredFile>,
    ) -> Result<Self, Corrupt> {
        let open = |file: &StoredFile| {
            Ok((file.name.clone(), Blob::open(&database.join(&file.name), file.checksum)?))
        };
        files.map(open).collect::<Result<_, _>>().map(Self)
    }

    /// A file of the manifest that these files were opened or written for.
    pub fn get(&self, file: &StoredFile) -> &Blob {
        &self.0[&file.name]
    }

    fn free_name(&self) -> String {
        let mut names = (self.0.len()..).map(|number| format!("memory {number}"));
        names.find(|name| !self.0.contains_key(name)).unwrap_or_default()
    }

    /// Only the files of `manifest`, so that the others can leave memory and disk.
    fn named_by(&self, manifest: &Manifest) -> Self {
        Self(manifest.files().map(|file| (file.name.clone(), self.get(file).clone())).collect())
    }
}

/// A file that is being written.
pub(super) enum PendingFile {
    Memory(Vec<u8>),
    Disk { out: Box<BufWriter<BlobWriter<File>>>, name: String },
}

impl Write for PendingFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Memory(out) => out.write(bytes),
            Self::Disk { out, .. } => out.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The files so far, and the place for new ones. The default is empty and in memory.
#[derive(Default)]
pub(super) struct Transaction {
    // Declared first so that the mappings end before the writer deletes their files.
    files: Files,
    writer: Option<Writer>,
    /// How far the build has come.
    pub checkpoint: Checkpoint,
}

impl Transaction {
    /// New files go to the folder of `writer`, or else to memory, and join `files`.
    pub fn new(writer: Option<Writer>, files: Files) -> Self {
        Self { files, writer, checkpoint: Checkpoint::default() }
    }

    /// Takes over the checkpoint in the folder if it is of this `input` and its files are sound.
    pub fn resume(&mut self, input: Option<String>) {
        let resumed = self.folder().filter(|_| input.is_some()).and_then(|folder| {
            let checkpoint = Checkpoint::read(folder).filter(|it| it.input == input)?;
            let files = Files::open(folder, checkpoint.files()).ok()?;
            files.0.values().all(|file| file.verify().is_ok()).then_some((checkpoint, files))
        });
        match resumed {
            Some(resumed) => (self.checkpoint, self.files) = resumed,
            None => {
                self.drop_checkpoint();
                self.checkpoint.input = input;
            }
        }
    }

    /// Does nothing in a build that could not be resumed.
    pub fn save_checkpoint(&mut self) -> Result<(), StoreError> {
        let writer = self.writer.as_mut().filter(|_| self.checkpoint.input.is_some());
        let saved = writer.map_or(Ok(()), |writer| writer.save_checkpoint(&self.checkpoint));
        saved.map_err(|error| self.failed(&error))
    }

    pub fn drop_checkpoint(&mut self) {
        self.files = Files::default();
        self.writer.iter().for_each(Writer::drop_checkpoint);
    }

    pub fn files(&self) -> &Files {
        &self.files
    }

    pub fn create_file(&mut self, ending: &str) -> Result<PendingFile, StoreError> {
        let Some(writer) = &mut self.writer else { return Ok(PendingFile::Memory(Vec::new())) };
        let (file, name) = writer.new_file(ending).map_err(|error| self.failed(&error))?;
        let out = Box::new(BufWriter::with_capacity(WRITE_BUFFER, BlobWriter::new(file)));
        Ok(PendingFile::Disk { out, name })
    }

    /// Finishes a pending file, and opens it for reading.
    pub fn finish_file(&mut self, pending: PendingFile) -> Result<StoredFile, StoreError> {
        let (name, checksum, blob) = match pending {
            PendingFile::Memory(bytes) => (self.files.free_name(), 0, Blob::from_bytes(&bytes)),
            PendingFile::Disk { out, name } => {
                let checksum = self.finish_and_sync(*out).map_err(|error| self.failed(&error))?;
                let blob = Blob::open(&self.place().join(&name), checksum)?;
                (name, checksum, blob)
            }
        };
        self.files.0.insert(name.clone(), blob);
        Ok(StoredFile { name, version: FORMAT_VERSION, checksum })
    }

    fn finish_and_sync(&self, out: BufWriter<BlobWriter<File>>) -> io::Result<u32> {
        let (file, checksum) = out.into_inner()?.finish()?;
        self.writer.iter().try_for_each(|writer| writer.sync(&file))?;
        Ok(checksum)
    }

    /// Makes `manifest` the database, if there is a folder, and gives its files.
    pub fn commit(mut self, manifest: &Manifest) -> Result<Files, StoreError> {
        let committed = self.writer.iter_mut().try_for_each(|writer| writer.commit(manifest));
        committed.map_err(|error| self.failed(&error))?;
        Ok(self.files.named_by(manifest))
    }

    /// The error for a write to a pending file that failed.
    pub fn failed(&self, error: &io::Error) -> StoreError {
        write_error(self.place(), error)
    }

    /// The folder, if there is one.
    pub fn folder(&self) -> Option<&Path> {
        self.writer.as_ref().map(Writer::folder)
    }

    fn place(&self) -> &Path {
        self.folder().unwrap_or(Path::new("memory"))
    }
}
