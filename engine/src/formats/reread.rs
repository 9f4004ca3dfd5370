//! Reads the stored text of a record again, for databases that an earlier reader filled.

use super::Record;
use super::export::is_molfile;
use super::molfile::Molfile;
use super::smiles::smiles_record;
use super::table::is_block;
use super::text::RawRecord;

/// The record that today's readers make of a source text and a name from format 1, without fields.
/// `None` if it is sure to be the same, or if the text cannot be read.
pub fn reread(source: &str, name: &str) -> Option<Record> {
    if is_molfile(source) {
        let raw = RawRecord::new(1, source.to_owned());
        return Molfile::parse(&raw).ok()?.into_record(&raw).ok();
    }
    // Format 1 dropped a CXSMILES block, unless it came after a tab and was taken for the name.
    is_block(name).then(|| smiles_record(&format!("{source} {name}"), 1).ok())?
}
