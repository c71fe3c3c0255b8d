use crate::assert_near;
use undercount_ode::{Error, Model, Rates, Record, Series, Treatment, Warning};

fn taiwan() -> Series {
    let early = [457.0, 600.0, 776.0, 980.0, 1253.0, 1555.0, 1917.0, 2343.0];
    Series::from_cumulative(1993, &early, &[64.0, 99.0, 154.0, 228.0, 306.0, 410.0, 521.0, 626.0])
        .unwrap()
}

/// Noise-free counts from X = 1000 e^rt and k = 0.25, with the first year ending at time 0.
fn exponential(growth: f64) -> Vec<Record> {
    let total = |t: f64| 1000.0 * if growth == 0.0 { t } else { (growth * t).exp_m1() / growth };
    let each = (0..9).map(|t| (t, total(f64::from(t)) - total(f64::from(t) - 1.0)));
    each.map(|(t, exposure)| Record::yearly(2000 + t, 0.25 * exposure, 0.084 * exposure)).collect()
}

#[test]
fn recovers_rising_flat_and_falling_rates_with_or_without_a_missing_year() {
    for (growth, gap) in [(0.2, false), (0.0, false), (-0.15, false), (0.2, true)] {
        let mut records = exponential(growth);
        gap.then(|| records.remove(4));
        let fit = Model::constant().fit(&Series::new(records).unwrap()).unwrap();
        let found = fit.parameters.unwrap();
        assert!((found.growth.estimate - growth).abs() < 1e-7);
        assert_near(found.initial_undiagnosed.estimate, 1000.0, 1e-6);
        assert_near(found.r0.unwrap().estimate, (growth + 0.336) / 0.336, 1e-6);
        assert_eq!(found.doubling_time.is_some(), growth > 0.0);
        assert_near(fit.years[0].early.fitted.estimate, fit.years[0].early.observed.unwrap(), 1e-6);
        assert_eq!(fit.years.len(), 9);
    }
}

#[test]
fn taiwan_passes_ten_thousand_in_2007() {
    let passing = Model::constant().solve(&taiwan()).unwrap().passing(10_000.0).unwrap();
    assert_eq!(passing.year, Some(2007));
    assert!(passing.earliest <= passing.year && passing.year <= passing.latest);
}

#[test]
fn the_nonlinear_system_agrees_at_low_prevalence_and_warns_above_it() {
    let last = |model: Model| {
        model.fit(&taiwan()).map(|fit| (fit.years[7].undiagnosed.estimate, fit.warnings)).unwrap()
    };
    let (large, quiet) = last(Model::constant().with_population(1e10, 0.002).unwrap());
    assert_near(large, last(Model::constant()).0, 1e-5);
    assert_eq!(quiet, []);
    assert!(matches!(
        last(Model::constant().with_population(30_000.0, 0.002).unwrap()).1[..],
        [Warning::HighPrevalence(_)]
    ));
    assert_eq!(
        Model::constant().with_population(300.0, 0.0).unwrap().fit(&taiwan()),
        Err(Error::PopulationTooSmall(300.0))
    );
}

#[test]
fn a_what_if_changes_only_the_future_and_follows_its_own_exponential() {
    let solution = Model::constant().solve(&Series::new(exponential(0.2)).unwrap()).unwrap();
    let years = solution.with_future_detection(0.6).unwrap().project(2012).unwrap().years;
    assert_near(years[8].undiagnosed.estimate, 1000.0 * 1.6_f64.exp(), 1e-6);
    assert_near(
        years[12].undiagnosed.estimate,
        1000.0 * (1.6_f64 + 4.0 * (0.2 - 0.35)).exp(),
        1e-6,
    );
}

#[test]
fn treatment_starts_with_its_year() {
    let mut rates = Rates::default();
    rates.treatment = Some(Treatment::new(1997, 0.0, 0.0));
    let years = Model::constant().with_rates(rates).unwrap().fit(&taiwan()).unwrap().years;
    let plain = Model::constant().fit(&taiwan()).unwrap().years;
    assert_near(
        years[3].living_aids_known.fitted.estimate,
        plain[3].living_aids_known.fitted.estimate,
        1e-6,
    );
    assert_near(
        years[7].living_aids_known.fitted.estimate,
        years[3].living_aids_known.fitted.estimate,
        1e-9,
    );
}

#[test]
fn infection_by_the_diagnosed_sets_the_long_run_growth() {
    let mut rates = Rates::default();
    rates.known_infectivity = 0.4;
    let fit = Model::constant()
        .with_rates(rates)
        .unwrap()
        .solve(&taiwan())
        .unwrap()
        .project(2050)
        .unwrap();
    let growth = (fit.years[57].undiagnosed.estimate / fit.years[56].undiagnosed.estimate).ln();
    assert_near(growth, fit.parameters.unwrap().growth.estimate, 1e-5);
}

#[test]
fn refuses_what_it_cannot_fit() {
    let fit = |early: &[f64], late: &[f64]| {
        Model::constant().fit(&Series::from_counts(2000, early, late)?)
    };
    assert_eq!(fit(&[5.0, 6.0], &[1.0, 1.0]), Err(Error::TooFewYears { found: 2, needed: 3 }));
    assert_eq!(fit(&[5.0, 6.0, 7.0], &[1.0, 0.0, 0.0]), Err(Error::NoLateDiagnoses(2001, 2002)));
    assert_eq!(
        fit(&[900.0, 300.0, 90.0, 30.0], &[900.0, 300.0, 90.0, 30.0]),
        Err(Error::FallsTooFast)
    );
    assert!(matches!(
        Series::from_cumulative(2000, &[5.0, 4.0], &[0.0, 0.0]),
        Err(Error::Invalid(_))
    ));
}
