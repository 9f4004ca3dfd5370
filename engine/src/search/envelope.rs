//! One pattern that matches wherever any of some alternatives does, so that they share a screening.

use crate::chem::Alternative;
use crate::graph::NodeId;
use crate::matching::{Pattern, PatternEdge, Test};

/// The atoms and bonds that all the alternatives have, each with the tests of any of them.
pub(super) fn envelope(alternatives: &[Alternative]) -> Pattern {
    let Some(first) = alternatives.first() else { return Pattern::default() };
    // Alternatives of one shape have their nodes and edges in the same places.
    let has_shape = |it: &Alternative| it.atom_of == first.atom_of && it.bond_of == first.bond_of;
    let same_shape: Vec<_> = alternatives.iter().map(has_shape).collect();
    let each = || alternatives.iter().zip(&same_shape);
    let (mut envelope, mut place_of) = (Pattern::default(), Vec::new());
    for node in 0..first.pattern.nodes.len() {
        let tests = each().map(|(it, &same)| {
            let at = if same { node } else { counterpart(&first.atom_of, node, &it.atom_of)? };
            Some(&it.pattern.nodes[at])
        });
        let test = any_of(tests);
        place_of.push(test.is_some().then_some(envelope.nodes.len() as NodeId));
        envelope.nodes.extend(test);
    }
    for (edge, (from, to)) in first.pattern.ends().enumerate() {
        let tests = each().map(|(it, &same)| {
            let at = if same { edge } else { counterpart(&first.bond_of, edge, &it.bond_of)? };
            Some(&it.pattern.edges[at].test)
        });
        if let (Some(from), Some(to)) = (place_of[usize::from(from)], place_of[usize::from(to)]) {
            envelope.edges.extend(any_of(tests).map(|test| PatternEdge { from, to, test }));
        }
    }
    envelope
}

/// The place in `theirs` of what stands at a place in `ours`.
fn counterpart<T: PartialEq>(ours: &[T], place: usize, theirs: &[T]) -> Option<usize> {
    theirs.iter().position(|it| *it == ours[place])
}

/// A test that holds whenever one of `tests` does. `None` if one of them is missing.
///
/// It is made of the terms that they share, which is what an index can use, and of a choice among
/// the rest.
fn any_of<'a, P: Clone + PartialEq + 'a>(
    tests: impl Iterator<Item = Option<&'a Test<P>>>,
) -> Option<Test<P>> {
    let mut distinct: Vec<&Test<P>> = Vec::new();
    for test in tests {
        let test = test?;
        distinct.extend((!distinct.contains(&test)).then_some(test));
    }
    if let [only] = distinct[..] {
        return Some(only.clone());
    }
    let is_shared = |term: &&Test<P>| distinct.iter().all(|test| test.terms().contains(term));
    let rest =
        |test: &&Test<P>| Test::all(test.terms().iter().filter(|it| !is_shared(it)).cloned());
    let shared = distinct.first()?.terms().iter().filter(is_shared).cloned();
    Some(Test::all(shared.chain([Test::one_of(distinct.iter().map(rest))])))
}
