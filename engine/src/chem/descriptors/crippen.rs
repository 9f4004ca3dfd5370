//! An atom's share of log P. The atom types and their values are those of Wildman and Crippen,
//! J. Chem. Inf. Comput. Sci. 39 (1999) 868, read as RDKit reads them: the first that fits counts.
//! The comments give the paper's names for the types.

use super::atom::AtomView;
use crate::chem::element::{CARBON, HYDROGEN, NITROGEN, OXYGEN, PHOSPHORUS, SULFUR};
use crate::graph::bond::{AROMATIC, DOUBLE, SINGLE, TRIPLE};

/// The hetero atoms that the types of carbon tell from the rarer ones.
const USUAL_HETERO: &[u8] = &[NITROGEN, OXYGEN, PHOSPHORUS, SULFUR, 9, 17, 35, 53];

/// With that of its hydrogens.
pub(super) fn contribution(atom: AtomView) -> f64 {
    let own = match (atom.element, atom.charge) {
        (HYDROGEN, _) => {
            let holders = atom.neighbours().filter(|(link, _)| link.label == SINGLE).map(|it| it.1);
            let holder = holders.min_by_key(|it| !matches!(it.element, CARBON | HYDROGEN));
            holder.map_or(0.1125, hydrogen_on) // HS
        }
        (CARBON, _) if atom.aromatic => aromatic_carbon(atom),
        (CARBON, _) => carbon(atom),
        (NITROGEN, _) => nitrogen(atom),
        (OXYGEN, _) => oxygen(atom),
        (SULFUR, _) => sulfur(atom),
        (PHOSPHORUS, _) => 0.8612,
        (9, 0) => 0.4202,
        (17, 0) => 0.6895,
        (35, 0) => 0.8456,
        (53, 0) => 0.8857,
        (9 | 17 | 35 | 53, -1) | (53, 1..=3) | (3 | 11 | 19 | 37 | 55, 1) => -2.996, // Hal
        (3..=5 | 11..=14 | 19 | 20 | 31..=34 | 37 | 38 | 49..=52 | 55 | 56 | 81..=84, _) => -0.3808,
        (21..=30 | 39..=48 | 72..=80, _) => -0.0025, // Me2
        _ => 0.0,
    };
    own + if atom.hydrogens == 0 { 0.0 } else { atom.folded() as f64 * hydrogen_on(atom) }
}

fn hydrogen_on(holder: AtomView) -> f64 {
    const ALCOHOL: f64 = -0.2677; // H2
    const AMINE: f64 = 0.2142; // H3
    let beside = |is_wanted: fn(AtomView) -> bool| holder.single_or_aromatic().any(is_wanted);
    let makes_alcohol = |it: AtomView| match it.is_aliphatic(&[CARBON]) {
        true => it.connections() == 4,
        false => !matches!(it.element, NITROGEN | OXYGEN | SULFUR),
    };
    let makes_acid = |it: AtomView| {
        let is_enol_or_acyl = |end: AtomView| {
            matches!(end.element, CARBON | NITROGEN) || end.is_aliphatic(&[OXYGEN, SULFUR])
        };
        it.is_aliphatic(&[OXYGEN, SULFUR])
            || (it.is_aliphatic(&[CARBON]) && it.over(DOUBLE).any(is_enol_or_acyl))
    };
    match holder.element {
        CARBON | HYDROGEN => 0.123, // H1
        NITROGEN => AMINE,
        OXYGEN if holder.hydrogens > 1 || beside(makes_alcohol) => ALCOHOL,
        OXYGEN if beside(|it| it.element == NITROGEN) => AMINE,
        OXYGEN if beside(makes_acid) => 0.298, // H4
        OXYGEN => 0.1125,                      // HS
        _ => ALCOHOL,
    }
}

/// How many of an atom's neighbours over single bonds are aliphatic, and how many aromatic.
fn singles(atom: AtomView) -> (usize, usize) {
    let aromatic = atom.single_or_aromatic().filter(|it| it.aromatic).count();
    (atom.single_or_aromatic().count() - aromatic, aromatic)
}

