use std::time::Duration;

use fastrand::Rng;

use super::*;
use crate::chem::{Atom, Bond, BondKind, Drawing, Symbol, Wedge};
use crate::methods::{Method, Status};
use crate::search::tests::{drugs, molecules, random_collection, random_subgraph, scan, smiles};
use crate::search::{Answer, Mode, Query, SearchError, SearchOptions};
use crate::store::Collection;

/// Long enough that every pause ends with the engine idle.
const PATIENT: ReplayOptions = ReplayOptions { think: Duration::from_secs(600), detours: None };

fn start(collection: &Collection, method: Method) -> Session {
    Session::start(collection.clone(), SearchOptions { method, ..<_>::default() }, || {})
}

fn run(session: &mut Session) -> Result<Answer, SearchError> {
    let run = session.send(Action::Run);
    let mut replies = session.updates().iter().filter(|update| update.number == run);
    replies
        .find_map(|update| match update.event {
            Event::Answered { answer, .. } => Some(Ok((*answer).clone())),
            Event::Refused(error) => Some(Err(error)),
            _ => None,
        })
        .unwrap()
}

/// Draws a query with detours, undoes and redoes some of it, replaces it, and runs now and then.
fn edit_at_random(rng: &mut Rng, collection: &Collection, session: &mut Session, method: Method) {
    let mut options = SearchOptions { method, ..<_>::default() };
    let modes = [Mode::Contains, Mode::Contains, Mode::Near { missing: 1 }, Mode::ContainedIn];
    options.mode = rng
        .choice(modes.into_iter().filter(|&it| it.is_served_by(method)).collect::<Vec<_>>())
        .unwrap();
    session.send(Action::clear());
    session.send(Action::SetOptions(options.clone()));
    let mut graph = QueryGraph::default();
    let mut perform = |actions: Vec<Action>, runs: bool| {
        let inverse = Action::apply_all(&actions, &mut graph).unwrap();
        for action in actions {
            session.send(action);
        }
        if runs {
            let wanted = scan(collection, graph.query(), &options).hits;
            assert_eq!(run(session).unwrap().hits, wanted, "{options:?} on {:?}", graph.query());
        }
        inverse
    };
    let query = Query::Drawing(random_subgraph(rng, collection, 9));
    let (mut past, mut future) = (Vec::new(), Vec::new());
    for action in drawing_actions(&query, Some(rng.u64(..))) {
        past.push(perform(vec![action], rng.u8(..3) > 0));
    }
    for _ in 0..3 {
        let goal = rng.usize(1..=past.len() + future.len());
        while past.len() != goal {
            let (from, to) =
                if past.len() > goal { (&mut past, &mut future) } else { (&mut future, &mut past) };
            to.push(perform(from.pop().unwrap(), false));
        }
        perform(Vec::new(), rng.u8(..3) > 0);
    }
    let other = Query::Drawing(random_subgraph(rng, collection, 9));
    perform(vec![Action::replace(other)], rng.u8(..3) > 0);
}

#[test]
fn every_method_agrees_with_the_scan_after_random_edits() {
    let mut rng = Rng::with_seed(3);
    let collections = (0..8).map(|_| (random_collection(&mut rng), 5)).chain([(drugs(16), 20)]);
    for (collection, turns) in collections.collect::<Vec<_>>() {
        for &method in Method::ALL {
            let mut session = start(&collection, method);
            (0..turns).for_each(|_| edit_at_random(&mut rng, &collection, &mut session, method));
        }
    }
}

#[test]
fn closing_a_kekule_ring_finds_what_the_open_chain_missed() {
    let collection = molecules(&["Cc1ccccc1", "C=CC=CC=C"]);
    for method in [Method::Blend, Method::Gblender] {
        let replayed =
            replay(&mut start(&collection, method), &smiles("c1ccccc1"), &PATIENT).unwrap();
        assert_eq!(replayed.steps.len(), 12);
        assert!(replayed.steps[8].0.candidates <= 1, "the open chain is not in toluene");
        assert_eq!(Vec::from_iter(&replayed.answer.hits), [0]);
    }
}

#[test]
fn only_blend_verifies_before_run() {
    let (collection, query) = (drugs(8), smiles("CC(=O)NC1C2SCC=CN2C1=O"));
    for (method, is_ready) in
        [(Method::Blend, true), (Method::Gblender, false), (Method::Scan, false)]
    {
        let replayed = replay(&mut start(&collection, method), &query, &PATIENT).unwrap();
        assert!(replayed.answer.verified > 0);
        assert_eq!(replayed.ready_before_run, is_ready, "{method}");
    }
}

