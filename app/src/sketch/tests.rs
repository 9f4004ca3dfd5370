use std::collections::BTreeMap;

use egui::{Modifiers, Pos2, Vec2, pos2, vec2};
use gblender_engine::internal::Wrapper;
use gblender_engine::internal::analysis::guidance::{Guide, Template};
use gblender_engine::internal::chem::{
    Atom, BondKind, Drawing, Symbol, Wedge, formula, implicit_hydrogens, parse_label, parse_smiles,
    perceive, write_smiles,
};
use gblender_engine::internal::depict::point_of;
use gblender_engine::internal::graph::{NodeId, bond, components};
use gblender_engine::internal::search::{Query, Searcher};
use gblender_engine::internal::session::{Action, AtomId, QueryGraph};
use gblender_engine::{Collection, Kind, Progress};

use super::notation::Unreadable;
use super::placing::{bond_ends, bonds_at, points};
use super::*;

pub(super) fn loaded(smiles: &str) -> Sketch {
    let mut sketch = Sketch::default();
    sketch.load(Query::Drawing(parse_smiles(smiles).unwrap()), &mut OpenStep::default());
    sketch
}

/// One gesture through these points.
pub(super) fn stroke(sketch: &mut Sketch, tool: Tool, path: &[Pos2]) {
    sketch.choose(tool);
    sketch.press(path[0], false);
    path.iter().for_each(|&point| sketch.move_to(point, Modifiers::NONE));
    sketch.release();
}

pub(super) fn place_of(sketch: &Sketch, target: Target) -> Pos2 {
    match target {
        Target::Atom(atom) => point_of(sketch.drawing(), atom),
        Target::Bond(bond) => {
            bond_ends(sketch.drawing(), bond)[0].lerp(bond_ends(sketch.drawing(), bond)[1], 0.5)
        }
    }
}

fn click(sketch: &mut Sketch, tool: Tool, target: Target) {
    let point = place_of(sketch, target);
    stroke(sketch, tool, &[point]);
}

fn formula_of(sketch: &Sketch) -> String {
    formula(&perceive(sketch.drawing()).graph)
}

fn aromatic_bonds(drawing: &Drawing) -> usize {
    perceive(drawing).graph.edges.iter().filter(|edge| edge.label == bond::AROMATIC).count()
}

pub(super) fn closest_atoms(drawing: &Drawing) -> f32 {
    let later = |(at, one): (usize, Pos2)| {
        points(drawing).skip(at + 1).map(move |other| one.distance(other))
    };
    points(drawing).enumerate().flat_map(later).fold(f32::INFINITY, f32::min)
}

#[test]
fn clicking_the_end_of_a_chain_draws_a_level_zig_zag() {
    let mut sketch = Sketch::default();
    stroke(&mut sketch, Tool::default(), &[Pos2::ZERO]);
    (1..5).for_each(|atom| click(&mut sketch, Tool::default(), Target::Atom(atom)));
    for (point, step) in points(sketch.drawing()).zip(0u8..) {
        assert!(point.distance(pos2(0.866 * f32::from(step), -0.5 * f32::from(step % 2))) < 0.01);
    }
}

#[test]
fn a_triple_bond_runs_straight_on() {
    let mut sketch = loaded("CC");
    click(&mut sketch, Tool::Bond(BondKind::Triple), Target::Atom(1));
    assert!(
        (point_of(sketch.drawing(), 0).distance(point_of(sketch.drawing(), 2)) - 2.0).abs() < 0.01
    );
}

#[test]
fn a_drag_is_aimed_in_steps_of_30_degrees_and_closes_a_ring_where_it_lands() {
    let mut sketch = Sketch::default();
    let mut at = Pos2::ZERO;
    for side in 0..6u8 {
        let direction = Vec2::angled((60.0 * f32::from(side) + 11.0).to_radians());
        stroke(&mut sketch, Tool::default(), &[at, at + direction * 0.6]);
        at = point_of(sketch.drawing(), sketch.last_atom().unwrap());
    }
    assert_eq!((formula_of(&sketch).as_str(), at), ("C6H12", Pos2::ZERO));
}

