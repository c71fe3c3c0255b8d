//! The values that a figure shows on hover and focus. `page.js` displays them.

use crate::Figure;
use crate::figure::{Layer, Shape};
use crate::format::printable;
use crate::layout::Layout;

/// More stops than this would be closer together than a pointer can choose.
const MOST_STOPS: usize = 100;

/// The places along a figure at which it has values, in order.
pub(crate) struct Readout<'a> {
    figure: &'a Figure,
    stops: Vec<f64>,
}

impl<'a> Readout<'a> {
    pub(crate) fn new(figure: &'a Figure) -> Self {
        let mut readout = Self { figure, stops: Vec::new() };
        let data = readout.layers().flat_map(|layer| layer.points.chunks(layer.stride));
        let mut stops: Vec<_> = data.map(|datum| readout.place(datum)).collect();
        stops.sort_by(f64::total_cmp);
        stops.dedup();
        let stride = stops.len().div_ceil(MOST_STOPS).max(1);
        readout.stops = stops.iter().step_by(stride).chain(stops.last()).copied().collect();
        readout.stops.dedup();
        readout
    }

    /// Each stop's distance from the figure's left, or for rows from its top, parted by spaces.
    pub(crate) fn pixels(&self, layout: &Layout<'_>) -> String {
        let pixel = |&stop: &f64| if self.has_rows() { layout.y(stop) } else { layout.x(stop) };
        self.stops.iter().map(|stop| format!("{:.0}", pixel(stop))).collect::<Vec<_>>().join(" ")
    }

    /// A line for each stop: its name and then its values, parted by tabs.
    pub(crate) fn texts(&self) -> String {
        let along = if self.has_rows() { &self.figure.y } else { &self.figure.x };
        // Bands are drawn first, and read last.
        let mut layers: Vec<_> = self.layers().collect();
        layers.sort_by_key(|layer| layer.shape == Shape::Band);
        let line = |&stop: &f64| {
            let name = match along.names() {
                Some(_) => along.show(stop),
                None => format!("{}: {}", along.label, along.show(stop)),
            };
            let values = layers.iter().filter_map(|layer| self.value(layer, stop));
            let mut cells: Vec<_> =
                [name].into_iter().chain(values).map(|text| printable(&text)).collect();
            cells.dedup();
            cells.join("\t")
        };
        self.stops.iter().map(line).collect::<Vec<_>>().join("\n")
    }

    pub(crate) fn has_rows(&self) -> bool {
        self.figure.y.names().is_some()
    }

    /// Beside labelled layers, one with no label is only decoration.
    fn layers(&self) -> impl Iterator<Item = &'a Layer> + use<'a> {
        let is_data = |layer: &&Layer| !matches!(layer.shape, Shape::Vertical | Shape::Horizontal);
        let data = self.figure.layers.iter().filter(is_data);
        let has_labels = data.clone().any(|layer| !layer.label.is_empty());
        data.filter(move |layer| !(has_labels && layer.label.is_empty()))
    }

    fn place(&self, datum: &[(f64, f64)]) -> f64 {
        let (x, y) = datum[0];
        if self.has_rows() { self.figure.y.stop(y) } else { self.figure.x.stop(x) }
    }

    fn value(&self, layer: &Layer, stop: f64) -> Option<String> {
        // Where a curve steps, the later value is the one that holds.
        let datum = layer.points.chunks(layer.stride).rfind(|datum| self.place(datum) == stop)?;
        let axis = if self.has_rows() { &self.figure.x } else { &self.figure.y };
        let show = |at: usize| axis.show(if self.has_rows() { datum[at].0 } else { datum[at].1 });
        let value = match layer.shape {
            Shape::Band => format!("{} to {}", show(0), show(1)),
            Shape::Intervals => format!("{} ({} to {})", show(0), show(1), show(2)),
            Shape::Ranges => format!("{} to {}", show(0), show(1)),
            Shape::Bars => show(1),
            _ => show(0),
        };
        Some(format!(
            "{}: {value}",
            if layer.label.is_empty() { &axis.label } else { &layer.label }
        ))
    }
}
