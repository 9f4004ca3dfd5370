//! Labels: how they are read, what abbreviations expand to, and how both are written as text.

use super::{assert_finds, drawing, drawn, graph, smarts};
use crate::chem::{
    Abbreviation, Drawing, SmartsLoss, Symbol, abbreviation_warnings, drawing_from_smarts,
    expand_abbreviations, formula, has_query_features, parse_label, perceive, smarts_loss,
    stereo_marks, write_smarts, write_smiles,
};
use crate::graph::{MAX_NODES, StereoGroup};

/// A SMILES with each `*` as the next of these labels.
fn labelled(smiles: &str, labels: &str) -> Drawing {
    let mut drawing = drawing(smiles);
    let open = drawing.atoms.iter_mut().filter(|atom| atom.symbol == Symbol::Any);
    open.zip(labels.split(' ')).for_each(|(atom, text)| parse_label(text).unwrap().apply(atom));
    drawing
}

#[test]
fn every_group_is_a_sound_molecule_with_one_attachment() {
    assert!(Abbreviation::all().count() > 100);
    for group in Abbreviation::all() {
        let own = group.drawing();
        let stars: Vec<_> = own.ends().filter(|&(from, to)| from == 0 || to == 0).collect();
        assert_eq!((group.smiles().rfind('*'), stars), (Some(0), vec![(0, 1)]), "{group:?}");
        let expanded = expand_abbreviations(&labelled("C*", group.name())).unwrap().drawing;
        let perceived = perceive(&expanded);
        assert_eq!(perceived.warnings, [], "{group:?}");
        assert_eq!(perceived.graph, graph(&group.smiles().replace('*', "C")), "{group:?}");
    }
}

#[test]
fn every_spelling_names_its_own_group() {
    for group in Abbreviation::all() {
        // Each of SCN and NCS is the other one backwards.
        let is_shared = |it: &str| it != group.name() && matches!(it, "SCN" | "NCS");
        for spelling in group.spellings().filter(|it| !is_shared(it)) {
            assert_eq!(parse_label(spelling).unwrap().symbol, Symbol::Abbreviation(group));
        }
        let letters = |name: &str| {
            let mut letters: Vec<_> = name.chars().collect();
            letters.sort_unstable();
            letters
        };
        assert_eq!(letters(group.name()), letters(group.reversed_name()));
        let stored = serde_json::to_string(&group).unwrap();
        assert_eq!(serde_json::from_str::<Abbreviation>(&stored).unwrap(), group);
    }
}

#[test]
fn a_label_is_read_whole() {
    for (texts, expected) in [
        ("Cl cl CL [Cl]", "Element(17) 0 0 None"),
        ("NH2 H2N nh2 NH₂", "Element(7) 0 0 Some(2)"),
        ("OH HO oh ho", "Element(8) 0 0 Some(1)"),
        ("NH3+", "Element(7) 1 0 Some(3)"),
        ("13CH3", "Element(6) 0 13 Some(3)"),
        ("Fe2+ Fe+2 Fe++", "Element(26) 2 0 None"),
        ("O- O−", "Element(8) -1 0 None"),
        ("D 2H d", "Element(1) 0 2 None"),
        ("Ho", "Element(67) 0 0 None"),
        ("[Ac]", "Element(89) 0 0 None"),
        ("[H,Cl] h,cl", "List([1, 17]) 0 0 None"),
        ("!N,O ![N,O] NOT[N,O]", "NotList([7, 8]) 0 0 None"),
        ("R R' r", "RGroup(0) 0 0 None"),
        ("R12", "RGroup(12) 0 0 None"),
        ("X x XH xh", "Halogen 0 0 None"),
        ("OMe MeO ome OME OCH3", "Abbreviation(OMe) 0 0 None"),
        ("CN cn NC", "Abbreviation(CN) 0 0 None"),
        ("NHBoc BocHN NHBOC", "Abbreviation(NHBoc) 0 0 None"),
    ] {
        for text in texts.split(' ') {
            let it = parse_label(text).unwrap_or_else(|error| panic!("{text}: {error}"));
            let found = format!("{:?} {} {} {:?}", it.symbol, it.charge, it.isotope, it.hydrogens);
            assert_eq!(found, expected, "{text}");
        }
    }
    for text in
        ["", "OMex", "CO", "mes", "SBu", "O2+", "2Cl", "R1000", "[N,OMe]", "N,NH", "[N", "é", "+"]
    {
        assert!(parse_label(text).is_err(), "{text}");
    }
    assert!(parse_label("QH").unwrap().or_hydrogen && !parse_label("Q").unwrap().or_hydrogen);
}

