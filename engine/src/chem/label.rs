//! Reads the label of one atom, typed or from a file: whole, or not at all.

use super::element::{self, HYDROGEN};
use super::{Abbreviation, Atom, Symbol};

/// The generic atoms. With an H after it, each also stands for a hydrogen.
pub const GENERIC_ATOMS: [(&str, Symbol); 4] =
    [("A", Symbol::Any), ("Q", Symbol::Hetero), ("X", Symbol::Halogen), ("M", Symbol::Metal)];
/// The highest number of an R label, which is what three columns of a molfile hold.
pub const LAST_R_GROUP: u16 = 999;
/// No label is longer, not even a list of all the elements.
const LONGEST: usize = 512;

/// Spellings of groups that have a second meaning: what is taken, and what is not.
const AMBIGUOUS_GROUPS: [(&str, &str, &str); 7] = [
    ("Ac", "acetyl", "actinium"),
    ("Pr", "n-propyl", "praseodymium"),
    ("Ts", "tosyl", "tennessine"),
    ("NC", "a nitrile", "an isocyanide"),
    ("OCN", "an isocyanate", "a cyanate"),
    ("NCS", "an isothiocyanate", "a thiocyanate"),
    ("SCN", "a thiocyanate", "an isothiocyanate"),
];
/// Elements whose symbols are also in use for groups, but for no one group that all agree on.
const AMBIGUOUS_ELEMENTS: [(&str, &str, &str); 4] = [
    ("Np", "neptunium", "naphthyl or neopentyl"),
    ("Am", "americium", "amyl"),
    ("Fm", "fermium", "fluorenylmethyl"),
    ("Th", "thorium", "thienyl"),
];

/// What a label says of its atom.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct AtomLabel {
    pub symbol: Symbol,
    pub charge: i8,
    pub isotope: u16,
    pub or_hydrogen: bool,
    /// Ar, which is any aromatic atom.
    pub is_aryl: bool,
    /// The hydrogens that it names, as NH2 does. They are no condition on a hit.
    pub hydrogens: Option<u8>,
    /// Which of two meanings was taken.
    pub warning: Option<String>,
}

/// Why text is no label.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum LabelError {
    #[error("type an element, a list such as N,O, or a group such as OMe")]
    Empty,
    #[error("the label is too long")]
    TooLong,
    #[error("{0} is not an element")]
    NotAnElement(String),
    #[error("{0} is not an element or a known group")]
    Unknown(String),
    #[error("{0} may be {1} or {2}: type it with its capitals")]
    Capitals(String, &'static str, &'static str),
}

impl From<Symbol> for AtomLabel {
    fn from(symbol: Symbol) -> Self {
        Self {
            symbol,
            charge: 0,
            isotope: 0,
            or_hydrogen: false,
            is_aryl: false,
            hydrogens: None,
            warning: None,
        }
    }
}

impl AtomLabel {
    /// Like [`parse_label`], but only with the right capitals, and no list.
    pub fn as_spelt(text: &str) -> Option<Self> {
        let warning = |meanings: &[(&str, &str, &str)]| {
            let (_, taken, other) = meanings.iter().find(|it| it.0 == text)?;
            Some(format!("{text} is taken as {taken}, not {other}"))
        };
        if let Some(group) = Abbreviation::named(text) {
            let warning = warning(&AMBIGUOUS_GROUPS);
            return Some(Self { warning, ..Symbol::Abbreviation(group).into() });
        } else if text == "Ar" {
            let warning = Some("Ar is taken as any aromatic atom, not argon".to_owned());
            return Some(Self { is_aryl: true, warning, ..Symbol::Any.into() });
        }
        let label = generic(text).or_else(|| r_group(text)).or_else(|| one_element(text))?;
        Some(Self { warning: warning(&AMBIGUOUS_ELEMENTS), ..label })
    }

    /// How the symbol of an element is read as a label, if it also stands for a group.
    pub fn of_ambiguous_symbol(number: u8) -> Option<Self> {
        // Ar, Pr, Ac, Th, Np, Am, Fm and Ts. This is asked of every atom of a file.
        let is_ambiguous = matches!(number, 18 | 59 | 89 | 90 | 93 | 95 | 100 | 117);
        is_ambiguous.then(|| Self::as_spelt(element::symbol(number)))?
    }

