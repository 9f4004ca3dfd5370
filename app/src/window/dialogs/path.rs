//! Asks for a path: in the system's file dialog, or typed where there is none.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use egui::{Context, Key, Ui};
use gblender_engine::Source;

use super::{Verdict, buttons, frame};
use crate::window::errand::{Errand, Need};
use crate::window::task::Task;
use crate::window::theme::Theme;
use crate::window::widgets;

/// rfd answers alike when the user cancels and when the system has no dialog. But nobody cancels
/// this fast.
const TOO_FAST_FOR_A_PERSON: Duration = Duration::from_millis(600);

const COLLECTIONS: [&str; 12] =
    ["smi", "smiles", "csv", "tsv", "txt", "xlsx", "xls", "ods", "sdf", "sd", "mol", "gz"];

pub struct PathPrompt {
    pub errand: Errand,
    /// The answer, once it is confirmed.
    pub paths: Vec<PathBuf>,
    /// The system's dialog, while it is open. It gives no paths if it was cancelled.
    system: Option<Task<Vec<PathBuf>>>,
    typed: String,
    /// Whether the typed path was confirmed, and is of no use.
    is_refused: bool,
}

impl PathPrompt {
    pub fn typed(errand: Errand) -> Self {
        let typed = match errand.request().1 {
            Need::NewFile(name) => {
                std::path::absolute(&name).map_or(name, |path| path.display().to_string())
            }
            _ => String::new(),
        };
        Self { errand, paths: Vec::new(), system: None, typed, is_refused: false }
    }

    pub fn through_system(ctx: &Context, errand: Errand) -> Self {
        let (title, need) = errand.request();
        let system = Task::spawn(ctx, move |_| {
            let (start, dialog) = (Instant::now(), rfd::FileDialog::new().set_title(title));
            let paths = match need {
                Need::File => Vec::from_iter(dialog.pick_file()),
                Need::Files => {
                    let dialog = dialog.add_filter("Molecules and graphs", &COLLECTIONS);
                    dialog.add_filter("All files", &["*"]).pick_files().unwrap_or_default()
                }
                Need::Folder => Vec::from_iter(dialog.pick_folder()),
                Need::NewFile(name) => Vec::from_iter(dialog.set_file_name(name).save_file()),
            };
            if paths.is_empty() && start.elapsed() < TOO_FAST_FOR_A_PERSON {
                return Err("the system has no file dialog".into());
            }
            Ok(paths)
        });
        Self { system: Some(system), ..Self::typed(errand) }
    }

    pub(super) fn show(&mut self, ctx: &Context) -> Verdict {
        if let Some(Ok(paths)) = Task::finished(&mut self.system) {
            self.paths = paths;
            return if self.paths.is_empty() { Verdict::Dismissed } else { Verdict::Confirmed };
        }
        frame(ctx, self.errand.request().0, 560.0, |ui| {
            if self.system.is_none() {
                return self.path_field(ui);
            }
            ui.label("Choose in the system's file dialog.");
            if ui.link("Type the path instead").clicked() {
                self.system = None;
            }
            buttons(ui, None)
        })
    }

    fn path_field(&mut self, ui: &mut Ui) -> Verdict {
        let field = widgets::text_field(ui, &mut self.typed, "Path", ui.available_width());
        let entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if ui.memory(|memory| memory.focused().is_none()) {
            field.request_focus();
        }
        let path = expanded(&self.typed);
        let saves = matches!(self.errand.request().1, Need::NewFile(_));
        let replaces = saves && path.exists();
        let action = match (replaces, saves) {
            (true, _) => "Replace",
            (_, true) => "Save",
            _ => "Open",
        };
        let fault = fault(&path, saves);
        self.is_refused &= !field.changed();
        if let Some(fault) = fault.filter(|_| self.is_refused) {
            ui.colored_label(Theme::of(ui).error, fault);
        } else if replaces {
            ui.colored_label(Theme::of(ui).warning, "Something of this name exists already.");
        } else {
            ui.weak("Type or paste a path. ~ is your home folder.");
        }
        let is_given = path != Path::new("");
        self.paths = vec![path];
        let verdict = match buttons(ui, Some((action, is_given))) {
            // Replacing takes a click, so that a habit of Enter loses no file.
            Verdict::Pending if entered && is_given && !replaces => Verdict::Confirmed,
            verdict => verdict,
        };
        // The dialog stays, so that a slip costs one letter and not the whole path.
        if matches!(verdict, Verdict::Confirmed) && fault.is_some() {
            self.is_refused = true;
            return Verdict::Pending;
        }
        verdict
    }
}

/// Why there is no use in trying to open `path`, or to save to it.
fn fault(path: &Path, saves: bool) -> Option<&'static str> {
    let is_absent = |path: &Path| path.try_exists().is_ok_and(|exists| !exists);
    if saves {
        let path = std::path::absolute(path).ok()?;
        is_absent(path.parent()?).then_some("There is no such folder to save in.")
    } else {
        let is_sample = matches!(Source::from_arguments(&[path.to_owned()]), Ok(Source::Sample(_)));
        (is_absent(path) && !is_sample)
            .then_some("There is no file, folder or sample of this name.")
    }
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
