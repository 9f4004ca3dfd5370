//! Searching while the user draws: actions in, updates out, and the worker between them.
