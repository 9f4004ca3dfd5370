//! Pictures for the system's clipboard.

use egui::{ColorImage, Context};
use gblender_engine::internal::depict::{Highlight, Picture};

use super::notice::Notice;

/// Large enough to stay sharp across a slide.
const ZOOM: f32 = 4.0;

/// Returns what to tell the user. `title` is what the picture is of.
pub fn copy_picture(
    ctx: &Context,
    picture: &Picture,
    title: &str,
    highlight: Option<&Highlight>,
) -> Notice {
    let Some((size, rgba)) = picture.to_rgba(ZOOM, highlight) else {
        return Notice::error(&format!("Copying {title}"), &"its picture could not be drawn");
    };
    ctx.copy_image(ColorImage::from_rgba_unmultiplied(size, &rgba));
    Notice::done(format!("Copied {title} as a picture"))
}
