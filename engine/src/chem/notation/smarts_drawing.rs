//! Between drawn queries and SMARTS, in both directions, with no change of meaning.

use super::fidelity::smarts_loss;
use super::smarts::asks_for_double;
use super::writer::{self, Spelling};
use crate::chem::element::{self, HYDROGEN};
use crate::chem::perception::molecule::bond_kind;
use crate::chem::query::{not, open_labels, symbol_test};
use crate::chem::{
    Atom, Bond, BondKind, Drawing, Symbol, SyntaxError, Topology, drawn_pattern,
    expand_abbreviations, parse_smarts,
};
use crate::graph::{Adjacency, MAX_NODES, NodeId, bond};
use crate::matching::{
    EdgeFact, EdgeTest, NodeFact, NodeTest, Pattern, PatternEdge, Property, Test,
};

/// A SMARTS that finds what the drawing finds, but for what `smarts_loss` names.
pub fn write_smarts(drawing: &Drawing) -> String {
    let expansion = expand_abbreviations(drawing);
    let pattern = drawn_pattern(expansion.as_ref().map_or(drawing, |it| &it.drawing), true).pattern;
    writer::write(&Adjacency::new(pattern.nodes.len(), pattern.ends()), &pattern.stereo, &pattern)
}

/// The drawing, with no positions, that finds what a SMARTS finds. Many patterns have none: a
/// drawing cannot say `X4`, and a drawn `S=O` also finds `[S+][O-]`.
pub fn drawing_from_smarts(text: &str) -> Result<Option<Drawing>, SyntaxError> {
    let pattern = parse_smarts(text, true)?;
    let is_alike = |it: &Drawing| are_alike(&drawn_pattern(it, true).pattern, &pattern);
    Ok(nearest_drawing(&pattern).filter(|it| is_alike(it) && smarts_loss(it).is_none()))
}

/// The tests that must all hold for `test` to hold.
fn clauses<P: Clone>(test: &Test<P>) -> Vec<Test<P>> {
    match test {
        Test::Any => Vec::new(),
        Test::All(tests) => tests.iter().flat_map(clauses).collect(),
        Test::Not(inner) if let Test::OneOf(tests) = &**inner => {
            tests.iter().cloned().map(not).collect()
        }
        _ => vec![test.clone()],
    }
}

/// Like [`clauses`], with "at least two hydrogens" as "not none" and "not one", as SMARTS has it.
fn node_clauses(test: &NodeTest) -> Vec<NodeTest> {
    let spelt_out = clauses(test).into_iter().flat_map(|clause| match clause {
        Test::Is(NodeFact::Within(Property::Hydrogens, least @ ..=255, i32::MAX)) => {
            (0..least).map(lacks_count).collect()
        }
        Test::Not(inner) if *inner == NodeTest::equals(Property::InRing, true) => {
            vec![NodeTest::equals(Property::InRing, false)]
        }
        _ => vec![clause],
    });
    spelt_out.collect()
}

fn lacks_count(hydrogens: i32) -> NodeTest {
    not(NodeTest::equals(Property::Hydrogens, hydrogens))
}

/// Spells the clauses of a drawn atom or bond, which are never nested more deeply than this.
fn spell<P>(clauses: &[Test<P>], primitive: fn(&P) -> String, any: &str) -> String {
    let spell_one = |test: &Test<P>| spell(std::slice::from_ref(test), primitive, any);
    let parts = clauses.iter().map(|clause| match clause {
        Test::Is(fact) => primitive(fact),
        Test::Not(test) => format!("!{}", spell_one(test)),
        Test::OneOf(tests) if tests.is_empty() => format!("!{any}"),
        Test::OneOf(tests) => tests.iter().map(spell_one).collect::<Vec<_>>().join(","),
        Test::Any | Test::All(_) => any.to_owned(),
    });
    if clauses.is_empty() { any.to_owned() } else { parts.collect::<Vec<_>>().join(";") }
}

fn spell_node_fact(fact: &NodeFact) -> String {
    match *fact {
        NodeFact::Within(Property::Label, number, _) => format!("#{number}"),
        NodeFact::Within(Property::Charge, charge, _) => element::charge_text(charge),
        NodeFact::Within(Property::Isotope, mass, _) => format!("{mass}*"),
        NodeFact::Within(Property::Hydrogens, count, _) => format!("H{count}"),
        NodeFact::Within(Property::HeavyDegree, count, _) => format!("d{count}"),
        NodeFact::Within(Property::Aromatic, 0, _) => "A".to_owned(),
        NodeFact::Within(Property::Aromatic, ..) => "a".to_owned(),
        NodeFact::Within(Property::InRing, 0, _) => "R0".to_owned(),
        NodeFact::Within(Property::InRing, ..) => "R".to_owned(),
        _ => unreachable!("a drawing asks for nothing else"),
    }
}

fn spell_edge_fact(fact: &EdgeFact) -> String {
    let text = match *fact {
        EdgeFact::InRing => "@",
        EdgeFact::Label(bond::SINGLE) => "-",
        EdgeFact::Label(bond::DOUBLE) => "=",
        EdgeFact::Label(bond::TRIPLE) => "#",
        EdgeFact::Label(bond::QUADRUPLE) => "$",
        EdgeFact::Label(bond::AROMATIC) => ":",
        EdgeFact::Label(bond::DATIVE) => "->",
        EdgeFact::Label(_) => "!-!=!#!$!:!->",
    };
    text.to_owned()
}

impl Spelling for Pattern {
    fn atom(&self, atom: NodeId, chirality: &str, text: &mut String) {
        match spell(&node_clauses(&self.nodes[usize::from(atom)]), spell_node_fact, "*").as_str() {
            "*" if chirality.is_empty() => text.push('*'),
            test => text.extend(["[", test, chirality, "]"]),
        }
    }

