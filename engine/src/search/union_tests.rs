//! The alternatives of a query share their work. That is held to matching each of them by itself.

use fastrand::Rng;
use roaring::RoaringBitmap;

use super::tests::{assert_all_agree, by_missing, drugs, molecules, random_subgraph, scan, smiles};
use super::*;
use crate::chem::{self, Alternatives, Drawing, Reading, Symbol};
use crate::graph::{Graph, Kind, PackedGraph, RecordId};
use crate::matching::{Matcher, Pattern, Scratch, Verdict};
use crate::methods::Subquery;
use crate::store::Collection;

/// Drugs with oxides or mobile hydrogens, each as it is written and in some of its other forms.
fn respelt_drugs() -> Collection {
    let drugs = drugs(9);
    let mut graphs = Vec::new();
    for drawing in drugs.live().iter().map(|record| drugs.drawing(RecordId(record))) {
        let forms = Alternatives::new(&drawing, Reading { tautomers: true, ..<_>::default() }).list;
        let tautomers = forms.iter().filter_map(|it| it.tautomer.as_deref().cloned()).take(2);
        let charged = chem::parse_smiles(&with_charged_oxides(&chem::write_smiles(&drawing))).ok();
        if forms.len() > 1 && drawing.atoms.len() < 30 {
            let all = tautomers.chain(charged.filter(|it| it.atoms.iter().any(|it| it.charge > 0)));
            graphs.extend(all.chain([drawing]).map(|it| chem::perceive(&it).graph));
        }
    }
    Collection::from_graphs(Kind::Molecules, <_>::default(), &graphs, &<_>::default()).unwrap()
}

fn with_charged_oxides(smiles: &str) -> String {
    smiles.replace("S(=O)", "[S+]([O-])").replace("P(=O)", "[P+]([O-])")
}

fn contains(graph: &Graph, pattern: &Pattern) -> bool {
    let packed = PackedGraph::new(graph).unwrap();
    Matcher::new(pattern, &<_>::default()).test(&packed.view(), &mut Scratch::default())
        == Verdict::Hit
}

/// The hits, found with no index, no envelope and no shortcut.
fn one_by_one(collection: &Collection, query: &Drawing, options: &SearchOptions) -> RoaringBitmap {
    let reading = Reading { exact: options.mode == Mode::Exact, ..options.into() };
    let patterns =
        |of: &Drawing| Alternatives::new(of, reading).list.into_iter().map(|it| it.pattern);
    let mut wanted: Vec<_> = patterns(query).collect();
    if let Mode::Near { missing } = options.mode {
        let parts = |whole: Pattern| {
            let subqueries = Subquery::ranks(&whole, missing.into()).unwrap().into_iter().flatten();
            subqueries.map(move |it| it.of(&whole).0)
        };
        wanted = wanted.into_iter().flat_map(parts).collect();
    }
    let matchers: Vec<_> =
        wanted.iter().map(|it| (it, Matcher::new(it, &<_>::default()))).collect();
    let outer = chem::perceive(query).graph;
    let is_hit = |&record: &u32| {
        let graph = collection.graphs().get(RecordId(record));
        if options.mode == Mode::ContainedIn {
            return patterns(&collection.drawing(RecordId(record))).any(|it| contains(&outer, &it));
        }
        let graph = graph.view();
        matchers.iter().any(|(pattern, matcher)| {
            let size = (pattern.nodes.len(), pattern.edges.len());
            (!reading.exact || size == (graph.node_count(), graph.edge_count()))
                && matcher.test(&graph, &mut Scratch::default()) == Verdict::Hit
        })
    };
    collection.live().iter().filter(is_hit).collect()
}

