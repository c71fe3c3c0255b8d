//! `diagnose` and `survival` against R.

use crate::{Desk, list, number, root};
use serde_json::Value;

fn reference(name: &str) -> String {
    std::fs::read_to_string(root().join("tests/reference").join(name)).unwrap()
}

fn expected(name: &str) -> Value {
    serde_json::from_str(&reference(name)).unwrap()
}

#[track_caller]
fn assert_same(ours: &Value, r: &Value, what: &str) {
    match r.as_f64() {
        Some(r) => {
            assert!((number(ours) - r).abs() <= 1e-7 * r.abs() + 1e-12, "{what}: {ours} is not {r}")
        }
        None => assert!(ours.is_null(), "{what}: {ours} should not exist"),
    }
}

fn assert_diagnostics(ours: &Value, r: &Value) {
    assert_eq!(list(&ours["variables"]).len(), r["variables"].as_object().unwrap().len());
    for variable in list(&ours["variables"]) {
        let name = variable["name"].as_str().unwrap();
        let r = &r["variables"][name];
        for field in ["mean", "sd", "rhat", "rhat_basic", "ess_bulk", "ess_tail", "mcse_mean"] {
            assert_same(&variable[field], &r[field], &format!("{name} {field}"));
        }
        for (field, quantile) in [("lower", "0.025"), ("median", "0.5"), ("upper", "0.975")] {
            assert_same(&variable[field], &r["quantiles"][quantile], name);
        }
        for (field, theirs) in [("psrf", "gelman_point"), ("psrf_upper", "gelman_upper")] {
            r.get(theirs).inspect(|r| assert_same(&variable[field], r, &format!("{name} {field}")));
        }
        for (chain, z) in r["geweke_z"].as_array().into_iter().flatten().enumerate() {
            assert_same(&variable["geweke_z"][chain], z, &format!("{name} Geweke"));
        }
        for (field, theirs) in
            [("burn_in", "M"), ("total", "N"), ("minimum", "Nmin"), ("dependence", "I")]
        {
            assert_same(
                &variable["raftery"][0][field],
                &r["raftery"][theirs],
                &format!("{name} {field}"),
            );
        }
    }
}

#[test]
fn diagnostics_of_tables_are_those_of_posterior_and_coda() {
    for name in ["draws", "long_chain"] {
        let desk = Desk::new().with("draws.csv", reference(&format!("{name}.csv")));
        assert_diagnostics(&desk.json("diagnose draws.csv"), &expected("diagnostics.json")[name]);
    }
}

#[test]
fn diagnostics_of_jags_output_are_those_of_posterior() {
    let files = ["CODAindex.txt", "CODAchain1.txt", "CODAchain2.txt", "CODAchain3.txt"];
    let desk = files
        .iter()
        .fold(Desk::new(), |desk, name| desk.with(name, reference(&format!("coda/{name}"))));
    assert_diagnostics(&desk.json("diagnose CODAindex.txt"), &expected("coda/expected.json"));
    let cut = desk.read(files[2])[..500].to_owned();
    desk.with(files[2], cut).refuses("diagnose CODAindex.txt", &[files[2]]);
}

#[test]
fn kaplan_meier_is_that_of_survival() {
    let result = Desk::new().with("cases.csv", reference("cases.csv")).json("survival cases.csv");
    let (ours, r) = (&result["groups"][0], expected("survival.json"));
    assert_eq!(list(&ours["curve"]).len(), list(&r["kaplan_meier"]).len());
    let fields = [
        ("time", "time"),
        ("at_risk", "n_risk"),
        ("events", "n_event"),
        ("survival", "survival"),
        ("se", "greenwood_se"),
        ("lower", "lower_log"),
        ("upper", "upper_log"),
    ];
    for (step, r) in list(&ours["curve"]).iter().zip(list(&r["kaplan_meier"])) {
        fields.iter().for_each(|(field, theirs)| assert_same(&step[field], &r[theirs], field));
    }
    let summaries = [
        ("/median/estimate", "/median/estimate"),
        ("/median/lower", "/median/ci_log/lower"),
        ("/median/upper", "/median/ci_log/upper"),
        ("/restricted_mean/estimate", "/restricted_mean/estimate"),
        ("/restricted_mean/se", "/restricted_mean/se"),
        ("/rate", "/exponential/rate"),
    ];
    for (path, theirs) in summaries {
        assert_same(ours.pointer(path).unwrap(), r.pointer(theirs).unwrap(), path);
    }
}
