//! What the window remembers from one start to the next. eframe keeps its size, place and theme.

use std::path::{Path, PathBuf};

use gblender_engine::internal::search::Query;
use gblender_engine::{ReadOptions, SearchOptions, Source};
use serde::{Deserialize, Serialize};

use super::library::{Library, is_valid};
use super::results::DisplayOptions;

const KEY: &str = "gblender";
/// Raise it when a field changes its meaning. A new field needs only a default.
const VERSION: u32 = 1;
const MOST_RECENT: usize = 8;

/// A collection that was open, with the columns that were chosen for it.
#[derive(Clone, Serialize, Deserialize)]
pub struct Recent {
    /// Absolute paths, or `sample:NAME`.
    names: Vec<String>,
    pub read: ReadOptions,
}

impl Recent {
    /// `None` if a path is not Unicode, since it could not be stored.
    fn new(source: &Source, read: &ReadOptions) -> Option<Self> {
        let name =
            |path: &Path| std::path::absolute(path).ok()?.into_os_string().into_string().ok();
        let names = match source {
            Source::Sample(_) => vec![source.to_string()],
            Source::Database(path) => vec![name(path)?],
            Source::Files(paths) => paths.iter().map(|path| name(path)).collect::<Option<_>>()?,
            _ => return None,
        };
        Some(Self { names, read: read.clone() })
    }

    pub fn source(&self) -> Option<Source> {
        match self.names.as_slice() {
            [name] => Source::parse(name).ok(),
            names => Some(Source::Files(names.iter().map(PathBuf::from).collect())),
        }
    }
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    version: u32,
    /// The latest first.
    pub recent: Vec<Recent>,
    pub query: Query,
    /// Its scope belongs to the open collection, and is not stored.
    #[serde(flatten, with = "stored_search")]
    pub search: SearchOptions,
    pub live: bool,
    #[serde(rename = "look")]
    pub display: DisplayOptions,
    /// Whether paths are typed instead of picked in the system's file dialog.
    pub type_paths: bool,
    /// It is stored under a key of its own.
    #[serde(skip)]
    pub library: Library,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            version: VERSION,
            recent: Vec::new(),
            query: Query::default(),
            search: SearchOptions::default(),
            live: false,
            display: DisplayOptions::default(),
            type_paths: false,
            library: Library::default(),
        }
    }
}

impl Settings {
    /// The stored settings, or the defaults if they are of another version or cannot be read.
    pub fn load(storage: Option<&dyn eframe::Storage>) -> Self {
        let stored = storage.and_then(|storage| storage.get_string(KEY));
        let settings = stored.and_then(|text| serde_json::from_str::<Self>(&text).ok());
        let settings = settings.filter(|it| it.version == VERSION && is_valid(&it.query));
        Self { library: Library::load(storage), ..settings.unwrap_or_default() }
    }

    pub fn store(&self, storage: &mut dyn eframe::Storage) {
        if let Ok(text) = serde_json::to_string(self) {
            storage.set_string(KEY, text);
        }
        self.library.store(storage);
    }

    /// Puts a collection first among the recent ones.
    pub fn remember(&mut self, source: &Source, read: &ReadOptions) {
        let Some(latest) = Recent::new(source, read) else { return };
        self.recent.retain(|recent| recent.names != latest.names);
        self.recent.insert(0, latest);
        self.recent.truncate(MOST_RECENT);
    }

    /// The columns that were chosen when `source` was last open.
    pub fn columns_of(&self, source: &Source) -> Option<ReadOptions> {
        let names = Recent::new(source, &ReadOptions::default())?.names;
        self.recent.iter().find(|recent| recent.names == names).map(|recent| recent.read.clone())
    }
}

/// The search options as keys among those of the settings: the mode, the method and each switch.
mod stored_search {
    use gblender_engine::{Method, Mode, SearchOptions};
    use serde::{Deserialize, Deserializer, Serialize, Serializer};
    use serde_json::{Map, Value};

    use crate::window::switch::Switch;

    #[derive(Default, Serialize, Deserialize)]
    #[serde(default)]
    struct Stored {
        mode: Mode,
        method: Method,
        #[serde(flatten)]
        switches: Map<String, Value>,
    }

    pub fn serialize<S: Serializer>(options: &SearchOptions, to: S) -> Result<S::Ok, S::Error> {
        let entry = |switch: &Switch| (switch.key().to_owned(), switch.is_on(options).into());
        let switches = Switch::ALL.iter().map(entry).collect();
        Stored { mode: options.mode, method: options.method, switches }.serialize(to)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<SearchOptions, D::Error> {
        let (stored, mut options) = (Stored::deserialize(from)?, SearchOptions::default());
        (options.mode, options.method) = (stored.mode, stored.method);
        for switch in Switch::ALL {
            if let Some(&Value::Bool(is_on)) = stored.switches.get(switch.key()) {
                *switch.field(&mut options) = is_on;
            }
        }
        Ok(options)
    }
}
