//! An SVG picture, built up as text.

use std::fmt::{self, Display, Write};
use std::io;

use ordinate_report::Result;

use super::Escaped;

const STYLE: &str = include_str!("style.css");

/// A coordinate, to a tenth of a pixel.
pub(crate) struct Short(pub(crate) f64);

impl Display for Short {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let tenths = (self.0 * 10.0).round() as i64;
        let sign = if tenths < 0 { "-" } else { "" };
        match (tenths.unsigned_abs() / 10, tenths.unsigned_abs() % 10) {
            (whole, 0) => write!(f, "{sign}{whole}"),
            (whole, tenth) => write!(f, "{sign}{whole}.{tenth}"),
        }
    }
}

/// A rectangle of the picture. It prints as the attributes of one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Area {
    pub(crate) left: f64,
    pub(crate) top: f64,
    pub(crate) right: f64,
    pub(crate) bottom: f64,
}

impl Area {
    pub(crate) fn new(left: f64, top: f64, width: f64, height: f64) -> Self {
        Self { left, top, right: left + width, bottom: top + height }
    }

    pub(crate) fn width(&self) -> f64 {
        self.right - self.left
    }

    pub(crate) fn height(&self) -> f64 {
        self.bottom - self.top
    }
}

impl Display for Area {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [x, y, width, height] = [self.left, self.top, self.width(), self.height()].map(Short);
        write!(f, r#"x="{x}" y="{y}" width="{width}" height="{height}""#)
    }
}

/// The elements of a picture. Their classes are in `style.css`.
#[derive(Debug, Default)]
pub(crate) struct Canvas(String);

impl Canvas {
    /// Adds a line of markup, in which users' text is already escaped.
    pub(crate) fn add(&mut self, markup: fmt::Arguments) {
        // Writing to a string cannot fail.
        let _ = writeln!(self.0, "{markup}");
    }

    pub(crate) fn rect(&mut self, class: &str, area: Area) {
        self.add(format_args!(r#"<rect class="{class}" {area}/>"#));
    }

    pub(crate) fn line(&mut self, class: &str, points: impl IntoIterator<Item = [f64; 2]>) {
        let points = points.into_iter().map(|[x, y]| format!("{},{}", Short(x), Short(y)));
        let mut points: Vec<String> = points.collect();
        points.dedup();
        self.add(format_args!(r#"<polyline class="{class}" points="{}"/>"#, points.join(" ")));
    }

    pub(crate) fn text(&mut self, class: &str, [x, y]: [f64; 2], text: &str) {
        let (x, y, text) = (Short(x), Short(y), Escaped(text));
        self.add(format_args!(r#"<text class="{class}" x="{x}" y="{y}">{text}</text>"#));
    }

    /// Writes the whole file, with a `title` and a `description` for those who cannot see it.
    pub(crate) fn write(
        &self,
        [width, height]: [f64; 2],
        [title, description]: [&str; 2],
        out: &mut dyn io::Write,
    ) -> Result<()> {
        let (width, height) = (width.ceil(), height.ceil());
        let (title, description) = (Escaped(title), Escaped(description));
        let head = format!(
            r##"<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img">
<title>{title}</title>
<desc>{description}</desc>
<style>
{STYLE}</style>
<rect width="{width}" height="{height}" fill="#fff"/>
"##
        );
        Ok([&head, &self.0, "</svg>\n"].iter().try_for_each(|it| out.write_all(it.as_bytes()))?)
    }
}
