//! A survey's list of people, and a list of follow-up times, count each person once.

use crate::{assert_says, codes, counts, options, read, source};
use undercount_data::{
    Error, Loaded, Positives, ReadOptions, SurveyRound, read_cases, read_surveys,
};

/// Three yearly rounds of 40 people, of whom 5, 6 and 7 are positive.
fn people(header: &str, rows: impl Fn(usize, usize, bool) -> String) -> String {
    let each = (0..120)
        .map(|number| rows(number, 2018 + number / 40, number % 40 < 5 + number / 40) + "\n");
    format!("{header}\n{}", each.collect::<String>())
}

fn word(is_positive: bool) -> &'static str {
    if is_positive { "Positive" } else { "Negative" }
}

#[track_caller]
fn assert_true_counts(read: Result<Loaded<SurveyRound>, Error>, warnings: &[&str]) {
    let loaded = read.unwrap();
    assert_eq!(
        (counts(&loaded), codes(&loaded)),
        (vec![(40, 5), (40, 6), (40, 7)], warnings.into())
    );
}

#[test]
fn a_column_of_numbers_does_not_make_a_long_table() {
    for header in ["id", "age", "n"] {
        let text = people(&format!("{header},year,result"), |number, year, is| {
            format!("{number},{year},{}", word(is))
        });
        assert_true_counts(read(text), &[]);
    }
    let flags = people("name,year,tested,positive", |number, year, is| {
        format!("P{number},{year},1,{}", u8::from(is))
    });
    assert_true_counts(read(flags), &[]);
}

#[test]
fn results_are_known_in_four_languages() {
    for words in [
        ["No reactivo", "Reactivo"],
        ["Non réactif", "Réactif"],
        ["NÃO REAGENTE", "Reagente"],
        ["negativa", "positiva"],
        ["-ve", "+ve"],
    ] {
        assert_true_counts(
            read(people("año,resultado", |_, year, is| {
                format!("{year},{}", words[usize::from(is)])
            })),
            &[],
        );
    }
}

#[test]
fn a_header_that_names_hiv_wins_unless_it_may_say_who_was_tested() {
    let two = |header: &str| {
        read(people(header, |number, year, is| {
            format!("{year},{},{}", word(number % 2 == 0), word(is))
        }))
    };
    assert_true_counts(two("year,Result,HIV result"), &[]);
    assert_true_counts(two("year,Result,HIV"), &[]);
    assert_says(two("year,HIV test,HIV"), &["HIV test", "could each be"]);
    assert_says(two("year,HIV test,Result"), &["HIV test", "who was tested"]);
}

#[test]
fn a_person_s_last_result_in_a_round_counts_and_other_assays_do_not() {
    let retested = people("client_id,year,result", |number, year, is| {
        let first = if number % 9 == 0 {
            format!("C{},{year},{}\n", number % 40, word(!is))
        } else {
            String::new()
        };
        format!("{first}C{},{year},{}", number % 40, word(is))
    });
    assert_true_counts(read(retested), &["repeated-people"]);
    let assays = people("year,Test,result", |_, year, is| {
        format!("{year},HIV-1/2 Ab,{}\n{year},RPR,Positive\n{year},Glucose,5.4", word(is))
    });
    assert_true_counts(read(assays), &["skipped-row"]);
}

#[test]
fn frequencies_are_counted() {
    let text = "year,sex,hiv,n\n2018,F,0,30\n2018,M,0,5\n2018,F,1,5\n2019,F,0,34\n2019,F,1,6\n\
                2020,M,0,33\n2020,M,1,7\n";
    assert_true_counts(read(text), &[]);
    assert_true_counts(read(text.replace(",0,", ",Negative,").replace(",1,", ",Positive,")), &[]);
}

#[test]
fn those_who_knew_are_no_new_positives() {
    let text = people("year,result,known_positive", |number, year, is| match number % 40 {
        0 => format!("{year},Positive,yes"),
        1 => format!("{year},Not done,yes"),
        39 => format!("{year},Negative,yes"),
        _ => format!("{year},{},", word(is)),
    });
    let round = &read(text).unwrap().groups[0].rows[0];
    assert_eq!((round.tested, round.positive, round.known_positive), (40, 3, Some(2)));
}

#[test]
fn days_of_fieldwork_are_one_round() {
    let spells = |starts: [&'static str; 3]| {
        read(people("date,result", |number, year, is| {
            format!("{}-{:02},{}", starts[year - 2018], 10 + number % 9, word(is))
        }))
    };
    for (starts, last) in [
        (["2018-05", "2019-05", "2020-05"], "2020"),
        (["2018-03", "2018-09", "2019-03"], "Mar 2019"),
    ] {
        assert_eq!(spells(starts).unwrap().groups[0].rows[2].period, last);
        assert_true_counts(spells(starts), &["counted-by-year"]);
    }
    let over_new_year = people("date,result", |number, year, is| {
        format!(
            "{},{}",
            if number % 4 == 3 { format!("{}-01-05", year + 1) } else { format!("{year}-12-28") },
            word(is)
        )
    });
    assert_true_counts(read(over_new_year), &["counted-by-year"]);
}

