//! Checks a kernel of your own, then adds it to the Gibbs engine's sweep.

use undercount_removal::mcmc::{Generator, Kernel, Target, accept, conformance};
use undercount_removal::rand::RngExt;
use undercount_removal::{Gibbs, Model, Survey};

/// Moves one coordinate by a Cauchy step, which now and then is very long.
struct CauchyJump;

impl Kernel for CauchyJump {
    fn step(&mut self, state: &mut [f64], target: &dyn Target, rng: &mut Generator) -> bool {
        let i = rng.random_range(0..state.len());
        let (old, before) = (state[i], target.ln_density(state));
        state[i] += (std::f64::consts::PI * rng.random_range(-0.5..0.5)).tan();
        let accepted = accept(target.ln_density(state) - before, rng);
        if !accepted {
            state[i] = old;
        }
        accepted
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    conformance::check(CauchyJump)?;
    let survey = Survey::from_counts(&[63, 273, 139, 178, 213, 265], &[7, 24, 11, 12, 19, 13])?;
    let gibbs = Gibbs::new().with_sweep(|target| target.ridge_sweep().then(CauchyJump));
    let sampled = gibbs.fit(&Model::hierarchical(), &survey)?;
    println!("{} infected; {:?}", sampled.fit.rounds[5].infected.median, sampled.acceptance);
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
