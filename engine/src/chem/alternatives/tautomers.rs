//! The tautomers of a drawing: what it becomes as hydrogens move, one at a time, from one site to
//! another along a path of alternating single and double bonds.
//!
//! Two Kekulé forms differ by alternating cycles, so whatever a hydrogen can reach in one it can
//! reach in any. One form therefore serves for each placing of the hydrogens. Cycles are turned over
//! only where that gives another molecule to search for, which is outside aromatic rings.

use rustc_hash::FxHashSet;

use super::variation::add_hydrogen;
use crate::chem::element::{CARBON, HYDROGEN, NITROGEN, OXYGEN, SULFUR};
use crate::chem::perception::molecule::{Molecule, bond_kind};
use crate::chem::perception::perceive_molecule;
use crate::chem::{Bond, BondKind, Drawing, Symbol, kekulized, stereo_marks};
use crate::graph::{Adjacency, NodeId, bond, cycle_edges};

/// The bonds that are walked for one drawing. A drug takes some hundreds, a fullerene all of them.
const MOST_STEPS: u32 = 1_000_000;

/// Which bonds are double.
type Placing = Vec<bool>;

/// At most `most` tautomers, the nearest first, and whether those are all. The drawing itself is
/// not among them. An atom that has gained a hydrogen has it drawn.
pub(super) fn tautomers(drawing: &Drawing, most: usize) -> (Vec<Drawing>, bool) {
    let system = ConjugatedSystem::of(drawing);
    let mut walk = Walk::new(&system);
    let mut placings = vec![system.drawn.clone()];
    let mut seen_hydrogens = FxHashSet::from_iter([system.gains(&system.drawn)]);
    let mut seen_cycles = FxHashSet::default();
    let mut next = 0;
    while next < placings.len() && placings.len() <= most + 1 && walk.steps_left > 0 {
        let placing = placings[next].clone();
        let gains = system.gains(&placing);
        for donor in system.donors(&placing) {
            walk.paths(&placing, donor, &system.is_movable, &mut |end, path| {
                if end != donor
                    && placings.len() <= most + 1
                    && system.sites[usize::from(end)].is_some()
                {
                    let mut moved = gains.clone();
                    moved[usize::from(donor)] -= 1;
                    moved[usize::from(end)] += 1;
                    if seen_hydrogens.insert(moved) {
                        placings.push(turned_over(&placing, path));
                    }
                }
            });
        }
        let cycles = walk.cycles(&placing);
        if !cycles.is_empty() {
            let aromatic = aromatic_bonds(&system.form(&placing));
            let mut is_new = |placing: &Placing| {
                let fixed = placing.iter().zip(&aromatic).map(|(&double, &it)| double && !it);
                seen_cycles.insert((gains.clone(), Placing::from_iter(fixed)))
            };
            is_new(&placing);
            placings.extend(cycles.iter().map(|it| turned_over(&placing, it)).filter(is_new));
        }
        next += 1;
    }
    let is_complete = placings.len() <= most + 1 && walk.steps_left > 0;
    if placings.len() == 1 {
        return (Vec::new(), is_complete);
    }
    // The positions of the atoms say nothing about a double bond that was drawn single.
    let written_stereo = Some(stereo_marks(drawing));
    let form = |placing| Drawing { written_stereo: written_stereo.clone(), ..system.form(placing) };
    (placings[1..].iter().take(most).map(form).collect(), is_complete)
}

fn turned_over(placing: &Placing, path: &[usize]) -> Placing {
    let mut turned = placing.clone();
    path.iter().for_each(|&bond| turned[bond] ^= true);
    turned
}

fn aromatic_bonds(form: &Drawing) -> Vec<bool> {
    perceive_molecule(form).0.edges.iter().map(|edge| edge.label == bond::AROMATIC).collect()
}

