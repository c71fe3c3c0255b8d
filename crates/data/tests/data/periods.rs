//! The spellings of periods.

use crate::{codes, options, read, source};
use undercount_data::{Loaded, SurveyRound, read_surveys};

fn table(labels: &[&str]) -> String {
    format!(
        "period,tested,positive\n{}",
        labels.iter().map(|label| format!("\"{label}\",9,1\n")).collect::<String>()
    )
}

fn labels(loaded: &Loaded<SurveyRound>) -> Vec<&str> {
    loaded.groups[0].rows.iter().map(|round| round.period.as_str()).collect()
}

#[test]
fn these_are_sorted_without_a_word() {
    for wanted in [
        ["FY21Q4", "FY22 Q1", "FY22Q2"],
        ["Q4 FY21", "Q1 FY22", "Q2 FY22"],
        ["2021/22 Q4", "2022/23 Q1", "Q2 2022-2023"],
        ["FY99", "FY00", "FY01"],
        ["Q4-21", "1Q22", "22Q2"],
        ["2021.9", "2021.10", "2021.11"],
        ["11.2019", "12.2019", "01.2020"],
        ["Apr-Sep 2019", "Oct 2019 - Mar 2020", "Apr–Sep 2020"],
        ["Jul-Oct 2019", "Nov-Feb 2020", "Mar-Jun 2020"],
        ["Autumn 2019", "Winter 2019/20", "Spring 2020"],
        ["2019-II", "2020-I", "2020-II"],
        ["IV trimestre 2019", "1er trimestre 2020", "Second quarter 2020"],
        ["平成30年度", "令和元年度", "令和2年度"],
        ["99年下半年", "100年上半年", "民國100年下半年"],
        ["2020年11月", "2020年12月", "2021年1月"],
        ["พ.ย. 2563", "ธ.ค. 2563", "มกราคม 2564"],
        ["2020W52", "2020W53", "2021W1"],
        ["202011", "202012", "202101"],
        ["202006B", "202101B", "202102B"],
        ["2019April", "2020April", "2021April"],
        ["2019*", "2020 (2)", "2021p"],
        ["2019-12-31 23:59:00", "2020-12-31T08:00", "31DEC2021"],
        ["0", "45", "90"],
        ["2020", "2020.5", "2021"],
        ["Round 9", "Round 10", "Round 11"],
        ["Dec", "Jan", "Feb"],
    ] {
        let loaded = read(table(&[wanted[2], wanted[0], wanted[1]])).unwrap();
        assert_eq!((labels(&loaded), codes(&loaded)), (wanted.into(), vec![]));
    }
}

#[test]
fn these_keep_the_order_that_they_have() {
    for (given, is_warned) in [
        (["Baseline", "Midline", "Endline"], false),
        (["Week 1", "Week 5", "Week 12"], false),
        (["Endline", "Baseline", "Midline"], true),
        (["Week 52", "Week 1", "Week 2"], true),
        (["11-06", "11-12", "12-06"], true),
        (["2021.9", "2021.1", "2021.11"], true),
        (["2020b", "2020a", "2021"], true),
        (["Spring 2020", "Winter 2020", "Fall 2020"], true),
        (["FY22Q1", "Dec 2021", "FY22Q2"], true),
        (["2020", "Pilot", "2019"], true),
    ] {
        let loaded = read(table(&given)).unwrap();
        assert_eq!(
            (labels(&loaded), codes(&loaded) == ["unsorted-periods"]),
            (given.into(), is_warned)
        );
    }
}

#[test]
fn two_digit_years_are_said_to_be_so_and_sorting_can_be_turned_off() {
    let loaded = read(table(&["00", "01", "99"])).unwrap();
    assert_eq!(
        (labels(&loaded), codes(&loaded)),
        (vec!["99", "00", "01"], vec!["two-digit-years"])
    );
    let kept = read_surveys(
        &source(table(&["2003", "2001", "2002"])),
        &options(|own| own.keep_order = true),
    )
    .unwrap();
    assert_eq!(labels(&kept), ["2003", "2001", "2002"]);
}
