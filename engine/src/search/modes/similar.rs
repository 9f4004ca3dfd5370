//! Mode `similar`: the record's Morgan fingerprint is like the query's.

use std::time::Instant;

use roaring::{MultiOps, RoaringBitmap};

use crate::chem::{Fingerprint, MorganEnvironments, expand_abbreviations, perceive};
use crate::graph::{Kind, NodeId, PackedGraph, RecordId};
use crate::methods::{Candidates, SimilarityQuery};
use crate::search::context::Context;
use crate::search::pattern::check_drawing;
use crate::search::{
    Answer, CompiledQuery, Match, MatchLimit, Query, Rank, Score, SearchError, Trace,
};
use crate::store::Collection;
use crate::support::Progress;

pub(super) struct Similar {
    collection: Collection,
    graph: PackedGraph,
    /// The node of each atom of the drawing, unless it is a plain hydrogen.
    node_of: Vec<Option<NodeId>>,
    fingerprint: Fingerprint,
    threshold: f64,
    top: Option<u32>,
}

pub(super) fn compile(
    collection: &Collection,
    query: &Query,
    threshold: f64,
    top: Option<u32>,
) -> Result<Similar, SearchError> {
    let refused = |cause| Err(SearchError::refused(cause));
    let drawing = match query {
        _ if collection.kind() == Kind::Graphs => {
            return refused("similarity is for molecules, and these are plain graphs");
        }
        _ if !(0.0..=1.0).contains(&threshold) => return refused("a threshold is from 0 to 1"),
        _ if top == Some(0) => return refused("the top must have at least one record"),
        Query::Drawing(drawing) if !drawing.has_choices() => drawing,
        _ => return refused("similarity needs one molecule, with no SMARTS, lists or query bonds"),
    };
    check_drawing(drawing, Kind::Molecules)?;
    let expansion = expand_abbreviations(drawing);
    let mut perceived = perceive(expansion.as_ref().map_or(drawing, |it| &it.drawing));
    perceived.node_of.truncate(drawing.atoms.len());
    let graph = PackedGraph::new(&perceived.graph);
    let graph = graph.map_err(|error| SearchError::Refused(format!("the query is {error}")))?;
    let (collection, fingerprint) = (collection.clone(), Fingerprint::of(&graph.view()));
    Ok(Similar { collection, graph, node_of: perceived.node_of, fingerprint, threshold, top })
}

impl CompiledQuery for Similar {
    fn filter(&self, context: &mut Context) -> Result<Candidates, SearchError> {
        Ok(Candidates::to_test(context.scope.records.clone()))
    }

    fn has_candidates(&self) -> bool {
        false
    }

    fn verify(
        &self,
        context: &mut Context,
        candidates: Candidates,
        progress: &Progress,
    ) -> Result<Answer, SearchError> {
        let (started, Self { fingerprint, threshold, top, .. }) = (Instant::now(), self);
        let (top, records) = (top.map(|top| top as usize), &candidates.unverified);
        let query = SimilarityQuery { fingerprint, threshold: *threshold, top, records };
        let nearest = context.strategy.nearest(query, progress)?;
        let candidates = nearest.scored;
        let rank = |(score, hits)| Rank { score: Score::Similarity(score), hits };
        let ranks: Vec<_> = nearest.into_ranks().map(rank).collect();
        let hits: RoaringBitmap = ranks.iter().map(|rank| &rank.hits).union();
        Ok(Answer { hits, ranks, candidates, verifying: started.elapsed(), ..Answer::default() })
    }

    /// The atoms that the query has too, with the same neighbours, and the bonds at those.
    fn matches(&self, record: RecordId, _: MatchLimit) -> Vec<Match> {
        let graph = self.collection.graphs().get(record);
        let graph = graph.view();
        let [MorganEnvironments([_, own, wide]), MorganEnvironments([_, sought, sought_wide])] =
            [graph, self.graph.view()].each_ref().map(MorganEnvironments::of);
        let is_shared = |node: NodeId| sought.contains(&own[usize::from(node)]);
        let edges = graph.edges().map(|edge| (edge.from, edge.to));
        let mut edges: Vec<_> = edges.filter(|&(a, b)| is_shared(a) && is_shared(b)).collect();
        edges.sort_unstable();
        // Only an atom that is one of a kind in both tells how the record should be turned.
        let pair = |(atom, node): (NodeId, &Option<NodeId>)| {
            let number = sought_wide[usize::from((*node)?)];
            only_place(&sought_wide, number).and(only_place(&wide, number)).map(|on| (atom, on))
        };
        let pairs = (0..).zip(&self.node_of).filter_map(pair).collect();
        let nodes = graph.node_ids().filter(|&node| is_shared(node)).collect();
        vec![Match { nodes, edges, pairs, ..Match::default() }]
    }

    fn trace(&self, _: RecordId) -> Result<Trace, SearchError> {
        Err(SearchError::refused("mode similar compares fingerprints, and matches no atoms"))
    }
}

fn only_place(numbers: &[u32], wanted: u32) -> Option<NodeId> {
    let mut places = (0..).zip(numbers).filter(|it| *it.1 == wanted).map(|it| it.0);
    places.next().filter(|_| places.next().is_none())
}
