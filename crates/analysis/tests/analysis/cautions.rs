//! What the findings warn of has a code too, and only where it holds.

use crate::{bundled, set, text};
use undercount_analysis::{
    Analysis, Outcome, Problem, Unwatched, ode, removal, survival, transmission,
};

fn has(analysis: Result<Analysis<impl Outcome>, Problem>, code: &str) -> bool {
    analysis.unwrap().warnings().iter().any(|warning| warning.code == code)
}

#[test]
fn of_the_removal_model() {
    let pulled = |file| {
        has(
            removal::run(&bundled("cuba"), &set(file), &removal::Custom::new(), &Unwatched),
            "order-pulls",
        )
    };
    assert_eq!(["method = 'robust'", "min_growth = 0.9"].map(pulled), [true, false]);
}

#[test]
fn of_the_diagnosis_model() {
    let warns = |file: &str, code| {
        let settings = set(&format!("sensitivity = false\nfrom = 1993\n{file}"));
        has(ode::run(&bundled("taiwan"), &settings, &ode::Custom::new(), &Unwatched), code)
    };
    assert!(warns("method = 'smooth'", "assumptions-left-out"));
    let cases = [
        ("constant-rates", "method = 'constant'", "method = 'smooth'"),
        ("no-treatment", "", "treatment_year = 1997\ntreated_progression = 0.02"),
        ("rates-held", "project_to = 2005", ""),
    ];
    for (code, with, without) in cases {
        assert!(warns(with, code) && !warns(without, code), "{code}");
    }
}

#[test]
fn of_a_survival_curve() {
    let warns = |last: u8, code| {
        let cases = text("in.csv", &format!("time,event\n1,1\n2,0\n3,0\n4,{last}\n"));
        has(survival::run(&cases, &set(""), &Unwatched), code)
    };
    for code in ["no-median", "mean-cut-short"] {
        assert!(warns(0, code) && !warns(1, code), "{code}");
    }
}

#[test]
fn of_venue_policies() {
    let warns = |file, code| {
        has(
            transmission::run(
                &bundled("bathhouse"),
                &set(file),
                &transmission::Custom::new(),
                &Unwatched,
            ),
            code,
        )
    };
    let cases = [
        ("acts-all-move", "samples = 0", "samples = 0\nact_reduction = 0.1"),
        ("reduction-not-ranged", "samples = 9", "samples = 0"),
        (
            "unbalanced-points",
            "samples = 0\nsweep = 'groups.others.condom_use=0:0.8:3'",
            "samples = 0",
        ),
    ];
    for (code, with, without) in cases {
        assert!(warns(with, code) && !warns(without, code), "{code}");
    }
}
