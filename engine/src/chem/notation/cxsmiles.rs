//! Reads CXSMILES: a SMILES, and a block of fields that refer to its atoms and bonds by their
//! places, from 0. A field is honoured, is named in a remark, or means nothing to a search.

use rustc_hash::FxHashSet;

use super::cx_block::{field_length, labels, split_smiles, unescaped};
use super::smiles::parse_plain_smiles;
use crate::chem::element::{CARBON, HYDROGEN};
use crate::chem::{
    AtomLabel, BondKind, Drawing, Symbol, SyntaxError, Topology, implicit_hydrogens, parse_label,
};
use crate::graph::{Adjacency, NodeId, Stereo, StereoGroup, cycle_edges};

/// A structure that was read from one line.
#[derive(Debug, Clone, PartialEq)]
pub struct LineStructure {
    /// It has no positions.
    pub drawing: Drawing,
    /// What the text says and the drawing does not.
    pub unread: Vec<String>,
    /// What was chosen where the text leaves a choice.
    pub assumed: Vec<String>,
}

impl From<Drawing> for LineStructure {
    fn from(drawing: Drawing) -> Self {
        Self { drawing, unread: Vec::new(), assumed: Vec::new() }
    }
}

impl LineStructure {
    /// The drawing, and all that a user should be told about it.
    pub fn with_remarks(mut self) -> (Drawing, Vec<String>) {
        self.unread.append(&mut self.assumed);
        (self.drawing, self.unread)
    }
}

/// Reads one SMILES or CXSMILES, with no name after it. The drawing has no positions.
///
/// It has no way to remark on a block that the drawing holds only in part, and so refuses one.
pub fn parse_smiles(text: &str) -> Result<Drawing, SyntaxError> {
    let read = parse_cxsmiles(text)?;
    match read.unread.into_iter().next() {
        Some(cause) => Err(error_at(text, text.find('|').unwrap_or(0), cause)),
        None => Ok(read.drawing),
    }
}

/// Reads one SMILES with its block, if it has one, and no name after it.
pub fn parse_cxsmiles(text: &str) -> Result<LineStructure, SyntaxError> {
    let Some(start) = text.find('|').filter(|&at| text[..at].ends_with(char::is_whitespace)) else {
        return parse_plain_smiles(text).map(LineStructure::from);
    };
    let drawing = parse_plain_smiles(&text[..start])?;
    let block = match split_smiles(text) {
        (_, Some(block), "") => block,
        (_, Some(_), rest) => {
            let at = text.trim_end().len() - rest.len();
            return Err(error_at(text, at, "expected nothing after the CXSMILES block".into()));
        }
        _ => return Err(error_at(text, start, "this CXSMILES block is never closed".into())),
    };
    let mut reader = BlockReader::new(drawing);
    let (mut at, end) = (start + 1, start + block.len() - 1);
    while at < end {
        let rest = &text[at..end];
        let fault = |cause: String| error_at(text, at, format!("in the CXSMILES block, {cause}"));
        let length =
            field_length(rest).ok_or_else(|| fault("a bracket or $ is never closed".into()))?;
        reader.field(rest[..length].trim()).map_err(fault)?;
        at += length + usize::from(rest[length..].starts_with(','));
    }
    Ok(reader.finish())
}

fn error_at(text: &str, at: usize, cause: String) -> SyntaxError {
    SyntaxError { cause, column: text[..at].chars().count() + 1 }
}

/// Fields that change neither a molecule nor a query: fragment grouping, lone pairs, the order of
/// ligands, attached data, and the local parities of bicycles, which repeat what `@` says.
const WITHOUT_BEARING: [&str; 9] = ["f", "lp", "LP", "LO", "SgD", "SgH", "THB", "TLB", "TEB"];

/// Fields that a drawing cannot hold.
const UNSUPPORTED: [(&str, &str); 8] = [
    ("Sg", "repeating units and other S-groups"),
    ("LN", "link nodes"),
    ("m", "bonds to one of several atoms"),
    ("RG", "R-group definitions"),
    ("LOG", "R-group conditions"),
    ("u", "unsaturated atoms"),
    ("@", "local parities"),
    ("@@", "local parities"),
];

type Read<T = ()> = Result<T, String>;

