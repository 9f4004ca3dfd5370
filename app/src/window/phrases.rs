//! Numbers, times and long texts as the window writes them.

use std::time::Duration;

use gblender_engine::internal::chem::{Bond, BondKind, Drawing};
use gblender_engine::internal::depict::symbol_text;

/// `2,310`.
pub fn thousands(number: u64) -> String {
    let digits = number.to_string();
    let mut text = String::new();
    for (place, digit) in digits.chars().enumerate() {
        if place > 0 && (digits.len() - place).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// `1 hit`, `2,310 hits`.
pub fn counted(number: u64, noun: &str) -> String {
    format!("{} {noun}{}", thousands(number), if number == 1 { "" } else { "s" })
}

/// A time with the digits that matter: `0.04 ms`, `12 ms`, `1.3 s`.
pub fn duration(time: Duration) -> String {
    match time.as_secs_f64() * 1e3 {
        millis if millis < 1.0 => format!("{:.2} ms", millis.max(0.01)),
        millis if millis < 10.0 => format!("{millis:.1} ms"),
        millis if millis < 999.5 => format!("{millis:.0} ms"),
        millis => format!("{:.1} s", millis / 1e3),
    }
}

/// `412 B`, `3.1 kB`, `48 MB`.
pub fn bytes(count: u64) -> String {
    let power = (count.max(1).ilog10() / 3).min(3);
    let (amount, unit) =
        (count as f64 / 1e3_f64.powi(power as i32), ["B", "kB", "MB", "GB"][power as usize]);
    format!("{amount:.*} {unit}", usize::from(power > 0 && amount < 10.0))
}

/// A bond of a drawing by its ends: `C–N`, `C=O`.
pub fn bond_name(drawing: &Drawing, bond: &Bond) -> String {
    let [from, to] =
        [bond.from, bond.to].map(|atom| symbol_text(&drawing.atoms[usize::from(atom)].symbol));
    let sign = match bond.kind {
        BondKind::Double => "=",
        BondKind::Triple => "≡",
        _ => "–",
    };
    format!("{from}{sign}{to}")
}

/// A record's name, or for want of one its number.
pub fn record_title(record: u32, name: &str) -> String {
    match name.trim() {
        "" => format!("Record {}", thousands(record.into())),
        name => name.to_owned(),
    }
}

/// A formula as it is printed: `C2H3O2-` becomes `C₂H₃O₂⁻`, and `Fe+3` becomes `Fe³⁺`.
pub fn with_subscripts(formula: &str) -> String {
    let spell = |text: &str, digits: &str| -> String {
        let small = |it: char| digits.chars().nth(it.to_digit(10)? as usize);
        text.chars().map(|it| small(it).unwrap_or(it)).collect()
    };
    let (atoms, charge) = formula.split_once(['+', '-']).unwrap_or((formula, ""));
    let sign = formula.chars().find_map(|it| match it {
        '+' => Some("⁺"),
        '-' => Some("⁻"),
        _ => None,
    });
    spell(atoms, "₀₁₂₃₄₅₆₇₈₉") + &spell(charge, "⁰¹²³⁴⁵⁶⁷⁸⁹") + sign.unwrap_or_default()
}

/// `text`, cut to `limit` characters with an ellipsis.
pub fn shortened(text: &str, limit: usize) -> String {
    match text.char_indices().nth(limit) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// The engine's messages begin in lower case, to follow `error:` on the command line.
pub fn sentence(message: &dyn std::fmt::Display) -> String {
    let mut text = message.to_string();
    if let Some(first) = text.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_have_separators_and_plurals() {
        assert_eq!(
            [0, 1, 999, 1_000, 807_581].map(|n| counted(n, "hit")).join("; "),
            "0 hits; 1 hit; 999 hits; 1,000 hits; 807,581 hits"
        );
    }

    #[test]
    fn a_charge_is_not_taken_for_a_count() {
        assert_eq!(
            ["C10H14N2", "C2H3O2-", "O4S-2"].map(with_subscripts),
            ["C₁₀H₁₄N₂", "C₂H₃O₂⁻", "O₄S²⁻"]
        );
    }

    #[test]
    fn times_keep_the_digits_that_matter() {
        let times = [40, 2_340, 12_400, 1_300_000].map(Duration::from_micros).map(duration);
        assert_eq!(times, ["0.04 ms", "2.3 ms", "12 ms", "1.3 s"]);
    }
}
