//! Every count is held to a scan, and every list to one made by trying everything.

use std::collections::BTreeSet;
use std::sync::Arc;

use fastrand::Rng;

use super::edits::changed;
use super::*;
use crate::chem::{Atom, Bond, Drawing, parse_smiles};
use crate::graph::{Adjacency, Code, Graph, NodeId, RecordId, RecordSet, cycle_edges};
use crate::index::Parameters;
use crate::matching::testing::brute_force;
use crate::search::tests::{drugs, molecules, random_collection, random_subgraph, scan, smiles};
use crate::search::{Mode, alternatives};

const ANYWHERE: Placer = |_, _, _| [0.0; 2];

fn next_bonds(
    guide: &mut Guide,
    drawing: &Drawing,
    at: Option<NodeId>,
    options: &SearchOptions,
) -> Vec<NextBond> {
    guide.next_bonds(drawing, at, options, ANYWHERE, &Progress::default()).unwrap()
}

/// What the search gives. Small plain graphs are matched by trying every mapping.
fn true_count(collection: &Collection, drawing: Drawing, options: &SearchOptions) -> u64 {
    let query = Query::Drawing(drawing);
    let Ok(compiled) = alternatives(collection, &query, options.into()) else { return 0 };
    if collection.kind() == Kind::Molecules || options.mode != Mode::Contains {
        return scan(collection, &query, options).hits.len();
    }
    let records = options.scope.as_ref().map_or(collection.live(), RecordSet::places).iter();
    let graphs = records.map(|record| collection.graphs().get(RecordId(record)));
    graphs.filter(|graph| !brute_force(&compiled.drawn().pattern, &graph.view()).is_empty()).count()
        as u64
}

/// Every symbol and kind of bond that may be offered.
fn alphabet(guide: &Guide) -> (Vec<Symbol>, Vec<BondKind>) {
    let (collection, mut labels) = (&guide.collection, BTreeSet::new());
    for graph in collection.live().iter().map(|record| collection.graphs().get(RecordId(record))) {
        labels.extend(graph.to_graph().nodes.iter().map(|node| node.label));
    }
    let symbols = labels.into_iter().filter_map(|label| guide.symbol_of(label)).collect();
    (symbols, guide.kinds_of(0..collection.labels().edges.texts().len() as Label))
}

fn as_set<T: std::fmt::Debug>(items: impl IntoIterator<Item = T>) -> BTreeSet<String> {
    items.into_iter().map(|item| format!("{item:?}")).collect()
}

/// Checks the next bonds at an atom, and returns how many there are.
fn check_next_bonds(
    guide: &mut Guide,
    drawing: &Drawing,
    at: NodeId,
    options: &SearchOptions,
) -> usize {
    let ((symbols, kinds), end) = (alphabet(guide), drawing.atoms.len() as NodeId);
    let free = (0..end).filter(|&to| to != at && drawing.bond_between(at, to).is_none());
    let new = symbols.into_iter().map(|symbol| (end, Some(Atom::new(symbol, [0.0; 2]))));
    let mut wanted = Vec::new();
    for (to, new_atom) in free.map(|to| (to, None)).chain(new) {
        for kind in kinds.iter().cloned() {
            let next =
                NextBond { bond: Bond::new(at, to, kind), new_atom: new_atom.clone(), count: 0 };
            let count = true_count(&guide.collection, next.added_to(drawing), options);
            wanted.extend((count > 0).then_some(NextBond { count, ..next }));
        }
    }
    let found = next_bonds(guide, drawing, Some(at), options);
    assert_eq!(as_set(&found), as_set(&wanted), "at {at} of {drawing:?} with {options:?}");
    assert!(found.len() == wanted.len() && found.is_sorted_by(|a, b| a.count >= b.count));

    let mut from_all = next_bonds(guide, drawing, None, options);
    from_all.retain(|next| next.bond.from == at);
    assert_eq!(as_set(from_all), as_set(wanted.iter().filter(|next| next.bond.to > at)));
    found.len()
}

fn random_options(rng: &mut Rng, collection: &Collection) -> SearchOptions {
    let some = collection.live().iter().filter(|_| rng.bool()).collect();
    SearchOptions {
        mode: if rng.u8(..5) == 0 { Mode::Exact } else { Mode::Contains },
        scope: (rng.u8(..4) == 0).then(|| RecordSet(Arc::new(some))),
        ..SearchOptions::default()
    }
}

fn check_random_queries(
    rng: &mut Rng,
    collection: &Collection,
    queries: usize,
    atoms: usize,
) -> usize {
    let mut guide = Guide::new(collection.clone());
    let check = |_| {
        let drawing = random_subgraph(rng, collection, atoms);
        let at = rng.u16(..drawing.atoms.len() as NodeId);
        check_next_bonds(&mut guide, &drawing, at, &random_options(rng, collection))
    };
    (0..queries).map(check).sum()
}

