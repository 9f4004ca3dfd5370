//! Formats that are not read are named, and tables are not mistaken for them.

use super::molfiles::molfile;
use super::streams::gzip;
use super::{bytes, check_refused, load};
use crate::formats::parse_query;

#[test]
fn a_format_is_named_by_its_content_whatever_the_file_is_called() {
    let reaction = format!("$RXN\n\n\n\n  1  0\n$MOL\n{}", molfile("C O", &["1 2 1"], ""));
    let atom = "HETATM    1  C   UNL     1       0.000   0.000   0.000\n";
    let (pdb, pdbqt) = (format!("{atom}END\n"), format!("ROOT\n{atom}ENDROOT\n"));
    let files: [(&[u8], &str); 19] = [
        (b"<datawarrior-fileinfo>\n</datawarrior-fileinfo>\nCCO\tN\n", "DataWarrior"),
        (pdb.as_bytes(), "a PDB file; save it as SDF"),
        (pdbqt.as_bytes(), "PDBQT"),
        (b"# Name: x\n@<TRIPOS>MOLECULE\nCCO\n", "Mol2"),
        (b"data_1\nloop_\n_atom_site_label\nC 0.1 0.2 0.3\n", "CIF"),
        (b"1\n\nC 0.0 0.0 0.0\n", "XYZ"),
        (b"%chk=a\n0 1\nC 0.0 0.0 0.0\nO 0.0 0.0 1.2\nN 1.0 0.0 0.0\n", "coordinates"),
        (b"<?xml version=\"1.0\"?>\n<!-- a <b> -->\n<cml>\n</cml>", "CML"),
        (b"<compounds>\n<a>CCO</a>\n</compounds>", "it is XML"),
        (reaction.as_bytes(), "reaction"),
        (b"{\n s_m_m2io_version\n :::\n 2.0.0\n}\n", "Maestro"),
        (b"{\"root\":{\"nodes\":[{\"$ref\":\"mol0\"}]}}", "Ketcher"),
        (b"[\n  {\"smiles\": \"CCO\"}\n]", "JSON"),
        (b">peptide\nCCNS\n", "FASTA"),
        (b"VjCD0100\x04\x03\x02\x01", "save it as CDXML"),
        (b"PAR1\x15\x04", "Parquet"),
        (b"SQLite format 3\0", "SQLite"),
        (b"\xff\xd8\xff\xe0", "an image"),
        (b"7z\xbc\xaf\x27\x1c", "7-Zip"),
    ];
    for (content, name) in files {
        check_refused(&bytes("f.smi", content), name);
        check_refused(&bytes("f", gzip(content)), name);
    }
    assert!(parse_query(&pdb).query.unwrap_err().to_string().contains("PDB"));
}

#[test]
fn the_extension_names_what_the_content_does_not() {
    check_refused(&bytes("a.DWAR.gz", "Structure\tActive\neMHAIh@\tN\n"), "DataWarrior");
    check_refused(&bytes("a.skc", b"\x01\x02\x03\x04"), "ISIS/Draw");
}

#[test]
fn tables_and_molfiles_that_resemble_other_formats_are_read() {
    let titled = |title: &str| {
        title.to_owned() + molfile("C O", &["1 2 1"], "").trim_start_matches(|it| it != '\n')
    };
    let files = [
        ("a.pdb", "CCO ethanol\n".to_owned()),
        ("a.sdf", "CCO ethanol\n".to_owned()),
        ("a", "PAR1 antagonists\nid,smiles\na,CCO\n".to_owned()),
        ("a", "MODEL SMILES\nMODEL1 CCO\n".to_owned()),
        ("a", "data_id,smiles\na,CCO\n".to_owned()),
        ("a", "[Na+].[Cl-] salt\n".to_owned()),
        ("a", titled("{\"id\": 1}")),
        ("a", titled(">first")),
    ];
    for (name, content) in files {
        let entries = load(&bytes(name, &content)).unwrap().entries;
        assert!(matches!(entries[..], [Ok(_)]), "{content}");
    }
}
