//! Reads each group's follow-up times.

use super::Settings;
use crate::{Input, Problem, Watch};
use undercount_data::{Case, Loaded, read_cases};

pub(super) fn read(
    input: Input<'_, Loaded<Case>>,
    settings: &Settings,
    watch: &dyn Watch,
) -> Result<Loaded<Case>, Problem> {
    input.read_one(|source| read_cases(source, &settings.reading.watched(watch)))
}
