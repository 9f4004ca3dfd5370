//! Molfiles and SD files, as records and as queries, read and written.

use super::{bytes, check, load, load_with};
use crate::chem::{
    Atom, Bond, BondKind, Drawing, Symbol, Topology, Wedge, parse_smiles, perceive, write_smarts,
};
use crate::formats::molfile::Molfile;
use crate::formats::{ReadOptions, parse_query, read_lines, read_queries, write_molfile};
use crate::graph::NodeId;

/// A V2000 molfile with its atoms on a zigzag. Numbers after an atom, as in `C,0,3`, and those of
/// a bond go into their columns.
pub(super) fn molfile(atoms: &str, bonds: &[&str], properties: &str) -> String {
    let atoms: Vec<_> = atoms.split(' ').collect();
    let mut text =
        format!("\n\n\n{:3}{:3}  0  0  0  0  0  0  0  0999 V2000\n", atoms.len(), bonds.len());
    for (place, atom) in atoms.iter().enumerate() {
        let mut parts = atom.split(',');
        let (label, shift) = (parts.next().unwrap(), parts.next().unwrap_or("0"));
        text += &format!(
            "{:10.4}{:10.4}    0.0000 {label:3}{shift:>2}",
            place as f32,
            (place % 2) as f32
        );
        text.extend(parts.map(|code| format!("{code:>3}")).chain(["\n".to_owned()]));
    }
    for bond in bonds {
        text.extend(bond.split(' ').map(|code| format!("{code:>3}")).chain(["\n".to_owned()]));
    }
    format!("{text}{properties}M  END\n")
}

/// A V3000 molfile from its entries.
pub(super) fn v3000(atoms: &[&str], bonds: &[&str], rest: &str) -> String {
    let (atom_block, bond_block) = (atoms.join("\n"), bonds.join("\n"));
    let counts = format!("COUNTS {} {} 0 0 0", atoms.len(), bonds.len());
    let entries = format!(
        "BEGIN CTAB\n{counts}\nBEGIN ATOM\n{atom_block}\nEND ATOM\nBEGIN BOND\n{bond_block}\nEND BOND\n{rest}END CTAB"
    );
    format!(
        "\n\n\n  0  0  0     0  0            999 V3000\nM  V30 {}\nM  END\n",
        entries.replace('\n', "\nM  V30 ")
    )
}

fn methanol() -> String {
    molfile("C O", &["1 2 1"], "")
}

#[track_caller]
fn check_query(text: &str, smarts: &str, unsupported: &[&str]) {
    let read = parse_query(text);
    assert_eq!(write_smarts(&read.query.unwrap()), smarts);
    assert_eq!(read.unsupported.len(), unsupported.len(), "{:?}", read.unsupported);
    for (found, expected) in read.unsupported.iter().zip(unsupported) {
        assert!(found.contains(expected), "{found}");
    }
}

#[test]
fn charges_isotopes_radicals_and_valences_are_read() {
    let bond = ["1 2 1"];
    check(molfile("C,1 O,0,5", &bond, ""), &["[13CH3][O-]"]);
    check(molfile("N,0,3 O", &bond, "M  CHG  1   2  -1\nM  ISO  1   1  15\n"), &["[15NH2][O-]"]);
    check(molfile("C D", &bond, "M  RAD  1   1   2\n"), &["[CH2][2H]"]);
    check(molfile("C S,0,0,0,0,0,4", &bond, ""), &["C[SH3]"]);
    check(
        v3000(&["7 C 0 0 0 0 MA-\nSS=13", "9 O 1 0 0 0 CHG=-1"], &["1 1 7 9"], ""),
        &["[13CH3][O-]"],
    );
}

#[test]
fn a_mangled_molfile_is_mended_and_its_text_is_not_passed_on() {
    let clean = molfile("C Cl", &["1 2 1"], "");
    let squeezed: Vec<_> =
        clean.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    let faults = [
        squeezed.join("\n"),
        clean.trim().to_owned(),
        format!("\n{clean}"),
        clean.replace('.', ","),
        clean.replace("Cl", "CL"),
        clean.replace("M  END\n", ""),
    ];
    for text in faults {
        let loaded = load(&bytes("f", &text)).unwrap();
        assert_eq!(loaded.summary(), ["CCl"], "{text}");
        let source = &loaded.entries[0].as_ref().unwrap().source;
        assert!(!Molfile::molecule_of(source).unwrap().is_portable, "{text}");
    }
    assert!(Molfile::molecule_of(&clean).unwrap().is_portable);
}