#[test]
fn a_label_with_two_meanings_says_which_was_taken() {
    for text in ["Ac", "ts", "Pr", "Ar", "Np", "Am", "NC", "SCN", "[Ac,Cl]"] {
        assert!(parse_label(text).unwrap().warning.is_some(), "{text}");
    }
    for text in ["OAc", "nPr", "Bn", "Cl"] {
        assert_eq!(parse_label(text).unwrap().warning, None, "{text}");
    }
    for number in 1..=crate::chem::element::LAST {
        let warning = parse_label(crate::chem::element::symbol(number)).unwrap().warning;
        assert_eq!(
            crate::chem::AtomLabel::of_ambiguous_symbol(number).is_some(),
            warning.is_some()
        );
    }
}

#[test]
fn no_text_makes_the_parser_panic() {
    let parts: Vec<_> = "C H N R e Me + - 2 999 [ ] , ! NOT ' é ₂ * \u{2003}".split(' ').collect();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..5000 {
        let count = random.usize(1..6);
        let _ =
            parse_label(&String::from_iter((0..count).map(|_| parts[random.usize(..parts.len())])));
    }
}

#[test]
fn an_abbreviation_takes_no_further_substituents() {
    for (smiles, label, hits, misses) in [
        ("c1ccccc1*", "OMe", "COc1ccccc1C", "CCOc1ccccc1 Oc1ccccc1"),
        ("N*", "Ph", "CNc1ccccc1", "Nc1ccccc1C Nc1cccc2ccccc12"),
        ("C*", "CO2H", "CC(=O)O CC(=O)[O-]", "CC(=O)OC"),
        ("C~*", "Me", "CC", "C=C C1CC1"),
        ("*", "Boc", "NC(=O)OC(C)(C)C", "NC(=O)OC(C)(C)CC"),
    ] {
        let query = labelled(smiles, label);
        assert_finds(label, &drawn(&expand_abbreviations(&query).unwrap().drawing), hits, misses);
        assert_finds(label, &smarts(&write_smarts(&query)), hits, misses);
        assert!(has_query_features(&query) && smarts_loss(&query).is_none());
    }
}

#[test]
fn an_expansion_keeps_places_and_stereo() {
    assert_eq!(expand_abbreviations(&drawing("CO")), None);
    let query = labelled("*[C@H](O)*", "Et CN");
    let expansion = expand_abbreviations(&query).unwrap();
    assert_eq!(expansion.atom_origin, [0, 1, 2, 3, 0, 3]);
    assert_eq!(expansion.bond_origin, [0, 1, 2, 0, 2].map(Some));
    assert!(super::are_same(&drawing(&write_smiles(&query)), &drawing("CC[C@H](O)C#N")));
    assert_eq!(stereo_marks(&query).len(), 1);
    assert_eq!(stereo_marks(&labelled("*[C@H](O)*", "Ms SO2Me")), []);
}

#[test]
fn an_abbreviation_that_does_not_fit_is_named_and_left() {
    let mut charged = labelled("C*", "OMe");
    charged.atoms[1].charge = 1;
    for query in [labelled("C*C", "Ph"), labelled("C=*", "Me"), charged] {
        assert_eq!((expand_abbreviations(&query), abbreviation_warnings(&query).len()), (None, 1));
        assert_eq!(smarts_loss(&query), Some(SmartsLoss::Abbreviation));
    }
    let crowd = labelled(&"C(*)".repeat(300), &["Tr"; 300].join(" "));
    let expanded = expand_abbreviations(&crowd).unwrap().drawing;
    assert!(expanded.atoms.len() <= MAX_NODES && !abbreviation_warnings(&expanded).is_empty());
    assert!(formula(&perceive(&expanded).graph).contains('*'));
}

#[test]
fn text_that_would_be_another_query_says_so() {
    for label in ["R1", "XH", "[H,Cl]"] {
        let query = labelled("C*", label);
        assert!(has_query_features(&query));
        assert_eq!(smarts_loss(&query), Some(SmartsLoss::Hydrogen));
    }
    let mut racemate = drawing("C[C@H](N)O");
    racemate.atoms[1].stereo_group = Some(StereoGroup::And(1));
    assert_eq!(smarts_loss(&racemate), Some(SmartsLoss::StereoGroups));
    assert_eq!(smarts_loss(&labelled("C*", "Ms")), Some(SmartsLoss::Spellings));
    for text in ["[#16]=[#8]", "[#6]-[#7]=[#7;+]=[#7;-]", "[#6]-[#1,#17]"] {
        assert_eq!(drawing_from_smarts(text), Ok(None), "{text}");
    }
}

#[test]
fn aromatic_and_aliphatic_atoms_pass_between_smarts_and_drawings() {
    let query = drawing_from_smarts("c-C").unwrap().unwrap();
    assert_eq!(
        Vec::from_iter(query.atoms.iter().map(|it| it.aromaticity)),
        [true, false].map(Some)
    );
    assert_eq!(write_smarts(&query), "[#6;a]-[#6;A]");
    assert_finds("c-C", &drawn(&query), "Cc1ccccc1", "CC c1ccccc1-c1ccccc1");
    assert!(has_query_features(&query));
}
