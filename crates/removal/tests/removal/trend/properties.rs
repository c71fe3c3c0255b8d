//! What must hold for any survey.

use crate::properties::{config, surveys};
use proptest::prelude::*;
use undercount_removal::{Model, Robust, Round, SizeEstimate, Survey};

fn model(choice: usize) -> Model {
    let with = |dispersion, lower, upper| {
        let capture = Robust::new().with_dispersion(dispersion).unwrap();
        Model::trend().with_capture(capture.with_reach(lower, upper).unwrap())
    };
    match choice {
        0 => with(0.0, 0.005, 0.5),
        1 => with(0.5, 0.005, 1.0),
        2 => with(0.01, 0.3, 0.3).with_level(0.9999).unwrap(),
        3 => Model::trend().with_evidence(SizeEstimate::new(2e3, 2.1e3).unwrap()),
        4 => Model::trend().with_source_bias(0.0).unwrap(),
        _ => Model::trend(),
    }
}

/// The same counts with other columns, where `share` of those who could be seen were.
fn recast(survey: Survey, form: usize, share: f64) -> Survey {
    let least = survey.rounds().iter().map(Round::tested).min().unwrap();
    let part = |count: u64| (share * count as f64) as u64;
    let rounds = survey.rounds().iter().enumerate().map(|(j, round)| match form {
        0 => round.with_returning(part(least)),
        1 => round.with_list(least, part(least) / (1 + j as u64)),
        2 if j != 1 => Round::new(round.tested(), round.positive())
            .with_known_positive(part(round.tested() - round.positive())),
        2 => Round::new(round.tested(), round.positive()),
        _ => *round,
    });
    let survey = Survey::new(rounds.collect()).unwrap();
    if form == 3 { survey.anonymous().unwrap() } else { survey }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn results_are_finite_ordered_and_above_the_floor(
        survey in surveys(),
        choice in 0..7_usize,
        form in 0..6_usize,
        share in prop_oneof![Just(0.0), 0.0..0.3, Just(1.0)],
    ) {
        let fit = model(choice).fit(&recast(survey, form, share)).unwrap();
        for round in &fit.rounds {
            for e in [Some(round.infected), Some(round.undetected), round.population,
                round.new_infections].into_iter().flatten() {
                prop_assert!(e.lower <= e.median && e.median <= e.upper, "{e:?}");
                prop_assert!([e.lower, e.upper, e.mode].into_iter().chain(e.mean).chain(e.sd)
                    .all(f64::is_finite), "{e:?}");
            }
            prop_assert!(round.undetected.lower >= 0.0 && round.undetected.mode >= 0.0);
            prop_assert!(round.share_found.is_none_or(|s| [0.0, s.lower, s.median, s.upper, 1.0]
                .is_sorted()), "{round:?}");
        }
    }
}
