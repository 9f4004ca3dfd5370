use std::collections::BTreeSet;

use fastrand::Rng;

use super::*;
use crate::chem::tests::{drawing, drugs, finds_in, graph};
use crate::chem::{Atom, Bond, BondKind, Symbol, implicit_hydrogens, kekulized, perceive};
use crate::graph::Label;

const PLAIN: Reading = Reading { stereo: true, tautomers: false, exact: false };
const TAUTOMERS: Reading = Reading { tautomers: true, ..PLAIN };

/// Asserts that a drawing finds each of `hits` and none of `misses`: SMILES with spaces between.
#[track_caller]
fn check(query: &Drawing, reading: Reading, hits: &str, misses: &str) {
    let found = Alternatives::new(query, reading);
    assert_eq!(found.limits, []);
    for (molecules, wanted) in [(hits, true), (misses, false)] {
        for smiles in molecules.split_whitespace() {
            let finds = found.list.iter().any(|it| finds_in(&it.pattern, &graph(smiles)));
            assert_eq!(finds, wanted, "{smiles}");
        }
    }
}

#[test]
fn the_spellings_of_a_group_find_each_other() {
    for spellings in [
        "CS(C)=O C[S+](C)[O-]",
        "C[Se](C)=O C[Se+](C)[O-]",
        "CP(C)(C)=O C[P+](C)(C)[O-]",
        "C[As](C)(C)=O C[As+](C)(C)[O-]",
        "CS(N)(=O)=O C[S+](N)(=O)[O-] C[S+2](N)([O-])[O-]",
        "COP(=O)([O-])[O-] CO[P+]([O-])([O-])[O-]",
        "CS(=O)CCS(C)=O C[S+]([O-])CCS(C)=O C[S+]([O-])CC[S+](C)[O-]",
        "CN=[N+]=[N-] C[N-][N+]#N CN=N#N",
        "CC=[N+]=[N-] C[CH-][N+]#N CC=N#N",
        "[N-]=[N+]=C1C=CC=C1 N#[N+][c-]1cccc1",
        "O=S1C=CC=C1 [O-][s+]1cccc1",
        "CS(=O)CN=[N+]=[N-] C[S+]([O-])C[N-][N+]#N CS(=O)C[N-][N+]#N",
        "CC[S@@](C)=O CC[S@@+](C)[O-]",
    ] {
        for query in spellings.split(' ') {
            for exact in [false, true] {
                check(&drawing(query), Reading { exact, ..PLAIN }, spellings, "");
            }
        }
    }
}

#[test]
fn another_spelling_is_not_another_group() {
    for (query, misses) in [
        ("CS(C)=O", "C[S+](C)OC C[S+](C)O CSC"),
        ("CS=O", "CS[O-] CSO"),
        ("C[S+](C)[O-]", "CS(C)(=O)=O C[S+](C)(C)=O"),
        ("[S+][O-]", "CS(C)(=O)=O"),
        ("O=S=O", "C[S+]([O-])[O-] C[S+](C)[O-]"),
        ("O=P=O", "CO[P+]([O-])([O-])[O-]"),
        ("[O-][s+]1cccc1", "O=S1(=O)C=CC=C1"),
        ("CN=[N+]=[N-]", "CN[N+]#N"),
        ("C=[N+]=[N-]", "c1ccccc1[N+]#N"),
        ("CC[S@@](C)=O", "CC[S@+](C)[O-]"),
    ] {
        check(&drawing(query), PLAIN, "", misses);
    }
    check(&drawing("CS(C)=O"), Reading { exact: true, ..PLAIN }, "", "C[S+](C)=O C[S+](C)O");
}

#[test]
fn many_oxides_are_not_multiplied_out() {
    let chain = |unit: &str| format!("C{}", unit.repeat(30));
    let query = drawing(&chain("OP(=O)(O)"));
    assert_eq!(Alternatives::new(&query, PLAIN).list.len(), 31);
    let mixed = format!("C{}", "OP(=O)(O)O[P+]([O-])(O)".repeat(15));
    check(&query, PLAIN, &format!("{mixed} {}", chain("O[P+]([O-])(O)")), "");
}

/// The drawing of a SMILES with a list in place of each `*`.
fn with_lists(smiles: &str, elements: &[u8]) -> Drawing {
    let mut query = drawing(smiles);
    let open = query.atoms.iter_mut().filter(|atom| atom.symbol == Symbol::Any);
    open.for_each(|atom| atom.symbol = Symbol::List(elements.to_vec()));
    query
}

