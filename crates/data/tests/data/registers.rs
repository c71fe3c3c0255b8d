//! A list of cases, written as registers export it, must give the counts that it was made from.

use crate::{assert_says, codes, options, source};
use jiff::ToSpan;
use jiff::civil::{Date, date};
use undercount_data::{Counts, DiagnosisYear, Error, Loaded, ReadOptions, read_diagnoses};

const HEADER: &str = "patient_id,diagnosis_date,aids_date,cd4,notification_date";
const YEARS: usize = 8;
const A_YEAR: usize = 60;

#[derive(Clone)]
struct Case {
    number: usize,
    diagnosed: Date,
    is_late: bool,
    cd4: Option<usize>,
}

/// Sixty a year from 2012, of whom 12 are late, 8 have no CD4 count, and 10 are in each stage.
fn cases() -> impl Iterator<Item = Case> + Clone {
    (0..YEARS * A_YEAR).map(|number| {
        let (year, own) = (number / A_YEAR, number % A_YEAR);
        let (is_late, early) = (own % 5 == 0, own - own / 5);
        Case {
            number,
            diagnosed: date(2012 + year as i16, 1, 1) + ((6 * own + year % 6) as i64).days(),
            is_late,
            cd4: (!is_late && early <= 40)
                .then(|| [1_000, 350, 200, 20][early % 4] + 3 * early + year),
        }
    })
}

impl Case {
    fn cells(&self, day: impl Fn(Date) -> String, none: &str) -> [String; 5] {
        [
            format!("P{}", self.number),
            day(self.diagnosed),
            if self.is_late { day(self.diagnosed) } else { none.into() },
            self.cd4.map_or(String::new(), |count| count.to_string()),
            day(self.diagnosed),
        ]
    }

    fn plain(&self) -> [String; 5] {
        self.cells(|day| day.to_string(), "")
    }

    fn with(&self, column: usize, text: impl ToString) -> String {
        let mut cells = self.plain();
        cells[column] = text.to_string();
        cells.join(",")
    }
}

type Read = Result<Loaded<DiagnosisYear>, Error>;

fn text(header: &str, rows: impl Fn(&Case) -> String) -> String {
    format!("{header}\n{}", cases().map(|case| rows(&case) + "\n").collect::<String>())
}

fn read(header: &str, rows: impl Fn(&Case) -> String) -> Read {
    read_diagnoses(&source(text(header, rows)), &ReadOptions::default())
}

#[track_caller]
fn assert_true_counts(read: Read, warnings: &[&str]) {
    let loaded = read.unwrap();
    let years = loaded.groups[0].rows.iter().map(|row| (row.year, row.counts, row.cd4));
    let wanted = (2012..2020).map(|year| (year, Counts::Yearly(48.0, 12.0), Some([10.0; 4])));
    assert_eq!(years.collect::<Vec<_>>(), wanted.collect::<Vec<_>>());
    assert_eq!(codes(&loaded), warnings);
}

fn spelt(format: &'static str) -> impl Fn(Date) -> String {
    move |day| day.strftime(format).to_string()
}

fn days_since(start: Date) -> impl Fn(Date) -> String {
    move |day| (day - start).get_days().to_string()
}

#[test]
fn every_spelling_of_a_date_is_understood() {
    let formats = [
        "%d%b%Y:00:00:00",
        "%Y%m%d.0",
        "%Y.0",
        "%Y.5",
        "%y.%m.%d",
        "%y/%m/%d",
        "%d.%m.%y",
        "%d%m%Y",
        "%Y%m..",
        "%Y-%m-99",
        "00/%m/%Y",
        "%Y%m%d101500",
        "%F 10:15:00",
    ];
    for format in formats {
        assert_true_counts(read(HEADER, |case| case.cells(spelt(format), "").join(",")), &[]);
    }
    let buddhist = |day: Date| format!("{}/{}/{}", day.day(), day.month(), day.year() + 543);
    let decimal =
        |day: Date| format!("{:.3}", f64::from(day.year()) + f64::from(day.day_of_year()) / 367.0);
    let others: [&dyn Fn(Date) -> String; 3] =
        [&buddhist, &decimal, &days_since(date(1899, 12, 30))];
    for write in others {
        assert_true_counts(read(HEADER, |case| case.cells(write, "").join(",")), &[]);
    }
    for start in [date(1960, 1, 1), date(1970, 1, 1)] {
        assert_says(
            read(HEADER, |case| case.cells(days_since(start), "").join(",")),
            &["SAS", "row 2"],
        );
    }
}

