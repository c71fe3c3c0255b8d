use crate::{assert_near, base, infections};
use undercount_transmission::{Model, Scenario, Venue, Year};

fn project(scenario: &Scenario, years: u32) -> Vec<Year> {
    Model::new().project(scenario, Venue::Open, years).unwrap()
}

#[test]
fn with_everything_off_each_year_is_the_papers_at_that_years_prevalence() {
    let scenario = base("").with("groups.*.with_main_partner", 1.0).unwrap();
    let years = project(&scenario, 2);
    assert_near(years[0].new_infections, infections(&scenario, Venue::Open), 1e-12);
    let next: Vec<_> = years[0]
        .groups
        .iter()
        .map(|group| (format!("groups.{}.hiv_prevalence", group.name), group.prevalence.unwrap()))
        .collect();
    assert_near(
        years[1].new_infections,
        infections(&scenario.with_all(&next).unwrap(), Venue::Open),
        1e-12,
    );
}

#[test]
fn small_steps_approach_the_logistic_curve() {
    let changes = [
        ("groups.*.with_main_partner", 0.0),
        ("groups.*.hiv_prevalence", 0.1),
        ("groups.*.condom_use", 0.0),
        ("groups.*.acts.single_negative", 3000.0),
        ("hiv.per_act_risk", 1e-4),
        ("syphilis.prevalence", 0.0),
        ("dynamics.steps_per_year", 365.0),
    ];
    let years = project(&base("").with_all(&changes).unwrap(), 10);
    assert_near(years[9].prevalence.unwrap(), 1.0 / (1.0 + 9.0 * (-3.0_f64).exp()), 1e-3);
}

#[test]
fn entry_exit_and_diagnosis_follow_their_closed_forms() {
    let scenario =
        base("[dynamics]\nentry_rate = 0.1\nexit_rate = 0.1\n[awareness]\ndiagnosis_rate = 0.3")
            .with("hiv.per_act_risk", 0.0)
            .unwrap();
    let last = &project(&scenario, 5)[4];
    assert_near(last.population, 11_646.0, 1e-12);
    assert_near(last.prevalence.unwrap(), (0.294 * 0.254 + 0.706 * 0.165) * 0.9_f64.powi(5), 1e-12);
    assert_near(last.aware_share.unwrap(), 1.0 - (-1.5_f64).exp(), 1e-12);
}

#[test]
fn the_infected_stay_for_the_sum_of_their_stages() {
    let stages = "[stages]\nacute_duration = 1\nchronic_duration = 4\nlate_duration = 2\n\
                  [dynamics]\nsteps_per_year = 1";
    let years = project(&base(stages).with("hiv.per_act_risk", 0.0).unwrap(), 200);
    let start = 11_646.0 * (0.294 * 0.254 + 0.706 * 0.165);
    let stay = 1.0
        + years.iter().map(|year| year.population * year.prevalence.unwrap() / start).sum::<f64>();
    // They start in the stages as 1 : 4 : 2, with 7, 6 and 2 years to go.
    assert_near(stay, (7.0 + 4.0 * 6.0 + 2.0 * 2.0) / 7.0, 1e-9);
}

#[test]
fn stages_and_awareness_act_as_the_plain_inputs_they_stand_for() {
    let first = |more: &str| project(&base(more), 1)[0].new_infections;
    let plain =
        |changes: &[(&str, f64)]| infections(&base("").with_all(changes).unwrap(), Venue::Open);
    assert_near(
        first("[awareness]\nshare = 1\ntreatment_effect = 0.6"),
        plain(&[("hiv.per_act_risk", 0.004)]),
        1e-12,
    );
    assert_near(
        first("[awareness]\nshare = 1\ncondom_uptake = 1"),
        plain(&[("groups.*.condom_use", 1.0), ("main_partner.condom_use", 1.0)]),
        1e-12,
    );
    assert_near(
        first("[awareness]\nshare = 1\nact_reduction = 1"),
        plain(&[("groups.*.acts.main_negative", 0.0), ("groups.*.acts.single_negative", 0.0)]),
        1e-12,
    );
    let stages = "[stages]\nacute_duration = 2\nacute_multiplier = 0\nchronic_duration = 2\n\
                  late_duration = 4\nlate_multiplier = 1.5\n[dynamics]\nsteps_per_year = 1";
    let single = |more: &str| base(more).with("groups.*.with_main_partner", 0.0).unwrap();
    assert_near(
        project(&single(stages), 1)[0].new_infections,
        infections(&single(""), Venue::Open),
        1e-12,
    );
}