#[test]
fn a_code_or_a_slip_is_no_round() {
    let with = |more: &str| {
        read(people("year,result", |_, year, is| format!("{year},{}", word(is))) + more)
    };
    assert_true_counts(with(&"9999,Negative\n".repeat(9)), &["odd-dates", "skipped-row"]);
    assert_true_counts(with("2081,Positive\n"), &["skipped-row"]);
}

#[test]
fn a_filter_may_not_single_anyone_out() {
    let text = people("name,site,year,result", |number, year, is| {
        format!("Ann {number},{},{year},{}", if number == 7 { "Islet" } else { "Port" }, word(is))
    });
    let kept = |header: &str, values: &str| {
        read_surveys(
            &source(&text),
            &options(|own| own.filters.push((header.into(), values.into()))),
        )
    };
    assert_true_counts(kept("site", "port,islet"), &[]);
    assert_eq!(kept("name", "Ann 7"), kept("name", "Ann 700"));
    let message = kept("site", "Islet").unwrap_err().to_string();
    assert!(message.contains("\"Port\"") && !message.contains("Islet"), "{message}");
}

#[test]
fn follow_up_counts_a_person_once_but_keeps_their_spells() {
    let times = |text: &str| {
        let cases =
            read_cases(&source(text), &ReadOptions::default()).unwrap().groups.remove(0).rows;
        cases.iter().map(|case| (case.entry, case.time, case.event)).collect::<Vec<_>>()
    };
    assert_eq!(
        times("id,time,event\n1,3,0\n2,9,1\n1,5,0\n2,4,1\n"),
        [(0.0, 5.0, false), (0.0, 4.0, true)]
    );
    assert_eq!(
        times("id,entry,time,event\n1,0,3,0\n1,3,5,1\n1,3,5,1\n"),
        [(0.0, 3.0, false), (3.0, 5.0, true)]
    );
    assert_eq!(times("time,event,partner count\n3,1,7\n"), [(0.0, 3.0, true)]);
}

#[test]
fn sampling_weights_move_the_positives_and_body_weights_do_not() {
    let list = |header: &str, weight: fn(usize, bool) -> f64| {
        let row = |number, year, is| format!("{year},{},{}", word(is), weight(number, is));
        read(people(&format!("year,result,{header}"), row))
    };
    for header in ["weight", "RDS weight"] {
        let first = list(header, |_, is| if is { 3.0 } else { 1.0 })
            .unwrap()
            .groups
            .remove(0)
            .rows
            .remove(0);
        // Of weights that add up to 50, the positives have 15. Their squares add up to 80.
        assert_eq!((first.tested, first.positive), (40, 12));
        assert!((first.design_effect.unwrap() - 40.0 * 80.0 / 2_500.0).abs() < 1e-9);
    }
    for (header, codes) in [("weight", &["body-weight"][..]), ("Weight (kg)", &[])] {
        assert_true_counts(list(header, |number, _| 55.0 + (number % 30) as f64), codes);
    }
}

#[test]
fn a_persons_answers_give_the_cascade_whatever_the_positives_are_said_to_count() {
    let text =
        people("year,result,Aware of status,On ART,Virally suppressed", |number, year, is| {
            let says = |count: usize| if number % 40 < count { "yes" } else { "no" };
            format!("{year},{},{},{},{}", word(is), says(4), says(3), says(2))
        });
    let all = options(|options| options.positives = Some(Positives::All));
    for options in [all, ReadOptions::default()] {
        let last = read_surveys(&source(&text), &options).unwrap().groups.remove(0).rows.remove(2);
        let counts = [Some(last.positive), last.known_positive, last.on_treatment, last.suppressed];
        assert_eq!((counts, last.counted), ([3, 4, 3, 2].map(Some), Some(Positives::New)));
    }
}

#[test]
fn a_header_such_as_of_whom_known_says_that_the_positives_count_everyone() {
    for known in ["Of whom known", "Aware of status", "Knew their status"] {
        let text =
            format!("year,tested,HIV+,{known},deff\n2020,400,50,30,2.5\n2021,400,50,35,0.9\n");
        let rows = read(&text).unwrap().groups.remove(0).rows;
        let each: Vec<_> = rows.iter().map(|row| (row.positive, row.design_effect)).collect();
        assert_eq!(each, [(20, Some(2.5)), (15, Some(1.0))]);
        assert_says(read(text.replace(",35,", ",55,")), &["row 3", "more than the 50 positives"]);
    }
}
