//! What a figure shows.

use crate::Axis;
use serde::Serialize;

/// Layers of data on two axes. It serialises for other programs to draw, in a form that may change.
#[derive(Debug, Clone, Serialize)]
pub struct Figure {
    pub(crate) title: String,
    pub(crate) subject: String,
    pub(crate) caption: String,
    pub(crate) x: Axis,
    pub(crate) y: Axis,
    pub(crate) layers: Vec<Layer>,
}

impl Figure {
    /// A figure with nothing on it yet.
    pub fn new(title: impl Into<String>, x: Axis, y: Axis) -> Self {
        Self {
            title: title.into(),
            subject: String::new(),
            caption: String::new(),
            x,
            y,
            layers: Vec::new(),
        }
    }

    /// For a figure that stands alone.
    pub(crate) fn full_title(&self) -> String {
        match self.subject.as_str() {
            "" => self.title.clone(),
            subject => format!("{subject}: {}", self.title),
        }
    }

    /// Adds a sentence or two on how to read it.
    #[must_use]
    pub fn with_caption(self, caption: impl Into<String>) -> Self {
        Self { caption: caption.into(), ..self }
    }

    /// Draws a layer over the earlier ones.
    #[must_use]
    pub fn with(self, layer: Layer) -> Self {
        self.with_all([layer])
    }

    /// Draws several layers.
    #[must_use]
    pub fn with_all(mut self, layers: impl IntoIterator<Item = Layer>) -> Self {
        self.layers.extend(layers);
        self
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
pub(crate) enum Shape {
    Line,
    Trace,
    Points,
    Band,
    Intervals,
    Ranges,
    Bars,
    Vertical,
    Horizontal,
}

/// One series. A label puts it in the legend; points that are not finite are left out.
#[derive(Debug, Clone, Serialize)]
pub struct Layer {
    pub(crate) label: String,
    pub(crate) shape: Shape,
    /// Each datum is one or more (x, y) points, `stride` of them.
    pub(crate) points: Vec<(f64, f64)>,
    pub(crate) stride: usize,
    pub(crate) series: usize,
    pub(crate) dashed: bool,
}

impl Layer {
    fn new<const N: usize>(
        label: impl Into<String>,
        shape: Shape,
        data: impl Iterator<Item = [(f64, f64); N]>,
    ) -> Self {
        let finite = data.filter(|datum| datum.iter().all(|(x, y)| x.is_finite() && y.is_finite()));
        Self {
            label: label.into(),
            shape,
            points: finite.flatten().collect(),
            stride: N,
            series: 0,
            dashed: false,
        }
    }

    /// A line through (x, y) points.
    pub fn line(label: impl Into<String>, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self::new(label, Shape::Line, points.into_iter().map(|point| [point]))
    }

    /// A hairline, for many points.
    pub fn trace(label: impl Into<String>, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self { shape: Shape::Trace, ..Self::line(label, points) }
    }

    /// A marker at each (x, y).
    pub fn points(label: impl Into<String>, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self { shape: Shape::Points, ..Self::line(label, points) }
    }

    /// A shaded band through (x, lower, upper).
    pub fn band(label: impl Into<String>, data: impl IntoIterator<Item = (f64, f64, f64)>) -> Self {
        Self::new(
            label,
            Shape::Band,
            data.into_iter().map(|(x, lower, upper)| [(x, lower), (x, upper)]),
        )
    }

    /// A row for each [value, lower, upper], on a vertical axis of categories.
    pub fn intervals(label: impl Into<String>, rows: impl IntoIterator<Item = [f64; 3]>) -> Self {
        Self::new(
            label,
            Shape::Intervals,
            rows.into_iter().zip(0..).map(|(row, y)| row.map(|x| (x, f64::from(y)))),
        )
    }

    /// A row for each [lower, upper] that has no estimate, on a vertical axis of categories.
    pub fn ranges(label: impl Into<String>, rows: impl IntoIterator<Item = [f64; 2]>) -> Self {
        Self { shape: Shape::Ranges, ..Self::bars(label, rows) }
    }

    /// A bar for each [from, to], on a vertical axis of categories.
    pub fn bars(label: impl Into<String>, rows: impl IntoIterator<Item = [f64; 2]>) -> Self {
        Self::new(
            label,
            Shape::Bars,
            rows.into_iter().zip(0..).map(|(row, y)| row.map(|x| (x, f64::from(y)))),
        )
    }

    /// A dashed grey rule from top to bottom.
    pub fn vertical(label: impl Into<String>, x: f64) -> Self {
        Self { shape: Shape::Vertical, dashed: true, ..Self::line(label, [(x, 0.0)]) }
    }

    /// A dashed grey rule from side to side.
    pub fn horizontal(label: impl Into<String>, y: f64) -> Self {
        Self { shape: Shape::Horizontal, dashed: true, ..Self::line(label, [(0.0, y)]) }
    }

    /// Gives it the colour and marker of another series, counted from 0.
    #[must_use]
    pub fn series(self, series: usize) -> Self {
        Self { series, ..self }
    }

    /// Draws its line dashed.
    #[must_use]
    pub fn dashed(self) -> Self {
        Self { dashed: true, ..self }
    }
}
