//! Simulated surveys.

use undercount_removal::simulation::Design;
use undercount_removal::{Error, Flat, Model, Robust, Survey};

fn study(model: &Model) -> undercount_removal::simulation::Outcome {
    let estimate =
        |survey: &Survey| model.posterior(survey).map(|p| vec![p.infected(0), p.infected(1)]);
    Design::new(vec![1_000, 2_000], vec![0.2, 0.2]).unwrap().simulate(400, 1, estimate, |_| {})
}

#[test]
fn a_known_reach_is_unbiased_and_covers() {
    let known = Robust::new().with_reach(0.2, 0.2).unwrap().with_dispersion(0.0).unwrap();
    let outcome = study(&Model::new(known, Flat));
    assert_eq!((outcome.fitted, outcome.failed()), (400, 0));
    for round in outcome.rounds {
        assert!(round.bias.abs() < 0.015 && (0.92..0.98).contains(&round.coverage), "{round:?}");
    }
}

#[test]
fn failed_fits_are_counted() {
    let outcome = study(&Model::hierarchical());
    assert!(matches!(outcome.failures[..], [(Error::Alpha(_), 400)]));
    assert!(outcome.rounds.is_empty());
}
