//! What each gesture since the canvas was last empty has led to.

use std::time::Duration;

use gblender_engine::internal::depict::{Highlight, is_plain_graph, symbol_text};
use gblender_engine::internal::search::{Answer, SearchError};
use gblender_engine::internal::session::{Action, Event, QueryBond, QueryGraph, Step};
use roaring::RoaringBitmap;

use super::phrases::{bond_name, counted};

/// Older entries are forgotten, since each holds a copy of its query.
const KEPT: usize = 500;

/// One gesture, or one press of Run.
pub struct Entry {
    /// Its place in the drawing, from 1.
    pub ordinal: u64,
    /// The number of its last action, which is the one that the engine works out.
    pub number: u64,
    /// Such as `Add C–N`.
    pub title: String,
    /// What it added or changed.
    pub touched: Highlight,
    pub step: Option<Step>,
    pub counts: Option<AnswerCounts>,
    /// The tests that were run for it, if its work has ended or was stopped.
    pub tests: Option<u64>,
    pub refusal: Option<SearchError>,
    /// The response time, if it is Run.
    pub wait: Option<Duration>,
}

/// An answer in numbers.
#[derive(Debug, Clone, Copy)]
pub struct AnswerCounts {
    pub hits: u64,
    pub candidates: u64,
    pub verified: u64,
    pub verifying: Duration,
}

#[derive(Default)]
pub struct StepLog {
    entries: Vec<Entry>,
    revision: u64,
}

impl StepLog {
    /// The oldest first.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// Rises whenever the request changes, or the engine has walked the indexes for it.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn last_step(&self) -> Option<&Step> {
        self.entries.iter().rev().find_map(|entry| entry.step.as_ref())
    }

    /// The records that the engine had left to verify for the present request, once it has said.
    pub fn unverified(&self) -> Option<&RoaringBitmap> {
        self.entries.iter().rfind(|entry| entry.wait.is_none())?.step.as_ref()?.unverified.as_ref()
    }

    pub(super) fn clear(&mut self) {
        self.entries.clear();
        self.revision += 1;
    }

    /// Notes the actions of one gesture, which led to `graph`. The last of them has this `number`.
    pub(super) fn begin(&mut self, number: u64, actions: &[Action], graph: &QueryGraph) {
        // Only the last step's records are of use, and they can be a million.
        if let Some(step) = self.entries.iter_mut().rev().find_map(|entry| entry.step.as_mut()) {
            step.unverified = None;
        }
        self.push(number, describe(actions, graph)).touched = touched(actions, graph);
        self.revision += 1;
    }

    pub(super) fn note(&mut self, number: u64, event: &Event) {
        let Some(entry) = self.entries.iter_mut().rfind(|it| it.number == number) else { return };
        match event {
            Event::Step(step) => {
                entry.step = Some(step.clone());
                self.revision += 1;
            }
            Event::Ready(answer) => entry.counts = Some(AnswerCounts::of(answer)),
            Event::Worked(work) => entry.tests = Some(work.verified),
            Event::Refused(error) => entry.refusal = Some(error.clone()),
            _ => {}
        }
    }

    /// Notes the reply to Run, unless the drawing has moved on.
    pub(super) fn note_run(&mut self, number: u64, answer: &Answer, wait: Duration) {
        self.entries.pop_if(|last| last.wait.is_some());
        let Some(last) = self.entries.last().filter(|last| last.number < number) else { return };
        let mut counts = AnswerCounts::of(answer);
        if last.counts.is_some() {
            // Those tests are the last gesture's.
            (counts.verified, counts.verifying) = (0, Duration::ZERO);
        }
        let entry = self.push(number, "Run".to_owned());
        (entry.counts, entry.wait) = (Some(counts), Some(wait));
    }

    fn push(&mut self, number: u64, title: String) -> &mut Entry {
        let ordinal = self.entries.last().map_or(1, |last| last.ordinal + 1);
        self.entries.drain(..(self.entries.len() + 1).saturating_sub(KEPT));
        let (touched, step, counts, tests, refusal, wait) = Default::default();
        self.entries.push_mut(Entry {
            ordinal,
            number,
            title,
            touched,
            step,
            counts,
            tests,
            refusal,
            wait,
        })
    }
}

impl AnswerCounts {
    fn of(answer: &Answer) -> Self {
        let Answer { candidates, verified, verifying, .. } = *answer;
        Self { hits: answer.hits.len(), candidates, verified, verifying }
    }
}

fn describe(actions: &[Action], graph: &QueryGraph) -> String {
    use Action::*;
    let drawing = graph.drawing();
    let name = |bond: &QueryBond| {
        graph.dense_bond(bond).map(|it| bond_name(drawing, &it)).unwrap_or_default()
    };
    let edits: Vec<_> =
        actions.iter().filter(|it| !matches!(it, SetOptions(_) | MoveNodes(_))).collect();
    let bonds = edits.iter().filter(|it| matches!(it, AddEdge(..))).count() as u64;
    let only = |is: fn(&Action) -> bool| edits.iter().all(|it| is(it));
    let only_adds = only(|it| matches!(it, AddNode(..) | AddEdge(..)));
    match edits[..] {
        [] if matches!(actions, [SetOptions(_)]) => "New settings".to_owned(),
        [] => "Move".to_owned(),
        [AddNode(_, atom)] => format!("Add {}", symbol_text(&atom.symbol)),
        [ChangeNode(_, atom)] => format!("Make {}", symbol_text(&atom.symbol)),
        [ChangeEdge(_, bond)] => format!("Make {}", name(bond)),
        [.., AddEdge(_, bond)] if only_adds && bonds == 1 => {
            format!("Add {}", name(bond))
        }
        _ if only_adds && bonds > 0 => {
            format!("Add {}", counted(bonds, if is_plain_graph(drawing) { "edge" } else { "bond" }))
        }
        _ if only(|it| matches!(it, RemoveNode(_) | RemoveEdge(_))) => "Remove".to_owned(),
        _ => "New query".to_owned(),
    }
}

fn touched(actions: &[Action], graph: &QueryGraph) -> Highlight {
    let mut touched = Highlight::default();
    for action in actions {
        match action {
            Action::AddEdge(_, bond) | Action::ChangeEdge(_, bond) => {
                touched.bonds.extend(graph.dense_bond(bond).map(|it| (it.from, it.to)));
            }
            Action::ChangeNode(node, _) => touched.atoms.extend(graph.atom_place(*node)),
            _ => {}
        }
    }
    // A band behind everything would tell nothing.
    if touched.bonds.len() > 1 && touched.bonds.len() == graph.drawing().bonds.len() {
        return Highlight::default();
    }
    touched
}
