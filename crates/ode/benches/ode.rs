//! The staged and smooth fits, with intervals, on simulated series.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/ode/country.rs"]
mod country;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/ode/people.rs"]
mod people;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/ode/scores.rs"]
mod scores;
#[path = "../tests/ode/truth.rs"]
mod truth;

use truth::EPIDEMICS;
use undercount_ode::{Model, Record, Sampler, Series};

#[divan::bench(args = EPIDEMICS.map(|epidemic| epidemic.name), sample_count = 10)]
fn smooth(bencher: divan::Bencher, name: &str) {
    let epidemic = EPIDEMICS.iter().find(|epidemic| epidemic.name == name).unwrap();
    let series = epidemic.observe(&epidemic.truth(), 1);
    bencher.bench(|| Model::smooth().fit(&series).unwrap());
}

#[divan::bench(args = people::EPIDEMICS.map(|epidemic| epidemic.name), sample_count = 10)]
fn staged(bencher: divan::Bencher, name: &str) {
    let epidemic = people::EPIDEMICS.iter().find(|epidemic| epidemic.name == name).unwrap();
    let series = people::series(&epidemic.simulate(1));
    bencher.bench(|| Model::staged().fit(&series).unwrap());
}

/// Waves of diagnoses, with a little unevenness from year to year.
#[divan::bench(args = [20, 40, 200], sample_count = 10)]
fn staged_over_years(bencher: divan::Bencher, years: i32) {
    let record = |year: i32| {
        let count = |share: f64| {
            let mean = share * (600.0 + 250.0 * (f64::from(year) / 6.0).sin());
            (mean + 1.4 * mean.sqrt() * (f64::from(year * year) * share * 97.0).sin()).round()
        };
        let cd4 = [0.27, 0.16, 0.17, 0.11].map(count);
        Record::yearly(2000 + year, cd4.iter().sum::<f64>() + count(0.18), count(0.12))
            .with_cd4(cd4)
    };
    let series = Series::new((0..years).map(record).collect()).unwrap();
    bencher.bench(|| Model::staged().fit(&series).unwrap());
}

#[divan::bench(sample_count = 3)]
fn staged_by_mcmc(bencher: divan::Bencher) {
    let series = people::series(&people::NATIONAL.simulate(1));
    bencher.bench(|| {
        Sampler::new().sample(&Model::staged(), &series).unwrap().solution.fit().unwrap()
    });
}

#[divan::bench(sample_count = 5)]
fn staged_with_every_stream(bencher: divan::Bencher) {
    let country = country::Country { from: 1994, ..country::USUAL };
    let (model, series) =
        scores::prepared(&country, &country.simulate(1), scores::Told::Everything);
    bencher.bench(|| model.fit(&series).unwrap());
}

fn main() {
    divan::main();
}
