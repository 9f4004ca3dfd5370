//! A connection table as a molfile states it, with the codes that V2000 and V3000 share.

use rustc_hash::FxHashSet;

use crate::chem::{
    Atom, AtomLabel, Bond, BondKind, LAST_R_GROUP, Symbol, Topology, Wedge, element, parse_label,
};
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
/// Labels of two letters that stand for no one group. Any others that we do not know are slips.
const SHORT_LABELS: [&str; 8] = ["Ak", "Ht", "LP", "Cp", "Py", "Ns", "Bs", "Su"];
/// In a substitution or ring bond count.
pub(in crate::formats) const AS_DRAWN: i32 = -2;
pub(in crate::formats) const NONE_AT_ALL: i32 = -1;

/// A line of a molfile, after its number in the file.
pub(super) type NumberedLine<'a> = (u64, &'a str);
pub(super) type Parsed<T> = Result<T, String>;

/// An atom, with the properties whose meaning depends on its bonds.
#[derive(Debug)]
pub(in crate::formats) struct CtabAtom {
    pub atom: Atom,
    pub depth: f32,
    /// The charge that a symbol such as `O-` states, which no property line takes back.
    pub charge_in_symbol: i8,
    /// The hand of a centre, by the numbers of its neighbours.
    pub parity: i32,
    pub valence: Option<u8>,
    pub unpaired_electrons: u8,
    /// The query's least number of hydrogens beside those drawn, where 0 allows none.
    pub hydrogen_count: Option<u8>,
    /// Each is a count, [`AS_DRAWN`], [`NONE_AT_ALL`], or 0 if it is not stated.
    pub substituents: i32,
    pub ring_bonds: i32,
    /// Stands for a choice of atoms at the end of a bond.
    pub is_variable_end: bool,
    /// The label that is shown in its place.
    pub alias: Option<String>,
    /// That label says something other than its element, and we do not know what.
    pub has_unknown_alias: bool,
}

#[derive(Debug, Default)]
pub(in crate::formats) struct Ctab {
    pub atoms: Vec<CtabAtom>,
    pub bonds: Vec<Bond>,
    joined: FxHashSet<(NodeId, NodeId)>,
    /// What is lost from a query and a molecule alike.
    pub lost: Vec<String>,
    /// What is lost from a query, and means nothing in a molecule.
    pub ignored: Vec<String>,
    /// Whether it says something that no drawing holds, beside what is `ignored`.
    pub has_unread: bool,
    /// Whether it breaks the format, or leaves out hydrogens, so that stricter programs refuse it.
    pub mended: bool,
    /// Whether a label stands for atoms that other programs would not see in the table.
    pub relabelled: bool,
    /// The Sgroups of several atoms that are shown as their label.
    pub superatoms: Vec<Sgroup>,
    pub is_ours: bool,
    /// Whether its header says 2D.
    pub is_declared_flat: bool,
}

