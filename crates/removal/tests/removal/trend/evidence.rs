//! Evidence on scale, against sums on a plain grid.

use super::reference::{Case, Step, assert_agrees, ln_beta_binomial, log_simpson, quantile};
use undercount_removal::{Error, Flat, Hierarchical, Model, Round, SizeEstimate, Survey, Warning};

/// A list's likelihood, from each round's (mean capture, listed, seen) and its bias's mean and SD.
pub(super) fn list(sightings: &[(f64, f64, f64)], dispersion: f64, [usual, sd]: [f64; 2]) -> f64 {
    let given = |bias: f64| {
        let each = sightings.iter().map(|&(mean, listed, seen)| {
            let odds = bias.exp() * mean / (1.0 - mean);
            ln_beta_binomial(seen, listed, odds / (1.0 + odds), dispersion)
        });
        (each.sum::<f64>() - 0.5 * ((bias - usual) / sd).powi(2)).exp()
    };
    (-150..=150).map(|i| given(0.03 * f64::from(i))).sum()
}

fn all_three() -> Survey {
    let rounds = vec![
        Round::new(200, 9).with_known(100).with_known_positive(12),
        Round::new(260, 14).with_known(120).with_returning(31).with_list(80, 14),
        Round::new(240, 8).with_known(126).with_known_positive(21).with_returning(30),
    ];
    Survey::new(rounds).unwrap().with_survival(0.95).unwrap()
}

/// The lists of [`all_three`], in the order that a fit gives them.
fn each_list(case: &Case, reach: f64) -> [f64; 3] {
    let mean = |round| case.mean(round, reach);
    [
        list(&[(mean(0), 91.0, 12.0), (mean(2), 118.0, 21.0)], case.dispersion, [0.0, 0.2]),
        list(&[(mean(1), 190.0, 31.0), (mean(2), 247.0, 30.0)], case.dispersion, [0.35, 0.35]),
        list(&[(mean(1), 80.0, 14.0)], case.dispersion, [0.0, 0.7]),
    ]
}

#[test]
fn every_source_multiplies_the_posterior() {
    let case =
        Case { tested: vec![200, 260, 240], dispersion: 0.15, reach: (0.05, 0.5), largest: 1_200 };
    let model = case.model().with_evidence(SizeEstimate::new(1_000.0, 4_000.0).unwrap());
    let fit = model.fit(&all_three()).unwrap();
    let outside =
        |reach: f64| (-0.5 * ((260.0 / reach / 2e3).ln() * 1.96 / 2_f64.ln()).powi(2)).exp();
    let evidence = |reach| each_list(&case, reach).iter().product::<f64>() * outside(reach);
    let pool = [9, 14, 8].map(|count| (Some(count), 0));
    let weights = case.posterior(&pool, &Step::ours(case.largest), 60, evidence);
    for ((round, weights), known) in fit.rounds.iter().zip(&weights).zip([91.0, 106.0, 118.0]) {
        assert_agrees(round.infected, known + 1.0, weights, "all four sources");
    }
    assert!(!fit.warnings.contains(&Warning::SourcesConflict));
}

#[test]
fn each_source_alone_has_the_prior_that_it_would_get_alone() {
    let model = Model::trend().with_evidence(SizeEstimate::new(9_000.0, 16_000.0).unwrap());
    let fit = model.fit(&all_three()).unwrap();
    let names: Vec<_> = fit.scale.iter().map(|source| source.name.as_str()).collect();
    assert_eq!(names, ["known_positive", "returning", "listed_seen", "size_estimate"]);

    let case =
        Case { tested: vec![200, 260, 240], dispersion: 0.15, reach: (0.0, 0.0), largest: 0 };
    let reaches = log_simpson(0.005, 0.95, 2_000);
    let likelihoods: Vec<_> = reaches.iter().map(|&(reach, _)| each_list(&case, reach)).collect();
    let alone = |source: usize, p: f64| {
        let weights: Vec<_> = likelihoods.iter().map(|each| each[source]).collect();
        260.0 / reaches[quantile(&weights, 1.0 - p)].0
    };
    let wanted = (0..3).map(|source| [0.025, 0.5, 0.975].map(|p| alone(source, p)));
    for (source, want) in fit.scale.iter().zip(wanted.chain([[9e3, 12e3, 16e3]])) {
        let got = source.population;
        for (value, want) in [got.lower, got.median, got.upper].into_iter().zip(want) {
            assert!((value / want - 1.0).abs() < 0.005, "{value} for {want}: {source:?}");
        }
    }
    assert!(fit.warnings.contains(&Warning::SourcesConflict));
}

