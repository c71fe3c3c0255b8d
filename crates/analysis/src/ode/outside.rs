//! Independent estimates of the undiagnosed, typed or from a saved result of `removal`.

use super::total::TOTAL;
use crate::text::say;
use crate::{Problem, Warning};
use serde_json::Value;
use undercount_data::typed_people;
use undercount_ode::Estimate;

/// What follows an estimate that counts everyone whom the surveys had not found, diagnosed or not.
const UNFOUND: &str = " (not found by the surveys)";
const FORM: &str = "write it as YEAR=LO:HI, such as 2019=800:1500, or as GROUP:YEAR=LO:HI; or \
                    give a saved result of removal";

#[derive(Debug, Clone)]
pub(super) struct Outside {
    /// `None` for the only group, or else the total.
    group: Option<String>,
    pub(super) year: i32,
    pub(super) lower: f64,
    pub(super) upper: f64,
    is_unfound: bool,
}

/// Whether a value of `outside` is an estimate as it stands, and not the name of a file that a front end
/// must read in its place.
pub fn is_typed_outside(text: &str) -> bool {
    text.trim_start().starts_with('{')
        || text.contains('=') && !text.to_lowercase().ends_with(".json")
}

/// One value of the setting. A result may come as an object.
pub(super) fn accept(value: &Value) -> Result<Value, String> {
    match value {
        Value::String(_) => Ok(value.clone()),
        Value::Object(_) => Ok(value.to_string().into()),
        _ => Err(FORM.into()),
    }
}

fn typed(text: &str) -> Option<Outside> {
    let (when, range) = text.strip_suffix(UNFOUND).unwrap_or(text).rsplit_once('=')?;
    let (group, year) = when
        .rsplit_once(':')
        .map_or((None, when), |(group, year)| (Some(group.trim().into()), year));
    let number = |text: &str| typed_people(text.trim()).ok();
    let (lower, upper) = range.split_once(':')?;
    let (year, lower, upper) = (year.trim().parse().ok()?, number(lower)?, number(upper)?);
    Some(Outside { group, year, lower, upper, is_unfound: text.ends_with(UNFOUND) })
}

/// Each group's last round.
fn of_result(text: &str) -> Result<Vec<Outside>, String> {
    let not_one = || "that is no JSON result of removal".to_owned();
    let result: Value = serde_json::from_str(text).map_err(|_| not_one())?;
    let groups = result["groups"]
        .as_array()
        .filter(|all| all.iter().any(|own| own["rounds"].is_array()))
        .ok_or_else(not_one)?;
    if result["settings"]["level"] != crate::settings::LEVEL {
        return Err("the result must have 95% intervals".into());
    }
    let is_unfound =
        ["known", "known_positive"].iter().all(|role| result["read"]["columns"][role].is_null());
    let one = |(group, round): (&Value, &Value)| {
        let (name, period) = (
            group["name"].as_str().unwrap_or_default(),
            round["period"].as_str().unwrap_or_default(),
        );
        let year = period
            .split(|c: char| !c.is_ascii_digit())
            .find(|own| own.len() >= 4)
            .and_then(|own| own[..4].parse().ok());
        let [lower, upper] = ["lower", "upper"].map(|end| round["undetected"][end].as_f64());
        match (year, lower.zip(upper)) {
            _ if group["verdict"]["of"]["undetected"] == "unsound" => {
                Err(format!("its undetected in {name:?} are graded unsound"))
            }
            (Some(year), Some((lower, upper))) => {
                let group = (groups.len() > 1).then(|| name.into());
                Ok(Outside { group, year, lower: lower.max(1.0), upper, is_unfound })
            }
            (None, _) => Err(format!(
                "its last round, {period:?}, names no year; type the estimate as YEAR=LO:HI"
            )),
            _ => Err(format!("it has no estimate of the undetected in {name:?}")),
        }
    };
    groups
        .iter()
        .filter_map(|group| Some((group, group["rounds"].as_array()?.last()?)))
        .map(one)
        .collect()
}

impl Outside {
    /// Reads the setting, and leaves each of its values typed, as a result records them.
    pub(super) fn read(values: &mut Vec<String>) -> Result<Vec<Self>, Problem> {
        let one = |text: &String| match text.trim_start().starts_with('{') {
            true => of_result(text),
            false => typed(text)
                .map(|own| vec![own])
                .ok_or_else(|| format!("{text:?} will not do; {FORM}")),
        };
        let all = values.iter().map(one).collect::<Result<Vec<_>, _>>();
        let all = all.map_err(|reason| Problem::bad_setting("outside", reason))?.concat();
        if let Some(Self { lower, upper, .. }) =
            all.iter().find(|own| !(0.0 < own.lower && own.lower < own.upper && own.upper < 1e12))
        {
            let reason =
                format!("{lower}:{upper} needs a lower end above 0, and an upper end above that");
            return Err(Problem::bad_setting("outside", reason));
        }
        *values = all.iter().map(Self::text).collect();
        Ok(all)
    }

    fn text(&self) -> String {
        let group = self.group.as_ref().map_or(String::new(), |name| format!("{name}:"));
        let mark = if self.is_unfound { UNFOUND } else { "" };
        format!("{group}{}={}:{}{mark}", self.year, self.lower, self.upper)
    }

    /// Gives each its group among `names`, and warns of any that has none.
    pub(super) fn place(
        all: &mut [Self],
        names: &[&str],
        has_total: bool,
    ) -> Result<Option<Warning>, Problem> {
        for own in all.iter_mut().filter(|own| own.group.is_none()) {
            own.group = Some(match names {
                [only] => (*only).into(),
                _ if has_total => TOTAL.into(),
                _ => {
                    let hint = say("write it as GROUP:YEAR=LO:HI, keep one group with `where`, \
                                    or use `total` and join it to the sum");
                    return Err(Problem::bad_setting(
                        "outside",
                        "it does not say which group it is of",
                    )
                    .with_hint(hint));
                }
            });
        }
        let is_known = |name: &&str| names.contains(name) || has_total && *name == TOTAL;
        let unknown: Vec<_> = all
            .iter()
            .filter_map(|own| own.group.as_deref())
            .filter(|name| !is_known(name))
            .collect();
        let message = format!("the diagnoses have no group {unknown:?}");
        match unknown.len() {
            0 => Ok(None),
            count if count == all.len() => Err(Problem::bad_setting("outside", message)),
            _ => Ok(Some(Warning::new(
                "evidence-unused",
                message + ", so some outside estimates were not used",
            ))),
        }
    }

    pub(super) fn is_of(&self, name: &str) -> bool {
        self.group.as_deref() == Some(name)
    }

    /// `without` is that year's undiagnosed by the diagnoses alone.
    pub(super) fn warnings(&self, without: Estimate) -> Vec<Warning> {
        let Self { year, lower, upper, .. } = *self;
        let conflict = (lower > without.upper || upper < without.lower).then(|| {
            let message = format!(
                "for {year} the outside estimate is {lower:.0} to {upper:.0} undiagnosed, and \
                 the diagnoses give {:.0} to {:.0}; both cannot be right, so check that they are \
                 of the same people",
                without.lower, without.upper
            );
            Warning::new("sources-conflict", message)
        });
        let message = "the surveys do not say who had been diagnosed elsewhere, so their \
                       undetected may be far more than the undiagnosed";
        conflict
            .into_iter()
            .chain(self.is_unfound.then(|| Warning::new("outside-meaning", message)))
            .collect()
    }
}
