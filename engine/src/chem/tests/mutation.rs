//! Mutated text never panics a reader, and whatever is still read keeps every promise.

use fastrand::Rng;

use super::{drawing, drawn, drugs, finds_in, smarts};
use crate::chem::{
    SyntaxError, drawing_from_smarts, formula, molecule_drawing, parse_smarts, parse_smiles,
    perceive, write_smarts, write_smiles,
};
use crate::graph::{Graph, PackedGraph, bond};
use crate::matching::{AtomStatistics, Matcher, Scratch};

const SMILES_PARTS: &str = r"c n o s C N P Cl * [H] [2H] [nH] [n+] [O-] [Fe] [C@H] [S@@] [CH255] [N-127] [B+99] ( ) [ ] 1 2 %10 = # $ : ~ - -> <- / \ . @ é";
const SMARTS_PARTS: &str =
    r"c C a * [ ] ( ) $( ! & , ; H h R r X D v z ^2 # 0 1 65535 { } - + @ @@ / \ = : ~ . _ é";
const PATTERNS: [&str; 5] = [
    "[$([NX3;H2,H1;!$(NC=O)])]-;!@c1ccccc1",
    "[#6;R{1-2}]=,:[#7,#8;!H0;+0].[13C-{1-}]",
    r"C/C=C\[C@@H]([2H])[O,S;D2]",
    "[#6]1:[#6]:[#7;!H0]:[#6]:[#6]:1-[!#6;!#1;d1]",
    "[#7]-[#6@](-[#8])-[#6]/;-[#6]=[#6]/;-*",
];

fn mutated(text: &str, parts: &str, random: &mut Rng) -> String {
    let parts: Vec<_> = parts.split(' ').collect();
    let mut letters: Vec<char> = text.chars().collect();
    for _ in 0..random.usize(1..4) {
        let start = random.usize(..=letters.len());
        let end = (start + random.usize(..2)).min(letters.len());
        let part = if random.u8(..4) == 0 { "" } else { parts[random.usize(..parts.len())] };
        letters.splice(start..end, part.chars());
    }
    letters.into_iter().collect()
}

fn assert_points_into(text: &str, error: &SyntaxError) {
    assert!((1..=text.chars().count() + 1).contains(&error.column), "{text}: {error}");
}

/// Screening relies on this: it takes a bond at an atom that is not aromatic to be no aromatic one.
fn assert_aromatic_bonds_join_aromatic_atoms(text: &str, graph: &Graph) {
    for edge in graph.edges.iter().filter(|edge| edge.label == bond::AROMATIC) {
        assert!(
            [edge.from, edge.to].iter().all(|&end| graph.nodes[usize::from(end)].aromatic),
            "{text}"
        );
    }
}

#[test]
fn an_aromatic_bond_always_joins_aromatic_atoms() {
    let odd = [
        "C:C",
        "c1ccccc1:C",
        "c1ccccc1:cc",
        "c1ccccc1c",
        "C1CC:CC1",
        "c1ccnc1",
        "*1:c:c:c:c:1",
        "c1ccccc1:[Fe]",
    ];
    for smiles in drugs().chain(odd) {
        assert_aromatic_bonds_join_aromatic_atoms(smiles, &super::graph(smiles));
    }
}

#[test]
fn mutated_smiles() {
    let mut random = Rng::with_seed(1);
    let seeds: Vec<_> = drugs().filter(|smiles| smiles.len() < 60).collect();
    let mut read = 0;
    for _ in 0..8_000 {
        let text = mutated(seeds[random.usize(..seeds.len())], SMILES_PARTS, &mut random);
        let Ok(query) = parse_smiles(&text).inspect_err(|error| assert_points_into(&text, error))
        else {
            continue;
        };
        read += 1;
        let record = perceive(&query).graph;
        assert_aromatic_bonds_join_aromatic_atoms(&text, &record);
        assert!(finds_in(&drawn(&query), &record), "{text} does not find itself");
        assert!(finds_in(&smarts(&write_smarts(&query)), &record), "{text} as SMARTS");
        assert_eq!(formula(&super::graph(&write_smiles(&query))), formula(&record), "{text}");
        assert_eq!(
            drawing(&write_smiles(&molecule_drawing(&record))).bonds.len(),
            record.edges.len(),
            "{text}"
        );
    }
    assert!(read > 800, "only {read} were read");
}

#[test]
fn mutated_smarts() {
    let mut random = Rng::with_seed(2);
    let record = PackedGraph::new(&super::graph("C/C=C/[C@H](N)Oc1cc[nH]c1")).unwrap();
    let mut read = 0;
    for _ in 0..8_000 {
        let text = mutated(PATTERNS[random.usize(..PATTERNS.len())], SMARTS_PARTS, &mut random);
        let Ok(pattern) =
            parse_smarts(&text, true).inspect_err(|error| assert_points_into(&text, error))
        else {
            continue;
        };
        read += 1;
        let verdict = |pattern: &_| {
            Matcher::new(pattern, &AtomStatistics::default())
                .test(&record.view(), &mut Scratch::default())
        };
        let expected = verdict(&pattern);
        if let Some(query) = drawing_from_smarts(&text).unwrap() {
            assert_eq!(verdict(&smarts(&write_smarts(&query))), expected, "{text}");
        }
    }
    assert!(read > 800, "only {read} were read");
}