#[test]
fn properties_survive_another_case_other_spaces_and_a_margin() {
    let old = molfile("C N C", &["1 2 1", "2 3 1"], "M  CHG  1   2   1\nM  ISO  1   1  13\n");
    let atoms = ["1 C 0 0 0 0 MASS=13", "2 N 1 1 0 0 CHG=1", "3 C 2 0 0 0"];
    let new = v3000(&atoms, &["1 1 1 2", "2 1 2 3"], "");
    let aliased = molfile("C C", &["1 2 1"], "A    2\nOCF3\n");
    let squeeze = |line: &str, gap: &str| Vec::from_iter(line.split_whitespace()).join(gap);
    let habits: [&dyn Fn(&str) -> String; 6] = [
        &|line| line.to_lowercase(),
        &|line| squeeze(line, " "),
        &|line| squeeze(line, "\t"),
        &|line| line.replace(' ', "\u{a0}"),
        &|line| format!("   {line}"),
        &|line| format!("\t{line}"),
    ];
    for (clean, smiles) in
        [(old, "[13CH3][NH2+]C"), (new, "[13CH3][NH2+]C"), (aliased, "COC(F)(F)F")]
    {
        for habit in habits {
            let text: String = clean.lines().map(|line| habit(line) + "\n").collect();
            assert_eq!(load(&bytes("f", &text)).unwrap().summary(), [smiles], "{text}");
        }
    }
}

#[test]
fn a_bad_record_leaves_its_neighbours_alone() {
    let good = methanol();
    let cut: String = good.split_inclusive('\n').take(5).collect();
    let faults = [
        (format!("{cut}$$$$\n"), "atom 2 of 2 is missing"),
        (cut, "atom 2 of 2 is missing"),
        (molfile("C Xx", &["1 2 1"], "") + "$$$$\n", "\"Xx\" is not an element"),
        (molfile("C O", &["1 3 1"], "") + "$$$$\n", "there is no atom 3"),
        (molfile("C O", &["1 2 1", "2 1 1"], "") + "$$$$\n", "bonded twice"),
        (
            molfile("C O", &[], "  1  2  1\n") + "$$$$\n",
            "more atoms or bonds than the counts line says",
        ),
        ("some words\n$$$$\n".to_owned(), "not a molfile"),
    ];
    for (bad, cause) in faults {
        let loaded = load(&bytes("f", format!("{good}$$$$\n{bad}{good}"))).unwrap();
        assert_eq!(
            loaded.entries.iter().map(Result::is_ok).collect::<Vec<_>>(),
            [true, false, true],
            "{bad}"
        );
        assert!(loaded.causes()[0].contains(cause), "{:?}", loaded.causes());
    }
    check(format!("a{good}b{good}> <x>\n1\n\nc{good}"), &["CO a", "CO b x=1", "CO c"]);
}

#[test]
fn fields_keep_their_text() {
    let fields = "> 1 <a> (x)\n> 100\n\n> <b>\none\n\ntwo\n> <c>\n\n> <a>\nagain\n\n";
    check(format!("m{}{fields}$$$$\n", methanol()), &["CO m a=> 100\nagain b=one\n\ntwo"]);
    let nested = format!("{}> <parent>\nt{}\n$$$$\n", methanol(), methanol());
    assert_eq!(load(&bytes("f", nested)).unwrap().entries.len(), 1);
}

#[test]
fn a_field_can_give_the_name() {
    let fields = "> <ID>\n7\n\n> <Name>\nwood spirit\n\n";
    check(methanol() + fields, &["CO wood spirit ID=7 Name=wood spirit"]);
    let input = bytes("f", format!("title{}{fields}", methanol()));
    let named = |field: &str| {
        load_with(
            &input,
            &ReadOptions { name_column: Some(field.to_owned()), ..Default::default() },
        )
    };
    assert_eq!(named("id").unwrap().entries[0].as_ref().unwrap().name, "7");
    assert_eq!(named("code").err().unwrap().cause, "no record has the field \"code\"");
}

