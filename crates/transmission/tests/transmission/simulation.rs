//! People living a year act by act, with partners drawn from pools and no mixing matrix.

use crate::base;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use undercount_transmission::{Model, Scenario, Venue};

const PEOPLE: u32 = 60_000;

/// The share of a group's HIV-negative who are infected.
fn simulate(scenario: &Scenario, group: usize, venue: Venue) -> f64 {
    let mut rng = ChaCha8Rng::seed_from_u64(7);
    let get = |path: &str| scenario.get(path).unwrap();
    let of = |key: &str| ["patrons", "others"].map(|name| get(&format!("groups.{name}.{key}")));
    let [share, prevalence, paired, condoms, in_venue] =
        ["share", "hiv_prevalence", "with_main_partner", "condom_use", "venue_share"].map(of);
    let [mp, mn, sp, sn] = ["main_positive", "main_negative", "single_positive", "single_negative"]
        .map(|key| of(&format!("acts.{key}")));
    let (kept, in_venue) = match venue {
        Venue::Open => ([1.0; 2], in_venue),
        Venue::Closed => {
            (in_venue.map(|share| 1.0 - share * get("closure.act_reduction")), [0.0; 2])
        }
    };
    let acts = [0, 1].map(|g| {
        let by_status = |positive: [f64; 2], negative: [f64; 2]| {
            prevalence[g] * positive[g] + (1.0 - prevalence[g]) * negative[g]
        };
        share[g] * kept[g] * (paired[g] * by_status(mp, mn) + (1.0 - paired[g]) * by_status(sp, sn))
    });
    let cofactors = ["syphilis", "cofactors.drugs"].map(|table| {
        ["prevalence", "multiplier_self", "multiplier_partner", "multiplier_both"]
            .map(|key| get(&format!("{table}.{key}")))
    });
    let (risk, effect, per_partner) = (
        get("hiv.per_act_risk"),
        get("hiv.condom_effectiveness"),
        scenario.get("partnership.acts").unwrap_or(1.0),
    );
    let main = (
        share[0] * prevalence[0] + share[1] * prevalence[1],
        get("main_partner.acts"),
        get("main_partner.condom_use"),
    );

    let person = |_: &u32| {
        let own = cofactors.map(|cofactor| rng.random_bool(cofactor[0]));
        let has_main = rng.random_bool(paired[group]);
        let count = kept[group] * if has_main { mn[group] } else { sn[group] } / per_partner;
        let mut partners = Vec::from_iter(has_main.then_some(main));
        for _ in 0..(count + rng.random::<f64>()) as u32 {
            let inside = rng.random_bool(in_venue[group]);
            let pool =
                [0, 1].map(|g| acts[g] * if inside { in_venue[g] } else { 1.0 - in_venue[g] });
            partners.push((
                prevalence[usize::from(rng.random_bool(pool[1] / (pool[0] + pool[1])))],
                per_partner,
                condoms[group],
            ));
        }
        partners.into_iter().any(|(prevalence, acts, condom_use)| {
            let factors = cofactors.iter().zip(own).map(|(&[share, a, b, c], own)| {
                match (own, rng.random_bool(share)) {
                    (false, false) => 1.0,
                    (true, false) => a,
                    (false, true) => b,
                    (true, true) => c,
                }
            });
            let risk = risk * factors.product::<f64>();
            rng.random_bool(prevalence)
                && (0..acts as u32).any(|_| {
                    let protected = rng.random_bool(condom_use);
                    rng.random_bool(if protected { risk * (1.0 - effect) } else { risk })
                })
        })
    };
    (0..PEOPLE).filter(person).count() as f64 / f64::from(PEOPLE)
}

#[test]
fn the_formulas_match_an_act_by_act_simulation() {
    let drugs = "[cofactors.drugs]\nprevalence = 0.3\nmultiplier_self = 2\nmultiplier_partner = \
                 1.2\nmultiplier_both = 2.2";
    let changes = [
        ("main_partner.acts", 35.0),
        ("syphilis.prevalence", 0.2),
        ("syphilis.multiplier_self", 6.0),
        ("syphilis.multiplier_partner", 1.5),
        ("syphilis.multiplier_both", 8.0),
        ("groups.patrons.hiv_prevalence", 0.45),
        ("groups.patrons.venue_share", 0.7),
        ("groups.others.venue_share", 0.1),
        ("closure.act_reduction", 0.4),
    ];
    let by_act = base(drugs).with_all(&changes).unwrap();
    let by_partnership = by_act.with("partnership.acts", 8.0).unwrap();
    for (scenario, venue) in
        [(&by_act, Venue::Open), (&by_act, Venue::Closed), (&by_partnership, Venue::Open)]
    {
        for (group, outcome) in
            Model::new().evaluate(scenario, venue).unwrap().groups.iter().enumerate()
        {
            let (expected, simulated) =
                (outcome.attack_rate.unwrap(), simulate(scenario, group, venue));
            let error = (expected * (1.0 - expected) / f64::from(PEOPLE)).sqrt();
            // The formulas fix each person's number of protected acts, which the simulation draws.
            assert!(
                (simulated - expected).abs() < 3.5 * error + 0.005 * expected,
                "{venue:?}, group {group}: {simulated} for {expected}"
            );
        }
    }
}
