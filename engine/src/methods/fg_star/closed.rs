//! δ-tolerance closed frequent subgraphs and their closures (section 3.1, Procedure 2).

use std::collections::BTreeMap;

use super::id::FgId;
use crate::methods::own_index::MinedFragment;

/// The frequent subgraphs in graph set order, as far as clustering needs them.
pub(super) struct FrequentLattice {
    supports: Vec<u32>,
    /// For each, its supergraphs with one more edge, ascending.
    pub children: Vec<Vec<FgId>>,
}

impl FrequentLattice {
    pub fn new(fragments: &[MinedFragment]) -> Self {
        let mut children = vec![Vec::new(); fragments.len()];
        for (child, fragment) in fragments.iter().enumerate() {
            fragment.parents.iter().for_each(|&parent| children[parent].push(FgId(child as u32)));
        }
        Self { supports: fragments.iter().map(|it| it.support).collect(), children }
    }

    /// The δ-TCFGs of `among`, each with its closure. All are ascending.
    ///
    /// `among` is all frequent subgraphs or a closure. Either holds every graph between two of its
    /// members, so the lattice leads to all supergraphs and no subgraph test is needed.
    pub fn clusters(&self, among: &[FgId], tolerance: f64) -> BTreeMap<FgId, Vec<FgId>> {
        let support = |graph: FgId| f64::from(self.supports[graph.place()]);
        // For each graph so far, itself if it is closed, or else its closest closed supergraph.
        let mut closest = BTreeMap::new();
        for &graph in among.iter().rev() {
            let mut children = self.children[graph.place()]
                .iter()
                .filter(|it| closest.contains_key(*it))
                .peekable();
            // The first child is the most frequent one.
            let is_tolerated = children
                .peek()
                .is_some_and(|&&child| support(child) >= (1.0 - tolerance) * support(graph));
            let above = children.map(|child| closest[child]).min().filter(|_| is_tolerated);
            closest.insert(graph, above.unwrap_or(graph));
        }
        let mut clusters = BTreeMap::<_, Vec<_>>::new();
        for (graph, closed) in closest {
            clusters.entry(closed).or_default().extend((graph != closed).then_some(graph));
        }
        clusters
    }
}
