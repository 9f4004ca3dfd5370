//! Ring systems as chemists are used to seeing them: cages, which regular polygons cannot draw,
//! and steroids and taxanes, which always lie one way.

use emath::pos2;
use petgraph::algo::subgraph_isomorphisms_iter;
use petgraph::graph::UnGraph;

use super::component::Pin;
use crate::chem::{Drawing, Position, parse_smiles};

/// As many as the most symmetric cage has. They differ in where the substituents end up.
const MOST_WAYS: usize = 24;

/// A ring system as SMILES, and the positions of its atoms.
type RingTemplate = (&'static str, &'static [Position]);

/// A cage comes before those that it contains. One with several shapes has a different bridge on the
/// outside in each, for the substituents there.
#[rustfmt::skip] // One row for each ring or bridge.
const CAGES: [RingTemplate; 13] = [
    // 4,5-Epoxymorphinan
    ("C1CCC2C3C1CC4C5CCCC(O2)C35CCN4", &[
        [0.0, 2.0], [-0.866, 2.5], [-1.732, 2.0], [-1.732, 1.0], [-0.866, 0.5], [0.0, 1.0],
        [0.866, 0.5], [0.866, -0.5], [0.0, -1.0],
        [0.0, -2.0], [-0.866, -2.5], [-1.732, -2.0], [-1.732, -1.0],
        [-2.3, 0.0],
        [-0.866, -0.5], [0.1, 0.15], [1.42, 0.15], [1.85, -0.68],
    ]),
    // Morphinan
    ("C1CCCC3C1CC4C5CCCCC35CCN4", &[
        [0.0, 2.0], [-0.866, 2.5], [-1.732, 2.0], [-1.732, 1.0], [-0.866, 0.5], [0.0, 1.0],
        [0.866, 0.5], [0.866, -0.5], [0.0, -1.0],
        [0.0, -2.0], [-0.866, -2.5], [-1.732, -2.0], [-1.732, -1.0],
        [-0.866, -0.5], [0.1, 0.15], [1.42, 0.15], [1.85, -0.68],
    ]),
    TAXANE,
    // Adamantane
    ("C12CC3CC(C1)CC(C2)C3", &[
        [0.0, 1.35], [-0.9, 0.85], [-0.9, -0.2], [-0.25, 0.1], [0.9, -0.2], [0.9, 0.85],
        [1.25, -1.0], [0.2, -0.55], [0.2, 0.5],
        [-1.0, -1.0],
    ]),
    // Bicyclo[2.2.2]octane
    ("C12CCC(CC1)CC2", &[
        [0.0, 1.05], [-0.95, 0.5], [-0.95, -0.5], [0.0, -1.05], [0.95, -0.5], [0.95, 0.5],
        [0.28, -0.36], [0.28, 0.36],
    ]),
    // Norbornane
    ("C12CCC(CC1)C2", &[
        [0.0, 0.95], [-0.95, 0.5], [-0.95, -0.5], [0.0, -0.95], [0.95, -0.5], [0.95, 0.5],
        [0.25, 0.0],
    ]),
    ("C12CCC(CC1)C2", &[
        [0.35, 0.95], [-0.8, 0.55], [-0.8, -0.55], [0.35, -0.95], [-0.1, -0.38], [-0.1, 0.38],
        [1.1, 0.0],
    ]),
    // Tropane
    ("C12CCCC(CC1)C2", &[
        [0.5, 0.95], [-0.55, 0.9], [-1.1, 0.0], [-0.55, -0.9], [0.5, -0.95],
        [-0.05, -0.38], [-0.05, 0.38],
        [1.05, 0.0],
    ]),
    ("C12CCCC(CC1)C2", &[
        [0.0, 0.9], [-1.0, 0.85], [-1.5, 0.0], [-1.0, -0.85], [0.0, -0.9],
        [0.95, -0.5], [0.95, 0.5],
        [-0.35, 0.0],
    ]),
    // Bicyclo[3.3.1]nonane
    ("C12CCCC(CCC1)C2", &[
        [0.0, 0.9], [-1.0, 0.85], [-1.5, 0.0], [-1.0, -0.85], [0.0, -0.9],
        [1.0, -0.85], [1.5, 0.0], [1.0, 0.85],
        [0.35, 0.0],
    ]),
    ("C12CCCC(CCC1)C2", &[
        [0.55, 1.05], [-0.6, 1.0], [-1.2, 0.0], [-0.6, -1.0], [0.55, -1.05],
        [0.1, -0.45], [-0.5, 0.0], [0.1, 0.45],
        [1.2, 0.0],
    ]),
    // Bicyclo[3.2.2]nonane
    ("C12CCCC(CC1)CC2", &[
        [0.0, 1.05], [-1.0, 0.87], [-1.5, 0.0], [-1.0, -0.87], [0.0, -1.05],
        [0.95, -0.5], [0.95, 0.5],
        [-0.28, -0.36], [-0.28, 0.36],
    ]),
    // Pinane
    ("C12CCCC(C1)C2", &[
        [0.5, 0.87], [-0.5, 0.87], [-1.0, 0.0], [-0.5, -0.87], [0.5, -0.87],
        [0.1, 0.0],
        [1.1, 0.0],
    ]),
];

