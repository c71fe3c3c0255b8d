//! The verdict as data, its open questions, and what is withheld from people.

use crate::{Desk, assert_near, list, number, root};
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::path::Path;
use undercount_analysis::{QUESTIONS, warning_codes};

const CASCADE: &str = "Year,Sample size,HIV positive,Aware of status,On ART,Virally suppressed
2015,600,90,66,55,50\n2018,650,95,72,64,59\n2021,700,98,78,70,66\n";
const PLAIN: &str = "period,tested,positive\n2011,600,72\n2012,650,85\n2013,700,98\n";
const SIZE: &str = "--size-estimate 15000:26000";

fn desk() -> Desk {
    let crowded: String = (2011..2021).map(|year| format!("{year},1200,450\n")).collect();
    let crowded = format!("period,tested,positive\n{crowded}");
    Desk::new().with("cascade.csv", CASCADE).with("plain.csv", PLAIN).with("crowded.csv", crowded)
}

fn verdict(result: &Value) -> &Value {
    &result["groups"][0]["verdict"]
}

fn text_of(folder: &Path, extension: &str) -> String {
    let one = |entry: std::fs::DirEntry| match entry.path() {
        path if path.is_dir() => text_of(&path, extension),
        path if path.extension().is_some_and(|own| own == extension) => {
            std::fs::read_to_string(path).unwrap()
        }
        _ => String::new(),
    };
    std::fs::read_dir(folder).unwrap().flatten().map(one).collect()
}

