//! `--settings`.

use crate::Desk;

#[test]
fn a_result_is_its_own_settings_file_byte_for_byte() {
    let desk = Desk::new()
        .with(
            "odd.csv",
            "site;when;Seen;positive\nA;01/02/2020;1.200;9\nA;02/01/2020;1.100;8\n\
             B;01/02/2020;900;7\n",
        )
        .with("cases.csv", "time,event\n1,1\n2,0\n3,1\n")
        .with("designs.csv", "infected,capture\n200,0.2\n240,0.2\n");
    desk.ok("removal --example taipei --draws draws.csv --iterations 40");
    let jobs = [
        ("removal --example taipei", ""),
        ("removal --example taipei", "--closed --sensitivity --level 0.9"),
        ("removal --example taipei", "--engine gibbs --iterations 300 --seed 18446744073709551615"),
        ("removal --example taipei", "--draws more.csv --chains 2 --report page.html"),
        (
            "removal odd.csv",
            "--column period=when --column tested=Seen --group-by site --date-order mdy --decimal comma",
        ),
        ("calibrate --example taipei-raw", "--proxy syphilis --suspect 2001-H1"),
        ("simulate", "--sizes 200,250 --tested 300 --population 3000 --data-sets 4 --seed 5"),
        ("simulate designs.csv", "--data-sets 3 --method hierarchical --alpha 0.2"),
        (
            "ode --example taiwan",
            "--from 1994 --treatment-year 1997 --treated-progression 0.03 --no-sensitivity",
        ),
        (
            "ode --example taiwan",
            "--method constant --from 1993 --population 4e5 --project-to 2003",
        ),
        ("survival cases.csv", "--level 0.8"),
        (
            "transmission --example bathhouse",
            "--samples 300 --seed 2 --set hiv.per_act_risk=0.01 --act-reduction 0.2",
        ),
        (
            "transmission --example bathhouse",
            "--samples 0 --years 2 --sweep syphilis.prevalence=0:0.1:3",
        ),
        ("diagnose draws.csv", "--level 0.5"),
    ];
    for (input, flags) in jobs {
        let first = desk.run(&format!("{input} {flags} --format json"));
        assert!(first.status < 2, "{input} {flags}: {}", first.stderr);
        std::fs::write(desk.path("result.json"), &first.stdout).unwrap();
        let again = desk.run(&format!("{input} --settings result.json --format json"));
        assert!(again.stdout == first.stdout, "{input} {flags}: {}", again.stderr);
    }
}

#[test]
fn flags_override_the_file() {
    let desk = Desk::new()
        .with("own.toml", "group_size = [2000, 6000]\nlevel = 0.8\nseed = 7\nsensitivity = true\n");
    assert_eq!(
        desk.json("removal --example taipei --settings own.toml --reach 0.1:0.2 --no-sensitivity"),
        desk.json("removal --example taipei --reach 0.1:0.2 --level 0.8 --seed 7")
    );
}

#[test]
fn a_bad_file_is_refused_and_a_good_one_is_never_overwritten() {
    let desk = Desk::new().with("slip.toml", "survivl = 0.9").with("own.json", "{}");
    desk.refuses(
        "removal --example taipei --settings slip.toml",
        &["slip.toml", "survivl", "did you mean survival"],
    );
    desk.refuses(
        "removal --example taipei --settings own.json -o own.json",
        &["never overwritten"],
    );
}

#[test]
fn people_and_shares_may_be_typed_as_they_are_written() {
    let desk = Desk::new();
    let typed = desk
        .json("removal --example taipei --group-size '7,000:15 000' --survival 97% --level 0,9");
    assert_eq!(
        typed,
        desk.json("removal --example taipei --group-size 7000:15000 --survival 0.97 --level 0.9")
    );
    desk.refuses("removal --example taipei --size-estimate 7000:15.000", &["15 or 15000"]);
    let sizes = desk.json("simulate --sizes '200,300,1 400' --capture 7% --data-sets 1");
    assert_eq!(sizes["settings"]["sizes"], serde_json::json!([200, 300, 1400]));
    assert_eq!(sizes["settings"]["capture"][0], 0.07);
    let venue = desk.json("transmission --example bathhouse --samples 0 --set population=15,000");
    assert_eq!(venue["settings"]["scenario"]["population"], 15_000.0);
}
