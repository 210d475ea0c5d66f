//! Pictures. They go in an `<img>`, the one form of SVG that an untrusted notebook shows.
//!
//! An image cannot see the page's theme. So shapes bring their own fill and ink, and whatever lies straight on the
//! page is drawn in [`NEUTRAL`].

use std::fmt;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use maud::{Markup, html};
use unicode_width::UnicodeWidthStr;

/// A grey that reads as well on white as on near-black.
pub const NEUTRAL: &str = "#7d8590";

/// For text on a [`Tone`]'s fill.
pub const INK: &str = "#1b2430";

pub const FONT_SIZE: f64 = 13.0;
pub const LINE_HEIGHT: f64 = 17.0;

/// Text is set in a fixed-width font so that it can be measured without knowing the reader's fonts.
const FONT_FAMILY: &str = "Menlo,Consolas,'DejaVu Sans Mono',monospace";
const CHARACTER_WIDTH: f64 = 0.602 * FONT_SIZE;

/// The colours of a shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tone {
    pub fill: &'static str,
    pub stroke: &'static str,
}

impl Tone {
    pub const BLUE: Self = Self { fill: "#e2edfb", stroke: "#5b8fd6" };
    pub const SAND: Self = Self { fill: "#fbf4e4", stroke: "#c2a565" };
    pub const GREEN: Self = Self { fill: "#dcf2dc", stroke: "#3f9b52" };
    pub const RED: Self = Self { fill: "#fbe3e1", stroke: "#d9605a" };
    pub const GREY: Self = Self { fill: "#e9ebee", stroke: NEUTRAL };

    /// For things that only need telling apart.
    pub const SERIES: [Self; 7] = [
        Self { fill: "#cfe1f8", stroke: "#4a86d4" },
        Self { fill: "#fbdcc0", stroke: "#e0823a" },
        Self { fill: "#d2ebcf", stroke: "#4da55b" },
        Self { fill: "#e4d7f4", stroke: "#9a6fd0" },
        Self { fill: "#faeeb9", stroke: "#c4a21c" },
        Self { fill: "#f8d3d8", stroke: "#d8607a" },
        Self { fill: "#c8ebea", stroke: "#2fa6a6" },
    ];
}

/// A coordinate, printed to a tenth of a pixel.
#[derive(Clone, Copy)]
pub struct Px(pub f64);

impl fmt::Display for Px {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Adding zero turns -0 into 0.
        ((self.0 * 10.0).round() / 10.0 + 0.0).fmt(formatter)
    }
}

impl maud::Render for Px {
    fn render_to(&self, buffer: &mut String) {
        buffer.push_str(&self.to_string());
    }
}

/// The width of one line of text, in pixels.
pub fn text_width(line: &str) -> f64 {
    line.width() as f64 * CHARACTER_WIDTH
}

/// One line of text with its centre at `(x, y)`.
pub fn label(x: f64, y: f64, colour: &str, line: &str) -> Markup {
    // XML forbids these characters even when escaped, and one of them would blank the whole picture.
    let line = line.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), "\u{fffd}");
    html! { text x=(Px(x)) y=(Px(y + 0.35 * FONT_SIZE)) fill=(colour) xml:space="preserve" { (line) } }
}

/// The `d` of a path that goes straight from each point to the next.
pub fn path(points: impl IntoIterator<Item = [f64; 2]>) -> String {
    let pairs: Vec<String> = points.into_iter().map(|[x, y]| format!("{} {}", Px(x), Px(y))).collect();
    format!("M{}", pairs.join("L"))
}

/// `shapes` as an image. Since SVG is XML, write each of them with braces, `rect {}`, and never as `rect;`.
pub fn image(width: f64, height: f64, description: &str, shapes: Markup) -> Markup {
    shrinking_image(width, height, 1.0, description, shapes)
}

/// An [`image`] that shrinks to fit the page, down to `least_scale`. From there on it scrolls.
pub fn shrinking_image(width: f64, height: f64, least_scale: f64, description: &str, shapes: Markup) -> Markup {
    let fit = if least_scale < 1.0 { format!("100%;min-width:{}px", Px(width * least_scale)) } else { "none".into() };
    let (width, height) = (Px(width.ceil()), Px(height.ceil()));
    let document = html! {
        svg xmlns="http://www.w3.org/2000/svg" width=(width) height=(height) viewBox={ "0 0 " (width) " " (height) }
            font-family=(FONT_FAMILY) font-size=(FONT_SIZE) text-anchor="middle" { (shapes) }
    };
    let source = format!("data:image/svg+xml;base64,{}", BASE64_STANDARD.encode(document.into_string()));
    html! { img src=(source) alt=(description) style={ "max-width:" (fit) ";margin:0;display:block" }; }
}

#[cfg(test)]
mod tests {
    use super::{INK, Px, label};

    #[test]
    fn coordinates_are_short() {
        assert_eq!([1.0, 2.349, -0.01].map(|value| Px(value).to_string()), ["1", "2.3", "0"]);
    }

    #[test]
    fn any_label_is_well_formed_xml() {
        assert!(label(0.0, 0.0, INK, "<a>&\u{0}").into_string().ends_with(">&lt;a&gt;&amp;\u{fffd}</text>"));
    }
}
