//! Adjacency, cycles and components, for anything that can list the ends of its edges.

use petgraph::unionfind::UnionFind;

use super::NodeId;

/// The neighbours of each node, each with the position of the edge that leads to it.
#[derive(Debug, Clone, Default)]
pub struct Adjacency {
    first: Vec<u32>,
    links: Vec<(NodeId, usize)>,
}

impl Adjacency {
    /// The adjacency of `nodes` nodes. Neighbours keep the order of the edges.
    pub fn new(nodes: usize, ends: impl Iterator<Item = (NodeId, NodeId)> + Clone) -> Self {
        // Shifted by one, so that filling in the links moves each entry to where it belongs.
        let mut first = vec![0; nodes + 2];
        for (from, to) in ends.clone() {
            first[usize::from(from) + 2] += 1;
            first[usize::from(to) + 2] += 1;
        }
        for node in 2..first.len() {
            first[node] += first[node - 1];
        }
        let mut links = vec![(0, 0); first[nodes + 1] as usize];
        for (edge, (from, to)) in ends.enumerate() {
            for (here, there) in [(from, to), (to, from)] {
                let slot = &mut first[usize::from(here) + 1];
                links[*slot as usize] = (there, edge);
                *slot += 1;
            }
        }
        first.pop();
        Self { first, links }
    }

    pub fn node_count(&self) -> usize {
        self.first.len().saturating_sub(1)
    }

    /// `(neighbour, edge)` for each edge at `node`.
    #[inline]
    pub fn of(&self, node: NodeId) -> &[(NodeId, usize)] {
        let node = usize::from(node);
        &self.links[self.first[node] as usize..self.first[node + 1] as usize]
    }
}

/// For each edge, whether it lies on a cycle.
pub fn cycle_edges(adjacency: &Adjacency) -> Vec<bool> {
    const UNSEEN: u32 = u32::MAX;
    let nodes = adjacency.node_count();
    let mut on_cycle = vec![true; adjacency.links.len() / 2];
    // Tarjan's bridges: a tree edge is one if nothing below it reaches a depth above it.
    let (mut depth, mut reach) = (vec![UNSEEN; nodes], vec![UNSEEN; nodes]);
    let mut path = Vec::with_capacity(nodes);
    for root in 0..nodes {
        if depth[root] == UNSEEN {
            depth[root] = 0;
            path.push((root, usize::MAX, adjacency.of(root as NodeId).iter()));
        }
        while let Some((node, parent_edge, links)) = path.last_mut() {
            let (node, parent_edge) = (*node, *parent_edge);
            match links.next().map(|&(next, edge)| (usize::from(next), edge)) {
                Some((next, edge)) if depth[next] == UNSEEN => {
                    depth[next] = depth[node] + 1;
                    path.push((next, edge, adjacency.of(next as NodeId).iter()));
                }
                Some((_, edge)) if edge == parent_edge => {}
                Some((next, _)) => reach[node] = reach[node].min(depth[next]),
                None => {
                    path.pop();
                    if let Some(&(parent, ..)) = path.last() {
                        on_cycle[parent_edge] = reach[node] < depth[node];
                        reach[parent] = reach[parent].min(reach[node]);
                    }
                }
            }
        }
    }
    on_cycle
}

/// The nodes of each connected component, ascending, with the components in the order of their
/// first nodes.
pub fn components(nodes: usize, ends: impl Iterator<Item = (NodeId, NodeId)>) -> Vec<Vec<NodeId>> {
    let mut sets = UnionFind::<NodeId>::new(nodes);
    for (from, to) in ends {
        sets.union(from, to);
    }
    let mut component_of_root = vec![None; nodes];
    let mut components: Vec<Vec<NodeId>> = Vec::new();
    for (node, root) in (0..).zip(sets.into_labeling()) {
        let component = *component_of_root[usize::from(root)].get_or_insert_with(|| {
            components.push(Vec::new());
            components.len() - 1
        });
        components[component].push(node);
    }
    components
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Two triangles joined by an edge, a lone node, and a lone edge.
    const ENDS: [(NodeId, NodeId); 8] =
        [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 5), (5, 3), (8, 7)];

    #[test]
    fn an_edge_between_two_rings_is_on_no_cycle() {
        let on_cycle = cycle_edges(&Adjacency::new(9, ENDS.into_iter()));
        assert_eq!(on_cycle, [true, true, true, false, true, true, true, false]);
    }

    #[test]
    fn a_lone_node_is_a_component() {
        assert_eq!(components(9, ENDS.into_iter()), [vec![0, 1, 2, 3, 4, 5], vec![6], vec![7, 8]]);
    }
}
