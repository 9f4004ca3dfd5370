//! ChemDraw's XML, as records and as queries.

use super::{Loaded, bytes, check_refused, load};
use crate::chem::{
    BondKind, Drawing, Symbol, Topology, molecule_drawing, parse_smiles, perceive, write_cxsmiles,
};
use crate::formats::{ReadQuery, parse_query};

/// A fragment whose atoms are `id x y attributes`, and whose bonds are `from to attributes`. The
/// id of a bond is those of its ends, side by side. Content follows a `>`.
fn fragment(atoms: &[&str], bonds: &[&str]) -> String {
    let atoms = atoms.iter().map(|atom| {
        let (tag, content) = atom.split_once('>').unwrap_or((atom, ""));
        let words: Vec<_> = tag.splitn(4, ' ').chain([""]).collect();
        format!("<n id='{}' p='{} {}' {}>{content}</n>\n", words[0], words[1], words[2], words[3])
    });
    let bonds = bonds.iter().map(|bond| {
        let words: Vec<_> = bond.splitn(3, ' ').chain([""]).collect();
        format!("<b id='{0}{1}' B='{0}' E='{1}' {2}/>\n", words[0], words[1], words[2])
    });
    format!("<fragment>\n{}</fragment>\n", atoms.chain(bonds).collect::<String>())
}

fn document(page: &str) -> String {
    let prolog = "<?xml version='1.0'?>\n<!DOCTYPE CDXML SYSTEM 'cdxml.dtd'>\n";
    format!("{prolog}<CDXML><page>\n{page}</page></CDXML>")
}

fn text(words: &str) -> String {
    format!("<t><s>{words}</s></t>")
}

fn caption(words: &str, [x, y]: [i32; 2]) -> String {
    format!("<t BoundingBox='{} {y} {} {}'><s>{words}</s></t>\n", x - 20, x + 20, y + 10)
}

/// Ethane with a third atom on it, to the right of `x`.
fn ethyl(x: i32, y: i32, third: &str) -> String {
    let atoms = [
        format!("1 {x} {y}"),
        format!("2 {} {}", x + 13, y + 7),
        format!("3 {} {y} {third}", x + 26),
    ];
    fragment(&atoms.each_ref().map(String::as_str), &["1 2", "2 3"])
}

/// Butan-2-ol, with more attributes on its centre and this bond to its oxygen.
fn butanol(centre: &str, bond: &str) -> String {
    let centre = format!("2 13 0 {centre}");
    fragment(
        &["1 0 7", &centre, "3 26 7", "4 39 0", "5 13 -15 Element='8'"],
        &["1 2", "2 3", "3 4", bond],
    )
}

/// A label for an ester, with its connection points on the carbon and, if there are two, the oxygen.
fn ester(label: &str, attributes: &str, order: &str) -> String {
    let last =
        if order.is_empty() { "14 90 130" } else { "14 90 130 NodeType='ExternalConnectionPoint'" };
    let atoms = [
        "10 100 85 NodeType='ExternalConnectionPoint'",
        "11 100 100",
        "12 113 107 Element='8'",
        "13 87 107 Element='8'",
        last,
    ];
    let inner = fragment(&atoms, &["10 11", "11 12 Order='2'", "11 13", "13 14"]);
    let inner = inner.replace("<fragment>", &format!("<fragment ConnectionOrder='{order}'>"));
    format!("NodeType='Fragment' {attributes}>{inner}{}", text(label))
}

/// A page with some of everything.
pub(super) fn sampler() -> String {
    let centre = "Geometry='Tetrahedral' BondOrdering='12 23 25 0' EnhancedStereoType='Or'";
    let parts = [
        ethyl(100, 0, &ester("CO2Me", "", "")),
        butanol(centre, "2 5 Display='Bold'"),
        caption("a &amp; b", [20, 20]),
        ethyl(200, 0, "Element='8' Charge='-1'"),
        fragment(&["9 240 0 Element='11' Charge='1' NumHydrogens='0'"], &[]),
    ];
    document(&parts.concat())
}

fn read(page: &str) -> Loaded {
    load(&bytes("f", document(page))).unwrap()
}

fn query(page: &str) -> ReadQuery {
    parse_query(&document(page))
}

