//! A connection table as a molfile states it, with the codes that V2000 and V3000 share.

use rustc_hash::FxHashSet;

use crate::chem::{Atom, Bond, BondKind, Symbol, Topology, Wedge, element};
use crate::formats::record::quoted;
use crate::graph::{MAX_EDGES, MAX_NODES, NodeId, TooLarge};

/// The code of each bond type. 10 is a hydrogen bond.
pub(super) const BOND_CODES: [(i32, BondKind); 10] = [
    (1, BondKind::Single),
    (2, BondKind::Double),
    (3, BondKind::Triple),
    (4, BondKind::Aromatic),
    (5, BondKind::SingleOrDouble),
    (6, BondKind::SingleOrAromatic),
    (7, BondKind::DoubleOrAromatic),
    (8, BondKind::Any),
    (9, BondKind::Dative),
    (10, BondKind::Zero),
];
pub(super) const GENERIC_ATOMS: [(&str, Symbol); 4] =
    [("A", Symbol::Any), ("Q", Symbol::Hetero), ("X", Symbol::Halogen), ("M", Symbol::Metal)];
/// Other labels of two letters that are no elements are taken for slips.
const SHORT_GROUPS: [&str; 12] =
    ["Me", "Et", "Bu", "Ph", "Bn", "Bz", "Cy", "Ms", "Tf", "OH", "Ak", "Ht"];
/// In a substitution or ring bond count.
pub(super) const AS_DRAWN: i32 = -2;
pub(super) const NONE_AT_ALL: i32 = -1;

/// A line of a molfile, after its number in the file.
pub(super) type NumberedLine<'a> = (u64, &'a str);
pub(super) type Parsed<T> = Result<T, String>;

/// An atom, with the properties whose meaning depends on its bonds.
#[derive(Debug)]
pub(super) struct CtabAtom {
    pub atom: Atom,
    pub depth: f32,
    pub valence: Option<u8>,
    pub unpaired_electrons: u8,
    /// The query's least number of hydrogens beside those drawn, where 0 allows none.
    pub hydrogen_count: Option<u8>,
    /// Each is a count, [`AS_DRAWN`], [`NONE_AT_ALL`], or 0 if it is not stated.
    pub substituents: i32,
    pub ring_bonds: i32,
    /// Stands for a choice of atoms at the end of a bond.
    pub is_variable_end: bool,
    /// Shows a label that says something other than its element.
    pub has_alias: bool,
}

#[derive(Debug, Default)]
pub(super) struct Ctab {
    pub atoms: Vec<CtabAtom>,
    pub bonds: Vec<Bond>,
    joined: FxHashSet<(NodeId, NodeId)>,
    /// What is lost from a query and a molecule alike.
    pub lost: Vec<String>,
    /// What is lost from a query, and means nothing in a molecule.
    pub ignored: Vec<String>,
    /// Whether it breaks the format in a way that stricter programs refuse.
    pub mended: bool,
    pub is_ours: bool,
}

/// An Sgroup: some atoms with a meaning of their own.
#[derive(Debug, Default)]
pub(super) struct Sgroup {
    pub kind: String,
    pub atoms: Vec<usize>,
    /// For a data group: the line that names its field, and the value.
    pub field: String,
    pub data: String,
}

impl Ctab {
    pub fn ignore(&mut self, feature: impl std::fmt::Display) {
        self.ignored.push(format!("{feature}: ignored"));
    }

    pub fn ignore_at(&mut self, atom: usize, feature: impl std::fmt::Display) {
        self.ignore(format_args!("{feature} on atom {}", atom + 1));
    }

    /// Returns the place of the atom.
    pub fn add_atom(&mut self, label: &str, [x, y, depth]: [f32; 3]) -> Parsed<usize> {
        if self.atoms.len() == MAX_NODES {
            return Err(TooLarge.to_string());
        }
        let mut atom = Atom::new(self.symbol(label)?, [x, y]);
        atom.isotope = match label {
            "D" => 2,
            "T" => 3,
            _ => 0,
        };
        self.atoms.push(CtabAtom {
            atom,
            depth,
            valence: None,
            unpaired_electrons: 0,
            hydrogen_count: None,
            substituents: 0,
            ring_bonds: 0,
            is_variable_end: false,
            has_alias: false,
        });
        Ok(self.atoms.len() - 1)
    }

