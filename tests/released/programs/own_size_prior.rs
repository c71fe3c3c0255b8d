//! Swaps the size prior, and fits it with both engines.

use undercount_removal::{Error, Gibbs, Model, SizePrior, Survey};

/// An earlier study put the number infected near `median`, give or take a factor of two.
struct LogNormal {
    median: f64,
}

impl SizePrior for LogNormal {
    fn ln_weight(&self, size: f64) -> f64 {
        -size.ln() - 0.5 * (size / self.median).log2().powi(2)
    }

    fn support(&self) -> std::ops::RangeInclusive<f64> {
        1.0..=f64::INFINITY
    }
}

fn main() -> Result<(), Error> {
    let survey = Survey::from_counts(&[63, 273, 139, 178, 213, 265], &[7, 24, 11, 12, 19, 13])?;
    let model = Model::robust().with_size_prior(LogNormal { median: 300.0 });
    let (exact, sampled) = (model.fit(&survey)?, Gibbs::new().fit(&model, &survey)?.fit);
    for (engine, fit) in [("exact", exact), ("Gibbs", sampled)] {
        let last = fit.rounds[5].infected;
        println!("{engine}: {} ({} to {})", last.median, last.lower, last.upper);
    }
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
