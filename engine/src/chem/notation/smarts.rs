//! Reads SMARTS into a pattern, with the meaning that RDKit gives it.

use std::sync::LazyLock;

use super::hybridization::{conjugated_smarts, hybridization_test};
use super::reader::{self, BondSymbol, Chirality, Cursor, Dialect, Parsed};
use super::tokens;
use crate::chem::SyntaxError;
use crate::chem::element::{self, HYDROGEN};
use crate::chem::perception::stereo::is_in_small_ring;
use crate::chem::query::not;
use crate::graph::{Adjacency, Label, NodeId, Stereo, bond};
use crate::matching::{
    EdgeFact, EdgeTest, NodeFact, NodeTest, Pattern, PatternEdge, Property, Test,
};

/// How deep `$(...)` may be nested. Published patterns reach three or four.
const MOST_NESTING: usize = 16;
/// The one element whose symbol is not read: `[Nh]` is a nitrogen with a hydrogen.
const NIHONIUM: u8 = 113;

/// Reads one SMARTS, with no name after it. Its stereo marks count only if `stereo` is set.
pub fn parse_smarts(text: &str, stereo: bool) -> Result<Pattern, SyntaxError> {
    let mut reader = Smarts::new(stereo, 0);
    let marks = reader::read_all(text, &mut reader)?;
    Ok(reader.finish(marks))
}

struct Smarts {
    pattern: Pattern,
    stereo: bool,
    nesting: usize,
    /// What the brackets being read have said of stereo so far.
    clockwise: Option<bool>,
    hydrogen: bool,
}

impl Dialect for Smarts {
    type Bond = EdgeTest;

    fn atom(&mut self, cursor: &mut Cursor) -> Parsed<Option<Chirality>> {
        (self.clockwise, self.hydrogen) = (None, false);
        let test = if cursor.eat(b'[') {
            let test = match lone_hydrogen(cursor)? {
                Some(test) => test,
                None => expression(cursor, in_brackets, |cursor, negated| {
                    self.primitive(cursor, negated)
                })?,
            };
            tokens::close_bracket(cursor)?;
            test
        } else {
            let element = tokens::bare_element(cursor).map(element_test);
            element.or_else(|| wildcard(cursor)).ok_or_else(|| cursor.expected("an atom"))?
        };
        self.pattern.nodes.push(test);
        Ok(self.clockwise.map(|clockwise| Chirality { clockwise, hydrogen: self.hydrogen }))
    }

    fn bond(&mut self, cursor: &mut Cursor) -> Parsed<Option<BondSymbol<EdgeTest>>> {
        if !starts_bond(cursor) {
            return Ok(None);
        }
        let mut rises = None;
        let test = expression(cursor, starts_bond, |cursor, _| bond_primitive(cursor, &mut rises))?;
        Ok(Some((test, rises)))
    }

    fn join(&mut self, from: NodeId, to: NodeId, test: Option<EdgeTest>) {
        let test = test.unwrap_or_else(single_or_aromatic);
        self.pattern.edges.push(PatternEdge { from, to, test });
    }

    fn is_double(&self, bond: usize) -> bool {
        asks_for_double(&self.pattern.edges[bond].test)
    }
}

impl Smarts {
    fn new(stereo: bool, nesting: usize) -> Self {
        Self { pattern: Pattern::default(), stereo, nesting, clockwise: None, hydrogen: false }
    }

    fn finish(self, mut marks: Vec<Stereo>) -> Pattern {
        if !self.stereo || marks.is_empty() {
            return self.pattern;
        }
        // Slashes meant for other bonds can flank a bond in a small ring, which no record marks.
        let adjacency = Adjacency::new(self.pattern.nodes.len(), self.pattern.ends());
        marks.retain(|mark| !matches!(*mark, Stereo::DoubleBond { ends, .. } if is_in_small_ring(&adjacency, ends, |_| true)));
        Pattern { stereo: marks, ..self.pattern }
    }

    fn primitive(&mut self, cursor: &mut Cursor, negated: bool) -> Parsed<NodeTest> {
        let start = cursor.at;
        // A letter such as `H` or `R` is a property, unless it starts the symbol of an element.
        match tokens::bracket_element(cursor) {
            Some((HYDROGEN, _)) | None => cursor.at = start,
            Some((NIHONIUM, _)) => {
                cursor.at = start + 1;
                return Ok(element_test((element::NITROGEN, false)));
            }
            Some(element) => return Ok(element_test(element)),
        }
        if let Some(mass) = cursor.number::<u16>("isotope")? {
            return Ok(NodeTest::equals(Property::Isotope, mass));
        }
        if let Some(test) = wildcard(cursor) {
            return Ok(test);
        }
        match cursor.rest() {
            [b'$', ..] => self.recursion(cursor),
            [b'@', ..] => {
                self.clockwise = tokens::chirality(cursor)?;
                Ok(Test::Any)
            }
            [b'+' | b'-', ..] => charge(cursor),
            [b'^', ..] => {
                cursor.at += 1;
                let number = cursor.number("hybridization")?;
                let test = number.and_then(|number| hybridization_test(number, conjugated));
                test.ok_or_else(|| cursor.error_at(start, "a hybridization is ^0 to ^5"))
            }
            [b'#', ..] => {
                cursor.at += 1;
                let number = cursor.number::<Label>("atomic number")?;
                number.map(NodeTest::label).ok_or_else(|| cursor.expected("an atomic number"))
            }
            _ => {
                let test = count(cursor)?;
                self.hydrogen |= !negated && test == NodeTest::equals(Property::Hydrogens, 1);
                Ok(test)
            }
        }
    }

