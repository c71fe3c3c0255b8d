//! Every row is used or accounted for.

use crate::{CLEAN, COUNTS, assert_says, codes, counts, options, read, source};
use undercount_data::{Case, ReadOptions, read_cases, read_surveys};

const STRATA: &str = "site,sex,year,tested,positive\nPort,F,1,10,1\n,M,1,20,2\n,F,2,30,3\n\
                      ,M,2,40,4\n\"Hill, upper\",F,1,50,5\n,M,1,60,6\n";

fn with(
    text: &str,
    edit: impl FnOnce(&mut ReadOptions),
) -> Result<Vec<(u64, u64)>, undercount_data::Error> {
    read_surveys(&source(text), &options(edit)).map(|loaded| counts(&loaded))
}

#[test]
fn the_account_names_every_column_and_row() {
    let text = "Title\nYear,Tested,HIV+,Remarks\n2001,9,1,\n# aside\n2002,,,not held\n2003,8,2,\n\
                Total,17,3,\nSource: us,,,\n";
    let account = read(text).unwrap().account.unwrap();
    assert_eq!((account.rows_used, &account.unused_columns[..]), (2, &["Remarks".to_owned()][..]));
    assert_eq!(
        account.skipped.iter().map(|skipped| skipped.row).collect::<Vec<_>>(),
        [1, 4, 5, 7, 8]
    );
    assert_eq!(account.summary().unwrap(), "\"Year\" as period, \"HIV+\" as positive");
    assert_eq!(read(CLEAN).unwrap().account.unwrap().summary(), None);
}

#[test]
fn a_row_with_counts_is_data_however_its_label_begins() {
    for label in ["Source patients", "Overall follow-up", "Note taken in the last round", "* extra"]
    {
        assert_eq!(
            counts(&read(format!("period,tested,positive\nFirst,9,1\n{label},8,2\n")).unwrap()),
            [(9, 1), (8, 2)]
        );
        assert_says(read(format!("period,tested,positive\nFirst,9,1\n{label},8,<5\n")), &["<5"]);
    }
}

#[test]
fn a_total_goes_in_silence_only_if_it_is_the_sum() {
    for (closing, warned) in [
        ("Total (2001-2003),14630,364", false),
        ("All years,14630,999", true),
        ("Sum of these,14630,364", true),
    ] {
        let loaded = read(format!("{CLEAN}{closing}\n")).unwrap();
        assert_eq!(
            (counts(&loaded), codes(&loaded).contains(&"skipped-row")),
            (COUNTS.into(), warned),
            "{closing}"
        );
    }
    let subtotals =
        "group,year,tested,positive\na,1,9,1\na,Total,9,1\nb,1,8,2\nb,Total,8,2\nTotal,,17,3\n";
    assert_eq!(codes(&read(subtotals).unwrap()), [""; 0]);
}

#[test]
fn a_filter_sees_labels_that_are_given_once() {
    let filter = |site: &str| {
        with(STRATA, |own| {
            own.filters = vec![("sex".into(), "m".into()), ("SITE".into(), site.into())]
        })
    };
    assert_eq!(filter("port"), Ok(vec![(20, 2), (40, 4)]));
    assert_eq!(filter("Hill, upper"), Ok(vec![(60, 6)]));
    assert_says(filter("Port,Dock"), &["\"Dock\"", "\"Port\", \"Hill, upper\""]);
}

#[test]
fn rows_are_added_up_unless_that_would_be_wrong() {
    assert_eq!(
        with(STRATA, |own| (own.sum, own.group_by) = (true, vec!["site".into()])),
        Ok(vec![(30, 3), (70, 7), (110, 11)])
    );
    let sum = |text: &str| with(text, |own| own.sum = true);
    assert_says(sum(&STRATA.replace(",F,", ",All ages,")), &["twice"]);
    assert_says(
        sum(
            "area,year,tested,positive\nNation,1,9,3\nA,1,4,1\nB,1,5,2\nNation,2,7,2\nA,2,4,1\nB,2,3,1\n",
        ),
        &["\"Nation\"", "twice"],
    );
    assert_says(sum("year,tested,positive,survival\n1,9,5,0.9\n1,9,6,0.8\n"), &["cannot be added"]);
    assert_says(sum("year,tested,positive\n1,9,5\n1,9,\n"), &["row 3", "blank"]);
}

#[test]
fn a_suppressed_count_can_fail_its_group_alone() {
    let text = source("group,year,tested,positive\na,1,9,6\nb,1,9,<5\n");
    assert_says(read_surveys(&text, &ReadOptions::default()), &["<5"]);
    let loaded = read_surveys(&text, &options(|own| own.spare_other_groups = true)).unwrap();
    assert_eq!(
        loaded
            .groups
            .iter()
            .map(|group| (group.rows.len(), group.failure.is_some()))
            .collect::<Vec<_>>(),
        [(1, false), (0, true)]
    );
}

#[test]
fn follow_up_in_each_form() {
    let cases = |text: &str| {
        read_cases(&source(text), &ReadOptions::default())
            .map(|loaded| loaded.groups[0].rows.clone())
    };
    let wanted = vec![Case::new(4.0, true), Case::new(8.0, false), Case::new(8.0, false)];
    for text in [
        "time,status\n4,2\n8,1\n8,1\n",
        "time,outcome\n4,Deceased\n8,lost to follow-up\n8,A\n",
        "time,censored\n4,no\n8,TRUE\n8,1\n",
        "n,time,event\n1,4,1\n2,8,0\n3,8,0\n",
        "time,event,freq\n4,1,1\n5,1,0\n8,0,2\n",
        "start,end,died\n2001-03-01,2005-03-01,1\n2001-03-01,2009-03-01,0\n2002-01-01,2010-01-01,0\n",
    ] {
        assert_eq!(cases(text), Ok(wanted.clone()), "{text}");
    }
    assert_says(cases("time,status\n4,2\n8,1\n8,0\n"), &["not an event code"]);
    assert_says(cases("entry,time,event\n5,4,1\n"), &["not before"]);
    assert_says(cases("start,end,event\n01/02/2001,03/04/2002,1\n"), &["day/month"]);
}
