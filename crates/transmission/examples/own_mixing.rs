//! Swaps the mixing rule: groups keep a share of their acts to themselves, venue or no venue.

use undercount_transmission::nalgebra::DMatrix;
use undercount_transmission::{Activity, Error, MixingRule, Model, Scenario, VenueMixing};

struct Assortative {
    preference: f64,
}

impl MixingRule for Assortative {
    fn shares(&self, groups: &[Activity]) -> DMatrix<f64> {
        let own_group = DMatrix::identity(groups.len(), groups.len());
        own_group * self.preference + VenueMixing.shares(groups) * (1.0 - self.preference)
    }
}

/// A made-up city.
const CITY: &str = "
population = 10000
hiv = { per_act_risk = 0.01, condom_effectiveness = 0.9 }
main_partner = { acts = 50, condom_use = 0.4 }
[groups.patrons]
share = 0.3
hiv_prevalence = 0.25
with_main_partner = 0.4
condom_use = 0.75
venue_share = 0.5
acts = { main_positive = 40, main_negative = 25, single_positive = 60, single_negative = 35 }
[groups.others]
share = 0.7
hiv_prevalence = 0.15
with_main_partner = 0.5
condom_use = 0.7
acts = { main_positive = 10, main_negative = 5, single_positive = 20, single_negative = 12 }
";

fn main() -> Result<(), Error> {
    let scenario = Scenario::from_toml(CITY)?;
    for preference in [0.0, 0.3, 0.6] {
        let comparison = Model::new().with_mixing(Assortative { preference }).compare(&scenario)?;
        println!("At {preference}, closure adds {:.2} infections a year.", comparison.difference);
    }
    Ok(())
}
