//! Each shape of table, and the headers that give its columns their roles.

use crate::{COUNTS, assert_clean, assert_says, codes, counts, options, read, source};
use undercount_data::{Positives, read_surveys};

/// The clean rows, with `Y`, `T` and `P` in `row` standing for the year, the tested and the positives.
fn table(header: &str, row: &str) -> String {
    let each = COUNTS.iter().zip(2001..).map(|((tested, positive), year): (_, u32)| {
        row.replace('Y', &year.to_string())
            .replace('T', &tested.to_string())
            .replace('P', &positive.to_string())
            + "\n"
    });
    format!("{header}\n{}", each.collect::<String>())
}

#[test]
fn under_several_header_rows_the_total_is_taken() {
    for (header, row) in [
        ("Year,Tested,,,Positive,,\n,Men,Women,Total,Men,Women,Total", "Y,7,8,T,1,2,P"),
        (",Tested,Tested,Positive,Positive\nYear,All,Men,All,Men", "Y,T,7,P,1"),
        ("Survey results\n,Men,,Both sexes,\nYear,N,HIV+,N,HIV+", "Y,7,1,T,P"),
        ("Year,Tested,Positive,\n,,%,n", "Y,T,2.5,P"),
        (",HIV,,Syphilis,\nYear,Tested,Positive,Tested,Positive", "Y,T,P,7,1"),
        ("Year,Tested,,Positive,,\n,Men,Total,Men,Total,\n,n,n,n,n,%", "Y,7,T,1,P,2.5"),
        ("year,tested_men,tested_total,positive_men,positive_total", "Y,7,T,1,P"),
        ("Report,2004\nyear,tested,positive", "Y,T,P"),
    ] {
        assert_clean(table(header, row));
    }
    assert_says(
        read(table("Year,Tested,,Positive,\n,Men,Women,Men,Women", "Y,7,8,1,2")),
        &["Tested Men", "Tested Women"],
    );
}

#[test]
fn periods_across_the_top_are_turned() {
    for text in [
        "Indicator,2001,2002,2003\nTested,1250,980,12400\nPositive,31,28,305\n",
        "Title\n,2003,2002,2001,Total,Change (%)\nNo. tested,12400,980,1250,14630,9\n\
         HIV+,305,28,31,364,8\nSource: us\n",
        "Site,Measure,Unit,2001,2002,2003\nPort,Tested,people,1250,980,12400\n,Positive,people,31,28,305\n",
        ",2001,,2002\n,H1,H2,H1\nTested,1250,980,12400\nPositive,31,28,305\n",
        "Round,Baseline,Midline,Endline\nTested,1250,980,12400\nPositive,31,28,305\n",
    ] {
        assert_clean(text);
    }
    assert_says(
        read("x,2001,2002\ntested,9,9\npositive,1,many\n"),
        &["row 3, column \"2002\"", "many"],
    );
}

#[test]
fn a_long_table_is_spread() {
    assert_clean(table(
        "Indicator,Code,Year,Unit,Value,Note",
        "positive,b,Y,cases,P,revised\ntested,a,Y,people,T,\nrate,c,Y,%,2.5,",
    ));
    assert_clean(table("year,result,n", "Y,total,T\n,positive,P"));
}

#[test]
fn the_strata_of_a_long_table_are_chosen_or_added() {
    let text = table(
        "year,arm,indicator,value",
        "Y,a,tested,T\nY,b,tested,0\nY,b,positive,0\nY,a,positive,P",
    );
    assert_says(read(&text), &["repeats", "arm"]);
    for chosen in [
        options(|own| own.sum = true),
        options(|own| own.filters.push(("Arm".into(), " A".into()))),
    ] {
        assert_eq!(counts(&read_surveys(&source(&text), &chosen).unwrap()), COUNTS);
    }
}

#[test]
fn a_year_and_its_part_make_one_period() {
    for (header, labels) in [
        ("year,quarter", ["2002,1", "2001,3", "2001,Q4"]),
        ("month,year", ["Jan,2002", "Nov,2001", "12,2001"]),
        ("Year,Round", ["2002,1", "2001,1", ",2"]),
        ("year,period", ["2002,H1", "2001,H1", "2001,H2"]),
    ] {
        let text = format!(
            "{header},tested,positive\n{},12400,305\n{},1250,31\n{},980,28\n",
            labels[0], labels[1], labels[2]
        );
        assert_clean(text);
    }
}

#[test]
fn people_are_counted() {
    let loaded = read(
        "id,year,HIV result\n1,2002,Reactive\n2,2001,neg\n3,2001,Positive\n4,2001,refused\n\
         5,2002,Non-reactive\n6,2001,0\n",
    )
    .unwrap();
    assert_eq!((counts(&loaded), codes(&loaded)), (vec![(3, 1), (2, 1)], vec!["skipped-row"]));
    assert_says(read("year,result\n2001,1\n2001,2\n"), &["row 3", "not a test result"]);
    assert_says(
        read(format!("round,result\n{}", "Kestrel,1\nHeron,0\n".repeat(5))),
        &["order in time"],
    );
}

#[test]
fn spaces_part_columns_and_gzip_is_unpacked() {
    use std::io::Write;
    assert_clean(table("period   tested positive", " Y  T P"));
    assert_says(read("period tested positive\n2001 9 1\n2002 9\n"), &["row 3", "2 cells"]);
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(crate::CLEAN.as_bytes()).unwrap();
    let bytes = packed.finish().unwrap();
    assert_clean(&bytes);
    assert_says(read(&bytes[..bytes.len() - 9]), &["damaged"]);
}

#[test]
fn the_more_exact_header_wins() {
    for (header, row) in [
        ("Year,N tested,HIV+,New positives", "Y,T,400,P"),
        ("Year,Total,Tested for HIV,HIV+", "Y,99999,T,P"),
        ("Year,Sample size,Prevalence,Cases", "Y,T,50,P"),
        ("Year,HTS_TST,\"HIV+, n (%)\"", "Y,T,P (2.5%)"),
    ] {
        assert_clean(table(header, row));
    }
    let all = options(|own| own.positives = Some(Positives::All));
    assert_eq!(
        counts(
            &read_surveys(&source(table("Year,N,HIV+,Newly diagnosed", "Y,T,P,1")), &all).unwrap()
        ),
        COUNTS
    );
    assert_eq!(counts(&read("year,neg,pos\n1,7,2\n").unwrap()), [(9, 2)]);
}

#[test]
fn a_header_of_doubtful_meaning_is_refused() {
    assert_says(read(table("year,tested,positive,newly diagnosed", "Y,T,P,1")), &["could each be"]);
    assert_says(read(table("year,tested,prevalence", "Y,T,0.02")), &["fractions"]);
    assert_says(read(table("year,n,%,Found infected", "Y,T,50,P")), &["Found infected"]);
    let mapped = options(|own| own.columns.push(("positive".into(), "Positivity rate".into())));
    assert_says(
        read_surveys(&source(table("year,tested,Positivity rate", "Y,T,3")), &mapped),
        &["a rate"],
    );
}
