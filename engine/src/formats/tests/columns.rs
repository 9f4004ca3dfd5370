//! Which columns of a table are taken, what is said about that, and when none is.

use super::{bytes, check, check_refused, load};

#[track_caller]
fn check_said(text: &str, expected: &[&str]) {
    assert_eq!(load(&bytes("f", text)).unwrap().notices(), expected, "{text}");
}

#[track_caller]
fn check_names(text: &str, expected: &[&str]) {
    let records = load(&bytes("f", text)).unwrap().entries.into_iter().flatten();
    assert_eq!(records.map(|record| record.name).collect::<Vec<_>>(), expected, "{text}");
}

#[test]
fn codes_and_words_are_no_structures() {
    let columns = [
        "B C F",
        "B B C C",
        "No No Yes",
        "NO NO NO",
        "In In Out",
        "Y N N N",
        "N N N",
        "C1 C2 N1",
        "CN NO CO",
        "C N S F P I",
        "ON OFF OFF",
        "pos pos neg",
        "I II III",
        "PBS FBS PBS",
        "CNS CNS CNS",
        "* ** ***",
        "S/N S/N P/N",
        "CNPSF FFSP",
    ];
    for (column, heading) in columns.iter().flat_map(|it| [(it, "Group"), (it, "Pos")]) {
        let rows = column.split(' ').zip(1..).map(|(cell, row)| format!("X-{row},{cell},0.5\n"));
        let text = format!("Sample,{heading},Signal\n{}", rows.collect::<String>());
        assert!(load(&bytes("f", &text)).is_err(), "{text}");
    }
    for text in [
        "B\nC\nF\n",
        "Row\nC\nF\n",
        "B\t1\t0.5\nC\t1\t0.7\n",
        "C,1\nC,2\nF,1\n",
        "Cysteine,C\nSerine,S\n",
        "No 1\nNo 2\n",
        "id,Has structure\nA1,N\nA2,N\n",
        "I think that\nthis is prose\nthat nobody reads\n",
    ] {
        check_refused(&bytes("f", text), "--smiles-column");
    }
    check_refused(
        &bytes("f", "id,ok\nA1,No\nA2,Yes\n"),
        "\"ok\" seems to hold codes (\"No\", \"Yes\")",
    );
}

#[test]
fn very_small_molecules_are_taken_from_a_list_or_under_a_heading() {
    check("C methane\nO water\nN ammonia\n", &["C methane", "O water", "N ammonia"]);
    check("C,methane\nO,water\n", &["C methane", "O water"]);
    check("water,O\nmethanol,CO\n", &["O water", "CO methanol"]);
    check("Solvents\nO\nCO\n", &["O", "CO"]);
    check("name,Structure\na,C\nb,N\n", &["C a", "N b"]);
    check("name,x\na,C=O\nb,[Na+]\n", &["C=O a", "[Na+] b"]);
    check("No,SMILES\n1,B\n2,F\n", &["B  No=1", "F  No=2"]);
    check("x,Has structure\nCCO,N\nCCN,N\n", &["CCO  Has structure=N", "CCN  Has structure=N"]);
    assert_eq!(load(&bytes("f.smi", "B\nC\nF\n")).unwrap().summary(), ["B", "C", "F"]);
}

#[test]
fn of_columns_with_the_same_molecules_the_one_with_stereo_is_taken() {
    const ALANINE: &str = "\"InChI=1S/C3H7NO2/c1-2(4)3(5)6/h2H,4H2,1H3,(H,5,6)/t2-/m0/s1\"";
    let (flat, chiral) = ("CC(N)C(=O)O", "C[C@H](N)C(=O)O");
    for (text, taken) in [
        (format!("x,y\n{flat},{chiral}\n"), "\"y\""),
        (format!("SMILES,ConnectivitySMILES\n{chiral},{flat}\n"), "\"SMILES\""),
        (format!("isomeric_smiles,smiles\n{flat},{chiral}\n"), "\"smiles\""),
        ("smiles,absolute_smiles\nCCO,OCC\n".to_owned(), "\"absolute_smiles\""),
        (format!("InChI,Ligand SMILES\n{ALANINE},{chiral}\n"), "\"Ligand SMILES\""),
        (format!("smiles,inchi\n{flat},{ALANINE}\n"), "\"inchi\""),
        (format!("smiles,iso\n{flat},{chiral}\nCCO,\nCCN,\nCCC,\n"), "\"iso\" or else \"smiles\""),
    ] {
        let loaded = load(&bytes("f", &text)).unwrap();
        let said = loaded.notices()[0].to_owned();
        assert!(said.starts_with(&format!("structures from {taken}, ")), "{text}{said}");
        assert!(loaded.entries.iter().all(Result::is_ok), "{text}");
    }
}

