//! Tests of the store as a whole. Those that need a process to kill are in the `tests` crate.

use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::cache::Cache;
use super::folder::{MANIFEST, stored_names};
use super::writer::Writer;
use super::*;
use crate::graph::RecordId;
use crate::support::Progress;

/// A folder for data files and for the database `db`.
struct TestFolder(TempDir);

impl TestFolder {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn file(&self, name: &str, text: &str) -> Source {
        fs::write(self.path(name), text).unwrap();
        Source::Files(vec![self.path(name)])
    }

    fn create(&self, smiles: &str) -> Result<Collection, StoreError> {
        let source = self.file("first.smi", smiles);
        create(&source, &self.path("db"), &OpenOptions::default(), &Progress::default())
    }

    fn add(&self, name: &str, text: &str) -> Result<Updated, StoreError> {
        self.file(name, text);
        add(
            &self.path("db"),
            &Source::Files(vec![self.path(name)]),
            &OpenOptions::default(),
            &Progress::default(),
        )
    }

    fn remove(&self, numbers: &[u32]) -> Result<Updated, StoreError> {
        let records: Vec<_> = numbers.iter().map(|number| RecordId(number - 1)).collect();
        remove(&self.path("db"), &records, &Progress::default())
    }

    fn reopen(&self) -> Result<Collection, StoreError> {
        Collection::open_database(&self.path("db"), &Progress::default())
    }

    fn stored(&self) -> Vec<String> {
        let mut names: Vec<_> = stored_names(&self.path("db")).collect();
        names.sort();
        names
    }
}

fn chains(count: usize) -> String {
    (1..=count).map(|number| format!("{}O chain{number}\n", "C".repeat(1 + number % 7))).collect()
}

fn names(collection: &Collection) -> Vec<(u32, String)> {
    let named = |id: RecordId| (id.number(), collection.text(id).unwrap().name);
    collection.live().iter().map(RecordId).map(named).collect()
}

#[test]
fn a_skipped_record_keeps_its_number_and_its_cause() {
    let test_folder = TestFolder::new();
    test_folder.create("CCO ethanol\nC1CC broken\nCN methylamine\n").unwrap();
    let collection = test_folder.reopen().unwrap();
    assert_eq!(names(&collection), [(1, "ethanol".into()), (3, "methylamine".into())]);
    let [problem] = collection.problems().unwrap().try_into().unwrap();
    assert_eq!((problem.record, problem.skipped, problem.problem.line), (2, true, 2));
}

#[test]
fn added_records_are_merged_into_one_segment_until_they_outweigh_the_first() {
    let test_folder = TestFolder::new();
    test_folder.create(&chains(10)).unwrap();
    for round in 1..=3 {
        let updated = test_folder.add("more.smi", &chains(3)).unwrap();
        assert!(!updated.rebuilt);
        assert_eq!(updated.collection.delta(), 3 * round);
        assert_eq!(updated.collection.manifest().records.segments.len(), 2);
    }
    let updated = test_folder.add("more.smi", &chains(3)).unwrap();
    assert!(updated.rebuilt);
    assert_eq!((updated.collection.delta(), updated.places), (0, 19..22));
    assert_eq!(test_folder.stored().len(), 6);
}

#[test]
fn a_rebuild_keeps_numbers_and_frees_the_room_of_removed_records() {
    let test_folder = TestFolder::new();
    let before = test_folder.create(&chains(8)).unwrap();
    assert!(!test_folder.remove(&[8, 2]).unwrap().rebuilt);
    let after = test_folder.remove(&[5]).unwrap();
    assert!(after.rebuilt);
    assert!(after.collection.sizes().graphs < before.sizes().graphs);
    let mut expected = names(&before);
    expected.retain(|(number, _)| ![2, 5, 8].contains(number));
    assert_eq!(names(&test_folder.reopen().unwrap()), expected);
    assert_eq!(test_folder.add("more.smi", "CS thiol\n").unwrap().places, 8..9);
}

#[test]
fn later_files_may_bring_new_columns() {
    let test_folder = TestFolder::new();
    test_folder.create(&chains(4)).unwrap();
    let collection =
        test_folder.add("more.csv", "smiles,name,price\nCS,thiol,3\n").unwrap().collection;
    let price = collection.columns().iter().position(|column| column == "price").unwrap();
    assert_eq!(collection.text(RecordId(4)).unwrap().fields[price], "3");
    assert_eq!(collection.text(RecordId(0)).unwrap().fields[price], "");
}

#[test]
fn a_failed_change_leaves_no_trace() {
    let test_folder = TestFolder::new();
    assert!(matches!(
        test_folder.create(""),
        Err(StoreError::NoRecords(..) | StoreError::Input(_))
    ));
    assert!(!test_folder.path("db").exists());

    test_folder.create(&chains(4)).unwrap();
    let before = test_folder.stored();
    assert!(matches!(test_folder.remove(&[1, 5]), Err(StoreError::NoSuchRecord(5))));
    assert!(test_folder.add("graphs.txt", "t # 0\nv 0 A\n").is_err());
    let cancelled = Progress::default();
    cancelled.cancel();
    let outcome =
        create(&Source::default(), &test_folder.path("db"), &Default::default(), &cancelled);
    assert!(matches!(outcome, Err(StoreError::Cancelled)));
    assert_eq!(test_folder.stored(), before);
    assert_eq!(test_folder.reopen().unwrap().live().len(), 4);
}

