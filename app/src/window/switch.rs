//! The switches of a search. The checkboxes, the menu and the stored settings are made from this list.

use gblender_engine::SearchOptions;

/// A field of [`SearchOptions`] that is on or off. Only molecules have any.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Switch {
    Stereo,
    Tautomers,
}

impl Switch {
    pub const ALL: &[Self] = &[Self::Stereo, Self::Tautomers];

    /// Its label and its tooltip.
    pub fn wording(self) -> (&'static str, &'static str) {
        match self {
            Self::Stereo => ("Stereo", "Marked centres and double bonds must match"),
            Self::Tautomers => ("Tautomers", "Also find what is written as another tautomer"),
        }
    }

    /// Its key in the stored settings.
    pub fn key(self) -> &'static str {
        match self {
            Self::Stereo => "stereo",
            Self::Tautomers => "tautomers",
        }
    }

    pub fn field(self, options: &mut SearchOptions) -> &mut bool {
        match self {
            Self::Stereo => &mut options.stereo,
            Self::Tautomers => &mut options.tautomers,
        }
    }

    pub fn is_on(self, options: &SearchOptions) -> bool {
        *self.field(&mut options.clone())
    }
}
