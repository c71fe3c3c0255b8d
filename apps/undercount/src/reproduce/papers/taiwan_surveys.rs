//! The removal model in the Taiwan report (Hsieh et al. 2002, section 4).

use super::{Problem, Sheet, Simulations, bundled, groups, summary, survey};
use undercount_cli::Progress;
use undercount_cli::data::{ReadOptions, read_designs};
use undercount_removal::simulation::Design;
use undercount_removal::{Model, Survey};

/// The report was written before the sixth round.
const ROUNDS: usize = 5;

pub(super) fn compute(sheet: &mut Sheet) -> Result<(), Problem> {
    let rounds = &groups("taipei-raw")?.remove(0).rows[..ROUNDS];
    let fit = Model::hierarchical().fit(&survey(rounds, 1.0)?)?;
    for (round, fit) in rounds.iter().zip(&fit.rounds) {
        sheet.put("sauna", &round.period, summary(fit.infected));
    }
    let last = &fit.rounds[ROUNDS - 1];
    let (found, hidden) = (last.detected as f64, last.infected.median - last.positive as f64);
    sheet.put_each(
        "sauna-text",
        [
            ("Cases found", found),
            ("Infected less the last positives", hidden),
            ("The same over cases found", hidden / found),
            ("Growth in 30 months, times", last.infected.median / fit.rounds[0].infected.median),
        ],
    );
    sheet.simulations.map_or(Ok(()), |simulations| simulate(sheet, simulations))
}

fn simulate(
    sheet: &mut Sheet,
    Simulations { data_sets, seed }: Simulations,
) -> Result<(), Problem> {
    let designs = read_designs(&bundled("taiwan-designs")?, &ReadOptions::default())?.groups;
    let progress = Progress::new("Simulating", designs.len() as u64 * u64::from(data_sets));
    let model = Model::hierarchical();
    let estimate = |survey: &Survey| {
        model
            .posterior(survey)
            .map(|posterior| (0..ROUNDS).map(|round| posterior.infected(round)).collect())
    };
    for (number, design) in (1..).zip(designs) {
        let (infected, capture) = design.rows.iter().map(|row| (row.infected, row.capture)).unzip();
        let outcome =
            Design::new(infected, capture)?
                .simulate(data_sets as usize, seed, estimate, |done| progress.advance(done));
        let table = format!("design-{number}");
        for j in 0..ROUNDS {
            let averages = outcome.rounds.get(j).map_or([None; 5], |round| {
                [Some(round.median), round.mean, round.sd, Some(round.lower), Some(round.upper)]
            });
            sheet.put(&table, &format!("Round {}", j + 1), averages);
        }
        let truth: Vec<_> = design.rows.iter().map(|row| row.infected.to_string()).collect();
        let note = format!(
            "The true sizes are {}. Of {data_sets} data sets, {} had no fit and are not in our averages.",
            truth.join(", "),
            outcome.failed()
        );
        sheet.notes.insert(table, note);
    }
    Ok(())
}
