//! Writes a drawing as a molfile, query features included: V2000, or V3000 if that is too small
//! or there are stereo groups or dative bonds.
//!
//! An abbreviation is a `*` with a label. On a carbon, programs that pass over labels would read it
//! as a methyl group.

use std::collections::BTreeMap;

use super::ctab::{AS_DRAWN, BOND_CODES, NONE_AT_ALL, smarts_of};
use super::geometry::BOND_LENGTH;
use super::header::{FIRST_VERSION, PROGRAM, VERSION, VERSION_MARK};
use super::interpret::bond_valences;
use super::v3000::{AROMATIC, IN_RING, QUADRUPLE};
use crate::chem::{
    Atom, Bond, BondKind, Drawing, GENERIC_ATOMS, Symbol, Topology, Wedge, element,
    implicit_hydrogens, kekulized,
};
use crate::graph::StereoGroup;

/// What three columns can count to.
const MOST_IN_V2000: usize = 999;
const LONGEST_V2000_LIST: usize = 16;
/// The longest part of a V3000 entry that keeps its line within 80 columns.
const V3000_WIDTH: usize = 72;
/// The codes of one and of two unpaired electrons.
const DOUBLET: i32 = 2;
const TRIPLET: i32 = 3;

/// The molfile of a drawing that has positions. It reads back as the same query.
pub fn write_molfile(drawing: &Drawing, title: &str) -> String {
    // The format has no aromatic atoms, and aromatic bonds alone do not say which N has the H.
    let has_aromatic_atoms = drawing.atoms.iter().any(|atom| atom.aromatic);
    let drawing = &if has_aromatic_atoms { kekulized(drawing) } else { drawing.clone() };
    let valences = stated_valences(drawing);
    let fits = |(atom, valence): (&Atom, &Option<Valence>)| {
        list(atom).is_none_or(|(numbers, _)| numbers.len() <= LONGEST_V2000_LIST)
            && atom.position.iter().all(|it| (it * BOND_LENGTH).abs() < 9999.0)
            && atom.isotope <= 999
            && atom.stereo_group.is_none()
            && valence.is_none_or(|valence| valence.total < 15)
    };
    let is_small = drawing.atoms.len().max(drawing.bonds.len()) <= MOST_IN_V2000;
    let has_dative_bond = drawing.bonds.iter().any(|bond| bond.kind == BondKind::Dative);
    let table = match is_small && !has_dative_bond && drawing.atoms.iter().zip(&valences).all(fits)
    {
        true => v2000(drawing, &valences),
        false => v3000(drawing, &valences),
    };
    let version = if drawing.atoms.iter().any(needs_version_2) { VERSION } else { FIRST_VERSION };
    let title = title.replace(char::is_control, " ");
    format!(
        "{title}\n  {PROGRAM}          2D\n{VERSION_MARK}{version}\n{}\nM  END\n",
        table.join("\n")
    )
}

/// Whether a program that knows only version 1 would search an atom as something else.
fn needs_version_2(atom: &Atom) -> bool {
    atom.may_be_hydrogen()
        || matches!(atom.symbol, Symbol::Abbreviation(_))
        || atom.aromaticity.is_some()
        || atom.stereo_group.is_some()
}

/// What tells a reader the hydrogens of an atom.
#[derive(Clone, Copy)]
struct Valence {
    total: u8,
    /// The code of a radical, or 0. Some programs read only this, and some only the total.
    radical: i32,
}

