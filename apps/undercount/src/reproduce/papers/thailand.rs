//! Hsieh, Chen and Lee (2000).

use super::{Problem, Sheet, groups, in_order, percent_positive, summary, survey};
use undercount_cli::data::{Group, SurveyRound};
use undercount_cli::report::{Axis, Figure, Layer};
use undercount_removal::{Error, Fit, Model};

const SURVIVAL_PERCENT: [u32; 2] = [90, 95];
/// Bangkok's part of the admissions for detoxification in 1989.
const BANGKOK: f64 = 27_056.0 / 60_323.0;

pub(super) fn compute(sheet: &mut Sheet) -> Result<(), Problem> {
    for group in groups("thailand")? {
        sheet.put("prevalence", &group.name, group.rows.iter().map(percent_positive));
        let fits = [fit(&group.rows, SURVIVAL_PERCENT[0])?, fit(&group.rows, SURVIVAL_PERCENT[1])?];
        for (j, round) in group.rows.iter().enumerate() {
            let label = format!("{} {}", group.name, round.period);
            let rounds = fits.each_ref().map(|fit| Some(&fit.as_ref()?.rounds[j]));
            for (percent, round) in SURVIVAL_PERCENT.iter().zip(rounds) {
                sheet.put(
                    &format!("infected-{percent}"),
                    &label,
                    round.map_or([None; 5], |round| summary(round.infected)),
                );
            }
            sheet.put("increase", &label, rounds.map(|round| round?.increase_percent));
        }
        if group.name == "IVDU" {
            let ours = fits[0].as_ref().map(|fit| fit.rounds[0].infected.median);
            let printed = sheet.printed("infected-90", "IVDU 1993-06", 0);
            scale_to_bangkok(sheet, "bangkok", ours, &group.rows[0]);
            scale_to_bangkok(sheet, "bangkok-arithmetic", Some(printed), &group.rows[0]);
        }
        sheet.figures.push(increases(sheet, &group, &fits));
    }
    Ok(())
}

/// `None` where α is negative.
fn fit(rounds: &[SurveyRound], survival_percent: u32) -> Result<Option<Fit>, Problem> {
    match Model::empirical().fit(&survey(rounds, f64::from(survival_percent) / 100.0)?) {
        Err(Error::Alpha(_)) => Ok(None),
        fit => Ok(Some(fit?)),
    }
}

fn scale_to_bangkok(sheet: &mut Sheet, table: &str, infected: Option<f64>, round: &SurveyRound) {
    let everyone = infected.map(|infected| 100.0 * infected / percent_positive(round));
    sheet.put_each(
        table,
        [
            ("IVDUs in Thailand", everyone),
            ("IVDUs in Bangkok", everyone.map(|people| BANGKOK * people)),
            ("Infected IVDUs in Bangkok", infected.map(|people| BANGKOK * people)),
        ],
    );
}

fn increases(sheet: &Sheet, group: &Group<SurveyRound>, fits: &[Option<Fit>; 2]) -> Figure {
    let periods = group.rows[1..].iter().map(|round| &round.period);
    let layers =
        fits.iter().zip(SURVIVAL_PERCENT).enumerate().flat_map(|(column, (fit, percent))| {
            let printed = periods.clone().map(|period| {
                sheet.printed("increase", &format!("{} {period}", group.name), column) / 100.0
            });
            let ours = fit
                .iter()
                .flat_map(|fit| &fit.rounds)
                .filter_map(|round| Some(round.increase_percent? / 100.0));
            [
                Layer::line(format!("Printed, {percent}% survival"), in_order(printed))
                    .series(column)
                    .dashed(),
                Layer::line(format!("Ours, {percent}% survival"), in_order(ours)).series(column),
            ]
        });
    Figure::new(
        format!("Thailand, Figure 1: {}", group.name),
        Axis::categories("Period", periods.clone()),
        Axis::percent("Increase in the infected").with_zero(),
    )
    .with_all(layers)
    .with_caption(if fits[0].is_some() {
        "The median against that of the half-year before."
    } else {
        "Only the printed values are shown, since the stated method has no answer for this group."
    })
}
