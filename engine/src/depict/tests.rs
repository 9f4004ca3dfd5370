use emath::{Pos2, pos2};

use super::mark::{Mark, Text};
use super::*;
use crate::chem::{
    Atom, Bond, BondKind, Drawing, Symbol, Topology, Wedge, kekulized, parse_label, parse_smiles,
};

/// A molecule whose atoms lie at these points of the page.
fn placed(smiles: &str, points: &[(f32, f32)]) -> Drawing {
    let mut drawing = kekulized(&parse_smiles(smiles).unwrap());
    drawing.written_stereo = None;
    for (atom, &(x, y)) in drawing.atoms.iter_mut().zip(points) {
        atom.position = position_at(pos2(x, y));
    }
    drawing
}

fn texts(drawing: &Drawing) -> Vec<Text> {
    let text = |mark| if let Mark::Text(text) = mark { Some(text) } else { None };
    Picture::new(drawing).marks.into_iter().filter_map(text).collect()
}

fn lines(drawing: &Drawing) -> Vec<[Pos2; 2]> {
    let line = |mark| if let Mark::Line(ends) = mark { Some(ends) } else { None };
    Picture::new(drawing).marks.into_iter().filter_map(line).collect()
}

/// All that is written, from left to right.
fn reading(drawing: &Drawing) -> String {
    let mut texts = texts(drawing);
    texts.sort_by(|a, b| a.centre.x.total_cmp(&b.centre.x));
    texts.into_iter().map(|text| text.text).collect()
}

#[test]
fn labels_read_as_a_chemist_writes_them() {
    let (rightwards, leftwards) = ([(0.0, 0.0), (1.0, 0.0)], [(1.0, 0.0), (0.0, 0.0)]);
    for (smiles, points, expected) in [
        ("CC", rightwards, ""),
        ("CN", rightwards, "NH2"),
        ("CN", leftwards, "H2N"),
        ("C[NH3+]", rightwards, "NH3+"),
        ("C[O-]", leftwards, "O\u{2212}"),
        ("C[13CH3]", rightwards, "13CH3"),
        ("C[2H]", rightwards, "D"),
        ("O", rightwards, "H2O"),
        ("C", rightwards, "CH4"),
        ("[Ca+2]", rightwards, "Ca2+"),
    ] {
        assert_eq!(reading(&placed(smiles, &points)), expected, "{smiles}");
    }
}

#[test]
fn a_hydrogen_between_two_bonds_goes_above() {
    let written = texts(&placed("CNC", &[(-0.87, 0.5), (0.0, 0.0), (0.87, 0.5)]));
    assert_eq!(written[1].text, "H");
    assert!(written[1].centre.x == 0.0 && written[1].centre.y < -0.4);
}

#[test]
fn a_carbonyl_is_centred_and_stops_short_of_the_oxygen() {
    let acetone = placed("CC(C)=O", &[(-0.87, 0.5), (0.0, 0.0), (0.87, 0.5), (0.0, -1.0)]);
    let [left, right] = lines(&acetone)[2..] else { panic!("a double bond has two lines") };
    assert!(left[1].x.abs() > 0.05 && (left[1].x + right[1].x).abs() < 1e-4);
    assert!(left[1].y > texts(&acetone)[0].rect().bottom());
}

#[test]
fn double_bonds_lie_inside_their_ring_even_with_substituents_outside() {
    let corner = |step: u8, radius: f32| {
        let angle = f32::from(step) * std::f32::consts::FRAC_PI_3;
        (radius * angle.cos(), radius * angle.sin())
    };
    let mut points = vec![corner(0, 2.0), corner(0, 1.0), corner(1, 1.0), corner(1, 2.0)];
    points.extend((2..6).map(|step| corner(step, 1.0)));
    let inner = |[from, to]: &[Pos2; 2]| from.lerp(*to, 0.5).to_vec2().length() < 0.75;
    assert_eq!(lines(&placed("CC1=C(C)C=CC=C1", &points)).into_iter().filter(inner).count(), 3);
}