    fn bond(&self, bond: usize, from: NodeId, slash: &str, text: &mut String) {
        let edge = &self.edges[bond];
        let test = spell(&clauses(&edge.test), spell_edge_fact, "~");
        // A slash alone would let the bond be aromatic as well.
        text.extend([slash, if slash.is_empty() { "" } else { ";" }]);
        text.push_str(&if edge.from == from { test } else { test.replace("->", "<-") });
    }

    fn shows_hydrogen(&self, _: NodeId) -> bool {
        false
    }

    fn is_double(&self, bond: usize) -> bool {
        asks_for_double(&self.edges[bond].test)
    }

    /// A slash must not narrow the bond, as it would "any bond".
    fn takes_slash(&self, place: usize) -> bool {
        let test = &self.edges[place].test;
        let mut others =
            (0..=bond::OTHER).filter(|it| !matches!(*it, bond::SINGLE | bond::AROMATIC));
        !others.any(|label| test.accepts(label, false) || test.accepts(label, true))
    }
}

/// A drawing with as much of the pattern as a drawing can say.
fn nearest_drawing(pattern: &Pattern) -> Option<Drawing> {
    let mut drawing = Drawing {
        atoms: pattern.nodes.iter().map(nearest_atom).collect::<Option<_>>()?,
        bonds: pattern.edges.iter().map(nearest_bond).collect::<Option<_>>()?,
        written_stereo: Some(pattern.stereo.clone()),
    };
    for (atom, test) in (0..).zip(&pattern.nodes) {
        let clauses = node_clauses(test);
        for _ in (0..).take_while(|&count| clauses.contains(&lacks_count(count))) {
            (drawing.atoms.len() < MAX_NODES).then_some(())?;
            let hydrogen = drawing.add_atom(Atom::new(Symbol::Element(HYDROGEN), [0.0; 2]));
            drawing.bonds.push(Bond::new(atom, hydrogen, BondKind::Single));
        }
    }
    Some(drawing)
}

fn element_of(test: &NodeTest) -> Option<u8> {
    let Test::Is(NodeFact::Within(Property::Label, number, _)) = *test else { return None };
    u8::try_from(number).ok().filter(|&number| number <= element::LAST)
}

fn nearest_atom(test: &NodeTest) -> Option<Atom> {
    let mut atom = Atom::new(Symbol::Any, [0.0; 2]);
    let mut barred = Vec::new();
    for clause in node_clauses(test) {
        match clause {
            Test::Is(NodeFact::Within(property, value, _)) => match property {
                Property::Label => atom.symbol = Symbol::Element(element_of(&clause)?),
                Property::Charge => atom.charge = value.try_into().ok()?,
                Property::Isotope => atom.isotope = value.try_into().ok()?,
                Property::Aromatic => atom.aromaticity = Some(value != 0),
                Property::HeavyDegree => atom.no_further_substituents = true,
                Property::InRing if value == 0 => atom.topology = Topology::Chain,
                Property::InRing => atom.topology = Topology::Ring,
                _ => return None,
            },
            Test::OneOf(tests) => {
                atom.symbol = Symbol::List(tests.iter().map(element_of).collect::<Option<_>>()?)
            }
            Test::Not(test) => barred.extend(element_of(&test)),
            _ => return None,
        }
    }
    if !barred.is_empty() {
        atom.symbol = Symbol::NotList(barred);
    }
    let asked = clauses(&symbol_test(&atom.symbol));
    let mut named = [Symbol::Hetero, Symbol::Halogen, Symbol::Metal].into_iter();
    atom.symbol =
        named.find(|it| same_set(&clauses(&symbol_test(it)), &asked)).unwrap_or(atom.symbol);
    Some(atom)
}

/// For each label, whether a bond in a chain and a bond in a ring pass.
fn truth_table(test: &EdgeTest) -> [[bool; 2]; bond::OTHER as usize + 1] {
    std::array::from_fn(|label| [false, true].map(|ring| test.accepts(label as u16, ring)))
}

fn nearest_bond(edge: &PatternEdge) -> Option<Bond> {
    let table = truth_table(&edge.test);
    let labels: Vec<_> =
        (0..=bond::OTHER).filter(|&it| table[usize::from(it)] != [false; 2]).collect();
    let kind = match labels[..] {
        [label] => bond_kind(label),
        _ if labels.len() == table.len() => BondKind::Any,
        _ => [BondKind::SingleOrDouble, BondKind::SingleOrAromatic, BondKind::DoubleOrAromatic]
            .into_iter()
            .find(|kind| open_labels(kind) == labels)?,
    };
    let topology = match table[usize::from(labels[0])] {
        [true, true] => Topology::Either,
        [true, false] => Topology::Chain,
        _ => Topology::Ring,
    };
    Some(Bond { topology, ..Bond::new(edge.from, edge.to, kind) })
}

fn same_set<T: PartialEq>(one: &[T], other: &[T]) -> bool {
    one.iter().all(|it| other.contains(it)) && other.iter().all(|it| one.contains(it))
}

/// Whether two patterns ask the same, node for node and edge for edge.
fn are_alike(one: &Pattern, other: &Pattern) -> bool {
    one.nodes.len() == other.nodes.len()
        && one.ends().eq(other.ends())
        && one.stereo == other.stereo
        && one
            .nodes
            .iter()
            .zip(&other.nodes)
            .all(|(a, b)| same_set(&node_clauses(a), &node_clauses(b)))
        && one
            .edges
            .iter()
            .zip(&other.edges)
            .all(|(a, b)| truth_table(&a.test) == truth_table(&b.test))
}
