//! The sample collections that are built into GBlender. `README.md` credits their sources.

/// A data file that ships with the program.
#[derive(PartialEq)]
pub struct Sample {
    /// What follows `sample:` on the command line.
    pub name: &'static str,
    /// What the window calls it.
    pub title: &'static str,
    /// A file name whose extension tells the format.
    pub file_name: &'static str,
    /// The content of the file.
    pub bytes: &'static [u8],
    /// Queries to try first: a caption, and SMILES or (for plain graphs) gSpan text.
    pub examples: [(&'static str, &'static str); 3],
    /// The support threshold that suits it, where the usual one does not.
    pub alpha: Option<f64>,
    /// The size split between memory and disk that suits it, where the usual one does not.
    pub beta: Option<usize>,
}

impl std::fmt::Debug for Sample {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "sample:{}", self.name)
    }
}

/// Every sample. The first is the one that opens by default.
pub const SAMPLES: &[Sample] = &[
    Sample {
        name: "drugs",
        title: "Approved drugs",
        file_name: "drugs.csv",
        bytes: include_bytes!("../data/drugs.csv"),
        examples: [
            ("Aryl sulfonamide", "NS(=O)(=O)c1ccccc1"),
            ("Beta-lactam", "O=C1CCN1"),
            ("Indole", "c1ccc2[nH]ccc2c1"),
        ],
        alpha: None,
        beta: None,
    },
    Sample {
        name: "nci",
        title: "NCI compounds",
        file_name: "nci.smi",
        bytes: include_bytes!("../data/nci.smi"),
        examples: [
            ("Nitrobenzene", "[O-][N+](=O)c1ccccc1"),
            ("Quinoline", "c1ccc2ncccc2c1"),
            ("Thiourea", "NC(=S)N"),
        ],
        alpha: None,
        beta: None,
    },
    Sample {
        name: "series",
        title: "Assayed sulfonamides",
        file_name: "series.csv",
        bytes: include_bytes!("../data/series.csv"),
        examples: [
            ("Core of the series", "NS(=O)(=O)c1ccc(O)c(C#N)c1"),
            ("With its phenyl ether", "NS(=O)(=O)c1ccc(Oc2ccccc2)c(C#N)c1"),
            ("Aminothiadiazole", "Nc1ncns1"),
        ],
        alpha: None,
        beta: None,
    },
    Sample {
        name: "toy",
        title: "Toy graphs",
        file_name: "toy.txt",
        bytes: include_bytes!("../data/toy.txt"),
        examples: [
            ("Frequent triangle", "t # 1\nv 0 A\nv 1 B\nv 2 C\ne 0 1 x\ne 1 2 x\ne 0 2 x\n"),
            ("Discriminative path", "t # 2\nv 0 A\nv 1 B\nv 2 A\ne 0 1 x\ne 1 2 x\n"),
            (
                "Infrequent square",
                "t # 3\nv 0 A\nv 1 B\nv 2 A\nv 3 B\ne 0 1 x\ne 1 2 x\ne 2 3 x\ne 0 3 x\n",
            ),
        ],
        // Frequent means in 4 of the 12 graphs, and fragments of 3 edges or more go to clusters.
        alpha: Some(0.3),
        beta: Some(2),
    },
];
