//! The members of an archive that are not read, and the sentences that name them.

use crate::formats::foreign::{Advice, Foreign, OTHER};
use crate::formats::input::FileName;

/// A sentence names so many members, and counts the rest.
const LISTED: usize = 10;
/// How the names of the papers that come with data begin.
const PAPERS: [&str; 6] = ["readme", "read_me", "license", "licence", "copying", "changelog"];
/// Scripts and prose, which may quote a molfile or a few SMILES.
const PROSE: [&str; 8] = ["md", "rst", "tex", "py", "ipynb", "r", "sh", "js"];

/// Whether the name of a member shows that it is no data, whatever it holds.
pub(super) fn is_accessory(member: &FileName) -> bool {
    let (name, extension) = (member.plain_name(), member.extension());
    // macOS adds a hidden twin of each file, and Excel one of each workbook that is open.
    let is_litter = member.path.contains("/__MACOSX/")
        || name.starts_with("._")
        || name.starts_with("~$")
        || [".ds_store", "thumbs.db"].contains(&name.as_str());
    let is_paper = PAPERS.iter().any(|paper| name.starts_with(paper))
        && ["", "txt"].contains(&extension.as_str());
    is_litter || is_paper || PROSE.contains(&extension.as_str())
}

#[derive(Default)]
pub(super) struct PassedOver(Vec<Group>);

/// The members of one kind.
struct Group {
    kind: Foreign,
    names: Vec<String>,
    count: usize,
}

impl PassedOver {
    pub fn add(&mut self, name: &str, kind: Foreign) {
        // Those that may hold compounds are kept apart, so as not to be lost among the images.
        let kind = if kind.1 == Advice::Document { OTHER } else { kind };
        let place = self.0.iter().position(|group| group.kind == kind).unwrap_or_else(|| {
            self.0.push(Group { kind, names: Vec::new(), count: 0 });
            self.0.len() - 1
        });
        let group = &mut self.0[place];
        group.count += 1;
        group.names.extend((group.count <= LISTED).then(|| name.to_owned()));
    }

    pub fn sentences(&self) -> Vec<String> {
        self.0.iter().map(Group::sentence).collect()
    }
}

impl Group {
    fn sentence(&self) -> String {
        let mut names = self.names.join(", ");
        if self.count > LISTED {
            names += &format!(" and {} more", self.count - LISTED);
        }
        let subject = if self.count == 1 { "it" } else { "each" };
        match self.kind {
            OTHER if self.count == 1 => format!("passed over {names}: not a data file"),
            OTHER => format!("passed over {names}: not data files"),
            Foreign(what, advice) => format!("passed over {names}: {subject} is {what}; {advice}"),
        }
    }
}
