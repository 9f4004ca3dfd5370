//! Seeded mutations of a file of every kind. No reader may panic, hang, or hand on nonsense.

use std::fs;

use fastrand::Rng;

use super::archives::{tar, zip};
use super::cdxml::sampler;
use super::graphs::{DATASET, dataset_with};
use super::molfiles::{molfile, v3000};
use super::streams::gzip;
use super::{bytes, fixture, load};
use crate::chem::drawn_pattern;
use crate::formats::{Input, ReadOptions, parse_query, preview, write_molfile};

const ROUNDS: usize = 100;
const TOKENS: [&str; 24] = [
    "\n",
    "\r",
    " ",
    "\t",
    ",",
    ";",
    "\"",
    "|",
    "#",
    "-",
    "0",
    "-1",
    "999",
    "2147483647",
    "-2147483648",
    "1e38",
    "NaN",
    "é",
    "\u{2003}",
    "$$$$\n",
    "M  END\n",
    "> <",
    "[",
    "(",
];

/// The fixtures, and files with the lines that those lack.
fn seeds() -> Vec<Vec<u8>> {
    let mut paths: Vec<_> =
        fs::read_dir(fixture("")).unwrap().map(|it| it.unwrap().path()).collect();
    paths.sort();
    let properties = "  2 F    2   7   8\nA    1\nOMe\nM  CHG  1   1   1\nM  RAD  1   2   2\nM  ISO  1   1  13\n\
        M  ALS   3  2 T N   O   \nM  SUB  1   1  -2\nM  RBC  1   1   2\nM  ZBO  1   1   0\nM  HYD  1   1   1\n\
        M  MRV SMA   1 [#6;R]\nM  STY  1   1 DAT\nM  SAL   1  1   2\nM  SDT   1 MRV_IMPLICIT_H\nM  SED   1 IMPL_H1\n";
    let atoms = [
        "1 C 0 0 1 0 CHG=1 VAL=3",
        "2 NOT [N,O] 1 0 0 0 HCOUNT=2",
        "3 * 0 1 0 0 MASS=2",
        "4 O 0 2 0 0 RAD=2",
    ];
    let group = "BEGIN SGROUP\n1 DAT 0 ATOMS=(1 2) FIELDNAME=MRV_COORDINATE_BOND_TYPE -\nFIELDDATA=1\nEND SGROUP\n";
    let labels =
        "A    1\nN3\nM  RGP  1   3   1\nM  STY  1   1 SUP\nM  SAL   1  2   4   5\nM  SMT   1 Et\n";
    let racemic = "BEGIN COLLECTION\nMDLV30/STERAC1 ATOMS=(1 1)\nEND COLLECTION\n";
    let made = [
        molfile("C,1,3,0,2,0,4 L L", &["1 2 1 1", "2 3 2 3 0 1"], properties),
        v3000(&atoms, &["1 8 1 2 CFG=1 TOPO=1", "2 1 3 4 ENDPTS=(2 1 2)"], group),
        molfile("C Ac R# C C", &["1 2 1", "1 3 1", "1 4 1", "4 5 1"], labels),
        v3000(
            &["1 C 0 0 0 0", "2 R# 1 0 0 0 RGROUPS=(1 2)", "3 Boc 0 1 0 0"],
            &["1 1 1 3"],
            racemic,
        ),
        format!("name,mol\na,\"{}\"\n", molfile("C O", &["1 2 1"], "")),
        "t # 0\nv 0 A\nv 1 B\ne 0 1 x\nt # 1 * 5\nv 0 A\nx: 1\nt # -1\n".to_owned(),
        sampler(),
    ];
    // The made files are the only ones of their kinds, so they get more turns.
    let made = made.iter().cycle().take(8 * made.len()).map(|text| text.clone().into_bytes());
    paths.iter().map(|path| fs::read(path).unwrap()).chain(made).collect()
}

fn mutated(seed: &[u8], random: &mut Rng) -> Vec<u8> {
    let mut content = seed.to_vec();
    for _ in 0..random.usize(1..5) {
        let start = random.usize(0..=content.len());
        let reach = *random.choice(&[0, 1, 3, 80]).unwrap();
        let end = (start + random.usize(0..=reach)).min(content.len());
        let from = random.usize(0..seed.len());
        let replacement = match random.u8(0..8) {
            0 => Vec::new(),
            1 => (start..end).map(|_| random.u8(..)).collect(),
            2 => (start..end).map(|_| random.u8(b'0'..=b'9')).collect(),
            3 => seed[from..seed.len().min(from + 80)].to_vec(),
            4 if random.u8(0..4) == 0 => return content[..start].to_vec(),
            _ => random.choice(TOKENS).unwrap().into(),
        };
        content.splice(start..end, replacement);
    }
    content
}

/// Returns how many records were read.
fn read_soundly(input: &Input) -> usize {
    if let Ok(Some(table)) = preview(input, &ReadOptions::default()) {
        assert!(
            table
                .smiles_column
                .into_iter()
                .chain(table.name_column)
                .all(|it| it < table.columns.len())
        );
    }
    let Ok(loaded) = load(input) else { return 0 };
    for entry in &loaded.entries {
        match entry {
            Ok(record) => {
                assert!(record.graph.view().node_count() > 0);
                assert!(
                    record
                        .fields
                        .iter()
                        .all(|&(column, _)| (column as usize) < loaded.schema.columns.len())
                );
            }
            Err(problem) => {
                assert!(problem.line > 0 && !problem.file.is_empty() && !problem.cause.is_empty())
            }
        }
    }
    loaded.entries.iter().flatten().count()
}

#[test]
fn mutated_files_are_read_or_refused() {
    let mut random = Rng::with_seed(1);
    for (number, seed) in seeds().iter().enumerate() {
        let mut records = 0;
        for round in 0..ROUNDS {
            let content = mutated(seed, &mut random);
            if let Ok(drawing) = parse_query(&String::from_utf8_lossy(&content)).query {
                assert!(drawn_pattern(&drawing, true).atom_of.len() <= drawing.atoms.len());
                assert_eq!(
                    parse_query(&write_molfile(&drawing, "")).query.map(|it| it.bonds.len()),
                    Ok(drawing.bonds.len())
                );
            }
            records +=
                read_soundly(&bytes("f", if round % 16 == 0 { gzip(content) } else { content }));
        }
        assert!(records > 0, "no mutation of seed {number} got as far as a record");
    }
}

#[test]
fn mutated_archives_are_read_or_refused() {
    let mut random = Rng::with_seed(3);
    let files = [("a.smi", &b"CCO a\n"[..]), ("b.smi.gz", &gzip("CCN b\n"))];
    let methods = fs::read(fixture("../archives/methods.zip")).unwrap();
    for seed in [zip(&files), tar(&files), methods] {
        let records =
            (0..3 * ROUNDS).map(|_| read_soundly(&bytes("f", mutated(&seed, &mut random))));
        assert!(records.sum::<usize>() > 0);
    }
}

#[test]
fn mutated_tudatasets_are_read_or_refused() {
    let mut random = Rng::with_seed(2);
    let records = DATASET.iter().cycle().take(2 * ROUNDS).map(|(name, text)| {
        let (_folder, input) = dataset_with(name, &mutated(text.as_bytes(), &mut random));
        read_soundly(&input)
    });
    assert!(records.sum::<usize>() > 0);
}