fn carbon(atom: AtomView) -> f64 {
    let ((aliphatic, aromatic), hydrogens) = (singles(atom), usize::from(atom.hydrogens));
    let beside =
        |elements| atom.single_or_aromatic().filter(|it| it.is_aliphatic(elements)).count();
    let has_aryl = || atom.single_or_aromatic().any(|it| it.aromatic && it.element == CARBON);
    let doubles = || atom.over(DOUBLE);
    let alkenes = doubles().filter(|it| it.is_aliphatic(&[CARBON])).count();
    let is_saturated = atom.connections() == 4;
    let is_on_hetero = || {
        beside(USUAL_HETERO) > 0 && (hydrogens == 3 || is_saturated && hydrogens + aliphatic == 4)
    };
    let is_styrene = || match (aromatic, aliphatic + hydrogens) {
        (0, _) => false,
        (_, 0) => aromatic > 1 && has_aryl(),
        _ => true,
    };
    match hydrogens {
        2.. if hydrogens + beside(&[CARBON]) >= 4 => 0.1441, // C1
        ..2 if hydrogens + beside(&[CARBON]) >= 4 => 0.0,    // C2
        2.. if is_on_hetero() => -0.2035,                    // C3
        ..2 if is_on_hetero() => -0.2051,                    // C4
        _ if doubles().any(|it| !it.aromatic && it.element != CARBON) => -0.2783, // C5
        _ if alkenes > 1 || (alkenes == 1 && hydrogens + aliphatic >= 2) => 0.1551, // C6
        _ if atom.connections() == 2 && atom.over(TRIPLE).any(|it| !it.aromatic) => 0.0017, // C7
        3 if has_aryl() => 0.08452,                          // C8
        3 if aromatic > 0 => -0.1444,                        // C9
        2 if is_saturated && aromatic > 0 => -0.0516,        // C10
        1 if is_saturated && aromatic > 0 => 0.1193,         // C11
        0 if is_saturated && aromatic > 0 => -0.0967,        // C12
        _ if alkenes > 0 && is_styrene() => 0.264,           // C26
        _ if doubles().any(|it| it.aromatic && it.element == CARBON) => 0.264,
        _ if is_saturated && aliphatic > beside(&[CARBON]) + beside(USUAL_HETERO) => 0.2148, // C27
        _ => 0.08129,                                                                        // CS
    }
}

fn aromatic_carbon(atom: AtomView) -> f64 {
    let bears = |element| atom.over(SINGLE).any(|it| it.is_aliphatic(&[element]));
    let is_rare = |it: AtomView| {
        !it.aromatic && ![CARBON, NITROGEN, OXYGEN, SULFUR, 9, 17, 35, 53].contains(&it.element)
    };
    let ring_bonds = atom.over(AROMATIC).count();
    match atom.hydrogens {
        0 if atom.over(SINGLE).any(is_rare) => -0.5443, // C13
        _ if bears(9) || bears(53) => 0.0,              // C14, C17
        _ if bears(17) => 0.245,                        // C15
        _ if bears(35) => 0.198,                        // C16
        1 => 0.1581,                                    // C18
        _ if ring_bonds > 2 => 0.2955,                  // C19
        _ if ring_bonds < 2 => 0.08129,                 // CS
        _ if atom.over(SINGLE).any(|it| it.aromatic) => 0.2713, // C20
        _ if bears(CARBON) => 0.136,                    // C21
        _ if bears(NITROGEN) => 0.4619,                 // C22
        _ if bears(OXYGEN) => 0.5437,                   // C23
        _ if bears(SULFUR) => 0.1893,                   // C24
        _ if atom.over(DOUBLE).any(|it| it.is_aliphatic(&[CARBON, NITROGEN, OXYGEN])) => -0.8186,
        _ => 0.08129, // CS
    }
}

