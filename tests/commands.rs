//! Each command's flags reach its model.

use crate::{Desk, assert_near, list, number};
use serde_json::json;

const TAIPEI: &str = "removal --example taipei --method hierarchical";

#[test]
fn calibrating_the_raw_survey_gives_the_fit_of_the_corrected_one() {
    let desk = Desk::new();
    let raw = desk.json(
        "removal --example taipei-raw --method hierarchical --proxy syphilis --suspect 2001-H1",
    );
    assert_eq!(raw["groups"][0]["rounds"], desk.json(TAIPEI)["groups"][0]["rounds"]);
    assert_eq!(raw["groups"][0]["rounds"][5]["infected"]["median"], 118.0);
    assert_eq!(raw["groups"][0]["warnings"][0]["code"], "calibrated");
}

#[test]
fn a_group_size_states_the_same_prior_as_a_reach() {
    let rounds = |flag: &str| {
        Desk::new().json(&format!("removal --example taipei {flag}"))["groups"][0]["rounds"].take()
    };
    assert_eq!(rounds("--group-size 2184:4368"), rounds("--reach 0.0625:0.125"));
}

#[test]
fn a_long_survey_is_told_of_the_pull_of_the_order() {
    let is_told = |flags: &str| {
        Desk::new()
            .ok(&format!("removal --example {flags}"))
            .replace('\n', " ")
            .contains("compare --method trend")
    };
    assert_eq!(
        ["cuba --method robust", "cuba --min-growth 0.9", "cuba", "taipei --method hierarchical"]
            .map(is_told),
        [true, false, false, false]
    );
}

#[test]
fn a_group_that_fails_does_not_stop_the_others() {
    let ran = Desk::new()
        .run("removal --example thailand --method empirical --survival 0.9 --format json");
    let result: serde_json::Value = serde_json::from_str(&ran.stdout).unwrap();
    assert_eq!(ran.status, 1);
    assert!(result["groups"][0]["error"].as_str().unwrap().contains("--method trend"));
    assert_near(&result["groups"][1]["rounds"][3]["infected"]["median"], 116_566.0, 0.002);
}

#[test]
fn draws_from_either_engine_are_read_by_diagnose() {
    for engine in ["exact", "gibbs"] {
        let desk = Desk::new();
        desk.ok(&format!("{TAIPEI} --engine {engine} --iterations 3000 --draws draws.csv"));
        let last = &desk.json("diagnose draws.csv")["variables"][5];
        assert_eq!((&last["name"], &last["converged"]), (&json!("infected[6]"), &json!(true)));
        assert_near(&last["median"], 118.0, 0.03);
    }
}

#[test]
fn a_seed_gives_the_same_result_on_any_number_of_threads() {
    let lines = [
        "removal --example thailand --engine gibbs --iterations 300",
        "simulate --sizes 200,250,300 --capture 0.2 --data-sets 12",
        "transmission --example bathhouse --samples 20000",
    ];
    for line in lines {
        let on = |threads: &str, seed: u8| {
            let output = Desk::new()
                .command(&format!("{line} --seed {seed} --format json"))
                .env("RAYON_NUM_THREADS", threads)
                .output()
                .unwrap();
            let mut result: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
            result["settings"].take();
            result
        };
        assert_eq!(on("1", 5), on("3", 5), "{line}");
        assert_ne!(on("1", 5), on("1", 6), "{line}");
    }
}

#[test]
fn the_report_s_projection_passes_ten_thousand_in_2007() {
    let text =
        Desk::new().ok("ode --example taiwan --method constant --from 1993 --threshold 10000");
    assert!(text.contains("2007") && text.contains("1,741"), "{text}");
}

#[test]
fn the_ecdc_layout_gives_the_result_of_the_same_table() {
    let years =
        || (2001..2013).map(|year| (year, 40 + 9 * (year - 2000), 12 + year % 3 + (year - 2000)));
    let file = |header: &str, row: fn((i32, i32, i32)) -> String| {
        header.to_owned() + &years().map(row).collect::<String>()
    };
    let desk = Desk::new()
        .with(
            "table.csv",
            file("year,diagnoses,aids_at_diagnosis\n", |(year, all, late)| {
                format!("{year},{all},{late}\n")
            }),
        )
        .with("HIV.csv", file("yr,men\n", |(year, all, _)| format!("{year},{all}\n")))
        .with("HIVAIDS.csv", file("yr,men\n", |(year, _, late)| format!("{year},{late}\n")));
    let fitted = |input: &str| {
        desk.json(&format!("ode {input} --no-sensitivity"))["groups"][0]["years"].take()
    };
    assert_eq!(list(&fitted(".")).len(), 12);
    assert_eq!(fitted("."), fitted("table.csv"));
}

#[test]
fn closure_at_the_break_even_reduction_changes_nothing() {
    let desk = Desk::new();
    let base = desk.json("transmission --example bathhouse");
    let even = desk.json(&format!(
        "transmission --example bathhouse --act-reduction {}",
        base["break_even_reduction"]
    ));
    assert!(
        number(&base["closed"]["new_infections"]) > number(&base["open"]["new_infections"]) + 0.1
    );
    assert_near(&even["closed"]["new_infections"], number(&base["open"]["new_infections"]), 1e-9);
}

#[test]
fn standard_input_is_read() {
    let desk = Desk::new();
    let piped = desk
        .command("removal - --positives new --format csv")
        .write_stdin(desk.ok("example taipei"))
        .output()
        .unwrap();
    assert_eq!(piped.stdout, desk.ok("removal --example taipei --format csv").as_bytes());
}
