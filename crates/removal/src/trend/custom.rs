//! Any growth prior on the lattice, one density at a time.
//!
//! With x = ln(size), the step from point i to point k has probability leave_i × S_ik × share_k.
//! S_ik is the density at x_k − x_i, averaged over k's step where that holds many people, so that
//! kinks and jumps in it do no harm. leave_i makes the row sum to 1.

use super::lanes::Lanes;
use super::lattice::{Grid, Lattice, Point};
use crate::{Error, GrowthPrior};
use std::ops::Range;
use std::sync::{Arc, OnceLock};

/// Changes are looked for up to a factor of e²⁰ either way.
const WIDEST: f64 = 20.0;
/// A density this many logs below its peak adds nothing to a row's sum.
const NEGLIGIBLE: f64 = 30.0;
/// Values of the density in the average over one step.
const SAMPLES: u32 = 8;
/// Steps of the lattice across the narrowest density's middle half.
const STEPS_A_SPREAD: f64 = 8.0;
/// Below this, a dense matrix would be too slow; above it, the marginals too coarse.
const LATTICE_STEPS: (f64, f64) = (0.004, 0.02);

/// What a scan of one density finds.
#[derive(Clone, Copy)]
struct Outline {
    ln_peak: f64,
    /// The width of its middle half.
    spread: f64,
    /// The largest change that matters.
    extent: f64,
}

pub(super) struct Block {
    prior: Arc<dyn GrowthPrior>,
    which: usize,
    pub(super) weight: f64,
    outline: Outline,
    pub(super) lattice: Lattice,
    /// S between points above the junction, by their difference in index plus `reach`.
    even: Vec<f64>,
    reach: usize,
    /// Z of the points whose rows meet the junction, and then of all the rest.
    totals: Vec<OnceLock<f64>>,
}

/// One block for each density that has any weight.
pub(super) fn blocks(prior: &Arc<dyn GrowthPrior>) -> Result<Vec<Block>, Error> {
    let weights = prior.weights();
    let total: f64 = weights.iter().sum();
    if !(total > 0.0 && total.is_finite() && weights.iter().all(|weight| *weight >= 0.0)) {
        return Err(Error::Numerical(
            "the growth prior's weights must be 0 or more, and not all 0".into(),
        ));
    }
    let used = (0..weights.len()).filter(|&which| weights[which] > 0.0);
    let outlines = used.map(|which| Ok((which, outline(&**prior, which)?)));
    let outlines = outlines.collect::<Result<Vec<_>, Error>>()?;
    let narrowest = outlines.iter().map(|(_, outline)| outline.spread).fold(f64::MAX, f64::min);
    let lattice =
        Lattice::new((narrowest / STEPS_A_SPREAD).clamp(LATTICE_STEPS.0, LATTICE_STEPS.1));
    let each = outlines.into_iter().map(|(which, outline)| {
        let reach = (outline.extent / lattice.step()).ceil() as usize + 1;
        let totals = vec![OnceLock::new(); lattice.junction + reach + 2];
        let mut block = Block {
            prior: prior.clone(),
            which,
            weight: weights[which] / total,
            outline,
            lattice,
            even: Vec::new(),
            reach,
            totals,
        };
        block.even = (0..=2 * reach)
            .map(|at| block.averaged((at as f64 - reach as f64) * lattice.step()))
            .collect();
        block
    });
    Ok(each.collect())
}

/// Scans a density at places that are densest near no change.
fn outline(prior: &dyn GrowthPrior, which: usize) -> Result<Outline, Error> {
    const HALF: i32 = 2_000;
    const FINEST: f64 = 0.01;
    let place =
        |i: i32| FINEST * ((WIDEST / FINEST).asinh() * f64::from(i) / f64::from(HALF)).sinh();
    let scan: Vec<_> =
        (-HALF..=HALF).map(|i| (place(i), prior.ln_density(which, place(i)))).collect();
    let ln_peak = scan.iter().map(|(_, height)| *height).fold(f64::NEG_INFINITY, f64::max);
    if !ln_peak.is_finite() || scan.iter().any(|(_, height)| height.is_nan()) {
        return Err(Error::Numerical(
            "the growth prior gave NaN or infinity, or has no weight".into(),
        ));
    }
    let mut below = vec![0.0];
    for ends in scan.windows(2) {
        below.push(below[below.len() - 1] + (ends[0].1 - ln_peak).exp() * (ends[1].0 - ends[0].0));
    }
    let quantile =
        |share: f64| scan[below.partition_point(|mass| *mass < share * below[scan.len() - 1])].0;
    let matters = scan.iter().filter(|(_, height)| *height > ln_peak - NEGLIGIBLE);
    let extent = matters.map(|(change, _)| change.abs()).fold(0.0, f64::max);
    Ok(Outline { ln_peak, spread: (quantile(0.75) - quantile(0.25)).max(1e-6), extent })
}