#[test]
fn a_second_writer_is_refused_and_readers_go_on() {
    let test_folder = TestFolder::new();
    test_folder.create(&chains(4)).unwrap();
    let writer = Writer::open(&test_folder.path("db")).unwrap();
    assert!(matches!(test_folder.remove(&[1]), Err(StoreError::Locked(_))));
    assert_eq!(test_folder.reopen().unwrap().live().len(), 4);
    drop(writer);
    test_folder.remove(&[1]).unwrap();
}

#[test]
fn readers_always_find_a_whole_database_while_it_changes() {
    let test_folder = TestFolder::new();
    test_folder.create(&chains(40)).unwrap();
    std::thread::scope(|scope| {
        let writer =
            scope.spawn(|| (0..20).try_for_each(|_| test_folder.add("a.smi", "CS\n").map(drop)));
        while !writer.is_finished() {
            let collection = test_folder.reopen().unwrap();
            assert_eq!(names(&collection).len() as u32, collection.graphs().slots());
        }
        writer.join().unwrap().unwrap();
    });
}

#[test]
fn a_secondary_index_is_built_once_and_again_when_corrupt_or_outdated() {
    let test_folder = TestFolder::new();
    test_folder.create(&chains(4)).unwrap();
    let secondary = |content: &[u8]| {
        let blob = test_folder.reopen().unwrap().secondary_index(
            "test",
            |blob| blob.verify(),
            |out| Ok(out.write_all(content)?),
        );
        blob.unwrap().all().unwrap().to_vec()
    };
    assert_eq!(secondary(b"first"), b"first");
    test_folder.add("more.smi", "CS\n").unwrap();
    assert_eq!(secondary(b"second"), b"first");

    let name = test_folder.stored().into_iter().find(|name| name.ends_with("extra")).unwrap();
    alter(&test_folder.path("db").join(name));
    assert_eq!(check(&test_folder.path("db"), &Progress::default()).unwrap().corrupt.len(), 1);
    assert_eq!(secondary(b"third"), b"third");
    assert!(test_folder.remove(&[1, 2, 3]).unwrap().rebuilt);
    assert_eq!(secondary(b"fourth"), b"fourth");
}

fn alter(path: &Path) {
    let mut bytes = fs::read(path).unwrap();
    bytes[0] ^= 1;
    fs::write(path, bytes).unwrap();
}

#[test]
fn every_cut_and_every_altered_byte_of_the_manifest_is_noticed() {
    let test_folder = TestFolder::new();
    test_folder.create(&chains(2)).unwrap();
    let path = test_folder.path("db").join(MANIFEST);
    let whole = fs::read(&path).unwrap();
    for at in 0..whole.len() {
        let mut altered = whole.clone();
        altered[at] ^= 1;
        for bytes in [&whole[..at], &altered] {
            fs::write(&path, bytes).unwrap();
            assert!(test_folder.reopen().unwrap_err().to_string().contains(MANIFEST), "byte {at}");
        }
    }
}

fn through_cache(cache: &Cache, source: &Source, alpha: f64) -> Option<Collection> {
    let options = OpenOptions { alpha: Some(alpha), ..OpenOptions::default() };
    cache.open(source, &options, &Progress::default()).unwrap()
}

#[test]
fn the_cache_serves_only_what_is_fresh_and_sound() {
    let test_folder = TestFolder::new();
    let cache = Cache { folder: test_folder.path("cache"), most_bytes: u64::MAX };
    let source = test_folder.file("data.smi", &chains(700));
    // Every build writes its files under new names.
    let build = |alpha| through_cache(&cache, &source, alpha).unwrap().manifest().clone();
    let first = build(0.1);
    assert_eq!(build(0.1), first);

    let entry = fs::read_dir(&cache.folder).unwrap().next().unwrap().unwrap().path();
    alter(&entry.join(&first.records.segments[0].text.name));
    let mended = build(0.1);
    assert_ne!(mended.index.name, first.index.name);
    assert_eq!(build(0.5).parameters.alpha, 0.5);
    assert_eq!(build(0.1), mended);

    let modified = fs::metadata(test_folder.path("data.smi")).unwrap().modified().unwrap();
    test_folder.file("data.smi", &chains(700).replace("chain", "CHAIN"));
    let file = fs::File::options().write(true).open(test_folder.path("data.smi")).unwrap();
    file.set_modified(modified).unwrap();
    assert_eq!(names(&through_cache(&cache, &source, 0.1).unwrap())[0].1, "CHAIN1");
}

#[test]
fn the_cache_is_bounded_and_may_be_unwritable() {
    let test_folder = TestFolder::new();
    let source = test_folder.file("data.smi", &chains(700));
    let cache = Cache { folder: test_folder.path("cache"), most_bytes: 1 };
    for alpha in [0.2, 0.3, 0.4] {
        through_cache(&cache, &source, alpha).unwrap();
        assert_eq!(fs::read_dir(&cache.folder).unwrap().count(), 1);
    }
    let blocked = Cache { folder: test_folder.path("data.smi").join("cache"), most_bytes: 1 };
    assert!(through_cache(&blocked, &source, 0.1).is_none());
}
