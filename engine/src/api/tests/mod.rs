//! The public interface, used as another crate would use it.

mod columns;
mod database;
mod export;
mod limits;
mod released;
mod searching;
mod session;

use tempfile::TempDir;

use crate::{Collection, Database, Source};

/// A database of the records in `text`, in a folder that lasts as long as the second value.
fn collection(text: &str) -> (Collection, TempDir) {
    let folder = tempfile::tempdir().unwrap();
    let database = Database::at(folder.path().join("db"));
    (database.create(&file(&folder, text), &<_>::default(), &<_>::default()).unwrap(), folder)
}

fn file(folder: &TempDir, text: &str) -> Source {
    let path = folder.path().join("records");
    std::fs::write(&path, text).unwrap();
    Source::Files(vec![path])
}
