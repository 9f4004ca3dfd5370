use super::{bytes, check, load};
use crate::formats::{parse_query, read_queries};

const RACEMATE: &str = "O[C@H]1CCCC[C@@H]1N |$;;;;;;;$,&1:1,6,r|";

#[test]
fn a_block_stays_with_its_smiles_in_any_table() {
    let after_tab = RACEMATE.replace(' ', "\t");
    for text in [
        format!("{RACEMATE} rac\nCCCO propanol\n"),
        format!("{RACEMATE}\trac\nCCCO\tpropanol\n"),
        format!("{after_tab}\trac\nCCCO\tpropanol\n"),
        format!("smiles\tname\n{after_tab}\trac\nCCCO\tpropanol\n"),
        format!("rac {RACEMATE}\npropan 1 ol CCCO\n"),
        format!("smiles,name\n{RACEMATE},rac\nCCCO,propanol\n"),
        format!("smiles,name\n\"{RACEMATE}\",rac\nCCCO,propanol\n"),
        format!("name;smiles\nrac;{RACEMATE}\npropanol;CCCO\n"),
        format!("smiles|name\n{RACEMATE}|rac\nCCCO|propanol\n"),
    ] {
        let loaded = load(&bytes("file", &text)).unwrap();
        let first = loaded.entries[0].as_ref().unwrap();
        assert_eq!((&*first.source, &*first.name), (RACEMATE, "rac"), "{text}");
        assert_eq!(first.graph.view().stereo().filter_map(|mark| mark.group()).count(), 2);
        assert!(loaded.entries.len() == 2 && loaded.causes().is_empty(), "{text}");
    }
}

#[test]
fn the_abbreviations_of_a_record_are_written_out() {
    check("*CC* |$OMe;;;CF3$| ether\n", &["COCCC(F)(F)F ether"]);
}

#[test]
fn a_record_outlives_its_bad_block() {
    for (line, phrase) in [
        ("CCO |&1:7| x", "no atom 7"),
        ("CCO |&1:1 x", "never closed"),
        ("*CC |$X_p;;$| x", "wildcards"),
    ] {
        let loaded = load(&bytes("file", format!("CCCC butane\n{line}\n"))).unwrap();
        assert!(loaded.entries[1].is_ok() && loaded.causes()[0].contains(phrase), "{line}");
    }
}

#[test]
fn queries_may_be_cxsmiles_or_inchi() {
    const PHENOL: &str = "InChI=1S/C6H6O/c7-6-4-2-1-3-5-6/h1-5,7H";
    assert_eq!(parse_query(&format!("{RACEMATE} rac")).text, RACEMATE);
    assert!(parse_query("CC |&1:0").query.is_err());
    let folder = tempfile::tempdir().unwrap();
    for text in [
        format!("{PHENOL}\n{RACEMATE}\n"),
        format!("InChI\tname\n# remark\n{PHENOL}\tphenol\n{RACEMATE}\trac\n"),
        format!("inchi,name\n\"{PHENOL}\",phenol\n\"{RACEMATE}\",rac\n"),
    ] {
        std::fs::write(folder.path().join("queries"), &text).unwrap();
        let read = read_queries(&folder.path().join("queries")).unwrap();
        let titles: Vec<_> = read.iter().map(|it| (&*it.text, it.query.is_ok())).collect();
        assert_eq!(titles, [(PHENOL, true), (RACEMATE, true)], "{text}");
    }
}
