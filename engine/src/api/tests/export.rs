//! What is exported reads back as the same molecules, and a user's text stays text.

use super::collection;
use crate::graph::RecordId;
use crate::{Error, ErrorKind, ExportFormat, ExportOptions, Exporter, spreadsheet_text};

const TABLE: &str =
    "name,smiles,note\n=1+1,C[C@H](N)O,-3\nb,F/C=C/c1ccc[nH]1,\"x\n\n$$$$\n> <y>\"\n";

fn exported(text: &str, format: ExportFormat) -> Result<String, Error> {
    let ((collection, _folder), mut out) = (collection(text), Vec::new());
    let all = 1..=collection.records() as u32;
    let exported = collection.export(all, format, &mut out, &<_>::default())?;
    assert_eq!(exported.records, collection.records());
    Ok(String::from_utf8(out).unwrap())
}

#[test]
fn formulas_become_text_and_numbers_stay_numbers() {
    for formula in ["=A1", "+cmd", "-2+3", "@SUM(1)", "\t=A1", "-inf", "-"] {
        assert_eq!(spreadsheet_text(formula), format!("'{formula}"));
    }
    for plain in ["-3", "+1.5e-3", "-0,5", "a=b", ""] {
        assert_eq!(spreadsheet_text(plain), plain);
    }
}

#[test]
fn tables_have_a_header_and_every_field() {
    assert_eq!(
        exported(TABLE, ExportFormat::Csv).unwrap(),
        "smiles,name,record,note\nC[C@H](N)O,'=1+1,1,-3\nF/C=C/c1ccc[nH]1,b,2,\"x\n\n$$$$\n> <y>\"\n"
    );
    assert_eq!(
        exported(TABLE, ExportFormat::Smiles).unwrap(),
        "smiles\tname\tnote\nC[C@H](N)O\t'=1+1\t-3\nF/C=C/c1ccc[nH]1\tb\tx  $$$$ > <y>\n"
    );
}

#[test]
fn an_sd_file_reads_back_whatever_its_fields_hold() {
    let sdf = exported(TABLE, ExportFormat::Sdf).unwrap();
    let [(before, _first), (after, _second)] = [TABLE, &sdf].map(collection);
    let (before, after) = (before.0, after.0);
    assert_eq!((after.live().len(), after.columns()), (2, before.columns()));
    for id in [0, 1].map(RecordId) {
        assert_eq!(
            after.graphs().get(id).to_graph().nodes,
            before.graphs().get(id).to_graph().nodes
        );
        assert_eq!(
            after.graphs().get(id).view().stereo().collect::<Vec<_>>(),
            before.graphs().get(id).view().stereo().collect::<Vec<_>>()
        );
        assert_eq!(after.text(id).unwrap().name, before.text(id).unwrap().name);
    }
    assert_eq!(after.text(RecordId(1)).unwrap().fields, ["x\n \n $$$$\n > <y>"]);
}

#[test]
fn a_molfile_keeps_its_own_coordinates() {
    let sdf = "water\n\n\n  1  0  0  0  0  0  0  0  0  0999 V2000\n    1.2345    2.0000    3.0000 O   0  0\nM  END\n$$$$\n";
    assert_eq!(exported(sdf, ExportFormat::Sdf).unwrap(), sdf);
    assert_eq!(exported(sdf, ExportFormat::Smiles).unwrap(), "smiles\tname\nO\twater\n");
}

/// The text that a file becomes, and the notices about it.
fn converted(text: &str, format: ExportFormat) -> (String, Vec<String>) {
    let ((collection, _folder), mut out) = (collection(text), Vec::new());
    let all = 1..=collection.records() as u32;
    let exported = collection.export(all, format, &mut out, &<_>::default()).unwrap();
    assert_eq!(exported.changed == 0, exported.notices.is_empty());
    (String::from_utf8(out).unwrap(), exported.notices)
}

