//! Notices that an archive holds the same compounds in two formats, as vendors often pack them.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::input::FileName;
use super::{Entry, Record};

/// Sums up records, in whatever order they and their atoms come.
pub(super) fn digest(entries: &[Entry]) -> u64 {
    let of_record = |record: &Record| {
        let graph = record.graph.view();
        let atoms = graph.node_ids().map(|node| {
            let neighbours: u64 = graph.links(node).map(|it| u64::from(graph.label(it.to))).sum();
            FxBuildHasher.hash_one((graph.label(node), graph.degree(node), neighbours))
        });
        FxBuildHasher
            .hash_one(atoms.fold(0, |sum: u64, atom| sum.wrapping_add(atom.wrapping_mul(atom))))
    };
    entries.iter().flatten().map(of_record).fold(0, u64::wrapping_add)
}

/// The members that have been read.
#[derive(Default)]
pub(super) struct Repeats {
    by_stem: FxHashMap<String, FileName>,
    by_digest: FxHashMap<u64, FileName>,
    first_pair: Option<[String; 2]>,
    pairs: usize,
}

impl Repeats {
    /// Two formats seldom fail on the same records, so a name that they share counts as well.
    pub fn add(&mut self, member: &FileName, digest: u64) {
        let name = member.plain_name();
        let stem = name.rsplit_once('.').map_or(name.as_str(), |it| it.0).to_owned();
        let alike = [
            self.by_digest.entry(digest).or_insert_with(|| member.clone()),
            self.by_stem.entry(stem).or_insert_with(|| member.clone()),
        ];
        if let Some(earlier) = alike.into_iter().find(|it| it.extension() != member.extension()) {
            self.pairs += 1;
            self.first_pair.get_or_insert_with(|| {
                [earlier.inner_path(), member.inner_path()].map(str::to_owned)
            });
        }
    }

    pub fn warning(&self) -> Option<String> {
        let [one, other] = self.first_pair.as_ref()?;
        let more = match self.pairs - 1 {
            0 => String::new(),
            more => format!(", and so may {more} more and their twins"),
        };
        Some(format!(
            "{one} and {other} may hold the same compounds{more}; both are read, so a hit would be listed twice"
        ))
    }
}
