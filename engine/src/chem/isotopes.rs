//! The masses of isotopes, as RDKit 2026.09 has them from the Atomic Mass Evaluation.

use std::sync::LazyLock;

use super::element;

/// A line for each element: its least mass number, and from there on each isotope's mass less its
/// mass number, in units of 0.0001 u.
static TABLE: LazyLock<Vec<Vec<i16>>> = LazyLock::new(|| {
    let numbers = |line: &str| line.split(' ').filter_map(|it| it.parse().ok()).collect();
    include_str!("isotopes.txt").lines().map(numbers).collect()
});

/// The mass of an atom. With no mass number it is the element's standard weight, and an isotope
/// that is not known weighs its mass number.
pub(super) fn mass(number: u8, mass_number: u16) -> f64 {
    if number == 0 || mass_number == 0 {
        return element::weight(number);
    }
    let excess = || {
        let (&least, excesses) = TABLE.get(usize::from(number) - 1)?.split_first()?;
        excesses.get(usize::from(mass_number.checked_sub(least as u16)?)).copied()
    };
    f64::from(mass_number) + f64::from(excess().unwrap_or(0)) * 1e-4
}