struct BlockReader {
    read: LineStructure,
    adjacency: Adjacency,
    /// The atoms whose centres, and the atoms whose double bonds, are stated to be unknown.
    wavy: FxHashSet<NodeId>,
    /// The double bonds that the block states anew, and whether each is cis.
    sides: Vec<Option<Option<bool>>>,
    unpaired_electrons: Vec<u8>,
    /// Found when a field first asks.
    on_cycle: Option<Vec<bool>>,
    is_relative: bool,
    has_groups: bool,
}

impl BlockReader {
    fn new(drawing: Drawing) -> Self {
        Self {
            adjacency: Adjacency::new(drawing.atoms.len(), drawing.ends()),
            wavy: FxHashSet::default(),
            sides: vec![None; drawing.bonds.len()],
            unpaired_electrons: vec![0; drawing.atoms.len()],
            on_cycle: None,
            is_relative: false,
            has_groups: false,
            read: drawing.into(),
        }
    }

    fn field(&mut self, field: &str) -> Read {
        if field.is_empty() || field.starts_with('(') || field.starts_with("$_AV:") {
            return Ok(());
        }
        if let Some(text) = field.strip_prefix('$').and_then(|it| it.strip_suffix('$')) {
            let mut filled = labels(text).enumerate().filter(|(_, label)| !label.is_empty());
            return filled.try_for_each(|(atom, label)| self.label(&atom.to_string(), &label));
        }
        let (tag, list) = field.split_once(':').unwrap_or((field, ""));
        let mut entries = list.split(',').filter(|entry| !entry.is_empty());
        match tag {
            "r" => self.is_relative = true,
            "a" => {
                self.has_groups = true;
                entries.try_for_each(|atom| self.atom(atom).map(drop))?;
            }
            "^1" | "^2" | "^3" | "^4" | "^5" | "^6" | "^7" => {
                let electrons = 1 + u8::from(tag >= "^2") + u8::from(tag >= "^5");
                for entry in entries {
                    let atom = self.atom(entry)?;
                    self.unpaired_electrons[usize::from(atom)] = electrons;
                }
            }
            "C" => entries.try_for_each(|entry| self.retype(entry, BondKind::Dative))?,
            "H" => entries.try_for_each(|entry| self.retype(entry, BondKind::Zero))?,
            "Z" => {
                for entry in entries {
                    let bond = self.bond(entry)?;
                    self.read.drawing.bonds[bond].kind = BondKind::Zero;
                }
            }
            "c" | "t" | "ctu" => {
                for entry in entries {
                    let bond = self.bond(entry)?;
                    self.sides[bond] = Some((tag != "ctu").then_some(tag == "c"));
                }
            }
            "w" => {
                for entry in entries {
                    let atom = self.atom(entry.split_once('.').map_or(entry, |it| it.0))?;
                    self.wavy.insert(atom);
                }
            }
            "wU" | "wD" => entries.try_for_each(|entry| self.wedge(entry))?,
            "s" => entries.try_for_each(|entry| self.substitution_count(entry))?,
            "rb" => entries.try_for_each(|entry| self.ring_bond_count(entry))?,
            "atomProp" => list.split(':').try_for_each(|entry| self.property(entry))?,
            _ if WITHOUT_BEARING.contains(&tag) => {}
            _ if let Some(group) = stereo_group(tag) => {
                entries.try_for_each(|atom| self.join(atom, group))?;
            }
            _ => match UNSUPPORTED.iter().find(|it| it.0 == tag) {
                Some((_, what)) => self.leave(format!("{what} ({tag}:) are not read")),
                None => self.leave(format!("the CXSMILES field \"{}\" is unknown", short(tag))),
            },
        }
        Ok(())
    }

    /// Notes what is not read. A few remarks tell a user as much as thousands would.
    fn leave(&mut self, remark: String) {
        const MOST: usize = 20;
        if self.read.unread.len() < MOST && !self.read.unread.contains(&remark) {
            self.read.unread.push(remark);
        }
    }

    fn atom(&self, text: &str) -> Read<NodeId> {
        place(text, self.read.drawing.atoms.len(), "atom").map(|atom| atom as NodeId)
    }

    fn bond(&self, text: &str) -> Read<usize> {
        place(text, self.read.drawing.bonds.len(), "bond")
    }

    fn join(&mut self, atom: &str, group: StereoGroup) -> Read {
        let atom = self.atom(atom)?;
        self.has_groups = true;
        match self.read.drawing.atoms[usize::from(atom)].stereo_group.replace(group) {
            Some(other) if other != group => Err(format!("atom {atom} is in two stereo groups")),
            _ => Ok(()),
        }
    }