#[test]
fn next_bonds_of_graphs_are_exact_and_complete() {
    let check = |seed| {
        let mut rng = Rng::with_seed(seed);
        let collection = random_collection(&mut rng);
        check_random_queries(&mut rng, &collection, 5, 4)
    };
    assert!((0..25).map(check).sum::<usize>() > 200);
}

#[test]
fn next_bonds_of_molecules_are_exact_and_complete() {
    assert!(check_random_queries(&mut Rng::with_seed(1), &drugs(12), 80, 12) > 100);
}

fn check_every_atom(
    collection: Collection,
    text: &str,
    options: &SearchOptions,
) -> Vec<(String, u64)> {
    let (mut guide, drawing) = (Guide::new(collection), parse_smiles(text).unwrap());
    for at in 0..drawing.atoms.len() as NodeId {
        check_next_bonds(&mut guide, &drawing, at, options);
    }
    let found = next_bonds(&mut guide, &drawing, None, options);
    let written = |next: &NextBond| written(&next.added_to(&drawing));
    found.iter().map(|next| (written(next), next.count)).collect()
}

/// The same for every drawing of one molecule.
fn written(drawing: &Drawing) -> String {
    format!("{:?}", Code::of(&crate::chem::perceive(drawing).graph))
}

fn entry(text: &str, count: u64) -> (String, u64) {
    (written(&parse_smiles(text).unwrap()), count)
}

#[test]
fn a_bond_that_changes_the_perception_finds_what_the_query_did_not() {
    let collection = molecules(&["Cc1ccccc1", "c1ccccc1[N+](=O)[O-]", "CN=[N+]=[N-]"]);
    let found = |text| check_every_atom(collection.clone(), text, &SearchOptions::default());
    assert_eq!(found("C=CC=CC=C"), [entry("c1ccccc1", 2)]);
    assert!(found("CN=O").contains(&entry("C[N+](=O)[O-]", 1)));
    assert!(found("CN=N").contains(&entry("CN=[N+]=[N-]", 1)));
}

#[test]
fn next_bonds_respect_stereo_and_drawn_hydrogens() {
    let collection = molecules(&["C[C@H](N)C(=O)O", "C[C@@H](N)C(=O)O", "CC(N)C(=O)O", "C[2H]"]);
    let counts = |text, stereo| {
        let options = SearchOptions { stereo, ..SearchOptions::default() };
        let found = check_every_atom(collection.clone(), text, &options);
        found.into_iter().map(|(_, count)| count).collect::<Vec<_>>()
    };
    assert_eq!(counts("C[C@H](N)C=O", true), [1]);
    assert_eq!(counts("C[C@H](N)C=O", false), [3]);
    assert_eq!(counts("[H]N([H])C", false), [3]);
    counts("[H].C", false);
}

#[test]
fn a_record_with_very_many_matches_is_counted_in_full() {
    // The one oxygen lies at the far end of all the ways to place three lone carbons.
    let collection = molecules(&[&format!("{}O", "C".repeat(40))]);
    // Each of the three takes a carbon, the oxygen, or one of the others.
    assert_eq!(check_every_atom(collection, "C.C.C", &SearchOptions::default()).len(), 9);
}

#[test]
fn ignored_bond_orders_are_offered_once() {
    let graph = |text| crate::chem::perceive(&parse_smiles(text).unwrap()).graph;
    let graphs: [Graph; 2] = ["CCO", "CC=O"].map(graph);
    let parameters = Parameters { ignore_edge_labels: true, ..Parameters::default() };
    let collection = Collection::from_graphs(Kind::Molecules, <_>::default(), &graphs, &parameters);
    let found = check_every_atom(collection.unwrap(), "CO", &SearchOptions::default());
    assert_eq!(found, [entry("C(O)C", 2)]);
}

/// Checks the diagnosis of a query, and returns how many remedies it has.
fn check_diagnosis(guide: &mut Guide, drawing: &Drawing, options: &SearchOptions) -> usize {
    let (collection, query) = (guide.collection.clone(), Query::Drawing(drawing.clone()));
    let diagnosis = guide.diagnose(&query, options, &Progress::default()).unwrap();
    assert_eq!(diagnosis.is_none(), true_count(&collection, drawing.clone(), options) > 0);
    let Some(Diagnosis { remedies, edits }) = diagnosis else { return 0 };
    for way in remedies {
        assert_eq!(way.count, scan(&collection, &way.query, &way.options).hits.len());
    }
    let (symbols, kinds) = alphabet(guide);
    let changes = (symbols.into_iter().chain([Symbol::Any]).map(Change::Symbol))
        .chain(kinds.into_iter().chain([BondKind::Any]).map(Change::Kind))
        .chain([Change::Loosen, Change::Remove]);
    let mut wanted = Vec::new();
    for change in changes {
        let atoms = (0..drawing.atoms.len() as NodeId).map(EditTarget::Atom);
        for target in atoms.chain((0..drawing.bonds.len()).map(EditTarget::Bond)) {
            let count =
                changed(drawing, target, &change).map(|it| true_count(&collection, it, options));
            wanted.extend(count.filter(|&count| count > 0).map(|it| (target, change.clone(), it)));
        }
    }
    assert_eq!(as_set(edits.iter().map(|it| (it.target, &it.change, it.count))), as_set(wanted));
    edits.len()
}

