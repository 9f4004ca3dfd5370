//! The window: panels, commands and theme.

mod editor;
mod theme;
