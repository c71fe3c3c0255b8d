//! Measures the normal approximation against MCMC, on epidemics simulated person by person.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/ode/people.rs"]
mod people;

use undercount_ode::{Error, Estimate, Model, Sampler, YearFit};

const RUNS: u64 = 20;

fn main() -> Result<(), Error> {
    println!(
        "| Epidemic | Undiagnosed | Infections | Coverage: normal, MCMC |\n| --- | --- | --- | --- |"
    );
    for which in [0, 2, 4, 8] {
        let epidemic = people::EPIDEMICS[which];
        let (mut ratios, mut held) = ([[0.0; 3]; 2], [0.0; 2]);
        for seed in 0..RUNS {
            let truth = epidemic.simulate(seed);
            let series = people::series(&truth);
            let fits = [
                Model::staged().fit(&series)?,
                Sampler::new().sample(&Model::staged(), &series)?.solution.fit()?,
            ];
            let picks: [fn(&YearFit) -> Estimate; 2] =
                [|year| year.undiagnosed, |year| year.infections];
            for (sums, pick) in ratios.iter_mut().zip(picks) {
                let [normal, sampled] =
                    fits.each_ref().map(|fit| <[f64; 3]>::from(pick(&fit.years[truth.len() - 1])));
                (0..3).for_each(|end| sums[end] += (sampled[end] / normal[end]).ln() / RUNS as f64);
            }
            for (held, fit) in held.iter_mut().zip(&fits) {
                *held +=
                    people::coverage(fit, &truth, |year| year.undiagnosed, |year| year.undiagnosed)
                        / RUNS as f64;
            }
        }
        let [hidden, new] = ratios
            .map(|own| format!("{:.2} ({:.2}, {:.2})", own[0].exp(), own[1].exp(), own[2].exp()));
        println!(
            "| {} | {hidden} | {new} | {:.0}%, {:.0}% |",
            epidemic.name,
            100.0 * held[0],
            100.0 * held[1]
        );
    }
    Ok(())
}
