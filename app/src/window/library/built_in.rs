//! Common groups and ring systems.

use gblender_engine::internal::chem::{kekulized, parse_smiles};
use gblender_engine::internal::depict::lay_out;
use gblender_engine::internal::search::Query;

use super::stored::Entry;

/// A group starts with the `*` that it hangs on.
const TEMPLATES: &[(&str, &str)] = &[
    // Groups
    ("Carboxylic acid", "*C(=O)O"),
    ("Methyl ester", "*C(=O)OC"),
    ("Amide", "*C(N)=O"),
    ("Acetamide", "*NC(C)=O"),
    ("Urea", "*NC(N)=O"),
    ("Carbamate", "*NC(=O)OC"),
    ("Amidine", "*C(N)=N"),
    ("Guanidine", "*NC(N)=N"),
    ("Nitrile", "*C#N"),
    ("Nitro", "*[N+](=O)[O-]"),
    ("Sulfonamide", "*S(N)(=O)=O"),
    ("Methyl sulfone", "*S(C)(=O)=O"),
    ("Phosphate", "*OP(=O)(O)O"),
    ("Boronic acid", "*B(O)O"),
    ("Hydroxamic acid", "*C(=O)NO"),
    ("Acrylamide", "*NC(=O)C=C"),
    ("Trifluoromethyl", "*C(F)(F)F"),
    ("tert-Butyl", "*C(C)(C)C"),
    // Aromatic rings
    ("Pyridine", "c1ccncc1"),
    ("Pyrimidine", "c1cncnc1"),
    ("Pyrazine", "c1cnccn1"),
    ("Pyridazine", "c1ccnnc1"),
    ("1,3,5-Triazine", "c1ncncn1"),
    ("2-Pyridone", "O=c1cccc[nH]1"),
    ("Pyrrole", "c1cc[nH]c1"),
    ("Furan", "c1ccoc1"),
    ("Thiophene", "c1ccsc1"),
    ("Imidazole", "c1c[nH]cn1"),
    ("Pyrazole", "c1cn[nH]c1"),
    ("Oxazole", "c1cocn1"),
    ("Isoxazole", "c1cnoc1"),
    ("Thiazole", "c1cscn1"),
    ("1,2,3-Triazole", "c1c[nH]nn1"),
    ("1,2,4-Triazole", "c1nc[nH]n1"),
    ("1,2,4-Oxadiazole", "c1ncon1"),
    ("1,3,4-Oxadiazole", "c1nnco1"),
    ("1,3,4-Thiadiazole", "c1nncs1"),
    ("Tetrazole", "c1nnn[nH]1"),
    // Fused rings
    ("Naphthalene", "c1ccc2ccccc2c1"),
    ("Quinoline", "c1ccc2ncccc2c1"),
    ("Isoquinoline", "c1ccc2cnccc2c1"),
    ("Quinazoline", "c1ccc2ncncc2c1"),
    ("Quinoxaline", "c1ccc2nccnc2c1"),
    ("Indole", "c1ccc2[nH]ccc2c1"),
    ("7-Azaindole", "c1cnc2[nH]ccc2c1"),
    ("Indazole", "c1ccc2[nH]ncc2c1"),
    ("Benzimidazole", "c1ccc2[nH]cnc2c1"),
    ("Benzofuran", "c1ccc2occc2c1"),
    ("Benzothiophene", "c1ccc2sccc2c1"),
    ("Benzoxazole", "c1ccc2ocnc2c1"),
    ("Benzothiazole", "c1ccc2scnc2c1"),
    ("Imidazo[1,2-a]pyridine", "c1ccn2ccnc2c1"),
    ("Purine", "c1ncc2nc[nH]c2n1"),
    ("Pteridine", "c1cnc2ncncc2n1"),
    ("Indane", "c1ccc2CCCc2c1"),
    ("Tetrahydroisoquinoline", "c1ccc2CNCCc2c1"),
    ("1,3-Benzodioxole", "c1ccc2OCOc2c1"),
    ("Coumarin", "O=c1ccc2ccccc2o1"),
    ("Chromone", "O=c1ccoc2ccccc12"),
    ("4-Quinolone", "O=c1cc[nH]c2ccccc12"),
    ("Carbazole", "c1ccc2c(c1)[nH]c1ccccc12"),
    ("Acridine", "c1ccc2nc3ccccc3cc2c1"),
    ("Phenothiazine", "c1ccc2c(c1)Nc1ccccc1S2"),
    ("1,4-Benzodiazepin-2-one", "O=C1CN=Cc2ccccc2N1"),
    // Saturated rings
    ("Azetidine", "C1CNC1"),
    ("Oxetane", "C1COC1"),
    ("Pyrrolidine", "C1CCNC1"),
    ("Tetrahydrofuran", "C1CCOC1"),
    ("Piperidine", "C1CCNCC1"),
    ("Piperazine", "C1CNCCN1"),
    ("Morpholine", "C1COCCN1"),
    ("Tetrahydropyran", "C1CCOCC1"),
    ("Hydantoin", "O=C1CNC(=O)N1"),
    ("Beta-lactam", "O=C1CCN1"),
    ("Penam", "O=C1CC2SCCN12"),
    ("Cephem", "O=C1CC2SCC=CN12"),
    ("Steroid (gonane)", "C1CCC2C(C1)CCC1C2CCC2CCCC12"),
    // Bridged rings
    ("Bicyclo[1.1.1]pentane", "C1C2CC1C2"),
    ("Norbornane", "C1CC2CCC1C2"),
    ("Quinuclidine", "C1CN2CCC1CC2"),
    ("Tropane", "CN1C2CCCC1CC2"),
    ("Adamantane", "C1C2CC3CC1CC(C2)C3"),
    // Bases of nucleic acids
    ("Adenine", "Nc1ncnc2[nH]cnc12"),
    ("Guanine", "Nc1nc2[nH]cnc2c(=O)[nH]1"),
    ("Cytosine", "Nc1cc[nH]c(=O)n1"),
    ("Thymine", "Cc1c[nH]c(=O)[nH]c1=O"),
    ("Uracil", "O=c1cc[nH]c(=O)[nH]1"),
];

pub fn built_in_templates() -> impl Iterator<Item = Entry> {
    TEMPLATES.iter().map(|&(name, smiles)| {
        let drawing = parse_smiles(smiles).expect("it is SMILES");
        Entry { name: name.to_owned(), query: Query::Drawing(lay_out(&kekulized(&drawing))) }
    })
}
