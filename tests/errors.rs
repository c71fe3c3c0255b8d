//! Bad input names the place and the cure.

use crate::Desk;

#[test]
fn a_bad_table_names_the_file_the_row_and_the_value() {
    let cases: [(&str, &str, &[&str]); 8] = [
        ("removal", "period,tested,positive\n1,10,2\n2,10,12\n", &["row 3", "positive", "12"]),
        ("removal", "period,tested,positive\n1,10,-2\n2,10,1\n", &["row 2", "-2", "negative"]),
        ("removal", "period,tseted,positive\n1,10,2\n2,10,1\n", &["--column tested=tseted"]),
        ("removal", "", &["empty"]),
        ("ode", "year,early_cumulative,late_cumulative\n2001,9,3\n2002,8,4\n", &["row 3", "falls"]),
        ("ode", "year,diagnoses,aids_at_diagnosis\n2001,9,13\n", &["row 2", "13"]),
        ("survival", "time,event\n3,3\n", &["row 2", "event"]),
        ("diagnose", "chain,draw,x\n1,1,0\n1,2,1\n2,1,0\n", &["unequal"]),
    ];
    for (command, text, words) in cases {
        Desk::new()
            .with("in.csv", text)
            .refuses(&format!("{command} in.csv"), &[words, &["in.csv"]].concat());
    }
}

#[test]
fn a_flag_out_of_range_or_unused_is_refused() {
    let flags = [
        "--survival 1.2",
        "--dispersion 0.6",
        "--reach 0.5:0.1",
        "--level NaN",
        "--alpha 0.2",
        "--reach 0.1:0.2 --method empirical",
        "--thin 2",
        "--known-share 0.9",
    ];
    for flags in flags {
        Desk::new().refuses(
            &format!("removal --example taipei {flags}"),
            &[flags.split(' ').next().unwrap()],
        );
    }
    Desk::new().refuses("removal --example tapei", &["did you mean taipei"]);
}

#[test]
fn a_scenario_s_unknown_key_gets_its_line_and_the_near_miss() {
    let template = Desk::new().ok("example bathhouse");
    let line = 1 + template.lines().position(|line| line.starts_with("per_act_risk")).unwrap();
    let desk = Desk::new().with("own.toml", template.replacen("per_act_risk", "per_act_rsk", 1));
    desk.refuses("transmission own.toml", &[&format!("line {line}"), "per_act_risk"]);
}
