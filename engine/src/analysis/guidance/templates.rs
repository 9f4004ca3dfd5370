//! Chooses fragments of a collection to start a query from: common, unlike each other, and whole.
//!
//! Mined fragments would not do, since the commonest are paths through parts of rings. These are
//! cut from a sample of the records instead: ring systems, and groups around one atom.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use roaring::RoaringBitmap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Guide;
use crate::chem::element::{CARBON, HYDROGEN};
use crate::chem::{
    Atom, Bond, BondKind, Drawing, Position, Symbol, Topology, implicit_hydrogens, kekulized,
};
use crate::graph::{
    Adjacency, Code, Edge, FlatGraph, Graph, Kind, Label, Link, Node, NodeId, RecordId, RecordSet,
    bond, components,
};
use crate::search::{Query, SearchError, SearchOptions};
use crate::support::Progress;

const TEMPLATES: usize = 12;
/// So many are groups, if there are enough rings for the rest.
const GROUPS: usize = 4;
/// A fragment of 1% of the records is met 30 times in a sample of this size.
const SAMPLE: u64 = 3000;
/// Only the commonest fragments of each shape are weighed against each other.
const MOST_CANDIDATES: usize = 40;
/// A steroid has 20 bonds in its rings. A larger system would be a blot on a button.
const MOST_EDGES: usize = 22;
/// The most neighbours that the middle of a group has.
const WIDEST_GROUP: usize = 4;

/// A fragment to stamp.
#[derive(Debug, Clone, PartialEq)]
pub struct Template {
    /// It has no positions.
    pub drawing: Drawing,
    /// The share of the sampled records that contain it, from 0 to 1.
    pub share: f64,
    /// `None` in a plain graph, and if no record has a substituent on it.
    pub attachment: Option<Attachment>,
}

/// How a template is bonded to an atom of the query.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Attachment {
    /// This carbon stands for that atom, as the first of `CC(F)(F)F` does.
    InPlaceOf(NodeId),
    /// A new bond leads to this atom.
    BondTo(NodeId),
}

/// A fragment, and the first place where it was seen.
struct TemplateCandidate {
    graph: Graph,
    record: RecordId,
    nodes: Vec<NodeId>,
    /// The sampled records that have it as a whole ring system or group.
    records: u32,
}

impl TemplateCandidate {
    fn is_ring(&self) -> bool {
        self.graph.edges.len() >= self.graph.nodes.len()
    }

    /// The share of their edges, told by their labels, that two fragments have in common.
    fn similarity(&self, other: &Self) -> f64 {
        let mut counts = BTreeMap::<_, [u32; 2]>::new();
        for (side, Self { graph, .. }) in [self, other].into_iter().enumerate() {
            for edge in &graph.edges {
                let [a, b] = [edge.from, edge.to].map(|end| graph.nodes[usize::from(end)].label);
                counts.entry((a.min(b), a.max(b), edge.label)).or_default()[side] += 1;
            }
        }
        let sum =
            |pick: fn(u32, u32) -> u32| counts.values().map(|&[a, b]| pick(a, b)).sum::<u32>();
        f64::from(sum(u32::min)) / f64::from(sum(u32::max))
    }
}

impl Guide {
    /// Up to a dozen templates, rings first. The same collection always gives the same.
    pub fn templates(&mut self, progress: &Progress) -> Result<Vec<Template>, SearchError> {
        let live = self.collection.live();
        let size = live.len().min(SAMPLE);
        let ranks = (0..size).map(|at| (at * live.len() / size) as u32);
        let sample: RoaringBitmap = ranks.filter_map(|rank| live.select(rank)).collect();
        let candidates = self.candidates(&sample, progress)?;

        let (rings, groups) = candidates.into_iter().partition(TemplateCandidate::is_ring);
        let options =
            SearchOptions { scope: Some(RecordSet(Arc::new(sample))), ..SearchOptions::default() };
        let mut shapes = [Vec::new(), Vec::new()];
        for (templates, candidates) in shapes.iter_mut().zip([rings, groups]) {
            for candidate in varied(candidates) {
                let drawing = self.cut_out(&candidate);
                let hits =
                    self.count_or_zero(&Query::Drawing(drawing.clone()), &options, progress)?;
                // Without its charges and substituents, a ring may be perceived as another.
                if hits >= candidate.records.into() {
                    let attachment = self.attachment(&candidate, &drawing, &options, progress)?;
                    templates.push(Template {
                        drawing,
                        share: hits as f64 / size as f64,
                        attachment,
                    });
                }
            }
        }
        let [mut templates, groups] = shapes;
        templates.truncate(TEMPLATES - groups.len().min(GROUPS));
        templates.extend(groups);
        templates.truncate(TEMPLATES);
        Ok(templates)
    }

