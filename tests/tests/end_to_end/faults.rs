//! Files as vendors and laboratories save them, which must not be read as something else.
//!
//! `fixtures/faults/expected.tsv` has a row for each case: a command that is run in that
//! folder, a check, the right value, and the rule behind it.
//!
//! | Check | Holds if |
//! |---|---|
//! | `records 1,3` | These are the hits. `none` is no hit |
//! | `column name=a\|b` | This column of the CSV output has these cells |
//! | `refused WORDS` | The status is 2, and the words are on standard error |
//! | `warns WORDS` | The status is not 2, and the words are on standard error |
//! | `reopens FORMAT` | The export opens with the same structures, names and fields |

use std::fs;

use crate::sandbox::{PROGRAM, Run, Sandbox, fixture, records, table};

/// The words of a command. Apostrophes hold a word with spaces together.
fn words(command: &str) -> Vec<&str> {
    let parts = command.split('\'').enumerate();
    let words = parts.flat_map(|(place, part)| match place % 2 {
        0 => part.split_whitespace().collect(),
        _ => vec![part],
    });
    words.collect()
}

fn run(sandbox: &Sandbox, arguments: &[&str], format: &str) -> Run {
    let mut command = sandbox.prepare(PROGRAM);
    command.current_dir(fixture("faults")).args(arguments).args(["--format", format]);
    command.output().unwrap().into()
}

/// The same, for a command that must not fail.
fn answer(sandbox: &Sandbox, arguments: &[&str], format: &str) -> Result<Run, String> {
    let run = run(sandbox, arguments, format);
    if matches!(run.status, Some(0 | 1)) { Ok(run) } else { Err(format!("{run:?}")) }
}

fn column(table: &str, title: &str) -> String {
    let mut reader = csv::Reader::from_reader(table.as_bytes());
    let place = reader.headers().unwrap().iter().position(|it| it == title);
    let cells = reader.records().map(|row| place.map_or("?".into(), |it| row.unwrap()[it].into()));
    format!("{title}={}", cells.collect::<Vec<String>>().join("|"))
}

/// The error says what happened instead.
fn check(sandbox: &Sandbox, arguments: &[&str], kind: &str, expected: &str) -> Result<(), String> {
    let same = |got: String, wanted: &str| if got == wanted { Ok(()) } else { Err(got) };
    match kind {
        "records" => {
            let hits = records(&answer(sandbox, arguments, "json")?.lines()[0]);
            let hits: Vec<_> = hits.iter().map(u64::to_string).collect();
            same(if hits.is_empty() { "none".into() } else { hits.join(",") }, expected)
        }
        "column" => {
            let (title, _) = expected.split_once('=').unwrap();
            same(column(&answer(sandbox, arguments, "csv")?.out, title), expected)
        }
        "refused" | "warns" => {
            let run = run(sandbox, arguments, "table");
            let statuses = if kind == "refused" { 2..=2 } else { 0..=1 };
            let holds = run.status.is_some_and(|it| statuses.contains(&it))
                && run.err.to_lowercase().contains(&expected.to_lowercase());
            if holds { Ok(()) } else { Err(format!("{run:?}")) }
        }
        "reopens" => {
            let export = sandbox.path(&format!("export.{expected}"));
            fs::write(&export, answer(sandbox, arguments, expected)?.out).unwrap();
            let reopened = answer(sandbox, &["search", export.to_str().unwrap(), "*"], "csv")?;
            same(reopened.out, &answer(sandbox, arguments, "csv")?.out)
        }
        _ => Err("there is no such check".into()),
    }
}

#[test]
fn a_cumulene_is_exported_as_neither_isomer_and_counted() {
    let export = run(&Sandbox::new(), &["search", "cumulene.smi", "C"], "sdf").ends_with(0);
    assert_eq!(export.out.matches("  2  3  0  0  0\n").count(), 3, "{}", export.out);
    assert!(export.err.contains("left out in 1 record"), "{}", export.err);
}

#[test]
fn an_export_leaves_other_programs_nothing_to_guess_at_a_hypervalent_atom() {
    let sandbox = Sandbox::new();
    for (smiles, stated) in
        [("CN=[IH2]C", "  2  3  2  3  0"), ("C[S-](C)C", "S   0  0  0  0  0  3")]
    {
        sandbox.write("one.smi", smiles);
        let export = sandbox.run("search one.smi C --format sdf").ends_with(0).out;
        assert!(export.contains(stated), "{export}");
    }
}

#[test]
fn a_file_whose_fields_cannot_join_the_others_is_named() {
    let sandbox = Sandbox::new();
    sandbox.write("part1.csv", "smiles,name,weight\nCCC,propane,44\n");
    sandbox.write("part2.csv", "CCO,ethanol,46\nCCN,ethylamine,45\n");
    let run = sandbox.run("index part1.csv part2.csv --out db").ends_with(0);
    assert!(run.err.contains("part2.csv: it has no header"), "{}", run.err);
}

#[test]
fn every_case_gives_its_right_value() {
    let sandbox = Sandbox::new();
    let cases = table::<4>("faults/expected.tsv");
    let failures = cases.iter().filter_map(|[command, kind, expected, rule]| {
        let got = check(&sandbox, &words(command), kind, expected).err()?;
        Some(format!("{command}: {kind} {expected}, but {got} ({rule})\n"))
    });
    let failures: String = failures.collect();
    assert!(failures.is_empty(), "{failures}");
}
