use super::{are_same, drawing, drawn, finds_in, graph};
use crate::chem::{
    BondKind, Drawing, Symbol, molecule_drawing, parse_cxsmiles, parse_smiles, perceive,
    write_cxsmiles,
};

#[test]
fn a_block_changes_the_molecule() {
    for (extended, plain) in [
        ("C[C]C |^4:1|", "C[C]C"),
        ("CCC |^2:1|", "C[C]C"),
        ("CN(C)O |^1:3|", "CN(C)[O]"),
        ("c1ccccc1 |^1:0|", "[c]1ccccc1"),
        ("Cl[Pt](Cl)(N)N |C:3.2,4.3|", "Cl[Pt](Cl)(<-N)<-N"),
        ("c1ccccn1[Pt] |C:5.6|", "c1ccccn1->[Pt]"),
        ("C1CCCC=CCC1 |t:4|", "C1CCC/C=C/CC1"),
        ("C1CCCC=CCC1 |c:4|", r"C1CCC/C=C\CC1"),
        ("C1CCC/C=C/CC1 |ctu:4|", "C1CCCC=CCC1"),
        ("C1=CC=CC=C1 |c:0,2,t:4|", "c1ccccc1"),
        ("C[C@H](N)O |w:1.0|", "CC(N)O"),
        ("C/C=C/C |w:1.0|", "CC=CC"),
        ("CCO |(0,0,;1,-1,;2,0,),f:0.1,lp:2:2,$_AV:a;b;c$,atomProp:0.x.y,SgD:0,1:a:b::::|", "CCO"),
        ("C[C@H](N)O |$CB;CA;N;O$,wU:1.0,a:1,r|", "C[C@H](N)O"),
        ("CCO ||", "CCO"),
    ] {
        assert!(are_same(&drawing(extended), &drawing(plain)), "{extended}");
    }
}

#[test]
fn labels_make_generic_atoms() {
    let read = drawing("*C(*)(*)C(*)(*)* |$Q_e;;XH_p;star_e;;_R2;&#77;_p;OMe$|");
    let labels =
        [0, 2, 3, 5, 6].map(|at| (read.atoms[at].symbol.clone(), read.atoms[at].or_hydrogen));
    use Symbol::*;
    assert_eq!(
        labels,
        [(Hetero, false), (Halogen, true), (Any, false), (RGroup(2), false), (Metal, false)]
    );
    assert!(matches!(read.atoms[7].symbol, Abbreviation(_)));
}

#[test]
fn groups_turn_over_in_records_and_in_queries() {
    let isomers = [
        "C[C@H](N)[C@H](O)F",
        "C[C@@H](N)[C@@H](O)F",
        "C[C@@H](N)[C@H](O)F",
        "C[C@H](N)[C@@H](O)F",
    ];
    for (block, wanted) in [
        ("a:1,3", [true, false, false, false]),
        ("&1:1,3", [true, true, false, false]),
        ("o0:1,3", [true, true, false, false]),
        ("&1:1", [true, false, true, false]),
        ("&1:1,o1:3", [true; 4]),
    ] {
        let mixture = format!("{} |{block}|", isomers[0]);
        let finds = |query: &str, record: &str| finds_in(&drawn(&drawing(query)), &graph(record));
        assert_eq!(isomers.map(|it| finds(it, &mixture)), wanted, "in {block}");
        assert_eq!(isomers.map(|it| finds(&mixture, it)), wanted, "for {block}");
    }
}

#[test]
fn what_is_not_read_is_named() {
    for (text, phrase) in [
        ("*CC* |Sg:n:1,2:n:ht|", "S-groups"),
        ("C*.c1ccccc1 |m:1:2.3|", "one of several"),
        ("C1CC1 |LN:0:1.3|", "link nodes"),
        ("C* |$;_R1$,RG:_R1={O* |$;_AP1$|},{N}|", "R-group definitions"),
        ("C[C@H](N)O |r|", "relative stereo"),
        ("CC(N)O |wU:1.0|", "wedge"),
        ("CC |s:0:3|", "substitution count"),
        ("C* |$;Resin_p$|", "Resin"),
        ("CC |zz:1|", "zz"),
    ] {
        let unread = parse_cxsmiles(text).unwrap().unread;
        assert!(matches!(&unread[..], [only] if only.contains(phrase)), "{text}: {unread:?}");
        assert!(parse_smiles(text).is_err(), "{text}");
    }
}

#[test]
fn a_bad_block_is_an_error_with_its_cause() {
    for (text, phrase, column) in [
        ("CC |&1:0,^1:2|", "no atom 2", 10),
        ("CCC |C:0.1|", "does not end at atom 0", 6),
        ("CC |&1:0,o1:0|", "two stereo groups", 10),
        ("CC |$a;b|", "never closed", 5),
        ("CC |&1:0", "never closed", 4),
        ("CC |^1:0| name", "nothing after", 11),
    ] {
        let error = parse_cxsmiles(text).unwrap_err();
        assert!(error.cause.contains(phrase) && error.column == column, "{text}: {error}");
    }
}

#[test]
fn what_is_written_reads_back() {
    for text in [
        "C[C@H](N)[C@H](O)[C@H](F)Cl |&1:1,3,o2:5|",
        "*C([1*])(*)* |$QH_p;;_R1;X_p;M_p$|",
        "CC=CC=CC=CF |c:1,t:5|",
        "CC1CC~1~[Fe] |Z:3,4|",
        "CCO",
    ] {
        let written = write_cxsmiles(&drawing(text));
        assert!(are_same(&drawing(&written), &drawing(text)), "{text} as {written}");
        assert_eq!(written.len(), text.len(), "{text} as {written}");
    }
    let stored = molecule_drawing(&graph("[C@H]1(O)CCCC[C@@H]1N |&1:0,6|"));
    assert!(write_cxsmiles(&stored).ends_with(" |&1:1,6|"));
}

#[test]
fn a_stored_dative_bond_keeps_its_direction() {
    for smiles in ["Cl[Pt](<-N)<-N", "N->[Pt]Cl", "CB(C)<-N(C)C", "C[Hg]->[Pt]Cl"] {
        let ends = |it: &Drawing| {
            it.bonds
                .iter()
                .filter(|bond| bond.kind == BondKind::Dative)
                .map(|bond| (bond.from, bond.to))
                .collect::<Vec<_>>()
        };
        assert_eq!(ends(&molecule_drawing(&graph(smiles))), ends(&drawing(smiles)), "{smiles}");
    }
}

#[test]
fn no_change_to_a_block_causes_a_panic() {
    let block = "(0,0,;1,1,),$;Q_e;&#59;;OMe$,&1:1,3,^1:0,C:2.1,H:4.3,Z:0,t:5,w:1.0,s:0:*,rb:1:0,RG:_R1={C |r|}";
    let (letters, mut rng): (Vec<_>, _) =
        (block.chars().chain("é| ".chars()).collect(), fastrand::Rng::with_seed(5));
    for _ in 0..3_000 {
        let mut text: Vec<_> = block.chars().collect();
        for _ in 0..rng.usize(..4) {
            let at = rng.usize(..text.len());
            text.splice(
                at..at + rng.usize(..2),
                rng.choice(&letters).copied().filter(|_| rng.bool()),
            );
        }
        if let Ok(read) =
            parse_cxsmiles(&format!("C[C@H](N)[C@H](O)C=CC |{}|", String::from_iter(text)))
        {
            perceive(&read.drawing);
            write_cxsmiles(&read.drawing);
        }
    }
}
