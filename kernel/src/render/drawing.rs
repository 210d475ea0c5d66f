//! The picture of `draw/1`, scaled to fit.

use maud::{Markup, html};
use prolog3_engine::{Drawing, Shape};

use super::svg::{self, INK, LINE_HEIGHT, NEUTRAL, Px, Tone};
use super::{Display, style, text};

/// The most that the shapes take, across and up.
const ROOM: [f64; 2] = [560.0, 340.0];
const MARGIN: f64 = 3.0;

pub fn text(drawing: &Drawing) -> String {
    let count = text::counted(drawing.shapes.len() as u64, "shape");
    let shapes = drawing.shapes.iter().map(|(_, written)| format!("\n  {written}"));
    let cut = cut(drawing).map(|cut| format!("\n{cut}"));
    [format!("A drawing of {count}")].into_iter().chain(shapes).chain(cut).collect()
}

pub fn display(drawing: &Drawing) -> Display {
    let shapes: Vec<&Shape> = drawing.shapes.iter().map(|(shape, _)| shape).collect();
    if shapes.is_empty() {
        return Display::plain(text(drawing));
    }
    let canvas = Canvas::fitted(&shapes);
    let mut tones = Tone::SERIES.iter().cycle();
    let marks = html! {
        @for (position, shape) in shapes.iter().enumerate() { (canvas.mark(shape, &shapes[..position], &mut tones)) }
    };
    let description = format!("A drawing of {}", text::counted(shapes.len() as u64, "shape"));
    let html = html! {
        (svg::image(canvas.size[0], canvas.size[1], &description, marks))
        @if let Some(cut) = cut(drawing) { (style::caption(html! { (cut) })) }
    };
    Display::rich(text(drawing), html)
}

fn cut(drawing: &Drawing) -> Option<String> {
    let (shown, omitted) = (drawing.shapes.len(), drawing.omitted);
    (omitted > 0).then(|| format!("Cut after {shown} shapes: {omitted} more are not drawn."))
}

/// The way from a program's coordinates to pixels.
struct Canvas {
    /// The left and top of the shapes.
    origin: [f64; 2],
    /// The program's length that takes one pixel.
    pixel: f64,
    /// Where the origin is, in pixels.
    offset: [f64; 2],
    size: [f64; 2],
}

impl Canvas {
    fn fitted(shapes: &[&Shape]) -> Self {
        let [low, high] = bounds(shapes.iter().flat_map(|shape| extent(shape)));
        let pixel = f64::max((high[0] - low[0]) / ROOM[0], (high[1] - low[1]) / ROOM[1]).max(f64::MIN_POSITIVE);
        let canvas = Self { origin: [low[0], high[1]], pixel, offset: [0.0; 2], size: [0.0; 2] };
        // Text does not scale, so its room is added in pixels.
        let [low, high] = bounds(
            shapes
                .iter()
                .flat_map(|shape| {
                    let [across, up] = match shape {
                        Shape::Text(_, text) => [svg::text_width(text) / 2.0, LINE_HEIGHT / 2.0],
                        _ => [0.0; 2],
                    };
                    extent(shape)
                        .map(|point| canvas.at(point))
                        .map(|[x, y]| [[x - across, y - up], [x + across, y + up]])
                })
                .flatten(),
        );
        let size = [0, 1].map(|axis| high[axis] - low[axis] + 2.0 * MARGIN);
        Self { offset: low.map(|low| MARGIN - low), size, ..canvas }
    }

    fn at(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        [self.offset[0] + (x - self.origin[0]) / self.pixel, self.offset[1] + (self.origin[1] - y) / self.pixel]
    }

    fn mark<'a>(&self, shape: &Shape, below: &[&Shape], tones: &mut impl Iterator<Item = &'a Tone>) -> Markup {
        let mut tone = || tones.next().copied().unwrap_or(Tone::BLUE);
        match *shape {
            Shape::Rectangle([left, bottom], [width, height]) => {
                let ([x, y], tone) = (self.at([left, bottom + height]), tone());
                html! {
                    rect x=(Px(x)) y=(Px(y)) width=(Px(width / self.pixel)) height=(Px(height / self.pixel))
                        fill=(tone.fill) stroke=(NEUTRAL) {}
                }
            }
            Shape::Circle(centre, radius) => {
                let ([x, y], tone) = (self.at(centre), tone());
                html! { circle cx=(Px(x)) cy=(Px(y)) r=(Px(radius / self.pixel)) fill=(tone.fill) stroke=(tone.stroke) {} }
            }
            Shape::Line(start, end) => html! {
                path d=(svg::path([self.at(start), self.at(end)])) stroke=(NEUTRAL) stroke-width="1.5" stroke-linecap="round" {}
            },
            Shape::Text(centre, ref text) => {
                let [x, y] = self.at(centre);
                svg::label(x, y, if below.iter().any(|shape| covers(shape, centre)) { INK } else { NEUTRAL }, text)
            }
            _ => html! {},
        }
    }
}

/// Two opposite corners of a box around the shape.
fn extent(shape: &Shape) -> [[f64; 2]; 2] {
    match *shape {
        Shape::Rectangle([x, y], [width, height]) => [[x, y], [x + width, y + height]],
        Shape::Circle([x, y], radius) => [[x - radius, y - radius], [x + radius, y + radius]],
        Shape::Line(start, end) => [start, end],
        Shape::Text(centre, _) => [centre; 2],
        _ => [[0.0; 2]; 2],
    }
}

fn bounds(points: impl Iterator<Item = [f64; 2]>) -> [[f64; 2]; 2] {
    points.fold([[f64::MAX; 2], [f64::MIN; 2]], |[low, high], [x, y]| {
        [[low[0].min(x), low[1].min(y)], [high[0].max(x), high[1].max(y)]]
    })
}

fn covers(shape: &Shape, [x, y]: [f64; 2]) -> bool {
    match (shape, extent(shape)) {
        (Shape::Rectangle(..), [low, high]) => low[0] < x && x < high[0] && low[1] < y && y < high[1],
        (Shape::Circle(centre, radius), _) => (x - centre[0]).hypot(y - centre[1]) < *radius,
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::{Canvas, MARGIN, ROOM, Shape};

    #[test]
    fn any_scale_fills_the_room_with_y_upwards() {
        for unit in [1e-200, 1.0, 1e200] {
            let canvas = Canvas::fitted(&[&Shape::Rectangle([-unit, unit], [unit, 2.0 * unit])]);
            assert_eq!(canvas.at([-unit, 3.0 * unit]).map(f64::round), [MARGIN, MARGIN]);
            assert_eq!(canvas.at([0.0, unit]).map(f64::round), [MARGIN + ROOM[1] / 2.0, MARGIN + ROOM[1]]);
        }
    }

    #[test]
    fn a_lone_text_has_room() {
        let canvas = Canvas::fitted(&[&Shape::Text([5.0, 5.0], "some words".into())]);
        assert!((80.0..100.0).contains(&canvas.size[0]) && canvas.at([5.0, 5.0]) == canvas.size.map(|side| side / 2.0));
    }
}
