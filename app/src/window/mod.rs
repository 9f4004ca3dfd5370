//! The window: panels, commands and theme.
