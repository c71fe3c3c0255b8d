//! A prior that expects infections to fall after a prevention programme.

use undercount_ode::{Belief, Curve, CurveName, CurvePrior, Error, Model, Series, UsualPrior};

/// From this year infections fall by about a tenth a year, give or take 5%.
struct Programme(i32);

impl CurvePrior for Programme {
    fn beliefs(&self, ln_infections: &Curve) -> Vec<Belief> {
        let fall =
            |year| Belief::normal(ln_infections.at(year + 1) - ln_infections.at(year), -0.1, 0.05);
        let falls = (self.0..*ln_infections.years().end()).map(fall);
        UsualPrior.beliefs(ln_infections).into_iter().chain(falls).collect()
    }
}

fn main() -> Result<(), Error> {
    let early = [236.0, 265.0, 283.0, 299.0, 323.0, 336.0, 325.0, 326.0, 303.0, 299.0];
    let late = [74.0, 70.0, 79.0, 72.0, 75.0, 68.0, 66.0, 59.0, 57.0, 50.0];
    let series = Series::from_counts(2012, &early, &late)?;
    for model in
        [Model::staged(), Model::staged().with_prior(CurveName::Infections, Programme(2017))?]
    {
        println!("Infections in 2021: {:.0?}", model.fit(&series)?.years[9].infections);
    }
    Ok(())
}
