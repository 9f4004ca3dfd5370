//! SMILES files, delimited tables and workbooks.

use super::{bytes, check, check_refused, fixture, load, load_with};
use crate::formats::{Input, ReadOptions, preview};

fn choosing(smiles: &str, name: Option<&str>) -> ReadOptions {
    ReadOptions { smiles_column: Some(smiles.to_owned()), name_column: name.map(str::to_owned) }
}

#[test]
fn every_faulty_file_gives_the_molecules_of_the_clean_one() {
    let formulas = |name: &str| -> Vec<_> {
        let records = load(&Input::Path(fixture(name))).unwrap().entries.into_iter().flatten();
        records.map(|record| crate::chem::formula(&record.graph.view().to_graph())).collect()
    };
    let table = std::fs::read_to_string(fixture("expected.tsv")).unwrap();
    let names: Vec<_> = table.lines().skip(1).filter_map(|line| line.split('\t').next()).collect();
    assert!(names.len() > 20);
    for name in names {
        assert_eq!(formulas(name), ["C6H6O", "C4H8O2", "C2H7NO"], "{name}");
    }
}

#[test]
fn names_may_hold_spaces_commas_and_smiles() {
    check("CCO ethyl alcohol, pure\nCCN 2,4;x\n", &["CCO ethyl alcohol, pure", "CCN 2,4;x"]);
    check(
        "ethyl alcohol CCO\nethyl amine CCN\nether COC\n",
        &["CCO ethyl alcohol", "CCN ethyl amine", "COC ether"],
    );
    check("CCO\tCCCCCC\nCCN\tCCCCC\n", &["CCO CCCCCC", "CCN CCCCC"]);
    check("CCO\ta b\nCCN c\nCCC\td\n", &["CCO a b", "CCN c", "CCC d"]);
    check(
        "name,smiles\n2,4-D,CCO\nN,N,N-T,CCN\nplain,CCC\nx,C\ny,N\n",
        &["CCO 2,4-D", "CCN N,N,N-T", "CCC plain", "C x", "N y"],
    );
}

#[test]
fn names_may_begin_late() {
    let loaded = load(&bytes("f", "CCO\n".repeat(500) + "CCN late\n")).unwrap();
    assert_eq!(loaded.summary()[500], "CCN late");
}

#[test]
fn any_delimiter_is_found() {
    for delimiter in [",", ";", "\t", "|", " ", ", ", " | "] {
        let text = "id/SMILES/mass\nA1/CCO/46\nA2/CCN/45\n".replace('/', delimiter);
        check(text, &["CCO A1 id=A1 mass=46", "CCN A2 id=A2 mass=45"]);
    }
    check("sep=;\nname;smiles;mass\na;CCO;46,1\n", &["CCO a mass=46,1"]);
}

#[test]
fn a_header_is_told_from_a_bad_first_record() {
    check("Verbindung Nummer\nCCO 1\n", &["CCO  Nummer=1"]);
    check("C1CC( first\nCCO b\n", &["!1", "CCO b"]);
    check("N/A,first\nCCO,b\n", &["!1", "CCO b"]);
    check("garbage,X17\nCCO,X18\n", &["!1", "CCO X18"]);
    check("#SMILES name\nCCO a\n", &["CCO a"]);
    check("id,smiles\nA1,unknown\nA2,\nA3,CCO\n", &["!2", "!3", "CCO A3 id=A3"]);
}

#[test]
fn titles_comments_and_repeated_headers_are_no_records() {
    check("Plate 7,,\n,,\nname,smiles,\na,CCO,\n,,\nname,smiles,\nb,CCN,\n", &["CCO a", "CCN b"]);
    check("My list\n\na\tCCO\nb\tCCN\n", &["CCO a", "CCN b"]);
    check("```\nCCO a\n// CCC b\n```\n", &["CCO a"]);
    check("#,smiles\n#1,CCO\n# off,CCN\n", &["CCO  #=#1"]);
    check("#\n".repeat(200_000) + "CCO a\n", &["CCO a"]);
}

