//! The sizes that are summed over.
//!
//! Point i is the whole number i up to a `junction` J, and J e^((i − J) / J) above it. So the step
//! is one person at first, and then a share 1 / J of the size. Each point stands for the `people`
//! in its step, which makes a sum over points the trapezoid rule for the sum over whole numbers.

use std::ops::Range;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Lattice {
    pub(super) junction: usize,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Point {
    pub(super) index: usize,
    pub(super) size: f64,
    pub(super) ln_size: f64,
    pub(super) people: f64,
}

impl Point {
    /// Its weight under a prior of 1 / size.
    pub(super) fn share(&self) -> f64 {
        self.people / self.size
    }
}

impl Lattice {
    /// With steps in ln(size) of at most `step` above the junction.
    pub(super) fn new(step: f64) -> Self {
        Self { junction: step.recip().ceil() as usize }
    }

    pub(super) fn step(self) -> f64 {
        (self.junction as f64).recip()
    }

    pub(super) fn point(self, index: usize) -> Point {
        let junction = self.junction as f64;
        if index <= self.junction {
            // Euler and Maclaurin's term for the step starting to grow at the junction.
            let people = if index == self.junction { 1.0 + self.step() / 12.0 } else { 1.0 };
            return Point { index, size: index as f64, ln_size: (index as f64).ln(), people };
        }
        let rise = (index - self.junction) as f64 / junction;
        let people = rise.exp();
        Point { index, size: junction * people, ln_size: junction.ln() + rise, people }
    }

    /// The index of a size, with a fraction where it falls between points.
    pub(super) fn place(self, size: f64) -> f64 {
        let junction = self.junction as f64;
        if size <= junction { size } else { junction * (1.0 + (size / junction).ln()) }
    }

    /// The indices of the points that span these sizes.
    pub(super) fn span(self, low: f64, high: f64) -> Range<usize> {
        self.place(low).max(1.0) as usize..self.place(high).ceil() as usize + 1
    }
}

/// The points that some round needs, in order. Where no round needs any, there is a gap.
pub(super) struct Grid {
    pub(super) lattice: Lattice,
    pub(super) points: Vec<Point>,
}

impl Grid {
    pub(super) fn new(lattice: Lattice, spans: &[Range<usize>]) -> Self {
        let mut spans = spans.to_vec();
        spans.sort_by_key(|span| span.start);
        let mut points: Vec<Point> = Vec::new();
        for span in spans {
            let next = points.last().map_or(0, |point| point.index + 1);
            points.extend((span.start.max(next)..span.end).map(|index| lattice.point(index)));
        }
        Self { lattice, points }
    }

    /// Where one of the spans lies among the points.
    pub(super) fn window(&self, span: &Range<usize>) -> Range<usize> {
        let start = self.points.partition_point(|point| point.index < span.start);
        start..start + span.len()
    }
}
