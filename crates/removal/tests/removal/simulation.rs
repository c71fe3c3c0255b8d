//! Simulated surveys.

use undercount_removal::mcmc::generator;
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

#[test]
fn silence_and_unequal_reach_show_in_the_counts_as_they_should() {
    let design = Design::new(vec![400_000; 2], vec![0.02; 2]).unwrap().with_known_positives();
    let design = design.with_returning().with_diagnosed(0.5).unwrap().with_disclosure(0.7).unwrap();
    let survey = design.with_unequal_reach(1.0).unwrap().draw(&mut generator(1, 0)).unwrap();
    let first = survey.rounds()[0];
    let [knew, new] = [first.known_positive().unwrap(), first.positive()].map(|count| count as f64);
    assert!((knew / 2_800.0 - 1.0).abs() < 0.06 && (new / 5_200.0 - 1.0).abs() < 0.06, "{first:?}");
    // Returners are 1 + CV² times as likely to be seen, which halves the group that they imply.
    let fit = Model::trend().with_source_bias(0.0).unwrap().fit(&survey).unwrap();
    assert!((fit.scale[1].population.median / 2e6 - 1.0).abs() < 0.1, "{:?}", fit.scale);
}