fn written(drawing: &Drawing) -> String {
    write_cxsmiles(&molecule_drawing(&perceive(drawing).graph))
}

/// The atoms of `expected` are in the order of the file.
#[track_caller]
fn check(page: &str, expected: &str) {
    let loaded = read(page);
    let [Ok(record)] = &loaded.entries[..] else { panic!("{:?}", loaded.entries) };
    let found = write_cxsmiles(&molecule_drawing(&record.graph.view().to_graph()));
    assert_eq!(found, written(&parse_smiles(expected).unwrap()));
    assert_eq!(loaded.causes(), [""; 0]);
}

#[test]
fn atoms_keep_their_charges_isotopes_radicals_and_hydrogens() {
    for (atom, expected) in [
        ("Element='7' Charge='1' NumHydrogens='3'", "CC[NH3+]"),
        ("Isotope='13'", "CC[13CH3]"),
        ("Element='1' Isotope='2' NumHydrogens='0'", "CC[2H]"),
        ("Radical='Doublet'", "CC[CH2]"),
        ("Element='8' NumHydrogens='0' Radical='Doublet' NeedsClean='yes'", "CC[O]"),
        ("Element='8' NumHydrogens='0' NeedsClean='yes'", "CCO"),
        ("Element='12' NumHydrogens='0' NeedsClean='yes'", "CC[Mg]"),
    ] {
        check(&ethyl(0, 0, atom), expected);
    }
}

#[test]
fn bonds_keep_their_orders_and_directions() {
    check(
        &fragment(&["1 0 0 Element='7'", "2 15 0 Element='78'"], &["1 2 Order='dative'"]),
        "N->[Pt]",
    );
    let ring = ["1 0 0", "2 15 0", "3 20 14", "4 7 23", "5 -5 14 Element='7' NumHydrogens='1'"];
    let bonds = ["1 2", "2 3", "3 4", "4 5", "5 1"].map(|ends| format!("{ends} Order='1.5'"));
    check(&fragment(&ring, &bonds.each_ref().map(String::as_str)), "c1ccc[nH]1");
}

#[test]
fn a_wedge_may_start_at_either_end_of_its_bond() {
    for (bond, expected) in [
        ("2 5 Display='WedgeBegin'", "C[C@H](CC)O"),
        ("5 2 Display='WedgeEnd'", "C[C@H](CC)O"),
        ("2 5 Display='WedgedHashBegin'", "C[C@@H](CC)O"),
        ("5 2 Display='WedgedHashEnd'", "C[C@@H](CC)O"),
        ("5 2 Display='WedgeBegin'", "CC(CC)O"),
        ("5 2 Display='Wavy'", "CC(CC)O"),
    ] {
        check(&butanol("", bond), expected);
    }
}

#[test]
fn the_order_of_its_bonds_gives_a_centre_with_no_wedge_its_hand() {
    let centre = |order| format!("Geometry='Tetrahedral' BondOrdering='{order}'");
    check(&butanol(&centre("0 12 23 25"), "2 5 Display='Bold'"), "C[C@H](CC)O");
    check(&butanol(&centre("12 23 25 0"), "2 5 Display='Hash'"), "C[C@@H](CC)O");
    check(&butanol(&centre("12 23 25 0"), "2 5 Display='WedgeBegin'"), "C[C@H](CC)O");
    check(&butanol(&centre("1 3 5 1"), "2 5"), "CC(CC)O");
}

#[test]
fn stereo_groups_are_kept() {
    let group = "EnhancedStereoType='Or' EnhancedStereoGroupNum='1'";
    check(&butanol(group, "2 5 Display='WedgeBegin'"), "C[C@H](CC)O |o1:1|");
    let racemic =
        butanol("", "2 5 Display='WedgeBegin'").replace("<fragment", "<fragment Racemic='yes'");
    check(&racemic, "C[C@H](CC)O |&1:1|");
}