/// A drawing in Kekulé form, with what can move in it.
struct ConjugatedSystem {
    kekule: Drawing,
    adjacency: Adjacency,
    /// The bonds that are plainly single or double, and those of them that lie in a ring.
    is_movable: Vec<bool>,
    is_movable_in_ring: Vec<bool>,
    drawn: Placing,
    /// For each site, its hydrogens as drawn, be they atoms or implied.
    sites: Vec<Option<u8>>,
}

impl ConjugatedSystem {
    fn of(drawing: &Drawing) -> Self {
        let mut kekule = kekulized(drawing);
        let molecule = Molecule::new(&kekule);
        let sites = molecule.atoms().map(|atom| {
            let drawn = molecule.links(atom).iter().filter(|it| is_protium(&kekule, it.0)).count();
            is_site(&molecule, atom)
                .then(|| molecule.node(atom).hydrogens.saturating_add(drawn as u8))
        });
        let sites = sites.collect();
        let Molecule { nodes, edges, adjacency, .. } = molecule;
        // Nitro and its kin take part in their standard form.
        kekule.atoms.iter_mut().zip(nodes).for_each(|(atom, node)| atom.charge = node.charge);
        let (mut is_movable, mut drawn) = (Vec::new(), Vec::new());
        for (bond, edge) in kekule.bonds.iter_mut().zip(edges) {
            let is_plain =
                matches!(bond.kind, BondKind::Single | BondKind::Double | BondKind::Triple);
            is_movable.push(is_plain && matches!(edge.label, bond::SINGLE | bond::DOUBLE));
            drawn.push(is_plain && edge.label == bond::DOUBLE);
            if is_plain && edge.label != bond::DATIVE {
                bond.kind = bond_kind(edge.label);
            }
        }
        let in_ring = cycle_edges(&adjacency).into_iter().zip(&is_movable);
        let is_movable_in_ring = in_ring.map(|(in_ring, &movable)| in_ring && movable).collect();
        Self { kekule, adjacency, is_movable, is_movable_in_ring, drawn, sites }
    }

    /// How many more hydrogens than drawn each atom has.
    fn gains(&self, placing: &Placing) -> Vec<i8> {
        let mut gains = vec![0; self.sites.len()];
        for ((from, to), (&now, &drawn)) in self.kekule.ends().zip(placing.iter().zip(&self.drawn))
        {
            for end in [from, to] {
                gains[usize::from(end)] += i8::from(drawn) - i8::from(now);
            }
        }
        gains
    }

    /// The sites with a hydrogen and no double bond.
    fn donors(&self, placing: &Placing) -> impl Iterator<Item = NodeId> {
        let doubles =
            |it: &Placing, atom| self.adjacency.of(atom).iter().filter(|link| it[link.1]).count();
        (0..).zip(&self.sites).filter_map(move |(atom, hydrogens)| {
            let has_one = (*hydrogens)? > 0 || doubles(&self.drawn, atom) > 0;
            (has_one && doubles(placing, atom) == 0).then_some(atom)
        })
    }

    /// The drawing of a placing. A drawn hydrogen is the first to leave its atom.
    fn form(&self, placing: &Placing) -> Drawing {
        let (mut form, gains) = (self.kekule.clone(), self.gains(placing));
        for (at, bond) in
            form.bonds.iter_mut().enumerate().filter(|it| placing[it.0] != self.drawn[it.0])
        {
            bond.kind = if placing[at] { BondKind::Double } else { BondKind::Single };
        }
        let mut moving = Vec::new();
        for (atom, &gain) in (0..).zip(&gains).filter(|(_, gain)| **gain != 0) {
            form.atoms[usize::from(atom)].hydrogens = None;
            let drawn = self.adjacency.of(atom).iter().filter(|it| is_protium(&self.kekule, it.0));
            moving.extend(drawn.take((-gain).max(0) as usize).copied());
        }
        for (atom, &gain) in (0..).zip(&gains) {
            for nth in 0..gain {
                if let Some((hydrogen, bond)) = moving.pop() {
                    form.bonds[bond] = Bond::new(atom, hydrogen, BondKind::Single);
                } else if nth == 0 {
                    add_hydrogen(&mut form, atom);
                }
            }
        }
        form
    }
}