#[test]
fn benzene_fuses_into_a_valid_kekule_form_on_every_outer_bond() {
    for smiles in ["c1ccccc1", "c1ccc2ccccc2c1", "c1ccc2cc3ccccc3cc2c1", "c1ccc2c(c1)ccc1ccccc12"] {
        let before = loaded(smiles).drawing().clone();
        let is_outer = |atom| bonds_at(&before, atom).count() == 2;
        for (bond, _) in
            before.ends().enumerate().filter(|&(_, (from, to))| is_outer(from) && is_outer(to))
        {
            let mut sketch = loaded(smiles);
            click(&mut sketch, Tool::Stamp(Stamp::benzene()), Target::Bond(bond));
            let drawing = sketch.drawing();
            assert_eq!(drawing.atoms.len(), before.atoms.len() + 4, "{smiles} {bond}");
            assert_eq!(aromatic_bonds(drawing), drawing.bonds.len(), "{smiles} {bond}");
            assert!(perceive(drawing).warnings.is_empty() && closest_atoms(drawing) > 0.9);
        }
    }
}

#[test]
fn benzene_fused_into_the_bay_of_phenanthrene_makes_pyrene() {
    let mut sketch = loaded("c1ccc2c(c1)ccc1ccccc12");
    let bay = sketch.drawing().bond_between(3, 13).unwrap();
    let [from, to] = bond_ends(sketch.drawing(), bay);
    let away =
        (from - point_of(sketch.drawing(), 4) + (to - point_of(sketch.drawing(), 8))).normalized();
    stroke(&mut sketch, Tool::Stamp(Stamp::benzene()), &[from.lerp(to, 0.5) + away * 0.05]);
    assert_eq!(formula_of(&sketch), "C16H10");
}

#[test]
fn a_ring_takes_in_the_end_of_a_chain_and_is_bonded_to_any_other_atom() {
    for (smiles, atom, expected) in
        [("CC", 1, "C7H8"), ("CO", 1, "C7H8O"), ("CCC", 1, "C9H12"), ("c1ccccc1", 0, "C12H10")]
    {
        let mut sketch = loaded(smiles);
        click(&mut sketch, Tool::Stamp(Stamp::benzene()), Target::Atom(atom));
        assert_eq!(formula_of(&sketch), expected);
        assert!(closest_atoms(sketch.drawing()) > 0.9, "{smiles}");
    }
}

#[test]
fn shift_makes_a_spiro_junction() {
    let mut sketch = loaded("C1CCCCC1");
    let outcome =
        sketch.preview_click(&Tool::Stamp(Stamp::ring(3)), point_of(sketch.drawing(), 0), true);
    sketch.commit(outcome);
    assert_eq!((formula_of(&sketch).as_str(), bonds_at(sketch.drawing(), 0).count()), ("C8H14", 4));
}

#[test]
fn any_fragment_stamps_and_fuses_by_a_bond_that_suits() {
    let pyrrole = Stamp::new(&parse_smiles("[nH]1cccc1").unwrap()).unwrap();
    for bond in 0..6 {
        let mut sketch = loaded("c1ccccc1");
        click(&mut sketch, Tool::Stamp(pyrrole.clone()), Target::Bond(bond));
        assert_eq!((formula_of(&sketch).as_str(), aromatic_bonds(sketch.drawing())), ("C8H7N", 10));
    }
}

#[test]
fn hydrogens_from_brackets_are_counted_again_after_an_edit() {
    let mut sketch = loaded("[nH]1cccc1");
    click(&mut sketch, Tool::default(), Target::Atom(0));
    assert_eq!((implicit_hydrogens(sketch.drawing())[0], aromatic_bonds(sketch.drawing())), (0, 5));
}

#[test]
fn erasing_leaves_no_stray_methane() {
    let mut sketch = loaded("CC(C)O");
    click(&mut sketch, Tool::Erase, Target::Atom(1));
    assert_eq!(formula_of(&sketch), "H2O");
}

#[test]
fn an_atom_dropped_on_another_becomes_it() {
    let mut sketch = loaded("CCCCCC");
    let path = [0, 5].map(|atom| point_of(sketch.drawing(), atom));
    stroke(&mut sketch, Tool::Select, &path);
    assert_eq!(formula_of(&sketch), "C5H10");
}

#[test]
fn a_drawing_with_positions_keeps_its_shape_at_unit_scale() {
    let mut drawing = loaded("CCO").drawing().clone();
    let expected: Vec<Pos2> = points(&drawing).collect();
    super::placing::move_atoms(&mut drawing, |point| point * 1.5);
    let mut sketch = Sketch::default();
    sketch.load(Query::Drawing(drawing), &mut OpenStep::default());
    assert!(points(sketch.drawing()).zip(expected).all(|(a, b)| a.distance(b) < 0.02));
}

