//! The indicators, the workbook and the page that an agency hands on.

use crate::{Desk, assert_near, list, number};
use calamine::Reader;
use serde_json::Value;

const QUICK: &str = "--no-sensitivity --infected-abroad 0";

/// A steady epidemic from the first tests on, in which nobody dies. `more` gives a year's further cells.
fn table(headers: &str, more: impl Fn(f64) -> String) -> Desk {
    let rows = (1985..=2020).map(|year| {
        format!("{year},100,20,30,20,20,10,0,{}\n", more(100.0 * f64::from(year - 1984)))
    });
    let header =
        "year,diagnoses,aids_at_diagnosis,cd4_500,cd4_350_499,cd4_200_349,cd4_under_200,deaths";
    Desk::new().with("in.csv", format!("{header},{headers}\n{}", rows.collect::<String>()))
}

fn indicator<'a>(result: &'a Value, name: &str) -> &'a Value {
    list(&result["groups"][0]["indicators"]).iter().find(|own| own["name"] == name).unwrap()
}

fn sheet(desk: &Desk, name: &str) -> Vec<Vec<String>> {
    let range =
        calamine::open_workbook_auto(desk.path("all.xlsx")).unwrap().worksheet_range(name).unwrap();
    range.rows().map(|row| row.iter().map(ToString::to_string).collect()).collect()
}

#[test]
fn each_indicator_stands_beside_its_target() {
    let desk = table("on_treatment,suppressed,population", |all| {
        format!("{},{},1000000", 0.96 * all, 0.72 * all)
    });
    let result = desk.json(&format!("ode in.csv {QUICK} --output all.xlsx"));
    for (name, value, status) in
        [("share_treated", 0.96, "met"), ("share_suppressed", 0.75, "missed")]
    {
        assert_near(&indicator(&result, name)["estimate"], value, 1e-9);
        assert_eq!(indicator(&result, name)["status"], status);
    }
    assert_near(&indicator(&result, "late_share")["estimate"], 0.5, 1e-9);
    assert_near(&indicator(&result, "infections_per_100k")["estimate"], 10.0, 0.1);
    assert_eq!(indicator(&result, "infections_change")["status"], "missed");
    assert_eq!(sheet(&desk, "indicators").len(), 13);
}

#[test]
fn odd_columns_are_named_and_never_meet_a_target() {
    let result =
        table("on_treatment", |all| (1.5 * all).to_string()).json(&format!("ode in.csv {QUICK}"));
    assert_eq!(result["groups"][0]["verdict"]["reasons"][0], "odd-cascade");
    assert_eq!(indicator(&result, "share_treated")["status"], "unclear");
    for (cell, is_told) in [("Men", false), ("90%", true)] {
        let result = table("population,on_treatment", |_| format!("{cell},{cell}"))
            .json(&format!("ode in.csv {QUICK}"));
        assert_eq!(list(&result["read"]["unused_columns"]).len(), 2);
        assert_eq!(
            list(&result["warnings"]).iter().any(|own| own["code"] == "column-unread"),
            is_told
        );
    }
}

#[test]
fn the_living_of_a_late_start_can_be_given_as_a_setting() {
    let desk = table("note", |_| String::new());
    let late = format!(
        "ode in.csv {QUICK} --where year={}",
        (2005..=2020).map(|year| year.to_string()).collect::<Vec<_>>().join(",")
    );
    assert_eq!(desk.json(&late)["verdict"]["reasons"][0], "no-history");
    let told = desk.json(&format!("{late} --living-known 2,100"));
    let last = list(&told["groups"][0]["years"]).last().unwrap();
    assert_eq!(
        (number(&last["living_diagnosed"]["estimate"]), &told["verdict"]["grade"]),
        (3_600.0, &"sound".into())
    );
    desk.refuses("ode --example northland --living-known 5", &["several groups", "--where"]);
    desk.refuses("ode --example northland --target 0.95", &["--project-to"]);
    desk.refuses(
        "ode --example taiwan --method smooth --target 0.95 --project-to 2010",
        &["staged"],
    );
}

#[test]
fn the_workbook_defines_every_column() {
    let desk = Desk::new().with("times.csv", "time,event\n1,1\n2,0\n3,1\n");
    for line in [
        "removal --example riverside --engine gibbs --draws draws.csv",
        "diagnose draws.csv",
        "ode --example taiwan --no-sensitivity",
        "calibrate --example taipei-raw --proxy syphilis --suspect 2001-H1",
        "simulate --sizes 200,250 --capture 0.2 --data-sets 3",
        "survival times.csv",
        "transmission --example bathhouse --samples 0",
        "transmission --example bathhouse --samples 0 --sweep hiv.per_act_risk=0.005:0.03:2",
    ] {
        desk.ok(&format!("{line} --output all.xlsx"));
        let (columns, results) = (sheet(&desk, "columns"), sheet(&desk, "results"));
        let defined = columns[1..].iter().filter(|row| !row[1].is_empty()).map(|row| &row[0]);
        assert_eq!(Vec::from_iter(defined), Vec::from_iter(&results[0]), "{line}");
    }
}

#[test]
fn a_page_takes_its_title_and_keeps_the_trade_s_words_folded_away() {
    let desk = Desk::new();
    for line in [
        "removal --example taipei",
        "removal --example riverside",
        "ode --example northland --total",
    ] {
        desk.ok(&format!("{line} --title <b>2024 --subtitle Draft --report page.html"));
        let page = desk.read("page.html");
        assert!(page.contains("<title>&lt;b&gt;2024</title>") && page.contains(">Draft<"));
        let body = page.split_once("<main>").unwrap().1.split_once(">Methods<").unwrap().0;
        let mut pieces = body.split("<details class=\"technical\">");
        let first = pieces.next();
        let shown: String = first
            .into_iter()
            .chain(pieces.map(|own| own.split_once("</details>").unwrap().1))
            .collect();
        for word in [" prior", " reach", "evidence on scale", "staged", "trend", ">total<", ">all<"]
        {
            assert!(!shown.contains(word), "{line}: {word}");
        }
    }
}

#[test]
fn percentages_add_up_as_the_counts_that_they_stand_for() {
    let sites =
        "site,year,tested,% positive\nA,2020,100,10\nB,2020,300,20\nA,2021,200,10\nB,2021,200,5\n";
    let rounds =
        &Desk::new().with("in.csv", sites).json("removal in.csv --sum")["groups"][0]["rounds"];
    assert_eq!([&rounds[0]["positive"], &rounds[1]["positive"]], [70, 30]);
    let shares =
        Desk::new().with("in.csv", "year,tested,positive,survival\n1,9,5,0.9\n1,9,6,0.8\n");
    assert!(!shares.run("removal in.csv").stderr.contains("--sum"));
}
