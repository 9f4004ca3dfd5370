//! Writes a picture as SVG.

use ecolor::Color32;
use emath::Pos2;

use super::ink::Ink;
use super::mark::{LINE_WIDTH, Mark};
use super::page::View;
use super::picture::{BAND_RADIUS, Highlight, Picture};

/// The length of a bond, in the SVG's pixels.
const SCALE: f32 = 30.0;
const INK: Ink = Ink::PRINT;

impl Picture {
    /// A complete SVG document, in black on a clear ground.
    pub fn to_svg(&self, title: &str, highlight: Option<&Highlight>) -> String {
        let bounds = self.bounds().expand(0.2);
        let view = View { origin: Pos2::ZERO - bounds.min.to_vec2() * SCALE, scale: SCALE };
        let (width, height) = (bounds.width() * SCALE, bounds.height() * SCALE);
        let mut lines = vec![
            format!(
                r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}">"#
            ),
            format!("<title>{}</title>", escaped(title)),
        ];
        if let Some(highlight) = highlight {
            lines.extend(self.band_elements(highlight, view));
        }
        lines.push(format!(
            r#"<g stroke-width="{:.2}" stroke-linecap="round" font-family="Helvetica, Arial, sans-serif" text-anchor="middle">"#,
            LINE_WIDTH * SCALE
        ));
        lines.extend(self.marks.iter().map(|mark| element(mark, view)));
        lines.push("</g>\n</svg>\n".to_owned());
        lines.join("\n")
    }

    fn band_elements(&self, highlight: &Highlight, view: View) -> Vec<String> {
        let (discs, strips) = self.band(highlight);
        let (colour, width) = (hex(INK.band), 2.0 * BAND_RADIUS * SCALE);
        let strips = strips.iter().map(|ends| {
            format!(
                r#"<polyline points="{}" stroke="{colour}" stroke-width="{width}"/>"#,
                points(ends, view)
            )
        });
        let discs = discs.iter().map(|disc| {
            let (Pos2 { x, y }, radius) = (view.to_screen(disc.centre), disc.radius * SCALE);
            format!(r#"<circle cx="{x:.2}" cy="{y:.2}" r="{radius:.2}" fill="{colour}"/>"#)
        });
        strips.chain(discs).collect()
    }
}

fn element(mark: &Mark, view: View) -> String {
    let bond = hex(INK.bond);
    match mark {
        Mark::Line(ends) => {
            format!(r#"<polyline points="{}" stroke="{bond}"/>"#, points(ends, view))
        }
        Mark::Triangle(corners) => {
            format!(r#"<polygon points="{}" fill="{bond}"/>"#, points(corners, view))
        }
        Mark::Pill { rect, fill, outlined } => {
            let (Pos2 { x, y }, size) = (view.to_screen(rect.min), rect.size() * SCALE);
            format!(
                r#"<rect x="{x:.2}" y="{y:.2}" width="{:.2}" height="{:.2}" rx="{:.2}" fill="{}" stroke="{}"/>"#,
                size.x,
                size.y,
                size.y / 2.0,
                hex(INK.colour(*fill)),
                if *outlined { &bond } else { "none" }
            )
        }
        Mark::Text(text) => {
            let Pos2 { x, y } = view.to_screen(text.baseline());
            format!(
                r#"<text x="{x:.2}" y="{y:.2}" font-size="{:.1}" fill="{}">{}</text>"#,
                text.size * SCALE,
                hex(INK.colour(text.tint)),
                escaped(&text.text)
            )
        }
    }
}

fn points(points: &[Pos2], view: View) -> String {
    let pairs = points
        .iter()
        .map(|&point| view.to_screen(point))
        .map(|at| format!("{:.2},{:.2}", at.x, at.y));
    pairs.collect::<Vec<_>>().join(" ")
}

pub(crate) fn hex(colour: Color32) -> String {
    format!("#{:02x}{:02x}{:02x}", colour.r(), colour.g(), colour.b())
}

/// Text as the content of an element. XML has no way to write most control characters.
pub(crate) fn escaped(text: &str) -> String {
    let is_unwritable =
        |character: char| character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}');
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(is_unwritable, " ")
}
