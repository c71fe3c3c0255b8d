//! A year's chance of infection: equations 5 and 6 of Faissol et al. (2007).
//!
//! The chances of escaping n non-main acts with condom use c, and m acts with a main partner with
//! condom use c′, are:
//!
//! ```text
//! Π_h (1 − π_h β α)^(n z_gh c) × (1 − π_h α)^(n z_gh (1 − c))
//! 1 − π (1 − (1 − β α)^(m c′) (1 − α)^(m (1 − c′)))
//! ```
//!
//! α is the risk per act, β the share of it that a condom leaves, π a prevalence, and z the mixing.

use crate::scenario::{Global, Group};
use crate::{Activity, Scenario, Venue};
use nalgebra::DMatrix;

/// Three stages, each unaware and then aware.
pub(crate) const CLASSES: usize = 6;

/// How one class of infected people differs from the paper's single class.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Class {
    pub(crate) infectivity: f64,
    /// The share of its otherwise unprotected acts that it protects.
    pub(crate) condom_uptake: f64,
    /// The share of its non-main acts that it keeps.
    pub(crate) activity: f64,
}

pub(crate) const ONE_CLASS: [Class; 1] =
    [Class { infectivity: 1.0, condom_uptake: 0.0, activity: 1.0 }];

/// One group's people, with a main partner and then without.
#[derive(Debug, Clone, Copy)]
pub(crate) struct People {
    pub(crate) negative: [f64; 2],
    pub(crate) positive: [[f64; CLASSES]; 2],
}

impl People {
    /// As the scenario has them, with the infected split over the classes by `mix`.
    pub(crate) fn all(scenario: &Scenario, mix: [f64; CLASSES]) -> Vec<Self> {
        let one = |group| {
            let size = scenario.global(Global::Population) * scenario.of(group, Group::Share);
            let (main, prevalence) = (
                scenario.of(group, Group::WithMainPartner),
                scenario.of(group, Group::HivPrevalence),
            );
            let parts = [size * main, size * (1.0 - main)];
            Self {
                negative: parts.map(|part| part * (1.0 - prevalence)),
                positive: parts.map(|part| mix.map(|share| part * prevalence * share)),
            }
        };
        (0..scenario.groups().len()).map(one).collect()
    }

    pub(crate) fn negative(&self) -> f64 {
        self.negative[0] + self.negative[1]
    }

    pub(crate) fn positive(&self) -> f64 {
        self.positive.as_flattened().iter().sum()
    }

    /// Each class's share of the people whom a partner meets.
    fn prevalences(&self, weight: impl Fn(usize) -> f64) -> [f64; CLASSES] {
        let met: [f64; CLASSES] = std::array::from_fn(|class| {
            (self.positive[0][class] + self.positive[1][class]) * weight(class)
        });
        let all = self.negative() + met.iter().sum::<f64>();
        if all > 0.0 { met.map(|people| people / all) } else { met }
    }
}

/// Everything that a year's risk depends on, but for the mixing.
pub(crate) struct Setting<'a> {
    pub(crate) scenario: &'a Scenario,
    pub(crate) venue: Venue,
    pub(crate) people: &'a [People],
    pub(crate) classes: &'a [Class],
}

/// ln(1 − risk), kept finite so that no acts at a certain risk are still no risk.
fn ln_escape(risk: f64) -> f64 {
    (-risk.min(1.0)).ln_1p().max(-1e200)
}

