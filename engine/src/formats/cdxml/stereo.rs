//! The stereo that ChemDraw states beside its wedges.
//!
//! It also reads a hand from bold and hashed bonds, from dots for hydrogens and from perspective.
//! Whichever it was, it stores the result as the order of the bonds of a tetrahedral atom: seen
//! from the first, the others run clockwise.

use std::ops::Range;

use super::fragment::{Fragment, Link};
use super::xml::Element;
use crate::chem::{Drawing, Wedge, set_wedges, stereo_marks};
use crate::formats::molfile::Ctab;
use crate::graph::{NodeId, Stereo, StereoGroup, is_odd};

/// The id that stands for a hydrogen that is not drawn, or a lone pair.
const NO_BOND: &str = "0";

/// A centre as the order of its bonds states it.
pub(super) struct Hand {
    atom: NodeId,
    clockwise: bool,
    /// Its wedges cannot be trusted, since a label beside it was expanded.
    overrides_wedges: bool,
}

/// `places` has the place in the table of each node.
pub(super) fn stated_hands(fragment: &Fragment, places: &[Option<usize>]) -> Vec<Hand> {
    let mut links_at = vec![Vec::new(); fragment.nodes.len()];
    for link in fragment.links.iter().filter(|link| !link.is_replaced) {
        link.ends.iter().for_each(|&end| links_at[end].push(link));
    }
    let hand = |(index, links): (usize, Vec<&Link>)| {
        let node = &fragment.nodes[index];
        let ids = node.element.list("BondOrdering");
        let is_whole = node.element.is("Geometry", "Tetrahedral")
            && (3..=4).contains(&links.len())
            && ids.clone().count() == 4
            && links.iter().all(|link| {
                link.wedge != Wedge::Either && ids.clone().any(|id| link.ids.contains(&id))
            });
        let neighbour = |id| match links.iter().find(|link| link.ids.contains(&id)) {
            Some(link) => {
                places[link.ends[usize::from(link.ends[0] == index)]].map(|it| it as NodeId)
            }
            None => (id == NO_BOND).then_some(NodeId::MAX),
        };
        let neighbours: Vec<_> = is_whole.then_some(ids)?.map(neighbour).collect::<Option<_>>()?;
        let atom = places[index]? as NodeId;
        Some(Hand { atom, clockwise: !is_odd(&neighbours), overrides_wedges: node.is_distorted })
    };
    links_at.into_iter().enumerate().filter_map(hand).collect()
}

/// Gives a wedge to each centre that has a hand and none to show it.
pub(super) fn show_hands(ctab: &mut Ctab, hands: &[Hand]) {
    if hands.is_empty() {
        return;
    }
    let atoms = ctab.atoms.iter().map(|entry| entry.atom.clone()).collect();
    let mut drawing = Drawing { atoms, bonds: ctab.bonds.clone(), written_stereo: None };
    let drawn = stereo_marks(&drawing);
    let mut marks = drawn.clone();
    for hand in hands {
        let stated = Stereo::centre(hand.atom, hand.clockwise);
        match marks.iter_mut().find(|mark| centre_of(mark) == Some(hand.atom)) {
            Some(mark) if hand.overrides_wedges => *mark = stated,
            Some(_) => {}
            None => marks.push(stated),
        }
    }
    if marks == drawn {
        return;
    }
    drawing.written_stereo = Some(marks);
    let marks = stereo_marks(&drawing);
    set_wedges(&mut drawing, &marks);
    let shown = stereo_marks(&drawing);
    for atom in marks.iter().filter(|mark| !shown.contains(mark)).filter_map(centre_of) {
        ctab.lost
            .push(format!("the hand of atom {}: not read, since no wedge can show it", atom + 1));
    }
    ctab.bonds = drawing.bonds;
}

/// A flag on a fragment makes one group of all its centres that are in no other.
pub(super) fn group_all_centres(ctab: &mut Ctab, fragment: &Element, atoms: &Range<usize>) {
    let is_racemic = fragment.is("Racemic", "yes");
    if !is_racemic && !fragment.is("Relative", "yes") {
        return;
    }
    let numbers = ctab.atoms.iter().filter_map(|entry| entry.atom.stereo_group);
    let last = numbers.map(|(StereoGroup::And(it) | StereoGroup::Or(it))| it).max();
    let number = last.unwrap_or(0).saturating_add(1);
    let group = if is_racemic { StereoGroup::And(number) } else { StereoGroup::Or(number) };
    let wedges = ctab.bonds.iter().filter(|bond| matches!(bond.wedge, Wedge::Up | Wedge::Down));
    for centre in wedges.map(|bond| usize::from(bond.from)).filter(|it| atoms.contains(it)) {
        ctab.atoms[centre].atom.stereo_group.get_or_insert(group);
    }
}

fn centre_of(mark: &Stereo) -> Option<NodeId> {
    match *mark {
        Stereo::Centre { node, .. } => Some(node),
        Stereo::DoubleBond { .. } => None,
    }
}
