//! Chooses the fragments of A²F and A²I that are worth showing around a query.
//!
//! The lattice has thousands of nodes, and there is room for a few of each size. Those that the
//! engine used come first, then the subgraphs of the query that lead to them, and then the fragments
//! that one more edge would have led to.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::sync::Arc;

use gblender_engine::Kind;
use gblender_engine::internal::chem::{BondKind, Drawing, molecule_drawing, plain_drawing};
use gblender_engine::internal::depict::{Picture, lay_out};
use gblender_engine::internal::index::{FragmentId, FragmentKind, FragmentLocation, Index};
use gblender_engine::internal::search::alternatives;
use gblender_engine::internal::store::Collection;

use crate::window::search_client::{SearchClient, SearchRequest};
use crate::window::task::TaskError;

/// With no query, the lattice is shown from its smallest fragments up to this size.
const OPENING_SIZE: usize = 3;

/// What a fragment has to do with the query, the closest relation first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// It is the query.
    Query,
    /// The engine went through it along the links of A²F.
    OnPath,
    /// It was the query at an earlier step, and was found by its code.
    LookedUp,
    /// Its records narrowed the candidates.
    Filter,
    /// The query contains it.
    Subgraph,
    Neighbour,
}

/// A fragment, as the lattice shows it.
pub struct LatticeNode {
    pub id: FragmentId,
    pub role: Role,
    pub location: FragmentLocation,
    pub support: u32,
    /// The fragments that it is with one edge less, shown or not.
    pub parents: Vec<FragmentId>,
    /// Those of them from which the engine came to it.
    pub reached_from: Vec<FragmentId>,
    /// Whether the engine found it by its code, without any link.
    pub is_looked_up: bool,
    pub drawing: Drawing,
    pub picture: Picture,
}

/// The fragments of one size, from one edge upwards.
pub struct Layer {
    pub nodes: Vec<LatticeNode>,
    /// How many frequent fragments have this size.
    pub frequent: usize,
}

/// The query, and the fragments that the engine reported on the way to it.
pub struct QueryPath {
    request: Arc<SearchRequest>,
    on_path: BTreeSet<FragmentId>,
    /// The links that it took, each as a parent and its child.
    links: BTreeSet<[FragmentId; 2]>,
    looked_up: BTreeSet<FragmentId>,
    filters: BTreeSet<FragmentId>,
}

impl QueryPath {
    pub fn of(client: &SearchClient) -> Self {
        let steps = client.step_log().entries().iter().filter_map(|entry| entry.step.as_ref());
        let paths = steps.clone().flat_map(|step| &step.paths);
        Self {
            request: client.request().clone(),
            on_path: paths.clone().flatten().copied().collect(),
            links: paths.flat_map(|path| path.array_windows().copied()).collect(),
            looked_up: steps.clone().filter_map(|step| step.looked_up).collect(),
            filters: steps.flat_map(|step| step.fragments.iter().copied()).collect(),
        }
    }