    /// Replaces all that the atom's earlier label said.
    pub fn apply(&self, atom: &mut Atom) {
        let was_aryl = atom.symbol == Symbol::Any && atom.aromaticity == Some(true);
        if self.is_aryl || was_aryl || matches!(self.symbol, Symbol::Abbreviation(_)) {
            atom.aromaticity = self.is_aryl.then_some(true);
        }
        atom.symbol = self.symbol.clone();
        (atom.charge, atom.isotope) = (self.charge, self.isotope);
        (atom.or_hydrogen, atom.hydrogens) = (self.or_hydrogen, None);
    }
}

/// Reads `Cl`, `13C`, `NH3+`, `D`, `Q`, `XH`, `R1`, `Ar`, `OMe`, a list such as `[H,Cl]` or `N,O`,
/// or a NOT list such as `![N,O]`. Capitals may be left out where that leaves one meaning. In
/// brackets a symbol is always the element: `[Ac]` is actinium.
pub fn parse_label(text: &str) -> Result<AtomLabel, LabelError> {
    let text = text.trim();
    if text.len() > LONGEST {
        return Err(LabelError::TooLong);
    }
    let text: String = text.chars().map(to_ascii).collect();
    if let Some(label) = AtomLabel::as_spelt(&text) {
        return Ok(label);
    } else if text.is_empty() || text.contains([',', '[', '!', ' ']) {
        return list(&text);
    }
    in_any_case(&text)?.ok_or(LabelError::Unknown(text))
}

/// Text that was copied from a paper has real subscripts and minus signs.
fn to_ascii(letter: char) -> char {
    match letter {
        '₀'..='₉' => char::from(b'0' + (u32::from(letter) - u32::from('₀')) as u8),
        '−' | '–' | '⁻' => '-',
        '⁺' => '+',
        '′' | '’' => '\'',
        _ => letter,
    }
}

fn generic(text: &str) -> Option<AtomLabel> {
    let name = match text {
        "*" => "A",
        "Hal" => "X",
        _ => text.strip_suffix('H').unwrap_or(text),
    };
    let (_, symbol) = GENERIC_ATOMS.into_iter().find(|it| it.0 == name)?;
    Some(AtomLabel { or_hydrogen: text.ends_with('H'), ..symbol.into() })
}

/// Primes only tell R labels apart, which a search does not.
fn r_group(text: &str) -> Option<AtomLabel> {
    let number = match text.strip_prefix('R')?.trim_end_matches(['\'', '"']) {
        "" => 0,
        digits if digits.starts_with('+') => return None,
        digits => digits.parse().ok().filter(|&number| number <= LAST_R_GROUP)?,
    };
    Some(Symbol::RGroup(number).into())
}

/// An isotope, an element with its hydrogens on either side, and a charge.
fn one_element(text: &str) -> Option<AtomLabel> {
    let (mass, rest) = split_digits(text);
    let (rest, charge) = split_charge(rest)?;
    let (number, hydrogens, isotope) = match (rest, mass) {
        ("D", "") => (HYDROGEN, None, 2),
        ("T", "") => (HYDROGEN, None, 3),
        _ => {
            let (number, hydrogens) = hydride(rest)?;
            // No nucleus has fewer nucleons than protons: 2Cl counts atoms.
            let is_possible = |mass: &u16| (u16::from(number)..300).contains(mass);
            let isotope =
                if mass.is_empty() { 0 } else { mass.parse().ok().filter(is_possible)? };
            (number, hydrogens, isotope)
        }
    };
    Some(AtomLabel { charge, isotope, hydrogens, ..Symbol::Element(number).into() })
}

fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

/// Takes `+`, `--`, `+2` or `2+` off the end. In NH3+ the digit counts hydrogens, and in O2+ atoms.
fn split_charge(text: &str) -> Option<(&str, i8)> {
    let Some(start) = text.find(['+', '-']) else { return Some((text, 0)) };
    let (rest, signs) = text.split_at(start);
    let (sign, more) = signs.split_at(1);
    let stem = rest.trim_end_matches(|it: char| it.is_ascii_digit());
    let is_metal = element::number(stem).is_some_and(element::is_metal);
    let (rest, size) = if more.is_empty() && stem != rest && is_metal {
        (stem, rest[stem.len()..].parse().ok()?)
    } else if more.trim_start_matches(sign).is_empty() {
        (rest, signs.len())
    } else {
        (rest, more.parse().ok().filter(|_| split_digits(more).1.is_empty())?)
    };
    let size = i8::try_from(size).ok().filter(|size| (1..=8).contains(size))?;
    Some((rest, if sign == "+" { size } else { -size }))
}