#[test]
fn a_wedge_is_narrow_at_its_first_atom() {
    let mut drawing = placed("CC", &[(0.0, 0.0), (1.0, 0.0)]);
    drawing.bonds[0].wedge = Wedge::Up;
    assert!(
        matches!(Picture::new(&drawing).marks[..], [Mark::Triangle([tip, ..])] if tip == Pos2::ZERO)
    );
    drawing.bonds[0].wedge = Wedge::Down;
    assert!(
        lines(&drawing)
            .is_sorted_by(|a, b| a[0].x < b[0].x && a[0].distance(a[1]) < b[0].distance(b[1]))
    );
}

#[test]
fn query_features_are_written_out() {
    let mut drawing = placed("CC", &[(0.0, 0.0), (1.0, 0.0)]);
    drawing.atoms[0].no_further_substituents = true;
    drawing.atoms[1].symbol = Symbol::NotList(vec![7, 8]);
    drawing.bonds[0].kind = BondKind::SingleOrDouble;
    drawing.bonds[0].topology = Topology::Ring;
    assert_eq!(reading(&drawing), "s*S/Dring![N,O]");
}

#[test]
fn a_group_reads_away_from_its_bond() {
    for (label, x, expected) in [
        ("CO2Et", 1.0, "CO2Et"),
        ("CO2Et", -1.0, "EtO2C"),
        ("COO-", -1.0, "\u{2212}O2C"),
        ("2-Py", -1.0, "2-Py"),
        ("R1", 1.0, "R1"),
        ("XH", -1.0, "XH"),
    ] {
        let mut drawing = placed("CC", &[(0.0, 0.0), (x, 0.0)]);
        parse_label(label).unwrap().apply(&mut drawing.atoms[1]);
        assert_eq!(reading(&drawing), expected);
        let [_, end] = lines(&drawing)[0];
        assert!(end.x.abs() > 0.5 && texts(&drawing).iter().all(|it| !it.rect().contains(end)));
    }
}

#[test]
fn stereo_groups_and_aromaticity_are_noted() {
    let mut drawing = placed("CC", &[(0.0, 0.0), (1.0, 0.0)]);
    drawing.atoms[0].stereo_group = Some(crate::graph::StereoGroup::And(1));
    drawing.atoms[1].aromaticity = Some(false);
    assert_eq!(reading(&drawing), "&1aliph");
    assert!(Picture::new(&drawing).to_svg("", None).contains(">&amp;1</text>"));
}

#[test]
fn labels_are_laid_out_clear_of_each_other() {
    for (smiles, labels) in [
        ("*c1c(*)cc(*)c(*)c1", "NHBoc CO2Et OTBS CF3"),
        ("*[C@](*)(*)CC*", "OTBDPS CO2Me Ph NHFmoc"),
        ("*C1CC(*)N(*)C1.*O", "B(OH)2 SO2NH2 Boc Ts"),
    ] {
        let mut drawing = kekulized(&parse_smiles(smiles).unwrap());
        let open = drawing.atoms.iter_mut().filter(|atom| atom.symbol == Symbol::Any);
        open.zip(labels.split(' ')).for_each(|(atom, it)| parse_label(it).unwrap().apply(atom));
        let drawing = lay_out(&drawing);
        let boxes = Vec::from_iter(texts(&drawing).iter().map(|it| it.rect().shrink(0.01)));
        for (place, one) in boxes.iter().enumerate() {
            assert!(!boxes[..place].iter().any(|other| other.intersects(*one)), "{labels}");
        }
        assert_eq!(drawing.bonds.iter().any(|it| it.wedge != Wedge::None), smiles.contains('@'));
    }
}

#[test]
fn text_stays_text_in_svg() {
    let mut graph = Drawing::default();
    graph.add_atom(Atom::new(Symbol::Label("<b>&".to_owned()), [0.0, 0.0]));
    graph.add_atom(Atom::new(Symbol::Any, [1.0, 0.0]));
    graph.bonds.push(Bond::new(0, 1, BondKind::Label("x\u{1}".to_owned())));
    let highlight = Highlight { atoms: vec![0, 9], bonds: vec![(0, 1), (0, 9)] };
    let svg = Picture::new(&graph).to_svg("</title><script>", Some(&highlight));
    assert!(svg.contains("<title>&lt;/title&gt;&lt;script&gt;</title>"));
    assert!(svg.contains(">&lt;b&gt;&amp;</text>") && svg.contains(">x </text>"));
    assert_eq!(svg.matches("<circle").count(), 2);
}
