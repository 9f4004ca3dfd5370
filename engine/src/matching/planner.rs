//! Compiles a pattern to a plan, and the recursive patterns in its tests to plans of their own.

use std::cmp::Reverse;

use super::atom_mask::{AtomMask, mask_of};
use super::order::order;
use super::plan::{BackEdge, BitPlan, BitStep, CompiledFact, CompiledTest, Plan, Step};
use super::stereo::StereoConstraint;
use super::truth_table::TruthTable;
use super::{AtomStatistics, EdgeFact, EdgeTest, NodeFact, NodeTest, Pattern, Property, Test};
use crate::graph::{Adjacency, Detail, Environment, Label, SHORT_LABELS, components, cycle_edges};

/// How many masks are counted in a flat record before its search starts.
const QUOTAS: usize = 3;

/// Compiles a pattern. With `anchored`, its first node is placed first.
pub(super) fn compile_plan(pattern: &Pattern, statistics: &AtomStatistics, anchored: bool) -> Plan {
    let adjacency = Adjacency::new(pattern.nodes.len(), pattern.ends());
    let on_cycle = cycle_edges(&adjacency);
    let atom_masks = node_masks(pattern, &adjacency, &on_cycle);
    let frequency: Vec<_> =
        atom_masks.iter().map(|(s, _)| statistics.count(s.mask, s.value)).collect();
    let mut components = components(pattern.nodes.len(), pattern.ends());
    components
        .sort_by_key(|component| (!(anchored && component[0] == 0), Reverse(component.len())));
    let nodes = order(&adjacency, &components, &frequency, anchored.then_some(0));
    let mut step_of = vec![0; nodes.len()];
    (0..).zip(&nodes).for_each(|(step, &node)| step_of[usize::from(node)] = step);

    let (mut steps, mut closures) = (Vec::with_capacity(nodes.len()), Vec::new());
    for (step, &node) in (0..).zip(&nodes) {
        let mut back_edges = adjacency.of(node).iter().filter_map(|&(neighbour, edge)| {
            let earlier = step_of[usize::from(neighbour)];
            (earlier < step).then(|| {
                let accepted = accepted_links(&pattern.edges[edge].test, on_cycle[edge]);
                BackEdge { step: earlier, accepted, edge: edge as u16 }
            })
        });
        let (parent_edge, first_closure) = (back_edges.next(), closures.len() as u16);
        closures.extend(back_edges);
        let (atom_mask, is_whole) = atom_masks[usize::from(node)];
        let closures = first_closure..closures.len() as u16;
        steps.push(Step { atom_mask, parent_edge, closures, needs_check: !is_whole });
    }
    let marks =
        pattern.stereo.iter().filter_map(|mark| StereoConstraint::new(mark, &adjacency, &step_of));
    let quotas = quotas(&atom_masks, &frequency);
    let mut plan = Plan {
        steps,
        closures,
        checks: nodes
            .iter()
            .map(|&n| compile_test(&pattern.nodes[usize::from(n)], statistics))
            .collect(),
        edge_tests: pattern.edges.iter().map(|edge| edge.test.clone()).collect(),
        marks: marks.collect(),
        quotas: quotas.iter().copied().filter(|&(_, nodes)| nodes > 1).take(QUOTAS).collect(),
        nodes,
        bit_plan: None,
    };
    plan.bit_plan = bit_plan(pattern, &plan, quotas);
    plan
}

