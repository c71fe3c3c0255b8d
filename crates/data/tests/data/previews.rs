//! What a front end is shown of a table.

use crate::source;
use serde_json::{Value, json};
use undercount_data::{Contents, Preview, ReadOptions, read_surveys};

fn preview(text: &str, options: &ReadOptions) -> Value {
    let sources = [source(text)];
    let read = read_surveys(&sources[0], options);
    let account = read.as_ref().ok().and_then(|loaded| loaded.account.as_ref());
    let fault = read.as_ref().err().map(|error| error.place());
    json!(Preview::new(&sources, Contents::Surveys, options, account, fault))
}

fn each(list: &Value, key: &str) -> Value {
    list.as_array().unwrap().iter().map(|item| item[key].clone()).collect()
}

#[test]
fn it_has_each_role_and_each_reason() {
    let text =
        "Our surveys\nyear,tested,positive,known\n2019,90,9,1\n2020,80,7,2\nTotal,170,16,3\n";
    let mut options = ReadOptions::default();
    let shown = preview(text, &options);
    assert_eq!(each(&shown["columns"], "role"), json!(["period", "tested", "positive", "known"]));
    assert_eq!(
        each(&shown["rows"], "skipped"),
        json!(["it is above the header", null, null, "it is the total of the rows above"])
    );
    options.ignored.push("known".into());
    assert_eq!(preview(text, &options)["columns"][3]["role"], Value::Null);
    assert_eq!(read_surveys(&source(text), &options).unwrap().groups[0].rows[0].known, None);
    options.ignored.push("absent".into());
    assert!(
        read_surveys(&source(text), &options)
            .unwrap_err()
            .problem()
            .contains("no column \"absent\"")
    );
}

#[test]
fn it_finds_a_fault_far_down_or_in_a_turned_table() {
    let rows: String = (1..=300)
        .map(|round| format!("{round},90,{}\n", if round == 250 { "some" } else { "9" }))
        .collect();
    let turned = "indicator,2019,2020,2021\ntested,90,80,70\npositive,9,some,7\n";
    for text in [&format!("period,tested,positive\n{rows}"), turned] {
        let shown = preview(text, &ReadOptions::default());
        let marked = shown["rows"]
            .as_array()
            .unwrap()
            .iter()
            .filter_map(|row| row["cells"].get(row["faulty_cell"].as_u64()? as usize));
        assert_eq!(marked.collect::<Vec<_>>(), ["some"]);
    }
}
