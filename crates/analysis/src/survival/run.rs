//! Works out each group's curve.

use super::{Curves, Settings, input, words};
use crate::settings::{LEVEL, SEED, checked};
use crate::{Analysis, Groups, Input, Problem, Watch};
use undercount_data::{Case, Loaded};
use undercount_ode::survival::kaplan_meier_with_entry;

/// The Kaplan-Meier curve and the rates of each group.
///
/// # Errors
/// If a setting or the input is bad, or the run is cancelled.
pub fn run<'a>(
    input: impl Into<Input<'a, Loaded<Case>>>,
    settings: &Settings,
    watch: &dyn Watch,
) -> Result<Analysis<Curves>, Problem> {
    let (cancel, mut settings) = (watch.cancel_handle(), checked(settings)?);
    let level = *settings.level.get_or_insert(LEVEL);
    settings.seed.get_or_insert(SEED);
    cancel.guard(|| {
        let loaded = input::read(input.into(), &settings, watch)?;
        watch.begin("Fitting", loaded.groups.len() as u64);
        let mut groups = Groups::fit_each(loaded, watch, |_, cases, warnings| {
            let (cases, entries): (Vec<_>, Vec<_>) =
                cases.iter().map(|case| ((case.time, case.event), case.entry)).unzip();
            let found =
                kaplan_meier_with_entry(&cases, &entries, level).map_err(Problem::no_fit)?;
            warnings.extend(words::warnings(&found));
            Ok(found)
        });
        groups.judge(None, |_, _| ());
        Ok(Analysis::new(Curves { groups, level }, &settings))
    })
}
