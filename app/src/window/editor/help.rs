//! The editor's words of help: the sheet of keys, and the hint under the drawing.

use gblender_engine::Kind;

use crate::sketch::{Target, Tool};

/// Each gesture or key, and what it does.
pub const KEYS: &[(&str, &str)] = &[
    ("Click an atom", "Grow a bond at the natural angle"),
    ("Drag from an atom", "Aim a bond in 30° steps (Shift: freely), or join another atom"),
    ("Click a bond", "Single, double, triple"),
    ("Right-click", "Properties of an atom or a bond"),
    ("C N O S P F I H", "Set the hovered atom. L is chlorine and B is bromine"),
    (
        "Double-click, T",
        "Type a label: NH2, OMe, CF3, Boc, R1, a list. A capital letter begins one too",
    ),
    ("A Q X M", "Any atom, hetero atom, halogen, metal"),
    ("+ and -", "Change the charge"),
    ("1 2 3 4 0", "Single, double, triple, aromatic, any bond"),
    ("W and D", "Wedge and hashed bond"),
    ("K", "Add =O to the hovered atom"),
    ("R, 5 6 7 8", "Benzene or a ring of that size, on the hovered atom or bond"),
    ("Arrow keys", "Move the hotspot, where keys then act. Shift goes from atom to atom"),
    ("Select tool", "Double-click selects a piece, Ctrl-drag copies, and the handle turns"),
    ("Z, V, E", "Chain tool, select tool, eraser"),
    ("Escape", "Give up the gesture, the selection or the tool"),
    ("Wheel, Space-drag", "Zoom and pan"),
];

pub(super) const UNDRAWABLE: &str =
    "No drawing means the same as this pattern, so it is searched as text.";

pub(super) const HOTSPOT: &str =
    "Arrows move. 1, 2, 3 add a bond, r or 5 to 8 a ring, and n, o, s… set the atom.";

pub(super) const SELECTION: &str =
    "Drag the handle to turn it (Shift: freely). The Edit menu flips it and cleans it up.";

/// What can be done just now.
pub(super) fn hint(tool: &Tool, hovered: Option<Target>, kind: Kind) -> &'static str {
    match (tool, hovered, kind) {
        (Tool::Select, None, _) => {
            "Drag around what you want to select. Shift adds to the selection."
        }
        (Tool::Select, Some(_), _) => {
            "Drag to move, or with Ctrl to copy. Double-click selects the piece."
        }
        (Tool::Erase, ..) => "Click, rub out, or drag around what you want to remove.",
        (Tool::Chain, ..) => "Drag to draw a chain.",
        (Tool::Charge(_), ..) => "Click an atom to change its charge.",
        (Tool::Wedge(_), ..) => {
            "Drag from the stereocentre, or click a bond. Click again to turn it round."
        }
        (Tool::Stamp(_), None, Kind::Graphs) => {
            "Click to place it. On an edge it is fused, and on a node attached."
        }
        (Tool::Stamp(_), Some(Target::Atom(_)), Kind::Graphs) => {
            "Click to attach it, or drag to aim it. With Shift it shares the node."
        }
        (Tool::Stamp(_), None, _) => {
            "Click to place it. On a bond it is fused, and on an atom attached."
        }
        (Tool::Stamp(_), Some(Target::Bond(_)), _) => "Click to fuse it on here.",
        (Tool::Stamp(_), Some(Target::Atom(_)), _) => {
            "Click to attach it, or drag to aim it. Shift makes a spiro junction."
        }
        (Tool::Atom(_), _, Kind::Graphs) => {
            "Click to place or relabel a node. Drag from a node to add a neighbour."
        }
        (Tool::Bond(_), _, Kind::Graphs) => {
            "Drag from a node to add an edge. Click an edge to relabel it."
        }
        (Tool::Atom(_), ..) => "Click to place or change an atom. Drag from an atom to attach one.",
        (Tool::Bond(_), None, _) => "Click or drag to draw a bond.",
        (Tool::Bond(_), Some(Target::Atom(_)), _) => {
            "Click or drag to add a bond. Press n, o, s… to change the atom, or t to type a label."
        }
        (Tool::Bond(_), Some(Target::Bond(_)), _) => {
            "Click to change the bond, or type 1, 2, 3. Right-click for more."
        }
    }
}
