//! `^2` and the like in SMARTS, spelt out in properties that a record stores.
//!
//! As in RDKit, an atom has an orbital for each neighbour, lone pair and unpaired electron. Four
//! orbitals mean sp3, unless a lone pair takes part in a pi system, as in an amide or a phenol.

use crate::chem::element;
use crate::chem::query::not;
use crate::matching::{NodeTest, Property, Test};

/// An atom that can share in a pi system: no hydrogen or halogen, and of the heavier relatives of
/// nitrogen and oxygen only one like the sulfur of a thione.
const SHARES: &str = "[X{-3};!#1;!#9;!#17;!#35;!#53;!#15;!#33;!#51;!#83;!#16&!#34&!#52,X1]";

/// The SMARTS of an atom that is aromatic, or lies in or next to a conjugated multiple bond.
pub(super) fn conjugated_smarts() -> String {
    format!("[a,$({SHARES}~{SHARES}=,#,:{SHARES}),$({SHARES}=,#{SHARES}~{SHARES})]")
}

/// The test for `^0` (s) to `^5` (sp3d2). `conjugated` gives the test of [`conjugated_smarts`].
pub(super) fn hybridization_test(number: u8, conjugated: fn() -> NodeTest) -> Option<NodeTest> {
    let flattened = || Test::all([not(NodeTest::at_least(Property::Connections, 4)), conjugated()]);
    Some(match number {
        0 => Test::one_of([with_orbitals(0), with_orbitals(1)]),
        2 => Test::one_of([with_orbitals(3), Test::all([with_orbitals(4), flattened()])]),
        3 => Test::all([with_orbitals(4), not(flattened())]),
        1 | 4 | 5 => with_orbitals(i32::from(number) + 1),
        _ => return None,
    })
}

/// Main-group atoms with this many orbitals.
fn with_orbitals(orbitals: i32) -> NodeTest {
    Test::one_of((1..=8).map(|outer| {
        let group = (1..=element::LAST).filter(|&number| {
            element::outer_electrons(number) == outer && !element::valences(number).is_empty()
        });
        let charges = (-3..=3).map(|charge| {
            let valences = (0..=8).filter_map(|valence| {
                let connections = orbitals - unshared_orbitals(i32::from(outer) - charge, valence);
                let facts = [(Property::Valence, valence), (Property::Connections, connections)];
                let test =
                    Test::all(facts.map(|(property, value)| NodeTest::equals(property, value)));
                (0..=valence).contains(&connections).then_some(test)
            });
            Test::all([NodeTest::equals(Property::Charge, charge), Test::one_of(valences)])
        });
        Test::all([
            Test::one_of(group.map(|number| NodeTest::label(number.into()))),
            Test::one_of(charges),
        ])
    }))
}

/// The lone pairs and unpaired electrons of an atom that has `electrons` of its own.
fn unshared_orbitals(electrons: i32, valence: i32) -> i32 {
    let free = electrons - valence;
    let unpaired = (8 - electrons - valence).min(free).max(0);
    (free - unpaired) / 2 + unpaired
}
