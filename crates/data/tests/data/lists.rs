//! Lists of cases.

use crate::{assert_says, codes, options, source};
use jiff::ToSpan;
use jiff::civil::date;
use undercount_data::{Counts, DiagnosisYear, ReadOptions, read_diagnoses};

/// The year of one person, who is listed twice.
fn person(header: &str, row: &str) -> DiagnosisYear {
    read_diagnoses(&source(format!("{header}\n{row}\n{row}\n")), &ReadOptions::default())
        .expect(row)
        .groups[0]
        .rows[0]
        .clone()
}

#[test]
fn aids_is_late_as_finely_as_the_dates_tell() {
    for (dates, is_late) in [
        ("2010-08-08,2010-11-06", true),
        ("2010-08-08,2010-11-07", false),
        ("2010-08-08,2010-01-01", true),
        ("2010-11,2011-02-28", true),
        ("2010-11,2011-03", false),
        ("2010-Q3,2010-09-30", true),
        ("2010-Q3,2010-Q4", false),
        ("2010,2010-12-30", true),
        ("2010-12-30,2011", false),
        ("2010-W10,2010-W22", true),
        ("2010-08-08,UNK", false),
    ] {
        let wanted = if is_late { Counts::Yearly(0.0, 2.0) } else { Counts::Yearly(2.0, 0.0) };
        assert_eq!(
            person("DateOfHIVDiagnosisISODate,DateOfAIDSDiagnosis", dates).counts,
            wanted,
            "{dates}"
        );
    }
}

#[test]
fn a_cd4_count_is_used_if_it_is_timely_and_the_case_is_early_and_local() {
    for (cells, stage) in [
        ("500,,,NEG", Some(0)),
        ("499,2010-09-13,,", Some(1)),
        ("349.5,2010-03-17,,UNK", Some(2)),
        ("<200,,2015,", Some(3)),
        ("600,2010-09-14,,", None),
        ("600,2010-03-16,,", None),
        ("100,,2010-06-20,", None),
        ("600,,,PREVPOS", None),
        ("9999,,,", None),
    ] {
        let year = person(
            "diagnosis_date,FirstCD4Count,cd4_date,aids_date,HIVStatus",
            &format!("2010-06-15,{cells}"),
        );
        assert_eq!(year.cd4.unwrap().iter().position(|count| *count > 0.0), stage, "{cells}");
        assert_eq!(year.diagnosed_abroad, cells.ends_with("POS").then_some(2.0));
    }
}

/// Four diagnoses a day from 2015 until `last`, reported after 0, 100, 200 and 300 days, up to the
/// end of 2020. `write` spells a date.
fn register(last: jiff::civil::Date, write: fn(jiff::civil::Date) -> String) -> String {
    let days = date(2015, 1, 1).series(1.day()).take_while(|day| *day <= last);
    let reports = days.flat_map(|day| [0, 100, 200, 300].map(|delay| (day, day + delay.days())));
    let rows = reports
        .filter(|(_, notified)| notified.year() <= 2020)
        .map(|(day, notified)| format!("{},,{}\n", write(day), write(notified)));
    format!("diagnosis_date,aids_date,notification_date\n{}", rows.collect::<String>())
}

#[test]
fn completeness_makes_up_the_reports_still_to_come() {
    let spellings: [fn(jiff::civil::Date) -> String; 2] =
        [|day| day.to_string(), |day| format!("{}-Q{}", day.year(), (day.month() + 2) / 3)];
    for write in spellings {
        let loaded =
            read_diagnoses(&source(register(date(2020, 12, 31), write)), &ReadOptions::default())
                .unwrap();
        for year in &loaded.groups[0].rows {
            let whole = year.counts.parts()[0] / year.completeness.unwrap();
            assert!((whole / 1_461.0 - 1.0).abs() < 0.02, "{year:?}");
        }
        assert!(loaded.groups[0].rows[5].completeness < Some(0.62));
    }
}

#[test]
fn an_earlier_date_of_reports_sees_the_register_as_it_was() {
    let text = source(register(date(2020, 12, 31), |day| day.to_string()));
    let loaded =
        read_diagnoses(&text, &options(|own| own.reported_by = Some("2019-06".into()))).unwrap();
    let last = loaded.groups[0].rows.last().unwrap();
    assert_eq!(last.year, 2019);
    assert!(
        (last.counts.parts()[0] / last.completeness.unwrap() / 1_460.0 - 1.0).abs() < 0.02,
        "{last:?}"
    );
}

#[test]
fn a_list_that_stops_part_way_through_a_year_leaves_it_out() {
    let loaded = read_diagnoses(
        &source(register(date(2019, 8, 31), |day| day.to_string())),
        &ReadOptions::default(),
    )
    .unwrap();
    assert_eq!(
        (loaded.groups[0].rows.last().unwrap().year, codes(&loaded)),
        (2018, vec!["part-year"])
    );
}

#[test]
fn errors_do_not_quote_a_person_and_a_table_of_years_is_no_list() {
    let read = |text: &str| read_diagnoses(&source(text), &ReadOptions::default());
    let message = read("diagnosis_date,cd4\n2010-01-13,5\nJane Roe,7\n").unwrap_err().to_string();
    assert!(message.contains("row 3") && !message.contains("Jane"), "{message}");
    assert_says(read("diagnosis_date,diagnoses\n2010,50\n2011,60\n"), &["aids_at_diagnosis"]);
    assert_says(read("Year of diagnosis,People\n2010,50\n2011,60\n"), &["no list of cases"]);
    let loaded = read("diagnosis_date\n2010\n2010\n2061\n").unwrap();
    assert_eq!(
        (loaded.groups[0].rows.last().unwrap().year, codes(&loaded)[0]),
        (2010, "odd-dates")
    );
}
