//! The frame of a plot: its scale, grid and ticks.

use maud::{Markup, html};
use prolog3_engine::{Number, Point};

use crate::render::svg::{self, LINE_HEIGHT, NEUTRAL};

/// The most that the window takes, across and up.
const ROOM: [f64; 2] = [420.0, 320.0];
/// Both axes have one scale unless a side would shrink below this part of its room.
const LEAST_FILL: f64 = 0.45;
const TICK_SPACING: f64 = 42.0;
const GAP: f64 = 6.0;
const TOP: f64 = LINE_HEIGHT + GAP;

pub struct Axes<'a> {
    names: &'a [String; 2],
    low: &'a Point,
    spans: [Number; 2],
    /// Of the window, in pixels.
    size: [f64; 2],
    left: f64,
    ticks: [Vec<Tick>; 2],
}

#[derive(Debug, PartialEq)]
struct Tick {
    /// From 0 at the low end of the window to 1 at the high end.
    place: f64,
    label: String,
}

impl<'a> Axes<'a> {
    pub fn new(names: &'a [String; 2], [low, high]: &'a [Point; 2]) -> Self {
        let spans = [0, 1].map(|axis| &high[axis] - &low[axis]);
        let fill = (&spans[0] / &spans[1]).to_f64() * ROOM[1] / ROOM[0];
        let size = match fill {
            LEAST_FILL..=1.0 => [ROOM[0] * fill, ROOM[1]],
            _ if (LEAST_FILL..=1.0).contains(&fill.recip()) => [ROOM[0], ROOM[1] / fill],
            _ => ROOM,
        };
        let ticks_of =
            |axis: usize, spacing: f64| ticks(low[axis].to_f64(), spans[axis].to_f64(), size[axis] / spacing);
        let across = ticks_of(0, TICK_SPACING.max(widest(&ticks_of(0, TICK_SPACING)) + 2.0 * GAP));
        let ticks = [across, ticks_of(1, TICK_SPACING)];
        let left = widest(&ticks[1]).max(svg::text_width(&names[1]) / 2.0).max(widest(&ticks[0]) / 2.0) + 2.0 * GAP;
        Self { names, low, spans, size, left, ticks }
    }

    /// Where a point of the window is in the picture.
    pub fn at(&self, point: &Point) -> [f64; 2] {
        self.placed([0, 1].map(|axis| (&(&point[axis] - &self.low[axis]) / &self.spans[axis]).to_f64()))
    }

    /// The top left and bottom right of what is free for labels. The picture widens for them.
    pub fn room(&self) -> [[f64; 2]; 2] {
        [[self.left + 1.0, 0.0], [f64::INFINITY, TOP + self.size[1] - 1.0]]
    }

    pub fn picture_size(&self) -> [f64; 2] {
        let right = svg::text_width(&self.names[0]).max(widest(&self.ticks[0]) / 2.0) + 3.0 * GAP;
        [self.left + self.size[0] + right, TOP + self.size[1] + LINE_HEIGHT + GAP]
    }

    pub fn draw(&self) -> Markup {
        let ([left, top], [right, bottom]) = (self.placed([0.0, 1.0]), self.placed([1.0, 0.0]));
        let rule = |ends, tick: &Tick| {
            html! { path d=(svg::path(ends)) stroke=(NEUTRAL) opacity=(if tick.label == "0" { "0.6" } else { "0.16" }) {} }
        };
        html! {
            @for tick in &self.ticks[0] {
                @let [x, _] = self.placed([tick.place, 0.0]);
                (rule([[x, top], [x, bottom + 4.0]], tick))
                (svg::label(x, bottom + GAP + LINE_HEIGHT / 2.0, NEUTRAL, &tick.label))
            }
            @for tick in &self.ticks[1] {
                @let [_, y] = self.placed([0.0, tick.place]);
                (rule([[left - 4.0, y], [right, y]], tick))
                (svg::label(left - GAP - 2.0 - svg::text_width(&tick.label) / 2.0, y, NEUTRAL, &tick.label))
            }
            path d=(svg::path([[left, top], [left, bottom], [right, bottom]])) fill="none" stroke=(NEUTRAL) {}
            g font-style="italic" font-weight="bold" {
                (svg::label(right + GAP + svg::text_width(&self.names[0]) / 2.0, bottom, NEUTRAL, &self.names[0]))
                (svg::label(left, LINE_HEIGHT / 2.0, NEUTRAL, &self.names[1]))
            }
        }
    }

    fn placed(&self, [across, up]: [f64; 2]) -> [f64; 2] {
        [self.left + across * self.size[0], TOP + (1.0 - up) * self.size[1]]
    }
}

fn widest(ticks: &[Tick]) -> f64 {
    ticks.iter().map(|tick| svg::text_width(&tick.label)).fold(0.0, f64::max)
}

/// Round values, no closer than the span over `most`. There are none where floats cannot tell them apart.
fn ticks(low: f64, span: f64, most: f64) -> Vec<Tick> {
    if !span.is_normal() || !(low + span).is_finite() || low.abs() > span * 1e12 {
        return Vec::new();
    }
    let exponent = (span / most).log10().floor() as i32;
    let unit = 10_f64.powi(exponent);
    let (factor, exponent) = [1, 2, 5]
        .into_iter()
        .find(|&factor| factor as f64 * unit >= span / most)
        .map_or((1, exponent + 1), |factor| (factor, exponent));
    let step = factor as f64 * 10_f64.powi(exponent);
    let tick = |count: i64| {
        let value = count as f64 * step;
        let label = match exponent {
            _ if count == 0 => "0".to_owned(),
            -5..=6 => format!("{value:.*}", usize::try_from(-exponent).unwrap_or(0)),
            _ => format!("{}e{exponent}", count * factor),
        };
        Tick { place: (value - low) / span, label: label.replace('-', "−") }
    };
    if !step.is_normal() {
        return Vec::new();
    }
    ((low / step).ceil() as i64..=((low + span) / step).floor() as i64).map(tick).collect()
}

#[cfg(test)]
mod tests {
    use super::ticks;

    fn labels(low: f64, span: f64) -> String {
        ticks(low, span, 6.0).iter().map(|tick| tick.label.as_str()).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn ticks_are_round_at_any_scale() {
        assert_eq!(labels(-1.0, 11.5), "0 2 4 6 8 10");
        assert_eq!(labels(-0.25, 0.58), "−0.2 −0.1 0 0.1 0.2 0.3");
        assert_eq!(labels(1e29, 1.1e30), "2e29 4e29 6e29 8e29 10e29 12e29");
        assert_eq!(labels(1e30, 1.0), "");
        assert_eq!(labels(0.0, f64::INFINITY), "");
    }
}