    fn symbol(&mut self, label: &str) -> Parsed<Symbol> {
        if let Some(number) = element::number(label) {
            return Ok(Symbol::Element(number));
        }
        let generic =
            |label: &str| GENERIC_ATOMS.into_iter().find(|it| it.0 == label).map(|it| it.1);
        let place = self.atoms.len() + 1;
        if let Some(symbol) = generic(label) {
            return Ok(symbol);
        }
        if let Some(symbol) = label.strip_suffix('H').and_then(generic) {
            self.ignored.push(format!(
                "{label} at atom {place}: searched as {}, which is never hydrogen",
                &label[..1]
            ));
            return Ok(symbol);
        }
        let is_r_group =
            label.strip_prefix('R').is_some_and(|rest| !rest.contains(char::is_alphabetic));
        let is_group = SHORT_GROUPS.contains(&label)
            || (label.len() > 2 && label.contains(char::is_alphabetic));
        match label {
            "D" | "T" => return Ok(Symbol::Element(element::HYDROGEN)),
            // The elements of a list follow later.
            "*" | "L" => {}
            _ if is_r_group => {
                self.ignored.push(format!("the R-group at atom {place}: searched as any atom"))
            }
            _ if is_group || label == "LP" => {
                self.lost.push(format!(
                    "the label {} at atom {place}: taken as an unknown atom",
                    quoted(label)
                ));
            }
            _ => {
                self.mended = true;
                return element_in_any_case(label).map(Symbol::Element);
            }
        }
        Ok(Symbol::Any)
    }

    /// The ends are places in the list of atoms. Returns the bond, for its marks to be set.
    pub fn add_bond(&mut self, from: usize, to: usize, code: i32) -> Parsed<&mut Bond> {
        let known = BOND_CODES.into_iter().find(|it| it.0 == code).map(|it| it.1);
        let kind = known.or((code == 0).then_some(BondKind::Zero));
        let kind = kind.ok_or_else(|| format!("there is no bond type {code}"))?;
        let ends = (from.min(to) as NodeId, from.max(to) as NodeId);
        if from == to {
            return Err(format!("a bond joins atom {} to itself", from + 1));
        } else if !self.joined.insert(ends) {
            return Err(format!("atoms {} and {} are bonded twice", from + 1, to + 1));
        } else if self.bonds.len() == MAX_EDGES {
            return Err(TooLarge.to_string());
        }
        let place = self.bonds.len();
        self.bonds.push(Bond::new(from as NodeId, to as NodeId, kind));
        Ok(&mut self.bonds[place])
    }

    /// Sets a numeric property by its V3000 name. Those that mean nothing to a search are passed.
    pub fn set(&mut self, place: usize, property: &str, value: i32) -> Parsed<()> {
        let out_of_range = |_| format!("{property} cannot be {value}");
        let entry = &mut self.atoms[place];
        match (property, value) {
            ("CHG", _) => entry.atom.charge = value.try_into().map_err(out_of_range)?,
            (_, 0) => {}
            ("MASS", _) => entry.atom.isotope = value.try_into().map_err(out_of_range)?,
            ("RAD", _) => entry.unpaired_electrons = if value == 2 { 1 } else { 2 },
            ("VAL", -1 | 15) => entry.valence = Some(0),
            ("VAL", _) => entry.valence = Some(value.try_into().map_err(out_of_range)?),
            ("HCOUNT", _) => entry.hydrogen_count = Some(value.clamp(0, 4) as u8),
            ("SUBST", _) => entry.substituents = value,
            ("RBCNT", _) => entry.ring_bonds = value,
            ("UNSAT", _) => self.ignore_at(place, "the mark \"unsaturated\""),
            ("ATTCHPT", _) => self.ignore_at(place, "the attachment point"),
            ("INVRET" | "EXACHG", _) => self.ignore_at(place, "the reaction mark"),
            _ => {}
        }
        Ok(())
    }