    fn recursion(&self, cursor: &mut Cursor) -> Parsed<NodeTest> {
        if self.nesting == MOST_NESTING {
            let cause = format!("$(...) is nested more than {MOST_NESTING} deep");
            return Err(cursor.error_at(cursor.at, cause));
        }
        cursor.at += 1;
        cursor.expect(b'(')?;
        let mut inner = Self::new(self.stereo, self.nesting + 1);
        let marks = reader::read(cursor, &mut inner)?;
        cursor.expect(b')')?;
        // RDKit lets a number name a recursion, so that it is matched only once.
        if cursor.eat(b'_') {
            cursor.number::<u64>("number")?.ok_or_else(|| cursor.expected("a number"))?;
        }
        let mut pattern = inner.finish(marks);
        Ok(match pattern.nodes.len() {
            1 => pattern.nodes.remove(0),
            _ => Test::Is(NodeFact::Anchors(Box::new(pattern))),
        })
    }
}

/// Reads primitives joined by operators. From the tightest, they are `!`, `&` or nothing, `,` and
/// `;`. `goes_on` says whether a primitive follows with no operator before it.
fn expression<P>(
    cursor: &mut Cursor,
    goes_on: fn(&Cursor) -> bool,
    mut primitive: impl FnMut(&mut Cursor, bool) -> Parsed<Test<P>>,
) -> Parsed<Test<P>> {
    let (mut clauses, mut choices, mut factors) = (Vec::new(), Vec::new(), Vec::new());
    loop {
        let mut negated = false;
        while cursor.eat(b'!') {
            negated = !negated;
        }
        let test = primitive(cursor, negated)?;
        factors.push(if negated { not(test) } else { test });
        if !matches!(cursor.peek(), Some(b',' | b';')) && (cursor.eat(b'&') || goes_on(cursor)) {
            continue;
        }
        choices.push(Test::all(factors.drain(..)));
        if cursor.eat(b',') {
            continue;
        }
        clauses.push(Test::one_of(choices.drain(..)));
        if !cursor.eat(b';') {
            return Ok(Test::all(clauses));
        }
    }
}

fn conjugated() -> NodeTest {
    static TEST: LazyLock<NodeTest> = LazyLock::new(|| {
        parse_smarts(&conjugated_smarts(), false).expect("the pattern is fixed").nodes.remove(0)
    });
    TEST.clone()
}

fn in_brackets(cursor: &Cursor) -> bool {
    !matches!(cursor.peek(), Some(b']' | b':') | None)
}

/// In `[H]`, `[2H]`, `[H+]` and the like, and nowhere else, `H` is the element and not a count.
fn lone_hydrogen(cursor: &mut Cursor) -> Parsed<Option<NodeTest>> {
    let start = cursor.at;
    let isotope = cursor.number::<u16>("isotope")?;
    if cursor.eat(b'H') {
        let charge = tokens::charge(cursor)?;
        if !in_brackets(cursor) {
            let isotope = isotope.map(|mass| NodeTest::equals(Property::Isotope, mass));
            let charge = charge.map(|charge| NodeTest::equals(Property::Charge, charge));
            let tests = [Some(NodeTest::label(HYDROGEN.into())), charge, isotope];
            return Ok(Some(Test::all(tests.into_iter().flatten())));
        }
    }
    cursor.at = start;
    Ok(None)
}

/// Capitals say "not aromatic" only for the elements that may stand without brackets.
fn element_test((number, aromatic): (u8, bool)) -> NodeTest {
    let label = NodeTest::label(number.into());
    if aromatic || tokens::is_organic(number) {
        Test::All(vec![label, NodeTest::equals(Property::Aromatic, aromatic)])
    } else {
        label
    }
}

fn wildcard(cursor: &mut Cursor) -> Option<NodeTest> {
    let test = match cursor.peek()? {
        b'*' => Test::Any,
        letter @ (b'a' | b'A') => NodeTest::equals(Property::Aromatic, letter == b'a'),
        _ => return None,
    };
    cursor.at += 1;
    Some(test)
}

