//! The checks that every method makes of its fit.

use crate::{Warning, YearFit};

/// With fewer late diagnoses than this, chance alone moves the estimate by half.
pub(crate) const FEW_LATE: f64 = 20.0;

/// Large counts are overdispersed however close the fit, and small ones stray by chance, so a poor
/// fit has both.
pub(crate) fn is_poor_fit(dispersion: f64, misfit: f64) -> bool {
    dispersion > 3.0 && misfit > 0.08
}

/// Whether the last recorded Y is far from the fitted one.
pub(crate) fn living_mismatch(years: &[YearFit]) -> Option<Warning> {
    let year =
        years.iter().rfind(|year| !year.projected && year.living_known.observed.is_some())?;
    let observed = year.living_known.observed?;
    let strays = (year.living_known.fitted.estimate - observed).abs() > 0.25 * observed + 10.0;
    strays.then_some(Warning::LivingMismatch(year.year))
}
