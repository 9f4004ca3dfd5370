//! Seeded drug-like molecules, joined from parts of the sample of approved drugs.
//!
//! A drug is cut at each single bond that leads away from a ring, which leaves ring systems, linkers
//! and end groups. A new bond joins two atoms of the kinds that some cut has parted. So each
//! molecule is valid, and parts are about as common as in the drugs. Nobody has tried to make them.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::ops::RangeInclusive;

use fastrand::Rng;

use crate::chem::{Bond, BondKind, Drawing, molecule_drawing, write_smiles};
use crate::formats::{self, Entry, Input, ReadError};
use crate::graph::{Adjacency, Graph, Label, NodeId, components, cycle_edges};
use crate::store::SAMPLES;
use crate::support::Progress;

/// C, N, O, F, S, Cl and Br.
const ELEMENTS: [Label; 7] = [6, 7, 8, 9, 16, 17, 35];
const LARGEST_PART: usize = 14;
const ATOMS: RangeInclusive<usize> = 16..=40;
/// Up to about so many atoms, a molecule grows by parts that can be grown further.
const GROWN_ATOMS: RangeInclusive<u16> = 14..=28;

/// An atom's element, and whether it is aromatic and in a ring.
type AtomKind = (Label, bool, bool);
/// The kinds of a site, and whether it is the only one of its part.
type SiteKind = ([AtomKind; 2], bool);

/// An atom at which a bond was cut, with its own kind and that of the atom that it lost.
#[derive(Clone, Copy)]
struct Site {
    atom: NodeId,
    kinds: [AtomKind; 2],
}

struct Part {
    drawing: Drawing,
    sites: Vec<Site>,
}

#[derive(Default)]
struct Parts {
    parts: Vec<Part>,
    /// The places of parts and of their sites.
    by_site: BTreeMap<SiteKind, Vec<(usize, usize)>>,
}

/// Writes `count` lines of a SMILES and a name. Cancelling ends it with an error.
pub fn write_random_molecules(
    count: u32,
    seed: u64,
    out: impl Write,
    progress: &Progress,
) -> io::Result<()> {
    let parts = Parts::of_drugs().map_err(io::Error::other)?;
    let (mut out, mut rng) = (io::BufWriter::new(out), Rng::with_seed(seed));
    progress.begin("Generating molecules", count.into());
    let drawings = std::iter::repeat_with(|| parts.molecule(&mut rng)).flatten();
    for (number, drawing) in (1..=count).zip(drawings) {
        writeln!(out, "{} random-{number}", write_smiles(&drawing))?;
        progress.advance(1).map_err(io::Error::other)?;
    }
    out.flush()
}

impl Parts {
    fn of_drugs() -> Result<Self, ReadError> {
        let (drugs, mut parts) = (&SAMPLES[0], Self::default());
        let input = Input::Bytes { name: drugs.file_name.to_owned(), bytes: drugs.bytes.into() };
        let mut cut_all = |entries: Vec<Entry>| {
            entries.iter().flatten().for_each(|record| parts.add(&record.graph.to_graph()));
            Ok(())
        };
        formats::read(&input, &<_>::default(), &mut <_>::default(), &<_>::default(), &mut cut_all)?;
        Ok(parts)
    }

