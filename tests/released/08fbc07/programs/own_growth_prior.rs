//! Swaps the prior on how the hidden pool changes between rounds.

use undercount_removal::{GrowthPrior, Model, SizeEstimate, Survey};

/// The pool is either steady, or in an outbreak that adds about a third each round.
struct SteadyOrOutbreak;

impl GrowthPrior for SteadyOrOutbreak {
    fn ln_density(&self, which: usize, change: f64) -> f64 {
        let (drift, sd) = [(0.0, 0.1), (0.3, 0.2)][which];
        -0.5 * ((change - drift) / sd).powi(2)
    }

    fn weights(&self) -> Vec<f64> {
        vec![0.9, 0.1]
    }
}

fn main() -> Result<(), undercount_removal::Error> {
    let survey = Survey::from_counts(&[400, 420, 390, 410], &[8, 12, 15, 23])?;
    let model = Model::trend()
        .with_growth_prior(SteadyOrOutbreak)
        .with_evidence(SizeEstimate::new(3_000.0, 5_000.0)?);
    println!("{:?}", model.fit(&survey)?.rounds[3].infected);
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