impl Setting<'_> {
    /// The share of a group's non-main acts that still take place.
    fn kept(&self, group: usize) -> f64 {
        match self.venue {
            Venue::Open => 1.0,
            Venue::Closed => {
                1.0 - self.scenario.of(group, Group::VenueShare)
                    * self.scenario.global(Global::ActReduction)
            }
        }
    }

    pub(crate) fn activity(&self) -> Vec<Activity> {
        let one = |(group, people): (usize, &People)| {
            let of = |key| self.scenario.of(group, key);
            let active = people.positive.map(|part| {
                part.iter()
                    .zip(self.classes)
                    .map(|(people, class)| people * class.activity)
                    .sum::<f64>()
            });
            let acts = people.negative[0] * of(Group::MainNegative)
                + people.negative[1] * of(Group::SingleNegative)
                + active[0] * of(Group::MainPositive)
                + active[1] * of(Group::SinglePositive);
            Activity::new(
                acts * self.kept(group),
                if self.venue == Venue::Open { of(Group::VenueShare) } else { 0.0 },
            )
        };
        self.people.iter().enumerate().map(one).collect()
    }

    /// For each group, the yearly risk of its HIV-negative with a main partner, and of those without.
    pub(crate) fn risks(&self, mixing: &DMatrix<f64>) -> Vec<[f64; 2]> {
        let scenario = self.scenario;
        let cofactors = scenario.cofactors();
        // A state has a bit for each cofactor.
        let chance = |state: usize| {
            cofactors
                .iter()
                .enumerate()
                .map(
                    |(bit, cofactor)| {
                        if state >> bit & 1 == 1 { cofactor[0] } else { 1.0 - cofactor[0] }
                    },
                )
                .product::<f64>()
        };
        let states = || {
            (0..1 << cofactors.len())
                .map(|state| (state, chance(state)))
                .filter(|state| state.1 > 0.0)
        };
        let met: Vec<_> = self
            .people
            .iter()
            .map(|people| {
                people.prevalences(|class| {
                    self.classes.get(class).map_or(0.0, |class| class.activity)
                })
            })
            .collect();
        let everyone = People {
            negative: [self.people.iter().map(People::negative).sum(), 0.0],
            positive: [0, 1].map(|part| {
                std::array::from_fn(|class| {
                    self.people.iter().map(|people| people.positive[part][class]).sum()
                })
            }),
        };
        let overall = everyone.prevalences(|_| 1.0);

        let mut risks = vec![[0.0; 2]; self.people.len()];
        let mut partners = Vec::new();
        for (own, weight) in states() {
            partners.clear();
            partners.extend(states().map(|(other, chance)| {
                let multipliers = cofactors.iter().enumerate().map(|(bit, &[_, a, b, c])| {
                    [1.0, a, b, c][(own >> bit & 1) + 2 * (other >> bit & 1)]
                });
                (chance, scenario.global(Global::PerActRisk) * multipliers.product::<f64>())
            }));
            let (acts, condom_use) =
                (scenario.global(Global::MainActs), scenario.global(Global::MainCondomUse));
            let with = |risk| self.partnership(&overall, risk, acts, condom_use);
            let main = ln_escape(partners.iter().map(|&(chance, risk)| chance * with(risk)).sum());
            let with_all = self.per_act(mixing, &met, &partners);
            for (group, risks) in risks.iter_mut().enumerate() {
                let per_act = self.kept(group) * with_all[group];
                risks[0] -=
                    weight * (main + scenario.of(group, Group::MainNegative) * per_act).exp_m1();
                risks[1] -= weight * (scenario.of(group, Group::SingleNegative) * per_act).exp_m1();
            }
        }
        risks
    }

    /// For each group, ln of the chance of escaping one act with its mix of partners.
    fn per_act(
        &self,
        mixing: &DMatrix<f64>,
        met: &[[f64; CLASSES]],
        partners: &[(f64, f64)],
    ) -> Vec<f64> {
        let condom_use: Vec<_> =
            (0..met.len()).map(|group| self.scenario.of(group, Group::CondomUse)).collect();
        let mut sums = vec![0.0; met.len()];
        // A column at a time, since those lie together in memory.
        for (shares, prevalences) in mixing.as_slice().chunks(met.len()).zip(met) {
            let each = sums.iter_mut().zip(shares).zip(&condom_use);
            match self.scenario.optional(Global::PartnershipActs) {
                None => {
                    let [protected, bare] = self.act(prevalences, partners);
                    each.for_each(|((sum, share), used)| {
                        *sum += share * (used * protected + (1.0 - used) * bare)
                    });
                }
                Some(acts) => each.for_each(|((sum, share), &used)| {
                    let escapes = partners.iter().map(|&(chance, risk)| {
                        chance * ln_escape(self.partnership(prevalences, risk, acts, used)) / acts
                    });
                    *sum += share * escapes.sum::<f64>();
                }),
            }
        }
        sums
    }

    /// ln of the chance of escaping one protected act with a new partner, and one unprotected.
    fn act(&self, prevalences: &[f64; CLASSES], partners: &[(f64, f64)]) -> [f64; 2] {
        let effectiveness = self.scenario.global(Global::CondomEffectiveness);
        [true, false].map(|protected| {
            let classes = self.classes.iter().zip(prevalences);
            let exposure: f64 = classes
                .map(|(class, share)| {
                    share
                        * class.infectivity
                        * (1.0 - effectiveness * if protected { 1.0 } else { class.condom_uptake })
                })
                .sum();
            partners.iter().map(|(chance, risk)| chance * ln_escape(exposure * risk)).sum()
        })
    }

    /// The chance of infection from `acts` acts with one partner of unknown status.
    fn partnership(
        &self,
        prevalences: &[f64; CLASSES],
        risk: f64,
        acts: f64,
        condom_use: f64,
    ) -> f64 {
        let leak = 1.0 - self.scenario.global(Global::CondomEffectiveness);
        let each = self.classes.iter().zip(prevalences).map(|(class, share)| {
            let (risk, bare) =
                (risk * class.infectivity, (1.0 - condom_use) * (1.0 - class.condom_uptake));
            -share
                * (acts * ((1.0 - bare) * ln_escape(leak * risk) + bare * ln_escape(risk))).exp_m1()
        });
        each.sum()
    }
}