#[test]
fn a_double_bond_is_as_drawn_unless_something_is_wavy() {
    for (last, double, single, expected) in [
        ("4 39 0", "", "", "C/C=C/C"),
        ("4 26 22", "", "", "C/C=C\\C"),
        ("4 39 0", "Display='Wavy'", "", "CC=CC"),
        ("4 39 0", "", "Display='Wavy'", "CC=CC"),
    ] {
        let (double, single) = (format!("2 3 Order='2' {double}"), format!("4 3 {single}"));
        check(
            &fragment(&["1 0 7", "2 13 0", "3 26 7", last], &["1 2", &double, &single]),
            expected,
        );
    }
}

#[test]
fn a_label_becomes_its_atoms() {
    check(&ethyl(0, 0, &ester("E", "", "")), "CCC(=O)OC");
    check(&ethyl(0, 0, &format!("NodeType='Unspecified'>{}", text("OMe"))), "CCOC");
    check(&ethyl(0, 0, ">   <t><s>CF</s><s>3</s></t>"), "CCC(F)(F)F");
    let nested = format!("21 15 0 {}", ester("E", "", ""));
    let nested = fragment(&["20 0 0 NodeType='ExternalConnectionPoint'", &nested], &["20 21"]);
    check(&ethyl(0, 0, &format!("NodeType='Nickname'>{nested}")), "CCC(=O)OC");

    let unknown = read(&ethyl(0, 0, &format!("NodeType='Unspecified'>{}", text("Linker"))));
    assert_eq!(unknown.causes(), ["the label \"Linker\" at atom 3: taken as an unknown atom"]);
}

#[test]
fn a_label_leaves_the_centre_that_it_hangs_on_as_drawn() {
    let label = format!("5 13 -15 {}", ester("CO2Me", "", ""));
    let atoms = ["1 0 7", "2 13 0", "3 26 7 Element='7'", &label];
    check(&fragment(&atoms, &["1 2", "2 3", "2 5 Display='WedgeBegin'"]), "C[C@H](N)C(=O)OC");
}

#[test]
fn a_label_with_two_bonds_is_joined_the_right_way_round() {
    for (order, expected) in [("10 14", "NC(=O)OS"), ("14 10", "NOC(S)=O")] {
        let label = format!("2 15 0 {}", ester("CO2", "BondOrdering='12 23'", order));
        let loaded =
            read(&fragment(&["1 0 0 Element='7'", &label, "3 30 0 Element='16'"], &["1 2", "2 3"]));
        assert_eq!((loaded.summary(), loaded.causes()), (vec![expected.to_owned()], vec![]));
    }
}

#[test]
fn each_structure_is_a_record_named_by_the_text_under_it() {
    let page = [
        caption("Heading", [13, -30]),
        ethyl(0, 0, "Element='8'"),
        caption("(±)", [13, 10]),
        caption("a &amp; b&#33;\nExact Mass: 46.04", [13, 22]),
        format!("<group>{}{}</group>", ethyl(100, 0, "Element='7'"), caption("amine", [170, 0])),
        ethyl(0, 100, "Element='16'"),
        caption("Over the next", [13, 140]),
        ethyl(0, 155, ""),
        fragment(&[&format!("1 300 0 NodeType='Unspecified'>{}", text("reflux"))], &[]),
    ];
    let first = "CCO a & b! Caption=a & b!\nExact Mass: 46.04";
    assert_eq!(read(&page.concat()).summary(), [first, "CCN amine", "CCS", "CCC"]);
}

#[test]
fn the_parts_of_a_salt_are_one_record() {
    let alone = |x, atom| fragment(&[&format!("9 {x} 0 {atom}")], &[]);
    let (sodium, acid) = ("Element='11' Charge='1'", "Element='17' NumHydrogens='1'");
    let anion = |x| ethyl(x, 0, "Element='8' Charge='-1'");
    let page = [anion(0), anion(100), alone(50, sodium), alone(140, sodium), alone(900, sodium)];
    assert_eq!(read(&page.concat()).summary(), ["CC[O-].[Na+]", "CC[O-].[Na+]", "[Na+]"]);

    let amine = ethyl(0, 0, "Element='7'");
    check(&[amine.as_str(), &alone(50, acid)].concat(), "CCN.Cl");
    check(&format!("<group>{amine}{}</group>", alone(500, acid)), "CCN.Cl");
    let named = [amine, caption("a", [13, 20]), alone(70, acid), caption("b", [70, 20])];
    assert_eq!(read(&named.concat()).summary(), ["CCN a", "Cl b"]);
}

