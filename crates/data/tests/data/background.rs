//! Origin, arrival, recent infection and age in a list of cases.

use undercount_data::{DiagnosisYear, Error, Loaded, ReadOptions, Source, read_diagnoses};

/// Ten people on 1 June of each of five years, and of an unfinished sixth. `cells` gives the rest of each
/// one's row.
fn read(
    headers: &str,
    options: &ReadOptions,
    cells: impl Fn(i32, usize) -> String,
) -> Result<Loaded<DiagnosisYear>, Error> {
    let rows = (2016..=2021).flat_map(|year| (0..10).map(move |person| (year, person)));
    let rows: String =
        rows.map(|(year, person)| format!("{year}-06-01,,400,{}\n", cells(year, person))).collect();
    let text = format!("diagnosis_date,aids_date,cd4,{headers}\n{rows}");
    read_diagnoses(&Source::from_bytes("cases.csv", text.into()), options)
}

fn years(headers: &str, cells: impl Fn(i32, usize) -> String) -> Vec<DiagnosisYear> {
    read(headers, &ReadOptions::default(), cells).unwrap().groups.remove(0).rows
}

fn has(loaded: &Loaded<DiagnosisYear>, code: &str) -> bool {
    loaded.notices.iter().any(|own| own.code == code)
}

#[test]
fn arrival_is_compared_with_the_diagnosis_at_the_coarser_precision() {
    let last = years("born_abroad,DateOfArrival", |year, person| match person {
        0 => format!("yes,{year}"),
        1 => format!("yes,{year}-06"),
        2 => format!("yes,{year}-07"),
        3 => format!(",{}", year - 4),
        4 => "yes,1968".into(),
        5 => "yes,".into(),
        6 => format!("no,{}", year + 1),
        7 => ",".into(),
        _ => "no,".into(),
    })
    .remove(4);
    let origins = last.by_origin.unwrap();
    assert_eq!(origins.arrived.map(|band| band[1]), [2.0, 0.0, 0.0, 1.0, 0.0, 1.0]);
    assert_eq!((origins.here[1], origins.undated[1], last.diagnosed_abroad), (3.0, 1.0, Some(1.0)));
    assert_eq!((last.born_abroad, last.cd4), (None, Some([0.0, 9.0, 0.0, 0.0])));
}

#[test]
fn regions_countries_and_lone_dates_of_arrival_all_tell_origin() {
    let three = |abroad: &'static str, here: &'static str| {
        move |_, person| if person < 3 { abroad } else { here }.into()
    };
    assert_eq!(years("RegionOfOrigin", three("SUBAFR", "REPCOUNTRY"))[0].born_abroad, Some(3.0));
    let mut options = ReadOptions::default();
    assert!(has(&read("CountryOfBirth", &options, three("SE", "NO")).unwrap(), "skipped-column"));
    let lone = read("YearOfArrival", &options, three("2001", "")).unwrap();
    assert!(has(&lone, "origin-assumed") && lone.groups[0].rows[0].born_abroad == Some(3.0));
    options.country = vec!["no".into()];
    assert_eq!(
        read("CountryOfBirth", &options, three("SE", "NO")).unwrap().groups[0].rows[0].born_abroad,
        Some(3.0)
    );
    let error = read("CountryOfBirth", &options, three("SE", "Norway")).unwrap_err().to_string();
    assert!(error.contains("nobody in the list was born") && !error.contains("SE"), "{error}");
}

#[test]
fn the_recent_leave_the_cd4_counts_and_earlier_years_have_no_count_of_them() {
    let years = years("AcuteInfection,last_negative", |year, person| match person {
        _ if year < 2018 => "UNK,".into(),
        0 => "SEROILL,".into(),
        1 => format!("UNK,{}-08-15", year - 1),
        2 => format!("UNK,{}-03-15", year - 1),
        _ => "no,".into(),
    });
    assert_eq!(
        Vec::from_iter(years.iter().map(|own| own.recent)),
        [None, None, Some(2.0), Some(2.0), Some(2.0)]
    );
    assert_eq!((years[0].cd4.unwrap()[1], years[4].cd4.unwrap()[1]), (10.0, 8.0));
}

#[test]
fn the_median_age_comes_from_years_bands_or_births() {
    let median = |headers, cells: fn(i32, usize) -> String| years(headers, cells)[4].median_age;
    assert_eq!(
        median("Age", |_, person| if person == 0 { 999 } else { 30 + person }.to_string()),
        Some(35.0)
    );
    assert_eq!(
        median("Age group", |_, person| ["15-24", "25-34", "50+"][person % 3].into()),
        Some(30.0)
    );
    assert_eq!(median("DOB", |year, _| format!("{}-09-23", year - 41)), Some(40.0));
    assert_eq!(
        median("Age", |year, person| if year == 2020 && person < 4 { "44" } else { "" }.into()),
        None
    );
}
