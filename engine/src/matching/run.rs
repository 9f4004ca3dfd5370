//! The backtracking search that runs a plan on one flat record, of any size.

use std::ops::{ControlFlow, Range};

use super::atom_mask::AtomMask;
use super::plan::{BackEdge, BitPlan, CompiledFact, CompiledTest, Plan, Step};
use super::stereo::marks_hold;
use super::{NodeFact, Property, Test};
use crate::graph::{FlatGraph, MAX_NODES, NodeBits, NodeId};
use crate::support::words_with;

/// The memory that one thread needs for matching. Reuse it from record to record.
#[derive(Debug, Default)]
pub struct Scratch {
    /// The node that each step has placed.
    image: Vec<NodeId>,
    /// What each step has yet to try: links of the node it hangs on, or nodes if it starts a
    /// component.
    untried: Vec<Range<u16>>,
    pub(super) small: Option<Box<BitScratch<1>>>,
    pub(super) large: Option<Box<BitScratch<4>>>,
    /// For the recursive patterns.
    pub(super) inner: Option<Box<Scratch>>,
    /// The steps that are left for all further tests together, if they share a budget.
    pub allowance: Option<u32>,
}

impl Scratch {
    /// For tests that may take this many steps together.
    pub fn with_allowance(steps: u32) -> Self {
        Self { allowance: Some(steps), ..Self::default() }
    }
}

/// The same for `run_bits`.
#[derive(Debug)]
pub(super) struct BitScratch<const W: usize> {
    pub domains: [NodeBits<W>; BitPlan::MOST_STEPS],
    /// The node that each step has placed, and those that it has yet to try.
    pub image: [u8; BitPlan::MOST_STEPS],
    pub untried: [NodeBits<W>; BitPlan::MOST_STEPS],
}

impl<const W: usize> Default for BitScratch<W> {
    fn default() -> Self {
        Self { domains: [NodeBits::NONE; _], image: [0; _], untried: [NodeBits::NONE; _] }
    }
}

/// The step budget ran out.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Exhausted;

/// Follows a search, and decides whether it goes on after a match.
pub(super) trait Observer {
    /// Whether it wants to see the first nodes rejected one by one.
    const SEES_ALL: bool = false;

    fn matched(&mut self, _image: &[NodeId]) -> ControlFlow<()> {
        ControlFlow::Break(())
    }
    fn placed(&mut self, _step: usize, _node: NodeId) {}
    fn rejected(&mut self, _step: usize, _node: NodeId) {}
    fn backed_out(&mut self, _step: usize) {}
}

/// Stops at the first match.
pub(super) struct FirstMatch;

impl Observer for FirstMatch {}

impl<F: FnMut(&[NodeId]) -> ControlFlow<()>> Observer for F {
    fn matched(&mut self, image: &[NodeId]) -> ControlFlow<()> {
        self(image)
    }
}

impl Plan {
    /// Searches with the first node among `starts`. True if the observer stopped at a match.
    #[inline]
    pub(super) fn run(
        &self,
        graph: &FlatGraph,
        starts: Range<NodeId>,
        scratch: &mut Scratch,
        budget: &mut u32,
        observer: &mut impl Observer,
    ) -> Result<bool, Exhausted> {
        if self.steps.is_empty() {
            return Ok(observer.matched(&[]).is_break());
        }
        if self.steps.len() > graph.node_count() {
            return Ok(false);
        }
        if scratch.image.len() < self.steps.len() {
            scratch.image.resize(self.steps.len(), 0);
            scratch.untried.resize(self.steps.len(), 0..0);
        }
        // Nearly every molecule is small and narrow: its nodes are a set in one register.
        match (graph.node_count() <= 64, graph.is_wide()) {
            (true, false) => self.search::<1, false, _>(graph, starts, scratch, budget, observer),
            (_, false) => self
                .search::<{ MAX_NODES / 64 }, false, _>(graph, starts, scratch, budget, observer),
            (_, true) => {
                self.search::<{ MAX_NODES / 64 }, true, _>(graph, starts, scratch, budget, observer)
            }
        }
    }

