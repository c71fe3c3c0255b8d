//! The model summed one person at a time, sharing no code with the engines.

use statrs::function::beta::ln_beta;
use statrs::function::gamma::ln_gamma;
use undercount_removal::{Estimate, GrowthPrior, Model, Robust};

/// Simpson's points and weights from `low` to `high`, evenly spaced in their logarithm.
pub(super) fn log_simpson(low: f64, high: f64, steps: u32) -> Vec<(f64, f64)> {
    let weight = |i| if i == 0 || i == steps { 1.0 } else { f64::from(2 + 2 * (i % 2)) };
    let point = |i| low * (high / low).powf(f64::from(i) / f64::from(steps));
    (0..=steps).map(|i| (point(i), weight(i))).collect()
}

pub(super) fn ln_beta_binomial(seen: f64, people: f64, mean: f64, dispersion: f64) -> f64 {
    let missed = people - seen;
    let ways = ln_gamma(people + 1.0) - ln_gamma(missed + 1.0) - ln_gamma(seen + 1.0);
    if dispersion == 0.0 {
        return ways + seen * mean.ln() + missed * (1.0 - mean).ln();
    }
    let a = dispersion.powi(-2);
    let b = a * (1.0 - mean) / mean;
    ways + ln_beta(a + seen, b + missed) - ln_beta(a, b)
}

/// The probabilities of going from each size to each other. Entry i is for i + 1 people.
pub(super) enum Step {
    /// Every one of them, written out.
    Table(Vec<Vec<f64>>),
    /// Ours, which is h^s h′^−s above h and its inverse below, so that running sums apply it.
    Laplace { powers: Vec<f64>, totals: Vec<f64> },
}

impl Step {
    pub(super) fn table(ln_density: impl Fn(f64) -> f64, largest: usize) -> Self {
        let row = |from: usize| {
            let weight = |to: usize| ln_density((to as f64 / from as f64).ln()).exp() / to as f64;
            let total: f64 = (1..=40 * largest).map(weight).sum();
            (1..=largest).map(|to| weight(to) / total).collect()
        };
        Self::Table((1..=largest).map(row).collect())
    }

    pub(super) fn tables(prior: &dyn GrowthPrior, largest: usize) -> Vec<(Self, f64)> {
        let table = |which| Self::table(|change| prior.ln_density(which, change), largest);
        (0..).map(table).zip(prior.weights()).collect()
    }

    pub(super) fn ours(largest: usize) -> Vec<(Self, f64)> {
        let step = |sigma: f64| {
            let powers: Vec<_> = (1..=largest).map(|h| (h as f64).powf(1.0 / sigma)).collect();
            let inverses: Vec<_> = (1..=largest).map(|h| 1.0 / h as f64).collect();
            // The sum past the largest size is an integral.
            let rest = |h: usize| sigma * (h as f64 / (largest as f64 + 0.5)).powf(1.0 / sigma);
            let totals = spread(&powers, &inverses).into_iter().zip(1..);
            Self::Laplace { totals: totals.map(|(sum, h)| sum + rest(h)).collect(), powers }
        };
        log_simpson(0.02, 0.5, 16).into_iter().map(|(sigma, w)| (step(sigma), w)).collect()
    }

    fn forward(&self, masses: &[f64]) -> Vec<f64> {
        match self {
            Self::Table(rows) => (0..masses.len())
                .map(|to| rows.iter().zip(masses).map(|(row, mass)| row[to] * mass).sum())
                .collect(),
            Self::Laplace { powers, totals } => {
                let leaving: Vec<_> = masses.iter().zip(totals).map(|(m, z)| m / z).collect();
                per_person(&spread(powers, &leaving))
            }
        }
    }

    fn backward(&self, masses: &[f64]) -> Vec<f64> {
        match self {
            Self::Table(rows) => rows.iter().map(|row| times(row, masses).iter().sum()).collect(),
            Self::Laplace { powers, totals } => {
                spread(powers, &per_person(masses)).iter().zip(totals).map(|(m, z)| m / z).collect()
            }
        }
    }

    /// The probabilities of the sizes after `size`.
    pub(super) fn after(&self, size: usize, largest: usize) -> Vec<f64> {
        self.forward(&(1..=largest).map(|h| f64::from(h == size)).collect::<Vec<_>>())
    }
}

/// Σ over i of mass_i times the lesser of power_i and power_k over the greater, at each k.
fn spread(powers: &[f64], masses: &[f64]) -> Vec<f64> {
    let (mut sums, mut below, mut above) = (vec![0.0; masses.len()], 0.0, 0.0);
    for up in 0..masses.len() {
        let down = masses.len() - 1 - up;
        below += masses[up] * powers[up];
        sums[up] += below / powers[up];
        sums[down] += above * powers[down];
        above += masses[down] / powers[down];
    }
    sums
}

fn per_person(masses: &[f64]) -> Vec<f64> {
    masses.iter().zip(1..).map(|(mass, size)| mass / f64::from(size)).collect()
}

