//! Cross filtering (section 6.2, Figure 5) with the additional filtering (section 6.3, Figure 7).
//!
//! Group 1 holds the features that may lie in the query, and group 2 those that may contain it.
//! Each feature that turns out to do so prunes both groups by its set of records alone, which
//! spares their subgraph tests.

use std::collections::VecDeque;

use roaring::RoaringBitmap;

use super::simple::SimpleFeatures;

/// A graph feature, without its graph.
pub(super) struct Feature {
    pub simple: SimpleFeatures,
    /// `D_f`: the records that contain it.
    pub containing: RoaringBitmap,
    /// `d_f`: records that lie in it.
    pub contained: RoaringBitmap,
}

/// What a subgraph test asks of a feature.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Relation {
    InQuery,
    ContainsQuery,
}

/// Narrows the candidates `C_q`, and returns the partial answer set `P_q`. `test` decides a
/// relation for the feature in some place, if it can. Features are tried in the order of `group1`
/// and `group2`.
pub(super) fn cross_filter(
    features: &[Feature],
    [mut group1, mut group2]: [VecDeque<usize>; 2],
    candidates: &mut RoaringBitmap,
    mut test: impl FnMut(usize, Relation) -> Option<bool>,
) -> RoaringBitmap {
    let (mut answers, mut non_answers) = (RoaringBitmap::new(), RoaringBitmap::new());
    let containing = |feature: &usize| &features[*feature].containing;
    while !group1.is_empty() || !group2.is_empty() {
        if let Some(subgraph) = seed(&mut group1, |it| test(it, Relation::InQuery) == Some(true)) {
            let bound = containing(&subgraph);
            *candidates &= bound;
            group1.retain(|it| !containing(it).is_superset(bound));
            // Lemma 3.
            group2.retain(|it| containing(it).is_subset(bound));
        }
        let supergraph = seed(&mut group2, |feature| {
            let contains = test(feature, Relation::ContainsQuery);
            if contains == Some(false) {
                // Lemma 7.
                non_answers |= &features[feature].contained;
            }
            contains == Some(true)
        });
        if let Some(supergraph) = supergraph {
            let found = containing(&supergraph);
            answers |= found;
            // Lemma 4, and Lemma 6, which holds only once an answer is known.
            let may_hold_an_answer =
                |it| answers.is_empty() || !containing(it).is_subset(&non_answers);
            group1 = group1
                .iter()
                .filter(|it| containing(it).is_superset(found) && may_hold_an_answer(it))
                .copied()
                .collect();
            // Lemma 5.
            group2.retain(|it| {
                !containing(it).is_subset(found) && containing(it).is_disjoint(&non_answers)
            });
        }
    }
    answers
}

/// Takes features off a group until one passes.
fn seed(group: &mut VecDeque<usize>, mut passes: impl FnMut(usize) -> bool) -> Option<usize> {
    std::iter::from_fn(|| group.pop_front()).find(|&feature| passes(feature))
}

/// The two groups as the simple features make them, in the order of the features. A feature with
/// the very values of the query is in group 1.
pub(super) fn initial_groups(features: &[Feature], query: &SimpleFeatures) -> [VecDeque<usize>; 2] {
    let such_that = |holds: &dyn Fn(&SimpleFeatures) -> bool| {
        (0..features.len()).filter(|&it| holds(&features[it].simple)).collect()
    };
    [such_that(&|it| it.fit_in(query)), such_that(&|it| query.fit_in(it) && it != query)]
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Figure 6: the nodes, the edges, `D_f` and `d_f` of f1 to f12.
    const FIGURE_6: [(u16, u32, &[u32], &[u32]); 12] = [
        (6, 7, &[1, 2, 3, 4, 5, 6, 7, 10], &[8]),
        (7, 9, &[10, 11, 12], &[18, 20]),
        (7, 10, &[10, 11, 12], &[20, 25]),
        (6, 9, &[1, 2, 3, 4, 5, 6, 7, 8, 10], &[15]),
        (11, 10, &[5, 6, 7, 8], &[11, 16]),
        (9, 15, &[2, 3, 4, 5, 8, 10], &[15, 17]),
        (11, 15, &[2, 4, 6, 9], &[11, 15]),
        (13, 20, &[1, 6], &[10, 11, 12, 14]),
        (13, 16, &[1, 3, 4], &[1, 11, 13]),
        (15, 20, &[1, 4], &[2, 11, 15]),
        (14, 16, &[1, 2, 4, 10], &[12, 13, 14, 15]),
        (9, 16, &[5, 10, 13], &[12, 15]),
    ];

    /// Runs the example, and returns the numbers of the features that were tested.
    fn run_figure_6(with_non_answers: bool) -> Vec<usize> {
        let simple = |nodes, edges| SimpleFeatures { nodes, edges, ..<_>::default() };
        let features = FIGURE_6.map(|(nodes, edges, containing, contained)| Feature {
            simple: simple(nodes, edges),
            containing: containing.iter().collect(),
            contained: contained.iter().filter(|_| with_non_answers).collect(),
        });
        let groups = initial_groups(&features, &simple(10, 12));
        assert_eq!(groups, [vec![0, 1, 2, 3], vec![6, 7, 8, 9, 10]].map(VecDeque::from));
        let (mut candidates, mut tested) = ((1..=10).collect(), Vec::new());
        let answers = cross_filter(&features, groups, &mut candidates, |place, relation| {
            tested.push(place + 1);
            Some(matches!(
                (place + 1, relation),
                (1 | 4, Relation::InQuery) | (9, Relation::ContainsQuery)
            ))
        });
        assert_eq!(Vec::from_iter(candidates), [1, 2, 3, 4, 5, 6, 7, 10]);
        assert_eq!(Vec::from_iter(answers), [1, 3, 4]);
        tested
    }

    #[test]
    fn example_2_tests_four_of_twelve_features() {
        assert_eq!(run_figure_6(false), [1, 8, 9, 11]);
    }

    #[test]
    fn example_3_spares_one_more_test_by_its_non_answers() {
        assert_eq!(run_figure_6(true), [1, 8, 9]);
    }
}
