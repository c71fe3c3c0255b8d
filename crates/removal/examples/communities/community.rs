//! Surveys of a community that breaks the model, simulated person by person.
//!
//! Each person has their own ease of being reached, and of using a service. People leave and are
//! replaced, become infected, and are diagnosed in clinics as well as by the surveys. Some of the
//! diagnosed never say so, and recruiting through friends makes the counts vary more than chance.

use undercount_removal::mcmc::rand_distr::{Gamma, StandardNormal};
use undercount_removal::mcmc::{Generator, generator};
use undercount_removal::rand::RngExt;
use undercount_removal::{Error, Round, Survey};

pub(crate) const PEOPLE: usize = 8_000;
const TESTED: f64 = 700.0;
const PREVALENCE: f64 = 0.14;
const DIAGNOSED: f64 = 0.55;
/// Each year's chances.
pub(crate) const SURVIVAL: f64 = 0.95;
const INCIDENCE: f64 = 0.01;
const CLINIC_TEST: f64 = 0.06;
const SERVICE_CLIENTS: f64 = 0.1;

/// How far a community is from the model.
#[derive(Clone, Copy)]
pub(crate) struct Faults {
    /// The range, over communities, of the share of the diagnosed who say so.
    pub(crate) disclosure: (f64, f64),
    /// That of the coefficient of variation of people's ease of being reached.
    pub(crate) unequal_reach: (f64, f64),
    /// The SD, over communities, of the log of how much easier a service's clients are to reach.
    pub(crate) service_bias: f64,
    /// The SD of the log of how much easier the infected are to reach in one round.
    pub(crate) recruiting: f64,
}

impl Faults {
    pub(crate) const NONE: Self = Self {
        disclosure: (1.0, 1.0),
        unequal_reach: (0.01, 0.01),
        service_bias: 0.0,
        recruiting: 0.0,
    };
    /// At the sizes that docs/removal.md cites.
    pub(crate) const PUBLISHED: Self = Self {
        disclosure: (0.6, 0.9),
        unequal_reach: (0.4, 1.0),
        service_bias: 0.7,
        recruiting: 0.12,
    };
}

/// What the surveys record beside the known positives.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Source {
    Register,
    Returning,
    Service,
    Nothing,
}

struct Person {
    ease: f64,
    is_client: bool,
    would_say: bool,
    is_infected: bool,
    is_diagnosed: bool,
    was_tested: bool,
}

/// A survey, with the truth at its last round.
pub(crate) struct Simulated {
    pub(crate) survey: Survey,
    pub(crate) infected: f64,
    pub(crate) undetected: f64,
}

pub(crate) fn simulate(
    faults: Faults,
    source: Source,
    rounds: usize,
    seed: u64,
) -> Result<Simulated, Error> {
    let rng = &mut generator(seed, 21);
    let mut within = |(low, high): (f64, f64)| low + (high - low) * rng.random::<f64>();
    let (disclosure, variance) = (within(faults.disclosure), within(faults.unequal_reach).powi(2));
    let eases =
        Gamma::new(variance.recip(), variance).map_err(|own| Error::Data(own.to_string()))?;
    let factor = |sd: f64, rng: &mut Generator| (sd * rng.sample::<f64, _>(StandardNormal)).exp();
    let of_clients = factor(faults.service_bias, rng);
    let person = |prevalence: f64, rng: &mut Generator| {
        let (is_infected, is_client) =
            (rng.random_bool(prevalence), rng.random_bool(SERVICE_CLIENTS));
        Person {
            ease: rng.sample(eases) * if is_client { of_clients } else { 1.0 },
            is_client,
            would_say: rng.random_bool(disclosure),
            is_infected,
            is_diagnosed: is_infected && rng.random_bool(DIAGNOSED),
            was_tested: false,
        }
    };
    let mut people: Vec<_> = (0..PEOPLE).map(|_| person(PREVALENCE, rng)).collect();
    let mut held = Vec::new();
    for round in 0..rounds {
        for own in people.iter_mut().filter(|_| round > 0) {
            if !rng.random_bool(SURVIVAL) {
                *own = person(0.0, rng);
            }
            own.is_diagnosed |= own.is_infected && rng.random_bool(CLINIC_TEST);
            own.is_infected |= rng.random_bool(INCIDENCE);
        }
        held.push(survey_once(&mut people, source, factor(faults.recruiting, rng), round, rng));
    }
    let count = |test: fn(&&Person) -> bool| people.iter().filter(test).count() as f64;
    Ok(Simulated {
        survey: Survey::new(held)?.with_survival(SURVIVAL)?,
        infected: count(|own| own.is_infected),
        undetected: count(|own| own.is_infected && !own.is_diagnosed),
    })
}

fn survey_once(
    people: &mut [Person],
    source: Source,
    of_infected: f64,
    round: usize,
    rng: &mut Generator,
) -> Round {
    let ease = |own: &Person| own.ease * if own.is_infected { of_infected } else { 1.0 };
    let total: f64 = people.iter().map(ease).sum();
    let [mut tested, mut new, mut knew, mut returning, mut clients] = [0; 5];
    for own in people.iter_mut() {
        let is_tested = rng.random_bool((TESTED * ease(own) / total).min(1.0));
        if is_tested {
            let says = own.is_diagnosed && own.would_say;
            tested += 1;
            new += u64::from(own.is_infected && !says);
            knew += u64::from(says);
            returning += u64::from(own.was_tested);
            clients += u64::from(own.is_client);
            own.is_diagnosed |= own.is_infected;
        }
        own.was_tested = is_tested;
    }
    let count = |test: fn(&&Person) -> bool| people.iter().filter(test).count() as u64;
    let own = Round::new(tested, new).with_known_positive(knew);
    match source {
        Source::Register => own.with_known(count(|own| own.is_diagnosed)),
        Source::Returning if round > 0 => own.with_returning(returning),
        Source::Service => own.with_list(count(|own| own.is_client), clients),
        _ => own,
    }
}
