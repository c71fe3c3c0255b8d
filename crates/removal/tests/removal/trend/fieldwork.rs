//! Design effects, a single round, the cascade and impossible answers.

use super::reference::{Case, Step, assert_agrees};
use undercount_removal::{Error, Model, Robust, Round, Survey, Warning};

#[test]
fn one_round_matches_enumeration_and_needs_no_order() {
    let case = Case { tested: vec![300], dispersion: 0.15, reach: (0.1, 0.5), largest: 900 };
    let survey = Survey::from_counts(&[300], &[21]).unwrap();
    let weights = case.posterior(&[(Some(21), 0)], &Step::ours(900), 40, |_| 1.0);
    assert_agrees(case.model().fit(&survey).unwrap().rounds[0].infected, 1.0, &weights[0], "one");
    for model in [Model::robust(), Model::hierarchical(), Model::empirical()] {
        assert_eq!(model.fit(&survey), Err(Error::TooFewRounds(1)));
    }
}

#[test]
fn a_design_effect_is_a_dispersion_unless_that_is_less_than_the_models() {
    let survey =
        |effect| Survey::new(vec![Round::new(300, 20).with_design_effect(effect); 3]).unwrap();
    let case =
        |dispersion| Case { tested: vec![300; 3], dispersion, reach: (0.2, 0.5), largest: 1_500 };
    for (effect, dispersion) in [(1.2, 0.15), (2.8, 0.3)] {
        let fit = case(0.15).model().fit(&survey(effect)).unwrap();
        let weights =
            case(dispersion).posterior(&[(Some(20), 0); 3], &Step::ours(1_500), 30, |_| 1.0);
        assert_agrees(fit.rounds[2].infected, 41.0, &weights[2], "a design effect");
    }
    let sparse = Survey::new(vec![Round::new(300, 0).with_design_effect(6.0)]).unwrap();
    assert!(Model::trend().fit(&sparse).unwrap().rounds[0].infected.upper < 1e4);
}

/// The ends are those of R's `prop.test(correct = FALSE)`.
#[test]
fn the_cascade_has_wilsons_intervals() {
    let round = Round::new(700, 28).with_known_positive(70).with_treated(63).with_suppressed(57);
    let fit = |round| Model::trend().fit(&Survey::new(vec![round]).unwrap()).unwrap();
    let own = fit(round).rounds.remove(0);
    let doubled = Round::new(1_400, 56).with_known_positive(140).with_design_effect(2.0);
    for (got, want) in [
        (own.prevalence, [0.14, 0.116_255_2, 0.167_674_5]),
        (fit(doubled).rounds[0].prevalence, [0.14, 0.116_255_2, 0.167_674_5]),
        (own.share_treated, [0.9, 0.807_670_9, 0.950_710_7]),
        (own.share_suppressed, [57.0 / 63.0, 0.807_383_0, 0.955_616_5]),
    ] {
        let got = got.map(|own| [own.median, own.lower, own.upper]).unwrap();
        assert!(got.iter().zip(want).all(|(got, want)| (got - want).abs() < 1e-6), "{got:?}");
    }
    assert_eq!(fit(Round::new(700, 28)).rounds[0].prevalence, None);
    let odd = fit(round.with_treated(80));
    assert!(odd.rounds[0].share_treated.is_none());
    assert!(odd.warnings.contains(&Warning::MoreTreatedThanKnown(0)));
}

#[test]
fn more_infected_than_people_and_more_known_than_infected_are_impossible() {
    let model = Model::trend().with_capture(Robust::new().with_group_size(3e3, 4e3).unwrap());
    let found = |survey: Survey| {
        let mut warnings = model.fit(&survey).unwrap().warnings;
        warnings.retain(|warning| warning.code() == "impossible");
        warnings
    };
    let steady = |round| Survey::new(vec![round; 8]).unwrap();
    let (crowded, sparse) = (Round::new(1_200, 450), Round::new(1_200, 60));
    assert_eq!(found(steady(crowded)), [Warning::MoreThanPeople(5)]);
    assert_eq!(found(steady(crowded).anonymous().unwrap()), []);
    let registered = |known| steady(sparse.with_known(known)).anonymous().unwrap();
    assert_eq!(found(registered(900)), [Warning::MoreKnownThanInfected(0)]);
    assert_eq!(found(registered(150)), []);
}
