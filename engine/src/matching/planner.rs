//! Compiles a pattern to a plan, and the recursive patterns in its tests to plans of their own.

use std::cmp::Reverse;

use super::atom_mask::{AtomMask, mask_of};
use super::order::order;
use super::plan::{BackEdge, CompiledFact, CompiledTest, Plan, Step};
use super::stereo::StereoConstraint;
use super::truth_table::TruthTable;
use super::{AtomStatistics, EdgeTest, NodeFact, NodeTest, Pattern, Test};
use crate::graph::{Adjacency, Environment, components, cycle_edges};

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
    Plan {
        steps,
        closures,
        checks: nodes
            .iter()
            .map(|&n| compile_test(&pattern.nodes[usize::from(n)], statistics))
            .collect(),
        edge_tests: pattern.edges.iter().map(|edge| edge.test.clone()).collect(),
        marks: marks.collect(),
        quotas: quotas(&atom_masks, &frequency),
        nodes,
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

/// The quotas that ask the most, for how common their nodes are.
fn quotas(atom_masks: &[(AtomMask, bool)], frequency: &[u32]) -> Vec<(AtomMask, u32)> {
    const QUOTAS: usize = 3;
    let mut quotas: Vec<(AtomMask, u32, u32)> = Vec::new();
    // They are used only on records of up to 64 nodes.
    for (&(atom_mask, _), &frequency) in atom_masks.iter().zip(frequency).take(64) {
        if quotas.iter().all(|&(known, ..)| known != atom_mask) {
            let asking =
                atom_masks.iter().filter(|(other, _)| other.and(atom_mask) == Some(*other));
            quotas.push((atom_mask, asking.count() as u32, frequency));
        }
    }
    quotas.retain(|&(_, nodes, _)| nodes > 1);
    quotas.sort_by_key(|&(_, nodes, frequency)| frequency / nodes);
    quotas.into_iter().take(QUOTAS).map(|(atom_mask, nodes, _)| (atom_mask, nodes)).collect()
}

/// An edge on a cycle of the pattern can only lie on a cycle of the record.
fn accepted_links(test: &EdgeTest, on_cycle: bool) -> u16 {
    const ON_CYCLES: u16 = 0xaaaa;
    let accepted = match *test {
        Test::Is(super::EdgeFact::Label(label)) if label < 8 => 0b11 << (2 * label),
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
