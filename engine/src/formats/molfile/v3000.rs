//! The free format of a V3000 connection table: blocks of entries, each with `KEY=VALUE` options.

use rustc_hash::FxHashMap;

use super::ctab::{Ctab, NumberedLine, Parsed, Sgroup, coordinate, integer, set_wedge, topology};
use crate::chem::{BondKind, Symbol, Topology, Wedge};
use crate::formats::Problem;
use crate::formats::record::quoted;
use crate::graph::StereoGroup;

/// Our own options, for what the format cannot say. Other programs pass over them.
pub(super) const IN_RING: &str = "GBLENDER_RING";
pub(super) const AROMATIC: &str = "GBLENDER_AROMATIC";
pub(super) const QUADRUPLE: &str = "GBLENDER_QUADRUPLE";

#[derive(Default)]
struct Reader {
    ctab: Ctab,
    /// The place of each atom, by its number in the file.
    places: FxHashMap<i32, usize>,
    /// The blocks that are open, outermost first.
    blocks: Vec<String>,
    counts: Option<[i32; 2]>,
}

/// `lines` run from the counts line to just before `M  END`.
pub(super) fn parse(lines: &[NumberedLine]) -> Result<Ctab, Problem> {
    let (mut reader, mut entry) = (Reader::default(), String::new());
    for &(number, line) in &lines[1..] {
        reader.ctab.mended |= !line.starts_with("M  V30 ");
        let Some(part) = entry_in(line) else { continue };
        match part.trim_end().strip_suffix('-') {
            Some(continued) => entry += continued,
            None => {
                entry += part;
                reader.entry(&words(&entry)).map_err(|cause| Problem::at(number, cause))?;
                entry.clear();
            }
        }
    }
    let found = [reader.ctab.atoms.len() as i32, reader.ctab.bonds.len() as i32];
    let cause = match reader.counts {
        None => "the V3000 table has no COUNTS line".to_owned(),
        Some([atoms, bonds]) if [atoms, bonds] != found => {
            format!(
                "the counts are {atoms} atoms and {bonds} bonds, but {} and {} follow",
                found[0], found[1]
            )
        }
        Some(_) => {
            reader.ctab.mended |= !reader.blocks.is_empty();
            return Ok(reader.ctab);
        }
    };
    Err(Problem::at(lines[0].0, cause))
}

/// What follows the `M  V30` of a line, in any case and with any spaces.
pub(super) fn entry_in(line: &str) -> Option<&str> {
    let rest = line.trim_start().strip_prefix(['M', 'm'])?.trim_start();
    rest.strip_prefix(['V', 'v'])?.strip_prefix("30")?.strip_prefix(char::is_whitespace)
}

/// Splits at the spaces that are in neither quotes nor brackets.
fn words(entry: &str) -> Vec<&str> {
    let (mut in_quotes, mut depth) = (false, 0);
    let words = entry.split(move |letter: char| {
        match letter {
            '"' => in_quotes = !in_quotes,
            '(' | '[' if !in_quotes => depth += 1,
            ')' | ']' if !in_quotes => depth -= 1,
            _ => {}
        }
        letter.is_whitespace() && !in_quotes && depth <= 0
    });
    words.filter(|word| !word.is_empty()).collect()
}

fn options<'a>(words: &[&'a str]) -> impl Iterator<Item = (String, &'a str)> {
    let pairs = words.iter().filter_map(|word| word.split_once('='));
    pairs.map(|(key, value)| (key.to_ascii_uppercase(), value.trim_matches('"')))
}

/// The members of a list such as `(2 7 9)`, which starts with their count.
fn listed(value: &str) -> impl Iterator<Item = &str> {
    value.trim_matches(['(', ')']).split_whitespace().skip(1)
}

impl Reader {
    fn entry(&mut self, words: &[&str]) -> Parsed<()> {
        let is = |word: &str, keyword: &str| word.eq_ignore_ascii_case(keyword);
        // What lies deeper belongs to an R-group or a template, and not to the molecule itself.
        let block = match &self.blocks[..] {
            [outer] if outer == "CTAB" => "CTAB",
            [outer, inner] if outer == "CTAB" => inner,
            _ => "",
        };
        match (block, words) {
            (_, [begin, name, ..]) if is(begin, "BEGIN") => {
                self.blocks.push(name.to_ascii_uppercase());
                match name.to_ascii_uppercase().as_str() {
                    "RGROUP" => self.ctab.ignore("R-group definitions"),
                    "OBJ3D" => self.ctab.ignore("3D constraints"),
                    _ => {}
                }
            }
            (_, [end, ..]) if is(end, "END") => drop(self.blocks.pop()),
            ("CTAB", [counts, atoms, bonds, ..]) if is(counts, "COUNTS") => {
                self.counts = Some([integer(atoms, "a count")?, integer(bonds, "a count")?]);
            }
            ("CTAB", [link, ..]) if is(link, "LINKNODE") => {
                self.ctab.ignored.push("the link node: searched as drawn, once".to_owned());
            }
            ("ATOM", [number, not, rest @ ..]) if is(not, "NOT") => {
                self.atom(number, true, rest)?
            }
            ("ATOM", [number, rest @ ..]) => self.atom(number, false, rest)?,
            ("BOND", [_, code, from, to, rest @ ..]) => self.bond(code, [from, to], rest)?,
            ("BOND", [_, ..]) => {
                return Err("expected a bond: its number, type and two atoms".to_owned());
            }
            ("SGROUP", [first, kind, rest @ ..]) if !is(first, "DEFAULT") => self.group(kind, rest),
            ("COLLECTION", [name, rest @ ..]) => self.collection(name, rest)?,
            _ => {}
        }
        Ok(())
    }