#[test]
fn hydrogen_in_a_list_finds_a_hydrogen_that_is_only_a_count() {
    let query = with_lists("*c1ccc(*)nc1", &[1, 17]);
    check(&query, PLAIN, "c1ccncc1 Clc1cccnc1 Clc1ccc(Cl)nc1 [2H]c1cccnc1", "Brc1cncc(Br)c1");
    check(&with_lists("*", &[1, 17]), PLAIN, "C ClC(Cl)(Cl)Cl", "FC(F)(F)F");
    // A hydrogen has one single bond.
    check(&with_lists("C*C", &[1, 8]), PLAIN, "COC", "CC CCC");
    check(&with_lists("C=*", &[1, 8]), PLAIN, "C=O", "C C=C");
}

#[test]
fn combinations_past_the_limit_are_named() {
    let limits = |sites| {
        let found = Alternatives::new(&with_lists(&"C(*)".repeat(sites), &[1, 9]), PLAIN);
        (found.list.len(), found.limits)
    };
    assert_eq!(limits(10), (MOST_FORMS, vec![]));
    assert_eq!(limits(11), (MOST_FORMS, vec![Limit::Combinations]));
}

#[test]
fn tautomers_need_the_hydrogen_that_has_moved() {
    for (query, hits, misses) in [
        ("Oc1ccccn1", "O=c1cccc[nH]1 COc1ccccn1", "Cn1ccccc1=O"),
        ("O=C1C=CC=CN1", "Oc1ccccn1 Cn1ccccc1=O", "COc1ccccn1"),
        ("[H]n1cncc1C", "Cc1c[nH]cn1 Cc1cnc[nH]1", "Cc1cncn1C Cc1cn(C)cn1"),
        ("[H]NC(C)=O", "CN=C(C)O", "CN(C)C(C)=O"),
        ("CC(=O)CC(C)=O", "CC(O)=CC(C)=O", "CC(OC)=CC(C)=O"),
        ("CC(C)=O", "", "CC(O)=C"),
        ("NC(=O)CS(C)=O", "N=C(O)C[S+](C)[O-]", ""),
        ("C[C@H](F)C(N)=O", "C[C@H](F)C(O)=N", "C[C@@H](F)C(O)=N"),
    ] {
        check(&drawing(query), TAUTOMERS, hits, misses);
    }
    let guanine = drawing("Nc1nc2[nH]cnc2c(=O)[nH]1");
    check(&guanine, Reading { exact: true, ..TAUTOMERS }, "Nc1nc(O)c2[nH]cnc2n1", "");
}

#[test]
fn too_many_tautomers_are_named_and_the_drawing_is_still_searched() {
    let peptide = drawing(&"NCC(=O)".repeat(30));
    let found = Alternatives::new(&peptide, TAUTOMERS);
    assert_eq!((found.list.len(), &found.limits[..]), (1 + MOST_FORMS, &[Limit::Tautomers][..]));
    assert_eq!(found.list[0], Alternatives::new(&peptide, PLAIN).list[0]);
}

/// The hydrogens of each heavy atom and the perceived bonds, which tell tautomers apart.
fn identity(form: &Drawing) -> (Vec<u8>, Vec<Label>) {
    let graph = perceive(form).graph;
    let hydrogens = graph.nodes.iter().map(|node| node.hydrogens).collect();
    (hydrogens, graph.edges.iter().map(|edge| edge.label).collect())
}

