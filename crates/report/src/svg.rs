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
const DROP: f64 = 4.0;
const INK: &str = "#1c2329";
const FONTS: &str = "Arial, Helvetica, 'Liberation Sans', sans-serif";

/// Lines of text, the first centred on `y`. Upright text reads upward and its lines go rightward.
fn text(lines: &[String], x: f64, y: f64, upright: bool) -> Markup {
    let (x, y) = (x.round(), y.round());
    let turn = upright.then(|| format!("rotate(-90 {x} {y})"));
    html! { @for (line, row) in lines.iter().zip(0..) {
        text x=(x) y=(y + DROP + LINE * f64::from(row)) transform=[&turn] { (line) }
    } }
}

/// The grid, the axes and their ticks: a path for each colour, since a page may have hundreds of figures.
fn rules(layout: &Layout<'_>) -> Markup {
    let [left, right, top, bottom] =
        [layout.left, layout.right, layout.top, layout.bottom].map(tenths);
    let across = || layout.x_ticks.iter().map(|(value, _)| layout.x(*value));
    let rows =
        layout.y_ticks.iter().map(|(value, _)| format!("M{left} {}H{right}", layout.y(*value)));
    let columns = across().filter(|_| layout.has_rows).map(|x| format!("M{x} {top}V{bottom}"));
    let ticks: String = across().map(|x| format!("M{x} {bottom}v5")).collect();
    html! {
        path d=(rows.chain(columns).collect::<String>()) stroke="#e6e9ec" {}
        path d=(format!("M{left} {top}V{bottom}H{right}{ticks}")) fill="none" stroke="#555" {}
    }
}

fn labels(layout: &Layout<'_>) -> Markup {
    let Layout { left, right, top, bottom, upright_ticks, .. } = *layout;
    let last_line = layout.height.ceil() - EDGE - LINE * (layout.x_label.len() as f64 - 0.5);
    let under = html! { @for (value, label) in &layout.x_ticks {
        (text(label, layout.x(*value), bottom + if upright_ticks { 10.0 } else { 17.0 }, upright_ticks))
    } };
    html! {
        @if !layout.title.is_empty() {
            g font-weight="bold" { (text(&layout.title, EDGE, EDGE + LINE / 2.0, false)) }
        }
        @for (layer, x, y, label) in &layout.legend {
            (layer.swatch(*x, y + LINE / 2.0))
            (text(label, x + SWATCH - 2.0, y + LINE / 2.0, false))
        }
        g text-anchor="end" {
            @for (value, label) in &layout.y_ticks {
                (text(label, left - 8.0, layout.y(*value) - LINE * (label.len() as f64 - 1.0) / 2.0, false))
            }
            @if upright_ticks { (under) }
        }
        g text-anchor="middle" {
            @if !upright_ticks { (under) }
            (text(&layout.y_label, EDGE + LINE / 2.0, (top + bottom) / 2.0, true))
            (text(&layout.x_label, (left + right) / 2.0, last_line, false))
        }
    }
}

impl Figure {
    /// The figure as an SVG file, with its title.
    pub fn to_svg(&self) -> String {
        self.draw(&Layout::new(self, WIDE, true)).into_string()
    }

    pub(crate) fn draw(&self, layout: &Layout<'_>) -> Markup {
        let (width, height) = (layout.width, layout.height.ceil());
        let name = if layout.title.is_empty() { self.title.clone() } else { self.full_title() };
        html! {
            svg xmlns="http://www.w3.org/2000/svg" width=(width) height=(height)
                viewBox=(format!("0 0 {width} {height}")) role="img"
                font-family=(FONTS) font-size=(FONT_SIZE) fill=(INK) {
                title { (printable(&name)) }
                rect width="100%" height="100%" fill="#fff" {}
                (rules(layout))
                (labels(layout))
                @for layer in &self.layers { (layer.draw(layout)) }
            }
        }
    }
}
