//! The Gibbs engine against the exact one.

use super::Drifting;
use crate::gibbs::assert_agrees;
use crate::{cuba, taipei, thai_sex_workers};
use undercount_removal::{Gibbs, Model, Round, SizeEstimate, Survey};

#[test]
fn it_agrees_on_small_counts_large_counts_and_a_register() {
    let zeros = Survey::from_counts(&[50, 60, 40], &[1, 0, 0]).unwrap();
    for survey in [taipei(), thai_sex_workers(), cuba(), cuba().anonymous().unwrap(), zeros] {
        assert_agrees(&Gibbs::new(), &Model::trend(), &survey);
    }
}

#[test]
fn it_agrees_with_evidence_and_with_no_register() {
    let rounds = [(200, 9, 20), (260, 14, 24), (240, 8, 31), (250, 9, 30)];
    let rounds = rounds.map(|(t, u, r)| Round::new(t, u).with_known_positive(r));
    let outside = SizeEstimate::new(2_000.0, 3_000.0).unwrap();
    assert_agrees(&Gibbs::new(), &Model::trend(), &Survey::new(rounds.into()).unwrap());
    let registered = Survey::new(rounds.map(|round| round.with_known(300)).into()).unwrap();
    for model in [Model::trend(), Model::robust()] {
        assert_agrees(&Gibbs::new(), &model.with_evidence(outside), &registered);
    }
}

#[test]
fn it_agrees_under_a_teams_own_prior() {
    assert_agrees(&Gibbs::new(), &Model::trend().with_growth_prior(Drifting), &taipei());
}
