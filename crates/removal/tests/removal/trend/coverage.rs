//! Whether intervals hold the truth on epidemics that were not drawn from the prior.

use rayon::prelude::*;
use undercount_removal::Model;
use undercount_removal::mcmc::generator;
use undercount_removal::simulation::Design;

const SURVEYS: u64 = 40;

struct Outcome {
    /// Of the last round's intervals.
    holding: usize,
    /// The mean of ln(upper / lower).
    ln_width: f64,
}

fn outcome(model: &Model, design: &Design) -> Outcome {
    let last = design.infected().len() - 1;
    let truth = design.infected()[last] as f64;
    let each = (0..SURVEYS).into_par_iter().map(|seed| {
        let survey = design.draw(&mut generator(seed, 5)).unwrap();
        model.posterior(&survey).unwrap().infected(last)
    });
    let estimates: Vec<_> = each.collect();
    Outcome {
        holding: estimates.iter().filter(|got| (got.lower..=got.upper).contains(&truth)).count(),
        ln_width: estimates.iter().map(|got| (got.upper / got.lower).ln()).sum::<f64>()
            / SURVEYS as f64,
    }
}

fn long_and_falling() -> [Design; 2] {
    let design = |rounds: i32, growth: f64, capture: f64, survival: f64| {
        let infected = (0..rounds).map(|j| (2_000.0 * growth.powi(j)) as u64).collect();
        let design = Design::new(infected, vec![capture; rounds as usize]).unwrap();
        design.with_population(25_000).unwrap().with_survival(survival).unwrap()
    };
    [design(16, 1.03, 0.02, 1.0), design(10, 0.93, 0.03, 0.9)]
}

#[test]
fn a_long_and_a_falling_survey_are_covered_where_the_order_misses() {
    for design in long_and_falling() {
        assert!(outcome(&Model::trend(), &design).holding >= 36);
        assert!(outcome(&Model::robust(), &design).holding <= 10);
    }
}

#[test]
fn one_more_question_narrows_the_interval_and_still_covers() {
    // Everyone is equally easy to reach here, so returners have no bias.
    let model = Model::trend().with_source_bias(0.2).unwrap();
    for design in long_and_falling() {
        let Outcome { holding, ln_width } = outcome(&model, &design.with_returning());
        assert!(holding >= 36 && ln_width < 3_f64.ln(), "{holding}, {ln_width}");
    }
}
