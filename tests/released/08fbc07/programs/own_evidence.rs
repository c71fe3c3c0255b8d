//! Adds a source of evidence on scale, and evaluates the survey's log likelihood.

use undercount_removal::{Model, ScaleEvidence, Survey};

/// A household survey, in which some of the adults asked belong to the group.
struct Households {
    asked: f64,
    members: f64,
    adults_in_city: f64,
}

impl ScaleEvidence for Households {
    fn name(&self) -> &str {
        "household survey"
    }

    /// The members found are Poisson.
    fn ln_likelihood(&self, survey: &Survey, reach: f64) -> f64 {
        let group = survey.most_tested() as f64 / reach;
        let expected = self.asked * group / self.adults_in_city;
        self.members * expected.ln() - expected
    }

    fn bounds_the_group(&self) -> bool {
        true
    }
}

fn main() -> Result<(), undercount_removal::Error> {
    let survey = Survey::from_counts(&[400, 420, 390], &[31, 28, 30])?;
    let households = Households { asked: 6_000.0, members: 48.0, adults_in_city: 500_000.0 };
    let model = Model::trend().with_evidence(households);
    let fit = model.fit(&survey)?;
    println!("{:?}\n{:?}", fit.scale[0], fit.rounds[2].infected);

    let likelihood = model.log_likelihood(&survey)?;
    let at = |reach| {
        likelihood.of_positives(&[300.0, 330.0, 360.0], reach) + likelihood.of_evidence(reach)
    };
    println!("A reach of 0.1 beats 0.2 by {:.1} logs", at(0.1) - at(0.2));
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
