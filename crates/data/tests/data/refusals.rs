//! What cannot be read without guessing, or is past a limit.

use crate::{CLEAN, assert_says, read, source};
use undercount_data::{Hint, ReadOptions, Source, read_diagnoses};

#[track_caller]
fn assert_refused(text: &str, words: &[&str]) {
    assert_says(read(text), words);
}

#[test]
fn a_bad_cell_is_named_with_its_row_column_and_value() {
    for (cell, cause) in [
        ("<5", "suppressed"),
        ("-3", "negative"),
        ("2.5", "whole"),
        ("many", "not a number"),
        ("981", "more than"),
        ("", "missing"),
        ("3%", "percentage"),
    ] {
        assert_refused(
            &CLEAN.replace(",28", &format!(",{cell}")),
            &["in.csv, row 3, column \"positive\"", cell, cause],
        );
    }
}

#[test]
fn a_spreadsheet_error_that_starts_a_row_is_no_comment() {
    assert_refused("tested,positive,period\n9,1,1\n#DIV/0!,2,2\n9,1,3\n", &["row 3", "#DIV/0!"]);
}

#[test]
fn a_column_that_has_a_role_is_not_suggested_for_another() {
    assert_eq!(
        read("period,tested\n1,9\n").unwrap_err().hint(),
        Some(&Hint::Column("positive".into(), None))
    );
}

#[test]
fn an_ambiguous_layout_names_its_cause() {
    assert_refused(&CLEAN.replace("2003", "2001"), &["row 4", "repeats row 2"]);
    assert_refused("year,total,n,positive\n1,9,8,1\n", &["\"total\", \"n\""]);
    assert_refused(&CLEAN.replace("1250", "1,250"), &["row 2", "quotes"]);
    let misspelt = read(CLEAN.replace("positive", "postive")).unwrap_err();
    assert_eq!(misspelt.hint(), Some(&Hint::Column("positive".into(), Some("postive".into()))));
}

#[test]
fn each_limit_is_enforced() {
    let table = |header: &str, count: u32, row: fn(u32) -> String| {
        header.to_owned() + &(1..=count).map(row).collect::<String>()
    };
    let rounds = |count| table("period,tested,positive\n", count, |round| format!("{round},9,1\n"));
    assert_eq!(read(rounds(500)).unwrap().groups[0].rows.len(), 500);
    assert_refused(&rounds(501), &["500 rounds"]);
    assert_refused(&CLEAN.replace("12400", "1000000001"), &["10^9"]);
    assert_refused(
        &table("group,period,tested,positive\n", 100_001, |group| format!("g{group},1,9,1\n")),
        &["100,000 groups"],
    );
    let years =
        table("year,diagnoses,aids_at_diagnosis\n", 201, |year| format!("{},9,1\n", 1800 + year));
    assert!(
        read_diagnoses(&source(years), &ReadOptions::default())
            .unwrap_err()
            .to_string()
            .contains("200 years")
    );

    let huge = tempfile::NamedTempFile::new().unwrap();
    huge.as_file().set_len(1_000_000_001).unwrap();
    assert!(Source::open(huge.path()).unwrap_err().to_string().contains("1 GB"));
}