#[test]
fn remedies_are_exact_and_complete() {
    let mut edits = [0, 0];
    for seed in 0..12 {
        let mut rng = Rng::with_seed(seed);
        let collection = if seed < 2 { drugs(40) } else { random_collection(&mut rng) };
        let mut guide = Guide::new(collection.clone());
        let symbols = alphabet(&guide).0;
        for _ in 0..8 {
            let mut drawing = random_subgraph(&mut rng, &collection, 6);
            drawing.atoms[0].symbol = rng.choice(&symbols).unwrap().clone();
            let options = random_options(&mut rng, &collection);
            edits[usize::from(seed < 2)] += check_diagnosis(&mut guide, &drawing, &options);
        }
    }
    assert!(edits.iter().all(|&count| count > 20), "{edits:?}");
}

#[test]
fn each_cause_is_named_with_the_hits_of_its_remedy() {
    let mut guide = Guide::new(molecules(&["Cc1ccccc1", "C[C@H](N)C(=O)O", "c1ccncc1"]));
    let mut causes = |query: Query, options: SearchOptions| {
        let diagnosis = guide.diagnose(&query, &options, &Progress::default()).unwrap().unwrap();
        diagnosis.remedies.iter().map(|way| (way.cause, way.count)).collect::<Vec<_>>()
    };
    let (plain, smarts) = (SearchOptions::default, |text: &str| Query::Smarts(text.into()));
    let near = |missing, count| (Cause::Near { missing }, count);
    assert_eq!(causes(smarts("C1=CC=CC=C1"), plain()), [(Cause::KekuleSmarts, 1)]);
    assert_eq!(causes(smarts("[CH]=O"), plain()), [(Cause::LiteralSmarts, 1)]);
    assert_eq!(causes(smiles("C=CC=CC=C"), plain()), [(Cause::OpenRing, 1)]);
    assert_eq!(causes(smiles("ClCc1ccccc1"), plain()), [near(1, 1)]);
    assert_eq!(causes(smiles("ClC(Cl)c1ccccc1"), plain()), [near(2, 1)]);
    let stereo = SearchOptions { stereo: true, ..plain() };
    assert_eq!(causes(smiles("C[C@@H](N)C=O"), stereo), [(Cause::Stereo, 1), near(1, 1)]);
    let scope = SearchOptions { scope: Some(RecordSet(Arc::new([0].into()))), ..plain() };
    assert_eq!(causes(smiles("N"), scope), [(Cause::Scope, 2)]);
    assert_eq!(
        causes(smiles("N"), SearchOptions { mode: Mode::Exact, ..plain() })[0],
        (Cause::Mode, 2)
    );
}

#[test]
fn templates_of_drugs_are_whole_varied_and_common() {
    let collection = drugs(3);
    let templates = Guide::new(collection.clone()).templates(&Progress::default()).unwrap();
    let texts: BTreeSet<_> = templates.iter().map(|template| written(&template.drawing)).collect();
    assert_eq!(texts.len(), 12);
    let mut with_rings = 0;
    for Template { drawing, share, .. } in templates {
        let graph = crate::chem::perceive(&drawing).graph;
        let on_cycle = cycle_edges(&Adjacency::new(graph.nodes.len(), graph.ends()));
        with_rings += usize::from(on_cycle.contains(&true));
        assert!(drawing.bonds.iter().all(|bond| bond.kind != BondKind::Aromatic), "{texts:?}");
        let count = true_count(&collection, drawing, &SearchOptions::default());
        assert_eq!(share, count as f64 / collection.live().len() as f64);
        assert!(share > 0.005, "{texts:?}");
    }
    assert_eq!(with_rings, 8);
}

#[test]
fn templates_of_graphs_have_hits() {
    for seed in 0..10 {
        let collection = random_collection(&mut Rng::with_seed(seed));
        let templates = Guide::new(collection.clone()).templates(&Progress::default()).unwrap();
        assert!(!templates.is_empty() || collection.live().len() < 5);
        for template in templates {
            assert!(true_count(&collection, template.drawing, &SearchOptions::default()) > 0);
        }
    }
}

