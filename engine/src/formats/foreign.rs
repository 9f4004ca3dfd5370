//! The formats that are not read, and how each is told.
//!
//! A table has no mark of its own, and most text holds a word that is also a SMILES. So a format
//! that was not named here would open as a table of nonsense.

use std::io;

use Advice::{ChooseColumn, Document, Fetch, SaveAsCdxml, SaveAsCsv, SaveAsSdf, SaveEach, Unpack};

use super::text::is_comment;
use crate::chem::element;

/// A file that is not read: what it is, and what to do about it.
///
/// It travels as an [`io::Error`], which refuses a file by itself and passes one over in an archive.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("it is {0}; {1}")]
pub(super) struct Foreign(pub &'static str, pub Advice);

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub(super) enum Advice {
    #[error("save it as SDF")]
    SaveAsSdf,
    #[error("save it as CDXML or SDF")]
    SaveAsCdxml,
    #[error("save its molecules as SDF")]
    SaveEach,
    #[error("save it as CSV, with a column of SMILES")]
    SaveAsCsv,
    #[error("choose one with --smiles-column")]
    ChooseColumn,
    #[error("unpack it first")]
    Unpack,
    #[error("fetch the file that it stands for")]
    Fetch,
    /// It is no format for data, so nobody misses it among the records of an archive.
    #[error("save the structures as SDF, CSV or SMILES")]
    Document,
}

impl From<Foreign> for io::Error {
    fn from(foreign: Foreign) -> Self {
        Self::other(foreign)
    }
}

/// Text or bytes of no known kind, in an archive.
pub(super) const OTHER: Foreign = Foreign("no file of structures", Document);
pub(super) const OTHER_TABLE: Foreign =
    Foreign("a table in which no column of structures was found", ChooseColumn);
pub(super) const LINK: Foreign = Foreign("a link", Fetch);
pub(super) const WORD: Foreign = Foreign("a Word document", Document);
pub(super) const POWERPOINT: Foreign = Foreign("a PowerPoint presentation", Document);
pub(super) const OPEN_DOCUMENT: Foreign = Foreign("an OpenDocument text or slide show", Document);
pub(super) const IWORK: Foreign = Foreign("a file of Apple's Numbers, Pages or Keynote", SaveAsCsv);

const ARROW: Foreign = Foreign("an Arrow file", SaveAsCsv);
const CDX: Foreign = Foreign("a binary ChemDraw file (CDX)", SaveAsCdxml);
const CIF: Foreign = Foreign("a CIF or mmCIF file", SaveAsSdf);
const CML: Foreign = Foreign("a CML or Marvin (MRV) file", SaveAsSdf);
const DATAWARRIOR: Foreign = Foreign("a DataWarrior file", SaveAsSdf);
const FASTA: Foreign = Foreign("a FASTA file of sequences", SaveEach);
const HDF5: Foreign = Foreign("an HDF5 file", SaveAsCsv);
const HTML: Foreign = Foreign("a web page", Document);
const IMAGE: Foreign = Foreign("an image", Document);
const JSON: Foreign = Foreign("JSON", SaveEach);
const KET: Foreign = Foreign("a Ketcher file (KET)", SaveAsSdf);
const MAESTRO: Foreign = Foreign("a Maestro file", SaveAsSdf);
const MOL2: Foreign = Foreign("a Mol2 file", SaveAsSdf);
const PARQUET: Foreign = Foreign("a Parquet file", SaveAsCsv);
const PDB: Foreign = Foreign("a PDB file", SaveAsSdf);
const PDBQT: Foreign = Foreign("a PDBQT file", SaveAsSdf);
const PDF: Foreign = Foreign("a PDF", Document);
const PICKLE: Foreign = Foreign("a Python pickle", SaveAsCsv);
const RAR: Foreign = Foreign("a RAR archive", Unpack);
const RDFILE: Foreign = Foreign("an RDfile", SaveEach);
const RTF: Foreign = Foreign("rich text (RTF)", Document);
const RXN: Foreign = Foreign("a reaction file (RXN)", SaveEach);
const SEVEN_ZIP: Foreign = Foreign("a 7-Zip archive", Unpack);
const SPECTRA: Foreign = Foreign("a library of mass spectra (MSP or MGF)", SaveAsCsv);
const SQLITE: Foreign = Foreign("an SQLite database", SaveAsCsv);
const XML: Foreign = Foreign("XML", SaveEach);
const XYZ: Foreign = Foreign("an XYZ file, or another list of coordinates", SaveAsSdf);

/// The first bytes of binary formats.
const SIGNATURES: &[(&[u8], Foreign)] = &[
    (b"VjCD0100", CDX),
    (b"PAR1\x15", PARQUET),
    (b"ARROW1\0", ARROW),
    (b"SQLite format 3\0", SQLITE),
    (b"\0\x01\0\0Standard ", Foreign("an Access database", SaveAsCsv)),
    (b"\x89HDF", HDF5),
    (b"\x93NUMPY", Foreign("a NumPy array", SaveAsCsv)),
    (b"\x80\x03", PICKLE),
    (b"\x80\x04", PICKLE),
    (b"\x80\x05", PICKLE),
    (b"%PDF-", PDF),
    (b"%!PS", IMAGE),
    (b"\x89PNG", IMAGE),
    (b"\xff\xd8\xff", IMAGE),
    (b"GIF87a", IMAGE),
    (b"GIF89a", IMAGE),
    (b"II*\0", IMAGE),
    (b"MM\0*", IMAGE),
    (b"7z\xbc\xaf", SEVEN_ZIP),
    (b"Rar!\x1a", RAR),
    (b"PK\x07\x08", Foreign("one part of a split zip archive", Unpack)),
    (b"\x04\x22\x4d\x18", Foreign("packed with LZ4", Unpack)),
    (b"LZIP\x01", Foreign("packed with lzip", Unpack)),
    (b"\x5d\0\0", Foreign("packed with LZMA", Unpack)),
    (b"\x1f\x9d", Foreign("packed with compress", Unpack)),
];

/// How the first line begins, in any letter case.
const OPENINGS: &[(&str, Foreign)] = &[
    ("$RXN", RXN),
    ("$RDFILE", RDFILE),
    ("<datawarrior-", DATAWARRIOR),
    ("<column properties>", DATAWARRIOR),
    ("{\\rtf", RTF),
    // CDX in Base64, as notebooks and clipboards carry it.
    ("VmpDRDAxMD", CDX),
    ("version https://git-lfs", Foreign("a Git LFS pointer", Fetch)),
];

/// The root elements of XML, in lower case.
const ROOTS: &[(&str, Foreign)] = &[
    ("cml molecule mdocument", CML),
    ("html head body meta table", HTML),
    ("svg", IMAGE),
    ("workbook", Foreign("a spreadsheet in Excel's XML of 2003", SaveAsCsv)),
];

const EXTENSIONS: &[(&str, Foreign)] = &[
    ("dwar", DATAWARRIOR),
    ("pdb ent pqr", PDB),
    ("pdbqt", PDBQT),
    ("mol2 ml2", MOL2),
    ("cif mmcif bcif", CIF),
    ("xyz extxyz gjf gro", XYZ),
    ("cml mrv", CML),
    ("cdx", CDX),
    ("skc", Foreign("an ISIS/Draw sketch", SaveAsSdf)),
    ("sk2", Foreign("a ChemSketch file", SaveAsSdf)),
    ("oeb oez", Foreign("an OpenEye binary file", SaveAsSdf)),
    ("rxn", RXN),
    ("rdf", RDFILE),
    ("mae maegz", MAESTRO),
    ("ket", KET),
    ("json jsonl ndjson", JSON),
    ("xml", XML),
    ("fasta fa faa fna", FASTA),
    ("helm", Foreign("a HELM file of sequences", SaveEach)),
    ("msp mgf", SPECTRA),
    ("parquet", PARQUET),
    ("feather arrow", ARROW),
    ("sqlite sqlite3", SQLITE),
    ("sql", Foreign("an SQL script", SaveAsCsv)),
    ("h5 hdf5", HDF5),
    ("pkl pickle", PICKLE),
    ("doc docx", WORD),
    ("ppt pptx", POWERPOINT),
    ("pdf", PDF),
    ("rtf", RTF),
    ("html htm", HTML),
    ("png jpg jpeg gif tif tiff bmp webp emf wmf svg eps", IMAGE),
    ("7z", SEVEN_ZIP),
    ("rar", RAR),
];

/// The names of the records that make up most of a PDB file.
const PDB_RECORDS: &str = "HEADER TITLE COMPND SOURCE KEYWDS EXPDTA AUTHOR REVDAT JRNL REMARK \
    SEQRES HELIX SHEET CRYST1 MODEL ATOM HETATM ANISOU CONECT TER ENDMDL MASTER END";
const PDBQT_RECORDS: &str = "ROOT ENDROOT BRANCH ENDBRANCH TORSDOF";
/// So many lines show what the rest are like.
const SAMPLED_LINES: usize = 200;

impl Foreign {
    /// The format that `error` refuses, if that is its cause.
    pub fn of_error(error: &io::Error) -> Option<Self> {
        error.get_ref()?.downcast_ref().copied()
    }

    pub fn by_signature(head: &[u8]) -> Option<Self> {
        SIGNATURES.iter().find(|(mark, _)| head.starts_with(mark)).map(|it| it.1)
    }

    /// A format whose opening leaves no doubt, even if molfiles follow.
    pub fn by_opening(head: &str) -> Option<Self> {
        let first = filled_lines(head).next()?;
        let opens_with =
            |mark: &str| first.get(..mark.len()).is_some_and(|it| it.eq_ignore_ascii_case(mark));
        let marked = OPENINGS.iter().find(|(mark, _)| opens_with(mark)).map(|it| it.1);
        marked.or_else(|| {
            let root = xml_root(head).filter(|&root| root != "CDXML")?.to_lowercase();
            let is_declared = ["<?xml", "<!DOCTYPE"].into_iter().any(opens_with);
            listed(ROOTS, &root).or(is_declared.then_some(XML))
        })
    }

    /// A format that the lines look like. The title of a molfile could look like some of them.
    pub fn by_lines(head: &str) -> Option<Self> {
        let lines: Vec<_> = filled_lines(head).take(SAMPLED_LINES).collect();
        let (first, second) = (*lines.first()?, lines.get(1).copied().unwrap_or_default());
        let any = |test: fn(&str) -> bool| lines.iter().any(|line| test(line));
        let most = |test: fn(&str) -> bool| {
            2 * lines.iter().filter(|line| test(line)).count() > lines.len()
        };
        let is_xyz = first.parse::<u32>().is_ok()
            && head
                .lines()
                .skip_while(|it| it.trim().is_empty())
                .nth(2)
                .is_some_and(is_placed_atom);
        Some(if any(|line| line.starts_with("@<TRIPOS>")) {
            MOL2
        } else if most(|line| is_record(line, PDB_RECORDS) || is_record(line, PDBQT_RECORDS)) {
            if any(|line| is_record(line, PDBQT_RECORDS)) { PDBQT } else { PDB }
        } else if first.starts_with("data_") && any(|line| line.starts_with('_')) {
            CIF
        } else if is_xyz || (lines.len() > 2 && most(is_placed_atom)) {
            XYZ
        } else if any(|line| line == "s_m_m2io_version" || line.starts_with("f_m_ct {")) {
            MAESTRO
        } else if any(|line| line == "BEGIN IONS" || line.to_lowercase().starts_with("num peaks:"))
        {
            SPECTRA
        } else if is_json(head) {
            if head.contains("\"root\"") && head.contains("\"$ref\"") { KET } else { JSON }
        } else if first.starts_with('>') && !first.starts_with(">>") && is_sequence(second) {
            FASTA
        } else if xml_root(head).is_some() && head.contains("</") {
            XML
        } else {
            return None;
        })
    }

    /// `extension` is in lower case.
    pub fn by_extension(extension: &str) -> Option<Self> {
        listed(EXTENSIONS, extension)
    }
}

/// The name of the first element, if the text begins as XML does.
pub(super) fn xml_root(text: &str) -> Option<&str> {
    let text = text.trim_start_matches(|it: char| it.is_whitespace() || it == '\u{feff}');
    let mut rest = text.strip_prefix('<')?;
    while rest.starts_with(['?', '!']) {
        let after_comment = if rest.starts_with("!--") { rest.split_once("-->")?.1 } else { rest };
        rest = after_comment.split_once('<')?.1;
    }
    let name = rest.split(|it: char| it.is_whitespace() || it == '>' || it == '/').next()?;
    name.starts_with(char::is_alphabetic).then(|| name.rsplit(':').next())?
}

fn listed(table: &[(&str, Foreign)], word: &str) -> Option<Foreign> {
    table.iter().find(|(words, _)| words.split(' ').any(|it| it == word)).map(|it| it.1)
}

fn filled_lines(head: &str) -> impl Iterator<Item = &str> {
    head.lines().map(str::trim).filter(|line| !line.is_empty() && !is_comment(line))
}

/// The name of a PDB record is padded to six columns, and a long number may follow with no space.
fn is_record(line: &str, names: &str) -> bool {
    let word = line.split(' ').next().unwrap_or_default();
    let word = if word.starts_with("HETATM") { "HETATM" } else { word };
    let is_padded = line.bytes().take(6).skip(word.len()).all(|byte| byte == b' ');
    is_padded && names.split_whitespace().any(|name| name == word)
}

/// An element with its x, y and z.
fn is_placed_atom(line: &str) -> bool {
    let mut words = line.split_whitespace();
    let is_coordinate = |word: &&str| word.contains('.') && word.parse::<f32>().is_ok();
    words.next().and_then(element::number).is_some()
        && words.take(3).filter(is_coordinate).count() == 3
}

/// A bracket opens a SMILES too, but no quote or brace follows there.
fn is_json(head: &str) -> bool {
    let is_opening = |letter: char| letter.is_whitespace() || letter == '[' || letter == '{';
    head.trim_start().starts_with(['[', '{'])
        && head.trim_start_matches(is_opening).starts_with('"')
}

fn is_sequence(line: &str) -> bool {
    !line.is_empty() && line.bytes().all(|it| it.is_ascii_alphabetic() || b"*-".contains(&it))
}
