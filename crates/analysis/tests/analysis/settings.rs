//! Settings as files, overrides and plain data.

use crate::{bundled, load, set};
use std::collections::BTreeSet;
use undercount_analysis::serde_json::{self, Value, json};
use undercount_analysis::{
    Configure, Spelling, Unwatched, calibrate, diagnose, ode, removal, simulate, survival,
    transmission,
};

fn assert_described<S: Configure>() {
    let data = json!(S::default());
    let keys: BTreeSet<_> = data.as_object().unwrap().keys().map(String::as_str).collect();
    let fields = S::fields();
    let offered: BTreeSet<_> =
        fields.iter().filter(|field| field.is_offered).map(|field| field.name).collect();
    let all: BTreeSet<_> = fields.iter().map(|field| field.name).collect();
    assert!(offered.is_subset(&keys) && keys.is_subset(&all), "{keys:?} against {all:?}");
    assert_eq!(all.len(), fields.len());
    assert!(serde_json::from_value::<S>(json!({ "no_such_key": 1 })).is_err());
}

#[test]
fn every_setting_is_described_once() {
    assert_described::<removal::Settings>();
    assert_described::<calibrate::Settings>();
    assert_described::<simulate::Settings>();
    assert_described::<ode::Settings>();
    assert_described::<survival::Settings>();
    assert_described::<transmission::Settings>();
    assert_described::<diagnose::Settings>();
}

#[test]
fn a_value_may_be_written_as_data_or_as_it_is_typed() {
    let typed: removal::Settings =
        set("group-size = '2000:6000'\nchains = 4.0\nsuspect = 2001\ncolumn = 'tested=Seen'");
    let data = set(
        r#"{"group_size": [2000, 6000], "chains": 4, "suspect": ["2001"], "column": {"tested": "Seen"}}"#,
    );
    assert_eq!(typed, data);
    assert_eq!(typed.model.group_size, Some((2000.0, 6000.0)));
    let dotted: transmission::Settings = set("[set]\nhiv.per_act_risk = 0.02");
    assert_eq!(dotted.set["hiv.per_act_risk"], 0.02);
}

#[test]
fn a_bad_file_names_the_setting_and_the_nearest_key() {
    let problem = |file| load::<removal::Settings>(file, Value::Null).unwrap_err();
    let slip = problem("group_sise = [1, 2]");
    assert_eq!(
        (slip.code(), slip.hint(Spelling::Flags).unwrap().as_str()),
        ("unknown-setting", "did you mean group_size?")
    );
    for (file, setting) in [
        ("level = nan", "level"),
        ("survival = 1.2", "survival"),
        ("chains = 2.5", "chains"),
        ("reach = [1]", "reach"),
        ("closed = 3", "closed"),
    ] {
        assert_eq!(problem(file).setting(), Some(setting), "{file}");
    }
    assert_eq!(problem("level = 0.9\nreach = ").cell().unwrap().row, Some(2));
}

#[test]
fn settings_made_in_code_are_checked_too() {
    for level in [f64::NAN, 1.5] {
        let mut settings = survival::Settings::default();
        settings.level = Some(level);
        let cases = crate::text("in.csv", "time,event\n1,1\n");
        assert_eq!(
            survival::run(&cases, &settings, &Unwatched).err().unwrap().code(),
            "bad-setting"
        );
    }
}

#[test]
fn an_override_displaces_its_rival_and_joins_a_table() {
    let settings: removal::Settings = load(
        "reach = [0.1, 0.2]\nclosed = true\n[column]\ntested = 'A'",
        json!({ "group_size": "10:20", "min_growth": 0.9, "column": "positive=B" }),
    )
    .unwrap();
    assert_eq!(
        (settings.model.reach, settings.model.closed, settings.reading.column.len()),
        (None, false, 2)
    );
}

#[test]
fn another_method_forgets_a_result_s_defaults_and_keeps_its_choices() {
    let run = |settings: &removal::Settings| {
        removal::run(&bundled("taipei"), settings, &removal::Custom::new(), &Unwatched)
            .unwrap()
            .json()
    };
    let saved = run(&set("method = 'robust'\nlevel = 0.8")).to_string();
    let changed = load(&saved, json!({ "method": "hierarchical" })).unwrap();
    assert_eq!(run(&changed), run(&set("method = 'hierarchical'\nlevel = 0.8")));
}

#[test]
fn a_result_made_with_a_team_s_part_needs_that_part() {
    let custom = removal::Custom::new().with_size_prior("ours", removal::model::Flat);
    let run = |settings: &removal::Settings, custom| {
        removal::run(&bundled("taipei"), settings, custom, &Unwatched)
            .map(|analysis| analysis.json())
    };
    let saved = run(&set(""), &custom).unwrap();
    let again = set(&saved.to_string());
    assert_eq!(run(&again, &custom), Ok(saved));
    assert_eq!(run(&again, &removal::Custom::new()).unwrap_err().setting(), Some("size_prior"));
    let analysis = removal::run(&bundled("taipei"), &again, &custom, &Unwatched).unwrap();
    assert!(analysis.report().methods.contains("the size prior ours"));
}

#[test]
fn the_recorded_settings_alone_give_the_result_again() {
    let run = |settings: &transmission::Settings| {
        transmission::run(&bundled("bathhouse"), settings, &transmission::Custom::new(), &Unwatched)
            .unwrap()
    };
    for file in [
        "samples = 0",
        "samples = 20\nacts_per_partner = 3\n[set]\n'hiv.per_act_risk' = 0.01\n'closure.act_reduction' = 0.2",
    ] {
        let first = run(&set(file));
        let again = run(&serde_json::from_value(first.settings().clone()).unwrap());
        assert_eq!(first.json().to_string(), again.json().to_string());
    }
}
