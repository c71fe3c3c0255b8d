//! Bytes and records give the same result, and faults come back as data.

use crate::{bundled, set, text};
use undercount_analysis::data::{Case, DrawSet, SurveyRound};
use undercount_analysis::serde_json::json;
use undercount_analysis::{Spelling, Unwatched, diagnose, ode, removal, survival};

#[test]
fn records_give_the_result_of_the_same_table() {
    let rounds = vec![SurveyRound::new("2021", 310, 22), SurveyRound::new("2022", 290, 19)];
    let table = text("in.csv", "period,tested,positive\n2022,290,19\n2021,310,22\n");
    let (settings, custom) = Default::default();
    let from_records = removal::run(rounds, &settings, &custom, &Unwatched).unwrap().json();
    let from_table = removal::run(&table, &settings, &custom, &Unwatched).unwrap().json();
    assert_eq!(from_records["groups"], from_table["groups"]);

    let cases = vec![Case::new(2.0, true), Case::new(6.0, false)];
    let curves = survival::run(cases, &set(""), &Unwatched).unwrap().json();
    assert_eq!(curves["groups"][0]["rate"], 1.0 / 8.0);
}

#[test]
fn coda_and_ecdc_files_are_read_from_memory() {
    let chain = |first: u32| (1..=20).map(|i| format!("{i} {}\n", first + i)).collect::<String>();
    let files = vec![
        text("CODAchain2.txt", &chain(100)),
        text("CODAindex.txt", "x 1 20\n"),
        text("CODAchain1.txt", &chain(0)),
    ];
    let result = diagnose::run(&files, &set(""), &Unwatched).unwrap().json();
    assert_eq!((&result["chains"], &result["variables"][0]["mean"]), (&json!(2), &json!(60.5)));

    let counts = |first: u32| {
        (0..8).fold("year,men\n".to_owned(), |rows, i| {
            rows + &format!("{},{}\n", 2001 + i, first + 3 * i)
        })
    };
    let files = vec![text("data/hivaids.csv", &counts(12)), text("data/HIV.csv", &counts(70))];
    let result = ode::run(&files, &set("sensitivity = false"), &ode::Custom::new(), &Unwatched)
        .unwrap()
        .json();
    assert_eq!(result["groups"][0]["name"], "men");
    assert_eq!(result["groups"][0]["years"][1]["late"]["observed"], 15.0);
}

#[test]
fn ragged_or_absent_draws_are_refused() {
    let variable = |name: &str, length| (name.to_owned(), vec![vec![0.5; length]]);
    for (variables, code) in [
        (vec![], "no-input"),
        (vec![variable("a", 0)], "bad-draws"),
        (vec![variable("a", 9), variable("b", 8)], "bad-draws"),
    ] {
        let problem = diagnose::run(DrawSet::new(variables), &set(""), &Unwatched).err().unwrap();
        assert_eq!(problem.code(), code);
    }
}

#[test]
fn a_bad_cell_is_given_as_data() {
    let table = text("in.csv", "period,Tested,positive\n1,10,2\n2,ten,1\n");
    let problem =
        removal::run(&table, &set(""), &removal::Custom::new(), &Unwatched).err().unwrap();
    let cell = problem.cell().unwrap();
    assert_eq!(
        (problem.code(), cell.source.as_str(), cell.row, cell.column.as_deref()),
        ("bad-cell", "in.csv", Some(3), Some("Tested"))
    );
}

#[test]
fn each_front_end_spells_a_setting_its_own_way() {
    let settings = set("method = 'empirical'\ngroup_size = [2000, 6000]");
    let problem = removal::run(&bundled("taipei"), &settings, &removal::Custom::new(), &Unwatched)
        .err()
        .unwrap();
    assert_eq!((problem.code(), problem.setting()), ("unused-setting", Some("group_size")));
    for (spelling, name) in [
        (Spelling::Names, "group_size"),
        (Spelling::Flags, "--group-size"),
        (Spelling::Words, "the size of the group"),
    ] {
        assert!(problem.message(spelling).starts_with(&format!("{name} is not used")), "{problem}");
    }

    let analysis = removal::run(
        &bundled("thailand"),
        &set("method = 'empirical'"),
        &removal::Custom::new(),
        &Unwatched,
    )
    .unwrap();
    assert_eq!(analysis.json()["groups"][0]["error_code"], "no-alpha");
    assert!(!format!("{}{}", analysis.json(), analysis.text().replace("---", "")).contains("--m"));
    assert!(analysis.spelled(Spelling::Flags).failures()[0].contains("--alpha"));
}

#[test]
fn a_user_s_backticks_are_not_taken_for_a_setting() {
    let table = text("in.csv", "`group_size`,period,tested,positive\n`a`,1,10,2\n`b`,1,10,1\n");
    let problem =
        removal::run(&table, &set(""), &removal::Custom::new(), &Unwatched).err().unwrap();
    assert!(problem.hint(Spelling::Flags).unwrap().contains("--group-by '`group_size`'"));
}
