//! Whatever is exported, in whatever format, reads back as the same molecule, name and fields.

use std::path::Path;

use fastrand::Rng;
use rayon::prelude::*;

use super::{Loaded, bytes, load};
use crate::chem::parse_smiles;
use crate::formats::export::{ExportFormat, ExportRecord};
use crate::formats::{Input, Record};
use crate::graph::{Graph, Kind, Label, Node, PackedGraph, Stereo};
use crate::matching::{AtomStatistics, Matcher, Pattern, Scratch, Verdict};

/// Each can follow any other in a chain. Ring 1 is free for the chain itself.
const LINKS: [&str; 24] = [
    "C",
    "O",
    "C(=O)",
    "C=C",
    "C=C",
    "C=C",
    "C(C)=C",
    "C(CC)=C(F)",
    "C=N",
    "C(=N/O)",
    "[C@H](C)",
    "[C@@H](O)",
    "[C@](F)(Cl)",
    "[C@H]([2H])",
    "[S@](=O)",
    "[C@H]2CC[C@@H](CC2)",
    "[C@]23CC[C@@H](C2)C(O3)",
    "c2cc([nH]c2)",
    "[13CH2]",
    "[N+](C)(C)",
    "[CH]",
    "[SH2]",
    "[Pt](<-N)",
    "C(*)",
];

/// A chain or a large ring of random links, with random slashes and stereo groups.
fn random_smiles(random: &mut Rng) -> String {
    let links = (0..random.usize(3..9))
        .flat_map(|_| [random.choice(["", "/", "\\"]).unwrap(), random.choice(LINKS).unwrap()]);
    let chain: String = links.collect();
    let smiles = if random.bool() { format!("C1CC{chain}/C1") } else { format!("N{chain}/C") };
    let marks = parse_smiles(&smiles).unwrap().written_stereo.unwrap();
    let groups = marks.iter().filter_map(|mark| match (mark, random.u8(..8)) {
        (Stereo::Centre { node, .. }, group @ ..3) => {
            Some(format!("{}:{node}", ["&1", "&2", "o1"][usize::from(group)]))
        }
        _ => None,
    });
    match Vec::from_iter(groups).join(",") {
        block if block.is_empty() => smiles,
        block => format!("{smiles} |{block}|"),
    }
}

/// Whether the matcher maps one molecule onto the other. It shares no code with the export's check.
fn are_same(one: &Record, other: &Record) -> bool {
    let mut kinds = Vec::new();
    let [one, other] = [one, other].map(|record| {
        // All that is known of an atom becomes its label, since only labels are matched exactly.
        let mut graph: Graph = record.graph.view().to_graph();
        let mut groups = vec![None; graph.nodes.len()];
        for mark in &mut graph.stereo {
            if let Stereo::Centre { node, group, .. } = mark {
                groups[usize::from(*node)] = group.take();
            }
        }
        for (node, group) in graph.nodes.iter_mut().zip(groups) {
            kinds.push((*node, group));
            let label = kinds.iter().position(|kind| *kind == (*node, group)).unwrap();
            *node = Node { label: label as Label, ..*node };
        }
        graph
    });
    let sizes = |graph: &Graph| (graph.nodes.len(), graph.edges.len(), graph.stereo.len());
    let pattern = Pattern { stereo: one.stereo.clone(), ..Pattern::from_labels(&one) };
    let matcher = Matcher::new(&pattern, &AtomStatistics::default());
    let verdict = matcher.test(&PackedGraph::new(&other).unwrap().view(), &mut Scratch::default());
    sizes(&one) == sizes(&other) && verdict == Verdict::Hit
}

impl Loaded {
    fn records(&self) -> Vec<&Record> {
        self.entries.iter().map(|entry| entry.as_ref().unwrap()).collect()
    }