/// The valence of each atom whose hydrogens are not those that a reader would assume.
fn stated_valences(drawing: &Drawing) -> Vec<Option<Valence>> {
    let mut bare = drawing.clone();
    bare.atoms.iter_mut().for_each(|atom| atom.hydrogens = None);
    let known = implicit_hydrogens(&bare).into_iter().zip(bond_valences(drawing));
    let valences = drawing.atoms.iter().zip(known).map(|(atom, (implied, bonded))| {
        // RDKit refuses a hydrogen that bridges two atoms, unless it has a valence.
        let is_bridge = atom.symbol == Symbol::Element(element::HYDROGEN) && bonded > 1;
        // Programs disagree on the higher valences of an anion such as S-.
        let is_hypervalent_anion =
            atom.charge < 0 && bonded > 1 && matches!(atom.symbol, Symbol::Element(11..));
        let stated = atom.hydrogens.filter(|&stated| stated != implied);
        let stated =
            stated.or(is_bridge.then_some(0)).or(is_hypervalent_anion.then_some(implied))?;
        let is_metal = matches!(atom.symbol, Symbol::Element(it) if element::is_metal(it));
        let radical = match implied.saturating_sub(stated) {
            1 if !is_metal => DOUBLET,
            2 if !is_metal => TRIPLET,
            _ => 0,
        };
        Some(Valence { total: stated.saturating_add(bonded), radical })
    });
    valences.collect()
}

/// The symbols of a list, and whether it is a NOT list.
fn list(atom: &Atom) -> Option<(Vec<&'static str>, bool)> {
    let (Symbol::List(numbers) | Symbol::NotList(numbers)) = &atom.symbol else { return None };
    let symbols = numbers.iter().map(|&number| element::symbol(number));
    Some((symbols.collect(), matches!(atom.symbol, Symbol::NotList(_))))
}

fn label(atom: &Atom) -> String {
    let label = match &atom.symbol {
        Symbol::Element(number) => element::symbol(*number),
        Symbol::List(_) | Symbol::NotList(_) => "L",
        Symbol::RGroup(0) => "R",
        Symbol::RGroup(_) => "R#",
        Symbol::Abbreviation(_) => "*",
        symbol => {
            let name = GENERIC_ATOMS.into_iter().find(|it| it.1 == *symbol).map_or("A", |it| it.0);
            return format!("{name}{}", if atom.may_be_hydrogen() { "H" } else { "" });
        }
    };
    label.to_owned()
}

/// The numbers that are stated for an atom, with their names in V2000 and in V3000.
fn properties(
    atom: &Atom,
    valence: Option<Valence>,
) -> impl Iterator<Item = (&'static str, &'static str, i32)> {
    let properties = [
        ("CHG", "CHG", atom.charge.into()),
        ("ISO", "MASS", atom.isotope.into()),
        ("RAD", "RAD", valence.map_or(0, |valence| valence.radical)),
        ("SUB", "SUBST", if atom.no_further_substituents { AS_DRAWN } else { 0 }),
        ("RBC", "RBCNT", if atom.topology == Topology::Chain { NONE_AT_ALL } else { 0 }),
    ];
    properties.into_iter().filter(|&(.., value)| value != 0)
}

/// The type and the topology.
fn bond_codes(bond: &Bond) -> (i32, u8) {
    let kind = match &bond.kind {
        BondKind::Quadruple => &BondKind::Single,
        BondKind::Label(_) => &BondKind::Any,
        kind => kind,
    };
    let topology = match bond.topology {
        Topology::Either => 0,
        Topology::Ring => 1,
        Topology::Chain => 2,
    };
    (BOND_CODES.iter().find(|it| it.1 == *kind).map_or(1, |it| it.0), topology)
}

/// The chiral flag, which says that wedges give the absolute configuration.
fn is_chiral(drawing: &Drawing) -> u8 {
    drawing.bonds.iter().any(|bond| matches!(bond.wedge, Wedge::Up | Wedge::Down)).into()
}