/// Tries every choice of double bonds. One is a tautomer if it keeps every valence and a chain of
/// others leads to it, each of which has at most one hydrogen moved from a site to a site.
fn by_brute_force(drawn: &Drawing) -> BTreeSet<(Vec<u8>, Vec<Label>)> {
    let element = |atom: NodeId| drawn.atoms[usize::from(atom)].symbol.clone();
    let around = |atom: NodeId| {
        drawn
            .ends()
            .flat_map(|(a, b)| [(a, b), (b, a)])
            .filter(move |it| it.0 == atom)
            .map(|it| it.1)
    };
    let is_carbon = |atom: NodeId| element(atom) == Symbol::Element(6);
    let is_site = |atom: NodeId| {
        let flanks = around(atom).filter(|&it| is_carbon(it) && !around(it).all(is_carbon));
        !is_carbon(atom) || flanks.count() >= 2
    };
    let doubles = |choice: u32, atom: NodeId| {
        let own = drawn.ends().enumerate().filter(|(_, (a, b))| atom == *a || atom == *b);
        own.filter(|(at, _)| choice >> at & 1 == 1).count() as i32
    };
    let is_double = drawn.bonds.iter().map(|bond| u32::from(bond.kind == BondKind::Double));
    let first = is_double.enumerate().map(|(at, double)| double << at).sum();
    let (atoms, hydrogens) = (0..drawn.atoms.len() as NodeId, implicit_hydrogens(drawn));
    let is_one_move = |from: u32, to: u32| {
        let changes = atoms.clone().map(|atom| (doubles(to, atom) - doubles(from, atom), atom));
        let mut changes: Vec<_> = changes.filter(|it| it.0 != 0).collect();
        changes.sort_unstable();
        match changes[..] {
            [] => true,
            [(-1, taker), (1, giver)] => {
                let has_hydrogen =
                    i32::from(hydrogens[usize::from(giver)]) + doubles(first, giver) > 0;
                is_site(taker) && is_site(giver) && has_hydrogen && doubles(from, giver) == 0
            }
            _ => false,
        }
    };
    let choices =
        (0..1u32 << drawn.bonds.len()).filter(|it| it.count_ones() == u32::count_ones(first));
    let choices: Vec<_> = choices.collect();
    let (mut reached, mut next) = (vec![first], 0);
    while let Some(&from) = reached.get(next) {
        let new = choices.iter().filter(|&&to| !reached.contains(&to) && is_one_move(from, to));
        reached.extend(new.collect::<Vec<_>>());
        next += 1;
    }
    let form = |choice: u32| {
        let mut form = drawn.clone();
        for (at, bond) in form.bonds.iter_mut().enumerate() {
            bond.kind = if choice >> at & 1 == 1 { BondKind::Double } else { BondKind::Single };
        }
        identity(&form)
    };
    reached.into_iter().map(form).collect()
}

/// C, N and O of the usual valences, with at most one double bond at an atom.
fn random_molecule(rng: &mut Rng) -> Drawing {
    let (mut molecule, mut room) = (Drawing::default(), Vec::new());
    for _ in 0..rng.usize(4..=10) {
        let (element, valence) = [(6, 4), (6, 4), (6, 4), (7, 3), (7, 3), (8, 2)][rng.usize(..6)];
        molecule.add_atom(Atom::new(Symbol::Element(element), [0.0; 2]));
        room.push((valence, true));
    }
    let count = room.len();
    for turn in 1..count + 3 {
        let to = if turn < count { turn } else { rng.usize(..count) };
        let from =
            if turn < count { turn - 1 - rng.usize(..turn.min(2)) } else { rng.usize(..count) };
        let ends = [from, to].map(|it| it as NodeId);
        let free = room[from].0.min(room[to].0);
        if from != to && free > 0 && molecule.bond_between(ends[0], ends[1]).is_none() {
            let double = free > 1 && room[from].1 && room[to].1 && rng.u8(..4) > 0;
            let kind = if double { BondKind::Double } else { BondKind::Single };
            molecule.bonds.push(Bond::new(ends[0], ends[1], kind));
            for end in [from, to] {
                room[end] = (room[end].0 - 1 - i32::from(double), room[end].1 && !double);
            }
        }
    }
    molecule
}

#[test]
fn the_tautomers_of_small_molecules_are_those_of_brute_force() {
    let mut total = 0;
    for seed in 0..1000 {
        let drawn = random_molecule(&mut Rng::with_seed(seed));
        let (found, is_complete) = tautomers::tautomers(&drawn, MOST_FORMS);
        total += found.len();
        let found = found.iter().chain([&drawn]).map(identity).collect();
        assert_eq!((by_brute_force(&drawn), true), (found, is_complete), "seed {seed}");
    }
    assert!(total > 400, "{total}");
}

#[test]
fn the_tautomers_of_drugs_are_sound_molecules_of_the_same_formula() {
    let exact = Reading { exact: true, stereo: false, tautomers: true };
    let mut total = 0;
    for smiles in drugs().step_by(12) {
        let drug = kekulized(&drawing(smiles));
        let warnings = perceive(&drug).warnings.len();
        for found in Alternatives::new(&drug, exact).list.iter().take(20) {
            let Some(tautomer) = &found.tautomer else { continue };
            let perceived = perceive(tautomer);
            assert_eq!(perceived.warnings.len(), warnings, "{smiles}");
            let formulas = [&perceived.graph, &graph(smiles)].map(crate::chem::formula);
            assert_eq!(formulas[0], formulas[1]);
            total += usize::from(finds_in(&found.pattern, &perceived.graph));
        }
    }
    assert!(total > 300, "{total}");
}

#[test]
fn a_large_drawing_has_fewer_tautomers_searched_and_says_so() {
    let peptide = crate::chem::parse_smiles(&"NC(C)C(=O)".repeat(300)).unwrap();
    let found = Alternatives::new(&peptide, Reading { tautomers: true, ..Reading::default() });
    assert_eq!((found.list.len(), &found.limits[..]), (201, &[Limit::Tautomers][..]));
}
