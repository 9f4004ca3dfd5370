use super::*;
use crate::chem::{parse_smiles, perceive};
use crate::graph::PackedGraph;

/// From RDKit 2026.09: the properties in their order, and the number and the sum of the bits.
#[rustfmt::skip]
const RDKIT: &[(&str, [f64; 8], usize, usize)] = &[
    ("C", [16.043, 0.6361, 0.0, 0.0, 0.0, 0.0, 1.0, 1.0], 1, 1264),
    ("CO", [32.042, -0.3915, 20.23, 1.0, 1.0, 0.0, 2.0, 1.0], 3, 3019),
    ("[Na+].[Cl-]", [58.443, -5.992, 0.0, 0.0, 0.0, 0.0, 2.0, 0.0], 2, 3079),
    ("CC(=O)Oc1ccccc1C(=O)O", [180.159, 1.3101, 63.6, 1.0, 3.0, 2.0, 13.0, 0.1111], 24, 30675),
    ("Cn1cnc2c1c(=O)n(C)c(=O)n2C", [194.194, -1.0293, 61.82, 0.0, 3.0, 0.0, 14.0, 0.375], 25, 25059),
    ("[O-][N+](=O)c1ccc(Br)cc1C#N", [227.017, 2.229, 66.93, 0.0, 3.0, 1.0, 12.0, 0.0], 27, 30035),
    ("CN=[N+]=[N-]", [57.056, 0.9265, 48.76, 0.0, 1.0, 0.0, 4.0, 1.0], 9, 8345),
    ("C1CC1C1OC1C1CN1", [125.171, 0.1356, 34.47, 1.0, 2.0, 2.0, 9.0, 1.0], 18, 17297),
    ("CC(C)(C)CC(F)(F)F", [140.148, 2.9849, 0.0, 0.0, 0.0, 0.0, 9.0, 1.0], 12, 11246),
    ("NS(=O)(=O)c1ccsc1", [163.223, 0.3955, 60.16, 1.0, 3.0, 1.0, 9.0, 0.0], 20, 22657),
    ("C[N+](C)(C)CCOP(=O)([O-])O", [183.144, -0.8301, 69.59, 1.0, 3.0, 4.0, 11.0, 1.0], 22, 18354),
    ("[2H]C([2H])([2H])Oc1cc[nH]c1", [100.1353, 1.0233, 25.02, 1.0, 1.0, 1.0, 7.0, 0.2], 21, 20616),
    ("[18F]CC[13CH2][131I]", [191.9804, 1.781, 0.0, 0.0, 0.0, 2.0, 5.0, 1.0], 11, 10884),
    ("C=CC(=O)NCC(=S)OO", [161.182, 0.1056, 58.56, 2.0, 4.0, 3.0, 10.0, 0.2], 24, 21803),
    ("C[Si](C)(C)c1ccoc1C=Cc1ccccn1", [243.382, 3.3902, 26.03, 0.0, 2.0, 3.0, 17.0, 0.2143], 30, 32589),
    ("CNC(=N)NCC[NH3+]", [117.176, -2.0279, 75.55, 4.0, 1.0, 2.0, 8.0, 0.75], 19, 14565),
    ("C1CC2CCC1C2", [96.173, 2.1965, 0.0, 0.0, 0.0, 0.0, 7.0, 1.0], 8, 8414),
    ("*CC=O", [43.045, 0.1529, 17.07, 0.0, 1.0, 1.0, 3.0, 0.5], 9, 5225),
];

fn graph(smiles: &str) -> PackedGraph {
    PackedGraph::new(&perceive(&parse_smiles(smiles).unwrap()).graph).unwrap()
}

#[test]
fn properties_are_those_of_rdkit() {
    for (smiles, values, ..) in RDKIT {
        for (property, wanted) in Property::ALL.iter().zip(values) {
            let value = property.of(&graph(smiles).view());
            assert!((value - wanted).abs() < 0.0005, "{property:?} of {smiles} is {value}");
        }
    }
}

#[test]
fn fingerprints_are_those_of_rdkit() {
    for &(smiles, _, count, sum) in RDKIT {
        let bits = Vec::from_iter(Fingerprint::of(&graph(smiles).view()).bits());
        assert_eq!((bits.len(), bits.iter().sum()), (count, sum), "{smiles}");
    }
}