#[test]
fn a_query_that_rules_out_little_of_a_large_collection_is_verified_only_at_run() {
    let ethanol = crate::chem::perceive(&crate::chem::parse_smiles("CCO").unwrap()).graph;
    let (kind, graphs) = (crate::graph::Kind::Molecules, vec![ethanol; 200_001]);
    let collection = Collection::from_graphs(kind, <_>::default(), &graphs, &<_>::default());
    let mut session = start(&collection.unwrap(), Method::Blend);
    let replayed = replay(&mut session, &smiles("*C*"), &PATIENT).unwrap();
    assert!(!replayed.ready_before_run && replayed.steps.iter().all(|&(_, tests)| tests == 0));
    assert_eq!([replayed.answer.hits.len(), replayed.verified_in_all], [200_001; 2]);
}

#[test]
fn undo_is_answered_from_the_result_cache() {
    let mut session = start(&drugs(8), Method::Blend);
    let mut status_after = |action| {
        let sent = session.send(action);
        let updates = session.updates().iter();
        let events =
            updates.take_while(|it| !(it.number == sent && matches!(it.event, Event::Idle)));
        let steps = events
            .filter_map(|it| if let Event::Step(step) = it.event { Some(step) } else { None });
        steps.last().unwrap().status
    };
    assert_eq!(status_after(Action::replace(smiles("CCO"))), Status::Frequent);
    assert_ne!(
        status_after(Action::AddNode(AtomId(3), Atom::new(Symbol::Element(9), [0.0; 2]))),
        Status::Cached
    );
    assert_eq!(status_after(Action::RemoveNode(AtomId(3))), Status::Cached);
}

#[test]
fn an_impossible_action_is_refused_and_changes_nothing() {
    let mut session = start(&molecules(&["CCO", "CC"]), Method::Blend);
    session.send(Action::replace(smiles("CO")));
    let single =
        |from, to| QueryBond::new(Bond::new(from, to, BondKind::Single), |it| AtomId(it.into()));
    for action in [
        Action::AddEdge(BondId(1), single(0, 2)),
        Action::AddEdge(BondId(1), single(1, 0)),
        Action::AddEdge(BondId(1), single(1, 1)),
        Action::RemoveNode(AtomId(2)),
        Action::RemoveEdge(BondId(1)),
        Action::MoveNodes(vec![(AtomId(2), [0.0; 2])]),
        Action::AddNode(AtomId(1), Atom::new(Symbol::Any, [0.0; 2])),
    ] {
        let sent = session.send(action);
        let reply = session.updates().iter().find(|update| update.number == sent).unwrap();
        assert!(matches!(reply.event, Event::Refused(_)), "{reply:?}");
        assert_eq!(Vec::from_iter(run(&mut session).unwrap().hits), [0]);
    }
}

#[test]
fn a_move_changes_the_revision_only_if_it_changes_the_stereo() {
    let mut butene =
        Drawing { written_stereo: None, ..crate::chem::parse_smiles("CC=CC").unwrap() };
    for (atom, position) in
        butene.atoms.iter_mut().zip([[-0.5, 1.0], [0.0; 2], [1.0, 0.0], [1.5, 1.0]])
    {
        atom.position = position;
    }
    let before = QueryGraph::from(Query::Drawing(butene));
    let is_revised = |height: f32, wedge: Wedge| {
        let mut edit = Edit::new(&before);
        edit.move_atoms([(3, [1.5, height])]);
        edit.change_bond(0, |bond| bond.wedge = wedge);
        QueryRevision::of(edit.graph().query()) != QueryRevision::of(before.query())
    };
    assert!(!is_revised(2.0, Wedge::None));
    assert!(is_revised(-1.0, Wedge::None));
    assert!(is_revised(2.0, Wedge::Up));
}

#[test]
fn an_addition_after_a_removal_comes_last_and_an_undone_removal_takes_its_old_place() {
    let original = QueryGraph::from(smiles("NCOS"));
    let mut edit = Edit::new(&original);
    edit.remove_atom(1);
    let fluorine = edit.add_atom(Atom::new(Symbol::Element(9), [0.0; 2]));
    edit.add_bond(Bond::new(0, fluorine, BondKind::Single));
    let symbols = Vec::from_iter(edit.drawing().atoms.iter().map(|atom| atom.symbol.clone()));
    assert_eq!(symbols, [7, 8, 16, 9].map(Symbol::Element));
    assert_eq!(Vec::from_iter(edit.drawing().ends()), [(1, 2), (0, 3)]);
    assert_eq!(edit.graph().atom_id(1), original.atom_id(2));

    let mut graph = original.clone();
    let inverse = Action::apply_all(edit.actions(), &mut graph).unwrap();
    assert_eq!(&graph, edit.graph());
    Action::apply_all(&inverse, &mut graph).unwrap();
    assert_eq!(graph, original);
}

#[test]
fn undoing_a_removal_restores_written_stereo() {
    let original = QueryGraph::from(smiles("C[C@H](N)O"));
    let mut graph = original.clone();
    let inverse = Action::RemoveNode(graph.atom_id(0)).apply(&mut graph).unwrap();
    assert_eq!(graph.drawing().written_stereo, Some(Vec::new()));
    Action::apply_all(&inverse, &mut graph).unwrap();
    assert_eq!(graph, original);
}
