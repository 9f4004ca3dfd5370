//! Plain graphs: gSpan text and TUDataset folders.

use std::fs;

use super::{Loaded, bytes, check_refused, load};
use crate::chem::{BondKind, Symbol, plain_drawing};
use crate::formats::{Input, parse_query, write_gspan};

pub(super) const DATASET: [(&str, &str); 5] = [
    ("DS_graph_indicator.txt", "1\n1\n2\n2\n2\n"),
    ("DS_A.txt", "1, 2\n2, 1\n3, 5\n5, 3\n"),
    ("DS_node_labels.txt", "7\n8\n7\n7\n9\n"),
    ("DS_edge_labels.txt", "1\n1\n2\n2\n"),
    ("DS_graph_labels.txt", "-1\n1\n"),
];

/// Each graph in gSpan text on one line, or `!` and the line if it is skipped.
fn graphs(loaded: &Loaded) -> Vec<String> {
    let lines = loaded.entries.iter().map(|entry| match entry {
        Err(problem) => format!("!{}", problem.line),
        Ok(record) => {
            let text = write_gspan(
                &plain_drawing(&record.graph.view().to_graph(), &loaded.schema.labels),
                0,
            );
            format!("{}: {}", record.name, text.lines().skip(1).collect::<Vec<_>>().join(", "))
        }
    });
    lines.collect()
}

/// [`DATASET`] in a folder, with one file replaced.
pub(super) fn dataset_with(name: &str, content: &[u8]) -> (tempfile::TempDir, Input) {
    let folder = tempfile::tempdir().unwrap();
    DATASET.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    fs::write(folder.path().join(name), content).unwrap();
    let input = Input::Path(folder.path().to_owned());
    (folder, input)
}

#[test]
fn gspan_text_is_read_in_all_its_dialects() {
    let text = "# mined\nt # 4 * 90\nv 10 A\nv 20 B\ne 10 20 x\ne 20 10 x\nx: 1 2\n\nT#b\nV\t1\tA\nV 2 A\nE 1 2\nt # -1\n";
    let loaded = load(&bytes("g", text)).unwrap();
    assert_eq!(graphs(&loaded), ["4: v 0 A, v 1 B, e 0 1 x", "b: v 0 A, v 1 A, e 0 1 0"]);
    assert!(loaded.causes().is_empty());
}

#[test]
fn a_bad_graph_is_skipped_alone_and_a_lost_edge_is_named() {
    let text = "t # 0\nv 0 A\ne 0 1 x\nt # 1\nt # 2\nv 0 A\nv 0 B\nt # 3\nv 0 A\ne 0 0 x\n";
    let loaded = load(&bytes("g", text)).unwrap();
    assert_eq!(graphs(&loaded), ["!3", "!4", "!7", "3: v 0 A"]);
    assert_eq!(loaded.causes()[3], "an edge from a node to itself is left out");
}

#[test]
fn a_graph_query_comes_back_with_its_wildcards() {
    let text = "t # 1\nv 0 big node\nv 1 *\nv 2 C\ne 0 1 *\ne 1 2 x\n";
    let drawing = parse_query(text).query.unwrap();
    assert_eq!((&drawing.atoms[1].symbol, &drawing.bonds[0].kind), (&Symbol::Any, &BondKind::Any));
    assert_eq!(write_gspan(&drawing, 1), text);
}

#[test]
fn a_tudataset_is_read_from_its_folder() {
    let (folder, input) = dataset_with("README.txt", b"");
    let loaded = load(&input).unwrap();
    assert_eq!(graphs(&loaded), ["1: v 0 7, v 1 8, e 0 1 1", "2: v 0 7, v 1 7, v 2 9, e 0 2 2"]);
    assert_eq!(loaded.entries[0].as_ref().unwrap().fields, [(0, "-1".to_owned())]);
    check_refused(&Input::Path(folder.path().join("DS_A.txt")), "open its folder");
}

#[test]
fn faults_of_a_tudataset_name_their_file() {
    let (_folder, input) = dataset_with("DS_A.txt", b"1, 2\n2, 1\n3, 9\n5, 3\n");
    let loaded = load(&input).unwrap();
    assert_eq!(graphs(&loaded), ["1: v 0 7, v 1 8, e 0 1 1", "!3"]);
    assert!(loaded.entries[1].as_ref().unwrap_err().file.ends_with("DS_A.txt"));
    let (_folder, input) = dataset_with("DS_node_labels.txt", b"7\n8\n");
    check_refused(&input, "DS_node_labels.txt has 2 lines, and the other files call for 5");
}