/// The first text in quotes after each of these in the source.
fn quoted_after<'a>(source: &'a str, starts: &[&'a str]) -> BTreeSet<&'a str> {
    let each = starts.iter().flat_map(|start| source.split(start).skip(1));
    each.filter_map(|rest| rest.trim_start().strip_prefix('"')?.split('"').next()).collect()
}

#[test]
fn every_code_has_a_grade_and_is_in_the_docs() {
    let read = |name: &str| text_of(&root().join("crates").join(name).join("src"), "rs");
    let source = ["analysis", "data", "ode", "removal"].map(read).concat();
    let notes = ["Warning::new(", "Warning::saying(", ".note(", ".note_all(", ".note_count("];
    let mut given = quoted_after(&source, &notes);
    // The rest stand in tables of cautions, and in the models' own lists of codes.
    let tables =
        ["ode/src/output/warning.rs", "removal/src/warning.rs", "analysis/src/ode/cautions.rs"]
            .into_iter()
            .chain(["analysis/src/survival/words.rs", "analysis/src/diagnose/words.rs"])
            .map(|file| std::fs::read_to_string(root().join("crates").join(file)).unwrap());
    let tables: String = tables.collect();
    let is_code = |text: &&str| {
        text.contains('-') && text.chars().all(|c| c.is_ascii_lowercase() || "-4".contains(c))
    };
    given.extend(tables.split('"').filter(is_code).filter(|text| *text != "kebab-case"));
    let failures = ["too-few-years", "no-late-diagnoses", "falls-too-fast", "population-too-small"];

    let graded: BTreeSet<_> = warning_codes().collect();
    assert_eq!(graded.len(), warning_codes().count(), "a code has two grades");
    let ungraded = given.iter().filter(|code| !graded.contains(*code) && !failures.contains(code));
    assert_eq!(Vec::from_iter(ungraded), [] as [&&str; 0]);
    assert!(given.len() > 80 && QUESTIONS.iter().all(|question| graded.contains(question.code)));
    let unused = graded.iter().filter(|code| !source.contains(&format!("\"{code}\"")));
    assert_eq!(Vec::from_iter(unused), [] as [&&str; 0]);
    let docs = text_of(&root().join("docs"), "md");
    let absent =
        graded.into_iter().chain(failures).filter(|code| !docs.contains(&format!("`{code}`")));
    assert_eq!(Vec::from_iter(absent), [] as [&str; 0]);
}

#[test]
fn those_who_knew_are_a_part_of_the_positives_and_disclosure_is_asked() {
    let desk = desk();
    let asked = desk.json(&format!("removal cascade.csv {SIZE}"));
    let last = &asked["groups"][0]["rounds"][2];
    assert_near(&last["share_found"]["median"], 78.0 / 98.0, 0.04);
    assert_near(&last["prevalence"]["median"], 0.14, 1e-9);
    assert_near(&last["share_treated"]["median"], 70.0 / 78.0, 1e-9);
    let of = json!({ "infected": "sound", "undetected": "care", "share_found": "care" });
    assert_eq!(
        verdict(&asked),
        &json!({ "grade": "care", "of": of, "reasons": ["disclosure-unstated"] })
    );
    assert_eq!(&asked["verdict"], verdict(&asked));

    let confirmed = desk.json(&format!("removal cascade.csv {SIZE} --disclosure confirmed"));
    assert_eq!(confirmed["groups"][0]["rounds"], asked["groups"][0]["rounds"]);
    assert_eq!(verdict(&confirmed)["grade"], "sound");
    // The warning holds what the other answer gives.
    let line = format!("removal cascade.csv {SIZE} --disclosure self-report");
    let other = number(&desk.json(&line)["groups"][0]["rounds"][2]["undetected"]["median"]);
    let message = asked["groups"][0]["warnings"][0]["message"].as_str().unwrap();
    let shown = message.split("of whom ").nth(1).unwrap().split(' ').next().unwrap();
    assert_near(&json!(shown.parse::<f64>().unwrap()), other, 0.05);
}

#[test]
fn an_unanswered_question_stays_open_when_the_result_serves_as_settings() {
    let desk = desk().with("years.csv", desk().ok("example taiwan"));
    for (command, flags, answer) in [
        ("removal plain.csv", SIZE, "--positives new"),
        ("removal cascade.csv", SIZE, "--disclosure 0.9:1"),
        ("ode years.csv", "--no-sensitivity", "--infected-abroad 0"),
    ] {
        let is_asked = |result: &Value| {
            let reasons = list(&verdict(result)["reasons"]);
            QUESTIONS.iter().any(|question| reasons.contains(&json!(question.code)))
        };
        desk.ok(&format!("{command} {flags} --output saved.json"));
        let again = desk.ok(&format!("{command} --settings saved.json --format json"));
        assert_eq!(again, desk.read("saved.json"));
        assert!(is_asked(&serde_json::from_str(&again).unwrap()), "{command}");
        assert!(
            !is_asked(&desk.json(&format!("{command} --settings saved.json {answer}"))),
            "{command}"
        );
    }
    assert_eq!(verdict(&desk.json("removal --example riverside"))["reasons"], json!([]));
}

#[test]
fn an_unsound_number_reaches_programs_and_not_people() {
    let (desk, line) = (desk(), "removal crowded.csv --group-size 3000:4000");
    let result = desk.json(&format!("{line} --report page.html"));
    assert_eq!(verdict(&result)["reasons"][0], "impossible");
    let median = number(&result["groups"][0]["rounds"][9]["infected"]["median"]) as u64;
    let shown = format!("{},{:03}", median / 1_000, median % 1_000);
    let (text, page) = (desk.ok(line), desk.read("page.html"));
    assert!(median > 4_000 && text.contains("withheld") && page.contains("Withheld"));
    assert!(!text.contains(&shown) && !page.contains(&shown));
    let csv = desk.ok(&format!("{line} --format csv"));
    assert!(csv.contains(&median.to_string()) && csv.ends_with(",unsound\n"), "{csv}");
    assert!(csv.lines().next().unwrap().ends_with(",verdict"));
}

#[test]
fn a_surveys_own_finds_are_never_set_against_the_target() {
    let desk = desk();
    desk.ok("removal --example taipei --group-size 7000:9000 --report page.html");
    let page = desk.read("page.html").to_lowercase();
    assert!(
        !page[..page.find("<script").unwrap()].contains("target") && page.contains("these surveys")
    );
    assert!(desk.ok(&format!("removal cascade.csv {SIZE}")).contains("target of 95%"));
}

#[test]
fn a_median_with_no_scale_is_in_no_table() {
    let desk = desk();
    let result = desk.json("removal plain.csv --positives new");
    let median = number(&result["groups"][0]["rounds"][0]["infected"]["median"]) as u64;
    let text = desk.ok("removal plain.csv --positives new").replace(',', "");
    assert!(!text.contains(&median.to_string()) && !text.contains(" (1"), "{text}");
    assert_eq!(verdict(&result)["of"]["infected"], "care");
}

#[test]
fn the_page_names_what_would_narrow_the_result_most() {
    let big =
        "period,tested,positive,known_positive\n1,9000,500,700\n2,9000,480,720\n3,9000,470,750\n";
    let desk = desk().with("big.csv", big);
    for (flags, advice) in [
        (
            "big.csv --group-size 100000:105000 --disclosure self-report --dispersion 0",
            "Confirming",
        ),
        ("big.csv --size-estimate 50000:200000 --disclosure confirmed", "“known”"),
        ("plain.csv --group-size 20000:21000", "Chance"),
        ("plain.csv --size-estimate 10000:40000", "whole group"),
    ] {
        let text = desk.ok(&format!("removal {flags}")).replace('\n', " ");
        assert!(text.split("Verdict").next().unwrap().contains(advice), "{flags}: {text}");
    }
}

#[test]
fn a_fault_touches_only_the_numbers_that_it_bears_on() {
    let table = |first: &str, deaths: u32| {
        let row = |year| format!("{year},{},{},{deaths}\n", 200 + year % 7, 40 + year % 5);
        let rows: String = (1986..2020).map(row).collect();
        format!("year,diagnoses,aids_at_diagnosis,deaths\n1984,20,9,0\n{first}\n{rows}")
    };
    let desk = Desk::new()
        .with("gap.csv", table("1985,90,,0", 20))
        .with("dead.csv", table("1985,90,30,0", 400));
    let run = |file: &str| desk.json(&format!("ode {file} --infected-abroad 0 --no-sensitivity"));
    let gap = run("gap.csv");
    assert!(gap["groups"][0]["warnings"].to_string().contains("unsplit-years"));
    assert!(!list(&verdict(&gap)["reasons"]).contains(&json!("unsplit-years")));
    let dead = run("dead.csv");
    assert_eq!(verdict(&dead)["reasons"][0], "impossible");
    assert_eq!(verdict(&dead)["of"]["share_diagnosed"], "unsound");
    assert_ne!(verdict(&dead)["of"]["undiagnosed"], "unsound");
}

#[test]
fn a_group_smaller_than_its_sample_has_no_result() {
    let ran = desk().run("removal plain.csv --size-estimate 15:25");
    assert!(ran.status == 1 && ran.stderr.contains("700 people were tested"), "{}", ran.stderr);
}
