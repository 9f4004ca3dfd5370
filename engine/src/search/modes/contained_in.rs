//! Mode `contained-in`: the query contains the record, which is read as a pattern.
//!
//! The roles are swapped throughout, so it is the record that has other spellings and tautomers.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use crate::chem::{self, Alternative, Alternatives, Limit, Reading};
use crate::graph::{FlatGraph, Graph, Kind, NodeId, PackedGraph, RecordGraph, RecordId};
use crate::matching::{
    AtomStatistics, Matcher, NodeTest, Pattern, PatternEdge, Property, RECORD_BUDGET, Scratch,
    Test, Verdict,
};
use crate::methods::{Candidates, Verifier};
use crate::search::context::Context;
use crate::search::pattern::{check_drawing, check_smarts};
use crate::search::{
    Answer, CompiledQuery, Match, MatchLimit, Query, SearchError, SearchOptions, Trace,
};
use crate::store::Collection;
use crate::support::Progress;

pub(super) struct ContainedIn {
    collection: Collection,
    graph: Graph,
    packed: PackedGraph,
    statistics: AtomStatistics,
    /// The atom of the drawing that each node of the graph stands for.
    atom_of: Vec<NodeId>,
    reading: Reading,
    /// The query in its other spellings, inside which those of a record lie. `None` if a record
    /// may have its bonds in too many ways to screen for.
    respelt: Option<Vec<Graph>>,
    limits: Vec<Limit>,
}

/// More spellings than this take longer to screen for than the records take to test.
const MOST_SPELLINGS: usize = 32;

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
    let expansion = chem::expand_abbreviations(drawing);
    let drawing = expansion.as_ref().map_or(drawing, |it| &it.drawing);
    let origin =
        |atom: NodeId| expansion.as_ref().map_or(atom, |it| it.atom_origin[usize::from(atom)]);
    let atoms = 0..drawing.atoms.len() as NodeId;
    let (atom_of, graph) = match collection.kind() {
        Kind::Molecules => {
            let chem::Perceived { graph, node_of, .. } = chem::perceive(drawing);
            (
                atoms.filter(|&atom| node_of[usize::from(atom)].is_some()).map(origin).collect(),
                graph,
            )
        }
        Kind::Graphs => (atoms.collect(), chem::plain_graph(drawing, collection.labels())),
    };
    let packed = PackedGraph::new(&graph).map_err(|it| SearchError::Refused(it.to_string()))?;
    let statistics = AtomStatistics::of([packed.view()].into_iter());
    let mut reading = Reading::from(options);
    reading.tautomers &= collection.kind() == Kind::Molecules;
    let respelt = match collection.kind() {
        Kind::Molecules if reading.tautomers => None,
        Kind::Molecules => chem::respelt_graphs(drawing, MOST_SPELLINGS),
        Kind::Graphs => Some(Vec::new()),
    };
    let is_open = collection.kind() == Kind::Molecules && drawing.has_choices();
    Ok(ContainedIn {
        limits: Vec::from_iter(is_open.then_some(Limit::OpenQuery)),
        collection: collection.clone(),
        graph,
        packed,
        statistics,
        atom_of,
        reading,
        respelt,
    })
}

impl ContainedIn {
    /// The first pattern of a record that lies inside the query, with its form if it is a tautomer.
    /// The error is `Miss` or `Undecided`.
    fn pattern_inside(
        &self,
        record: &FlatGraph,
        scratch: &mut Scratch,
    ) -> Result<Alternative, Verdict> {
        let query = self.packed.view();
        if record.node_count() > query.node_count() || record.edge_count() > query.edge_count() {
            return Err(Verdict::Miss);
        }
        let mut test =
            |pattern: &Pattern| Matcher::new(pattern, &self.statistics).test(&query, scratch);
        let written = record_pattern(&self.collection, record, self.reading.stereo);
        let mut verdict = test(&written);
        if verdict == Verdict::Hit {
            return Ok(written.into());
        }
        // Other forms differ in bonds, charges and hydrogens, and never in their skeleton.
        if self.respelt.as_ref().is_some_and(Vec::is_empty)
            || test(&skeleton(&written)) == Verdict::Miss
        {
            return Err(verdict);
        }
        let forms = Alternatives::new(&chem::molecule_drawing(&record.to_graph()), self.reading);
        if !forms.limits.is_empty() {
            verdict = Verdict::Undecided;
        }
        for mut form in forms.list.into_iter().skip(1) {
            if self.collection.parameters().ignore_edge_labels {
                form.pattern.ignore_edge_labels();
            }
            match test(&form.pattern) {
                Verdict::Hit => return Ok(form),
                Verdict::Undecided => verdict = Verdict::Undecided,
                Verdict::Miss => {}
            }
        }
        Err(verdict)
    }

