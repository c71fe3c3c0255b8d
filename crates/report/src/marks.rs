//! Draws the data.

use crate::figure::{Layer, Shape};
use crate::layout::{Layout, tenths};
use maud::{Markup, html};

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
const COLOURS: [&str; 7] =
    ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#222222"];

/// Series differ in shape as well as colour, for black-and-white print: a circle, a square, a triangle
/// and a diamond, each from its centre.
const MARKERS: [&str; 4] = [
    "m-3.6 0a3.6 3.6 0 1 0 0-.01",
    "m-3.2-3.2h6.4v6.4h-6.4",
    "m0-4.6 4.3 8h-8.6",
    "m0-4.6 4.6 4.6-4.6 4.6-4.6-4.6",
];

impl Layer {
    pub(crate) fn draw(&self, layout: &Layout<'_>) -> Markup {
        let place = |&(x, y): &(f64, f64)| match self.shape {
            Shape::Vertical => vec![(layout.x(x), layout.top), (layout.x(x), layout.bottom)],
            Shape::Horizontal => vec![(layout.left, layout.y(y)), (layout.right, layout.y(y))],
            _ => vec![(layout.x(x), layout.y(y))],
        };
        self.paint(&self.points.iter().flat_map(place).collect::<Vec<_>>())
    }

    /// A small sample for the legend, centred on `y`.
    pub(crate) fn swatch(&self, x: f64, y: f64) -> Markup {
        let (middle, end) = (x + 11.0, x + 22.0);
        self.paint(&match self.shape {
            Shape::Points => vec![(middle, y)],
            Shape::Band => vec![(x, y + 6.0), (x, y - 6.0), (end, y + 6.0), (end, y - 6.0)],
            Shape::Intervals => vec![(middle, y), (x, y), (end, y)],
            _ => vec![(x, y), (end, y)],
        })
    }

    fn paint(&self, pixels: &[(f64, f64)]) -> Markup {
        let colour = COLOURS[self.series % COLOURS.len()];
        let dashes = (self.dashed || self.series >= COLOURS.len()).then_some("6 4");
        let stroke = |path: String, colour: &str, weight: f64| {
            html! {
                path d=(path) fill="none" stroke=(colour) stroke-width=(weight) stroke-linejoin="round"
                    stroke-dasharray=[dashes] {}
            }
        };
        let data = pixels.chunks(self.stride);
        let each = |skip: usize| data.clone().map(|datum| line(&datum[skip..])).collect();
        match self.shape {
            Shape::Line if pixels.len() > 1 => stroke(line(pixels), colour, 2.0),
            Shape::Line | Shape::Points => self.markers(pixels.iter(), colour),
            Shape::Trace => html! { g opacity="0.75" { (stroke(line(pixels), colour, 0.8)) } },
            Shape::Vertical | Shape::Horizontal => stroke(line(pixels), "#555", 1.2),
            Shape::Band => {
                let edge =
                    data.clone().map(|datum| &datum[0]).chain(data.rev().map(|datum| &datum[1]));
                html! {
                    path d=(line(edge)) fill=(colour) fill-opacity="0.2"
                        stroke=(colour) stroke-opacity="0.3" stroke-width="0.6" {}
                }
            }
            Shape::Intervals => html! {
                (stroke(each(1), colour, 2.0))
                (self.markers(pixels.iter().step_by(self.stride), colour))
            },
            Shape::Ranges => stroke(each(0), colour, 5.0),
            Shape::Bars => stroke(each(0), colour, 13.0),
        }
    }

    fn markers<'a>(&self, points: impl Iterator<Item = &'a (f64, f64)>, colour: &str) -> Markup {
        let marker = MARKERS[self.series % MARKERS.len()];
        let path: String =
            points.map(|(x, y)| format!("M{} {}{marker}", tenths(*x), tenths(*y))).collect();
        html! { path d=(path) fill=(colour) {} }
    }
}

/// A path through the points. Each is a step from the last, which is the shorter way to write it.
fn line<'a>(points: impl IntoIterator<Item = &'a (f64, f64)>) -> String {
    let mut points: Vec<_> = points.into_iter().map(|&(x, y)| (tenths(x), tenths(y))).collect();
    points.dedup();
    let steps =
        points.array_windows().map(|[from, to]| (tenths(to.0 - from.0), tenths(to.1 - from.1)));
    let pairs: Vec<_> =
        points.first().copied().into_iter().chain(steps).map(|(x, y)| format!("{x} {y}")).collect();
    // The pairs after a relative move are relative lines.
    if pairs.is_empty() {
        String::new()
    } else {
        format!("M0 0m{}", pairs.join(" ").replace(" -", "-"))
    }
}
