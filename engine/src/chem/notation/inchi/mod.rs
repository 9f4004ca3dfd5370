//! Reads an InChI into a drawing, by way of the IUPAC's own library, which only this file names.

mod layers;
mod protons;
mod spelling;

use inchi::{BondOrder, InchiError, Parity, Structure};

use self::layers::Layers;
use self::protons::{ionise_strongest_acids, prefer_amides};
use self::spelling::PREFIX;
pub use self::spelling::{INCHI_KEY_IS_NO_STRUCTURE, inchi_length, is_inchi, is_inchi_key};
use super::LineStructure;
use crate::chem::element::{self, HYDROGEN, OXYGEN};
use crate::chem::{Atom, Bond, BondKind, Drawing, Symbol, molecule_drawing, perceive};
use crate::graph::{MAX_NODES, NodeId, Stereo, StereoGroup, TooLarge, components, is_odd};

/// Enough for the 1,023 atoms that a standard InChI can have.
const LONGEST: usize = 20_000;
/// The library states an isotope as this plus its distance from the rounded atomic weight.
const ISOTOPE_SHIFT: u16 = 10_000;
/// Metals that records write as ions, as an InChI does: the alkali metals, Mg, Ca, Sr and Ba.
const IONIC_METALS: [u8; 9] = [3, 11, 19, 37, 55, 12, 20, 38, 56];

/// Reads one InChI, with nothing after it. The error is a sentence for the user.
pub fn parse_inchi(text: &str) -> Result<LineStructure, String> {
    let refused = |cause: &str| format!("the InChI cannot be read: {cause}");
    let body = text.get(PREFIX.len()..).unwrap_or_default();
    if body.len() > LONGEST {
        return Err(refused(&format!("it is longer than {LONGEST} characters")));
    } else if !body.bytes().all(|byte| byte.is_ascii_graphic()) {
        return Err(refused("it holds a space or a character that no InChI has"));
    }
    const MALFORMED: &str = "it is cut short or mistyped";
    let structure = inchi::struct_from_inchi(format!("{PREFIX}{body}")).map_err(|it| match it {
        InchiError::Failed { message, .. } if !message.is_empty() => refused(&message),
        _ => refused(MALFORMED),
    })?;
    let layers = Layers(body.split_once('/').unwrap_or_default().1);
    // The library makes something even of an InChI that has lost its last layers.
    let hydrogens = structure.atoms().iter();
    let hydrogens =
        hydrogens.map(|it| i64::from(it.implicit_hydrogens) + i64::from(it.element == "H"));
    if structure.atoms().is_empty()
        || (hydrogens.sum::<i64>() != layers.hydrogens() && !layers.has("r"))
    {
        return Err(refused(MALFORMED));
    }
    let mut read = LineStructure::from(skeleton(&structure).map_err(|cause| refused(&cause))?);
    add_stereo(&mut read, &structure, &layers);
    place_hydrogens(&mut read, &layers).map_err(|cause| refused(&cause.to_string()))?;
    // The library draws the hydrogens of stereocentres, which a query would then ask for.
    read.drawing = molecule_drawing(&perceive(&read.drawing).graph);
    Ok(read)
}

fn skeleton(structure: &Structure) -> Result<Drawing, String> {
    if structure.atoms().len() > MAX_NODES {
        return Err(TooLarge.to_string());
    }
    let mut drawing = Drawing::default();
    for atom in structure.atoms() {
        let number = element::number(&atom.element);
        let number = number.ok_or_else(|| format!("{} is no element", atom.element))?;
        let isotope = atom.isotope.map_or(0, |mass| match mass > ISOTOPE_SHIFT / 2 {
            true => mass.saturating_add(usual_mass(number)).saturating_sub(ISOTOPE_SHIFT),
            false => mass,
        });
        let (charge, hydrogens) = (atom.charge, Some(atom.implicit_hydrogens));
        let plain = Atom::new(Symbol::Element(number), [0.0; 2]);
        drawing.add_atom(Atom { charge, isotope, hydrogens, ..plain });
    }
    for bond in structure.bonds() {
        let kind = match bond.order {
            BondOrder::Single => BondKind::Single,
            BondOrder::Double => BondKind::Double,
            BondOrder::Triple => BondKind::Triple,
            _ => BondKind::Aromatic,
        };
        drawing.bonds.push(Bond::new(bond.from as NodeId, bond.to as NodeId, kind));
    }
    Ok(drawing)
}

/// The mass number from which an InChI counts the isotopes of an element.
fn usual_mass(number: u8) -> u16 {
    element::weight(number).round() as u16
}