    /// Up to `rows` fragments of each size, and one more if the engine used so many.
    pub fn neighbourhood(
        &self,
        collection: &Collection,
        rows: usize,
    ) -> Result<Vec<Layer>, TaskError> {
        let (index, tree) = (collection.index(), collection.index().tree());
        let (subgraphs, whole) = self.subgraphs(collection);
        let role = |id| match id {
            _ if Some(id) == whole => Role::Query,
            _ if !subgraphs.contains(&id) => Role::Neighbour,
            _ if self.on_path.contains(&id) => Role::OnPath,
            _ if self.looked_up.contains(&id) => Role::LookedUp,
            _ if self.filters.contains(&id) => Role::Filter,
            _ => Role::Subgraph,
        };
        let largest = subgraphs.iter().map(|&id| tree[id].size()).max();
        let mut chosen = vec![Vec::new(); largest.map_or(OPENING_SIZE, |size| size + 1)];
        let mut leading = Vec::new();
        for (below, layer) in chosen.iter_mut().enumerate().rev() {
            layer.extend(subgraphs.iter().filter(|&&id| tree[id].size() == below + 1));
            layer.sort_by_key(|&id| (role(id), place_in(&leading, id), tree[id].support));
            let used = layer.partition_point(|&id| role(id) <= Role::Filter);
            layer.truncate(rows + usize::from(used > rows));
            leading = layer.iter().flat_map(|&id| index.parents(id)).copied().collect();
        }
        let mut layers: Vec<Layer> = Vec::new();
        for (size, mut ids) in (1..).zip(chosen) {
            let frequent: Vec<_> = tree
                .of_kind(FragmentKind::Frequent)
                .filter(|&id| tree[id].size() == size)
                .collect();
            let children = match layers.last() {
                Some(layer) => children(index, layer),
                None => commonest_first(index, &frequent),
            };
            for id in children {
                if ids.len() < rows && !ids.contains(&id) {
                    ids.push(id);
                }
            }
            let nodes = ids.into_iter().map(|id| self.node(collection, id, role(id))).collect();
            layers.push(Layer { nodes, frequent: frequent.len() });
        }
        layers.pop_if(|layer| layer.nodes.is_empty());
        Ok(layers)
    }

    fn node(&self, collection: &Collection, id: FragmentId, role: Role) -> LatticeNode {
        let (index, kind) = (collection.index(), collection.kind());
        let fragment = index.fragment(id);
        let mut drawing = match kind {
            Kind::Molecules => molecule_drawing(&fragment.graph),
            Kind::Graphs => plain_drawing(&fragment.graph, collection.labels()),
        };
        if collection.parameters().ignore_edge_labels {
            drawing.bonds.iter_mut().for_each(|bond| bond.kind = BondKind::Any);
        }
        let drawing = lay_out(&drawing);
        let (location, support) = (index.location(id), fragment.support);
        let (parents, picture) = (index.parents(id).to_vec(), Picture::of_kind(&drawing, kind));
        let reached_from =
            parents.iter().copied().filter(|&it| self.links.contains(&[it, id])).collect();
        let is_looked_up = self.looked_up.contains(&id);
        LatticeNode {
            id,
            role,
            location,
            support,
            parents,
            reached_from,
            is_looked_up,
            drawing,
            picture,
        }
    }

    /// The fragments that lie in the query, and the one that is all of it.
    fn subgraphs(&self, collection: &Collection) -> (BTreeSet<FragmentId>, Option<FragmentId>) {
        let (SearchRequest { query, options }, index) = (&*self.request, collection.index());
        let Ok(compiled) = alternatives(collection, query, options.into()) else {
            return Default::default();
        };
        let plain = compiled.drawn().pattern.plain_part(collection.parameters().ignore_edge_labels);
        let mut subgraphs = BTreeSet::new();
        index.walk(&plain.graph, |id, _| {
            subgraphs.extend((index.tree()[id].size() > 0).then_some(id))
        });
        (subgraphs, index.code_of(&plain.graph).and_then(|code| index.tree().find(&code)))
    }
}

fn place_in(ids: &[FragmentId], id: FragmentId) -> usize {
    ids.iter().position(|&it| it == id).unwrap_or(usize::MAX)
}

/// The frequent fragments that one more edge makes of those in a layer.
fn children(index: &Index, layer: &Layer) -> Vec<FragmentId> {
    let mut children = Vec::new();
    for node in layer.nodes.iter().filter(|node| node.location != FragmentLocation::Discriminative)
    {
        children.extend(commonest_first(index, index.children(node.id)));
    }
    children
}

fn commonest_first(index: &Index, ids: &[FragmentId]) -> Vec<FragmentId> {
    let mut ids = ids.to_vec();
    ids.sort_by_key(|&id| Reverse(index.tree()[id].support));
    ids
}
