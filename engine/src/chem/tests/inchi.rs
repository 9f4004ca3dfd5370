use super::{are_same, drawing};
use crate::chem::{parse_inchi, write_cxsmiles};

#[test]
fn an_inchi_is_the_molecule_as_a_chemist_draws_it() {
    for (inchi, smiles) in [
        ("InChI=1S/C6H6O/c7-6-4-2-1-3-5-6/h1-5,7H", r"Oc1ccccc1"),
        ("InChI=1S/C3H7NO2/c1-2(4)3(5)6/h2H,4H2,1H3,(H,5,6)/t2-/m0/s1", r"C[C@H](N)C(=O)O"),
        ("InChI=1S/C3H7NO2/c1-2(4)3(5)6/h2H,4H2,1H3,(H,5,6)/t2-/m1/s1", r"C[C@@H](N)C(=O)O"),
        ("InChI=1S/C3H8OS/c1-3-5(2)4/h3H2,1-2H3/t5-/m0/s1", r"C[S@](=O)CC"),
        ("InChI=1S/C4H8/c1-3-4-2/h3-4H,1-2H3/b4-3+", r"C/C=C/C"),
        ("InChI=1S/C4H8/c1-3-4-2/h3-4H,1-2H3/b4-3-", r"C/C=C\C"),
        ("InChI=1S/CH3NO2/c1-2(3)4/h1H3", r"C[N+](=O)[O-]"),
        ("InChI=1S/C3H7NO/c1-3(5)4-2/h1-2H3,(H,4,5)", r"CC(=O)NC"),
        ("InChI=1S/CH4N2S/c2-1(3)4/h(H4,2,3,4)", r"NC(N)=S"),
        ("InChI=1S/C5H5NO/c7-5-1-3-6-4-2-5/h1-4H,(H,6,7)", r"O=c1cc[nH]cc1"),
        ("InChI=1S/C4H4N2O2/c7-3-1-2-5-4(8)6-3/h1-2H,(H2,5,6,7,8)", r"O=c1cc[nH]c(=O)[nH]1"),
        ("InChI=1S/C5H5NO/c7-5-2-1-3-6-4-5/h1-4,7H", r"Oc1cccnc1"),
        ("InChI=1S/C2H4O2.Na/c1-2(3)4;/h1H3,(H,3,4);/q;+1/p-1", r"CC(=O)[O-].[Na+]"),
        ("InChI=1S/CHCl3/c2-1(3)4/h1H/i1D", r"[2H]C(Cl)(Cl)Cl"),
        ("InChI=1S/C2H6O/c1-2-3/h3H,2H2,1H3/i2D/t2-/m0/s1", r"C[C@H]([2H])O"),
        ("InChI=1S/CH3I/c1-2/h1H3/i1+1,2-2", r"[13CH3][125I]"),
        ("InChI=1S/CH3/h1H3", r"[CH3]"),
        (
            "InChI=1S/C4H7NO3.Na/c1-3(6)5-2-4(7)8;/h2H2,1H3,(H,5,6)(H,7,8);/q;+1/p-1",
            r"CC(=O)NCC(=O)[O-].[Na+]",
        ),
        (
            "InChI=1S/C6H14N2O2.ClH/c1-8(2,3)4-5-10-6(7)9;/h4-5H2,1-3H3,(H-,7,9);1H",
            r"C[N+](C)(C)CCOC(N)=O.[Cl-]",
        ),
    ] {
        let read = parse_inchi(inchi).unwrap().drawing;
        assert!(are_same(&read, &drawing(smiles)), "{smiles} as {}", write_cxsmiles(&read));
    }
}

#[test]
fn a_racemic_inchi_has_a_group() {
    let read = parse_inchi("InChI=1/C3H7NO2/c1-2(4)3(5)6/h2H,4H2,1H3,(H,5,6)/t2-/s3").unwrap();
    assert!(write_cxsmiles(&read.drawing).ends_with("|&1:1|"));
}

#[test]
fn what_an_inchi_leaves_open_is_said() {
    let remarks = |inchi| parse_inchi(inchi).unwrap().with_remarks().1.join("; ");
    assert!(remarks("InChI=1S/C5H5NO/c7-5-3-1-2-4-6-5/h1-4H,(H,6,7)").contains("--tautomers"));
    assert!(remarks("InChI=1S/2ClH.2H2N.Pt/h2*1H;2*1H2;/q;;2*-1;+4/p-2").contains("metals"));
    assert!(remarks("InChI=1S/H2O/h1H2/i/hD2").contains("isotopes"));
    assert_eq!(remarks("InChI=1S/C2H4O2/c1-2(3)4/h1H3,(H,3,4)"), "");
}

#[test]
fn an_inchi_that_has_lost_atoms_or_hydrogens_is_refused() {
    let whole = "InChI=1S/C6H6O/c7-6-4-2-1-3-5-6/h1-5,7H";
    for end in "InChI=1S/C6H".len()..whole.len() {
        assert!(parse_inchi(&whole[..end]).is_err(), "{}", &whole[..end]);
    }
}
