//! A drawing surface that becomes an SVG element. It draws in the colour of the text around it.

use std::fmt::Write as _;

use unicode_width::UnicodeWidthStr;

const FONT_SIZE: f64 = 14.0;
pub(crate) const LINE_HEIGHT: f64 = 17.0;
const MARGIN: f64 = 8.0;

/// The colours of a picture that is a file of its own, with no text around it.
pub(crate) const OWN_COLOURS: &str = "svg:root{color:#1f2328;background:#fff}\
@media(prefers-color-scheme:dark){svg:root{color:#e3e8ee;background:#12161c}}";
/// A colour that can be read on white and on black.
const MARKED: &str = "#e0481f";

pub(crate) type Point = (f64, f64);

/// How lines and text are drawn.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Ink {
    #[default]
    Plain,
    /// Lines that stand back behind the text.
    Faint,
    Marked,
}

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
    pub(crate) ink: Ink,
    shapes: String,
    texts: String,
    /// The least and greatest x and y drawn on.
    bounds: Option<[f64; 4]>,
}

impl Canvas {
    fn cover(&mut self, (x, y): (f64, f64), (dx, dy): (f64, f64)) {
        let [left, top, right, bottom] = self.bounds.unwrap_or([x, y, x, y]);
        self.bounds = Some([left.min(x - dx), top.min(y - dy), right.max(x + dx), bottom.max(y + dy)]);
    }

    fn rectangle(&mut self, (x, y): Point, (dx, dy): Point, radius: f64, style: &str) {
        self.cover((x, y), (dx, dy));
        let (x, y, width, height) = (x - dx, y - dy, 2.0 * dx, 2.0 * dy);
        let _ = writeln!(
            self.shapes,
            r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height}" rx="{radius}" {style}/>"#
        );
    }

    /// A circle, or one that is drawn out sideways, by its centre and half its size.
    pub(crate) fn pill(&mut self, centre: Point, half: Point) {
        self.rectangle(centre, half, half.1, r##"fill="#5b9bd5" fill-opacity=".12""##);
    }

    /// A box with no border, to go behind text.
    pub(crate) fn shade(&mut self, centre: Point, half: Point) {
        self.rectangle(centre, half, 5.0, r##"fill="#5b9bd5" opacity=".28" stroke="none""##);
    }

    /// Lines of text around a centre.
    pub(crate) fn text(&mut self, (x, y): Point, text: &str) {
        let top = y - (text.lines().count() as f64 - 1.0) * LINE_HEIGHT / 2.0;
        let style = if self.ink == Ink::Marked {
            format!(r#" fill="{MARKED}" font-weight="bold""#)
        } else {
            String::new()
        };
        for (index, line) in text.lines().enumerate() {
            let y = top + index as f64 * LINE_HEIGHT;
            self.cover((x, y), (text_width(line) / 2.0, LINE_HEIGHT / 2.0));
            let (base, line) = (y + 0.35 * FONT_SIZE, escape(line));
            let spaces = if line.contains("  ") { r#" xml:space="preserve""# } else { "" };
            let _ = writeln!(self.texts, r#"<text x="{x:.1}" y="{base:.1}"{style}{spaces}>{line}</text>"#);
        }
    }

    /// A path that starts at the first point and goes on by `command`, which takes the others.
    pub(crate) fn path(&mut self, command: char, points: &[Point]) {
        let style = match self.ink {
            Ink::Plain => String::new(),
            Ink::Faint => r#" opacity=".65""#.to_owned(),
            Ink::Marked => format!(r#" stroke="{MARKED}" stroke-width="2""#),
        };
        self.outline(command, points, &style);
    }

    fn outline(&mut self, command: char, points: &[Point], style: &str) {
        let mut data = String::new();
        for (index, &(x, y)) in points.iter().enumerate() {
            self.cover((x, y), (0.0, 0.0));
            let _ = write!(data, "{}{x:.1},{y:.1}", ['M', command].get(index).unwrap_or(&' '));
        }
        let _ = writeln!(self.shapes, r#"<path d="{data}"{style}/>"#);
    }

    /// The head of an arrow that comes from the direction of `from`.
    pub(crate) fn arrowhead(&mut self, from: Point, (x, y): Point) {
        let angle = (from.1 - y).atan2(from.0 - x);
        let barb = |turn: f64| (x + 9.0 * (angle + turn).cos(), y + 9.0 * (angle + turn).sin());
        self.outline('L', &[barb(0.38), (x, y), barb(-0.38)], r#" fill="currentColor" stroke="none""#);
    }

    pub(crate) fn finish(self) -> String {
        let [left, top, right, bottom] = self.bounds.unwrap_or_default();
        let (width, height) = (right - left + 2.0 * MARGIN, bottom - top + 2.0 * MARGIN);
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.0}\" height=\"{height:.0}\" \
             viewBox=\"{:.0} {:.0} {width:.0} {height:.0}\" fill=\"none\" stroke=\"currentColor\" \
             font-family=\"monospace\" font-size=\"{FONT_SIZE}\" text-anchor=\"middle\">\n\
             <style>{OWN_COLOURS}</style>\n{}<g fill=\"currentColor\" stroke=\"none\">\n{}</g></svg>\n",
            left - MARGIN,
            top - MARGIN,
            self.shapes,
            self.texts
        )
    }
}