#[test]
fn stereo_follows_from_wedges_and_from_space() {
    let stereo = |text: &str| perceive(&parse_query(text).query.unwrap()).graph.stereo;
    let centre = |height: f32, mark: &str| {
        let first = format!("1 F 0 1 {height} 0");
        let atoms = [&first, "2 C 0 0 0 0", "3 Cl -1 -0.6 0 0", "4 Br 1 -0.6 0 0"];
        stereo(&v3000(&atoms, &[&format!("1 1 2 1 {mark}"), "2 1 2 3", "3 1 2 4"], ""))
    };
    // F is towards the viewer and H away, so from F the H, Cl and Br run anticlockwise.
    let (up, down) = (stereo("F[C@H](Cl)Br"), stereo("F[C@@H](Cl)Br"));
    assert_eq!([centre(0.0, "CFG=1"), centre(1.0, "")], [up.clone(), up]);
    assert_eq!([centre(0.0, "CFG=3"), centre(-1.0, "")], [down.clone(), down]);
    let atoms = ["1 F -1 0 1 0", "2 C 0 0 0 0", "3 C 1 0 0 0", "4 F 2 0 -1 0"];
    assert_eq!(stereo(&v3000(&atoms, &["1 1 1 2", "2 2 2 3", "3 1 3 4"], "")), stereo("F/C=C/F"));
}

#[test]
fn query_features_are_honoured() {
    let bond = ["1 2 1"];
    check_query(&molfile("A Q", &["1 2 5 0 0 1"], ""), "*-,=;@[!#6;!#1]", &[]);
    check_query(&molfile("C L", &bond, "M  ALS   2  2 T N   O   \n"), "[#6]-[!#7;!#8]", &[]);
    check_query(&molfile("C L", &bond, "  2 F    2   7   8\n"), "[#6]-[#7,#8]", &[]);
    check_query(&molfile("C N", &bond, "M  SUB  2   1  -2   2   1\n"), "[#6;d1]-[#7;d1]", &[]);
    check_query(
        &molfile("C N", &bond, "M  RBC  1   1  -1\nM  MRV SMA   2 [#7;R]\n"),
        "[#6;R0]-[#7;R]",
        &[],
    );
    check_query(&molfile("C N,0,0,0,3", &bond, ""), "[#6]-[#7;!H0;!H1]", &[]);
    check_query(
        &v3000(&["1 NOT [N,O] 0 0 0 0", "2 \"[C,S]\" 1 0 0 0"], &["1 8 1 2"], ""),
        "[!#7;!#8]~[#6,#16]",
        &[],
    );
}

#[test]
fn other_query_features_are_named() {
    let with = |atoms, properties| molfile(atoms, &["1 2 1"], properties);
    let plain = "[#6]-[#7]";
    check_query(&with("C N", "M  UNS  1   1   1\n"), plain, &["\"unsaturated\" on atom 1"]);
    check_query(&with("C N", "M  SUB  1   2   3\n"), plain, &["substitution count 3 on atom 2"]);
    check_query(&with("C,0,0,0,1 N,0,0,0,0,0,3", ""), plain, &["hydrogen count H0", "valence 3"]);
    check_query(
        &with("C N", "M  LIN  1   1   3   2   0\nM  STY  1   1 SRU\n"),
        plain,
        &["link node", "repeating unit"],
    );
    check_query(&with("C N", "M  MRV SMA   1 [#6;X4]\n"), plain, &["SMARTS"]);
    check_query(&with("C N", "M  RBC  1   1   3\n"), "[#6;R]-[#7]", &["ring bond count"]);
    check_query(&with("C N", "A    1\nALK\n"), "*-[#7]", &["\"ALK\""]);
    let atoms = ["1 C 0 0 0 0", "2 N 1 0 0 0", "3 * 0 1 0 0", "4 O 0 2 0 0"];
    let variable = v3000(&atoms, &["1 1 1 2", "2 1 3 4 ENDPTS=(2 1 2) ATTACH=ANY"], "");
    check_query(&variable, "[#6]-[#7].[#8]", &["several possible ends"]);
    check_query("CN |LN:0:1.3|", plain, &["link node"]);
}

