//! A figure's data, which `saving.js` saves.

use crate::figure::{Layer, Shape};
use crate::format::printable;
use crate::{Axis, Figure};

/// More than any estimate bears out, and few enough to keep a page small.
const DIGITS: usize = 6;

/// A spreadsheet must not run a user's name as a formula.
fn text(words: &str) -> String {
    let words = printable(words);
    let mark = if words.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    match words.contains([',', '"']) {
        true => format!("\"{mark}{}\"", words.replace('"', "\"\"")),
        false => format!("{mark}{words}"),
    }
}

fn number(value: f64) -> String {
    let rounded: f64 = format!("{value:.*e}", DIGITS - 1).parse().unwrap_or(value);
    if rounded == 0.0 || rounded.abs() >= 1e-6 {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}

/// What each of a datum's points is called, after the layer's name. A bar's start is no datum.
fn parts(layer: &Layer) -> &'static [(usize, &'static str)] {
    match layer.shape {
        Shape::Band | Shape::Ranges => &[(0, ": lower"), (1, ": upper")],
        Shape::Intervals => &[(0, ""), (1, ": lower"), (2, ": upper")],
        Shape::Bars => &[(1, "")],
        Shape::Vertical | Shape::Horizontal => &[],
        Shape::Line | Shape::Trace | Shape::Points => &[(0, "")],
    }
}

impl Figure {
    /// Its data, with a row for each place along it and a column for each series. Shares are fractions.
    pub fn to_csv(&self) -> String {
        let has_rows = self.y.names().is_some();
        let (along, across): (&Axis, &Axis) =
            if has_rows { (&self.y, &self.x) } else { (&self.x, &self.y) };
        let split = |(x, y): (f64, f64)| if has_rows { (y, x) } else { (x, y) };
        let columns = self.layers.iter().filter(|layer| !layer.points.is_empty());
        let columns: Vec<_> =
            columns.flat_map(|layer| parts(layer).iter().map(move |part| (layer, part))).collect();
        let mut cells = Vec::new();
        for (column, (layer, (point, _))) in columns.iter().enumerate() {
            let data = layer.points.chunks(layer.stride).map(|datum| split(datum[*point]));
            cells.extend(data.map(|(place, value)| (along.stop(place), column, value)));
        }
        cells.sort_by(|a, b| a.0.total_cmp(&b.0));
        let names = columns.iter().map(|(layer, (_, part))| {
            let name = if layer.label.is_empty() { &across.label } else { &layer.label };
            text(&format!("{name}{part}"))
        });
        let header = [text(&along.label)].into_iter().chain(names).collect::<Vec<_>>().join(",");
        let rows = cells.chunk_by(|a, b| a.0 == b.0).map(|cells| {
            let (place, mut row) = (cells[0].0, vec![String::new(); 1 + columns.len()]);
            row[0] = along.names().map_or_else(|| number(place), |_| text(&along.show(place)));
            // Where a curve steps, the later value is the one that holds.
            cells.iter().for_each(|(_, column, value)| row[1 + column] = number(*value));
            row.join(",")
        });
        [header].into_iter().chain(rows).map(|line| line + "\n").collect()
    }
}
