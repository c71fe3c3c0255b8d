//! Draws a figure's frame and text.

use crate::Figure;
use crate::format::printable;
use crate::layout::{EDGE, Layout, SWATCH, tenths};
use crate::typeset::{FONT_SIZE, LINE};
use maud::{Markup, html};

/// The widths at which figures are drawn: alone, two abreast, and for a phone or half of A4.
pub(crate) const WIDE: f64 = 700.0;
pub(crate) const HALF: f64 = 500.0;
pub(crate) const NARROW: f64 = 340.0;

/// From the middle of a line of text down to its baseline.
const DROP: f64 = 4.5;

/// Lines of text, the first centred on `y`. Upright text reads upward and its lines go rightward.
fn text(lines: &[String], x: f64, y: f64, anchor: &str, upright: bool) -> Markup {
    let (x, y) = (tenths(x), tenths(y));
    let turn = upright.then(|| format!("rotate(-90 {x} {y})"));
    html! { @for (line, row) in lines.iter().zip(0..) {
        text x=(x) y=(tenths(y + DROP + LINE * f64::from(row))) text-anchor=(anchor) transform=[&turn] { (line) }
    } }
}

fn rule(x1: f64, y1: f64, x2: f64, y2: f64, colour: &str) -> Markup {
    html! { line x1=(tenths(x1)) y1=(tenths(y1)) x2=(tenths(x2)) y2=(tenths(y2)) stroke=(colour) {} }
}

impl Figure {
    /// The figure as an SVG file, with its title.
    pub fn to_svg(&self) -> String {
        self.draw(&Layout::new(self, WIDE, true)).into_string()
    }

    pub(crate) fn draw(&self, layout: &Layout<'_>) -> Markup {
        let Layout { left, right, top, bottom, width, .. } = *layout;
        let height = layout.height.ceil();
        let name = if layout.title.is_empty() { self.title.clone() } else { self.full_title() };
        html! {
            svg xmlns="http://www.w3.org/2000/svg" width=(width) height=(height) viewBox=(format!("0 0 {width} {height}")) role="img"
                font-family="Arial, Helvetica, 'Liberation Sans', sans-serif" font-size=(FONT_SIZE) fill="#1c2329" {
                title { (printable(&name)) }
                rect width="100%" height="100%" fill="#ffffff" {}
                g font-weight="bold" { (text(&layout.title, EDGE, EDGE + LINE / 2.0, "start", false)) }
                @for (layer, x, y, label) in &layout.legend {
                    (layer.swatch(*x, y + LINE / 2.0))
                    (text(label, x + SWATCH - 2.0, y + LINE / 2.0, "start", false))
                }
                @for (value, label) in &layout.y_ticks {
                    @let y = layout.y(*value);
                    (rule(left, y, right, y, "#e6e9ec"))
                    (text(label, left - 8.0, y - LINE * (label.len() as f64 - 1.0) / 2.0, "end", false))
                }
                @for (value, label) in &layout.x_ticks {
                    @let x = layout.x(*value);
                    @if layout.has_rows { (rule(x, top, x, bottom, "#e6e9ec")) }
                    (rule(x, bottom, x, bottom + 5.0, "#555555"))
                    @if layout.turned { (text(label, x, bottom + 10.0, "end", true)) } @else { (text(label, x, bottom + 17.0, "middle", false)) }
                }
                (rule(left, bottom, right, bottom, "#555555"))
                (rule(left, top, left, bottom, "#555555"))
                (text(&layout.y_label, EDGE + LINE / 2.0, (top + bottom) / 2.0, "middle", true))
                (text(&layout.x_label, (left + right) / 2.0, height - EDGE - LINE * (layout.x_label.len() as f64 - 0.5), "middle", false))
                @for layer in &self.layers { (layer.draw(layout)) }
            }
        }
    }
}