#[test]
fn clean_up_keeps_stereo() {
    let mut sketch = loaded("C/C=C\\[C@H](N)C(=O)O");
    let before = perceive(sketch.drawing()).graph.stereo;
    let path = [Vec2::ZERO, vec2(0.2, 0.15)].map(|by| point_of(sketch.drawing(), 7) + by);
    stroke(&mut sketch, Tool::Select, &path);
    sketch.reshape(Reshape::CleanUp);
    assert_eq!((before.len(), &perceive(sketch.drawing()).graph.stereo), (2, &before));
}

#[test]
fn the_text_of_a_label_gives_that_label_again() {
    for text in ["Cl", "13C", "N+", "Fe+2", "D", "[Ac]", "Ac", "Ar", "XH", "R2", "![N,O]", "OMe"] {
        let mut edit = loaded("CC").edit();
        relabel(&mut edit, 0, &parse_label(text).unwrap());
        assert_eq!(typed_label(edit.drawing(), 0), text);
    }
}

#[test]
fn an_element_key_leaves_nothing_of_a_typed_label_but_its_charge() {
    for (text, expected) in [("Ar", "N"), ("AH", "N"), ("13C+", "N+"), ("OMe", "N")] {
        let mut edit = loaded("CC").edit();
        relabel(&mut edit, 0, &parse_label(text).unwrap());
        change_atom(&mut edit, 0, |atom| atom.symbol = Symbol::Element(7));
        let atom = &edit.drawing().atoms[0];
        assert_eq!((atom.aromaticity, atom.or_hydrogen), (None, false), "{text}");
        assert_eq!(typed_label(edit.drawing(), 0), expected);
    }
}

#[test]
fn a_hydride_is_open_until_it_has_a_charge_a_drawn_hydrogen_or_no_further_substituents() {
    let open = |smiles| {
        let hydrides = open_hydrides(loaded(smiles).drawing()).into_iter();
        hydrides.map(|it| (it.label, it.also_finds)).collect::<Vec<_>>()
    };
    assert_eq!(open("OCC(=O)O"), [("OH", "ethers and esters"), ("OH", "esters")]);
    assert_eq!(open("Nc1cc[nH]c1S").iter().map(|it| it.0).collect::<Vec<_>>(), ["NH2", "NH", "SH"]);
    assert_eq!(open("[O-]CC([NH3+])N([H])C.O.COC"), []);
}

/// The templates of a sample, each as it is in the palette.
fn templates_of(sample: &str) -> (Collection, Vec<Template>) {
    let collection = Collection::open(sample).unwrap();
    let templates = Guide::new(collection.inner().clone()).templates(&Progress::default());
    (collection, templates.unwrap())
}

fn stamped(base: &str, atom: NodeId, template: &Template) -> Drawing {
    let mut sketch = loaded(base);
    let stamp = Stamp::new(&template.drawing).unwrap().attached_by(template.attachment);
    click(&mut sketch, Tool::Stamp(stamp), Target::Atom(atom));
    sketch.drawing().clone()
}

#[test]
fn every_template_is_bonded_to_the_clicked_atom_with_nothing_in_between() {
    for sample in ["sample:drugs", "sample:nci"] {
        for template in templates_of(sample).1 {
            let own = &template.drawing;
            let is_ring = own.bonds.len() >= own.atoms.len();
            // A group brings no carbon but its middle, unless it was cut out with two.
            let is_stub = |atom| {
                own.atoms[usize::from(atom)].symbol == Symbol::Element(6)
                    && bonds_at(own, atom).count() == 1
            };
            let stubs = usize::from(!is_ring && (0..).take(own.atoms.len()).any(is_stub));
            for (base, atom, may_share) in [
                ("c1ccccc1", 0, false),
                ("CCC", 2, true),
                ("CCO", 2, true),
                ("Cc1ccccc1", 0, true),
                ("Cc1ccccc1", 4, false),
                ("Oc1ccccc1", 0, true),
                ("Cc1cccc(C)c1", 7, false),
            ] {
                let (after, before) = (stamped(base, atom, &template), loaded(base));
                let name = format!("{} on {base}: {}", write_smiles(own), write_smiles(&after));
                let added = after.atoms.len() - before.drawing().atoms.len();
                let is_shared = may_share && stubs == 0 && added + 1 == own.atoms.len();
                assert!(is_shared || added == own.atoms.len() - stubs, "{name}");
                assert_eq!(components(after.atoms.len(), after.ends()).len(), 1, "{name}");
                assert_eq!(perceive(&after).warnings, [], "{name}");
                let aromatic = aromatic_bonds(before.drawing()) + aromatic_bonds(own);
                assert_eq!(aromatic_bonds(&after), aromatic, "{name}");
            }
        }
    }
}

