//! A million one-year evaluations of the base scenario, on every core.

use undercount_transmission::{Model, Scenario};

#[divan::bench(sample_count = 5)]
fn million_evaluations(bencher: divan::Bencher) {
    let text = [
        include_str!("../tests/transmission/base.toml"),
        "[ranges]\nhiv.per_act_risk = [0.005, 0.03]",
    ]
    .concat();
    let scenario = Scenario::from_toml(&text).unwrap();
    // Each sample is a year open and a year closed.
    bencher.bench(|| Model::new().uncertainty(&scenario, 500_000, 0.95, 1, |_| {}).unwrap());
}

fn main() {
    divan::main();
}
