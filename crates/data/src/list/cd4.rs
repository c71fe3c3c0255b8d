//! Profiles a column of CD4 counts, which may be in bands, in another unit, or hold codes.

use super::profile::{Meaning, Profile};
use super::table::List;
use crate::Error;
use crate::account::Log;
use crate::figures::Fault;
use crate::layout::Role;
use crate::number::{Readings, plain_digits};
use crate::outcomes::is_absent;

/// From 0 for 500 and over, to 3 for under 200.
pub(crate) type Stage = usize;

/// The lowest count of each stage but the last, in cells per mm³.
const STAGE_FLOORS: [f64; 3] = [500.0, 350.0, 200.0];
const HIGHEST: f64 = 5_000.0;
/// Counts in 10⁹/L are all below this, and so are codes for stages.
const SMALL: f64 = 5.0;
/// Percentages and square roots are all below this, which the counts of so many people never are.
const NO_COUNTS: f64 = 70.0;
const ENOUGH_PEOPLE: u32 = 30;
/// What databases write for a count that is not known. Each could be a count too.
const CODES: [f64; 7] = [0.0, 88.0, 99.0, 888.0, 997.0, 998.0, 999.0];
/// A code has at least this many rows, and this many times as many as any count near it.
const FEWEST_CODES: u32 = 4;
const SPIKE: u32 = 3;
const NEAR: f64 = 50.0;
/// If more than this share of the values are bands that span stages, the rest are no fair sample.
const MOST_SPANNING: f64 = 0.05;
/// Each stands for its sign in a band.
const WORDS: [(&str, &str); 16] = [
    ("cells/mm3", ""),
    ("cells/mm³", ""),
    ("cells/µl", ""),
    ("cells/ul", ""),
    ("/mm3", ""),
    ("cd4", ""),
    ("less than", "<"),
    ("under", "<"),
    ("below", "<"),
    ("more than", ">"),
    ("or more", "+"),
    ("and over", "+"),
    ("over", ">"),
    ("above", ">"),
    ("to", "-"),
    ("_", "-"),
];

#[derive(Clone, Copy, PartialEq)]
enum Measure {
    Count(f64),
    /// Its stage, unless it spans several.
    Band(Option<Stage>),
}

fn stage(count: f64) -> Stage {
    STAGE_FLOORS.iter().filter(|floor| count < **floor).count()
}

/// Bands are written with either end in or out, so a count just inside each end decides.
fn band(text: &str) -> Option<Measure> {
    let text = WORDS
        .iter()
        .fold(plain_digits(text).to_lowercase(), |text, (word, sign)| text.replace(word, sign));
    let text = text.replace([' ', '=', '[', ']', '(', ')'], "");
    let number =
        |text: &str| text.trim_start_matches('<').parse::<f64>().ok().filter(|own| own.is_finite());
    let (low, high) = if let Some(high) = text.strip_prefix(['<', '≤']) {
        (0.0, number(high)?)
    } else if let Some(low) = text.strip_prefix(['>', '≥']).or(text.strip_suffix('+')) {
        (number(low)?, HIGHEST)
    } else if let Some((low, high)) = text.split_once(['-', ',']) {
        (number(low)?, number(high)?)
    } else {
        return number(&text).map(Measure::Count);
    };
    Some(Measure::Band(Some(stage(low + 1.0)).filter(|own| *own == stage(high - 1.0))))
}

fn read(values: &[&str]) -> Vec<Meaning<Measure>> {
    let readings = |value: &str| {
        let own = Readings::new(value);
        [own.point, own.comma].into_iter().flatten().filter(move |_| !own.percent)
    };
    let smallest = || values.iter().filter_map(|value| readings(value).reduce(f64::min));
    // Of 1.25 and 1,250, a count is the larger, unless the column is in 10⁹/L.
    let is_in_billions = smallest().any(|count| count > 0.0 && count < 1.0)
        && 2 * smallest().filter(|count| *count < SMALL).count() > smallest().count();
    let one = |&value: &&str| match readings(value).reduce(f64::min) {
        Some(count) if is_in_billions && count < SMALL => {
            Ok(Some(Measure::Count((1e6 * count).round() / 1e3)))
        }
        Some(count) => {
            let largest = readings(value).filter(|count| *count <= HIGHEST).fold(count, f64::max);
            Ok(Some(Measure::Count(largest)))
        }
        None if is_absent(value) => Ok(None),
        None => band(value)
            .map(Some)
            .ok_or(Fault::Unfit("is not a CD4 count; give cells per mm³, or leave it blank")),
    };
    values.iter().map(one).collect()
}

fn is_spike(profile: &Profile<Measure>, code: f64) -> bool {
    let near = profile.values().filter(|(own, _)| {
        matches!(own, Measure::Count(count) if (count - code).abs() <= NEAR && !CODES.contains(count))
    });
    let rows = profile.rows_with(|own| own == Measure::Count(code));
    rows >= FEWEST_CODES && rows > SPIKE * near.map(|(_, rows)| rows).max().unwrap_or(0)
}

impl List<'_> {
    /// Each row's stage. `None` if there is no such column, or it cannot give a fair split.
    pub(crate) fn cd4(&self, role: &Role, log: &mut Log) -> Result<Option<Profile<Stage>>, Error> {
        let mut profile = self.profile(role, read)?;
        let spikes: Vec<_> = CODES.into_iter().filter(|code| is_spike(&profile, *code)).collect();
        let codes =
            profile.take_out(|own| matches!(own, Measure::Count(count) if spikes.contains(&count)));
        let named: Vec<_> = spikes.iter().map(f64::to_string).collect();
        let what = format!(
            "far too many CD4 counts are {}, so those were taken as missing",
            named.join(" or ")
        );
        log.note_count("odd-cd4", &what, codes);
        let impossible = profile.take_out(
            |own| matches!(own, Measure::Count(count) if !(0.0..=HIGHEST).contains(&count)),
        );
        log.note_count(
            "odd-cd4",
            "CD4 counts that are negative or over 5,000 were taken as missing",
            impossible,
        );

        let all = profile.rows_with(|_| true);
        let under = |limit: f64| {
            profile.rows_with(|own| matches!(own, Measure::Count(count) if count < limit))
        };
        let spanning = profile.rows_with(|own| own == Measure::Band(None));
        // A code for "not known", such as 9, may stand among the stages.
        if under(SMALL) > 0 && under(2.0 * SMALL) == all {
            let problem = "these look like codes for stages, whose meaning cannot be told; give \
                           the counts, or bands such as 200-349";
            return Err(self.column_error(role, problem));
        } else if all >= ENOUGH_PEOPLE && under(NO_COUNTS) == all {
            log.note(
                "odd-cd4",
                "every CD4 value is under 70, as percentages or square roots are, so none was used",
            );
            return Ok(None);
        } else if f64::from(spanning) > MOST_SPANNING * f64::from(all) {
            log.note(
                "odd-cd4",
                "some CD4 bands span several of the four stages, and the rest alone would give a \
                 false split, so none was used",
            );
            return Ok(None);
        }
        log.note_count(
            "odd-cd4",
            "CD4 bands that span several stages were taken as missing",
            spanning,
        );
        let stages = profile.map(|own| match own {
            Measure::Count(count) => Some(stage(count)),
            Measure::Band(stage) => stage,
        });
        Ok(self.has(role).then_some(stages))
    }
}
