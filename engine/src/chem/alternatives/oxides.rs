//! `S=O` and `[S+][O-]` are one group, and likewise for Se, P and As.
//!
//! A sulfated sugar has a dozen such bonds, so their spellings are not multiplied out. One pattern
//! leaves them all open instead.

use super::variation::{Variation, charged};
use crate::chem::element::{self, ARSENIC, OXYGEN, PHOSPHORUS, SELENIUM, SULFUR};
use crate::chem::query::not;
use crate::chem::{BondKind, Drawing, DrawnPattern};
use crate::graph::{Label, NodeId, bond};
use crate::matching::{
    EdgeFact, EdgeTest, NodeFact, NodeTest, Pattern, PatternEdge, Property, Test,
};

/// An atom that is neutral once its oxides are all spelt with double bonds.
#[derive(Debug)]
pub(super) struct Oxide {
    pub centre: NodeId,
    /// Each oxygen with its edge. The first `charged` of them are drawn as `[O-]`.
    pub oxygens: Vec<(NodeId, usize)>,
    charged: usize,
}

impl Oxide {
    pub fn all_of(drawn: &DrawnPattern) -> Vec<Self> {
        let graph = &drawn.graph;
        let node = |node: NodeId| graph.nodes[usize::from(node)];
        let oxide = |centre: NodeId| {
            let charged = usize::try_from(node(centre).charge).ok()?;
            let spelt = |label: Label, charge: i8| {
                let edges = graph.edges.iter().enumerate().filter_map(move |(at, edge)| {
                    let is_own = edge.from == centre || edge.to == centre;
                    let is_spelt =
                        is_own && drawn.pattern.edges[at].test.fixed_label() == Some(label);
                    is_spelt.then_some((if edge.from == centre { edge.to } else { edge.from }, at))
                });
                edges.filter(move |&(end, _)| {
                    (node(end).label, node(end).charge, node(end).hydrogens)
                        == (OXYGEN.into(), charge, 0)
                        && graph.ends().filter(|&(from, to)| from == end || to == end).count() == 1
                })
            };
            let mut oxygens: Vec<_> = spelt(bond::SINGLE, -1).take(charged).collect();
            (oxygens.len() == charged).then_some(())?;
            oxygens.extend(spelt(bond::DOUBLE, 0));
            (!oxygens.is_empty()).then_some(Self { centre, oxygens, charged })
        };
        let is_centre = |it: &NodeId| CENTRES.map(Label::from).contains(&node(*it).label);
        (0..graph.nodes.len() as NodeId).filter(is_centre).filter_map(oxide).collect()
    }

    /// The drawing with its first oxygen in the other spelling.
    pub fn respelt(&self, drawing: &Drawing, drawn: &DrawnPattern) -> Variation {
        let (oxygen, edge) = self.oxygens[0];
        let (kind, shift) =
            if self.charged > 0 { (BondKind::Double, -1) } else { (BondKind::Single, 1) };
        let shifted = |(node, by): (NodeId, i8)| {
            charged(drawing, drawn, node, drawn.graph.nodes[usize::from(node)].charge + by)
        };
        let atoms = [(self.centre, shift), (oxygen, -shift)].map(shifted).into();
        Variation { atoms, bonds: vec![(drawn.bond_of[edge], kind)], hydrogen_on: None }
    }

    /// Lets each of its oxygens be spelt either way.
    fn widen(&self, pattern: &mut Pattern, drawn: &DrawnPattern, exact: bool) {
        let centre = drawn.graph.nodes[usize::from(self.centre)];
        let element = NodeTest::label(centre.label);
        let cation = Test::all([element.clone(), NodeTest::at_least(Property::Charge, 1)]);
        let neutral = if exact { NodeTest::equals(Property::Charge, 0) } else { Test::Any };
        let spellings = Test::one_of([
            Test::all([neutral, has_neighbours(1, bond::DOUBLE, &element)]),
            Test::all([oxide_ion(), has_neighbours(1, bond::SINGLE, &cation)]),
        ]);
        for &(oxygen, edge) in &self.oxygens {
            let test = &mut pattern.nodes[usize::from(oxygen)];
            *test = Test::all([without(test, is_charge), spellings.clone()]);
            let test = &mut pattern.edges[edge].test;
            let order = Test::one_of([bond::SINGLE, bond::DOUBLE].map(EdgeTest::label));
            *test = Test::all([order, without(test, |fact| matches!(fact, EdgeFact::Label(_)))]);
        }
        let test = &mut pattern.nodes[usize::from(self.centre)];
        let valence = (exact || self.charged > 0).then(|| self.same_valence(drawn, exact));
        *test =
            Test::all([without(test, is_charge), self.enough_oxides()].into_iter().chain(valence));
    }