fn bit_plan(pattern: &Pattern, plan: &Plan, domains: Vec<(AtomMask, u32)>) -> Option<BitPlan> {
    let asks_for_ring = |test: &EdgeTest| {
        !matches!(test, Test::Any | Test::Is(EdgeFact::Label(_)))
            && (0..SHORT_LABELS as Label)
                .any(|it| test.accepts(it, true) != test.accepts(it, false))
    };
    let fits = (1..=BitPlan::MOST_STEPS).contains(&plan.steps.len());
    let mut facts = Vec::new();
    plan.checks.iter().for_each(|check| collect_facts(check, &mut facts));
    let runs_on_bits = |fact: &&CompiledFact| match fact {
        CompiledFact::Anchors(plan) => plan.bit_plan.is_some() && plan.marks.is_empty(),
        _ => true,
    };
    (fits && facts.iter().all(runs_on_bits)).then_some(())?;
    let looks_around =
        facts.iter().any(|it| matches!(it, CompiledFact::Within(..) | CompiledFact::Anchors(_)));
    let counts_ring_bonds = |fact: &&CompiledFact| match fact {
        CompiledFact::Within(property, ..) => {
            matches!(property, Property::InRing | Property::RingBonds)
        }
        CompiledFact::Anchors(plan) => plan.bit_plan.as_ref().is_some_and(|it| it.needs_cycles),
        CompiledFact::Masked(..) | CompiledFact::Tabulated(..) => false,
    };
    let needs_cycles =
        plan.edge_tests.iter().any(asks_for_ring) || facts.iter().any(counts_ring_bonds);
    let with_one_label = |back_edge: BackEdge| {
        (!asks_for_ring(&plan.edge_tests[usize::from(back_edge.edge)])).then_some(())?;
        let mut labels = (0..SHORT_LABELS).filter(|&label| back_edge.accepts_label(label));
        let only = labels.next().filter(|_| labels.next().is_none())?;
        Some((back_edge.step as u8, only as u8))
    };
    let bit_step = |step: &Step| {
        let mut edges = plan.back_edges(step).map(with_one_label);
        let back_edges = match (edges.next(), edges.next(), edges.next()) {
            (Some(Some(only)), None, _) => Some([only; 2]),
            (Some(Some(first)), Some(Some(second)), None) => Some([first, second]),
            _ => None,
        };
        let domain = domains.iter().position(|&(mask, _)| mask == step.atom_mask)? as u8;
        Some(BitStep { domain, back_edges, needs_check: step.needs_check })
    };
    let steps = plan.steps.iter().map(bit_step).collect::<Option<_>>()?;
    let detail = pattern.nodes.iter().map(detail_of).max()?;
    Some(BitPlan { domains, steps, detail, needs_cycles, looks_around })
}

fn collect_facts<'a>(check: &'a CompiledTest, facts: &mut Vec<&'a CompiledFact>) {
    match check {
        Test::Any => {}
        Test::Is(fact) => facts.push(fact),
        Test::Not(check) => collect_facts(check, facts),
        Test::All(checks) | Test::OneOf(checks) => {
            checks.iter().for_each(|it| collect_facts(it, facts))
        }
    }
}

fn detail_of(test: &NodeTest) -> Detail {
    use Property::{Isotope, RingCount, SmallestRing};
    match test {
        Test::Any | Test::Is(NodeFact::Within(Property::Label, ..)) => Detail::Label,
        Test::Is(NodeFact::Within(Isotope | RingCount | SmallestRing, ..)) => Detail::All,
        Test::Is(NodeFact::Anchors(pattern)) => {
            pattern.nodes.iter().map(detail_of).fold(Detail::Label, Detail::max)
        }
        Test::Is(NodeFact::Within(..)) => Detail::Common,
        Test::Not(test) => detail_of(test),
        Test::All(tests) | Test::OneOf(tests) => {
            tests.iter().map(detail_of).fold(Detail::Label, Detail::max)
        }
    }
}

/// The mask of each node, which also asks for what its edges imply about its environment.
fn node_masks(
    pattern: &Pattern,
    adjacency: &Adjacency,
    on_cycle: &[bool],
) -> Vec<(AtomMask, bool)> {
    let labels: Vec<_> = pattern.nodes.iter().map(NodeTest::fixed_label).collect();
    let atom_mask = |(node, test)| {
        let mut environment = Environment::default();
        for &(neighbour, edge) in adjacency.of(node) {
            let label = pattern.edges[edge].test.fixed_label();
            environment.add(label, labels[usize::from(neighbour)], on_cycle[edge]);
        }
        let (own, is_whole) = mask_of(test);
        (own.and(AtomMask::bits(environment.bits())).unwrap_or(own), is_whole)
    };
    (0..).zip(&pattern.nodes).map(atom_mask).collect()
}

