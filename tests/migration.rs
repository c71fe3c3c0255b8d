//! Origins, arrivals, recent infection, age and outside estimates, from the file to the result.

use crate::{Desk, assert_near, list, number};
use serde_json::Value;

const QUICK: &str = "--no-sensitivity --from 2012";

fn last(result: &Value) -> &Value {
    list(&result["groups"][0]["years"]).last().unwrap()
}

fn codes(result: &Value) -> Vec<&str> {
    let all = list(&result["warnings"]).iter().chain(list(&result["groups"][0]["warnings"]));
    all.map(|own| own["code"].as_str().unwrap()).collect()
}

#[test]
fn the_counts_of_a_list_give_its_own_answer() {
    let desk = Desk::new();
    let listed = desk.json(&format!("ode --example southport {QUICK} --counts counts.csv"));
    let counted = desk.json(&format!("ode counts.csv {QUICK}"));
    assert_eq!(last(&listed), last(&counted));
    assert!(
        number(&last(&listed)["arrivals"]["estimate"]) > 10.0
            && !codes(&listed).contains(&"migration")
    );
    assert_eq!(listed["groups"][0]["age"], counted["groups"][0]["age"]);
    assert_eq!(counted["read"]["unused_columns"], serde_json::json!([]));
}

#[test]
fn the_open_question_shows_other_answers_and_a_result_is_remade_with_its_ages() {
    let desk = Desk::new();
    desk.ok("example southport --output cases.csv");
    let blind = format!("ode cases.csv {QUICK} --ignore born_abroad --ignore arrival_date");
    desk.ok(&format!("{blind} --output asked.json"));
    let asked = desk.read("asked.json");
    assert!(asked.contains("if 20% were, about") && asked.contains("if 40% were"));
    assert_eq!(desk.ok("ode cases.csv --settings asked.json --format json"), asked);
    let stated = desk
        .json(&format!("{blind} --infected-abroad 0 --stage-years 6.37,2.86,3.54,2.3 --age 50"));
    let history = &stated["groups"][0]["history"];
    assert!(history["stage_years"][0] == 6.37 && number(&history["entry_shares"][0]) < 0.55);
    assert!(!codes(&stated).contains(&"migration"));
}

#[test]
fn a_saved_survey_joins_the_diagnoses_as_its_typed_interval_does() {
    let desk = Desk::new();
    desk.ok("removal --example riverside --output survey.json");
    let survey: Value = serde_json::from_str(&desk.read("survey.json")).unwrap();
    let round = &list(&survey["groups"][0]["rounds"]).last().unwrap()["undetected"];
    let ode = format!("ode --example northland --where group=Heterosexual {QUICK}");
    let saved = desk.json(&format!("{ode} --outside survey.json"));
    let typed = desk.json(&format!("{ode} --outside 2024={}:{}", round["lower"], round["upper"]));
    assert_eq!(saved["groups"], typed["groups"]);
    assert_eq!(saved["settings"], typed["settings"]);
    let alone = number(&last(&desk.json(&ode))["undiagnosed"]["estimate"]);
    assert_near(&saved["groups"][0]["without_outside"][0]["undiagnosed"]["estimate"], alone, 1e-9);
    assert!(number(&last(&saved)["undiagnosed"]["estimate"]) < alone);
    for bad in ["2024=900:800", "1950=1:2", "Mars:2020=1:2", "2020=many", "nothing.json"] {
        assert_eq!(desk.run(&format!("{ode} --outside {bad}")).status.min(1), 1, "{bad}");
    }
    assert!(desk.run("ode --example northland --outside 2020=1:2").stderr.contains("which group"));
}

#[test]
fn a_back_test_shows_what_each_earlier_fit_said_of_its_own_last_year() {
    let (desk, ode) =
        (Desk::new(), format!("ode --example northland --where group=Heterosexual {QUICK}"));
    let tested = desk.json(&format!("{ode} --back-test 2"));
    let hindsight = list(&tested["groups"][0]["back_test"]["hindsight"]);
    assert_eq!((hindsight.len(), &hindsight[1]["year"]), (2, &2023.into()));
    assert_eq!(hindsight[1]["then"], last(&desk.json(&format!("{ode} --to 2023")))["undiagnosed"]);
}
