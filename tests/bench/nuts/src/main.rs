//! Effective draws a second of our NUTS and of nuts-rs, on the same targets and one thread, warm-up included.

#[path = "../../../../crates/mcmc/tests/targets/mod.rs"]
mod targets;

use nuts_rs::{
    Chain, CpuLogpFunc, CpuMath, CpuMathError, DiagNutsSettings, HasDims, LogpError, Settings,
};
use std::collections::HashMap;
use std::time::Instant;
use undercount_diagnostics::Chains;
use undercount_mcmc::{Kernel, Nuts, WithGradient, generator};

const CHAINS: u64 = 8;
const WARM_UP: usize = 1_000;
const DRAWS: usize = 4_000;

type Density = fn(&[f64], &mut [f64]) -> f64;

#[derive(Clone, Copy)]
struct Target(Density, usize);

#[derive(Debug)]
enum Never {}

impl std::fmt::Display for Never {
    fn fmt(&self, _: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match *self {}
    }
}

impl std::error::Error for Never {}

impl LogpError for Never {
    fn is_recoverable(&self) -> bool {
        true
    }
}

impl HasDims for Target {
    fn dim_sizes(&self) -> HashMap<String, u64> {
        [("unconstrained_parameter".into(), self.1 as u64)].into()
    }
}

impl CpuLogpFunc for Target {
    type LogpError = Never;
    type ExpandedVector = Vec<f64>;
    type FlowParameters = ();

    fn dim(&self) -> usize {
        self.1
    }

    fn logp(&mut self, position: &[f64], gradient: &mut [f64]) -> Result<f64, Never> {
        Ok(self.0(position, gradient))
    }

    fn expand_vector<R: nuts_rs::rand::Rng + ?Sized>(
        &mut self,
        _: &mut R,
        at: &[f64],
    ) -> Result<Vec<f64>, CpuMathError> {
        Ok(at.to_vec())
    }
}

fn independent(x: &[f64], gradient: &mut [f64]) -> f64 {
    gradient.iter_mut().zip(x).for_each(|(gradient, x)| *gradient = -x);
    -0.5 * x.iter().map(|x| x * x).sum::<f64>()
}

fn ours(Target(density, size): Target, chain: u64) -> Vec<Vec<f64>> {
    let (mut kernel, mut state, rng) = (Nuts::new(), vec![0.01; size], &mut generator(1, chain));
    kernel.begin_warm_up(WARM_UP);
    let draws = (0..WARM_UP + DRAWS).map(|step| {
        if step == WARM_UP {
            kernel.end_warm_up();
        }
        kernel.step(&mut state, &WithGradient(density), rng);
        state.clone()
    });
    draws.collect()
}

fn theirs(target: Target, chain: u64) -> Vec<Vec<f64>> {
    let settings = DiagNutsSettings {
        num_tune: WARM_UP as u64,
        num_draws: DRAWS as u64,
        ..Default::default()
    };
    let mut sampler =
        settings.new_chain(chain, CpuMath::new(target), &mut generator(1, chain)).unwrap();
    sampler.set_position(&vec![0.01; target.1]).unwrap();
    (0..WARM_UP + DRAWS).map(|_| sampler.draw().unwrap().0.into()).collect()
}

/// By the smallest bulk or tail ESS of any coordinate.
fn speed(sample: fn(Target, u64) -> Vec<Vec<f64>>, target: Target) -> f64 {
    let start = Instant::now();
    let chains: Vec<_> = (0..CHAINS).map(|chain| sample(target, chain)).collect();
    let seconds = start.elapsed().as_secs_f64();
    let ess = (0..target.1).map(|i| {
        let draws: Vec<Vec<_>> =
            chains.iter().map(|own| own[WARM_UP..].iter().map(|draw| draw[i]).collect()).collect();
        let found = Chains::new(draws.iter().map(Vec::as_slice).collect()).unwrap().convergence();
        found.ess_bulk.unwrap().min(found.ess_tail.unwrap())
    });
    ess.fold(f64::MAX, f64::min) / seconds
}

fn main() {
    println!("| Target | undercount | nuts-rs | Ratio |\n| --- | --- | --- | --- |");
    for (name, target) in [
        ("100 independent normals", Target(independent, 100)),
        ("20 correlated normals", Target(targets::correlated, 20)),
        ("The eight schools, non-centred", Target(targets::schools, 10)),
    ] {
        let [own, other] = [ours, theirs].map(|sample| speed(sample, target));
        println!("| {name} | {own:.0} | {other:.0} | {:.1}× |", own / other);
    }
}
