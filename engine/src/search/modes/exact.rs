//! Mode `exact`: the record contains the query and nothing else.

use super::contains::Contains;
use crate::chem::{self, BondKind, Drawing, Symbol};
use crate::graph::{FlatGraph, Kind, NodeId, RecordId};
use crate::matching::{Matcher, NodeTest, Pattern, Property, Scratch, Test, Verdict};
use crate::methods::{Candidates, Verifier};
use crate::search::context::Context;
use crate::search::verify::verify;
use crate::search::{
    Answer, CompiledQuery, Match, Query, QueryPattern, SearchError, SearchOptions, Trace,
};
use crate::store::Collection;
use crate::support::Progress;

pub(super) struct Exact {
    contains: Contains,
    /// Whether the record must also have no stereo marks but those of the query.
    stereo: bool,
}

pub(super) fn compile(
    collection: &Collection,
    query: &Query,
    options: &SearchOptions,
) -> Result<Exact, SearchError> {
    let contains = Contains::new(collection, exact_pattern(collection, query, options)?);
    Ok(Exact { contains, stereo: options.stereo })
}

/// The pattern of a query in which nothing that a drawing shows is left open.
pub fn exact_pattern(
    collection: &Collection,
    query: &Query,
    options: &SearchOptions,
) -> Result<QueryPattern, SearchError> {
    let mut exact = QueryPattern::new(collection, query, options)?;
    if let (Query::Drawing(drawing), Kind::Molecules) = (query, collection.kind()) {
        require_defaults(&mut exact.pattern, &exact.atom_of, drawing);
    }
    Ok(exact)
}

impl CompiledQuery for Exact {
    fn filter(&self, context: &mut Context) -> Result<Candidates, SearchError> {
        let mut candidates = self.contains.filter(context)?;
        candidates.unverified |= std::mem::take(&mut candidates.certain);
        Ok(candidates)
    }

    fn verify(
        &self,
        context: &mut Context,
        mut candidates: Candidates,
        progress: &Progress,
    ) -> Result<Answer, SearchError> {
        let (collection, pattern) = (context.collection, &self.contains.query.pattern);
        let matcher = candidates.matcher(pattern, collection);
        let verifier = SameGraph { matcher: &matcher, pattern, stereo: self.stereo };
        verify(collection.graphs(), candidates, &verifier, progress)
    }

    fn matches(&self, record: RecordId, limit: usize) -> Vec<Match> {
        self.contains.matches(record, limit)
    }

    fn trace(&self, record: RecordId) -> Result<Trace, SearchError> {
        self.contains.trace(record)
    }
}

/// Accepts a record that is the pattern and no more.
struct SameGraph<'a> {
    matcher: &'a Matcher,
    pattern: &'a Pattern,
    stereo: bool,
}

impl Verifier for SameGraph<'_> {
    fn verdict(&self, _: RecordId, graph: &FlatGraph, scratch: &mut Scratch) -> Verdict {
        let Pattern { nodes, edges, stereo } = self.pattern;
        let same_size = (graph.node_count(), graph.edge_count()) == (nodes.len(), edges.len())
            && (!self.stereo || graph.stereo().count() == stereo.len());
        if same_size { self.matcher.test(graph, scratch) } else { Verdict::Miss }
    }
}

/// Makes what a drawn atom leaves open (no charge, no isotope, its hydrogens) a condition too.
fn require_defaults(pattern: &mut Pattern, atom_of: &[NodeId], drawing: &Drawing) {
    use BondKind::{Any, DoubleOrAromatic, SingleOrAromatic, SingleOrDouble};
    let perceived = chem::perceive(drawing);
    let is_element =
        |atom: NodeId| matches!(drawing.atoms[usize::from(atom)].symbol, Symbol::Element(_));
    // The hydrogens of an atom depend on what an open bond turns out to be.
    let mut has_open_bond = vec![false; drawing.atoms.len()];
    for bond in &drawing.bonds {
        if matches!(bond.kind, Any | SingleOrDouble | SingleOrAromatic | DoubleOrAromatic) {
            [bond.from, bond.to].iter().for_each(|&end| has_open_bond[usize::from(end)] = true);
        }
    }
    for (test, &atom) in
        pattern.nodes.iter_mut().zip(atom_of).filter(|(_, atom)| is_element(**atom))
    {
        let Some(node) = perceived.node_of[usize::from(atom)] else { continue };
        let node = perceived.graph.nodes[usize::from(node)];
        let mut tests = vec![
            test.clone(),
            NodeTest::equals(Property::Charge, node.charge),
            NodeTest::equals(Property::Isotope, node.isotope),
        ];
        if !has_open_bond[usize::from(atom)] {
            tests.push(NodeTest::equals(Property::Hydrogens, node.hydrogens));
        }
        *test = Test::All(tests);
    }
}
