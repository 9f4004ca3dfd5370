//! What the labels of a connection table stand for: its atom symbols, aliases and superatoms.
//!
//! They are settled once the bonds are known, since Ac on one bond is acetyl and Ac³⁺ is not.

use super::ctab::{Ctab, CtabAtom};
use crate::chem::element::{self, CARBON};
use crate::chem::{Abbreviation, AtomLabel, BondKind, Symbol, parse_label};
use crate::formats::record::quoted;

/// The bonds at an atom.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Bonds {
    None,
    OneSingle,
    Other,
}

/// Gives each atom the meaning of its label, and notes every choice that was made.
pub(in crate::formats) fn settle(ctab: &mut Ctab) {
    let is_open = |entry: &CtabAtom| entry.alias.is_some() || second_meaning(entry).is_some();
    if !ctab.atoms.iter().any(is_open) {
        return;
    }
    let mut bonds = vec![Bonds::None; ctab.atoms.len()];
    for bond in &ctab.bonds {
        for end in [bond.from, bond.to].map(usize::from) {
            let is_first = bonds[end] == Bonds::None && bond.kind == BondKind::Single;
            bonds[end] = if is_first { Bonds::OneSingle } else { Bonds::Other };
        }
    }
    let is_numbered =
        |it: &CtabAtom| it.alias.as_ref().is_some_and(|it| it.ends_with(char::is_numeric));
    let names_atoms =
        ctab.atoms.iter().any(|it| is_numbered(it) && is_atom_name(it) && group_of(it).is_none());
    for (place, bonds) in bonds.into_iter().enumerate() {
        let entry = &ctab.atoms[place];
        // N3 is an azide, unless it is the third nitrogen of a numbered molecule.
        let may_be_group = is_numbered(entry)
            && group_of(entry).is_some()
            && bonds == Bonds::OneSingle
            && !names_atoms;
        match entry.alias.clone().filter(|_| may_be_group || !is_atom_name(entry)) {
            Some(alias) => settle_alias(ctab, place, &alias),
            // We write a group as an alias, so our symbols are all elements.
            None if !ctab.is_ours => settle_symbol(ctab, place, bonds),
            None => {}
        }
    }
}

/// What else the symbol of an element may stand for.
fn second_meaning(entry: &CtabAtom) -> Option<AtomLabel> {
    let Symbol::Element(number) = entry.atom.symbol else { return None };
    AtomLabel::of_ambiguous_symbol(number)
}

fn group_of(entry: &CtabAtom) -> Option<Abbreviation> {
    Abbreviation::named(entry.alias.as_ref()?)
}

/// Whether its alias only repeats its symbol or numbers it, as `C12` and `3'` do.
fn is_atom_name(entry: &CtabAtom) -> bool {
    let (Some(alias), Symbol::Element(number)) = (&entry.alias, &entry.atom.symbol) else {
        return false;
    };
    let rest = alias.strip_prefix(element::symbol(*number)).unwrap_or(alias);
    let is_number = |text: &str| text.chars().all(|it| it.is_ascii_digit() || "'()".contains(it));
    is_number(rest)
}

fn settle_symbol(ctab: &mut Ctab, place: usize, bonds: Bonds) {
    let entry = &ctab.atoms[place];
    let (Some(label), &Symbol::Element(number)) = (second_meaning(entry), &entry.atom.symbol)
    else {
        return;
    };
    let is_plain = (entry.atom.charge, entry.atom.isotope) == (0, 0);
    let is_meant = if label.is_aryl { bonds != Bonds::None } else { bonds == Bonds::OneSingle };
    if is_plain && is_meant {
        ctab.relabel(place, &label);
    } else if let Symbol::Abbreviation(_) = label.symbol {
        let symbol = element::symbol(number);
        ctab.lost
            .push(format!("atom {}: {symbol} is taken as the element, not a group", place + 1));
    }
}

/// An alias is shown in place of its atom, which drawing programs leave as a carbon or a wildcard.
fn settle_alias(ctab: &mut Ctab, place: usize, alias: &str) {
    let atom = &ctab.atoms[place].atom;
    let is_placeholder =
        matches!(atom.symbol, Symbol::Element(CARBON) | Symbol::Any | Symbol::RGroup(_));
    let is_own = |label: &AtomLabel| match label.symbol {
        Symbol::Abbreviation(group) => group.attachment().symbol == atom.symbol,
        _ => label.symbol == atom.symbol,
    };
    match read_alias(alias).filter(|label| is_placeholder || is_own(label)) {
        Some(mut label) => {
            if matches!(label.symbol, Symbol::Element(_)) && !is_own(&label) && alias.len() == 1 {
                // B, W and Y are also common names for variable groups.
                label.warning = Some(format!("the label {alias} is taken as the element"));
            }
            ctab.relabel(place, &label);
        }
        None if matches!(atom.symbol, Symbol::Element(_)) => {
            ctab.atoms[place].has_unknown_alias = true;
            ctab.has_unread = true;
            let cause = format!("the label {} at atom {}: not expanded", quoted(alias), place + 1);
            ctab.lost.push(cause);
        }
        None if atom.symbol == Symbol::Any => ctab.name_unknown(place, alias),
        None => ctab.ignore_at(place, format_args!("the label {}", quoted(alias))),
    }
}

/// Capitals count in a short alias: CA names an alpha carbon, and is no calcium.
fn read_alias(alias: &str) -> Option<AtomLabel> {
    let is_safe = |label: &AtomLabel| match label.symbol {
        Symbol::Abbreviation(_) => alias.len() > 2,
        Symbol::List(_) | Symbol::NotList(_) => true,
        _ => false,
    };
    AtomLabel::as_spelt(alias).or_else(|| parse_label(alias).ok().filter(is_safe))
}
