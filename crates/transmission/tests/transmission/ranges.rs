use crate::{assert_near, base, infections};
use undercount_transmission::{Model, Venue};

#[test]
fn one_range_gives_the_quantiles_and_the_chance_of_harm_that_it_must() {
    let scenario = base("[ranges]\nclosure.act_reduction = [0, 0.1]");
    let found = Model::new().uncertainty(&scenario, 40_000, 0.9, 1, |_| {}).unwrap();
    let closed = |reduction| {
        infections(&scenario.with("closure.act_reduction", reduction).unwrap(), Venue::Closed)
    };
    let (open, break_even) = (
        infections(&scenario, Venue::Open),
        Model::new().compare(&scenario).unwrap().break_even_reduction.unwrap(),
    );
    assert_near(found.probability_of_harm, break_even / 0.1, 0.04);
    assert_near(found.difference.lower, closed(0.095) - open, 0.01);
    assert_near(found.closed.median, closed(0.05), 1e-3);
    assert_near(found.tornado[0].difference[1].unwrap(), closed(0.1) - open, 1e-12);
    let single = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    assert_eq!(
        single.install(|| Model::new().uncertainty(&scenario, 40_000, 0.9, 1, |_| {})),
        Ok(found)
    );
}

#[test]
fn invalid_samples_are_counted_and_a_set_input_loses_its_range() {
    let scenario = base("[ranges]\n\"syphilis.multiplier\" = [0, 200]");
    assert_near(
        Model::new().uncertainty(&scenario, 10_000, 0.95, 1, |_| {}).unwrap().invalid as f64,
        5_000.0,
        0.04,
    );
    assert_eq!(scenario.with("syphilis.multiplier_self", 2.0).unwrap().ranges(), []);
}

#[test]
fn a_sweep_is_its_points_set_one_by_one() {
    let sweep = Model::new()
        .sweep(&base(""))
        .along("groups.patrons.share", 0.1, 0.5, 5)
        .unwrap()
        .along("hiv.per_act_risk", 0.01, 0.5, 2)
        .unwrap();
    let points: Vec<_> = sweep.points().collect();
    let third =
        base("").with_all(&[("groups.patrons.share", 0.3), ("groups.others.share", 0.7)]).unwrap();
    assert_eq!(points[2].values, [0.3, 0.01]);
    assert_near(
        points[2].difference.unwrap(),
        Model::new().compare(&third).unwrap().difference,
        1e-9,
    );
    assert!(points[5..].iter().all(|point| point.error.is_some() && point.difference.is_none()));
    assert!(sweep.along("groups.patrons.share", 0.0, 1.0, 2).is_err());
}
