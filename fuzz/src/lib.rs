//! What the fuzz targets do with whatever their parser accepts: perceive, search, lay out, export.

pub mod database;

use std::sync::LazyLock;

use gblender_engine::internal::chem::{self, Drawing};
use gblender_engine::internal::{depict, formats};
use gblender_engine::{
    Collection, ExportFormat, Mode, OpenOptions, Progress, Query, QueryEntry, SearchOptions, Source,
};

/// How many records of a file are drawn and exported.
const MOST_RECORDS: usize = 4;

/// Takes a structure through all that a drawn query meets.
pub fn use_drawing(drawing: &Drawing) {
    chem::perceive(drawing);
    chem::write_smarts(drawing);
    let written = chem::write_cxsmiles(drawing);
    if !drawing.atoms.is_empty() && !depict::is_plain_graph(drawing) {
        assert!(chem::parse_cxsmiles(&written).is_ok(), "cannot read our own {written}");
    }
    let laid_out = depict::lay_out(drawing);
    assert!(laid_out.atoms.iter().flat_map(|atom| atom.position).all(f32::is_finite));
    depict::Picture::new(&laid_out).to_svg("", None);
    formats::write_molfile(&laid_out, "");
}

/// Searches a few molecules in the mode and with the switches that `choice` picks.
pub fn use_query(query: &Query, choice: usize) {
    static RECORDS: LazyLock<Collection> = LazyLock::new(|| {
        let text = "C[C@H](N)c1cc[nH]c1 |&1:1|\nC/C=C/C(=O)[O-].[Na+]\nO=c1cccc[nH]1\nC[S+](C)[O-]\nC1CC2CC12\n";
        open(text.as_bytes(), "smi").expect("these are SMILES")
    });
    let mut options = SearchOptions::default();
    options.mode =
        [Mode::Contains, Mode::Exact, Mode::ContainedIn, Mode::Near { missing: 1 }][choice % 4];
    (options.stereo, options.tautomers) = (choice & 4 != 0, choice & 8 != 0);
    if let Ok(hits) = RECORDS.search(query, &options) {
        hits.records().take(1).for_each(|record| drop(hits.svg(record)));
    }
}

/// Reads text as one query.
pub fn use_query_text(text: &str) {
    if let Ok(drawing) = formats::parse_query(text).query {
        use_drawing(&drawing);
    }
    if let Ok(query) = QueryEntry::parse(text).query {
        use_query(&query, text.len());
    }
}

/// Reads bytes as a data file, and as a query.
pub fn use_file(bytes: &[u8], extension: &str) {
    if let Some(collection) = open(bytes, extension) {
        use_collection(&collection);
    }
    use_query_text(&String::from_utf8_lossy(bytes));
}

/// Reads, draws and exports the first records.
pub fn use_collection(collection: &Collection) {
    let _ = (collection.info(), collection.problems());
    let records = (1..=20).filter_map(|number| collection.record(number).ok());
    let records: Vec<_> = records.take(MOST_RECORDS).collect();
    for record in &records {
        let _ = (record.svg(), record.smiles());
    }
    for format in [ExportFormat::Csv, ExportFormat::Smiles, ExportFormat::Sdf] {
        let numbers = records.iter().map(|record| record.number());
        let _ = collection.export(numbers, format, std::io::sink(), &Progress::default());
    }
}

fn open(bytes: &[u8], extension: &str) -> Option<Collection> {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let path = folder.path().join("input").with_extension(extension);
    std::fs::write(&path, bytes).expect("room for the input");
    let mut options = OpenOptions::default();
    options.max_edges = Some(1);
    Collection::open_with(&Source::Files(vec![path]), &options, &Progress::default()).ok()
}

/// Keeps all work on the fuzzer's thread, whose coverage it follows.
pub fn use_one_thread() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread();
    pool.build_global().expect("no pool has been started");
}
