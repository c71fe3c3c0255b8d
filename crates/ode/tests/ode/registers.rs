//! The staged method on registers that break its model, and on counts that are off.

use crate::assert_near;
use crate::country::{COUNTRIES, Country, END, USUAL};
use crate::people::{NATIONAL, Year, series};
use crate::scores::{Told, prepared, scores};
use undercount_ode::{Counted, Fit, Model, NaturalHistory, Record, Series, Warning};

fn last(fit: &Fit) -> f64 {
    fit.years.last().unwrap().undiagnosed.estimate
}

fn fit(records: impl Iterator<Item = Record>) -> Fit {
    Model::staged().fit(&Series::new(records.collect()).unwrap()).unwrap()
}

#[test]
#[ignore = "slow"]
fn every_kind_of_register_gets_a_sane_answer_and_most_intervals_cover() {
    let mut coverage = [0.0; 2];
    for country in &COUNTRIES {
        let [hidden, new, ..] = scores(country, Told::Everything, 2);
        assert!(
            hidden.error < 0.35 && hidden.width < 1.3 && new.error < 0.5,
            "{}: {hidden:?}, {new:?}",
            country.name
        );
        coverage = [coverage[0] + hidden.coverage, coverage[1] + new.coverage];
    }
    assert!(coverage.iter().all(|sum| sum / COUNTRIES.len() as f64 > 0.88), "{coverage:?}");
}

#[test]
fn a_table_that_hides_its_migrants_misleads_and_a_stated_share_mends_most_of_that() {
    let [table, share] =
        [Told::TheTable, Told::TheTableAndShare].map(|told| scores(&USUAL, told, 4)[0]);
    assert!(
        table.coverage < 0.4 && share.coverage > 0.8 && share.bias < 0.6 * table.bias,
        "{table:?}, {share:?}"
    );
}

#[test]
fn a_wave_is_found_among_the_arrivals_who_then_stay_at_their_recent_level() {
    let (model, series) = prepared(&COUNTRIES[1], &COUNTRIES[1].simulate(1), Told::Everything);
    let years = model
        .solve(&series)
        .unwrap()
        .with_future_detection(1.0)
        .unwrap()
        .project(END + 5)
        .unwrap()
        .years;
    let arrivals = |year: i32| {
        years[(year - 1996) as usize].staged.as_ref().unwrap().arrivals.unwrap().estimate
    };
    assert_near(arrivals(2015), 70.0, 0.3);
    assert_near(arrivals(2023), 330.0, 0.3);
    assert_near(arrivals(END + 5), (2021..=2023).map(arrivals).sum::<f64>() / 3.0, 1e-9);
    assert_near(years.last().unwrap().detection_rate.estimate, 1.0, 1e-6);
}

#[test]
fn a_glance_at_a_share_infected_abroad_is_near_to_the_fit_with_it() {
    let (model, series) = prepared(&USUAL, &USUAL.simulate(2), Told::TheTable);
    let [hidden, new] = model.if_infected_abroad(&model.solve(&series).unwrap(), 0.4).unwrap();
    let fit = model.with_infected_abroad(0.4, 0.4).unwrap().fit(&series).unwrap();
    assert_near(hidden, last(&fit), 0.05);
    assert_near(new, fit.years.last().unwrap().infections.estimate, 0.15);
    assert!(fit.warnings.contains(&Warning::OriginUnknown));
}

