//! The flags that correct a disturbed round from a proxy infection.

use serde::Serialize;
use undercount_cli::data::{Loaded, ReadOptions, SurveyRound, near_miss};
use undercount_cli::report::format::{significant, some_of};
use undercount_cli::{Failure, TableArgs, Warning};
use undercount_removal::calibration::calibrate;

#[derive(Debug, Clone, clap::Args, Serialize)]
#[command(next_help_heading = "Calibration")]
pub(crate) struct ProxyArgs {
    /// The column of positives for a proxy infection, such as syphilis
    #[arg(long, value_name = "COLUMN", requires = "suspect")]
    pub(crate) proxy: Option<String>,

    /// A period whose positives are thought too low (repeatable)
    #[arg(long, value_name = "PERIOD", requires = "proxy")]
    suspect: Vec<String>,
}

#[derive(Serialize)]
pub(crate) struct CorrectedRound {
    pub(crate) period: String,
    pub(crate) tested: u64,
    pub(crate) positive: u64,
    pub(crate) proxy: u64,
    pub(crate) corrected: u64,
    pub(crate) suspect: bool,
}

#[derive(Serialize)]
pub(crate) struct Correction {
    pub(crate) slope: f64,
    pub(crate) rounds: Vec<CorrectedRound>,
}

impl ProxyArgs {
    pub(crate) fn options(&self, table: &TableArgs) -> ReadOptions {
        let mut options = table.options();
        options.columns.extend(self.proxy.clone().map(|header| ("proxy".into(), header)));
        options
    }

    pub(crate) fn check(&self, loaded: &Loaded<SurveyRound>) -> Result<(), Failure> {
        let periods = || {
            loaded.groups.iter().flat_map(|group| &group.rows).map(|round| round.period.as_str())
        };
        let Some(absent) =
            self.suspect.iter().find(|suspect| !periods().any(|period| period == *suspect))
        else {
            return Ok(());
        };
        let near = near_miss(absent, periods())
            .map_or(String::new(), |near| format!("did you mean {near}? "));
        Err(Failure::flag("--suspect", format!("there is no period {absent:?}"))
            .with_help(format!("{near}The periods are {}", some_of(periods()))))
    }

    pub(crate) fn correct(&self, rounds: &[SurveyRound]) -> Result<Correction, String> {
        let suspects: Vec<_> =
            (0..rounds.len()).filter(|&j| self.suspect.contains(&rounds[j].period)).collect();
        let (positive, proxy): (Vec<_>, Vec<_>) =
            rounds.iter().map(|round| (round.positive, round.proxy.unwrap_or(0))).unzip();
        let calibration =
            calibrate(&positive, &proxy, &suspects).map_err(|error| error.to_string())?;
        let each = rounds.iter().zip(calibration.corrected).enumerate().map(|(j, (round, corrected))| {
            let SurveyRound { period, tested, positive, .. } = round.clone();
            if corrected > tested {
                return Err(format!("calibration gives {period} {corrected} positives in {tested} tests, so the proxy does not suit that round"));
            }
            Ok(CorrectedRound { period, tested, positive, proxy: proxy[j], corrected, suspect: suspects.contains(&j) })
        });
        Ok(Correction { slope: calibration.slope, rounds: each.collect::<Result<_, _>>()? })
    }

    /// Corrects the rounds in place, if that was asked for.
    pub(crate) fn apply(
        &self,
        rounds: &mut [SurveyRound],
        warnings: &mut Vec<Warning>,
    ) -> Result<Option<Correction>, String> {
        let Some(proxy) = self
            .proxy
            .as_ref()
            .filter(|_| rounds.iter().any(|round| self.suspect.contains(&round.period)))
        else {
            return Ok(None);
        };
        let correction = self.correct(rounds)?;
        rounds
            .iter_mut()
            .zip(&correction.rounds)
            .for_each(|(round, corrected)| round.positive = corrected.corrected);
        warnings.push(Warning::new(
            "calibrated",
            format!("{}; the intervals treat that as observed", correction.describe(proxy)),
        ));
        Ok(Some(correction))
    }
}

impl Correction {
    pub(crate) fn describe(&self, proxy: &str) -> String {
        let changes = self.rounds.iter().filter(|round| round.suspect).map(|round| {
            match round.corrected > round.positive {
                true => format!(
                    "{} goes from {} positives to {}",
                    round.period, round.positive, round.corrected
                ),
                false => format!("{} stays at {} positives", round.period, round.positive),
            }
        });
        let changes = changes
            .reduce(|so_far, next| format!("{so_far} and {next}"))
            .unwrap_or_else(|| "no round is suspect".into());
        format!("at {} positives for each {proxy} case, {changes}", significant(self.slope, 5))
    }
}
