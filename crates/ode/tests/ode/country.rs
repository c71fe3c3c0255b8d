//! Registers that break the model, simulated person by person with no code of the fit's.
//!
//! There are no stages. The root of each person's CD4 count falls along their own line, faster with age,
//! dips just after infection, and is measured with noise. AIDS comes at a rate that rises as it falls.
//! Some people test far more than others, some test soon after a risk, and symptoms prompt a test.
//! Migrants come in waves, some of them infected, and may be screened.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::{Exp1, Gamma, Poisson, StandardNormal};

pub(crate) const START: i32 = 1979;
pub(crate) const END: i32 = 2023;
const FIRST_TESTS: f64 = 1985.0;
const MONTH: f64 = 1.0 / 12.0;

#[derive(Clone, Copy)]
pub(crate) struct Country {
    pub(crate) name: &'static str,
    /// A factor on every count.
    pub(crate) size: f64,
    /// In a calendar year: the infections here, the undiagnosed who arrive, and the mean rate of testing.
    pub(crate) infections: fn(f64) -> f64,
    pub(crate) arrivals: fn(f64) -> f64,
    pub(crate) testing: fn(f64) -> f64,
    /// The share of the infections here that are migrants'.
    pub(crate) migrant_share: f64,
    /// Their testing over other people's, and their chance of being screened within months of arriving.
    pub(crate) migrant_testing: f64,
    pub(crate) screened: f64,
    /// The share who test soon after they are infected, by the end.
    pub(crate) prompt: f64,
    /// The median age at infection.
    pub(crate) age: f64,
    /// The register's first year, its first with origins, and its share of migrants with a date of arrival.
    pub(crate) from: i32,
    pub(crate) origins_from: i32,
    pub(crate) dated: f64,
}

pub(crate) fn bump(time: f64, middle: f64, width: f64) -> f64 {
    (-0.5 * ((time - middle) / width).powi(2)).exp()
}

pub(crate) const USUAL: Country = Country {
    name: "two fifths migrants",
    size: 1.0,
    infections: |t| 350.0 * bump(t, 1986.0, 3.0) + 450.0 * bump(t, 2008.0, 11.0),
    arrivals: |t| 15.0 + 170.0 * bump(t, 2016.0, 13.0),
    testing: |t| 0.05 + 0.007 * (t - FIRST_TESTS),
    migrant_share: 0.2,
    migrant_testing: 0.9,
    screened: 0.25,
    prompt: 0.15,
    age: 30.0,
    from: 1996,
    origins_from: START,
    dated: 0.7,
};

const NATIVE: Country = Country { arrivals: |_| 0.0, migrant_share: 0.0, ..USUAL };

pub(crate) const COUNTRIES: [Country; 13] = [
    USUAL,
    Country {
        name: "a wave of arrivals in the last two years",
        arrivals: |t| if t < 2022.0 { 70.0 } else { 330.0 },
        ..USUAL
    },
    Country { name: "migrants who seldom test", migrant_testing: 0.4, screened: 0.03, ..USUAL },
    Country { name: "screening on arrival", screened: 0.75, ..USUAL },
    Country {
        name: "nearly everyone a migrant",
        migrant_share: 0.9,
        arrivals: |t| 50.0 + 900.0 * bump(t, 2016.0, 13.0),
        ..USUAL
    },
    Country { name: "hardly anyone a migrant", migrant_share: 0.003, arrivals: |_| 1.0, ..USUAL },
    Country { name: "origin only from 2014", origins_from: 2014, ..USUAL },
    Country { name: "dates of arrival for a tenth", dated: 0.1, ..USUAL },
    Country { name: "no dates of arrival", dated: 0.0, ..USUAL },
    Country { name: "20 to 40 diagnoses a year", size: 0.06, ..USUAL },
    Country { name: "no migrants, older", age: 44.0, ..NATIVE },
    Country {
        name: "no migrants, young, a third test promptly",
        age: 24.0,
        prompt: 0.33,
        infections: |t| 600.0 / (1.0 + (0.2 * (2003.0 - t)).exp()),
        testing: |t| 0.05 + 0.011 * (t - FIRST_TESTS),
        ..NATIVE
    },
    Country { name: "no migrants, from 1983 with AIDS cases", from: 1983, ..NATIVE },
];

/// One diagnosis, as the register has it.
pub(crate) struct Case {
    pub(crate) diagnosed: f64,
    /// Before treatment, AIDS may come later too.
    pub(crate) aids: Option<f64>,
    pub(crate) cd4: Option<f64>,
    pub(crate) age: f64,
    pub(crate) born_abroad: Option<bool>,
    pub(crate) arrived: Option<f64>,
    pub(crate) is_recent: bool,
    /// The register does not know this.
    pub(crate) came_infected: bool,
}

/// The truth is for each year from the start.
pub(crate) struct Simulated {
    pub(crate) cases: Vec<Case>,
    pub(crate) undiagnosed: Vec<f64>,
    pub(crate) infections: Vec<f64>,
}

/// One person's infection.
struct Infection {
    time: f64,
    age: f64,
    root: f64,
    slope: f64,
    aids: f64,
}

fn normal(rng: &mut ChaCha8Rng) -> f64 {
    rng.sample(StandardNormal)
}