fn v2000(drawing: &Drawing, valences: &[Option<Valence>]) -> Vec<String> {
    let (atoms, bonds, chiral) = (drawing.atoms.len(), drawing.bonds.len(), is_chiral(drawing));
    let mut lines = vec![format!("{atoms:3}{bonds:3}  0  0{chiral:3}  0  0  0  0  0999 V2000")];
    let (mut aliases, mut extras) = (Vec::new(), Vec::new());
    for ((number, atom), &valence) in (1..).zip(&drawing.atoms).zip(valences) {
        let ([x, y], label) = (atom.position.map(|it| it * BOND_LENGTH), label(atom));
        let total = valence.map_or(0, |it| if it.total == 0 { 15 } else { it.total });
        lines.push(format!(
            "{x:10.4}{y:10.4}    0.0000 {label:3} 0  0  0  0  0{total:3}  0  0  0  0  0  0"
        ));
        if let Some((symbols, negated)) = list(atom) {
            let entries: String = symbols.iter().map(|symbol| format!("{symbol:4}")).collect();
            extras.push(format!(
                "M  ALS {number:3}{:3} {} {entries}",
                symbols.len(),
                if negated { 'T' } else { 'F' }
            ));
        }
        extras.extend(
            properties(atom, valence)
                .map(|(tag, _, value)| format!("M  {tag}  1 {number:3} {value:3}")),
        );
        // The format itself can only count ring bonds exactly, and has no aromatic atoms. This is
        // Marvin's extension.
        let ring = (atom.topology == Topology::Ring).then_some(";R");
        let aromaticity = atom.aromaticity.map(|aromatic| if aromatic { ";a" } else { ";A" });
        let terms: String = aromaticity.into_iter().chain(ring).collect();
        if !terms.is_empty() {
            extras.push(format!("M  MRV SMA {number:3} [{}{terms}]", smarts_of(&atom.symbol)));
        }
        match atom.symbol {
            Symbol::RGroup(group @ 1..) => extras.push(format!("M  RGP  1 {number:3} {group:3}")),
            Symbol::Abbreviation(group) => aliases.push(format!("A  {number:3}\n{}", group.name())),
            _ => {}
        }
    }
    for (number, bond) in (1..).zip(&drawing.bonds) {
        let (mut code, topology) = bond_codes(bond);
        if let BondKind::Zero | BondKind::Quadruple = bond.kind {
            code = 1;
            extras.push(format!(
                "M  ZBO  1 {number:3} {:3}",
                if bond.kind == BondKind::Zero { 0 } else { 4 }
            ));
        }
        let stereo = match bond.wedge {
            Wedge::None => 0,
            Wedge::Up => 1,
            Wedge::Down => 6,
            Wedge::Either if bond.kind == BondKind::Double => 3,
            Wedge::Either => 4,
        };
        lines.push(format!(
            "{:3}{:3}{code:3}{stereo:3}  0{topology:3}  0",
            bond.from + 1,
            bond.to + 1
        ));
    }
    lines.extend(aliases.into_iter().chain(extras));
    lines
}

