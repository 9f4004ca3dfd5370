//! Reads the few things from the text of an InChI that the library's structure does not show.

use crate::graph::MAX_NODES;

/// An InChI without its prefix and version.
pub(super) struct Layers<'a>(pub &'a str);

impl<'a> Layers<'a> {
    pub fn has(&self, start: &str) -> bool {
        self.0.split('/').any(|layer| layer.starts_with(start))
    }

    /// A layer of the main part, before the isotopes, fixed hydrogens and reconnected metals.
    fn main(&self, letter: char) -> Option<&'a str> {
        let mut layers = self.0.split('/').take_while(|it| !it.starts_with(['i', 'f', 'r']));
        layers.find_map(|layer| layer.strip_prefix(letter))
    }

    /// The hydrogens of the formula, with the protons that are added or taken away.
    pub fn hydrogens(&self) -> i64 {
        let formula = self.0.split('/').next().unwrap_or_default();
        let of_component = |component: &str| {
            let after = component.split('H').skip(1).find(|it| !it.starts_with(char::is_lowercase));
            after.map_or(0, |after| i64::from(count(component)) * i64::from(count(after)))
        };
        let protons = self.main('p').and_then(|protons| protons.parse::<i32>().ok());
        formula.split('.').map(of_component).sum::<i64>() + i64::from(protons.unwrap_or(0))
    }

    /// For each group of atoms that share hydrogens, its component and its atoms, both from 0.
    pub fn mobile_groups(&self) -> Vec<(usize, Vec<usize>)> {
        let atoms = |group: &str| {
            let numbers = group.split(')').next().unwrap_or_default().split(',').skip(1);
            numbers.filter_map(|number| number.parse::<usize>().ok()?.checked_sub(1)).collect()
        };
        let groups = by_component(self.main('h')).flat_map(|(component, text)| {
            text.split("(H").skip(1).map(move |group| (component, atoms(group)))
        });
        groups.collect()
    }

    /// Each atom that bears deuterium or tritium: its component and its place there, both from 0,
    /// the mass number, and how many it bears.
    pub fn heavy_hydrogens(&self) -> Vec<(usize, usize, u16, u16)> {
        let mut found = Vec::new();
        for (component, text) in by_component(self.isotopic().next().map(|layer| &layer[1..])) {
            for entry in text.split(',').filter(|it| it.starts_with(|it: char| it.is_ascii_digit()))
            {
                let atom = usize::from(count(entry)).saturating_sub(1);
                for (letter, mass) in [('D', 2), ('T', 3)] {
                    let after = entry.split_once(letter).map(|(_, after)| after);
                    found.extend(after.map(|after| (component, atom, mass, count(after))));
                }
            }
        }
        found
    }

    /// Whether it has isotopes of hydrogen that may be on any of its acidic atoms.
    pub fn has_exchangeable_isotopes(&self) -> bool {
        self.isotopic().nth(1).is_some_and(|layer| layer.starts_with('h'))
    }

    fn isotopic(&self) -> impl Iterator<Item = &'a str> {
        self.0.split('/').skip_while(|layer| !layer.starts_with('i'))
    }
}

/// The parts of a layer, which stand between semicolons, with `2*` before one that comes twice.
fn by_component(layer: Option<&str>) -> impl Iterator<Item = (usize, &str)> {
    let parts = layer.unwrap_or_default().split(';').flat_map(|part| {
        let (copies, text) = part.split_once('*').unwrap_or(("", part));
        std::iter::repeat_n(text, count(copies).into())
    });
    parts.take(MAX_NODES).enumerate()
}

/// The number with which a text starts, which is left out if it is 1.
fn count(text: &str) -> u16 {
    text[..text.bytes().take_while(u8::is_ascii_digit).count()].parse().unwrap_or(1)
}
