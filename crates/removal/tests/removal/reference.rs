//! The model written out directly, sharing no code with the engines.

use statrs::function::beta::ln_beta;
use statrs::function::gamma::ln_gamma;
use undercount_removal::{Estimate, Flat, Jeffreys, Model, Robust, Survey};

/// A survey and a robust model, with survival and growth in exact tenths.
#[derive(Debug, Clone)]
pub(crate) struct Case {
    pub(crate) tested: Vec<u64>,
    pub(crate) positive: Vec<u64>,
    pub(crate) survival_tenths: u64,
    pub(crate) growth_tenths: usize,
    pub(crate) dispersion: f64,
    pub(crate) reach: (f64, f64),
    pub(crate) jeffreys: bool,
    pub(crate) ceiling: usize,
}

impl Case {
    pub(crate) fn survey(&self) -> Survey {
        let survey = Survey::from_counts(&self.tested, &self.positive).unwrap();
        survey.with_survival(self.survival_tenths as f64 / 10.0).unwrap()
    }

    /// Without the ceiling.
    pub(crate) fn model(&self) -> Model {
        let robust = Robust::new().with_reach(self.reach.0, self.reach.1).unwrap();
        let model = Model::new(robust.with_dispersion(self.dispersion).unwrap(), Flat);
        let model = if self.jeffreys { model.with_size_prior(Jeffreys) } else { model };
        model.with_min_growth(self.growth_tenths as f64 / 10.0).unwrap()
    }

    /// Simpson's points and weights for the log-uniform reach.
    pub(crate) fn reaches(&self, steps: u32) -> Vec<(f64, f64)> {
        let weight = |i| if i == 0 || i == steps { 1.0 } else { f64::from(2 + 2 * (i % 2)) };
        let reach =
            |i| self.reach.0 * (self.reach.1 / self.reach.0).powf(f64::from(i) / f64::from(steps));
        (0..=steps).map(|i| (reach(i), weight(i))).collect()
    }

    pub(crate) fn prior(&self, size: usize) -> f64 {
        match (self.jeffreys, size) {
            (false, _) => 1.0,
            (true, 0) => 0.0,
            (true, _) => 1.0 / size as f64,
        }
    }

    /// The likelihood of one round at each size up to the ceiling.
    pub(crate) fn likelihood(&self, round: usize, reach: f64) -> Vec<f64> {
        let (mut alive, mut unit) = (0, 1);
        for &positive in &self.positive[..round] {
            unit *= 10;
            alive = alive * self.survival_tenths + positive * unit;
        }
        let found = ((2 * alive + unit) / (2 * unit)) as f64;
        let mean = reach * self.tested[round] as f64 / *self.tested.iter().max().unwrap() as f64;
        let u = self.positive[round] as f64;
        let at = |size: usize| {
            let missed = size as f64 - found - u;
            if missed < 0.0 {
                return 0.0;
            }
            let ways = ln_gamma(missed + u + 1.0) - ln_gamma(missed + 1.0) - ln_gamma(u + 1.0);
            if self.dispersion == 0.0 {
                return (ways + u * mean.ln() + missed * (1.0 - mean).ln()).exp();
            }
            let a = self.dispersion.powi(-2);
            let b = a * (1.0 - mean) / mean;
            (ways + ln_beta(a + u, b + missed) - ln_beta(a, b)).exp()
        };
        (0..=self.ceiling).map(at).collect()
    }

    /// Each round's posterior weights, summed one person at a time.
    pub(crate) fn person_by_person(&self, steps: u32) -> Vec<Vec<f64>> {
        let (rounds, sizes, growth) = (self.tested.len(), self.ceiling + 1, self.growth_tenths);
        let mut totals = vec![vec![0.0; sizes]; rounds];
        for (reach, weight) in self.reaches(steps) {
            let own: Vec<Vec<_>> = (0..rounds)
                .map(|j| {
                    self.likelihood(j, reach)
                        .iter()
                        .enumerate()
                        .map(|(n, l)| l * self.prior(n))
                        .collect()
                })
                .collect();
            let (mut before, mut after) =
                (vec![vec![1.0; sizes]; rounds], vec![vec![1.0; sizes]; rounds]);
            for j in 1..rounds {
                let (mut up, mut down) = (vec![0.0; sizes + 1], vec![0.0; sizes + 1]);
                let k = rounds - j;
                for n in 0..sizes {
                    let m = sizes - 1 - n;
                    up[n + 1] = up[n] + own[j - 1][n] * before[j - 1][n];
                    down[m] = down[m + 1] + own[k][m] * after[k][m];
                }
                for n in 0..sizes {
                    before[j][n] =
                        up[(10 * n).checked_div(growth).map_or(sizes, |most| sizes.min(most + 1))];
                    after[k - 1][n] = down[sizes.min((growth * n).div_ceil(10))];
                }
            }
            for (j, n) in (0..rounds).flat_map(|j| (0..sizes).map(move |n| (j, n))) {
                totals[j][n] += weight * own[j][n] * before[j][n] * after[j][n];
            }
        }
        totals
    }
}

/// Holds an estimate to the stated accuracy, given the true weight of each size.
#[track_caller]
pub(crate) fn assert_agrees(got: Estimate, weights: &[f64], context: &Case) {
    let total: f64 = weights.iter().sum();
    let moment = |f: &dyn Fn(f64) -> f64| {
        weights.iter().enumerate().map(|(n, w)| f(n as f64) * w / total).sum::<f64>()
    };
    let mean = moment(&|n| n);
    let quantile = |p: f64| {
        let mut sum = 0.0;
        weights.iter().position(|w| {
            sum += w;
            sum >= p * total
        })
    };
    let mode = (0..weights.len()).max_by(|&a, &b| weights[a].total_cmp(&weights[b]));
    let mut wholes = vec![
        (got.lower, quantile(0.025)),
        (got.median, quantile(0.5)),
        (got.upper, quantile(0.975)),
    ];
    if context.growth_tenths.is_multiple_of(10) {
        // The documented exception: a neighbour on a peak that is flat to one part in 10,000.
        let peak = mode.unwrap();
        let is_tied = weights[got.mode as usize] > 0.9999 * weights[peak]
            && (got.mode / peak as f64 - 1.0).abs() < 0.004;
        wholes.extend((!is_tied).then_some((got.mode, mode)));
    } else {
        // Rounding makes the weights saw-toothed, so distant teeth may be all but tied.
        assert!(weights[got.mode as usize] > 0.95 * weights[mode.unwrap()], "{got:?}: {context:?}");
    }
    for (value, want) in wholes.into_iter().map(|(value, want)| (value, want.unwrap() as f64)) {
        assert!(
            (value - want).abs() <= f64::max(1.0, 0.002 * want),
            "{value} for {want} in {got:?}: {context:?}"
        );
    }
    let sd = moment(&|n| (n - mean).powi(2)).sqrt();
    assert!(
        (got.mean.unwrap() - mean).abs() <= 0.002 * mean + 0.01,
        "mean {mean}: {got:?}: {context:?}"
    );
    assert!((got.sd.unwrap() - sd).abs() <= 0.005 * sd + 0.01, "sd {sd}: {got:?}: {context:?}");
}
