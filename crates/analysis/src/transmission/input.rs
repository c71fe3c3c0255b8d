//! Reads the scenario, and makes the changes that the settings ask for.

use super::settings::{ACT_REDUCTION, ACTS_PER_PARTNER, Settings};
use crate::{Input, Problem};
use undercount_data::{Place, Source};
use undercount_transmission::Scenario;

impl From<Scenario> for Input<'_, Scenario> {
    fn from(scenario: Scenario) -> Self {
        Self::Records(scenario)
    }
}

/// The changed scenario. `settings` are left as the result records them.
pub(super) fn read(
    input: Input<'_, Scenario>,
    settings: &mut Settings,
) -> Result<Scenario, Problem> {
    let scenario = input.read_one(parse)?;
    let mut set = std::mem::take(&mut settings.released_scenario);
    set.retain(|path, value| scenario.get(path) != Some(*value));
    let shortcuts = [
        ("act_reduction", ACT_REDUCTION, settings.act_reduction),
        ("acts_per_partner", ACTS_PER_PARTNER, settings.acts_per_partner),
    ];
    for (setting, path, value) in shortcuts {
        if let Some(value) = value {
            scenario.with(path, value).map_err(|error| Problem::bad_setting(setting, error))?;
            set.insert(path.into(), value);
        }
    }
    // A path with a wildcard changes several, so the order counts. No wildcard covers a shortcut,
    // so those can always come first, wherever they were given.
    set.retain(|path, _| !settings.set.contains_key(path));
    set.extend(std::mem::take(&mut settings.set));
    set.sort_by_key(|path, _| (path != ACT_REDUCTION, path != ACTS_PER_PARTNER));

    let changes: Vec<_> = set.iter().map(|(path, value)| (path, *value)).collect();
    let changed =
        scenario.with_all(&changes).map_err(|error| Problem::bad_setting("set", error))?;
    settings.set = set;
    settings.act_reduction = changed.get(ACT_REDUCTION);
    settings.acts_per_partner = settings.set.shift_remove(ACTS_PER_PARTNER);
    settings.scenario = Some(changed.inputs().map(|(path, value)| (path.into(), value)).collect());
    Ok(changed)
}

fn parse(source: &Source) -> Result<Scenario, Problem> {
    Scenario::from_toml(&source.text()?).map_err(|error| {
        let line = error.line().map_or(String::new(), |line| format!(", line {line}"));
        let place = error
            .line()
            .into_iter()
            .fold(Place::from(source.name()), |place, line| place.with_row(line as u32));
        Problem::new("bad-scenario", format!("{}{line}: {error}", source.name()))
            .within(place)
            .with_hint("the bundled example bathhouse is a scenario with every key explained")
    })
}