impl Infection {
    fn new(time: f64, median_age: f64, rng: &mut ChaCha8Rng) -> Self {
        let age = 14.0 + (median_age - 14.0) * (0.45 * normal(rng)).exp();
        let root = 23.6 - 0.04 * (age - 30.0) + 4.2 * normal(rng);
        let slope = (0.012 * (age - 30.0) + 0.45 * normal(rng)).exp();
        // The rate of AIDS is 0.2 a year at a count of 150, and grows by a quarter with each unit of the
        // root.
        let (growth, first) = (0.25 * slope, 0.2 * (0.25 * (150_f64.sqrt() - root)).exp());
        let aids = time + (growth * rng.sample::<f64, _>(Exp1) / first).ln_1p() / growth;
        Self { time, age, root, slope, aids }
    }

    fn root_at(&self, time: f64) -> f64 {
        let dip = if time - self.time < 0.25 { 3.0 } else { 0.0 };
        self.root - self.slope * (time - self.time) - dip
    }
}

impl Country {
    /// When someone who is here from `since` is diagnosed. `prompted` is the time of a test that they are
    /// sure to take.
    fn diagnosis(
        &self,
        own: &Infection,
        since: f64,
        keenness: f64,
        prompted: Option<f64>,
        rng: &mut ChaCha8Rng,
    ) -> f64 {
        let end =
            prompted.filter(|time| *time > FIRST_TESTS).map_or(own.aids, |time| time.min(own.aids));
        let (mut time, mut left) =
            (since.max(FIRST_TESTS).max(own.time + MONTH), rng.sample::<f64, _>(Exp1));
        while time < end {
            let symptoms = 0.25 / (1.0 + (0.5 * (own.root_at(time) - 13.0)).exp());
            let rate = keenness * (self.testing)(time) + symptoms;
            if left < rate * MONTH {
                return end.min(time + left / rate);
            }
            (time, left) = (time + MONTH, left - rate * MONTH);
        }
        end
    }

    /// Someone who is infected here at `now`, or who then arrives infected.
    fn person(&self, now: f64, came_infected: bool, rng: &mut ChaCha8Rng) -> Case {
        let years =
            |mean: f64, rng: &mut ChaCha8Rng| rng.sample(Gamma::new(1.5, mean / 1.5).unwrap());
        let own = loop {
            let time = if came_infected { now - years(5.0, rng) } else { now };
            let own = Infection::new(time, self.age, rng);
            if own.aids > now {
                break own;
            }
        };
        let is_migrant = came_infected || rng.random_bool(self.migrant_share);
        let arrived = is_migrant.then(|| if came_infected { now } else { now - years(10.0, rng) });
        let keenness = rng.sample(Gamma::new(2.0, 0.5).unwrap())
            * if is_migrant { self.migrant_testing } else { 1.0 };
        let prompt = self.prompt * ((now - 1990.0) / 30.0).clamp(0.0, 1.0);
        let prompted = rng.random_bool(if came_infected { self.screened } else { prompt });
        let prompted = prompted.then(|| now + rng.random_range(0.05..0.45));
        let diagnosed = self.diagnosis(&own, now, keenness, prompted, rng);
        let has_origin = diagnosed >= f64::from(self.origins_from) && rng.random_bool(0.95);
        let measured = (own.root_at(diagnosed) + 2.0 * normal(rng)).max(1.0).powi(2);
        Case {
            diagnosed,
            aids: (own.aids < 1996.0 || own.aids == diagnosed).then_some(own.aids),
            cd4: rng.random_bool(0.85).then_some(measured),
            age: own.age + diagnosed - own.time,
            born_abroad: has_origin.then_some(is_migrant),
            arrived: arrived.filter(|_| has_origin && rng.random_bool(self.dated)),
            // From 2005 a test finds most infections of under half a year, and a few that are not.
            is_recent: diagnosed >= 2005.0
                && rng.random_bool(if diagnosed - own.time < 0.5 { 0.8 } else { 0.01 }),
            came_infected,
        }
    }

    pub(crate) fn simulate(&self, seed: u64) -> Simulated {
        let (rng, years) = (&mut ChaCha8Rng::seed_from_u64(seed), (END + 1 - START) as usize);
        let mut all = Simulated {
            cases: Vec::new(),
            undiagnosed: vec![0.0; years],
            infections: vec![0.0; years],
        };
        for month in 0..12 * years {
            let start = f64::from(START) + month as f64 * MONTH;
            for (rate, came_infected) in [(self.infections, false), (self.arrivals, true)] {
                let people = Poisson::new(self.size * rate(start + 0.5 * MONTH) * MONTH)
                    .map_or(0.0, |own| rng.sample(own));
                for _ in 0..people as usize {
                    let case = self.person(start + rng.random::<f64>() * MONTH, came_infected, rng);
                    all.infections[month / 12] += f64::from(!came_infected);
                    let waited =
                        all.undiagnosed.iter_mut().take(case.diagnosed as usize - START as usize);
                    waited.skip(month / 12).for_each(|people| *people += 1.0);
                    all.cases.extend(
                        (self.from..=END).contains(&(case.diagnosed as i32)).then_some(case),
                    );
                }
            }
        }
        all
    }
}
