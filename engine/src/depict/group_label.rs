//! Sets the name of an abbreviation in type: counts lowered, a charge raised, and the atom that
//! bears the bond next to that bond.

use emath::{Pos2, Vec2, vec2};

use super::ink::Tint;
use super::mark::{LOWER, RAISE, SMALL_SIZE, SYMBOL_SIZE, Text};
use crate::chem::{Abbreviation, element};

#[derive(Clone, Copy, PartialEq)]
enum Script {
    Normal,
    Count,
    Charge,
}

/// The label of a group at `centre`, reaching to the left or the right. The part at `centre` comes
/// first.
pub(super) fn group_label(group: Abbreviation, centre: Pos2, side: Vec2) -> Vec<Text> {
    let is_reversed = side == Vec2::LEFT;
    let runs = runs(if is_reversed { group.reversed_name() } else { group.name() });
    let (mut texts, mut left) = (Vec::new(), 0.0);
    for (script, run) in &runs {
        let (run, size, drop) = match script {
            Script::Normal => (run.clone(), SYMBOL_SIZE, 0.0),
            Script::Count => (run.clone(), SMALL_SIZE, LOWER),
            Script::Charge => (run.replace('-', "\u{2212}"), SMALL_SIZE, -RAISE),
        };
        let text = Text::new(run, centre + vec2(left, drop), size, Tint::Element(element::CARBON));
        left += text.width;
        texts.push(text.pushed(Vec2::RIGHT, 0.0));
    }
    let last = runs.iter().rposition(|(script, _)| *script != Script::Charge);
    texts.swap(0, last.filter(|_| is_reversed).unwrap_or(0));
    let nearest = &texts[0];
    let inset = (nearest.width - SYMBOL_SIZE * 0.72).max(0.0) / 2.0;
    let shift = centre.x - nearest.centre.x + if is_reversed { -inset } else { inset };
    texts.iter_mut().for_each(|text| text.centre.x += shift);
    texts
}

/// A name in runs of one script. The 2 and the hyphen of 2-Py are neither count nor charge.
fn runs(name: &str) -> Vec<(Script, String)> {
    let mut runs: Vec<(Script, String)> = Vec::new();
    for (at, letter) in name.char_indices() {
        let script = match letter {
            '0'..='9' if at > 0 => Script::Count,
            '+' | '-' if at == 0 || at + 1 == name.len() => Script::Charge,
            _ => Script::Normal,
        };
        match runs.last_mut() {
            Some((last, run)) if *last == script => run.push(letter),
            _ => runs.push((script, letter.into())),
        }
    }
    runs
}