#[test]
fn a_query_keeps_its_lists_generic_atoms_and_bonds() {
    let generic = |label| format!("NodeType='GenericNickname'>{}", text(label));
    for (atom, expected) in [
        ("NodeType='ElementList' ElementList='7 8'".to_owned(), Symbol::List(vec![7, 8])),
        ("NodeType='ElementList' ElementList='NOT 7'".to_owned(), Symbol::NotList(vec![7])),
        (generic("X"), Symbol::Halogen),
        (generic("R2"), Symbol::RGroup(2)),
        (ester("CO2Me", "", ""), crate::chem::parse_label("CO2Me").unwrap().symbol),
    ] {
        let read = query(&ethyl(0, 0, &atom));
        let symbols: Vec<_> = read.query.unwrap().atoms.into_iter().map(|it| it.symbol).collect();
        assert_eq!((&symbols[2..], read.unsupported), (&[expected][..], vec![]));
    }
    let atoms = ["1 0 0 FreeSites='0'", "2 15 0 RingBondCount='NoRingBonds'"];
    let one_line =
        document(&fragment(&atoms, &["1 2 Order='2 1.5' Topology='Ring'"])).replace('\n', "");
    let Drawing { atoms, bonds, .. } = parse_query(&one_line).query.unwrap();
    assert_eq!((atoms[0].no_further_substituents, atoms[1].topology), (true, Topology::Chain));
    assert_eq!((&bonds[0].kind, bonds[0].topology), (&BondKind::DoubleOrAromatic, Topology::Ring));

    let atoms = query(&ethyl(0, 0, &ester("E", "", ""))).query.unwrap().atoms;
    assert_eq!(atoms.iter().filter(|atom| atom.no_further_substituents).count(), 4);
}

#[test]
fn what_is_not_honoured_is_named() {
    let plain = ethyl(0, 0, "");
    for (page, expected) in [
        (ethyl(0, 0, "SubstituentsUpTo='2'"), "the most substituents on atom 3"),
        (ethyl(0, 0, "NodeType='LinkNode'"), "the link node"),
        (ethyl(0, 0, "NodeType='VariableAttachment' Attachments='1'"), "several possible ends"),
        (ethyl(0, 0, &format!("NodeType='GenericNickname'>{}", text("Y"))), "unknown atom"),
        (fragment(&["1 0 0", "2 15 0"], &["1 2 Order='2 3'"]), "taken as any bond"),
        (format!("{plain}<bracketedgroup BracketedObjectIDs='2'/>"), "brackets"),
        (format!("{plain}<scheme><step/></scheme>"), "reaction"),
        (format!("{plain}<altgroup>{plain}</altgroup>"), "R-group"),
        (format!("{plain}<graphic SymbolType='CirclePlus' BoundingBox='5 5 9 9'/>"), "charge"),
    ] {
        let unsupported = query(&page).unsupported;
        assert!(matches!(&unsupported[..], [one] if one.contains(expected)), "{unsupported:?}");
    }
    assert!(read(&format!("{plain}<step/>")).warnings()[0].contains("reaction"));
}

#[test]
fn a_bad_structure_is_skipped_alone_and_bad_xml_is_refused() {
    let loaded = read(
        &[fragment(&["1 0 0"], &["1 7"]), ethyl(0, 0, "Element='0'"), ethyl(0, 0, "")].concat(),
    );
    assert_eq!(loaded.summary(), ["!6", "!11", "CCC"]);
    assert_eq!(loaded.causes(), ["there is no atom \"7\"", "Element cannot be \"0\""]);

    let whole = document(&ethyl(0, 0, ""));
    for (content, expected) in [
        (whole.replace("</CDXML>", ""), "cut short"),
        (whole.replace("</fragment>", ""), "line 11: the XML is cut short or damaged"),
        (document(&"<group>".repeat(100)), "the limit of 64"),
        (document(&"<t/>".repeat(5001)), "the limit of 5000"),
        (whole.replace("'cdxml.dtd'", "'cdxml.dtd' [<!ENTITY a 'b'>]"), "entities"),
    ] {
        check_refused(&bytes("f", content), expected);
    }
}
