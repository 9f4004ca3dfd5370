//! SMILES files, delimited tables and workbooks.

use super::{bytes, check, check_refused, fixture, load, load_with};
use crate::formats::{Input, ReadOptions, preview, read_lines, read_queries};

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
    check("#\n".repeat(200_000) + "CCO a\n", &["CCO a"]);
}

#[test]
fn a_row_that_holds_a_structure_is_no_comment() {
    check("name,smiles\n# 1,C\n# none, really\n#3,C(\n// x,CCN\n", &["C # 1", "!4", "CCN // x"]);
    check("#,smiles\n#1,CCO\n", &["CCO  #=#1"]);
    check("# like,CCCC\nname,smiles\na,CCO\n", &["CCO a"]);
    check("smiles,name\n#CCC,off\n#N/A,lost\nCCO,a\n", &["!3", "CCO a"]);
    check("# CCCC butane\nCCO a\n", &["CCO a"]);
    let long = load(&bytes("f", format!("#{},CCO\n", "1".repeat(500)).repeat(1000))).unwrap();
    assert_eq!(long.entries.iter().flatten().count(), 1000);
}

#[test]
fn stray_quotes_swallow_no_rows_wherever_they_stand() {
    check("name,smiles\n\"a,CCO\nb,CCN\nc\",CCC\n", &["CCO \"a", "CCN b", "CCC c\""]);
    check("smiles,name,x\nCCO,\"a\nCO,b\"\nCCC,c,1\n", &["CCO \"a", "CO b\"", "CCC c x=1"]);
    check("name,smiles\n\"a\nb\",CCO\n", &["CCO a\nb"]);
    check("smiles,name\nCCO,\"like\nCCN\nCCC\"\n", &["CCO like\nCCN\nCCC"]);
    check("2\"-O list\nname,smiles\n3\" x,CCO\n", &["CCO 3\" x"]);
}

#[test]
fn a_quote_in_the_title_of_a_molfile_opens_no_cell() {
    let molfile = super::molfiles::molfile("C O", &["1 2 1"], "");
    let (_, untitled) = molfile.split_once('\n').unwrap();
    check(format!("\"a\n{untitled}$$$$\n\"b\n{untitled}$$$$\n"), &["CO \"a", "CO \"b"]);
}

#[test]
fn a_huge_cell_is_cut_and_a_huge_row_is_skipped() {
    let text =
        format!("smiles,x\nCCC,1\nCCO,{}\nCCN{}\n", "é".repeat(600_000), ",1".repeat(20_000));
    let loaded = load(&bytes("f", text)).unwrap();
    assert_eq!(loaded.entries[1].as_ref().unwrap().fields[0].1.len(), 1 << 20);
    assert_eq!(loaded.causes()[0], "\"x\" is cut at the limit of 1 MiB");
    assert!(loaded.entries[2].is_err() && loaded.causes()[1].contains("16384"));
}

#[test]
fn the_faults_of_queries_name_their_line() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("queries");
    std::fs::write(&path, "Title\nname;smiles\na;CCO\n\nb;C1C\nTotal;\n").unwrap();
    let faults = read_queries(&path).unwrap().into_iter().filter_map(|read| read.query.err());
    assert_eq!(
        faults.map(|fault| fault.to_string()).collect::<Vec<_>>(),
        ["line 5: ring 1 is never closed (column 2)", "line 6: there is no structure"]
    );
    std::fs::write(&path, "Alerts\nname,SMARTS\nacid,\"[C,S](=O)O\"\n,\nnitrile,C#N\n").unwrap();
    assert_eq!(read_lines(&path).unwrap(), [(3, "[C,S](=O)O".into()), (5, "C#N".into())]);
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