    /// Reads `atom.bond`, and makes that bond one of this kind, from that atom.
    fn retype(&mut self, entry: &str, kind: BondKind) -> Read {
        let (atom, place) = pair(entry, '.')?;
        let (atom, place) = (self.atom(atom)?, self.bond(place)?);
        let bond = &mut self.read.drawing.bonds[place];
        if bond.to == atom {
            std::mem::swap(&mut bond.from, &mut bond.to);
        } else if bond.from != atom {
            return Err(format!("bond {place} does not end at atom {atom}"));
        }
        bond.kind = kind;
        Ok(())
    }

    /// A wedge usually repeats an `@`. Where it does not, it states an axis, or a centre by way of
    /// the coordinates.
    fn wedge(&mut self, entry: &str) -> Read {
        let atom = self.atom(pair(entry, '.')?.0)?;
        let mut marks = self.read.drawing.written_stereo.iter().flatten();
        if !marks.any(|mark| matches!(*mark, Stereo::Centre { node, .. } if node == atom)) {
            self.leave(format!("the wedge at atom {}, which has no @, is not read", atom + 1));
        }
        Ok(())
    }

    fn substitution_count(&mut self, entry: &str) -> Read {
        let (atom, count) = pair(entry, ':')?;
        let (atom, atoms) = (self.atom(atom)?, &mut self.read.drawing.atoms);
        let is_heavy = |next: NodeId| atoms[usize::from(next)].symbol != Symbol::Element(HYDROGEN);
        let drawn = self.adjacency.of(atom).iter().filter(|link| is_heavy(link.0)).count();
        if count == "*" || count.parse() == Ok(drawn) {
            atoms[usize::from(atom)].no_further_substituents = true;
        } else {
            self.leave(format!("the substitution count on atom {} is not read", atom + 1));
        }
        Ok(())
    }

    fn ring_bond_count(&mut self, entry: &str) -> Read {
        let (atom, count) = pair(entry, ':')?;
        let atom = self.atom(atom)?;
        let on_cycle = self.on_cycle.get_or_insert_with(|| cycle_edges(&self.adjacency));
        let in_ring = self.adjacency.of(atom).iter().any(|link| on_cycle[link.1]);
        let in_chain = count == "0" || (count == "*" && !in_ring);
        self.read.drawing.atoms[usize::from(atom)].topology =
            if in_chain { Topology::Chain } else { Topology::Ring };
        if !in_chain {
            self.leave(format!(
                "the ring bond count on atom {} is read as any ring atom",
                atom + 1
            ));
        }
        Ok(())
    }

    /// RDKit keeps the label of a `*` in a property. The others are data.
    fn property(&mut self, entry: &str) -> Read {
        match entry.split_once(".dummyLabel.") {
            Some((atom, label)) if label != "*" => self.label(atom, &unescaped(label)),
            _ => Ok(()),
        }
    }

    fn label(&mut self, atom: &str, text: &str) -> Read {
        let place = self.atom(atom)?;
        let atom = &mut self.read.drawing.atoms[usize::from(place)];
        let generic = text.strip_suffix("_p").or_else(|| text.strip_suffix("_e"));
        let name = match generic.or_else(|| text.strip_prefix('_')).unwrap_or(text) {
            // Attachment points are wildcards, as they were written.
            name if name == "star" || name.starts_with("AP") => return Ok(()),
            name => name,
        };
        let is_wildcard = !matches!(atom.symbol, Symbol::Element(1..));
        // A molfile's alias sits on a carbon. On other elements a label is the atom's name.
        let may_be_alias = atom.symbol == Symbol::Element(CARBON)
            && atom.hydrogens.is_none()
            && self.adjacency.of(place).len() == 1;
        let is_group =
            |label: &AtomLabel| matches!(label.symbol, Symbol::Abbreviation(_) | Symbol::RGroup(_));
        let (number, shown) = (place + 1, short(text));
        let is_lone = self.adjacency.of(place).is_empty();
        // By itself a label may be an ion, a radical or a solvent: Tfa, NO, TMS.
        let fits =
            |label: &AtomLabel| !(is_lone && matches!(label.symbol, Symbol::Abbreviation(_)));
        match parse_label(name).ok().filter(fits) {
            Some(label)
                if is_wildcard || generic.is_some() || (may_be_alias && is_group(&label)) =>
            {
                let (charge, isotope) = (atom.charge, atom.isotope);
                label.apply(atom);
                if label.charge == 0 {
                    atom.charge = charge;
                }
                // RDKit writes the number of an R label as its isotope.
                if label.isotope == 0 && !is_group(&label) {
                    atom.isotope = isotope;
                }
                self.read.assumed.extend(label.warning.map(|it| format!("atom {number}: {it}")));
            }
            Some(label) if is_group(&label) => {
                self.leave(format!("the label {shown} is not read, since atom {number} is no *"));
            }
            None if is_wildcard => {
                self.leave(format!("the label {shown} is unknown: atom {number} is a wildcard"));
            }
            _ => {}
        }
        Ok(())
    }

