//! What a drawn query asks for. `docs/matching.md` gives the rules.

use super::element::{self, CARBON, HYDROGEN};
use super::perception::molecule::{AtomWarning, Molecule, bond_label};
use super::perception::perceive_molecule;
use super::{Atom, BondKind, Drawing, Symbol, Topology, abbreviation_warnings};
use crate::graph::{Graph, Label, NodeId, bond};
use crate::matching::{EdgeFact, EdgeTest, NodeTest, Pattern, PatternEdge, Property, Test};

/// A pattern, and where its parts are in the drawing.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct DrawnPattern {
    pub pattern: Pattern,
    /// The atom of each node.
    pub atom_of: Vec<NodeId>,
    /// The bond of each edge.
    pub bond_of: Vec<usize>,
    /// The molecule as it was perceived, with the nodes and edges of the pattern.
    pub graph: Graph,
    pub warnings: Vec<AtomWarning>,
}

/// The pattern of a drawn molecule. Its stereo marks count only if `stereo` is set.
pub fn drawn_pattern(drawing: &Drawing, stereo: bool) -> DrawnPattern {
    let (molecule, rings) = perceive_molecule(drawing);
    let marks = if stereo { molecule.stereo(&rings) } else { Vec::new() };
    let node_of = molecule.number_nodes(&marks, |_| true);
    let node = |atom: NodeId| node_of[usize::from(atom)];
    let atom_of: Vec<_> = molecule.atoms().filter(|&atom| node(atom).is_some()).collect();
    let nodes = atom_of.iter().map(|&atom| atom_test(&molecule, atom, &node_of)).collect();
    let readings = other_readings(&molecule, &rings.ring_bond);
    let (bond_of, edges) = (drawing.bonds.iter().enumerate())
        .filter_map(|(place, drawn)| {
            let others = readings.iter().map(|labels| labels[place]);
            let order = order_test(&drawn.kind, molecule.edges[place].label, others);
            let test = Test::all([order, in_ring(drawn.topology, Test::Is(EdgeFact::InRing))]);
            Some((place, PatternEdge { from: node(drawn.from)?, to: node(drawn.to)?, test }))
        })
        .unzip();
    let mut perceived = molecule.into_perceived(node_of, &marks);
    perceived.warnings.extend(abbreviation_warnings(drawing));
    let pattern = Pattern { nodes, edges, stereo: perceived.graph.stereo.clone() };
    DrawnPattern { pattern, atom_of, bond_of, graph: perceived.graph, warnings: perceived.warnings }
}

/// Makes what a drawn atom leaves open (no charge, no isotope, its hydrogens) a condition too.
pub(super) fn require_defaults(drawn: &mut DrawnPattern, drawing: &Drawing) {
    // The hydrogens of an atom depend on what an open bond turns out to be.
    let mut has_open_bond = vec![false; drawing.atoms.len()];
    for bond in drawing.bonds.iter().filter(|bond| bond_label(&bond.kind).is_none()) {
        [bond.from, bond.to].iter().for_each(|&end| has_open_bond[usize::from(end)] = true);
    }
    let atoms = drawn.atom_of.iter().map(|&atom| usize::from(atom)).zip(&drawn.graph.nodes);
    for (test, (atom, node)) in drawn.pattern.nodes.iter_mut().zip(atoms) {
        if let Symbol::Element(_) = drawing.atoms[atom].symbol {
            let hydrogens = NodeTest::equals(Property::Hydrogens, node.hydrogens);
            let tests = [
                test.clone(),
                NodeTest::equals(Property::Charge, node.charge),
                NodeTest::equals(Property::Isotope, node.isotope),
            ];
            *test = Test::all(tests.into_iter().chain((!has_open_bond[atom]).then_some(hydrogens)));
        }
    }
}

pub(super) fn not<P>(test: Test<P>) -> Test<P> {
    match test {
        Test::Not(inner) => *inner,
        test => Test::Not(Box::new(test)),
    }
}

/// The test for a topology, given the test for lying in a ring.
pub(super) fn in_ring<P>(topology: Topology, ring: Test<P>) -> Test<P> {
    match topology {
        Topology::Either => Test::Any,
        Topology::Ring => ring,
        Topology::Chain => not(ring),
    }
}

/// The tests of an atom that concern only its place in the graph.
pub(super) fn shape_test(atom: &Atom, degree: Property, drawn: usize) -> NodeTest {
    let closed = atom.no_further_substituents.then(|| NodeTest::equals(degree, drawn as i32));
    let ring = match atom.topology {
        Topology::Either => None,
        topology => Some(NodeTest::equals(Property::InRing, topology == Topology::Ring)),
    };
    Test::all(closed.into_iter().chain(ring))
}