fn is_protium(drawing: &Drawing, atom: NodeId) -> bool {
    let atom = &drawing.atoms[usize::from(atom)];
    atom.symbol == Symbol::Element(HYDROGEN) && (atom.isotope, atom.charge) == (0, 0)
}

/// An uncharged N, O or S of the usual valence, or the middle carbon of a 1,3-diketone or the like.
fn is_site(molecule: &Molecule, atom: NodeId) -> bool {
    let neighbours = |atom: NodeId| molecule.links(atom).iter().map(|link| link.0);
    let is_hetero = |atom| matches!(molecule.element(atom), NITROGEN | OXYGEN | SULFUR);
    let flanks = |&it: &NodeId| molecule.element(it) == CARBON && neighbours(it).any(is_hetero);
    let node = molecule.node(atom);
    node.charge == 0
        && match molecule.element(atom) {
            CARBON => neighbours(atom).filter(flanks).count() >= 2,
            NITROGEN => node.valence == 3,
            OXYGEN | SULFUR => node.valence == 2,
            _ => false,
        }
}

/// A search for paths that go single, double, single, double.
struct Walk<'a> {
    system: &'a ConjugatedSystem,
    is_on_path: Vec<bool>,
    path: Vec<usize>,
    steps_left: u32,
}

impl<'a> Walk<'a> {
    fn new(system: &'a ConjugatedSystem) -> Self {
        let is_on_path = vec![false; system.sites.len()];
        Self { system, is_on_path, path: Vec::new(), steps_left: MOST_STEPS }
    }

    /// Visits each such path over the `usable` bonds with its end, which may be where it began.
    fn paths(
        &mut self,
        placing: &Placing,
        start: NodeId,
        usable: &[bool],
        visit: &mut impl FnMut(NodeId, &[usize]),
    ) {
        self.extend(placing, [start; 2], usable, visit);
    }

    fn extend(
        &mut self,
        placing: &Placing,
        [start, here]: [NodeId; 2],
        usable: &[bool],
        visit: &mut impl FnMut(NodeId, &[usize]),
    ) {
        let wants_double = self.path.len() % 2 == 1;
        for &(next, bond) in self.system.adjacency.of(here) {
            let is_free = !self.is_on_path[usize::from(next)] && (wants_double || next != start);
            if !(usable[bond] && placing[bond] == wants_double && is_free && self.steps_left > 0) {
                continue;
            }
            self.steps_left -= 1;
            self.path.push(bond);
            if next == start {
                // A cycle is kept, which costs as much as walking it.
                self.steps_left = self.steps_left.saturating_sub(self.path.len() as u32);
            }
            if wants_double {
                visit(next, &self.path);
            }
            if next != start {
                self.is_on_path[usize::from(next)] = true;
                self.extend(placing, [start, next], usable, visit);
                self.is_on_path[usize::from(next)] = false;
            }
            self.path.pop();
        }
    }

    /// The alternating cycles, but for rings of six light atoms, which are always aromatic.
    fn cycles(&mut self, placing: &Placing) -> Vec<Vec<usize>> {
        let (system, mut cycles) = (self.system, Vec::new());
        let is_light = |atom: NodeId| {
            matches!(
                system.kekule.atoms[usize::from(atom)].symbol,
                Symbol::Element(CARBON | NITROGEN)
            )
        };
        let is_benzenoid = |cycle: &[usize]| {
            let mut bonds = cycle.iter().map(|&bond| &system.kekule.bonds[bond]);
            cycle.len() == 6 && bonds.all(|bond| is_light(bond.from) && is_light(bond.to))
        };
        // Each is found from its first atom, which is then closed to the later walks.
        for start in 0..system.sites.len() as NodeId {
            self.paths(placing, start, &system.is_movable_in_ring, &mut |end, path| {
                if end == start && !is_benzenoid(path) {
                    cycles.push(path.to_vec());
                }
            });
            self.is_on_path[usize::from(start)] = true;
        }
        self.is_on_path.fill(false);
        cycles
    }
}
