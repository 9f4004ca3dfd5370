use std::time::Duration;

use fastrand::Rng;

use super::*;
use crate::chem::{Atom, Bond, BondKind, Drawing, Symbol, Wedge};
use crate::methods::{Method, Status};
use crate::search::tests::{drugs, molecules, random_collection, random_piece, scan, smiles};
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

/// Draws two queries with detours, one over the other, undoes some of it, and runs now and then.
fn edit_at_random(rng: &mut Rng, collection: &Collection, session: &mut Session, method: Method) {
    let (mut query, mut options) = (Query::default(), SearchOptions { method, ..<_>::default() });
    let modes = [Mode::Contains, Mode::Contains, Mode::Near { missing: 1 }, Mode::ContainedIn];
    options.mode = rng
        .choice(modes.into_iter().filter(|&it| it.is_served_by(method)).collect::<Vec<_>>())
        .unwrap();
    session.send(Action::Replace(query.clone()));
    session.send(Action::SetOptions(options.clone()));
    let mut history = vec![query.clone()];
    for action in
        drawing_actions(&Query::Drawing(random_piece(rng, collection, 9)), Some(rng.u64(..)))
    {
        action.apply(&mut query, &mut options).unwrap();
        history.push(query.clone());
    }
    let undone: Vec<_> = (0..3).map(|_| history[rng.usize(1..history.len())].clone()).collect();
    history.extend(undone);
    history.push(Query::Drawing(random_piece(rng, collection, 9)));
    for pair in history.windows(2) {
        for action in actions_between(&pair[0], &pair[1]) {
            session.send(action);
        }
        if rng.u8(..3) > 0 {
            let wanted = scan(collection, &pair[1], &options).hits;
            assert_eq!(run(session).unwrap().hits, wanted, "{options:?} on {:?}", pair[1]);
        }
    }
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
        assert!(replayed.steps[8].candidates <= 1, "the open chain is not in toluene");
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
fn undo_is_answered_from_memory() {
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
    assert_eq!(status_after(Action::Replace(smiles("CCO"))), Status::Frequent);
    assert_ne!(
        status_after(Action::AddNode(Atom::new(Symbol::Element(9), [0.0; 2]))),
        Status::Remembered
    );
    assert_eq!(status_after(Action::RemoveNode(3)), Status::Remembered);
}

#[test]
fn an_impossible_action_is_refused_and_changes_nothing() {
    let mut session = start(&molecules(&["CCO", "CC"]), Method::Blend);
    session.send(Action::Replace(smiles("CO")));
    let single = |from, to| Bond::new(from, to, BondKind::Single);
    for action in [
        Action::AddEdge(single(0, 2)),
        Action::AddEdge(single(1, 0)),
        Action::AddEdge(single(1, 1)),
        Action::RemoveNode(2),
        Action::RemoveEdge(1),
        Action::MoveNodes(Vec::new()),
    ] {
        let sent = session.send(action);
        let reply = session.updates().iter().find(|update| update.number == sent).unwrap();
        assert!(matches!(reply.event, Event::Refused(_)), "{reply:?}");
        assert_eq!(Vec::from_iter(run(&mut session).unwrap().hits), [0]);
    }
}

#[test]
fn a_move_is_sent_only_if_it_may_matter() {
    let mut butene =
        Drawing { written_stereo: None, ..crate::chem::parse_smiles("CC=CC").unwrap() };
    for (atom, position) in
        butene.atoms.iter_mut().zip([[-0.5, 1.0], [0.0; 2], [1.0, 0.0], [1.5, 1.0]])
    {
        atom.position = position;
    }
    let names_after = |change: fn(&mut Drawing)| {
        let mut changed = butene.clone();
        change(&mut changed);
        let actions = actions_between(&Query::Drawing(butene.clone()), &Query::Drawing(changed));
        actions.iter().map(Action::name).collect::<Vec<_>>()
    };
    assert!(names_after(|it| it.atoms[3].position[1] = 2.0).is_empty());
    assert_eq!(names_after(|it| it.atoms[3].position[1] = -1.0), ["move nodes"]);
    let and_marked =
        |it: &mut Drawing| (it.atoms[3].position[1], it.bonds[0].wedge) = (2.0, Wedge::Up);
    assert_eq!(names_after(and_marked), ["change edge", "move nodes"]);
}
