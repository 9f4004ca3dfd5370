//! States a structure as a connection table, and names what such a table cannot hold.

use super::fragment::{Fragment, Link, Node};
use super::stereo;
use super::structure::Structure;
use super::xml::Element;
use crate::chem::element::{self, CARBON};
use crate::chem::{AtomLabel, BondKind, Symbol, Topology};
use crate::formats::Problem;
use crate::formats::molfile::{AS_DRAWN, Ctab, NONE_AT_ALL, Sgroup, set_wedge, settle_labels};
use crate::formats::record::quoted;
use crate::graph::StereoGroup;

/// The query properties of an atom that no search honours, by their attributes.
const IGNORED: [(&str, &str); 7] = [
    ("SubstituentsUpTo", "the most substituents"),
    ("ImplicitHydrogens", "the ban on implicit hydrogens"),
    ("UnsaturatedBonds", "the condition on unsaturation"),
    ("IsotopicAbundance", "the isotopic abundance"),
    ("Translation", "the translation"),
    ("RxnChange", "the reaction mark"),
    ("RxnStereo", "the reaction mark"),
];
/// The values with which an attribute says nothing.
const DEFAULTS: [&str; 4] = ["Unspecified", "no", "Any", "Equal"];
/// The orders that the format has and a drawing lacks.
const OTHER_ORDERS: [&str; 8] = ["0.5", "2.5", "3.5", "4.5", "5", "5.5", "6", "threecenter"];

pub(super) fn of(structure: &Structure) -> Result<Ctab, Problem> {
    let (mut ctab, mut hands) = (Ctab::default(), Vec::new());
    ctab.lost.clone_from(&structure.remarks);
    let mut spans = Vec::new();
    for (element, fragment) in &structure.fragments {
        let (fragment, first) = (fragment.as_ref().map_err(Problem::clone)?, ctab.atoms.len());
        let places = add_fragment(&mut ctab, fragment)?;
        hands.extend(stereo::stated_hands(fragment, &places));
        spans.push((element, first..ctab.atoms.len()));
    }
    settle_labels(&mut ctab);
    stereo::show_hands(&mut ctab, &hands);
    spans
        .into_iter()
        .for_each(|(element, atoms)| stereo::group_all_centres(&mut ctab, element, &atoms));
    ctab.lost.dedup();
    Ok(ctab)
}

/// Returns the place in the table of each node that has one.
fn add_fragment(ctab: &mut Ctab, fragment: &Fragment) -> Result<Vec<Option<usize>>, Problem> {
    let mut degrees = vec![0_usize; fragment.nodes.len()];
    let links = fragment.links.iter().filter(|link| !link.is_replaced);
    links.clone().flat_map(|link| link.ends).for_each(|end| degrees[end] += 1);
    let places = fragment.nodes.iter().zip(&degrees).map(|(node, &degree)| {
        let is_idle = degree == 0 && node.kind().ends_with("Attachment");
        (!node.is_replaced && !is_idle).then(|| add_atom(ctab, node)).transpose()
    });
    let places = places.collect::<Result<Vec<_>, _>>()?;
    for link in links {
        let [Some(from), Some(to)] = link.ends.map(|end| places[end]) else {
            return Err(link.element.problem("a bond ends at no atom"));
        };
        // A wavy line has no direction, and says nothing about an atom at the end of a chain.
        let is_reversed = match link.element.is("Display", "Wavy") {
            true => degrees[link.ends[0]] < degrees[link.ends[1]].min(3),
            false => link.narrow_end == 1,
        };
        add_bond(ctab, link, [from, to], is_reversed)?;
    }
    for (label, nodes) in &fragment.labels {
        let atoms = places[nodes.clone()].iter().flatten().copied().collect();
        ctab.superatoms.push(Sgroup { label: label.clone(), atoms, ..Sgroup::default() });
    }
    ctab.lost.extend_from_slice(&fragment.remarks);
    Ok(places)
}

fn add_atom(ctab: &mut Ctab, node: &Node) -> Result<usize, Problem> {
    let (element, at) = (node.element, node.position);
    let place = ctab.add_atom("*", [at.x, -at.y, 0.0]).map_err(|cause| element.problem(cause))?;
    set_symbol(ctab, place, node)?;
    let entry = &mut ctab.atoms[place];
    entry.atom.charge = element.number("Charge")?.unwrap_or(0);
    entry.atom.isotope = element.number("Isotope")?.unwrap_or(0);
    entry.unpaired_electrons = match element.get("Radical") {
        None | Some("None") => 0,
        Some("Doublet") => 1,
        Some("Singlet" | "Triplet") => 2,
        Some(_) => return Err(element.bad_value("Radical")),
    };
    if let Symbol::Element(number) = entry.atom.symbol {
        // ChemDraw counts the hydrogens in the text of a label, where a bare N or O has none.
        let is_unfinished = element.is("NeedsClean", "yes")
            && !element.is("AbnormalValence", "yes")
            && entry.unpaired_electrons == 0
            && !element::is_metal(number);
        entry.atom.hydrogens =
            element.number("NumHydrogens")?.filter(|&count| count > 0 || !is_unfinished);
        entry.substituents = if node.is_in_label { AS_DRAWN } else { 0 };
    }
    let number = element.number("EnhancedStereoGroupNum")?.unwrap_or(1).max(1);
    entry.atom.stereo_group = match element.get("EnhancedStereoType") {
        Some("And") => Some(StereoGroup::And(number)),
        Some("Or") => Some(StereoGroup::Or(number)),
        _ => None,
    };
    set_query_properties(ctab, place, element)?;
    Ok(place)
}