/// A chain with every feature that a drawing can have, at random.
fn random_query(random: &mut fastrand::Rng, atoms: NodeId) -> Drawing {
    use BondKind::*;
    let symbols = [
        Symbol::Element(6),
        Symbol::Element(7),
        Symbol::Any,
        Symbol::Hetero,
        Symbol::Halogen,
        Symbol::Metal,
        Symbol::List(vec![7, 17]),
        Symbol::NotList((1..random.u8(2..19)).collect()),
    ];
    let kinds = [
        Single,
        Double,
        Triple,
        Quadruple,
        Aromatic,
        Dative,
        Zero,
        Any,
        SingleOrDouble,
        SingleOrAromatic,
        DoubleOrAromatic,
    ];
    let topologies = [Topology::Either, Topology::Ring, Topology::Chain];
    let mut drawing = Drawing::default();
    for place in 0..atoms {
        drawing.add_atom(Atom {
            charge: random.i8(-2..=2),
            isotope: 13 * random.u16(0..2),
            no_further_substituents: random.bool(),
            topology: random.choice(topologies).unwrap(),
            ..Atom::new(random.choice(&symbols).unwrap().clone(), [place.into(), 0.0])
        });
        if place > 0 {
            let mut bond = Bond::new(place, place - 1, random.choice(&kinds).unwrap().clone());
            bond.topology = random.choice(topologies).unwrap();
            bond.wedge = match bond.kind {
                Single => {
                    random.choice([Wedge::None, Wedge::Up, Wedge::Down, Wedge::Either]).unwrap()
                }
                Double => random.choice([Wedge::None, Wedge::Either]).unwrap(),
                _ => Wedge::None,
            };
            drawing.bonds.push(bond);
        }
    }
    drawing
}

#[test]
fn a_saved_query_opens_as_it_was() {
    let mut random = fastrand::Rng::with_seed(1);
    for atoms in (1..20).cycle().take(300).chain([999, 1000]) {
        let drawing = random_query(&mut random, atoms);
        let text = write_molfile(&drawing, "my\nquery");
        let read = parse_query(&text);
        assert_eq!((read.text.as_str(), read.unsupported), ("my query", Vec::new()));
        assert_eq!(read.query, Ok(drawing), "{text}");
    }
}

#[test]
fn a_written_molecule_keeps_its_hydrogens() {
    for smiles in [
        "c1cc[nH]c1",
        "[CH2]C",
        "[Na]",
        "[NaH]",
        "C[SH3]",
        "[C]",
        "[2H]O",
        "N->[Pt]",
        "CN(=O)=O",
        "[FeH2]",
    ] {
        let drawing = parse_smiles(smiles).unwrap();
        let read = parse_query(&write_molfile(&drawing, "")).query.unwrap();
        assert_eq!(perceive(&read).graph, perceive(&drawing).graph, "{smiles}");
    }
}

#[test]
fn a_query_saved_by_a_newer_version_is_refused() {
    let text = write_molfile(&parse_smiles("C").unwrap(), "").replace("version 1", "version 3");
    assert!(parse_query(&text).query.unwrap_err().to_string().contains("newer than this program"));
}

#[test]
fn each_query_of_a_file_keeps_its_place() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let queries = |text: &str| {
        std::fs::write(&file, text).unwrap();
        let queries = read_queries(file.path()).unwrap().into_iter();
        queries
            .map(|it| format!("{}{}", it.text, if it.query.is_ok() { "" } else { "!" }))
            .collect::<Vec<_>>()
    };
    assert_eq!(queries("C1CC bad\n# no\n\nCO good\n"), ["C1CC!", "CO"]);
    assert_eq!(queries("garbage\nCO\n"), ["garbage!", "CO"]);
    assert_eq!(queries("[N,O]C\n[C,N]\n"), ["[N,O]C!", "[C,N]!"]);
    assert_eq!(queries("name,smiles\na,CCO\n"), ["CCO"]);
    assert_eq!(
        queries(&format!("a{0}$$$$\nbad\n$$$$\n{0}", methanol())),
        ["a", "query 2!", "query 3"]
    );
    std::fs::write(&file, "# patterns\nSMARTS name\n[#6] carbon\r\n\r\n[N,O]\n").unwrap();
    assert_eq!(
        Vec::from_iter(read_lines(file.path()).unwrap().into_iter().map(|it| it.1)),
        ["[#6]", "[N,O]"]
    );
}
