//! Simulated epidemics with known truth. They share no code with the model, and no rate is a spline.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rand_distr::{Distribution, Gamma, Poisson};
use undercount_ode::Series;

const STEPS: u32 = 2_000;
pub(crate) const FIRST_YEAR: i32 = 1990;

pub(crate) struct Epidemic {
    pub(crate) name: &'static str,
    years: u32,
    start: f64,
    infection: fn(f64) -> f64,
    detection: fn(f64) -> f64,
    /// The variance of a count over its mean.
    dispersion: f64,
}

fn ramp(from: f64, to: f64, x: f64) -> f64 {
    from + (to - from) / (1.0 + (-x).exp())
}

pub(crate) const EPIDEMICS: [Epidemic; 5] = [
    Epidemic {
        name: "national, rises then falls",
        years: 23,
        start: 4_000.0,
        infection: |t| ramp(0.27, 0.19, (t - 12.0) / 3.0),
        detection: |t| 0.12 * (0.035 * t).exp(),
        dispersion: 1.0,
    },
    Epidemic {
        name: "rising",
        years: 25,
        start: 300.0,
        infection: |t| 0.3 + 0.15 * (-t / 6.0).exp(),
        detection: |t| 0.15 + 0.003 * t,
        dispersion: 1.0,
    },
    Epidemic {
        name: "falling",
        years: 25,
        start: 20_000.0,
        infection: |t| 0.17 + 0.02 * (t / 4.0).sin(),
        detection: |t| ramp(0.15, 0.25, (t - 12.0) / 4.0),
        dispersion: 1.0,
    },
    Epidemic {
        name: "long and noisy",
        years: 40,
        start: 500.0,
        infection: |t| 0.22 + 0.35 * (-t / 5.0).exp(),
        detection: |t| ramp(0.1, 0.25, (t - 20.0) / 6.0),
        dispersion: 4.0,
    },
    Epidemic {
        name: "small counts",
        years: 25,
        start: 40.0,
        infection: |t| 0.28 - 0.003 * t,
        detection: |t| 0.15 + 0.003 * t,
        dispersion: 1.0,
    },
];

impl Epidemic {
    /// Each year's undiagnosed at its end, and its expected early and late diagnoses.
    pub(crate) fn truth(&self) -> Vec<[f64; 3]> {
        let (exit, dt) = (3.0 * 0.084, 1.0 / f64::from(STEPS));
        let step = |x: [f64; 3], time: f64| {
            let (total, leave) = (x.iter().sum::<f64>(), exit + (self.detection)(time) + 0.002);
            let arrive = [(self.infection)(time) * total, exit * x[0], exit * x[1]];
            [0, 1, 2].map(|i| x[i] + dt * (arrive[i] - leave * x[i]))
        };
        // Forty years at the opening rates settle the mix of stages.
        let mix = (0..40 * STEPS).fold([1.0; 3], |x, _| step(x, 0.0));
        let mut x = mix.map(|people| people * self.start / mix.iter().sum::<f64>());
        let year = |year: u32| {
            let (mut early, mut late) = (0.0, 0.0);
            for time in (0..STEPS).map(|i| f64::from(year) + f64::from(i) * dt) {
                early += dt * (self.detection)(time) * x.iter().sum::<f64>();
                late += dt * exit * x[2];
                x = step(x, time);
            }
            [x.iter().sum(), early, late]
        };
        (0..self.years).map(year).collect()
    }

    pub(crate) fn observe(&self, truth: &[[f64; 3]], seed: u64) -> Series {
        let (mut rng, extra) = (ChaCha8Rng::seed_from_u64(seed), self.dispersion - 1.0);
        let [early, late] = [1, 2].map(|column| {
            let counts = truth.iter().map(|year| {
                let mean = Gamma::new(year[column] / extra, extra)
                    .map_or(year[column], |mixing| mixing.sample(&mut rng));
                Poisson::new(mean).map_or(0.0, |count| count.sample(&mut rng))
            });
            counts.collect::<Vec<f64>>()
        });
        Series::from_counts(FIRST_YEAR, &early, &late).unwrap()
    }
}
