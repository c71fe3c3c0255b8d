//! Tables of diagnoses: which rows are whole years, and what the columns mean.

use crate::{assert_says, codes, options, source};
use undercount_data::{
    Counts, DiagnosisYear, Error, Loaded, ReadOptions, Source, read_diagnoses, read_ecdc_sources,
};

fn read(text: &str) -> Result<Loaded<DiagnosisYear>, Error> {
    read_diagnoses(&source(text), &ReadOptions::default())
}

fn table(labels: &[&str]) -> String {
    format!(
        "year,diagnoses,aids_at_diagnosis\n{}",
        labels.iter().map(|label| format!("{label},10,2\n")).collect::<String>()
    )
}

/// Each year with its diagnoses, which are negative if they are pooled.
fn years(loaded: &Loaded<DiagnosisYear>) -> Vec<(i32, f64)> {
    let signed = |year: &DiagnosisYear| {
        year.counts.parts().iter().sum::<f64>() * if year.is_pooled { -1.0 } else { 1.0 }
    };
    loaded.groups[0].rows.iter().map(|year| (year.year, signed(year))).collect()
}

#[test]
fn a_part_year_is_left_out() {
    for last in [
        "Jan-Jun 2022",
        "2022 Q1",
        "2022 (to June)",
        "2022 (first 6 months)",
        "2022 YTD",
        "2022-06-30",
        "H1 2022",
    ] {
        let loaded = read(&table(&["2020", "2021", last])).unwrap();
        assert_eq!(
            (years(&loaded), codes(&loaded)),
            (vec![(2020, 10.0), (2021, 10.0)], vec!["part-year"]),
            "{last}"
        );
    }
    assert_eq!(
        years(&read(&table(&["2020-12-31", "2021-12-31", "2022-06-30"])).unwrap()),
        [(2020, 10.0), (2021, 10.0)]
    );
    assert_eq!(
        years(&read("year,early,late,completeness\n2021,8,2,1\n2022 H1,4,1,45%\n").unwrap()),
        [(2021, 10.0), (2022, 5.0)]
    );
}

#[test]
fn pooled_and_unknown_years_are_known_but_not_fitted() {
    for first in [
        "≤2011",
        "Before 2012",
        "<2012",
        "pre-2012",
        "1985-2011",
        "2010-2011",
        "2011 and earlier",
        "Unknown",
    ] {
        let loaded = read(&table(&["2012", "2013", first])).unwrap();
        assert_eq!(
            (years(&loaded), codes(&loaded)),
            (vec![(2011, -10.0), (2012, 10.0), (2013, 10.0)], vec!["pooled-years"]),
            "{first}"
        );
    }
    assert_says(read(&table(&["2010-11", "2012-13", "2014-15"])), &["two years"]);
}

#[test]
fn quarters_add_up_to_the_years_that_they_fill() {
    let text = table(&["2020 Q1", "2020 Q2", "2020 Q3", "2020 Q4", "2021 Q1", "2021 Q2"]);
    assert_says(read(&text), &["one row a year"]);
    let summed = |text: &str| read_diagnoses(&source(text), &options(|own| own.sum = true));
    assert_eq!(years(&summed(&text).unwrap()), [(2020, 40.0)]);
    assert_says(summed(&(text + "2020,40,8\n")), &["overlaps"]);
}

#[test]
fn late_diagnoses_are_aids_only_with_a_warning() {
    assert_eq!(
        codes(&read("year,diagnoses,Late diagnoses\n2020,9,4\n").unwrap()),
        ["late-meaning"]
    );
    assert_says(read("year,diagnoses,Late diagnoses,AIDS cases\n2020,9,4,3\n"), &["under 350"]);
    let error = read("year,diagnoses,AIDS diagnoses\n2020,9,4\n").unwrap_err();
    assert_eq!(
        error.hint(),
        Some(&undercount_data::Hint::Column("aids_at_diagnosis".into(), None))
    );
}

#[test]
fn running_totals_are_told_from_growth() {
    let is_warned = |counts: &[f64]| {
        let rows = counts
            .iter()
            .zip(2010..)
            .map(|(count, year): (_, u32)| format!("{year},{count},{}\n", count / 4.0));
        codes(
            &read(&format!("year,diagnoses,aids_at_diagnosis\n{}", rows.collect::<String>()))
                .unwrap(),
        ) == ["looks-cumulative"]
    };
    let totals = |start: f64, counts: &[f64]| {
        counts
            .iter()
            .scan(start, |sum, count| Some(*sum + count).inspect(|new| *sum = *new))
            .collect::<Vec<_>>()
    };
    let growing = |start: f64, rate: f64| {
        (0..10).map(|year| (start * rate.powi(year)).round()).collect::<Vec<_>>()
    };
    for (start, rate) in [(120.0, 1.1), (3.0, 1.6), (4_000.0, 1.15), (400.0, 1.0)] {
        assert!(!is_warned(&growing(start, rate)), "{start} at {rate}");
    }
    assert!(
        is_warned(&totals(0.0, &growing(120.0, 1.1)))
            && is_warned(&totals(5_000.0, &growing(400.0, 0.98)))
    );
}

#[test]
fn cd4_counts_come_as_four_that_fit_within_the_early_diagnoses() {
    let with = |cells: &str| {
        read(&format!(
            "year,diagnoses,aids_at_diagnosis,CD4 ≥500,CD4 350-499,CD4 200-349,CD4 <200\n2020,12,2,{cells}\n"
        ))
    };
    assert_eq!(with("1,2,3,4").unwrap().groups[0].rows[0].cd4, Some([1.0, 2.0, 3.0, 4.0]));
    assert_says(with("1,2,3,5"), &["add up to 11"]);
    assert_says(with("1,,3,4"), &["all four"]);
    assert_says(read("year,diagnoses,aids_at_diagnosis,cd4_500\n2020,9,2,1\n"), &["cd4_350_499"]);
}

#[test]
fn the_ecdc_files_give_cd4_counts_and_deaths_and_mark_the_missing() {
    let file =
        |name: &str, rows: &str| Source::from_bytes(name, format!("Year,a\n{rows}").into_bytes());
    let mut files = vec![
        file("HIV.csv", "2001,20\n2002,30\n"),
        file("hivaids.csv", "2001,-1\n2002,5\n2003,4\n"),
        file("Dead.csv", "2002,3\n"),
    ];
    files.extend(
        (1..=4).map(|stage| {
            file(&format!("HIV_CD4_{stage}.csv"), &format!("2001,-1\n2002,{stage}\n"))
        }),
    );
    let loaded = read_ecdc_sources(&files, &ReadOptions::default()).unwrap();
    let found: Vec<_> =
        loaded.groups[0].rows.iter().map(|year| (year.counts, year.cd4, year.deaths)).collect();
    assert_eq!(
        found,
        [
            (Counts::Unsplit(20.0), None, None),
            (Counts::Yearly(25.0, 5.0), Some([1.0, 2.0, 3.0, 4.0]), Some(3.0))
        ]
    );
    assert!(loaded.groups[0].notices[0].message.contains("2003"));
    assert_says(read_ecdc_sources(&files[..6], &ReadOptions::default()), &["HIV_CD4_4.csv"]);
}