    fn finish(mut self) -> LineStructure {
        let marks = self.marks();
        if self.is_relative
            && !self.has_groups
            && marks.iter().any(|mark| matches!(mark, Stereo::Centre { .. }))
        {
            self.leave(
                "relative stereo (r) is read as the hand written; &1 or o1 means both".into(),
            );
        }
        let drawing = &mut self.read.drawing;
        drawing.written_stereo = Some(marks);
        number_groups_from_one(drawing);
        // Hydrogens in brackets allow for the radical already.
        if self.unpaired_electrons.iter().any(|&electrons| electrons > 0) {
            let counts = implicit_hydrogens(drawing).into_iter().zip(self.unpaired_electrons);
            for (atom, (implied, electrons)) in drawing.atoms.iter_mut().zip(counts) {
                if electrons > 0 {
                    atom.hydrogens.get_or_insert(implied.saturating_sub(electrons));
                }
            }
        }
        self.read
    }

    /// The marks of the SMILES, as the block changes them.
    fn marks(&mut self) -> Vec<Stereo> {
        let mut marks = self.read.drawing.written_stereo.take().unwrap_or_default();
        marks.retain(|mark| {
            let Stereo::DoubleBond { ends: [from, to], .. } = *mark else { return true };
            !self.adjacency.of(from).iter().any(|it| it.0 == to && self.sides[it.1].is_some())
        });
        // Cis and trans are said of the first neighbour at each end.
        let first_beside = |end: NodeId, other: NodeId| {
            self.adjacency.of(end).iter().map(|link| link.0).filter(|&next| next != other).min()
        };
        let stated = self.read.drawing.ends().zip(&self.sides).filter_map(|((from, to), &cis)| {
            let (cis, neighbours) = (cis??, [first_beside(from, to)?, first_beside(to, from)?]);
            Some(Stereo::DoubleBond { ends: [from, to], neighbours, cis })
        });
        marks.extend(stated);
        marks.retain(|mark| match mark {
            Stereo::Centre { node, .. } => !self.wavy.contains(node),
            Stereo::DoubleBond { ends, .. } => !ends.iter().any(|end| self.wavy.contains(end)),
        });
        marks
    }
}

/// Reads `&1` or `o1`.
fn stereo_group(tag: &str) -> Option<StereoGroup> {
    match tag.split_at_checked(1)? {
        ("&", number) => number.parse().ok().map(StereoGroup::And),
        ("o", number) => number.parse().ok().map(StereoGroup::Or),
        _ => None,
    }
}

/// Some programs count groups from 0, which a molfile cannot. That group gets a free number.
fn number_groups_from_one(drawing: &mut Drawing) {
    for kind in [StereoGroup::And, StereoGroup::Or] {
        let has = |number| drawing.atoms.iter().any(|it| it.stereo_group == Some(kind(number)));
        if has(0) {
            let free = (1..=u16::MAX).find(|&number| !has(number)).map(kind);
            let groups = drawing.atoms.iter_mut().map(|atom| &mut atom.stereo_group);
            groups.filter(|group| **group == Some(kind(0))).for_each(|group| *group = free);
        }
    }
}

fn place(text: &str, count: usize, what: &str) -> Read<usize> {
    match text.trim().parse() {
        Ok(place) if place < count => Ok(place),
        Ok(place) => Err(format!("there is no {what} {place} among {count}, counted from 0")),
        Err(_) => Err(format!("\"{}\" is not the number of any {what}", short(text))),
    }
}

fn pair(entry: &str, between: char) -> Read<(&str, &str)> {
    entry.split_once(between).ok_or_else(|| format!("\"{}\" lacks its '{between}'", short(entry)))
}

/// As much of a text as a message shows.
fn short(text: &str) -> String {
    text.chars().filter(|letter| !letter.is_control()).take(24).collect()
}
