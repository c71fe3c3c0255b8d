//! Heavy tails, improper posteriors and the warnings.

use crate::{cuba, taipei, thai_sex_workers};
use undercount_removal::*;

fn beta(first: f64) -> Model {
    Model::new(Empirical::new().with_beta(first, 20.0).unwrap(), Flat)
}

/// Unordered and flat, P is Beta(a − 1, b) and N − M given P has mean (u + 1)/P − 1.
#[test]
fn a_barely_finite_mean_matches_its_closed_form() {
    for a in [2.01, 2.3, 3.05, 6.0] {
        let got = beta(a).with_min_growth(0.0).unwrap().posterior(&taipei()).unwrap().infected(0);
        let want = 8.0 * (a + 18.0) / (a - 2.0) - 1.0;
        assert!((got.mean.unwrap() / want - 1.0).abs() < 0.002, "{a}: {got:?} for {want}");
        assert_eq!(got.sd.is_some(), a > 3.0);
    }
}

#[test]
fn moments_exist_by_the_number_of_rounds_left() {
    let fit = beta(1.45).fit(&taipei()).unwrap();
    let exist: Vec<_> =
        fit.rounds.iter().map(|r| r.infected.mean.iter().chain(&r.infected.sd).count()).collect();
    assert_eq!(exist, [2, 2, 1, 1, 0, 0]);
    assert!(fit.warnings.contains(&Warning::HeavyTail));
    assert!(beta(1.45).closed().fit(&taipei()).unwrap().rounds[5].infected.sd.is_some());
}

#[test]
fn an_improper_posterior_is_refused_unless_something_bounds_it() {
    assert_eq!(beta(1.0).fit(&taipei()), Err(Error::Improper));
    assert_eq!(beta(1.001).fit(&taipei()), Err(Error::TailTooHeavy));
    assert!(beta(1.0).with_size_prior(Jeffreys).fit(&taipei()).is_ok());
    assert!(
        beta(1.0)
            .with_ceiling(500)
            .fit(&taipei())
            .unwrap()
            .warnings
            .contains(&Warning::CeilingBinds)
    );
    assert!(matches!(
        beta(3.0).with_ceiling(50).fit(&taipei()),
        Err(Error::NoRoom { round: 4, .. })
    ));
}

#[test]
fn warnings_tell_prior_from_data() {
    let has = |model: Model, survey: &Survey, warning| {
        model.fit(survey).unwrap().warnings.contains(&warning)
    };
    let exact = || Model::robust().with_capture(Robust::new().with_dispersion(0.0).unwrap());
    assert!(has(Model::robust(), &thai_sex_workers(), Warning::PriorDriven));
    assert!(!has(exact(), &cuba(), Warning::PriorDriven));
    let emptied = Survey::from_counts(&[500; 3], &[200, 40, 8]).unwrap();
    assert!(has(exact(), &emptied, Warning::ReachAtTop));
    let dip = Survey::from_counts(&[2_000; 6], &[100, 105, 110, 30, 115, 120]).unwrap();
    let slight = || Model::robust().with_capture(Robust::new().with_reach(0.005, 0.05).unwrap());
    assert!(has(slight(), &dip, Warning::PoorFit(3)));
    assert!(!has(slight(), &dip, Warning::PoorFit(5)));
}

#[test]
fn methods_that_need_alpha_say_why_they_fail() {
    let fails = |model: Model, tested: [u64; 2], positive: [u64; 2]| {
        model.fit(&Survey::from_counts(&tested, &positive).unwrap()).unwrap_err()
    };
    assert_eq!(fails(Model::hierarchical(), [50, 50], [0, 3]), Error::Alpha(None));
    assert_eq!(fails(Model::empirical(), [50, 100], [2, 8]), Error::Alpha(Some(-1.0)));
    assert!(matches!(fails(Model::hierarchical(), [10, 1_000], [5, 250]), Error::EmptyRange(_)));
    assert!(matches!(fails(Model::empirical(), [50, 50], [9, 3]), Error::NoBeta { .. }));
}

/// Has the given log weight outside 150 to 400, without declaring its support.
struct Awkward(f64);

impl SizePrior for Awkward {
    fn ln_weight(&self, size: f64) -> f64 {
        if (150.0..=400.0).contains(&size) { 0.0 } else { self.0 }
    }
}

#[test]
fn a_prior_with_cliffs_is_respected_and_one_with_nan_is_an_error() {
    let fit =
        Model::hierarchical().with_size_prior(Awkward(f64::NEG_INFINITY)).fit(&taipei()).unwrap();
    assert!(fit.rounds[0].infected.lower >= 150.0 && fit.rounds[5].infected.upper <= 400.0);
    assert!(matches!(
        Model::robust().with_size_prior(Awkward(f64::NAN)).fit(&taipei()),
        Err(Error::Numerical(_))
    ));
}
