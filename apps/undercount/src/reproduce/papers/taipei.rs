//! Hsieh et al. (2006).

use super::{Problem, Sheet, bundled, percent_positive, summary};
use undercount_cli::data::{ReadOptions, SurveyRound, read_surveys};
use undercount_cli::report::{Axis, Figure, Layer};
use undercount_removal::calibration::{calibrate, spearman};
use undercount_removal::{Model, Survey};

/// The round that a nearby testing programme disturbed, counted from 0.
const SUSPECT: usize = 2;
const NEW_CASES_IN_TAIWAN: f64 = 1_955.0;

pub(super) fn compute(sheet: &mut Sheet) -> Result<(), Problem> {
    let mut options = ReadOptions::default();
    options.columns.push(("proxy".into(), "syphilis".into()));
    let rounds = read_surveys(&bundled("taipei-raw")?, &options)?.groups.remove(0).rows;
    let column = |pick: fn(&SurveyRound) -> u64| rounds.iter().map(pick).collect::<Vec<_>>();
    let (tested, hiv, syphilis) = (
        column(|round| round.tested),
        column(|round| round.positive),
        column(|round| round.proxy.unwrap_or(0)),
    );
    correlate(sheet, ("Tested", &tested), ("HIV", &hiv));
    correlate(sheet, ("Tested", &tested), ("syphilis", &syphilis));
    correlate(sheet, ("HIV", &hiv), ("syphilis", &syphilis));

    let calibration = calibrate(&hiv, &syphilis, &[SUSPECT])?;
    let values = [
        ("Slope", calibration.slope),
        ("Corrected positives", calibration.corrected[SUSPECT] as f64),
    ];
    sheet.put_each("calibration", values);
    let fit = Model::hierarchical().fit(&Survey::from_counts(&tested, &calibration.corrected)?)?;
    for ((round, fit), syphilis) in rounds.iter().zip(&fit.rounds).zip(syphilis) {
        let (period, size) = (&round.period, fit.infected);
        let (tested, positive) = (fit.tested as f64, fit.positive as f64);
        sheet.put(
            "prevalence",
            period,
            [percent_positive(round), 100.0 * syphilis as f64 / tested],
        );
        sheet.put("infected", period, summary(size));
        let printed = [0, 3, 4].map(|column| sheet.printed("infected", period, column));
        for (suffix, sizes) in
            [("", [size.median, size.lower, size.upper]), ("-arithmetic", printed)]
        {
            sheet.put(&format!("undetected{suffix}"), period, sizes.map(|size| size - positive));
            sheet.put(
                &format!("population{suffix}"),
                period,
                sizes.map(|size| size * tested / positive),
            );
        }
    }
    let found = hiv.iter().sum::<u64>() as f64;
    sheet.put_each(
        "text",
        [
            (
                "Growth from 2000 to 2002, times",
                fit.rounds[rounds.len() - 1].infected.median / fit.rounds[0].infected.median,
            ),
            ("Cases found", found),
            ("Percent of Taiwan's 1,955 new cases", 100.0 * found / NEW_CASES_IN_TAIWAN),
            ("Percent positive", 100.0 * found / tested.iter().sum::<u64>() as f64),
        ],
    );
    Ok(())
}

/// One row of Table 2, and its panel of Figure 1.
fn correlate(sheet: &mut Sheet, x: (&str, &[u64]), y: (&str, &[u64])) {
    let all: Vec<_> = x.1.iter().copied().zip(y.1.iter().copied()).collect();
    let kept = [&all[..SUSPECT], &all[SUSPECT + 1..]].concat();
    let label = format!("{} and {}", x.0, y.0);
    sheet.put(
        "spearman",
        &label,
        [spearman(&all), spearman(&kept)].into_iter().flat_map(|found| [found.rho, found.p]),
    );
    let points = |label: &str, pairs: &[(u64, u64)]| {
        Layer::points(label, pairs.iter().map(|&(x, y)| (x as f64, y as f64)))
    };
    let axis = |name: &str| {
        Axis::linear(if name == "Tested" { name.into() } else { format!("Positive for {name}") })
            .with_zero()
    };
    sheet.figures.push(
        Figure::new(format!("Taipei, Figure 1: {label}"), axis(x.0), axis(y.0))
            .with_all([points("Kept", &kept), points("Round 3", &all[SUSPECT..=SUSPECT]).series(1)])
            .with_caption("Panel (a) has every round, and panel (b) leaves round 3 out."),
    );
}
