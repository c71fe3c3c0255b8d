//! Every statistic of one variable with 4 chains of 5,000 draws.

use undercount_diagnostics::Chains;

#[divan::bench]
fn summary(bencher: divan::Bencher) {
    let draws: Vec<_> = (0..20_000).map(|i| f64::from(i).powi(2).sin()).collect();
    let chains = Chains::new(draws.chunks(5_000).collect()).unwrap();
    bencher.bench(|| chains.summary(0.95));
}

fn main() {
    divan::main();
}
