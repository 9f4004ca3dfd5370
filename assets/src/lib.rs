//! The icon and the fonts of GBlender, as bytes.

/// The application icon: `icon/gblender.svg` rendered at 256 by 256 pixels.
pub const ICON_PNG: &[u8] = include_bytes!("../icon/gblender.png");

/// The font of the window's text. Its licence is `fonts/LICENSE.txt`.
pub const FONT_REGULAR: &[u8] = include_bytes!("../fonts/Inter-Regular.otf");

/// The font of headings and of numbers that should stand out.
pub const FONT_STRONG: &[u8] = include_bytes!("../fonts/Inter-SemiBold.otf");
