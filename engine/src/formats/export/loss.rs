//! What a record can lose on its way into a format, and the count of that over an export.

use std::collections::BTreeMap;

/// A notice names this many records.
const NAMED: usize = 5;

/// A way in which what is written differs from its record.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Loss {
    /// An atom or a bond reads back as something else.
    Constitution,
    /// A centre or a double bond reads back otherwise, which as a rule means open.
    Stereo,
    /// The source text says more than we read, and is in another notation.
    Unread,
    /// A name or a value reads back otherwise.
    Text,
}

/// The records of an export that lost something.
#[derive(Debug, Default)]
pub struct Losses {
    records: u64,
    /// For each loss, how many records had it, and the numbers of the first few.
    kinds: BTreeMap<Loss, (u64, Vec<u32>)>,
}

impl Losses {
    pub fn include(&mut self, record: u32, losses: &[Loss]) {
        self.records += u64::from(!losses.is_empty());
        for &loss in losses {
            let (count, named) = self.kinds.entry(loss).or_default();
            *count += 1;
            named.extend((named.len() < NAMED).then_some(record));
        }
    }

    pub fn records(&self) -> u64 {
        self.records
    }

    /// A sentence for each kind of loss. `format` is the name of the format.
    pub fn notices(&self, format: &str) -> Vec<String> {
        let notices = self.kinds.iter().map(|(loss, (count, named))| {
            let what = match loss {
                Loss::Constitution => {
                    format!("an atom or bond that {format} cannot hold is changed")
                }
                Loss::Stereo => format!("stereo that could not be written as {format} is lost"),
                Loss::Unread => "what GBlender does not read, such as atom maps, S-groups and \
                                 stereo axes, is left out"
                    .to_owned(),
                Loss::Text => format!("a name or field that {format} cannot hold is changed"),
            };
            let numbers = Vec::from_iter(named.iter().map(u32::to_string)).join(", ");
            match count {
                1 => format!("{what} in 1 record (number {numbers})"),
                _ if *count > NAMED as u64 => format!("{what} in {count} records ({numbers}, ...)"),
                _ => format!("{what} in {count} records ({numbers})"),
            }
        });
        notices.collect()
    }
}
