//! Corrects each group, and measures how well the proxy tracks it.

use super::result::{Calibrated, Calibrations, CorrectedRound, Correction, Count, Pair};
use super::{ProxySettings, Settings, input, words};
use crate::settings::{SEED, checked, name_of};
use crate::text::say;
use crate::{Analysis, Groups, Input, Problem, Warning, Watch};
use undercount_data::{Loaded, SurveyRound};
use undercount_removal::calibration::{calibrate, spearman};

/// Below this rank correlation with the positives, a proxy says little of them.
const WEAK: f64 = 0.5;

/// Corrects the suspect rounds of each group.
///
/// # Errors
/// If a setting or the input is bad, or the run is cancelled.
pub fn run<'a>(
    input: impl Into<Input<'a, Loaded<SurveyRound>>>,
    settings: &Settings,
    watch: &dyn Watch,
) -> Result<Analysis<Calibrations>, Problem> {
    let (input, cancel, mut settings) = (input.into(), watch.cancel_handle(), checked(settings)?);
    settings.seed.get_or_insert(SEED);
    let Some(proxy) = settings.calibration.proxy.clone() else {
        let problem = Problem::new("missing-setting", "there is nothing to calibrate with");
        return Err(problem
            .about("proxy")
            .with_hint(say("give `proxy COLUMN` and `suspect PERIOD`")));
    };
    cancel.guard(|| {
        let citation = input.citation();
        let loaded = input::read(input, &settings.calibration, settings.reading.watched(watch))?;
        watch.begin("Calibrating", loaded.groups.len() as u64);
        let mut groups = Groups::fit_each(loaded, watch, |_, rounds, warnings| {
            let correction = correct(&rounds, &settings.calibration.suspect)?;
            let correlations @ [.., with_proxy] =
                &Count::PAIRS.map(|pair| correlate(&correction, pair));
            if with_proxy.kept.rho.is_none_or(|rho| rho < WEAK) {
                warnings.push(words::weak_proxy());
            }
            Ok(Calibrated { correction, correlations: correlations.to_vec() })
        });
        groups.judge(None, |_, _| ());
        Ok(Analysis::new(Calibrations { groups, proxy, citation }, &settings))
    })
}

/// Corrects the rounds in place, if that was asked for.
pub(crate) fn apply(
    settings: &ProxySettings,
    rounds: &mut [SurveyRound],
    warnings: &mut Vec<Warning>,
) -> Result<Option<Correction>, Problem> {
    let has_suspect = rounds.iter().any(|round| settings.suspect.contains(&round.period));
    let Some(proxy) = settings.proxy.as_ref().filter(|_| has_suspect) else { return Ok(None) };
    let correction = correct(rounds, &settings.suspect)?;
    for (round, corrected) in rounds.iter_mut().zip(&correction.rounds) {
        round.positive = corrected.corrected;
    }
    warnings.push(words::calibrated(&correction, proxy));
    Ok(Some(correction))
}

fn correct(rounds: &[SurveyRound], suspect: &[String]) -> Result<Correction, Problem> {
    let suspects: Vec<_> =
        (0..rounds.len()).filter(|&j| suspect.contains(&rounds[j].period)).collect();
    let (positive, proxy): (Vec<_>, Vec<_>) =
        rounds.iter().map(|round| (round.positive, round.proxy.unwrap_or(0))).unzip();
    let calibration = calibrate(&positive, &proxy, &suspects).map_err(Problem::no_fit)?;
    let each =
        rounds.iter().zip(calibration.corrected).enumerate().map(|(j, (round, corrected))| {
            let SurveyRound { period, tested, positive, .. } = round.clone();
            if corrected > tested {
                let found =
                    format!("calibration gives {period} {corrected} positives in {tested} tests");
                return Err(Problem::no_fit(found + ", so the proxy does not suit that round"));
            }
            let suspect = suspects.contains(&j);
            Ok(CorrectedRound { period, tested, positive, proxy: proxy[j], corrected, suspect })
        });
    Ok(Correction { slope: calibration.slope, rounds: each.collect::<Result<_, _>>()? })
}

fn correlate(correction: &Correction, [a, b]: [Count; 2]) -> Pair {
    let over = |with_suspects: bool| {
        let rounds = correction.rounds.iter().filter(|round| with_suspects || !round.suspect);
        spearman(&rounds.map(|round| (a.of(round), b.of(round))).collect::<Vec<_>>())
    };
    Pair { pair: format!("{},{}", name_of(&a), name_of(&b)), all: over(true), kept: over(false) }
}