fn add_stereo(read: &mut LineStructure, structure: &Structure, layers: &Layers) {
    let relative = layers.has("s2").then_some(StereoGroup::Or(1));
    let group = relative.or(layers.has("s3").then_some(StereoGroup::And(1)));
    let mut marks = Vec::new();
    for mark in structure.stereo() {
        match *mark {
            inchi::Stereo::Tetrahedral { parity: Parity::Unknown, .. }
            | inchi::Stereo::DoubleBond { parity: Parity::Unknown, .. } => {}
            inchi::Stereo::Tetrahedral { center, neighbors, parity } => {
                // The centre itself stands for its lone pair, which comes last in our order.
                let order = neighbors.map(|atom| if atom == center { usize::MAX } else { atom });
                marks.push(Stereo::centre(
                    center as NodeId,
                    (parity == Parity::Even) ^ is_odd(&order),
                ));
                read.drawing.atoms[center].stereo_group = group;
            }
            inchi::Stereo::DoubleBond { ends, parity }
                if let [before, from, to, after] = ends.map(|atom| atom as NodeId)
                    && read.drawing.bond_between(from, to).is_some() =>
            {
                let (ends, neighbours) = ([from, to], [before, after]);
                marks.push(Stereo::DoubleBond { ends, neighbours, cis: parity == Parity::Odd });
            }
            _ => read.unread = vec!["the stereo of an allene or cumulene is not read".to_owned()],
        }
    }
    read.drawing.written_stereo = Some(marks);
}

/// Settles the mobile hydrogens and adds the heavy ones. It also says what an InChI leaves open.
fn place_hydrogens(read: &mut LineStructure, layers: &Layers) -> Result<(), TooLarge> {
    let drawing = &mut read.drawing;
    let parts = components(drawing.atoms.len(), drawing.ends());
    let atom_at = |component: usize, place: usize| parts.get(component)?.get(place).copied();
    let element_of = |atom: &Atom| if let Symbol::Element(it) = atom.symbol { it } else { 0 };

    let groups = layers.mobile_groups().into_iter().filter(|_| !layers.has("f"));
    let groups: Vec<Vec<_>> = groups
        .map(|(part, places)| places.iter().filter_map(|&place| atom_at(part, place)).collect())
        .collect();
    let is_oxygen = |&atom: &NodeId| element_of(&drawing.atoms[usize::from(atom)]) == OXYGEN;
    let (acids, groups): (Vec<_>, Vec<_>) =
        groups.into_iter().partition(|it| it.iter().all(is_oxygen));
    if !layers.has("f") && (ionise_strongest_acids(drawing, &acids.concat()) || layers.has("p")) {
        let remark = "an InChI does not say which atoms have gained or lost protons, so records \
                      with the charges elsewhere are missed; the neutral compound finds them all";
        read.assumed.push(remark.to_owned());
    }
    prefer_amides(drawing, &groups);
    // The two oxygens of an acid are alike, so which of them has the hydrogen is no question.
    if !groups.is_empty() {
        let remark = "an InChI does not fix its mobile hydrogens, so one tautomer was chosen; \
                      turn on Tautomers (--tautomers) to find the others";
        read.assumed.push(remark.to_owned());
    }
    let is_bound = |number: u8| element::is_metal(number) && !IONIC_METALS.contains(&number);
    if parts.len() > 1 && !layers.has("r") && drawing.atoms.iter().map(element_of).any(is_bound) {
        let remark = "an InChI has no bonds to metals, so records that have them may be missed";
        read.assumed.push(remark.to_owned());
    }
    if layers.has_exchangeable_isotopes() {
        read.unread.push("isotopes of exchangeable hydrogens are not read".to_owned());
    }
    for (part, place, isotope, count) in layers.heavy_hydrogens() {
        if let Some(atom) = atom_at(part, place) {
            add_heavy_hydrogens(drawing, atom, isotope, count)?;
        }
    }
    Ok(())
}

/// The library counts deuterium and tritium among the hydrogens, except at a stereo mark.
fn add_heavy_hydrogens(
    drawing: &mut Drawing,
    atom: NodeId,
    isotope: u16,
    count: u16,
) -> Result<(), TooLarge> {
    let heavy =
        Atom { isotope, hydrogens: Some(0), ..Atom::new(Symbol::Element(HYDROGEN), [0.0; 2]) };
    let ends = drawing.ends().flat_map(|(from, to)| [(from, to), (to, from)]);
    let drawn = ends.filter(|&(from, to)| from == atom && drawing.atoms[usize::from(to)] == heavy);
    for _ in drawn.count()..count.into() {
        (drawing.atoms.len() < MAX_NODES).then_some(()).ok_or(TooLarge)?;
        let Some(left @ 1..) = &mut drawing.atoms[usize::from(atom)].hydrogens else { break };
        *left -= 1;
        let added = drawing.add_atom(heavy.clone());
        drawing.bonds.push(Bond::new(atom, added, BondKind::Single));
    }
    Ok(())
}
