//! Draws the data.

use crate::figure::{Layer, Shape};
use crate::layout::{Layout, tenths};
use maud::{Markup, html};

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
const COLOURS: [&str; 7] =
    ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#222222"];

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
        let line = |points: &[(f64, f64)], colour: &str, weight: f64| {
            html! { polyline points=(path(points.iter())) fill="none" stroke=(colour) stroke-width=(weight) stroke-linejoin="round" stroke-dasharray=[dashes] {} }
        };
        let data = pixels.chunks(self.stride);
        html! { @match self.shape {
            Shape::Line if pixels.len() == 1 => (self.marker(pixels[0], colour)),
            Shape::Line => (line(pixels, colour, 2.0)),
            Shape::Trace => g opacity="0.75" { (line(pixels, colour, 0.8)) },
            Shape::Vertical | Shape::Horizontal => (line(pixels, "#555555", 1.2)),
            Shape::Points => @for &point in pixels { (self.marker(point, colour)) },
            Shape::Band => polygon points=(path(data.clone().map(|d| &d[0]).chain(data.rev().map(|d| &d[1])))) fill=(colour) fill-opacity="0.2" stroke=(colour) stroke-opacity="0.3" stroke-width="0.6" {},
            Shape::Intervals => @for datum in data { (line(&datum[1..], colour, 2.0)) (self.marker(datum[0], colour)) },
            Shape::Ranges => @for datum in data { (line(datum, colour, 5.0)) },
            Shape::Bars => @for datum in data { (line(datum, colour, 13.0)) },
        } }
    }

    /// Series differ in shape as well as colour, for black-and-white print.
    fn marker(&self, (x, y): (f64, f64), colour: &str) -> Markup {
        let corners: &[(f64, f64)] = match self.series % 4 {
            0 => return html! { circle cx=(tenths(x)) cy=(tenths(y)) r="3.6" fill=(colour) {} },
            1 => &[(-3.2, -3.2), (3.2, -3.2), (3.2, 3.2), (-3.2, 3.2)],
            2 => &[(0.0, -4.6), (4.3, 3.4), (-4.3, 3.4)],
            _ => &[(0.0, -4.6), (4.6, 0.0), (0.0, 4.6), (-4.6, 0.0)],
        };
        let corners: Vec<_> = corners.iter().map(|(dx, dy)| (x + dx, y + dy)).collect();
        html! { polygon points=(path(corners.iter())) fill=(colour) {} }
    }
}

fn path<'a>(points: impl Iterator<Item = &'a (f64, f64)>) -> String {
    let mut pairs: Vec<_> = points.map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
    pairs.dedup();
    pairs.join(" ")
}
