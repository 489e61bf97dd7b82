//! A drawing surface that becomes an SVG element. It draws in the colour of the text around it.

use std::fmt::Write as _;

use unicode_width::UnicodeWidthStr;

pub(crate) const FONT_SIZE: f64 = 14.0;
const MARGIN: f64 = 8.0;

/// `text` as XML character data, or as the value of an attribute.
pub(crate) fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// About how wide a line is.
pub(crate) fn text_width(line: &str) -> f64 {
    line.width() as f64 * FONT_SIZE * 0.6
}

#[derive(Debug, Default)]
pub(crate) struct Canvas {
    elements: String,
    /// The least and greatest x and y drawn on.
    bounds: Option<[f64; 4]>,
}

impl Canvas {
    fn cover(&mut self, (x, y): (f64, f64), (dx, dy): (f64, f64)) {
        let [left, top, right, bottom] = self.bounds.unwrap_or([x, y, x, y]);
        self.bounds = Some([left.min(x - dx), top.min(y - dy), right.max(x + dx), bottom.max(y + dy)]);
    }

    pub(crate) fn ellipse(&mut self, (x, y): (f64, f64), (rx, ry): (f64, f64)) {
        self.cover((x, y), (rx, ry));
        let _ = writeln!(self.elements, r#"<ellipse cx="{x:.1}" cy="{y:.1}" rx="{rx:.1}" ry="{ry:.1}"/>"#);
    }

    /// Lines of text around a centre.
    pub(crate) fn text(&mut self, (x, y): (f64, f64), text: &str) {
        let top = y - (text.lines().count() as f64 - 1.0) * FONT_SIZE / 2.0;
        for (index, line) in text.lines().enumerate() {
            let y = top + index as f64 * FONT_SIZE;
            self.cover((x, y), (text_width(line) / 2.0, FONT_SIZE / 2.0));
            let style = r#"fill="currentColor" stroke="none" dy="0.35em""#;
            let _ = writeln!(self.elements, r#"<text x="{x:.1}" y="{y:.1}" {style}>{}</text>"#, escape(line));
        }
    }

    /// A path that starts at the first point and goes on by `command`, which takes the others.
    pub(crate) fn path(&mut self, command: char, points: &[(f64, f64)]) {
        let mut data = String::new();
        for (index, &(x, y)) in points.iter().enumerate() {
            self.cover((x, y), (0.0, 0.0));
            let _ = write!(data, "{}{x:.1},{y:.1}", ['M', command].get(index).unwrap_or(&' '));
        }
        let _ = writeln!(self.elements, r#"<path d="{data}"/>"#);
    }

    /// The head of an arrow that comes from the direction of `from`.
    pub(crate) fn arrowhead(&mut self, from: (f64, f64), (x, y): (f64, f64)) {
        let angle = (from.1 - y).atan2(from.0 - x);
        let barb = |turn: f64| (x + 9.0 * (angle + turn).cos(), y + 9.0 * (angle + turn).sin());
        self.path('L', &[barb(0.4), (x, y), barb(-0.4)]);
    }

    pub(crate) fn finish(self) -> String {
        let [left, top, right, bottom] = self.bounds.unwrap_or_default();
        let (width, height) = (right - left + 2.0 * MARGIN, bottom - top + 2.0 * MARGIN);
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.0}\" height=\"{height:.0}\" \
             viewBox=\"{:.0} {:.0} {width:.0} {height:.0}\" fill=\"none\" stroke=\"currentColor\" \
             font-family=\"monospace\" font-size=\"{FONT_SIZE}\" text-anchor=\"middle\">\n{}</svg>\n",
            left - MARGIN,
            top - MARGIN,
            self.elements
        )
    }
}