#[test]
fn small_molecules_and_codes_are_told_apart() {
    check("C\nN\nO\n", &["C", "N", "O"]);
    check("smiles,active\nC,CI\nN,CI\n", &["C  active=CI", "N  active=CI"]);
    check("country,x\nCN,CCCO\nNO,CCCN\n", &["CCCO CN country=CN", "CCCN NO country=NO"]);
}

#[test]
fn quotes_hold_anything_and_a_stray_one_costs_nothing() {
    check("smiles,name\n\"CCO\",\"a, \"\"b\"\"\nc\"\nC1,d\n", &["CCO a, \"b\"\nc", "!4"]);
    check("smiles,name\nCCO,\"open\nCCN,b\nCCC,\"c\"\n", &["CCO \"open", "CCN b", "CCC c"]);
    check("smiles,name\nCCO,\"\nCCN,\"\n", &["CCO \"", "CCN \""]);
}

#[test]
fn every_cell_is_kept() {
    check(
        "smiles,x,x,\nCCO,1,2\nCCN,3,4,5,6\nCCC\n",
        &["CCO  x=1 x (2)=2", "CCN  x=3 x (2)=4 Column 4=5 Column 5=6", "CCC"],
    );
}

#[test]
fn a_cell_may_hold_a_molfile() {
    let molfile = super::molfiles::molfile("C O", &["1 2 1"], "");
    check(format!("name,structure\na,\"{molfile}\"\nb,\"{molfile}\"\n"), &["CO a", "CO b"]);
}

#[test]
fn the_heading_chooses_between_columns_of_structures() {
    check("scaffold,SMILES\nCCCCCC,CCO\n", &["CCO  scaffold=CCCCCC"]);
    check("CanonicalSMILES,IsomericSMILES\nCCO,[13CH3]CO\n", &["[13CH3]CO  CanonicalSMILES=CCO"]);
}

#[test]
fn what_is_ambiguous_is_refused_until_a_column_is_chosen() {
    let input = bytes("t.csv", "start,product\nCCCO,CCC=O\nCCCN,CCC#N\n");
    check_refused(
        &input,
        "both \"start\" and \"product\" hold structures; choose a column with --smiles-column",
    );
    assert_eq!(preview(&input, &ReadOptions::default()).unwrap().unwrap().smiles_column, None);
    for column in ["product", "PRODUCT", "2"] {
        let loaded = load_with(&input, &choosing(column, Some("1"))).unwrap();
        assert_eq!(loaded.summary()[0], "CCC=O CCCO start=CCCO");
    }
    let message = load_with(&input, &choosing("3", None)).err().unwrap().to_string();
    assert!(
        message.ends_with("no column \"3\"; its columns are \"start\", \"product\""),
        "{message}"
    );
    check_refused(&bytes("t.csv", "name,mass\nethanol,46\n"), "--smiles-column");
}

#[test]
fn a_preview_shows_what_would_be_read() {
    let look = |text: &str| preview(&bytes("t", text), &ReadOptions::default()).unwrap();
    let table = look("Title\nid;smiles;mass\nA1;CCO\n").unwrap();
    assert_eq!(table.columns, ["id", "smiles", "mass"]);
    assert_eq!(table.rows, [["A1", "CCO", ""]]);
    assert_eq!((table.smiles_column, table.name_column), (Some(1), Some(0)));
    assert_eq!(look("CCO ethanol\n"), None);
    assert_eq!(look("t # 0\nv 0 A\n"), None);
}

#[test]
fn every_sheet_with_structures_is_read() {
    for name in ["sheets.xlsx", "sheets.xls"] {
        let loaded = load(&Input::Path(fixture(name))).unwrap();
        let expected = [
            "CCO ethanol\npure Amount=0.3 Made=2024-01-31",
            "!6",
            "CCN 17 Amount=2",
            "CCC propane",
        ];
        assert_eq!(loaded.summary(), expected, "{name}");
        assert!(loaded.entries[1].as_ref().unwrap_err().file.ends_with(", sheet Plate 1"));
        assert_eq!(loaded.schema.columns, ["Amount", "Made"]);
        let chosen = |column| load_with(&Input::Path(fixture(name)), &choosing(column, None));
        assert_eq!(chosen("SMILES").unwrap().summary(), expected, "{name}");
        assert!(chosen("structure").is_err());
    }
}