    fn search<const WORDS: usize, const WIDE: bool, O: Observer>(
        &self,
        graph: &FlatGraph,
        starts: Range<NodeId>,
        Scratch { image, untried, inner, .. }: &mut Scratch,
        budget: &mut u32,
        observer: &mut O,
    ) -> Result<bool, Exhausted> {
        let (image, untried) = (&mut image[..self.steps.len()], &mut untried[..self.steps.len()]);
        let mut used = [0_u64; WORDS];
        let slot = |node: NodeId| (usize::from(node / 64) % WORDS, 1_u64 << (node % 64));
        let (mut depth, mut choices) = (0, starts);
        // The first step's mask is put to all nodes at once, which saves a branch for each.
        let mut starts_left = 0;
        if graph.node_count() <= 64 && choices == graph.node_ids() && !O::SEES_ALL {
            let passing =
                |atom_mask: AtomMask| words_with(graph.words, atom_mask.mask, atom_mask.value);
            if self.quotas.iter().any(|&(atom_mask, nodes)| passing(atom_mask).count_ones() < nodes)
            {
                return Ok(false);
            }
            (starts_left, choices) = (passing(self.steps[0].atom_mask), 0..0);
        }
        loop {
            if depth == 0 && starts_left != 0 {
                let start = starts_left.trailing_zeros() as NodeId;
                (starts_left, choices) = (starts_left & (starts_left - 1), start..start + 1);
            }
            let step = &self.steps[depth];
            let mut found = None;
            for choice in choices.by_ref() {
                let (node, edge_fits) = match step.parent_edge {
                    Some(back_edge) => {
                        let node = graph.links[usize::from(choice)] >> 4;
                        (node, self.accepts::<WIDE>(back_edge, graph, choice.into()))
                    }
                    None => (choice, true),
                };
                let (word, bit) = slot(node);
                let is_free = used[word] & bit == 0;
                if (edge_fits & is_free & step.atom_mask.passes(graph.words[usize::from(node)]))
                    && (step.closures.is_empty() || self.closes::<WIDE>(step, graph, node, image))
                    && (!(WIDE || step.needs_check)
                        || self.checks[depth].passes(graph, node, inner, budget)?)
                {
                    found = Some(node);
                    break;
                }
                if is_free {
                    observer.rejected(depth, node);
                }
            }
            let Some(node) = found else {
                match (depth, starts_left) {
                    (0, 0) => return Ok(false),
                    (0, _) => continue,
                    _ => {}
                }
                depth -= 1;
                observer.backed_out(depth);
                let (word, bit) = slot(image[depth]);
                used[word] &= !bit;
                choices = untried[depth].clone();
                continue;
            };
            *budget = budget.checked_sub(1).ok_or(Exhausted)?;
            image[depth] = node;
            observer.placed(depth, node);
            let Some(next) = self.steps.get(depth + 1) else {
                if (self.marks.is_empty() || marks_hold(&self.marks, graph, image))
                    && observer.matched(image).is_break()
                {
                    return Ok(true);
                }
                observer.backed_out(depth);
                continue;
            };
            let (word, bit) = slot(node);
            used[word] |= bit;
            untried[depth] = choices;
            depth += 1;
            choices = next.parent_edge.map_or(graph.node_ids(), |back_edge| {
                let from = usize::from(image[usize::from(back_edge.step)]);
                graph.first[from]..graph.first[from + 1]
            });
        }
    }

    #[inline]
    fn accepts<const WIDE: bool>(
        &self,
        back_edge: BackEdge,
        graph: &FlatGraph,
        link: usize,
    ) -> bool {
        if WIDE && graph.has_wide_links() {
            let link = graph.link_at(link);
            return self.edge_tests[usize::from(back_edge.edge)].accepts(link.label, link.on_cycle);
        }
        back_edge.accepted >> (graph.links[link] & 15) & 1 == 1
    }

    /// Whether `node` has the edges that close rings with the nodes placed so far.
    #[inline]
    fn closes<const WIDE: bool>(
        &self,
        step: &Step,
        graph: &FlatGraph,
        node: NodeId,
        image: &[NodeId],
    ) -> bool {
        let closures = &self.closures[step.closures.start.into()..step.closures.end.into()];
        closures.iter().all(|&back_edge| {
            let other = image[usize::from(back_edge.step)];
            let link = graph.link_range(node).find(|&at| graph.links[at] >> 4 == other);
            link.is_some_and(|link| self.accepts::<WIDE>(back_edge, graph, link))
        })
    }
}

impl CompiledTest {
    /// Whether a node passes. `inner` and `budget` are for the recursive patterns.
    #[inline]
    pub(super) fn passes(
        &self,
        graph: &FlatGraph,
        node: NodeId,
        inner: &mut Option<Box<Scratch>>,
        budget: &mut u32,
    ) -> Result<bool, Exhausted> {
        let word = graph.words[usize::from(node)];
        match self {
            Self::Is(CompiledFact::Masked(atom_mask, _)) if !graph.is_wide() => {
                Ok(atom_mask.passes(word))
            }
            // A large ring is enough to make a record wide, and most queries ask only for labels.
            &Self::Is(CompiledFact::Masked(
                _,
                Test::Is(NodeFact::Within(Property::Label, low, high)),
            )) => Ok((low..=high).contains(&graph.label(node).into())),
            Self::Is(CompiledFact::Tabulated(table, _)) if !graph.is_wide() => {
                Ok(table.passes(word))
            }
            Self::Is(CompiledFact::Anchors(plan))
                if plan.steps.first().is_some_and(|it| !it.atom_mask.passes(word)) =>
            {
                Ok(false)
            }
            _ => self.interpret(graph, node, inner, budget),
        }
    }

    #[inline(never)]
    fn interpret(
        &self,
        graph: &FlatGraph,
        node: NodeId,
        inner: &mut Option<Box<Scratch>>,
        budget: &mut u32,
    ) -> Result<bool, Exhausted> {
        Ok(match self {
            Self::Is(CompiledFact::Within(property, low, high)) => {
                (*low..=*high).contains(&property.of(graph, node))
            }
            Self::Is(CompiledFact::Masked(_, test) | CompiledFact::Tabulated(_, test)) => {
                test.decide(&|property| Some(property.of(graph, node))) == Some(true)
            }
            Self::Is(CompiledFact::Anchors(plan)) => plan.run(
                graph,
                node..node + 1,
                inner.get_or_insert_default(),
                budget,
                &mut FirstMatch,
            )?,
            _ => self.join(|part| part.passes(graph, node, inner, budget))?,
        })
    }

    /// The outcome of a test that is no single fact, from those of its parts.
    #[inline(always)]
    pub(super) fn join(
        &self,
        mut passes: impl FnMut(&Self) -> Result<bool, Exhausted>,
    ) -> Result<bool, Exhausted> {
        let (parts, decisive) = match self {
            Self::Any => return Ok(true),
            Self::Is(_) => return passes(self),
            Self::Not(part) => return Ok(!passes(part)?),
            Self::All(parts) => (parts, false),
            Self::OneOf(parts) => (parts, true),
        };
        for part in parts {
            if passes(part)? == decisive {
                return Ok(decisive);
            }
        }
        Ok(!decisive)
    }
}