/// `N`, `NH2` or `H2N`: the element, and the hydrogens that are named.
fn hydride(text: &str) -> Option<(u8, Option<u8>)> {
    if let Some(number) = element::number(text) {
        return Some((number, None));
    }
    let (symbol, count) = match text.rsplit_once('H')? {
        ("", rest) => {
            let (count, symbol) = split_digits(rest);
            (symbol, count)
        }
        parts => parts,
    };
    let count = if count.is_empty() { 1 } else { count.parse().ok().filter(|&it| it <= 4)? };
    let bears_hydrogen = |&number: &u8| matches!(number, 5..=8 | 14..=16 | 32..=34 | 50 | 52);
    Some((element::number(symbol).filter(bears_hydrogen)?, Some(count)))
}

fn in_any_case(text: &str) -> Result<Option<AtomLabel>, LabelError> {
    let is_lower = !text.contains(char::is_uppercase);
    // CO and NI read as two atoms. Otherwise capitals that are there are meant, as in SBu.
    let is_formula = text.len() == 2
        && text.is_ascii()
        && element::number(&text[..1]).and(element::number(&text[1..])).is_some();
    let is_upper = !text.contains(char::is_lowercase) && !is_formula;
    let is_word = text.len() > 3 && text.chars().all(char::is_alphabetic);
    if !(is_lower || is_upper || is_word) {
        return Ok(None);
    }
    let alike = |group: Abbreviation| group.spellings().find(|it| it.eq_ignore_ascii_case(text));
    let mut spellings = Abbreviation::all().filter_map(alike);
    if let Some(first) = spellings.next() {
        return match spellings.find(|&other| other != first) {
            Some(other) => Err(LabelError::Capitals(text.to_owned(), first, other)),
            None => Ok(AtomLabel::as_spelt(first)),
        };
    }
    let (upper, capitalised) = (text.to_ascii_uppercase(), capitalised(text));
    // As NH, HS and HO, these are far likelier than nihonium, hassium and holmium.
    let is_hydride = matches!(upper.as_str(), "NH" | "HS" | "HO");
    let [first, second] = if is_hydride { [upper, capitalised] } else { [capitalised, upper] };
    Ok(AtomLabel::as_spelt(&first).or_else(|| AtomLabel::as_spelt(&second)))
}

/// With only its first letter as a capital.
fn capitalised(text: &str) -> String {
    let mut text = text.to_ascii_lowercase();
    if let Some(first) = text.find(|it: char| it.is_ascii_alphabetic()) {
        text[first..=first].make_ascii_uppercase();
    }
    text
}

fn list(text: &str) -> Result<AtomLabel, LabelError> {
    let is_not = text.get(..3).is_some_and(|start| start.eq_ignore_ascii_case("NOT"));
    let barred = if is_not { Some(&text[3..]) } else { text.strip_prefix('!') };
    let inner = barred.unwrap_or(text).trim();
    let inner = inner.strip_prefix('[').and_then(|it| it.strip_suffix(']')).unwrap_or(inner);
    let mut numbers = Vec::new();
    for word in inner.split([',', ' ']).filter(|word| !word.is_empty()) {
        let number = element::number(&capitalised(word)).filter(|_| {
            // NH in a list is no nihonium.
            !word.ends_with(char::is_uppercase)
                || word.len() == 1
                || AtomLabel::as_spelt(word).is_none()
        });
        let number = number.ok_or_else(|| LabelError::NotAnElement(word.to_owned()))?;
        if !numbers.contains(&number) {
            numbers.push(number);
        }
    }
    let symbol = match numbers[..] {
        [] => return Err(LabelError::Empty),
        _ if barred.is_some() => Symbol::NotList(numbers),
        [number] => Symbol::Element(number),
        _ => Symbol::List(numbers),
    };
    let is_ambiguous = |word: &&str| AMBIGUOUS_GROUPS.iter().any(|it| it.0 == capitalised(word));
    let ambiguous = inner.split([',', ' ']).find(is_ambiguous);
    let warning = ambiguous.map(|word| format!("in a list, {word} is the element and no group"));
    Ok(AtomLabel { warning, ..symbol.into() })
}