    /// A charge on the centre makes only so many of its `[O-]` oxides. The others are anions.
    fn enough_oxides(&self) -> NodeTest {
        let (wanted, oxygen) = (self.oxygens.len(), NodeTest::label(OXYGEN.into()));
        Test::all((1..wanted).map(|charge| {
            not(Test::all([
                NodeTest::equals(Property::Charge, charge as i32),
                has_neighbours(charge + 1, bond::SINGLE, &oxide_ion()),
                not(has_neighbours(wanted - charge, bond::DOUBLE, &oxygen)),
            ]))
        }))
    }

    /// Drawn charges say which oxidation state is meant: `[S+][O-]` is not found in a sulfone.
    fn same_valence(&self, drawn: &DrawnPattern, exact: bool) -> NodeTest {
        let centre = drawn.graph.nodes[usize::from(self.centre)];
        let written = i32::from(centre.valence) + self.charged as i32;
        let usual = element::valences(centre.label as u8).iter().map(|&it| i32::from(it));
        // Each oxide that can be spelt with charges takes the element one valence higher.
        let filled = usual.skip(self.charged).find(|&valence| valence >= written);
        let neutral = filled.filter(|_| !exact).unwrap_or(written);
        Test::one_of((0..=self.oxygens.len() as i32).map(|charge| {
            let valence = NodeTest::equals(Property::Valence, neutral - charge);
            Test::all([NodeTest::equals(Property::Charge, charge), valence])
        }))
    }
}

const CENTRES: [u8; 4] = [PHOSPHORUS, SULFUR, ARSENIC, SELENIUM];

/// Patterns that together match wherever some oxide is spelt otherwise than it is drawn, and whether
/// that takes a [`charged_oxide`].
///
/// It does if none is drawn with charges. Each pattern then asks for the charge at one centre, which
/// is rare in a collection.
pub(super) fn respelt_patterns(drawn: &DrawnPattern, exact: bool) -> (Vec<Pattern>, bool) {
    let oxides = Oxide::all_of(drawn);
    if oxides.is_empty() {
        return (Vec::new(), false);
    }
    let mut open = drawn.pattern.clone();
    oxides.iter().for_each(|oxide| oxide.widen(&mut open, drawn, exact));
    if oxides.iter().any(|oxide| oxide.charged > 0) {
        return (vec![open], false);
    }
    let charged_at = |oxide: &Oxide| {
        let mut pattern = open.clone();
        let test = &mut pattern.nodes[usize::from(oxide.centre)];
        *test = Test::all([test.clone(), NodeTest::at_least(Property::Charge, 1)]);
        pattern
    };
    (oxides.iter().map(charged_at).collect(), true)
}

/// `[S+][O-]`, or the same of Se, P or As.
pub fn charged_oxide() -> Pattern {
    let centre = Test::one_of(CENTRES.map(|number| NodeTest::label(number.into())));
    let nodes = vec![Test::all([centre, NodeTest::at_least(Property::Charge, 1)]), oxide_ion()];
    Pattern {
        nodes,
        edges: vec![PatternEdge { from: 0, to: 1, test: Test::Any }],
        ..<_>::default()
    }
}

fn oxide_ion() -> NodeTest {
    let facts = [(Property::Label, OXYGEN.into()), (Property::Charge, -1), (Property::Degree, 1)];
    Test::all(facts.map(|(property, value): (_, i32)| NodeTest::equals(property, value)))
}

/// At least `count` neighbours pass a test, each across a bond with this label.
fn has_neighbours(count: usize, label: Label, neighbour: &NodeTest) -> NodeTest {
    let nodes = [Test::Any].into_iter().chain(vec![neighbour.clone(); count]).collect();
    let edge = |to| PatternEdge { from: 0, to, test: EdgeTest::label(label) };
    let edges = (1..=count as NodeId).map(edge).collect();
    Test::Is(NodeFact::Anchors(Box::new(Pattern { nodes, edges, stereo: Vec::new() })))
}

fn is_charge(fact: &NodeFact) -> bool {
    matches!(fact, NodeFact::Within(Property::Charge, ..))
}

/// A conjunction without some of its primitives.
fn without<P: Clone>(test: &Test<P>, is_dropped: impl Fn(&P) -> bool) -> Test<P> {
    Test::all(
        test.terms().iter().filter(|it| !matches!(it, Test::Is(it) if is_dropped(it))).cloned(),
    )
}
