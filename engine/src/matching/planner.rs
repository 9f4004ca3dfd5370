//! Compiles a pattern to a plan, and the recursive patterns in its tests to plans of their own.

use std::cmp::Reverse;

use super::atom_mask::{AtomMask, sieve_of};
use super::order::order;
use super::plan::{Check, Fact, Plan, Step, Tie};
use super::stereo::Mark;
use super::truth_table::Table;
use super::{AtomStatistics, EdgeTest, NodeFact, NodeTest, Pattern, Test};
use crate::graph::{Adjacency, Surroundings, components, cycle_edges};

/// Compiles a pattern. With `anchored`, its first node is placed first.
pub(super) fn compile_plan(pattern: &Pattern, statistics: &AtomStatistics, anchored: bool) -> Plan {
    let adjacency = Adjacency::new(pattern.nodes.len(), pattern.ends());
    let on_cycle = cycle_edges(&adjacency);
    let sieves = node_sieves(pattern, &adjacency, &on_cycle);
    let commonness: Vec<_> =
        sieves.iter().map(|(s, _)| statistics.count(s.mask, s.value)).collect();
    let mut pieces = components(pattern.nodes.len(), pattern.ends());
    pieces.sort_by_key(|piece| (!(anchored && piece[0] == 0), Reverse(piece.len())));
    let nodes = order(&adjacency, &pieces, &commonness, anchored.then_some(0));
    let mut step_of = vec![0; nodes.len()];
    (0..).zip(&nodes).for_each(|(step, &node)| step_of[usize::from(node)] = step);

    let (mut steps, mut closures) = (Vec::with_capacity(nodes.len()), Vec::new());
    for (step, &node) in (0..).zip(&nodes) {
        let mut ties = adjacency.of(node).iter().filter_map(|&(neighbour, edge)| {
            let earlier = step_of[usize::from(neighbour)];
            (earlier < step).then(|| {
                let accepted = accepted_links(&pattern.edges[edge].test, on_cycle[edge]);
                Tie { step: earlier, accepted, edge: edge as u16 }
            })
        });
        let (way_in, first_closure) = (ties.next(), closures.len() as u16);
        closures.extend(ties);
        let (sieve, is_whole) = sieves[usize::from(node)];
        let closures = first_closure..closures.len() as u16;
        steps.push(Step { sieve, way_in, closures, needs_check: !is_whole });
    }
    let marks = pattern.stereo.iter().filter_map(|mark| Mark::new(mark, &adjacency, &step_of));
    Plan {
        steps,
        closures,
        checks: nodes
            .iter()
            .map(|&n| compile_check(&pattern.nodes[usize::from(n)], statistics))
            .collect(),
        edge_tests: pattern.edges.iter().map(|edge| edge.test.clone()).collect(),
        marks: marks.collect(),
        quotas: quotas(&sieves, &commonness),
        nodes,
    }
}

/// The sieve of each node, which also asks for what its edges imply about its surroundings.
fn node_sieves(
    pattern: &Pattern,
    adjacency: &Adjacency,
    on_cycle: &[bool],
) -> Vec<(AtomMask, bool)> {
    let labels: Vec<_> = pattern.nodes.iter().map(NodeTest::fixed_label).collect();
    let sieve = |(node, test)| {
        let mut surroundings = Surroundings::default();
        for &(neighbour, edge) in adjacency.of(node) {
            let label = pattern.edges[edge].test.fixed_label();
            surroundings.add(label, labels[usize::from(neighbour)], on_cycle[edge]);
        }
        let (own, is_whole) = sieve_of(test);
        (own.and(AtomMask::bits(surroundings.bits())).unwrap_or(own), is_whole)
    };
    (0..).zip(&pattern.nodes).map(sieve).collect()
}

/// The quotas that ask the most, for how common their nodes are.
fn quotas(sieves: &[(AtomMask, bool)], commonness: &[u32]) -> Vec<(AtomMask, u32)> {
    const QUOTAS: usize = 3;
    let mut quotas: Vec<(AtomMask, u32, u32)> = Vec::new();
    // They are used only on records of up to 64 nodes.
    for (&(sieve, _), &commonness) in sieves.iter().zip(commonness).take(64) {
        if quotas.iter().all(|&(known, ..)| known != sieve) {
            let asking = sieves.iter().filter(|(other, _)| other.and(sieve) == Some(*other));
            quotas.push((sieve, asking.count() as u32, commonness));
        }
    }
    quotas.retain(|&(_, nodes, _)| nodes > 1);
    quotas.sort_by_key(|&(_, nodes, commonness)| commonness / nodes);
    quotas.into_iter().take(QUOTAS).map(|(sieve, nodes, _)| (sieve, nodes)).collect()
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
fn compile_check(test: &NodeTest, statistics: &AtomStatistics) -> Check {
    if let (sieve, true) = sieve_of(test) {
        return Check::Is(Fact::Sieved(sieve, test.clone()));
    }
    if let Some(table) = Table::of(test) {
        return Check::Is(Fact::Listed(Box::new(table), test.clone()));
    }
    // The parts that one table can hold come first, and recursive patterns last.
    let parts = |tests: &[NodeTest], join: fn(Vec<NodeTest>) -> NodeTest| {
        let (listed, others): (Vec<_>, _) =
            tests.iter().cloned().partition(|it| Table::of(it).is_some());
        let listed = (!listed.is_empty()).then(|| join(listed));
        let mut checks: Vec<_> =
            listed.iter().chain(&others).map(|it| compile_check(it, statistics)).collect();
        checks.sort_by_key(is_recursive);
        checks
    };
    match test {
        Test::Any => Check::Any,
        &Test::Is(NodeFact::Within(property, low, high)) => {
            Check::Is(Fact::Within(property, low, high))
        }
        Test::Is(NodeFact::Anchors(pattern)) => {
            Check::Is(Fact::Anchors(Box::new(compile_plan(pattern, statistics, true))))
        }
        Test::Not(test) => Check::Not(Box::new(compile_check(test, statistics))),
        Test::All(tests) => Check::All(parts(tests, Test::All)),
        Test::OneOf(tests) => Check::OneOf(parts(tests, Test::OneOf)),
    }
}

fn is_recursive(check: &Check) -> bool {
    match check {
        Check::Any => false,
        Check::Is(fact) => matches!(fact, Fact::Anchors(_)),
        Check::Not(check) => is_recursive(check),
        Check::All(checks) | Check::OneOf(checks) => checks.iter().any(is_recursive),
    }
}
