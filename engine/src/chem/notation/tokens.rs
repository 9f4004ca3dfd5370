//! The parts of an atom that SMILES and SMARTS spell alike.

use super::reader::{Cursor, Parsed};
use crate::chem::element;

/// The elements that may stand without brackets.
pub(super) fn is_organic(number: u8) -> bool {
    matches!(number, 5..=9 | 15..=17 | 35 | 53)
}

pub(super) fn may_be_lower_case(number: u8) -> bool {
    matches!(number, 5..=8 | 14..=16 | 33 | 34 | 52)
}

/// Writes an atom of SMILES. In `brackets` are its isotope, chirality, hydrogens and charge.
pub(super) fn write_atom(
    number: u8,
    is_lower_case: bool,
    brackets: Option<(u16, &str, u8, i8)>,
    text: &mut String,
) {
    if let Some((isotope, ..)) = brackets {
        text.push('[');
        text.extend((isotope != 0).then(|| isotope.to_string()));
    }
    let start = text.len();
    text.push_str(element::symbol(number));
    if is_lower_case {
        text[start..].make_ascii_lowercase();
    }
    if let Some((_, chirality, hydrogens, charge)) = brackets {
        text.push_str(chirality);
        text.extend((hydrogens > 0).then_some('H'));
        text.extend((hydrogens > 1).then(|| hydrogens.to_string()));
        text.extend((charge != 0).then(|| element::charge_text(charge.into())));
        text.push(']');
    }
}

/// Reads an element that stands without brackets, and whether it is in lower case.
#[inline]
pub(super) fn bare_element(cursor: &mut Cursor) -> Option<(u8, bool)> {
    // A table, because which letter comes next is too hard a branch to predict.
    static BY_LETTER: [u8; 256] = {
        let mut table = [0; 256];
        let (letters, mut place) = (b"BCNOFPSIbcnops", 0);
        while place < letters.len() {
            table[letters[place] as usize] = [5, 6, 7, 8, 9, 15, 16, 53, 5, 6, 7, 8, 15, 16][place];
            place += 1;
        }
        table
    };
    let (number, length) = match cursor.rest().first_chunk() {
        Some(b"Cl") => (17, 2),
        Some(b"Br") => (35, 2),
        _ => (Some(BY_LETTER[usize::from(cursor.peek()?)]).filter(|&number| number != 0)?, 1),
    };
    let aromatic = cursor.rest()[0].is_ascii_lowercase();
    cursor.at += length;
    Some((number, aromatic))
}

/// Reads an element inside brackets, and whether it is in lower case. The longer symbol wins.
pub(super) fn bracket_element(cursor: &mut Cursor) -> Option<(u8, bool)> {
    let rest = cursor.rest();
    let named = |length: usize| element::number(str::from_utf8(rest.get(..length)?).ok()?);
    let (number, aromatic, length) = match rest {
        [b's', b'i', ..] => (14, true, 2),
        [b'a', b's', ..] => (element::ARSENIC, true, 2),
        [b's', b'e', ..] => (element::SELENIUM, true, 2),
        [b't', b'e', ..] => (element::TELLURIUM, true, 2),
        [b'a'..=b'z', ..] => return bare_element(cursor),
        [_, b'a'..=b'z', ..] if let Some(number) = named(2) => (number, false, 2),
        _ => (named(1)?, false, 1),
    };
    cursor.at += length;
    Some((number, aromatic))
}

/// Reads a stereo mark, and returns whether a tetrahedral one is clockwise. Marks of other shapes
/// are read and dropped.
pub(super) fn chirality(cursor: &mut Cursor) -> Parsed<Option<bool>> {
    if !cursor.eat(b'@') {
        return Ok(None);
    }
    let Some(shape) = ["TH", "AL", "SP", "TB", "OH"].into_iter().find(|s| cursor.eat_text(s))
    else {
        return Ok(Some(cursor.eat(b'@')));
    };
    let order: Option<u8> = cursor.number("stereo class")?;
    Ok((shape == "TH").then_some(order == Some(2)))
}

/// Reads `+`, `--`, `+3` and the like.
pub(super) fn charge(cursor: &mut Cursor) -> Parsed<Option<i8>> {
    let Some(sign @ (b'+' | b'-')) = cursor.peek() else { return Ok(None) };
    cursor.at += 1;
    let mut size = 1;
    match cursor.number("charge")? {
        Some(number) => size = number,
        None => {
            while size < i8::MAX && cursor.eat(sign) {
                size += 1;
            }
        }
    }
    Ok(Some(if sign == b'+' { size } else { -size }))
}

/// Reads the end of a bracket atom. Returns its atom map number, which means nothing to a search, or 0.
pub(super) fn close_bracket(cursor: &mut Cursor) -> Parsed<u64> {
    let map = match cursor.eat(b':') {
        true => cursor.number("map number")?.ok_or_else(|| cursor.expected("a map number"))?,
        false => 0,
    };
    cursor.expect(b']').map(|()| map)
}
