use crate::infections;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use undercount_transmission::{Model, Scenario, Venue};

fn share() -> impl Strategy<Value = f64> {
    prop_oneof![1 => Just(0.0), 1 => Just(1.0), 4 => 0.0..1.0]
}

fn scenario() -> impl Strategy<Value = Scenario> {
    let groups = prop::collection::vec((0.01..1.0, prop::array::uniform8(share())), 1..5);
    (groups, prop::array::uniform6(share()), any::<bool>()).prop_map(
        |(groups, [risk, effect, syphilis, main, condoms, reduction], partnerships)| {
            let mut text = format!(
                "population = 5000\nhiv = {{ per_act_risk = {}, condom_effectiveness = {effect} \
                 }}\nsyphilis = {{ prevalence = {syphilis}, multiplier = 4 }}\nmain_partner = {{ \
                 acts = {}, condom_use = {condoms} }}\nclosure.act_reduction = {reduction}\n{}\n",
                risk / 4.0,
                main * 50.0,
                if partnerships { "partnership.acts = 3" } else { "" }
            );
            let total: f64 = groups.iter().map(|group| group.0).sum();
            for (i, (size, [hiv, paired, condoms, venue, a, b, c, d])) in groups.iter().enumerate()
            {
                let [a, b, c, d] = [a, b, c, d].map(|acts| 60.0 * acts);
                text += &format!(
                    "[groups.g{i}]\nshare = {}\nhiv_prevalence = {hiv}\nwith_main_partner = \
                     {paired}\ncondom_use = {condoms}\nvenue_share = {venue}\nacts = {{ \
                     main_positive = {a}, main_negative = {b}, single_positive = {c}, \
                     single_negative = {d} }}\n",
                    size / total
                );
            }
            Scenario::from_toml(&text).unwrap()
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn acts_balance_and_every_answer_is_finite(scenario in scenario()) {
        let comparison = Model::new().compare(&scenario).unwrap();
        for outcome in [comparison.open, comparison.closed] {
            prop_assert!((0.0..=outcome.at_risk * (1.0 + 1e-12)).contains(&outcome.new_infections));
            for (g, one) in outcome.groups.iter().enumerate() {
                for (h, other) in outcome.groups.iter().enumerate() {
                    prop_assert!((one.acts * one.mixing[h] - other.acts * other.mixing[g]).abs() < 1e-6);
                }
            }
        }
        let years = Model::new().project(&scenario, Venue::Closed, 3).unwrap();
        prop_assert!((years[2].population - 5000.0).abs() < 1e-6);
    }

    #[test]
    fn more_condom_use_never_raises_risk(scenario in scenario(), gain in 0.0..1.0) {
        for path in ["groups.g0.condom_use", "main_partner.condom_use"] {
            let before = scenario.get(path).unwrap();
            let safer = scenario.with(path, before + (1.0 - before) * gain).unwrap();
            for venue in [Venue::Open, Venue::Closed] {
                prop_assert!(infections(&safer, venue) <= infections(&scenario, venue) + 1e-9);
            }
        }
    }
}