    /// The values of a record under these titles.
    fn values(&self, record: &Record, titles: &[String]) -> Vec<String> {
        let value = |title: &String| {
            let mut fields = record.fields.iter();
            let field = fields.find(|(column, _)| self.schema.columns[*column as usize] == *title);
            field.map(|(_, value)| value.clone()).unwrap_or_default()
        };
        titles.iter().map(value).collect()
    }
}

/// Exports every record, and asserts that none is changed or said to be. Returns what is read back.
fn check_export(loaded: &Loaded, format: ExportFormat, titles: &[String]) -> Loaded {
    let (writer, records) = (format.as_text().unwrap(), loaded.records());
    let written = records.par_iter().map(|record| {
        let Record { name, source, .. } = record;
        let (graph, values) = (record.graph.view(), &loaded.values(record, titles));
        let kind = Kind::Molecules;
        let record = ExportRecord { kind, number: 1, graph, name, source, titles, values };
        let written = writer.record(&record).unwrap();
        assert_eq!(written.losses, [], "{name} as {format:?}: {source}");
        written.bytes
    });
    let own = writer.own_titles(Kind::Molecules).unwrap().iter().map(|&title| title.to_owned());
    let mut file = writer.header(&Vec::from_iter(own.chain(titles.iter().cloned()))).unwrap();
    file.extend(written.collect::<Vec<_>>().concat());
    let copies = load(&bytes("export", file)).unwrap();
    assert_eq!(copies.entries.len(), records.len());
    for (record, copy) in records.into_iter().zip(copies.records()) {
        assert!(are_same(record, copy), "{} became {}", record.source, copy.source);
        assert_eq!(copy.name, record.name);
        assert_eq!(copies.values(copy, titles), loaded.values(record, titles));
    }
    copies
}

/// Every format is written from SMILES, and then from molfiles.
fn check_every_format(loaded: &Loaded) {
    let titles = &loaded.schema.columns;
    let formats = || ExportFormat::ALL.iter().copied().filter(|it| it.as_text().is_some());
    for format in formats() {
        let copies = check_export(loaded, format, titles);
        if format == ExportFormat::Sdf {
            formats().for_each(|next| drop(check_export(&copies, next, titles)));
        }
    }
}

#[test]
fn the_samples_come_back_from_every_format() {
    for sample in gblender_samples::SAMPLES.iter().filter(|sample| sample.name != "toy") {
        let mut loaded = load(&bytes(sample.file_name, sample.bytes)).unwrap();
        // Layout takes the time, so only the large rings with stereo are all kept.
        let is_hard = |graph: Graph| {
            graph.stereo.iter().any(|mark| {
                matches!(*mark, Stereo::DoubleBond { ends, .. }
                if graph.nodes[usize::from(ends[0])].smallest_ring >= 8)
            })
        };
        let mut places = 0..;
        loaded.entries.retain(|entry| {
            let is_due = places.next().unwrap() % 25 == 0;
            entry.as_ref().is_ok_and(|record| is_due || is_hard(record.graph.view().to_graph()))
        });
        assert!(loaded.entries.len() > 40, "{sample:?}");
        check_every_format(&loaded);
    }
}

#[test]
fn generated_molecules_come_back_from_every_format() {
    let mut random = Rng::with_seed(14);
    let rows = (0..300).map(|number| {
        let value = random.choice(["", "> 100", "a, \"b\"", "µ; 1,5", "M  END"]).unwrap();
        format!("{}\tm{number}\t{value}\n", random_smiles(&mut random))
    });
    let table = format!("smiles\tname\tnote\n{}", String::from_iter(rows));
    check_every_format(&load(&bytes("generated", table)).unwrap());
}

#[test]
fn stereo_groups_radicals_and_dative_bonds_come_back_from_every_format() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/fixtures/faults");
    for name in [
        "enamine.cxsmiles",
        "rac-v3000.sdf",
        "dative.sdf",
        "cx-structure.smi",
        "export-ez-flip.smi",
    ] {
        check_every_format(&load(&Input::Path(folder.join(name))).unwrap());
    }
}
