//! The staged method, on epidemics simulated person by person.

use crate::people::{EPIDEMICS, Epidemic, NATIONAL, Year, series};
use undercount_ode::{Estimate, Fit, Model, NaturalHistory, Record, Series, Solution, Warning};

fn fit(records: impl IntoIterator<Item = Record>) -> Fit {
    Model::staged().fit(&Series::new(records.into_iter().collect()).unwrap()).unwrap()
}

fn hidden(fit: &Fit) -> Estimate {
    fit.years.last().unwrap().undiagnosed
}

#[track_caller]
fn assert_near(found: f64, wanted: f64, share: f64) {
    assert!((found / wanted - 1.0).abs() < share, "{found} against {wanted}");
}

#[test]
#[ignore = "slow"]
fn intervals_cover_and_estimates_are_near_on_every_kind_of_epidemic() {
    for epidemic in &EPIDEMICS {
        let score = epidemic.score(&Model::staged(), 30);
        let is_thin = epidemic.measured == 0.0 || (epidemic.infections)(30.0) < 50.0;
        let (error, width) = if is_thin { (0.3, 3.6) } else { (0.14, 1.9) };
        assert!(
            score.coverage >= 0.95
                && score.last_coverage >= 0.85
                && score.infections_coverage >= 0.8,
            "{}: {score:?}",
            epidemic.name
        );
        assert!(score.error < error && score.width < width, "{}: {score:?}", epidemic.name);
    }
}

#[test]
fn the_true_natural_history_fits_better_than_a_far_slower_one() {
    let slow = Model::staged().with_history(NaturalHistory::van_sighem().slowed(1.6)).unwrap();
    assert!(NATIONAL.score(&slow, 2).error > 2.0 * NATIONAL.score(&Model::staged(), 2).error);
}

#[test]
fn people_diagnosed_abroad_are_known_but_not_fitted() {
    let years = NATIONAL.simulate(1);
    let arriving = |year: &Year| if year.year > 2010 { 300.0 } else { 0.0 };
    let with = |year: &Year| {
        Record::yearly(year.year, year.early + arriving(year), year.late)
            .with_cd4(year.cd4)
            .with_diagnosed_abroad(arriving(year))
    };
    let (plain, more) = (fit(years.iter().map(Year::record)), fit(years.iter().map(with)));
    assert_near(hidden(&more).estimate, hidden(&plain).estimate, 0.01);
    assert!(
        more.years[40].living_known.fitted.estimate
            > plain.years[40].living_known.fitted.estimate + 1_000.0
    );
}

#[test]
fn an_incomplete_year_is_scaled_up() {
    let years = NATIONAL.simulate(2);
    let halved = |year: &Year| match year.year {
        2022 => Record::yearly(2022, year.early / 2.0, year.late / 2.0)
            .with_cd4(year.cd4.map(|count| count / 2.0))
            .with_completeness(0.5),
        _ => year.record(),
    };
    assert_near(
        hidden(&fit(years.iter().map(halved))).estimate,
        hidden(&fit(years.iter().map(Year::record))).estimate,
        0.04,
    );
}

#[test]
fn the_living_diagnosed_are_counted_from_recorded_deaths() {
    let years = NATIONAL.simulate(3);
    let with = |deaths: f64| {
        fit(years.iter().map(|year| {
            year.record().with_deaths(deaths * year.late).with_emigrated(0.1 * year.early)
        }))
    };
    let counted: f64 = years.iter().map(|year| 0.9 * year.early + 0.5 * year.late).sum();
    assert_near(
        with(0.5).years.last().unwrap().staged.as_ref().unwrap().living_diagnosed.estimate,
        counted,
        1e-9,
    );
    assert!(
        with(20.0).warnings.iter().any(|warning| matches!(warning, Warning::NegativeLiving(_)))
    );
}

#[test]
fn a_total_adds_up_and_keeps_the_error_that_its_groups_share() {
    let groups: Vec<_> = (0..6)
        .map(|seed| Model::staged().solve(&series(&NATIONAL.simulate(seed))).unwrap())
        .collect();
    let each: Vec<_> = groups.iter().map(|group| hidden(&group.fit().unwrap())).collect();
    let total = hidden(&Solution::total(&groups).unwrap().fit().unwrap());
    assert_near(total.estimate, each.iter().map(|own| own.estimate).sum(), 1e-9);
    let spread = |own: &Estimate| own.estimate * (own.upper / own.lower).ln();
    let (independent, shared) = (
        each.iter().map(|own| spread(own).powi(2)).sum::<f64>().sqrt(),
        each.iter().map(spread).sum::<f64>(),
    );
    assert!((1.3 * independent..0.9 * shared).contains(&spread(&total)), "{total:?} from {each:?}");
}