#[test]
fn the_templates_of_the_drugs_make_the_molecules_that_a_chemist_expects() {
    let (collection, templates) = templates_of("sample:drugs");
    let hits = |drawing: Drawing| {
        let mut searcher = Searcher::new(collection.inner().clone());
        searcher
            .run(&Query::Drawing(drawing), &Default::default(), &Progress::default())
            .unwrap()
            .hits
    };
    let on_benzene: Vec<_> = templates.iter().map(|it| hits(stamped("c1ccccc1", 0, it))).collect();
    for expected in ["c1ccccc1C(F)(F)F", "c1ccccc1C(=O)O", "c1ccccc1S(=O)(=O)N", "c1ccccc1N1CCNCC1"]
    {
        assert!(on_benzene.contains(&hits(parse_smiles(expected).unwrap())), "{expected}");
    }
}

#[test]
fn text_of_the_wrong_kind_is_not_pasted() {
    let read = |text, kind| read_pasted(text, Notation::Smiles, kind).err();
    assert_eq!(read("t # 0\nv 0 A\n", Kind::Molecules), Some(Unreadable::NotAMolecule));
    assert_eq!(read("CCO", Kind::Graphs), Some(Unreadable::NotAGraph));
    assert_eq!(read(" \n", Kind::Molecules), Some(Unreadable::Empty));
}

#[test]
fn random_gestures_keep_the_drawing_simple_and_undo_one_by_one() {
    for seed in 0..20 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (mut sketch, mut states) = (Sketch::default(), vec![Query::default()]);
        for _ in 0..60 {
            let mut point = || pos2(random.f32() * 4.0, random.f32() * 4.0);
            let path = [point(), point(), point()];
            let key = char::from(random.choice(*b"cnq+-12340wdzverrrk").unwrap());
            let hovered = Target::at(sketch.drawing(), path[0]);
            match random.u8(..8) {
                0..3 => sketch.type_key(key, hovered),
                3 => sketch.delete(hovered),
                _ => {
                    let tool = sketch.tool().clone();
                    stroke(&mut sketch, tool, &path[..random.usize(1..=3)]);
                }
            }
            let drawing = sketch.drawing();
            let is_simple = |(place, (from, to)): (usize, (NodeId, NodeId))| {
                from != to && drawing.bond_between(from, to) == Some(place)
            };
            assert!(drawing.ends().enumerate().all(is_simple), "seed {seed}");
            assert!(points(drawing).all(Pos2::is_finite), "seed {seed}");
            states.push(sketch.query().clone());
        }
        states.dedup();
        for state in states.iter().rev() {
            assert_eq!(sketch.query(), state, "seed {seed}");
            sketch.undo();
        }
    }
}

fn yielded(sketch: &mut Sketch) -> Vec<&'static str> {
    sketch.take_actions().iter().map(Action::name).collect()
}

#[test]
fn a_gesture_yields_its_net_actions_and_undo_their_inverse() {
    let mut sketch = loaded("CCO");
    assert_eq!(yielded(&mut sketch), ["replace query"]);
    click(&mut sketch, Tool::Wedge(Wedge::Up), Target::Atom(1));
    let drawn = sketch.take_actions();
    assert!(
        matches!(&drawn[..], [Action::AddNode(..), Action::AddEdge(_, it)] if it.wedge == Wedge::Up)
    );
    sketch.undo();
    assert_eq!(yielded(&mut sketch), ["remove node"]);
    sketch.redo();
    assert_eq!(sketch.take_actions(), drawn);
    click(&mut sketch, Tool::Atom(Symbol::Element(8)), Target::Atom(2));
    assert!(yielded(&mut sketch).is_empty());
    click(&mut sketch, Tool::Erase, Target::Atom(0));
    assert_eq!(yielded(&mut sketch), ["remove node"]);
    sketch.undo();
    assert_eq!(yielded(&mut sketch), ["add node", "add edge"]);
}

