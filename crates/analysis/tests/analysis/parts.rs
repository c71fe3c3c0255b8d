//! A team's parts, and the method that they are run with.

use crate::{bundled, set};
use serde_json::Value;
use undercount_analysis::ode::model::mcmc::{Nuts, Slice, Sweep};
use undercount_analysis::ode::model::{CurveName, Deviance, UsualPrior};
use undercount_analysis::{Problem, Unwatched, ode, removal};

fn is_implied(result: &Value) -> bool {
    result["warnings"].as_array().unwrap().iter().any(|own| own["code"] == "method-implied")
}

fn ode(settings: &str, custom: &ode::Custom) -> Result<Value, Problem> {
    Ok(ode::run(
        &bundled("taiwan"),
        &set(&format!("sensitivity = false\n{settings}")),
        custom,
        &Unwatched,
    )?
    .json())
}

#[test]
fn a_loss_works_under_the_method_that_is_named_and_otherwise_says_which_it_chose() {
    let custom = ode::Custom::new().with_loss("ours", Deviance);
    let [implied, named] = ["", "method = 'staged'"].map(|own| ode(own, &custom).unwrap());
    assert!(implied["settings"]["method"] == "smooth" && is_implied(&implied));
    assert!(named["settings"]["loss"] == "ours" && !is_implied(&named));
    assert_eq!(named["groups"], ode("", &ode::Custom::new()).unwrap()["groups"]);
}

#[test]
fn the_staged_methods_parts_are_recorded_and_never_left_unused() {
    let custom = ode::Custom::new()
        .with_loss("ours", Deviance)
        .with_prior("same", CurveName::Detection, UsualPrior)
        .with_sweep("careful", || Sweep::new().then(Nuts::new().with_goal(0.9)));
    let result = ode("engine = 'mcmc'\niterations = 50\nburn_in = 50", &custom).unwrap();
    let settings = &result["settings"];
    assert!(settings["method"] == "staged" && settings["kernel"] == "careful");
    assert_eq!(settings["own_parts"][0], "the prior same");
    assert_eq!(result["groups"][0]["verdict"]["reasons"][0], "not-converged");
    assert!(ode("method = 'smooth'", &custom).is_err());
    let lacking = ode("own_parts = ['the prior same']", &ode::Custom::new());
    assert_eq!(lacking.unwrap_err().setting(), Some("own_parts"));
}

#[test]
fn a_sweep_runs_under_trend_when_that_is_named() {
    let custom = removal::Custom::new()
        .with_sweep("ours", |target| target.ridge_sweep().then(Slice::new(30.0)));
    let run = |settings: &str| {
        let settings =
            set(&format!("engine = 'gibbs'\niterations = 100\nburn_in = 50\n{settings}"));
        removal::run(&bundled("taipei"), &settings, &custom, &Unwatched).unwrap().json()
    };
    assert!(run("")["settings"]["method"] == "robust" && is_implied(&run("")));
    let named = run("method = 'trend'\nkernel = 'ours'");
    assert!(
        named["settings"]["method"] == "trend"
            && named["settings"]["kernel"] == "ours"
            && !is_implied(&named)
    );
    assert_eq!(
        named["groups"][0]["mcmc"]["acceptance"].as_array().unwrap().last().unwrap()["kernel"],
        "slice"
    );
}