#[test]
fn what_no_graph_holds_goes_through_a_molfile_and_back() {
    for smiles in [
        "[1*]CC(*)* |$_R1;;;X_p;QH_p$|",
        "[Cu]<-[Hg]->[Pt]",
        "CC~O",
        "CC~[Fe] |Z:1|",
        "C[C]C",
        "CC=CC=CC=CF |c:1,t:5|",
        "C[C@H](N)O |o2:1|",
    ] {
        let (sdf, notices) = converted(&format!("smiles\tname\n{smiles}\ta\n"), ExportFormat::Sdf);
        assert_eq!(notices, [""; 0], "{smiles}");
        let expected = (format!("smiles\tname\n{smiles}\ta\n"), Vec::new());
        assert_eq!(converted(&sdf, ExportFormat::Smiles), expected);
    }
}

#[test]
fn records_that_a_format_cannot_hold_are_counted() {
    let mapped = "CCO\n".to_owned() + &"[CH3:1]CO\n".repeat(6) + "Cl[Pt@SP1](Cl)(N)N\n";
    let [notice] = converted(&mapped, ExportFormat::Sdf).1.try_into().unwrap();
    assert!(notice.contains("atom maps") && notice.ends_with("in 7 records (2, 3, 4, 5, 6, ...)"));
    assert_eq!(converted(&mapped, ExportFormat::Csv).1, [""; 0]);

    let list = "\n\n\n  1  0  0  0  0  0  0  0  0  0999 V2000\n    0.0000    0.0000    0.0000 L   0  0\nM  ALS   1  2 F N   O   \nM  END\n";
    assert_eq!(converted(list, ExportFormat::Sdf).1, [""; 0]);
    assert_eq!(
        converted(list, ExportFormat::Csv).1,
        ["an atom or bond that CSV cannot hold is changed in 1 record (number 1)"]
    );
    for format in [ExportFormat::Smiles, ExportFormat::Sdf] {
        let notices = converted(TABLE, format).1;
        assert!(notices.iter().any(|it| it.starts_with("a name or field") && it.contains('2')));
    }
}

#[test]
fn added_values_stay_with_their_records_across_batches() {
    let ((collection, _folder), mut out) =
        (collection("smiles,name,query\nCCO,a,old\n"), Vec::new());
    let options = ExportOptions { added_columns: vec!["query".into()], ..<_>::default() };
    let mut writer = Exporter::new(&collection, &options, &mut out).unwrap();
    assert_eq!(writer.write(1, &[]).unwrap_err().kind(), ErrorKind::InvalidArgument);
    assert_eq!(writer.write(2, &["a"]).unwrap_err().kind(), ErrorKind::NotFound);
    (0..600).for_each(|number| writer.write(1, &[&number.to_string()]).unwrap());
    writer.finish().unwrap();
    let rows: String = (0..600).map(|number| format!("CCO,a,1,{number},old\n")).collect();
    assert_eq!(
        String::from_utf8(out).unwrap(),
        format!("smiles,name,record,query,query (2)\n{rows}")
    );
}

#[test]
fn plain_graphs_go_only_to_csv() {
    let graph = "t # g\nv 0 A\nv 1 B\ne 0 1 x\n";
    assert_eq!(exported(graph, ExportFormat::Csv).unwrap(), "nodes,edges,name,record\n2,1,g,1\n");
    assert_eq!(exported(graph, ExportFormat::Sdf).unwrap_err().kind(), ErrorKind::InvalidArgument);
}

#[test]
fn an_export_opens_again_with_the_same_names_and_fields() {
    const TABLE: &str = "\
code,smiles,-logP,name,record,,Isomeric SMILES,Relation
=A1,C,+/-,,x,,CCCCC,'='
'-b,[Na+].[Cl-],-1.5,\"\"\"quoted\"\" 2\"\"\",y,@,CCCCN,'>'
#3,C[C@H](N)O |&1:1|,-,++,z,,CCCCO,=
";
    let csv = exported(TABLE, ExportFormat::Csv).unwrap();
    assert!(csv.contains(",'='\n"), "{csv}");
    for format in [ExportFormat::Csv, ExportFormat::Smiles] {
        let export = exported(TABLE, format).unwrap();
        assert_eq!(exported(&export, ExportFormat::Csv).unwrap(), csv, "{format:?}");
    }
}