/// An Sgroup: some atoms with a meaning of their own.
#[derive(Debug, Clone, Default)]
pub(in crate::formats) struct Sgroup {
    pub kind: String,
    pub atoms: Vec<usize>,
    /// For a superatom: its label, and whether its atoms are shown instead.
    pub label: String,
    pub is_expanded: bool,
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
        self.atoms.push(CtabAtom {
            atom: Atom::new(Symbol::Any, [x, y]),
            depth,
            charge_in_symbol: 0,
            parity: 0,
            valence: None,
            unpaired_electrons: 0,
            hydrogen_count: None,
            substituents: 0,
            ring_bonds: 0,
            is_variable_end: false,
            alias: None,
            has_unknown_alias: false,
        });
        let place = self.atoms.len() - 1;
        match element::number(label) {
            Some(number) => self.atoms[place].atom.symbol = Symbol::Element(number),
            None => self.set_symbol(place, label)?,
        }
        Ok(place)
    }

    /// A symbol that is not spelt as an element is.
    fn set_symbol(&mut self, place: usize, text: &str) -> Parsed<()> {
        let is_word = text.len() > 2 && text.contains(char::is_alphabetic);
        let is_r_group =
            text.strip_prefix('R').is_some_and(|rest| !rest.contains(char::is_alphabetic));
        let is_group = |it: &AtomLabel| is_word && matches!(it.symbol, Symbol::Abbreviation(_));
        let label = AtomLabel::as_spelt(text).or_else(|| parse_label(text).ok().filter(is_group));
        match label {
            Some(label) => {
                self.atoms[place].charge_in_symbol = label.charge;
                self.relabel(place, &label);
            }
            // The elements of a list follow later, as does the number of an R#.
            None if text == "L" => {}
            None if is_r_group => self.atoms[place].atom.symbol = Symbol::RGroup(0),
            None if is_word || SHORT_LABELS.contains(&text) => self.name_unknown(place, text),
            None => {
                self.mended = true;
                self.atoms[place].atom.symbol = Symbol::Element(element_in_any_case(text)?);
                if text == "CO" {
                    self.lost.push(format!("atom {}: CO is taken as cobalt", place + 1));
                }
            }
        }
        Ok(())
    }

    pub fn name_unknown(&mut self, place: usize, label: &str) {
        let label = quoted(label);
        self.has_unread = true;
        self.lost
            .push(format!("the label {label} at atom {}: taken as an unknown atom", place + 1));
    }

    /// Makes an atom what a label says. A charge or isotope that only the table states is kept.
    pub fn relabel(&mut self, place: usize, label: &AtomLabel) {
        let atom = &mut self.atoms[place].atom;
        let before = atom.clone();
        label.apply(atom);
        atom.aromaticity = atom.aromaticity.or(before.aromaticity);
        let is_own_charge = matches!(label.symbol, Symbol::Abbreviation(group)
            if group.drawing().atoms.iter().any(|it| it.charge == before.charge));
        if atom.charge == 0 && !is_own_charge {
            atom.charge = before.charge;
        }
        if atom.isotope == 0 {
            atom.isotope = before.isotope;
        }
        self.relabelled |= match label.symbol {
            Symbol::Abbreviation(_) => true,
            // D and T belong to the format.
            Symbol::Element(element::HYDROGEN) if before.symbol == Symbol::Any => {
                label.isotope == 0
            }
            Symbol::Element(_) => {
                atom.hydrogens = before.hydrogens;
                *atom != before
            }
            _ => false,
        };
        if let Some(warning) = label.warning.as_ref().filter(|_| !self.is_ours) {
            self.lost.push(format!("atom {}: {warning}", place + 1));
        }
    }

    /// Marvin and ISIS mark subscripts and superscripts with backslashes.
    pub fn set_alias(&mut self, place: usize, text: &str) {
        let plain = ["\\s", "\\S", "\\n"]
            .iter()
            .fold(text.trim().to_owned(), |it, code| it.replace(code, ""));
        self.atoms[place].alias = Some(plain);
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
            ("CFG", _) => entry.parity = value,
            ("AAMAP", _) => self.has_unread = true,
            ("RAD", _) => entry.unpaired_electrons = if value == 2 { 1 } else { 2 },
            ("VAL", -1 | 15) => entry.valence = Some(0),
            ("VAL", _) => entry.valence = Some(value.try_into().map_err(out_of_range)?),
            ("HCOUNT", _) => entry.hydrogen_count = Some(value.clamp(0, 4) as u8),
            ("RGROUPS", _) if matches!(entry.atom.symbol, Symbol::RGroup(_) | Symbol::Any) => {
                let number = u16::try_from(value).ok().filter(|&it| it <= LAST_R_GROUP);
                entry.atom.symbol = Symbol::RGroup(number.unwrap_or(0));
            }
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
        let inner = smarts.trim().trim_start_matches('[').trim_end_matches(']');
        // Next to a comma, `&` binds more tightly than `;`. A recursive test is about other atoms.
        let separators = if inner.contains(',') { &[';'][..] } else { &[';', '&'] };
        let mut understood = !inner.contains('(');
        let symbol = if let Symbol::Element(it) = atom.symbol { element::symbol(it) } else { "*" };
        for term in inner.split(separators).filter(|_| !inner.contains('(')) {
            match term {
                "R" | "!R0" => atom.topology = Topology::Ring,
                "!R" | "R0" => atom.topology = Topology::Chain,
                "a" | "!A" => atom.aromaticity = Some(true),
                "A" | "!a" => atom.aromaticity = Some(false),
                "*" => {}
                _ if symbol != "H" && term == symbol => atom.aromaticity = Some(false),
                _ if symbol != "H" && term == symbol.to_lowercase() => {
                    atom.aromaticity = Some(true)
                }
                _ => understood &= term == smarts_of(&atom.symbol),
            }
        }
        if !understood {
            self.ignore_at(place, format_args!("the SMARTS {}", quoted(smarts)));
        }
    }

    pub fn add_group(&mut self, group: &Sgroup) {
        let is_field = |name: &str| group.field.contains(name);
        match group.kind.as_str() {
            "SUP" => match group.atoms[..] {
                _ if group.label.is_empty() => {}
                [atom] => self.set_alias(atom, &group.label),
                _ if group.is_expanded => {}
                _ => self.superatoms.push(group.clone()),
            },
            // The atoms of a multiple group are all in the table.
            "MUL" => {}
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

/// The elements that a symbol names, as the SMARTS of an atom states them.
pub(super) fn smarts_of(symbol: &Symbol) -> String {
    match symbol {
        Symbol::Element(number) => format!("#{number}"),
        Symbol::List(list) => Vec::from_iter(list.iter().map(|it| format!("#{it}"))).join(","),
        _ => "*".to_owned(),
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
pub(in crate::formats) fn set_wedge(bond: &mut Bond, wedge: Wedge) {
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