    fn atom(&self, node: NodeId) -> NodeId {
        self.atom_of[usize::from(node)]
    }
}

impl CompiledQuery for ContainedIn {
    fn filter(&self, context: &mut Context) -> Result<Candidates, SearchError> {
        let Some(respelt) = &self.respelt else {
            return Ok(context.scope.complete(Candidates::everything(&self.collection)));
        };
        let mut candidates = context.strategy.filter_contained(&self.graph, self.reading.stereo)?;
        for graph in respelt {
            let more = context.strategy.filter_contained(graph, self.reading.stereo)?;
            candidates.unverified |= more.certain | more.unverified;
        }
        if !respelt.is_empty() {
            candidates.unverified -= &candidates.certain;
            candidates.funnel.push(("with other forms", candidates.at_most()));
        }
        Ok(context.scope.complete(candidates))
    }

    fn verify(
        &self,
        context: &mut Context,
        candidates: Candidates,
        progress: &Progress,
    ) -> Result<Answer, SearchError> {
        let answer = context.verify_with(self, candidates, progress)?;
        Ok(Answer { limits: self.limits.clone(), ..answer })
    }

    /// A record that lies inside the query matches once, with all that it has.
    fn matches(&self, record: RecordId, limit: MatchLimit) -> Vec<Match> {
        let record = self.collection.graphs().get(record);
        let (record, mut pairs) = (record.view(), None);
        let mut scratch = Scratch::with_allowance(2 * RECORD_BUDGET);
        let Ok(form) = self.pattern_inside(&record, &mut scratch) else { return Vec::new() };
        let node_of = |at: NodeId| form.atom_of.get(usize::from(at)).copied().unwrap_or(at);
        let matcher = Matcher::new(&form.pattern, &self.statistics);
        matcher.for_each_match(&self.packed.view(), &mut scratch, |image| {
            pairs =
                Some(image.iter().map(|&node| self.atom(node)).zip((0..).map(node_of)).collect());
            ControlFlow::Break(())
        });
        // Of the atoms of an abbreviation, only one can lie where it is drawn.
        let mut placed = BTreeSet::new();
        pairs
            .iter_mut()
            .for_each(|it: &mut Vec<(NodeId, _)>| it.retain(|pair| placed.insert(pair.0)));
        let mut edges: Vec<_> = record.edges().map(|edge| (edge.from, edge.to)).collect();
        edges.sort_unstable();
        let (nodes, tautomer) = (record.node_ids().collect(), form.tautomer.clone());
        let found = pairs.map(|pairs| Match { nodes, edges, pairs, tautomer, ..Match::default() });
        found.into_iter().take(limit.most).collect()
    }

    fn trace(&self, record: RecordId) -> Result<Trace, SearchError> {
        let record = self.collection.graphs().get(record);
        let record = record.view();
        let written = |_| record_pattern(&self.collection, &record, self.reading.stereo).into();
        let form = self
            .pattern_inside(&record, &mut Scratch::with_allowance(RECORD_BUDGET))
            .unwrap_or_else(written);
        let node_of = |at: NodeId| form.atom_of.get(usize::from(at)).copied().unwrap_or(at);
        let trace = Trace::of(&form.pattern, &self.statistics, &self.packed.view());
        Ok(Trace { is_reversed: true, ..trace.renamed(node_of, |on| self.atom(on)) })
    }
}

impl Verifier for ContainedIn {
    fn verdict(&self, _: RecordId, record: &mut RecordGraph, scratch: &mut Scratch) -> Verdict {
        if record.node_count() > self.graph.nodes.len() {
            return Verdict::Miss;
        }
        self.pattern_inside(&record.flat.get(), scratch).err().unwrap_or(Verdict::Hit)
    }
}

/// The elements of a pattern, joined by any bonds.
fn skeleton(pattern: &Pattern) -> Pattern {
    let element = |test: &NodeTest| test.fixed_label().map_or(Test::Any, NodeTest::label);
    let edges = pattern.ends().map(|(from, to)| PatternEdge { from, to, test: Test::Any });
    let nodes = pattern.nodes.iter().map(element).collect();
    Pattern { nodes, edges: edges.collect(), ..Pattern::default() }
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