#[test]
fn aids_cases_recover_the_first_wave_from_a_register_that_lacks_most_of_it() {
    let country = Country { from: 1983, migrant_share: 0.0, arrivals: |_| 0.0, ..USUAL };
    let register = country.simulate(3);
    let count = |test: &dyn Fn(&crate::country::Case) -> bool| {
        register.cases.iter().filter(|case| test(case)).count() as f64
    };
    let fit = fit((1983..=END).map(|year| {
        let [early, late] = [false, true].map(|is_late| {
            count(&|own| {
                own.diagnosed as i32 == year && (own.aids == Some(own.diagnosed)) == is_late
            })
        });
        let kept = if year < 1996 { 0.2 } else { 1.0 };
        let cases = count(&|own| own.aids.is_some_and(|aids| aids as i32 == year));
        Record::yearly(year, kept * early, kept * late).with_aids_cases(cases).with_deaths(0.0)
    }));
    assert!(
        fit.warnings
            .iter()
            .any(|own| matches!(own, Warning::EarlyYearsIncomplete { from: 1996, .. }))
    );
    assert_near(
        fit.years[..8].iter().map(|year| year.infections.estimate).sum(),
        register.infections[4..12].iter().sum(),
        0.25,
    );
    let living = fit.years.last().unwrap().staged.as_ref().unwrap().living_diagnosed.estimate;
    assert_near(living, register.cases.len() as f64, 0.05);
}

#[test]
fn aids_cases_that_are_only_the_late_diagnoses_are_not_fitted() {
    let years = NATIONAL.simulate(1);
    let with = fit(years.iter().map(|year| year.record().with_aids_cases(year.late)));
    assert!(with.warnings.contains(&Warning::AidsUnused));
    assert_eq!(with.years, fit(years.iter().map(Year::record)).years);
}

#[test]
fn one_odd_count_is_named_and_does_not_carry_the_answer() {
    let years = NATIONAL.simulate(2);
    let plain = fit(years.iter().map(Year::record));
    assert!(!plain.warnings.iter().any(|own| own.code() == "odd-count"));
    for (odd, factor) in [(2022, 0.1), (2022, 3.0), (2019, 0.0)] {
        let late = |year: &Year| if year.year == odd { factor * year.late } else { year.late };
        let fit = fit(years
            .iter()
            .map(|year| Record::yearly(year.year, year.early, late(year)).with_cd4(year.cd4)));
        assert!(
            fit.warnings.contains(&Warning::OddCount { year: odd, of: Counted::Late }),
            "{:?}",
            fit.warnings
        );
        assert_near(last(&fit), last(&plain), 0.1);
    }
}

#[test]
fn noise_long_ago_does_not_widen_the_last_year() {
    let years = NATIONAL.simulate(3);
    let noisy =
        |year: &Year| if year.year < 1995 { [0.5, 1.5][year.year as usize % 2] } else { 1.0 };
    let fits = [
        fit(years.iter().map(Year::record)),
        fit(years.iter().map(|own| {
            Record::yearly(own.year, own.early, own.late * noisy(own)).with_cd4(own.cd4)
        })),
    ];
    let [plain, wide] =
        fits.map(|fit| fit.years[42].infections).map(|own| (own.upper / own.lower).ln());
    assert_near(wide, plain, 0.15);
}

#[test]
fn missing_cd4_counts_warn_and_lower_ones_would_mean_more_undiagnosed() {
    let series = series(&crate::people::Epidemic { measured: 0.4, ..NATIONAL }.simulate(4));
    let [higher, alike, lower] = [0.5, 1.0, 2.0].map(|odds| {
        Model::staged().fit(&series.clone().with_missing_cd4_odds(odds).unwrap()).unwrap()
    });
    assert!(
        alike
            .warnings
            .iter()
            .any(|own| matches!(own, Warning::Cd4Missing(share) if (share - 0.6).abs() < 0.03))
    );
    assert!(last(&higher) < 0.9 * last(&alike) && last(&lower) > 1.1 * last(&alike));
}

#[test]
fn age_moves_the_history_as_the_equations_say() {
    let (usual, older) = (NaturalHistory::default(), NaturalHistory::default().at_age(53.0));
    assert_eq!(usual.at_age(33.0), usual);
    assert_near(older.stage_years()[0], 6.37 * (-0.3_f64).exp(), 1e-12);
    // R: pnorm(qnorm(0.58) - 0.16).
    assert_near(older.entry_shares()[0], 0.516_708, 1e-5);
    assert_near(older.entry_shares().iter().sum(), 1.0, 1e-12);
}
