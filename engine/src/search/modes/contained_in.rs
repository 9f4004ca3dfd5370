//! Mode `contained-in`: the query contains the record, which is read as a pattern.

use std::ops::ControlFlow;

use crate::chem;
use crate::graph::{FlatGraph, Graph, Kind, NodeId, PackedGraph, RecordId};
use crate::matching::{
    AtomStatistics, Matcher, NodeTest, Pattern, Property, Scratch, Test, Verdict,
};
use crate::methods::{Candidates, Verifier};
use crate::search::context::Context;
use crate::search::pattern::{check_drawing, check_smarts};
use crate::search::verify::verify;
use crate::search::{Answer, CompiledQuery, Match, Query, SearchError, SearchOptions, Trace};
use crate::store::Collection;
use crate::support::Progress;

pub(super) struct ContainedIn {
    collection: Collection,
    graph: Graph,
    packed: PackedGraph,
    statistics: AtomStatistics,
    /// The atom of the drawing that each node of the graph stands for.
    atom_of: Vec<NodeId>,
    stereo: bool,
}

pub(super) fn compile(
    collection: &Collection,
    query: &Query,
    options: &SearchOptions,
) -> Result<ContainedIn, SearchError> {
    let Query::Drawing(drawing) = query else {
        check_smarts(collection.kind())?;
        let cause = "mode contained-in needs a molecule for the records to lie in, not SMARTS";
        return Err(SearchError::refused(cause));
    };
    check_drawing(drawing, collection.kind())?;
    let atoms = 0..drawing.atoms.len() as NodeId;
    let (atom_of, graph) = match collection.kind() {
        Kind::Molecules => {
            let chem::Perceived { graph, node_of, .. } = chem::perceive(drawing);
            (atoms.filter(|&atom| node_of[usize::from(atom)].is_some()).collect(), graph)
        }
        Kind::Graphs => (atoms.collect(), chem::plain_graph(drawing, collection.labels())),
    };
    let packed = PackedGraph::new(&graph).map_err(|it| SearchError::Refused(it.to_string()))?;
    let statistics = AtomStatistics::of([packed.view()].into_iter());
    let (collection, stereo) = (collection.clone(), options.stereo);
    Ok(ContainedIn { collection, graph, packed, statistics, atom_of, stereo })
}

impl ContainedIn {
    fn matcher_of(&self, record: &FlatGraph) -> Matcher {
        Matcher::new(&record_pattern(&self.collection, record, self.stereo), &self.statistics)
    }

    fn atom(&self, node: NodeId) -> NodeId {
        self.atom_of[usize::from(node)]
    }
}

impl CompiledQuery for ContainedIn {
    fn filter(&self, context: &mut Context) -> Result<Candidates, SearchError> {
        Ok(context.scope.complete(context.strategy.filter_contained(&self.graph, self.stereo)?))
    }

    fn verify(
        &self,
        context: &mut Context,
        candidates: Candidates,
        progress: &Progress,
    ) -> Result<Answer, SearchError> {
        verify(context.collection.graphs(), candidates, self, progress)
    }

    /// A record that lies inside the query matches once, with all that it has.
    fn matches(&self, record: RecordId, limit: usize) -> Vec<Match> {
        let (record, mut pairs) = (self.collection.graphs().get(record), None);
        let matcher = self.matcher_of(&record);
        matcher.for_each_match(&self.packed.view(), &mut Scratch::default(), |image| {
            pairs = Some(image.iter().map(|&node| self.atom(node)).zip(0..).collect());
            ControlFlow::Break(())
        });
        let mut edges: Vec<_> = record.edges().map(|edge| (edge.from, edge.to)).collect();
        edges.sort_unstable();
        let nodes = record.node_ids().collect();
        let found = pairs.map(|pairs| Match { nodes, edges, pairs, missing_bonds: Vec::new() });
        found.into_iter().take(limit).collect()
    }

    fn trace(&self, record: RecordId) -> Result<Trace, SearchError> {
        let record = self.collection.graphs().get(record);
        let pattern = record_pattern(&self.collection, &record, self.stereo);
        let trace = Trace::of(&pattern, &self.statistics, &self.packed.view());
        Ok(Trace { is_reversed: true, ..trace.renamed(|node| node, |on| self.atom(on)) })
    }
}

impl Verifier for ContainedIn {
    fn verdict(&self, _: RecordId, record: &FlatGraph, scratch: &mut Scratch) -> Verdict {
        let query = self.packed.view();
        if record.node_count() > query.node_count() || record.edge_count() > query.edge_count() {
            return Verdict::Miss;
        }
        self.matcher_of(record).test(&query, scratch)
    }
}

/// What a record asks for when the roles are swapped, and it is the query.
fn record_pattern(collection: &Collection, record: &FlatGraph, stereo: bool) -> Pattern {
    let graph = record.to_graph();
    let mut pattern = Pattern::from_labels(&graph);
    for (test, node) in pattern.nodes.iter_mut().zip(&graph.nodes) {
        if Some(node.label) == collection.kind().wildcard() {
            *test = Test::Any;
        }
        let stated =
            [(Property::Charge, node.charge.into()), (Property::Isotope, node.isotope.into())];
        for (property, value) in stated.into_iter().filter(|&(_, value): &(_, i32)| value != 0) {
            *test = Test::All(vec![test.clone(), NodeTest::equals(property, value)]);
        }
    }
    if collection.parameters().ignore_edge_labels {
        pattern.ignore_edge_labels();
    }
    if stereo {
        pattern.stereo = graph.stereo;
    }
    pattern
}
