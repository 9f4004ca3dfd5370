//! The FAQ index (section 5.2): the answers to the infrequent queries that were asked most within a
//! sliding window. They answer the same query again, and bound its subgraphs and supergraphs.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::BuildHasher;

use roaring::RoaringBitmap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::inverted::InvertedIndex;
use crate::methods::own_index::{Containment, PreparedGraph};

/// The paper's `w`: the time units in the window.
const UNITS: usize = 10;
/// A time unit ends when its new answers fill this much memory, as in the paper, or after this
/// many queries, since someone who draws would never fill it.
const UNIT_BYTES: usize = 4 << 20;
const UNIT_QUERIES: usize = 64;

struct Faq {
    query: PreparedGraph,
    hits: RoaringBitmap,
    /// How often it was asked in each time unit, the present one first.
    asked: [u32; UNITS],
}

impl Faq {
    /// Definition 5.5: the highest mean frequency over the last few units.
    fn max_average_frequency(&self) -> f64 {
        let sums = self.asked.iter().scan(0, |sum, asked| {
            *sum += asked;
            Some(f64::from(*sum))
        });
        sums.zip(1..).map(|(sum, units)| sum / f64::from(units)).fold(0.0, f64::max)
    }

    fn bytes(&self) -> usize {
        self.hits.serialized_size() + size_of_val(&self.query.graph.edges[..])
    }
}

pub(super) struct Faqs {
    faqs: Vec<Faq>,
    /// The FAQ hash index. Isomorphic queries have the same edges, and so the same key.
    by_edges: FxHashMap<u64, Vec<usize>>,
    /// The inverted FAQ index, on the first `most_inverted` and on those that came in this unit.
    inverted: InvertedIndex,
    most_inverted: usize,
    unit_bytes: usize,
    unit_queries: usize,
}

impl Faqs {
    /// `largest_leaf` is the size of the largest leaf of the core index, to which the paper limits
    /// the inverted index. That can be a handful, so a unit's worth is always allowed.
    pub fn new(largest_leaf: usize) -> Self {
        let (faqs, by_edges, inverted) = Default::default();
        let most_inverted = largest_leaf.max(UNIT_QUERIES);
        Self { faqs, by_edges, inverted, most_inverted, unit_bytes: 0, unit_queries: 0 }
    }

    pub fn clear(&mut self) {
        *self = Self::new(self.most_inverted);
    }

    /// The answer to this very query (Algorithm 11, lines 1 to 3).
    pub fn hits_of(
        &self,
        query: &PreparedGraph,
        containment: &mut Containment,
    ) -> Option<&RoaringBitmap> {
        self.place_of(query, containment).map(|place| &self.faqs[place].hits)
    }

    /// The answers of its largest subgraphs, until those have all its edges (line 5).
    pub fn bounds_of(
        &self,
        query: &PreparedGraph,
        containment: &mut Containment,
    ) -> Vec<&RoaringBitmap> {
        let mut uncovered: BTreeSet<_> = query.edge_counts.keys().collect();
        let mut bounds = Vec::new();
        for faq in self.inverted.possible_subgraphs(query).map(|id| &self.faqs[id as usize]) {
            let edges = || faq.query.edge_counts.keys();
            if edges().any(|edge| uncovered.contains(edge)) && containment.holds(&faq.query, query)
            {
                uncovered.retain(|edge| !faq.query.edge_counts.contains_key(edge));
                bounds.push(&faq.hits);
            }
        }
        bounds
    }

    /// The answers of all its supergraphs (line 6).
    pub fn known_hits_of(
        &self,
        query: &PreparedGraph,
        containment: &mut Containment,
    ) -> RoaringBitmap {
        let larger = self.inverted.possible_supergraphs(query).map(|id| &self.faqs[id as usize]);
        let supergraphs = larger.filter(|faq| containment.holds(query, &faq.query));
        supergraphs.fold(RoaringBitmap::new(), |all, faq| all | &faq.hits)
    }

    /// Counts a query of the stream.
    pub fn note(&mut self, query: PreparedGraph, hits: &RoaringBitmap) {
        let place = self.place_of(&query, &mut Containment::default()).unwrap_or_else(|| {
            let faq = Faq { query, hits: hits.clone(), asked: [0; _] };
            self.unit_bytes += faq.bytes();
            self.add(faq, true)
        });
        self.faqs[place].asked[0] += 1;
        self.unit_queries += 1;
        if self.unit_bytes >= UNIT_BYTES || self.unit_queries >= UNIT_QUERIES {
            self.slide();
        }
    }