#[test]
fn a_stand_in_for_no_date_is_missing() {
    let with = |none: &'static str| read(HEADER, |case| case.cells(spelt("%F"), none).join(","));
    for none in ["0000-00-00", "........", "Not applicable", "UNK", "0", "00/00/0000", "NaT"] {
        assert_true_counts(with(none), &[]);
    }
    for none in [
        "1970-01-01",
        "1900-01-01",
        "1980-01-01",
        "2005-06-15",
        "9999",
        "9999-12-31",
        "2030-12-31",
        "-1",
    ] {
        assert_true_counts(with(none), &["odd-dates"]);
    }
}

#[test]
fn a_mistyped_date_adds_no_years_and_does_not_end_the_reports() {
    for typed in ["2020-11-05", "2024-05-09", "2001-05-09", "2091-05-09"] {
        let with = |column| {
            read(HEADER, |case| {
                if case.number == 201 { case.with(column, typed) } else { case.plain().join(",") }
            })
            .unwrap()
        };
        let fitted = with(1).groups.remove(0).rows.into_iter().filter(|row| !row.is_pooled);
        assert_eq!(
            fitted.map(|row| row.year).collect::<Vec<_>>(),
            Vec::from_iter(2012..2020),
            "{typed}"
        );
        assert_eq!(codes(&with(4)), ["odd-dates"]);
        assert_eq!(with(4).account.unwrap().reported_by.unwrap(), "2019-12-22");
    }
}

#[test]
fn the_day_a_register_began_is_no_delay() {
    let loaded = read(HEADER, |case| case.with(4, case.diagnosed.max(date(2017, 6, 3)))).unwrap();
    assert_eq!(codes(&loaded), ["odd-dates"]);
    assert!(loaded.groups[0].rows.iter().all(|row| row.completeness > Some(0.97)));
}

#[test]
fn a_year_with_no_rows_is_missing_and_not_nought() {
    let lost = |case: &Case| {
        if case.diagnosed.year() == 2016 { String::new() } else { case.plain().join(",") }
    };
    let years: Vec<_> =
        read(HEADER, lost).unwrap().groups[0].rows.iter().map(|row| row.year).collect();
    assert_eq!(years, [2012, 2013, 2014, 2015, 2017, 2018, 2019]);
}

#[test]
fn cd4_is_understood_in_bands_and_other_units() {
    let with = |write: &dyn Fn(usize) -> String, none: &str| {
        read(HEADER, |case| case.with(3, case.cd4.map_or(none.into(), write)))
    };
    let band = |bands: [&'static str; 4]| {
        move |count: usize| {
            bands[[500, 350, 200].iter().filter(|floor| count < **floor).count()].to_owned()
        }
    };
    let plain = |count: usize| count.to_string();
    assert_true_counts(with(&band([">=500", "350-499", "200 to 349", "<200"]), "Not done"), &[]);
    assert_true_counts(with(&band(["500+", "351–500", "201-350", "≤200"]), ""), &[]);
    assert_true_counts(with(&|count| format!("{:.3}", count as f64 / 1e3), ""), &[]);
    for code in ["0", "999", "9999", "-1"] {
        assert_true_counts(with(&plain, code), &["odd-cd4"]);
    }
    assert_says(with(&band(["1", "2", "3", "4"]), "9"), &["codes for stages"]);
    for spoilt in [
        with(&band([">200", ">200", ">200", "<200"]), ""),
        with(&|count| (count / 30).to_string(), ""),
    ] {
        let loaded = spoilt.unwrap();
        assert_eq!((loaded.groups[0].rows[0].cd4, codes(&loaded)), (None, vec!["odd-cd4"]));
    }
}