    fn place(&self, number: &str) -> Parsed<usize> {
        let number = integer(number, "an atom number")?;
        self.places.get(&number).copied().ok_or_else(|| format!("there is no atom {number}"))
    }

    fn atom(&mut self, number: &str, negated: bool, words: &[&str]) -> Parsed<()> {
        let position = |axis: usize| words.get(axis + 1).and_then(|word| coordinate(word));
        let (Some(x), Some(y), Some(z)) = (position(0), position(1), position(2)) else {
            return Err(format!(
                "expected an element, x, y and z, found {}",
                quoted(&words.join(" "))
            ));
        };
        let label = words[0].trim_matches('"');
        let is_template = options(words).any(|(key, _)| key == "CLASS");
        let place = if let Some((before, list)) = label.split_once('[') {
            let place = self.ctab.add_atom("L", [x, y, z])?;
            let negated = negated || before.trim().eq_ignore_ascii_case("NOT");
            self.ctab.set_list(place, list.trim_end_matches(']').split(','), negated)?;
            place
        } else if is_template {
            // The monomer C is cysteine or cytosine, not carbon.
            let place = self.ctab.add_atom("*", [x, y, z])?;
            self.ctab.has_unread = true;
            self.ctab.lost.push(format!(
                "the monomer {} at atom {}: taken as an unknown atom",
                quoted(label),
                place + 1
            ));
            place
        } else {
            self.ctab.add_atom(label, [x, y, z])?
        };
        if self.places.insert(integer(number, "an atom number")?, place).is_some() {
            return Err(format!("there are two atoms {number}"));
        }
        self.ctab.set(place, "AAMAP", words.get(4).and_then(|it| it.parse().ok()).unwrap_or(0))?;
        for (key, value) in options(&words[4..]) {
            match (key.as_str(), value.parse::<f32>()) {
                (IN_RING, _) => self.ctab.atoms[place].atom.topology = Topology::Ring,
                (AROMATIC, Ok(sign)) => self.ctab.atoms[place].atom.aromaticity = Some(sign > 0.0),
                ("RGROUPS", Err(_)) => {
                    let first = listed(value).next().and_then(|number| number.parse().ok());
                    self.ctab.set(place, &key, first.unwrap_or(0))?;
                }
                (_, Ok(value)) => self.ctab.set(place, &key, value.round() as i32)?,
                ("CHG" | "MASS", Err(_)) => {
                    return Err(format!("{key} cannot be {}", quoted(value)));
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn bond(&mut self, code: &str, [from, to]: [&str; 2], words: &[&str]) -> Parsed<()> {
        let (from, to) = (self.place(from)?, self.place(to)?);
        self.ctab.add_bond(from, to, integer(code, "a bond type")?)?;
        let number = self.ctab.bonds.len();
        for (key, value) in options(words) {
            let bond = &mut self.ctab.bonds[number - 1];
            match (key.as_str(), value) {
                ("CFG", "1") => set_wedge(bond, Wedge::Up),
                ("CFG", "2") => set_wedge(bond, Wedge::Either),
                ("CFG", "3") => set_wedge(bond, Wedge::Down),
                ("TOPO", _) => bond.topology = topology(integer(value, "a topology")?),
                (QUADRUPLE, _) => bond.kind = BondKind::Quadruple,
                ("RXCTR", value) if value != "0" => {
                    self.ctab.ignore(format_args!("the reaction mark on bond {number}"))
                }
                ("ENDPTS", _) => {
                    let is_star = |&end: &usize| self.ctab.atoms[end].atom.symbol == Symbol::Any;
                    if let Some(end) = [from, to].into_iter().find(is_star) {
                        self.ctab.atoms[end].is_variable_end = true;
                    }
                    self.ctab.has_unread = true;
                    self.ctab
                        .lost
                        .push(format!("the several possible ends of bond {number}: not joined"));
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Only the stereo groups matter. A centre in none is absolute, as one in STEABS is.
    fn collection(&mut self, name: &str, words: &[&str]) -> Parsed<()> {
        let name = name.trim_matches('"').to_ascii_uppercase();
        let number = |digits: &str| {
            let number = digits.parse().ok().filter(|&number| number > 0);
            number.ok_or_else(|| format!("{} is no number of a stereo group", quoted(digits)))
        };
        let group = match name.strip_prefix("MDLV30/").and_then(|it| it.split_at_checked(6)) {
            Some(("STERAC", digits)) => number(digits).map(StereoGroup::And),
            Some(("STEREL", digits)) => number(digits).map(StereoGroup::Or),
            _ => return Ok(()),
        };
        match group {
            Ok(group) => {
                for (_, atoms) in options(words).filter(|(key, _)| key == "ATOMS") {
                    for number in listed(atoms) {
                        let place = self.place(number)?;
                        self.ctab.atoms[place].atom.stereo_group = Some(group);
                    }
                }
            }
            Err(cause) => self.ctab.lost.push(format!("{cause}: its centres are taken as drawn")),
        }
        Ok(())
    }

    fn group(&mut self, kind: &str, words: &[&str]) {
        let mut group = Sgroup { kind: kind.to_ascii_uppercase(), ..Sgroup::default() };
        for (key, value) in options(words) {
            match key.as_str() {
                "ATOMS" => {
                    group.atoms = listed(value).filter_map(|it| self.place(it).ok()).collect();
                }
                "LABEL" => value.clone_into(&mut group.label),
                "ESTATE" => group.is_expanded = value == "E",
                "FIELDNAME" | "QUERYTYPE" => group.field += value,
                "FIELDDATA" => value.clone_into(&mut group.data),
                _ => {}
            }
        }
        self.ctab.add_group(&group);
    }
}
