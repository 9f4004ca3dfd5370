//! Compressed files and archives: what is read of them, what is named, and their limits.

use std::fs;
use std::io::{Cursor, Write};

use zip::CompressionMethod;
use zip::write::SimpleFileOptions;

use super::graphs::DATASET;
use super::molfiles::molfile;
use super::streams::gzip;
use super::{bytes, check, check_refused, fixture, load, load_with};
use crate::formats::{ReadOptions, preview, read_lines, read_queries};

const TWO: [&str; 2] = ["CCO ethanol", "CCN ethylamine"];

type Files<'a> = &'a [(&'a str, &'a [u8])];

fn packed(name: &str) -> Vec<u8> {
    fs::read(fixture("../archives").join(name)).unwrap()
}

/// [`TWO`] in each compression, with its name.
fn compressed() -> [(&'static str, Vec<u8>); 4] {
    [
        ("gzip", gzip(TWO.join("\n") + "\n")),
        ("bzip2", packed("two.smi.bz2")),
        ("xz", packed("two.smi.xz")),
        ("zstd", packed("two.smi.zst")),
    ]
}

fn zip_by(method: CompressionMethod, files: Files) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        archive.start_file(*name, SimpleFileOptions::default().compression_method(method)).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

pub(super) fn zip(files: Files) -> Vec<u8> {
    zip_by(CompressionMethod::DEFLATE, files)
}

pub(super) fn tar(files: Files) -> Vec<u8> {
    let mut archive = tar::Builder::new(Vec::new());
    for (name, content) in files {
        let mut header = tar::Header::new_gnu();
        header.set_size(content.len() as u64);
        archive.append_data(&mut header, name, *content).unwrap();
    }
    archive.into_inner().unwrap()
}

fn archives(files: Files) -> [Vec<u8>; 3] {
    [zip(files), tar(files), gzip(tar(files))]
}

#[test]
fn streams_may_be_joined_and_padded_with_zeros() {
    for (_, stream) in compressed() {
        check(&stream, &TWO);
        check([&stream[..], &[0; 9001], &stream, &stream, &[0; 3]].concat(), &TWO.repeat(3));
    }
    let skippable_frame = b"\x50\x2a\x4d\x18\x02\0\0\0ab";
    check([skippable_frame, &packed("two.smi.zst")[..], skippable_frame].concat(), &TWO);
}

#[test]
fn a_stream_that_is_cut_or_changed_is_never_read_as_something_else() {
    for (name, stream) in compressed() {
        for length in 10..stream.len() {
            check_refused(&bytes("f", &stream[..length]), &format!("the {name} data is cut short"));
        }
        for place in 10..stream.len() {
            let mut changed = stream.clone();
            changed[place] ^= 4;
            if let Ok(loaded) = load(&bytes("f", changed)) {
                assert_eq!(loaded.summary(), TWO, "{name}, byte {place}");
            }
        }
        check_refused(&bytes("f", [&stream[..], &b"CCC propane\n".repeat(9)].concat()), "damaged");
    }
}

#[test]
fn an_archive_is_its_data_files_in_order() {
    let sdf = molfile("C O", &["1 2 1"], "");
    let long_name = format!("{}/b.txt", "folder".repeat(30));
    let files: Files = &[
        ("z.csv", b"id,smiles\npropane,CCC\n"),
        (&long_name, b"c1ccccc1 benzene\n"),
        ("a.sdf.gz", &gzip(sdf)),
        ("inner.zip", &zip(&[("two.smi.xz", &packed("two.smi.xz"))])),
    ];
    for archive in archives(files) {
        let loaded = load(&bytes("f", archive)).unwrap();
        let summary = loaded.summary();
        let smiles: Vec<_> = summary.iter().filter_map(|it| it.split(' ').next()).collect();
        assert_eq!(smiles, ["CCC", "C1=CC=CC=C1", "CO", "CCO", "CCN"]);
        assert_eq!(loaded.warnings(), [""; 0]);
    }
    check([tar(&[("a", b"CCO a")]), tar(&[("b", b"CCN b")])].concat(), &["CCO a", "CCN b"]);
    check(packed("methods.zip"), &["CCO stored", "CCN deflate", "CCS bzip2", "CCF lzma"]);
}

#[test]
fn a_workbook_is_told_from_an_archive_by_its_content() {
    let workbook = fs::read(fixture("sheets.xlsx")).unwrap();
    let expected = load(&bytes("a.xlsx", &workbook)).unwrap().summary();
    for content in [workbook.clone(), gzip(&workbook), zip(&[("a.xlsx", &workbook)])] {
        assert_eq!(load(&bytes("a.zip", content)).unwrap().summary(), expected);
    }
    check(zip(&[("xl/a.smi", b"CCO a")]), &["CCO a"]);
    let document = zip(&[("word/document.xml", b"<w/>")]);
    check_refused(&bytes("a.xlsx", document), "it is a Word document");
}

#[test]
fn other_files_are_named_and_passed_over() {
    let files: Files = &[
        ("README.txt", b"CCO is an example\nCCN is another\n"),
        (
            "notes.txt",
            b"I\nNo compound may be sold on.\nAll are made from c1ccccc1\nAsk us first.\n",
        ),
        ("a.smi", b"CCO a\n"),
        ("__MACOSX/._a.smi", b"\0\x05\x16\x07"),
        ("logo.png", b"\x89PNG\r\n"),
        ("prices.csv", b"id,price\nX1,12\nX2,15\n"),
        ("x.mol2", b"@<TRIPOS>MOLECULE\n"),
        ("y.mol2", b"@<TRIPOS>MOLECULE\n"),
        ("none.sdf", b""),
    ];
    for archive in archives(files) {
        let loaded = load(&bytes("f", archive)).unwrap();
        assert_eq!(loaded.summary(), ["CCO a"]);
        assert_eq!(
            loaded.warnings(),
            [
                "the file is empty",
                "passed over README.txt, notes.txt, __MACOSX/._a.smi, logo.png: not data files",
                "passed over prices.csv: it is a table in which no column of structures was \
                 found; choose one with --smiles-column",
                "passed over x.mol2, y.mol2: each is a Mol2 file; save it as SDF",
            ]
        );
    }
    check_refused(&bytes("f", zip(&files[6..7])), "no file in it can be read: passed over x.mol2");
    check_refused(&bytes("f", zip(&[])), "the archive is empty");
}

#[test]
fn problems_and_errors_name_the_member() {
    let inner = tar(&[("b.smi", b"CCO a\nC( b\n")]);
    let loaded = load(&bytes("f.zip", zip(&[("d/a.tar", &inner)]))).unwrap();
    let problem = loaded.entries[1].as_ref().unwrap_err();
    assert_eq!((problem.file.as_str(), problem.line), ("f.zip/d/a.tar/b.smi", 2));

    let refusals: [(&str, &[u8], &str); 3] = [
        ("b.smi.xz", &packed("two.smi.xz")[..40], "the xz data is cut short"),
        ("b.sdf", b"<html>Not found</html>", "it is a web page"),
        ("b.csv", b"left,right\nCCCO,c1ccccc1\nCCCN,c1ccccn1\n", "both"),
    ];
    for (name, content, cause) in refusals {
        let archive = zip(&[("in.tar", &tar(&[("a.smi", b"CCO"), (name, content)]))]);
        check_refused(&bytes("f", archive), &format!("cannot read f/in.tar/{name}: {cause}"));
    }
}

#[test]
fn an_archive_that_is_cut_damaged_or_encrypted_is_refused() {
    let files: Files = &[("a.smi", b"CCO a\n"), ("b.zip", &zip(&[("b.smi", b"CCN b\n")]))];
    let (stored, whole) = (zip_by(CompressionMethod::STORE, files), tar(files));
    // The second leaves the directory of the inner archive at the end.
    for length in [40, stored.len() - 60] {
        check_refused(&bytes("f", &stored[..length]), "cut short or damaged");
    }
    for length in [514, 1024, 1100] {
        check_refused(&bytes("f", &whole[..length]), "the tar archive is cut short");
    }
    let mut changed = stored.clone();
    changed[stored.windows(5).position(|it| it == b"CCO a").unwrap()] = b'N';
    check_refused(&bytes("f", changed), "f/a.smi: the zip data is damaged");
    check_refused(&bytes("f", packed("encrypted.zip")), "f/two.smi: it is encrypted");
}

#[test]
fn the_same_compounds_in_two_formats_are_remarked_on() {
    let sdf = molfile("O C", &["1 2 1"], "");
    for (name, smiles, count) in [("list.smi", "CO", 1), ("a.smi", "CN", 1), ("b.smi", "CN", 0)] {
        let archive = zip(&[("a.sdf", sdf.as_bytes()), (name, smiles.as_bytes())]);
        let loaded = load(&bytes("f", archive)).unwrap();
        let remark = format!("a.sdf and {name} may hold the same compounds");
        assert_eq!(loaded.warnings().iter().filter(|it| it.starts_with(&remark)).count(), count);
    }
}

#[test]
fn a_tudataset_is_read_from_its_archive() {
    let mut files = DATASET.map(|(name, text)| (name, text.as_bytes())).to_vec();
    files.push(("README.txt", b"Two graphs"));
    for archive in archives(&files) {
        let loaded = load(&bytes("f", archive)).unwrap();
        let sizes = loaded.entries.iter().flatten().map(|it| it.graph.view().node_count());
        assert_eq!(sizes.collect::<Vec<_>>(), [2, 3]);
    }
    check(zip(&[("plate_A.txt", b"CCO a")]), &["CCO a"]);
}

#[test]
fn queries_and_previews_look_inside() {
    let table = b"id,left,right\na,CCCO,c1ccccc1\nb,CCCN,c1ccccn1\n";
    let input = bytes("f", zip(&[("LICENSE", b"None"), ("a.csv", table)]));
    let shown = preview(&input, &ReadOptions::default()).unwrap().unwrap();
    assert_eq!((shown.columns.len(), shown.smiles_column), (3, None));
    let options = ReadOptions { smiles_column: Some("left".into()), ..ReadOptions::default() };
    assert_eq!(load_with(&input, &options).unwrap().entries.len(), 2);

    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, zip(&[("README", b"Hello"), ("a.smi", b"CO\n"), ("b.smi", b"CN\n")])).unwrap();
    let queries = read_queries(file.path()).unwrap();
    assert_eq!(queries.iter().map(|it| it.text.as_str()).collect::<Vec<_>>(), ["CO", "CN"]);
    assert_eq!(queries[0].unsupported, ["passed over README: not a data file"]);
    assert_eq!(read_lines(file.path()).unwrap().len(), 2);
}

#[test]
fn packing_is_bounded() {
    let layers = |count| (0..count).fold(b"CCO a".to_vec(), |content, _| gzip(content));
    check(layers(5), &["CCO a"]);
    check_refused(&bytes("f", layers(6)), "the limit of 5 layers");

    let blank = gzip(gzip("\n".repeat(1 << 20)).repeat(4000));
    check_refused(&bytes("f", blank), "the limit of 250 times its size");

    // The sixth byte of a frame gives its window, here of 1 GiB.
    let wide = b"\x28\xb5\x2f\xfd\x00\xa0\x01\0\0";
    check_refused(&bytes("f", wide), "a window of more than the limit of 128 MiB");
}