fn set_symbol(ctab: &mut Ctab, place: usize, node: &Node) -> Result<(), Problem> {
    let (element, number) = (node.element, place + 1);
    let mut label = element.label().replace(['•', '·'], "");
    if label.is_empty() {
        element.get("GenericNickname").unwrap_or_default().clone_into(&mut label);
    }
    let is_element = |it: AtomLabel| matches!(it.symbol, Symbol::Element(_));
    match node.kind() {
        kind @ ("Element" | "LinkNode") => {
            let stated = element.get("Element").map(|word| atomic_number(element, "Element", word));
            let is_bare = stated.is_none() && element.get("NumHydrogens").is_none();
            ctab.atoms[place].atom.symbol = Symbol::Element(stated.unwrap_or(Ok(CARBON))?);
            if kind == "LinkNode" {
                ctab.lost.push(format!("the link node at atom {number}: taken as drawn, once"));
            } else if is_bare && !label.is_empty() && label != "C" {
                // Other programs than ChemDraw leave the text to speak for itself.
                ctab.set_alias(place, &label);
            }
        }
        "ElementList" | "ElementListNickname"
            if element.get("ElementList").is_some() && element.get("GenericList").is_none() =>
        {
            let words = element.list("ElementList");
            let is_negated = words.clone().next() == Some("NOT");
            let numbers = words
                .skip(is_negated.into())
                .map(|word| atomic_number(element, "ElementList", word));
            let symbols: Vec<_> =
                numbers.map(|it| it.map(element::symbol)).collect::<Result<_, _>>()?;
            ctab.set_list(place, symbols.into_iter(), is_negated)
                .map_err(|cause| element.problem(cause))?;
        }
        "MultiAttachment" | "VariableAttachment" => {
            ctab.atoms[place].is_variable_end = true;
            ctab.lost.push(format!(
                "the several possible ends of the bond at atom {number}: not joined"
            ));
        }
        "ExternalConnectionPoint" => {
            ctab.ignored
                .push(format!("the attachment point at atom {number}: searched as any atom"));
        }
        // As generic labels, B, W and Y are no elements.
        "GenericNickname" | "NamedAlternativeGroup"
            if AtomLabel::as_spelt(&label).is_some_and(is_element) =>
        {
            ctab.name_unknown(place, &label);
        }
        _ => ctab.set_alias(place, &label),
    }
    Ok(())
}

fn atomic_number(element: &Element, key: &str, word: &str) -> Result<u8, Problem> {
    word.parse()
        .ok()
        .filter(|it| (1..=element::LAST).contains(it))
        .ok_or_else(|| element.bad_value(key))
}

fn set_query_properties(ctab: &mut Ctab, place: usize, element: &Element) -> Result<(), Problem> {
    let entry = &mut ctab.atoms[place];
    entry.ring_bonds = match element.get("RingBondCount") {
        None | Some("Unspecified") => 0,
        Some("NoRingBonds") => NONE_AT_ALL,
        Some("AsDrawn") => AS_DRAWN,
        Some("SimpleRing") => 2,
        Some("Fusion") => 3,
        Some("SpiroOrHigher") => 4,
        Some(_) => return Err(element.bad_value("RingBondCount")),
    };
    match (element.number::<u8>("SubstituentsExactly")?, element.number::<u8>("FreeSites")?) {
        (Some(0), _) => entry.substituents = NONE_AT_ALL,
        (Some(count), _) => entry.substituents = count.into(),
        (_, Some(0)) => entry.substituents = AS_DRAWN,
        (_, Some(_)) => ctab.ignore_at(place, "the count of free sites"),
        (None, None) => {}
    }
    for (key, feature) in IGNORED {
        if element.get(key).is_some_and(|value| !DEFAULTS.contains(&value)) {
            ctab.ignore_at(place, feature);
        }
    }
    Ok(())
}

fn add_bond(
    ctab: &mut Ctab,
    link: &Link,
    [from, to]: [usize; 2],
    is_reversed: bool,
) -> Result<(), Problem> {
    let (element, number) = (link.element, ctab.bonds.len() + 1);
    let mut orders: Vec<_> = element.list("Order").map(str::to_ascii_lowercase).collect();
    orders.sort_unstable();
    let kind = match orders.join(" ").as_str() {
        "" | "1" => BondKind::Single,
        "2" => BondKind::Double,
        "3" => BondKind::Triple,
        "4" => BondKind::Quadruple,
        "1.5" => BondKind::Aromatic,
        "dative" => BondKind::Dative,
        "hydrogen" => BondKind::Zero,
        // The ions of a salt are written with no bond everywhere else.
        "ionic" => return Ok(()),
        "1 2" => BondKind::SingleOrDouble,
        "1 1.5" => BondKind::SingleOrAromatic,
        "1.5 2" => BondKind::DoubleOrAromatic,
        "any" => BondKind::Any,
        order if orders.len() > 1 || OTHER_ORDERS.contains(&order) => {
            ctab.lost
                .push(format!("the order {} of bond {number}: taken as any bond", quoted(order)));
            BondKind::Any
        }
        _ => return Err(element.bad_value("Order")),
    };
    if element.get("RxnParticipation").is_some_and(|value| !DEFAULTS.contains(&value)) {
        ctab.ignore(format_args!("the reaction mark on bond {number}"));
    }
    let (from, to) = if is_reversed && kind == BondKind::Single { (to, from) } else { (from, to) };
    let bond = ctab.add_bond(from, to, 1).map_err(|cause| element.problem(cause))?;
    bond.kind = kind;
    set_wedge(bond, link.wedge);
    // Indigo writes the codes of a molfile.
    bond.topology = match element.get("Topology") {
        Some("Ring" | "1") => Topology::Ring,
        Some("Chain" | "2") => Topology::Chain,
        _ => Topology::Either,
    };
    Ok(())
}