/// Here the list's bias must lie ten of its SDs from zero.
#[test]
fn a_list_that_is_far_from_the_reach_is_still_integrated() {
    let rounds =
        vec![Round::new(900, 37).with_list(500, 150), Round::new(1_000, 24).with_list(600, 170)];
    let model = Model::trend().with_source_bias(0.2).unwrap();
    let likelihood = model.log_likelihood(&Survey::new(rounds).unwrap()).unwrap();
    let want = |reach: f64| {
        list(&[(0.9 * reach, 500.0, 150.0), (reach, 600.0, 170.0)], 0.15, [0.0, 0.2]).ln()
    };
    for reach in [0.02, 0.05, 0.6, 0.9] {
        let got = likelihood.of_evidence(reach) - likelihood.of_evidence(0.3);
        let want = want(reach) - want(0.3);
        assert!((got - want).abs() < 0.01 + 0.001 * want.abs(), "{got} for {want} at {reach}");
    }
}

#[test]
fn a_list_with_nobody_seen_gives_an_answer_without_moments() {
    let rounds = vec![Round::new(300, 20), Round::new(300, 18).with_returning(0)];
    let fit = Model::trend().fit(&Survey::new(rounds).unwrap()).unwrap();
    let infected = fit.rounds[1].infected;
    assert!(infected.lower > 1_000.0 && infected.sd.is_none(), "{infected:?}");
    assert!(fit.warnings.contains(&Warning::HeavyTail));
}

#[test]
fn the_papers_methods_say_that_they_leave_evidence_unused() {
    let papers = Model::new(Hierarchical::new().with_alpha(0.1).unwrap(), Flat);
    let unused =
        |model: Model| model.fit(&all_three()).unwrap().warnings.contains(&Warning::EvidenceUnused);
    assert_eq!([papers, Model::robust(), Model::trend()].map(unused), [true, false, false]);
}

#[test]
fn nobody_is_seen_who_could_not_have_been() {
    let survey = |second: Round| Survey::new(vec![Round::new(100, 5).with_known(10), second]);
    let second = Round::new(200, 5).with_known(20);
    assert!(survey(second.with_returning(101)).is_err());
    assert!(survey(second.with_list(30, 31)).is_err());
    let fit = Model::trend().fit(&survey(second.with_known_positive(16)).unwrap());
    assert!(matches!(fit, Err(Error::TooManyKnown { round: 2, .. })), "{fit:?}");
}

#[test]
fn the_log_likelihood_is_a_sum_of_beta_binomials() {
    let likelihood = Model::trend().log_likelihood(&all_three()).unwrap();
    let want: f64 =
        [(9.0, 200.0 - 91.0, 200.0), (14.0, 230.0 - 106.0, 260.0), (8.0, 210.0 - 118.0, 240.0)]
            .map(|(seen, hidden, tested)| {
                ln_beta_binomial(seen, hidden, 0.1 * tested / 260.0, 0.15)
            })
            .iter()
            .sum();
    assert!((likelihood.of_positives(&[200.0, 230.0, 210.0], 0.1) - want).abs() < 1e-8);
    assert_eq!(likelihood.of_positives(&[99.0, 230.0, 210.0], 0.1), f64::NEG_INFINITY);
}
