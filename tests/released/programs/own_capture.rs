//! Swaps the capture model: tests have diminishing returns, as when the same people come again.

use undercount_removal::{Capture, CaptureModel, Error, Model, ReachPrior, ReachScale, Survey};

struct Diminishing;

impl CaptureModel for Diminishing {
    fn reach_prior(&self, _survey: &Survey) -> Result<Option<ReachPrior>, Error> {
        ReachPrior::new(0.05, 0.4, ReachScale::LogUniform).map(Some)
    }

    fn capture(&self, survey: &Survey, round: usize, reach: f64) -> Capture {
        // A round with twice the tests misses a person as often as two rounds would.
        let mean = 1.0 - (1.0 - reach).powf(survey.effort(round));
        Capture::dispersed(mean, 0.1)
    }
}

fn main() -> Result<(), Error> {
    let survey = Survey::from_counts(&[63, 273, 139, 178, 213, 265], &[7, 24, 11, 12, 19, 13])?;
    let last = Model::robust().with_capture(Diminishing).fit(&survey)?.rounds[5].infected;
    println!("{} infected ({} to {})", last.median, last.lower, last.upper);
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
