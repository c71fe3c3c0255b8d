//! What an agency reports, and what it would take to reach a target.

use crate::assert_near;
use crate::country::{COUNTRIES, USUAL};
use crate::people::{Epidemic, NATIONAL, Year};
use crate::scores::{Told, prepared, scores};
use undercount_ode::{Indicators, Model, Record, Sampler, Series, Solution, YearFit};

fn series(seed: u64, more: impl Fn(&Year, Record) -> Record) -> Series {
    let years = Epidemic { from: 2008, ..NATIONAL }.simulate(seed);
    Series::new(years.iter().map(|year| more(year, year.record().with_deaths(0.0))).collect())
        .unwrap()
}

fn solved(seed: u64, more: impl Fn(&Year, Record) -> Record) -> Solution {
    Model::staged().solve(&series(seed, more)).unwrap()
}

fn last(solution: &Solution) -> (YearFit, Indicators) {
    let year = solution.fit().unwrap().years.pop().unwrap();
    (year.clone(), year.staged.unwrap().indicators)
}

#[test]
fn the_plain_ones_are_worked_by_hand_for_a_group_and_a_total() {
    let stated = |year: &Year, record: Record| match year.year {
        2022 => Record::yearly(2022, 400.0, 50.0)
            .with_cd4([100.0, 50.0, 30.0, 20.0])
            .with_recent(60.0)
            .with_diagnosed_abroad(40.0)
            .with_on_treatment(2_000.0)
            .with_suppressed(1_800.0)
            .with_population(2e6),
        _ => record,
    };
    let groups = [solved(1, stated), solved(2, stated)];
    for (solution, copies) in [(groups[0].clone(), 1.0), (Solution::total(&groups).unwrap(), 2.0)] {
        let (year, own) = last(&solution);
        let staged = year.staged.unwrap();
        // A quarter of the 300 who are neither recent nor known before, and the 50 with AIDS.
        assert_near(own.late_share.unwrap(), 125.0 / 410.0, 1e-12);
        assert_near(own.share_suppressed.unwrap(), 0.9, 1e-12);
        assert_near(
            own.share_treated.unwrap() * staged.living_diagnosed.estimate,
            copies * 2_000.0,
            1e-12,
        );
        let of_all = own.share_suppressed_of_all.unwrap();
        assert_near(of_all.lower * staged.living_infected.upper, copies * 1_800.0, 1e-12);
        assert_near(
            copies * 20.0 * own.infections_per_100k.unwrap().upper,
            year.infections.upper,
            1e-12,
        );
    }
    let (_, bare) = last(&solved(1, |_, record| record).with_baseline(2000));
    assert!(
        bare.share_treated.is_none()
            && bare.infections_per_100k.is_none()
            && bare.infections_change.is_none()
    );
}

#[test]
fn the_change_from_last_year_is_far_surer_than_either_year() {
    let solution = solved(1, |_, record| record);
    let (year, own) = last(&solution.clone().with_baseline(2021));
    let change = own.infections_change.unwrap();
    let apart = (year.infections.upper / year.infections.lower).ln();
    assert!(((1.0 + change.upper) / (1.0 + change.lower)).ln() < 0.7 * apart, "{change:?}");
    assert_eq!(
        <[f64; 3]>::from(last(&solution.with_baseline(2022)).1.infections_change.unwrap()),
        [0.0; 3]
    );
}

#[test]
#[ignore = "slow"]
fn each_ratio_s_interval_holds_the_truth_on_registers_that_break_the_model() {
    for country in [USUAL, COUNTRIES[11]] {
        let [_, _, ratios @ ..] = scores(&country, Told::Everything, 6);
        assert!(ratios.iter().all(|own| own.coverage >= 0.8), "{}: {ratios:?}", country.name);
        assert!(ratios[0].width < 1.1 && ratios[2].width < 0.1, "{ratios:?}");
    }
}

#[test]
#[ignore = "slow"]
fn a_projection_at_the_rate_that_was_found_reaches_the_target() {
    let (model, register) = prepared(&USUAL, &USUAL.simulate(1), Told::Everything);
    let groups = [solved(1, |_, record| record), solved(2, |_, record| record)];
    let sampled = Sampler::new().sample(&Model::staged(), &series(1, |_, record| record)).unwrap();
    for solution in
        [model.solve(&register).unwrap(), Solution::total(&groups).unwrap(), sampled.solution]
    {
        let target = solution.target(0.975, 2030).unwrap();
        let (rate, today) = (target.detection_rate.unwrap(), solution.project(2030).unwrap().years);
        let at = |rate| solution.with_future_detection(rate).unwrap().project(2030).unwrap().years;
        let share = |rate| at(rate).pop().unwrap().share_diagnosed;
        assert_near(share(rate.estimate).estimate, 0.975, 1e-3);
        // At the interval's ends, the share's own interval just reaches the target.
        assert_near(1.0 - share(rate.upper).lower, 0.025, 0.12);
        assert_near(1.0 - share(rate.lower).upper, 0.025, 0.12);
        let sum =
            |years: &[YearFit]| years.iter().map(|year| year.infections.estimate).sum::<f64>();
        assert_near(
            target.infections_averted.unwrap().estimate,
            sum(&today) - sum(&at(rate.estimate)),
            0.1,
        );
    }
}

#[test]
fn a_target_out_of_reach_has_a_reason_and_one_in_hand_needs_no_testing() {
    let solution = solved(1, |_, record| record);
    let beyond = solution.target(0.9999, 2023).unwrap();
    assert!(beyond.detection_rate.is_none() && beyond.reason.unwrap().contains("only 9"));
    assert_eq!(solution.target(0.05, 2025).unwrap().detection_rate.unwrap().upper, 0.0);
    assert!(solution.target(0.95, 2022).is_err() && solution.target(f64::NAN, 2030).is_err());
}
