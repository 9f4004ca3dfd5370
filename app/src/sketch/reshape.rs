//! The commands that redraw the selection, or the whole drawing if nothing is selected.

use std::collections::BTreeSet;

use gblender_engine::internal::graph::NodeId;
use gblender_engine::internal::session::Edit;

use super::abbreviation::{contract, expand};
use super::arrange::{Flip, OtherIsomer, flipped};
use super::clean_up::{all_cleaned_up, cleaned_up};
use super::edit::adopt_layout;
use super::outcome::ToolOutcome;
use super::selection::Selection;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reshape {
    CleanUp,
    Flip(Flip),
    Expand,
    Contract,
}

impl Reshape {
    pub const ALL: [Self; 5] = [
        Self::CleanUp,
        Self::Flip(Flip::Horizontal),
        Self::Flip(Flip::Vertical),
        Self::Expand,
        Self::Contract,
    ];

    /// What it leaves, with a remark if the query then means something else. Or why it cannot be done.
    pub(super) fn outcome(
        self,
        mut edit: Edit,
        selection: &Selection,
    ) -> Result<(ToolOutcome, Option<String>), &'static str> {
        let drawing = edit.drawing();
        let atoms = match selection.is_empty() {
            true => Selection::all(drawing).atoms,
            false => selection.touched_atoms(drawing),
        };
        let layout = match self {
            Self::CleanUp if atoms.len() == drawing.atoms.len() => Ok(all_cleaned_up(drawing)),
            Self::CleanUp => cleaned_up(drawing, &atoms),
            Self::Flip(flip) => flipped(drawing, &atoms, flip),
            Self::Expand => return expanded(edit, atoms),
            Self::Contract => return contracted(edit, &selection.atoms),
        };
        let layout = layout.map_err(|OtherIsomer| {
            "That would change the stereo. Select the whole double bond too, or the whole piece."
        })?;
        adopt_layout(&mut edit, &layout);
        Ok((ToolOutcome { selection: selection.clone(), ..ToolOutcome::new(edit, None) }, None))
    }
}

fn expanded(
    mut edit: Edit,
    labels: BTreeSet<NodeId>,
) -> Result<(ToolOutcome, Option<String>), &'static str> {
    let groups = labels.into_iter().filter_map(|label| expand(&mut edit, label));
    let atoms = BTreeSet::from_iter(groups.flatten());
    if atoms.is_empty() {
        return Err("There is no abbreviation to expand. It must hang on one single bond.");
    }
    let selection = Selection::of_atoms(edit.drawing(), atoms);
    let remark = "Written out, these atoms allow further substituents.".to_owned();
    Ok((ToolOutcome { selection, ..ToolOutcome::new(edit, None) }, Some(remark)))
}

fn contracted(
    mut edit: Edit,
    atoms: &BTreeSet<NodeId>,
) -> Result<(ToolOutcome, Option<String>), &'static str> {
    let group = contract(&mut edit, atoms)
        .ok_or("Select the atoms of one group that has an abbreviation, such as OMe, Ph or Boc.")?;
    let remark = format!("As {}, the group allows no further substituents.", group.name());
    Ok((ToolOutcome::new(edit, None), Some(remark)))
}
