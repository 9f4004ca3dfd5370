//! The periodic table. Atomic number 0 is the unknown atom, `*`.

pub const HYDROGEN: u8 = 1;
pub const CARBON: u8 = 6;
pub const NITROGEN: u8 = 7;
pub const OXYGEN: u8 = 8;
pub const PHOSPHORUS: u8 = 15;
pub const SULFUR: u8 = 16;
pub const ARSENIC: u8 = 33;
pub const SELENIUM: u8 = 34;
pub const TELLURIUM: u8 = 52;
/// The highest atomic number.
pub const LAST: u8 = 118;

#[rustfmt::skip]
const SYMBOLS: [&str; LAST as usize + 1] = [
    "*", "H", "He", "Li", "Be", "B", "C", "N", "O", "F", "Ne", "Na", "Mg", "Al", "Si",
    "P", "S", "Cl", "Ar", "K", "Ca", "Sc", "Ti", "V", "Cr", "Mn", "Fe", "Co", "Ni", "Cu",
    "Zn", "Ga", "Ge", "As", "Se", "Br", "Kr", "Rb", "Sr", "Y", "Zr", "Nb", "Mo", "Tc", "Ru",
    "Rh", "Pd", "Ag", "Cd", "In", "Sn", "Sb", "Te", "I", "Xe", "Cs", "Ba", "La", "Ce", "Pr",
    "Nd", "Pm", "Sm", "Eu", "Gd", "Tb", "Dy", "Ho", "Er", "Tm", "Yb", "Lu", "Hf", "Ta", "W",
    "Re", "Os", "Ir", "Pt", "Au", "Hg", "Tl", "Pb", "Bi", "Po", "At", "Rn", "Fr", "Ra", "Ac",
    "Th", "Pa", "U", "Np", "Pu", "Am", "Cm", "Bk", "Cf", "Es", "Fm", "Md", "No", "Lr", "Rf",
    "Db", "Sg", "Bh", "Hs", "Mt", "Ds", "Rg", "Cn", "Nh", "Fl", "Mc", "Lv", "Ts", "Og",
];

#[rustfmt::skip]
const WEIGHTS: [f64; LAST as usize + 1] = [
    0.0, 1.008, 4.003, 6.941, 9.012, 10.812, 12.011, 14.007, 15.999, 18.998,
    20.18, 22.99, 24.305, 26.982, 28.086, 30.974, 32.067, 35.453, 39.948, 39.098,
    40.078, 44.956, 47.867, 50.944, 51.996, 54.938, 55.845, 58.933, 58.693, 63.546,
    65.39, 69.723, 72.61, 74.922, 78.96, 79.904, 83.8, 85.468, 87.62, 88.906,
    91.224, 92.906, 95.94, 98.0, 101.07, 102.906, 106.42, 107.868, 112.412, 114.818,
    118.711, 121.76, 127.6, 126.904, 131.29, 132.905, 137.328, 138.906, 140.116, 140.908,
    144.24, 145.0, 150.36, 151.964, 157.25, 158.925, 162.5, 164.93, 167.26, 168.934,
    173.04, 174.967, 178.49, 180.948, 183.84, 186.207, 190.23, 192.217, 195.078, 196.967,
    200.59, 204.383, 207.2, 208.98, 209.0, 210.0, 222.0, 223.0, 226.0, 227.0,
    232.038, 231.036, 238.029, 237.0, 244.0, 243.0, 247.0, 247.0, 251.0, 252.0,
    257.0, 258.0, 259.0, 262.0, 267.0, 268.0, 269.0, 270.0, 269.0, 278.0,
    281.0, 281.0, 285.0, 284.0, 289.0, 288.0, 293.0, 292.0, 294.0,
];

/// The symbol of an element, or `*`.
pub fn symbol(number: u8) -> &'static str {
    SYMBOLS.get(usize::from(number)).unwrap_or(&"*")
}

/// The atomic number for a symbol, which must have its usual capitals.
pub fn number(symbol: &str) -> Option<u8> {
    (1..=LAST).find(|&number| SYMBOLS[usize::from(number)] == symbol)
}

/// The standard atomic weight, or the mass number of a long-lived isotope.
pub fn weight(number: u8) -> f64 {
    WEIGHTS.get(usize::from(number)).copied().unwrap_or(0.0)
}

pub fn is_halogen(number: u8) -> bool {
    matches!(number, 9 | 17 | 35 | 53 | 85)
}

pub fn is_metal(number: u8) -> bool {
    matches!(number, 3 | 4 | 11..=13 | 19..=32 | 37..=51 | 55..=84 | 87..=LAST)
}

/// The valences up to which hydrogens are implied, ascending. Most metals have none.
#[inline]
pub(super) fn valences(number: u8) -> &'static [u8] {
    // Perception asks this of every atom several times, and a look-up does not branch.
    static TABLE: [&[u8]; 256] = {
        let mut table: [&[u8]; 256] = [&[]; 256];
        let mut number = 0;
        while number <= LAST {
            table[number as usize] = usual_valences(number);
            number += 1;
        }
        table
    };
    TABLE[usize::from(number)]
}

const fn usual_valences(number: u8) -> &'static [u8] {
    match number {
        2 | 10 | 18 | 36 | 86 => &[0],
        1 | 3 | 9 | 11 | 17 | 19 | 35 | 37 | 55 | 87 => &[1],
        4 | 8 | 12 | 20 | 38 | 56 | 88 => &[2],
        5 | 7 | 13 | 31 | 49 => &[3],
        6 | 14 | 32 => &[4],
        15 | 33 | 51 | 83 => &[3, 5],
        16 | 34 | 52 | 84 => &[2, 4, 6],
        50 | 82 => &[2, 4],
        53 | 85 => &[1, 3, 5],
        54 => &[0, 2, 4, 6],
        _ => &[],
    }
}

/// Whether the element may have more bonds than its [`valences`] allow, as in a complex.
pub(super) fn has_open_valence(number: u8) -> bool {
    matches!(number, 3 | 11 | 12 | 19 | 20 | 37 | 38 | 56 | 88) || valences(number).is_empty()
}

/// The electrons outside the last full shell.
pub(super) fn outer_electrons(number: u8) -> u8 {
    match number {
        0..=2 => number,
        3..=10 => number - 2,
        11..=18 => number - 10,
        19..=29 => number - 18,
        30..=36 => number - 28,
        37..=47 => number - 36,
        48..=54 => number - 46,
        55..=71 => number - 54,
        72..=79 => number - 68,
        80..=86 => number - 78,
        _ => 2,
    }
}

/// A charge as it is written inside brackets.
pub fn charge_text(charge: i32) -> String {
    match charge {
        1 => "+".to_owned(),
        -1 => "-".to_owned(),
        _ => format!("{charge:+}"),
    }
}