impl Block {
    pub(super) fn spread(&self) -> f64 {
        self.outline.spread
    }

    /// The log density, with its peak at 0.
    pub(super) fn ln_density(&self, change: f64) -> f64 {
        self.prior.ln_density(self.which, change) - self.outline.ln_peak
    }

    fn averaged(&self, change: f64) -> f64 {
        let offset =
            |i: u32| ((f64::from(i) + 0.5) / f64::from(SAMPLES) - 0.5) * self.lattice.step();
        (0..SAMPLES).map(|i| self.ln_density(change + offset(i)).exp()).sum::<f64>()
            / f64::from(SAMPLES)
    }

    /// S. Past the extent it is too slight to need averaging, but may be all that links two rounds.
    fn link(&self, from: &Point, to: &Point) -> f64 {
        let (junction, change) = (self.lattice.junction, to.ln_size - from.ln_size);
        match self.even.get((to.index + self.reach).wrapping_sub(from.index)) {
            Some(even) if from.index.min(to.index) > junction => *even,
            _ if to.index <= junction || change.abs() > self.outline.extent => {
                self.ln_density(change).exp()
            }
            _ => self.averaged(change),
        }
    }

    /// Z at the point of this index.
    pub(super) fn total(&self, index: usize) -> f64 {
        let index = index.min(self.totals.len() - 1);
        *self.totals[index].get_or_init(|| {
            let from = self.lattice.point(index);
            let row = (1..=index.max(self.lattice.junction) + self.reach)
                .map(|index| self.lattice.point(index));
            row.map(|to| self.link(&from, &to) * to.share()).sum()
        })
    }
}

/// A block on one grid. It uses the first lane alone.
pub(super) struct Kernel {
    /// S, a row for each earlier point.
    rows: Vec<Vec<f64>>,
    pub(super) leave: Vec<Lanes>,
}

fn first_lane(value: f64) -> Lanes {
    let mut lanes = Lanes::ZERO;
    lanes.0[0] = value;
    lanes
}

impl Kernel {
    pub(super) fn new(block: &Block, grid: &Grid) -> Self {
        let row = |from| grid.points.iter().map(|to| block.link(from, to)).collect();
        let leave = grid.points.iter().map(|point| first_lane(block.total(point.index)).inverse());
        Self { rows: grid.points.iter().map(row).collect(), leave: leave.collect() }
    }

    pub(super) fn weights(block: &Block) -> Lanes {
        first_lane(block.weight)
    }

    /// Σ_i S_ik × mass_i at each later point k.
    pub(super) fn forward(
        &self,
        earlier: &Range<usize>,
        masses: &[Lanes],
        later: &Range<usize>,
    ) -> Vec<Lanes> {
        let mut sums = vec![0.0; later.len()];
        for (row, mass) in self.rows[earlier.clone()].iter().zip(masses) {
            sums.iter_mut()
                .zip(&row[later.clone()])
                .for_each(|(sum, link)| *sum += link * mass.0[0]);
        }
        sums.into_iter().map(first_lane).collect()
    }

    /// Σ_k S_ik × mass_k at each earlier point i.
    pub(super) fn backward(
        &self,
        later: &Range<usize>,
        masses: &[Lanes],
        earlier: &Range<usize>,
    ) -> Vec<Lanes> {
        let sum = |row: &Vec<f64>| {
            row[later.clone()].iter().zip(masses).map(|(link, mass)| link * mass.0[0]).sum()
        };
        self.rows[earlier.clone()].iter().map(sum).map(first_lane).collect()
    }

    /// A function from a later point and a uniform number to an earlier point.
    pub(super) fn sampler(
        &self,
        earlier: Range<usize>,
        masses: Vec<f64>,
    ) -> impl Fn(usize, f64) -> usize {
        move |later, uniform| {
            let weights =
                self.rows[earlier.clone()].iter().zip(&masses).map(|(row, mass)| row[later] * mass);
            let mut goal = uniform * weights.clone().sum::<f64>();
            let found = weights.into_iter().position(|weight| {
                goal -= weight;
                goal < 0.0
            });
            earlier.start + found.unwrap_or(masses.len() - 1)
        }
    }
}