#[test]
fn cancelled_work_stops_and_spoils_nothing() {
    let (mut guide, cancelled) = (Guide::new(molecules(&["CCO"])), Progress::default());
    let (drawing, options) = (parse_smiles("CO").unwrap(), SearchOptions::default());
    cancelled.cancel();
    let errors = [
        guide.next_bonds(&drawing, None, &options, ANYWHERE, &cancelled).err(),
        guide.diagnose(&smiles("CN"), &options, &cancelled).err(),
        guide.templates(&cancelled).err(),
    ];
    assert!(errors.iter().all(|error| *error == Some(SearchError::Cancelled)));
    assert_eq!(check_next_bonds(&mut guide, &drawing, 0, &options), 1);
}

#[test]
fn a_cation_drawn_without_its_charge_is_offered_one() {
    let mut guide = Guide::new(molecules(&["C[n+]1ccccc1", "c1cc[o+]cc1"]));
    for text in ["CN1=CC=CC=C1", "C1=CC=CO=C1"] {
        let diagnosis =
            guide.diagnose(&smiles(text), &SearchOptions::default(), &Progress::default());
        let ways = diagnosis.unwrap().unwrap().remedies;
        assert_eq!((ways[0].cause, ways[0].count), (Cause::Uncharged, 1), "{text}");
    }
}

#[test]
fn a_charge_on_another_atom_and_a_metal_bound_otherwise_are_named() {
    for (record, query, cause) in [
        (
            "CN(C)c1ccc2nc3ccc(=[N+](C)C)cc-3sc2c1",
            "CN(C)c1ccc2nc3ccc(N(C)C)cc3[s+]c2c1",
            Cause::ChargeElsewhere,
        ),
        ("CC[n+]1ccn(C)c1", "CCn1cc[n+](C)c1", Cause::ChargeElsewhere),
        ("Cc1nnn[n-]1", "Cc1nn[n-]n1", Cause::ChargeElsewhere),
        ("CP(C)(C)=S", "C[P+](C)(C)[S-]", Cause::ChargeElsewhere),
        ("[Na+].[O-]C(C)=O", "[Na]OC(C)=O", Cause::MetalBonds),
        ("N->[Pt](<-N)(Cl)Cl", "N[Pt](N)(Cl)Cl", Cause::MetalBonds),
    ] {
        let mut guide = Guide::new(molecules(&[record, "CCO"]));
        let best = guide.remedies(&smiles(query), &<_>::default(), 1, &Progress::default());
        let best: Vec<_> = best.unwrap().iter().map(|it| (it.cause, it.count)).collect();
        assert_eq!(best, [(cause, 1)], "{query}");
    }
}

#[test]
fn the_surroundings_of_a_skeleton_allow_every_next_bond_that_has_hits() {
    let mut guide = Guide::new(drugs(8));
    let mut ruled_out = 0;
    for text in ["C=CC=CC=C", "O=C1CCN1", "[H]OC(=O)C*", "CS(=O)(=O)N", "CN(=O)O", "Oc1ccccn1"] {
        let drawing = parse_smiles(text).unwrap();
        let options = SearchOptions { tautomers: true, ..SearchOptions::default() };
        let bonds = next_bonds(&mut guide, &drawing, None, &options);
        let seen = guide.surroundings(&drawing, &Progress::default()).unwrap().unwrap();
        for NextBond { bond, new_atom, .. } in bonds {
            let label = new_atom.map(|atom| guide.label_of(&atom.symbol).unwrap());
            let closes = || seen.allow_closure(bond.from, bond.to);
            assert!(label.map_or_else(closes, |it| seen.allow_new_atom(bond.from, it)), "{text}");
        }
        ruled_out += usize::from(!seen.allow_new_atom(1, 53));
    }
    assert!(ruled_out > 2);
}

#[test]
fn a_large_query_gets_its_few_next_bonds_or_a_refusal() {
    let options = SearchOptions::default();
    let chain = "CN".repeat(100);
    let mut guide = Guide::new(molecules(&[&format!("O{chain}Cl")]));
    let bonds =
        next_bonds(&mut guide, &parse_smiles(&format!("O{chain}")).unwrap(), None, &options);
    let found: Vec<_> = bonds.iter().map(|it| (it.bond.from, it.count)).collect();
    assert_eq!(found, [(200, 1)]);

    // Each of its branches can be turned round, which makes too many matches to look around.
    let branched = "C(C(C)(C)C)".repeat(30);
    let (drawing, progress) = (parse_smiles(&branched).unwrap(), Progress::default());
    let refused = Guide::new(molecules(&[&branched]))
        .next_bonds(&drawing, None, &options, ANYWHERE, &progress);
    assert!(matches!(refused, Err(SearchError::Refused(cause)) if cause.contains("too many")));
}