    /// A group hangs on the carbon that it was cut out with. Anything else is attached where the
    /// records most often have a substituent, so piperazine by a nitrogen.
    fn attachment(
        &mut self,
        candidate: &TemplateCandidate,
        drawing: &Drawing,
        options: &SearchOptions,
        progress: &Progress,
    ) -> Result<Option<Attachment>, SearchError> {
        if self.collection.kind() == Kind::Graphs {
            return Ok(None);
        }
        let adjacency = Adjacency::new(drawing.atoms.len(), drawing.ends());
        let is_stub = |&atom: &NodeId| {
            drawing.atoms[usize::from(atom)].symbol == Symbol::Element(CARBON)
                && matches!(*adjacency.of(atom), [(_, bond)] if drawing.bonds[bond].kind == BondKind::Single)
        };
        let stub = (0..).take(drawing.atoms.len()).find(is_stub).filter(|_| !candidate.is_ring());
        if let Some(stub) = stub {
            return Ok(Some(Attachment::InPlaceOf(stub)));
        }
        let (kekule, mut best) = (kekulized(drawing), (0, None));
        // A steroid's commonest substituents are the methyls between its rings, where nothing else goes.
        let is_free =
            |&(atom, hydrogens): &(NodeId, u8)| hydrogens > 0 && adjacency.of(atom).len() <= 2;
        for (atom, _) in (0..).zip(implicit_hydrogens(&kekule)).filter(is_free) {
            let mut substituted = kekule.clone();
            let end = substituted.add_atom(Atom::new(Symbol::Any, Position::default()));
            let bond = Bond::new(atom, end, BondKind::Single);
            substituted.bonds.push(Bond { topology: Topology::Chain, ..bond });
            substituted.recount(atom);
            let hits = self.count_or_zero(&Query::Drawing(substituted), options, progress)?;
            if hits > best.0 {
                best = (hits, Some(Attachment::BondTo(atom)));
            }
        }
        Ok(best.1)
    }

    /// The fragments of the sample, in the order in which they were first seen.
    fn candidates(
        &self,
        sample: &RoaringBitmap,
        progress: &Progress,
    ) -> Result<Vec<TemplateCandidate>, SearchError> {
        let kind = self.collection.kind();
        let (mut candidates, mut places) = (Vec::new(), FxHashMap::default());
        for record in sample.iter().map(RecordId) {
            progress.check()?;
            let whole = self.collection.graphs().get(record);
            let whole = whole.view();
            let mut seen = FxHashSet::default();
            for nodes in ring_systems(&whole, kind).into_iter().chain(groups(&whole, kind)) {
                let graph = self.induced(&whole, &nodes);
                let is_wanted = graph.edges.len() <= MOST_EDGES
                    && graph.nodes.iter().all(|node| self.symbol_of(node.label).is_some())
                    && !(kind == Kind::Molecules && is_carbocycle(&graph));
                let Some(code) = is_wanted.then(|| Code::of(&graph)).flatten() else { continue };
                let place = *places.entry(code).or_insert_with(|| {
                    candidates.push(TemplateCandidate { graph, record, nodes, records: 0 });
                    candidates.len() - 1
                });
                candidates[place].records += u32::from(seen.insert(place));
            }
        }
        self.collection.graphs().check_integrity()?;
        Ok(candidates)
    }

    /// The labels of some nodes, which are ascending, and of all the edges between them.
    fn induced(&self, whole: &FlatGraph, nodes: &[NodeId]) -> Graph {
        let ignores_edges = self.collection.parameters().ignore_edge_labels;
        let mut graph = Graph::default();
        for (from, &node) in (0..).zip(nodes) {
            graph.nodes.push(Node::labelled(whole.label(node)));
            graph.edges.extend(whole.links(node).filter(|link| link.to > node).filter_map(
                |link| {
                    let to = nodes.binary_search(&link.to).ok()? as NodeId;
                    Some(Edge { from, to, label: if ignores_edges { 0 } else { link.label } })
                },
            ));
        }
        graph
    }

