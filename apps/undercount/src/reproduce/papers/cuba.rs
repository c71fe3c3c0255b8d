//! Hsieh, de Arazoza, Lee and Chen (2002).

use super::{Problem, Sheet, banded, groups, in_order, percent_positive, summary, survey};
use undercount_cli::report::{Axis, Figure, Layer};
use undercount_removal::Model;

const SURVIVAL: f64 = 0.93;
/// The share of known cases that were infected sexually.
const KNOWN_SHARE: f64 = 0.9;

pub(super) fn compute(sheet: &mut Sheet) -> Result<(), Problem> {
    let rounds = groups("cuba")?.remove(0).rows;
    let fit = Model::empirical().fit(&survey(&rounds, SURVIVAL)?.with_known_share(KNOWN_SHARE)?)?;
    let infected: Vec<_> = fit.rounds.iter().map(|round| round.infected).collect();
    let known: Vec<_> =
        rounds.iter().map(|round| KNOWN_SHARE * round.known.unwrap_or(0) as f64).collect();
    for ((round, infected), known) in rounds.iter().zip(&infected).zip(&known) {
        let year = &round.period;
        sheet.put("prevalence", year, [percent_positive(round)]);
        sheet.put("infected", year, summary(*infected));
        sheet.put("unknown", year, [infected.median - known]);
        sheet.put("unknown-arithmetic", year, [sheet.printed("infected", year, 0) - known]);
    }
    sheet.put_each(
        "text",
        [
            (
                "Growth from 1991 to 2000, times",
                infected[infected.len() - 1].median / infected[0].median,
            ),
            ("Median years to AIDS at 93% survival", 0.5_f64.log(SURVIVAL)),
        ],
    );

    let years = || rounds.iter().map(|round| &round.period);
    let figure =
        |title: &str| Figure::new(title, Axis::categories("Year", years()), Axis::amount("People"));
    let total = figure("Cuba, Figure 1: infected against known")
        .with_all(banded(
            "Ours",
            infected.iter().map(|size| [size.median, size.lower, size.upper]),
            0,
        ))
        .with_all(banded(
            "Printed",
            years().map(|year| [0, 3, 4].map(|column| sheet.printed("infected", year, column))),
            1,
        ))
        .with(Layer::points("Known", in_order(known.iter().copied())).series(2))
        .with_caption("Medians, with 95% intervals.");
    let unknown = figure("Cuba, Figure 2: infected and not known")
        .with(Layer::line(
            "Ours",
            in_order(infected.iter().zip(&known).map(|(size, known)| size.median - known)),
        ))
        .with(
            Layer::line("Printed", in_order(years().map(|year| sheet.printed("unknown", year, 0))))
                .series(1),
        )
        .with(
            Layer::line("de Arazoza et al. (2000), as quoted", in_order(sheet.quoted("unknown")))
                .series(2)
                .dashed(),
        )
        .with_caption("The median less 90% of the known cases.");
    sheet.figures.extend([total, unknown]);
    Ok(())
}
