//! Both engines on Taipei, and the exact one on ten rounds of growing counts.

use divan::Bencher;
use undercount_removal::{Gibbs, Model, Round, Survey};

fn taipei() -> Survey {
    Survey::from_counts(&[63, 273, 139, 178, 213, 265], &[7, 24, 11, 12, 19, 13]).unwrap()
}

fn ten_rounds(scale: u64) -> Survey {
    let tested = [905, 1104, 1121, 811, 773, 1204, 1037, 1172, 1241, 1089];
    let positive = [81, 96, 94, 74, 65, 110, 99, 117, 123, 112];
    Survey::from_counts(&tested.map(|count| count * scale), &positive.map(|count| count * scale))
        .unwrap()
}

#[divan::bench(sample_count = 30)]
fn taipei_posterior(bencher: Bencher) {
    bencher.bench(|| Model::hierarchical().posterior(&taipei()).unwrap());
}

#[divan::bench(sample_count = 30)]
fn taipei_fit(bencher: Bencher) {
    bencher.bench(|| Model::hierarchical().fit(&taipei()).unwrap());
}

#[divan::bench(sample_count = 30)]
fn taipei_trend(bencher: Bencher) {
    bencher.bench(|| Model::trend().fit(&taipei()).unwrap());
}

#[divan::bench(args = [1, 1_000], sample_count = 30)]
fn ten_rounds_trend(bencher: Bencher, scale: u64) {
    bencher.bench(|| Model::trend().fit(&ten_rounds(scale)).unwrap());
}

/// Known positives with a register and with none, under each kind of disclosure.
#[divan::bench(consts = [true, false], args = [(1.0, 1.0), (0.75, 0.75), (0.55, 0.95)], sample_count = 30)]
fn disclosure<const HAS_REGISTER: bool>(bencher: Bencher, (low, high): (f64, f64)) {
    let rounds = [(70, 45, 740), (62, 36, 833), (70, 37, 885), (55, 43, 944), (58, 52, 990)].map(
        |(new, knew, known)| {
            let round = Round::new(900, new).with_known_positive(knew);
            if HAS_REGISTER { round.with_known(known) } else { round }
        },
    );
    let survey = Survey::new(rounds.into()).unwrap();
    let model = Model::trend().with_disclosure(low, high).unwrap();
    bencher.bench(|| model.fit(&survey).unwrap());
}

#[divan::bench(sample_count = 5)]
fn taipei_gibbs(bencher: Bencher) {
    bencher.bench(|| Gibbs::new().fit(&Model::hierarchical(), &taipei()).unwrap());
}

#[divan::bench(args = [1, 1_000], sample_count = 30)]
fn ten_rounds_posterior(bencher: Bencher, scale: u64) {
    bencher.bench(|| Model::robust().posterior(&ten_rounds(scale)).unwrap());
}

#[divan::bench(args = [1, 1_000], sample_count = 30)]
fn ten_rounds_fit(bencher: Bencher, scale: u64) {
    bencher.bench(|| Model::robust().fit(&ten_rounds(scale)).unwrap());
}

fn main() {
    divan::main();
}
