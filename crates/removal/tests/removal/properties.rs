//! What must hold for any survey.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use undercount_removal::{
    Empirical, Error, Flat, Hierarchical, Jeffreys, Model, Robust, Round, Survey,
};

pub(crate) fn surveys() -> impl Strategy<Value = Survey> {
    let round = (
        0.2..1.0,
        prop_oneof![Just(0.0), 0.0..1.0, 0.05..0.1, Just(1.0)],
        prop_oneof![4 => Just(0.0), 1 => 0.0..3.0],
    );
    (0..=8, prop::collection::vec(round, 2..8), prop_oneof![Just(1.0), 0.0..1.0]).prop_map(
        |(digits, rounds, survival)| {
            let rounds = rounds.into_iter().map(|(effort, prevalence, known): (f64, f64, f64)| {
                let tested = (10_f64.powi(digits) * effort).ceil();
                Round::new(tested as u64, (tested * prevalence) as u64)
                    .with_known((tested * known) as u64)
                    .with_survival(survival)
            });
            Survey::new(rounds.collect()).unwrap()
        },
    )
}

fn model(choice: usize, growth: f64) -> Model {
    let robust = |dispersion, upper| {
        Robust::new().with_dispersion(dispersion).unwrap().with_reach(0.005, upper).unwrap()
    };
    let model = match choice {
        0 => Model::robust(),
        1 => Model::new(robust(0.0, 0.5), Jeffreys),
        2 => Model::new(robust(0.5, 1.0), Flat),
        3 => Model::new(robust(0.01, 0.9), Jeffreys).with_ceiling(300_000_000),
        4 => Model::new(Hierarchical::new().with_alpha(0.3).unwrap(), Flat),
        _ => Model::new(Empirical::new().with_beta(1.4, 9.0).unwrap(), Flat),
    };
    if growth < 0.0 { model.closed() } else { model.with_min_growth(growth).unwrap() }
}

pub(crate) fn config() -> ProptestConfig {
    ProptestConfig {
        cases: std::env::var("UNDERCOUNT_CASES").map_or(100, |count| count.parse().unwrap()),
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..ProptestConfig::default()
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn results_are_finite_ordered_and_above_the_floor(
        survey in surveys(),
        choice in 0..6_usize,
        growth in prop::sample::select(vec![1.0, 1.0, 1.0, 0.0, 0.9, 1.1, -1.0]),
    ) {
        let fit = match model(choice, growth).fit(&survey) {
            Err(Error::NoRoom { .. }) if choice == 3 => return Ok(()),
            fit => fit.unwrap(),
        };
        for round in &fit.rounds {
            for e in [Some(round.infected), Some(round.undetected), round.population,
                round.new_infections].into_iter().flatten() {
                prop_assert!(e.lower <= e.median && e.median <= e.upper, "{e:?}");
                prop_assert!([e.lower, e.upper, e.mode].into_iter().chain(e.mean).chain(e.sd)
                    .all(f64::is_finite), "{e:?}");
            }
            prop_assert!(round.undetected.lower >= 0.0 && round.undetected.mode >= 0.0);
        }
        for pair in fit.rounds.windows(2) {
            prop_assert!(pair[1].infected.median * 1.002 + 1.0 >= growth * pair[0].infected.median);
        }
    }
}
