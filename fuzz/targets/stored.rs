//! The stored format. `check` must survive any database, and all else one that passes it.
#![no_main]

use std::path::Path;

use gblender_engine::{
    Collection, Database, Mode, Progress, Query, QueryEntry, SearchOptions, Source,
};
use gblender_fuzz::database::altered_copy;
use gblender_fuzz::use_collection;

const FIXTURES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/fixtures/databases");

libfuzzer_sys::fuzz_target!(init: gblender_fuzz::use_one_thread(), |bytes: &[u8]| {
    let Some((&choice, edits)) = bytes.split_first() else { return };
    let name = ["groups-2", "graphs-1", "molecules-1"][usize::from(choice) % 3];
    let (folder, progress) = (tempfile::tempdir().unwrap(), Progress::default());
    altered_copy(&Path::new(FIXTURES).join(name), folder.path(), edits).unwrap();
    if !Database::at(folder.path()).check(&progress).is_ok_and(|it| it.faults.is_empty()) {
        return;
    }
    let source = Source::Database(folder.path().to_owned());
    let Ok(collection) = Collection::open_with(&source, &Default::default(), &progress) else { return };
    use_collection(&collection);
    let graph = QueryEntry::parse("t # 0\nv 0 A\nv 1 B\ne 0 1 x\n").query;
    let molecules = ["CC", "C[C@H](N)c1ccccc1"].map(Query::smiles);
    for query in molecules.into_iter().chain([graph, Query::smarts("[NH2,$(O=C)]")]).flatten() {
        for mode in [Mode::Contains, Mode::ContainedIn, Mode::Near { missing: 1 }] {
            let mut options = SearchOptions::default();
            (options.mode, options.stereo) = (mode, choice & 4 != 0);
            let _ = collection.search(&query, &options);
        }
    }
});
