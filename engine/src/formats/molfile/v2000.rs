//! The fixed columns of a V2000 connection table.
//!
//! Mail and web pages squeeze spaces, so a line that does not fit its columns is read by words.

use std::collections::BTreeMap;

use super::ctab::{Ctab, NumberedLine, Parsed, Sgroup, coordinate, integer, set_wedge, topology};
use crate::chem::{BondKind, Symbol, Wedge, element};
use crate::formats::Problem;
use crate::formats::record::quoted;

/// The tags of property lines that pair atoms with numbers, and their names in V3000.
const PROPERTIES: [(&str, &str); 8] = [
    ("CHG", "CHG"),
    ("ISO", "MASS"),
    ("RAD", "RAD"),
    ("SUB", "SUBST"),
    ("RBC", "RBCNT"),
    ("UNS", "UNSAT"),
    ("RGP", "RGROUPS"),
    ("APO", "ATTCHPT"),
];

#[derive(Default)]
struct Reader {
    ctab: Ctab,
    groups: BTreeMap<i32, Sgroup>,
    /// Whether a property line has replaced the charges and radicals of the atom block.
    charges_replaced: bool,
}

/// `lines` run from the counts line to just before `M  END`.
pub(super) fn parse(lines: &[NumberedLine]) -> Result<Ctab, Problem> {
    let (first, counts) = lines[0];
    let mut reader = Reader::default();
    let counts =
        reader.numbers::<2>(counts.get(..6).unwrap_or(counts)).or_else(|_| reader.numbers(counts));
    let [atoms, bonds] = counts.map_err(|cause| Problem::at(first, cause))?;
    let mut rest = lines[1..].iter().copied();
    for (count, what) in [(atoms, "atom"), (bonds, "bond")] {
        for place in 1..=count {
            let line = rest
                .find(|(_, line)| !reader.is_blank(line))
                .filter(|(_, line)| !line.starts_with("M "));
            let (number, line) = line.ok_or_else(|| {
                Problem::at(first, format!("{what} {place} of {count} is missing"))
            })?;
            let read = if what == "atom" { reader.atom(line) } else { reader.bond(line) };
            read.map_err(|cause| {
                Problem::at(number, format!("{what} {place} of {count}: {cause}"))
            })?;
        }
    }
    while let Some((number, line)) = rest.next() {
        // These two kinds of line are followed by a line of free text.
        let words: Vec<_> = line.split_whitespace().collect();
        let has_text = matches!(words[..], ["A" | "a", _] | ["G" | "g", ..]);
        let text = if has_text { rest.next() } else { None };
        reader
            .property(line, &words, text.map_or("", |(_, text)| text))
            .map_err(|cause| Problem::at(number, cause))?;
    }
    reader.groups.values().for_each(|group| reader.ctab.add_group(group));
    Ok(reader.ctab)
}

fn columns(line: &str, from: usize, to: usize) -> &str {
    line.get(from..to.min(line.len())).unwrap_or_default().trim()
}

fn fixed_position(line: &str) -> Option<[f32; 3]> {
    let [x, y, z] = [0, 10, 20].map(|from| coordinate(columns(line, from, from + 10)));
    Some([x?, y?, z?])
        .filter(|_| line.as_bytes().get(30) == Some(&b' ') && !columns(line, 31, 34).is_empty())
}

/// The position, and the words that follow it.
fn worded_position(line: &str) -> Option<([f32; 3], Vec<&str>)> {
    let mut words = line.split_whitespace();
    let [x, y, z] = [(); 3].map(|()| words.next().and_then(coordinate));
    Some(([x?, y?, z?], words.collect::<Vec<_>>())).filter(|(_, words)| {
        words.first().is_some_and(|label| !label.starts_with(|it: char| it.is_ascii_digit()))
    })
}

pub(super) fn is_atom(line: &str) -> bool {
    worded_position(line).is_some()
}

/// Numbers in columns of three, where a blank or missing one is 0.
fn fixed_numbers<const N: usize>(line: &str) -> Option<[i32; N]> {
    let mut numbers = [0; N];
    for (number, field) in numbers.iter_mut().zip(line.trim_end().as_bytes().chunks(3)) {
        let digits = field.trim_ascii_start();
        if !digits.is_empty() {
            *number = str::from_utf8(digits).ok().filter(|_| field.len() == 3)?.parse().ok()?;
        }
    }
    Some(numbers)
}

