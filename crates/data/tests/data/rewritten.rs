//! Any clean table, rewritten by a random mix of forms, gives the same records; and no mix of the
//! pieces of headers, periods and numbers makes a reader panic.

use crate::{counts, read, source};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use undercount_data::{ReadOptions, read_cases, read_diagnoses, read_draws};

/// `PROPTEST_CASES` and `PROPTEST_RNG_SEED` make a longer or another search.
fn config() -> Config {
    let usual = Config::default();
    let rng_seed =
        if usual.rng_seed == RngSeed::Random { RngSeed::Fixed(1) } else { usual.rng_seed };
    Config { rng_seed, failure_persistence: None, ..usual }
}

fn period(style: usize, round: usize) -> String {
    let (year, quarter) = (2018 + round / 4, round % 4 + 1);
    match style {
        0 => (1998 + round).to_string(),
        1 => format!("FY{}Q{quarter}", year % 100),
        2 => format!("{} {year}", ["Jan-Mar", "Apr-Jun", "Jul-Sep", "Oct-Dec"][quarter - 1]),
        3 => format!("28/{:02}/{year}", 3 * quarter),
        4 => format!("{year}年第{quarter}季"),
        _ => format!("{}/{:02}", 1998 + round, (1999 + round) % 100),
    }
}

fn shaped(shape: usize, names: [&str; 3], rows: &[[String; 3]]) -> Vec<Vec<String>> {
    let line = |cells: &[&str]| cells.iter().map(|cell| (*cell).to_owned()).collect::<Vec<_>>();
    let [period, tested, positive] = names;
    match shape {
        0 => [line(&[positive, "Remarks", period, tested])]
            .into_iter()
            .chain(rows.iter().map(|[y, t, p]| line(&[p, "none", y, t])))
            .collect(),
        1 => {
            [line(&[period, tested, "", positive, ""]), line(&["", "Men", "Total", "Total", "Men"])]
                .into_iter()
                .chain(rows.iter().map(|[y, t, p]| line(&[y, "1", t, p, "0"])))
                .collect()
        }
        2 => (0..3)
            .map(|column| {
                [["", tested, positive][column].to_owned()]
                    .into_iter()
                    .chain(rows.iter().map(|row| row[column].clone()))
                    .collect()
            })
            .collect(),
        _ => [line(&["Indicator", period, "Value"])]
            .into_iter()
            .chain(
                rows.iter().flat_map(|[y, t, p]| [line(&[positive, y, p]), line(&[tested, y, t])]),
            )
            .collect(),
    }
}

const PIECES: [&str; 58] = [
    ",",
    ",",
    ",",
    "\n",
    "\n",
    ";",
    " ",
    "\"",
    "-",
    "/",
    ".",
    "(",
    ")",
    "%",
    "#",
    "<",
    "≤",
    ":",
    "*",
    "e",
    "0",
    "1",
    "12",
    "31",
    "99",
    "2020",
    "2021",
    "9999",
    "202101",
    "4294967295",
    "Q",
    "FY",
    "W",
    "Jan",
    "Winter",
    "II",
    "Round",
    "年",
    "令和",
    "元",
    "๕",
    "İ",
    "Total",
    "Unknown",
    "NA",
    "year",
    "tested",
    "positive",
    "diagnoses",
    "late",
    "quarter",
    "indicator",
    "value",
    "diagnosis_date",
    "time",
    "event",
    "chain",
    "result",
];

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_rewritten_table_gives_the_same_rounds(
        clean in prop::collection::vec((100..1_800_u64, 1..100_u64), 3..9),
        (style, shape, turn) in (0..6_usize, 0..4_usize, 0..9_usize),
        names in select(vec![["period", "tested", "positive"], ["Year", "No. tested", "HIV+"],
            ["Periodo", "HTS_TST", "New positives"]]),
        (mark, ending) in (select(vec![",", ";", "\t"]), select(vec!["\n", "\r\n"])),
        (title, note, is_grouped) in any::<(bool, bool, bool)>(),
    ) {
        let number = |count: u64| if is_grouped && count >= 1_000 {
            format!("{} {:03}", count / 1_000, count % 1_000)
        } else { count.to_string() };
        let mut rows: Vec<_> = clean.iter().enumerate()
            .map(|(round, &(tested, positive))| [period(style, round), number(tested), number(positive)])
            .collect();
        rows.rotate_left(turn % clean.len());
        let lines = shaped(shape, names, &rows).into_iter().map(|cells| cells.join(mark));
        let lines = title.then(|| "Table 3. Surveys".to_owned()).into_iter().chain(lines)
            .chain(note.then(|| "Source: the clinics".into()));
        let text = lines.collect::<Vec<_>>().join(ending);
        prop_assert_eq!(read(&text).map(|loaded| counts(&loaded)), Ok(clean), "{}", text);
    }

    #[test]
    fn any_mix_of_pieces_is_read_or_refused_by_name(
        header in select(vec!["", "year,tested,positive\n", "year,quarter,diagnoses,late\n",
            "diagnosis_date,cd4,notification_date\n", "start,end,event\n", "year,indicator,value\n"]),
        pieces in prop::collection::vec(select(PIECES.to_vec()), 0..24),
        rest in select(vec!["", ",9,1\n2019,8,1\n", "\n"]),
    ) {
        let text = format!("{header}{}{rest}", pieces.concat());
        let (file, usual) = (source(&text), ReadOptions::default());
        let errors = [read(&text).err(), read_diagnoses(&file, &usual).err(),
            read_cases(&file, &usual).err(), read_draws(std::slice::from_ref(&file), &usual).err()];
        for error in errors.into_iter().flatten() {
            prop_assert_eq!(&error.place().source, "in.csv");
        }
    }
}