fn v3000(drawing: &Drawing, valences: &[Option<Valence>]) -> Vec<String> {
    let superatoms = superatoms(drawing);
    let counts = format!(
        "COUNTS {} {} {} 0 {}",
        drawing.atoms.len(),
        drawing.bonds.len(),
        superatoms.len(),
        is_chiral(drawing)
    );
    let mut entries = vec!["BEGIN CTAB".to_owned(), counts, "BEGIN ATOM".to_owned()];
    for ((number, atom), &valence) in (1..).zip(&drawing.atoms).zip(valences) {
        let [x, y] = atom.position.map(|it| it * BOND_LENGTH);
        let label = list(atom).map_or(label(atom), |(symbols, negated)| {
            format!("{}[{}]", if negated { "NOT" } else { "" }, symbols.join(","))
        });
        let total = valence.map(|it| ("VAL", if it.total == 0 { -1 } else { it.total.into() }));
        let ring = (atom.topology == Topology::Ring).then_some((IN_RING, 1));
        let aromaticity = atom.aromaticity.map(|it| (AROMATIC, if it { 1 } else { -1 }));
        let stated = properties(atom, valence).map(|(_, key, value)| (key, value)).chain(total);
        let mut stated = options(stated.chain(ring).chain(aromaticity));
        if let Symbol::RGroup(group @ 1..) = atom.symbol {
            stated += &format!(" RGROUPS=(1 {group})");
        }
        entries.push(format!("{number} {label} {x:.4} {y:.4} 0 0{stated}"));
    }
    entries.push("END ATOM".to_owned());
    if !drawing.bonds.is_empty() {
        entries.push("BEGIN BOND".to_owned());
        for (number, bond) in (1..).zip(&drawing.bonds) {
            let (code, topology) = bond_codes(bond);
            let wedge = match bond.wedge {
                Wedge::None => 0,
                Wedge::Up => 1,
                Wedge::Either => 2,
                Wedge::Down => 3,
            };
            let stated = [
                ("CFG", wedge),
                ("TOPO", topology.into()),
                (QUADRUPLE, (bond.kind == BondKind::Quadruple).into()),
            ];
            entries.push(format!(
                "{number} {code} {} {}{}",
                bond.from + 1,
                bond.to + 1,
                options(stated)
            ));
        }
        entries.push("END BOND".to_owned());
    }
    for (name, block) in [("SGROUP", superatoms), ("COLLECTION", stereo_groups(drawing))] {
        if !block.is_empty() {
            entries.push(format!("BEGIN {name}"));
            entries.extend(block);
            entries.push(format!("END {name}"));
        }
    }
    entries.push("END CTAB".to_owned());
    let wrapped = entries.iter().map(|entry| {
        let parts: Vec<_> =
            entry.as_bytes().chunks(V3000_WIDTH).map(String::from_utf8_lossy).collect();
        format!("M  V30 {}", parts.join("-\nM  V30 "))
    });
    ["  0  0  0  0  0  0  0  0  0  0999 V3000".to_owned()].into_iter().chain(wrapped).collect()
}

/// V3000 has no aliases, so each abbreviation is an Sgroup of one atom.
fn superatoms(drawing: &Drawing) -> Vec<String> {
    let labels = (1..).zip(&drawing.atoms).filter_map(|(number, atom)| match atom.symbol {
        Symbol::Abbreviation(group) => Some((number, group.name())),
        _ => None,
    });
    let entry =
        |(number, (atom, name))| format!("{number} SUP 0 ATOMS=(1 {atom}) LABEL=\"{name}\"");
    (1..).zip(labels).map(entry).collect()
}

/// Where there are groups, the other wedged centres are listed as absolute.
fn stereo_groups(drawing: &Drawing) -> Vec<String> {
    let mut is_wedged = vec![false; drawing.atoms.len()];
    for bond in drawing.bonds.iter().filter(|bond| matches!(bond.wedge, Wedge::Up | Wedge::Down)) {
        is_wedged[usize::from(bond.from)] = true;
    }
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for ((number, atom), is_wedged) in (1_usize..).zip(&drawing.atoms).zip(is_wedged) {
        if is_wedged || atom.stereo_group.is_some() {
            groups.entry(atom.stereo_group).or_default().push(number.to_string());
        }
    }
    if groups.keys().all(Option::is_none) {
        return Vec::new();
    }
    let entries = groups.into_iter().map(|(group, atoms)| {
        let name = match group {
            None => "STEABS".to_owned(),
            Some(StereoGroup::And(number)) => format!("STERAC{number}"),
            Some(StereoGroup::Or(number)) => format!("STEREL{number}"),
        };
        format!("MDLV30/{name} ATOMS=({} {})", atoms.len(), atoms.join(" "))
    });
    entries.collect()
}

fn options(stated: impl IntoIterator<Item = (&'static str, i32)>) -> String {
    stated
        .into_iter()
        .filter(|&(_, value)| value != 0)
        .map(|(key, value)| format!(" {key}={value}"))
        .collect()
}
