//! A number with its qualifier.

use std::cmp::Ordering;
use std::fmt;

use super::Evidence;

/// How a true value lies to the number that is written. They sort in this order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Qualifier {
    /// `<`
    Below,
    /// `≤`
    AtMost,
    /// A plain number.
    Exact,
    /// `~`
    About,
    /// `≥`
    AtLeast,
    /// `>`
    Above,
}

/// A number as a laboratory writes it. It prints with its qualifier, and takes a precision.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Measurement {
    /// The number that is written.
    pub number: f64,
    /// What stands before it.
    pub qualifier: Qualifier,
}

/// Longer signs come before the shorter ones that they start with.
const SIGNS: &[(&str, Qualifier)] = &[
    ("<=", Qualifier::AtMost),
    ("=<", Qualifier::AtMost),
    ("≤", Qualifier::AtMost),
    (">=", Qualifier::AtLeast),
    ("=>", Qualifier::AtLeast),
    ("≥", Qualifier::AtLeast),
    ("<<", Qualifier::Below),
    ("<", Qualifier::Below),
    ("＜", Qualifier::Below),
    (">>", Qualifier::Above),
    (">", Qualifier::Above),
    ("＞", Qualifier::Above),
    ("~", Qualifier::About),
    ("∼", Qualifier::About),
    ("≈", Qualifier::About),
    ("ca.", Qualifier::About),
    ("=", Qualifier::Exact),
];

impl Measurement {
    pub(crate) fn exact(number: f64) -> Self {
        Self { number, qualifier: Qualifier::Exact }
    }

    pub(crate) fn order(&self, other: &Self) -> Ordering {
        self.number.total_cmp(&other.number).then(self.qualifier.cmp(&other.qualifier))
    }

    /// The least and the greatest that the true value can be beside `limit`.
    pub(crate) fn beside(&self, limit: f64) -> [Ordering; 2] {
        use Ordering::{Equal, Greater, Less};
        let written = self.number.partial_cmp(&limit).unwrap_or(Equal);
        match self.qualifier {
            Qualifier::Below => [Less, written.then(Less)],
            Qualifier::AtMost => [Less, written],
            Qualifier::Exact => [written; 2],
            Qualifier::About => [written.then(Less), written.then(Greater)],
            Qualifier::AtLeast => [written, Greater],
            Qualifier::Above => [written.then(Greater), Greater],
        }
    }

    /// The median, with a qualifier unless it is the same whatever the qualified values truly are.
    pub(crate) fn median(values: &[Self]) -> Option<Self> {
        let middle = |of: &dyn Fn(&Self) -> f64| {
            let mut numbers = Vec::from_iter(values.iter().map(of));
            numbers.sort_unstable_by(f64::total_cmp);
            let upper = numbers.get(numbers.len() / 2)?;
            Some(upper.midpoint(numbers[(numbers.len() - 1) / 2]))
        };
        let written = middle(&|it| it.number)?;
        let is_open_below = |it: &Self| it.qualifier < Qualifier::Exact;
        let is_open_above = |it: &Self| it.qualifier > Qualifier::About;
        let least = middle(&|it| if is_open_below(it) { f64::NEG_INFINITY } else { it.number })?;
        let most = middle(&|it| if is_open_above(it) { f64::INFINITY } else { it.number })?;
        let is_rough = |it: &Self| (it.qualifier, it.number) == (Qualifier::About, written);
        let qualifier = match (least == written, most == written) {
            (true, true) if !values.iter().any(is_rough) => Qualifier::Exact,
            (true, false) => Qualifier::AtLeast,
            (false, true) => Qualifier::AtMost,
            _ => Qualifier::About,
        };
        // The mean of two decimals is a decimal, whatever binary fractions make of it.
        Some(Self { number: format!("{written:.11e}").parse().ok()?, qualifier })
    }
}

impl Qualifier {
    /// As it is written before a number. That of a plain number is empty.
    pub fn sign(self) -> &'static str {
        ["<", "≤", "", "~", "≥", ">"][self as usize]
    }
}

impl fmt::Display for Measurement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.qualifier.sign())?;
        self.number.fmt(f)
    }
}

/// A percentage counts as the number that it shows, and an error after `±` is left aside.
pub(super) fn read(cell: &str, has_decimal_comma: bool) -> Option<(Measurement, Evidence)> {
    let signed = SIGNS.iter().find_map(|&(sign, it)| Some((cell.strip_prefix(sign)?, it)));
    let (rest, qualifier) = signed.unwrap_or((cell, Qualifier::Exact));
    let rest = rest.strip_suffix('%').unwrap_or(rest);
    let rest = match rest.split_once('±').or_else(|| rest.split_once("+/-")) {
        Some((mean, error)) => number(error.trim(), has_decimal_comma).and(Some(mean))?,
        None => rest,
    };
    let (number, evidence) = number(rest.trim(), has_decimal_comma)?;
    Some((Measurement { number: number + 0.0, qualifier }, evidence))
}

fn number(text: &str, has_decimal_comma: bool) -> Option<(f64, Evidence)> {
    let (sign, digits) = text.strip_prefix(['-', '−', '–']).map_or((1.0, text), |it| (-1.0, it));
    let digits = digits.strip_prefix('+').filter(|_| sign > 0.0).unwrap_or(digits);
    if !digits.starts_with(|it: char| it.is_ascii_digit() || it == '.') {
        return None;
    }
    let whole = |decimal: char| digits.split(decimal).next().unwrap_or(digits);
    let (commas, points) = (digits.matches(',').count(), digits.matches('.').count());
    let (decimal, evidence) = match (commas, points) {
        // No measurement has so many digits, and a float would take two such ids for one.
        (0, 0) if digits.len() > 15 && digits.bytes().all(|it| it.is_ascii_digit()) => return None,
        (0, 0) => ('.', Evidence::WHOLE_NUMBER),
        (1, 0) if is_grouped(digits, ',') => {
            (if has_decimal_comma { ',' } else { '.' }, Evidence::OPEN_COMMA)
        }
        (0, 1) if is_grouped(digits, '.') => {
            (if has_decimal_comma { ',' } else { '.' }, Evidence::OPEN_POINT)
        }
        (0, 1) => ('.', Evidence::DECIMAL_POINT),
        (1, 0) => (',', Evidence::DECIMAL_COMMA),
        (_, ..2) if is_grouped(whole('.'), ',') => ('.', Evidence::DECIMAL_POINT),
        (..2, _) if is_grouped(whole(','), '.') => (',', Evidence::DECIMAL_COMMA),
        _ => return None,
    };
    let space = [' ', '\u{a0}', '\u{2009}', '\u{202f}', '\''];
    let space = space.into_iter().find(|&it| is_grouped(whole(decimal), it));
    let plain = |letter| match letter {
        _ if letter == decimal => Some('.'),
        '.' | ',' => None,
        _ => (Some(letter) != space).then_some(letter),
    };
    let number: f64 = match (commas, decimal, space) {
        (0, '.', None) => digits.parse().ok()?,
        _ => String::from_iter(digits.chars().filter_map(plain)).parse().ok()?,
    };
    number.is_finite().then_some((sign * number, evidence))
}

/// Whether it is digits in groups of three, as thousands are written.
fn is_grouped(text: &str, separator: char) -> bool {
    let are_digits = |group: &str| group.bytes().all(|it| it.is_ascii_digit());
    text.split_once(separator).is_some_and(|(first, rest)| {
        (1..=3).contains(&first.len())
            && !first.starts_with('0')
            && are_digits(first)
            && rest.split(separator).all(|group| group.len() == 3 && are_digits(group))
    })
}
