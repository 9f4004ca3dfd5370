//! Asks for a path: in the system's file dialog, or typed where there is none.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use egui::{Context, Key, Ui};
use gblender_engine::Source;

use super::message::DialogMessage;
use super::modal::{buttons, frame};
use crate::window::file_action::{FileAction, PathKind};
use crate::window::task::Task;
use crate::window::theme::Theme;
use crate::window::widgets;

/// rfd answers alike when the user cancels and when the system has no dialog. But nobody cancels
/// this fast.
const TOO_FAST_FOR_A_PERSON: Duration = Duration::from_millis(600);

const COLLECTIONS: &[&str] = &[
    "smi", "smiles", "cxsmiles", "inchi", "csv", "tsv", "txt", "xlsx", "xls", "ods", "sdf", "sd",
    "mol", "cdxml", "gz", "bz2", "xz", "zst", "zip", "tar", "tgz",
];

pub struct PathPrompt {
    pub(super) action: FileAction,
    /// The system's dialog, while it is open.
    system: Option<Task<Vec<PathBuf>>>,
    text: String,
    /// Whether the typed path was confirmed, and is of no use.
    is_refused: bool,
}

impl PathPrompt {
    pub fn typed(action: FileAction) -> Self {
        let text = match action.path_kind() {
            PathKind::NewFile(name) => {
                std::path::absolute(&name).map_or(name, |path| path.display().to_string())
            }
            _ => String::new(),
        };
        Self { action, system: None, text, is_refused: false }
    }

    pub fn through_system(ctx: &Context, action: FileAction) -> Self {
        let (title, kind) = (action.title(), action.path_kind());
        let system = Task::spawn(ctx, move |_| {
            let (start, dialog) = (Instant::now(), rfd::FileDialog::new().set_title(title));
            let paths = match kind {
                PathKind::File => Vec::from_iter(dialog.pick_file()),
                PathKind::Files => {
                    let dialog = dialog.add_filter("Molecules and graphs", COLLECTIONS);
                    dialog.add_filter("All files", &["*"]).pick_files().unwrap_or_default()
                }
                PathKind::Folder => Vec::from_iter(dialog.pick_folder()),
                PathKind::NewFile(name) => Vec::from_iter(dialog.set_file_name(name).save_file()),
            };
            if paths.is_empty() && start.elapsed() < TOO_FAST_FOR_A_PERSON {
                return Err("the system has no file dialog".into());
            }
            Ok(paths)
        });
        Self { system: Some(system), ..Self::typed(action) }
    }

    pub(super) fn poll(&self) -> Option<DialogMessage> {
        let picked = self.system.as_ref()?.poll()?;
        Some(picked.map_or(DialogMessage::TypePath, DialogMessage::PathsPicked))
    }

    pub(super) fn close_system_dialog(&mut self) {
        self.system = None;
    }

    pub(super) fn set_text(&mut self, text: String) {
        (self.text, self.is_refused) = (text, false);
    }

    pub(super) fn refuse(&mut self) {
        self.is_refused = true;
    }

    pub(super) fn path(&self) -> PathBuf {
        expanded(&self.text)
    }

    /// Why there is no use in trying to open the path, or to save to it.
    pub(super) fn fault(&self) -> Option<&'static str> {
        let (path, is_absent) = (self.path(), |path: &Path| matches!(path.try_exists(), Ok(false)));
        if self.saves() {
            let path = std::path::absolute(path).ok()?;
            is_absent(path.parent()?).then_some("There is no such folder to save in.")
        } else {
            let source = Source::from_arguments(std::slice::from_ref(&path));
            (is_absent(&path) && !matches!(source, Ok(Source::Sample(_))))
                .then_some("There is no file, folder or sample of this name.")
        }
    }

    fn saves(&self) -> bool {
        matches!(self.action.path_kind(), PathKind::NewFile(_))
    }
}

pub fn show(ctx: &Context, prompt: &PathPrompt) -> Vec<DialogMessage> {
    frame(ctx, &prompt.action.title(), 560.0, |ui, out| {
        if prompt.system.is_none() {
            return path_field(ui, prompt, out);
        }
        ui.label("Choose in the system's file dialog.");
        if ui.link("Type the path instead").clicked() {
            out.push(DialogMessage::TypePath);
        }
        buttons(ui, None)
    })
}

fn path_field(
    ui: &mut Ui,
    prompt: &PathPrompt,
    out: &mut Vec<DialogMessage>,
) -> Option<DialogMessage> {
    let mut text = prompt.text.clone();
    let field = widgets::text_field(ui, &mut text, "Path", ui.available_width());
    let entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
    if ui.memory(|memory| memory.focused().is_none()) {
        field.request_focus();
    }
    // As it is now, since Enter can come in the same frame as the last letter.
    let path = expanded(&text);
    if field.changed() {
        out.push(DialogMessage::SetPath(text));
    }
    let replaces = prompt.saves() && path.exists();
    if let Some(fault) = prompt.fault().filter(|_| prompt.is_refused) {
        ui.colored_label(Theme::of(ui).error, fault);
    } else if replaces {
        ui.colored_label(Theme::of(ui).warning, "Something of this name exists already.");
    } else {
        ui.weak("Type or paste a path. ~ is your home folder.");
    }
    let action = match (replaces, prompt.saves()) {
        (true, _) => "Replace",
        (_, true) => "Save",
        _ => "Open",
    };
    let is_given = path != Path::new("");
    // Replacing takes a click, so that a habit of Enter loses no file.
    let entered = (entered && is_given && !replaces).then_some(DialogMessage::Confirm);
    buttons(ui, Some((action, is_given))).or(entered)
}

/// The path as a shell would take it: without the quotes that file managers add, and with `~`
/// as the home folder.
fn expanded(typed: &str) -> PathBuf {
    let path = Path::new(typed.trim().trim_matches(['"', '\'']));
    match (path.strip_prefix("~"), std::env::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => path.to_owned(),
    }
}
