//! The search of `run` for a first match, on a record in which a set of nodes is one register.
//!
//! The nodes that a step may take are then one intersection: its *domain*, which is the nodes that
//! pass its mask, the neighbours of the nodes that it hangs on, and the nodes that are free.

use super::plan::{BitPlan, BitStep, CompiledFact, CompiledTest, Plan};
use super::run::{BitScratch, Exhausted, FirstMatch};
use super::stereo::marks_hold;
use super::{Scratch, Test};
use crate::graph::{
    BitGraph, CompactGraph, LazyFlatGraph, NodeBits, NodeId, RecordGraph, SHORT_LABELS,
};
use crate::support::with_wide_vectors;

const MOST: usize = BitPlan::MOST_STEPS;

impl Plan {
    /// Whether a record has a match.
    #[inline]
    pub(super) fn has_match(
        &self,
        graph: &mut RecordGraph,
        scratch: &mut Scratch,
        budget: &mut u32,
    ) -> Result<bool, Exhausted> {
        if self.steps.len() > graph.node_count() {
            return Ok(false);
        }
        if let Some(plan) = &self.bit_plan
            && let Some(compact) = graph.if_narrow(plan.detail)
        {
            // A large record that has a match mostly has one near its start.
            let (flat, is_small) = (&graph.flat, compact.node_count() <= BitGraph::<1>::MOST_NODES);
            if is_small || !plan.looks_around {
                let start =
                    if is_small { compact } else { compact.start(BitGraph::<1>::MOST_NODES) };
                let bits = (&mut graph.small, &mut **scratch.small.get_or_insert_default());
                let is_found = with_wide_vectors(
                    #[inline(always)]
                    || self.search_bits(plan, (&start, flat), bits, budget),
                )?;
                if is_small | is_found {
                    return Ok(is_found);
                }
            }
            let bits = (
                &mut **graph.large.get_or_insert_default(),
                &mut **scratch.large.get_or_insert_default(),
            );
            return with_wide_vectors(
                #[inline(always)]
                || self.search_bits(plan, (&compact, flat), bits, budget),
            );
        }
        let graph = graph.flat.get();
        self.run(&graph, graph.node_ids(), scratch, budget, &mut FirstMatch)
    }

    #[inline(always)]
    fn search_bits<const W: usize>(
        &self,
        plan: &BitPlan,
        (compact, flat): (&CompactGraph, &LazyFlatGraph),
        (graph, BitScratch { domains, image, untried }): (&mut BitGraph<W>, &mut BitScratch<W>),
        budget: &mut u32,
    ) -> Result<bool, Exhausted> {
        graph.load_nodes(compact);
        for (domain, &(mask, quota)) in domains.iter_mut().zip(&plan.domains) {
            *domain = graph.nodes_with(mask.mask, mask.value);
            if domain.len() < quota {
                return Ok(false);
            }
        }
        graph.load_edges(compact);
        if plan.needs_cycles {
            graph.load_cycles(compact);
        }
        let (mut depth, mut free) = (0, NodeBits::ALL);
        let mut choices = domains[usize::from(plan.steps[0].domain) % MOST];
        loop {
            while choices.is_empty() {
                if depth == 0 {
                    return Ok(false);
                }
                depth -= 1;
                choices = untried[depth % MOST];
                free.insert(image[depth % MOST]);
            }
            let node = choices.pop();
            if plan.steps[depth].needs_check
                && !self.checks[depth].passes_in_bits(graph, node, budget)?
            {
                continue;
            }
            *budget = budget.checked_sub(1).ok_or(Exhausted)?;
            image[depth % MOST] = node;
            let Some(next) = plan.steps.get(depth + 1) else {
                if self.marks.is_empty() || self.bears_marks(flat, image) {
                    return Ok(true);
                }
                continue;
            };
            untried[depth % MOST] = choices;
            depth += 1;
            free.remove(node);
            choices = self.hanging((plan, depth, next), graph, image)
                & domains[usize::from(next.domain) % MOST]
                & free;
        }
    }

