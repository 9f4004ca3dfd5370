//! The search of `run` for a first match, on a record in which a set of nodes is one register.
//!
//! The nodes that a step may take are then one intersection: its *domain*, which is the nodes that
//! pass its mask, the neighbours of the nodes that it hangs on, and the nodes that are free.

use super::plan::{BitPlan, CompiledFact, Plan};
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
            let (flat, inner) = (&graph.flat, &mut scratch.inner);
            let is_small = compact.node_count() <= BitGraph::<1>::MOST_NODES;
            let start = if is_small { compact } else { compact.start(BitGraph::<1>::MOST_NODES) };
            let bits = (&mut graph.small, &mut **scratch.small.get_or_insert_default());
            let is_found = with_wide_vectors(
                #[inline(always)]
                || self.search_bits(plan, (&start, flat), bits, inner, budget),
            )?;
            if is_small | is_found {
                return Ok(is_found);
            }
            let bits = (
                &mut **graph.large.get_or_insert_default(),
                &mut **scratch.large.get_or_insert_default(),
            );
            return with_wide_vectors(
                #[inline(always)]
                || self.search_bits(plan, (&compact, flat), bits, inner, budget),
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
        inner: &mut Option<Box<Scratch>>,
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
                && !self.check(depth, (node, graph.word(node)), flat, inner, budget)?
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
            let neighbours = |step: usize| graph.neighbours(image[step % MOST]);
            choices = domains[usize::from(next.domain) % MOST] & free;
            if let Some(back_edges) = next.back_edges {
                for (step, label) in back_edges {
                    choices = choices & neighbours(step.into())[usize::from(label) % SHORT_LABELS];
                }
                continue;
            }
            for back_edge in self.back_edges(&self.steps[depth]) {
                let by_label = neighbours(back_edge.step.into()).iter().enumerate();
                let accepted = by_label.filter(|&(label, _)| back_edge.accepts_label(label));
                choices = choices & accepted.fold(NodeBits::NONE, |all, (_, &nodes)| all | nodes);
            }
        }
    }

    /// Whether a node passes what the mask of its step leaves open.
    fn check(
        &self,
        step: usize,
        (node, word): (u8, u32),
        flat: &LazyFlatGraph,
        inner: &mut Option<Box<Scratch>>,
        budget: &mut u32,
    ) -> Result<bool, Exhausted> {
        match &self.checks[step] {
            Test::Is(CompiledFact::Tabulated(table, _)) => Ok(table.passes(word)),
            check => check.passes(&flat.get(), node.into(), inner, budget),
        }
    }

    fn bears_marks(&self, flat: &LazyFlatGraph, image: &[u8; MOST]) -> bool {
        marks_hold(&self.marks, &flat.get(), &image.map(NodeId::from))
    }
}
