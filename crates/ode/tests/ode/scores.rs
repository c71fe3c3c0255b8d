//! Counts a simulated register as the reader would, fits it, and scores the fit against the truth.

use super::country::{Case, Country, END, START, Simulated};
use rayon::prelude::*;
use undercount_ode::{
    ARRIVAL_BANDS, BASELINE, Estimate, Fit, Indicators, Model, NaturalHistory, Origins, Record,
    Series, YearFit,
};

/// What the fit is told.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Told {
    Everything,
    /// Diagnoses, late ones and CD4 counts.
    TheTable,
    /// Those, the median age, and the share infected abroad, within a factor of 1.4 in odds.
    TheTableAndShare,
}

const SUPPRESSED: f64 = 0.8;

fn diagnosed(all: &[Case], by: i32) -> f64 {
    all.iter().filter(|case| case.diagnosed as i32 <= by).count() as f64
}

fn record(year: i32, all: &[Case], is_full: bool) -> Record {
    let (mut kinds, mut by_origin) = ([0.0; 7], [[0.0; 7]; 8]);
    for case in all.iter().filter(|case| case.diagnosed as i32 == year) {
        let kind = match case.cd4 {
            _ if case.aids.is_some_and(|aids| aids - case.diagnosed < 0.25) => 4,
            _ if is_full && case.is_recent => 5,
            Some(count) => [500.0, 350.0, 200.0].iter().filter(|least| count < **least).count(),
            None => 6,
        };
        kinds[kind] += 1.0;
        let band = |arrived: f64| {
            ARRIVAL_BANDS.iter().filter(|first| **first as i32 <= year - arrived as i32).count()
        };
        if let Some(is_abroad) = case.born_abroad {
            by_origin[usize::from(is_abroad) + case.arrived.map_or(0, band)][kind] += 1.0;
        }
    }
    let [cd4 @ .., late, recent, _] = kinds;
    let record = Record::yearly(year, kinds.iter().sum::<f64>() - late, late).with_cd4(cd4);
    // Nobody dies, and four in five of the diagnosed have a suppressed virus.
    let record = record.with_deaths(0.0).with_suppressed(SUPPRESSED * diagnosed(all, year));
    let [here, undated, arrived @ ..] = by_origin;
    let aids =
        all.iter().filter(|case| case.aids.is_some_and(|aids| aids as i32 == year)).count() as f64;
    if is_full {
        record
            .with_recent(recent)
            .with_origins(Origins::new(here, undated, arrived))
            .with_aids_cases(aids)
    } else {
        record
    }
}

pub(crate) fn prepared(country: &Country, register: &Simulated, told: Told) -> (Model, Series) {
    let records =
        (country.from..=END).map(|year| record(year, &register.cases, told == Told::Everything));
    let lately = |years: i32| {
        register.cases.iter().filter(move |case| case.diagnosed >= f64::from(END + 1 - years))
    };
    let mut ages: Vec<_> = lately(10).map(|case| case.age.floor()).collect();
    ages.sort_by(f64::total_cmp);
    let aged = Model::staged()
        .with_history(NaturalHistory::default().at_age(ages[ages.len() / 2]))
        .unwrap();
    let arrived = lately(5).filter(|case| case.came_infected).count() as f64;
    let [low, high] = [1.4, 1.0 / 1.4]
        .map(|factor| arrived / (arrived + factor * (lately(5).count() as f64 - arrived)));
    let model = match told {
        Told::Everything => aged,
        Told::TheTable => Model::staged(),
        Told::TheTableAndShare => aged.with_infected_abroad(low, high).unwrap(),
    };
    (model, Series::new(records.collect()).unwrap())
}

/// Means over registers.
#[derive(Debug, Default, Clone, Copy)]
pub(crate) struct Score {
    /// ln(estimate / truth) in the last year, and its size.
    pub(crate) bias: f64,
    pub(crate) error: f64,
    /// Over the last ten years.
    pub(crate) coverage: f64,
    /// ln(upper / lower) in the last year.
    pub(crate) width: f64,
}

/// Of the undiagnosed, the infections in the country, their change since 2010, their ratio to the people
/// living with HIV, and the share of those people whose virus is suppressed.
pub(crate) fn scores(country: &Country, told: Told, runs: u64) -> [Score; 5] {
    let one = |seed| {
        let register = country.simulate(seed);
        let (model, series) = prepared(country, &register, told);
        let fit = model.fit(&series).expect(country.name);
        let truth = |of: &dyn Fn(usize, f64) -> f64| -> Vec<f64> {
            (START..=END)
                .zip(0..)
                .map(|(year, at)| of(at, diagnosed(&register.cases, year)))
                .collect()
        };
        let (new, hidden) = (&register.infections, &register.undiagnosed);
        [
            score(&fit, &register.undiagnosed, |year| year.undiagnosed),
            score(&fit, &register.infections, |year| year.infections),
            score(&fit, &truth(&|at, _| new[at] / new[(BASELINE - START) as usize]), |year| {
                let mut ratio = indicators(year).infections_change.unwrap();
                [ratio.estimate, ratio.lower, ratio.upper] =
                    <[f64; 3]>::from(ratio).map(|own| own + 1.0);
                ratio
            }),
            score(&fit, &truth(&|at, known| new[at] / (known + hidden[at])), |year| {
                indicators(year).incidence_to_prevalence.unwrap()
            }),
            score(&fit, &truth(&|at, known| SUPPRESSED * known / (known + hidden[at])), |year| {
                indicators(year).share_suppressed_of_all.unwrap()
            }),
        ]
    };
    let each: Vec<_> = (0..runs).into_par_iter().map(one).collect();
    std::array::from_fn(|which| {
        let mean = |of: fn(&Score) -> f64| {
            each.iter().map(|own| of(&own[which])).sum::<f64>() / runs as f64
        };
        Score {
            bias: mean(|own| own.bias),
            error: mean(|own| own.error),
            coverage: mean(|own| own.coverage),
            width: mean(|own| own.width),
        }
    })
}

fn indicators(year: &YearFit) -> Indicators {
    year.staged.as_ref().unwrap().indicators
}

fn score(fit: &Fit, truth: &[f64], pick: fn(&YearFit) -> Estimate) -> Score {
    let pairs: Vec<_> = fit.years.iter().rev().map(pick).zip(truth.iter().rev()).take(10).collect();
    let (last, bias) = (
        pairs[0].0,
        (pairs[0].0.estimate / if *pairs[0].1 > 0.0 { *pairs[0].1 } else { 1.0 }).ln(),
    );
    let held = pairs.iter().filter(|(got, truth)| (got.lower..=got.upper).contains(truth)).count();
    Score {
        bias,
        error: bias.abs(),
        coverage: held as f64 / 10.0,
        width: (last.upper / last.lower).ln(),
    }
}