fn charge(cursor: &mut Cursor) -> Parsed<NodeTest> {
    let sign = if cursor.peek() == Some(b'+') { 1 } else { -1 };
    // RDKit counts two signs at most. A third is a test of its own, so `[+++]` finds nothing.
    if cursor.eat_text("++") || cursor.eat_text("--") {
        return Ok(NodeTest::equals(Property::Charge, 2 * sign));
    }
    if cursor.rest().get(1) != Some(&b'{') {
        return Ok(NodeTest::equals(Property::Charge, tokens::charge(cursor)?.unwrap_or(0)));
    }
    cursor.at += 1;
    let [one, other] = range(cursor)?.map(|bound| sign * bound);
    let (low, high) = if sign > 0 { (one, other) } else { (other, one) };
    Ok(Test::Is(NodeFact::Within(Property::Charge, low, high)))
}

/// Reads a letter that counts something, with its number or range.
fn count(cursor: &mut Cursor) -> Parsed<NodeTest> {
    let start = cursor.at;
    // Without a number, some letters mean "one" and the others "some".
    let (property, some) = match cursor.peek() {
        Some(b'H') => (Property::Hydrogens, false),
        Some(b'D') => (Property::Degree, false),
        Some(b'd') => (Property::HeavyDegree, false),
        Some(b'X') => (Property::Connections, false),
        Some(b'v') => (Property::Valence, false),
        Some(b'h') => (Property::ImplicitHydrogens, true),
        Some(b'z') => (Property::HeteroNeighbours, true),
        Some(b'Z') => (Property::AliphaticHeteroNeighbours, true),
        Some(b'x') => (Property::RingBonds, true),
        Some(b'R') => (Property::RingCount, true),
        Some(b'r') => (Property::SmallestRing, true),
        Some(b'k') => {
            return Err(cursor.error_at(
                start,
                "k is not supported; r gives the size of an atom's smallest ring",
            ));
        }
        _ => return Err(cursor.expected("an element or a property of an atom")),
    };
    cursor.at += 1;
    let [low, high] = match cursor.number::<u16>("count")? {
        Some(number) => [number.into(); 2],
        None if cursor.peek() == Some(b'{') => range(cursor)?,
        None => [1, if some { i32::MAX } else { 1 }],
    };
    let of_rings =
        matches!(property, Property::RingBonds | Property::RingCount | Property::SmallestRing);
    Ok(match (low, high) {
        (0, 0) | (1, i32::MAX) if of_rings => NodeTest::equals(Property::InRing, low),
        _ => Test::Is(NodeFact::Within(property, low, high)),
    })
}

/// Reads `{2-4}`, `{2-}` or `{-4}`.
fn range(cursor: &mut Cursor) -> Parsed<[i32; 2]> {
    cursor.expect(b'{')?;
    let low = cursor.number::<u16>("count")?;
    cursor.expect(b'-')?;
    let high = cursor.number::<u16>("count")?;
    if low.or(high).is_none() {
        return Err(cursor.expected("a number"));
    }
    cursor.expect(b'}')?;
    Ok([low.map_or(-i32::MAX, i32::from), high.map_or(i32::MAX, i32::from)])
}

fn starts_bond(cursor: &Cursor) -> bool {
    cursor.peek().is_some_and(|byte| br"-=#$:~@/\<!".contains(&byte))
}

fn bond_primitive(cursor: &mut Cursor, rises: &mut Option<bool>) -> Parsed<EdgeTest> {
    // A graph does not keep the direction of a dative bond.
    if cursor.eat_text("->") || cursor.eat_text("<-") {
        return Ok(EdgeTest::label(bond::DATIVE));
    }
    let test = match cursor.peek() {
        Some(b'-') => EdgeTest::label(bond::SINGLE),
        Some(b'=') => EdgeTest::label(bond::DOUBLE),
        Some(b'#') => EdgeTest::label(bond::TRIPLE),
        Some(b'$') => EdgeTest::label(bond::QUADRUPLE),
        Some(b':') => EdgeTest::label(bond::AROMATIC),
        Some(b'~') => Test::Any,
        Some(b'@') => Test::Is(EdgeFact::InRing),
        Some(slash @ (b'/' | b'\\')) => {
            rises.get_or_insert(slash == b'/');
            single_or_aromatic()
        }
        _ => return Err(cursor.expected("a bond")),
    };
    cursor.at += 1;
    Ok(test)
}

fn single_or_aromatic() -> EdgeTest {
    Test::OneOf(vec![EdgeTest::label(bond::SINGLE), EdgeTest::label(bond::AROMATIC)])
}

/// Whether a bond can carry a cis or trans mark: it may be double, and may not be single.
pub(super) fn asks_for_double(test: &EdgeTest) -> bool {
    let accepts = |label| test.accepts(label, false) || test.accepts(label, true);
    accepts(bond::DOUBLE) && !accepts(bond::SINGLE)
}