    /// The nodes that have the edges back of the step at `depth`, to the nodes of `image`.
    #[inline(always)]
    fn hanging<const W: usize>(
        &self,
        (plan, depth, step): (&BitPlan, usize, &BitStep),
        graph: &BitGraph<W>,
        image: &[u8; MOST],
    ) -> NodeBits<W> {
        let neighbours = |step: usize| graph.neighbours(image[step % MOST]);
        if let Some(back_edges) = step.back_edges {
            let [one, other] = back_edges
                .map(|(step, label)| neighbours(step.into())[usize::from(label) % SHORT_LABELS]);
            return one & other;
        }
        let mut all = NodeBits::ALL;
        for back_edge in self.back_edges(&self.steps[depth]) {
            // Over the labels that pass off a cycle, and over those that pass on one.
            let [mut off, mut on] = [NodeBits::NONE; 2];
            for (label, &nodes) in neighbours(back_edge.step.into()).iter().enumerate() {
                off = off | nodes.only_if(back_edge.accepted >> (2 * label) & 1 != 0);
                on = on | nodes.only_if(back_edge.accepted >> (2 * label) & 2 != 0);
            }
            let cycles = graph.on_cycles(image[usize::from(back_edge.step) % MOST]);
            all =
                all & if plan.needs_cycles { on & cycles | off.without(cycles) } else { on | off };
        }
        all
    }

    /// Whether a recursive pattern lies with its step at `depth` on one of `choices`, and on nodes
    /// that are `free`. Such a search is short, so it tests each node as it comes and has no domains.
    fn extends<const W: usize>(
        &self,
        (plan, depth): (&BitPlan, usize),
        graph: &BitGraph<W>,
        (choices, free): (NodeBits<W>, NodeBits<W>),
        image: &mut [u8; MOST],
        budget: &mut u32,
    ) -> Result<bool, Exhausted> {
        let step = &self.steps[depth];
        for node in choices.nodes().filter(|&node| step.atom_mask.passes(graph.word(node))) {
            if step.needs_check && !self.checks[depth].passes_in_bits(graph, node, budget)? {
                continue;
            }
            *budget = budget.checked_sub(1).ok_or(Exhausted)?;
            image[depth % MOST] = node;
            let Some(next) = plan.steps.get(depth + 1) else { return Ok(true) };
            let mut free = free;
            free.remove(node);
            let choices = self.hanging((plan, depth + 1, next), graph, image) & free;
            if !choices.is_empty()
                && self.extends((plan, depth + 1), graph, (choices, free), image, budget)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn bears_marks(&self, flat: &LazyFlatGraph, image: &[u8; MOST]) -> bool {
        marks_hold(&self.marks, &flat.get(), &image.map(NodeId::from))
    }
}

impl CompiledTest {
    /// Whether a node passes. The record's words hold all that the test asks of them.
    #[inline(always)]
    fn passes_in_bits<const W: usize>(
        &self,
        graph: &BitGraph<W>,
        node: u8,
        budget: &mut u32,
    ) -> Result<bool, Exhausted> {
        match self {
            Test::Is(CompiledFact::Masked(mask, _)) => Ok(mask.passes(graph.word(node))),
            Test::Is(CompiledFact::Tabulated(table, _)) => Ok(table.passes(graph.word(node))),
            Test::Is(CompiledFact::Anchors(plan))
                if !plan.steps[0].atom_mask.passes(graph.word(node)) =>
            {
                Ok(false)
            }
            _ => self.interpret_in_bits(graph, node, budget),
        }
    }

    #[inline(never)]
    fn interpret_in_bits<const W: usize>(
        &self,
        graph: &BitGraph<W>,
        node: u8,
        budget: &mut u32,
    ) -> Result<bool, Exhausted> {
        match self {
            Test::Is(CompiledFact::Within(property, low, high)) => {
                Ok((*low..=*high).contains(&property.of(graph, node.into())))
            }
            Test::Is(CompiledFact::Anchors(plan)) => {
                plan.bit_plan.as_ref().map_or(Ok(false), |bits| {
                    let mut start = NodeBits::NONE;
                    start.insert(node);
                    plan.extends(
                        (bits, 0),
                        graph,
                        (start, graph.all_nodes()),
                        &mut [0; MOST],
                        budget,
                    )
                })
            }
            _ => self.join(|part| part.passes_in_bits(graph, node, budget)),
        }
    }
}