    /// Charges stay only where they cancel out, as in a nitro group.
    fn cut_out(&self, candidate: &TemplateCandidate) -> Drawing {
        let mut drawing = self.collection.drawing(candidate.record);
        for atom in (0..drawing.atoms.len() as NodeId).rev() {
            if !candidate.nodes.contains(&atom) {
                drawing.remove_atom(atom);
            }
        }
        let net: i32 = drawing.atoms.iter().map(|atom| i32::from(atom.charge)).sum();
        for atom in &mut drawing.atoms {
            (atom.hydrogens, atom.isotope) = (None, 0);
            atom.charge *= i8::from(net == 0);
        }
        Drawing { written_stereo: Some(Vec::new()), ..drawing }
    }
}

/// The ring tools draw these already.
fn is_carbocycle(graph: &Graph) -> bool {
    graph.edges.len() == graph.nodes.len()
        && graph.nodes.iter().all(|node| node.label == Label::from(CARBON))
}

/// The nodes of each ring system. A molecule's keeps the atoms that it holds by double bonds,
/// which decide whether it is aromatic. Plain graphs give their triangles too, since all of a
/// dense graph is one system.
fn ring_systems(graph: &FlatGraph, kind: Kind) -> Vec<Vec<NodeId>> {
    let on_cycles = graph.node_ids().flat_map(|from| {
        graph.links(from).filter(|link| link.on_cycle).map(move |link| (from, link.to))
    });
    let mut systems = components(graph.node_count(), on_cycles);
    systems.retain(|nodes| (3..=MOST_EDGES).contains(&nodes.len()));
    if kind == Kind::Graphs {
        systems.extend(graph.edges().filter_map(|Edge { from, to, .. }| {
            let mut onward = graph.links(to).map(|link| link.to);
            let third = onward.find(|&third| third > to && graph.link(from, third).is_some())?;
            Some(vec![from, to, third])
        }));
        return systems;
    }
    let with_doubles = |nodes: Vec<NodeId>| {
        let links = nodes.iter().flat_map(|&node| graph.links(node));
        let held = links.filter(|link| link.label == bond::DOUBLE).map(|link| link.to);
        held.chain(nodes.iter().copied()).collect::<BTreeSet<_>>().into_iter().collect()
    };
    systems.into_iter().map(with_doubles).collect()
}

/// Each node with all its neighbours. In a molecule they must make a functional group, which has
/// no ring bond, and two hetero atoms or a triple bond.
fn groups(graph: &FlatGraph, kind: Kind) -> Vec<Vec<NodeId>> {
    let is_hetero = |node| ![CARBON, HYDROGEN].map(Label::from).contains(&graph.label(node));
    let is_functional = |middle: NodeId| {
        let links = graph.links(middle);
        let hetero = links.clone().filter(|link| is_hetero(link.to)).count();
        let has = |test: fn(Link) -> bool| links.clone().any(test);
        !has(|link| link.on_cycle) && (hetero >= 2 || has(|link| link.label == bond::TRIPLE))
    };
    let middles = graph.node_ids().filter(|&node| {
        (2..=WIDEST_GROUP).contains(&graph.degree(node))
            && (kind == Kind::Graphs || is_functional(node))
    });
    let with_neighbours = |middle| {
        let mut nodes: Vec<_> = graph.links(middle).map(|link| link.to).chain([middle]).collect();
        nodes.sort_unstable();
        nodes
    };
    middles.map(with_neighbours).collect()
}

/// Picks one fragment after another, each time the one that is commonest once its similarity to
/// those already picked is taken off.
fn varied(mut candidates: Vec<TemplateCandidate>) -> Vec<TemplateCandidate> {
    candidates.sort_by_key(|candidate| std::cmp::Reverse(candidate.records));
    candidates.truncate(MOST_CANDIDATES);
    let mut picked: Vec<TemplateCandidate> = Vec::new();
    while picked.len() < TEMPLATES {
        let worth = |candidate: &TemplateCandidate| {
            let similarity =
                picked.iter().map(|other| other.similarity(candidate)).fold(0.0, f64::max);
            f64::from(candidate.records) * (1.0 - similarity)
        };
        let worths = candidates.iter().map(worth).enumerate();
        let Some((best, _)) = worths.min_by(|a, b| b.1.total_cmp(&a.1)) else { break };
        picked.push(candidates.remove(best));
    }
    picked
}
