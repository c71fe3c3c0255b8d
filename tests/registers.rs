//! Lists of cases, totals, and where their results may go.

use crate::{Desk, assert_near, list, number};

/// Twelve years of cases, a fifth of them late. Each has a name, which no output may hold.
fn register() -> String {
    let person = |case: u32| {
        let date = format!("{}-{:02}-{:02}", 2010 + case / 60, 1 + case % 60 / 5, 3 + case % 5 * 6);
        format!("Patient-{case},{date},{}\n", if case.is_multiple_of(5) { &date } else { "" })
    };
    format!("name,diagnosis_date,aids_date\n{}", (0..720).map(person).collect::<String>())
}

#[test]
fn a_list_gives_the_result_of_its_counts_and_names_nobody() {
    let desk = Desk::new().with("cases.csv", register());
    let ran = desk.run("ode cases.csv --counts counts.csv --report page.html --output all.json");
    let written = ["counts.csv", "page.html", "all.json"].map(|name| desk.read(name));
    assert!(written[0].contains("2015,60,12"), "{}", written[0]);
    for text in written.iter().chain([&ran.stdout, &ran.stderr]) {
        assert!(!text.contains("Patient-") && !text.contains("2015-03-09"));
    }
    assert_eq!(
        desk.json("ode counts.csv")["groups"][0]["years"],
        desk.json("ode cases.csv")["groups"][0]["years"]
    );
}

#[test]
fn a_total_is_the_sum_with_an_interval_between_independence_and_lockstep() {
    let result = Desk::new().json("ode --example northland --total --no-sensitivity");
    let last: Vec<_> = list(&result["groups"])
        .iter()
        .map(|group| &list(&group["years"])[39]["undiagnosed"])
        .collect();
    assert_near(
        &last[2]["estimate"],
        number(&last[0]["estimate"]) + number(&last[1]["estimate"]),
        1e-9,
    );
    let [a, b, total] =
        [0, 1, 2].map(|group| number(&last[group]["upper"]) - number(&last[group]["lower"]));
    assert!(a.hypot(b) < total && total < a + b, "{a} {b} {total}");
}

#[cfg(unix)]
#[test]
fn a_log_that_standard_output_appends_to_is_kept() {
    let desk = Desk::new().with("log", "earlier\n");
    let log = std::fs::OpenOptions::new().append(true).open(desk.path("log")).unwrap();
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_undercount"));
    command.args("removal --example riverside --format csv --output /dev/stdout".split(' '));
    assert!(command.stdout(log).output().unwrap().status.success());
    assert!(desk.read("log").starts_with("earlier\ngroup,period,"), "{}", desk.read("log"));
}

#[test]
fn a_workbook_with_too_many_rows_is_refused() {
    let sweep = "--sweep hiv.per_act_risk=0:0.03:2000 --sweep closure.act_reduction=0:1:2000";
    Desk::new().refuses(
        &format!("transmission --example bathhouse {sweep} --output big.xlsx"),
        &["rows", "CSV"],
    );
}

#[test]
fn saved_counts_warn_of_small_cells_and_the_date_of_the_reports_is_recorded() {
    let desk = Desk::new().with("cases.csv", register());
    let is_warned = |line: &str| desk.run(line).stderr.contains("[small-cells]");
    assert!(
        is_warned("ode --example taiwan --counts counts.csv") && !is_warned("ode --example taiwan")
    );
    assert!(!is_warned("ode cases.csv --counts counts.csv"));
    assert_eq!(desk.json("ode cases.csv --reported-by 2021")["read"]["reported_by"], "2021-12-31");
}
