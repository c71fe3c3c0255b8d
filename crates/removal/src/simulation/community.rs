//! Draws one survey of a design.
//!
//! The group is in classes, whose chances of being tested are the round's times their `ease`. Surveys
//! find the easy ones first and meet them again, which is how unequal reach misleads.

use super::Design;
use crate::predictive::binomial;
use crate::rounding::round_half_up;
use crate::{Error, Round, Survey};
use undercount_mcmc::Generator;

/// The share of the group who are easier to reach, when reach is unequal.
const EASY: f64 = 0.2;

struct Class {
    share: f64,
    ease: f64,
    /// Its living diagnosed.
    found: f64,
}

/// One round's people, over all the classes.
#[derive(Default)]
struct Counts {
    /// Those recorded as new, with the silent.
    positive: u64,
    known_positive: u64,
    /// The diagnosed, once the round is done.
    register: f64,
}

impl Design {
    /// One simulated survey.
    ///
    /// # Errors
    /// If more have been found than a later round has infected.
    pub fn draw(&self, rng: &mut Generator) -> Result<Survey, Error> {
        self.draw_with_undetected(rng).map(|(survey, _)| survey)
    }

    /// With each round's true undetected.
    pub(super) fn draw_with_undetected(
        &self,
        rng: &mut Generator,
    ) -> Result<(Survey, Vec<f64>), Error> {
        let (mut classes, tested) = (self.classes(), self.tested());
        let (mut rounds, mut undetected) = (Vec::new(), Vec::new());
        for j in 0..tested.len() {
            let counts = self.test(j, tested[j], &mut classes, rng)?;
            let positive = counts.positive.min(tested[j]);
            let mut round = Round::new(tested[j], positive).with_survival(self.survival);
            if self.asks_known {
                round = round.with_known_positive(counts.known_positive.min(tested[j] - positive));
            }
            if self.has_register {
                round = round.with_known(counts.register as u64);
            }
            let mut seen = |people: &dyn Fn(&Class) -> f64| {
                let each = classes.iter().map(|class| {
                    binomial(round_half_up(people(class)), self.chance(j, class), rng) as u64
                });
                each.sum::<u64>().min(tested[j])
            };
            if self.asks_returning && j > 0 {
                let last = self.survival * tested[j - 1] as f64;
                let returning = seen(&|class| last * class.share * class.ease);
                round = round.with_returning(returning.min(tested[j - 1]));
            }
            if let Some(listed) = self.listed {
                round =
                    round.with_list(listed, seen(&|class| listed as f64 * class.share).min(listed));
            }
            rounds.push(round);
            undetected.push((self.infected[j] as f64 - counts.register).max(0.0));
        }
        Ok((Survey::new(rounds)?, undetected))
    }

    /// Their ease has a mean of 1, and the design's coefficient of variation.
    fn classes(&self) -> Vec<Class> {
        let class = |share: f64, sign: f64| {
            let ease = 1.0 + sign * self.unequal_reach * ((1.0 - share) / share).sqrt();
            Class { share, ease, found: 0.0 }
        };
        match self.unequal_reach {
            0.0 => vec![class(1.0, 0.0)],
            _ => vec![class(EASY, 1.0), class(1.0 - EASY, -1.0)],
        }
    }

    fn chance(&self, round: usize, class: &Class) -> f64 {
        (self.capture[round] * class.ease).min(1.0)
    }

    /// Tests the infected, and carries those found on to the next round.
    fn test(
        &self,
        round: usize,
        tested: u64,
        classes: &mut [Class],
        rng: &mut Generator,
    ) -> Result<Counts, Error> {
        let (all, mut counts) = (self.infected[round] as f64, Counts::default());
        if round_half_up(classes.iter().map(|class| class.found).sum()) > all {
            let round = round + 1;
            return Err(Error::Data(format!(
                "more had been found than round {round} has infected"
            )));
        }
        for class in classes {
            let (infected, chance) = (round_half_up(all * class.share), self.chance(round, class));
            class.found = class.found.max(self.diagnosed * infected);
            let known = round_half_up(class.found);
            let new = binomial((infected - known).max(0.0), chance, rng).min(tested as f64);
            let is_met = self.asks_known || self.disclosure < 1.0;
            let met = if is_met { binomial(known, chance, rng) } else { 0.0 };
            let said =
                if self.disclosure < 1.0 { binomial(met, self.disclosure, rng) } else { met };
            counts.positive += (new + met - said) as u64;
            counts.known_positive += said as u64;
            counts.register += known + new;
            class.found = self.survival * class.found + new;
        }
        Ok(counts)
    }
}
