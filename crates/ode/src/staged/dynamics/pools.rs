//! Which slot of the ledger holds whom.

use super::ledger::OUTSIDE;
use crate::staged::STAGES;
use std::ops::Range;

/// People on their way within a step: out of primary infection, and from one stage to the next.
pub(super) const ENTERING: usize = OUTSIDE + 1;
pub(super) const ONWARD: usize = ENTERING + 1;
/// The undiagnosed: in primary infection, then in each CD4 stage.
pub(crate) const PEOPLE: Range<usize> = ONWARD + 1..ONWARD + 2 + STAGES;
/// The year's diagnoses: early ones in each stage, then the late ones.
pub(crate) const DIAGNOSES: Range<usize> = PEOPLE.end..PEOPLE.end + STAGES + 1;
pub(crate) const INFECTIONS: usize = DIAGNOSES.end;
/// How many slots the dynamics use.
pub(crate) const SLOTS: usize = INFECTIONS + 1;
