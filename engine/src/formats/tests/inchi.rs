//! InChI in lists and tables, and InChIKeys.

use super::{bytes, check, check_refused, load};
use crate::formats::parse_query;

const ETHANOL: &str = "InChI=1S/C2H6O/c1-2-3/h3H,2H2,1H3";
const KEY: &str = "LFQSCWFLJHTTHZ-UHFFFAOYSA-N";

#[test]
fn an_inchi_ends_where_it_does_whatever_the_delimiter() {
    let inchis = [
        ETHANOL,
        "InChI=1S/C6H6/c1-2-4-6-5-3-1/h1-6H",
        "InChI=1S/C5H12/c1-5(2,3)4/h1-4H3",
        "InChI=1S/C2H4O2.Na/c1-2(3)4;/h1H3,(H,3,4);/q;+1/p-1",
        "InChI=1S/C2H7N.ClH/c1-2-3;/h2-3H2,1H3;1H",
        "InChI=1S/Ca.2ClH/h;2*1H/q+2;;/p-2",
        "InChI=1S/C6H10/c1-3-5-6-4-2/h3-6H,1-2H3/b5-3+,6-4+",
        "InChI=1S/C4H10O2/c1-3(5)4(2)6/h3-6H,1-2H3/t3-,4+",
        "InChI=1S/C2H6O/c1-2-3/h3H,2H2,1H3/i1+1,2+1",
        "InChI=1S/He",
    ];
    for inchi in inchis {
        let alone = load(&bytes("f", inchi)).unwrap().summary().remove(0);
        assert!(!alone.starts_with('!'), "{inchi}");
        for name in ["7", "1H-indole", "2024-01-31", "water"] {
            for row in ["I N", "I\tN", "I,N", "I;N", "I|N", "N,I", "N I", "\"I\",N", "\"I\" N"] {
                let row = row.replace('N', name).replace('I', inchi);
                check(format!("{row}\n"), &[&format!("{alone} {name}")]);
            }
        }
    }
}

#[test]
fn a_bad_inchi_costs_only_itself() {
    let text = format!("id,InChI\na,InChI=1S/C2H6O/c1-2-3\nb,{ETHANOL}\nc,CCN\nd,{KEY}\n");
    let loaded = load(&bytes("f", text)).unwrap();
    assert_eq!(loaded.summary(), ["!2", "CCO b id=b", "CCN c id=c", "!5"]);
    assert!(loaded.causes()[0].contains("cut short") && loaded.causes()[1].contains("a hash"));
}

#[test]
fn what_inchi_leaves_open_is_said_once() {
    let pyridone = "InChI=1S/C5H5NO/c7-5-3-1-2-4-6-5/h1-4H,(H,6,7)\n";
    let loaded = load(&bytes("f", pyridone.repeat(2) + ETHANOL)).unwrap();
    assert!(loaded.causes().is_empty());
    assert!(matches!(loaded.notices()[..], [only] if only.contains("for 2 of the records")));
}

#[test]
fn an_inchi_key_is_said_to_be_no_structure() {
    for text in
        [format!("{KEY}\n"), format!("{KEY} a\n{KEY} b\n"), format!("id,InChIKey\nB,{KEY}\n")]
    {
        check_refused(&bytes("f", text), "an InChIKey is a hash");
    }
    assert!(parse_query(KEY).query.unwrap_err().to_string().contains("an InChIKey is a hash"));
}