fn times(first: &[f64], second: &[f64]) -> Vec<f64> {
    first.iter().zip(second).map(|(a, b)| a * b).collect()
}

/// What one round saw of a pool, and the least that the pool can hold.
pub(super) type Seen = (Option<u64>, u64);

#[derive(Debug, Clone)]
pub(super) struct Case {
    pub(super) tested: Vec<u64>,
    pub(super) dispersion: f64,
    pub(super) reach: (f64, f64),
    /// Sizes above this are left out.
    pub(super) largest: usize,
}

impl Case {
    pub(super) fn model(&self) -> Model {
        let capture = Robust::new().with_reach(self.reach.0, self.reach.1).unwrap();
        Model::trend().with_capture(capture.with_dispersion(self.dispersion).unwrap())
    }

    pub(super) fn mean(&self, round: usize, reach: f64) -> f64 {
        reach * self.tested[round] as f64 / *self.tested.iter().max().unwrap() as f64
    }

    /// For each round and size, the probability of that size and all the counts, given the reach.
    pub(super) fn given(&self, pool: &[Seen], steps: &[(Step, f64)], reach: f64) -> Vec<Vec<f64>> {
        let likelihood = |(round, &(seen, floor)): (usize, &Seen)| {
            let at = |size: u64| match seen {
                _ if size < floor.max(seen.unwrap_or(0)) => 0.0,
                None => 1.0,
                Some(seen) => {
                    let mean = self.mean(round, reach);
                    ln_beta_binomial(seen as f64, size as f64, mean, self.dispersion).exp()
                }
            };
            (1..=self.largest as u64).map(at).collect()
        };
        let own: Vec<Vec<f64>> = pool.iter().enumerate().map(likelihood).collect();
        let mut totals = vec![vec![0.0; self.largest]; pool.len()];
        for (step, weight) in steps {
            let mut filtered = vec![per_person(&own[0])];
            for own in &own[1..] {
                filtered.push(times(own, &step.forward(filtered.last().unwrap())));
            }
            let mut later = vec![*weight; self.largest];
            for round in (0..pool.len()).rev() {
                add(&mut totals[round], &times(&filtered[round], &later), 1.0);
                later = step.backward(&times(&later, &own[round]));
            }
        }
        totals
    }

    /// The same over the log-uniform reach, times some `evidence` on it.
    pub(super) fn posterior(
        &self,
        pool: &[Seen],
        steps: &[(Step, f64)],
        slices: u32,
        evidence: impl Fn(f64) -> f64,
    ) -> Vec<Vec<f64>> {
        let mut totals = vec![vec![0.0; self.largest]; pool.len()];
        for (reach, weight) in log_simpson(self.reach.0, self.reach.1, slices) {
            let weight = weight * evidence(reach);
            for (total, own) in totals.iter_mut().zip(self.given(pool, steps, reach)) {
                add(total, &own, weight);
            }
        }
        totals
    }
}

pub(super) fn add(sums: &mut [f64], terms: &[f64], factor: f64) {
    sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += factor * term);
}

/// The first place at which the weights so far reach this share.
pub(super) fn quantile(weights: &[f64], share: f64) -> usize {
    let mut left = share * weights.iter().sum::<f64>();
    let reached = |weight: &f64| {
        left -= weight;
        left <= 0.0
    };
    weights.iter().position(reached).unwrap()
}

/// Holds an estimate to the stated accuracy, given the weights of the sizes from `first` up.
#[track_caller]
pub(super) fn assert_agrees(got: Estimate, first: f64, weights: &[f64], context: &str) {
    for (value, share) in [(got.lower, 0.025), (got.median, 0.5), (got.upper, 0.975)] {
        let want = first + quantile(weights, share) as f64;
        let allowed = f64::max(1.0, 0.005 * want);
        assert!((value - want).abs() <= allowed, "{value} for {want} in {got:?}: {context}");
    }
    let total: f64 = weights.iter().sum();
    let average = |of: &dyn Fn(f64) -> f64| {
        weights.iter().zip(0..).map(|(w, i)| of(first + f64::from(i)) * w / total).sum::<f64>()
    };
    let mean = average(&|size| size);
    let sd = average(&|size| (size - mean).powi(2)).sqrt();
    let is_near =
        |got: Option<f64>, want: f64, share: f64| (got.unwrap() - want).abs() <= share * want + 0.1;
    assert!(is_near(got.mean, mean, 0.005), "mean {mean}: {got:?}: {context}");
    assert!(is_near(got.sd, sd, 0.02), "sd {sd}: {got:?}: {context}");
    // On a flat peak, the mode is any size that is all but as probable as the best.
    let peak = (0..weights.len()).max_by(|&a, &b| weights[a].total_cmp(&weights[b])).unwrap();
    let is_tied = weights[(got.mode - first) as usize] > 0.97 * weights[peak];
    let peak = first + peak as f64;
    assert!(is_tied || (got.mode - peak).abs() <= 1.0, "mode {peak}: {got:?}: {context}");
}
