//! Fits your own system under your own loss: an outbreak whose infections fade with time.

use undercount_ode::{Error, Loss, System, least_squares};

/// The state is the undiagnosed and the diagnoses so far. The parameters are the logs of the
/// undiagnosed at the start, of the yearly infections at the start, and of their rate of fading.
struct Fading;

impl System for Fading {
    fn start(&self, parameters: &[f64]) -> Vec<f64> {
        vec![parameters[0].exp(), 0.0]
    }

    fn derivative(&self, time: f64, state: &[f64], parameters: &[f64], change: &mut [f64]) {
        let infections = (parameters[1] - parameters[2].exp() * time).exp();
        change[1] = 0.3 * state[0];
        change[0] = infections - change[1];
    }

    fn observe(&self, before: &[f64], after: &[f64]) -> Vec<f64> {
        vec![after[1] - before[1]]
    }
}

/// Anscombe's transform, under which Poisson noise has a variance near 1.
struct Anscombe;

impl Loss for Anscombe {
    fn residual(&self, observed: f64, expected: f64) -> f64 {
        2.0 * ((observed + 0.375).sqrt() - (expected + 0.375).sqrt())
    }
}

fn main() -> Result<(), Error> {
    let diagnoses =
        [79.0, 149.0, 184.0, 195.0, 190.0, 177.0, 160.0, 141.0].map(|count| vec![Some(count)]);
    let fit = least_squares(&Fading, &Anscombe, &diagnoses, &[4.0, 5.0, -1.0])?;
    println!(
        "Infections fade at {:.2} a year (converged: {}).",
        fit.parameters[2].exp(),
        fit.converged
    );
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
