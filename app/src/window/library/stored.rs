//! The user's templates and queries, which are kept from one start to the next.

use gblender_engine::internal::search::Query;
use serde::{Deserialize, Serialize};

/// Not the key of the settings, so that a fault in those does not cost the user these.
const KEY: &str = "gblender-library";
/// Where a library that could not be read is put aside, so that saving does not overwrite it.
const UNREAD_KEY: &str = "gblender-library-unread";
const VERSION: u32 = 1;
const MOST_RECENT: usize = 24;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Section {
    Templates,
    Saved,
    Recent,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    pub name: String,
    pub query: Query,
}

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Library {
    version: u32,
    templates: Vec<Entry>,
    saved: Vec<Entry>,
    recent: Vec<Entry>,
    #[serde(skip)]
    unread: Option<String>,
}

impl Library {
    pub fn load(storage: Option<&dyn eframe::Storage>) -> Self {
        let text = storage.and_then(|storage| storage.get_string(KEY));
        let stored = text.as_ref().and_then(|text| serde_json::from_str::<Self>(text).ok());
        let Some(mut library) = stored.filter(|it| it.version == VERSION) else {
            return Self { unread: text, ..Self::default() };
        };
        for entries in [&mut library.templates, &mut library.saved, &mut library.recent] {
            entries.retain(|entry| is_valid(&entry.query));
        }
        library
    }

    pub fn store(&self, storage: &mut dyn eframe::Storage) {
        if let Some(text) = &self.unread {
            storage.set_string(UNREAD_KEY, text.clone());
        }
        if let Ok(text) = serde_json::to_string(&Self { version: VERSION, ..self.clone() }) {
            storage.set_string(KEY, text);
        }
    }

    /// The latest first.
    pub fn entries(&self, section: Section) -> &[Entry] {
        match section {
            Section::Templates => &self.templates,
            Section::Saved => &self.saved,
            Section::Recent => &self.recent,
        }
    }

    fn entries_mut(&mut self, section: Section) -> &mut Vec<Entry> {
        match section {
            Section::Templates => &mut self.templates,
            Section::Saved => &mut self.saved,
            Section::Recent => &mut self.recent,
        }
    }

    /// It takes the place of an entry with the same name.
    pub fn add(&mut self, section: Section, entry: Entry) {
        self.remove(section, &entry.name);
        self.entries_mut(section).insert(0, entry);
        self.recent.truncate(MOST_RECENT);
    }

    pub fn remove(&mut self, section: Section, name: &str) {
        self.entries_mut(section).retain(|entry| entry.name != name);
    }
}

/// A damaged query would otherwise bring the window down at every start.
pub fn is_valid(query: &Query) -> bool {
    let Query::Drawing(drawing) = query else { return true };
    drawing.ends().all(|(from, to)| from != to && usize::from(from.max(to)) < drawing.atoms.len())
}
