//! Opens the system's window, or says what the system lacks for one.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind, set_hook, take_hook};

use egui::ViewportBuilder;
use gblender_engine::{OpenOptions, Source};

use super::app::Window;
use super::state::Start;

const FIRST_SIZE: [f32; 2] = [1360.0, 840.0];
const LEAST_SIZE: [f32; 2] = [900.0, 560.0];

const WHAT_IT_NEEDS: &str = if cfg!(any(windows, target_os = "macos")) {
    "The window needs a desktop session and a graphics driver with OpenGL 2.0 or later."
} else {
    "The window needs an X11 or Wayland display (over SSH, log in with `ssh -X`) and OpenGL.\n\
     On Debian or Ubuntu, install the libraries with:\n  \
     sudo apt install libxkbcommon-x11-0 libxcursor1 libxi6 libxrandr2 libegl1 libgl1 libgl1-mesa-dri"
};

/// The system could not give the program a window.
#[derive(Debug, thiserror::Error)]
#[error(
    "cannot open the window: {cause}\n{WHAT_IT_NEEDS}\n\
     The command line works without it: try `gblender search sample:drugs c1ccncc1` or `gblender --help`."
)]
pub struct WindowError {
    cause: String,
}

/// Shows the window until it is closed. Without a `source` or a `query`, those of last time return.
pub fn run(
    source: Option<Source>,
    options: OpenOptions,
    query: Option<String>,
) -> Result<(), WindowError> {
    let icon = eframe::icon_data::from_png_bytes(gblender_assets::ICON_PNG).unwrap_or_default();
    let viewport = ViewportBuilder::default()
        .with_title("GBlender")
        .with_app_id("gblender")
        .with_icon(icon)
        .with_inner_size(FIRST_SIZE)
        .with_min_inner_size(LEAST_SIZE);
    let native = eframe::NativeOptions { viewport, ..Default::default() };
    // Some system libraries are loaded at run time by crates that panic where one is missing.
    // Until the window is open, a panic is therefore a cause to report and no fault of ours.
    let usual_hook = Cell::new(Some(take_hook()));
    set_hook(Box::new(|_| {}));
    let restore_hook = || usual_hook.take().map(set_hook).is_some();
    let create: eframe::AppCreator<'_> = Box::new(|creation| {
        restore_hook();
        let start = Start { source, options, query };
        Ok(Box::new(Window::new(&creation.egui_ctx, creation.storage, start)))
    });
    let outcome = catch_unwind(AssertUnwindSafe(|| eframe::run_native("gblender", native, create)));
    let never_opened = restore_hook();
    let message = match outcome {
        Ok(Ok(())) => return Ok(()),
        Ok(Err(error)) => error.to_string(),
        Err(panic) if never_opened => {
            panic.downcast::<String>().map_or("a library is missing".to_owned(), |text| *text)
        }
        Err(panic) => resume_unwind(panic),
    };
    Err(WindowError { cause: gist(&message).to_owned() })
}

/// winit puts the place in its own source before a cause, and glutin its whole request after it.
fn gist(message: &str) -> &str {
    if message.contains("no glutin configs") {
        return "OpenGL is not available";
    }
    let after_place = message.rsplit_once(".rs:").and_then(|(_, rest)| rest.split_once(": "));
    after_place.map_or(message, |(_, cause)| cause).trim_end_matches('.')
}
