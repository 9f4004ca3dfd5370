//! Turns a picture into pixels, for the programs that take no SVG.

use std::sync::LazyLock;

use resvg::tiny_skia::{Color, Pixmap, Transform};
use resvg::usvg::{Options, Tree};

use super::{Highlight, Picture};

/// With our own font, a picture looks the same on every system.
static OPTIONS: LazyLock<Options<'static>> = LazyLock::new(|| {
    let mut options = Options::default();
    let fonts = options.fontdb_mut();
    fonts.load_font_data(gblender_assets::FONT_REGULAR.to_vec());
    let family = fonts.faces().find_map(|face| Some(face.families.first()?.0.clone()));
    fonts.set_sans_serif_family(family.unwrap_or_default());
    options
});

/// No side of an image for the clipboard has more pixels.
const LONGEST_SIDE: f32 = 4096.0;

impl Picture {
    /// The size and the RGBA bytes of the picture on white, `zoom` times as large as its SVG.
    pub fn to_rgba(
        &self,
        zoom: f32,
        highlight: Option<&Highlight>,
    ) -> Option<([usize; 2], Vec<u8>)> {
        let tree = Tree::from_str(&self.to_svg("", highlight), &OPTIONS).ok()?;
        let own = [tree.size().width(), tree.size().height()];
        let zoom = zoom.min(LONGEST_SIDE / own[0].max(own[1]));
        let size = own.map(|side| (side * zoom).ceil() as u32);
        Some((size.map(|side| side as usize), render(&tree, size, zoom)?.take()))
    }

    /// A PNG of this many pixels, with the picture in the middle of a white ground. It is as large as
    /// fits, but no more than `zoom` times the size of its SVG.
    pub fn to_png(
        &self,
        size: [u32; 2],
        zoom: f32,
        highlight: Option<&Highlight>,
    ) -> Option<Vec<u8>> {
        let tree = Tree::from_str(&self.to_svg("", highlight), &OPTIONS).ok()?;
        let pixels = render(&tree, size, zoom)?;
        let (mut file, rgba) = (Vec::new(), pixels.data().as_chunks::<4>().0);
        let mut encoder = png::Encoder::new(&mut file, size[0], size[1]);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_compression(png::Compression::Fast);
        let rgb = Vec::from_iter(rgba.iter().map(|&[red, green, blue, _]| [red, green, blue]));
        encoder.write_header().and_then(|mut it| it.write_image_data(rgb.as_flattened())).ok()?;
        Some(file)
    }
}

fn render(tree: &Tree, size: [u32; 2], zoom: f32) -> Option<Pixmap> {
    let mut pixels = Pixmap::new(size[0], size[1])?;
    pixels.fill(Color::WHITE);
    let (own, [width, height]) = (tree.size(), size.map(|it| it as f32));
    let scale = zoom.min(width / own.width()).min(height / own.height());
    let (left, top) = ((width - scale * own.width()) / 2.0, (height - scale * own.height()) / 2.0);
    resvg::render(
        tree,
        Transform::from_row(scale, 0.0, 0.0, scale, left, top),
        &mut pixels.as_mut(),
    );
    Some(pixels)
}