    fn add(&mut self, drug: &Graph) {
        let drawing = molecule_drawing(drug);
        let ends = drawing.bonds.iter().map(|bond| (bond.from, bond.to));
        let in_ring = cycle_edges(&Adjacency::new(drawing.atoms.len(), ends));
        let kind = |atom: NodeId| {
            let node = &drug.nodes[usize::from(atom)];
            (node.label, node.aromatic, node.smallest_ring > 0)
        };
        let (cut, kept): (Vec<_>, Vec<_>) =
            drawing.bonds.iter().zip(in_ring).partition(|(bond, in_ring)| {
                !in_ring && bond.kind == BondKind::Single && (kind(bond.from).2 || kind(bond.to).2)
            });
        for atoms in components(drawing.atoms.len(), kept.iter().map(|(it, _)| (it.from, it.to))) {
            let place = |atom| atoms.binary_search(&atom).ok().map(|place| place as NodeId);
            let ends = cut.iter().flat_map(|(it, _)| [[it.from, it.to], [it.to, it.from]]);
            let sites =
                ends.filter_map(|ends| Some(Site { atom: place(ends[0])?, kinds: ends.map(kind) }));
            let bonds = kept.iter().filter_map(|(bond, _)| {
                Some(Bond::new(place(bond.from)?, place(bond.to)?, bond.kind.clone()))
            });
            let mut part = Part { drawing: Drawing::default(), sites: sites.collect() };
            part.drawing
                .atoms
                .extend(atoms.iter().map(|&it| drawing.atoms[usize::from(it)].clone()));
            part.drawing.bonds.extend(bonds);
            let is_plain = part
                .drawing
                .atoms
                .iter()
                .all(|it| (it.charge, it.isotope, it.hydrogens) == (0, 0, None));
            let is_organic = atoms.iter().all(|&atom| ELEMENTS.contains(&kind(atom).0));
            if is_plain && is_organic && atoms.len() <= LARGEST_PART && !part.sites.is_empty() {
                for (place, site) in part.sites.iter().enumerate() {
                    let key = (site.kinds, part.sites.len() == 1);
                    self.by_site.entry(key).or_default().push((self.parts.len(), place));
                }
                self.parts.push(part);
            }
        }
    }

    /// `None` if it came out too small or too large. A site that nothing fits gets a hydrogen.
    fn molecule(&self, rng: &mut Rng) -> Option<Drawing> {
        // No `usize` is drawn, so that a seed gives the same molecules whatever its width.
        let one_of = |rng: &mut Rng, count: usize| rng.u32(..count as u32) as usize;
        let first = &self.parts[one_of(rng, self.parts.len())];
        let mut drawing = Drawing { written_stereo: Some(Vec::new()), ..first.drawing.clone() };
        let (mut open, grown) = (first.sites.clone(), usize::from(rng.u16(GROWN_ATOMS)));
        while !open.is_empty() {
            let Site { atom, kinds: [own, lost] } = open.swap_remove(one_of(rng, open.len()));
            let is_end = drawing.atoms.len() >= grown || one_of(rng, open.len() + 1) > 0;
            let Some(fitting) = self.by_site.get(&([lost, own], is_end)) else { continue };
            let (part, joined) = fitting[one_of(rng, fitting.len())];
            let (part, start) = (&self.parts[part], drawing.atoms.len() as NodeId);
            drawing.atoms.extend_from_slice(&part.drawing.atoms);
            let moved = |it: &Bond| Bond::new(start + it.from, start + it.to, it.kind.clone());
            drawing.bonds.extend(part.drawing.bonds.iter().map(moved));
            for (place, site) in part.sites.iter().enumerate() {
                if place == joined {
                    drawing.bonds.push(Bond::new(atom, start + site.atom, BondKind::Single));
                } else {
                    open.push(Site { atom: start + site.atom, ..*site });
                }
            }
        }
        ATOMS.contains(&drawing.atoms.len()).then_some(drawing)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::chem::{parse_smiles, perceive};

    fn lines(count: u32, seed: u64) -> Vec<String> {
        let mut text = Vec::new();
        write_random_molecules(count, seed, &mut text, &Progress::default()).unwrap();
        String::from_utf8(text).unwrap().lines().map(str::to_owned).collect()
    }

    #[test]
    fn molecules_are_valid_varied_in_one_piece_and_follow_from_the_seed() {
        let all = lines(2000, 7);
        let smiles: BTreeSet<_> = all.iter().filter_map(|line| line.split(' ').next()).collect();
        assert!(all.len() == 2000 && smiles.len() > 1980, "{}", smiles.len());
        for text in smiles {
            let perceived = perceive(&parse_smiles(text).unwrap());
            assert!(perceived.warnings.is_empty() && !text.contains('.'), "{text}");
            assert!(ATOMS.contains(&perceived.graph.nodes.len()), "{text}");
        }
        assert_eq!(lines(50, 7), all[..50]);
        assert_ne!(lines(50, 8), all[..50]);
    }
}