#[test]
fn isomers_are_not_the_same_molecules() {
    check_refused(&bytes("f", "x,y\nCc1ccccc1O,Cc1ccc(O)cc1\n"), "both \"x\" and \"y\"");
    check_said(
        "smiles,product\nCCC=O,C[C@H](O)C#N\n",
        &["structures from \"smiles\" (not \"product\"), no names"],
    );
}

#[test]
fn a_record_is_named_after_itself() {
    for other in
        ["Target Name", "assay_id", "Document ChEMBL ID", "Drug target name", "Vendor name"]
    {
        check_names(&format!("{other},Vendor ID,smiles\nT1,A1,CCO\nT2,A2,CCN\n"), &["A1", "A2"]);
        check_names(&format!("{other},smiles\nT1,CCO\nT2,CCN\n"), &["", ""]);
    }
    check_names("pref_name,cid,smiles\nEGFR,1,CCO\nEGFR,2,CCN\nEGFR,3,CCC\n", &["1", "2", "3"]);
    check_names("Ligand Name,ID,smiles\nx,1,CCO\nx,2,CCO\nx,3,CCO\n", &["x", "x", "x"]);
    check_names(
        "Molecule ChEMBL ID,Molecule Name,smiles\nA1,,CCO\nA2,AMINE,CCN\nA3,None,CCC\n",
        &["A1", "AMINE", "A3"],
    );
}

#[test]
fn every_guess_is_said_in_one_line() {
    check_said("CCO ethanol\nCCN\tamine\n", &[]);
    check_said("CCO,ethanol\n", &["structures from column 1, names from column 2"]);
    check_said("ethanol CCO\n", &["structures from column 2, names from column 1"]);
    check_said(
        "Plate 7\n# remark\nName;ID;SMILES\n;A1;CCO\n",
        &["structures from \"SMILES\", names from \"ID\"; 1 title row passed over"],
    );
}

#[test]
fn a_header_settles_the_delimiter() {
    check(
        "smiles,series\nCO,x;CCCCCCCC;y\nCN,x;CCCCCCCN;y\n",
        &["CO  series=x;CCCCCCCC;y", "CN  series=x;CCCCCCCN;y"],
    );
}

#[test]
fn peptide_sequences_and_counter_ions_are_not_the_structures() {
    check_refused(&bytes("f", "Name,Sequence\np1,CCPSCC\np2,CSNPFC\n"), "--smiles-column");
    check("Name,Peptide\np1,NCC(=O)O\n", &["NCC(=O)O p1"]);
    check_said(
        "Name,Salt SMILES,Parent\na,[Na+],CC(=O)Oc1ccccc1\nb,Cl,CCN(CC)CCCC\n",
        &["structures from \"Parent\" (not \"Salt SMILES\"), names from \"Name\""],
    );
}

#[test]
fn a_row_whose_cells_may_be_shifted_gets_a_warning() {
    for (text, warnings) in [
        ("SMILES,Name,MW\nCCO,a,46\nCCN,b, USP,45\nCCC,c,44\n", 1),
        ("Maker,Name,SMILES\nx,a,CCO\ny, Inc.,b,CCN\nz,c,CCC\n", 1),
        ("SMILES Name MW\nCCO a 46\nCC(=O)O acetic acid 60\nCCC c 44\n", 1),
        ("Name,SMILES\na,CCO\n2,4-D,CCN\nc,CCC\n", 0),
        ("SMILES Name\nCCO a\nCC(=O)O acetic acid\nCCC c\n", 0),
    ] {
        let loaded = load(&bytes("f", text)).unwrap();
        assert_eq!(loaded.causes().len(), warnings, "{text}");
        assert!(loaded.causes().iter().all(|cause| cause.contains("may be shifted")), "{text}");
    }
}

#[test]
fn an_id_keeps_its_row_and_its_zeros() {
    check("Name,SMILES\n#1,CCO\n#2,\n=\"003\",CCN\n", &["CCO #1", "!3", "CCN 003"]);
}

#[test]
fn a_table_as_r_writes_it_keeps_its_headings_over_their_columns() {
    let text = "\"Name\" \"SMILES\" \"MW\"\n\"1\" \"a b\" \"CCO\" 46\n\"2\" \"c\" \"CCN\" 45\n";
    for text in [text.to_owned(), text.replace("\" ", "\"\t")] {
        check(text, &["CCO a b Column 1=1 MW=46", "CCN c Column 1=2 MW=45"]);
    }
}
