//! The staged and smooth fits, with intervals, on simulated series.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/ode/people.rs"]
mod people;
#[path = "../tests/ode/truth.rs"]
mod truth;

use truth::EPIDEMICS;
use undercount_ode::Model;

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

fn main() {
    divan::main();
}
