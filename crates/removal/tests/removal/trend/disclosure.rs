//! Non-disclosure: the exact engine against enumeration, and the Gibbs engine against the exact one.

use super::evidence::list;
use super::reference::{Case, Step, add, assert_agrees, log_simpson, quantile};
use crate::gibbs;
use undercount_removal::{Estimate, Gibbs, Model, Round, SizeEstimate, Survey, Warning};

const POSITIVE: [u64; 3] = [14, 19, 12];
const KNEW: [u64; 3] = [11, 17, 19];
const REGISTER: [u64; 3] = [74, 99, 112];

fn case() -> Case {
    Case { tested: vec![200, 260, 240], dispersion: 0.15, reach: (0.1, 0.6), largest: 500 }
}

fn survey(rounds: usize, has_register: bool) -> Survey {
    let round = |j: usize| {
        let round = Round::new(case().tested[j], POSITIVE[j]).with_known_positive(KNEW[j]);
        if has_register { round.with_known(REGISTER[j]) } else { round }
    };
    Survey::new((0..rounds).map(round).collect()).unwrap()
}

/// The weights of 0, 1, 2 … infected in the last round, beside a register.
fn infected_at(share: f64, steps: &[(Step, f64)]) -> Vec<f64> {
    let case = case();
    let diagnosed = |j: usize| (REGISTER[j] - POSITIVE[j]) as f64;
    let recognised = |j: usize| (share * diagnosed(j) + 1e-9).round() as u64;
    let pool = [0, 1, 2].map(|j| (Some(POSITIVE[j]), REGISTER[j] - recognised(j)));
    let evidence = |reach| {
        let seen = [0, 1, 2].map(|j| (case.mean(j, reach), share * diagnosed(j), KNEW[j] as f64));
        list(&seen, case.dispersion, [0.0, 0.2])
    };
    let hidden = case.posterior(&pool, steps, 30, evidence).remove(2);
    [vec![0.0; recognised(2) as usize + 1], hidden].concat()
}

/// Draws place an interval's ends to about a person in fifty.
#[track_caller]
fn assert_near(got: Estimate, weights: &[f64]) {
    for (value, share) in [(got.lower, 0.025), (got.median, 0.5), (got.upper, 0.975)] {
        let want = quantile(weights, share) as f64;
        assert!((value - want).abs() <= 1.0 + 0.025 * want, "{value} for {want} in {got:?}");
    }
}

#[test]
fn one_share_beside_a_register_is_summed_exactly() {
    for share in [0.5, 0.75] {
        let model = case().model().with_disclosure(share, share).unwrap();
        let last = model.fit(&survey(3, true)).unwrap().rounds.remove(2);
        assert_agrees(last.infected, 0.0, &infected_at(share, &Step::ours(500)), "a register");
        assert_eq!((last.detected, last.undetected.median), (112, last.infected.median - 112.0));
        assert!(last.undetected.lower >= 0.0);
    }
}

#[test]
fn a_range_beside_a_register_is_the_sum_over_its_shares() {
    let (steps, mut infected, mut shares) = (Step::ours(500), vec![0.0; 700], Vec::new());
    for slice in 0..40 {
        let own = infected_at(0.355 + 0.015 * (f64::from(slice) + 0.5), &steps);
        shares.push(own.iter().sum());
        add(&mut infected, &own, 1.0);
    }
    let fit = case().model().with_disclosure(0.355, 0.955).unwrap().fit(&survey(3, true)).unwrap();
    assert_near(fit.rounds[2].infected, &infected);
    let got = fit.disclosure.unwrap();
    for (value, p) in [(got.lower, 0.025), (got.median, 0.5), (got.upper, 0.975)] {
        let want = 0.355 + 0.015 * (quantile(&shares, p) as f64 + 0.5);
        assert!((value - want).abs() < 0.015, "{value} for {want}");
    }
    assert!(got.lower > 0.42, "the counts rule out the lowest shares: {got:?}");
}

