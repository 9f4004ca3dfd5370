//! The decomposition of the hits on show, and the counts of those that are listed.

use std::sync::Arc;

use egui::Context;
use gblender_engine::internal::Wrapper;
use gblender_engine::internal::analysis::rgroups::{Decomposition, GroupId};
use gblender_engine::internal::analysis::{ResultSet, Rows};
use gblender_engine::internal::depict::Picture;
use gblender_engine::{Column, Hits, Progress};

use super::counts::{Counts, CountsInput};
use crate::window::derived::{Derived, Same};
use crate::window::results::list::List;
use crate::window::task::TaskError;

pub enum RGroupsMessage {
    SetTab(Tab),
    SetInput(CountsInput),
    /// Gives up the work that takes too long.
    Cancel,
    Decomposed(Result<Decomposed, TaskError>),
    Counted(Result<Counts, TaskError>),
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Tab {
    #[default]
    Compounds,
    Groups,
    Matrix,
}

pub struct Decomposed {
    hits: Same<ResultSet>,
    pub table: Arc<Decomposition>,
    pub core: Picture,
    pub labels: Vec<String>,
    /// The positions at which the hits differ.
    pub varying: Vec<usize>,
}

#[derive(Default)]
pub struct RGroupsState {
    pub tab: Tab,
    pub input: CountsInput,
    decomposed: Derived<Same<ResultSet>, Decomposed>,
    counts: Derived<(Same<Decomposition>, Same<Rows>, CountsInput), Counts>,
}

impl RGroupsState {
    pub fn new(column: Option<Column>) -> Self {
        Self { input: CountsInput { column, ..<_>::default() }, ..Self::default() }
    }

    /// The decomposition of the hits of `list`, or why there is none, once that is known.
    pub fn decomposed(&self, list: &List) -> Option<Result<&Decomposed, &String>> {
        let hits = Same::of(list.hits()?.inner());
        self.decomposed.latest().filter(|latest| match latest {
            Ok(decomposed) => decomposed.hits == hits,
            Err(_) => !self.decomposed.is_busy(),
        })
    }

    /// The latest counts of a decomposition.
    pub fn counts(&self, of: &Decomposed) -> Option<Result<&Counts, &String>> {
        self.counts
            .latest()
            .filter(|it| it.is_err() || it.is_ok_and(|it| it.table == Same::of(&of.table)))
    }

    pub fn is_busy(&self) -> bool {
        self.decomposed.is_busy() || self.counts.is_busy()
    }

    pub fn slow_progress(&self) -> Option<&Progress> {
        self.decomposed.slow_progress().or_else(|| self.counts.slow_progress())
    }

    /// Starts the work that the view needs for `list`. While it is not on show, that is none.
    pub fn follow(&mut self, ctx: &Context, list: Option<&List>) {
        let Some((list, hits)) =
            list.zip(list.and_then(List::hits)).filter(|it| !it.1.is_partial())
        else {
            self.decomposed.pause();
            return self.counts.pause();
        };
        self.decomposed.follow(ctx, Same::of(hits.inner()), || {
            let hits = hits.clone();
            move |progress: &Progress| Decomposed::new(&hits, progress)
        });
        if let Some(Ok(decomposed)) =
            self.decomposed(list).filter(|_| self.tab != Tab::Compounds && list.is_listed())
        {
            let (table, varying) = (decomposed.table.clone(), decomposed.varying.clone());
            let (rows, input) = (list.records().inner().clone(), self.input);
            self.counts.follow(ctx, (Same::of(&table), Same::of(&rows), input), || {
                move |progress: &Progress| {
                    Ok(Counts::new(&table, &varying, &rows, input, progress)?)
                }
            });
        }
    }

    pub fn poll(&self) -> Option<RGroupsMessage> {
        let decomposed = self.decomposed.poll().map(RGroupsMessage::Decomposed);
        decomposed.or_else(|| self.counts.poll().map(RGroupsMessage::Counted))
    }

    pub fn update(&mut self, message: RGroupsMessage) {
        match message {
            RGroupsMessage::SetTab(tab) => self.tab = tab,
            RGroupsMessage::SetInput(input) => self.input = input,
            RGroupsMessage::Cancel => self.slow_progress().into_iter().for_each(Progress::cancel),
            RGroupsMessage::Decomposed(result) => {
                self.input.crossed = None;
                self.decomposed.set(result);
            }
            RGroupsMessage::Counted(result) => self.counts.set(result),
        }
    }
}

impl Decomposed {
    fn new(hits: &Hits, progress: &Progress) -> Result<Self, TaskError> {
        let table = hits.rgroups(progress)?.inner().clone();
        let (labels, core) = (table.labels(), Picture::new(&table.core_drawing()));
        let varying = (0..labels.len()).filter(|&position| table.varies(position)).collect();
        Ok(Self { hits: Same::of(hits.inner()), table, core, labels, varying })
    }

    /// `R2 = Cl`, or `R1, R2 = CCC[*:2]` for a ring.
    pub fn caption(&self, group: GroupId) -> String {
        let labels = Vec::from_iter(self.table.positions_of(group).map(|it| &*self.labels[it]));
        let rest = self.table.smiles(group).split_once(']').map_or("", |(_, rest)| rest);
        format!("{} = {}", labels.join(", "), if rest == "[H]" { "H" } else { rest })
    }
}