/// Each different mask with the number of nodes that must pass it. Those that ask the most, for how
/// common their nodes are, come first.
fn quotas(atom_masks: &[(AtomMask, bool)], frequency: &[u32]) -> Vec<(AtomMask, u32)> {
    let mut quotas: Vec<(AtomMask, u32, u32)> = Vec::with_capacity(16);
    // They are used only on records of up to 64 nodes.
    for (&(atom_mask, _), &frequency) in atom_masks.iter().zip(frequency).take(64) {
        if quotas.iter().all(|&(known, ..)| known != atom_mask) {
            let asking =
                atom_masks.iter().filter(|(other, _)| other.and(atom_mask) == Some(*other));
            quotas.push((atom_mask, asking.count() as u32, frequency));
        }
    }
    quotas.sort_by_key(|&(_, nodes, frequency)| frequency / nodes);
    quotas.into_iter().map(|(atom_mask, nodes, _)| (atom_mask, nodes)).collect()
}

/// An edge on a cycle of the pattern can only lie on a cycle of the record.
fn accepted_links(test: &EdgeTest, on_cycle: bool) -> u16 {
    const ON_CYCLES: u16 = 0xaaaa;
    let accepted = match *test {
        Test::Is(EdgeFact::Label(label)) if label < 8 => 0b11 << (2 * label),
        _ => (0..16).filter(|low| test.accepts(low >> 1, low & 1 == 1)).map(|low| 1 << low).sum(),
    };
    if on_cycle { accepted & ON_CYCLES } else { accepted }
}

/// Compiles the test of a node so that little of it is left to interpret.
fn compile_test(test: &NodeTest, statistics: &AtomStatistics) -> CompiledTest {
    if let (atom_mask, true) = mask_of(test) {
        return CompiledTest::Is(CompiledFact::Masked(atom_mask, test.clone()));
    }
    if let Some(table) = TruthTable::of(test) {
        return CompiledTest::Is(CompiledFact::Tabulated(Box::new(table), test.clone()));
    }
    // The parts that one table can hold come first, and recursive patterns last.
    let parts = |tests: &[NodeTest], join: fn(Vec<NodeTest>) -> NodeTest| {
        let (tabulated, others): (Vec<_>, _) =
            tests.iter().cloned().partition(|it| TruthTable::of(it).is_some());
        let tabulated = (!tabulated.is_empty()).then(|| join(tabulated));
        let mut checks: Vec<_> =
            tabulated.iter().chain(&others).map(|it| compile_test(it, statistics)).collect();
        checks.sort_by_key(is_recursive);
        checks
    };
    match test {
        Test::Any => CompiledTest::Any,
        &Test::Is(NodeFact::Within(property, low, high)) => {
            CompiledTest::Is(CompiledFact::Within(property, low, high))
        }
        Test::Is(NodeFact::Anchors(pattern)) => CompiledTest::Is(CompiledFact::Anchors(Box::new(
            compile_plan(pattern, statistics, true),
        ))),
        Test::Not(test) => CompiledTest::Not(Box::new(compile_test(test, statistics))),
        Test::All(tests) => CompiledTest::All(parts(tests, Test::All)),
        Test::OneOf(tests) => CompiledTest::OneOf(parts(tests, Test::OneOf)),
    }
}

fn is_recursive(check: &CompiledTest) -> bool {
    match check {
        CompiledTest::Any => false,
        CompiledTest::Is(fact) => matches!(fact, CompiledFact::Anchors(_)),
        CompiledTest::Not(check) => is_recursive(check),
        CompiledTest::All(checks) | CompiledTest::OneOf(checks) => checks.iter().any(is_recursive),
    }
}