#[test]
fn a_person_is_counted_once() {
    let again = |case: &Case| {
        let later = Case {
            diagnosed: case.diagnosed + 400.days(),
            cd4: Some(5),
            is_late: false,
            ..case.clone()
        };
        let visit = format!("P{},,,700,\n", case.number);
        match (case.number % 4, case.cd4) {
            (0, Some(_)) if later.diagnosed.year() < 2020 => {
                format!("{}\n{}", later.plain().join(","), case.plain().join(","))
            }
            (1, Some(_)) => visit.repeat(3) + &case.plain().join(","),
            _ => case.plain().join(","),
        }
    };
    assert_true_counts(read(HEADER, again), &["repeated-people"]);
    for none in ["", "unknown"] {
        assert_true_counts(
            read(
                HEADER,
                |case| if case.is_late { case.with(0, none) } else { case.plain().join(",") },
            ),
            &[],
        );
    }
    assert_true_counts(
        read(
            HEADER,
            |case| if case.is_late { case.with(0, "ANON") } else { case.plain().join(",") },
        ),
        &["repeated-people"],
    );
    assert_says(
        read(HEADER, |case| case.with(0, case.number % A_YEAR)),
        &["patient_id", "start again"],
    );
    // Under a header that is not known, the repeats are at least pointed out.
    let twice = read(&HEADER.replace("patient_id", "Kenmerk"), |case| {
        [case.plain().join(","), case.plain().join(",")].join("\n")
    });
    assert_eq!(codes(&twice.unwrap()), ["repeated-people"]);
}

#[test]
fn imputed_copies_are_averaged_without_the_original() {
    let copies = |case: &Case| {
        let (blank, whole) = (case.with(3, ""), case.plain().join(","));
        format!("{blank},0\n{whole},1\n{whole},2\n{whole},3")
    };
    assert_true_counts(read(&format!("{HEADER},Imputation"), copies), &["imputed"]);
}

#[test]
fn a_row_with_a_count_stands_for_that_many() {
    let rows = (2012..2020).map(|year| {
        format!(
            "{year},No,,8\n{year},Yes,,12\n{}",
            ["600", "400", "300", "100"].map(|cd4| format!("{year},No,{cd4},10\n")).concat()
        )
    });
    let rows: String = rows.collect();
    let read = |last: &str| {
        read_diagnoses(
            &source(format!("diagnosis_date,aids_at_diagnosis,cd4,{last}\n{rows}")),
            &ReadOptions::default(),
        )
    };
    for header in ["count", "Freq", "n", "numberofcases"] {
        assert_true_counts(read(header), &["no-delay"]);
    }
    assert_eq!(read("partner count").unwrap().groups[0].rows[0].counts, Counts::Yearly(5.0, 1.0));
    let parts = "diagnosis_date,sex,count\n2012,F,9\n2012,M,8\n2012,All,17\n";
    assert_says(read_diagnoses(&source(parts), &ReadOptions::default()), &["sex", "twice"]);
}

#[test]
fn other_systems_names_are_known_and_a_missed_one_is_pointed_out() {
    let plain = |case: &Case| case.plain().join(",");
    assert_true_counts(
        read("stateno,hiv_dx_dt,aids_dx_dt,CD4 count (cells/µL),Report date (yyyy-mm-dd)", plain),
        &[],
    );
    assert_true_counts(read(&format!("{HEADER},HIV status"), |case| plain(case) + ",1"), &[]);
    assert_true_counts(
        read(&format!("{HEADER},CD4 taken"), |case| plain(case) + ","),
        &["skipped-column"],
    );
    let unknown = text("Naam,Vastgesteld,aids_date,cd4,notification_date", plain);
    assert_says(
        read_diagnoses(&source(&unknown), &ReadOptions::default()),
        &["no column \"diagnosis_date\"", "\"Vastgesteld\""],
    );
    let mapped = options(|own| own.columns.push(("diagnosis_date".into(), "Vastgesteld".into())));
    assert_true_counts(read_diagnoses(&source(&unknown), &mapped), &[]);
}

#[test]
fn small_groups_are_numbered_or_refused() {
    let site = |case: &Case| {
        format!(
            "{},{}",
            case.plain().join(","),
            if case.number < 4 {
                "Islet"
            } else if case.is_late {
                "Port"
            } else {
                "Hill"
            }
        )
    };
    let by = |column: &str| {
        read_diagnoses(
            &source(text(&format!("{HEADER},site"), site)),
            &options(|own| own.group_by.push(column.into())),
        )
    };
    let names: Vec<_> = by("site").unwrap().groups.into_iter().map(|group| group.name).collect();
    assert_eq!(names, ["small group 1", "Hill", "Port"]);
    assert_says(by("patient_id"), &["under five people"]);
}