#[test]
fn every_method_finds_the_union_of_the_alternatives_and_lights_each_hit_up() {
    let (collection, mut rng) = (respelt_drugs(), Rng::with_seed(3));
    let (mut searcher, mut by_other_forms) = (Searcher::new(collection.clone()), 0);
    let modes = [Mode::Contains, Mode::Exact, Mode::Contains, Mode::Near { missing: 1 }];
    for turn in 0..240 {
        let mode = if turn % 20 == 19 { Mode::ContainedIn } else { modes[turn % 4] };
        let mut drawing = match mode {
            Mode::Exact | Mode::ContainedIn => {
                collection.drawing(RecordId(rng.u32(..collection.graphs().slots())))
            }
            _ => random_subgraph(&mut rng, &collection, 14),
        };
        if mode != Mode::ContainedIn && rng.u8(..3) == 0 {
            let some = drawing.atoms.iter_mut().filter(|_| rng.u8(..4) == 0);
            some.take(3).for_each(|atom| atom.symbol = Symbol::List(vec![1, 6, 8]));
        }
        let options = SearchOptions { mode, tautomers: rng.u8(..3) > 0, ..<_>::default() };
        let (wanted, query) =
            (one_by_one(&collection, &drawing, &options), Query::Drawing(drawing));
        assert_eq!(scan(&collection, &query, &options).hits, wanted, "{options:?} on {query:?}");
        assert_all_agree(&mut searcher, &query, &options);

        let compiled = compile(&collection, &query, &options).unwrap();
        for record in wanted.iter().map(RecordId).take(30) {
            let [found] = &compiled.matches(record, 1.into())[..] else {
                panic!("{query:?} in {record:?}")
            };
            by_other_forms += usize::from(found.alternative > 0 || found.tautomer.is_some());
            assert!(options.tautomers || found.tautomer.is_none());
        }
    }
    assert!(by_other_forms > 100, "{by_other_forms}");
}

#[test]
fn a_near_hit_has_the_rank_of_its_best_form() {
    let collection = molecules(&["CC[S+](C)[O-]", "CCS(C)=O", "C[S+](C)[O-]", "CCSC", "CSC"]);
    let options = SearchOptions { mode: Mode::Near { missing: 2 }, ..<_>::default() };
    let ranks = by_missing(&scan(&collection, &smiles("CCS(C)=O"), &options));
    assert_eq!(ranks, [[0, 1].into(), [2, 3].into(), [4].into()]);
}

#[test]
fn a_record_in_either_spelling_lies_inside_a_query_in_either() {
    let collection = molecules(&["CS(C)=O", "C[S+](C)[O-]", "CSO", "C[N-][N+]#N", "CN=[N+]=[N-]"]);
    let options = SearchOptions { mode: Mode::ContainedIn, ..<_>::default() };
    let mut searcher = Searcher::new(collection.clone());
    for (query, wanted) in [
        ("CCS(C)=O", &[0, 1][..]),
        ("CC[S+](C)[O-]", &[0, 1, 2]),
        ("CCS(C)(=O)=O", &[0]),
        ("CCN=[N+]=[N-]", &[3, 4]),
        ("CC[N-][N+]#N", &[3, 4]),
    ] {
        assert_eq!(
            Vec::from_iter(scan(&collection, &smiles(query), &options).hits),
            wanted,
            "{query}"
        );
        assert_all_agree(&mut searcher, &smiles(query), &options);
    }
}

#[test]
fn an_abbreviation_is_its_atoms_and_no_more_in_every_mode() {
    let collection = molecules(&["COc1ccccc1", "CCOc1ccccc1", "COc1ccccc1F", "Oc1ccccc1", "CCO"]);
    let mut drawing = chem::parse_smiles("*c1ccccc1").unwrap();
    drawing.atoms[0].symbol = Symbol::Abbreviation(chem::Abbreviation::named("OMe").unwrap());
    let (query, mut searcher) = (Query::Drawing(drawing), Searcher::new(collection.clone()));
    let wanted: [&[u32]; _] = [&[0, 2], &[0, 3], &[0, 1, 2], &[0]];
    for (&mode, wanted) in Mode::ALL.iter().zip(wanted) {
        let options = SearchOptions { mode, ..<_>::default() };
        assert_eq!(Vec::from_iter(scan(&collection, &query, &options).hits), wanted, "{mode}");
        assert_all_agree(&mut searcher, &query, &options);
        // Whatever is shown of a hit names only atoms and bonds that were drawn.
        let compiled = compile(&collection, &query, &options).unwrap();
        for found in wanted.iter().flat_map(|&record| compiled.matches(RecordId(record), 1.into()))
        {
            assert!(found.pairs.len() <= 7 && found.pairs.iter().all(|pair| pair.0 < 7));
            assert!(found.missing_bonds.iter().all(|&bond| bond == 0));
        }
    }
}
