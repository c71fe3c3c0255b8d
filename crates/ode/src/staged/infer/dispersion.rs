//! How much each count is trusted: its dispersion, and whether it is odd.
//!
//! Noise belongs to a stream and an era. With r a count's residual, f its degrees of freedom less its
//! leverage, and K a triangle over twelve years each way,
//!
//! ```text
//! era = (Σ K ρ r² + 2) / (Σ K f + 2) over all streams,    dispersion = (Σ K ρ r² + 10 era) / (Σ K f + 10)
//! ```
//!
//! and each is at least 1. A count is odd if its z, the residual in SDs with itself left out of the fit
//! and the dispersion, is far out. Its weight is ρ / dispersion, where ρ = min(1, (3.5 / z)⁴).

use crate::staged::posterior::density::Posterior;
use crate::staged::posterior::linear::Linear;

const ERA: i32 = 12;
/// Poisson noise, and the era's, count as so many degrees of freedom.
const POISSON_WEIGHT: f64 = 2.0;
const ERA_WEIGHT: f64 = 10.0;
/// Below this, a count's residual is far from normal, and says nothing of dispersion.
const TELLING_COUNT: f64 = 2.0;
/// Chance takes one count in 2,000 this far out.
const FAR: f64 = 3.5;
/// Under this ρ, which is at 4.4 SDs, a count is reported.
const ODD: f64 = 0.4;
/// A count that the fit follows more closely than this cannot be judged.
const MOST_LEVERAGE: f64 = 0.9;

/// Sums of ρ r² and of f.
#[derive(Debug, Clone, Copy, Default)]
struct Scatter {
    squares: f64,
    freedom: f64,
}

impl Scatter {
    fn plus(self, factor: f64, other: Self) -> Self {
        Self {
            squares: self.squares + factor * other.squares,
            freedom: self.freedom + factor * other.freedom,
        }
    }

    /// Drawn toward `usual`, which has this weight.
    fn dispersion(self, usual: f64, weight: f64) -> f64 {
        ((self.squares + weight * usual) / (self.freedom.max(0.0) + weight)).max(1.0)
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Dispersion {
    /// Over all streams and years.
    pub(crate) overall: f64,
    /// Over all streams, in each year from the first.
    pub(crate) by_year: Vec<f64>,
    /// Each datum's ρ.
    trust: Vec<f64>,
}

impl Dispersion {
    pub(super) fn new(data: usize, years: usize) -> Self {
        Self { overall: 1.0, by_year: vec![1.0; years], trust: vec![1.0; data] }
    }

    /// The places of the data that are odd.
    pub(super) fn odd(&self) -> impl Iterator<Item = usize> {
        (0..self.trust.len()).filter(|&datum| self.trust[datum] < ODD)
    }

    /// Sets the counts' weights anew, and gives the most that any weight's log moved. `leverages` are those
    /// of the totals, and `fixed` is the sum of every datum's: the parameters that the data fix.
    pub(super) fn update(
        &mut self,
        posterior: &mut Posterior<'_>,
        linear: &Linear,
        leverages: &[f64],
        fixed: f64,
        first: i32,
    ) -> f64 {
        let data = &posterior.data.all;
        let is_telling =
            |datum: usize| data[datum].freedom.is_some() && linear.expected[datum] > TELLING_COUNT;
        let parts = (0..data.len()).filter(|&datum| is_telling(datum) && !data[datum].is_total());
        // The parts of splits have little leverage each, so they share what is left of it.
        let shared = (fixed - leverages.iter().sum::<f64>())
            / parts.filter_map(|datum| data[datum].freedom).sum::<f64>();
        let left = |datum: usize| {
            let leverage =
                if data[datum].is_total() { leverages[datum] } else { shared.clamp(0.0, 0.5) };
            data[datum].freedom.unwrap_or(1.0) * (1.0 - leverage).max(0.0)
        };
        let squares: Vec<_> = data
            .iter()
            .zip(&linear.expected)
            .map(|(own, at)| posterior.residual(own, *at).powi(2))
            .collect();
        let own: Vec<_> = (0..data.len())
            .map(|datum| Scatter {
                squares: self.trust[datum] * squares[datum],
                freedom: left(datum),
            })
            .zip(0..)
            .map(|(own, datum)| if is_telling(datum) { own } else { Scatter::default() })
            .collect();

        let streams = data.iter().map(|datum| datum.stream + 1).max().unwrap_or(0);
        let mut yearly = vec![vec![Scatter::default(); self.by_year.len()]; streams];
        for (datum, own) in data.iter().zip(&own) {
            let sum = &mut yearly[datum.stream][(datum.year - first) as usize];
            *sum = sum.plus(1.0, *own);
        }
        let of_stream: Vec<_> = yearly.iter().map(|years| smoothed(years)).collect();
        let of_era = |year: usize| {
            of_stream.iter().fold(Scatter::default(), |sum, own| sum.plus(1.0, own[year]))
        };
        let of_era: Vec<_> = (0..self.by_year.len()).map(of_era).collect();
        self.by_year = of_era.iter().map(|era| era.dispersion(1.0, POISSON_WEIGHT)).collect();
        self.overall = own
            .iter()
            .fold(Scatter::default(), |sum, own| sum.plus(1.0, *own))
            .dispersion(1.0, POISSON_WEIGHT);

        let lefts: Vec<_> =
            (0..data.len()).map(|datum| left(datum).max(1.0 - MOST_LEVERAGE)).collect();
        let mut moved: f64 = 0.0;
        for (place, datum) in
            posterior.data.all.iter_mut().enumerate().filter(|(_, own)| own.freedom.is_some())
        {
            let year = (datum.year - first) as usize;
            let dispersion = |itself: f64| {
                let era =
                    of_era[year].plus(itself - 1.0, own[place]).dispersion(1.0, POISSON_WEIGHT);
                of_stream[datum.stream][year]
                    .plus(itself - 1.0, own[place])
                    .dispersion(era, ERA_WEIGHT)
            };
            // Left out, its residual would be r / (1 − h), and the fit there would have its own variance.
            let (others, left) = (dispersion(0.0), lefts[place]);
            let of_fit =
                if datum.is_total() { (1.0 - left) / left / datum.weight.powi(2) } else { 0.0 };
            let far = if datum.is_total() {
                squares[place] / left.powi(2)
            } else {
                squares[place] / left
            };
            let is_ours = datum.stream < posterior.data.ours;
            self.trust[place] =
                if is_ours { (FAR * FAR * (others + of_fit) / far).powi(2).min(1.0) } else { 1.0 };
            let weight = (self.trust[place] / dispersion(1.0)).sqrt();
            moved = moved.max((weight / datum.weight).ln().abs() * self.trust[place].sqrt());
            datum.weight = weight;
        }
        moved
    }
}

/// Each year's sum over its era, under K.
fn smoothed(years: &[Scatter]) -> Vec<Scatter> {
    let each = (0..years.len() as i32).map(|year| {
        let near = (year - ERA).max(0)..(year + ERA).min(years.len() as i32);
        let weight = |other: i32| 1.0 - f64::from((year - other).abs()) / f64::from(ERA);
        near.fold(Scatter::default(), |sum, other| sum.plus(weight(other), years[other as usize]))
    });
    each.collect()
}
