//! Each way of saving a table gives the clean file's result.

use crate::{CLEAN, COUNTS, assert_clean, codes, counts, options, read, source};
use undercount_data::{DateOrder, read_surveys};

#[test]
fn separators_and_line_endings() {
    for separator in [",", ";", "\t", ", "] {
        for ending in ["\n", "\r\n", "\r"] {
            assert_clean(CLEAN.replace(',', separator).replace('\n', ending));
        }
    }
    assert_clean(format!("sep=:\n{}", CLEAN.replace(',', ":")));
    assert_clean(CLEAN.trim_end());
}

#[test]
fn unicode_with_or_without_a_mark() {
    for text in [CLEAN.to_owned(), format!("\u{FEFF}{CLEAN}")] {
        assert_clean(&text);
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_clean(text.encode_utf16().flat_map(order).collect::<Vec<_>>());
        }
    }
}

#[test]
fn code_pages_are_detected_or_named() {
    let saved = |name: &str, encoding: &'static encoding_rs::Encoding| {
        encoding.encode(&format!("group,period,tested,positive\n{name},1,9,2\n")).0.into_owned()
    };
    for (name, encoding) in [
        ("Año", encoding_rs::WINDOWS_1252),
        ("กรุงเทพ", encoding_rs::WINDOWS_874),
        ("台北", encoding_rs::BIG5),
    ] {
        let loaded = read(saved(name, encoding)).unwrap();
        assert_eq!(
            (loaded.groups[0].name.as_str(), codes(&loaded)),
            (name, vec!["encoding-guessed"])
        );
    }
    let named = options(|options| options.encoding = Some("windows-1250".into()));
    assert_eq!(
        read_surveys(&source(saved("Gdańsk", encoding_rs::WINDOWS_1250)), &named).unwrap().groups
            [0]
        .name,
        "Gdańsk"
    );
}

#[test]
fn titles_blanks_totals_and_footnotes() {
    assert_clean(format!("Sentinel survey, 2001 to 2003\n\n{CLEAN}"));
    assert_clean(CLEAN.replace('\n', "\n,,\n\n"));
    for closing in [
        "Total,14630,364",
        "TOTAL,14630,364\nSource: the ministry",
        ",14630,364",
        "* Provisional,,",
    ] {
        assert_clean(format!("{CLEAN}{closing}\n"));
    }
}

#[test]
fn row_names_and_unused_columns() {
    assert_clean(
        ",period,site,tested,positive\n0,2001,a,1250,31\n1,2002,b,980,28\n2,2003,c,12400,305\n",
    );
    assert_clean(
        "\"period\",\"tested\",\"positive\"\n\"1\",2001,1250,31\n\"2\",2002,980,28\n\"3\",2003,12400,305\n",
    );
}

#[test]
fn headers_and_their_synonyms() {
    for header in [
        " Period , TESTED,Positive",
        "Year,No. tested,HIV+",
        "date,total,positives",
        "Round,N,Cases",
    ] {
        assert_clean(CLEAN.replace("period,tested,positive", header));
    }
    assert_clean("period,total,tested,positive\n2001,1,1250,31\n2002,1,980,28\n2003,1,12400,305\n");
    let mapped = options(|options| options.columns.push(("tested".into(), "People seen".into())));
    assert_eq!(
        counts(&read_surveys(&source(CLEAN.replace("tested", "People seen")), &mapped).unwrap()),
        COUNTS
    );
}

#[test]
fn spellings_of_numbers() {
    for (separator, first, last) in [
        (",", "\"1,250\"", "\"12,400\""),
        (";", "1.250", "12.400"),
        (";", "1 250", "12\u{A0}400"),
        (",", "1250.0", "1.24E+04"),
        (";", "1250,0", "12'400"),
    ] {
        assert_clean(CLEAN.replace(',', separator).replace("1250", first).replace("12400", last));
    }
    assert_clean(
        "period;tested;percent_positive\n2001;1250;2,48%\n2002;980;2,86\n2003;12400;2,46 %\n",
    );
}

#[test]
fn dates_in_any_spelling_are_sorted() {
    let spellings = [
        ["1999", "2000", "2001"],
        ["1999-12-01", "2000-06-01", "2000-12-01"],
        ["Dec 1999", "Jun 2000", "Dec 2000"],
        ["12/99", "06/00", "12/00"],
        ["31/12/1999", "30/06/2000", "31/12/2000"],
        ["12/31/1999", "6/30/2000", "12/31/2000"],
        ["Q4 1999", "Q1 2000", "Q2 2000"],
        ["1999/00", "2000/01", "2001/02"],
        ["9", "10", "11"],
    ];
    for [first, second, third] in spellings {
        let text = format!(
            "period,tested,positive\n{third},12400,305\n{first},1250,31\n{second},980,28\n"
        );
        assert_clean(&text);
        assert_eq!(codes(&read(&text).unwrap()), [""; 0], "{text}");
    }
}

#[test]
fn dates_whose_order_is_in_doubt_need_the_user_s_word() {
    let text =
        "date,tested,positive\n01/03/2001,1250,31\n02/02/2001,980,28\n03/01/2001,12400,305\n";
    assert!(read(text).unwrap_err().to_string().contains("day/month or month/day"));
    let american = options(|options| options.date_order = Some(DateOrder::MonthFirst));
    assert_eq!(counts(&read_surveys(&source(text), &american).unwrap()), COUNTS);
}

#[test]
fn a_round_not_held_is_skipped_with_a_warning() {
    for blank in [",", "NA,NA", "-,–"] {
        let loaded = read(CLEAN.replace("2003", &format!("2003,{blank}\n2004"))).unwrap();
        assert_eq!(
            (counts(&loaded), codes(&loaded)),
            (COUNTS.into(), vec!["missing-round", "uneven-rounds"])
        );
    }
}

#[test]
fn names_that_look_the_same_are_one_group_and_a_numbered_one_is_no_comment() {
    let loaded = read(
        "group,period,tested,positive\nSão Tomé,1,9,1\n#1 clinic,1,9,1\n# closed in May\n\
         Sa\u{303}o\u{A0}Tomé,2,9,1\n",
    )
    .unwrap();
    let groups: Vec<_> =
        loaded.groups.iter().map(|group| (group.name.as_str(), group.rows.len())).collect();
    assert_eq!(groups, [("São Tomé", 2), ("#1 clinic", 1)]);
}

#[test]
fn groups_come_in_order_of_first_appearance() {
    let text = "sex,site,year,tested,positive\nm,b,1,9,1\nf,a,1,9,2\nm,b,2,9,3\nm,a,1,9,4\n";
    let loaded = read_surveys(
        &source(text),
        &options(|options| options.group_by = vec!["site".into(), "sex".into()]),
    )
    .unwrap();
    let groups: Vec<_> =
        loaded.groups.iter().map(|group| (group.name.as_str(), group.rows.len())).collect();
    assert_eq!(groups, [("b / m", 2), ("a / f", 1), ("a / m", 1)]);
}
