//! What zip and tar archives have in common: members, one after another.

use std::io;

use crate::formats::text::Bytes;

/// How many members a file may hold, counting those of the archives in it.
pub(super) const MAX_MEMBERS: usize = 250_000;
/// More of a name helps no message.
const LONGEST_NAME: usize = 300;

pub(super) trait Archive {
    /// The next file or link. Folders are left out.
    fn next_member(&mut self) -> io::Result<Option<Member<'_>>>;
}

pub(super) struct Member<'a> {
    /// For messages only. No path is ever made of it.
    pub name: String,
    pub bytes: io::Result<Bytes<'a>>,
}

impl<'a> Member<'a> {
    pub fn new(path: &str, bytes: io::Result<Bytes<'a>>) -> Self {
        let letters = path.trim_start_matches("./").chars().take(LONGEST_NAME);
        let name = letters.map(|letter| match letter {
            '\\' => '/',
            _ if letter.is_control() => ' ',
            _ => letter,
        });
        Self { name: name.collect(), bytes }
    }
}

pub(super) fn too_many_members() -> io::Error {
    io::Error::other(format!(
        "it holds more than the limit of {MAX_MEMBERS} files; unpack it first"
    ))
}
