//! Writes a chart as SVG, in black on white.

use ecolor::Color32;

use super::{Bin, Chart, Marker, Marks, Point};
use crate::depict::{escaped, hex};

/// The left, right, top and bottom of the area within the axes, and the width of the whole.
const AREA: [f64; 4] = [84.0, 700.0, 20.0, 420.0];
const WIDTH: f64 = 730.0;
const LINE: f64 = 20.0;
const LISTED: Color32 = Color32::from_rgb(0x25, 0x63, 0xeb);
const QUALIFIED: Color32 = Color32::from_rgb(0xf0, 0xa0, 0x3c);
const BEHIND: Color32 = Color32::from_gray(0xd2);

impl Chart {
    /// A complete SVG document, with its legend and notices below the axes.
    pub fn to_svg(&self) -> String {
        let mut lines = self.axes();
        match &self.marks {
            Marks::Histogram(bins) => lines.extend(self.bars(bins)),
            Marks::Scatter { points, behind, .. } => {
                lines.extend(behind.iter().map(|&at| marker(self.place(at), Marker::Dot, BEHIND)));
                let drawn =
                    |it: &Point| marker(self.place(it.at), it.marker, it.colour.unwrap_or(LISTED));
                lines.extend(points.iter().map(drawn));
            }
        }
        let mut y = AREA[3] + 3.0 * LINE;
        for (key, caption) in self.legend() {
            y += LINE;
            lines
                .extend(key.map(|(shape, colour)| marker([AREA[0] + 4.0, y - 4.0], shape, colour)));
            lines.push(text([AREA[0] + key.map_or(0.0, |_| 16.0), y], "start", &caption));
        }
        let height = y + LINE;
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" font-family="Helvetica, Arial, sans-serif" font-size="13">
<rect width="100%" height="100%" fill="white"/>
{}
</svg>
"#,
            lines.join("\n")
        )
    }

    fn place(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let [left, right, top, bottom] = AREA;
        [left + self.x.share(x) * (right - left), bottom - self.y.share(y) * (bottom - top)]
    }

    fn axes(&self) -> Vec<String> {
        let ([left, right, top, bottom], mut lines) = (AREA, Vec::new());
        for tick in self.x.ticks(7) {
            let [x, _] = self.place([tick, 0.0]);
            lines.push(format!(r#"<path d="M{x:.1} {bottom}v5" stroke="black"/>"#));
            lines.push(text([x, bottom + LINE], "middle", &self.x.text(tick)));
        }
        for tick in self.y.ticks(7) {
            let [_, y] = self.place([0.0, tick]);
            lines.push(format!(r#"<path d="M{left} {y:.1}h-5" stroke="black"/>"#));
            lines.push(text([left - 8.0, y + 4.5], "end", &self.y.text(tick)));
        }
        let title = text([-top.midpoint(bottom), 18.0], "middle", &self.y.title);
        lines.extend([
            format!(r#"<path d="M{left} {top}V{bottom}H{right}" stroke="black" fill="none"/>"#),
            text([left.midpoint(right), bottom + 2.2 * LINE], "middle", &self.x.title),
            format!(r#"<g transform="rotate(-90)">{title}</g>"#),
        ]);
        lines
    }

    fn bars(&self, bins: &[Bin]) -> impl Iterator<Item = String> {
        let bars = bins.iter().flat_map(|bin| {
            let (all, plain) = (bin.count as f64, (bin.count - bin.qualified) as f64);
            [
                (0.0, bin.behind, 0.0, BEHIND),
                (0.0, plain, 0.14, LISTED),
                (plain, all, 0.14, QUALIFIED),
            ]
            .map(|it| (bin, it))
        });
        bars.filter(|(_, (from, to, ..))| to > from).map(|(bin, (from, to, inset, colour))| {
            let ([left, top], [right, bottom]) =
                (self.place([bin.span.start, to]), self.place([bin.span.end, from]));
            let (x, width) = (left + inset * (right - left), (1.0 - 2.0 * inset) * (right - left));
            let (height, fill) = (bottom - top, hex(colour));
            format!(r#"<rect x="{x:.1}" y="{top:.1}" width="{width:.1}" height="{height:.1}" fill="{fill}"/>"#)
        })
    }

    fn legend(&self) -> Vec<(Option<(Marker, Color32)>, String)> {
        let mut lines = Vec::new();
        let key = |shape, colour, caption: &str| (Some((shape, colour)), caption.to_owned());
        lines.extend(
            self.has_background.then(|| key(Marker::Dot, BEHIND, self.background_caption())),
        );
        lines.extend(self.has_qualified.then(|| match self.marks {
            Marks::Histogram(_) => key(Marker::Dot, QUALIFIED, "Qualified, such as <0.5 or >100"),
            Marks::Scatter { .. } => {
                key(Marker::Up, LISTED, "Qualified: it points to the true value")
            }
        }));
        if let Marks::Scatter { colouring: Some(colouring), points, .. } = &self.marks {
            let entries = colouring.legend(points.iter().filter_map(|it| it.colour)).into_iter();
            lines.extend(entries.map(|(colour, it)| {
                key(Marker::Dot, colour, &format!("{}: {it}", colouring.title()))
            }));
        }
        lines.extend(self.notices.iter().map(|notice| (None, format!("Note: {notice}."))));
        lines
    }
}

fn text([x, y]: [f64; 2], anchor: &str, text: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{}</text>"#, escaped(text))
}

fn marker([x, y]: [f64; 2], marker: Marker, colour: Color32) -> String {
    let fill = hex(colour);
    let outline = match marker {
        Marker::Dot => return format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="3" fill="{fill}"/>"#),
        Marker::Left => "m-5 0l8 -4.5v9z",
        Marker::Right => "m5 0l-8 -4.5v9z",
        Marker::Down => "m0 5l-4.5 -8h9z",
        Marker::Up => "m0 -5l-4.5 8h9z",
        Marker::Diamond => "m0 -5l5 5l-5 5l-5 -5z",
    };
    format!(r#"<path d="M{x:.1} {y:.1}{outline}" fill="{fill}"/>"#)
}