impl Reader {
    fn is_blank(&mut self, line: &str) -> bool {
        let is_blank = line.trim().is_empty();
        self.ctab.mended |= is_blank;
        is_blank
    }

    fn numbers<const N: usize>(&mut self, line: &str) -> Parsed<[i32; N]> {
        if let Some(numbers) = fixed_numbers(line) {
            return Ok(numbers);
        }
        self.ctab.mended = true;
        let mut numbers = [0; N];
        for (number, word) in numbers.iter_mut().zip(line.split_whitespace()) {
            *number = integer(word, "a whole number")?;
        }
        Ok(numbers)
    }

    /// The place of the atom with this number.
    fn place(&self, number: i32) -> Parsed<usize> {
        let place = usize::try_from(number).ok().and_then(|number| number.checked_sub(1));
        place
            .filter(|&place| place < self.ctab.atoms.len())
            .ok_or_else(|| format!("there is no atom {number}"))
    }

    fn atom(&mut self, line: &str) -> Parsed<()> {
        let fixed = || {
            let shift = Some(columns(line, 34, 36))
                .filter(|it| !it.is_empty())
                .map_or(Some(0), |it| it.parse().ok())?;
            let codes = fixed_numbers::<11>(line.get(36..).unwrap_or_default())?;
            Some((fixed_position(line)?, columns(line, 31, 34), shift, codes))
        };
        let (position, label, shift, codes) = match fixed() {
            Some(fields) => fields,
            None => {
                let (position, words) = worded_position(line).ok_or_else(|| {
                    format!("expected x, y, z and an element, found {}", quoted(line))
                })?;
                let number =
                    |place: usize| words.get(place).and_then(|word| word.parse().ok()).unwrap_or(0);
                self.ctab.mended = true;
                (position, words[0], number(1), std::array::from_fn(|place| number(place + 2)))
            }
        };
        self.ctab.mended |= line.contains(',');
        let place = self.ctab.add_atom(label, position)?;
        let [charge, parity, hydrogens, _, valence, no_hydrogens, _, _, map, inversion, exact] =
            codes;
        match charge {
            4 => self.ctab.set(place, "RAD", 2)?,
            1..=7 => self.ctab.set(place, "CHG", 4 - charge)?,
            _ => {}
        }
        if let (Symbol::Element(number), -9..=-1 | 1..=9) =
            (&self.ctab.atoms[place].atom.symbol, shift)
        {
            self.ctab.set(place, "MASS", element::weight(*number).round() as i32 + shift)?;
        }
        // Here 1 means H0, 2 means H1, and so on.
        let hydrogens = if hydrogens == 1 || no_hydrogens == 1 { -1 } else { hydrogens.max(1) - 1 };
        let properties = [
            ("CFG", parity),
            ("AAMAP", map),
            ("HCOUNT", hydrogens),
            ("VAL", valence),
            ("INVRET", inversion | exact),
        ];
        properties.into_iter().try_for_each(|(name, value)| self.ctab.set(place, name, value))
    }

    fn bond(&mut self, line: &str) -> Parsed<()> {
        let [from, to, code, stereo, _, ring, reaction] = self.numbers(line)?;
        let bond = self.ctab.add_bond(self.place(from)?, self.place(to)?, code)?;
        bond.topology = topology(ring);
        match stereo {
            1 => set_wedge(bond, Wedge::Up),
            6 => set_wedge(bond, Wedge::Down),
            3 | 4 => set_wedge(bond, Wedge::Either),
            _ => {}
        }
        if reaction != 0 {
            self.ctab.ignore(format_args!("the reaction mark on bond {}", self.ctab.bonds.len()));
        }
        Ok(())
    }

    /// A line after the bonds, with the text that belongs to it.
    fn property(&mut self, line: &str, words: &[&str], text: &str) -> Parsed<()> {
        match *words {
            ["M" | "m", tag, ref words @ ..] => {
                let tag = tag.to_ascii_uppercase();
                self.ctab.mended |= line.strip_prefix("M  ").is_none_or(|it| !it.starts_with(&tag));
                self.tagged(&tag, words, line)
            }
            ["A" | "a", atom] => {
                let place = self.place(integer(atom, "an atom number")?)?;
                self.ctab.set_alias(place, text);
                Ok(())
            }
            [atom, negated @ ("T" | "F" | "t" | "f"), _, ref numbers @ ..] => {
                let symbol = |number: &&str| element::symbol(number.parse().unwrap_or(0));
                let place = self.place(integer(atom, "an atom number")?)?;
                self.ctab.set_list(
                    place,
                    numbers.iter().map(symbol),
                    negated.eq_ignore_ascii_case("T"),
                )
            }
            ["V" | "G" | "g" | "S", ..] => Ok(()),
            // To pass over a bond that the counts leave out would be to search another molecule.
            _ if is_atom(line)
                || fixed_numbers(line).is_some_and(|[a, b, c]| a > 0 && b > 0 && c > 0) =>
            {
                Err("there are more atoms or bonds than the counts line says".to_owned())
            }
            _ => {
                self.ctab.mended = true;
                Ok(())
            }
        }
    }

