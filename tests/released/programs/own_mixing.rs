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

fn main() -> Result<(), Error> {
    let scenario = Scenario::from_toml(include_str!("../files/scenario.toml"))?;
    for preference in [0.0, 0.3, 0.6] {
        let comparison = Model::new().with_mixing(Assortative { preference }).compare(&scenario)?;
        println!("At {preference}, closure adds {:.2} infections a year.", comparison.difference);
    }
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