pub(super) fn symbol_test(symbol: &Symbol) -> NodeTest {
    let among =
        |numbers: &[u8]| Test::one_of(numbers.iter().map(|&number| NodeTest::label(number.into())));
    let such_that =
        |holds: fn(u8) -> bool| (1..=element::LAST).filter(|&it| holds(it)).collect::<Vec<_>>();
    match symbol {
        Symbol::Element(number) => among(&[*number]),
        Symbol::Any | Symbol::Label(_) | Symbol::RGroup(_) | Symbol::Abbreviation(_) => Test::Any,
        Symbol::Hetero => not(among(&[CARBON, HYDROGEN])),
        Symbol::Halogen => among(&such_that(element::is_halogen)),
        Symbol::Metal => not(among(&[vec![0], such_that(|it| !element::is_metal(it))].concat())),
        Symbol::List(numbers) => among(numbers),
        Symbol::NotList(numbers) => not(among(numbers)),
    }
}

fn atom_test(molecule: &Molecule, atom: NodeId, node_of: &[Option<NodeId>]) -> NodeTest {
    let (drawn, node) = (&molecule.drawing.atoms[usize::from(atom)], molecule.node(atom));
    let neighbours = molecule.links(atom).iter().map(|&(neighbour, _)| neighbour);
    let hydrogens = neighbours.clone().filter(|&it| molecule.element(it) == HYDROGEN).count();
    let folded = neighbours.clone().any(|it| node_of[usize::from(it)].is_none());
    let tests = [
        Some(symbol_test(&drawn.symbol)),
        (node.charge != 0).then(|| NodeTest::equals(Property::Charge, node.charge)),
        (node.isotope != 0).then(|| NodeTest::equals(Property::Isotope, node.isotope)),
        drawn.aromaticity.map(|it| NodeTest::equals(Property::Aromatic, it)),
        folded.then(|| NodeTest::at_least(Property::Hydrogens, hydrogens as i32)),
        Some(shape_test(drawn, Property::HeavyDegree, neighbours.len() - hydrogens)),
    ];
    Test::all(tests.into_iter().flatten())
}

/// The labels that a bond of an open kind accepts, or none if it accepts all.
pub(super) fn open_labels(kind: &BondKind) -> &'static [Label] {
    match kind {
        BondKind::SingleOrDouble => &[bond::SINGLE, bond::DOUBLE],
        BondKind::SingleOrAromatic => &[bond::SINGLE, bond::AROMATIC],
        BondKind::DoubleOrAromatic => &[bond::DOUBLE, bond::AROMATIC],
        _ => &[],
    }
}

fn order_test(kind: &BondKind, perceived: Label, others: impl Iterator<Item = Label>) -> EdgeTest {
    let mut labels = open_labels(kind).to_vec();
    if bond_label(kind).is_some() {
        labels.extend(others.chain([perceived]));
        labels.sort_unstable();
        labels.dedup();
    }
    if labels.is_empty() {
        Test::Any
    } else {
        Test::one_of(labels.into_iter().map(EdgeTest::label))
    }
}

/// Whether a ring is aromatic can hang on what its open bonds and atom lists turn out to be.
/// Returns the bond labels under the other likely readings, which are accepted as well.
fn other_readings(molecule: &Molecule, ring_bond: &[bool]) -> Vec<Vec<Label>> {
    let drawing = molecule.drawing;
    let open_bonds = (0..drawing.bonds.len())
        .filter(|&it| ring_bond[it] && bond_label(&drawing.bonds[it].kind).is_none());
    let lists = molecule.atoms().filter(|&atom| {
        let symbol = &drawing.atoms[usize::from(atom)].symbol;
        molecule.node(atom).ring_count > 0
            && matches!(symbol, Symbol::List(_) | Symbol::NotList(_) | Symbol::Hetero)
    });
    if open_bonds.clone().next().is_none() && lists.clone().next().is_none() {
        return Vec::new();
    }
    let [mut doubled, mut aromatic] = [(); 2].map(|()| drawing.clone());
    for place in open_bonds {
        let ends = [drawing.bonds[place].from, drawing.bonds[place].to];
        let mut around = ends.iter().flat_map(|&end| molecule.links(end));
        if around.clone().any(|&(_, it)| drawing.bonds[it].kind == BondKind::Aromatic) {
            aromatic.bonds[place].kind = BondKind::Aromatic;
        } else if around.all(|&(_, it)| doubled.bonds[it].kind != BondKind::Double) {
            doubled.bonds[place].kind = BondKind::Double;
        }
    }
    let mut as_nitrogen = doubled.clone();
    for atom in lists.map(usize::from) {
        doubled.atoms[atom].symbol = Symbol::Element(CARBON);
        as_nitrogen.atoms[atom].symbol = Symbol::Element(element::NITROGEN);
    }
    let labels = |reading: &Drawing| {
        perceive_molecule(reading).0.edges.iter().map(|edge| edge.label).collect()
    };
    [doubled, as_nitrogen, aromatic].iter().map(labels).collect()
}
