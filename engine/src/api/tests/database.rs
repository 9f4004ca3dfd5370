use super::{collection, file};
use crate::{Collection, Database, ErrorKind, OpenOptions, Progress, Source};

#[test]
fn records_are_added_and_removed_while_an_open_collection_stays_as_it_was() {
    let ((before, folder), progress) = (collection("CCO ethanol\n"), Progress::default());
    let database = Database::at(folder.path().join("db"));
    let more = file(&folder, "CCN amine\nC1C broken\nCCS thiol\n");
    let added = database.add(&more, &OpenOptions::default(), &progress).unwrap();
    assert_eq!((added.records, added.skipped, added.first_number), (2, 1, Some(2)));
    let [problem] = &added.problems[..] else { panic!("{:?}", added.problems) };
    assert_eq!((problem.record(), problem.line(), problem.is_skipped()), (3, 2, true));
    assert_eq!(added.collection.problems().unwrap(), [problem.to_string()]);

    for absent in [0, 3, 5] {
        assert_eq!(
            database.remove(&[1, absent], &progress).unwrap_err().kind(),
            ErrorKind::NotFound
        );
    }
    let removed = database.remove(&[1], &progress).unwrap();
    assert_eq!((removed.records, removed.skipped, removed.first_number), (1, 0, None));
    let (after, info) = (&removed.collection, removed.collection.info());
    assert_eq!((after.records(), info.skipped, info.removed), (2, 1, 1));
    assert_eq!(after.record(4).unwrap().name(), "thiol");
    assert_eq!(after.record(1).unwrap_err().kind(), ErrorKind::NotFound);
    assert_eq!((before.records(), before.name(1).unwrap().as_str()), (1, "ethanol"));
}

#[test]
fn a_check_names_the_file_that_was_altered() {
    let (_, folder) = collection("CCO\n");
    let path = folder.path().join("db");
    let check = || Database::at(&path).check(&Progress::default()).unwrap();
    assert!(check().faults.is_empty());
    let files = std::fs::read_dir(&path).unwrap().map(|entry| entry.unwrap().path());
    let index =
        files.into_iter().find(|it| it.extension().is_some_and(|it| it == "index")).unwrap();
    std::fs::write(&index, "not an index").unwrap();
    let check = check();
    let faults: Vec<_> = check.faults.iter().map(|it| (it.kind(), it.path())).collect();
    assert_eq!(faults, [(ErrorKind::Corrupt, Some(&*index))]);
    assert!(check.records_are_sound);
}

#[test]
fn each_way_to_fail_has_its_kind() {
    let (folder, progress) = (tempfile::tempdir().unwrap(), Progress::default());
    let create = |source: &Source, options: &OpenOptions, progress: &Progress| {
        Database::at(folder.path().join("db")).create(source, options, progress).unwrap_err().kind()
    };
    let usual = OpenOptions::default();
    assert_eq!(Collection::open("sample:none").unwrap_err().kind(), ErrorKind::NotFound);
    assert_eq!(create(&Source::Sample("none".into()), &usual, &progress), ErrorKind::NotFound);
    assert_eq!(create(&file(&folder, ""), &usual, &progress), ErrorKind::Input);
    let (good, wrong) = (file(&folder, "CCO\n"), OpenOptions { alpha: Some(2.0), ..usual.clone() });
    assert_eq!(create(&good, &wrong, &progress), ErrorKind::InvalidArgument);
    let error = Database::at(folder.path()).check(&progress).unwrap_err();
    assert_eq!((error.kind(), error.path()), (ErrorKind::WrongPath, Some(folder.path())));
    progress.cancel();
    assert_eq!(create(&good, &usual, &progress), ErrorKind::Cancelled);
}

#[test]
fn a_cancelled_removal_removes_nothing() {
    let ((_, folder), progress) = (collection("CCO\nCCN\nCCS\n"), Progress::default());
    progress.cancel();
    let path = folder.path().join("db");
    let error = Database::at(&path).remove(&[1], &progress).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Cancelled);
    assert_eq!(Collection::open(path.to_str().unwrap()).unwrap().records(), 3);
}

#[test]
fn a_source_needs_a_file() {
    let no_files = Source::Files(Vec::new());
    let no_files = Collection::open_with(&no_files, &<_>::default(), &<_>::default());
    for opened in [no_files, Collection::open("")] {
        assert_eq!(opened.unwrap_err().to_string(), "no data file was named");
    }
}
