use super::collection;
use crate::{
    Column, ErrorKind, Filter, ListOptions, Method, Mode, Progress, Query, QueryEntry, Score,
    SearchOptions, Searcher, Sort,
};

const ASSAY: &str =
    "smiles,name,IC50\nCCCCO,butanol,10\nCCO,ethanol,9.5\nCCN,<amine>,\nCO,methanol,n.d.\n";

fn smiles(text: &str) -> Query {
    Query::smiles(text).unwrap()
}

fn in_mode(mode: Mode) -> SearchOptions {
    SearchOptions { mode, ..SearchOptions::default() }
}

#[test]
fn every_mode_is_searched_by_every_method_that_serves_it_and_refused_by_the_others() {
    let (assay, _folder) = collection(ASSAY);
    let wanted: [&[u32]; _] = [&[1, 2], &[2, 4], &[1, 2, 3, 4], &[2], &[1, 2]];
    assert_eq!(wanted.len(), Mode::ALL.len());
    for (&mode, wanted) in Mode::ALL.iter().zip(wanted) {
        for &method in Method::ALL {
            let found = assay.search(&smiles("CCO"), &SearchOptions { method, ..in_mode(mode) });
            let found = found.map(|hits| Vec::from_iter(hits.records())).map_err(|it| it.kind());
            let wanted = mode.is_served_by(method).then(|| wanted.to_vec());
            assert_eq!(found, wanted.ok_or(ErrorKind::Refused), "{mode} by {method}");
        }
    }
}

#[test]
fn near_hits_come_best_first_with_their_scores() {
    let (assay, _folder) = collection(ASSAY);
    let hits = assay.search(&smiles("CCN"), &in_mode(Mode::Near { missing: 1 })).unwrap();
    let ranked: Vec<_> = hits.ranked().map(|hit| (hit.record, hit.score)).collect();
    assert_eq!(
        ranked,
        [(3, 0), (1, 1), (2, 1)].map(|(it, by)| (it, Some(Score::MissingBonds(by))))
    );
    let list = hits.list(&ListOptions::default(), &Progress::default()).unwrap();
    assert_eq!(Vec::from_iter(list.records()), [3, 2, 1]);
    let too_many = assay.search(&smiles("CCN"), &in_mode(Mode::Near { missing: 4 }));
    assert_eq!(too_many.unwrap_err().to_string(), "1 to 3 bonds may be missing, not 4");
}

#[test]
fn a_list_is_filtered_sorted_paged_and_searched_again() {
    let ((assay, _folder), progress) = (collection(ASSAY), Progress::default());
    let ic50 = assay.column("IC50").unwrap();
    let list = |sort, filters| assay.list(&ListOptions { sort, filters }, &progress).unwrap();
    assert_eq!(Vec::from_iter(list(Some(Sort::ascending(ic50)), vec![]).records()), [2, 1, 3, 4]);
    let falling = list(Some(Sort::descending(ic50)), vec![]);
    assert_eq!(Vec::from_iter(falling.records()), [1, 2, 3, 4]);
    assert_eq!(Vec::from_iter(falling.page(2..9)), [3, 4]);
    assert_eq!(falling.page(9..12).len(), 0);

    let potent = list(None, vec![Filter::text(None, "ANOL"), Filter::range(ic50, 0.0..=9.9)]);
    let within = SearchOptions { scope: Some(potent.to_set()), ..<_>::default() };
    assert_eq!(Vec::from_iter(assay.search(&smiles("O"), &within).unwrap().records()), [2]);
    let error = assay.column("Ki").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NotFound);
    assert!(error.to_string().contains("Record, Name, IC50, MW, cLogP"), "{error}");
}

#[test]
fn a_record_is_read_and_drawn() {
    let (assay, _folder) = collection(ASSAY);
    let record = assay.record(2).unwrap();
    assert_eq!((record.name(), record.fields()), ("ethanol", &["9.5".to_owned()][..]));
    assert_eq!((record.smiles().as_deref(), record.nodes(), record.edges()), (Some("CCO"), 3, 2));
    assert_eq!(record.cell(Column::Weight), "46.07");
    assert!(assay.record(3).unwrap().svg().contains("<title>&lt;amine&gt;</title>"));

    let hits = assay.search(&smiles("CO"), &SearchOptions::default()).unwrap();
    let lit_atoms = |record| hits.svg(record).unwrap().matches("<circle").count();
    assert_eq!((lit_atoms(2), lit_atoms(3)), (2, 0));
}

#[test]
fn a_bad_query_says_where_and_a_search_can_be_cancelled() {
    let error = Query::smiles("CC?C").unwrap_err();
    assert_eq!((error.kind(), error.column()), (ErrorKind::Syntax, Some(3)));
    assert_eq!(QueryEntry::parse("CC?C").query.unwrap_err(), error);
    assert_eq!(Query::smarts("[C").unwrap_err().kind(), ErrorKind::Syntax);

    let ((assay, _folder), progress) = (collection(ASSAY), Progress::default());
    let scan = SearchOptions { method: Method::Scan, ..<_>::default() };
    let mut searcher = Searcher::new(&assay, &scan, &progress).unwrap();
    assert_eq!(searcher.search(&smiles("N"), &progress).unwrap().verified(), 4);
    progress.cancel();
    assert_eq!(searcher.search(&smiles("N"), &progress).unwrap_err().kind(), ErrorKind::Cancelled);
}

#[test]
fn plain_graphs_have_no_weight_and_a_molecule_as_their_query_gets_a_notice() {
    let (graphs, _folder) = collection("t # 0\nv 0 A\nv 1 B\ne 0 1 x\n");
    assert_eq!(graphs.record(1).unwrap().cell(Column::Weight), "");
    let notices = |query| graphs.search(&query, &SearchOptions::default()).unwrap().notices();
    assert!(notices(smiles("CC"))[0].contains("plain graphs"));
    assert!(notices(QueryEntry::parse("t # 0\nv 0 A\n").query.unwrap()).is_empty());
}

#[test]
fn a_list_by_a_column_that_is_not_there_is_an_error() {
    let (assay, _folder) = collection(ASSAY);
    let (sort, filter) =
        (Sort::ascending(Column::Field(1)), Filter::text(Some(Column::Field(1)), ""));
    for (sort, filters) in [(Some(sort), vec![]), (None, vec![filter])] {
        let listed = assay.list(&ListOptions { sort, filters }, &Progress::default());
        assert_eq!(listed.unwrap_err().kind(), ErrorKind::NotFound);
    }
}

#[test]
fn contained_in_says_that_it_does_not_spell_out_a_list() {
    let (assay, _folder) = collection(ASSAY);
    let notices = |text| {
        let query = QueryEntry::parse(text).query.unwrap();
        assay.search(&query, &in_mode(Mode::ContainedIn)).unwrap().notices()
    };
    assert!(notices("CC* |$;;Q_e$|")[0].contains("none of its choices"));
    assert!(notices("CCO").is_empty());
}
