//! Conditions on columns, names, and what is made of hits.

use std::io::Cursor;

use calamine::{Data, Reader, Xlsx};

use super::collection;
use crate::{Collection, ErrorKind, ExportFormat, ListOptions, PlotOptions, Query};

const ASSAY: &str = "\
SMILES,Name,IC50 <10?,MW,Date,Code
Cc1ccccc1,alpha,5,1,03/04/2025,007
Cc1ccccc1F,alphabet,<0.5,2,9/21/2025,1E5
Clc1ccccc1,beta alpha,>10,3,,=1+1
Clc1ccccc1F,gamma,<20,4,1/2/2024,alpha
Brc1ccccc1,delta,weak,5,n.d.,45%
Brc1ccccc1F,epsilon,\">10,000\",6,,12.50
";

/// The records that pass, and the notices.
fn passing(collection: &Collection, conditions: &[&str]) -> (Vec<u32>, String) {
    let filters = conditions.iter().map(|it| collection.parse_filter(it).unwrap()).collect();
    let list = collection.list(&ListOptions { filters, sort: None }, &<_>::default()).unwrap();
    (list.records().collect(), list.notices().join("\n"))
}

#[test]
fn a_record_passes_only_if_it_is_sure_to_and_the_doubtful_ones_are_counted() {
    let (assay, _folder) = collection(ASSAY);
    let (records, notices) = passing(&assay, &["IC50 <10? < 10"]);
    assert_eq!(records, [1, 2]);
    assert!(
        notices.contains(
            "1 record is left out whose \"IC50 <10?\" may or may not pass, such as \"<20\""
        )
    );
    assert!(notices.contains("such as \"weak\""), "{notices}");
    for (conditions, wanted) in [
        (&["IC50 <10? > 10"][..], &[3, 6][..]),
        (&["IC50 <10? > 5000"], &[6]),
        (&["IC50 <10? = <0.5"], &[2]),
        (&["IC50 <10? != 5"], &[2, 3, 5, 6]),
        (&["mw >= 5"], &[5, 6]),
        (&["MW (calc) < 111", "Name ~ BET"], &[2]),
        (&["MW (calc) = 92.14"], &[1]),
        (&["Date < 04/01/2025"], &[1, 4]),
        (&["Date = 2025-03-04"], &[1]),
        (&["Name = 'Beta Alpha'"], &[3]),
    ] {
        assert_eq!(passing(&assay, conditions).0, wanted, "{conditions:?}");
    }
    // One that another filter rules out is in no doubt.
    assert!(!passing(&assay, &["IC50 <10? < 10", "MW < 3"]).1.contains("left out"));
}

#[test]
fn a_condition_that_makes_no_sense_is_refused() {
    let (assay, _folder) = collection(ASSAY);
    let kind = |condition| assay.parse_filter(condition).unwrap_err().kind();
    assert_eq!(kind("Potency < 1"), ErrorKind::NotFound);
    assert_eq!(["MW", "MW <", "MW < heavy", "TPSA = x"].map(kind), [ErrorKind::InvalidArgument; 4]);
}

#[test]
fn a_whole_name_comes_before_an_id_and_that_before_a_part_of_a_name() {
    let (assay, _folder) = collection(ASSAY);
    let find = |name, limit| assay.find(name, limit, &<_>::default()).unwrap();
    assert_eq!(
        [find(" ALPHA", 9), find("alpha", 2), find("", 9)],
        [vec![1, 4, 2, 3], vec![1, 4], vec![]]
    );
}

#[test]
fn groups_are_counted_with_their_medians_and_narrow_a_list() {
    let ((assay, _folder), progress) = (collection(ASSAY), <_>::default());
    let hits = assay.search(&Query::smiles("c1ccccc1").unwrap(), &<_>::default()).unwrap();
    let (rgroups, all) =
        (hits.rgroups(&progress).unwrap(), hits.list(&<_>::default(), &progress).unwrap());
    let position = (0..2).find(|&it| rgroups.group(2, it).unwrap().ends_with('F')).unwrap();
    let tallies =
        rgroups.tally(&all, &[position], assay.column("MW").ok(), &progress).unwrap().tallies;
    let figures =
        tallies.iter().map(|it| (&it.groups[0][5..], it.count, it.median.unwrap().number));
    assert_eq!(Vec::from_iter(figures), [("[H]", 3, 3.0), ("F", 3, 4.0)]);
    let narrowed =
        hits.filter(&[rgroups.filter(&tallies[1].groups[0]).unwrap()], &progress).unwrap();
    assert!(narrowed.records().eq([2, 4, 6]));
}

#[test]
fn a_plot_marks_qualified_values_and_keeps_a_heading_as_text() {
    let ((assay, _folder), progress) = (collection(ASSAY), <_>::default());
    let mut options = PlotOptions::new(assay.column("MW").unwrap());
    (options.y, options.log_y) = (assay.column("IC50 <10?").ok(), true);
    let plot =
        assay.plot(&assay.list(&<_>::default(), &progress).unwrap(), &options, &progress).unwrap();
    assert!(plot.notices()[0].ends_with("left out: 1"));
    let svg = plot.svg();
    assert!(svg.contains("IC50 &lt;10?") && svg.matches("<circle").count() == 1, "{svg}");
    resvg::usvg::Tree::from_str(&svg, &<_>::default()).unwrap();
}

#[test]
fn a_workbook_has_pictures_numbers_dates_and_text_that_stays_text() {
    let ((assay, folder), mut file) = (collection(ASSAY), Vec::new());
    assay.export(1..=6, ExportFormat::Excel, &mut file, &<_>::default()).unwrap();
    let sheet = Xlsx::new(Cursor::new(&file)).unwrap().worksheet_range("Records").unwrap();
    let (cell, text) =
        (|row, column| sheet[(row, column)].clone(), |it: &str| Data::String(it.into()));
    assert_eq!([cell(1, 4), cell(2, 4)], [Data::Float(5.0), text("<0.5")]);
    assert!(matches!(cell(1, 6), Data::DateTime(it) if it.as_f64() == 45_720.0));
    let codes = [
        text("007"),
        text("1E5"),
        text("=1+1"),
        text("alpha"),
        Data::Float(0.45),
        Data::Float(12.5),
    ];
    assert_eq!(Vec::from_iter((1..=6).map(|row| cell(row, 7))), codes);
    assert_eq!(file.windows(14).filter(|it| it == b"xl/media/image").count(), 2 * 6);

    let path = folder.path().join("hits.xlsx");
    std::fs::write(&path, file).unwrap();
    let again = Collection::open(path.to_str().unwrap()).unwrap();
    assert_eq!((again.records(), again.name(3).unwrap()), (6, "beta alpha".to_owned()));
    assert_eq!(again.record(5).unwrap().fields().last().unwrap(), "45%");
}

#[test]
fn a_qualifier_may_have_a_column_of_its_own() {
    let (chembl, _folder) = collection(
        "Smiles,Standard Relation,Standard Value\nCCO,'>',10\nCCN,'=',10\nCCS,'<=',10\nCCF,,10\n",
    );
    assert_eq!(passing(&chembl, &["Standard Value <= 10"]).0, [2, 3, 4]);
    assert_eq!(passing(&chembl, &["Standard Value > 10"]).0, [1]);
}
