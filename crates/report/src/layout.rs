//! Where each part of a figure goes, so that no text is clipped or overlaps.

use crate::axis::Scale;
use crate::figure::{Layer, Shape};
use crate::typeset::{LINE, width, wrap};
use crate::{Axis, Figure};

pub(crate) const EDGE: f64 = 8.0;
pub(crate) const SWATCH: f64 = 30.0;

/// A tick's value, and its label in lines.
pub(crate) type Tick = (f64, Vec<String>);

/// A legend entry's layer, corner and label.
pub(crate) type Entry<'a> = (&'a Layer, f64, f64, Vec<String>);

pub(crate) struct Layout<'a> {
    pub(crate) title: Vec<String>,
    pub(crate) legend: Vec<Entry<'a>>,
    pub(crate) left: f64,
    pub(crate) right: f64,
    pub(crate) top: f64,
    pub(crate) bottom: f64,
    pub(crate) width: f64,
    pub(crate) height: f64,
    pub(crate) x_ticks: Vec<Tick>,
    pub(crate) y_ticks: Vec<Tick>,
    /// Whether the labels under the axis stand upright.
    pub(crate) upright_ticks: bool,
    pub(crate) x_label: Vec<String>,
    pub(crate) y_label: Vec<String>,
    /// Whether the vertical axis lists categories, downward.
    pub(crate) has_rows: bool,
    x: Scale,
    y: Scale,
}

fn widest(ticks: &[Tick]) -> f64 {
    ticks.iter().flat_map(|tick| &tick.1).map(|line| width(line)).fold(0.0, f64::max)
}

fn ticks(scale: &Scale, room: f64, lines: usize) -> Vec<Tick> {
    scale.ticks.iter().map(|(at, label)| (*at, wrap(label, room, lines))).collect()
}

/// Drops ticks until their labels are `needed` apart. The first and the last stay.
fn thin(ticks: &mut Vec<Tick>, needed: f64, place: impl Fn(f64) -> f64) {
    let last = ticks.last().map_or(0.0, |tick| place(tick.0));
    let mut free_from = None;
    ticks.retain(|tick| {
        let at = place(tick.0);
        let fits = free_from.is_none_or(|free| at >= free && (at == last || at + needed <= last));
        free_from = if fits { Some(at + needed) } else { free_from };
        fits
    });
}

fn label(axis: &Axis, scale: &Scale, room: f64) -> Vec<String> {
    wrap(&format!("{}{}", axis.label, if scale.log { " (log scale)" } else { "" }), room, 3)
}

impl<'a> Layout<'a> {
    pub(crate) fn new(figure: &'a Figure, full_width: f64, titled: bool) -> Self {
        let room = full_width - 2.0 * EDGE;
        let values = |skip: Shape, pick: fn(&(f64, f64)) -> f64| -> Vec<f64> {
            figure
                .layers
                .iter()
                .filter(|layer| layer.shape != skip)
                .flat_map(|layer| &layer.points)
                .map(pick)
                .collect()
        };
        // Bold text is about a tenth wider.
        let title = if titled { wrap(&figure.full_title(), 0.88 * room, 3) } else { Vec::new() };
        let (legend, below_legend) = legend(
            figure,
            room,
            EDGE + LINE * title.len() as f64 + if titled { 6.0 } else { -4.0 },
        );

        let has_rows = figure.y.names().is_some();
        let y = figure.y.scale(&values(Shape::Vertical, |point| point.1), 6.0);
        let y_ticks = ticks(&y, 0.42 * room, 3);
        let row = 8.0 + LINE * y_ticks.iter().map(|tick| tick.1.len()).max().unwrap_or(1) as f64;
        let plot_height =
            if has_rows { row * y_ticks.len() as f64 } else { (0.43 * full_width).max(190.0) };
        let y_label = if has_rows { Vec::new() } else { label(&figure.y, &y, plot_height) };
        let left = EDGE + LINE * y_label.len() as f64 + 6.0 + widest(&y_ticks) + 8.0;

        let across = values(Shape::Horizontal, |point| point.0);
        let mut x = figure.x.scale(&across, ((full_width - left) / 80.0).max(3.0));
        figure.x.tick_ends(&mut x, &across);
        let mut x_ticks = ticks(&x, 150.0, 1);
        let upright_ticks = figure.x.names().is_some()
            && widest(&x_ticks) + 8.0 > (full_width - left - 16.0) / x_ticks.len() as f64;
        let overhang = if figure.x.names().is_some() { 0.0 } else { widest(&x_ticks) / 2.0 };
        let (left, right) = (left.max(overhang + 2.0), full_width - EDGE - overhang);
        let (needed, depth) = if upright_ticks {
            (LINE + 1.0, widest(&x_ticks))
        } else {
            (widest(&x_ticks) + 8.0, LINE)
        };
        thin(&mut x_ticks, needed, |value| (right - left) * x.fraction(value));

        let x_label =
            label(&figure.x, &x, f64::min(room, 2.0 * (full_width - EDGE) - left - right));
        let top = below_legend + 12.0;
        let bottom = top + plot_height;
        let height = bottom + 10.0 + depth + 4.0 + LINE * x_label.len() as f64 + EDGE;
        Self {
            title,
            legend,
            left,
            right,
            top,
            bottom,
            width: full_width,
            height,
            x_ticks,
            y_ticks,
            upright_ticks,
            x_label,
            y_label,
            has_rows,
            x,
            y,
        }
    }

    pub(crate) fn x(&self, value: f64) -> f64 {
        tenths(self.left + (self.right - self.left) * self.x.fraction(value))
    }

    pub(crate) fn y(&self, value: f64) -> f64 {
        let down =
            if self.has_rows { self.y.fraction(value) } else { 1.0 - self.y.fraction(value) };
        tenths(self.top + (self.bottom - self.top) * down)
    }
}

pub(crate) fn tenths(pixels: f64) -> f64 {
    (10.0 * pixels).round() / 10.0
}

/// The legend's entries flowed into rows from `top`, and where they end.
fn legend(figure: &Figure, room: f64, top: f64) -> (Vec<Entry<'_>>, f64) {
    let (mut x, mut y, mut bottom) = (0.0, top, top);
    let labelled =
        figure.layers.iter().filter(|layer| !layer.label.is_empty() && !layer.points.is_empty());
    let entries = labelled.map(|layer| {
        let lines = wrap(&layer.label, room - SWATCH, 2);
        let span = SWATCH + lines.iter().map(|line| width(line)).fold(0.0, f64::max);
        if x + span > room {
            (x, y) = (0.0, bottom);
        }
        bottom = bottom.max(y + 2.0 + LINE * lines.len() as f64);
        x += span + 10.0;
        (layer, EDGE + x - span - 10.0, y, lines)
    });
    (entries.collect(), bottom)
}
