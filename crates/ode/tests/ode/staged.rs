//! The staged method, on epidemics simulated person by person.

use crate::people::{EPIDEMICS, Epidemic, NATIONAL, Year, series};
use undercount_ode::{
    Estimate, Fit, Model, NaturalHistory, Record, Series, Solution, Squares, Warning,
};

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
fn intervals_cover_and_estimates_are_near_on_every_kind_of_epidemic() {
    for epidemic in &EPIDEMICS {
        let score = epidemic.score(&Model::staged(), 4);
        let is_thin = epidemic.measured == 0.0 || (epidemic.infections)(30.0) < 50.0;
        let (error, width) = if is_thin { (0.4, 4.0) } else { (0.17, 2.0) };
        assert!(
            score.coverage >= 0.9 && score.last_coverage >= 0.75,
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
fn another_loss_changes_the_fit() {
    let series = series(&Epidemic { from: 2005, ..NATIONAL }.simulate(6));
    let [usual, other] = [Model::staged(), Model::staged().with_loss(Squares).unwrap()]
        .map(|model| hidden(&model.fit(&series).unwrap()).estimate);
    assert!(usual != other && (0.5..2.0).contains(&(other / usual)), "{usual} and {other}");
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
