//! A household survey as new data beside the diagnoses.

use undercount_ode::{Error, Model, Observation, Series, Stream, Trajectory};

/// In 2019 it tested 40,000 of the country's 2 million adults, and found 31 who did not know.
struct Survey;

impl Stream for Survey {
    fn name(&self) -> &str {
        "household survey"
    }

    fn observations(&self, trajectory: &Trajectory<'_>) -> Vec<Observation> {
        let tested = 40_000.0 / 2e6;
        vec![Observation::count(31.0, trajectory.undiagnosed(2019) * tested)]
    }
}

fn main() -> Result<(), Error> {
    let early = [236.0, 265.0, 283.0, 299.0, 323.0, 336.0, 325.0, 326.0, 303.0, 299.0];
    let late = [74.0, 70.0, 79.0, 72.0, 75.0, 68.0, 66.0, 59.0, 57.0, 50.0];
    let series = Series::from_counts(2012, &early, &late)?;
    for model in [Model::staged(), Model::staged().with_stream(Survey)?] {
        println!("Undiagnosed in 2021: {:.0?}", model.fit(&series)?.years[9].undiagnosed);
    }
    Ok(())
}
