//! Pictures of molecules: from a drawing to strokes, wedges and labels.
