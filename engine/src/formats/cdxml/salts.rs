//! Puts the parts of a salt together. ChemDraw keeps each connected piece as a fragment of its own.

use std::collections::BTreeMap;

use super::fragment::Fragment;
use super::structure::Structure;
use crate::chem::element::{self, CARBON, HYDROGEN};

/// The widest gap between the parts of a salt, in bond lengths.
const REACH: f32 = 4.0;
/// Water and the strong acids, by their heavy atoms in the order of the periodic table.
const ADDENDS: [&str; 11] =
    ["O", "Cl", "Br", "I", "NO3", "O4P", "O4S", "C2O2F3", "CO3S", "C6O3S", "C7O3S"];
/// Formic to citric acid. These are compounds in their own right, unless they were grouped.
const WEAK_ACIDS: [&str; 7] = ["CO2", "C2O2", "C2O4", "C4O4", "C4O5", "C4O6", "C6O7"];

/// What decides whether a structure is part of a salt.
#[derive(Default)]
struct Part {
    atoms: usize,
    charge: i32,
    is_addend: bool,
    is_weak_acid: bool,
}

impl Part {
    fn of(fragment: &Fragment) -> Self {
        let (mut part, mut counts) = (Self::default(), BTreeMap::<_, usize>::new());
        for node in fragment.atoms() {
            let number = node.element.number("Element").ok().flatten().unwrap_or(CARBON);
            *counts.entry(number).or_default() += 1;
            part.atoms += 1;
            part.charge += node.element.number::<i8>("Charge").ok().flatten().map_or(0, i32::from);
        }
        counts.retain(|&number, _| number > HYDROGEN && number <= element::LAST);
        let terms = counts.into_iter().map(|(number, count)| match count {
            1 => element::symbol(number).to_owned(),
            _ => format!("{}{count}", element::symbol(number)),
        });
        let formula: String = terms.collect();
        let is_among = |formulas: &[&str]| part.charge == 0 && formulas.contains(&formula.as_str());
        Self { is_addend: is_among(&ADDENDS), is_weak_acid: is_among(&WEAK_ACIDS), ..part }
    }
}

/// Joins each ion to the nearest of the opposite charge, and water or an acid to the nearest
/// structure. Two that both have a caption stay apart, and so does a reagent.
pub(super) fn join<'a>(
    structures: Vec<Structure<'a>>,
    is_reagent: impl Fn(&Structure) -> bool,
) -> Vec<Structure<'a>> {
    let part_of = |it: &Structure| it.fragments[0].1.as_ref().map(Part::of).unwrap_or_default();
    let mut waiting: Vec<_> =
        structures.into_iter().enumerate().map(|(order, it)| (order, part_of(&it), it)).collect();
    // The smallest comes off the end first, and joins one that is larger.
    waiting.sort_by_key(|(_, part, _)| (part.is_addend, std::cmp::Reverse(part.atoms)));
    let mut joined = Vec::new();
    while let Some((order, part, guest)) = waiting.pop() {
        let is_addend = part.is_addend && !is_reagent(&guest);
        let hosts = waiting.iter_mut().filter(|(_, other, host)| {
            let is_grouped = guest.place.is_grouped_with(&host.place);
            let belongs = part.charge.signum() * other.charge.signum() < 0
                || (other.atoms > 0
                    && !other.is_addend
                    && (is_addend || (part.is_weak_acid && is_grouped)));
            belongs
                && (guest.caption.is_none() || host.caption.is_none())
                && (is_grouped || guest.place.gap(&host.place) <= REACH * host.bond_length)
        });
        let hosts = hosts.map(|(_, other, host)| (guest.place.gap(&host.place), other, host));
        match hosts.min_by(|one, other| one.0.total_cmp(&other.0)) {
            Some((_, other, host)) => {
                other.charge += part.charge;
                host.absorb(guest);
            }
            None => joined.push((order, guest)),
        }
    }
    joined.sort_by_key(|(order, _)| *order);
    joined.into_iter().map(|(_, structure)| structure).collect()
}
