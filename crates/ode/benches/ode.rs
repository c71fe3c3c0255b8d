//! The smooth fit, with intervals, on simulated series. The first has the size of a national one.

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

fn main() {
    divan::main();
}