    fn place_of(&self, query: &PreparedGraph, containment: &mut Containment) -> Option<usize> {
        let mut chain =
            self.by_edges.get(&FxBuildHasher.hash_one(&query.edge_counts))?.iter().copied();
        chain.find(|&place| {
            let known = &self.faqs[place].query;
            known.is_as_large_as(query) && containment.holds(known, query)
        })
    }

    fn add(&mut self, faq: Faq, is_inverted: bool) -> usize {
        let place = self.faqs.len();
        self.by_edges
            .entry(FxBuildHasher.hash_one(&faq.query.edge_counts))
            .or_default()
            .push(place);
        if is_inverted {
            self.inverted.add(place as u32, &faq.query);
        }
        self.faqs.push(faq);
        place
    }

    /// Ends a time unit, and keeps the most asked queries that fit the memory (section 5.2.3).
    fn slide(&mut self) {
        let mut ranked: Vec<_> =
            normalised_frequencies(&self.faqs).into_iter().zip(self.faqs.drain(..)).collect();
        ranked.sort_by(|(a, _), (b, _)| b.total_cmp(a));
        self.clear();
        let mut bytes = 0;
        for (_, mut faq) in ranked {
            faq.asked.rotate_right(1);
            faq.asked[0] = 0;
            if faq.asked != [0; UNITS] && bytes + faq.bytes() <= UNITS * UNIT_BYTES {
                bytes += faq.bytes();
                self.add(faq, self.faqs.len() < self.most_inverted);
            }
        }
    }
}

/// Definition 5.8, which gives the queries of each size the same chance to stay. Its numerator is
/// the same for all, so it is left out.
fn normalised_frequencies(faqs: &[Faq]) -> Vec<f64> {
    let mut by_size = BTreeMap::<_, (f64, f64)>::new();
    for faq in faqs {
        let (sum, count) = by_size.entry(faq.query.size()).or_default();
        (*sum, *count) = (*sum + faq.max_average_frequency(), *count + 1.0);
    }
    let normalised = |faq: &Faq| {
        let (sum, count) = by_size[&faq.query.size()];
        faq.max_average_frequency() / (sum / count)
    };
    faqs.iter().map(normalised).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::Graph;

    /// A chain of `size` edges with one label throughout.
    fn chain(label: u16, size: u16) -> PreparedGraph {
        let edges: Vec<_> = (0..size).map(|from| (from, from + 1, 0)).collect();
        PreparedGraph::new(Graph::from_labels(&vec![label; edges.len() + 1], &edges))
    }

    fn faq(size: u16, recent: &[u32]) -> Faq {
        let mut asked = [0; UNITS];
        asked[..recent.len()].copy_from_slice(recent);
        Faq { query: chain(0, size), hits: RoaringBitmap::new(), asked }
    }

    #[test]
    fn recent_units_count_most_and_each_size_is_judged_by_its_own_mean() {
        assert_eq!(faq(1, &[6, 0, 0]).max_average_frequency(), 6.0);
        assert_eq!(faq(1, &[0, 0, 6]).max_average_frequency(), 2.0);
        let faqs = [faq(1, &[30]), faq(1, &[10]), faq(2, &[3]), faq(2, &[1])];
        assert_eq!(normalised_frequencies(&faqs), [1.5, 0.5, 1.5, 0.5]);
    }

    #[test]
    fn a_query_stays_while_it_is_asked_within_the_window() {
        let (mut faqs, hits) = (Faqs::new(0), RoaringBitmap::from([7]));
        let knows =
            |faqs: &Faqs, label| faqs.hits_of(&chain(label, 2), &mut <_>::default()).is_some();
        faqs.note(chain(0, 2), &hits);
        for turn in 1..(UNITS * UNIT_QUERIES) as u16 {
            assert!(knows(&faqs, 0), "{turn}");
            faqs.note(chain(if turn % 50 == 1 { 1 } else { turn }, 2), &hits);
        }
        assert!(!knows(&faqs, 0) && knows(&faqs, 1));
        // Of some hundred queries, the most asked one is among the few that are inverted.
        let is_inverted = |label| !faqs.bounds_of(&chain(label, 3), &mut <_>::default()).is_empty();
        assert!(is_inverted(1) && knows(&faqs, 100) && !is_inverted(100));
    }
}
