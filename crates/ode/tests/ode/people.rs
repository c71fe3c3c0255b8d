//! Epidemics simulated person by person, sharing no code with the fit.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::{Exp1, Poisson};
use rayon::prelude::*;
use undercount_ode::{Estimate, Fit, Model, Record, Series, YearFit};

const START: i32 = 1980;
const END: i32 = 2022;
/// The share who enter each stage, and the mean years in it.
type History = [(f64, f64); 4];
const VAN_SIGHEM: History = [(0.58, 6.37), (0.23, 2.86), (0.16, 3.54), (0.03, 2.30)];
const CORI: History = [(0.76, 3.32), (0.19, 2.70), (0.05, 5.50), (0.0, 5.06)];

#[derive(Clone, Copy)]
pub(crate) struct Epidemic {
    pub(crate) name: &'static str,
    /// Infections a year, and the first stage's rate of testing, at so many years after 1980.
    pub(crate) infections: fn(f64) -> f64,
    pub(crate) testing: fn(f64) -> f64,
    /// Each stage's testing over the first's.
    pub(crate) keenness: [f64; 4],
    pub(crate) history: History,
    /// The share of early diagnoses that have a CD4 count.
    pub(crate) measured: f64,
    /// The table's first year.
    pub(crate) from: i32,
}

fn bump(time: f64, middle: f64, width: f64) -> f64 {
    (-0.5 * ((time - middle) / width).powi(2)).exp()
}

pub(crate) const NATIONAL: Epidemic = Epidemic {
    name: "national, two waves",
    infections: |t| 900.0 * bump(t, 6.0, 2.5) + 1_100.0 * bump(t, 28.0, 10.0),
    testing: |t| 0.04 + 0.005 * t,
    keenness: [1.0, 1.2, 1.4, 2.8],
    history: VAN_SIGHEM,
    measured: 0.8,
    from: START,
};

pub(crate) const EPIDEMICS: [Epidemic; 10] = [
    NATIONAL,
    Epidemic {
        name: "still rising",
        infections: |t| 30.0 * (0.09 * t).exp(),
        testing: |t| if t < 25.0 { 0.06 } else { 0.15 },
        keenness: [1.0, 1.0, 1.5, 3.5],
        ..NATIONAL
    },
    Epidemic {
        name: "5 to 30 diagnoses a year",
        infections: |t| 4.0 + 22.0 * bump(t, 30.0, 12.0),
        ..NATIONAL
    },
    Epidemic {
        name: "starts mid-epidemic",
        from: 2003,
        keenness: [1.0, 0.9, 1.1, 1.6],
        ..NATIONAL
    },
    Epidemic { name: "eight years only", from: END - 7, ..NATIONAL },
    Epidemic {
        name: "a recent outbreak",
        infections: |t| 250.0 * bump(t, 30.0, 16.0) + 600.0 * bump(t, 37.0, 1.2),
        ..NATIONAL
    },
    Epidemic {
        name: "testing spikes, then dips",
        testing: |t| {
            (0.04 + 0.005 * t)
                * [(33.0, 2.0), (40.0, 0.7), (41.0, 0.8)]
                    .iter()
                    .find(|year| year.0 == t.floor())
                    .map_or(1.0, |year| year.1)
        },
        ..NATIONAL
    },
    Epidemic { name: "CD4 counts for a fifth", measured: 0.2, ..NATIONAL },
    Epidemic { name: "no CD4 counts", measured: 0.0, ..NATIONAL },
    Epidemic { name: "the natural history of Cori et al.", history: CORI, ..NATIONAL },
];

/// What happened in one year.
#[derive(Clone, Copy, Default)]
pub(crate) struct Year {
    pub(crate) year: i32,
    pub(crate) infections: f64,
    pub(crate) undiagnosed: f64,
    pub(crate) early: f64,
    pub(crate) late: f64,
    pub(crate) cd4: [f64; 4],
}

impl Year {
    pub(crate) fn record(&self) -> Record {
        Record::yearly(self.year, self.early, self.late).with_cd4(self.cd4)
    }
}

pub(crate) fn series(years: &[Year]) -> Series {
    Series::new(years.iter().map(Year::record).collect()).unwrap()
}