#[rustfmt::skip] // One row for each ring or bridge.
const TAXANE: RingTemplate = ("C12CC3CCCCC3CCC(CCC1)C2", &[
    [-2.1, -1.13], [-0.95, -1.35],
    [0.0, -0.5], [0.866, -1.0], [1.732, -0.5], [1.732, 0.5], [0.866, 1.0], [0.0, 0.5],
    [-0.6, 1.4], [-1.65, 1.5],
    [-2.1, 0.6], [-3.1, 0.6], [-3.6, -0.27], [-3.1, -1.13], [-1.6, -0.27],
]);

#[rustfmt::skip] // One row for each ring.
const STEROID: RingTemplate = ("C1CCCC2CCC3C4CCCC4CCC3C12", &[
    [0.0, 1.0], [-0.866, 0.5], [-0.866, -0.5], [0.0, -1.0], [0.866, -0.5],
    [1.732, -1.0], [2.598, -0.5], [2.598, 0.5],
    [3.464, 1.0], [4.415, 0.691], [5.003, 1.5], [4.415, 2.309], [3.464, 2.0],
    [2.598, 2.5], [1.732, 2.0], [1.732, 1.0], [0.866, 0.5],
]);

/// The ways to pin the first cage that a connected drawing contains.
pub(super) fn cage(drawing: &Drawing) -> Vec<Vec<Pin>> {
    let cages = CAGES.chunk_by(|one, other| one.0 == other.0);
    let mut each =
        cages.map(|shapes| Vec::from_iter(shapes.iter().flat_map(|&it| placements(it, drawing))));
    each.find(|ways| !ways.is_empty()).unwrap_or_default()
}

/// The pins that put a steroid or a taxane the usual way up, with ring A on the left.
pub(super) fn upright(drawing: &Drawing) -> Option<Vec<Pin>> {
    [STEROID, TAXANE].into_iter().find_map(|shape| placements(shape, drawing).into_iter().next())
}

/// The ways in which a drawing contains a template, whatever its elements and bond orders.
fn placements((smiles, positions): RingTemplate, drawing: &Drawing) -> Vec<Vec<Pin>> {
    if drawing.atoms.len() < positions.len() {
        return Vec::new();
    }
    let Ok(shape) = parse_smiles(smiles) else { return Vec::new() };
    let [part, whole] = [&shape, drawing].map(|it| UnGraph::<(), (), u16>::from_edges(it.ends()));
    let (part, whole) = (&part, &whole);
    let (mut any_atom, mut any_bond) = (|_: &(), _: &()| true, |_: &(), _: &()| true);
    let ways = subgraph_isomorphisms_iter(&part, &whole, &mut any_atom, &mut any_bond);
    let points = || positions.iter().map(|&[x, y]| pos2(x, -y));
    let ways = ways.into_iter().flatten().take(MOST_WAYS);
    ways.map(|atoms| atoms.into_iter().zip(points()).collect()).collect()
}
