use std::time::Duration;

use crate::api::{Action, Collection, Query, Session, Update};
use crate::search::tests::molecules;
use crate::{Mode, SearchOptions};

fn session() -> Session {
    Session::new(&Collection(molecules(&["CCO", "CC=O", "CCN", "c1ccccc1O"])))
}

fn hits_after(session: &mut Session, actions: &[Action]) -> Vec<u32> {
    actions.iter().for_each(|&action| session.send(action).unwrap());
    session.run().unwrap().records().collect()
}

#[test]
fn the_hits_follow_each_action() {
    use Action::*;
    let session = &mut session();
    assert_eq!(hits_after(session, &[AddNode("C"), AddNode("O"), AddEdge(0, 1, "-")]), [1, 4]);
    assert_eq!(hits_after(session, &[RemoveEdge(1, 0), AddEdge(0, 1, "=")]), [2]);
    assert_eq!(hits_after(session, &[RemoveNode(1)]), [1, 2, 3, 4]);
    assert_eq!(hits_after(session, &[Smiles("CC"), AddNode("N"), AddEdge(1, 2, "~")]), [3]);
    assert_eq!(hits_after(session, &[Smarts("[OH]a")]), [4]);
    session.send(Clear).unwrap();
    assert_eq!(session.run().unwrap_err().to_string(), "the query is empty");
}

#[test]
fn updates_are_of_the_last_action_only() {
    let (mut session, patience) = (session(), Duration::from_secs(600));
    session.send(Action::Smiles("C")).unwrap();
    session.send(Action::Smiles("N")).unwrap();
    assert!(matches!(session.update(patience), Some(Update::AtMost(1))));
    assert!(matches!(session.update(patience), Some(Update::Ready(hits)) if hits.count() == 1));
    assert!(session.update(Duration::ZERO).is_none());
}

#[test]
fn a_wrong_action_is_refused_at_once_and_changes_nothing() {
    let mut session = session();
    session.send(Action::Smiles("CN")).unwrap();
    for (action, cause) in [
        (Action::AddNode("Xx"), "\"Xx\" is no element"),
        (Action::AddEdge(0, 1, "?"), "is no bond"),
        (Action::AddEdge(0, 2, "-"), "no such node"),
        (Action::RemoveNode(70_000), "no node 70000"),
        (Action::RemoveEdge(0, 5), "no edge joins"),
        (Action::Smiles("C1C"), "column 2"),
        (Action::Smarts("[C"), "column"),
    ] {
        let error = session.send(action).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    assert_eq!(hits_after(&mut session, &[]), [3]);
}

#[test]
fn the_options_and_a_whole_query_can_be_set() {
    let mut session = session();
    session.set_query(&Query::smiles("CC").unwrap());
    assert_eq!(hits_after(&mut session, &[]), [1, 2, 3]);
    session.set_options(&SearchOptions { mode: Mode::Exact, ..<_>::default() });
    assert_eq!(hits_after(&mut session, &[]), [0; 0]);
    assert_eq!(hits_after(&mut session, &[Action::AddNode("N"), Action::AddEdge(1, 2, "-")]), [3]);
}
