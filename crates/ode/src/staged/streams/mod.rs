//! Each kind of data, in a file of its own.
//!
//! Every count is a sum of the dynamics' cells. The totals come first, and each later stream splits what
//! an earlier one has counted, so a field that is missing for some people loses nothing else about them.

mod aids_cases;
mod arrival;
mod cd4;
mod infected_abroad;
pub(super) mod observation;
mod origin;
mod totals;

use crate::Counted;
use observation::Stream;

/// Our streams, which stand before a team's, and what each is of.
pub(super) const STREAMS: [(&dyn Stream, Counted); 8] = [
    (&totals::Early, Counted::Diagnoses),
    (&totals::Late, Counted::Late),
    (&totals::Recent, Counted::Recent),
    (&aids_cases::AidsCases, Counted::AidsCases),
    (&cd4::Cd4, Counted::Cd4),
    (&origin::BornAbroad, Counted::BornAbroad),
    (&arrival::Arrival, Counted::Arrival),
    (&infected_abroad::InfectedAbroad, Counted::Other),
];
