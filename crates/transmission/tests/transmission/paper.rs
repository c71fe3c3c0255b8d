use crate::{assert_near, base, infections};
use undercount_transmission::nalgebra::dmatrix;
use undercount_transmission::{Error, Model, Venue};

#[test]
fn all_thirty_cells_of_table_3_are_within_1_2_percent() {
    let paths = [
        "hiv.per_act_risk",
        "hiv.condom_effectiveness",
        "syphilis.prevalence",
        "syphilis.multiplier",
    ];
    let rows = [
        ([0.005, 0.95, 0.001, 3.0], [0.016527, 0.016504, 0.015803, 0.015608, 0.015566]),
        ([0.005, 0.9, 0.005, 3.0], [0.018653, 0.018621, 0.017822, 0.017772, 0.017722]),
        ([0.01, 0.95, 0.005, 3.0], [0.032832, 0.032782, 0.031397, 0.031010, 0.030924]),
        ([0.01, 0.9, 0.005, 3.0], [0.036459, 0.036392, 0.034841, 0.034744, 0.034643]),
        ([0.03, 0.9, 0.005, 3.0], [0.099704, 0.099452, 0.095999, 0.095758, 0.095437]),
        ([0.03, 0.9, 0.05, 15.0], [0.168488, 0.167775, 0.161414, 0.161145, 0.160333]),
    ];
    let columns = [
        (Venue::Closed, 0.0, 0.75),
        (Venue::Open, 0.0, 0.75),
        (Venue::Closed, 0.5, 0.75),
        (Venue::Closed, 0.0, 0.8),
        (Venue::Open, 0.0, 0.8),
    ];
    for (values, printed) in rows {
        let row = base("").with_all(&paths.into_iter().zip(values).collect::<Vec<_>>()).unwrap();
        for ((venue, reduction, condom_use), printed) in columns.into_iter().zip(printed) {
            let cell = row
                .with_all(&[
                    ("closure.act_reduction", reduction),
                    ("groups.patrons.condom_use", condom_use),
                ])
                .unwrap();
            assert_near(
                Model::new().evaluate(&cell, venue).unwrap().attack_rate.unwrap(),
                printed,
                0.012,
            );
        }
    }
}

#[test]
fn the_break_even_and_the_condom_change_each_close_the_gap() {
    let (scenario, comparison) = (base(""), Model::new().compare(&base("")).unwrap());
    let reduced =
        scenario.with("closure.act_reduction", comparison.break_even_reduction.unwrap()).unwrap();
    assert_near(infections(&reduced, Venue::Closed), comparison.open.new_infections, 1e-11);
    let careless = scenario
        .with("groups.patrons.condom_use", 0.75 + comparison.equivalent_condom_change.unwrap())
        .unwrap();
    assert_near(infections(&careless, Venue::Open), comparison.closed.new_infections, 1e-11);
    let helps =
        Model::new().compare(&scenario.with("groups.patrons.condom_use", 0.4).unwrap()).unwrap();
    assert_eq!(
        (helps.break_even_reduction, helps.open.imbalance.unwrap().kind),
        (None, "unprotected")
    );
}

#[test]
fn a_matrix_a_rule_and_a_within_share_can_say_the_same() {
    let open = Model::new()
        .evaluate(&base("").with("groups.patrons.within_share", 0.8).unwrap(), Venue::Open)
        .unwrap();
    let back = 0.2 * open.groups[0].acts / open.groups[1].acts;
    let written = base(&format!("[mixing]\nopen = [[0.8, 0.2], [{back}, {}]]", 1.0 - back));
    assert_near(infections(&written, Venue::Open), open.new_infections, 1e-12);
    let given =
        Model::new().with_mixing(dmatrix![0.8, 0.2; back, 1.0 - back]).compare(&base("")).unwrap();
    assert_near(given.open.new_infections, open.new_infections, 1e-12);
    assert_near(given.closed.new_infections, infections(&base(""), Venue::Closed), 1e-12);
    assert_eq!(
        Model::new().with_mixing(dmatrix![0.8, 0.3; 0.5, 0.5]).compare(&base("")),
        Err(Error::Mixing)
    );
}
