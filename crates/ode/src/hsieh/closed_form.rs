//! The exact solution at low prevalence and constant rates.

use crate::Rates;

/// The compartments at one time.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct State {
    /// Infected and undiagnosed, X.
    pub undiagnosed: f64,
    /// Alive: diagnosed without AIDS (Y), with AIDS and diagnosed late (Z), and with AIDS and
    /// diagnosed before it (W).
    pub living: [f64; 3],
    /// Cumulative diagnoses before AIDS, P.
    pub early: f64,
    /// Cumulative diagnoses at AIDS, M.
    pub late: f64,
    /// Cumulative infections.
    pub infections: f64,
    /// Susceptible people, N, if the population is finite.
    pub susceptible: Option<f64>,
}

/// The report's linear system `time` years after `start`, at an `infection` rate λ and a
/// `detection` rate k. Treatment and transmission from the diagnosed play no part in it.
pub fn closed_form(
    rates: &Rates,
    infection: f64,
    detection: f64,
    start: &State,
    time: f64,
) -> State {
    let growth = infection - detection - rates.progression - rates.mortality;
    let (known, aids) = (-rates.known_progression - rates.mortality, -rates.aids_mortality);
    let (x, [y, z, w]) = (start.undiagnosed, start.living);
    let person_years = x * convolve(growth, 0.0, time);
    let known_years = y * convolve(known, aids, time)
        + detection * x * convolve_three([growth, known, aids], time);
    State {
        undiagnosed: x * (growth * time).exp(),
        living: [
            y * (known * time).exp() + detection * x * convolve(growth, known, time),
            z * (aids * time).exp() + rates.progression * x * convolve(growth, aids, time),
            w * (aids * time).exp() + rates.known_progression * known_years,
        ],
        early: start.early + detection * person_years,
        late: start.late + rates.progression * person_years,
        infections: start.infections + infection * person_years,
        susceptible: None,
    }
}

/// (e^at − e^bt) / (a − b), also where the rates coincide.
pub(crate) fn convolve(a: f64, b: f64, time: f64) -> f64 {
    let gap = -(a - b).abs() * time;
    let lead = a.max(b) * time;
    time * lead.exp() * if gap == 0.0 { 1.0 } else { gap.exp_m1() / gap }
}

/// The second divided difference of e^rt over three rates r.
fn convolve_three(mut rates: [f64; 3], time: f64) -> f64 {
    rates.sort_by(f64::total_cmp);
    let [low, middle, high] = rates;
    if (high - low) * time.abs() < 1e-5 {
        0.5 * time * time * ((low + middle + high) / 3.0 * time).exp()
    } else {
        (convolve(high, middle, time) - convolve(middle, low, time)) / (high - low)
    }
}
