//! `removal`'s default, its evidence on scale, and what the positives count.

use crate::{Desk, list, number};
use serde_json::Value;

fn codes(result: &Value) -> Vec<&str> {
    let warnings = list(&result["warnings"]).iter().chain(list(&result["groups"][0]["warnings"]));
    warnings.map(|warning| warning["code"].as_str().unwrap()).collect()
}

#[test]
fn a_median_leads_only_when_something_fixes_the_scale() {
    let first =
        |flags: &str| Desk::new().ok(&format!("removal --example {flags}")).replace('\n', " ");
    let alone = first("taipei");
    assert!(
        alone.starts_with("In 2002-H2, between") && alone.contains("--size-estimate"),
        "{alone}"
    );
    for flags in ["taipei --size-estimate 2000:6000", "taipei --group-size 2000:6000", "riverside"]
    {
        assert!(first(flags).contains(", an estimated "), "{flags}");
    }
}

#[test]
fn a_setting_of_the_order_selects_robust_and_is_refused_by_trend() {
    let desk = Desk::new();
    for flag in ["--min-growth 1", "--closed", "--size-prior flat", "--ceiling 900"] {
        let line = format!("removal --example taipei {flag}");
        assert_eq!(desk.json(&line)["settings"]["method"], "robust");
        desk.refuses(&format!("{line} --method trend"), &[flag.split(' ').next().unwrap()]);
    }
}

#[test]
fn all_positives_less_the_known_are_the_new_ones() {
    let desk = Desk::new()
        .with("new.csv", "year,tested,positive,known_positive\n2020,400,11,30\n2021,420,9,36")
        .with("all.csv", "year,tested,HIV+,Previously diagnosed\n2020,400,41,30\n2021,420,45,36");
    desk.refuses("removal all.csv", &["--positives"]);
    let [new, all] =
        ["new.csv", "all.csv --positives all"].map(|file| desk.json(&format!("removal {file}")));
    assert_eq!(new["groups"][0]["rounds"], all["groups"][0]["rounds"]);
    let share = number(&new["groups"][0]["rounds"][1]["share_found"]["median"]);
    assert!((share - 0.79).abs() < 0.04, "{share}");
}

#[test]
fn an_anonymous_survey_with_no_register_claims_nobody_found() {
    let result = Desk::new().json("removal --example taipei --positives all");
    let last = &result["groups"][0]["rounds"][5];
    assert!(last["undetected"].is_null() && last["share_found"].is_null(), "{last}");
}

#[test]
fn a_register_that_looks_like_known_positives_is_questioned() {
    let desk = Desk::new()
        .with("a.csv", "year,tested,positive,Known HIV+\n2020,400,41,30\n2021,420,45,36");
    assert!(codes(&desk.json("removal a.csv")).contains(&"known-meaning"));
}

#[test]
fn a_long_survey_is_fitted_and_each_caution_is_given_once() {
    let count = |round: u32| if round % 100 == 50 { 600 } else { 85 + round * 7 % 11 };
    let rows: String = (1..=500).map(|round| format!("{round},1000,{}\n", count(round))).collect();
    let desk = Desk::new().with("long.csv", format!("period,tested,positive\n{rows}"));
    let result = desk.json("removal long.csv --survival 0.95 --positives new");
    assert_eq!(codes(&result), ["reach-edge", "impossible", "shape-driven"]);
    let closed = desk.json("removal long.csv --survival 0.95 --closed --reach 0.1:0.1");
    assert_eq!(codes(&closed).iter().filter(|code| **code == "poor-fit").count(), 1);
    assert!(!codes(&desk.json("removal --example cuba")).contains(&"shape-driven"));
}

#[test]
fn a_planner_sees_what_one_more_question_buys() {
    let width = |flags: &str| {
        let design = "--sizes 200,250,300 --population 3800 --tested 600 --data-sets 10";
        number(
            &Desk::new().json(&format!("simulate {design} {flags}"))["designs"][0]["rounds"][2]["width"],
        )
    };
    for flags in ["--ask returning", "--ask known_positive", "--listed 300"] {
        assert!(width(flags) < 0.2 * width(""), "{flags}");
    }
}