#[test]
fn with_no_register_one_round_matches_a_table_of_both_pools() {
    let case = Case { tested: vec![200], reach: (0.2, 0.6), largest: 220, ..case() };
    for (low, high) in [(0.5, 0.5), (0.55, 0.95)] {
        let (mut infected, mut undetected) = (vec![0.0; 450], vec![0.0; 450]);
        let steps = Step::ours(case.largest);
        let mut both = vec![vec![0.0; case.largest]; case.largest];
        for (reach, weight) in log_simpson(0.2, 0.6, 20) {
            let [hidden, known] = [POSITIVE[0], KNEW[0]]
                .map(|seen| case.given(&[(Some(seen), 0)], &steps, reach).remove(0));
            both.iter_mut().zip(hidden).for_each(|(row, own)| add(row, &known, weight * own));
        }
        for share in (0..40).map(|slice| low + (high - low) * (f64::from(slice) + 0.5) / 40.0) {
            for (h, d) in (1..=case.largest).flat_map(|h| (1..=case.largest).map(move |d| (h, d))) {
                let never_diagnosed = h as f64 - d as f64 * (1.0 - share) / share;
                if never_diagnosed >= 1.0 && h >= 14 {
                    let missed = never_diagnosed * (1.0 - 14.0 / h as f64);
                    infected[h + d] += both[h - 1][d - 1];
                    undetected[missed.round() as usize] += both[h - 1][d - 1];
                }
            }
        }
        let fit = case.model().with_disclosure(low, high).unwrap().fit(&survey(1, false)).unwrap();
        assert_near(fit.rounds[0].infected, &infected);
        assert_near(fit.rounds[0].undetected, &undetected);
    }
}

#[test]
fn gibbs_agrees_with_the_exact_engine() {
    let sized = Model::trend().with_evidence(SizeEstimate::new(900.0, 1_500.0).unwrap());
    for (low, high) in [(0.65, 0.65), (0.55, 0.95)] {
        for (model, survey) in [
            (Model::trend(), survey(3, true)),
            (sized.clone(), survey(3, false)),
            (sized.clone(), survey(1, false)),
        ] {
            let model = model.with_disclosure(low, high).unwrap();
            let exact = model.fit(&survey).unwrap().rounds.pop().unwrap().undetected;
            let sampled = Gibbs::new().fit(&model, &survey).unwrap().fit.rounds.pop().unwrap();
            let gap = (sampled.undetected.median - exact.median).abs();
            assert!(gap <= 1.0 + 0.1 * exact.sd.unwrap(), "{:?} for {exact:?}", sampled.undetected);
            gibbs::assert_agrees(&Gibbs::new(), &model, &survey);
        }
    }
}

#[test]
fn a_share_that_the_counts_rule_out_is_impossible_and_still_gives_numbers() {
    let aware = Round::new(7_000, 280).with_known_positive(700);
    for round in [aware, aware.with_known(2_000), aware.with_known(9_000)] {
        let survey = Survey::new(vec![round; 3]).unwrap();
        let fit =
            |share| Model::trend().with_disclosure(share, share).unwrap().fit(&survey).unwrap();
        assert!(fit(0.3).warnings.contains(&Warning::MoreKnewThanDisclose));
        assert!(fit(0.3).rounds.iter().all(|round| round.undetected.lower >= 0.0));
        assert!(!fit(0.8).warnings.contains(&Warning::MoreKnewThanDisclose));
    }
}

#[test]
fn random_draws_under_the_cut_do_not_repeat() {
    let model = case().model().with_disclosure(0.55, 0.95).unwrap();
    let draws = model.posterior(&survey(3, false)).unwrap().draws(1, 2_000, 3);
    let reach = draws.reach().unwrap().concat();
    assert_eq!(reach.len(), 2_000);
    assert!(reach.windows(2).filter(|pair| pair[0] == pair[1]).count() < 20);
}