impl Epidemic {
    /// When one person is diagnosed, and in which stage; `None` is at AIDS.
    fn diagnosis(&self, infected: f64, rng: &mut ChaCha8Rng) -> (f64, Option<usize>) {
        const MOST_TESTS: f64 = 3.0;
        let mut time = infected + 2.9 / 12.0 * rng.sample::<f64, _>(Exp1);
        let mut left: f64 = rng.random();
        let entered = self.history.iter().position(|(share, _)| {
            left -= share;
            left < 0.0
        });
        for stage in entered.unwrap_or(0)..4 {
            let leaves = time + self.history[stage].1 * rng.sample::<f64, _>(Exp1);
            // Chances to be tested come at a fixed rate, and some are taken.
            loop {
                time += rng.sample::<f64, _>(Exp1) / MOST_TESTS;
                let rate =
                    if time < 4.0 { 0.0 } else { (self.testing)(time) * self.keenness[stage] };
                if time > leaves {
                    break;
                } else if rng.random::<f64>() * MOST_TESTS < rate {
                    return (time, Some(stage));
                }
            }
            time = leaves;
        }
        (time, None)
    }

    /// The table's years.
    pub(crate) fn simulate(&self, seed: u64) -> Vec<Year> {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let mut years: Vec<_> =
            (START..=END).map(|year| Year { year, ..Year::default() }).collect();
        for month in 0..12 * years.len() {
            let mean = (self.infections)((month as f64 + 0.5) / 12.0) / 12.0;
            for _ in 0..rng.sample(Poisson::new(mean).unwrap()) as u32 {
                let (time, stage) =
                    self.diagnosis((month as f64 + rng.random::<f64>()) / 12.0, rng);
                years[month / 12].infections += 1.0;
                years
                    .iter_mut()
                    .take(time as usize)
                    .skip(month / 12)
                    .for_each(|year| year.undiagnosed += 1.0);
                match (years.get_mut(time as usize), stage) {
                    (Some(year), Some(stage)) => {
                        year.early += 1.0;
                        year.cd4[stage] += f64::from(rng.random_bool(self.measured));
                    }
                    (Some(year), None) => year.late += 1.0,
                    (None, _) => {}
                }
            }
        }
        years.split_off((self.from - START) as usize)
    }

    pub(crate) fn score(&self, model: &Model, runs: u64) -> Score {
        let one = |seed| {
            let truth = self.simulate(seed);
            let fit = model.fit(&series(&truth)).expect(self.name);
            let (last, end) =
                (fit.years[truth.len() - 1].undiagnosed, truth[truth.len() - 1].undiagnosed);
            Score {
                error: (last.estimate / end).ln().abs(),
                last_coverage: f64::from((last.lower..=last.upper).contains(&end)),
                coverage: coverage(&fit, &truth, |year| year.undiagnosed, |year| year.undiagnosed),
                infections_coverage: coverage(
                    &fit,
                    &truth,
                    |year| year.infections,
                    |year| year.infections,
                ),
                width: last.upper / last.lower,
            }
        };
        let scores: Vec<_> = (0..runs).into_par_iter().map(one).collect();
        let mean = |of: fn(&Score) -> f64| scores.iter().map(of).sum::<f64>() / runs as f64;
        Score {
            error: mean(|own| own.error),
            last_coverage: mean(|own| own.last_coverage),
            coverage: mean(|own| own.coverage),
            infections_coverage: mean(|own| own.infections_coverage),
            width: mean(|own| own.width.ln()).exp(),
        }
    }
}

/// The share of the last ten years whose interval holds the truth.
pub(crate) fn coverage(
    fit: &Fit,
    truth: &[Year],
    got: fn(&YearFit) -> Estimate,
    of: fn(&Year) -> f64,
) -> f64 {
    let pairs = fit.years.iter().map(got).zip(truth.iter().map(of)).rev().take(10);
    pairs.filter(|(got, truth)| (got.lower..=got.upper).contains(truth)).count() as f64
        / truth.len().min(10) as f64
}

/// Means over data sets, of the undiagnosed unless they say otherwise.
#[derive(Debug)]
pub(crate) struct Score {
    /// |ln(estimate / truth)| in the last year.
    pub(crate) error: f64,
    pub(crate) last_coverage: f64,
    /// Over the last ten years.
    pub(crate) coverage: f64,
    pub(crate) infections_coverage: f64,
    /// Upper over lower in the last year.
    pub(crate) width: f64,
}