    pub fn set_list<'a>(
        &mut self,
        place: usize,
        labels: impl Iterator<Item = &'a str>,
        negated: bool,
    ) -> Parsed<()> {
        let numbers =
            labels.map(|label| element_in_any_case(label.trim())).collect::<Parsed<Vec<_>>>()?;
        if numbers.is_empty() {
            return Err("the atom list is empty".to_owned());
        }
        self.atoms[place].atom.symbol =
            if negated { Symbol::NotList(numbers) } else { Symbol::List(numbers) };
        Ok(())
    }

    /// Takes what it can from the SMARTS that Marvin, Ketcher and RDKit put on an atom.
    pub fn set_smarts(&mut self, place: usize, smarts: &str) {
        let atom = &mut self.atoms[place].atom;
        let mut understood = true;
        for term in smarts.trim().trim_start_matches('[').trim_end_matches(']').split(';') {
            let number = term.strip_prefix('#').and_then(|number| number.parse().ok());
            match term {
                "R" | "!R0" => atom.topology = Topology::Ring,
                "!R" | "R0" => atom.topology = Topology::Chain,
                _ => {
                    understood &=
                        term == "*" || number.is_some_and(|it| atom.symbol == Symbol::Element(it))
                }
            }
        }
        if !understood {
            self.ignore_at(place, format_args!("the SMARTS {}", quoted(smarts)));
        }
    }

    pub fn add_group(&mut self, group: &Sgroup) {
        let is_field = |name: &str| group.field.contains(name);
        match group.kind.as_str() {
            // The atoms of an abbreviation or a multiple group are all in the table.
            "SUP" | "MUL" => {}
            "DAT" if is_field("MRV_IMPLICIT_H") => {
                let count = group.data.trim().strip_prefix("IMPL_H").and_then(|it| it.parse().ok());
                group.atoms.iter().for_each(|&atom| self.atoms[atom].atom.hydrogens = count);
            }
            "DAT" if is_field("SMARTSQ") => {
                group.atoms.iter().for_each(|&atom| self.set_smarts(atom, &group.data))
            }
            "DAT" if is_field("MRV_COORDINATE_BOND_TYPE") => {
                let place = group
                    .data
                    .trim()
                    .parse::<usize>()
                    .ok()
                    .and_then(|number| number.checked_sub(1));
                let bond = place.and_then(|place| self.bonds.get_mut(place));
                if let Some(bond) = bond.filter(|bond| bond.kind == BondKind::Any) {
                    bond.kind = BondKind::Dative;
                }
            }
            "DAT" => self.ignore("attached data"),
            "SRU" => self.ignored.push("the repeating unit: searched as drawn, once".to_owned()),
            kind => self.ignore(format_args!("the Sgroup of type {}", quoted(kind))),
        }
    }
}

fn element_in_any_case(label: &str) -> Parsed<u8> {
    let found =
        (1..=element::LAST).find(|&number| element::symbol(number).eq_ignore_ascii_case(label));
    found.ok_or_else(|| format!("{} is not an element", quoted(label)))
}

pub(super) fn topology(code: i32) -> Topology {
    match code {
        1 => Topology::Ring,
        2 => Topology::Chain,
        _ => Topology::Either,
    }
}

/// Only a single bond can be a wedge.
pub(super) fn set_wedge(bond: &mut Bond, wedge: Wedge) {
    if bond.kind == BondKind::Single || (bond.kind == BondKind::Double && wedge == Wedge::Either) {
        bond.wedge = wedge;
    }
}

pub(super) fn integer(text: &str, what: &str) -> Parsed<i32> {
    text.trim().parse().map_err(|_| format!("expected {what}, found {}", quoted(text)))
}

/// Programs that follow the user's locale write a decimal comma.
pub(super) fn coordinate(text: &str) -> Option<f32> {
    let value: f32 = text.trim().parse().or_else(|_| text.trim().replace(',', ".").parse()).ok()?;
    Some(if value.abs() < 1e9 { value } else { 0.0 })
}