    fn tagged(&mut self, tag: &str, words: &[&str], line: &str) -> Parsed<()> {
        let number = |place: usize| integer(words.get(place).unwrap_or(&""), "a whole number");
        let pairs = (1..words.len())
            .step_by(2)
            .map(|place| Ok::<_, String>((number(place)?, number(place + 1)?)));
        if matches!(tag, "CHG" | "RAD") && !std::mem::replace(&mut self.charges_replaced, true) {
            for entry in &mut self.ctab.atoms {
                entry.atom.charge = entry.charge_in_symbol;
                entry.unpaired_electrons = 0;
            }
        }
        let property = PROPERTIES.iter().find(|it| it.0 == tag).map(|it| it.1);
        match (tag, property.or((tag == "ZCH").then_some("CHG"))) {
            (_, Some(name)) => {
                for pair in pairs {
                    let (atom, value) = pair?;
                    self.ctab.set(self.place(atom)?, name, value)?;
                }
            }
            ("HYD", _) => {
                for pair in pairs {
                    let (atom, count) = pair?;
                    let place = self.place(atom)?;
                    self.ctab.atoms[place].atom.hydrogens = count.try_into().ok();
                }
            }
            ("ZBO", _) => pairs.into_iter().try_for_each(|pair| self.set_order(pair?))?,
            ("ALS", _) => {
                let negated = matches!(words.get(2), Some(&("T" | "t")));
                self.ctab.set_list(
                    self.place(number(0)?)?,
                    words.iter().skip(3).copied(),
                    negated,
                )?;
            }
            ("MRV", _) if words.first() == Some(&"SMA") => {
                self.ctab.set_smarts(self.place(number(1)?)?, words.get(2).unwrap_or(&""));
            }
            ("LIN", _) => {
                self.ctab.ignored.push("the link node: searched as drawn, once".to_owned())
            }
            ("LOG", _) => self.ctab.ignore("R-group logic"),
            ("$3D", _) => self.ctab.ignore("3D constraints"),
            ("STY", _) => {
                for pair in words.get(1..).unwrap_or_default().chunks_exact(2) {
                    let group = self.groups.entry(integer(pair[0], "a group number")?).or_default();
                    group.kind = pair[1].to_ascii_uppercase();
                }
            }
            ("SDS", _) if words.first() == Some(&"EXP") => {
                for number in (2..words.len()).filter_map(|place| number(place).ok()) {
                    self.groups.entry(number).and_modify(|group| group.is_expanded = true);
                }
            }
            ("SAL" | "SMT" | "SDT" | "SED" | "SCD", _) => {
                let atoms =
                    (2..words.len()).filter_map(|place| self.place(number(place).ok()?).ok());
                let atoms: Vec<_> = atoms.collect();
                let group = number(0).ok().and_then(|number| self.groups.get_mut(&number));
                match (group, tag) {
                    (Some(group), "SAL") => group.atoms.extend(atoms),
                    (Some(group), "SMT") => group.label = words[1..].join(" "),
                    (Some(group), "SDT") => line.clone_into(&mut group.field),
                    (Some(group), _) => group.data += columns(line, 11, line.len()),
                    (None, _) => self.ctab.mended = true,
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// The extension for orders that the bond block has no code for.
    fn set_order(&mut self, (number, order): (i32, i32)) -> Parsed<()> {
        let place = usize::try_from(number).ok().and_then(|number| number.checked_sub(1));
        let bond = place.and_then(|place| self.ctab.bonds.get_mut(place));
        let bond = bond.ok_or_else(|| format!("there is no bond {number}"))?;
        match order {
            0 => bond.kind = BondKind::Zero,
            4 => bond.kind = BondKind::Quadruple,
            _ => {}
        }
        Ok(())
    }
}