#[test]
fn a_gesture_of_very_many_actions_yields_one_replace() {
    let mut sketch = Sketch::default();
    stroke(&mut sketch, Tool::Chain, &[Pos2::ZERO, pos2(22.0, 0.0)]);
    assert_eq!(yielded(&mut sketch), ["replace query"]);
    sketch.undo();
    assert_eq!(yielded(&mut sketch), ["remove node"; 26]);
}

/// Does one thing of all that a user can do.
fn act_at_random(random: &mut fastrand::Rng, sketch: &mut Sketch, step: &mut OpenStep) {
    let atoms = Vec::from_iter(points(sketch.drawing()));
    let mut point = || match random.bool() {
        true if !atoms.is_empty() => atoms[random.usize(..atoms.len())],
        _ => pos2(random.f32() * 4.0, random.f32() * 4.0),
    };
    let path = [point(), point(), point()];
    let hovered = Target::at(sketch.drawing(), path[0]);
    match random.u8(..20) {
        0..4 => sketch.type_key(random.choice(*b"cnq+-1240wdk").unwrap().into(), hovered),
        4 => sketch.delete(hovered),
        5 if atoms.len() < 15 => {
            sketch.reshape(random.choice(Reshape::ALL).unwrap());
        }
        6 => {
            let text = random.choice(["", "c1cc[nH]c1", "C[C@H](N)C=C[O-]", "[$(C=O)]"]).unwrap();
            sketch.load(Notation::Smiles.read(text).1.unwrap().query, step);
        }
        7..9 => {
            let (mut edit, bond) = (sketch.edit(), random.usize(..3));
            change_atom(&mut edit, random.u16(..3), |atom| atom.charge = random.i8(-1..=1));
            change_bond(&mut edit, bond, |bond| bond.kind = BondKind::Any);
            sketch.apply(&edit, step);
        }
        9..12 => sketch.undo(),
        12..14 => sketch.redo(),
        _ => {
            let tools = [
                Tool::Select,
                Tool::Erase,
                Tool::Chain,
                Tool::default(),
                Tool::Wedge(Wedge::Up),
                Tool::Stamp(Stamp::benzene()),
            ];
            stroke(sketch, random.choice(tools).unwrap(), &path[..random.usize(1..=3)]);
        }
    }
}

fn atoms_by_id(graph: &QueryGraph) -> BTreeMap<AtomId, Atom> {
    (0..).map(|place| graph.atom_id(place)).zip(graph.drawing().atoms.iter().cloned()).collect()
}

#[test]
fn the_yielded_actions_keep_a_second_graph_equal_and_surviving_atoms_keep_their_ids() {
    for seed in 0..60 {
        let (mut random, mut step) = (fastrand::Rng::with_seed(seed), OpenStep::default());
        let (mut sketch, mut second) = (Sketch::default(), QueryGraph::default());
        for _ in 0..100 {
            let before = atoms_by_id(sketch.graph());
            act_at_random(&mut random, &mut sketch, &mut step);
            let actions = sketch.take_actions();
            for action in &actions {
                action.clone().apply(&mut second).unwrap();
            }
            assert_eq!(second.drawing(), sketch.drawing(), "seed {seed}");
            assert_eq!(&second, sketch.graph(), "seed {seed}");

            // An atom that no action names is found under its old id, as it was.
            let after = atoms_by_id(sketch.graph());
            let names = |id: &AtomId, action: &Action| match action {
                Action::RemoveNode(it) | Action::ChangeNode(it, _) => it == id,
                Action::MoveNodes(moves) => moves.iter().any(|(it, _)| it == id),
                Action::Replace(_) => true,
                _ => false,
            };
            for (id, atom) in &before {
                if !actions.iter().any(|action| names(id, action)) {
                    assert_eq!(after.get(id), Some(atom), "seed {seed}");
                }
            }
        }
        // A step that was refused would be dropped, and so be missed on one of the two ways.
        while sketch.can_redo() {
            sketch.redo();
        }
        let mut states = Vec::new();
        while sketch.can_undo() {
            states.push(sketch.graph().clone());
            sketch.undo();
        }
        assert_eq!(*sketch.query(), Query::default(), "seed {seed}");
        for state in states.iter().rev() {
            sketch.redo();
            assert_eq!(sketch.graph(), state, "seed {seed}");
        }
    }
}
