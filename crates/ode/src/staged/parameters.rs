//! The parameters, in named blocks. Each block is the coefficients of one curve.
//!
//! They are numbered in the order in which they first have a say, whatever their curve. A year then
//! depends on one run of them, which the derivatives and the linear algebra make use of.

use crate::squares::spline::Spline;
use std::ops::{Add, Mul, RangeInclusive, Sub};

const YEARS_A_KNOT: usize = 5;
const MOST_KNOTS: usize = 12;

/// One of the curves that the staged method fits.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum CurveName {
    /// The log of the new infections a year, ln I. A cubic spline.
    Infections,
    /// The log of the detection rate at CD4 counts of 500 and over, ln δ₁. A cubic spline.
    Detection,
    /// What each year adds to the log of every stage's detection rate.
    DetectionShocks,
    /// The log of the detection rate in this stage (2, 3 or 4) over that in the one before. A line
    /// through knots five years apart.
    StageRatio(usize),
    /// The log odds of being diagnosed at once on leaving primary infection, p. A line. This and those
    /// that follow are there only if the data call for them.
    Prompt,
    /// The log odds that someone infected here was born abroad, m. A line.
    BornAbroad,
    /// The log of the mean years for which they have lived here, ln g. A line.
    YearsHere,
    /// The log of the people a year who arrive infected and undiagnosed, ln A. A cubic spline.
    Arrivals,
    /// What each year adds to that.
    ArrivalShocks,
    /// Where origins are not recorded, the log of those arrivals over the infections here, w. A line.
    ArrivalRatio,
    /// The log of the mean years from their infection to their arrival, ln c. A constant.
    YearsBeforeArrival,
    /// The log of migrants' detection rates over other people's, k. A constant.
    MigrantDetection,
    /// The log of the rate of screening in the calendar year of arrival, ln s. A line.
    Screening,
    /// The log of the share of that rate which holds in the next year, ln l. A constant.
    LaterScreening,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Term {
    pub(super) index: usize,
    pub(super) weight: f64,
}

/// A weighted sum of parameters, such as a curve's value in some year. Levels can be added,
/// subtracted, and multiplied by a number.
#[derive(Debug, Clone, Default)]
pub struct Level(pub(super) Vec<Term>);

impl Level {
    pub(super) fn at(&self, parameters: &[f64]) -> f64 {
        self.0.iter().map(|term| term.weight * parameters[term.index]).sum()
    }

    /// Adds `factor` times its gradient to `slopes`.
    pub(super) fn add_to(&self, slopes: &mut [f64], factor: f64) {
        self.0.iter().for_each(|term| slopes[term.index] += factor * term.weight);
    }
}

impl Add for Level {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        self.0.extend(other.0);
        self
    }
}

impl Sub for Level {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + other * -1.0
    }
}

impl Mul<f64> for Level {
    type Output = Self;

    fn mul(mut self, factor: f64) -> Self {
        self.0.iter_mut().for_each(|term| term.weight *= factor);
        self
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Shape {
    /// With a knot every two years or so.
    Spline,
    /// A value for each of its years, and nought in any other.
    Yearly,
    /// Straight between knots.
    Line,
    Constant,
}

/// A curve over some years, as a [`CurvePrior`](crate::CurvePrior) sees it.
#[derive(Debug, Clone)]
pub struct Curve {
    name: CurveName,
    shape: Shape,
    years: RangeInclusive<i32>,
    /// Where each coefficient is among the parameters.
    pub(super) indices: Vec<usize>,
}

impl Curve {
    pub(super) fn new(name: CurveName, shape: Shape, years: RangeInclusive<i32>) -> Self {
        let length = years.clone().count();
        let size = match shape {
            Shape::Spline => Spline::over(length).size(),
            Shape::Yearly => length,
            Shape::Line => (1 + length.div_ceil(YEARS_A_KNOT)).min(MOST_KNOTS),
            Shape::Constant => 1,
        };
        Self { name, shape, years, indices: vec![0; size] }
    }

    /// Which curve it is.
    pub fn name(&self) -> CurveName {
        self.name
    }

    /// The years that it spans. They may start before the table does.
    pub fn years(&self) -> RangeInclusive<i32> {
        self.years.clone()
    }

    /// Its value in the middle of `year`. Outside its years it keeps the nearest value, but shocks
    /// are nought.
    pub fn at(&self, year: i32) -> Level {
        self.during(year, 0.5)
    }

    /// Its coefficients, in order of time.
    pub fn coefficients(&self) -> Vec<Level> {
        (0..self.indices.len()).map(|first| self.sum(first, &[1.0])).collect()
    }

    /// Of the coefficients from the `first`.
    pub(super) fn sum(&self, first: usize, weights: &[f64]) -> Level {
        let terms = self.indices[first..].iter().zip(weights).filter(|(_, weight)| **weight != 0.0);
        Level(terms.map(|(&index, &weight)| Term { index, weight }).collect())
    }

    fn length(&self) -> usize {
        (self.years.end() + 1 - self.years.start()) as usize
    }

    /// At this `part` of the way through `year`.
    pub(super) fn during(&self, year: i32, part: f64) -> Level {
        let time = f64::from(year) - f64::from(*self.years.start()) + part;
        match self.shape {
            Shape::Spline => {
                let (piece, weights) = Spline::over(self.length()).weights(time);
                self.sum(piece, &weights.map(|weight| weight / 6.0))
            }
            Shape::Constant => self.sum(0, &[1.0]),
            Shape::Yearly if !self.years.contains(&year) => Level::default(),
            Shape::Yearly => self.sum((year - self.years.start()) as usize, &[1.0]),
            Shape::Line => {
                let gaps = self.indices.len() - 1;
                let place = (time / self.length() as f64).clamp(0.0, 1.0) * gaps as f64;
                let knot = (place as usize).min(gaps - 1);
                self.sum(knot, &[1.0 + knot as f64 - place, place - knot as f64])
            }
        }
    }

    /// The times at which a coefficient first has a say, and has most.
    pub(super) fn times(&self, coefficient: usize) -> [f64; 2] {
        let (centre, reach) = match self.shape {
            Shape::Spline => {
                let spline = Spline::over(self.length());
                (spline.centre(coefficient), 2.0 * spline.spacing())
            }
            Shape::Yearly => (coefficient as f64 + 0.5, 0.5),
            _ if coefficient == 0 => (0.0, f64::INFINITY),
            _ => {
                let spacing = self.length() as f64 / (self.indices.len() - 1) as f64;
                (coefficient as f64 * spacing, spacing)
            }
        };
        [centre - reach, centre].map(|time| f64::from(*self.years.start()) + time)
    }
}

/// Gives every coefficient its place among the parameters.
pub(super) fn number(curves: &mut [Curve]) {
    let of_curve = |(which, curve): (usize, &Curve)| {
        (0..curve.indices.len()).map(|own| (curve.times(own)[0], which, own)).collect::<Vec<_>>()
    };
    let mut all: Vec<_> = curves.iter().enumerate().flat_map(of_curve).collect();
    all.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (index, (_, which, own)) in all.into_iter().enumerate() {
        curves[which].indices[own] = index;
    }
}
