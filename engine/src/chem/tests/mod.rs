//! Tests of the chemistry, from text to hits. Expected values are RDKit's unless a test says why
//! not.

mod cxsmiles;
mod drawn;
mod inchi;
mod labels;
mod mutation;
mod perception;
mod smarts;
mod stereo;
mod writing;

use super::{Drawing, drawn_pattern, parse_smarts, parse_smiles, perceive};
use crate::graph::{Graph, PackedGraph};
use crate::matching::{AtomStatistics, Matcher, Pattern, Scratch, Verdict};

pub(super) fn drawing(smiles: &str) -> Drawing {
    parse_smiles(smiles).unwrap_or_else(|error| panic!("{smiles}: {error}"))
}

pub(super) fn graph(smiles: &str) -> Graph {
    perceive(&drawing(smiles)).graph
}

fn smarts(text: &str) -> Pattern {
    parse_smarts(text, true).unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// The pattern of a drawing, with stereo on.
fn drawn(drawing: &Drawing) -> Pattern {
    drawn_pattern(drawing, true).pattern
}

pub(super) fn finds_in(pattern: &Pattern, graph: &Graph) -> bool {
    let packed = PackedGraph::new(graph).unwrap();
    let verdict = Matcher::new(pattern, &AtomStatistics::default())
        .test(&packed.view(), &mut Scratch::default());
    assert_ne!(verdict, Verdict::Undecided);
    verdict == Verdict::Hit
}

/// Asserts that a pattern finds each of `hits` and none of `misses`: SMILES with spaces between.
#[track_caller]
fn assert_finds(name: &str, pattern: &Pattern, hits: &str, misses: &str) {
    for (molecules, wanted) in [(hits, true), (misses, false)] {
        for smiles in molecules.split_whitespace() {
            assert_eq!(finds_in(pattern, &graph(smiles)), wanted, "{name} in {smiles}");
        }
    }
}

/// Whether two drawings are the same stereoisomer of the same molecule.
fn are_same(one: &Drawing, other: &Drawing) -> bool {
    let [first, second] = [one, other].map(|it| perceive(it).graph);
    let statistics = |graph: &Graph| {
        let mut nodes: Vec<_> = graph.nodes.iter().map(|node| format!("{node:?}")).collect();
        nodes.sort();
        (nodes, graph.edges.len(), graph.stereo.len())
    };
    let pattern = Pattern { stereo: first.stereo.clone(), ..Pattern::from_labels(&first) };
    statistics(&first) == statistics(&second) && finds_in(&pattern, &second)
}

/// The SMILES of the approved drugs.
pub(super) fn drugs() -> impl Iterator<Item = &'static str> {
    let sample = gblender_samples::SAMPLES.iter().find(|it| it.file_name == "drugs.csv").unwrap();
    str::from_utf8(sample.bytes)
        .unwrap()
        .lines()
        .skip(1)
        .map(|line| line.split(',').next().unwrap())
}
