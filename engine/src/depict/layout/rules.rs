//! Lays a molecule out by a chemist's rules, with regular rings and zigzag chains, through
//! cosmolkit. No other file names that crate.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};

use cosmolkit_depict::{Compute2DCoordinatesParams, compute_2d_coordinates};
use cosmolkit_model::{
    Atom, AtomId, AtomSpec, Bond, BondId, BondOrder, BondSpec, BondStereo, Element, Hybridization,
    MoleculeProperties, TopologyBlock,
};
use emath::{Pos2, pos2};

use super::component::{Component, Pin};
use crate::chem::{BondKind, Symbol};
use crate::graph::{Adjacency, NodeId, cycle_edges};

/// The length of a bond to cosmolkit.
const BOND: f32 = 1.5;
// Its time grows steeply with each of these, and it cannot be interrupted.
const MOST_ATOMS: usize = 250;
const MOST_RINGS: usize = 24;
const MOST_NEIGHBOURS: usize = 8;
/// Its search for rings follows every shortest path, and each sugar in a large ring doubles those.
const MOST_SHORTEST_PATHS: u32 = 32;

/// `None` if the component is too hard, or cosmolkit fails on it.
pub(super) fn lay_out(component: &Component, pins: &[Pin]) -> Option<Vec<Pos2>> {
    let atoms = component.atoms.len();
    let rings = component.drawing.bonds.len() + 1 - atoms;
    let crowded =
        (0..atoms as NodeId).any(|atom| component.adjacency.of(atom).len() > MOST_NEIGHBOURS);
    let has_many_paths =
        || rings > 1 && most_shortest_paths(&component.adjacency) > MOST_SHORTEST_PATHS;
    if !(2..=MOST_ATOMS).contains(&atoms) || rings > MOST_RINGS || crowded || has_many_paths() {
        return None;
    }
    let parameters = Compute2DCoordinatesParams {
        coordinate_map: pins
            .iter()
            .map(|&(atom, pin)| (atom, [pin.x, -pin.y].map(|it| (it * BOND).into())))
            .collect(),
        // It would parse its templates anew for every molecule, which takes tenths of a second.
        use_ring_templates: false,
        ..Compute2DCoordinatesParams::default()
    };
    // Otherwise it would perceive the stereo again, and drop the marks that it is given.
    let properties = MoleculeProperties::default().with_prop("_StereochemDone", "1").ok()?;
    let compute = || compute_2d_coordinates(&topology(component)?, &properties, &parameters).ok();
    let conformer = catch_unwind(AssertUnwindSafe(compute)).ok()??;
    let points = conformer.coordinates().iter().map(|&[x, y]| pos2(x as f32, -y as f32) / BOND);
    points.map(|point| point.is_finite().then_some(point)).collect()
}

/// The greatest number of shortest paths between two atoms of one ring system.
fn most_shortest_paths(adjacency: &Adjacency) -> u32 {
    let (atoms, on_cycle) = (adjacency.node_count(), cycle_edges(adjacency));
    let from = |start: usize| {
        let (mut reached, mut queue) = (vec![None; atoms], VecDeque::from([start]));
        reached[start] = Some((0, 1_u32));
        while let Some((atom, Some((distance, paths)))) =
            queue.pop_front().map(|it| (it, reached[it]))
        {
            for &(next, _) in adjacency.of(atom as NodeId).iter().filter(|link| on_cycle[link.1]) {
                let (its_distance, its_paths) =
                    reached[usize::from(next)].get_or_insert_with(|| {
                        queue.push_back(next.into());
                        (distance + 1, 0)
                    });
                if *its_distance == distance + 1 {
                    *its_paths = its_paths.saturating_add(paths);
                }
            }
        }
        reached.into_iter().flatten().map(|(_, paths)| paths).max()
    };
    (0..atoms).filter_map(from).max().unwrap_or(1)
}

fn topology(component: &Component) -> Option<TopologyBlock> {
    let atoms = component.drawing.atoms.iter().enumerate().map(|(place, atom)| {
        let number = if let Symbol::Element(number) = atom.symbol { number } else { 0 };
        let spec = AtomSpec::new(Element::from_atomic_number(number).unwrap_or(Element::C))
            .with_no_implicit(true)
            .with_hybridization(shape(component, place as NodeId));
        Atom::from_spec(AtomId::new(place), spec)
    });
    let bonds = component.drawing.bonds.iter().enumerate().map(|(place, bond)| {
        let order = match bond.kind {
            BondKind::Double => BondOrder::Double,
            BondKind::Triple => BondOrder::Triple,
            _ => BondOrder::Single,
        };
        let marked = component
            .doubles
            .iter()
            .find(|([_, b, c, _], _)| bond.joins(*b as NodeId, *c as NodeId));
        let spec = match marked {
            Some(&(atoms, cis)) => {
                let [a, b, c, d] = atoms.map(AtomId::new);
                let stereo = if cis { BondStereo::Cis } else { BondStereo::Trans };
                BondSpec::new(b, c, order).with_stereo_atoms(a, d).with_stereo(stereo)
            }
            None => {
                BondSpec::new(AtomId::new(bond.from.into()), AtomId::new(bond.to.into()), order)
            }
        };
        Bond::from_spec(BondId::new(place), spec)
    });
    TopologyBlock::try_from_parts(atoms.collect(), bonds.collect(), Vec::new(), Vec::new()).ok()
}

/// The hybridization that gives the bonds of an atom their angles on the page.
fn shape(component: &Component, atom: NodeId) -> Hybridization {
    let kind = |&(_, bond): &(NodeId, usize)| &component.drawing.bonds[bond].kind;
    let is_sulfur = component.drawing.atoms[usize::from(atom)].symbol == Symbol::Element(16);
    match component.adjacency.of(atom) {
        [one, other] => match [kind(one), kind(other)] {
            [BondKind::Triple, _] | [_, BondKind::Triple] => Hybridization::Sp,
            [BondKind::Double, BondKind::Double] if !is_sulfur => Hybridization::Sp,
            _ => Hybridization::Sp3,
        },
        links if links.len() > 4 => Hybridization::Other,
        _ => Hybridization::Sp3,
    }
}