#[test]
fn the_stages_add_up_and_faster_detection_leaves_fewer() {
    let solution = Model::staged().solve(&series(&NATIONAL.simulate(4))).unwrap();
    let (usual, keen) = (
        solution.project(2030).unwrap(),
        solution.with_future_detection(1.0).unwrap().project(2030).unwrap(),
    );
    for year in &usual.years {
        let stages = &year.staged.as_ref().unwrap().undiagnosed_by_stage;
        assert_near(
            stages.iter().map(|stage| stage.value.estimate).sum(),
            year.undiagnosed.estimate,
            1e-9,
        );
    }
    assert!(hidden(&keen).estimate < 0.2 * hidden(&usual).estimate);
    assert_near(keen.years.last().unwrap().detection_rate.estimate, 1.0, 1e-6);
}

#[test]
fn a_forecast_holds_the_years_that_were_left_out() {
    let all = series(&NATIONAL.simulate(5));
    let forecast = Model::staged().solve(&all.between(0, 2019)).unwrap().project(2022).unwrap();
    for year in forecast.years.iter().filter(|year| year.projected) {
        assert!(
            (year.diagnoses.fitted.lower..year.diagnoses.fitted.upper)
                .contains(&year.diagnoses.observed.unwrap())
        );
    }
}

#[test]
fn tiny_groups_leave_a_totals_interval_for_diagnoses_as_it_was() {
    let noisy = |year: &Year| {
        let late = year.late * if year.year % 2 == 0 { 1.5 } else { 0.5 };
        Record::yearly(year.year, year.early, late).with_cd4(year.cd4)
    };
    let large = Series::new(NATIONAL.simulate(7).iter().map(noisy).collect()).unwrap();
    let tiny =
        (0..5).map(|seed| series(&Epidemic { infections: |_| 2.0, ..NATIONAL }.simulate(seed)));
    let groups: Vec<_> =
        [large].into_iter().chain(tiny).map(|own| Model::staged().solve(&own).unwrap()).collect();
    let [alone, with] =
        [1, 6].map(|count| Solution::total(&groups[..count]).unwrap().fit().unwrap());
    let width =
        |fit: &Fit| fit.years[42].diagnoses.fitted.upper - fit.years[42].diagnoses.fitted.lower;
    assert!(alone.dispersion > 2.0, "{}", alone.dispersion);
    assert_near(width(&with), width(&alone), 0.02);
    assert_near(with.dispersion, alone.dispersion, 0.03);
}

#[test]
fn a_history_that_is_slowed_to_nonsense_is_refused() {
    for factor in [-1.0, 0.0, f64::NAN, f64::INFINITY, 1e9] {
        assert!(
            Model::staged().with_history(NaturalHistory::cori().slowed(factor)).is_err(),
            "{factor}"
        );
    }
}

#[test]
fn the_years_to_diagnosis_are_those_that_people_wait_at_steady_rates() {
    // Everyone who is undiagnosed at a year's end waits a year on average (Little's law).
    let years =
        Epidemic { infections: |_| 3_000.0, testing: |_| 0.2, from: 2000, ..NATIONAL }.simulate(8);
    let wait = years[10..].iter().map(|year| year.undiagnosed).sum::<f64>() / 13.0 / 3_000.0;
    let found =
        fit(years.iter().map(Year::record)).years[16].staged.clone().unwrap().years_to_diagnosis;
    assert_near(found.estimate, wait, 0.04);
    assert!((found.lower..found.upper).contains(&wait), "{found:?} for {wait}");
}

#[test]
fn awkward_series_give_finite_answers_with_their_warnings() {
    let cases: [(&[f64], &[f64], Warning); 4] = [
        (&[0.0, 1.0, 0.0, 0.0, 2.0, 0.0], &[0.0; 6], Warning::Vague),
        (&[0.0; 6], &[3.0, 5.0, 2.0, 6.0, 4.0, 7.0], Warning::NoCd4),
        (
            &[900.0, 20.0, 1_500.0, 10.0, 700.0, 5.0],
            &[5.0, 300.0, 2.0, 200.0, 9.0, 400.0],
            Warning::NoHistory,
        ),
        (&[1e8; 8], &[1e7; 8], Warning::NoHistory),
    ];
    for (early, late, warning) in cases {
        let fit = Model::staged().fit(&Series::from_counts(2010, early, late).unwrap()).unwrap();
        let last = hidden(&fit);
        assert!(
            last.lower <= last.estimate && last.estimate <= last.upper && last.upper.is_finite(),
            "{last:?}"
        );
        assert!(fit.warnings.contains(&warning), "{early:?}: {:?}", fit.warnings);
    }
}