fn nitrogen(atom: AtomView) -> f64 {
    const OTHER: f64 = -0.4806; // NS
    let ((aliphatic, aromatic), doubles) = (singles(atom), || atom.over(DOUBLE));
    let (bonds, is_imine) = (aliphatic + aromatic, doubles().next().is_some());
    let is_nitrile = atom.over(TRIPLE).any(|it| !it.aromatic);
    let has_double = |element| doubles().any(|it| it.element == element);
    let is_quaternary = || {
        aliphatic > 3
            || (doubles().any(|it| !it.aromatic) && aliphatic > 0 && bonds > 1)
            || (has_double(CARBON) && has_double(NITROGEN))
    };
    let is_azide = || {
        let nitrogens = doubles().filter(|it| it.is_aliphatic(&[NITROGEN]));
        nitrogens.clone().count() > 1 && nitrogens.into_iter().any(|it| it.charge < 0)
    };
    match (atom.charge, atom.hydrogens) {
        (0, _) if atom.aromatic => -0.3239,    // N11
        (1..=3, _) if atom.aromatic => -1.119, // N12
        _ if atom.aromatic => OTHER,
        (0, 2) if aliphatic > 0 => -1.019,                // N1
        (0, 1) if aliphatic > 1 => -0.7096,               // N2
        (0, 2) if aromatic > 0 => -1.027,                 // N3
        (0, 1) if aromatic > 0 && bonds > 1 => -0.5188,   // N4
        (0, 1) if is_imine => 0.08387,                    // N5
        (0, _) if is_imine && bonds > 0 => 0.1836,        // N6
        (0, _) if aliphatic > 2 => -0.3187,               // N7
        (0, _) if bonds > 2 => -0.4458,                   // N8
        (0, _) if is_nitrile => 0.01508,                  // N9
        (1..=3, 1..=3) => -1.95,                          // N10
        (1..=3, 0) if is_quaternary() => -0.3396,         // N13
        (1..=3, _) if is_nitrile || is_azide() => 0.2887, // N14
        (-3..=-1, _) => 0.2887,
        _ => OTHER,
    }
}

fn oxygen(atom: AtomView) -> f64 {
    const OTHER: f64 = -0.1188; // OS
    let (aliphatic, aromatic) = singles(atom);
    let is_anion = atom.connections() == 1 && (-3..0).contains(&atom.charge);
    let anion_on = atom.single_or_aromatic().next().filter(|_| is_anion);
    let is_acyl = |it: AtomView| {
        it.is_aliphatic(&[CARBON]) && it.over(DOUBLE).any(|end| end.is_aliphatic(&[OXYGEN]))
    };
    match (atom.over(DOUBLE).next(), anion_on) {
        _ if atom.aromatic => 0.1552,                      // O1
        _ if (1..=2).contains(&atom.hydrogens) => -0.2893, // O2
        _ if aliphatic > 1 => -0.0684,                     // O3
        _ if aliphatic + aromatic > 1 => -0.4195,          // O4
        (Some(on), _) => match on.element {
            NITROGEN | OXYGEN => 0.0335,                             // O5
            SULFUR if (atom.charge, on.charge) == (0, 0) => -0.3339, // O6
            CARBON if on.aromatic => 0.1788,                         // O8
            CARBON => carbonyl_oxygen(on).unwrap_or(OTHER),
            _ => OTHER,
        },
        (_, Some(on)) => match on.element {
            NITROGEN => 0.0335,         // O5
            SULFUR => -0.3339,          // O6
            _ if is_acyl(on) => -1.326, // O12
            _ => -1.189,                // O7
        },
        _ => OTHER,
    }
}

fn carbonyl_oxygen(carbon: AtomView) -> Option<f64> {
    let (aliphatic, aromatic) = singles(carbon);
    let beside =
        |is_wanted: fn(&AtomView) -> bool| carbon.single_or_aromatic().filter(is_wanted).count();
    let alkyls = beside(|it| it.is_aliphatic(&[CARBON]));
    let aryls = beside(|it| it.aromatic && it.element == CARBON);
    let is_aliphatic = match carbon.hydrogens {
        2 => true,
        1 => beside(|it| it.is_aliphatic(&[CARBON, NITROGEN, OXYGEN])) > 0,
        _ if carbon.over(DOUBLE).filter(|it| it.element == OXYGEN).count() > 1 => true,
        _ => alkyls > 0 && aliphatic > 1,
    };
    let is_conjugated = (alkyls > 0 && aromatic > 0)
        || (aryls > 0 && (carbon.hydrogens == 1 || aliphatic + aromatic > 1));
    match () {
        () if is_aliphatic => Some(-0.1526), // O9
        () if is_conjugated => Some(0.1129), // O10
        () => (beside(|it| it.element != CARBON) > 1).then_some(0.4833), // O11
    }
}

fn sulfur(atom: AtomView) -> f64 {
    let is_oxidised =
        || atom.over(DOUBLE).any(|it| it.is_aliphatic(&[NITROGEN, OXYGEN, PHOSPHORUS, SULFUR]));
    match atom.charge {
        _ if atom.aromatic => 0.6237,       // S3
        -4..=-1 | 1..=3 | 5 | 6 => -0.0024, // S2
        0 if is_oxidised() => -0.0024,
        _ => 0.6482, // S1
    }
}
